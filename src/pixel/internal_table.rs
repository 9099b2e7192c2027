//! The table of internal formats: the feature that brings each, its base format and its storage.

use super::{Base, Codec, Etc, InternalFormat, Packing, Packing::*, S3tc, Storage, TexelFormat};
use crate::api::{Feature, gl::*};

const ONE_COMPONENT: u32 = 1;
const TWO_COMPONENTS: u32 = 2;
const THREE_COMPONENTS: u32 = 3;
const FOUR_COMPONENTS: u32 = 4;

const fn s3tc(codec: S3tc) -> Packing {
    Blocks(Codec::S3tc(codec))
}

const fn etc(codec: Etc) -> Packing {
    Blocks(Codec::Etc(codec))
}

macro_rules! formats {
    ($($feature:ident { $($($token:ident)|+ => $base:ident, $storage:ident $(, $packing:expr)?;)+ })+) => {
        pub(super) fn row(token: u32) -> Option<(InternalFormat, Feature)> {
            let (storage, base, packing, feature) = match token {
                $($($($token)|+ => (Storage::$storage, Base::$base, formats!(@ $($packing)?), Feature::$feature),)+)+
                _ => return None,
            };
            Some((InternalFormat { token, texel: TexelFormat::new(storage, base), packing }, feature))
        }
    };
    (@) => { Packing::Plain };
    (@ $packing:expr) => { $packing };
}

formats! {
    VERSION_1_0 {
        ONE_COMPONENT => Luminance, Rgba8;
        TWO_COMPONENTS => LuminanceAlpha, Rgba8;
        THREE_COMPONENTS => Rgb, Rgba8;
        FOUR_COMPONENTS => Rgba, Rgba8;
    }
    EXT_texture {
        ALPHA | ALPHA4 | ALPHA8 => Alpha, Rgba8;
        ALPHA12 | ALPHA16 => Alpha, Rgba16;
        LUMINANCE | LUMINANCE4 | LUMINANCE8 => Luminance, Rgba8;
        LUMINANCE12 | LUMINANCE16 => Luminance, Rgba16;
        INTENSITY | INTENSITY4 | INTENSITY8 => Intensity, Rgba8;
        INTENSITY12 | INTENSITY16 => Intensity, Rgba16;
        LUMINANCE_ALPHA | LUMINANCE4_ALPHA4 | LUMINANCE6_ALPHA2 | LUMINANCE8_ALPHA8 => LuminanceAlpha, Rgba8;
        LUMINANCE12_ALPHA4 | LUMINANCE12_ALPHA12 | LUMINANCE16_ALPHA16 => LuminanceAlpha, Rgba16;
        RGB | R3_G3_B2 | RGB4 | RGB5 | RGB8 => Rgb, Rgba8;
        RGB10 | RGB12 | RGB16 => Rgb, Rgba16;
        RGBA | RGBA2 | RGBA4 | RGB5_A1 | RGBA8 => Rgba, Rgba8;
        RGB10_A2 | RGBA12 | RGBA16 => Rgba, Rgba16;
    }
    ARB_framebuffer_object {
        RGB565 => Rgb, Rgba8;
    }
    ARB_texture_compression {
        COMPRESSED_ALPHA => Alpha, Rgba8, Generic;
        COMPRESSED_LUMINANCE => Luminance, Rgba8, Generic;
        COMPRESSED_LUMINANCE_ALPHA => LuminanceAlpha, Rgba8, Generic;
        COMPRESSED_INTENSITY => Intensity, Rgba8, Generic;
        COMPRESSED_RGB => Rgb, Rgba8, Generic;
        COMPRESSED_RGBA => Rgba, Rgba8, Generic;
    }
    ARB_texture_rg {
        RED | R8 => Red, Rgba8;
        R16 => Red, Rgba16;
        COMPRESSED_RED => Red, Rgba8, Generic;
        RG | RG8 => Rg, Rgba8;
        RG16 => Rg, Rgba16;
        COMPRESSED_RG => Rg, Rgba8, Generic;
    }
    ARB_texture_float {
        ALPHA16F_ARB => Alpha, Rgba16Float;
        LUMINANCE16F_ARB => Luminance, Rgba16Float;
        LUMINANCE_ALPHA16F_ARB => LuminanceAlpha, Rgba16Float;
        INTENSITY16F_ARB => Intensity, Rgba16Float;
        RGB16F => Rgb, Rgba16Float;
        RGBA16F => Rgba, Rgba16Float;
        R16F => Red, Rgba16Float;
        RG16F => Rg, Rgba16Float;
        ALPHA32F_ARB => Alpha, Rgba32Float;
        LUMINANCE32F_ARB => Luminance, Rgba32Float;
        LUMINANCE_ALPHA32F_ARB => LuminanceAlpha, Rgba32Float;
        INTENSITY32F_ARB => Intensity, Rgba32Float;
        RGB32F => Rgb, Rgba32Float;
        RGBA32F => Rgba, Rgba32Float;
        R32F => Red, Rgba32Float;
        RG32F => Rg, Rgba32Float;
    }
    EXT_packed_float {
        R11F_G11F_B10F => Rgb, PackedFloat;
    }
    EXT_texture_shared_exponent {
        RGB9_E5 => Rgb, SharedExponent;
    }
    EXT_texture_snorm {
        ALPHA_SNORM | ALPHA8_SNORM => Alpha, Rgba8Snorm;
        ALPHA16_SNORM => Alpha, Rgba16Snorm;
        LUMINANCE_SNORM | LUMINANCE8_SNORM => Luminance, Rgba8Snorm;
        LUMINANCE16_SNORM => Luminance, Rgba16Snorm;
        LUMINANCE_ALPHA_SNORM | LUMINANCE8_ALPHA8_SNORM => LuminanceAlpha, Rgba8Snorm;
        LUMINANCE16_ALPHA16_SNORM => LuminanceAlpha, Rgba16Snorm;
        INTENSITY_SNORM | INTENSITY8_SNORM => Intensity, Rgba8Snorm;
        INTENSITY16_SNORM => Intensity, Rgba16Snorm;
        RGB_SNORM | RGB8_SNORM => Rgb, Rgba8Snorm;
        RGB16_SNORM => Rgb, Rgba16Snorm;
        RGBA_SNORM | RGBA8_SNORM => Rgba, Rgba8Snorm;
        RGBA16_SNORM => Rgba, Rgba16Snorm;
        RED_SNORM | R8_SNORM => Red, Rgba8Snorm;
        R16_SNORM => Red, Rgba16Snorm;
        RG_SNORM | RG8_SNORM => Rg, Rgba8Snorm;
        RG16_SNORM => Rg, Rgba16Snorm;
    }
    EXT_texture_sRGB {
        SLUMINANCE | SLUMINANCE8 => Luminance, Srgba8;
        COMPRESSED_SLUMINANCE => Luminance, Srgba8, Generic;
        SLUMINANCE_ALPHA | SLUMINANCE8_ALPHA8 => LuminanceAlpha, Srgba8;
        COMPRESSED_SLUMINANCE_ALPHA => LuminanceAlpha, Srgba8, Generic;
        SRGB | SRGB8 => Rgb, Srgba8;
        COMPRESSED_SRGB => Rgb, Srgba8, Generic;
        SRGB_ALPHA | SRGB8_ALPHA8 => Rgba, Srgba8;
        COMPRESSED_SRGB_ALPHA => Rgba, Srgba8, Generic;
    }
    EXT_texture_compression_s3tc {
        COMPRESSED_RGB_S3TC_DXT1_EXT => Rgb, Rgba8, s3tc(S3tc::Dxt1);
        COMPRESSED_RGBA_S3TC_DXT1_EXT => Rgba, Rgba8, s3tc(S3tc::Dxt1);
        COMPRESSED_RGBA_S3TC_DXT3_EXT => Rgba, Rgba8, s3tc(S3tc::Dxt3);
        COMPRESSED_RGBA_S3TC_DXT5_EXT => Rgba, Rgba8, s3tc(S3tc::Dxt5);
        COMPRESSED_SRGB_S3TC_DXT1_EXT => Rgb, Srgba8, s3tc(S3tc::Dxt1);
        COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT => Rgba, Srgba8, s3tc(S3tc::Dxt1);
        COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT => Rgba, Srgba8, s3tc(S3tc::Dxt3);
        COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT => Rgba, Srgba8, s3tc(S3tc::Dxt5);
    }
    ES_VERSION_3_0 {
        COMPRESSED_R11_EAC => Red, Rgba16, etc(Etc::Eleven { components: 1, signed: false });
        COMPRESSED_SIGNED_R11_EAC => Red, Rgba16Snorm, etc(Etc::Eleven { components: 1, signed: true });
        COMPRESSED_RG11_EAC => Rg, Rgba16, etc(Etc::Eleven { components: 2, signed: false });
        COMPRESSED_SIGNED_RG11_EAC => Rg, Rgba16Snorm, etc(Etc::Eleven { components: 2, signed: true });
        COMPRESSED_RGB8_ETC2 => Rgb, Rgba8, etc(Etc::Rgb);
        COMPRESSED_SRGB8_ETC2 => Rgb, Srgba8, etc(Etc::Rgb);
        COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2 => Rgba, Rgba8, etc(Etc::PunchThrough);
        COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2 => Rgba, Srgba8, etc(Etc::PunchThrough);
        COMPRESSED_RGBA8_ETC2_EAC => Rgba, Rgba8, etc(Etc::Rgba);
        COMPRESSED_SRGB8_ALPHA8_ETC2_EAC => Rgba, Srgba8, etc(Etc::Rgba);
    }
    EXT_paletted_texture {
        COLOR_INDEX1_EXT => Rgba, Rgba8, Indices(1);
        COLOR_INDEX2_EXT => Rgba, Rgba8, Indices(2);
        COLOR_INDEX4_EXT => Rgba, Rgba8, Indices(4);
        COLOR_INDEX8_EXT => Rgba, Rgba8, Indices(8);
        COLOR_INDEX12_EXT => Rgba, Rgba8, Indices(12);
        COLOR_INDEX16_EXT => Rgba, Rgba8, Indices(16);
    }
    ARB_depth_texture {
        DEPTH_COMPONENT | DEPTH_COMPONENT16 | DEPTH_COMPONENT24 | DEPTH_COMPONENT32 => Depth, Depth24Stencil8;
    }
    EXT_packed_depth_stencil {
        DEPTH_STENCIL | DEPTH24_STENCIL8 => DepthStencil, Depth24Stencil8;
    }
    ARB_depth_buffer_float {
        DEPTH_COMPONENT32F => Depth, Depth32FloatStencil8;
        DEPTH32F_STENCIL8 => DepthStencil, Depth32FloatStencil8;
    }
    EXT_framebuffer_object {
        STENCIL_INDEX | STENCIL_INDEX1 | STENCIL_INDEX4 | STENCIL_INDEX8 | STENCIL_INDEX16 => Stencil, Depth24Stencil8;
    }
    EXT_texture_integer {
        ALPHA8UI_EXT => Alpha, Rgba8Uint;
        LUMINANCE8UI_EXT => Luminance, Rgba8Uint;
        LUMINANCE_ALPHA8UI_EXT => LuminanceAlpha, Rgba8Uint;
        INTENSITY8UI_EXT => Intensity, Rgba8Uint;
        RGB8UI => Rgb, Rgba8Uint;
        RGBA8UI => Rgba, Rgba8Uint;
        R8UI => Red, Rgba8Uint;
        RG8UI => Rg, Rgba8Uint;
        ALPHA8I_EXT => Alpha, Rgba8Int;
        LUMINANCE8I_EXT => Luminance, Rgba8Int;
        LUMINANCE_ALPHA8I_EXT => LuminanceAlpha, Rgba8Int;
        INTENSITY8I_EXT => Intensity, Rgba8Int;
        RGB8I => Rgb, Rgba8Int;
        RGBA8I => Rgba, Rgba8Int;
        R8I => Red, Rgba8Int;
        RG8I => Rg, Rgba8Int;
        ALPHA16UI_EXT => Alpha, Rgba16Uint;
        LUMINANCE16UI_EXT => Luminance, Rgba16Uint;
        LUMINANCE_ALPHA16UI_EXT => LuminanceAlpha, Rgba16Uint;
        INTENSITY16UI_EXT => Intensity, Rgba16Uint;
        RGB16UI => Rgb, Rgba16Uint;
        RGBA16UI => Rgba, Rgba16Uint;
        R16UI => Red, Rgba16Uint;
        RG16UI => Rg, Rgba16Uint;
        ALPHA16I_EXT => Alpha, Rgba16Int;
        LUMINANCE16I_EXT => Luminance, Rgba16Int;
        LUMINANCE_ALPHA16I_EXT => LuminanceAlpha, Rgba16Int;
        INTENSITY16I_EXT => Intensity, Rgba16Int;
        RGB16I => Rgb, Rgba16Int;
        RGBA16I => Rgba, Rgba16Int;
        R16I => Red, Rgba16Int;
        RG16I => Rg, Rgba16Int;
        ALPHA32UI_EXT => Alpha, Rgba32Uint;
        LUMINANCE32UI_EXT => Luminance, Rgba32Uint;
        LUMINANCE_ALPHA32UI_EXT => LuminanceAlpha, Rgba32Uint;
        INTENSITY32UI_EXT => Intensity, Rgba32Uint;
        RGB32UI => Rgb, Rgba32Uint;
        RGBA32UI => Rgba, Rgba32Uint;
        R32UI => Red, Rgba32Uint;
        RG32UI => Rg, Rgba32Uint;
        ALPHA32I_EXT => Alpha, Rgba32Int;
        LUMINANCE32I_EXT => Luminance, Rgba32Int;
        LUMINANCE_ALPHA32I_EXT => LuminanceAlpha, Rgba32Int;
        INTENSITY32I_EXT => Intensity, Rgba32Int;
        RGB32I => Rgb, Rgba32Int;
        RGBA32I => Rgba, Rgba32Int;
        R32I => Red, Rgba32Int;
        RG32I => Rg, Rgba32Int;
    }
    ARB_texture_rgb10_a2ui {
        RGB10_A2UI => Rgba, Rgba16Uint;
    }
}
