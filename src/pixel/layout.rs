//! The `format` and `type` of pixels in the program's memory (OpenGL 1.5, tables 3.5, 3.6 and 3.8).

use super::{Base, Storage, es};
use crate::api::{Feature, GlResult, Profile, Token, require, token_enum};

/// GL_ARGB_I3D has no registered value; include/ has the same one.
const ARGB_I3D: u32 = 0x1A3D0;

/// What one element of a pixel is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    Red,
    Green,
    Blue,
    Alpha,
    Luminance,
    Chrominance,
    Depth,
    Index,
}

impl Element {
    /// Its place in a group of four. Groups that are not colours have depth first and an index second.
    pub fn slot(self) -> usize {
        match self {
            Self::Red | Self::Luminance | Self::Depth => 0,
            Self::Green | Self::Chrominance | Self::Index => 1,
            Self::Blue => 2,
            Self::Alpha => 3,
        }
    }
}

/// The kinds of pixel group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Color,
    Integer,
    ColorIndex,
    Depth,
    Stencil,
    DepthStencil,
}

impl Kind {
    pub fn has_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    pub fn has_stencil(self) -> bool {
        matches!(self, Self::Stencil | Self::DepthStencil)
    }

    pub fn of(storage: Storage, base: Base) -> Self {
        match base {
            Base::Depth => Self::Depth,
            Base::Stencil => Self::Stencil,
            Base::DepthStencil => Self::DepthStencil,
            _ if storage.is_integer() => Self::Integer,
            _ => Self::Color,
        }
    }
}

macro_rules! formats {
    ($($name:ident = $token:ident: $kind:ident [$($element:ident)+];)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Format { $($name,)+ }

        const _: () = {
            use crate::api::gl::*;

            impl Token for Format {
                fn from_token(token: u32) -> Option<Self> {
                    match token { $($token => Some(Self::$name),)+ _ => None }
                }

                fn token(self) -> u32 {
                    match self { $(Self::$name => $token,)+ }
                }
            }
        };

        impl Format {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$name,)+];

            pub fn kind(self) -> Kind {
                match self { $(Self::$name => Kind::$kind,)+ }
            }

            pub fn elements(self) -> &'static [Element] {
                match self { $(Self::$name => &[$(Element::$element,)+],)+ }
            }
        }
    };
}

const C422: u32 = crate::api::gl::_422_EXT;
const C422_REV: u32 = crate::api::gl::_422_REV_EXT;
const C422_AVERAGE: u32 = crate::api::gl::_422_AVERAGE_EXT;
const C422_REV_AVERAGE: u32 = crate::api::gl::_422_REV_AVERAGE_EXT;

formats! {
    ColorIndex = COLOR_INDEX: ColorIndex [Index];
    StencilIndex = STENCIL_INDEX: Stencil [Index];
    DepthComponent = DEPTH_COMPONENT: Depth [Depth];
    DepthStencil = DEPTH_STENCIL: DepthStencil [Depth Index];
    Red = RED: Color [Red];
    Green = GREEN: Color [Green];
    Blue = BLUE: Color [Blue];
    Alpha = ALPHA: Color [Alpha];
    Rg = RG: Color [Red Green];
    Rgb = RGB: Color [Red Green Blue];
    Bgr = BGR: Color [Blue Green Red];
    Rgba = RGBA: Color [Red Green Blue Alpha];
    Bgra = BGRA: Color [Blue Green Red Alpha];
    Abgr = ABGR_EXT: Color [Alpha Blue Green Red];
    Argb = ARGB_I3D: Color [Alpha Red Green Blue];
    Luminance = LUMINANCE: Color [Luminance];
    LuminanceAlpha = LUMINANCE_ALPHA: Color [Luminance Alpha];
    C422 = C422: Color [Chrominance Luminance];
    C422Rev = C422_REV: Color [Luminance Chrominance];
    C422Average = C422_AVERAGE: Color [Chrominance Luminance];
    C422RevAverage = C422_REV_AVERAGE: Color [Luminance Chrominance];
    RedInteger = RED_INTEGER: Integer [Red];
    GreenInteger = GREEN_INTEGER: Integer [Green];
    BlueInteger = BLUE_INTEGER: Integer [Blue];
    AlphaInteger = ALPHA_INTEGER: Integer [Alpha];
    RgInteger = RG_INTEGER: Integer [Red Green];
    RgbInteger = RGB_INTEGER: Integer [Red Green Blue];
    BgrInteger = BGR_INTEGER: Integer [Blue Green Red];
    RgbaInteger = RGBA_INTEGER: Integer [Red Green Blue Alpha];
    BgraInteger = BGRA_INTEGER: Integer [Blue Green Red Alpha];
    LuminanceInteger = LUMINANCE_INTEGER_EXT: Integer [Luminance];
    LuminanceAlphaInteger = LUMINANCE_ALPHA_INTEGER_EXT: Integer [Luminance Alpha];
}

impl Format {
    pub fn is_422(self) -> bool {
        matches!(self, Self::C422 | Self::C422Rev | Self::C422Average | Self::C422RevAverage)
    }

    pub fn averages(self) -> bool {
        matches!(self, Self::C422Average | Self::C422RevAverage)
    }

    /// Whether its first element stands for red, green and blue together.
    pub fn is_grey(self) -> bool {
        self.elements()[0] == Element::Luminance && !self.is_422()
    }
}

token_enum! {
    pub enum DataType {
        Bitmap = BITMAP,
        U8 = UNSIGNED_BYTE, I8 = BYTE, U16 = UNSIGNED_SHORT, I16 = SHORT, U32 = UNSIGNED_INT, I32 = INT,
        F16 = HALF_FLOAT, F32 = FLOAT,
        P332 = UNSIGNED_BYTE_3_3_2, P233Rev = UNSIGNED_BYTE_2_3_3_REV,
        P565 = UNSIGNED_SHORT_5_6_5, P565Rev = UNSIGNED_SHORT_5_6_5_REV,
        P4444 = UNSIGNED_SHORT_4_4_4_4, P4444Rev = UNSIGNED_SHORT_4_4_4_4_REV,
        P5551 = UNSIGNED_SHORT_5_5_5_1, P1555Rev = UNSIGNED_SHORT_1_5_5_5_REV,
        P8888 = UNSIGNED_INT_8_8_8_8, P8888Rev = UNSIGNED_INT_8_8_8_8_REV,
        P1010102 = UNSIGNED_INT_10_10_10_2, P2101010Rev = UNSIGNED_INT_2_10_10_10_REV,
        PackedFloat = UNSIGNED_INT_10F_11F_11F_REV, SharedExponent = UNSIGNED_INT_5_9_9_9_REV,
        Depth24Stencil8 = UNSIGNED_INT_24_8, Depth32FloatStencil8 = FLOAT_32_UNSIGNED_INT_24_8_REV,
    }
}

/// Where one element lies in a packed word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub shift: u32,
    pub max: u32,
}

impl DataType {
    /// The bytes of the unit that alignment and byte swapping apply to.
    pub fn unit(self) -> usize {
        match self {
            Self::Bitmap | Self::U8 | Self::I8 | Self::P332 | Self::P233Rev => 1,
            Self::U16 | Self::I16 | Self::F16 | Self::P565 | Self::P565Rev => 2,
            Self::P4444 | Self::P4444Rev | Self::P5551 | Self::P1555Rev => 2,
            _ => 4,
        }
    }

    /// The unsigned fields of a packed type, in the order of the elements; none for other types.
    pub fn fields(self) -> &'static [Field] {
        macro_rules! at {
            ($($shift:literal: $bits:literal),+) => { &[$(Field { shift: $shift, max: (1 << $bits) - 1 }),+] };
        }
        match self {
            Self::P332 => at![5: 3, 2: 3, 0: 2],
            Self::P233Rev => at![0: 3, 3: 3, 6: 2],
            Self::P565 => at![11: 5, 5: 6, 0: 5],
            Self::P565Rev => at![0: 5, 5: 6, 11: 5],
            Self::P4444 => at![12: 4, 8: 4, 4: 4, 0: 4],
            Self::P4444Rev => at![0: 4, 4: 4, 8: 4, 12: 4],
            Self::P5551 => at![11: 5, 6: 5, 1: 5, 0: 1],
            Self::P1555Rev => at![0: 5, 5: 5, 10: 5, 15: 1],
            Self::P8888 => at![24: 8, 16: 8, 8: 8, 0: 8],
            Self::P8888Rev => at![0: 8, 8: 8, 16: 8, 24: 8],
            Self::P1010102 => at![22: 10, 12: 10, 2: 10, 0: 2],
            Self::P2101010Rev => at![0: 10, 10: 10, 20: 10, 30: 2],
            _ => &[],
        }
    }

    /// For the packed types that are laid out as one of our storages.
    pub fn storage(self) -> Option<Storage> {
        match self {
            Self::PackedFloat => Some(Storage::PackedFloat),
            Self::SharedExponent => Some(Storage::SharedExponent),
            Self::Depth24Stencil8 => Some(Storage::Depth24Stencil8),
            Self::Depth32FloatStencil8 => Some(Storage::Depth32FloatStencil8),
            _ => None,
        }
    }
}

/// A format and a type that go together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub format: Format,
    pub data_type: DataType,
}

impl Layout {
    pub const BITMAP: Self = Self { format: Format::ColorIndex, data_type: DataType::Bitmap };

    /// One number a pixel.
    pub fn numbers(data_type: DataType) -> Self {
        Self { format: Format::Luminance, data_type }
    }

    #[inline]
    pub fn decode(format: u32, data_type: u32, profile: &Profile) -> GlResult<Self> {
        if profile.is_es() {
            require!(es::has_format(format), InvalidEnum, "format {format:#06x} is not one of OpenGL ES");
            require!(es::has_type(data_type), InvalidEnum, "type {data_type:#06x} is not one of OpenGL ES");
        }
        let format = Format::decode(format, profile, "format")?;
        // Its token has the value of GL_HINT_BIT, which every context knows.
        let is_known = format != Format::Abgr || profile.has(Feature::EXT_abgr);
        require!(is_known, InvalidEnum, "format GL_ABGR_EXT needs GL_EXT_abgr");
        let layout = Self { format, data_type: DataType::decode(data_type, profile, "type")? };
        // OpenGL ES makes every mismatch an invalid operation.
        layout.check(profile.is_es())?;
        let packs_integers = layout.format.kind() == Kind::Integer && !layout.data_type.fields().is_empty();
        let offered = !packs_integers || profile.is_es() || profile.has(Feature::ARB_texture_rgb10_a2ui);
        require!(offered, InvalidOperation, "packed integer pixels need GL_ARB_texture_rgb10_a2ui");
        Ok(layout)
    }

    #[inline]
    pub(super) fn check(self, is_es: bool) -> GlResult {
        let Self { format, data_type } = self;
        let kind = format.kind();
        let (is_packed, suits) = match (data_type.fields().len(), data_type) {
            (3, _) => (true, matches!(format, Format::Rgb | Format::RgbInteger)),
            (4, _) => (true, format.elements().len() == 4),
            (_, DataType::PackedFloat | DataType::SharedExponent) => (true, format == Format::Rgb),
            (_, DataType::Depth24Stencil8 | DataType::Depth32FloatStencil8) => (true, kind == Kind::DepthStencil),
            (_, DataType::Bitmap) => (false, matches!(kind, Kind::ColorIndex | Kind::Stencil)),
            (_, DataType::F16 | DataType::F32) => (false, !matches!(kind, Kind::Integer | Kind::DepthStencil)),
            _ => (false, kind != Kind::DepthStencil),
        };
        let tokens = (data_type.token(), format.token());
        let is_unknown = !suits && !is_es && (!is_packed || kind == Kind::DepthStencil);
        require!(!is_unknown, InvalidEnum, "type {:#06x} does not go with format {:#06x}", tokens.0, tokens.1);
        require!(suits, InvalidOperation, "type {:#06x} does not go with format {:#06x}", tokens.0, tokens.1);
        Ok(())
    }

    #[inline]
    pub fn bits(self) -> usize {
        match self.data_type.storage() {
            Some(storage) => 8 * storage.bytes(),
            None if self.data_type == DataType::Bitmap => 1,
            None if self.data_type.fields().is_empty() => 8 * self.data_type.unit() * self.format.elements().len(),
            None => 8 * self.data_type.unit(),
        }
    }
}
