//! glGetTexImage, glGetTexLevelParameter, and glGet's texture state (OpenGL 1.5, sections 6.1.3 and 6.1.4).

use super::parameters::MAX_ANISOTROPY;
use super::target::{ImageName, Place};
use crate::api::{Address, Feature, GlResult, Pname, Values, fail, gl::*, require};
use crate::context::Context;
use crate::context::pixels::Purpose;
use crate::pixel::*;
use crate::raster::MAX_LOD_BIAS;
use crate::texture::{Level, LevelLayout, MAX_ARRAY_LAYERS, Shape};

/// `None` for a name that is not a level's parameter.
fn level_parameter(layout: Option<LevelLayout>, sampled: Option<TexelFormat>, pname: u32) -> Option<u32> {
    let of = |value: &dyn Fn(LevelLayout) -> u32| layout.map_or(0, value);
    let packing = layout.map_or(Packing::Plain, |layout| layout.format.packing);
    let bits = match (sampled.map_or(Bits::default(), TexelFormat::bits), packing) {
        (decoded, Packing::Blocks(Codec::S3tc(codec))) => {
            Bits { red: 5, green: 6, blue: 5, alpha: decoded.alpha.min(codec.alpha_bits()), ..decoded }
        }
        (bits, _) => bits,
    };
    let type_of = |bits: u8| match sampled.filter(|_| bits > 0).map(|format| format.storage.numeric()) {
        None => NONE,
        Some(Numeric::Unorm) => UNSIGNED_NORMALIZED,
        Some(Numeric::Snorm) => SIGNED_NORMALIZED,
        Some(Numeric::Float) => FLOAT,
        Some(Numeric::Uint) => UNSIGNED_INT,
        Some(Numeric::Int) => INT,
    };
    Some(match (pname, packing) {
        (TEXTURE_WIDTH, _) => of(&|layout| layout.extent.width),
        (TEXTURE_HEIGHT, _) => of(&|layout| layout.extent.height),
        (TEXTURE_DEPTH, _) => of(&|layout| layout.extent.depth),
        (TEXTURE_BORDER, _) => of(&|layout| layout.border),
        (TEXTURE_INTERNAL_FORMAT, Packing::Generic) => of(&|layout| layout.format.base_token()),
        (TEXTURE_INTERNAL_FORMAT, _) => of(&|layout| layout.format.token),
        (TEXTURE_RED_SIZE, _) => bits.red.into(),
        (TEXTURE_GREEN_SIZE, _) => bits.green.into(),
        (TEXTURE_BLUE_SIZE, _) => bits.blue.into(),
        (TEXTURE_ALPHA_SIZE, _) => bits.alpha.into(),
        (TEXTURE_LUMINANCE_SIZE, _) => bits.luminance.into(),
        (TEXTURE_INTENSITY_SIZE, _) => bits.intensity.into(),
        (TEXTURE_DEPTH_SIZE, _) => bits.depth.into(),
        (TEXTURE_STENCIL_SIZE, _) => bits.stencil.into(),
        (TEXTURE_SHARED_SIZE, _) => 5 * of(&|layout| (layout.format.texel.storage == Storage::SharedExponent).into()),
        (TEXTURE_INDEX_SIZE_EXT, Packing::Indices(bits)) => bits.into(),
        (TEXTURE_INDEX_SIZE_EXT, _) => 0,
        (TEXTURE_RED_TYPE, _) => type_of(bits.red),
        (TEXTURE_GREEN_TYPE, _) => type_of(bits.green),
        (TEXTURE_BLUE_TYPE, _) => type_of(bits.blue),
        (TEXTURE_ALPHA_TYPE, _) => type_of(bits.alpha),
        (TEXTURE_LUMINANCE_TYPE, _) => type_of(bits.luminance),
        (TEXTURE_INTENSITY_TYPE, _) => type_of(bits.intensity),
        (TEXTURE_DEPTH_TYPE, _) => type_of(bits.depth),
        (TEXTURE_COMPRESSED, _) => matches!(packing, Packing::Blocks(_)).into(),
        (TEXTURE_COMPRESSED_IMAGE_SIZE, Packing::Blocks(codec)) => of(&|l| codec.image_bytes(l.extent.sizes()) as u32),
        _ => return None,
    })
}

impl Context {
    pub fn get_tex_level_parameter(&mut self, place: Place, pname: Pname) -> GlResult<Values> {
        let name = place.image_or_proxy(&self.profile)?;
        // The outer `None` is a level that was never specified.
        let state = match name.is_proxy {
            true => self.textures.proxies.get(&(name.shape as usize, name.level)).copied(),
            false => self.existing_layout(name).ok().map(Some),
        };
        let layout = state.flatten();
        let components = layout.filter(|layout| layout.kind() != Kind::ColorIndex).map(|layout| layout.format.texel);
        let value = level_parameter(layout, components, pname.0);
        let has_no_blocks = pname.0 == TEXTURE_COMPRESSED_IMAGE_SIZE && (name.is_proxy || value.is_none());
        require!(!has_no_blocks, InvalidOperation, "level {} is not a compressed image", name.level);
        match value {
            Some(_) if state.is_none() && pname.0 == TEXTURE_INTERNAL_FORMAT => Ok(Values::one(1)),
            Some(value) => Ok(Values::one(value)),
            None => pname.unknown(),
        }
    }

    pub fn get_tex_image(&mut self, place: Place, format: u32, data_type: u32, pixels: Address) -> GlResult {
        let (name, layout) = (place.image(&self.profile)?, Layout::decode(format, data_type, &self.profile)?);
        let (level, kind) = (self.existing_layout(name).ok(), layout.format.kind());
        let is_accepted = match kind {
            Kind::ColorIndex => level.is_some_and(|level| level.kind() == kind),
            _ => kind != Kind::Stencil && (!kind.has_depth() || self.profile.has(Feature::ARB_depth_texture)),
        };
        require!(is_accepted, InvalidEnum, "format {format:#06x} cannot be read from a texture");
        let Some(level) = level else { return Ok(()) };
        let held = level.kind();
        let suits =
            held == kind || matches!((held, kind), (Kind::DepthStencil, Kind::Depth) | (Kind::ColorIndex, Kind::Color));
        require!(suits, InvalidOperation, "format {format:#06x} cannot be read from {held:?} texels");
        if self.bound_texture(name.shape).was_attached() {
            self.finish_drawing();
        }
        let purpose = if name.shape.dimensions() == 3 { Purpose::Volume } else { Purpose::Texture };
        self.with_packed((purpose, layout, level.extent.sizes()), pixels, |destination| {
            self.read_level((name, level), |level| {
                let image = level.image.snapshot();
                let source = match kind {
                    Kind::ColorIndex => level.indices(),
                    _ => image.source().read_as(Encoding::Isolated(image.format())),
                };
                convert(source, &Pipeline::default(), destination)
            })
        })
    }

    /// A pixel buffer is locked before a texture, so the level is looked up again once its destination is ready.
    pub(super) fn read_level(
        &self,
        (name, layout): (ImageName, LevelLayout),
        read: impl FnOnce(&Level) -> GlResult,
    ) -> GlResult {
        let texture = self.bound_texture(name.shape);
        match texture.contents().level(name.face, name.level) {
            Some(level) if level.layout == layout => read(level),
            _ => fail!(InvalidOperation, "another context has just respecified {texture:?}"),
        }
    }

    pub(in crate::context) fn texture_state(&self, Pname(name): Pname) -> Option<Values> {
        let binding = |shape| self.bound_texture(shape).name();
        Some(Values::one(match name {
            TEXTURE_BINDING_1D => binding(Shape::D1),
            TEXTURE_BINDING_2D => binding(Shape::D2),
            TEXTURE_BINDING_RECTANGLE => binding(Shape::Rectangle),
            TEXTURE_BINDING_3D => binding(Shape::D3),
            TEXTURE_BINDING_CUBE_MAP => binding(Shape::Cube),
            TEXTURE_BINDING_1D_ARRAY => binding(Shape::D1Array),
            TEXTURE_BINDING_2D_ARRAY => binding(Shape::D2Array),
            SAMPLER_BINDING if self.profile.is_es() => {
                self.sampler_on(self.state.active_unit).map_or(0, |own| own.name)
            }
            MAX_TEXTURE_SIZE => Shape::D2.max_size(),
            MAX_RECTANGLE_TEXTURE_SIZE => Shape::Rectangle.max_size(),
            MAX_3D_TEXTURE_SIZE => Shape::D3.max_size(),
            MAX_CUBE_MAP_TEXTURE_SIZE => Shape::Cube.max_size(),
            MAX_ARRAY_TEXTURE_LAYERS => MAX_ARRAY_LAYERS,
            MAX_TEXTURE_LOD_BIAS => return Some(Values::one(MAX_LOD_BIAS)),
            MAX_TEXTURE_MAX_ANISOTROPY => return Some(Values::one(MAX_ANISOTROPY)),
            NUM_COMPRESSED_TEXTURE_FORMATS => self.compressed_formats().len() as u32,
            COMPRESSED_TEXTURE_FORMATS => return Some(Values::numbers(self.compressed_formats())),
            _ => return None,
        }))
    }
}
