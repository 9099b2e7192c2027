//! Mipmap generation (OpenGL 1.5, section 3.8.8).

use super::{Contents, Image, Level, LevelLayout, Region};
use crate::api::GlResult;
use crate::pixel::{
    Destination, Encoding, Kind, Packing, SRGB_TO_LINEAR, Source, Storage, TexelFormat, blank, linear_to_srgb,
};

impl Contents {
    /// Replaces the levels above the base level of one face.
    pub fn generate_mipmaps(&mut self, face: usize) -> GlResult {
        let (shape, (first, last)) = (self.shape(), self.level_range());
        let Some(mut layout) =
            self.level(face, first).map(|level| level.layout).filter(|base| base.has_interior(shape))
        else {
            return Ok(());
        };
        let borders = std::array::from_fn(|axis| if axis < shape.filtered_axes() { layout.border } else { 0 });
        // The last level before it was compressed, so that the losses of one level do not carry over to the next.
        let mut exact: Option<Image> = None;
        for level in first + 1..=last.min(shape.max_levels() - 1) {
            let Some(extent) = shape.halve(layout.extent, layout.border) else { break };
            layout = LevelLayout { extent, ..layout };
            let reusable = self.take_level_if(face, level, |old| old.layout == layout);
            let mut smaller = reusable.map_or_else(|| Level::new(layout, &self.palette), Ok)?;
            let Some(larger) = self.level(face, level - 1) else { break };
            let image = larger.image.snapshot();
            let source = if layout.kind() == Kind::ColorIndex { larger.indices() } else { image.source() };
            let written = smaller.write(Region::all(extent), &self.palette, |to| {
                if !matches!(layout.format.packing, Packing::Blocks(_)) {
                    return shrink(source, to, borders);
                }
                let mut halved = Image::new(layout.format.texel, extent)?;
                shrink(exact.as_ref().map_or(source, Image::source), halved.destination(), borders)?;
                to.bytes.copy_from_slice(exact.insert(halved).bytes());
                Ok(())
            });
            self.set_level(face, level, smaller);
            written?;
        }
        Ok(())
    }
}

fn shrink(from: Source, to: Destination, borders: [u32; 3]) -> GlResult {
    let is_even = |axis: usize| from.size[axis] == 2 * to.size[axis];
    match from.encoding {
        Encoding::Texels(TexelFormat { storage: Storage::Rgba8, .. })
            if is_even(0) && is_even(1) && from.size[2] == to.size[2] && borders == [0; 3] =>
        {
            average_bytes(from, to);
        }
        Encoding::Texels(format) if !format.storage.is_integer() => filter(format, from, to, borders)?,
        _ => pick(from, to, borders),
    }
    Ok(())
}

fn average_bytes(from: Source, to: Destination) {
    let mut rows = from.rows().map(|range| from.bytes[range].as_chunks::<8>().0);
    for range in to.rows() {
        let (Some(lower), Some(upper)) = (rows.next(), rows.next()) else { break };
        for (mean, (&lower, &upper)) in to.bytes[range].as_chunks_mut::<4>().0.iter_mut().zip(lower.iter().zip(upper)) {
            // Alternate bytes are summed in 16-bit lanes.
            const LANES: u64 = 0x00ff_00ff_00ff_00ff;
            let (lower, upper) = (u64::from_le_bytes(lower), u64::from_le_bytes(upper));
            let quarter = |shift: u32| {
                let sums = (lower >> shift & LANES) + (upper >> shift & LANES);
                (sums as u32 + (sums >> 32) as u32 + 0x0002_0002) >> 2 & LANES as u32
            };
            *mean = (quarter(0) | quarter(8) << 8).to_le_bytes();
        }
    }
}

/// The two texels around the centre of texel `i` of the smaller image, and the weight of each. For even sizes that is
/// a box filter. Border texels come from border texels.
fn taps(i: u32, [larger, smaller]: [u32; 2], border: u32) -> [(u32, f32); 2] {
    if i < border || i >= smaller - border {
        let edge = if i < border { 0 } else { larger - 1 };
        return [(edge, 1.0), (edge, 0.0)];
    }
    let ratio = f64::from(larger - 2 * border) / f64::from(smaller - 2 * border);
    let centre = (f64::from(i - border) + 0.5) * ratio - 0.5;
    let (first, weight) = (centre as u32 + border, (centre - f64::from(centre as u32)) as f32);
    [(first, 1.0 - weight), ((first + 1).min(larger - 1), weight)]
}

fn filter(format: TexelFormat, from: Source, to: Destination, borders: [u32; 3]) -> GlResult {
    let taps_on = |axis: usize, i: u32| taps(i, [from.size[axis], to.size[axis]], borders[axis]);
    let is_srgb = format.storage == Storage::Srgba8;
    let (mut row, mut sums) = (blank(from.size[0] as usize)?, blank(to.size[0] as usize)?);
    let columns: Vec<_> = (0..to.size[0]).map(|x| taps_on(0, x)).collect();
    for (i, range) in (0..).zip(to.rows()) {
        sums.fill([0.0; 4]);
        let rows = taps_on(2, i / to.size[1]).into_iter().flat_map(|z| taps_on(1, i % to.size[1]).map(|y| (y, z)));
        for ((y, y_weight), (z, z_weight)) in rows.filter(|(y, z)| y.1 * z.1 > 0.0) {
            format.decode(&from.bytes[from.window([0, y, z], [1; 3]).grid.start..], &mut row);
            if is_srgb {
                let encoded = row.iter_mut().flat_map(|color| &mut color[..3]);
                encoded.for_each(|c| *c = SRGB_TO_LINEAR[(*c * 255.0 + 0.5) as usize]);
            }
            for (sum, taps) in sums.iter_mut().zip(&columns) {
                for &(x, weight) in taps.iter().filter(|tap| tap.1 > 0.0) {
                    (0..4).for_each(|c| sum[c] += row[x as usize][c] * (weight * y_weight * z_weight));
                }
            }
        }
        if is_srgb {
            sums.iter_mut().flat_map(|sum| &mut sum[..3]).for_each(|c| *c = f32::from(linear_to_srgb(*c)) / 255.0);
        }
        format.encode(&sums, &mut to.bytes[range]);
    }
    Ok(())
}

/// Indices and integers have no average.
fn pick(from: Source, to: Destination, borders: [u32; 3]) {
    let nearest = |axis: usize, i: u32| taps(i, [from.size[axis], to.size[axis]], borders[axis])[0].0;
    let (bytes, height) = (from.encoding.bits() / 8, to.size[1]);
    for (i, range) in (0..).zip(to.rows()) {
        for (x, texel) in (0..).zip(to.bytes[range].chunks_exact_mut(bytes)) {
            let at = [nearest(0, x), nearest(1, i % height), nearest(2, i / height)];
            texel.copy_from_slice(&from.bytes[from.window(at, [1; 3]).grid.start..][..bytes]);
        }
    }
}
