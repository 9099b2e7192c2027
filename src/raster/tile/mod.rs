//! Draws one tile: set-up, coverage, depth, shading and merging, each over many 4×4 patches at a time.

mod buffers;
mod cover;
mod depth;
mod merge;
mod outline;
mod picture;
mod plane;
mod setup;
mod shade;
mod view;

pub use buffers::TileViews;
pub use cover::Patch;
pub use merge::unpack;
pub use setup::{doubled_area, pixel_range};
pub use shade::{CHUNK, Column};
pub use view::View;

use super::*;
use crate::simd::*;
use buffers::{Buffers, Planes};
use cover::{Patches, narrow};
use depth::{Comparison, Tests};
use plane::{Blocks, Field, Plane, SIDE};
use setup::Setup;
use shade::Shader;
use std::sync::atomic::Ordering;
use view::TileView;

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

impl Site<'_> {
    /// Of the tile's first pixel, in subpixels.
    #[inline(always)]
    fn centre(&self, axis: usize) -> i32 {
        self.origin[axis] * SUBPIXELS + SUBPIXELS / 2
    }
}

/// Up to 16 primitives that are set up.
pub struct Group<'a> {
    pub site: &'a Site<'a>,
    pub setup: &'a Setup,
    pub primitives: &'a [Primitive; LANES],
}

/// A thread's working memory.
#[derive(Default)]
pub struct Painter {
    planes: Planes,
    found: Arena<Primitive>,
    setup: Box<Setup>,
    patches: Box<Patches>,
    shader: Shader,
}

impl Painter {
    #[inline(always)]
    pub fn paint<S: Isa>(&mut self, s: S, batches: &[Batch], pixels: Rect, sample_number: u32, views: TileViews) {
        let mut buffers = Buffers::new(&mut self.planes, views);
        for batch in batches {
            self.found.truncate(0);
            batch.select(s, pixels.min.map(|pixel| (pixel / TILE) as u8), &mut self.found);
            // Lanes past the end of a run hold other primitives, or this padding: any vertex will do for them.
            self.found.spare(LANES).fill(Primitive::default());
            let mut next = 0;
            while let Some(first) = self.found.get(next) {
                let (run, mut primitives) = (first.run(), [Primitive::default(); LANES]);
                primitives.copy_from_slice(&self.found.with_spare()[next..][..LANES]);
                let same = (0..LANES).fold(0u32, |same, lane| same | u32::from(primitives[lane].run() == run) << lane);
                let count = (same.trailing_ones() as usize).min(self.found.len() - next);
                primitives[count..].fill(Primitive::default());
                next += count;

                let (Run { plan, kind }, slots) = (batch.runs[run], &*batch.slots);
                let plan = &*batch.plans[plan];
                if kind == Kind::Clear {
                    outlined!(as clear_kernel, s, buffers.clear(s, plan, pixels));
                    continue;
                }
                let at_samples = plan.outline.multisampled && matches!(kind, Kind::Triangle | Kind::Line | Kind::Point);
                let sample = if at_samples { SAMPLE_POSITIONS[sample_number as usize] } else { [0; 2] };
                let site = Site { plan, kind, slots, origin: pixels.min, sample_number, sample };
                let mut lanes = outlined!(as prepare_kernel, s, self.setup.prepare(s, &site, &primitives)) & first_lanes(count);
                let group = Group { site: &site, setup: &self.setup, primitives: &primitives };
                while lanes != 0 {
                    while lanes != 0 && !self.patches.is_full() {
                        self.patches.cover(s, group.setup, lanes.trailing_zeros() as usize);
                        lanes &= lanes - 1;
                    }
                    outlined!(as draw_kernel, s, group.draw(s, self.patches.take(), &mut self.shader, &mut buffers));
                }
            }
        }
        outlined!(as store_kernel, s, buffers.store(s));
    }
}

impl Group<'_> {
    #[inline(always)]
    fn draw<S: Isa>(&self, s: S, mut patches: &mut [Patch], shader: &mut Shader, buffers: &mut Buffers) {
        let plan = self.site.plan;
        if self.has_outline() {
            patches = outlined!(as trim_kernel, s, self.trim(s, patches));
        }
        if patches.is_empty() {
            return;
        }
        let picture = plan.picture.as_ref().map(|picture| picture.image.format().base);
        if picture.is_some_and(|base| base.has_stencil()) {
            return outlined!(as write_picture_kernel, s, buffers.write_picture(s, self, patches));
        }
        let depth_is_given = picture.is_some_and(|base| base.has_depth());
        let tests_wait = plan.discards() || depth_is_given;
        if plan.stencil.is_some() && !tests_wait {
            self.test_all(s, patches, buffers, false);
            patches = narrow(patches, |_, _| !0);
        } else if let (Some(test), None, false) = (plan.depth, plan.stencil, depth_is_given) {
            // What fails now fails later too, unless a write can move a stored depth either way.
            if !tests_wait || test.compare != Compare::NotEqual {
                let test = DepthTest { write: test.write && !tests_wait, ..test };
                patches = self.test_depth(s, patches, buffers.tests(s, Some(test), None));
            }
        }

        if plan.shades() {
            shader.prepare(s, self, patches.iter().fold(0, |lanes, patch| lanes | 1 << patch.lane()));
        }
        for chunk in patches.chunks_mut(CHUNK) {
            let colors = if plan.shades() { Some(shader.run(s, self, chunk)) } else { None };
            if tests_wait {
                self.test_all(s, chunk, buffers, depth_is_given);
            }
            if let (Some(colors), true) = (colors, plan.writes_color()) {
                outlined!(as merge_kernel, s, buffers.merge(s, plan, chunk, colors));
            }
        }
        if let Some(counter) = &plan.samples_passed {
            counter.fetch_add(patches.iter().map(|patch| u64::from(patch.mask.count_ones())).sum(), Ordering::Relaxed);
        }
    }

    #[inline(always)]
    fn test_all<S: Isa>(&self, s: S, patches: &mut [Patch], buffers: &mut Buffers, depth_is_given: bool) {
        let plan = self.site.plan;
        outlined!(s, {
            let tests = buffers.tests(s, plan.depth, plan.stencil.as_ref());
            let mut given = None;
            if depth_is_given {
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

/// A depth in the units of the depth plane.
fn depth_value(depth: f64, float_depth: bool) -> i32 {
    let depth = if depth > 0.0 { depth.min(1.0) } else { 0.0 };
    if float_depth { (depth as f32).to_bits() as i32 } else { (depth * f64::from(DEPTH_MAX) + 0.5) as i32 }
}
