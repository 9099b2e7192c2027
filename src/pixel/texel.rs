//! Reads and writes runs of texels. Bytes need no alignment, and the shorter of the two slices sets the count.
//! sRGB values pass unconverted, except through the functions named linear.

use super::numbers::*;
use super::{Base, Numeric, Storage, TexelFormat};
use bytemuck::{Pod, bytes_of, pod_read_unaligned};
use half::f16;

pub type Rgba = [f32; 4];

const DEPTH24_MAX: u32 = 0xff_ffff;

#[inline(always)]
fn read<T: Pod, V>(bytes: &[u8], values: &mut [V], convert: impl Fn(T) -> V) {
    for (texel, value) in bytes.chunks_exact(size_of::<T>()).zip(values) {
        *value = convert(pod_read_unaligned(texel));
    }
}

#[inline(always)]
fn write<T: Pod, V: Copy>(values: &[V], bytes: &mut [u8], convert: impl Fn(V) -> T) {
    for (texel, &value) in bytes.chunks_exact_mut(size_of::<T>()).zip(values) {
        texel.copy_from_slice(bytes_of(&convert(value)));
    }
}

/// `array::map`, which is not reliably inlined.
#[inline(always)]
fn each<T, U>([a, b, c, d]: [T; 4], convert: impl Fn(T) -> U) -> [U; 4] {
    [convert(a), convert(b), convert(c), convert(d)]
}

impl TexelFormat {
    /// Colours as a sampler returns them. Depth comes as (D, D, D, 1), and integers at face value.
    pub fn decode(self, bytes: &[u8], colors: &mut [Rgba]) {
        let unorm8 = |c: u8| f32::from(c) / 255.0;
        match self.storage {
            Storage::Rgba8 | Storage::Srgba8 => read(bytes, colors, |t| each(t, unorm8)),
            Storage::Bgra8 => read(bytes, colors, |[b, g, r, a]: [u8; 4]| each([r, g, b, a], unorm8)),
            Storage::Rgba8Snorm => read(bytes, colors, |t| each(t, |c: i8| from_snorm(c.into(), 127.0))),
            Storage::Rgba16 => read(bytes, colors, |t| each(t, |c: u16| f32::from(c) / 65535.0)),
            Storage::Rgba16Snorm => read(bytes, colors, |t| each(t, |c: i16| from_snorm(c.into(), 32767.0))),
            Storage::Rgba16Float => read(bytes, colors, |t| each(t, |c| f16::from_bits(c).to_f32())),
            Storage::Rgba32Float => read(bytes, colors, |t| t),
            Storage::PackedFloat => read(bytes, colors, from_packed_float),
            Storage::SharedExponent => read(bytes, colors, from_shared_exponent),
            storage => {
                for (texel, color) in bytes.chunks_exact(storage.bytes()).zip(&mut *colors) {
                    *color = match storage.is_integer() {
                        true => each(storage.integers(texel), |c| c as f32),
                        false => [storage.depth(texel) as f32; 4],
                    };
                }
            }
        }
        if self.base != Base::Rgba {
            let decoded = colors.iter_mut().take(bytes.len() / self.storage.bytes());
            decoded.for_each(|color| *color = self.base.expand(*color, 0.0, 1.0));
        }
    }

    /// Clamps to the storage's range. Depth is taken from red, and leaves stencil as it is.
    pub fn encode(self, colors: &[Rgba], bytes: &mut [u8]) {
        if self.base == Base::Rgba {
            return self.storage.encode(colors, bytes);
        }
        const RUN: usize = 16;
        for (colors, bytes) in colors.chunks(RUN).zip(bytes.chunks_mut(RUN * self.storage.bytes())) {
            let mut expanded = [[0.0; 4]; RUN];
            expanded.iter_mut().zip(colors).for_each(|(to, &color)| *to = self.base.expand(color, 0.0, 1.0));
            self.storage.encode(&expanded[..colors.len()], bytes);
        }
    }

    /// As `decode`, but as a shader sees colours: sRGB is made linear, and integers come as their 32 bits.
    pub fn decode_linear(self, bytes: &[u8], colors: &mut [Rgba]) {
        match self.storage {
            Storage::Srgba8 => {
                let linear = |byte: u8| SRGB_TO_LINEAR[usize::from(byte)];
                read(bytes, colors, |[r, g, b, a]: [u8; 4]| {
                    self.base.expand([linear(r), linear(g), linear(b), f32::from(a) / 255.0], 0.0, 1.0)
                })
            }
            storage if storage.is_integer() => {
                for (texel, color) in bytes.chunks_exact(storage.bytes()).zip(colors) {
                    *color =
                        each(self.base.expand(storage.integers(texel), 0.0, 1.0), |c| f32::from_bits(c as i64 as u32));
                }
            }
            _ => self.decode(bytes, colors),
        }
    }

    /// The inverse of `decode_linear`. Integers saturate.
    pub fn encode_linear(self, colors: &[Rgba], bytes: &mut [u8]) {
        match self.storage {
            Storage::Srgba8 => write(colors, bytes, |[r, g, b, a]| {
                let alpha = to_unorm(a, 255.0) as u8;
                self.base.expand([linear_to_srgb(r), linear_to_srgb(g), linear_to_srgb(b), alpha], 0, u8::MAX)
            }),
            storage if storage.is_integer() => {
                let is_signed = storage.numeric() == Numeric::Int;
                let value = |c: f32| if is_signed { f64::from(c.to_bits() as i32) } else { f64::from(c.to_bits()) };
                for (texel, &color) in bytes.chunks_exact_mut(storage.bytes()).zip(colors) {
                    storage.set_integers(texel, self.base.expand(each(color, value), 0.0, 1.0));
                }
            }
            _ => self.encode(colors, bytes),
        }
    }

    /// This format, with any sRGB values taken as they are stored.
    pub fn without_srgb(self) -> Self {
        if self.storage == Storage::Srgba8 { Self { storage: Storage::Rgba8, ..self } } else { self }
    }

    /// One texel, in the first `storage.bytes()` bytes.
    pub fn encode_texel(self, color: Rgba) -> [u8; 16] {
        let mut bytes = [0; 16];
        self.encode(&[color], &mut bytes);
        bytes
    }
}

impl Storage {
    fn encode(self, colors: &[Rgba], bytes: &mut [u8]) {
        let unorm8 = |c| to_unorm(c, 255.0) as u8;
        match self {
            Self::Rgba8 | Self::Srgba8 => write(colors, bytes, |c| each(c, unorm8)),
            Self::Bgra8 => write(colors, bytes, |[r, g, b, a]| each([b, g, r, a], unorm8)),
            Self::Rgba8Snorm => write(colors, bytes, |c| each(c, |c| to_snorm(c, 127.0) as i8)),
            Self::Rgba16 => write(colors, bytes, |c| each(c, |c| to_unorm(c, 65535.0) as u16)),
            Self::Rgba16Snorm => write(colors, bytes, |c| each(c, |c| to_snorm(c, 32767.0) as i16)),
            Self::Rgba16Float => write(colors, bytes, |c| each(c, |c| f16::from_f32(c).to_bits())),
            Self::Rgba32Float => write(colors, bytes, |c| c),
            Self::PackedFloat => write(colors, bytes, to_packed_float),
            Self::SharedExponent => write(colors, bytes, to_shared_exponent),
            _ => {
                for (texel, &color) in bytes.chunks_exact_mut(self.bytes()).zip(colors) {
                    match self.is_integer() {
                        true => self.set_integers(texel, each(color, f64::from)),
                        false => self.set_depth(texel, color[0].into()),
                    }
                }
            }
        }
    }

    /// The components of the first texel of an integer storage.
    pub fn integers(self, texel: &[u8]) -> [f64; 4] {
        fn widen<T: Pod + Into<f64>>(texel: &[u8]) -> [f64; 4] {
            each(pod_read_unaligned(&texel[..size_of::<[T; 4]>()]), T::into)
        }
        match self {
            Self::Rgba8Int => widen::<i8>(texel),
            Self::Rgba16Uint => widen::<u16>(texel),
            Self::Rgba16Int => widen::<i16>(texel),
            Self::Rgba32Uint => widen::<u32>(texel),
            Self::Rgba32Int => widen::<i32>(texel),
            _ => widen::<u8>(texel),
        }
    }

    /// Saturates.
    pub fn set_integers(self, texel: &mut [u8], values: [f64; 4]) {
        match self {
            Self::Rgba8Int => write(&[values], texel, |v| each(v, |c| c as i8)),
            Self::Rgba16Uint => write(&[values], texel, |v| each(v, |c| c as u16)),
            Self::Rgba16Int => write(&[values], texel, |v| each(v, |c| c as i16)),
            Self::Rgba32Uint => write(&[values], texel, |v| each(v, |c| c as u32)),
            Self::Rgba32Int => write(&[values], texel, |v| each(v, |c| c as i32)),
            _ => write(&[values], texel, |v| each(v, |c| c as u8)),
        }
    }

    /// The depth of the first texel of a depth and stencil storage.
    #[inline]
    pub fn depth(self, texel: &[u8]) -> f64 {
        match self {
            Self::Depth24Stencil8 => f64::from(word(texel, 0) >> 8) / f64::from(DEPTH24_MAX),
            _ => f32::from_bits(word(texel, 0)).into(),
        }
    }

    /// Clamps to [0, 1], and leaves stencil as it is.
    #[inline]
    pub fn set_depth(self, texel: &mut [u8], depth: f64) {
        let bits = match self {
            Self::Depth24Stencil8 => to_wide_unorm(depth, DEPTH24_MAX) << 8 | word(texel, 0) & 0xff,
            _ => unit(depth as f32).to_bits(),
        };
        texel[..4].copy_from_slice(&bits.to_ne_bytes());
    }

    #[inline]
    pub fn stencil(self, texel: &[u8]) -> u8 {
        word(texel, self.bytes() - 4) as u8
    }

    #[inline]
    pub fn set_stencil(self, texel: &mut [u8], stencil: u8) {
        let at = self.bytes() - 4;
        let bits = word(texel, at) & !0xff | u32::from(stencil);
        texel[at..at + 4].copy_from_slice(&bits.to_ne_bytes());
    }
}

#[inline(always)]
fn word(bytes: &[u8], at: usize) -> u32 {
    pod_read_unaligned(&bytes[at..at + 4])
}
