//! The fixed-function state, in the groups by which draws notice changes.

mod attribute_stacks;
mod enable;
mod fragments;
mod get;
mod hints;
mod lighting;
mod matrices;
mod primitives;
mod units;

pub use attribute_stacks::{AttributeStack, AttributeStacks};

use super::Tracked;
use super::evaluators::Evaluation;
use crate::geometry::*;
use crate::raster::*;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

#[derive(Default)]
pub struct State {
    /// The tops of the matrix stacks.
    pub modelview: Tracked<Matrix>,
    pub projection: Tracked<Matrix>,
    pub texture_matrices: Tracked<[Matrix; TEXTURE_UNITS]>,
    pub color_matrix: Tracked<Matrix>,
    pub program_matrices: Tracked<[Matrix; crate::shader::limits::PROGRAM_MATRICES]>,
    pub matrix_stacks: matrices::MatrixStacks,
    pub transform: Tracked<Transform>,
    pub viewport: Tracked<Viewport>,
    pub lighting: Tracked<Lighting>,
    /// Front and back. Draws ignore the members that colour material tracks; `Context::materials` has their values.
    pub materials: Tracked<[Material; 2]>,
    pub shading: Tracked<Shading>,
    pub programs: Tracked<ProgramFlags>,
    pub generics: Tracked<Generics>,
    pub point: Tracked<PointStyle>,
    pub line: Tracked<LineStyle>,
    pub polygon: Tracked<PolygonStyle>,
    pub polygon_stipple: Tracked<Stipple>,
    pub units: Tracked<[TextureUnit; TEXTURE_UNITS]>,
    /// Of the units that only shaders use, as far as a program has set any.
    pub upper_environments: Vec<crate::raster::TextureEnv>,
    pub active_unit: usize,
    pub fog: Tracked<FogState>,
    pub scissor: Tracked<Scissor>,
    pub multisample: Tracked<Multisample>,
    pub stencil: Tracked<StencilState>,
    pub depth: Tracked<DepthState>,
    pub color: Tracked<ColorState>,
    pub clear: ClearValues,
    pub evaluation: Tracked<Evaluation>,
    pub hints: hints::Hints,
    pub rasterizer_discard: bool,
    pub primitive_restart: bool,
    /// The counter of the active occlusion query.
    pub samples_passed: Tracked<Option<Arc<AtomicU64>>>,
}

/// ARB_color_buffer_float's clamp controls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClampMode {
    Never,
    Always,
    FixedOnly,
}

impl ClampMode {
    fn applies(self, has_floats: impl FnOnce() -> bool) -> bool {
        self == Self::Always || self == Self::FixedOnly && !has_floats()
    }
}

/// Clamps to [0, 1]; NaN becomes 0.
fn saturate(value: f64) -> f64 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shading {
    pub flat: bool,
    pub clamp_vertex_color: ClampMode,
}

impl Default for Shading {
    fn default() -> Self {
        Self { flat: false, clamp_vertex_color: ClampMode::Always }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ProgramFlags {
    /// Whether a vertex shader gives point sizes, and back colours.
    pub point_size: bool,
    pub two_sided: bool,
    /// Whether the vertex and the fragment assembly program are enabled.
    pub assemblies: [bool; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stipple(pub PolygonStipple);

impl Default for Stipple {
    fn default() -> Self {
        Self([!0; 32])
    }
}

/// A texture unit's state apart from its bindings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextureUnit {
    /// Indexed by `Shape`, up to `Shape::Cube`.
    pub enabled: [bool; 5],
    pub env: TextureEnv,
    pub texgen: [TexGen; 4],
}

impl Default for TextureUnit {
    fn default() -> Self {
        Self { enabled: [false; 5], env: TextureEnv::default(), texgen: TexGen::initial() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FogState {
    pub enabled: bool,
    pub fog: Fog,
    pub index: f32,
    pub uses_fog_coord: bool,
    pub color_sum: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Scissor {
    pub enabled: bool,
    pub origin: [i32; 2],
    pub size: [u32; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Multisample {
    pub enabled: bool,
    pub coverage: SampleCoverage,
}

impl Default for Multisample {
    fn default() -> Self {
        Self { enabled: true, coverage: SampleCoverage::default() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StencilState {
    pub enabled: bool,
    /// Chooses the second face for the back, and not the third.
    pub two_sided: bool,
    pub active_side: usize,
    /// The front, the back of EXT_stencil_two_side, and the back of OpenGL 2.0.
    pub faces: [StencilFace; 3],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthState {
    pub enabled: bool,
    pub test: DepthTest,
}

impl Default for DepthState {
    fn default() -> Self {
        Self { enabled: false, test: DepthTest { compare: Compare::Less, write: true } }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColorState {
    pub alpha_test_enabled: bool,
    /// The reference is unclamped.
    pub alpha_test: AlphaTest,
    pub blend_enabled: bool,
    pub blend: Blend,
    pub color_logic_enabled: bool,
    pub index_logic_enabled: bool,
    pub logic_op: LogicOp,
    pub dither: bool,
    pub write_mask: [bool; 4],
    pub index_write_mask: u32,
    pub clamp_fragment_color: ClampMode,
    pub clamp_read_color: ClampMode,
}

impl Default for ColorState {
    fn default() -> Self {
        Self {
            alpha_test_enabled: false,
            alpha_test: AlphaTest { compare: Compare::Always, reference: 0.0 },
            blend_enabled: false,
            blend: Blend::default(),
            color_logic_enabled: false,
            index_logic_enabled: false,
            logic_op: LogicOp::Copy,
            dither: true,
            write_mask: [true; 4],
            index_write_mask: !0,
            clamp_fragment_color: ClampMode::FixedOnly,
            clamp_read_color: ClampMode::FixedOnly,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClearValues {
    /// Unclamped.
    pub color: [f32; 4],
    /// The same without loss of precision, for integer buffers.
    pub exact_color: [f64; 4],
    pub index: f32,
    pub depth: f64,
    pub stencil: i32,
    pub accum: [f32; 4],
}

impl Default for ClearValues {
    fn default() -> Self {
        Self { color: [0.0; 4], exact_color: [0.0; 4], index: 0.0, depth: 1.0, stencil: 0, accum: [0.0; 4] }
    }
}
