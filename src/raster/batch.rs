//! Primitives in window coordinates, binned so that a tile finds its own quickly.

use super::Plan;
use crate::simd::*;
pub use crate::texture::TILE;
use fearless_simd::u8x64;
use std::sync::Arc;

pub const SUBPIXEL_BITS: u32 = 8;
pub const SUBPIXELS: i32 = 1 << SUBPIXEL_BITS;
/// The window coordinates that vertices may have. The span is under 2^15, so edge functions fit in 32 bits over a tile.
pub const GUARD_BAND: [f32; 2] = [-7680.0, 24064.0];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Three vertices, the provoking one first.
    Triangle,
    /// Two vertices, and the stipple counter at the first.
    Line,
    /// A vertex, and the bits of the size and of the fade factor.
    Point,
    /// A vertex with the lower left corner, the slot where the rows start, and the width and height in 16 bits each.
    Bitmap,
    /// A vertex. It covers the plan's bounds.
    Picture,
    Clear,
}

#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Primitive {
    /// A vertex is named by its first slot; `Kind` says what each word is.
    pub words: [u32; 3],
    /// Flags in the low byte, and above it the number of the run.
    pub tag: u32,
}

impl Primitive {
    /// Bit i is set if the edge from vertex i to the next is on the polygon's boundary.
    pub const EDGES: u32 = 7;
    pub const BACK: u32 = 8;
    pub const RUN_SHIFT: u32 = 8;

    #[inline(always)]
    pub fn is_back(&self) -> bool {
        self.tag & Self::BACK != 0
    }
}

/// Consecutive primitives that are drawn alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub plan: usize,
    pub kind: Kind,
}

/// A rectangle of tiles as four bytes: the first column and row, and the complements of the last. So the union of two
/// is their bytewise minimum.
pub type TileSpan = i32;

/// The span of the pixels from `min` to `last`.
#[inline(always)]
pub fn tile_span<S: Isa>(min: [I<S>; 2], last: [I<S>; 2]) -> I<S> {
    const SHIFT: u32 = TILE.ilog2();
    (min[0] >> SHIFT | (min[1] >> SHIFT) << 8 | (last[0] >> SHIFT) << 16 | (last[1] >> SHIFT) << 24) ^ !0xffff
}

#[derive(Default)]
pub struct Batch {
    pub plans: Vec<Arc<Plan>>,
    /// Each with the number of its first primitive.
    runs: Vec<(Run, usize)>,
    /// A position is x and y in subpixels (as the bits of an i32), depth, and 1 / w.
    pub slots: Arena<Vec4>,
    pub primitives: Arena<Primitive>,
    /// One for each primitive.
    pub spans: Arena<TileSpan>,
    whole_span: [u8; 4],
    /// A bin for each row of tiles: where each starts, and the numbers and spans of the primitives in them. A bin for
    /// each tile would grow with the area of large primitives; a tile scans its row's 16 entries at a time.
    bin_starts: Vec<u32>,
    binned_numbers: Arena<i32>,
    binned_spans: Arena<TileSpan>,
}

impl Batch {
    pub fn clear(&mut self) {
        self.plans.clear();
        self.runs.clear();
        self.slots.truncate(0);
        self.primitives.truncate(0);
        self.spans.truncate(0);
        self.binned_numbers.truncate(0);
        self.binned_spans.truncate(0);
    }

    /// The tag of the primitives that follow.
    #[inline]
    pub fn open_run(&mut self, run: Run) -> u32 {
        if self.runs.last().is_none_or(|last| last.0 != run) {
            self.runs.push((run, self.primitives.len()));
        }
        (self.runs.len() as u32 - 1) << Primitive::RUN_SHIFT
    }

    /// The run that a primitive is in, and the number of the first primitive after it.
    #[inline(always)]
    pub fn run_of(&self, primitive: usize) -> (Run, usize) {
        let run = (self.primitives[primitive].tag >> Primitive::RUN_SHIFT) as usize;
        (self.runs[run].0, self.runs.get(run + 1).map_or(self.primitives.len(), |next| next.1))
    }

    /// Fills the bins.
    pub fn seal(&mut self) {
        let bytes = || self.spans.iter().map(|span| span.to_le_bytes());
        let rows = |span: [u8; 4]| usize::from(span[1])..usize::from(!span[3]) + 1;
        // How the number of primitives changes from each row to the next, and then where each row's next one goes.
        let (mut places, mut whole) = ([0u32; 257], [u8::MAX; 4]);
        for span in bytes() {
            whole = x4!(|i| whole[i].min(span[i]));
            places[rows(span).start] = places[rows(span).start].wrapping_add(1);
            places[rows(span).end] = places[rows(span).end].wrapping_sub(1);
        }
        let (mut in_row, mut total) = (0u32, 0);
        self.whole_span = whole;
        self.bin_starts.clear();
        for row in rows(whole) {
            in_row = in_row.wrapping_add(std::mem::replace(&mut places[row], total));
            self.bin_starts.push(total);
            total += in_row;
        }
        self.bin_starts.push(total);
        let [numbers, spans] =
            [&mut self.binned_numbers, &mut self.binned_spans].map(|list| list.append(total as usize + LANES));
        for (number, span) in bytes().enumerate() {
            for place in &mut places[rows(span)] {
                (numbers[*place as usize], spans[*place as usize]) = (number as i32, i32::from_le_bytes(span));
                *place += 1;
            }
        }
    }

    /// The first and the last tile that primitives may touch.
    pub fn tile_range(&self) -> Option<[[u8; 2]; 2]> {
        let [x, y, last_x, last_y] = self.whole_span;
        (!self.primitives.is_empty()).then_some([[x, y], [!last_x, !last_y]])
    }

    #[inline(always)]
    pub fn may_touch(&self, [x, y]: [u8; 2]) -> bool {
        !self.primitives.is_empty() && (0..4).all(|i| self.whole_span[i] <= [x, y, !x, !y][i])
    }

    /// Appends the numbers of the primitives whose bounds touch a tile that the batch `may_touch`.
    #[inline(always)]
    pub fn select<S: Isa>(&self, s: S, [x, y]: [u8; 2], found: &mut Arena<i32>) {
        let (key, bin) =
            (s.i(i32::from_le_bytes([x, y, !x, !y])).bitcast::<u8x64<S>>(), usize::from(y - self.whole_span[1]));
        let [start, end] = x2!(|i| self.bin_starts[bin + i] as usize);
        for first in (start..end).step_by(LANES) {
            let [spans, numbers] =
                x2!(|i| I::from_slice(s, &[&self.binned_spans, &self.binned_numbers][i][first..][..LANES]));
            let excess: I<S> = spans.bitcast::<u8x64<S>>().saturating_sub(key).bitcast();
            let hits = bits(excess.simd_eq(0)) & first_lanes(end - first);
            let count = s.store_kept(numbers, hits, found.spare(LANES));
            found.advance(count);
        }
    }
}
