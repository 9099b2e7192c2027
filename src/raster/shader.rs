//! Shaders, with all that a draw has given them.

use super::TextureStage;
use crate::shader::{Bound, Operand};

#[derive(Clone, Debug)]
pub struct BoundShader {
    pub bound: Bound,
    /// For each of the program's samplers; `None` if its texture is incomplete, or the stage does not use it.
    pub textures: Vec<Option<TextureStage>>,
}

/// Takes the place of texturing, colour sum and fog.
#[derive(Clone, Debug)]
pub struct FragmentShader {
    pub shader: BoundShader,
    /// The colour that coverage and the alpha test go by.
    pub first_color: Option<[Operand; 4]>,
    /// For each of the target's colour buffers.
    pub colors: Vec<Option<[Operand; 4]>>,
    pub depth: Option<Operand>,
    pub discarded: Option<Operand>,
    /// The units whose coordinates a point replaces.
    pub sprite_units: u32,
    /// Interpolates at the sample, which is inside the primitive, and not at the pixel's centre.
    pub has_centroid: bool,
}
