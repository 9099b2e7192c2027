//! What is known of each tile of an image that is drawn to. It spares clearing, and showing, what has not changed.

use super::Extent;
use std::sync::atomic::{AtomicU64, Ordering};

/// The side of a tile, in pixels.
pub const TILE: i32 = 64;

/// Tiles in the same place with equal marks hold the same values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Uniform(i32),
    Drawn(u64),
}

impl Mark {
    pub fn unique() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self::Drawn(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// Of a tile's colour or depth, and of its stencil.
pub type TileMarks = [Mark; 2];

#[derive(Debug)]
pub enum Marks {
    Zeroed,
    Unknown,
    /// By layer, row and column.
    Tiles(Vec<TileMarks>),
}

impl Marks {
    /// Empty if there is no memory for them.
    pub fn tiles_mut(&mut self, extent: Extent) -> &mut [TileMarks] {
        let [columns, rows] = [extent.width, extent.height].map(|size| size.div_ceil(TILE as u32) as usize);
        let (count, mut tiles) = (columns * rows * extent.depth as usize, Vec::new());
        if !matches!(self, Self::Tiles(_)) && tiles.try_reserve_exact(count).is_ok() {
            tiles.resize(count, [if matches!(self, Self::Zeroed) { Mark::Uniform(0) } else { Mark::unique() }; 2]);
            *self = Self::Tiles(tiles);
        }
        match self {
            Self::Tiles(tiles) => tiles,
            _ => {
                *self = Self::Unknown;
                &mut []
            }
        }
    }
}
