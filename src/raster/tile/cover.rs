//! Finds the 4×4 blocks that a primitive touches.

use super::{SIDE, Setup};
use crate::simd::*;

/// The fragments of one primitive in one block. Lane x + 4y is pixel (x, y) of the block.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(4))]
pub struct Patch {
    pub mask: u16,
    /// The column, plus 16 times the row.
    pub block: u8,
    /// The primitive's lane in the set-up.
    pub lane: u8,
}

impl Patch {
    #[inline(always)]
    pub fn lane(self) -> usize {
        usize::from(self.lane) % LANES
    }

    /// Of the block's first pixel, in the tile.
    #[inline(always)]
    pub fn corner(self) -> [usize; 2] {
        [usize::from(self.block) % SIDE * 4, usize::from(self.block) / SIDE * 4]
    }

    /// Of each pixel, in the tile.
    #[inline(always)]
    pub fn pixels<S: Isa>(self, s: S) -> [F<S>; 2] {
        [PIXELS[0][usize::from(self.block) % SIDE].get(s), PIXELS[1][usize::from(self.block) / SIDE].get(s)]
    }

    /// From the primitive's first vertex to each pixel's centre.
    #[inline(always)]
    pub fn offsets<S: Isa>(self, s: S, setup: &Setup) -> [F<S>; 2] {
        let pixels = self.pixels(s);
        x2!(|axis| pixels[axis] + setup.origin[axis].at(self.lane()))
    }
}

static PIXELS: [[Lanes<f32>; SIDE]; 2] = {
    let mut table = [[Lanes([0.0; LANES]); SIDE]; 2];
    let mut i = 0;
    while i < SIDE * LANES {
        let (block, lane) = (i / LANES, i % LANES);
        table[0][block].0[lane] = (block * 4 + lane % 4) as f32;
        table[1][block].0[lane] = (block * 4 + lane / 4) as f32;
        i += 1;
    }
    table
};

const CAPACITY: usize = 2 * SIDE * SIDE;

/// Patches in drawing order.
pub struct Patches {
    items: [Patch; CAPACITY],
    length: usize,
}

impl Default for Patches {
    fn default() -> Self {
        Self { items: [Patch::default(); CAPACITY], length: 0 }
    }
}

impl Patches {
    /// Whether another primitive might not fit.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.length >= CAPACITY - SIDE * SIDE
    }

    /// Empties the list and returns what it held.
    #[inline(always)]
    pub fn take(&mut self) -> &mut [Patch] {
        &mut self.items[..std::mem::take(&mut self.length)]
    }

    #[inline(always)]
    pub fn cover<S: Isa>(&mut self, s: S, setup: &Setup, lane: usize) {
        /// The lanes of the rows in a four-bit set.
        const ROWS: [u16; 16] = [
            0x0000, 0x000f, 0x00f0, 0x00ff, 0x0f00, 0x0f0f, 0x0ff0, 0x0fff, 0xf000, 0xf00f, 0xf0f0, 0xf0ff, 0xff00,
            0xff0f, 0xfff0, 0xffff,
        ];
        let (min, last) = (x2!(|axis| setup.min[axis].at(lane) as u32), x2!(|axis| setup.last[axis].at(lane) as u32));
        let within = x2!(|axis| u64::MAX.wrapping_shl(min[axis]) & u64::MAX.wrapping_shr(!last[axis]));
        let [a, b, c] = x3!(|term| x3!(|edge| s.i(setup.edges[edge][term].at(lane))));
        let (numbers, first, end) = (s.lane_numbers(), x2!(|axis| min[axis] / 4), x2!(|axis| last[axis] / 4 + 1));
        let (x, y) = ((numbers & 3) + first[0] as i32 * 4, (numbers >> 2) + first[1] as i32 * 4);
        let mut row_start = x3!(|edge| a[edge] * x + b[edge] * y + c[edge]);
        let (right, up) = (x3!(|edge| a[edge] << 2), x3!(|edge| b[edge] << 2));
        let mut length = self.length;

        macro_rules! walk {
            ($row:expr, $columns:expr, $start:expr) => {
                let (mut values, rows) = ($start, ROWS[(within[1] >> ($row * 4)) as usize & 15]);
                for column in $columns {
                    let columns = ((within[0] >> (column * 4)) as u16 & 15) * 0x1111;
                    let mask = bits((values[0] | values[1] | values[2]).simd_ge(0)) & rows & columns;
                    self.items[length % CAPACITY] = Patch { mask, block: ($row * 16 + column) as u8, lane: lane as u8 };
                    length += usize::from(mask != 0);
                    values = x3!(|edge| values[edge] + right[edge]);
                }
            };
        }
        if end[0] - first[0] <= 4 {
            for row in first[1]..end[1] {
                walk!(row, first[0]..end[0], row_start);
                row_start = x3!(|edge| row_start[edge] + up[edge]);
            }
        } else {
            // Each edge's greatest value in each block of a row tells which of them to look at.
            let mut greatest = x3!(|edge| {
                let in_block = (a[edge].max(0) + b[edge].max(0)) * 3;
                right[edge] * numbers + up[edge] * first[1] as i32 + c[edge] + in_block
            });
            let in_bounds = first_lanes(end[0] as usize) & !first_lanes(first[0] as usize);
            for row in first[1]..end[1] {
                let touched = bits((greatest[0] | greatest[1] | greatest[2]).simd_ge(0)) & in_bounds;
                let (from, to) = (touched.trailing_zeros(), 16 - touched.leading_zeros());
                walk!(row, from..to, x3!(|edge| row_start[edge] + right[edge] * (from - first[0]) as i32));
                row_start = x3!(|edge| row_start[edge] + up[edge]);
                greatest = x3!(|edge| greatest[edge] + up[edge]);
            }
        }
        self.length = length;
    }
}

/// Narrows each patch to the fragments that `keep` returns, and drops those left with none.
#[inline(always)]
pub fn narrow(patches: &mut [Patch], mut keep: impl FnMut(usize, Patch) -> u16) -> &mut [Patch] {
    let mut kept = 0;
    for index in 0..patches.len() {
        let patch = patches[index];
        let mask = patch.mask & keep(index, patch);
        patches[kept] = Patch { mask, ..patch };
        kept += usize::from(mask != 0);
    }
    &mut patches[..kept]
}
