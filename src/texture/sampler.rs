//! What the renderer needs to sample a texture.

use super::Image;
use crate::pixel::Base;
use std::sync::Arc;

/// In rising priority for fixed-function texturing, which does not use the arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    D1,
    D2,
    Rectangle,
    D3,
    Cube,
    D1Array,
    D2Array,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    Nearest,
    Linear,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    Repeat,
    MirroredRepeat,
    Clamp,
    ClampToEdge,
    ClampToBorder,
}

/// Bit 0 passes "less", bit 1 "equal" and bit 2 "greater".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compare {
    Never,
    Less,
    Equal,
    LessEqual,
    Greater,
    NotEqual,
    GreaterEqual,
    Always,
}

/// Where a component of a shader's lookup comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Swizzle {
    Red,
    Green,
    Blue,
    Alpha,
    Zero,
    One,
}

impl Swizzle {
    pub const IDENTITY: [Self; 4] = [Self::Red, Self::Green, Self::Blue, Self::Alpha];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampler {
    pub magnify: Filter,
    pub minify: Filter,
    /// How levels are chosen; `None` without mipmapping.
    pub mipmap: Option<Filter>,
    pub wrap: [Wrap; 3],
    /// As the program gave it; the renderer clamps it to the format's range.
    pub border_color: [f32; 4],
    pub min_lod: f32,
    pub max_lod: f32,
    pub lod_bias: f32,
    pub max_anisotropy: f32,
    /// Applies to depth textures only.
    pub compare: Option<Compare>,
}

/// A complete texture, frozen.
#[derive(Debug)]
pub struct Sampled {
    pub shape: Shape,
    pub sampler: Sampler,
    /// The images' base format; for a depth texture, the one that GL_DEPTH_TEXTURE_MODE names.
    pub base: Base,
    pub swizzle: [Swizzle; 4],
    /// Cube maps are filtered across the edges of their faces, and minification starts at a level of detail of 0.
    pub is_es3: bool,
    /// 0 or 1, on each axis that the shape filters.
    pub border: u32,
    /// From the base level to the last that can be used, all in one storage. A cube map has its six faces for each
    /// level in turn. Without mipmapping, only texelFetch and textureSize see those after the base level.
    pub images: Vec<Arc<Image>>,
}
