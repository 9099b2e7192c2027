//! What the compressed formats share: each is made of blocks of 4×4 texels.

use super::{Etc, S3tc};

/// Four rows of four texels, in the format's storage.
pub enum Block {
    Bytes([[u8; 4]; 16]),
    Shorts([[u16; 4]; 16]),
}

impl Block {
    pub fn rows(&self) -> impl Iterator<Item = &[u8]> {
        let bytes: &[u8] = match self {
            Self::Bytes(texels) => texels.as_flattened(),
            Self::Shorts(texels) => bytemuck::cast_slice(texels),
        };
        bytes.chunks(bytes.len() / 4)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codec {
    S3tc(S3tc),
    /// Only decoded: no command compresses to it.
    Etc(Etc),
}

impl Codec {
    pub fn block_bytes(self) -> usize {
        match self {
            Self::S3tc(codec) => codec.block_bytes(),
            Self::Etc(codec) => codec.block_bytes(),
        }
    }

    pub fn image_bytes(self, [width, height, depth]: [u32; 3]) -> usize {
        let counts = [width.div_ceil(4), height.div_ceil(4), depth];
        counts.iter().fold(self.block_bytes(), |bytes, &count| bytes.saturating_mul(count as usize))
    }

    pub fn decode(self, bytes: &[u8], is_opaque: bool) -> Block {
        match self {
            Self::S3tc(codec) => {
                let opaque = if is_opaque { u8::MAX } else { 0 };
                Block::Bytes(codec.decode(bytes).map(|[r, g, b, a]| [r, g, b, a | opaque]))
            }
            Self::Etc(codec) => codec.decode(bytes),
        }
    }
}
