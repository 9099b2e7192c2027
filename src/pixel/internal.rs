//! Internal formats, as programs name them for textures and renderbuffers.

use super::{Base, Codec, Kind, Numeric, Storage, TexelFormat, es, internal_table};
use crate::api::{Feature, Profile, gl};

/// What a texture keeps besides the texels that are sampled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    Plain,
    /// A format like GL_COMPRESSED_RGB, which leaves the choice to us. We do not compress.
    Generic,
    Blocks(Codec),
    /// Indices of this many bits into the texture's palette.
    Indices(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InternalFormat {
    /// As the program gave it.
    pub token: u32,
    pub texel: TexelFormat,
    pub packing: Packing,
}

impl InternalFormat {
    /// The format of this name, if the context has it. That includes 1 to 4, which only glTexImage takes, and the
    /// stencil formats, which only renderbuffers take.
    pub fn find(token: u32, profile: &Profile) -> Option<Self> {
        let (format, feature) = internal_table::row(token)?;
        let TexelFormat { storage, base } = format.texel;
        let offered = match profile.is_es() {
            true => (es::has_internal_format(token) || es::extension_has(token, profile)) && profile.knows(token),
            false => {
                profile.has(feature)
                    && (storage != Storage::Srgba8 || profile.has(Feature::EXT_texture_sRGB))
                    && (!matches!(base, Base::Red | Base::Rg) || profile.has(Feature::ARB_texture_rg))
            }
        };
        offered.then_some(format)
    }

    /// One of the formats of OpenGL 1.1, whatever the context has.
    pub fn legacy(token: u32) -> Option<Self> {
        let (format, feature) = internal_table::row(token)?;
        matches!(feature, Feature::VERSION_1_0 | Feature::EXT_texture).then_some(format)
    }

    /// With OES_texture_float, an unsized format stores floats if it is given floats.
    pub fn for_floats(self, profile: &Profile) -> Self {
        let applies =
            profile.has(Feature::OES_texture_float) && (gl::ALPHA..=gl::LUMINANCE_ALPHA).contains(&self.token);
        let storage =
            internal_table::row(gl::RGBA32F).filter(|_| applies).map_or(self.texel.storage, |row| row.0.texel.storage);
        Self { texel: TexelFormat::new(storage, self.texel.base), ..self }
    }

    /// The kind of pixel group that its images are loaded from.
    pub fn kind(self) -> Kind {
        match self.packing {
            Packing::Indices(_) => Kind::ColorIndex,
            _ => Kind::of(self.texel.storage, self.texel.base),
        }
    }

    pub fn is_component_count(self) -> bool {
        self.token <= 4
    }

    /// Whether the name gives a resolution.
    pub fn is_sized(self) -> bool {
        !self.is_component_count() && self.packing != Packing::Generic && self.token != self.unsized_token()
    }

    /// The name of the base format.
    pub fn base_token(self) -> u32 {
        Self { texel: TexelFormat::new(Storage::Rgba8, self.texel.base), ..self }.unsized_token()
    }

    /// The name of the base format, in the same colour space.
    pub fn unsized_token(self) -> u32 {
        let [linear, srgb, snorm] = match self.texel.base {
            Base::Alpha => [gl::ALPHA, 0, gl::ALPHA_SNORM],
            Base::Luminance => [gl::LUMINANCE, gl::SLUMINANCE, gl::LUMINANCE_SNORM],
            Base::LuminanceAlpha => [gl::LUMINANCE_ALPHA, gl::SLUMINANCE_ALPHA, gl::LUMINANCE_ALPHA_SNORM],
            Base::Intensity => [gl::INTENSITY, 0, gl::INTENSITY_SNORM],
            Base::Red => [gl::RED, 0, gl::RED_SNORM],
            Base::Rg => [gl::RG, 0, gl::RG_SNORM],
            Base::Rgb => [gl::RGB, gl::SRGB, gl::RGB_SNORM],
            Base::Rgba => [gl::RGBA, gl::SRGB_ALPHA, gl::RGBA_SNORM],
            Base::Depth => [gl::DEPTH_COMPONENT; 3],
            Base::Stencil => [gl::STENCIL_INDEX; 3],
            Base::DepthStencil => [gl::DEPTH_STENCIL; 3],
        };
        match self.texel.storage {
            Storage::Srgba8 => srgb,
            storage if storage.numeric() == Numeric::Snorm => snorm,
            _ => linear,
        }
    }

    /// Whether it can be attached to a framebuffer, at the points that its base format suits.
    pub fn is_renderable(self, profile: &Profile) -> bool {
        let TexelFormat { storage, base } = self.texel;
        if profile.is_es() {
            return es::is_renderable(self, profile) || !base.is_color();
        }
        let is_legacy = matches!(base, Base::Alpha | Base::Luminance | Base::LuminanceAlpha | Base::Intensity);
        self.packing == Packing::Plain
            && storage != Storage::SharedExponent
            && (!is_legacy || profile.has(Feature::ARB_framebuffer_object))
    }
}
