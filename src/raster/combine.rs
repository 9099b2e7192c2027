//! Texture environments (OpenGL 1.5, section 3.8.13).

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EnvMode {
    Replace,
    Modulate,
    Decal,
    Blend,
    Add,
    Combine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CombineFunction {
    Replace,
    Modulate,
    Add,
    AddSigned,
    Interpolate,
    Subtract,
    Dot3Rgb,
    Dot3Rgba,
    /// EXT_texture_env_dot3's forms, which ignore the scale.
    Dot3RgbUnscaled,
    Dot3RgbaUnscaled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CombineSource {
    Texture,
    TextureUnit(u8),
    Constant,
    PrimaryColor,
    Previous,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CombineOperand {
    Color,
    OneMinusColor,
    Alpha,
    OneMinusAlpha,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Combiner {
    pub function: CombineFunction,
    pub sources: [CombineSource; 3],
    pub operands: [CombineOperand; 3],
    pub scale: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextureEnv {
    pub mode: EnvMode,
    /// Unclamped.
    pub color: [f32; 4],
    pub rgb: Combiner,
    pub alpha: Combiner,
    pub lod_bias: f32,
    /// Point sprites replace this unit's coordinates.
    pub coord_replace: bool,
}

impl Default for TextureEnv {
    fn default() -> Self {
        use {CombineOperand::*, CombineSource::*};
        let sources = [Texture, Previous, Constant];
        let rgb =
            Combiner { function: CombineFunction::Modulate, sources, operands: [Color, Color, Alpha], scale: 1.0 };
        let alpha = Combiner { operands: [Alpha; 3], ..rgb };
        Self { mode: EnvMode::Modulate, color: [0.0; 4], rgb, alpha, lod_bias: 0.0, coord_replace: false }
    }
}
