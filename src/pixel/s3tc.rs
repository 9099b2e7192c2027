//! The blocks of EXT_texture_compression_s3tc.

use texpresso::{Algorithm, Format, Params};

/// Four rows of four texels.
type Block = [[u8; 4]; 16];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum S3tc {
    Dxt1,
    Dxt3,
    Dxt5,
}

impl S3tc {
    fn codec(self) -> Format {
        match self {
            Self::Dxt1 => Format::Bc1,
            Self::Dxt3 => Format::Bc2,
            Self::Dxt5 => Format::Bc3,
        }
    }

    pub fn alpha_bits(self) -> u8 {
        match self {
            Self::Dxt1 => 1,
            Self::Dxt3 => 4,
            Self::Dxt5 => 8,
        }
    }

    pub fn block_bytes(self) -> usize {
        self.codec().block_size()
    }

    pub fn decode(self, bytes: &[u8]) -> Block {
        self.codec().decompress_block(bytes)
    }

    /// `inside` has a bit for each texel that is part of the image.
    pub fn encode(self, texels: Block, inside: u32, bytes: &mut [u8]) {
        // Games compress hundreds of textures while they load, so speed counts for more than the last bit of quality.
        let params = Params { algorithm: Algorithm::RangeFit, ..Params::default() };
        self.codec().compress_block_masked(texels, inside, params, bytes);
    }
}
