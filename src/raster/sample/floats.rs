//! Filtering of texels of any storage, as floats.

use super::Source;
use super::axis::{Taps, share};
use super::bytes::Slice;
use crate::pixel::{Base, Numeric, SRGB_TO_LINEAR, Storage};
use crate::simd::*;
use crate::texture::{Filter, Image};

#[inline(always)]
pub fn filter<S: Isa>(
    s: S,
    source: &Source,
    image: &Image,
    filter: Filter,
    [u, v]: [Taps<S>; 2],
    slice: Slice<S>,
    reference: F<S>,
) -> [F<S>; 4] {
    let (is_depth, mut taps) = (image.format().base.has_depth(), [[s.f(0.0); 4]; 4]);
    for (tap, color) in taps.iter_mut().enumerate().take(if filter == Filter::Linear { 4 } else { 1 }) {
        let (i, j) = (tap % 2, tap / 2);
        let indices = (v.texels[j] + slice.row) * image.extent().width as i32 + u.texels[i];
        let (texels, outside) = (decode(image, indices.to_array()), u.outside[i] | v.outside[j] | slice.outside);
        let texels = s.columns(|lane| &texels[lane]);
        *color = x4!(|c| s.mask(outside).select(s.f(source.border_color[c]), texels[c]));
        if let (true, Some(compare)) = (is_depth, source.texture.sampler.compare) {
            let is_fixed = image.format().storage.numeric() == Numeric::Unorm;
            let (reference, depth) = (if is_fixed { unit(reference) } else { reference }, color[0]);
            let outcome = reference.simd_lt(depth).select(s.i(1), reference.simd_eq(depth).select(s.i(2), s.i(4)));
            color[0] = (outcome & compare as i32).simd_eq(0).select(s.f(0.0), s.f(1.0));
        }
    }
    let mut color = taps[0];
    if filter == Filter::Linear {
        let rows = x2!(|j| x4!(|c| lerp(taps[2 * j][c], taps[2 * j + 1][c], share(u.weight))));
        color = x4!(|c| lerp(rows[0][c], rows[1][c], share(v.weight)));
    }
    if is_depth { source.texture.base.expand([color[0]; 4], s.f(0.0), s.f(1.0)) } else { color }
}

/// Texels by their place in the image, as a sampler returns them. One that does not exist is zero.
pub fn decode(image: &Image, indices: [i32; LANES]) -> [Vec4; LANES] {
    let (format, size) = (image.format(), image.format().storage.bytes());
    let (mut bytes, mut colors) = ([0; 16 * LANES], [[0.0; 4]; LANES]);
    for (to, index) in bytes.chunks_exact_mut(size).zip(indices) {
        if let Some(texel) = image.bytes().chunks_exact(size).nth(index as u32 as usize) {
            to.copy_from_slice(texel);
        }
    }
    format.decode(&bytes[..size * LANES], &mut colors);
    if format.storage == Storage::Srgba8 && format.base != Base::Alpha {
        for component in colors.iter_mut().flat_map(|color| &mut color[..3]) {
            *component = SRGB_TO_LINEAR[usize::from((*component * 255.0 + 0.5) as u8)];
        }
    }
    colors
}
