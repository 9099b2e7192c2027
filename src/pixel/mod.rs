//! Pixel formats, and the one path by which pixels are unpacked, transformed and packed.

mod bytes;
mod storage;

pub use bytes::Bytes;
pub use storage::{Base, Storage, TexelFormat};
