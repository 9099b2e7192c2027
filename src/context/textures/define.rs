//! The rules for a new image, and the commands that make images without being given pixels.

use super::target::{ImageName, Place};
use crate::api::{Feature, GlResult, Token, fail, gl, require};
use crate::context::Context;
use crate::context::pixels::unsigned;
use crate::pixel::{Base, InternalFormat, Kind, Packing};
use crate::texture::{Extent, Level, LevelLayout, MAX_ARRAY_LAYERS, MAX_IMAGE_BYTES, Shape};

fn is_within_limits(name: ImageName, layout: LevelLayout) -> bool {
    let sizes = layout.extent.sizes();
    let (filtered, layers) = sizes.split_at(name.shape.filtered_axes());
    filtered.iter().all(|&size| size <= (name.shape.max_size() >> name.level) + 2 * layout.border)
        && layers.iter().all(|&count| count <= MAX_ARRAY_LAYERS)
}

impl Context {
    pub(super) fn texture_format(&self, token: u32) -> Option<InternalFormat> {
        InternalFormat::find(token, &self.profile).filter(|format| format.texel.base != Base::Stencil)
    }

    /// Checks all that makes an image invalid. Whether it is too large is for `admit_layout` to say.
    pub(super) fn check_layout(
        &self,
        ImageName { shape, .. }: ImageName,
        format: InternalFormat,
        size: [u32; 3],
        border: i32,
    ) -> GlResult<LevelLayout> {
        let has_borders = !self.profile.is_es() && shape != Shape::Rectangle;
        require!(border == 0 || has_borders, InvalidValue, "border {border} is not 0");
        require!(border == 0 || border == 1, InvalidValue, "border {border} is not 0 or 1");
        let (border, token) = (border as u32, format.token);
        let any_size = shape == Shape::Rectangle || self.profile.has(Feature::ARB_texture_non_power_of_two);
        for (&size, what) in size[..shape.filtered_axes()].iter().zip(["width", "height", "depth"]) {
            let Some(inner) = size.checked_sub(2 * border).or((size == 0).then_some(0)) else {
                return fail!(InvalidValue, "{what} {size} is less than twice the border");
            };
            let is_valid = any_size || size == 0 || inner.is_power_of_two();
            require!(is_valid, InvalidValue, "{what} {size} is not 2^n + 2*border (border {border})");
        }
        let [width, height, _] = size;
        require!(shape != Shape::Cube || width == height, InvalidValue, "a face of {width} by {height} is not square");
        let takes_format = match format.packing {
            Packing::Blocks(_) => matches!(shape, Shape::D2 | Shape::Cube | Shape::D2Array),
            Packing::Indices(_) => matches!(shape, Shape::D1 | Shape::D2 | Shape::D3 | Shape::Cube),
            Packing::Plain | Packing::Generic => true,
        };
        require!(takes_format || !self.profile.is_es(), InvalidOperation, "a 3D texture cannot be compressed");
        require!(takes_format, InvalidEnum, "this target does not take internalformat {token:#06x}");
        let is_blocks = matches!(format.packing, Packing::Blocks(_));
        require!(!is_blocks || border == 0, InvalidOperation, "internalformat {token:#06x} cannot have a border");
        // Cube maps of depths came with OpenGL 3.0.
        let takes_depth =
            shape != Shape::D3 && (shape != Shape::Cube || self.profile.is_es() || !self.profile.is_narrowed());
        require!(takes_depth || format.texel.base.is_color(), InvalidOperation, "this target cannot hold depths");
        Ok(LevelLayout { format, extent: Extent::from(size), border })
    }

    /// Whether the image is to be made: a proxy only records what would become of it.
    pub(super) fn admit_layout(&mut self, name: ImageName, layout: LevelLayout) -> GlResult<bool> {
        let within_limits = is_within_limits(name, layout);
        if name.is_proxy {
            let fits = within_limits && layout.texel_bytes() <= MAX_IMAGE_BYTES;
            self.textures.proxies.insert((name.shape as usize, name.level), fits.then_some(layout));
            return Ok(false);
        }
        let (size, level) = (&layout.extent.sizes()[..name.shape.dimensions()], name.level);
        require!(within_limits, InvalidValue, "size {size:?} is beyond the limit for level {level} of this target");
        Ok(true)
    }

    pub fn tex_storage(&mut self, Place(dimensions, target, count): Place, token: u32, size: [i32; 3]) -> GlResult {
        let is_face = (gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z).contains(&target);
        require!(!is_face, InvalidEnum, "target {target:#06x} names a face, not a texture");
        let first = if target == gl::TEXTURE_CUBE_MAP { gl::TEXTURE_CUBE_MAP_POSITIVE_X } else { target };
        let name = Place(dimensions, first, 0).image_or_proxy(&self.profile)?;
        let Some(format) = self.texture_format(token).filter(|format| format.is_sized()) else {
            return fail!(InvalidEnum, "internalformat {token:#06x} is not a sized format");
        };
        require!(count > 0 && !size.contains(&0), InvalidValue, "levels {count} or a size in {size:?} is less than 1");
        let (shape, base) = (name.shape, self.check_layout(name, format, unsigned(size)?, 0)?);
        let halve = |layout: &LevelLayout| Some(LevelLayout { extent: shape.halve(layout.extent, 0)?, ..base });
        let layouts: Vec<_> = std::iter::successors(Some(base), halve).take(count as usize).collect();
        let has_levels = layouts.len() == count as usize && (count == 1 || shape != Shape::Rectangle);
        require!(has_levels, InvalidOperation, "a texture of size {size:?} does not have {count} levels");
        if !self.admit_layout(name, base)? {
            let fits = self.textures.proxies[&(shape as usize, 0)].is_some();
            for level in 1..shape.max_levels() {
                let layout = layouts.get(level as usize).copied().filter(|_| fits);
                self.textures.proxies.insert((shape as usize, level), layout);
            }
            return Ok(());
        }
        let texture = self.texture_to_write(shape, None);
        require!(texture.name() != 0, InvalidOperation, "the default texture cannot be made immutable");
        let mut contents = texture.edit();
        require!(contents.immutable_levels.is_none(), InvalidOperation, "{texture:?} is already immutable");
        let faces = layouts.iter().flat_map(|&layout| std::iter::repeat_n(layout, shape.faces()));
        let images = faces.map(|layout| Level::new(layout, &contents.palette)).collect::<GlResult<Vec<_>>>()?;
        contents.clear_levels();
        for (i, image) in images.into_iter().enumerate() {
            contents.set_level(i % shape.faces(), (i / shape.faces()) as u32, image);
        }
        contents.immutable_levels = Some(count as u32);
        self.note_write(&texture, true);
        Ok(())
    }

    pub fn generate_mipmap(&mut self, shape: Shape) -> GlResult {
        require!(shape != Shape::Rectangle, InvalidEnum, "target {:#06x} has no mipmaps", shape.token());
        let texture = self.texture_to_write(shape, None);
        let mut contents = texture.edit();
        if let Some(base) = contents.level(0, contents.level_range().0).filter(|_| self.profile.is_es()) {
            let (format, token) = (base.layout.format, base.layout.format.token);
            let suits = !format.is_sized() || format.is_renderable(&self.profile) && format.kind() == Kind::Color;
            require!(suits, InvalidOperation, "internal format {token:#06x} is not both renderable and filterable");
        }
        let layout = match contents.base_layout() {
            Ok(layout) => layout,
            Err(problem) if shape == Shape::Cube => return fail!(InvalidOperation, "{texture:?}: {problem}"),
            Err(_) => return Ok(()),
        };
        let is_filterable = match layout.kind() {
            Kind::Integer | Kind::DepthStencil => false,
            kind => !self.profile.is_es() || kind == Kind::Color,
        };
        require!(is_filterable, InvalidOperation, "internal format {:#06x} cannot be filtered", layout.format.token);
        let generated = (0..shape.faces()).try_for_each(|face| contents.generate_mipmaps(face));
        self.note_write(&texture, true);
        generated
    }
}
