//! All that vertex processing needs to know, apart from what changes at nearly every draw.

use super::lighting::LightModel;
use super::*;
use crate::raster::{GUARD_BAND, Kind, Layout};

#[derive(Clone, Debug)]
pub struct TexCoordSettings {
    pub unit: usize,
    /// `None` if no coordinate is generated.
    pub texgen: Option<[TexGen; 4]>,
    /// `None` for the identity.
    pub matrix: Option<Matrix>,
}

/// From normalised device coordinates to window coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub scale: [f32; 3],
    pub centre: [f32; 3],
}

impl Window {
    pub fn new(viewport: &Viewport) -> Self {
        let ([near, far], half) = (viewport.depth_range, viewport.size.map(|size| size as f32 * 0.5));
        let [x, y] = [0, 1].map(|axis| viewport.origin[axis] as f32 + half[axis]);
        Self { scale: [half[0], half[1], ((far - near) * 0.5) as f32], centre: [x, y, ((far + near) * 0.5) as f32] }
    }
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub layout: Layout,
    /// Takes the place of transformation, lighting and texture coordinate generation.
    pub shader: Option<Box<VertexShader>>,
    pub projection: Matrix,
    pub window: Window,
    pub transform: Transform,
    pub lighting: Option<LightModel>,
    /// One for each of the layout's texture coordinates.
    pub tex_coords: Vec<TexCoordSettings>,
    pub uses_fog_coord: bool,
    pub flat: bool,
    pub clamp_colors: bool,
    pub indexed: bool,
    pub multisampled: bool,
    /// OpenGL ES 3.0, section 2.18: the viewport cuts wide points and lines, instead of the sides clipping their centres.
    pub cuts_wide_primitives: bool,
    pub point: PointStyle,
    pub line: LineStyle,
    pub polygon: PolygonStyle,
    /// For feedback, selection and the raster position: a position is window x, y and z, and clip w, all floats.
    pub reporting: bool,
}

impl Settings {
    pub fn is_filled(&self) -> bool {
        (0..2).all(|side| self.polygon.modes[side] == PolygonMode::Fill || self.culls(side))
    }

    pub fn culls(&self, side: usize) -> bool {
        self.polygon.cull && self.polygon.cull_faces.includes(side)
    }

    /// The least and the greatest x / w and y / w that need no clipping. Filled triangles are cut to the viewport by
    /// their bounds, so they are only clipped to the guard band.
    pub fn side_limits(&self, kind: Kind) -> [[f32; 2]; 2] {
        let loose = kind == Kind::Triangle && self.is_filled() && !self.reporting;
        let margin = if self.cuts_wide_primitives { MAX_POINT_SIZE.max(MAX_LINE_WIDTH) } else { 0.0 };
        [0, 1].map(|axis| {
            let (centre, scale) = (self.window.centre[axis], self.window.scale[axis].max(0.5));
            let [low, high] = GUARD_BAND.map(|limit| (limit - centre) / scale);
            match (loose, self.reporting) {
                (true, _) => [low, high],
                (_, true) => [-1.0, 1.0],
                _ => [low.max(-1.0 - margin / scale), high.min(1.0 + margin / scale)],
            }
        })
    }

    fn generates(&self, test: impl Fn(TexGenMode) -> bool) -> bool {
        let mut generators = self.tex_coords.iter().filter_map(|unit| unit.texgen.as_ref()).flatten();
        generators.any(|texgen| texgen.enabled && test(texgen.mode))
    }

    pub fn needs_normal(&self) -> bool {
        self.lighting.is_some()
            || self.generates(|mode| !matches!(mode, TexGenMode::ObjectLinear | TexGenMode::EyeLinear))
    }

    pub fn needs_eye(&self) -> bool {
        self.lighting.as_ref().is_some_and(LightModel::needs_eye)
            || self.layout.fog && !self.uses_fog_coord
            || self.transform.clip_enabled.contains(&true)
            || self.generates(|mode| mode != TexGenMode::ObjectLinear)
    }

    /// The set of attribute channels that can change the result.
    pub fn attributes_used(&self) -> Channels {
        if let Some(shader) = &self.shader {
            return shader.channels() | if self.is_filled() { 0 } else { Channel::of(Attribute::EDGE_FLAG).bit() };
        }
        let unlit = self.lighting.is_none();
        let fixed = [
            (Attribute::POSITION, true),
            (Attribute::COLOR, self.lighting.as_ref().is_none_or(LightModel::tracks_color)),
            (Attribute::NORMAL, self.needs_normal()),
            (Attribute::SECONDARY_COLOR, unlit && self.layout.secondary),
            (Attribute::FOG_COORD, self.layout.fog && self.uses_fog_coord),
            (Attribute::COLOR_INDEX, self.indexed),
            (Attribute::EDGE_FLAG, !self.is_filled()),
        ];
        let tex_coords = self.tex_coords.iter().map(|unit| (Attribute::tex_coord(unit.unit), true));
        fixed
            .into_iter()
            .chain(tex_coords)
            .fold(0, |set, (attribute, used)| set | Channels::from(used) << attribute.index())
    }
}
