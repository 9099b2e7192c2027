//! The fragments of a pixel rectangle (OpenGL 1.5, section 3.6.5).

use super::{Column, Group, Patch, unpack};
use crate::pixel::{Base, Storage};
use crate::raster::{Picture, Rect};
use crate::simd::*;

impl Picture {
    /// The pixels whose centres the zoomed image covers.
    pub fn bounds(&self) -> Rect {
        let [[left, right], [bottom, top]] = x2!(|axis| {
            let ends =
                [0, self.image.extent().sizes()[axis]].map(|texel| f64::from(texel) + f64::from(self.offset[axis]));
            let [a, b] = ends.map(|end| f64::from(self.origin[axis]) + f64::from(self.zoom[axis]) * end);
            [a.min(b), a.max(b)].map(|edge| libm::ceil(edge - 0.5) as i32)
        });
        Rect { min: [left, bottom], max: [right, top] }
    }
}

impl Group<'_> {
    /// The column and the row of the texel that each fragment comes from.
    #[inline(always)]
    fn picture_texels<S: Isa>(&self, s: S, picture: &Picture, patch: Patch) -> [I<S>; 2] {
        let (pixels, sizes) = (patch.pixels(s), picture.image.extent().sizes());
        x2!(|axis| {
            let distance = pixels[axis] + (self.site.origin[axis] as f32 + 0.5 - picture.origin[axis]);
            let place = distance / picture.zoom[axis];
            // A centre on the line between two texels belongs to the one that lies above it in the window.
            let texel = if picture.zoom[axis] < 0.0 { -s.below(-place) - 1 } else { s.below(place) };
            (texel - picture.offset[axis] as i32).max(0).min(sizes[axis] as i32 - 1)
        })
    }

    #[inline(always)]
    pub fn picture_colors<S: Isa>(&self, s: S, patches: &[Patch], to: &mut [Column]) {
        let Some(picture) = &self.site.plan.picture else { return };
        let (image, format) = (&*picture.image, picture.image.format());
        let width = image.extent().width as usize;
        for (index, &patch) in patches.iter().enumerate() {
            let [x, y] = self.picture_texels(s, picture, patch);
            let color = if matches!(format.storage, Storage::Rgba8 | Storage::Bgra8) {
                let [[words]] = s.fetch(bytemuck::cast_slice(image.bytes()), width, [x], [y], patch.mask);
                let [first, green, third, alpha] = unpack(words);
                let alpha = if format.base == Base::Rgb { s.f(1.0) } else { alpha };
                if format.storage == Storage::Bgra8 {
                    [third, green, first, alpha]
                } else {
                    [first, green, third, alpha]
                }
            } else {
                let colors = crate::raster::sample::decode(image, (y * width as i32 + x).to_array());
                let color = s.columns(|lane| &colors[lane]);
                if self.site.plan.clamp_color { x4!(|c| unit(color[c])) } else { color }
            };
            x4!(|c| to[c][index].set(color[c]));
        }
    }

    /// What `read` makes of each fragment's texel.
    #[inline(always)]
    pub fn picture_values<S: Isa>(&self, s: S, patch: Patch, read: impl Fn(Storage, &[u8]) -> i32) -> Lanes<i32> {
        let Some(picture) = &self.site.plan.picture else { return Lanes::default() };
        let ([x, y], storage) = (self.picture_texels(s, picture, patch), picture.image.format().storage);
        let (x, y) = (x.to_array(), y.to_array());
        Lanes(std::array::from_fn(|i| {
            read(storage, &picture.image.row(y[i] as u32, 0)[x[i] as usize * storage.bytes()..])
        }))
    }
}
