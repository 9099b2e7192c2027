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
    /// A u32 with depth in its upper 24 bits and stencil in its lower 8.
    Depth24Stencil8,
    /// An f32, then a u32 with stencil in its lower 8 bits.
    Depth32FloatStencil8,
}

impl Storage {
    pub const fn bytes(self) -> usize {
        match self {
            Self::Rgba8 | Self::Bgra8 | Self::Srgba8 | Self::Rgba8Snorm | Self::Depth24Stencil8 => 4,
            Self::Rgba16 | Self::Rgba16Snorm | Self::Rgba16Float | Self::Depth32FloatStencil8 => 8,
            Self::Rgba32Float => 16,
        }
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
}
