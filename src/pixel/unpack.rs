//! Reads runs of pixels from a row (OpenGL 1.5, section 3.6.4).

use super::view::Client;
use super::{Base, DataType, Element, Encoding, Kind, Rgba, TexelFormat};
use bytemuck::{Pod, pod_read_unaligned};
use half::f16;

/// The most pixels that the general route handles at once. It is even, so that no 4:2:2 pair is split.
pub(super) const RUN: usize = 64;

/// Integer colours, or a depth and an index: what an `f32` cannot hold exactly.
pub(super) type Exact = [f64; 4];

/// One row, and the first pixel of a run in it.
#[derive(Clone, Copy)]
pub(super) struct Cursor<Row> {
    pub row: Row,
    pub first_bit: usize,
    pub x: usize,
}

impl Cursor<&[u8]> {
    fn rest(&self, bits: usize) -> &[u8] {
        &self.row[self.x * bits / 8..]
    }
}

impl Encoding {
    pub(super) fn read_colors(self, at: Cursor<&[u8]>, colors: &mut [Rgba]) {
        match self {
            Self::Client(client) if client.layout.format.is_422() => client.read_422(at, colors),
            Self::Client(client) => {
                let mut elements = [0.0; 4 * RUN];
                client.read_elements(at, colors.len(), &mut elements);
                client.assemble(&elements, colors, |element| element as f32);
            }
            Self::Texels(format) => format.decode(at.rest(self.bits()), colors),
            Self::Isolated(format) => {
                format.decode(at.rest(self.bits()), colors);
                colors.iter_mut().for_each(|color| *color = format.base.isolate(*color, 0.0, 1.0));
            }
            Self::Indices(storage) => TexelFormat::new(storage, Base::Red).decode(at.rest(self.bits()), colors),
        }
    }

    /// Leaves depth or stencil as it is in `groups` if this encoding lacks it.
    pub(super) fn read_exact(self, at: Cursor<&[u8]>, groups: &mut [Exact]) {
        match self {
            Self::Client(client) => {
                let mut elements = [0.0; 4 * RUN];
                client.read_elements(at, groups.len(), &mut elements);
                client.assemble(&elements, groups, |element| element);
            }
            Self::Texels(TexelFormat { storage, base }) | Self::Isolated(TexelFormat { storage, base }) => {
                for (texel, group) in at.rest(self.bits()).chunks_exact(storage.bytes()).zip(groups) {
                    if base.is_color() {
                        let fill = if matches!(self, Self::Isolated(_)) { Base::isolate } else { Base::expand };
                        *group = fill(base, storage.integers(texel), 0.0, 1.0);
                    }
                    if base.has_depth() {
                        group[0] = storage.depth(texel);
                    }
                    if base.has_stencil() {
                        group[1] = storage.stencil(texel).into();
                    }
                }
            }
            Self::Indices(_) => {
                let colors = &mut [[0.0; 4]; RUN][..groups.len()];
                self.read_colors(at, colors);
                colors.iter().zip(groups).for_each(|(color, group)| group[1] = ((color[0] * 255.0 + 0.5) as u8).into());
            }
        }
    }
}

impl Client {
    /// Fills `out` with the elements of `count` pixels, in the order of the format.
    fn read_elements(self, at: Cursor<&[u8]>, count: usize, out: &mut [f64; 4 * RUN]) {
        let (data_type, format) = (self.layout.data_type, self.layout.format);
        if data_type == DataType::Bitmap {
            for (element, bit) in out[..count].iter_mut().zip(at.first_bit + at.x..) {
                *element = (at.row[bit / 8] >> self.bit_shift(bit) & 1).into();
            }
            return;
        }
        let mut bytes = &at.rest(self.layout.bits())[..count * self.layout.bits() / 8];
        let mut swapped;
        if self.swap_bytes {
            swapped = [0; 16 * RUN];
            swapped[..bytes.len()].copy_from_slice(bytes);
            swap_units(&mut swapped[..bytes.len()], data_type.unit());
            bytes = &swapped[..bytes.len()];
        }
        let scaled = matches!(format.kind(), Kind::Color | Kind::Depth);
        let step = |max: f64| if scaled { 1.0 / max } else { 1.0 };
        let unsigned = |max: f64| (step(max), 0.0, 0.0);
        let signed = |max: f64| match (scaled, self.symmetric) {
            (true, false) => (2.0 / (2.0 * max + 1.0), 1.0 / (2.0 * max + 1.0), -1.0),
            (true, true) => (step(max), 0.0, -1.0),
            (false, _) => (1.0, 0.0, f64::MIN),
        };
        match (data_type, data_type.storage()) {
            (DataType::U8, _) => integers::<u8>(bytes, out, unsigned(255.0)),
            (DataType::U16, _) => integers::<u16>(bytes, out, unsigned(65535.0)),
            (DataType::U32, _) => integers::<u32>(bytes, out, unsigned(u32::MAX.into())),
            (DataType::I8, _) => integers::<i8>(bytes, out, signed(127.0)),
            (DataType::I16, _) => integers::<i16>(bytes, out, signed(32767.0)),
            (DataType::I32, _) => integers::<i32>(bytes, out, signed(i32::MAX.into())),
            (DataType::F16, _) => numbers(bytes, out, |bits| f16::from_bits(bits).to_f32().into()),
            (DataType::F32, _) => numbers::<f32>(bytes, out, f64::from),
            (_, Some(storage)) if format.kind() == Kind::DepthStencil => {
                for (texel, pair) in bytes.chunks_exact(storage.bytes()).zip(out.as_chunks_mut().0) {
                    *pair = [storage.depth(texel), storage.stencil(texel).into()];
                }
            }
            (_, Some(storage)) => {
                let mut colors = [[0.0; 4]; RUN];
                TexelFormat::new(storage, Base::Rgb).decode(bytes, &mut colors);
                let triples = out.as_chunks_mut().0.iter_mut();
                triples.zip(colors).for_each(|(triple, [r, g, b, _])| *triple = [r.into(), g.into(), b.into()]);
            }
            (_, None) => {
                let fields = data_type.fields();
                for (i, field) in fields.iter().enumerate() {
                    let step = step(field.max.into());
                    for (word, pixel) in bytes.chunks_exact(data_type.unit()).zip(out.chunks_exact_mut(fields.len())) {
                        pixel[i] = f64::from(read_word(word) >> field.shift & field.max) * step;
                    }
                }
            }
        }
    }

    #[inline]
    pub(super) fn bit_shift(self, bit: usize) -> usize {
        if self.lsb_first { bit % 8 } else { 7 - bit % 8 }
    }

    /// The conversion to RGB and the final expansion to RGBA.
    fn assemble<T: Copy>(self, elements: &[f64], groups: &mut [[T; 4]], narrow: impl Fn(f64) -> T) {
        let format = self.layout.format;
        if matches!(format.kind(), Kind::Color | Kind::Integer) {
            groups.fill([narrow(0.0), narrow(0.0), narrow(0.0), narrow(1.0)]);
        }
        let count = format.elements().len();
        for (i, &element) in format.elements().iter().enumerate() {
            let last = if element == Element::Luminance { 2 } else { element.slot() };
            for slot in element.slot()..=last {
                let pixels = groups.iter_mut().zip(elements[i..].iter().step_by(count));
                pixels.for_each(|(group, &element)| group[slot % 4] = narrow(element));
            }
        }
    }

    /// EXT_422_pixels. A last column without a partner gets 0 for blue.
    fn read_422(self, at: Cursor<&[u8]>, colors: &mut [Rgba]) {
        // The averaging formats look one pair ahead.
        let count = (at.rest(self.layout.bits()).len() * 8 / self.layout.bits()).min(colors.len() + 2);
        let mut elements = [0.0; 4 * RUN];
        self.read_elements(at, count, &mut elements);
        let chrominance_at = usize::from(self.layout.format.elements()[0] == Element::Luminance);
        let chrominance = |x: usize| elements[2 * x + chrominance_at];
        for (x, color) in colors.iter_mut().enumerate() {
            let (even, odd) = (x & !1, x | 1);
            let (mut green, mut blue) = (chrominance(even), chrominance(odd));
            if self.layout.format.averages() && x == odd && odd + 2 < count {
                (green, blue) = ((green + chrominance(even + 2)) / 2.0, (blue + chrominance(odd + 2)) / 2.0);
            }
            *color = [elements[2 * x + 1 - chrominance_at] as f32, green as f32, blue as f32, 1.0];
        }
    }
}

#[inline(always)]
fn numbers<T: Pod>(bytes: &[u8], out: &mut [f64], convert: impl Fn(T) -> f64) {
    for (bytes, element) in bytes.chunks_exact(size_of::<T>()).zip(out) {
        *element = convert(pod_read_unaligned(bytes));
    }
}

fn integers<T: Pod + Into<f64>>(bytes: &[u8], out: &mut [f64], (scale, bias, least): (f64, f64, f64)) {
    numbers(bytes, out, |integer: T| {
        let value = integer.into() * scale + bias;
        if value > least { value } else { least }
    });
}

#[inline(always)]
fn read_word(bytes: &[u8]) -> u32 {
    match *bytes {
        [a, b, c, d] => u32::from_ne_bytes([a, b, c, d]),
        [a, b] => u16::from_ne_bytes([a, b]).into(),
        _ => bytes[0].into(),
    }
}

pub(super) fn swap_units(bytes: &mut [u8], unit: usize) {
    match unit {
        2 => bytes.as_chunks_mut::<2>().0.iter_mut().for_each(|unit| unit.reverse()),
        _ => bytes.as_chunks_mut::<4>().0.iter_mut().for_each(|unit| unit.reverse()),
    }
}
