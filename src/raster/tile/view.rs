//! Hands out the tiles of an image to threads.

use crate::pixel::TexelFormat;
use crate::raster::Rect;
use crate::texture::Image;

/// An image that several threads write at once, each in its own tile.
#[derive(Clone, Copy)]
pub struct View {
    start: *mut u8,
    row_bytes: usize,
    size: [u32; 3],
    first_layer: u32,
    pub format: TexelFormat,
}

// SAFETY: a view is only an address; `tile` says when it may be used.
unsafe impl Send for View {}
// SAFETY: as above.
unsafe impl Sync for View {}

impl View {
    pub fn new(image: &mut Image) -> Self {
        let (row_bytes, size, format) = (image.row_bytes(), image.extent().sizes(), image.format());
        Self { start: image.bytes_mut().as_mut_ptr(), row_bytes, size, first_layer: 0, format }
    }

    pub fn at(self, first_layer: u32, first_row: u32) -> Self {
        let ([width, height, layers], start) =
            (self.size, self.start.wrapping_add(first_row as usize * self.row_bytes));
        assert!(first_row == 0 || first_row < height && layers == 1);
        Self { first_layer, start, size: [width, height - first_row, layers], ..self }
    }

    /// # Safety
    /// While the result lives, the image stays alive and no other thread uses these pixels. The caller holds one row at
    /// a time of all the views that it has of an image.
    pub unsafe fn tile(&self, pixels: Rect, sample: u32) -> TileView {
        let (layer, [x, y]) = (self.first_layer + sample, pixels.min.map(|min| min as usize));
        let whole = Rect::new(0, 0, self.size[0], self.size[1]);
        assert!(layer < self.size[2] && whole.intersect(pixels) == pixels);
        let texel = self.format.storage.bytes();
        let offset = (layer as usize * self.size[1] as usize + y) * self.row_bytes + x * texel;
        let size = [pixels.max[0] as usize - x, pixels.max[1] as usize - y];
        let start = self.start.wrapping_add(offset);
        TileView { start, stride: self.row_bytes, row_bytes: size[0] * texel, size, format: self.format }
    }
}

pub struct TileView {
    start: *mut u8,
    stride: usize,
    row_bytes: usize,
    size: [usize; 2],
    pub format: TexelFormat,
}

impl TileView {
    /// Leaves a view of no rows.
    pub fn take(&mut self) -> Self {
        Self { size: std::mem::take(&mut self.size), ..*self }
    }

    #[inline(always)]
    pub fn height(&self) -> usize {
        self.size[1]
    }

    #[inline(always)]
    pub fn row(&mut self, y: usize) -> &mut [u8] {
        assert!(y < self.size[1]);
        // SAFETY: `View::tile` checked that the tile is inside the image, and its caller promised exclusive use.
        unsafe { std::slice::from_raw_parts_mut(self.start.add(y * self.stride), self.row_bytes) }
    }
}
