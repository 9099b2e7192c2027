//! Images that the program has compressed itself (OpenGL 1.5, section 3.8.3).

use super::images::region_in;
use super::target::Place;
use crate::api::{Address, Feature, GlResult, fail, gl, require};
use crate::context::Context;
use crate::context::pixels::{ClientImage, Purpose, unsigned};
use crate::pixel::{Codec, DataType, InternalFormat, Layout, Packing};
use crate::texture::Region;

fn check_length(codec: Codec, size: [u32; 3], data: &ClientImage) -> GlResult {
    let (given, needed) = (data.size()?[0] as usize, codec.image_bytes(size));
    require!(given == needed, InvalidValue, "imageSize {given} is not the {needed} bytes that these blocks take");
    Ok(())
}

impl Context {
    /// The formats that suit any colour image. EXT_texture_sRGB keeps its own out of the list.
    pub(super) fn compressed_formats(&self) -> Vec<u32> {
        // One bit of alpha is not fit for general use, which is what desktop OpenGL's list is for.
        let is_listed = |&token: &u32| token != gl::COMPRESSED_RGBA_S3TC_DXT1_EXT || self.profile.is_es();
        let etc = (gl::COMPRESSED_R11_EAC..).take(if self.profile.has(Feature::ES_VERSION_3_0) { 10 } else { 0 });
        let count = if self.profile.has(Feature::EXT_texture_compression_s3tc) { 4 } else { 0 };
        (gl::COMPRESSED_RGB_S3TC_DXT1_EXT..).take(count).filter(is_listed).chain(etc).collect()
    }

    fn block_format(&self, token: u32) -> GlResult<(InternalFormat, Codec)> {
        match self.texture_format(token) {
            Some(format @ InternalFormat { packing: Packing::Blocks(codec), .. }) => Ok((format, codec)),
            _ => fail!(InvalidEnum, "{token:#06x} is not a specific compressed format"),
        }
    }

    pub fn compressed_tex_image(
        &mut self,
        place: Place,
        token: u32,
        size: [i32; 3],
        border: i32,
        data: &ClientImage,
    ) -> GlResult {
        let (name, (format, codec)) = (place.image_or_proxy(&self.profile)?, self.block_format(token)?);
        let layout = self.check_layout(name, format, unsigned(size)?, border)?;
        check_length(codec, layout.extent.sizes(), data)?;
        if !self.admit_layout(name, layout)? {
            return Ok(());
        }
        self.with_unpacked(data, self.client_layout(data)?, |gl, input| {
            gl.replace_level((name, layout), input.is_whole(), |_, level, _| match input.parts[0] {
                Some(blocks) => level.write_blocks(Region::all(layout.extent), codec, blocks.bytes),
                None => Ok(()),
            })
        })
    }

    pub fn compressed_tex_sub_image(
        &mut self,
        place: Place,
        offset: [i32; 3],
        size: [i32; 3],
        token: u32,
        data: &ClientImage,
    ) -> GlResult {
        let (name, (format, codec)) = (place.image(&self.profile)?, self.block_format(token)?);
        let (size, layout) = (unsigned(size)?, self.existing_layout(name)?);
        require!(format == layout.format, InvalidOperation, "format {token:#06x} is not that of the image");
        check_length(codec, size, data)?;
        let region = region_in(name.shape, layout, offset, size)?;
        self.with_unpacked(data, self.client_layout(data)?, |gl, input| match input.parts[0] {
            Some(blocks) => {
                gl.update_level((name, layout), |_, level, _| level.write_blocks(region, codec, blocks.bytes))
            }
            None => Ok(()),
        })
    }

    pub fn get_compressed_tex_image(&mut self, place: Place, blocks: Address) -> GlResult {
        let name = place.image(&self.profile)?;
        let layout = self.existing_layout(name)?;
        let Packing::Blocks(codec) = layout.format.packing else {
            return fail!(InvalidOperation, "level {} is not a compressed image", name.level);
        };
        let size = [codec.image_bytes(layout.extent.sizes()) as u32, 1, 1];
        self.with_packed((Purpose::Blocks, Layout::numbers(DataType::U8), size), blocks, |destination| {
            self.read_level((name, layout), |level| {
                destination.bytes.copy_from_slice(level.blocks());
                Ok(())
            })
        })
    }
}
