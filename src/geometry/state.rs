//! The settings of vertex processing and primitive set-up. Each default is GL's initial state.

use crate::raster::TEXTURE_UNITS;

pub const LIGHTS: usize = 8;
pub const CLIP_PLANES: usize = 8;
pub const MAX_POINT_SIZE: f32 = 255.0;
pub const MAX_LINE_WIDTH: f32 = 255.0;

const BLACK: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

/// What a vertex can have. Each is four floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attribute(u8);

impl Attribute {
    pub const POSITION: Self = Self(0);
    pub const COLOR: Self = Self(1);
    pub const NORMAL: Self = Self(2);
    pub const SECONDARY_COLOR: Self = Self(3 + TEXTURE_UNITS as u8);
    pub const FOG_COORD: Self = Self(4 + TEXTURE_UNITS as u8);
    pub const COLOR_INDEX: Self = Self(5 + TEXTURE_UNITS as u8);
    pub const EDGE_FLAG: Self = Self(6 + TEXTURE_UNITS as u8);
    pub const COUNT: usize = 7 + TEXTURE_UNITS;

    pub const fn tex_coord(unit: usize) -> Self {
        assert!(unit < TEXTURE_UNITS);
        Self(3 + unit as u8)
    }

    pub const fn nth(index: usize) -> Self {
        Self(index as u8)
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }

    pub fn all() -> impl DoubleEndedIterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }
}

/// A value for every attribute.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Attributes(pub [[f32; 4]; Attribute::COUNT]);

impl Default for Attributes {
    fn default() -> Self {
        let mut values = Self([BLACK; Attribute::COUNT]);
        values[Attribute::COLOR] = [1.0; 4];
        values[Attribute::NORMAL][2] = 1.0;
        values[Attribute::COLOR_INDEX][0] = 1.0;
        values[Attribute::EDGE_FLAG][0] = 1.0;
        values
    }
}

impl std::ops::Index<Attribute> for Attributes {
    type Output = [f32; 4];

    #[inline]
    fn index(&self, attribute: Attribute) -> &[f32; 4] {
        &self.0[attribute.index()]
    }
}

impl std::ops::IndexMut<Attribute> for Attributes {
    #[inline]
    fn index_mut(&mut self, attribute: Attribute) -> &mut [f32; 4] {
        &mut self.0[attribute.index()]
    }
}

/// The type of a vertex array's components. Those from `Fixed` on belong to OpenGL ES.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F32,
    F64,
    /// 16.16 fixed point.
    Fixed,
    F16,
    /// Four components of 10, 10, 10 and 2 bits in a word.
    PackedSigned,
    PackedUnsigned,
}

impl Scalar {
    /// For each component, on average.
    pub const fn bytes(self) -> usize {
        match self {
            Self::I8 | Self::U8 | Self::PackedSigned | Self::PackedUnsigned => 1,
            Self::I16 | Self::U16 | Self::F16 => 2,
            Self::I32 | Self::U32 | Self::F32 | Self::Fixed => 4,
            Self::F64 => 8,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topology {
    Points,
    Lines,
    LineLoop,
    LineStrip,
    Triangles,
    TriangleStrip,
    TriangleFan,
    Quads,
    QuadStrip,
    Polygon,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Faces {
    Front,
    Back,
    Both,
}

impl Faces {
    /// Side 0 is the front and side 1 the back, in every pair of per-side values.
    pub fn includes(self, side: usize) -> bool {
        self == Self::Both || self as usize == side
    }
}

/// Positions and directions are in eye coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub enabled: bool,
    pub ambient: [f32; 4],
    pub diffuse: [f32; 4],
    pub specular: [f32; 4],
    pub position: [f32; 4],
    pub spot_direction: [f32; 3],
    pub spot_exponent: f32,
    pub spot_cutoff: f32,
    /// Constant, linear and quadratic.
    pub attenuation: [f32; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorMaterialMode {
    Emission,
    Ambient,
    Diffuse,
    Specular,
    AmbientAndDiffuse,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColorMaterial {
    pub enabled: bool,
    pub faces: Faces,
    pub mode: ColorMaterialMode,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lighting {
    pub enabled: bool,
    pub lights: [Light; LIGHTS],
    pub ambient: [f32; 4],
    pub local_viewer: bool,
    pub two_sided: bool,
    pub separate_specular: bool,
    pub color_material: ColorMaterial,
}

impl Default for Lighting {
    fn default() -> Self {
        let light = |index| Light {
            enabled: false,
            ambient: BLACK,
            diffuse: if index == 0 { [1.0; 4] } else { BLACK },
            specular: if index == 0 { [1.0; 4] } else { BLACK },
            position: [0.0, 0.0, 1.0, 0.0],
            spot_direction: [0.0, 0.0, -1.0],
            spot_exponent: 0.0,
            spot_cutoff: 180.0,
            attenuation: [1.0, 0.0, 0.0],
        };
        Self {
            enabled: false,
            lights: std::array::from_fn(light),
            ambient: [0.2, 0.2, 0.2, 1.0],
            local_viewer: false,
            two_sided: false,
            separate_specular: false,
            color_material: ColorMaterial {
                enabled: false,
                faces: Faces::Both,
                mode: ColorMaterialMode::AmbientAndDiffuse,
            },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Material {
    pub emission: [f32; 4],
    pub ambient: [f32; 4],
    pub diffuse: [f32; 4],
    pub specular: [f32; 4],
    pub shininess: f32,
    /// Ambient, diffuse and specular, for colour-index lighting.
    pub indexes: [f32; 3],
}

impl Default for Material {
    fn default() -> Self {
        let (ambient, diffuse) = ([0.2, 0.2, 0.2, 1.0], [0.8, 0.8, 0.8, 1.0]);
        Self { emission: BLACK, ambient, diffuse, specular: BLACK, shininess: 0.0, indexes: [0.0, 1.0, 1.0] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TexGenMode {
    ObjectLinear,
    EyeLinear,
    SphereMap,
    NormalMap,
    ReflectionMap,
}

/// How one texture coordinate is generated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TexGen {
    pub enabled: bool,
    pub mode: TexGenMode,
    pub object_plane: [f32; 4],
    pub eye_plane: [f32; 4],
}

impl TexGen {
    /// For s, t, r and q.
    pub fn initial() -> [Self; 4] {
        [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0; 4], [0.0; 4]].map(|plane| Self {
            enabled: false,
            mode: TexGenMode::EyeLinear,
            object_plane: plane,
            eye_plane: plane,
        })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transform {
    pub normalize: bool,
    pub rescale_normal: bool,
    pub depth_clamp: bool,
    pub clip_enabled: [bool; CLIP_PLANES],
    /// In eye coordinates.
    pub clip_planes: [[f32; 4]; CLIP_PLANES],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub origin: [i32; 2],
    pub size: [u32; 2],
    /// Near and far, each in [0, 1].
    pub depth_range: [f64; 2],
}

impl Default for Viewport {
    fn default() -> Self {
        Self { origin: [0; 2], size: [0; 2], depth_range: [0.0, 1.0] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PointStyle {
    pub size: f32,
    pub smooth: bool,
    pub sprite: bool,
    /// A sprite's origin is its lower left corner.
    pub sprite_rises: bool,
    pub min_size: f32,
    pub max_size: f32,
    pub fade_threshold: f32,
    pub attenuation: [f32; 3],
}

impl Default for PointStyle {
    fn default() -> Self {
        let (min_size, max_size, attenuation) = (0.0, MAX_POINT_SIZE, [1.0, 0.0, 0.0]);
        Self {
            size: 1.0,
            smooth: false,
            sprite: false,
            sprite_rises: false,
            min_size,
            max_size,
            fade_threshold: 1.0,
            attenuation,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineStyle {
    pub width: f32,
    pub smooth: bool,
    pub stippled: bool,
    pub pattern: u16,
    /// From 1 to 256.
    pub repeat: u32,
}

impl Default for LineStyle {
    fn default() -> Self {
        Self { width: 1.0, smooth: false, stippled: false, pattern: !0, repeat: 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PolygonMode {
    Point,
    Line,
    Fill,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winding {
    Clockwise,
    CounterClockwise,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PolygonStyle {
    pub cull: bool,
    pub cull_faces: Faces,
    pub front: Winding,
    pub modes: [PolygonMode; 2],
    pub smooth: bool,
    pub stippled: bool,
    /// Indexed by `PolygonMode`.
    pub offset_enabled: [bool; 3],
    pub offset_factor: f32,
    pub offset_units: f32,
}

impl Default for PolygonStyle {
    fn default() -> Self {
        Self {
            cull: false,
            cull_faces: Faces::Back,
            front: Winding::CounterClockwise,
            modes: [PolygonMode::Fill; 2],
            smooth: false,
            stippled: false,
            offset_enabled: [false; 3],
            offset_factor: 0.0,
            offset_units: 0.0,
        }
    }
}
