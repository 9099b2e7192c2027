//! The one pixel path, and its general route: runs of pixels are read, transformed and written.

use super::convolution::blank;
use super::fast::FastRoute;
use super::unpack::{Cursor, RUN};
use super::{Destination, Encoding, Kind, Pipeline, Rgba, Source, Stage};
use crate::api::GlResult;

/// Converts every pixel of `source`. `destination` has the pipeline's output size, and a kind that the source's can
/// become. Only convolution allocates, and so can fail, which it does before it writes.
pub fn convert(source: Source, pipeline: &Pipeline, destination: Destination) -> GlResult {
    if source.size.contains(&0) || destination.size.contains(&0) {
        return Ok(());
    }
    let (source, destination) = simplify(source, destination);
    let pixels = source.size.iter().fold(1usize, |pixels, &size| pixels.saturating_mul(size as usize));
    match FastRoute::find(source.encoding, pipeline, destination.encoding, pixels) {
        Some(route) => route.run(crate::simd::level(), source, destination),
        None => return general(source, pipeline, destination),
    }
    Ok(())
}

/// A fast route for colours that no transfer operation changes, chosen once for many conversions.
pub struct Shortcut(FastRoute);

impl Shortcut {
    pub fn find(from: Encoding, to: Encoding) -> Option<Self> {
        let are_colors = from.kind() == Kind::Color && to.kind() == Kind::Color;
        are_colors.then(|| FastRoute::find(from.facing(to), &Pipeline::default(), to.facing(from), 0))?.map(Self)
    }

    /// The views have the encodings that it was found for, and one size, which is not empty.
    #[inline]
    pub fn run(&self, source: Source, destination: Destination) {
        self.0.run(crate::simd::level(), source, destination);
    }
}

#[inline]
pub(super) fn simplify<'a, 'b>(source: Source<'a>, destination: Destination<'b>) -> (Source<'a>, Destination<'b>) {
    let (from, to) = (source.encoding, destination.encoding);
    // Counts keep their value in a colour layout, which only the code for the program's layouts provides for.
    let keeps_layout = from.kind() == Kind::Integer && to.kind() == Kind::Color;
    (source.read_as(from.facing(to)), destination.read_as(if keeps_layout { to } else { to.facing(from) }))
}

pub(super) fn general(source: Source, pipeline: &Pipeline, destination: Destination) -> GlResult {
    let kinds = (source.encoding.kind(), destination.encoding.kind());
    if !matches!(kinds, (Kind::Color | Kind::ColorIndex, Kind::Color)) {
        convert_exact(source, pipeline, destination);
    } else if pipeline.convolves() {
        convolve(source, pipeline, destination)?;
    } else {
        let (encoding, mut colors) = (destination.encoding, [[0.0; 4]; RUN]);
        each_run(source, destination, |from, to, count| {
            read(source.encoding, from, pipeline, &pipeline.stages, &mut colors[..count]);
            if !pipeline.discards() {
                encoding.write_colors(to, &colors[..count]);
            }
        });
    }
    Ok(())
}

fn each_run(source: Source, destination: Destination, mut body: impl FnMut(Cursor<&[u8]>, Cursor<&mut [u8]>, usize)) {
    let width = source.size[0] as usize;
    for (from, to) in source.rows().zip(destination.rows()) {
        for x in (0..width).step_by(RUN) {
            let from = Cursor { row: &source.bytes[from.clone()], first_bit: source.grid.first_bit, x };
            let to = Cursor { row: &mut destination.bytes[to.clone()], first_bit: destination.grid.first_bit, x };
            body(from, to, RUN.min(width - x));
        }
    }
}

// Inlined, its tests of the encoding are hoisted above the test of its variant, which valgrind reports.
#[inline(never)]
fn read(encoding: Encoding, at: Cursor<&[u8]>, pipeline: &Pipeline, stages: &[Stage], colors: &mut [Rgba]) {
    if encoding.kind() == Kind::ColorIndex {
        let groups = &mut [[0.0; 4]; RUN][..colors.len()];
        encoding.read_exact(at, groups);
        pipeline.indices_to_colors(groups, colors);
    } else {
        encoding.read_colors(at, colors);
    }
    stages.iter().for_each(|stage| stage.apply(colors));
}

fn convert_exact(source: Source, pipeline: &Pipeline, destination: Destination) {
    let (encoding, kind) = (destination.encoding, source.encoding.kind());
    let writes_one_of_two = encoding.kind() == Kind::DepthStencil && kind != Kind::DepthStencil;
    let (mut groups, mut kept) = ([[0.0; 4]; RUN], [[0.0; 4]; RUN]);
    each_run(source, destination, |from, to, count| {
        let groups = &mut groups[..count];
        source.encoding.read_exact(from, groups);
        pipeline.apply_exact(kind, groups);
        if writes_one_of_two {
            encoding.read_exact(Cursor { row: to.row, first_bit: 0, x: to.x }, &mut kept[..count]);
            let slot = usize::from(kind == Kind::Depth);
            groups.iter_mut().zip(&kept).for_each(|(group, kept)| group[slot] = kept[slot]);
        }
        encoding.write_exact(to, groups);
    });
}

fn convolve(source: Source, pipeline: &Pipeline, destination: Destination) -> GlResult {
    let Some((convolution, position)) = pipeline.convolution else { return Ok(()) };
    let (before, after) = pipeline.stages.split_at(position);
    let width = source.size[0] as usize;
    let mut image = blank(width.saturating_mul(source.size[1] as usize))?;
    for (range, row) in source.rows().zip(image.chunks_exact_mut(width)) {
        for (run, colors) in row.chunks_mut(RUN).enumerate() {
            let at = Cursor { row: &source.bytes[range.clone()], first_bit: source.grid.first_bit, x: run * RUN };
            read(source.encoding, at, pipeline, before, colors);
        }
    }
    let mut rows = destination.rows().filter(|_| !pipeline.discards());
    convolution.run(&image, source.size, |row| {
        after.iter().for_each(|stage| stage.apply(row));
        let Some(range) = rows.next() else { return };
        for (run, colors) in row.chunks(RUN).enumerate() {
            let at = Cursor { row: &mut destination.bytes[range.clone()], first_bit: 0, x: run * RUN };
            destination.encoding.write_colors(at, colors);
        }
    })
}
