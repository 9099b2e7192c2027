//! Reading from the framebuffer (OpenGL 1.5, section 4.3.2).

use super::{Input, Purpose, unsigned};
use crate::api::{Address, GlResult, require};
use crate::context::Context;
use crate::pixel::*;
use crate::raster::Rect;
use crate::texture::{Extent, Image};
use std::sync::Arc;

/// A buffer to read, frozen.
struct Plane {
    image: Arc<Image>,
    layer: u32,
    encoding: Encoding,
}

/// The rectangle that a command reads.
#[derive(Clone, Copy)]
pub(in crate::context) struct Reading {
    pub origin: [i32; 2],
    pub size: [u32; 3],
    /// `Color` stands for whatever the colour buffer holds.
    pub kind: Kind,
    /// Pixels outside the framebuffer are supplied as zeros, for stages that look at their neighbours.
    pub pads: bool,
}

impl Context {
    /// Whether a rectangle of colours would be convolved.
    #[inline]
    pub(in crate::context) fn convolves(&self, dimensions: usize) -> bool {
        self.pixels.transfer.modes.enabled.filters.contains(&true)
            && self.pipeline([Kind::Color; 2], dimensions).convolves()
    }

    fn planes(&mut self, kind: Kind) -> GlResult<[Option<Plane>; 2]> {
        let plane = |(image, layer): (Arc<Image>, u32), base: Base| {
            Some(Plane { encoding: Encoding::Texels(TexelFormat { base, ..image.format() }), image, layer })
        };
        Ok(match kind {
            Kind::Depth => [plane(self.read_depth()?, Base::Depth), None],
            Kind::Stencil => [plane(self.read_stencil()?, Base::Stencil), None],
            Kind::DepthStencil => match (self.read_depth()?, self.read_stencil()?) {
                (depth, stencil) if Arc::ptr_eq(&depth.0, &stencil.0) && depth.1 == stencil.1 => {
                    [plane(depth, Base::DepthStencil), None]
                }
                (depth, stencil) => [plane(depth, Base::Depth), plane(stencil, Base::Stencil)],
            },
            Kind::Color | Kind::Integer | Kind::ColorIndex => {
                let (image, layer) = self.read_color()?;
                let format = image.format();
                // Only surfaces hold indices, and only they have this storage.
                let is_indexed = self.visual.indexed && format.storage == Storage::Bgra8;
                let encoding = if is_indexed { Encoding::Indices(format.storage) } else { Encoding::Isolated(format) };
                [Some(Plane { image, layer, encoding }), None]
            }
        })
    }

    /// Lends a rectangle of the read framebuffer to `body`, with the encoding of its first plane.
    pub(in crate::context) fn with_read<R>(
        &mut self,
        reading: Reading,
        body: impl FnOnce(&mut Self, &Input, Encoding) -> GlResult<R>,
    ) -> GlResult<R> {
        let Reading { origin: [x, y], size, kind, pads } = reading;
        let planes = self.planes(kind)?;
        let bounds = |plane: &Plane| Rect::new(0, 0, plane.image.extent().width, plane.image.extent().height);
        let inside = planes.iter().flatten().map(bounds).fold(Rect::new(x, y, size[0], size[1]), Rect::intersect);
        let ([left, bottom], [right, top]) = (inside.min, inside.max);
        let inside_size = [right.abs_diff(left), top.abs_diff(bottom), 1];
        let parts = planes.each_ref().map(|plane| {
            let Plane { image, layer, encoding } = plane.as_ref().filter(|_| !inside.is_empty())?;
            Some(image.source().read_as(*encoding).window([left as u32, bottom as u32, *layer], inside_size))
        });
        let first = planes[0].as_ref().expect("every kind has a plane");
        let kind = if kind == Kind::DepthStencil { kind } else { first.encoding.kind() };
        let input = Input { size, kind, parts, offset: [left.abs_diff(x), bottom.abs_diff(y), 0] };
        if !pads || input.is_whole() || !matches!(kind, Kind::Color | Kind::ColorIndex) {
            return body(self, &input, first.encoding);
        }
        let mut padded = Image::new(first.image.format(), Extent::from(size))?;
        input.convert(&Pipeline::default(), padded.destination().read_as(first.encoding))?;
        body(self, &Input::whole(padded.source().read_as(first.encoding)), first.encoding)
    }

    pub fn read_pixels(&mut self, origin: [i32; 2], size: [i32; 3], format: u32, kind: u32, at: Address) -> GlResult {
        let (size, layout) = (unsigned(size)?, Layout::decode(format, kind, &self.profile)?);
        let kind = layout.format.kind();
        let pads = layout.format.is_422() || self.convolves(2);
        self.with_read(Reading { origin, size, kind, pads }, |gl, input, encoding| {
            let suits = input.kind == kind || (input.kind, kind) == (Kind::ColorIndex, Kind::Color);
            require!(suits, InvalidOperation, "format {format:#06x} cannot be read from {:?} pixels", input.kind);
            let is_offered = !gl.profile.is_es() || es::reads(encoding, layout);
            require!(is_offered, InvalidOperation, "OpenGL ES does not read this buffer with this format and type");
            let mut pipeline = gl.pipeline([input.kind, kind], 2);
            if kind == Kind::Color {
                if layout.format.is_grey() {
                    pipeline.push(Stage::SumLuminance);
                }
                let is_float =
                    matches!(layout.data_type, DataType::F16 | DataType::F32) || layout.data_type.storage().is_some();
                let may_leave_range = pipeline.changes_colors() || encoding.numeric() != Some(Numeric::Unorm);
                let keeps_sign = encoding.numeric() == Some(Numeric::Snorm) && !gl.clamps_read_color();
                pipeline.clamp(may_leave_range && if is_float { gl.clamps_read_color() } else { !keeps_sign });
            }
            let image = (Purpose::Rectangle, layout, pipeline.output_size(size));
            gl.with_packed(image, at, |destination| input.convert(&pipeline, destination))
        })
    }
}
