//! Shows frames in a buffer that the program owns.

use crate::context::Presenter;
use crate::texture::Image;
use parking_lot::Mutex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channels {
    Index,
    Rgba,
    Bgra,
    Argb,
    Rgb,
    Bgr,
    /// All three in one `Scalar::Short`.
    Rgb565,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Byte = 1,
    Short = 2,
    Float = 4,
}

#[derive(Clone, Copy, Debug)]
pub struct MemoryLayout {
    pub address: usize,
    pub size: [u32; 2],
    pub channels: Channels,
    pub scalar: Scalar,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rows {
    /// In pixels. Zero means the frame's width.
    pub length: u32,
    pub top_first: bool,
}

impl Rows {
    /// Maps a row of the frame to its row in memory, and back.
    pub fn place_of(self, y: u32, height: u32) -> u32 {
        if self.top_first { height - 1 - y } else { y }
    }
}

#[derive(Default)]
pub struct MemoryFrame(Mutex<(Option<MemoryLayout>, Rows)>);

impl MemoryFrame {
    /// # Safety
    /// The memory is readable and writable whenever a frame is presented or read back, until `detach`.
    pub unsafe fn attach(&self, layout: MemoryLayout) {
        self.0.lock().0 = Some(layout);
    }

    pub fn detach(&self) {
        self.0.lock().0 = None;
    }

    /// # Safety
    /// The attached memory has rows of this length.
    pub unsafe fn set_row_length(&self, length: u32) {
        self.0.lock().1.length = length;
    }

    pub fn set_top_first(&self, top_first: bool) {
        self.0.lock().1.top_first = top_first;
    }

    pub fn rows(&self) -> Rows {
        self.0.lock().1
    }

    /// Calls `visit` with each row's number in a frame of `size`, and its bytes.
    fn for_each_row(&self, size: [u32; 2], mut visit: impl FnMut(MemoryLayout, u32, &mut [u8])) {
        let state = self.0.lock();
        let (Some(layout), rows) = (state.0.filter(|layout| layout.size == size), state.1) else { return };
        let pixel_bytes = layout.channels.sources().len() * layout.scalar as usize;
        let length = if rows.length == 0 { size[0] } else { rows.length };
        for y in 0..size[1] {
            let offset = (rows.place_of(y, size[1]) as usize * pixel_bytes).checked_mul(length as usize);
            let Some(address) = offset.and_then(|offset| layout.address.checked_add(offset)) else { return };
            let start = std::ptr::with_exposed_provenance_mut(address);
            // SAFETY: the row lies in the memory that `attach` and `set_row_length` were promised.
            visit(layout, y, unsafe {
                std::slice::from_raw_parts_mut(start, size[0].min(length) as usize * pixel_bytes)
            });
        }
    }
}

impl Channels {
    /// For each scalar in memory, which of a frame's B, G, R and A it holds.
    fn sources(self) -> &'static [usize] {
        match self {
            Self::Index | Self::Rgb565 => &[2],
            Self::Rgba => &[2, 1, 0, 3],
            Self::Bgra => &[0, 1, 2, 3],
            Self::Argb => &[3, 2, 1, 0],
            Self::Rgb => &[2, 1, 0],
            Self::Bgr => &[0, 1, 2],
        }
    }
}

/// The nearest of `to + 1` levels to the level `value` of `from + 1`.
pub fn rescale(value: u32, from: u32, to: u32) -> u32 {
    (value * to + from / 2) / from
}

/// Exchanges the first and third byte of each pixel.
fn swap_red_and_blue(from: &[u8], to: &mut [u8]) {
    for (to, from) in to.as_chunks_mut().0.iter_mut().zip(from.as_chunks().0) {
        let pixel = u32::from_le_bytes(*from);
        *to = (pixel & 0xff00_ff00 | (pixel & 0x00ff_00ff).rotate_left(16)).to_le_bytes();
    }
}

fn encode<const N: usize>(frame: &[u8], row: &mut [u8], sources: &[usize], convert: impl Fn(u8) -> [u8; N]) {
    for (scalars, pixel) in row.as_chunks_mut().0.chunks_exact_mut(sources.len()).zip(frame.chunks_exact(4)) {
        scalars.iter_mut().zip(sources).for_each(|(scalar, &source)| *scalar = convert(pixel[source]));
    }
}

fn decode<const N: usize>(row: &[u8], frame: &mut [u8], sources: &[usize], convert: impl Fn([u8; N]) -> u8) {
    for (scalars, pixel) in row.as_chunks().0.chunks_exact(sources.len()).zip(frame.chunks_exact_mut(4)) {
        scalars.iter().zip(sources).for_each(|(&scalar, &source)| pixel[source] = convert(scalar));
    }
}

/// The shift and the largest value of blue, green and red.
const FIELDS_565: [(u32, u32); 3] = [(0, 31), (5, 63), (11, 31)];

impl Presenter for MemoryFrame {
    fn present(&self, frame: &Image) {
        self.for_each_row([frame.extent().width, frame.extent().height], |layout, y, row| {
            let (pixels, sources) = (frame.row(y, 0), layout.channels.sources());
            match (layout.channels, layout.scalar) {
                (Channels::Bgra, Scalar::Byte) => row.copy_from_slice(&pixels[..row.len()]),
                (Channels::Rgba, Scalar::Byte) => swap_red_and_blue(pixels, row),
                (Channels::Rgb565, _) => {
                    for (packed, pixel) in row.as_chunks_mut().0.iter_mut().zip(pixels.chunks_exact(4)) {
                        let field = |(&c, (shift, most)): (&u8, (u32, u32))| rescale(c.into(), 255, most) << shift;
                        *packed = (pixel.iter().zip(FIELDS_565).map(field).sum::<u32>() as u16).to_ne_bytes();
                    }
                }
                (_, Scalar::Byte) => encode(pixels, row, sources, |c| [c]),
                (_, Scalar::Short) => encode(pixels, row, sources, |c| [c, c]),
                (_, Scalar::Float) => encode(pixels, row, sources, |c| (f32::from(c) / 255.0).to_ne_bytes()),
            }
        });
    }

    fn read_back(&self, frame: &mut Image) {
        self.for_each_row([frame.extent().width, frame.extent().height], |layout, y, row| {
            let (pixels, sources) = (frame.row_mut(y, 0), layout.channels.sources());
            match (layout.channels, layout.scalar) {
                (Channels::Bgra, Scalar::Byte) => pixels[..row.len()].copy_from_slice(row),
                (Channels::Rgba, Scalar::Byte) => swap_red_and_blue(row, pixels),
                (Channels::Rgb565, _) => {
                    for (&packed, pixel) in row.as_chunks().0.iter().zip(pixels.chunks_exact_mut(4)) {
                        for (c, (shift, most)) in pixel.iter_mut().zip(FIELDS_565) {
                            *c = rescale(u32::from(u16::from_ne_bytes(packed)) >> shift & most, most, 255) as u8;
                        }
                    }
                }
                (_, Scalar::Byte) => decode(row, pixels, sources, |[c]| c),
                (_, Scalar::Short) => {
                    decode(row, pixels, sources, |c| rescale(u16::from_ne_bytes(c).into(), 65535, 255) as u8)
                }
                (_, Scalar::Float) => decode(row, pixels, sources, |c| (f32::from_ne_bytes(c) * 255.0 + 0.5) as u8),
            }
        });
    }
}
