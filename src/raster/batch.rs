//! Primitives in window coordinates, binned so that a tile finds its own quickly.

use super::Plan;
use crate::simd::*;
use fearless_simd::u8x64;
use std::sync::Arc;

pub const TILE: i32 = 64;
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

    #[inline(always)]
    pub fn run(&self) -> usize {
        (self.tag >> Self::RUN_SHIFT) as usize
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

const NO_TILES: TileSpan = -1;

/// The span of the pixels from `min` to `last`.
#[inline(always)]
pub fn tile_span<S: Isa>(min: [I<S>; 2], last: [I<S>; 2]) -> I<S> {
    const SHIFT: u32 = TILE.ilog2();
    (min[0] >> SHIFT | (min[1] >> SHIFT) << 8 | (last[0] >> SHIFT) << 16 | (last[1] >> SHIFT) << 24) ^ !0xffff
}

#[derive(Default)]
pub struct Batch {
    pub plans: Vec<Arc<Plan>>,
    pub runs: Vec<Run>,
    /// A position is x and y in subpixels (as the bits of an i32), depth, and 1 / w.
    pub slots: Arena<Vec4>,
    pub primitives: Arena<Primitive>,
    /// The bins, as a tree of fan-out 16: a span for each primitive, for each 16 of them, and for all.
    pub spans: Arena<TileSpan>,
    group_spans: Vec<TileSpan>,
    whole_span: [u8; 4],
}

impl Batch {
    pub fn clear(&mut self) {
        self.plans.clear();
        self.runs.clear();
        self.slots.truncate(0);
        self.primitives.truncate(0);
        self.spans.truncate(0);
        self.group_spans.clear();
    }

    /// The tag of the primitives that follow.
    #[inline]
    pub fn open_run(&mut self, run: Run) -> u32 {
        if self.runs.last() != Some(&run) {
            self.runs.push(run);
        }
        (self.runs.len() as u32 - 1) << Primitive::RUN_SHIFT
    }

    /// Completes the bins.
    pub fn seal(&mut self) {
        let union = |spans: &[TileSpan]| {
            let bytes = spans.iter().map(|span| span.to_le_bytes());
            bytes.fold([u8::MAX; 4], |all, span| x4!(|i| all[i].min(span[i])))
        };
        self.spans.spare(LANES).fill(NO_TILES);
        self.group_spans.extend(self.spans.chunks(LANES).map(|spans| i32::from_le_bytes(union(spans))));
        self.whole_span = union(&self.group_spans);
        self.group_spans.resize(self.group_spans.len().next_multiple_of(LANES), NO_TILES);
    }

    /// The first and the last tile that primitives may touch.
    pub fn tile_range(&self) -> Option<[[u8; 2]; 2]> {
        let [x, y, last_x, last_y] = self.whole_span;
        (!self.primitives.is_empty()).then_some([[x, y], [!last_x, !last_y]])
    }

    /// Appends the primitives whose bounds touch a tile.
    #[inline(always)]
    pub fn select<S: Isa>(&self, s: S, [x, y]: [u8; 2], found: &mut Arena<Primitive>) {
        let key = [x, y, !x, !y];
        if (0..4).any(|i| self.whole_span[i] > key[i]) {
            return;
        }
        let key: u8x64<S> = s.i(i32::from_le_bytes(key)).bitcast();
        let (spans, primitives) = (self.spans.with_spare(), &*self.primitives);
        for (high, group_spans) in self.group_spans.chunks_exact(LANES).enumerate() {
            for group in ones(touching(group_spans, key)) {
                let first = (high * LANES + group) * LANES;
                let hits = touching(&spans[first..][..LANES], key);
                let (from, to) = (&primitives[first..], found.spare(LANES));
                for (to, lane) in to.iter_mut().zip(ones(hits)) {
                    *to = from[lane];
                }
                found.advance(hits.count_ones() as usize);
            }
        }
    }
}

#[inline(always)]
fn touching<S: Isa>(spans: &[TileSpan], key: u8x64<S>) -> u32 {
    let excess = I::from_slice(key.simd, spans).bitcast::<u8x64<S>>().saturating_sub(key);
    bits(excess.bitcast::<I<S>>().simd_eq(0)).into()
}
