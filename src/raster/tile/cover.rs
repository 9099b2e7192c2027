//! Finds the 4×4 blocks that primitives touch, and then the pixels in them, 16 blocks at a time.

use super::{Patch, SIDE, Setup};
use crate::simd::*;

const CAPACITY: usize = 2 * SIDE * SIDE;
/// With no more blocks than this in its bounds, a primitive is not worth testing block by block first.
const FEW_BLOCKS: usize = 6;
/// Only primitives whose bounds are this many blocks wide and high are searched for blocks that they fill.
const LARGE: usize = 5;

/// For each width of bounds in blocks: the columns and the rows of 16 blocks, counted along the rows.
static GRIDS: [[Lanes<i32>; 2]; SIDE] = {
    let mut grids = [[Lanes([0; LANES]); 2]; SIDE];
    let mut i = 0;
    while i < SIDE * LANES {
        let (width, lane) = (i / LANES + 1, i % LANES);
        grids[width - 1][0].0[lane] = (lane % width) as i32;
        grids[width - 1][1].0[lane] = (lane / width) as i32;
        i += 1;
    }
    grids
};

/// Patches in drawing order, as words. Those whose mask is 0 are still to be tested.
pub struct Patches {
    words: [i32; CAPACITY + 2 * LANES],
    /// The edge blocks of a large primitive, which follow its full ones.
    edge_words: [i32; SIDE * SIDE + LANES],
}

impl Default for Patches {
    fn default() -> Self {
        Self { words: [0; _], edge_words: [0; _] }
    }
}

impl Patches {
    /// Takes primitives out of `lanes` for as long as there is room. Some of the patches may be empty.
    #[inline(always)]
    pub fn cover<S: Isa>(&mut self, s: S, setup: &Setup, lanes: &mut u16, has_edges: bool) -> &mut [Patch] {
        let (mut left, mut length) = (*lanes, 0);
        while left != 0 && length <= CAPACITY - SIDE * SIDE {
            length = self.add_blocks(s, setup, left.trailing_zeros() as usize % LANES, length);
            left &= left - 1;
        }
        *lanes = left;
        self.words[length..][..LANES].fill(0xffff);
        for words in self.words[..length.next_multiple_of(LANES)].as_chunks_mut::<LANES>().0 {
            let patches = I::load_array_ref(s, words);
            if (patches & 1).simd_eq(0).any_true() {
                (patches | pixel_masks(s, setup, words, has_edges)).store_array(words);
            }
        }
        bytemuck::cast_slice_mut(&mut self.words[..length])
    }

    /// Returns the new length.
    #[inline(always)]
    fn add_blocks<S: Isa>(&mut self, s: S, setup: &Setup, lane: usize, mut length: usize) -> usize {
        let [left, bottom, right, top] = x4!(|i| usize::from(setup.bounds(lane)[i]) % (4 * SIDE));
        let (first, width, height) =
            ([left / 4, bottom / 4], (right / 4 - left / 4) % SIDE + 1, top / 4 - bottom / 4 + 1);
        let grid = x2!(|axis| GRIDS[width - 1][axis].get(s));
        let mut words = ((grid[0] + (grid[1] << 4)) << 16) + (lane << 24 | (first[0] + first[1] * SIDE) << 16) as i32;
        if width * height <= FEW_BLOCKS {
            words.store_slice(&mut self.words[length..][..LANES]);
            return length + width * height;
        }

        // Each edge's greatest value in a block tells whether the block is touched, and its least whether it is full.
        let rows_at_once = GRIDS[width - 1][1].0[LANES - 1] as usize + usize::from(LANES.is_multiple_of(width));
        let edges = x3!(|edge| setup.edge(lane, edge));
        let mut greatest = x3!(|edge| {
            let [a, b, c] = edges[edge];
            let at_first = c + (a * first[0] as i32 + b * first[1] as i32) * 4 + (a.max(0) + b.max(0)) * 3;
            grid[0] * (a * 4) + grid[1] * (b * 4) + at_first
        });
        let up = x3!(|edge| edges[edge][1].wrapping_mul(4 * rows_at_once as i32));
        let (is_large, mut edge_length) = (width.min(height) >= LARGE, 0);
        let columns = (grid[0] + first[0] as i32) << 2;
        let whole_columns = bits(columns.simd_ge(left as i32) & columns.simd_le(right as i32 - 3));
        let mut row = 0;
        while row < height {
            let count = (height - row).min(rows_at_once);
            let touched = !bits((greatest[0] | greatest[1] | greatest[2]).simd_lt(0)) & first_lanes(count * width);
            if is_large {
                let least = x3!(|edge| greatest[edge] - (edges[edge][0].abs() + edges[edge][1].abs()) * 3);
                let rows = (grid[1] + (first[1] + row) as i32) << 2;
                let margin = least[0] | least[1] | least[2] | (rows - bottom as i32) | (s.i(top as i32 - 3) - rows);
                let full = touched & whole_columns & !bits(margin.simd_lt(0));
                length += s.store_kept(words | 0xffff, full, &mut self.words[length..]);
                edge_length += s.store_kept(words, touched & !full, &mut self.edge_words[edge_length..]);
            } else {
                length += s.store_kept(words, touched, &mut self.words[length..]);
            }
            (greatest, words) = (x3!(|edge| greatest[edge] + up[edge]), words + (rows_at_once << 20) as i32);
            row += rows_at_once;
        }
        for start in (0..edge_length).step_by(LANES) {
            I::from_slice(s, &self.edge_words[start..][..LANES])
                .store_slice(&mut self.words[length + start..][..LANES]);
        }
        length + edge_length
    }
}

/// The pixels that are inside their primitives, in 16 patches. Here each lane is a patch.
#[inline(always)]
fn pixel_masks<S: Isa>(s: S, setup: &Setup, words: &[i32; LANES], has_edges: bool) -> I<S> {
    let patches = I::load_array_ref(s, words);
    let corner = [patches >> 14 & 0x3c, patches >> 18 & 0x3c];
    macro_rules! row_of {
        ($edge:expr) => {{
            let columns = s.columns(
                #[inline(always)]
                |patch| &setup.edges[$edge][(words[patch] >> 24) as usize % LANES],
            );
            x4!(|i| columns[i].bitcast::<I<S>>())
        }};
    }
    let first_edge = row_of!(0);
    let [[left, right], [bottom, top]] = x2!(|axis| {
        let [min, last] = x2!(|i| (first_edge[3] >> (8 * axis + 16 * i) as u32 & 0xff) - corner[axis]);
        [min.max(0), (last + 1).min(4)]
    });
    let columns = s.power_of_two(right) - s.power_of_two(left);
    let in_bounds = (columns | columns << 4 | columns << 8 | columns << 12)
        & (s.power_of_two(top << 2) - s.power_of_two(bottom << 2));
    if !has_edges {
        return in_bounds;
    }
    let edges = [first_edge, row_of!(1), row_of!(2)];
    // From the last pixel to the first, each shifting in whether it is outside.
    let mut row_end = x3!(|i| edges[i][0] * (corner[0] + 3) + edges[i][1] * (corner[1] + 3) + edges[i][2]);
    let mut outside = s.i(0);
    for _ in 0..4 {
        let mut values = row_end;
        x4!(|step| {
            if step > 0 {
                values = x3!(|i| values[i] - edges[i][0]);
            }
            outside = outside + outside + shift_down(values[0] | values[1] | values[2], 31);
        });
        row_end = x3!(|i| row_end[i] - edges[i][1]);
    }
    in_bounds & !outside
}
