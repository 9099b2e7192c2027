//! Filtering of texels that are four bytes, two components at a time in the halves of each lane.

use super::Source;
use super::axis::{Taps, WEIGHT_BITS};
use crate::simd::*;
use crate::texture::{Filter, Image};
use fearless_simd::{i16x32, u16x32};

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
    if filter == Filter::Nearest { tap!(0, 0) } else { bilinear(x2!(|j| x2!(|i| tap!(i, j))), [u.weight, v.weight]) }
}

#[inline(always)]
fn fraction<S: Isa>(weight: I<S>) -> i16x32<S> {
    (weight | weight << 16).bitcast::<i16x32<S>>() << (15 - WEIGHT_BITS)
}

/// The even bytes of each word, or the odd ones.
#[inline(always)]
fn half<S: Isa>(words: I<S>, odd: usize) -> i16x32<S> {
    let pairs: u16x32<S> = words.bitcast();
    if odd == 0 { pairs & 0xff } else { pairs >> 8 }.cast_signed()
}

#[inline(always)]
fn between<S: Isa>([from, to]: [i16x32<S>; 2], weight: i16x32<S>) -> i16x32<S> {
    from + from.simd.multiply_fraction_pairs(to - from, weight)
}

#[inline(always)]
pub fn bilinear<S: Isa>(texels: [[I<S>; 2]; 2], weights: [I<S>; 2]) -> I<S> {
    let [across, up] = x2!(|axis| fraction(weights[axis]));
    let [even, odd] = x2!(|odd| between(x2!(|j| between(x2!(|i| half(texels[j][i], odd)), across)), up));
    (even | odd << 8).bitcast()
}

#[inline(always)]
pub fn mix<S: Isa>(texels: [I<S>; 2], weight: I<S>) -> I<S> {
    let weight = fraction(weight.min((1 << WEIGHT_BITS) - 1));
    let [even, odd] = x2!(|odd| between(x2!(|i| half(texels[i], odd)), weight));
    (even | odd << 8).bitcast()
}
