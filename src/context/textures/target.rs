//! The targets that name a texture or one of its images.

use crate::api::{GlResult, Profile, Token, fail, gl, require, tokens};
use crate::texture::Shape;

tokens!(Shape {
    D1 = TEXTURE_1D, D2 = TEXTURE_2D, Rectangle = TEXTURE_RECTANGLE, D3 = TEXTURE_3D, Cube = TEXTURE_CUBE_MAP,
    D1Array = TEXTURE_1D_ARRAY, D2Array = TEXTURE_2D_ARRAY,
});

pub(in crate::context) fn proxy_shape(target: u32) -> Option<Shape> {
    Some(match target {
        gl::PROXY_TEXTURE_1D => Shape::D1,
        gl::PROXY_TEXTURE_2D => Shape::D2,
        gl::PROXY_TEXTURE_RECTANGLE => Shape::Rectangle,
        gl::PROXY_TEXTURE_3D => Shape::D3,
        gl::PROXY_TEXTURE_CUBE_MAP => Shape::Cube,
        gl::PROXY_TEXTURE_1D_ARRAY => Shape::D1Array,
        gl::PROXY_TEXTURE_2D_ARRAY => Shape::D2Array,
        _ => return None,
    })
}

/// Commands with such a target never go into a display list.
#[inline]
pub fn is_proxy_target(target: u32) -> bool {
    proxy_shape(target).is_some()
        || matches!(target, gl::PROXY_COLOR_TABLE..=gl::PROXY_POST_COLOR_MATRIX_COLOR_TABLE | gl::PROXY_HISTOGRAM)
}

/// A command's dimensions (0 if it suits all), and its `target` and `level`, unchecked.
#[derive(Clone, Copy)]
pub struct Place(pub usize, pub u32, pub i32);

/// One image of a bound texture, or of a proxy.
#[derive(Clone, Copy, Debug)]
pub struct ImageName {
    pub shape: Shape,
    pub face: usize,
    pub level: u32,
    pub is_proxy: bool,
}

impl Place {
    #[inline]
    pub(super) fn image_or_proxy(self, profile: &Profile) -> GlResult<ImageName> {
        let Self(dimensions, target, level) = self;
        let proxy = proxy_shape(target);
        let (shape, face) = match target {
            gl::TEXTURE_CUBE_MAP => (None, 0),
            gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z => {
                (Some(Shape::Cube), (target - gl::TEXTURE_CUBE_MAP_POSITIVE_X) as usize)
            }
            _ => (Shape::from_token(target).or(proxy), 0),
        };
        let suits = |shape: &Shape| profile.knows(target) && (dimensions == 0 || dimensions == shape.dimensions());
        let Some(shape) = shape.filter(suits) else {
            return fail!(InvalidEnum, "target {target:#06x} is not one that this command accepts");
        };
        let last = shape.max_levels() - 1;
        require!((0..=last as i32).contains(&level), InvalidValue, "level {level} is not from 0 to {last}");
        Ok(ImageName { shape, face, level: level as u32, is_proxy: proxy.is_some() })
    }

    pub(super) fn image(self, profile: &Profile) -> GlResult<ImageName> {
        require!(proxy_shape(self.1).is_none(), InvalidEnum, "target {:#06x} is a proxy, which has no image", self.1);
        self.image_or_proxy(profile)
    }
}
