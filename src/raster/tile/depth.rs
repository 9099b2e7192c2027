//! The stencil and depth tests (OpenGL 1.5, sections 4.1.5 and 4.1.6).

use super::{Blocks, Group, Patch, Setup, narrow};
use crate::raster::{Compare, DEPTH_MAX, DepthTest, StencilFace, StencilOp};
use crate::simd::*;

/// A comparison of numbers that are not negative, as a range for their difference.
#[derive(Clone, Copy)]
pub struct Comparison {
    lowest: i32,
    span: u32,
}

impl Comparison {
    #[inline(always)]
    pub fn new(compare: Compare) -> Self {
        const MOST: i32 = i32::MAX;
        const RANGES: [[i32; 2]; 8] =
            [[i32::MIN; 2], [-MOST, -1], [0, 0], [-MOST, 0], [1, MOST], [1, -1], [0, MOST], [-MOST, MOST]];
        let [lowest, highest] = RANGES[compare as usize];
        Self { lowest, span: highest.wrapping_sub(lowest) as u32 }
    }

    #[inline(always)]
    pub fn passes<S: Isa>(self, incoming: I<S>, stored: I<S>) -> M<S> {
        (incoming - self.lowest - stored).cast_unsigned().simd_le(self.span)
    }
}

/// What the tests work on.
pub struct Tests<'a> {
    pub depth: Option<(DepthTest, &'a mut Blocks)>,
    pub stencil: Option<(&'a [StencilFace; 2], &'a mut Blocks)>,
    pub float_depth: bool,
}

/// A primitive's depths at `pixels` of the tile, in the units of the depth plane.
#[inline(always)]
pub fn depths_at<S: Isa>(s: S, setup: &Setup, lane: usize, pixels: [F<S>; 2], float_depth: bool) -> I<S> {
    let [x, y] = x2!(|axis| pixels[axis] + setup.sample_origin[axis].at(lane));
    let ([z, across, up], [near, far]) = (&setup.depth, &setup.depth_limits);
    let z = between(x * across.at(lane) + y * up.at(lane) + z.at(lane), near.at(lane), far.at(lane));
    if float_depth { z.bitcast() } else { s.nearest(z * DEPTH_MAX as f32) }
}

impl Group<'_> {
    #[inline(always)]
    fn depths<S: Isa>(&self, s: S, patch: Patch, float_depth: bool) -> I<S> {
        depths_at(s, self.setup, patch.lane(), patch.pixels(s), float_depth)
    }

    /// The depth test alone, which is most of what programs do.
    #[inline(always)]
    pub fn test_depth<'p, S: Isa>(&self, s: S, patches: &'p mut [Patch], tests: Tests) -> &'p mut [Patch] {
        let Some((test, blocks)) = tests.depth else { return patches };
        let comparison = Comparison::new(test.compare);
        macro_rules! test_with {
            ($writes:expr, $float_depth:expr, |$incoming:ident, $stored:ident| $passes:expr) => {
                narrow(
                    patches,
                    #[inline(always)]
                    |_, patch| {
                        let block = &mut blocks[usize::from(patch.block)];
                        let ($incoming, $stored) = (self.depths(s, patch, $float_depth), block.get(s));
                        let passed = bits($passes);
                        if $writes {
                            block.set(s.mask(passed & patch.mask).select($incoming, $stored));
                        }
                        passed
                    },
                )
            };
        }
        let slack = s.i((test.compare == Compare::LessEqual).into());
        match (test.compare, test.write, tests.float_depth) {
            (Compare::Less | Compare::LessEqual, true, false) => {
                test_with!(true, false, |incoming, stored| incoming.simd_lt(stored + slack))
            }
            (_, false, false) => test_with!(false, false, |incoming, stored| comparison.passes(incoming, stored)),
            (_, writes, float) => test_with!(writes, float, |incoming, stored| comparison.passes(incoming, stored)),
        }
    }

    /// Both tests. It leaves every patch in its place, some with an empty mask. `given` has depths from a picture.
    #[inline(always)]
    pub fn test_in_place<S: Isa>(&self, s: S, patches: &mut [Patch], mut tests: Tests, given: Option<&[Lanes<i32>]>) {
        let comparison = Comparison::new(tests.depth.as_ref().map_or(Compare::Always, |depth| depth.0.compare));
        macro_rules! depth_test {
            ($index:expr, $patch:expr, $lanes:expr) => {{
                let mut passed = $lanes;
                if let Some((test, blocks)) = &mut tests.depth {
                    let incoming = match given {
                        Some(depths) => depths[$index].get(s),
                        None => self.depths(s, *$patch, tests.float_depth),
                    };
                    let block = &mut blocks[usize::from($patch.block)];
                    passed &= comparison.passes(incoming, block.get(s));
                    if test.write {
                        block.set(passed.select(incoming, block.get(s)));
                    }
                }
                $patch.mask = bits(passed);
                passed
            }};
        }
        let Some((faces, stencils)) = tests.stencil else {
            for (index, patch) in patches.iter_mut().enumerate() {
                depth_test!(index, patch, s.mask(patch.mask));
            }
            return;
        };
        for (index, patch) in patches.iter_mut().enumerate() {
            let face = &faces[usize::from(self.primitives[patch.lane()].is_back())];
            let (covered, block) = (s.mask(patch.mask), &mut stencils[usize::from(patch.block)]);
            let mut stencil_passed = covered;
            if face.compare != Compare::Always {
                let mask = face.value_mask as i32 & 0xff;
                stencil_passed &= Comparison::new(face.compare).passes(s.i(face.reference & mask), block.get(s) & mask);
            }
            let passed = depth_test!(index, patch, stencil_passed);
            x3!(|outcome| {
                let operation = [face.fail, face.depth_fail, face.pass][outcome];
                if operation != StencilOp::Keep {
                    let lanes = [covered & !stencil_passed, stencil_passed & !passed, passed][outcome];
                    let (stored, written) = (block.get(s), lanes.to_vector() & (face.write_mask as i32 & 0xff));
                    block.set(stored ^ (stored ^ apply(operation, stored, face)) & written);
                }
            });
        }
    }
}

/// Only the low eight bits of the result count.
#[inline(always)]
fn apply<S: Isa>(operation: StencilOp, stored: I<S>, face: &StencilFace) -> I<S> {
    match operation {
        StencilOp::Keep => stored,
        StencilOp::Zero => stored.simd.i(0),
        StencilOp::Replace => stored.simd.i(face.reference),
        StencilOp::Increment => (stored + 1).min(0xff),
        StencilOp::Decrement => (stored - 1).max(0),
        StencilOp::Invert => !stored,
        StencilOp::IncrementWrap => stored + 1,
        StencilOp::DecrementWrap => stored - 1,
    }
}
