//! The inner loops of the fast routes. Each takes whole pixels, and touches no byte outside them.

use super::layout::Field;
use super::numbers::to_unorm;
use fearless_simd::{Simd, SimdBase, SimdInto, u8x16};

#[inline(always)]
pub fn copy(from: &[u8], to: &mut [u8]) {
    to.copy_from_slice(from);
}

/// Rearranges the bytes of as many pixels as fit in 16 bytes.
pub struct Shuffle {
    pixel_bytes: [usize; 2],
    pixels: usize,
    indices: [u8; 16],
    /// Set bits are taken from the source, and the others from `constants`.
    mask: [u8; 16],
    constants: [u8; 16],
}

impl Shuffle {
    /// Each byte of a new pixel is one of the source pixel's, or else a constant.
    pub fn new(source_bytes: usize, bytes: &[(Option<u8>, u8)]) -> Self {
        let pixels = 16 / source_bytes.max(bytes.len());
        let (mut indices, mut mask, mut constants) = ([0; 16], [0; 16], [0; 16]);
        for pixel in 0..pixels {
            for (at, &(pick, constant)) in (pixel * bytes.len()..).zip(bytes) {
                (indices[at], mask[at]) = pick.map_or((0, 0), |pick| ((pixel * source_bytes) as u8 + pick, 255));
                constants[at] = constant;
            }
        }
        Self { pixel_bytes: [source_bytes, bytes.len()], pixels, indices, mask, constants }
    }

    pub fn is_identity(&self) -> bool {
        let [from, to] = self.pixel_bytes;
        from == to && (0..to).all(|i| self.mask[i] != 0 && usize::from(self.indices[i]) == i)
    }

    #[inline(always)]
    pub fn run<S: Simd>(&self, simd: S, mut from: &[u8], mut to: &mut [u8]) {
        let [read, written] = self.pixel_bytes.map(|bytes| bytes * self.pixels);
        let (indices, mask, constants): (u8x16<S>, u8x16<S>, u8x16<S>) =
            (self.indices.simd_into(simd), self.mask.simd_into(simd), self.constants.simd_into(simd));
        macro_rules! step {
            ($from:expr, $to:expr) => {
                (u8x16::from_slice(simd, $from).swizzle_dyn_within_blocks(indices) & mask | constants).store_slice($to)
            };
        }
        // A step writes 16 bytes; the next one overwrites those beyond its pixels.
        if written == 16 && read <= 16 {
            while let (Some(source), true) = (from.get(..3 * read + 16), to.len() >= 64) {
                let (block, rest) = to.split_at_mut(64);
                for i in 0..4 {
                    step!(&source[i * read..][..16], &mut block[i * 16..][..16]);
                }
                (from, to) = (&from[4 * read..], rest);
            }
        }
        while from.len() >= 16 && to.len() >= 16 {
            step!(&from[..16], &mut to[..16]);
            (from, to) = (&from[read..], &mut to[written..]);
        }
        for (from, to) in from.chunks(read).zip(to.chunks_mut(written)) {
            let (mut source, mut result) = ([0; 16], [0; 16]);
            source[..from.len()].copy_from_slice(from);
            step!(&source, &mut result);
            to.copy_from_slice(&result[..to.len()]);
        }
    }
}

#[inline(always)]
fn short(bytes: [u8; 2], rotation: u32) -> u16 {
    u16::from_ne_bytes(bytes).rotate_left(rotation)
}

/// An element with more precision than a byte.
#[derive(Clone, Copy, PartialEq)]
pub enum Wide {
    Short { swapped: bool },
    Float,
}

#[inline(always)]
pub fn narrow<S: Simd>(simd: S, wide: Wide, shuffle: &Shuffle, from: &[u8], to: &mut [u8]) {
    const PIXELS: usize = 256;
    if shuffle.is_identity() {
        return round_to_bytes(wide, from, to);
    }
    let ([elements, written], unit) = (shuffle.pixel_bytes, if wide == Wide::Float { 4 } else { 2 });
    let mut bytes = [0; 4 * PIXELS];
    for (from, to) in from.chunks(unit * elements * PIXELS).zip(to.chunks_mut(written * PIXELS)) {
        round_to_bytes(wide, from, &mut bytes);
        shuffle.run(simd, &bytes[..from.len() / unit], to);
    }
}

#[inline(always)]
fn round_to_bytes(wide: Wide, from: &[u8], to: &mut [u8]) {
    let Wide::Short { swapped } = wide else {
        for (&bytes, byte) in from.as_chunks().0.iter().zip(to) {
            *byte = to_unorm(f32::from_ne_bytes(bytes), 255.0) as u8;
        }
        return;
    };
    for (&bytes, byte) in from.as_chunks().0.iter().zip(to) {
        // Division by 257, rounded, without leaving 16 bits.
        let raised = short(bytes, if swapped { 8 } else { 0 }).saturating_add(128);
        *byte = ((raised - (raised >> 8)) >> 8) as u8;
    }
}

pub fn depths_to_floats(from: &[u8], to: &mut [u8]) {
    for (&texel, depth) in from.as_chunks().0.iter().zip(to.as_chunks_mut().0) {
        *depth = ((u32::from_ne_bytes(texel) >> 8) as f32 / 16777215.0).to_ne_bytes();
    }
}

/// Makes a byte of one field, in 16-bit arithmetic: `((word >> shift & max) * factor + addend) >> 6`.
#[derive(Clone, Copy)]
pub struct Expansion {
    shift: u32,
    max: u16,
    factor: u16,
    addend: u16,
}

impl Expansion {
    /// The constants round `field * 255 / max` exactly.
    pub fn of(Field { shift, max }: Field) -> Self {
        let (factor, addend) = match max {
            31 => (527, 23),
            63 => (259, 33),
            divides_255 => ((255 / divides_255 * 64) as u16, 0),
        };
        Self { shift, max: max as u16, factor, addend }
    }

    pub fn constant(byte: u8) -> Self {
        Self { shift: 0, max: 0, factor: 0, addend: u16::from(byte) << 6 }
    }

    #[inline(always)]
    fn byte(self, word: u16) -> u16 {
        (word >> (self.shift & 15) & self.max).wrapping_mul(self.factor).wrapping_add(self.addend) >> 6
    }
}

#[inline(always)]
pub fn expand(swapped: bool, &[a, b, c, d]: &[Expansion; 4], from: &[u8], to: &mut [u8]) {
    for (&bytes, pixel) in from.as_chunks().0.iter().zip(to.as_chunks_mut::<4>().0) {
        let word = short(bytes, if swapped { 8 } else { 0 });
        let (low, high) = (a.byte(word) | b.byte(word) << 8, c.byte(word) | d.byte(word) << 8);
        *pixel = (u32::from(low) | u32::from(high) << 16).to_le_bytes();
    }
}

pub fn look_up(pixel_bytes: usize, picks: [u8; 4], table: &[[u8; 4]; 256], from: &[u8], to: &mut [u8]) {
    fn by_byte<const N: usize>(picks: [u8; 4], table: &[[u8; 4]; 256], from: &[u8], to: &mut [[u8; 4]]) {
        let picks = picks.map(|pick| usize::from(pick).min(N - 1));
        for (source, pixel) in from.as_chunks::<N>().0.iter().zip(to) {
            (0..4).for_each(|i| pixel[i] = table[usize::from(source[picks[i]])][i]);
        }
    }
    let to = to.as_chunks_mut().0;
    match pixel_bytes {
        1 => from.iter().zip(to).for_each(|(&byte, pixel)| *pixel = table[usize::from(byte)]),
        2 => by_byte::<2>(picks, table, from, to),
        3 => by_byte::<3>(picks, table, from, to),
        _ => by_byte::<4>(picks, table, from, to),
    }
}
