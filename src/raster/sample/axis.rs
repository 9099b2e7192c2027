//! Wrapping: from one texture coordinate to the texels on either side of it.

use crate::simd::*;
use crate::texture::{Filter, Wrap};

/// Weights have this many bits, as on graphics hardware.
pub const WEIGHT_BITS: u32 = 8;
pub const WHOLE: i32 = 1 << WEIGHT_BITS;

#[inline(always)]
pub fn share<S: Isa>(weight: I<S>) -> F<S> {
    float(weight) * (1.0 / WHOLE as f32)
}

/// The part of wrapping that is the same for every level. The result is in [0, 1], or near it for a border.
#[inline(always)]
pub fn wrap<S: Isa>(s: S, coordinate: F<S>, mode: Wrap) -> F<S> {
    match mode {
        Wrap::Repeat => unit(coordinate - float(s.below(coordinate))),
        Wrap::MirroredRepeat => unit((coordinate - float(s.nearest(coordinate * 0.5)) * 2.0).abs()),
        Wrap::Clamp | Wrap::ClampToEdge => unit(coordinate),
        Wrap::ClampToBorder => between(coordinate, -1.0, 2.0),
    }
}

#[derive(Clone, Copy)]
pub struct Taps<S: Isa> {
    /// Inside the image, counting from its border. With a nearest filter the two are the same.
    pub texels: [I<S>; 2],
    /// The lanes that take the border colour in place of each.
    pub outside: [u16; 2],
    /// Of the second.
    pub weight: I<S>,
}

impl<S: Isa> Taps<S> {
    #[inline(always)]
    pub fn first_texel(s: S) -> Self {
        Self { texels: [s.i(0); 2], outside: [0; 2], weight: s.i(0) }
    }

    /// `size` does not count the border.
    #[inline(always)]
    pub fn new(s: S, wrapped: F<S>, wrap: Wrap, filter: Filter, size: i32, border: i32) -> Self {
        let (given, weight) = match filter {
            Filter::Nearest => ([s.below(wrapped * size as f32); 2], s.i(0)),
            Filter::Linear => {
                let fixed = s.nearest(wrapped * (size * WHOLE) as f32) - WHOLE / 2;
                ([fixed >> WEIGHT_BITS, (fixed >> WEIGHT_BITS) + 1], fixed & (WHOLE - 1))
            }
        };
        let mut outside = [0; 2];
        let texels = match (wrap, filter) {
            (Wrap::Repeat, Filter::Linear) => {
                [s.confine(given[0], size as usize - 1), given[1].simd_lt(size).select(given[1], s.i(0))]
            }
            (Wrap::ClampToBorder, _) | (Wrap::Clamp, Filter::Linear) => x2!(|i| {
                let inside = given[i].max(-border).min(size - 1 + border);
                outside[i] = if border == 0 { bits(inside.simd_ne(given[i])) } else { 0 };
                inside
            }),
            _ => [given[0].max(0).min(size - 1), given[1].min(size - 1)],
        };
        Self { texels: x2!(|i| texels[i] + border), outside, weight }
    }
}
