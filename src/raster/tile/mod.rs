//! Draws one tile: set-up, coverage, depth, shading and merging, each over many 4×4 patches at a time.

mod buffers;
mod component;
mod cover;
mod depth;
mod merge;
mod outline;
mod patch;
mod picture;
mod plane;
mod setup;
mod shade;
mod view;

pub use buffers::TileViews;
pub use component::Component;
pub use patch::Patch;
pub use setup::{doubled_area, pixel_range};
pub use shade::{CHUNK, Column};
pub use view::View;

use super::*;
use crate::simd::*;
use buffers::{Buffers, Planes};
use component::Fixed;
use cover::Patches;
use patch::narrow;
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
    found: Arena<i32>,
    setup: Box<Setup>,
    patches: Box<Patches>,
    shader: Box<Shader>,
}

impl Painter {
    #[inline(always)]
    pub fn paint<S: Isa>(&mut self, s: S, batches: &[Batch], pixels: Rect, sample_number: u32, views: TileViews) {
        let mut buffers = Buffers::new(&mut self.planes, views);
        let tile = x2!(|axis| (pixels.min[axis] / TILE) as u8);
        for batch in batches.iter().filter(|batch| batch.may_touch(tile)) {
            self.found.truncate(0);
            batch.select(s, tile, &mut self.found);
            self.found.spare(LANES).fill(i32::MAX);
            let mut next = 0;
            while let Some(&first) = self.found.get(next) {
                let ((Run { plan, kind }, end), slots) = (batch.run_of(first as usize), &*batch.slots);
                let numbers = I::from_slice(s, &self.found.with_spare()[next..][..LANES]);
                let in_run = numbers.simd_lt(end as i32);
                let count = bits(in_run).count_ones() as usize;
                next += count;
                // The lanes that are left over repeat the first primitive.
                let (numbers, all) = (in_run.select(numbers, s.i(first)).to_array(), &*batch.primitives);
                let mut primitives = [Primitive::default(); LANES];
                primitives.iter_mut().zip(numbers).for_each(|(to, number)| *to = all[number as usize]);

                let plan = &*batch.plans[plan];
                if kind == Kind::Clear {
                    outlined!(as clear_kernel, s, buffers.clear(s, plan, pixels));
                    continue;
                }
                let at_samples = plan.outline.multisampled && matches!(kind, Kind::Triangle | Kind::Line | Kind::Point);
                let sample = if at_samples { SAMPLE_POSITIONS[sample_number as usize] } else { [0; 2] };
                let site = Site { plan, kind, slots, origin: pixels.min, sample_number, sample };
                let mut lanes =
                    outlined!(as prepare_kernel, s, self.setup.prepare(s, &site, &primitives)) & first_lanes(count);
                let group = Group { site: &site, setup: &self.setup, primitives: &primitives };
                while lanes != 0 {
                    let has_edges = matches!(kind, Kind::Triangle | Kind::Line);
                    let (patches, lanes) = (&mut *self.patches, &mut lanes);
                    let patches = outlined!(as cover, s, patches.cover(s, group.setup, lanes, has_edges));
                    outlined!(as draw_kernel, s, group.draw(s, patches, &mut self.shader, &mut buffers));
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
        if plan.picture.as_ref().is_some_and(|picture| picture.image.format().base.has_stencil()) {
            return outlined!(as write_picture_kernel, s, buffers.write_picture(s, self, patches));
        }
        let tests_wait = plan.tests_wait();
        // What fails the depth test now fails it later too, unless a write can move a stored depth either way.
        let can_test_early = |test: &DepthTest| !tests_wait || test.compare != Compare::NotEqual && !plan.depth_is_given();
        if let (Some(test), None) = (plan.depth.filter(can_test_early), plan.stencil) {
            let test = DepthTest { write: test.write && !tests_wait, ..test };
            patches = self.test_depth(s, patches, buffers.tests(s, Some(test), None));
        } else {
            if plan.stencil.is_some() && !tests_wait {
                self.test_all(s, patches, buffers);
            }
            patches = narrow(patches, |_, _| !0);
        }

        match (plan.shades(), plan.low_precision) {
            _ if patches.is_empty() => {}
            (true, true) => outlined!(as shade_fixed, s, self.shade::<S, Fixed<S>>(s, patches, shader, buffers)),
            (true, false) => outlined!(as shade_floats, s, self.shade::<S, F<S>>(s, patches, shader, buffers)),
            (false, _) if tests_wait => patches.chunks_mut(CHUNK).for_each(|chunk| self.test_all(s, chunk, buffers)),
            (false, _) => {}
        }
        if let Some(counter) = &plan.samples_passed {
            counter.fetch_add(patches.iter().map(|patch| u64::from(patch.mask.count_ones())).sum(), Ordering::Relaxed);
        }
    }

    #[inline(always)]
    fn shade<S: Isa, C: Component<S>>(&self, s: S, patches: &mut [Patch], shader: &mut Shader, buffers: &mut Buffers) {
        let plan = self.site.plan;
        shader.prepare::<S, C>(s, self, patches.iter().fold(0, |lanes, patch| lanes | 1 << patch.lane()));
        if plan.only_colors() && !self.is_antialiased() {
            if let Some((packing, blocks)) = buffers.only_color(s) {
                return outlined!(as fill, s, shader.fill::<S, C>(s, self, patches, packing, blocks));
            }
        }
        for chunk in patches.chunks_mut(CHUNK) {
            let colors = shader.run::<S, C>(s, self, chunk);
            if plan.tests_wait() {
                self.test_all(s, chunk, buffers);
            }
            if plan.writes_color() {
                outlined!(as merge, s, buffers.merge::<S, C>(s, plan, chunk, colors));
            }
        }
    }

    #[inline(always)]
    fn test_all<S: Isa>(&self, s: S, patches: &mut [Patch], buffers: &mut Buffers) {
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

/// A depth in the units of the depth plane.
fn depth_value(depth: f64, float_depth: bool) -> i32 {
    let depth = if depth > 0.0 { depth.min(1.0) } else { 0.0 };
    if float_depth { (depth as f32).to_bits() as i32 } else { (depth * f64::from(DEPTH_MAX) + 0.5) as i32 }
}
