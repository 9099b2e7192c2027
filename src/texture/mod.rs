//! Images, and textures as stacks of them.

mod image;
mod level;
mod marks;
mod mipmap;
mod object;
mod sampler;

pub use image::{Extent, Image, ImageLock, SharedImage};
pub use level::{Level, LevelLayout, MAX_IMAGE_BYTES, Region};
pub use marks::{Mark, TILE, TileMarks};
pub use object::{Contents, Incomplete, MAX_ARRAY_LAYERS, Parameters, Reader, Texture};
pub use sampler::{Compare, Filter, Sampled, Sampler, Shape, Swizzle, Wrap};
