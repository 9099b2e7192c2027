//! Writes runs of pixels to a row (OpenGL 1.5, section 4.3.2).

use super::unpack::{Cursor, Exact, RUN, swap_units};
use super::view::Client;
use super::{Base, DataType, Element, Encoding, Kind, Rgba, TexelFormat};
use bytemuck::{Pod, bytes_of};
use half::f16;

/// How a number becomes an integer element.
#[derive(Clone, Copy, PartialEq)]
enum Rounding {
    Normalize,
    Saturate,
    /// Indices keep their low bits (table 4.6).
    Mask,
}

impl Cursor<&mut [u8]> {
    fn run(&mut self, bits: usize, count: usize) -> &mut [u8] {
        &mut self.row[self.x * bits / 8..][..count * bits / 8]
    }
}

impl Encoding {
    #[inline(never)]
    pub(super) fn write_colors(self, mut at: Cursor<&mut [u8]>, colors: &[Rgba]) {
        match self {
            Self::Client(client) => {
                let elements = client.select(colors);
                client.write_elements(at, colors.len(), &elements, Rounding::Normalize);
            }
            Self::Texels(format) | Self::Isolated(format) => format.encode(colors, at.run(self.bits(), colors.len())),
            Self::Indices(storage) => {
                TexelFormat::new(storage, Base::Red).encode(colors, at.run(self.bits(), colors.len()));
            }
        }
    }

    /// Integer colours keep their value in every colour layout, which is how a histogram is returned.
    pub(super) fn write_exact(self, mut at: Cursor<&mut [u8]>, groups: &[Exact]) {
        match self {
            Self::Client(client) => {
                let rounding = match self.kind() {
                    Kind::Color | Kind::Integer => Rounding::Saturate,
                    Kind::ColorIndex | Kind::Stencil => Rounding::Mask,
                    Kind::Depth | Kind::DepthStencil => Rounding::Normalize,
                };
                client.write_elements(at, groups.len(), &client.select(groups), rounding);
            }
            Self::Texels(TexelFormat { storage, base }) | Self::Isolated(TexelFormat { storage, base }) => {
                let texels = at.run(self.bits(), groups.len()).chunks_exact_mut(storage.bytes());
                for (texel, &group) in texels.zip(groups) {
                    match base.is_color() {
                        true => storage.set_integers(texel, base.expand(group, 0.0, 1.0)),
                        false => {
                            texel.fill(0);
                            storage.set_depth(texel, if base.has_depth() { group[0] } else { 0.0 });
                            storage.set_stencil(texel, if base.has_stencil() { group[1] as i64 as u8 } else { 0 });
                        }
                    }
                }
            }
            Self::Indices(_) => {
                let colors = &mut [[0.0; 4]; RUN][..groups.len()];
                for (color, group) in colors.iter_mut().zip(groups) {
                    color[0] = f32::from(group[1] as i64 as u8) / 255.0;
                }
                self.write_colors(at, colors);
            }
        }
    }
}

impl Client {
    /// The elements of each group, in the order of the format. Luminance is taken from red.
    fn select<T: Copy + Into<f64>>(self, groups: &[[T; 4]]) -> [f64; 4 * RUN] {
        let format = self.layout.format;
        let mut elements = [0.0; 4 * RUN];
        for (i, &element) in format.elements().iter().enumerate() {
            let pixels = elements.chunks_exact_mut(format.elements().len()).zip(groups);
            if element != Element::Chrominance {
                pixels.for_each(|(pixel, group)| pixel[i] = group[element.slot()].into());
                continue;
            }
            // EXT_422_pixels: even pixels carry their pair's green, odd ones its blue.
            for (x, (pixel, _)) in pixels.enumerate() {
                let of = |group: &[T; 4]| group[1 + x % 2].into();
                pixel[i] = match groups.get(x | 1).filter(|_| format.averages()) {
                    Some(odd) => (of(&groups[x & !1]) + of(odd)) / 2.0,
                    None => of(&groups[x & !1]),
                };
            }
        }
        elements
    }

    fn write_elements(self, mut at: Cursor<&mut [u8]>, count: usize, elements: &[f64; 4 * RUN], rounding: Rounding) {
        let data_type = self.layout.data_type;
        if data_type == DataType::Bitmap {
            for (&index, bit) in elements[..count].iter().zip(at.first_bit + at.x..) {
                let (byte, shift) = (&mut at.row[bit / 8], self.bit_shift(bit));
                *byte = *byte & !(1 << shift) | (index as i64 as u8 & 1) << shift;
            }
            return;
        }
        let bytes = at.run(self.layout.bits(), count);
        let unsigned = |value: f64, max: u32| match rounding {
            Rounding::Normalize => (value.clamp(0.0, 1.0) * f64::from(max) + 0.5) as u32,
            Rounding::Saturate => (value as u32).min(max),
            Rounding::Mask => value as i64 as u32 & max,
        };
        let signed = |value: f64, max: i32| match rounding {
            Rounding::Normalize if self.symmetric => {
                (value.clamp(-1.0, 1.0) * f64::from(max) + 0.5f64.copysign(value)) as i32
            }
            // Table 4.7, rounded to the nearest.
            Rounding::Normalize => libm::floor(value.clamp(-1.0, 1.0) * (f64::from(max) + 0.5)) as i32,
            Rounding::Saturate => (value as i32).clamp(-max - 1, max),
            Rounding::Mask => value as i64 as i32 & max,
        };
        match (data_type, data_type.storage()) {
            (DataType::U8, _) => numbers(elements, bytes, |value| unsigned(value, 255) as u8),
            (DataType::U16, _) => numbers(elements, bytes, |value| unsigned(value, 65535) as u16),
            (DataType::U32, _) => numbers(elements, bytes, |value| unsigned(value, u32::MAX)),
            (DataType::I8, _) => numbers(elements, bytes, |value| signed(value, 127) as i8),
            (DataType::I16, _) => numbers(elements, bytes, |value| signed(value, 32767) as i16),
            (DataType::I32, _) => numbers(elements, bytes, |value| signed(value, i32::MAX)),
            (DataType::F16, _) => numbers(elements, bytes, |value| f16::from_f32(value as f32).to_bits()),
            (DataType::F32, _) => numbers(elements, bytes, |value| value as f32),
            (_, Some(storage)) if self.layout.format.kind() == Kind::DepthStencil => {
                for (texel, &[depth, index]) in bytes.chunks_exact_mut(storage.bytes()).zip(elements.as_chunks().0) {
                    texel.fill(0);
                    storage.set_depth(texel, depth);
                    storage.set_stencil(texel, index as i64 as u8);
                }
            }
            (_, Some(storage)) => {
                for (texel, &[r, g, b]) in bytes.chunks_exact_mut(storage.bytes()).zip(elements.as_chunks().0) {
                    TexelFormat::new(storage, Base::Rgba).encode(&[[r as f32, g as f32, b as f32, 1.0]], texel);
                }
            }
            (_, None) => {
                let fields = data_type.fields();
                for (unit, pixel) in bytes.chunks_exact_mut(data_type.unit()).zip(elements.chunks_exact(fields.len())) {
                    let parts =
                        fields.iter().zip(pixel).map(|(field, &value)| unsigned(value, field.max) << field.shift);
                    let word: u32 = parts.sum();
                    match unit.len() {
                        4 => unit.copy_from_slice(&word.to_ne_bytes()),
                        2 => unit.copy_from_slice(&(word as u16).to_ne_bytes()),
                        _ => unit[0] = word as u8,
                    }
                }
            }
        }
        if self.swap_bytes {
            swap_units(bytes, data_type.unit());
        }
    }
}

#[inline(always)]
fn numbers<T: Pod>(elements: &[f64], bytes: &mut [u8], convert: impl Fn(f64) -> T) {
    for (bytes, &element) in bytes.chunks_exact_mut(size_of::<T>()).zip(elements) {
        bytes.copy_from_slice(bytes_of(&convert(element)));
    }
}
