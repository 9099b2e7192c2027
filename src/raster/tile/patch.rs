//! The unit of work in a tile.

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
