//! glDrawPixels, glCopyPixels, glBitmap and the polygon stipple, up to the point where fragments are made.

use super::client::tidy_bitmap;
use super::{ClientImage, Input, Purpose, Reading, unsigned};
use crate::api::{Address, GlResult, fail, gl, require};
use crate::context::Context;
use crate::context::feedback::{RenderMode, Reported};
use crate::context::state::Stipple;
use crate::pixel::*;
use crate::raster::Attachment;
use crate::texture::{Extent, Image};
use std::sync::Arc;

/// An image is converted and drawn in bands of about this many pixels.
const BAND_PIXELS: u32 = 1 << 16;

const STIPPLE_SIZE: [u32; 3] = [32, 32, 1];

/// Rows that are ready to draw, and where they lie in their rectangle.
type Band = (Arc<Image>, [u32; 2]);

impl Context {
    /// Checks that groups of this kind can be drawn, and gives the kind that they are drawn as.
    fn drawn_kind(&mut self, kind: Kind) -> GlResult<Kind> {
        let is_indexed = self.visual.indexed;
        let target = self.draw_target()?;
        require!(!kind.has_depth() || target.depth.is_some(), InvalidOperation, "there is no depth buffer");
        require!(!kind.has_stencil() || target.stencil.is_some(), InvalidOperation, "there is no stencil buffer");
        match kind {
            Kind::Integer => fail!(InvalidOperation, "integer pixels cannot be drawn"),
            Kind::Color if is_indexed => fail!(InvalidOperation, "colours cannot be drawn in colour-index mode"),
            Kind::ColorIndex if !is_indexed => Ok(Kind::Color),
            _ => Ok(kind),
        }
    }

    /// Whether the rectangle makes fragments. If not, it may make a feedback token instead.
    fn makes_fragments(&mut self, token: Reported) -> bool {
        let position = self.drawing.raster_position;
        if position.valid && self.render_mode() == RenderMode::Feedback {
            self.finish_drawing();
            self.report_primitive(token, &[position.attributes]);
        }
        position.valid && self.render_mode() == RenderMode::Render
    }

    /// Converts the input band by band.
    fn each_band(&mut self, input: &Input, kind: Kind, mut emit: impl FnMut(&mut Self, Band) -> GlResult) -> GlResult {
        let Some(Source { size: [width, height, _], .. }) = input.parts[0] else { return Ok(()) };
        let rows = if self.convolves(2) { height } else { BAND_PIXELS / width.max(1) }.max(1);
        let target = self.draw_target()?;
        let storage = |attachment: &Attachment| attachment.image.format().storage;
        let draws_bytes = target.colors.iter().all(|color| storage(color).is_plain_bytes());
        let depth_storage = target.depth.as_ref().map_or(Storage::Depth24Stencil8, storage);
        for y in (0..height).step_by(rows as usize) {
            let size = [width, rows.min(height - y), 1];
            let parts = input.parts.map(|part| part.map(|part| part.window([0, y, 0], size)));
            let mut pipeline = self.pipeline([input.kind, kind], 2);
            let format = match kind {
                Kind::Depth => TexelFormat::new(depth_storage, Base::Depth),
                Kind::Stencil => TexelFormat::new(depth_storage, Base::Stencil),
                Kind::DepthStencil => TexelFormat::new(depth_storage, Base::DepthStencil),
                Kind::Color => {
                    pipeline.clamp(!draws_bytes && self.clamps_fragment_color());
                    TexelFormat::new(if draws_bytes { Storage::Rgba8 } else { Storage::Rgba32Float }, Base::Rgba)
                }
                Kind::ColorIndex | Kind::Integer => TexelFormat::new(Storage::Rgba8, Base::Rgba),
            };
            let mut band = Image::new(format, Extent::from(pipeline.output_size(size)))?;
            let drawn_as =
                if kind == Kind::ColorIndex { Encoding::Indices(format.storage) } else { Encoding::Texels(format) };
            Input { size, parts, offset: [0; 3], ..*input }.convert(&pipeline, band.destination().read_as(drawn_as))?;
            if !pipeline.discards() && !band.extent().is_empty() {
                emit(self, (Arc::new(band), [input.offset[0], input.offset[1] + y]))?;
            }
        }
        Ok(())
    }

    /// Converts colours straight into the colour buffer, if that gives the same result as making fragments.
    fn copy_to_target(&mut self, input: &Input) -> GlResult<bool> {
        let [width, height, _] = input.size;
        if u64::from(width) * u64::from(height) < BAND_PIXELS.into() || self.convolves(2) {
            return Ok(false);
        }
        let Some((image, corner)) = self.copy_destination([width, height])? else { return Ok(false) };
        self.finish_drawing();
        let pipeline = self.pipeline([input.kind, Kind::Color], 2);
        input.convert(&pipeline, image.lock().writable()?.destination().window(corner, input.size))?;
        Ok(true)
    }

    pub fn draw_pixels(&mut self, pixels: &ClientImage) -> GlResult {
        pixels.size()?;
        let layout = self.client_layout(pixels)?;
        let (kind, zoom) = (self.drawn_kind(layout.format.kind())?, self.pixels.transfer.modes.zoom);
        self.with_unpacked(pixels, layout, |gl, input| match gl.makes_fragments(Reported::DrawPixels) {
            true if kind == Kind::Color && zoom == [1.0; 2] && gl.copy_to_target(input)? => Ok(()),
            true => gl.each_band(input, kind, |gl, (band, offset)| gl.draw_image(band, offset, zoom)),
            false => Ok(()),
        })
    }

    pub fn copy_pixels(&mut self, origin: [i32; 2], size: [i32; 3], buffer: u32) -> GlResult {
        let kind = match buffer {
            gl::COLOR => Kind::Color,
            gl::DEPTH => Kind::Depth,
            gl::STENCIL => Kind::Stencil,
            gl::DEPTH_STENCIL if self.profile.knows(buffer) => Kind::DepthStencil,
            _ => return fail!(InvalidEnum, "type {buffer:#06x} does not name a buffer to copy"),
        };
        // The rectangles may overlap, so all is read before anything is drawn.
        let mut bands = Vec::new();
        self.with_read(Reading { origin, size: unsigned(size)?, kind, pads: self.convolves(2) }, |gl, input, _| {
            let kind = gl.drawn_kind(input.kind)?;
            let keep = |_: &mut Self, band| {
                bands.push(band);
                Ok(())
            };
            if gl.makes_fragments(Reported::CopyPixels) { gl.each_band(input, kind, keep) } else { Ok(()) }
        })?;
        let zoom = self.pixels.transfer.modes.zoom;
        bands.into_iter().try_for_each(|(band, offset)| self.draw_image(band, offset, zoom))
    }

    pub fn bitmap(&mut self, bitmap: &ClientImage, origin: [f32; 2], step: [f32; 2]) -> GlResult {
        self.with_unpacked(bitmap, Layout::BITMAP, |gl, input| {
            let Some(source) = input.parts[0] else { return gl.draw_bitmap([0, 0], &[], origin, step) };
            let [width, height, _] = source.size;
            if bitmap.is_copied() {
                return gl.draw_bitmap([width, height], source.bytes, origin, step);
            }
            let (mut bits, length) = (std::mem::take(&mut gl.pixels.bitmap), width.div_ceil(8) as usize);
            let length = length.saturating_mul(height as usize);
            bits.try_reserve(length.saturating_sub(bits.len()))?;
            bits.resize(length, 0);
            tidy_bitmap(source, gl.pixels.stores.unpack.lsb_first, &mut bits);
            let drawn = gl.draw_bitmap([width, height], &bits, origin, step);
            gl.pixels.bitmap = bits;
            drawn
        })
    }

    pub fn polygon_stipple(&mut self, mask: &ClientImage) -> GlResult {
        self.with_unpacked(mask, Layout::BITMAP, |gl, input| {
            if let Some(source) = input.parts[0] {
                let mut rows = [[0; 4]; 32];
                tidy_bitmap(source, mask.is_copied() || gl.pixels.stores.unpack.lsb_first, rows.as_flattened_mut());
                gl.state.polygon_stipple.set(|stipple| stipple, Stipple(rows.map(u32::from_le_bytes)));
            }
            Ok(())
        })
    }

    pub fn get_polygon_stipple(&mut self, mask: Address) -> GlResult {
        let rows = self.state.polygon_stipple.0.map(u32::to_le_bytes);
        let encoding = Encoding::client(Layout::BITMAP, &PixelStore { lsb_first: true, ..Default::default() }, false);
        self.with_packed((Purpose::Rectangle, Layout::BITMAP, STIPPLE_SIZE), mask, |destination| {
            convert(View::tight(rows.as_flattened(), encoding, STIPPLE_SIZE), &Pipeline::default(), destination)
        })
    }
}
