//! One image of a texture, and the compressed or paletted form that it may be decoded from.

use super::{Extent, Image, Shape, SharedImage};
use crate::api::{GlResult, require};
use crate::pixel::*;

/// Room for the largest 2D image of 16-bit components.
pub const MAX_IMAGE_BYTES: u64 = 3 << 30;

/// All that a proxy knows of an image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LevelLayout {
    pub format: InternalFormat,
    /// With the border. The layers of a 1D array are its rows.
    pub extent: Extent,
    pub border: u32,
}

impl LevelLayout {
    pub fn texel_bytes(&self) -> u64 {
        let texel = self.format.texel.storage.bytes() as u64;
        self.extent.sizes().iter().fold(texel, |bytes, &size| bytes.saturating_mul(size.into()))
    }

    /// Whether there are texels inside the border.
    pub fn has_interior(&self, shape: Shape) -> bool {
        !self.extent.is_empty() && !self.extent.sizes()[..shape.filtered_axes()].contains(&(2 * self.border))
    }

    pub fn kind(&self) -> Kind {
        self.format.kind()
    }
}

/// A box of texels. Its origin counts from the corner of the border.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

impl Region {
    pub fn all(extent: Extent) -> Self {
        Self { origin: [0; 3], size: extent.sizes() }
    }
}

#[derive(Debug)]
pub struct Level {
    pub layout: LevelLayout,
    pub image: SharedImage,
    /// The blocks or 16-bit palette indices that `image` was decoded from; otherwise empty.
    packed: Bytes,
}

fn index_encoding() -> Encoding {
    Encoding::client(Layout { format: Format::ColorIndex, data_type: DataType::U16 }, &PixelStore::default(), false)
}

impl Level {
    /// A level whose stored bytes are all zero.
    pub fn new(layout: LevelLayout, palette: &ColorTable) -> GlResult<Self> {
        let (bytes, size) = (layout.texel_bytes(), layout.extent.sizes());
        require!(bytes <= MAX_IMAGE_BYTES, OutOfMemory, "an image of {bytes} bytes is larger than {MAX_IMAGE_BYTES}");
        let (format, packed) = match layout.format.packing {
            Packing::Blocks(codec) => (layout.format.texel, codec.image_bytes(size)),
            Packing::Indices(_) => (TexelFormat::new(Storage::Rgba8, palette.format.base), bytes as usize / 2),
            Packing::Plain | Packing::Generic => (layout.format.texel, 0),
        };
        let image = SharedImage::new(Image::new(format, layout.extent)?);
        let mut level = Self { layout, image, packed: Bytes::zeroed(packed)? };
        level.decode(Region::all(layout.extent), palette)?;
        Ok(level)
    }

    pub fn blocks(&self) -> &[u8] {
        &self.packed
    }

    /// Of a paletted level.
    pub fn indices(&self) -> Source<'_> {
        View::tight(&self.packed, index_encoding(), self.layout.extent.sizes())
    }

    /// Lets `fill` write the region's texels or indices. A region of a compressed level consists of whole blocks.
    pub fn write(
        &mut self,
        region: Region,
        palette: &ColorTable,
        fill: impl FnOnce(Destination) -> GlResult,
    ) -> GlResult {
        let mut lock = self.image.lock();
        let image = lock.writable()?;
        let whole = match self.layout.format.packing {
            Packing::Indices(_) => View::tight(&mut *self.packed, index_encoding(), self.layout.extent.sizes()),
            _ => image.destination(),
        };
        fill(whole.window(region.origin, region.size))?;
        if let Packing::Blocks(Codec::S3tc(codec)) = self.layout.format.packing {
            let is_opaque = self.layout.format.texel.base == Base::Rgb;
            for (at, [x, y, z]) in blocks_of(region, self.layout.extent, Codec::S3tc(codec)) {
                let (mut texels, mut inside) = ([[0; 4]; 16], 0);
                for row in 0..4.min(self.layout.extent.height - y) as usize {
                    let given = image.row(y + row as u32, z).as_chunks::<4>().0[x as usize..].iter().take(4);
                    for (i, &[r, g, b, a]) in (4 * row..).zip(given) {
                        (texels[i], inside) = ([r, g, b, if is_opaque { 255 } else { a }], inside | 1 << i);
                    }
                }
                codec.encode(texels, inside, &mut self.packed[at..][..codec.block_bytes()]);
            }
        }
        drop(lock);
        self.decode(region, palette)
    }

    pub fn write_blocks(&mut self, region: Region, codec: Codec, blocks: &[u8]) -> GlResult {
        self.image.lock().writable()?;
        for ((at, _), block) in blocks_of(region, self.layout.extent, codec).zip(blocks.chunks(codec.block_bytes())) {
            self.packed[at..][..block.len()].copy_from_slice(block);
        }
        self.decode(region, &ColorTable::default())
    }

    /// Brings a paletted level up to date with its palette.
    pub fn repaint(&mut self, palette: &ColorTable) -> GlResult {
        if self.layout.kind() != Kind::ColorIndex {
            return Ok(());
        }
        if self.image.format().base != palette.format.base {
            let format = TexelFormat::new(Storage::Rgba8, palette.format.base);
            self.image = SharedImage::new(Image::new(format, self.layout.extent)?);
        }
        self.decode(Region::all(self.layout.extent), palette)
    }

    /// Makes the region's texels from the packed form, if there is one.
    fn decode(&mut self, region: Region, palette: &ColorTable) -> GlResult {
        if self.packed.is_empty() {
            return Ok(());
        }
        let mut lock = self.image.lock();
        let (image, extent) = (lock.writable()?, self.layout.extent);
        match self.layout.format.packing {
            Packing::Blocks(codec) => {
                let TexelFormat { storage, base } = self.layout.format.texel;
                for (at, [x, y, z]) in blocks_of(region, extent, codec) {
                    let texels = codec.decode(&self.packed[at..][..codec.block_bytes()], base == Base::Rgb);
                    for (y, decoded) in (y..extent.height).zip(texels.rows()) {
                        let row = image.row_mut(y, z)[x as usize * storage.bytes()..].as_chunks_mut::<4>().0;
                        row.iter_mut().zip(decoded.as_chunks().0).for_each(|(word, decoded)| *word = *decoded);
                    }
                }
            }
            Packing::Indices(bits) => {
                let mut colors = vec![[255; 4]; palette.entries.len().max(1)];
                image.format().encode(&palette.entries, colors.as_flattened_mut());
                let texels = image.destination().window(region.origin, region.size);
                let indices =
                    View::tight((), index_encoding(), extent.sizes()).window(region.origin, region.size).rows();
                for (from, to) in indices.zip(texels.rows()) {
                    let indices = self.packed[from].as_chunks_mut().0.iter_mut();
                    for (index, texel) in indices.zip(texels.bytes[to].as_chunks_mut().0) {
                        let kept = u16::from_ne_bytes(*index) & u16::MAX >> (16 - bits);
                        (*index, *texel) = (kept.to_ne_bytes(), colors[usize::from(kept) & (colors.len() - 1)]);
                    }
                }
            }
            Packing::Plain | Packing::Generic => {}
        }
        Ok(())
    }
}

/// The offset and the first texel of each block of the region.
fn blocks_of(region: Region, extent: Extent, codec: Codec) -> impl Iterator<Item = (usize, [u32; 3])> {
    let span = move |axis: usize| region.origin[axis]..region.origin[axis] + region.size[axis];
    let corners =
        span(2).flat_map(move |z| span(1).step_by(4).flat_map(move |y| span(0).step_by(4).map(move |x| [x, y, z])));
    corners.map(move |[x, y, z]| {
        let row = z as usize * extent.height.div_ceil(4) as usize + y as usize / 4;
        ((row * extent.width.div_ceil(4) as usize + x as usize / 4) * codec.block_bytes(), [x, y, z])
    })
}
