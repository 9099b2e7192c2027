//! Finds the 4×4 blocks that a primitive touches.

use super::{SIDE, Setup};
use crate::simd::*;

/// The fragments of one primitive in one block. Lane x + 4y is pixel (x, y) of the block.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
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
    /// Empties the list and returns what it held.
    #[inline(always)]
    pub fn take(&mut self) -> &mut [Patch] {
        &mut self.items[..std::mem::take(&mut self.length)]
    }

    /// Takes primitives out of `lanes` for as long as there is room.
    #[inline(always)]
    pub fn cover<S: Isa>(&mut self, s: S, setup: &Setup, lanes: &mut u16) {
        let (mut left, mut length) = (*lanes, self.length);
        while left != 0 && length < CAPACITY - SIDE * SIDE - LANES {
            length = self.cover_one(s, setup, left.trailing_zeros() as usize % LANES, length);
            left &= left - 1;
        }
        (*lanes, self.length) = (left, length);
    }

    /// Returns the new length.
    #[inline(always)]
    fn cover_one<S: Isa>(&mut self, s: S, setup: &Setup, lane: usize, mut length: usize) -> usize {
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

        macro_rules! add {
            ($column:expr, $row:expr, $values:expr) => {
                let columns = ((within[0] >> ($column * 4)) as u16 & 15) * 0x1111;
                let inside = !bits(($values[0] | $values[1] | $values[2]).simd_lt(0));
                let mask = inside & columns & ROWS[(within[1] >> ($row * 4)) as usize & 15];
                self.items[length % CAPACITY] = Patch { mask, block: ($row * 16 + $column) as u8, lane: lane as u8 };
                length += usize::from(mask != 0);
            };
        }
        if end[0] - first[0] <= 3 {
            for row in first[1]..end[1] {
                let mut values = row_start;
                for column in first[0]..end[0] {
                    add!(column, row, values);
                    values = x3!(|edge| values[edge] + right[edge]);
                }
                row_start = x3!(|edge| row_start[edge] + up[edge]);
            }
            return length;
        }
        // Each edge's greatest and least value in each block of a row tell which are touched, and which are full.
        let [greatest, least] = x2!(|i| x3!(|edge| {
            let [a, b] = x2!(|term| setup.edges[edge][term].at(lane));
            if i == 0 { (a.max(0) + b.max(0)) * 3 } else { (a.min(0) + b.min(0)) * 3 }
        }));
        let mut corners = x3!(|edge| right[edge] * numbers + up[edge] * first[1] as i32 + c[edge]);
        let range = |from: u32, to: u32| first_lanes(to as usize) & !first_lanes(from as usize);
        let (in_bounds, [whole_columns, whole_rows]) =
            (range(first[0], end[0]), x2!(|i| range(min[i].div_ceil(4), (last[i] + 1) / 4)));
        let full_patches =
            (numbers << 16) + bytemuck::cast::<_, i32>(Patch { mask: u16::MAX, block: 0, lane: lane as u8 });
        for row in first[1]..end[1] {
            let [touched, full] = x2!(|i| {
                let values = x3!(|edge| corners[edge] + [greatest, least][i][edge]);
                !bits((values[0] | values[1] | values[2]).simd_lt(0))
            });
            let full = if whole_rows >> row & 1 != 0 { full & whole_columns } else { 0 };
            let run = full_patches + ((row * 16 + full.trailing_zeros()) << 16) as i32;
            run.store_slice(bytemuck::cast_slice_mut(&mut self.items[length..][..LANES]));
            length += full.count_ones() as usize;
            for column in ones((touched & in_bounds & !full).into()).map(|column| column as u32) {
                let offset = (column - first[0]) as i32 * 4;
                let values = x3!(|edge| row_start[edge] + setup.edges[edge][0].at(lane) * offset);
                add!(column, row, values);
            }
            row_start = x3!(|edge| row_start[edge] + up[edge]);
            corners = x3!(|edge| corners[edge] + up[edge]);
        }
        length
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
