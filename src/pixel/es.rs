//! The combinations of internal format, format and type that OpenGL ES accepts (ES 3.0, tables 3.2, 3.3 and 3.13).

use super::{Base, DataType, Encoding, Format, InternalFormat, Layout, Numeric, Packing, Storage, TexelFormat};
use crate::api::gl::*;
use crate::api::{Feature, Profile};

const RENDERABLE: bool = true;
const NOT_RENDERABLE: bool = false;

#[rustfmt::skip]
const COMBINATIONS: &[(u32, u32, &[u32], bool)] = &[
    (RGBA, RGBA, &[UNSIGNED_BYTE, UNSIGNED_SHORT_4_4_4_4, UNSIGNED_SHORT_5_5_5_1], RENDERABLE),
    (RGB, RGB, &[UNSIGNED_BYTE, UNSIGNED_SHORT_5_6_5], RENDERABLE),
    (LUMINANCE_ALPHA, LUMINANCE_ALPHA, &[UNSIGNED_BYTE], NOT_RENDERABLE),
    (LUMINANCE, LUMINANCE, &[UNSIGNED_BYTE], NOT_RENDERABLE),
    (ALPHA, ALPHA, &[UNSIGNED_BYTE], NOT_RENDERABLE),
    (RGBA8, RGBA, &[UNSIGNED_BYTE], RENDERABLE),
    (SRGB8_ALPHA8, RGBA, &[UNSIGNED_BYTE], RENDERABLE),
    (RGBA8_SNORM, RGBA, &[BYTE], NOT_RENDERABLE),
    (RGB5_A1, RGBA, &[UNSIGNED_BYTE, UNSIGNED_SHORT_5_5_5_1, UNSIGNED_INT_2_10_10_10_REV], RENDERABLE),
    (RGBA4, RGBA, &[UNSIGNED_BYTE, UNSIGNED_SHORT_4_4_4_4], RENDERABLE),
    (RGB10_A2, RGBA, &[UNSIGNED_INT_2_10_10_10_REV], RENDERABLE),
    (RGBA16F, RGBA, &[HALF_FLOAT, FLOAT], NOT_RENDERABLE),
    (RGBA32F, RGBA, &[FLOAT], NOT_RENDERABLE),
    (RGB8, RGB, &[UNSIGNED_BYTE], RENDERABLE),
    (SRGB8, RGB, &[UNSIGNED_BYTE], NOT_RENDERABLE),
    (RGB565, RGB, &[UNSIGNED_BYTE, UNSIGNED_SHORT_5_6_5], RENDERABLE),
    (RGB8_SNORM, RGB, &[BYTE], NOT_RENDERABLE),
    (R11F_G11F_B10F, RGB, &[UNSIGNED_INT_10F_11F_11F_REV, HALF_FLOAT, FLOAT], NOT_RENDERABLE),
    (RGB9_E5, RGB, &[UNSIGNED_INT_5_9_9_9_REV, HALF_FLOAT, FLOAT], NOT_RENDERABLE),
    (RGB16F, RGB, &[HALF_FLOAT, FLOAT], NOT_RENDERABLE),
    (RGB32F, RGB, &[FLOAT], NOT_RENDERABLE),
    (RG8, RG, &[UNSIGNED_BYTE], RENDERABLE),
    (RG8_SNORM, RG, &[BYTE], NOT_RENDERABLE),
    (RG16F, RG, &[HALF_FLOAT, FLOAT], NOT_RENDERABLE),
    (RG32F, RG, &[FLOAT], NOT_RENDERABLE),
    (R8, RED, &[UNSIGNED_BYTE], RENDERABLE),
    (R8_SNORM, RED, &[BYTE], NOT_RENDERABLE),
    (R16F, RED, &[HALF_FLOAT, FLOAT], NOT_RENDERABLE),
    (R32F, RED, &[FLOAT], NOT_RENDERABLE),
    (RGB10_A2UI, RGBA_INTEGER, &[UNSIGNED_INT_2_10_10_10_REV], RENDERABLE),
    (RGBA8UI, RGBA_INTEGER, &[UNSIGNED_BYTE], RENDERABLE),
    (RGBA8I, RGBA_INTEGER, &[BYTE], RENDERABLE),
    (RGBA16UI, RGBA_INTEGER, &[UNSIGNED_SHORT], RENDERABLE),
    (RGBA16I, RGBA_INTEGER, &[SHORT], RENDERABLE),
    (RGBA32UI, RGBA_INTEGER, &[UNSIGNED_INT], RENDERABLE),
    (RGBA32I, RGBA_INTEGER, &[INT], RENDERABLE),
    (RGB8UI, RGB_INTEGER, &[UNSIGNED_BYTE], NOT_RENDERABLE),
    (RGB8I, RGB_INTEGER, &[BYTE], NOT_RENDERABLE),
    (RGB16UI, RGB_INTEGER, &[UNSIGNED_SHORT], NOT_RENDERABLE),
    (RGB16I, RGB_INTEGER, &[SHORT], NOT_RENDERABLE),
    (RGB32UI, RGB_INTEGER, &[UNSIGNED_INT], NOT_RENDERABLE),
    (RGB32I, RGB_INTEGER, &[INT], NOT_RENDERABLE),
    (RG8UI, RG_INTEGER, &[UNSIGNED_BYTE], RENDERABLE),
    (RG8I, RG_INTEGER, &[BYTE], RENDERABLE),
    (RG16UI, RG_INTEGER, &[UNSIGNED_SHORT], RENDERABLE),
    (RG16I, RG_INTEGER, &[SHORT], RENDERABLE),
    (RG32UI, RG_INTEGER, &[UNSIGNED_INT], RENDERABLE),
    (RG32I, RG_INTEGER, &[INT], RENDERABLE),
    (R8UI, RED_INTEGER, &[UNSIGNED_BYTE], RENDERABLE),
    (R8I, RED_INTEGER, &[BYTE], RENDERABLE),
    (R16UI, RED_INTEGER, &[UNSIGNED_SHORT], RENDERABLE),
    (R16I, RED_INTEGER, &[SHORT], RENDERABLE),
    (R32UI, RED_INTEGER, &[UNSIGNED_INT], RENDERABLE),
    (R32I, RED_INTEGER, &[INT], RENDERABLE),
    (DEPTH_COMPONENT16, DEPTH_COMPONENT, &[UNSIGNED_SHORT, UNSIGNED_INT], RENDERABLE),
    (DEPTH_COMPONENT24, DEPTH_COMPONENT, &[UNSIGNED_INT], RENDERABLE),
    (DEPTH_COMPONENT32F, DEPTH_COMPONENT, &[FLOAT], RENDERABLE),
    (DEPTH24_STENCIL8, DEPTH_STENCIL, &[UNSIGNED_INT_24_8], RENDERABLE),
    (DEPTH32F_STENCIL8, DEPTH_STENCIL, &[FLOAT_32_UNSIGNED_INT_24_8_REV], RENDERABLE),
    (STENCIL_INDEX8, RGBA, &[], RENDERABLE),
];

pub fn has_internal_format(internal: u32) -> bool {
    COMBINATIONS.iter().any(|row| row.0 == internal)
}

/// The internal formats that are not in the table: the compressed ones, and those that extensions add.
pub fn extension_has(internal: u32, profile: &Profile) -> bool {
    match internal {
        DEPTH_COMPONENT | DEPTH_STENCIL => profile.has(Feature::OES_depth_texture),
        COMPRESSED_RGB_S3TC_DXT1_EXT..=COMPRESSED_RGBA_S3TC_DXT5_EXT => {
            profile.has(Feature::EXT_texture_compression_s3tc)
        }
        COMPRESSED_R11_EAC..=COMPRESSED_SRGB8_ALPHA8_ETC2_EAC => profile.has(Feature::ES_VERSION_3_0),
        _ => false,
    }
}

pub fn has_format(format: u32) -> bool {
    COMBINATIONS.iter().any(|row| row.1 == format)
}

pub fn has_type(data_type: u32) -> bool {
    COMBINATIONS.iter().any(|row| row.2.contains(&data_type))
}

pub fn combines(internal: u32, format: u32, data_type: u32, profile: &Profile) -> bool {
    let suits = |row: &&(u32, u32, &[u32], bool)| row.1 == format && row.2.contains(&data_type);
    match internal {
        DEPTH_COMPONENT | DEPTH_STENCIL => {
            internal == format
                && !matches!(data_type, FLOAT | FLOAT_32_UNSIGNED_INT_24_8_REV)
                && COMBINATIONS.iter().any(|row| suits(&row))
        }
        COMPRESSED_RGB_S3TC_DXT1_EXT..=COMPRESSED_RGBA_S3TC_DXT5_EXT => {
            matches!((format, data_type), (RGB | RGBA, UNSIGNED_BYTE | FLOAT))
        }
        ALPHA..=LUMINANCE_ALPHA if data_type == FLOAT => internal == format && profile.has(Feature::OES_texture_float),
        // OpenGL ES 2.0 has sized formats for renderbuffers only.
        _ if internal != format && !profile.has(Feature::ES_VERSION_3_0) => false,
        _ => COMBINATIONS.iter().filter(suits).any(|row| row.0 == internal),
    }
}

pub fn is_renderable(format: InternalFormat, profile: &Profile) -> bool {
    match format.texel {
        // OES_texture_float's unsized formats are not among those of EXT_color_buffer_float.
        TexelFormat { storage: Storage::Rgba32Float, .. } if format.token == RGBA => false,
        TexelFormat {
            storage: Storage::Rgba16Float | Storage::Rgba32Float,
            base: Base::Red | Base::Rg | Base::Rgba,
        }
        | TexelFormat { storage: Storage::PackedFloat, .. } => profile.has(Feature::EXT_color_buffer_float),
        TexelFormat { storage: Storage::Rgba32Float, .. } => false,
        _ => COMBINATIONS.iter().any(|row| row.0 == format.token && row.3),
    }
}

/// The layouts in which glReadPixels returns a colour buffer (section 4.3.2).
pub fn reads(buffer: Encoding, layout: Layout) -> bool {
    let (Encoding::Texels(format) | Encoding::Isolated(format)) = buffer else { return false };
    match (format.storage.numeric(), layout.format, layout.data_type) {
        (Numeric::Unorm, Format::Rgba, DataType::U8) | (Numeric::Float, Format::Rgba, DataType::F32) => true,
        (Numeric::Uint, Format::RgbaInteger, DataType::U32) | (Numeric::Int, Format::RgbaInteger, DataType::I32) => {
            true
        }
        // GL_RGB10_A2 is the one renderable format with this storage.
        (_, Format::Rgba, DataType::P2101010Rev) => format.storage == Storage::Rgba16,
        _ => false,
    }
}

/// Whether glCopyTex*Image can fill a texture from a buffer (section 3.8.5). A new image needs the buffer's sizes.
pub fn copies(buffer: TexelFormat, texture: InternalFormat, is_new: bool) -> bool {
    let is_srgb = |format: TexelFormat| format.storage == Storage::Srgba8;
    let needs = |base: Base| match base {
        Base::Luminance => [true, false, false, false],
        Base::LuminanceAlpha => [true, false, false, true],
        _ => base.expand([true; 4], false, false),
    };
    let has_components = needs(texture.texel.base).iter().zip(needs(buffer.base)).all(|(&needed, has)| has || !needed);
    let storage = if buffer.storage == Storage::Bgra8 { Storage::Rgba8 } else { buffer.storage };
    let suits = storage == texture.texel.storage
        || storage.numeric() == texture.texel.storage.numeric()
            && !is_new
            && !is_srgb(buffer)
            && !is_srgb(texture.texel);
    texture.texel.base.is_color() && texture.packing == Packing::Plain && has_components && suits
}
