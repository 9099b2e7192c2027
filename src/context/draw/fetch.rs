//! Copies the values of vertex arrays into a mesh (OpenGL 1.5, section 2.8; OpenGL ES 3.0, section 2.9).

use crate::api::{Address, ClientMemory, Component, GlResult, fail, require};
use crate::context::arrays::{Array, Conversion, VertexArrays};
use crate::geometry::*;
use crate::raster::Primitive;
use crate::simd::{Arena, Vec4};
use bytemuck::{Pod, pod_read_unaligned};
use std::ops::Range;

/// Working memory.
#[derive(Default)]
pub struct Fetcher {
    pub indices: Vec<u32>,
    /// The array elements that a piece uses, and for some of them where they are in that list.
    used: Arena<u32>,
    places: Vec<u32>,
}

/// Which elements of the arrays to read.
#[derive(Clone, Copy)]
pub struct Selection<'a> {
    least: u32,
    greatest: u32,
    /// `None` for all from the least to the greatest.
    indices: Option<&'a [u32]>,
}

impl Selection<'_> {
    #[inline]
    pub fn span(least: u32, greatest: u32) -> Self {
        Self { least, greatest, indices: None }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.indices.map_or_else(|| (self.greatest - self.least) as usize + 1, <[u32]>::len)
    }
}

impl Array {
    /// Lends the bytes from one element to another.
    #[inline]
    fn with_bytes(&self, client: &dyn ClientMemory, [least, greatest]: [u32; 2], body: impl FnOnce(&[u8])) -> GlResult {
        let start = (least as usize).saturating_mul(self.stride);
        let length =
            ((greatest - least) as usize).saturating_mul(self.stride).saturating_add(self.size * self.scalar.bytes());
        with_bytes(client, self.buffer.as_ref(), self.address, start, length, body)
    }

    #[inline]
    pub fn fetch(&self, client: &dyn ClientMemory, selection: Selection, to: &mut [Vec4]) -> GlResult {
        let normalized = self.conversion == Conversion::Fraction && self.scalar != Scalar::Fixed;
        self.with_bytes(client, [selection.least, selection.greatest], |bytes| {
            macro_rules! by_size {
                ($type:ty) => {
                    [convert::<$type, 1>, convert::<$type, 2>, convert::<$type, 3>, convert::<$type, 4>][self.size - 1]
                };
            }
            let convert = match self.scalar {
                // As floats, words keep all their bits.
                Scalar::I32 | Scalar::U32 if self.conversion == Conversion::Integer => by_size!(f32),
                Scalar::PackedSigned | Scalar::PackedUnsigned => convert::<f32, 1>,
                Scalar::I8 => by_size!(i8),
                Scalar::U8 => by_size!(u8),
                Scalar::I16 => by_size!(i16),
                Scalar::U16 | Scalar::F16 => by_size!(u16),
                Scalar::I32 | Scalar::Fixed => by_size!(i32),
                Scalar::U32 => by_size!(u32),
                Scalar::F32 => by_size!(f32),
                Scalar::F64 => by_size!(f64),
            };
            convert(bytes, self.stride, selection, normalized, to);
            if self.scalar >= Scalar::Fixed || self.conversion > Conversion::Fraction {
                self.complete(to);
            }
        })
    }

    /// Finishes the conversions that only OpenGL ES has.
    #[inline(never)]
    fn complete(&self, values: &mut [Vec4]) {
        let mut each = |convert: &dyn Fn(f32) -> f32| {
            values.iter_mut().flat_map(|value| &mut value[..self.size]).for_each(|c| *c = convert(*c))
        };
        let is_signed = matches!(self.scalar, Scalar::I8 | Scalar::I16 | Scalar::I32 | Scalar::PackedSigned);
        let fraction = |c: f32, bits: usize| (c / (u32::MAX >> (32 - bits + usize::from(is_signed))) as f32).max(-1.0);
        match (self.scalar, self.conversion) {
            (Scalar::Fixed, _) => each(&|c| c / 65536.0),
            (Scalar::F16, _) => each(&|c| half::f16::from_bits(c as u16).to_f32()),
            (Scalar::PackedSigned | Scalar::PackedUnsigned, conversion) => values.iter_mut().for_each(|value| {
                *value = [(0, 10), (10, 10), (20, 10), (30, 2)].map(|(shift, bits)| {
                    let top = value[0].to_bits() << (32 - bits - shift);
                    let c = if is_signed { (top as i32 >> (32 - bits)) as f32 } else { (top >> (32 - bits)) as f32 };
                    if conversion == Conversion::Value { c } else { fraction(c, bits) }
                })
            }),
            (Scalar::F32 | Scalar::F64, _) => {}
            (scalar, Conversion::Integer) => {
                if scalar.bytes() < 4 {
                    each(&|c| f32::from_bits(c as i32 as u32));
                }
                if self.size < 4 {
                    values.iter_mut().for_each(|value| value[3] = f32::from_bits(1));
                }
            }
            (scalar, _) => each(&|c| fraction(c, 8 * scalar.bytes())),
        }
    }

    /// Fills an equal share of `to` with the element of each instance.
    #[inline(never)]
    fn fetch_instances(&self, client: &dyn ClientMemory, instances: Range<u32>, to: &mut [Vec4]) -> GlResult {
        let (least, share) = (instances.start / self.divisor, to.len() / instances.len());
        let selection = Selection::span(least, (instances.end - 1) / self.divisor);
        self.fetch(client, selection, &mut to[..selection.len()])?;
        // From the end, so that no element is overwritten before it is spread.
        for (place, instance) in instances.enumerate().rev() {
            let value = to[(instance / self.divisor - least) as usize];
            to[place * share..][..share].fill(value);
        }
        Ok(())
    }
}

#[inline]
pub fn with_bytes(
    client: &dyn ClientMemory,
    buffer: Option<&crate::context::Buffer>,
    address: Address,
    start: usize,
    length: usize,
    body: impl FnOnce(&[u8]),
) -> GlResult {
    let Some(buffer) = buffer else {
        require!(!address.is_null(), InvalidOperation, "an array that the draw needs is a null pointer");
        return client.bytes(address.offset(start)?, length).map(body);
    };
    let (bytes, start) = (buffer.read()?, address.0.saturating_add(start));
    match bytes.get(start..start.saturating_add(length)) {
        None => fail!(InvalidOperation, "{length} bytes at offset {start} are outside buffer {}", buffer.name()),
        Some(bytes) => {
            body(bytes);
            Ok(())
        }
    }
}

fn convert<T: Component + Pod, const N: usize>(
    bytes: &[u8],
    stride: usize,
    selection: Selection,
    normalized: bool,
    to: &mut [Vec4],
) {
    let read = |element: usize| {
        let (bytes, mut value) = (&bytes[element * stride..][..N * size_of::<T>()], [0.0, 0.0, 0.0, 1.0]);
        for (to, from) in value.iter_mut().zip(pod_read_unaligned::<[T; N]>(bytes)) {
            *to = if normalized { from.normalized() } else { from.to_f32() };
        }
        value
    };
    match selection.indices {
        None => to.iter_mut().enumerate().for_each(|(element, to)| *to = read(element)),
        Some(indices) => {
            to.iter_mut().zip(indices).for_each(|(to, index)| *to = read((index - selection.least) as usize))
        }
    }
}

impl Fetcher {
    /// Turns array indices into numbers of the vertices that are to be fetched.
    pub fn renumber(&mut self, elements: &mut [Primitive]) -> Selection<'_> {
        const CACHED: usize = 4096;
        let widen = |[least, greatest]: [u32; 2], Primitive { words: [a, b, c], .. }: &Primitive| {
            [least.min(*a.min(b).min(c)), greatest.max(*a.max(b).max(c))]
        };
        let [least, greatest] = elements.iter().fold([u32::MAX, 0], widen);
        if ((greatest - least) as usize) < 3 * elements.len() {
            elements.iter_mut().for_each(|element| element.words = element.words.map(|word| word - least));
            return Selection::span(least, greatest);
        }
        self.used.truncate(0);
        self.places.resize(CACHED, 0);
        for word in elements.iter_mut().flat_map(|element| &mut element.words) {
            let place = &mut self.places[*word as usize % CACHED];
            if self.used.get(*place as usize) != Some(word) {
                *place = self.used.len() as u32;
                self.used.push(*word);
            }
            *word = *place;
        }
        Selection { least, greatest, indices: Some(&self.used) }
    }
}

/// The arrays that a draw reads.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub client: &'a dyn ClientMemory,
    pub arrays: &'a VertexArrays,
    pub used: Channels,
}

impl Sources<'_> {
    #[inline]
    fn each(&self) -> impl Iterator<Item = (Channel, &Array)> {
        self.arrays.sources().filter(|source| self.used & source.0.bit() != 0)
    }

    /// Fails if an array cannot give the elements in `range` to each of `instances`, of which there is at least one.
    #[inline]
    pub fn check(&self, range: [u32; 2], instances: u32) -> GlResult {
        self.each().try_for_each(|(_, array)| {
            let range = (instances - 1).checked_div(array.divisor).map_or(range, |last| [0, last]);
            array.with_bytes(self.client, range, |_| {})
        })
    }

    /// Gives a part its streams, in which the selected vertices stand once for each instance.
    #[inline]
    pub fn fetch(
        &self,
        selection: Selection,
        instances: Range<u32>,
        part: &mut Part,
        to: &mut Arena<Vec4>,
    ) -> GlResult {
        let count = selection.len();
        for (channel, array) in self.each() {
            let stream = part.add_stream(channel, to);
            if array.divisor == 0 {
                array.fetch(self.client, selection, &mut stream[..count])?;
                (1..instances.len()).for_each(|copy| stream.copy_within(..count, copy * count));
            } else {
                array.fetch_instances(self.client, instances.clone(), stream)?;
            }
        }
        if self.used & Channel::IDS.bit() != 0 {
            for (instance, stream) in instances.zip(part.add_stream(Channel::IDS, to).chunks_mut(count)) {
                for (place, ids) in stream.iter_mut().enumerate() {
                    let vertex = selection.indices.map_or(selection.least + place as u32, |indices| indices[place]);
                    *ids = [vertex, instance, 0, 0].map(f32::from_bits);
                }
            }
        }
        Ok(())
    }
}
