//! Coarse depth rejection: the farthest depth in each 16×16 cell of a tile shows where a triangle cannot be seen.

use super::depth::depths_at;
use super::{Blocks, SIDE, Setup};
use crate::raster::Compare;
use crate::simd::*;

const CELL: i32 = 16;
/// Measuring costs about as much as testing 40 patches, so it waits until this many have failed.
const PATIENCE: usize = 192;

#[derive(Default)]
pub struct Horizon {
    /// No depth in a cell is greater. It stays true while depths only come nearer.
    farthest: Option<Lanes<i32>>,
    failed_patches: usize,
}

impl Horizon {
    /// Whether this test lets depths only come nearer, and fails what lies behind.
    #[inline(always)]
    pub fn suits(compare: Compare) -> bool {
        matches!(compare, Compare::Less | Compare::LessEqual | Compare::Equal)
    }

    #[inline(always)]
    pub fn is_known(&self) -> bool {
        self.farthest.is_some()
    }

    #[inline(always)]
    pub fn count_failures<S: Isa>(&mut self, s: S, patches: usize, depths: &Blocks) {
        self.failed_patches += patches;
        if self.failed_patches >= PATIENCE {
            *self = Self { farthest: Some(outlined!(as measure_kernel, s, measure(s, depths))), failed_patches: 0 };
        }
    }

    /// Shrinks the bounds of large triangles to the cells where they may be seen. Returns the lanes that are left.
    #[inline(always)]
    pub fn trim<S: Isa>(&self, s: S, setup: &mut Setup, mut lanes: u16, float_depth: bool) -> u16 {
        let Some(farthest) = &self.farthest else { return lanes };
        let cells = [I::from_fn(s, |cell| cell as i32 % 4 * CELL), I::from_fn(s, |cell| cell as i32 / 4 * CELL)];
        for lane in ones(lanes.into()).map(|lane| lane % LANES) {
            let bounds = x4!(|i| i32::from(setup.bounds(lane)[i]));
            if bounds[2] - bounds[0] + bounds[3] - bounds[1] < CELL + CELL / 2 {
                continue;
            }
            let ranges = x2!(|axis| [cells[axis].max(bounds[axis]), (cells[axis] + (CELL - 1)).min(bounds[axis + 2])]);
            let mut margin = (ranges[0][1] - ranges[0][0]) | (ranges[1][1] - ranges[1][0]);
            x3!(|edge| {
                let [a, b, c] = setup.edge(lane, edge);
                margin |= ranges[0][usize::from(a > 0)] * a + ranges[1][usize::from(b > 0)] * b + c;
            });
            // Each step of `depths_at` keeps the order of its inputs, so no pixel is nearer than this corner.
            let corner = x2!(|axis| float(ranges[axis][usize::from(setup.depth[axis + 1].at(lane) < 0.0)]));
            margin |= farthest.get(s) - depths_at(s, setup, lane, corner, float_depth);
            let seen = !bits(margin.simd_lt(0));
            if seen == 0 {
                lanes &= !(1 << lane);
                continue;
            }
            let columns = (seen | seen >> 4 | seen >> 8 | seen >> 12) & 15;
            let [first, last] =
                [[columns.trailing_zeros(), seen.trailing_zeros() / 4], [columns.ilog2(), seen.ilog2() / 4]];
            let min = x2!(|axis| bounds[axis].max(first[axis] as i32 * CELL) as u8);
            let last = x2!(|axis| bounds[axis + 2].min(last[axis] as i32 * CELL + CELL - 1) as u8);
            setup.set_bounds(lane, [min[0], min[1], last[0], last[1]]);
        }
        lanes
    }
}

#[inline(always)]
fn measure<S: Isa>(s: S, depths: &Blocks) -> Lanes<i32> {
    let mut farthest = Lanes::default();
    for (cell, farthest) in farthest.0.iter_mut().enumerate() {
        let (first, mut greatest) = (cell / 4 * 4 * SIDE + cell % 4 * 4, s.i(0));
        for block in 0..16 {
            greatest = greatest.max(depths[first + block / 4 * SIDE + block % 4].get(s));
        }
        *farthest = greatest.reduce_max();
    }
    farthest
}
