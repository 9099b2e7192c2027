//! Draws one tile: set-up, coverage, depth, shading and merging, each over many 4×4 patches at a time.

mod backlog;
mod buffers;
mod component;
mod cover;
mod depth;
mod group;
mod horizon;
mod merge;
mod outline;
mod patch;
mod picture;
mod plane;
mod programmed;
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
use backlog::{Backlog, Prepared};
use buffers::{Buffers, Planes};
use cover::Patches;
use depth::{Comparison, Tests};
use group::{Group, Site};
use horizon::Horizon;
use patch::narrow;
use plane::{Blocks, Field, Plane, SIDE};
use setup::Setup;
use shade::Shader;
use view::TileView;

/// With fewer patches than this, plain colours are cheaper to draw at once than to put in the backlog.
const WORTH_WAITING: usize = 64;

/// A thread's working memory.
#[derive(Default)]
pub struct Painter {
    planes: Planes,
    found: Arena<i32>,
    patches: Box<Patches>,
    groups: Vec<Prepared>,
    backlog: Backlog,
    shader: Box<Shader>,
}

impl Painter {
    #[inline(always)]
    pub fn paint<S: Isa>(&mut self, s: S, batches: &[Batch], pixels: Rect, sample_number: u32, views: TileViews) {
        let Self { planes, found, patches, groups, backlog, shader } = self;
        let (buffers, tile) = (&mut Buffers::new(planes, views), x2!(|axis| (pixels.min[axis] / TILE) as u8));
        let work_off = |backlog: &mut Backlog, groups: &[Prepared], shader: &mut Shader, buffers: &mut Buffers| {
            backlog.drop_hidden();
            for entry in &backlog.entries {
                let Prepared { batch, run, primitives, setup } = &groups[entry.group];
                let site = &Site::new(&batches[*batch], *run, pixels.min, sample_number);
                Group { site, setup, primitives }.color(
                    s,
                    &mut backlog.patches[entry.patches.clone()],
                    shader,
                    buffers,
                );
            }
            backlog.clear();
        };
        for (number, batch) in batches.iter().enumerate().filter(|(_, batch)| batch.may_touch(tile)) {
            found.truncate(0);
            batch.select(s, tile, found);
            found.spare(LANES).fill(i32::MAX);
            let mut next = 0;
            while let Some(&first) = found.get(next) {
                let (run, end) = batch.run_of(first as usize);
                let site = &Site::new(batch, run, pixels.min, sample_number);
                let numbers = I::from_slice(s, &found.with_spare()[next..][..LANES]);
                let (in_run, cannot_wait) =
                    (numbers.simd_lt(end as i32), run.kind == Kind::Clear || site.plan.tests_wait());
                next += bits(in_run).count_ones() as usize;
                if backlog.is_full() || cannot_wait && !backlog.entries.is_empty() {
                    work_off(backlog, groups, shader, buffers);
                }
                if run.kind == Kind::Clear {
                    outlined!(as clear_kernel, s, buffers.clear(s, site.plan, pixels));
                    continue;
                }

                let place = backlog.free_group();
                if place == groups.len() {
                    groups.push(Prepared {
                        batch: number,
                        run,
                        primitives: Default::default(),
                        setup: Setup::default(),
                    });
                }
                (groups[place].batch, groups[place].run) = (number, run);
                let Prepared { primitives, setup, .. } = &mut groups[place];
                // The lanes that are left over repeat the first primitive.
                let (numbers, all) = (in_run.select(numbers, s.i(first)).to_array(), &*batch.primitives);
                primitives.iter_mut().zip(numbers).for_each(|(to, number)| *to = all[number as usize]);
                let mut lanes = outlined!(as prepare_kernel, s, setup.prepare(s, site, primitives)) & bits(in_run);
                while lanes != 0 {
                    lanes = buffers.trim_hidden(s, site, setup, lanes);
                    let (group, patches, lanes) = (Group { site, setup, primitives }, &mut **patches, &mut lanes);
                    let has_edges = matches!(run.kind, Kind::Triangle | Kind::Line);
                    let patches = outlined!(as cover, s, patches.cover(s, group.setup, lanes, has_edges));
                    let patches = outlined!(as test, s, group.test(s, patches, buffers));
                    let is_slight = site.plan.only_colors() && patches.len() < WORTH_WAITING;
                    if cannot_wait || patches.is_empty() || is_slight && backlog.entries.is_empty() {
                        group.color(s, patches, shader, buffers);
                    } else {
                        backlog.add(place, patches, site.plan.is_opaque());
                    }
                }
            }
        }
        if !backlog.entries.is_empty() {
            work_off(backlog, groups, shader, buffers);
        }
        outlined!(as store_kernel, s, buffers.store(s));
    }
}

/// A depth in the units of the depth plane.
fn depth_value(depth: f64, float_depth: bool) -> i32 {
    let depth = if depth > 0.0 { depth.min(1.0) } else { 0.0 };
    if float_depth { (depth as f32).to_bits() as i32 } else { (depth * f64::from(DEPTH_MAX) + 0.5) as i32 }
}
