//! How texels lie in our own memory.

/// Colour layouts always hold the four components as a sampler returns them, so luminance is stored as (L, L, L, 1)
/// and alpha as (0, 0, 0, A). That costs memory, and gives every 8-bit format the fast sampler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// The bytes R, G, B, A.
    Rgba8,
    /// The bytes B, G, R, A.
    Bgra8,
    /// As `Rgba8`, with R, G and B in the sRGB encoding.
    Srgba8,
    Rgba8Snorm,
    Rgba16,
    Rgba16Snorm,
    Rgba16Float,
    Rgba32Float,
    /// A u32 laid out as GL_UNSIGNED_INT_10F_11F_11F_REV.
    PackedFloat,
    /// A u32 laid out as GL_UNSIGNED_INT_5_9_9_9_REV.
    SharedExponent,
    Rgba8Uint,
    Rgba8Int,
    Rgba16Uint,
    Rgba16Int,
    Rgba32Uint,
    Rgba32Int,
    /// A u32 with depth in its upper 24 bits and stencil in its lower 8.
    Depth24Stencil8,
    /// An f32, then a u32 with stencil in its lower 8 bits.
    Depth32FloatStencil8,
}

/// What the bits of a component mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numeric {
    Unorm,
    Snorm,
    Float,
    Uint,
    Int,
}

impl Numeric {
    /// What colours are clamped to, if anything.
    pub const fn range(self) -> Option<[f32; 2]> {
        match self {
            Self::Unorm => Some([0.0, 1.0]),
            Self::Snorm => Some([-1.0, 1.0]),
            Self::Float | Self::Uint | Self::Int => None,
        }
    }

    pub fn clamp(self, color: [f32; 4]) -> [f32; 4] {
        self.range().map_or(color, |[low, high]| color.map(|c| if c > low { c.min(high) } else { low }))
    }
}

impl Storage {
    pub const fn bytes(self) -> usize {
        match self {
            Self::Rgba32Float | Self::Rgba32Uint | Self::Rgba32Int => 16,
            Self::Rgba16 | Self::Rgba16Snorm | Self::Rgba16Float | Self::Rgba16Uint | Self::Rgba16Int => 8,
            Self::Depth32FloatStencil8 => 8,
            _ => 4,
        }
    }

    /// Of the colour components, or of depth.
    pub const fn numeric(self) -> Numeric {
        match self {
            Self::Rgba8 | Self::Bgra8 | Self::Srgba8 | Self::Rgba16 | Self::Depth24Stencil8 => Numeric::Unorm,
            Self::Rgba8Snorm | Self::Rgba16Snorm => Numeric::Snorm,
            Self::Rgba8Uint | Self::Rgba16Uint | Self::Rgba32Uint => Numeric::Uint,
            Self::Rgba8Int | Self::Rgba16Int | Self::Rgba32Int => Numeric::Int,
            Self::Rgba16Float | Self::Rgba32Float | Self::PackedFloat | Self::SharedExponent => Numeric::Float,
            Self::Depth32FloatStencil8 => Numeric::Float,
        }
    }

    /// Four linear bytes, which the renderer filters and blends without unpacking them to floats.
    pub const fn is_plain_bytes(self) -> bool {
        matches!(self, Self::Rgba8 | Self::Bgra8)
    }

    pub const fn is_integer(self) -> bool {
        matches!(self.numeric(), Numeric::Uint | Numeric::Int)
    }
}

/// Which components of a texel mean something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Red,
    Rg,
    Rgb,
    Rgba,
    Depth,
    Stencil,
    DepthStencil,
}

impl Base {
    pub const fn has_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    pub const fn has_stencil(self) -> bool {
        matches!(self, Self::Stencil | Self::DepthStencil)
    }

    pub const fn is_color(self) -> bool {
        !self.has_depth() && !self.has_stencil()
    }

    pub const fn has_alpha(self) -> bool {
        matches!(self, Self::Alpha | Self::LuminanceAlpha | Self::Intensity | Self::Rgba)
    }

    /// As `expand`, but as queries return a texel: luminance and intensity in red alone (OpenGL 1.5, table 6.1).
    #[inline(always)]
    pub fn isolate<T: Copy>(self, color: [T; 4], zero: T, one: T) -> [T; 4] {
        match self {
            Self::Luminance | Self::Intensity => [color[0], zero, zero, one],
            Self::LuminanceAlpha => [color[0], zero, zero, color[3]],
            _ => self.expand(color, zero, one),
        }
    }

    /// Keeps this format's components of a colour, and fills in the others as a sampler returns them.
    #[inline(always)]
    pub fn expand<T: Copy>(self, [r, g, b, a]: [T; 4], zero: T, one: T) -> [T; 4] {
        match self {
            Self::Alpha => [zero, zero, zero, a],
            Self::Luminance | Self::Depth | Self::Stencil | Self::DepthStencil => [r, r, r, one],
            Self::LuminanceAlpha => [r, r, r, a],
            Self::Intensity => [r; 4],
            Self::Red => [r, zero, zero, one],
            Self::Rg => [r, g, zero, one],
            Self::Rgb => [r, g, b, one],
            Self::Rgba => [r, g, b, a],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TexelFormat {
    pub storage: Storage,
    pub base: Base,
}

impl TexelFormat {
    pub const fn new(storage: Storage, base: Base) -> Self {
        Self { storage, base }
    }

    pub fn bits(self) -> Bits {
        let [red, green, blue, alpha] = match self.storage {
            Storage::PackedFloat => [11, 11, 10, 0],
            Storage::SharedExponent => [9, 9, 9, 0],
            storage => [storage.bytes() as u8 * 2; 4],
        };
        let depth = if self.storage == Storage::Depth24Stencil8 { 24 } else { 32 };
        let none = Bits::default();
        match self.base {
            Base::Alpha => Bits { alpha, ..none },
            Base::Luminance => Bits { luminance: red, ..none },
            Base::LuminanceAlpha => Bits { luminance: red, alpha, ..none },
            Base::Intensity => Bits { intensity: red, ..none },
            Base::Red => Bits { red, ..none },
            Base::Rg => Bits { red, green, ..none },
            Base::Rgb => Bits { red, green, blue, ..none },
            Base::Rgba => Bits { red, green, blue, alpha, ..none },
            Base::Depth => Bits { depth, ..none },
            Base::Stencil => Bits { stencil: 8, ..none },
            Base::DepthStencil => Bits { depth, stencil: 8, ..none },
        }
    }
}

/// The resolution at which each component is really stored; 0 for those that a format lacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bits {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
    pub alpha: u8,
    pub luminance: u8,
    pub intensity: u8,
    pub depth: u8,
    pub stencil: u8,
}
