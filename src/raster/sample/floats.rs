//! Filtering of texels of any storage, as floats.

use super::Source;
use super::axis::{Taps, share};
use super::bytes::Slice;
use crate::pixel::{Numeric, SRGB_TO_LINEAR, Storage};
use crate::raster::DEPTH_MAX;
use crate::raster::tile::Component;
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
    // Copying an image at its own size needs one tap, whatever the filter.
    let is_exact = x2!(|axis| [u, v][axis].weight.simd_eq(0));
    let is_filtered = filter == Filter::Linear && slice.lanes & !bits(is_exact[0] & is_exact[1]) != 0;
    for (tap, color) in taps.iter_mut().enumerate().take(if is_filtered { 4 } else { 1 }) {
        let (i, j) = (tap % 2, tap / 2);
        let indices = (v.texels[j] + slice.row) * image.extent().width as i32 + u.texels[i];
        let (texels, outside) = (gather(s, image, indices), u.outside[i] | v.outside[j] | slice.outside);
        *color = x4!(|c| s.mask(outside).select(s.f(source.border_color[c]), texels[c]));
        if let (true, Some(compare)) = (is_depth, source.texture.sampler.compare) {
            let is_fixed = image.format().storage.numeric() == Numeric::Unorm;
            let (reference, depth) = (if is_fixed { unit(reference) } else { reference }, color[0]);
            let outcome = reference.simd_lt(depth).select(s.i(1), reference.simd_eq(depth).select(s.i(2), s.i(4)));
            color[0] = (outcome & compare as i32).simd_eq(0).select(s.f(0.0), s.f(1.0));
        }
    }
    let mut color = taps[0];
    if is_filtered {
        let rows = x2!(|j| x4!(|c| lerp(taps[2 * j][c], taps[2 * j + 1][c], share(u.weight))));
        color = x4!(|c| (is_exact[0] & is_exact[1]).select(color[c], lerp(rows[0][c], rows[1][c], share(v.weight))));
    }
    if is_depth { source.texture.base.expand([color[0]; 4], s.f(0.0), s.f(1.0)) } else { color }
}

/// As `decode`, but components that the format lacks, and the texels that do not exist, may be anything.
#[inline(always)]
pub fn gather<S: Isa>(s: S, image: &Image, indices: I<S>) -> [F<S>; 4] {
    outlined!(as gather_kernel, s, {
        let (words, storage) = (bytemuck::cast_slice::<_, i32>(image.bytes()), image.format().storage);
        let (size, mut parts) = (storage.bytes() as i32 / 4, [s.f(0.0); 4]);
        let count = match storage {
            Storage::Rgba32Float | Storage::Rgba32Int | Storage::Rgba32Uint => 4,
            Storage::Rgba16 | Storage::Rgba16Float => 2,
            Storage::Rgba8 | Storage::Srgba8 | Storage::Depth24Stencil8 | Storage::Depth32FloatStencil8 => 1,
            _ => {
                let texels = decode(image, indices.to_array());
                return s.columns(|lane| &texels[lane]);
            }
        };
        for (word, part) in (0..count).zip(&mut parts) {
            *part = s.gather(words, indices * size + word).bitcast();
        }
        let first: I<S> = parts[0].bitcast();
        match storage {
            Storage::Depth24Stencil8 => parts[0] = float(shift_down(first, 8)) / DEPTH_MAX as f32,
            Storage::Rgba8 => parts = F::unpack(first),
            Storage::Rgba16 => {
                let pairs: [I<S>; 2] = x2!(|i| parts[i].bitcast());
                parts = x4!(|c| float(shift_down(pairs[c / 2], 16 * (c as u32 % 2)) & 0xffff) / 65535.0);
            }
            Storage::Rgba16Float => {
                let pairs = x2!(|i| from_halves::<S>(parts[i].bitcast()));
                parts = x4!(|c| pairs[c / 2][c % 2]);
            }
            Storage::Srgba8 => {
                let table = bytemuck::cast_slice::<_, i32>(&SRGB_TO_LINEAR[..]);
                parts = F::unpack(first);
                for (byte, part) in (0..3).zip(&mut parts) {
                    *part = s.gather(table, shift_down(first, 8 * byte) & 0xff).bitcast();
                }
            }
            _ => {}
        }
        parts
    })
}

/// Texels by their place in the image, as a sampler returns them. One that does not exist is zero.
pub fn decode(image: &Image, indices: [i32; LANES]) -> [Vec4; LANES] {
    let (words, size) = (bytemuck::cast_slice::<_, u32>(image.bytes()), image.format().storage.bytes() / 4);
    let (mut chosen, mut colors) = ([0; 4 * LANES], [[0.0; 4]; LANES]);
    for word in 0..size {
        for (lane, index) in indices.into_iter().enumerate() {
            chosen[lane * size + word] = words.get(index as u32 as usize * size + word).copied().unwrap_or(0);
        }
    }
    image.format().decode_linear(bytemuck::cast_slice(&chosen[..size * LANES]), &mut colors);
    colors
}
