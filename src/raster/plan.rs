//! The description of a draw that tile workers follow. It is resolved once, and never changes.

use super::program::Step;
use super::*;
use crate::texture::Image;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

/// The value of depth 1 in a fixed-point depth buffer.
pub const DEPTH_MAX: u32 = 0xff_ffff;
/// The unit of polygon offset: the least difference that always survives the rounding of a float.
pub const DEPTH_STEP: f32 = 2.0 / DEPTH_MAX as f32;

/// The most slots that fixed-function shading reads.
pub const MAX_SLOTS: usize = 6 + TEXTURE_UNITS;

/// Where a processed vertex keeps its values, in slots of four floats. Slot 0 is the position, and slot 1 the primary
/// colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// The secondary colour is in slot 2.
    pub secondary: bool,
    pub fog: bool,
    pub tex_coords: usize,
    /// A program's own varyings.
    pub generics: usize,
    /// The last of those, which come from the provoking vertex alone and may hold integers.
    pub flats: usize,
    /// Three more slots keep what only a vertex shader knows: clip and eye coordinates, and the point size.
    pub programmed: bool,
    /// Two more after those keep its clip distances.
    pub distances: bool,
    /// The back's colours come last.
    pub two_sided: bool,
}

impl Layout {
    pub const COLOR: usize = 1;
    pub const SECONDARY: usize = 2;

    pub fn colors(self) -> usize {
        1 + usize::from(self.secondary)
    }

    pub fn fog_slot(self) -> usize {
        Self::COLOR + self.colors()
    }

    pub fn tex_coord_slot(self, index: usize) -> usize {
        self.fog_slot() + usize::from(self.fog) + index
    }

    pub fn generic_slot(self, index: usize) -> usize {
        self.tex_coord_slot(self.tex_coords) + index
    }

    pub fn is_flat(self, slot: usize) -> bool {
        (self.clip_slot() - self.flats..self.clip_slot()).contains(&slot)
    }

    pub fn clip_slot(self) -> usize {
        self.generic_slot(self.generics)
    }

    /// Also the end of the slots that are interpolated.
    pub fn back_slot(self) -> usize {
        self.clip_slot() + if self.programmed { 3 + 2 * usize::from(self.distances) } else { 0 }
    }

    pub fn slots(self) -> usize {
        self.back_slot() + if self.two_sided { self.colors() } else { 0 }
    }
}

/// How primitives turn into fragments.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outline {
    /// Coverage is decided at each sample's own position.
    pub multisampled: bool,
    pub smooth_points: bool,
    /// A sprite's t rises upward.
    pub sprites_rise: bool,
    pub smooth_lines: bool,
    pub line_width: f32,
    /// The pattern and its repeat count.
    pub line_stipple: Option<(u16, u32)>,
    pub smooth_polygons: bool,
    /// The factor and the units, for filled polygons.
    pub polygon_offset: Option<[f32; 2]>,
}

/// The source of a pixel rectangle's fragments.
#[derive(Clone, Debug)]
pub struct Picture {
    pub image: Arc<Image>,
    /// The raster position.
    pub origin: [f32; 2],
    /// Where the image lies in the whole rectangle.
    pub offset: [u32; 2],
    pub zoom: [f32; 2],
    /// The pixels whose centres the zoomed image covers.
    pub bounds: Rect,
}

/// What glClear writes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clear {
    /// Wide enough for the integers of any buffer.
    pub color: Option<[f64; 4]>,
    /// The one of the target's colour buffers that gets it, if not all do.
    pub only_buffer: Option<u8>,
    pub depth: Option<f64>,
    /// The value and the write mask.
    pub stencil: Option<(u8, u8)>,
}

#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// The scissor box, inside the target.
    pub bounds: Rect,
    /// The part of `bounds` inside the viewport, which stands in for clipping triangles to its sides.
    pub triangle_bounds: Rect,
    pub outline: Outline,
    pub polygon_stipple: Option<Box<PolygonStipple>>,
    pub picture: Option<Picture>,
    pub clear: Clear,

    pub layout: Layout,
    pub flat: bool,
    /// The colour is an index, held in red as index / 255.
    pub indexed: bool,
    pub clamp_color: bool,
    /// Every colour is in [0, 1] and ends up in 8 bits, so that 15-bit fractions are exact enough.
    pub low_precision: bool,
    /// The set of units that the layout has texture coordinates of.
    pub tex_coord_units: u32,
    /// One for each of those, unless there is a shader.
    pub textures: Vec<TextureStage>,
    pub shader: Option<Box<FragmentShader>>,
    pub fog: Option<Fog>,
    pub coverage: Option<SampleCoverage>,
    pub alpha_test: Option<AlphaTest>,
    /// What alpha is multiplied by before it is rounded for the test; `None` compares floats.
    pub alpha_levels: Option<f32>,
    pub program: Program,

    /// Front and back.
    pub stencil: Option<[StencilFace; 2]>,
    pub depth: Option<DepthTest>,
    /// What fragments' depths are clamped to.
    pub depth_limits: [f32; 2],
    pub samples_passed: Option<Arc<AtomicU64>>,

    pub merge: Merge,
    /// Colours are converted to and from the encoding of an sRGB buffer.
    pub encodes_srgb: bool,
    /// The writable bits of an 8-bit red, green, blue and alpha; wider components are all or nothing.
    pub write_mask: [u8; 4],
}

/// How a fragment's colour meets the one in the target.
#[derive(Clone, Copy, Debug, Default)]
pub enum Merge {
    #[default]
    Replace,
    Blend(Blend),
    Logic(LogicOp),
}

impl Plan {
    pub fn writes_color(&self) -> bool {
        self.write_mask != [0; 4]
    }

    pub fn shades(&self) -> bool {
        self.writes_color() || self.tests_wait()
    }

    /// Whether each fragment that passes the tests replaces all of its pixel's colour.
    pub fn is_opaque(&self) -> bool {
        matches!(self.merge, Merge::Replace)
            && self.write_mask == [u8::MAX; 4]
            && !self.discards()
            && self.shader.as_ref().is_none_or(|shader| !shader.colors.contains(&None))
    }

    /// Whether fragments simply get the primary colour.
    pub fn only_colors(&self) -> bool {
        let is_simple = matches!(self.merge, Merge::Replace) && !self.discards() && !self.tests_wait() && !self.indexed;
        is_simple && matches!(self.program.steps[..], [Step::Color { .. }])
    }

    /// The depth test, if it can be made alone and before shading. Where the tests wait, what fails it now fails it
    /// later too, unless a write can move a stored depth either way.
    pub fn early_depth_test(&self) -> Option<DepthTest> {
        let is_sure =
            |test: &DepthTest| !self.tests_wait() || test.compare != Compare::NotEqual && !self.depth_is_given();
        self.depth.filter(|test| self.stencil.is_none() && is_sure(test))
    }

    pub fn depth_is_given(&self) -> bool {
        self.picture.as_ref().is_some_and(|picture| picture.image.format().base.has_depth())
            || self.shader.as_ref().is_some_and(|shader| shader.depth.is_some())
    }

    /// Whether the depth and stencil tests come after shading.
    pub fn tests_wait(&self) -> bool {
        let leaves_traces =
            self.depth.is_some_and(|test| test.write) || self.stencil.is_some() || self.samples_passed.is_some();
        self.discards() && leaves_traces || self.depth_is_given()
    }

    fn discards(&self) -> bool {
        self.alpha_test.is_some()
            || self.coverage.is_some()
            || self.shader.as_ref().is_some_and(|shader| shader.discarded.is_some())
    }
}
