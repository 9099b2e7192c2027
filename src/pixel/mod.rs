//! Pixel formats, and the one path by which pixels are unpacked, transformed and packed.

mod bytes;
pub mod es;
mod internal;
mod internal_table;
mod numbers;
mod storage;
mod store;
mod texel;

pub use bytes::Bytes;
pub use internal::{InternalFormat, Packing, S3tc};
pub use numbers::{SRGB_TO_LINEAR, linear_to_srgb};
pub use storage::{Base, Bits, Numeric, Storage, TexelFormat};
pub use store::PixelStore;
pub use texel::Rgba;
