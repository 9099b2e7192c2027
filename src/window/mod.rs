//! Where frames are shown: X11 drawables and the program's memory.

pub mod config;
mod drawable;
mod memory;
pub mod x11;

pub use drawable::{Drawable, MAX_SWAP_INTERVAL};
pub use memory::{Channels, MemoryFrame, MemoryLayout, Scalar};
