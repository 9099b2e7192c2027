//! The commands that move pixels, and the state that governs them.

mod client;
mod draw;
mod filters;
mod input;
mod modes;
mod read;
mod statistics;
mod tables;

pub(super) use client::unsigned;
pub use client::{ClientImage, Purpose};
pub(super) use input::Input;
pub(super) use read::Reading;
pub use tables::Entries;

use super::Context;
use crate::pixel::{Kind, Pipeline, PixelStore, TableFormat, Transfer};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, Default)]
pub struct Stores {
    pack: PixelStore,
    unpack: PixelStore,
}

#[derive(Default)]
pub struct Pixels {
    pub stores: Stores,
    pub transfer: Transfer,
    /// The format and width of the proxy tables, histogram and palettes that have been specified, by target.
    proxies: FxHashMap<u32, (TableFormat, usize)>,
    /// Kept, so that a glyph needs no allocation.
    bitmap: Vec<u8>,
}

impl Context {
    #[inline]
    pub(super) fn pipeline(&self, kinds: [Kind; 2], dimensions: usize) -> Pipeline<'_> {
        Pipeline::new(&self.pixels.transfer, &self.state.color_matrix.0, kinds, dimensions)
    }
}
