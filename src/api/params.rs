//! Arguments that come in several C types.

use super::{GlResult, Profile, Token, gl, require};

/// A C number, and its two readings (OpenGL 1.5, table 2.9).
pub trait Component: Copy {
    const IS_INTEGER: bool;
    fn to_f64(self) -> f64;
    fn to_f32(self) -> f32;
    fn normalized(self) -> f32;
}

macro_rules! components {
    ($($type:ty: $is_integer:expr, |$c:ident| $normalized:expr;)+) => {$(
        impl Component for $type {
            const IS_INTEGER: bool = $is_integer;
            #[inline]
            fn to_f64(self) -> f64 {
                self as f64
            }
            #[inline]
            fn to_f32(self) -> f32 {
                self as f32
            }
            #[inline]
            fn normalized(self) -> f32 {
                let $c = self;
                $normalized
            }
        }
    )+};
}

/// glColor4ub runs in the program's float mode, where a division could round another way or trap.
static UNIT_OF_BYTE: [f32; 256] = {
    let (mut table, mut byte) = ([0.0; 256], 0);
    while byte < 256 {
        table[byte] = byte as f32 / 255.0;
        byte += 1;
    }
    table
};

components! {
    u8: true, |c| UNIT_OF_BYTE[usize::from(c)];
    u16: true, |c| f32::from(c) / 65535.0;
    u32: true, |c| (f64::from(c) / 4294967295.0) as f32;
    i8: true, |c| (2.0 * f32::from(c) + 1.0) / 255.0;
    i16: true, |c| (2.0 * f32::from(c) + 1.0) / 65535.0;
    i32: true, |c| ((2.0 * f64::from(c) + 1.0) / 4294967295.0) as f32;
    f32: false, |c| c;
    f64: false, |c| c as f32;
}

/// One to four numbers taken at face value, and completed from (0, 0, 0, 1). The alignment keeps them clear of the
/// error in a `GlResult`, which would make the compiler join two of them in memory and stall glVertex.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub struct Coords(pub [f32; 4]);

/// As `Coords`, but integers are scaled to [0, 1] or [-1, 1].
#[derive(Clone, Copy)]
#[repr(align(16))]
pub struct Normalized(pub [f32; 4]);

/// The value given to any form (i, f, iv, fv, ...) of a command like glLight or glTexParameter.
#[derive(Clone, Copy, Debug)]
pub struct Params {
    values: [f64; 4],
    is_integer: bool,
    count: usize,
}

impl Params {
    /// Takes at most four values.
    #[inline]
    pub fn new<T: Component>(given: &[T]) -> Self {
        let values = std::array::from_fn(|i| given.get(i).map_or(0.0, |value| value.to_f64()));
        Self { values, is_integer: T::IS_INTEGER, count: given.len() }
    }

    /// How many values the vector forms read for `pname`.
    #[inline]
    pub fn count_for(pname: u32) -> usize {
        match pname {
            gl::AMBIENT | gl::DIFFUSE | gl::SPECULAR | gl::EMISSION | gl::AMBIENT_AND_DIFFUSE | gl::POSITION => 4,
            gl::LIGHT_MODEL_AMBIENT | gl::FOG_COLOR | gl::OBJECT_PLANE | gl::EYE_PLANE => 4,
            gl::TEXTURE_ENV_COLOR | gl::TEXTURE_BORDER_COLOR | gl::TEXTURE_SWIZZLE_RGBA => 4,
            gl::COLOR_TABLE_SCALE | gl::COLOR_TABLE_BIAS => 4,
            gl::CONVOLUTION_FILTER_SCALE | gl::CONVOLUTION_FILTER_BIAS | gl::CONVOLUTION_BORDER_COLOR => 4,
            gl::SPOT_DIRECTION | gl::COLOR_INDEXES | gl::POINT_DISTANCE_ATTENUATION => 3,
            _ => 1,
        }
    }

    pub fn float(&self) -> f32 {
        self.values[0] as f32
    }

    /// Rounded to the nearest integer.
    pub fn int(&self) -> i32 {
        libm::round(self.values[0]) as i32
    }

    /// Four integers, signed or not, as their bits.
    pub fn words(&self) -> [u32; 4] {
        self.values.map(|value| value as i64 as u32)
    }

    pub fn boolean(&self) -> bool {
        self.values[0] != 0.0
    }

    pub fn token<T: Token>(&self, profile: &Profile) -> GlResult<T> {
        T::decode(self.int() as u32, profile, "value")
    }

    /// Fails for the scalar forms of a command.
    #[inline]
    pub fn floats<const N: usize>(&self) -> GlResult<[f32; N]> {
        require!(self.count >= N, InvalidEnum, "this pname takes {N} values, so it needs the command's vector form");
        Ok(std::array::from_fn(|i| self.values[i] as f32))
    }

    /// Four values, with integers scaled to [-1, 1].
    #[inline]
    pub fn color(&self) -> GlResult<[f32; 4]> {
        let floats = self.floats()?;
        Ok(if self.is_integer { self.values.map(|value| (value as i32).normalized()) } else { floats })
    }
}
