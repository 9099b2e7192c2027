//! GL's names for the types of the renderer, which itself knows no GLenum.

use super::state::ClampMode;
use crate::api::{GlResult, Profile, Token, fail, gl, tokens};
use crate::geometry::*;
use crate::raster::*;

tokens!(Topology {
    Points = POINTS, Lines = LINES, LineLoop = LINE_LOOP, LineStrip = LINE_STRIP, Triangles = TRIANGLES,
    TriangleStrip = TRIANGLE_STRIP, TriangleFan = TRIANGLE_FAN, Quads = QUADS, QuadStrip = QUAD_STRIP, Polygon = POLYGON,
});
tokens!(Scalar {
    I8 = BYTE, U8 = UNSIGNED_BYTE, I16 = SHORT, U16 = UNSIGNED_SHORT, I32 = INT, U32 = UNSIGNED_INT, F32 = FLOAT,
    F64 = DOUBLE, Fixed = FIXED, F16 = HALF_FLOAT, PackedSigned = INT_2_10_10_10_REV,
    PackedUnsigned = UNSIGNED_INT_2_10_10_10_REV,
});
tokens!(Faces { Front = FRONT, Back = BACK, Both = FRONT_AND_BACK });
tokens!(ColorMaterialMode {
    Emission = EMISSION, Ambient = AMBIENT, Diffuse = DIFFUSE, Specular = SPECULAR,
    AmbientAndDiffuse = AMBIENT_AND_DIFFUSE,
});
tokens!(TexGenMode {
    ObjectLinear = OBJECT_LINEAR, EyeLinear = EYE_LINEAR, SphereMap = SPHERE_MAP, NormalMap = NORMAL_MAP,
    ReflectionMap = REFLECTION_MAP,
});
tokens!(PolygonMode { Point = POINT, Line = LINE, Fill = FILL });
tokens!(Winding { Clockwise = CW, CounterClockwise = CCW });
tokens!(Compare {
    Never = NEVER, Less = LESS, Equal = EQUAL, LessEqual = LEQUAL, Greater = GREATER, NotEqual = NOTEQUAL,
    GreaterEqual = GEQUAL, Always = ALWAYS,
});
tokens!(StencilOp {
    Keep = KEEP, Zero = ZERO, Replace = REPLACE, Increment = INCR, Decrement = DECR, Invert = INVERT,
    IncrementWrap = INCR_WRAP, DecrementWrap = DECR_WRAP,
});
tokens!(BlendFactor {
    Zero = ZERO, One = ONE, SourceColor = SRC_COLOR, OneMinusSourceColor = ONE_MINUS_SRC_COLOR,
    DestinationColor = DST_COLOR, OneMinusDestinationColor = ONE_MINUS_DST_COLOR, SourceAlpha = SRC_ALPHA,
    OneMinusSourceAlpha = ONE_MINUS_SRC_ALPHA, DestinationAlpha = DST_ALPHA,
    OneMinusDestinationAlpha = ONE_MINUS_DST_ALPHA, ConstantColor = CONSTANT_COLOR,
    OneMinusConstantColor = ONE_MINUS_CONSTANT_COLOR, ConstantAlpha = CONSTANT_ALPHA,
    OneMinusConstantAlpha = ONE_MINUS_CONSTANT_ALPHA, SourceAlphaSaturate = SRC_ALPHA_SATURATE,
});
tokens!(BlendEquation {
    Add = FUNC_ADD, Subtract = FUNC_SUBTRACT, ReverseSubtract = FUNC_REVERSE_SUBTRACT, Min = MIN, Max = MAX,
});
tokens!(LogicOp {
    Clear = CLEAR, And = AND, AndReverse = AND_REVERSE, Copy = COPY, AndInverted = AND_INVERTED, Noop = NOOP, Xor = XOR,
    Or = OR, Nor = NOR, Equivalent = EQUIV, Invert = INVERT, OrReverse = OR_REVERSE, CopyInverted = COPY_INVERTED,
    OrInverted = OR_INVERTED, Nand = NAND, Set = SET,
});
tokens!(FogMode { Linear = LINEAR, Exp = EXP, Exp2 = EXP2 });
tokens!(ClampMode { Never = FALSE, Always = TRUE, FixedOnly = FIXED_ONLY });
tokens!(EnvMode { Replace = REPLACE, Modulate = MODULATE, Decal = DECAL, Blend = BLEND, Add = ADD, Combine = COMBINE });
tokens!(CombineFunction {
    Replace = REPLACE, Modulate = MODULATE, Add = ADD, AddSigned = ADD_SIGNED, Interpolate = INTERPOLATE,
    Subtract = SUBTRACT, Dot3Rgb = DOT3_RGB, Dot3Rgba = DOT3_RGBA, Dot3RgbUnscaled = DOT3_RGB_EXT,
    Dot3RgbaUnscaled = DOT3_RGBA_EXT,
});
tokens!(CombineOperand {
    Color = SRC_COLOR, OneMinusColor = ONE_MINUS_SRC_COLOR, Alpha = SRC_ALPHA, OneMinusAlpha = ONE_MINUS_SRC_ALPHA,
});

impl Token for CombineSource {
    fn from_token(token: u32) -> Option<Self> {
        match token {
            gl::TEXTURE => Some(Self::Texture),
            gl::CONSTANT => Some(Self::Constant),
            gl::PRIMARY_COLOR => Some(Self::PrimaryColor),
            gl::PREVIOUS => Some(Self::Previous),
            _ => UnitName::from_token(token).map(|unit| Self::TextureUnit(unit.0 as u8)),
        }
    }

    fn token(self) -> u32 {
        match self {
            Self::Texture => gl::TEXTURE,
            Self::Constant => gl::CONSTANT,
            Self::PrimaryColor => gl::PRIMARY_COLOR,
            Self::Previous => gl::PREVIOUS,
            Self::TextureUnit(unit) => gl::TEXTURE0 + u32::from(unit),
        }
    }
}

/// One of `COUNT` consecutive tokens, as its distance from `FIRST`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numbered<const FIRST: u32, const COUNT: usize>(pub usize);

pub type UnitName = Numbered<{ gl::TEXTURE0 }, TEXTURE_UNITS>;
pub type ImageUnitName = Numbered<{ gl::TEXTURE0 }, { crate::shader::limits::COMBINED_IMAGE_UNITS }>;
pub type LightName = Numbered<{ gl::LIGHT0 }, LIGHTS>;
pub type ClipPlaneName = Numbered<{ gl::CLIP_PLANE0 }, CLIP_PLANES>;
pub type CoordName = Numbered<{ gl::S }, 4>;

impl<const FIRST: u32, const COUNT: usize> Token for Numbered<FIRST, COUNT> {
    #[inline]
    fn from_token(token: u32) -> Option<Self> {
        let index = token.wrapping_sub(FIRST) as usize;
        (index < COUNT).then_some(Self(index))
    }

    fn token(self) -> u32 {
        FIRST + self.0 as u32
    }

    /// The series as a whole belongs to a feature, however many of its members that feature names.
    #[inline]
    fn decode(token: u32, _: &Profile, what: &str) -> GlResult<Self> {
        match Self::from_token(token) {
            Some(value) => Ok(value),
            None => fail!(InvalidEnum, "{what} {token:#06x} is not one of the {COUNT} from {FIRST:#06x}"),
        }
    }
}
