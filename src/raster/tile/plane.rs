//! One tile's colour, depth or stencil values, kept in cache as 4×4 blocks while the tile is drawn.

use super::TileView;
use crate::pixel::{Base, Storage, TexelFormat};
use crate::simd::*;
use bytemuck::{cast_ref, cast_slice_mut};
use fearless_simd::i32x4;
use fearless_simd::prelude::{SimdCombine, SimdSplit};

/// Blocks along each side of a tile.
pub const SIDE: usize = 16;

pub type Blocks = [Lanes<i32>; SIDE * SIDE];

/// Where a plane's value lies in a texel.
#[derive(Clone, Copy)]
pub struct Field {
    /// Which of a tile's marks tells of it.
    part: usize,
    words: usize,
    word: usize,
    shift: u32,
    mask: i32,
    /// The bits of the word that belong to another plane.
    foreign: i32,
}

impl Field {
    pub const COLOR: Self = Self { part: 0, words: 1, word: 0, shift: 0, mask: !0, foreign: 0 };

    /// Depths are 24-bit integers or the bits of floats, which order alike.
    pub fn depth(format: TexelFormat) -> Self {
        match format.storage {
            Storage::Depth24Stencil8 => {
                Self { shift: 8, foreign: if format.base == Base::Depth { 0 } else { 0xff }, ..Self::COLOR }
            }
            _ => Self { words: 2, ..Self::COLOR },
        }
    }

    pub fn stencil(format: TexelFormat) -> Self {
        let words = format.storage.bytes() / 4;
        Self { part: 1, words, word: words - 1, shift: 0, mask: 0xff, foreign: !0xff }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Holds {
    Nothing,
    /// A clear that nothing has needed yet.
    Constant(i32),
    Copy,
    Changes,
}

pub struct Plane {
    blocks: Box<Blocks>,
    holds: Holds,
}

impl Default for Plane {
    fn default() -> Self {
        Self { blocks: bytemuck::zeroed_box(), holds: Holds::Nothing }
    }
}

impl Plane {
    pub fn forget(&mut self) {
        self.holds = Holds::Nothing;
    }

    pub fn clear(&mut self, value: i32) {
        self.holds = Holds::Constant(value);
    }

    #[inline(always)]
    pub fn open<S: Isa>(&mut self, s: S, view: &mut TileView, field: Field, writes: bool) -> &mut Blocks {
        if matches!(self.holds, Holds::Nothing | Holds::Constant(_)) {
            outlined!(as load_kernel, s, self.load(s, view, field));
        }
        if writes {
            self.holds = Holds::Changes;
        }
        &mut self.blocks
    }

    #[inline(always)]
    fn load<S: Isa>(&mut self, s: S, view: &mut TileView, field: Field) {
        let stored = view.uniform(field.part);
        let uniform = if let Holds::Constant(value) = self.holds { Some(value) } else { stored };
        self.holds = if uniform == stored { Holds::Copy } else { Holds::Changes };
        if let Some(value) = uniform {
            return self.blocks.fill(Lanes([value; LANES]));
        }
        for y in 0..view.height() {
            let blocks = &mut self.blocks.as_chunks_mut::<SIDE>().0[y / 4];
            let (runs, rest) = split_row(view.row(y), field);
            for (run, blocks) in runs.iter().zip(blocks.as_chunks_mut::<4>().0) {
                let (low, high) = (shift_down(I::load_array_ref(s, run), field.shift) & field.mask).split();
                let ((a, b), (c, d)) = (low.split(), high.split());
                x4!(|i| [a, b, c, d][i].store_slice(&mut blocks[i].0[y % 4 * 4..][..4]));
            }
            for (x, texel) in (runs.len() * LANES..).zip(rest.chunks_exact(field.words)) {
                blocks[x / 4].0[y % 4 * 4 + x % 4] = (texel[field.word] as u32 >> field.shift) as i32 & field.mask;
            }
        }
    }

    #[inline(always)]
    pub fn store<S: Isa>(&self, s: S, view: &mut TileView, field: Field) {
        let constant = match self.holds {
            Holds::Nothing | Holds::Copy => return,
            Holds::Constant(value) if view.uniform(field.part) == Some(value) => return,
            Holds::Constant(value) => Some(value),
            Holds::Changes => None,
        };
        view.mark(field.part, constant);
        // Stencil that is known need not be read in order to be kept.
        let foreign = if field.foreign == 0xff { view.uniform(1) } else { (field.foreign == 0).then_some(0) };
        for y in 0..view.height() {
            let blocks = &self.blocks.as_chunks::<SIDE>().0[y / 4];
            let (runs, rest) = split_row(view.row(y), field);
            for (run, blocks) in runs.iter_mut().zip(blocks.as_chunks::<4>().0) {
                let values = match constant {
                    Some(value) => s.i(value),
                    None => {
                        let [a, b, c, d] =
                            x4!(|i| i32x4::load_array(s, cast_ref::<_, [[i32; 4]; 4]>(&blocks[i])[y % 4]));
                        a.combine(b).combine(c.combine(d))
                    }
                } << field.shift;
                match foreign {
                    Some(known) => (values | known).store_array(run),
                    None => (I::load_array_ref(s, run) & field.foreign | values).store_array(run),
                }
            }
            for (x, texel) in (runs.len() * LANES..).zip(rest.chunks_exact_mut(field.words)) {
                let value = constant.unwrap_or(blocks[x / 4].0[y % 4 * 4 + x % 4]);
                texel[field.word] = texel[field.word] & field.foreign | value << field.shift;
            }
        }
    }
}

/// The part of a row that goes by vectors, and the words of the rest.
#[inline(always)]
fn split_row(row: &mut [u8], field: Field) -> (&mut [[i32; LANES]], &mut [i32]) {
    let words: &mut [i32] = cast_slice_mut(row);
    if field.words == 1 { words.as_chunks_mut() } else { (&mut [], words) }
}
