//! Images, and textures as stacks of them.

mod image;
mod object;
mod sampler;

pub use image::{Extent, Image, ImageLock, SharedImage};
pub use object::{Contents, Incomplete, Level, LevelLayout, MAX_ARRAY_LAYERS, MAX_LEVELS, Parameters, Texture};
pub use sampler::{Compare, Filter, Sampled, Sampler, Shape, Wrap};
