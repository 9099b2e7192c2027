//! The fragments of a pixel rectangle (OpenGL 1.5, section 3.6.5).

use super::{Column, Component, Group, Patch};
use crate::pixel::{Base, Storage};
use crate::raster::{Picture, Rect};
use crate::simd::*;
use crate::texture::Image;
use std::sync::Arc;

impl Picture {
    /// `offset` is where the image lies in the whole rectangle, whose corner is `origin`.
    pub fn new(image: Arc<Image>, origin: [f32; 2], offset: [u32; 2], zoom: [f32; 2]) -> Self {
        let [[left, right], [bottom, top]] = x2!(|axis| {
            let ends = [0, image.extent().sizes()[axis]].map(|texel| f64::from(texel) + f64::from(offset[axis]));
            let [a, b] = ends.map(|end| f64::from(origin[axis]) + f64::from(zoom[axis]) * end);
            [a.min(b), a.max(b)].map(|edge| libm::ceil(edge - 0.5) as i32)
        });
        Self { image, origin, offset, zoom, bounds: Rect { min: [left, bottom], max: [right, top] } }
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
    pub fn picture_colors<S: Isa, C: Component<S>>(&self, s: S, patches: &[Patch], to: &mut [Column<C::Stored>]) {
        let Some(picture) = &self.site.plan.picture else { return };
        let (image, format) = (&*picture.image, picture.image.format());
        let opaque = if format.base == Base::Rgb { 0xff << 24 } else { 0 };
        for (index, &patch) in patches.iter().enumerate() {
            let color = if format.storage.is_plain_bytes() {
                let [first, green, third, alpha] = C::unpack(self.picture_words(s, picture, patch) | opaque);
                if format.storage == Storage::Bgra8 {
                    [third, green, first, alpha]
                } else {
                    [first, green, third, alpha]
                }
            } else {
                let [x, y] = self.picture_texels(s, picture, patch);
                let colors = crate::raster::sample::decode(image, (y * image.extent().width as i32 + x).to_array());
                let color = s.load_rows(&colors, 1);
                x4!(|c| C::from_float(if self.site.plan.clamp_color { unit(color[c]) } else { color[c] }))
            };
            x4!(|c| color[c].set(&mut to[c][index]));
        }
    }

    #[inline(always)]
    fn picture_words<S: Isa>(&self, s: S, picture: &Picture, patch: Patch) -> I<S> {
        let (words, width) =
            (bytemuck::cast_slice::<_, i32>(picture.image.bytes()), picture.image.extent().width as usize);
        if picture.zoom == [1.0; 2] && patch.mask == u16::MAX {
            let corner = patch.corner();
            let [x, y] = x2!(|axis| (self.site.origin[axis] + corner[axis] as i32 - picture.bounds.min[axis]) as usize);
            return s.quarters(x4!(|row| &words[(y + row) * width + x..][..4]));
        }
        let [x, y] = self.picture_texels(s, picture, patch);
        s.gather(words, y * width as i32 + x)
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
