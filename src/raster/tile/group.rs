//! The stages that the patches of a group of primitives go through.

use super::component::Fixed;
use super::{Buffers, CHUNK, Component, Patch, Setup, Shader, depth_value, narrow};
use crate::raster::*;
use crate::simd::*;
use std::sync::atomic::Ordering;

/// From a pixel's centre, in subpixels: the rotated grid that graphics hardware uses.
const SAMPLE_POSITIONS: [[i32; 2]; SAMPLES as usize] = [[-32, -96], [96, -32], [-96, 32], [32, 96]];

/// One run of primitives, in one tile.
pub struct Site<'a> {
    pub plan: &'a Plan,
    pub kind: Kind,
    pub slots: &'a [Vec4],
    /// The tile's first pixel.
    pub origin: [i32; 2],
    pub sample_number: u32,
    /// Where coverage and depth are taken.
    pub sample: [i32; 2],
}

impl<'a> Site<'a> {
    #[inline(always)]
    pub fn new(batch: &'a Batch, Run { plan, kind }: Run, origin: [i32; 2], sample_number: u32) -> Self {
        let plan = &*batch.plans[plan];
        let at_samples = plan.outline.multisampled && matches!(kind, Kind::Triangle | Kind::Line | Kind::Point);
        let sample = if at_samples { SAMPLE_POSITIONS[sample_number as usize] } else { [0; 2] };
        Self { plan, kind, slots: &batch.slots, origin, sample_number, sample }
    }

    /// Of the tile's first pixel, in subpixels.
    #[inline(always)]
    pub fn centre(&self, axis: usize) -> i32 {
        self.origin[axis] * SUBPIXELS + SUBPIXELS / 2
    }
}

/// Up to 16 primitives that are set up.
pub struct Group<'a> {
    pub site: &'a Site<'a>,
    pub setup: &'a Setup,
    pub primitives: &'a [Primitive; LANES],
}

impl Group<'_> {
    /// All that comes before shading. Returns the patches that are left to shade.
    #[inline(always)]
    pub fn test<'p, S: Isa>(&self, s: S, mut patches: &'p mut [Patch], buffers: &mut Buffers) -> &'p mut [Patch] {
        let plan = self.site.plan;
        if self.has_outline() {
            patches = outlined!(as trim_kernel, s, self.trim(s, patches));
        }
        if patches.is_empty() {
            return patches;
        }
        if plan.picture.as_ref().is_some_and(|picture| picture.image.format().base.has_stencil()) {
            outlined!(as write_picture_kernel, s, buffers.write_picture(s, self, patches));
            return &mut [];
        }
        let tests_wait = plan.tests_wait();
        if let Some(test) = plan.early_depth_test() {
            let (test, count) = (DepthTest { write: test.write && !tests_wait, ..test }, patches.len());
            patches = self.test_depth(s, patches, buffers.tests(s, Some(test), None));
            buffers.count_depth_failures(s, count - patches.len());
        } else {
            if plan.stencil.is_some() && !tests_wait {
                self.test_all(s, patches, buffers);
            }
            patches = narrow(patches, |_, _| !0);
        }
        if !tests_wait {
            self.count_samples(patches);
        }
        if tests_wait || plan.writes_color() { patches } else { &mut [] }
    }

    /// Shading, the tests that had to wait for it, and merging.
    #[inline(never)]
    pub fn color<S: Isa>(&self, s: S, patches: &mut [Patch], shader: &mut Shader, buffers: &mut Buffers) {
        match self.site.plan.low_precision {
            _ if patches.is_empty() => {}
            _ if self.site.plan.shader.is_some() => {
                outlined!(as programmed, s, shader.programmed.get_or_insert_default().draw(s, self, patches, buffers))
            }
            true => outlined!(as shade_fixed, s, self.shade::<S, Fixed<S>>(s, patches, shader, buffers)),
            false => outlined!(as shade_floats, s, self.shade::<S, F<S>>(s, patches, shader, buffers)),
        }
    }

    #[inline(always)]
    pub fn count_samples(&self, patches: &[Patch]) {
        if let Some(counter) = &self.site.plan.samples_passed {
            counter.fetch_add(patches.iter().map(|patch| u64::from(patch.mask.count_ones())).sum(), Ordering::Relaxed);
        }
    }

    #[inline(always)]
    fn shade<S: Isa, C: Component<S>>(&self, s: S, patches: &mut [Patch], shader: &mut Shader, buffers: &mut Buffers) {
        let plan = self.site.plan;
        shader.prepare::<S, C>(s, self, patches.iter().fold(0, |lanes, patch| lanes | 1 << patch.lane()));
        if plan.only_colors()
            && !self.is_antialiased()
            && let Some((packing, blocks)) = buffers.only_color(s)
        {
            return outlined!(as fill, s, shader.fill::<S, C>(s, self, patches, packing, blocks));
        }
        for chunk in patches.chunks_mut(CHUNK) {
            let colors = shader.run::<S, C>(s, self, chunk);
            if plan.tests_wait() {
                self.test_all(s, chunk, buffers);
                self.count_samples(chunk);
            }
            if plan.writes_color() {
                buffers.merge::<S, C>(s, plan, chunk, colors);
            }
        }
    }

    #[inline(never)]
    pub fn test_all<S: Isa>(&self, s: S, patches: &mut [Patch], buffers: &mut Buffers) {
        let plan = self.site.plan;
        outlined!(s, {
            let tests = buffers.tests(s, plan.depth, plan.stencil.as_ref());
            let mut given = None;
            if plan.depth_is_given() {
                let read =
                    |storage: crate::pixel::Storage, texel: &[u8]| depth_value(storage.depth(texel), tests.float_depth);
                for (to, &patch) in given.insert([Lanes::default(); CHUNK]).iter_mut().zip(&*patches) {
                    *to = self.picture_values(s, patch, read);
                }
            }
            self.test_in_place(s, patches, tests, given.as_ref().map(|depths| &depths[..]));
        })
    }
}
