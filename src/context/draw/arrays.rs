//! Drawing from vertex arrays (OpenGL 1.5, section 2.8). The values are copied before the command returns.

use crate::api::{
    Address, ClientMemory, Command, Component, Coords, Features, GlResult, Token, fail, require, token_enum,
};
use crate::context::Context;
use crate::context::arrays::Array;
use crate::context::lists::Op;
use crate::geometry::*;
use crate::raster::{Kind, Primitive};
use crate::simd::{Arena, Vec4};
use bytemuck::{Pod, pod_read_unaligned};

/// Elements per draw. Stippled lines get more, since their pattern restarts with each draw.
const PIECE: usize = 2048;
const LONG_PIECE: usize = 1 << 20;

token_enum! {
    pub enum IndexType { U8 = UNSIGNED_BYTE, U16 = UNSIGNED_SHORT, U32 = UNSIGNED_INT }
}

/// Working memory.
#[derive(Default)]
pub struct Fetcher {
    indices: Vec<u32>,
    /// The array elements that a piece uses, and for some of them where they are in that list.
    used: Arena<u32>,
    places: Vec<u32>,
}

/// Which elements of the arrays to read.
#[derive(Clone, Copy)]
struct Selection<'a> {
    least: u32,
    greatest: u32,
    /// `None` for all from the least to the greatest.
    indices: Option<&'a [u32]>,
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
    fn fetch(&self, client: &dyn ClientMemory, selection: Selection, to: &mut [Vec4]) -> GlResult {
        let normalized = self.normalized && self.scalar != Scalar::Fixed;
        self.with_bytes(client, [selection.least, selection.greatest], |bytes| {
            macro_rules! by_size {
                ($type:ty) => {
                    [convert::<$type, 1>, convert::<$type, 2>, convert::<$type, 3>, convert::<$type, 4>][self.size - 1]
                };
            }
            let convert = match self.scalar {
                Scalar::I8 => by_size!(i8),
                Scalar::U8 => by_size!(u8),
                Scalar::I16 => by_size!(i16),
                Scalar::U16 => by_size!(u16),
                Scalar::I32 | Scalar::Fixed => by_size!(i32),
                Scalar::U32 => by_size!(u32),
                Scalar::F32 => by_size!(f32),
                Scalar::F64 => by_size!(f64),
            };
            convert(bytes, self.stride, selection, normalized, to);
            if self.scalar == Scalar::Fixed {
                to.iter_mut().flat_map(|value| &mut value[..self.size]).for_each(|component| *component /= 65536.0);
            }
        })
    }
}

#[inline]
fn with_bytes(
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

fn bounds(indices: &[u32]) -> [u32; 2] {
    indices.iter().fold([u32::MAX, 0], |[least, greatest], &index| [least.min(index), greatest.max(index)])
}

impl Fetcher {
    /// Turns array indices into numbers of the vertices that are to be fetched.
    fn renumber(&mut self, elements: &mut [Primitive]) -> Selection<'_> {
        const CACHED: usize = 4096;
        let widen = |[least, greatest]: [u32; 2], Primitive { words: [a, b, c], .. }: &Primitive| {
            [least.min(*a.min(b).min(c)), greatest.max(*a.max(b).max(c))]
        };
        let [least, greatest] = elements.iter().fold([u32::MAX, 0], widen);
        if ((greatest - least) as usize) < 3 * elements.len() {
            elements.iter_mut().for_each(|element| element.words = element.words.map(|word| word - least));
            return Selection { least, greatest, indices: None };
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

static EMPTY_DRAW: Command = Command { name: "an array draw", owners: Features::of(&[]), legal_in_primitive: false };

impl Context {
    pub fn array_element(&mut self, index: u32) -> GlResult {
        let (selection, mut count) = (Selection { least: index, greatest: index, indices: None }, 0);
        let mut values = [(Channel::of(Attribute::POSITION), [[0.0; 4]]); u32::BITS as usize];
        for ((channel, array), value) in self.vertex_arrays().sources().zip(&mut values) {
            array.fetch(self.client, selection, &mut value.1)?;
            (value.0, count) = (channel, count + 1);
        }
        values[..count].iter().try_for_each(|&(channel, [value])| match channel == Channel::of(Attribute::POSITION) {
            true => self.vertex(Coords(value)),
            false => self.channel(channel, value),
        })
    }

    pub fn draw_arrays(&mut self, topology: Topology, first: u32, count: u32) -> GlResult {
        self.draw_places(topology, count as usize, [first, (first + count).saturating_sub(1)], |place| first + place)
    }

    pub fn draw_elements(&mut self, topology: Topology, count: usize, kind: IndexType, at: Address) -> GlResult {
        let mut indices = std::mem::take(&mut self.drawing.fetcher.indices);
        indices.clear();
        if count > 0 {
            let (buffer, length) = (self.vertex_arrays().elements.as_ref(), count.saturating_mul(1 << kind as usize));
            let mut reserved = Ok(());
            with_bytes(self.client, buffer, at, 0, length, |bytes| {
                reserved = indices.try_reserve(count);
                match kind {
                    _ if reserved.is_err() => {}
                    IndexType::U8 => indices.extend(bytes.iter().map(|&index| u32::from(index))),
                    IndexType::U16 => {
                        indices.extend(bytes.as_chunks().0.iter().map(|&b| u32::from(u16::from_ne_bytes(b))))
                    }
                    IndexType::U32 => indices.extend(bytes.as_chunks().0.iter().map(|&b| u32::from_ne_bytes(b))),
                }
            })?;
            reserved?;
        }
        let drawn = self.draw_places(topology, count, bounds(&indices), |place| indices[place as usize]);
        self.drawing.fetcher.indices = indices;
        drawn
    }

    /// The range is only a hint, and programs get it wrong, so the indices alone decide what is read.
    pub fn draw_range_elements(
        &mut self,
        topology: Topology,
        start: u32,
        end: u32,
        count: usize,
        kind: IndexType,
        at: Address,
    ) -> GlResult {
        require!(start <= end, InvalidValue, "end {end} is less than start {start}");
        self.draw_elements(topology, count, kind, at)
    }

    pub fn multi_draw_arrays(
        &mut self,
        topology: Topology,
        firsts: Address,
        counts: Address,
        draws: usize,
    ) -> GlResult {
        let (firsts, counts) = (self.read_sizes(firsts, draws)?, self.read_sizes(counts, draws)?);
        firsts.into_iter().zip(counts).try_for_each(|(first, count)| self.draw_arrays(topology, first, count))
    }

    pub fn multi_draw_elements(
        &mut self,
        topology: Topology,
        counts: Address,
        kind: IndexType,
        all: Address,
        draws: usize,
    ) -> GlResult {
        let mut draws = self.read_sizes(counts, draws)?.into_iter().zip(self.client.read::<usize>(all, draws)?);
        draws.try_for_each(|(count, at)| self.draw_elements(topology, count as usize, kind, Address(at)))
    }

    fn read_sizes(&self, at: Address, count: usize) -> GlResult<Vec<u32>> {
        let sizes = self.client.read::<u32>(at, count)?;
        match sizes.iter().find(|&&size| size > i32::MAX as u32) {
            Some(&size) => fail!(InvalidValue, "the first or count {} is negative", size as i32),
            None => Ok(sizes),
        }
    }

    /// Draws `count` vertices. `index` gives the array element of each, within `range`.
    #[inline]
    fn draw_places(
        &mut self,
        topology: Topology,
        count: usize,
        range: [u32; 2],
        index: impl Fn(u32) -> u32,
    ) -> GlResult {
        let total = topology.elements(count);
        if let Err(error) = self.require_no_primitive() {
            return self.fail_or_list(EMPTY_DRAW.name, error);
        }
        if !self.is_compiling_list() {
            self.start_draw()?;
        }
        // OpenGL ES draws only with a program.
        let has_vertices = self.vertex_arrays().has_position() && !self.profile.is_es()
            || !self.is_compiling_list() && self.has_vertex_shader();
        if total == 0 || !has_vertices {
            // Even a draw of nothing is an error if its list is called inside a primitive.
            if self.is_compiling_list() {
                self.compile(Op::Command(&EMPTY_DRAW, Box::new(|_| Ok(()))))?;
            }
            return Ok(());
        }
        let used = if self.is_compiling_list() { !0 } else { self.drawing.resolved.attributes_used() };
        let is_used = |source: &(Channel, &Array)| used & source.0.bit() != 0;
        self.vertex_arrays()
            .sources()
            .filter(is_used)
            .try_for_each(|(_, array)| array.with_bytes(self.client, range, |_| {}))?;
        if self.is_compiling_list() {
            self.compile(Op::SaveCurrent)?;
            self.begin(topology.token())?;
            let listed = (0..count as u32).try_for_each(|place| self.array_element(index(place)));
            return self.end().and(self.compile(Op::RestoreCurrent)).and(listed);
        }

        let piece = if topology.kind() == Kind::Line && self.state.line.stippled { LONG_PIECE } else { PIECE };
        for first in (0..total).step_by(piece) {
            if first > 0 {
                self.start_draw()?;
            }
            let (mesh, fetcher) = (&mut self.drawing.job.mesh, &mut self.drawing.fetcher);
            let start = mesh.elements.len();
            let elements = mesh.elements.append(piece.min(total - first));
            topology.assemble(count, first, elements, &index);
            let selection = fetcher.renumber(elements);
            let vertices =
                selection.indices.map_or_else(|| (selection.greatest - selection.least) as usize + 1, <[u32]>::len);
            let mut part = Part::new(topology.kind(), vertices, start..mesh.elements.len());
            for (channel, array) in self.arrays.current.sources().filter(is_used) {
                array.fetch(self.client, selection, part.add_stream(channel, &mut mesh.values))?;
            }
            self.add_draw(None, part);
        }
        Ok(())
    }
}
