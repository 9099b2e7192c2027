//! Filtering of texels that are four bytes, two components at a time in the halves of each lane.

use super::Source;
use super::axis::{Taps, WEIGHT_BITS};
use crate::simd::*;
use crate::texture::{Filter, Image};
use fearless_simd::u16x32;

/// Bytes are filtered in this many steps from one texel to the next. The nearest step is within 1/256 of a texel.
pub const STEP_BITS: u32 = 7;
pub const STEPS: i32 = 1 << STEP_BITS;

/// One layer of an image, and the fragments that are wanted.
#[derive(Clone, Copy)]
pub struct Slice<S: Isa> {
    pub row: I<S>,
    pub outside: u16,
    pub lanes: u16,
}

#[inline(always)]
pub fn filter_taps<S: Isa>(
    s: S,
    source: &Source,
    image: &Image,
    filter: Filter,
    [u, v]: [Taps<S>; 2],
    slice: Slice<S>,
) -> I<S> {
    let (words, width) = (bytemuck::cast_slice::<_, i32>(image.bytes()), image.extent().width as i32);
    let has_border = (u.outside[0] | u.outside[1] | v.outside[0] | v.outside[1] | slice.outside) & slice.lanes != 0;
    let rows = x2!(|j| (v.texels[j] + slice.row) * width);
    macro_rules! tap {
        ($i:expr, $j:expr) => {{
            let texels = s.gather(words, rows[$j] + u.texels[$i]);
            match has_border {
                true => s.mask(u.outside[$i] | v.outside[$j] | slice.outside).select(s.i(source.border_word), texels),
                false => texels,
            }
        }};
    }
    if filter == Filter::Nearest {
        return tap!(0, 0);
    }
    let [across, up] = x2!(|axis| ([u, v][axis].weight + 1) >> (WEIGHT_BITS - STEP_BITS));
    s.bilinear(x2!(|j| x2!(|i| tap!(i, j))), filter_weights((across | up << 16).bitcast()))
}

/// What `Isa::bilinear` takes, from the steps across, in the low half of each word, and up, in the high half.
#[inline(always)]
pub fn filter_weights<S: Isa>(steps: u16x32<S>) -> I<S> {
    // The low half times -255 has the steps in its low byte, and their negative in its high byte.
    let factors: u16x32<S> = steps.simd.i(-256 << 16 | -255 & 0xffff).bitcast();
    (steps * factors).bitcast::<I<S>>() ^ STEPS
}

/// What `mix` takes, from shares in [0, 1).
#[inline(always)]
pub fn mix_weights<S: Isa>(shares: F<S>) -> I<S> {
    let fraction = shares.simd.nearest(shares * 32767.0);
    fraction | fraction << 16
}

#[inline(always)]
pub fn mix<S: Isa>(texels: [I<S>; 2], weights: I<S>) -> I<S> {
    let [even, odd] = x2!(|odd| {
        let [from, to] = x2!(|i| alternate_bytes(texels[i], odd));
        from + weights.simd.multiply_fraction_pairs(to - from, weights.bitcast())
    });
    (even | odd << 8).bitcast()
}
