//! glBlitFramebuffer (ARB_framebuffer_object, section 4.3.3).

use super::{DEPTH, Use, pixels_of};
use crate::api::{GlResult, gl, require, token_enum};
use crate::context::Context;
use crate::pixel::{Destination, Encoding, Numeric, Pipeline, Rgba, Source, Storage, TexelFormat, convert};
use crate::raster::{Attachment, Target};
use crate::texture::Image;
use std::ops::Range;

token_enum! {
    pub enum BlitFilter { Nearest = NEAREST, Linear = LINEAR }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Color,
    Depth,
    Stencil,
}

impl Part {
    fn of(self, target: &Target) -> &[Attachment] {
        match self {
            Self::Color => &target.colors,
            Self::Depth => target.depth.as_slice(),
            Self::Stencil => target.stencil.as_slice(),
        }
    }

    fn require_compatible(self, from: TexelFormat, to: TexelFormat, filter: BlitFilter) -> GlResult {
        let class = |format: TexelFormat| format.storage.is_integer().then_some::<Numeric>(format.storage.numeric());
        let compatible = match self {
            Self::Color => class(from) == class(to),
            // Two stencil buffers differ only if depth is packed with both.
            _ => from.storage == to.storage || !from.base.has_depth() || !to.base.has_depth(),
        };
        require!(compatible, InvalidOperation, "the formats of the source and the destination do not match");
        require!(
            class(from).is_none() || filter == BlitFilter::Nearest,
            InvalidOperation,
            "integers cannot be filtered"
        );
        Ok(())
    }
}

/// The pixels written along one axis, and where in the source the centre of each falls.
struct Axis {
    first: usize,
    centres: Vec<f64>,
    source_size: usize,
}

impl Axis {
    /// Pixels whose centres fall outside the source buffer are left alone.
    fn new(from: [i32; 2], to: [i32; 2], source_size: u32, writable: Range<i32>) -> Self {
        let pixels = to[0].min(to[1]).max(writable.start)..to[0].max(to[1]).min(writable.end);
        let (from, to) = (from.map(f64::from), to.map(f64::from));
        let centre = |pixel: i32| from[0] + (f64::from(pixel) + 0.5 - to[0]) * (from[1] - from[0]) / (to[1] - to[0]);
        let has_source = |&pixel: &i32| from[0] != from[1] && (0.0..source_size.into()).contains(&centre(pixel));
        let mut inside = pixels.filter(has_source).peekable();
        let first = inside.peek().map_or(0, |&pixel| pixel as usize);
        Self { first, centres: inside.map(centre).collect(), source_size: source_size as usize }
    }

    fn nearest(&self) -> Vec<usize> {
        self.centres.iter().map(|&centre| centre as usize).collect()
    }

    /// The two neighbours of each centre, and the weight of the second.
    fn linear(&self) -> Vec<(usize, usize, f32)> {
        let neighbours = |&centre: &f64| {
            let position = (centre - 0.5).max(0.0);
            (position as usize, (position as usize + 1).min(self.source_size - 1), position.fract() as f32)
        };
        self.centres.iter().map(neighbours).collect()
    }
}

/// One layer of one buffer on its way to another.
struct Transfer<'a> {
    from: &'a Image,
    from_layer: u32,
    to: &'a mut Image,
    to_layer: u32,
    to_first_row: u32,
    axes: &'a [Axis; 2],
    converts_srgb: bool,
}

impl Transfer<'_> {
    fn formats(&self) -> [TexelFormat; 2] {
        [self.from.format(), self.to.format()]
            .map(|format| if self.converts_srgb { format } else { format.without_srgb() })
    }

    fn written_row(&mut self, index: usize) -> &mut [u8] {
        let ([columns, rows], bytes) = (self.axes, self.to.format().storage.bytes());
        let row = self.to.row_mut(self.to_first_row + (rows.first + index) as u32, self.to_layer);
        &mut row[columns.first * bytes..][..columns.centres.len() * bytes]
    }

    fn nearest(mut self, part: Part) -> GlResult {
        let ([from, to], columns) = (self.formats(), self.axes[0].nearest());
        let (bytes, size) = (from.storage.bytes(), [columns.len() as u32, 1, 1]);
        let is_run = columns.windows(2).all(|pair| pair[1] == pair[0] + 1);
        let (mut gathered, mut colors) = (Vec::new(), Vec::new());
        for (index, y) in self.axes[1].nearest().into_iter().enumerate() {
            let row = self.from.row(y as u32, self.from_layer);
            let texels = if is_run {
                &row[columns[0] * bytes..][..columns.len() * bytes]
            } else {
                let (words, per_texel): (&[u32], _) = (bytemuck::cast_slice(row), bytes / 4);
                gathered.clear();
                match per_texel {
                    1 => gathered.extend(columns.iter().map(|&x| words[x])),
                    _ => gathered.extend(columns.iter().flat_map(|&x| &words[x * per_texel..][..per_texel])),
                }
                bytemuck::cast_slice(&gathered)
            };
            let written = self.written_row(index);
            if (from.storage == Storage::Srgba8) != (to.storage == Storage::Srgba8) {
                colors.resize(columns.len(), [0.0; 4]);
                from.decode_linear(texels, &mut colors);
                to.encode_linear(&colors, written);
            } else if part == Part::Color {
                let source = Source::tight(texels, Encoding::Texels(from), size);
                convert(source, &Pipeline::default(), Destination::tight(written, Encoding::Texels(to), size))?;
            } else {
                copy_depth_or_stencil(part, (texels, from.storage), (written, to.storage));
            }
        }
        Ok(())
    }

    fn linear(mut self) {
        let ([from, to], columns) = (self.formats(), self.axes[0].linear());
        let mix =
            |a: Rgba, b: Rgba, t: f32| if t == 0.0 { a } else { std::array::from_fn(|i| a[i] + (b[i] - a[i]) * t) };
        let mut decoded = vec![[0.0; 4]; self.axes[0].source_size];
        // The two source rows used last, already scaled to the destination's width.
        let mut scaled: [(Option<usize>, Vec<Rgba>); 2] = Default::default();
        let mut colors = Vec::new();
        for (index, (low, high, weight)) in self.axes[1].linear().into_iter().enumerate() {
            for y in [low, high] {
                let (held, row) = &mut scaled[y % 2];
                if held.replace(y) != Some(y) {
                    from.decode_linear(self.from.row(y as u32, self.from_layer), &mut decoded);
                    row.clear();
                    row.extend(columns.iter().map(|&(left, right, t)| mix(decoded[left], decoded[right], t)));
                }
            }
            colors.clear();
            colors.extend(scaled[low % 2].1.iter().zip(&scaled[high % 2].1).map(|(&a, &b)| mix(a, b, weight)));
            to.encode_linear(&colors, self.written_row(index));
        }
    }
}

fn copy_depth_or_stencil(part: Part, (texels, from): (&[u8], Storage), (written, to): (&mut [u8], Storage)) {
    for (texel, written) in texels.chunks_exact(from.bytes()).zip(written.chunks_exact_mut(to.bytes())) {
        match part {
            Part::Depth => to.set_depth(written, from.depth(texel)),
            _ => to.set_stencil(written, from.stencil(texel)),
        }
    }
}

impl Context {
    fn formats_differ(&self, source: &Attachment, destination: &Attachment) -> bool {
        let name = |purpose: Use, attachment: &Attachment| {
            let found = self.bound_object(purpose).and_then(|object| {
                let contents = object.contents.lock();
                (0..DEPTH).filter_map(|point| contents.image_at(point)).find(|image| image.attachment == *attachment)
            });
            // Surfaces and unsized formats count as 8-bit ones. Programs resolve between those with and without alpha.
            match found.map(|image| image.format.token) {
                None | Some(gl::RGB | gl::RGBA | gl::RGB8) if attachment.image.format().storage.is_plain_bytes() => {
                    gl::RGBA8
                }
                token => token.unwrap_or_default(),
            }
        };
        name(Use::Read, source) != name(Use::Draw, destination)
    }

    #[expect(clippy::too_many_arguments, reason = "these are glBlitFramebuffer's")]
    pub fn blit_framebuffer(
        &mut self,
        from_x0: i32,
        from_y0: i32,
        from_x1: i32,
        from_y1: i32,
        to_x0: i32,
        to_y0: i32,
        to_x1: i32,
        to_y1: i32,
        mask: u32,
        filter: BlitFilter,
    ) -> GlResult {
        const PARTS: [(u32, Part); 3] = [
            (gl::COLOR_BUFFER_BIT, Part::Color),
            (gl::DEPTH_BUFFER_BIT, Part::Depth),
            (gl::STENCIL_BUFFER_BIT, Part::Stencil),
        ];
        let (from, to) = ([[from_x0, from_x1], [from_y0, from_y1]], [[to_x0, to_x1], [to_y0, to_y1]]);
        let unknown = PARTS.iter().fold(mask, |rest, (bit, _)| rest & !bit);
        require!(unknown == 0, InvalidValue, "mask has the unknown bits {unknown:#010x}");
        let filters_only_color = filter == BlitFilter::Nearest || mask & !gl::COLOR_BUFFER_BIT == 0;
        require!(filters_only_color, InvalidOperation, "depth and stencil need GL_NEAREST");
        let (read, draw) = (self.target_for(Use::Read)?, self.target_for(Use::Draw)?);
        let is_scaled = (0..2).any(|axis| from[axis][0].abs_diff(from[axis][1]) != to[axis][0].abs_diff(to[axis][1]));
        let multisampled = read.multisampled || draw.multisampled;
        require!(!(multisampled && is_scaled), InvalidOperation, "a multisampled buffer cannot be scaled");
        if self.profile.is_es() {
            require!(!draw.multisampled, InvalidOperation, "the destination is multisampled");
            require!(!read.multisampled || from == to, InvalidOperation, "a resolve cannot move or flip the rectangle");
        }

        let mut copies = Vec::new();
        for (_, part) in PARTS.into_iter().filter(|(bit, _)| mask & bit != 0) {
            let Some(source) = part.of(&read).first() else { continue };
            for destination in part.of(&draw) {
                part.require_compatible(source.image.format(), destination.image.format(), filter)?;
                if self.profile.is_es() {
                    let is_itself = source == destination;
                    require!(!is_itself, InvalidOperation, "the source and the destination are the same buffer");
                    let differs = read.multisampled && part == Part::Color && self.formats_differ(source, destination);
                    require!(!differs, InvalidOperation, "a resolve cannot change the format");
                }
                copies.push((part, source, destination));
            }
        }
        let (writable, sizes) = (self.scissored(draw.bounds()), [read.width, read.height]);
        let axes = [0, 1].map(|i| Axis::new(from[i], to[i], sizes[i], writable.min[i]..writable.max[i]));
        if axes.iter().any(|axis| axis.centres.is_empty()) {
            return Ok(());
        }

        self.finish_drawing();
        self.draw_target()?;
        for (part, source, destination) in copies {
            // If the two are one image, the snapshot keeps the pixels as they were.
            let from = pixels_of(source, read.multisampled && !draw.multisampled)?;
            let mut lock = destination.image.lock();
            let to = lock.writable()?;
            for sample in 0..if draw.multisampled { to.extent().depth } else { 1 } {
                let from_layer = if read.multisampled { sample } else { source.layer };
                let copy = Transfer {
                    from: &from,
                    from_layer,
                    to,
                    to_layer: destination.layer + sample,
                    to_first_row: destination.first_row,
                    axes: &axes,
                    converts_srgb: self.profile.is_es(),
                };
                if is_scaled && filter == BlitFilter::Linear { copy.linear() } else { copy.nearest(part)? }
            }
        }
        Ok(())
    }
}
