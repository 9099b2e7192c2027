//! A box of pixels in memory, ours or the program's: the two ends of every conversion.

use super::{Base, DataType, Format, Kind, Layout, Numeric, PixelStore, Storage, TexelFormat};
use std::ops::Range;

/// Pixels as the program lays them out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Client {
    pub layout: Layout,
    pub swap_bytes: bool,
    pub lsb_first: bool,
    /// Signed integers follow the rule of OpenGL ES 3.0 and of SNORM formats, which keeps 0 exact.
    pub symmetric: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Client(Client),
    Texels(TexelFormat),
    /// Texels that are read as queries return them; see `Base::isolate`.
    Isolated(TexelFormat),
    /// A colour-index buffer, which keeps its indices in red.
    Indices(Storage),
}

impl Encoding {
    #[inline]
    pub fn client(layout: Layout, store: &PixelStore, symmetric: bool) -> Self {
        let swap_bytes = store.swap_bytes && layout.data_type.unit() > 1;
        Self::Client(Client { layout, swap_bytes, lsb_first: store.lsb_first, symmetric })
    }

    #[inline]
    pub fn bits(self) -> usize {
        match self {
            Self::Client(client) => client.layout.bits(),
            Self::Texels(TexelFormat { storage, .. })
            | Self::Isolated(TexelFormat { storage, .. })
            | Self::Indices(storage) => 8 * storage.bytes(),
        }
    }

    #[inline]
    pub fn kind(self) -> Kind {
        match self {
            Self::Client(client) => client.layout.format.kind(),
            Self::Texels(format) | Self::Isolated(format) => Kind::of(format.storage, format.base),
            Self::Indices(_) => Kind::ColorIndex,
        }
    }

    /// Of texels.
    pub fn numeric(self) -> Option<Numeric> {
        match self {
            Self::Texels(format) | Self::Isolated(format) => Some(format.storage.numeric()),
            _ => None,
        }
    }

    /// The simplest name for this end of a conversion, so that equal layouts compare equal.
    #[inline]
    pub(super) fn facing(self, other: Self) -> Self {
        let mut client = match self {
            Self::Client(client) => client,
            Self::Isolated(format)
                if !matches!(format.base, Base::Luminance | Base::LuminanceAlpha | Base::Intensity) =>
            {
                return Self::Texels(format);
            }
            _ => return self,
        };
        client.symmetric |= other.numeric() == Some(Numeric::Snorm);
        let (storage, base) = match (client.layout.format, client.layout.data_type) {
            _ if client.swap_bytes => return Self::Client(client),
            (Format::Rgba, DataType::U8) => (Storage::Rgba8, Base::Rgba),
            (Format::Bgra, DataType::U8) => (Storage::Bgra8, Base::Rgba),
            (Format::Rgba, DataType::U16) => (Storage::Rgba16, Base::Rgba),
            (Format::Rgba, DataType::I8) if client.symmetric => (Storage::Rgba8Snorm, Base::Rgba),
            (Format::Rgba, DataType::I16) if client.symmetric => (Storage::Rgba16Snorm, Base::Rgba),
            (Format::Rgba, DataType::F16) => (Storage::Rgba16Float, Base::Rgba),
            (Format::Rgba, DataType::F32) => (Storage::Rgba32Float, Base::Rgba),
            (Format::RgbaInteger, DataType::U8) => (Storage::Rgba8Uint, Base::Rgba),
            (Format::RgbaInteger, DataType::I8) => (Storage::Rgba8Int, Base::Rgba),
            (Format::RgbaInteger, DataType::U16) => (Storage::Rgba16Uint, Base::Rgba),
            (Format::RgbaInteger, DataType::I16) => (Storage::Rgba16Int, Base::Rgba),
            (Format::RgbaInteger, DataType::U32) => (Storage::Rgba32Uint, Base::Rgba),
            (Format::RgbaInteger, DataType::I32) => (Storage::Rgba32Int, Base::Rgba),
            (Format::Rgb, DataType::PackedFloat) => (Storage::PackedFloat, Base::Rgb),
            (Format::Rgb, DataType::SharedExponent) => (Storage::SharedExponent, Base::Rgb),
            (_, DataType::Depth24Stencil8) => (Storage::Depth24Stencil8, Base::DepthStencil),
            _ => return Self::Client(client),
        };
        Self::Texels(TexelFormat::new(storage, base))
    }
}

/// Where the rows of a view start, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Grid {
    pub start: usize,
    /// Bits to skip in each row's first byte; only bitmaps have any.
    pub first_bit: usize,
    pub row_stride: isize,
    pub image_stride: usize,
}

impl Grid {
    #[inline]
    fn offset(&self, y: u32, z: u32) -> usize {
        (self.start + z as usize * self.image_stride).wrapping_add_signed(y as isize * self.row_stride)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct View<Memory> {
    pub bytes: Memory,
    pub encoding: Encoding,
    pub grid: Grid,
    pub size: [u32; 3],
}

pub type Source<'a> = View<&'a [u8]>;
pub type Destination<'a> = View<&'a mut [u8]>;

impl Destination<'_> {
    #[inline]
    pub fn reborrow(&mut self) -> Destination<'_> {
        View { bytes: self.bytes, encoding: self.encoding, grid: self.grid, size: self.size }
    }
}

impl<Memory> View<Memory> {
    /// Rows that follow each other with no gap.
    #[inline]
    pub fn tight(bytes: Memory, encoding: Encoding, size: [u32; 3]) -> Self {
        let row = (size[0] as usize * encoding.bits()).div_ceil(8);
        let grid = Grid { start: 0, first_bit: 0, row_stride: row as isize, image_stride: row * size[1] as usize };
        Self { bytes, encoding, grid, size }
    }

    /// A box inside this one.
    #[inline]
    pub fn window(self, [x, y, z]: [u32; 3], size: [u32; 3]) -> Self {
        let bit = self.grid.first_bit + x as usize * self.encoding.bits();
        let grid = Grid { start: self.grid.offset(y, z) + bit / 8, first_bit: bit % 8, ..self.grid };
        Self { grid, size, ..self }
    }

    pub fn read_as(self, encoding: Encoding) -> Self {
        Self { encoding, ..self }
    }

    #[inline]
    pub fn row_bytes(&self) -> usize {
        (self.grid.first_bit + self.size[0] as usize * self.encoding.bits()).div_ceil(8)
    }

    /// The byte range of each row, from the bottom of the first layer.
    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = Range<usize>> + use<Memory> {
        let (grid, length, [width, height, depth]) = (self.grid, self.row_bytes(), self.size);
        let (mut y, mut z) = (0, if width == 0 || height == 0 { depth } else { 0 });
        std::iter::from_fn(move || {
            let start = (z < depth).then(|| grid.offset(y, z))?;
            (y, z) = if y + 1 < height { (y + 1, z) } else { (0, z + 1) };
            Some(start..start + length)
        })
    }

    /// All the view's bytes, if there are no gaps between them.
    #[inline]
    pub(super) fn contiguous(&self) -> Option<Range<usize>> {
        let (row, [_, height, depth]) = (self.row_bytes(), self.size.map(|size| size as usize));
        let gapless = (height == 1 || self.grid.row_stride == row as isize)
            && (depth == 1 || self.grid.image_stride == row * height);
        gapless.then(|| self.grid.start..self.grid.start + row * height * depth)
    }
}
