//! A block of texels, and the way that contexts and the renderer share one.

use super::marks::{Marks, TileMarks};
use crate::api::{GlResult, fail};
use crate::pixel::{Bytes, Destination, Encoding, Source, TexelFormat, View};
use parking_lot::{ArcMutexGuard, Mutex, RawMutex};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    pub width: u32,
    pub height: u32,
    /// Slices of a 3D image, layers of an array, or the samples of a multisampled buffer.
    pub depth: u32,
}

impl Extent {
    pub const fn new(width: u32, height: u32, depth: u32) -> Self {
        Self { width, height, depth }
    }

    pub const fn sizes(self) -> [u32; 3] {
        [self.width, self.height, self.depth]
    }

    pub const fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0 || self.depth == 0
    }
}

impl From<[u32; 3]> for Extent {
    fn from([width, height, depth]: [u32; 3]) -> Self {
        Self { width, height, depth }
    }
}

/// Rows are tightly packed, bottom row first. A texture's border is part of its extent.
#[derive(Debug)]
pub struct Image {
    format: TexelFormat,
    extent: Extent,
    bytes: Bytes,
    marks: Marks,
}

impl Image {
    /// An image whose bytes are all zero. Readers take alpha as 1 where the base format has none.
    pub fn new(format: TexelFormat, extent: Extent) -> GlResult<Self> {
        let sizes = extent.sizes();
        match sizes.iter().try_fold(format.storage.bytes(), |bytes, &size| bytes.checked_mul(size as usize)) {
            Some(length) => Ok(Self { format, extent, bytes: Bytes::zeroed(length)?, marks: Marks::Zeroed }),
            None => fail!(OutOfMemory, "an image of {sizes:?} texels does not fit in the address space"),
        }
    }

    pub fn try_clone(&self) -> GlResult<Self> {
        Ok(Self { bytes: Bytes::copy_of(&self.bytes)?, marks: Marks::Unknown, ..*self })
    }

    pub fn format(&self) -> TexelFormat {
        self.format
    }

    pub fn extent(&self) -> Extent {
        self.extent
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        self.marks = Marks::Unknown;
        &mut self.bytes
    }

    /// For a writer that keeps the marks true. There may be none.
    pub fn bytes_and_marks(&mut self) -> (&mut [u8], &mut [TileMarks]) {
        (&mut self.bytes, self.marks.tiles_mut(self.extent))
    }

    /// Empty if nothing is known.
    pub fn marks(&self) -> &[TileMarks] {
        if let Marks::Tiles(tiles) = &self.marks { tiles } else { &[] }
    }

    pub fn source(&self) -> Source<'_> {
        View::tight(&self.bytes, Encoding::Texels(self.format), self.extent.sizes())
    }

    #[inline]
    pub fn destination(&mut self) -> Destination<'_> {
        self.marks = Marks::Unknown;
        View::tight(&mut self.bytes, Encoding::Texels(self.format), self.extent.sizes())
    }

    pub fn row_bytes(&self) -> usize {
        self.extent.width as usize * self.format.storage.bytes()
    }

    pub fn row(&self, y: u32, layer: u32) -> &[u8] {
        &self.bytes[self.row_range(y, layer)]
    }

    pub fn row_mut(&mut self, y: u32, layer: u32) -> &mut [u8] {
        let range = self.row_range(y, layer);
        &mut self.bytes_mut()[range]
    }

    fn row_range(&self, y: u32, layer: u32) -> std::ops::Range<usize> {
        let start = (layer as usize * self.extent.height as usize + y as usize) * self.row_bytes();
        start..start + self.row_bytes()
    }
}

/// An image that can be both drawn to and sampled. Queued draws sample snapshots, and a writer copies the image if a
/// snapshot is still alive. Its format and extent never change: respecifying makes a new one.
#[derive(Clone, Debug)]
pub struct SharedImage {
    slot: Arc<Mutex<Arc<Image>>>,
    format: TexelFormat,
    extent: Extent,
}

impl SharedImage {
    pub fn new(image: Image) -> Self {
        Self { format: image.format, extent: image.extent, slot: Arc::new(Mutex::new(Arc::new(image))) }
    }

    pub fn format(&self) -> TexelFormat {
        self.format
    }

    pub fn extent(&self) -> Extent {
        self.extent
    }

    pub fn snapshot(&self) -> Arc<Image> {
        self.slot.lock().clone()
    }

    /// Whether a write would have to copy the image first.
    pub fn has_snapshots(&self) -> bool {
        Arc::strong_count(&self.slot.lock()) > 1
    }

    /// Runs `write` unless the image would have to be copied first.
    #[inline]
    pub fn write_in_place(&self, write: impl FnOnce(&mut Image)) -> Option<()> {
        Arc::get_mut(&mut self.slot.lock()).map(write)
    }

    /// To hold several locks at once, take them in the order of `id`.
    pub fn lock(&self) -> ImageLock {
        ImageLock(self.slot.lock_arc())
    }

    pub fn id(&self) -> usize {
        Arc::as_ptr(&self.slot).addr()
    }
}

impl PartialEq for SharedImage {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

pub struct ImageLock(ArcMutexGuard<RawMutex, Arc<Image>>);

impl ImageLock {
    /// Fails only if the image has to be copied and there is no memory for that.
    pub fn writable(&mut self) -> GlResult<&mut Image> {
        if Arc::get_mut(&mut self.0).is_none() {
            *self.0 = Arc::new(self.0.try_clone()?);
        }
        Ok(Arc::get_mut(&mut self.0).expect("snapshots are taken only under the lock"))
    }
}

impl std::ops::Deref for ImageLock {
    type Target = Image;

    fn deref(&self) -> &Image {
        &self.0
    }
}
