//! glTexImage*, glTexSubImage* and their Copy forms (OpenGL 1.5, sections 3.8.1 and 3.8.2).

use super::repeat::Texels;
use super::target::{ImageName, Place};
use crate::api::{Feature, GlResult, Token, fail, gl, require};
use crate::context::Context;
use crate::context::pixels::{ClientImage, Input, Reading, unsigned};
use crate::pixel::*;
use crate::texture::{Contents, Level, LevelLayout, Region, Shape};

impl ImageName {
    /// The dimensions of the convolution filter that applies. Layers are not neighbours.
    fn filter_dimensions(self) -> usize {
        if self.shape == Shape::D1Array { 0 } else { self.shape.dimensions() }
    }

    pub(super) fn capture(self, texture: u32, contents: &Contents) {
        if let Some(level) = contents.level(self.face, self.level) {
            crate::capture::texture_changed(texture, self.level, &level.image);
        }
    }

    /// Regenerates the mipmaps if this is the base level of a texture that asks for that, and says whether it did.
    #[inline]
    fn refresh_mipmaps(self, contents: &mut Contents) -> GlResult<bool> {
        let generates = contents.parameters.generate_mipmap && self.level == contents.level_range().0;
        if generates { contents.generate_mipmaps(self.face).map(|()| true) } else { Ok(false) }
    }
}

impl Context {
    /// The layout of the pixels for a texture image.
    #[inline]
    fn texture_source(&self, pixels: &ClientImage) -> GlResult<Layout> {
        let layout = self.client_layout(pixels)?;
        let (kind, format) = (layout.format.kind(), layout.format.token());
        let has_depth_textures = self.profile.has(Feature::ARB_depth_texture);
        let is_accepted = has_depth_textures || !kind.has_depth();
        require!(is_accepted, InvalidEnum, "format {format:#06x} cannot be used for a texture");
        Ok(layout)
    }

    #[inline]
    fn check_source(&self, source: Layout, level: LevelLayout) -> GlResult {
        let tokens @ (internal, format, data_type) =
            (level.format.token, source.format.token(), source.data_type.token());
        // With a depth format, a stencil source also breaks the rule below, and that is the error that drivers give.
        let is_accepted = source.format.kind() != Kind::Stencil || level.kind().has_depth();
        require!(is_accepted, InvalidEnum, "format {format:#06x} cannot be used for a texture");
        let suits = match (source.format.kind(), level.kind()) {
            _ if self.profile.is_es() => es::combines(tokens.0, tokens.1, tokens.2, &self.profile),
            (Kind::ColorIndex, Kind::ColorIndex) => {
                !matches!(source.data_type, DataType::Bitmap | DataType::F16 | DataType::F32)
            }
            (Kind::ColorIndex, to) => to == Kind::Color,
            (from, to) => from == to || from.has_depth() && to.has_depth(),
        };
        require!(
            suits,
            InvalidOperation,
            "format {format:#06x} with type {data_type:#06x} does not go with internal format {internal:#06x}"
        );
        Ok(())
    }

    fn check_copy(&self, buffer: Encoding, level: LevelLayout, is_new: bool) -> GlResult {
        let suits = match (buffer, buffer.kind(), level.kind()) {
            (Encoding::Isolated(format), ..) if self.profile.is_es() => es::copies(format, level.format, is_new),
            _ if self.profile.is_es() => false,
            (_, Kind::Color | Kind::ColorIndex, to) => to == Kind::Color,
            (_, Kind::Integer, to) => to == Kind::Integer,
            _ => true,
        };
        require!(suits, InvalidOperation, "the read buffer does not suit internal format {:#06x}", level.format.token);
        Ok(())
    }

    /// The size of an image once it has been convolved.
    #[inline]
    fn filtered_size(&self, size: [u32; 3], to: Kind, dimensions: usize) -> [u32; 3] {
        if self.convolves(dimensions) { self.pipeline([Kind::Color, to], dimensions).output_size(size) } else { size }
    }

    #[inline]
    fn texture_pipeline(&self, input: &Input, level: LevelLayout, dimensions: usize) -> Pipeline<'_> {
        let mut pipeline = self.pipeline([input.kind, level.kind()], dimensions);
        if level.kind() == Kind::Color {
            pipeline.clamp(false);
        }
        pipeline
    }

    /// Gives a level a new image, which `fill` writes. Only if `fills_all` may that be the old one's memory.
    pub(super) fn replace_level(
        &mut self,
        (name, layout): (ImageName, LevelLayout),
        fills_all: bool,
        fill: impl FnOnce(&Self, &mut Level, &ColorTable) -> GlResult,
    ) -> GlResult {
        let texture = self.texture_to_write(name.shape, Some(name));
        let mut contents = texture.edit();
        require!(contents.immutable_levels.is_none(), InvalidOperation, "{texture:?} is immutable");
        match contents.level_mut(name.face, name.level) {
            Some((old, palette)) if fills_all && old.layout == layout && !old.image.has_snapshots() => {
                fill(self, old, palette)?;
            }
            _ => {
                let mut level = Level::new(layout, &contents.palette)?;
                fill(self, &mut level, &contents.palette)?;
                contents.set_level(name.face, name.level, level);
            }
        }
        name.capture(texture.name(), &contents);
        let refreshed = name.refresh_mipmaps(&mut contents);
        self.note_write(&texture, true);
        refreshed.map(drop)
    }

    /// Lets `fill` change a part of a level.
    pub(super) fn update_level(
        &mut self,
        (name, layout): (ImageName, LevelLayout),
        fill: impl FnOnce(&Self, &mut Level, &ColorTable) -> GlResult,
    ) -> GlResult {
        let texture = self.texture_to_write(name.shape, Some(name));
        let mut contents = texture.edit();
        match contents.level_mut(name.face, name.level) {
            Some((level, palette)) if level.layout == layout => fill(self, level, palette)?,
            _ => return fail!(InvalidOperation, "another context has just respecified {texture:?}"),
        }
        name.capture(texture.name(), &contents);
        let refreshed = name.refresh_mipmaps(&mut contents);
        self.note_write(&texture, !matches!(refreshed, Ok(false)));
        refreshed.map(drop)
    }

    fn load_image(&mut self, name: ImageName, layout: LevelLayout, input: &Input) -> GlResult {
        let dimensions = name.filter_dimensions();
        let fills_all = input.is_whole() && !self.pixels.transfer.may_discard();
        self.replace_level((name, layout), fills_all, |gl, level, palette| match input.parts[0] {
            Some(_) => {
                let pipeline = gl.texture_pipeline(input, layout, dimensions);
                level.write(Region::all(layout.extent), palette, |texels| input.convert(&pipeline, texels))
            }
            None => Ok(()),
        })
    }

    fn load_region(
        &mut self,
        level: (ImageName, LevelLayout),
        region: Region,
        input: &Input,
        filter: usize,
    ) -> GlResult {
        if input.parts[0].is_none() || region.size.contains(&0) {
            return Ok(());
        }
        self.update_level(level, |gl, level, palette| {
            let pipeline = gl.texture_pipeline(input, level.layout, filter);
            level.write(region, palette, |texels| input.convert(&pipeline, texels))
        })
    }

    pub(super) fn existing_layout(&self, name: ImageName) -> GlResult<LevelLayout> {
        let texture = self.bound_texture(name.shape);
        match texture.contents().level(name.face, name.level) {
            Some(level) => Ok(level.layout),
            None => fail!(InvalidOperation, "level {} of {texture:?} has not been specified", name.level),
        }
    }

    pub fn tex_image(&mut self, place: Place, token: i32, border: i32, pixels: &ClientImage) -> GlResult {
        let name = place.image_or_proxy(&self.profile)?;
        if self.repeat_upload(name, Texels::All { internal_format: token as u32, border }, pixels).is_some() {
            return Ok(());
        }
        // EXT_paletted_texture lets a proxy ask which index size is best.
        let asks = name.is_proxy && token as u32 == gl::COLOR_INDEX;
        let format = self.texture_format(if asks { gl::COLOR_INDEX8_EXT } else { token as u32 });
        let is_enum = place.0 == 2 && self.profile.has(Feature::ES_VERSION_3_0);
        require!(format.is_some() || !is_enum, InvalidEnum, "internalformat {token:#06x} is not an accepted value");
        let (size, source) = (pixels.size()?, self.texture_source(pixels)?);
        let Some(format) = format else {
            return fail!(InvalidValue, "internalformat {token:#06x} is not an accepted value");
        };
        let format = if source.data_type == DataType::F32 { format.for_floats(&self.profile) } else { format };
        let size = self.filtered_size(size, format.kind(), name.filter_dimensions());
        let layout = self.check_layout(name, format, size, border)?;
        self.check_source(source, layout)?;
        if !self.admit_layout(name, layout)? {
            return Ok(());
        }
        self.remember_upload(pixels, source, layout);
        self.with_unpacked(pixels, source, |gl, input| gl.load_image(name, layout, input))
    }

    pub fn tex_sub_image(&mut self, place: Place, offset: [i32; 3], pixels: &ClientImage) -> GlResult {
        let name = place.image(&self.profile)?;
        if self.repeat_upload(name, Texels::At(offset), pixels).is_some() {
            return Ok(());
        }
        let (size, source) = (pixels.size()?, self.texture_source(pixels)?);
        let (layout, filter) = (self.existing_layout(name)?, name.filter_dimensions());
        let region = region_in(name.shape, layout, offset, self.filtered_size(size, layout.kind(), filter))?;
        self.check_source(source, layout)?;
        self.remember_upload(pixels, source, layout);
        self.with_unpacked(pixels, source, |gl, input| gl.load_region((name, layout), region, input, filter))
    }

    pub fn copy_tex_image(&mut self, place: Place, token: u32, at: [i32; 2], size: [i32; 3], border: i32) -> GlResult {
        let (name, size) = (place.image(&self.profile)?, unsigned(size)?);
        let is_copyable = |format: &InternalFormat| !format.is_component_count() && format.kind() != Kind::ColorIndex;
        let Some(format) = self.texture_format(token).filter(is_copyable) else {
            return fail!(InvalidEnum, "internalformat {token:#06x} is not an accepted value");
        };
        let filter = name.filter_dimensions();
        let layout = self.check_layout(name, format, self.filtered_size(size, format.kind(), filter), border)?;
        self.admit_layout(name, layout)?;
        let reading = Reading { origin: at, size, kind: format.kind(), pads: self.convolves(filter) };
        self.with_read(reading, |gl, input, buffer| {
            gl.check_copy(buffer, layout, true)?;
            gl.load_image(name, layout, input)
        })
    }

    pub fn copy_tex_sub_image(&mut self, place: Place, offset: [i32; 3], at: [i32; 2], size: [i32; 3]) -> GlResult {
        let (name, size) = (place.image(&self.profile)?, unsigned(size)?);
        let (layout, filter) = (self.existing_layout(name)?, name.filter_dimensions().min(2));
        let region = region_in(name.shape, layout, offset, self.filtered_size(size, layout.kind(), filter))?;
        let reading = Reading { origin: at, size, kind: layout.kind(), pads: self.convolves(filter) };
        self.with_read(reading, |gl, input, buffer| {
            gl.check_copy(buffer, layout, false)?;
            gl.load_region((name, layout), region, input, filter)
        })
    }
}

/// Checks the offsets and sizes of a Sub command.
#[inline]
pub(super) fn region_in(shape: Shape, layout: LevelLayout, offset: [i32; 3], size: [u32; 3]) -> GlResult<Region> {
    let mut origin = [0; 3];
    for (axis, total) in layout.extent.sizes().into_iter().enumerate() {
        let border = if axis < shape.filtered_axes() { layout.border } else { 0 };
        let (offset, size, name) = (offset[axis], size[axis], ["xoffset", "yoffset", "zoffset"][axis]);
        let start = i64::from(offset) + i64::from(border);
        let end = start + i64::from(size);
        let is_inside = start >= 0 && end <= total.into();
        require!(
            is_inside,
            InvalidValue,
            "{size} texels at {name} {offset} leave the image's {total} (border {border})"
        );
        let has_blocks = axis < 2 && matches!(layout.format.packing, Packing::Blocks(_));
        let splits_blocks = has_blocks && (start % 4 != 0 || size % 4 != 0 && end != total.into());
        require!(!splits_blocks, InvalidOperation, "{size} texels at {name} {offset} are not whole blocks of 4");
        origin[axis] = start as u32;
    }
    Ok(Region { origin, size })
}
