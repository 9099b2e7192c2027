//! Where the pixels of an image lie in the program's memory (OpenGL 1.5, section 3.6.4).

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
