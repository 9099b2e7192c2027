//! Images, and textures as stacks of them.

mod image;
mod sampler;

pub use image::{Extent, Image, ImageLock, SharedImage};
pub use sampler::{Compare, Filter, Sampled, Sampler, Shape, Wrap};
