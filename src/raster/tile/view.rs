//! Hands out the tiles of an image to threads.

use crate::pixel::TexelFormat;
use crate::raster::Rect;
use crate::texture::{Image, Mark, TILE, TileMarks};
use std::ptr::NonNull;

/// An image that several threads write at once, each in its own tile.
#[derive(Clone, Copy)]
pub struct View {
    start: *mut u8,
    row_bytes: usize,
    size: [u32; 3],
    first_layer: u32,
    /// Null if they are not kept.
    marks: *mut TileMarks,
    /// For the tiles that are drawn to.
    new_mark: Mark,
    pub format: TexelFormat,
}

// SAFETY: a view is only an address; `tile` says when it may be used.
unsafe impl Send for View {}
// SAFETY: as above.
unsafe impl Sync for View {}

impl View {
    /// `is_whole` says that tiles will be drawn that coincide with the image's own.
    pub fn new(image: &mut Image, is_whole: bool) -> Self {
        let (row_bytes, size, format) = (image.row_bytes(), image.extent().sizes(), image.format());
        let (bytes, marks) = if is_whole { image.bytes_and_marks() } else { (image.bytes_mut(), &mut [][..]) };
        let marks = if marks.is_empty() { std::ptr::null_mut() } else { marks.as_mut_ptr() };
        Self { start: bytes.as_mut_ptr(), row_bytes, size, first_layer: 0, marks, new_mark: Mark::unique(), format }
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
        let [columns, rows] = [0, 1].map(|axis| self.size[axis].div_ceil(TILE as u32) as usize);
        let tile = (layer as usize * rows + y / TILE as usize) * columns + x / TILE as usize;
        let marks = NonNull::new(self.marks).and_then(|marks| NonNull::new(marks.as_ptr().wrapping_add(tile)));
        let Self { row_bytes: stride, new_mark, format, .. } = *self;
        TileView { start, stride, row_bytes: size[0] * texel, size, marks, new_mark, format }
    }
}

pub struct TileView {
    start: *mut u8,
    stride: usize,
    row_bytes: usize,
    size: [usize; 2],
    marks: Option<NonNull<TileMarks>>,
    new_mark: Mark,
    pub format: TexelFormat,
}

impl TileView {
    /// Leaves a view of no rows.
    pub fn take(&mut self) -> Self {
        Self { size: std::mem::take(&mut self.size), ..*self }
    }

    /// The value that the whole tile is known to have. Part 0 is colour or depth, and part 1 stencil.
    #[inline(always)]
    pub fn uniform(&self, part: usize) -> Option<i32> {
        // SAFETY: the tile's marks come with its pixels, on the same terms.
        match unsafe { self.marks?.as_ref() }[part] {
            Mark::Uniform(value) => Some(value),
            Mark::Drawn(_) => None,
        }
    }

    /// Must come with every write.
    #[inline(always)]
    pub fn mark(&mut self, part: usize, uniform: Option<i32>) {
        if let Some(mut marks) = self.marks {
            // SAFETY: the tile's marks come with its pixels, on the same terms.
            (unsafe { marks.as_mut() })[part] = uniform.map_or(self.new_mark, Mark::Uniform);
        }
    }

    #[inline(always)]
    pub fn height(&self) -> usize {
        self.size[1]
    }

    #[inline(always)]
    pub fn has_pixel(&self, x: usize, y: usize) -> bool {
        x < self.size[0] && y < self.size[1]
    }

    #[inline(always)]
    pub fn row(&mut self, y: usize) -> &mut [u8] {
        assert!(y < self.size[1]);
        // SAFETY: `View::tile` checked that the tile is inside the image, and its caller promised exclusive use.
        unsafe { std::slice::from_raw_parts_mut(self.start.add(y * self.stride), self.row_bytes) }
    }
}
