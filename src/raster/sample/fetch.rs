//! Reads and filters the texels of one image.

use super::axis::{Taps, WEIGHT_BITS, WHOLE};
use crate::pixel::{Base, Numeric, SRGB_TO_LINEAR, Storage};
use crate::raster::tile::unpack;
use crate::simd::*;
use crate::texture::{Filter, Image, Sampled, Shape};
use fearless_simd::u16x32;

/// What sampling needs to know of a texture, worked out once for many patches.
pub struct Source<'a> {
    pub texture: &'a Sampled,
    /// Texels per unit of each coordinate in the base level; 0 for those that the shape does not filter.
    pub base_size: [f32; 3],
    axes: usize,
    /// Filtered as bytes. Other storages are filtered as floats.
    packed: bool,
    swapped: bool,
    border_color: Vec4,
}

impl<'a> Source<'a> {
    #[inline(always)]
    pub fn new(texture: &'a Sampled) -> Self {
        let (storage, sizes) = (texture.images[0].format().storage, texture.images[0].extent().sizes());
        let axes = match texture.shape {
            Shape::D1 | Shape::D1Array => 1,
            Shape::D3 => 3,
            _ => 2,
        };
        let base_size = x3!(|c| match texture.shape {
            _ if c >= axes => 0.0,
            Shape::Rectangle => 1.0,
            _ => (sizes[c] - 2 * texture.border) as f32,
        });
        let [low, high] = match storage.numeric() {
            Numeric::Unorm => [0.0, 1.0],
            Numeric::Snorm => [-1.0, 1.0],
            _ => [f32::MIN, f32::MAX],
        };
        let border = x4!(|c| texture.sampler.border_color[c].max(low).min(high));
        let base = texture.images[0].format().base;
        let (packed, swapped) = (matches!(storage, Storage::Rgba8 | Storage::Bgra8), storage == Storage::Bgra8);
        Self { texture, base_size, axes, packed, swapped, border_color: base.expand(border, 0.0, 1.0) }
    }

    /// A 2D texture of bytes, with no border and no anisotropy.
    pub fn is_plain(&self) -> bool {
        let texture = self.texture;
        self.packed && texture.shape == Shape::D2 && texture.border == 0 && texture.sampler.max_anisotropy <= 1.0
    }

    /// The result is right in `lanes` only.
    #[inline(always)]
    pub fn filter<S: Isa, const PLAIN: bool>(
        &self,
        s: S,
        image: &Image,
        filter: Filter,
        at: [F<S>; 3],
        lanes: u16,
    ) -> [F<S>; 4] {
        let (sizes, wrap) = (image.extent().sizes().map(|size| size as i32), self.texture.sampler.wrap);
        if PLAIN {
            let taps = x2!(|c| Taps::new(s, at[c], wrap[c], filter, sizes[c], 0));
            return self.filter_bytes(s, image, filter, taps, Slice { row: s.i(0), outside: 0, lanes });
        }
        let (border, mut taps) = (self.texture.border as i32, [Taps::first_texel(s); 3]);
        for c in 0..self.axes {
            let coordinate = if self.texture.shape == Shape::Rectangle { at[c] / sizes[c] as f32 } else { at[c] };
            taps[c] = Taps::new(s, coordinate, wrap[c], filter, sizes[c] - 2 * border, border);
        }
        let mut color = [s.f(0.0); 4];
        for layer in 0..if self.axes == 3 && filter == Filter::Linear { 2 } else { 1 } {
            let slice = Slice { row: taps[2].texels[layer] * sizes[1], outside: taps[2].outside[layer], lanes };
            let value = match self.packed {
                true => self.filter_bytes(s, image, filter, [taps[0], taps[1]], slice),
                false => outlined!(as filter_floats_kernel, s, self.filter_floats(s, image, filter, [taps[0], taps[1]], slice, at[2])),
            };
            color = if layer == 0 { value } else { x4!(|c| lerp(color[c], value[c], share(taps[2].weight))) };
        }
        color
    }

    #[inline(always)]
    fn filter_bytes<S: Isa>(
        &self,
        s: S,
        image: &Image,
        filter: Filter,
        [u, v]: [Taps<S>; 2],
        slice: Slice<S>,
    ) -> [F<S>; 4] {
        let (words, width) = (bytemuck::cast_slice::<_, i32>(image.bytes()), image.extent().width as usize);
        let rows = x2!(|j| v.texels[j] + slice.row);
        let has_border = (u.outside[0] | u.outside[1] | v.outside[0] | v.outside[1] | slice.outside) & slice.lanes != 0;
        let border = if has_border { self.border_word() } else { 0 };
        macro_rules! bordered {
            ($texels:expr, $i:expr, $j:expr) => {
                s.mask(u.outside[$i] | v.outside[$j] | slice.outside).select(s.i(border), $texels)
            };
        }
        let [first, green, third, alpha] = if filter == Filter::Nearest {
            let [[texels]] = s.fetch(words, width, [u.texels[0]], [rows[0]], slice.lanes);
            unpack(if has_border { bordered!(texels, 0, 0) } else { texels })
        } else {
            let mut texels = s.fetch(words, width, u.texels, rows, slice.lanes);
            if has_border {
                texels = x2!(|j| x2!(|i| bordered!(texels[j][i], i, j)));
            }
            bilinear(texels, [u.weight, v.weight])
        };
        if self.swapped { [third, green, first, alpha] } else { [first, green, third, alpha] }
    }

    #[inline(always)]
    fn border_word(&self) -> i32 {
        let [r, g, b, a] = x4!(|c| (self.border_color[c] * 255.0 + 0.5) as u8);
        i32::from_le_bytes(if self.swapped { [b, g, r, a] } else { [r, g, b, a] })
    }

    #[inline(always)]
    fn filter_floats<S: Isa>(
        &self,
        s: S,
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
            *color = x4!(|c| s.mask(outside).select(s.f(self.border_color[c]), texels[c]));
            if let (true, Some(compare)) = (is_depth, self.texture.sampler.compare) {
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
        if is_depth { self.texture.base.expand([color[0]; 4], s.f(0.0), s.f(1.0)) } else { color }
    }
}

/// One layer of an image.
#[derive(Clone, Copy)]
struct Slice<S: Isa> {
    row: I<S>,
    outside: u16,
    lanes: u16,
}

#[inline(always)]
fn share<S: Isa>(weight: I<S>) -> F<S> {
    float(weight) * (1.0 / WHOLE as f32)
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

/// Filters two components at a time, in the halves of each lane.
#[inline(always)]
fn bilinear<S: Isa>(texels: [[I<S>; 2]; 2], weights: [I<S>; 2]) -> [F<S>; 4] {
    let [across, up]: [u16x32<S>; 2] = x2!(|axis| (weights[axis] | weights[axis] << 16).bitcast());
    let whole = u16x32::splat(across.simd, WHOLE as u16);
    let [even, odd]: [I<S>; 2] = x2!(|half| {
        let [low, high] = x2!(|j| {
            let [left, right] = x2!(|i| {
                let pairs: u16x32<S> = texels[j][i].bitcast();
                if half == 0 { pairs & 0xff } else { pairs >> 8 }
            });
            (left * (whole - across) + right * across + WHOLE as u16 / 2) >> WEIGHT_BITS
        });
        (low * (whole - up) + high * up).bitcast()
    });
    let sums = [even & 0xffff, odd & 0xffff, shift_down(even, 16), shift_down(odd, 16)];
    x4!(|c| float(sums[c]) * (1.0 / 255.0 / WHOLE as f32))
}
