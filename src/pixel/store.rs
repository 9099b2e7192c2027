//! Where the pixels of an image lie in the program's memory (OpenGL 1.5, section 3.6.4).

use super::Grid;
use crate::api::{GlResult, require};
use std::ops::Range;

/// The glPixelStore modes of one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelStore {
    pub swap_bytes: bool,
    pub lsb_first: bool,
    /// MESA_pack_invert: the top row comes first.
    pub invert: bool,
    pub alignment: u32,
    pub row_length: u32,
    pub image_height: u32,
    /// Pixels, rows and images.
    pub skip: [u32; 3],
}

impl Default for PixelStore {
    fn default() -> Self {
        let (swap_bytes, lsb_first, invert) = (false, false, false);
        Self { swap_bytes, lsb_first, invert, alignment: 4, row_length: 0, image_height: 0, skip: [0; 3] }
    }
}

impl PixelStore {
    /// Rows that follow each other with no gap, in this store's byte and bit order.
    pub fn tight(self) -> Self {
        Self { swap_bytes: self.swap_bytes, lsb_first: self.lsb_first, alignment: 1, ..Self::default() }
    }

    /// The modes that apply to images with fewer than three dimensions.
    pub fn flat(self) -> Self {
        Self { image_height: 0, skip: [self.skip[0], self.skip[1], 0], ..self }
    }

    /// The bytes from the image's first pixel to its last, counted from the pointer, and the image's place in them.
    #[inline]
    pub fn locate(&self, bits: usize, size: [u32; 3]) -> GlResult<(Range<usize>, Grid)> {
        if size.contains(&0) {
            return Ok((0..0, Grid::default()));
        }
        let ([width, height, depth], [x, y, z]) = (size.map(u64::from), self.skip.map(u64::from));
        let or = |given: u32, own| if given > 0 { given.into() } else { own };
        let (bits, padding) = (bits as u64, u64::from(self.alignment) - 1);
        let row = ((or(self.row_length, width) * bits).div_ceil(8) + padding) & !padding;
        let image = row.saturating_mul(or(self.image_height, height));
        let offset = |y: u64, z: u64| image.saturating_mul(z).saturating_add(row.saturating_mul(y));
        let (start, first_bit) = (offset(y, z).saturating_add(x * bits / 8), x * bits % 8);
        let end = offset(y + height - 1, z + depth - 1).saturating_add(((x + width) * bits).div_ceil(8));
        require!(end <= isize::MAX as u64, InvalidOperation, "the pixels reach beyond the address space");
        // A stride that is too large for its type is never used, since its axis has the size 1.
        let (row_stride, image_stride) = (row as isize, image as usize);
        let grid = Grid { start: 0, first_bit: first_bit as usize, row_stride, image_stride };
        let top_first = || Grid { start: ((height - 1) * row) as usize, row_stride: row_stride.wrapping_neg(), ..grid };
        Ok((start as usize..end as usize, if self.invert { top_first() } else { grid }))
    }
}
