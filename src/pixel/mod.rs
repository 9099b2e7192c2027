//! Pixel formats, and the one path by which pixels are unpacked, transformed and packed.

mod blocks;
mod bytes;
mod convert;
mod convolution;
pub mod es;
mod etc;
mod fast;
#[cfg(test)]
mod fast_tests;
mod imaging;
mod internal;
mod internal_table;
mod kernels;
mod layout;
mod numbers;
mod pack;
mod pipeline;
mod s3tc;
mod storage;
mod store;
mod texel;
mod transfer;
mod unpack;
mod view;

pub use blocks::Codec;
pub use bytes::Bytes;
pub use convert::{Shortcut, convert};
pub use convolution::{Convolution, Filter, blank};
pub use etc::Etc;
pub use imaging::{ColorTable, Histogram, Minmax, TableFormat};
pub use internal::{InternalFormat, Packing};
pub use layout::{DataType, Element, Format, Kind, Layout};
pub use numbers::{SRGB_TO_LINEAR, linear_to_srgb, unit};
pub use pipeline::{Pipeline, Stage};
pub use s3tc::S3tc;
pub use storage::{Base, Bits, Numeric, Storage, TexelFormat};
pub use store::PixelStore;
pub use texel::Rgba;
pub use transfer::{BorderMode, FilterModes, FilterName, MapName, Modes, ScaleBias, TableName, Transfer, UNIT_RANGE};
pub use view::{Destination, Encoding, Grid, Source, View};
