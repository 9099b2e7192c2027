//! Images in the program's memory, in a pixel buffer object or in a display list.

use super::Input;
use crate::api::{Address, GlResult, fail, gl, require};
use crate::context::{BufferTarget, Context, is_proxy_target};
use crate::pixel::{Bytes, DataType, Destination, Encoding, Grid, Layout, PixelStore, Source, View};
use crate::texture::Shape;
use std::ops::Range;

/// What a command wants an image for, which decides the storage modes that apply and how large it may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Rectangle,
    Texture,
    Volume,
    Table,
    Filter,
    Map,
    Blocks,
    /// Nothing is read.
    Proxy,
}

impl Purpose {
    #[inline]
    pub fn unless_proxy(self, target: u32) -> Self {
        if is_proxy_target(target) { Self::Proxy } else { self }
    }

    /// The command is sure to fail beyond it, so its pointer promises nothing.
    fn max_size(self) -> u32 {
        match self {
            Self::Rectangle | Self::Blocks => u32::MAX,
            Self::Texture => Shape::D2.max_size() + 2,
            Self::Volume => Shape::D2Array.max_size(),
            Self::Table => super::tables::MAX_TABLE_WIDTH,
            Self::Filter => super::filters::MAX_FILTER_SIZE,
            Self::Map => super::modes::MAX_MAP_SIZE,
            Self::Proxy => 0,
        }
    }

    #[inline]
    fn modes(self, store: PixelStore) -> PixelStore {
        match self {
            Self::Volume => store,
            Self::Map | Self::Blocks => PixelStore::default().tight(),
            _ => store.flat(),
        }
    }
}

enum Data {
    /// To be read with the storage modes and the buffer binding of the moment.
    Live(Address),
    /// Copied for a display list.
    Copied(Bytes, PixelStore),
    Null,
    TooLarge,
}

/// The arguments that describe an image to unpack. They are checked when the command runs.
pub struct ClientImage {
    purpose: Purpose,
    size: [i32; 3],
    format: u32,
    data_type: u32,
    data: Data,
}

impl ClientImage {
    #[inline]
    pub(in crate::context) fn size(&self) -> GlResult<[u32; 3]> {
        unsigned(self.size)
    }

    #[inline]
    pub(in crate::context) fn tokens(&self) -> [u32; 2] {
        [self.format, self.data_type]
    }

    pub(super) fn is_copied(&self) -> bool {
        matches!(self.data, Data::Copied(..))
    }
}

#[inline]
pub(in crate::context) fn unsigned([width, height, depth]: [i32; 3]) -> GlResult<[u32; 3]> {
    require!(width >= 0, InvalidValue, "width {width} is negative");
    require!(height >= 0, InvalidValue, "height {height} is negative");
    require!(depth >= 0, InvalidValue, "depth {depth} is negative");
    Ok([width as u32, height as u32, depth as u32])
}

/// The bytes of a buffer object that an image at `offset` takes up.
fn buffer_range(offset: Address, range: Range<usize>, layout: Layout, length: usize) -> GlResult<Range<usize>> {
    let (offset, unit) = (offset.0, layout.data_type.unit());
    require!(offset % unit == 0, InvalidOperation, "offset {offset} is not a multiple of the type's {unit} bytes");
    match offset.checked_add(range.end) {
        _ if range.is_empty() => Ok(0..0),
        Some(end) if end <= length => Ok(offset + range.start..end),
        _ => fail!(InvalidOperation, "{} bytes at offset {offset} reach past the buffer's {length} bytes", range.end),
    }
}

/// Rows of a bitmap, padded to bytes with zeros, with bit x % 8 for column x.
pub(super) fn tidy_bitmap(source: Source, lsb_first: bool, tidy: &mut [u8]) {
    let (width, shift) = (source.size[0] as usize, source.grid.first_bit);
    for (range, row) in source.rows().zip(tidy.chunks_exact_mut(width.div_ceil(8).max(1))) {
        let given = &source.bytes[range];
        let at = |i: usize| given.get(i).map_or(0, |byte| if lsb_first { *byte } else { byte.reverse_bits() });
        for (i, byte) in row.iter_mut().enumerate() {
            let bits = if shift == 0 { at(i) } else { at(i) >> shift | at(i + 1) << (8 - shift) };
            *byte = bits & u8::MAX >> (8 * (i + 1)).saturating_sub(width);
        }
    }
}

impl Context {
    /// Copies the image if the command goes into a display list.
    #[inline]
    pub fn client_image(
        &mut self,
        purpose: Purpose,
        size: [i32; 3],
        format: u32,
        data_type: u32,
        pixels: Address,
    ) -> GlResult<ClientImage> {
        let mut image = ClientImage { purpose, size, format, data_type, data: Data::Live(pixels) };
        if self.is_compiling_list() {
            image.data = self.copy_for_list(&image)?;
        }
        Ok(image)
    }

    #[inline]
    pub fn client_bitmap(&mut self, width: i32, height: i32, bits: Address) -> GlResult<ClientImage> {
        self.client_image(Purpose::Rectangle, [width, height, 1], gl::COLOR_INDEX, gl::BITMAP, bits)
    }

    pub fn client_map(&mut self, count: i32, data_type: u32, values: Address) -> GlResult<ClientImage> {
        self.client_image(Purpose::Map, [count, 1, 1], gl::LUMINANCE, data_type, values)
    }

    pub fn client_blocks(&mut self, target: u32, length: i32, data: Address) -> GlResult<ClientImage> {
        self.client_image(Purpose::Blocks.unless_proxy(target), [length, 1, 1], gl::LUMINANCE, gl::UNSIGNED_BYTE, data)
    }

    fn copy_for_list(&mut self, image: &ClientImage) -> GlResult<Data> {
        // Bad arguments raise their errors when the list runs.
        let (Ok(size), Ok(layout)) = (image.size(), self.client_layout(image)) else { return Ok(Data::Null) };
        if size.iter().any(|&size| size > image.purpose.max_size()) {
            return Ok(Data::TooLarge);
        }
        let mut store = image.purpose.modes(self.pixels.stores.unpack).tight();
        self.with_unpacked(image, layout, |_, input| {
            let Some(source) = input.parts[0] else { return Ok(Data::Null) };
            let mut copy = Bytes::zeroed(store.locate(layout.bits(), size)?.0.end)?;
            if layout.data_type == DataType::Bitmap {
                tidy_bitmap(source, std::mem::replace(&mut store.lsb_first, true), &mut copy);
            } else {
                for (range, row) in source.rows().zip(copy.chunks_exact_mut(source.row_bytes().max(1))) {
                    row.copy_from_slice(&source.bytes[range]);
                }
            }
            Ok(Data::Copied(copy, store))
        })
    }

    #[inline]
    pub(in crate::context) fn client_layout(&self, image: &ClientImage) -> GlResult<Layout> {
        Layout::decode(image.format, image.data_type, &self.profile)
    }

    #[inline]
    pub(in crate::context) fn unpack_encoding(&self, layout: Layout) -> Encoding {
        Encoding::client(layout, &self.pixels.stores.unpack, self.profile.is_es())
    }

    /// The image, if it is a valid one in the program's own memory.
    #[inline]
    pub(in crate::context) fn source_in_memory(&self, image: &ClientImage, layout: Layout) -> Option<Source<'_>> {
        let (&Data::Live(address), None) = (&image.data, self.bound_buffer(BufferTarget::PixelUnpack)) else {
            return None;
        };
        let size = image.size().ok().filter(|size| !address.is_null() && !size.contains(&0))?;
        let (range, grid) = image.purpose.modes(self.pixels.stores.unpack).locate(layout.bits(), size).ok()?;
        let bytes = self.client.bytes(address.offset(range.start).ok()?, range.len()).ok()?;
        Some(View { bytes, encoding: self.unpack_encoding(layout), grid, size })
    }

    /// Lends the image to `body`. A null pointer gives an input without pixels.
    #[inline]
    pub(in crate::context) fn with_unpacked<R>(
        &mut self,
        image: &ClientImage,
        layout: Layout,
        body: impl FnOnce(&mut Self, &Input) -> GlResult<R>,
    ) -> GlResult<R> {
        let size = image.size()?;
        let (buffer, contents);
        let mut store = image.purpose.modes(self.pixels.stores.unpack);
        let located: Option<(&[u8], Grid)> = match (&image.data, self.bound_buffer(BufferTarget::PixelUnpack)) {
            (Data::Copied(bytes, modes), _) => {
                store = *modes;
                Some((bytes, store.locate(layout.bits(), size)?.1))
            }
            (&Data::Live(offset), Some(bound)) => {
                buffer = bound.clone();
                contents = buffer.read()?;
                let (range, grid) = store.locate(layout.bits(), size)?;
                Some((&contents[buffer_range(offset, range, layout, contents.len())?], grid))
            }
            (&Data::Live(address), None) if !address.is_null() => {
                let (range, grid) = store.locate(layout.bits(), size)?;
                Some((self.client.bytes(address.offset(range.start)?, range.len())?, grid))
            }
            (Data::TooLarge, _) => return fail!(OutOfMemory, "the image was too large for the display list"),
            (Data::Live(_) | Data::Null, _) => None,
        };
        let encoding = Encoding::client(layout, &store, self.profile.is_es());
        let input = match located {
            Some((bytes, grid)) => Input::whole(View { bytes, encoding, grid, size }),
            None => Input::missing(size, layout.format.kind()),
        };
        body(self, &input)
    }

    /// Lends `body` the place for an image that a query returns. With a null pointer, `body` does not run.
    pub(in crate::context) fn with_packed(
        &self,
        (purpose, layout, size): (Purpose, Layout, [u32; 3]),
        pixels: Address,
        body: impl FnOnce(Destination) -> GlResult,
    ) -> GlResult {
        let store = purpose.modes(self.pixels.stores.pack);
        let (range, grid) = store.locate(layout.bits(), size)?;
        let mut contents;
        let bytes = match self.bound_buffer(BufferTarget::PixelPack) {
            Some(buffer) => {
                contents = buffer.write()?;
                let range = buffer_range(pixels, range, layout, contents.len())?;
                &mut contents[range]
            }
            None if pixels.is_null() => return Ok(()),
            None => self.client.bytes_mut(pixels.offset(range.start)?, range.len())?,
        };
        body(View { bytes, encoding: Encoding::client(layout, &store, self.profile.is_es()), grid, size })
    }

    /// Returns a run of numbers, to which the storage modes do not apply.
    pub(super) fn pack_numbers(&self, data_type: DataType, bytes: &[u8], at: Address) -> GlResult {
        let size = [(bytes.len() / data_type.unit()) as u32, 1, 1];
        self.with_packed((Purpose::Map, Layout::numbers(data_type), size), at, |destination| {
            destination.bytes.copy_from_slice(bytes);
            Ok(())
        })
    }
}
