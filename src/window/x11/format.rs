//! How an X visual stores pixels.

use crate::window::memory::rescale;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelFormat {
    pub depth: u8,
    pub bytes: usize,
    /// Rows are padded to a multiple of this many bytes.
    pub row_unit: usize,
    pub big_endian: bool,
    /// The bits of a pixel that hold a frame's B, G, R and A. A colour index is in R.
    pub masks: [u32; 4],
}

impl PixelFormat {
    pub fn row_bytes(&self, width: u32) -> usize {
        (width as usize * self.bytes).next_multiple_of(self.row_unit)
    }

    /// Whether pixels are laid out as in our frames.
    fn is_ours(&self) -> bool {
        self.bytes == 4 && !self.big_endian && self.masks[..3] == [0xff, 0xff00, 0xff_0000]
    }

    fn fields(&self) -> impl Iterator<Item = (usize, u32, u32)> {
        let present = self.masks.into_iter().enumerate().filter(|&(_, mask)| mask != 0);
        present.map(|(channel, mask)| (channel, mask.trailing_zeros(), mask >> mask.trailing_zeros()))
    }

    /// Gives a function that converts a frame's row.
    pub fn encoder(&self) -> impl Fn(&[u8], &mut [u8]) {
        let mut bits = [[0; 256]; 4];
        for (channel, shift, most) in self.fields().filter(|_| !self.is_ours()) {
            let placed = |level: usize| rescale(level as u32, 255, most) << shift;
            bits[channel] = std::array::from_fn(|level| match self.big_endian {
                true => placed(level).swap_bytes() >> (32 - 8 * self.bytes),
                false => placed(level),
            });
        }
        move |frame, row| match self.bytes {
            _ if self.is_ours() => row[..frame.len()].copy_from_slice(frame),
            1 => encode::<1>(&bits, frame, row),
            2 => encode::<2>(&bits, frame, row),
            3 => encode::<3>(&bits, frame, row),
            _ => encode::<4>(&bits, frame, row),
        }
    }

    /// Converts a row that `encoder` made. That keeps alpha also where the visual has none, if there is room.
    pub fn decode_own(&self, row: &[u8], frame: &mut [u8]) {
        if self.is_ours() { frame.copy_from_slice(&row[..frame.len()]) } else { self.decode(row, frame) }
    }

    /// Leaves the components that the visual lacks as they are.
    pub fn decode(&self, row: &[u8], frame: &mut [u8]) {
        for (pixel, value) in frame.chunks_exact_mut(4).zip(self.values(row)) {
            self.fields().for_each(|(c, shift, most)| pixel[c] = rescale(value >> shift & most, most, 255) as u8);
        }
    }

    pub fn pixel_bytes(&self) -> usize {
        self.bytes
    }

    pub fn values(&self, row: &[u8]) -> impl Iterator<Item = u32> {
        let append = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
        row.chunks_exact(self.bytes).map(move |bytes| match self.big_endian {
            true => bytes.iter().fold(0, append),
            false => bytes.iter().rfold(0, append),
        })
    }
}

fn encode<const BYTES: usize>(bits: &[[u32; 256]; 4], frame: &[u8], row: &mut [u8]) {
    for (out, pixel) in row.as_chunks_mut::<BYTES>().0.iter_mut().zip(frame.as_chunks::<4>().0) {
        let value = bits.iter().zip(pixel).fold(0, |value, (bits, &level)| value | bits[usize::from(level)]);
        out.copy_from_slice(&value.to_le_bytes()[..BYTES]);
    }
}

#[cfg(test)]
mod tests {
    use super::PixelFormat;

    #[test]
    fn a_big_endian_server_gets_its_own_byte_order() {
        let format =
            PixelFormat { depth: 16, bytes: 2, row_unit: 4, big_endian: true, masks: [0x1f, 0x7e0, 0xf800, 0] };
        let (frame, mut row, mut back) = ([0, 0, 255, 0, 255, 0, 0, 0], [0; 4], [0; 8]);
        format.encoder()(&frame, &mut row);
        assert_eq!(row, [0xf8, 0x00, 0x00, 0x1f]);
        format.decode(&row, &mut back);
        assert_eq!(back, frame);
    }
}
