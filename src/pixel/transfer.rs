//! The state of the pixel transfer operations (OpenGL 1.5, section 3.6.3).

use super::{ColorTable, Filter, Histogram, Minmax, Rgba};
use crate::api::token_enum;
use bytemuck::{NoUninit, bytes_of};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScaleBias {
    pub scale: Rgba,
    pub bias: Rgba,
}

impl Default for ScaleBias {
    fn default() -> Self {
        Self { scale: [1.0; 4], bias: [0.0; 4] }
    }
}

impl ScaleBias {
    pub fn apply(&self, colors: &mut [Rgba]) {
        let Self { scale, bias } = *self;
        for color in colors {
            (0..4).for_each(|i| color[i] = color[i] * scale[i] + bias[i]);
        }
    }
}

token_enum! {
    pub enum MapName {
        IndexToRed = PIXEL_MAP_I_TO_R, IndexToGreen = PIXEL_MAP_I_TO_G, IndexToBlue = PIXEL_MAP_I_TO_B,
        IndexToAlpha = PIXEL_MAP_I_TO_A, Index = PIXEL_MAP_I_TO_I, Stencil = PIXEL_MAP_S_TO_S,
        Red = PIXEL_MAP_R_TO_R, Green = PIXEL_MAP_G_TO_G, Blue = PIXEL_MAP_B_TO_B, Alpha = PIXEL_MAP_A_TO_A,
    }
}

impl MapName {
    pub fn takes_indices(self) -> bool {
        (self as usize) < Self::Red as usize
    }

    pub fn gives_indices(self) -> bool {
        matches!(self, Self::Index | Self::Stencil)
    }
}

token_enum! {
    pub enum TableName {
        First = COLOR_TABLE,
        PostConvolution = POST_CONVOLUTION_COLOR_TABLE,
        PostMatrix = POST_COLOR_MATRIX_COLOR_TABLE,
    }
}

token_enum! {
    pub enum FilterName { D1 = CONVOLUTION_1D, D2 = CONVOLUTION_2D, Separable = SEPARABLE_2D }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Enabled {
    /// Indexed by `TableName`.
    pub tables: [bool; 3],
    /// Indexed by `FilterName`.
    pub filters: [bool; 3],
    pub histogram: bool,
    pub minmax: bool,
}

token_enum! {
    #[derive(Default)]
    pub enum BorderMode { #[default] Reduce = REDUCE, Constant = CONSTANT_BORDER, Replicate = REPLICATE_BORDER }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FilterModes {
    /// Applied when the filter is loaded.
    pub load: ScaleBias,
    pub border: BorderMode,
    pub border_color: Rgba,
}

/// What GL_PIXEL_MODE_BIT saves, apart from the read buffer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Modes {
    pub map_color: bool,
    pub map_stencil: bool,
    pub index_shift: i32,
    pub index_offset: i32,
    pub color: ScaleBias,
    pub depth_scale: f32,
    pub depth_bias: f32,
    pub post_convolution: ScaleBias,
    pub post_matrix: ScaleBias,
    /// The least and the greatest colour of INGR_color_clamp.
    pub clamp: [Rgba; 2],
    pub zoom: [f32; 2],
    pub enabled: Enabled,
    /// Applied when a colour table is loaded.
    pub tables: [ScaleBias; 3],
    pub filters: [FilterModes; 3],
}

pub(super) const IDENTITY: [Rgba; 4] =
    [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
pub const UNIT_RANGE: [Rgba; 2] = [[0.0; 4], [1.0; 4]];

impl Default for Modes {
    fn default() -> Self {
        Self {
            map_color: false,
            map_stencil: false,
            index_shift: 0,
            index_offset: 0,
            color: ScaleBias::default(),
            depth_scale: 1.0,
            depth_bias: 0.0,
            post_convolution: ScaleBias::default(),
            post_matrix: ScaleBias::default(),
            clamp: UNIT_RANGE,
            zoom: [1.0; 2],
            enabled: Enabled::default(),
            tables: Default::default(),
            filters: Default::default(),
        }
    }
}

/// Quicker than comparing floats one by one.
#[inline(always)]
pub(super) fn same_bits<T: NoUninit>(a: &T, b: &T) -> bool {
    bytes_of(a) == bytes_of(b)
}

pub struct Transfer {
    pub modes: Modes,
    /// Indexed by `MapName`. None is empty, and those that take indices have a power of two of entries.
    pub maps: [Vec<f64>; 10],
    pub tables: [ColorTable; 3],
    pub filters: [Filter; 3],
    pub histogram: Histogram,
    pub minmax: Minmax,
}

impl Default for Transfer {
    fn default() -> Self {
        Self {
            modes: Modes::default(),
            maps: std::array::from_fn(|_| vec![0.0]),
            tables: Default::default(),
            filters: Default::default(),
            histogram: Histogram::default(),
            minmax: Minmax::default(),
        }
    }
}

impl Transfer {
    /// True in the usual case that no stage would change a colour or look at one.
    #[inline]
    pub fn keeps_colors(&self, matrix: &[Rgba; 4]) -> bool {
        let Modes { map_color, enabled, color, post_matrix, clamp, .. } = &self.modes;
        let is_idle = |stage: &ScaleBias| same_bits(&[stage.scale, stage.bias], &[[1.0; 4], [0.0; 4]]);
        let is_switched_off = !map_color && *enabled == Enabled::default() && same_bits(clamp, &UNIT_RANGE);
        is_switched_off && is_idle(color) && is_idle(post_matrix) && same_bits(matrix, &IDENTITY)
    }

    /// Whether colours end in a sink.
    pub fn may_discard(&self) -> bool {
        self.modes.enabled.histogram && self.histogram.sink || self.modes.enabled.minmax && self.minmax.sink
    }

    /// Indices have 32 bits, and none to the right of the binary point.
    pub(super) fn shift_index(&self, index: f64) -> u32 {
        let (index, shift) = (index as i64 as u32, self.modes.index_shift);
        let shifted = if shift > 0 { index.checked_shl(shift as u32) } else { index.checked_shr(shift.unsigned_abs()) };
        shifted.unwrap_or(0).wrapping_add_signed(self.modes.index_offset)
    }

    #[inline]
    pub(super) fn look_up(&self, map: usize, index: u32) -> f64 {
        self.maps[map][index as usize & (self.maps[map].len() - 1)]
    }
}
