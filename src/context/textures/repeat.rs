//! Uploads that are like the one before. For glyphs, tiles and light maps, the checks and the choice of a route would
//! cost more than the pixels do.

use super::images::region_in;
use super::target::ImageName;
use crate::context::Context;
use crate::context::pixels::ClientImage;
use crate::pixel::{Encoding, Layout, Packing, Shortcut};
use crate::texture::{LevelLayout, Region};

/// An upload that has passed every check.
pub struct LastUpload {
    /// `format` and `type`, as they were given.
    tokens: [u32; 2],
    source: Layout,
    encoding: Encoding,
    level: LevelLayout,
    shortcut: Option<Shortcut>,
}

/// The arguments that say which texels an upload writes.
#[derive(Clone, Copy)]
pub(super) enum Texels {
    All { internal_format: u32, border: i32 },
    At([i32; 3]),
}

impl Context {
    pub(super) fn remember_upload(&mut self, pixels: &ClientImage, source: Layout, level: LevelLayout) {
        let (tokens, encoding) = (pixels.tokens(), self.unpack_encoding(source));
        match &mut self.textures.last_upload {
            Some(last) if (last.encoding, last.level.format) == (encoding, level.format) => last.level = level,
            last => {
                let is_plain = level.format.packing == Packing::Plain;
                let shortcut = Shortcut::find(encoding, Encoding::Texels(level.format.texel)).filter(|_| is_plain);
                *last = Some(LastUpload { tokens, source, encoding, level, shortcut });
            }
        }
    }

    /// Writes into the level's present image, if nothing else is to be done. `None` leaves the call to the usual way.
    #[inline]
    pub(super) fn repeat_upload(&mut self, name: ImageName, texels: Texels, pixels: &ClientImage) -> Option<()> {
        self.release_textures();
        let last =
            self.textures.last_upload.as_ref().filter(|last| last.tokens == pixels.tokens() && !name.is_proxy)?;
        let (shortcut, texture) = (last.shortcut.as_ref()?, self.bound_texture(name.shape));
        let source = self.source_in_memory(pixels, last.source).filter(|source| source.encoding == last.encoding)?;
        if texture.was_attached() || !self.pixels.transfer.keeps_colors(&self.state.color_matrix.0) {
            return None;
        }
        let contents = texture.edit();
        let level = contents.level(name.face, name.level).filter(|_| !contents.parameters.generate_mipmap)?;
        let LevelLayout { format, extent, border } = level.layout;
        let region = match texels {
            Texels::All { internal_format, border: given } => {
                let is_same = (internal_format, given, source.size) == (format.token, border as i32, extent.sizes());
                (is_same && level.layout == last.level && contents.immutable_levels.is_none())
                    .then(|| Region::all(extent))
            }
            Texels::At(_) if format.token != last.level.format.token => None,
            Texels::At(offset) => region_in(name.shape, level.layout, offset, source.size).ok(),
        }?;
        level
            .image
            .write_in_place(|image| shortcut.run(source, image.destination().window(region.origin, region.size)))?;
        name.capture(texture.name(), &contents);
        self.note_edit();
        Some(())
    }
}
