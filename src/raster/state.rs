//! The settings of the per-fragment operations. Each default is GL's initial state.

pub use crate::texture::Compare;

pub const TEXTURE_UNITS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AlphaTest {
    pub compare: Compare,
    pub reference: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthTest {
    pub compare: Compare,
    pub write: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StencilOp {
    Keep,
    Zero,
    Replace,
    Increment,
    Decrement,
    Invert,
    IncrementWrap,
    DecrementWrap,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StencilFace {
    pub compare: Compare,
    /// Clamped to the buffer's range when used.
    pub reference: i32,
    pub value_mask: u32,
    pub write_mask: u32,
    pub fail: StencilOp,
    pub depth_fail: StencilOp,
    pub pass: StencilOp,
}

impl Default for StencilFace {
    fn default() -> Self {
        let (fail, depth_fail, pass) = (StencilOp::Keep, StencilOp::Keep, StencilOp::Keep);
        Self { compare: Compare::Always, reference: 0, value_mask: !0, write_mask: !0, fail, depth_fail, pass }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendFactor {
    Zero,
    One,
    SourceColor,
    OneMinusSourceColor,
    DestinationColor,
    OneMinusDestinationColor,
    SourceAlpha,
    OneMinusSourceAlpha,
    DestinationAlpha,
    OneMinusDestinationAlpha,
    ConstantColor,
    OneMinusConstantColor,
    ConstantAlpha,
    OneMinusConstantAlpha,
    SourceAlphaSaturate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendEquation {
    Add,
    Subtract,
    ReverseSubtract,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlendFunction {
    pub source: BlendFactor,
    pub destination: BlendFactor,
    pub equation: BlendEquation,
}

impl Default for BlendFunction {
    fn default() -> Self {
        Self { source: BlendFactor::One, destination: BlendFactor::Zero, equation: BlendEquation::Add }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Blend {
    pub color: BlendFunction,
    pub alpha: BlendFunction,
    /// Unclamped; the renderer clamps it to the target's range.
    pub constant: [f32; 4],
}

/// The value is the truth table: bit 0 is the result for source 1 and destination 1, bit 1 for 1 and 0, bit 2 for 0
/// and 1, and bit 3 for 0 and 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogicOp {
    Clear,
    And,
    AndReverse,
    Copy,
    AndInverted,
    Noop,
    Xor,
    Or,
    Nor,
    Equivalent,
    Invert,
    OrReverse,
    CopyInverted,
    OrInverted,
    Nand,
    Set,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FogMode {
    Linear,
    Exp,
    Exp2,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fog {
    pub mode: FogMode,
    /// Unclamped.
    pub color: [f32; 4],
    pub density: f32,
    pub start: f32,
    pub end: f32,
}

impl Default for Fog {
    fn default() -> Self {
        Self { mode: FogMode::Exp, color: [0.0; 4], density: 1.0, start: 0.0, end: 1.0 }
    }
}

/// How fragments change their coverage in a multisampled target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SampleCoverage {
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    pub use_value: bool,
    pub value: f32,
    pub invert: bool,
}

impl Default for SampleCoverage {
    fn default() -> Self {
        Self { alpha_to_coverage: false, alpha_to_one: false, use_value: false, value: 1.0, invert: false }
    }
}

/// Row y of the 32×32 pattern, bottom row first; bit x is column x.
pub type PolygonStipple = [u32; 32];
