//! Turns a list's glBegin blocks into meshes, which are drawn without being copied or looked at again.

use super::Op;
use crate::api::{GlResult, require};
use crate::geometry::{Attribute, Channel, Channels, Mesh, Part, Topology, flags};
use crate::raster::{Kind, Primitive};
use crate::reserve;
use crate::simd::{Arena, Vec4};
use std::sync::Arc;

/// A part is ended at the first polygon or line after this many vertices, so that threads can share a large mesh.
const PART_VERTICES: usize = 1024;
const POSITION: Channel = Channel::of(Attribute::POSITION);

#[derive(Default)]
struct Builder {
    out: Vec<Op>,
    /// The channels that have been set since the last op that could change them otherwise, and their values.
    known: Channels,
    values: Vec<Vec4>,
    /// Those whose value the ops in `out` do not yet leave current.
    unwritten: Channels,

    /// The blocks gathered so far. Each vertex is a row of the values of `channels`.
    kind: Option<Kind>,
    channels: Channels,
    rows: Arena<Vec4>,
    elements: Arena<Primitive>,
}

pub fn build(ops: Vec<Op>) -> GlResult<Vec<Op>> {
    let (mut builder, mut ops) =
        (Builder { values: vec![[0.0; 4]; Channel::COUNT], ..Builder::default() }, ops.into_iter());
    while let Some(op) = ops.next() {
        let block = if matches!(op, Op::Begin(_)) { whole_block(ops.as_slice(), builder.known) } else { None };
        match (op, block) {
            (Op::Set(channel, value), _) => builder.set(channel, value),
            (Op::Begin(topology), Some((length, channels))) => {
                builder.add_block(topology, channels, &ops.as_slice()[..length])?;
                ops.nth(length);
            }
            (other, _) => {
                builder.flush()?;
                builder.known = 0;
                builder.push(other)?;
            }
        }
    }
    builder.flush()?;
    Ok(builder.out)
}

/// The number of ops before the glEnd, and the channels that the vertices have. `None` if the block holds a command,
/// or if some of its vertices would take a value from the list and others from the context.
fn whole_block(ops: &[Op], mut known: Channels) -> Option<(usize, Channels)> {
    let mut channels = None;
    for (length, op) in ops.iter().enumerate() {
        match op {
            Op::Set(channel, _) => known |= channel.bit(),
            Op::Vertex(_) if *channels.get_or_insert(known) == known => {}
            Op::End => return Some((length, channels? | POSITION.bit())),
            _ => return None,
        }
    }
    None
}

impl Builder {
    fn set(&mut self, channel: Channel, value: Vec4) {
        self.values[channel.index()] = value;
        self.known |= channel.bit();
        self.unwritten |= channel.bit();
    }

    fn add_block(&mut self, topology: Topology, channels: Channels, ops: &[Op]) -> GlResult {
        if (self.kind, self.channels) != (Some(topology.kind()), channels) {
            self.write_parts()?;
            (self.kind, self.channels) = (Some(topology.kind()), channels);
        }
        let width = channels.count_ones() as usize;
        let first = self.rows.len() / width;
        for op in ops {
            match *op {
                Op::Set(channel, value) => self.set(channel, value),
                Op::Vertex(position) => {
                    self.values[POSITION.index()] = position;
                    let row = self.rows.append(width).iter_mut().zip(Channel::each(channels));
                    row.for_each(|(to, channel)| *to = self.values[channel.index()]);
                }
                _ => {}
            }
        }
        let count = self.rows.len() / width - first;
        topology.assemble(count, 0, self.elements.append(topology.elements(count)), |place| first as u32 + place);
        Ok(())
    }

    /// A list can be made of any number of small allocations, so this also stops once one of those has failed.
    fn push(&mut self, op: Op) -> GlResult {
        require!(reserve::is_held(), OutOfMemory, "the list does not fit in memory");
        self.out.try_reserve(1)?;
        self.out.push(op);
        Ok(())
    }

    fn flush(&mut self) -> GlResult {
        self.write_parts()?;
        let mut unwritten = Channel::each(std::mem::take(&mut self.unwritten));
        unwritten.try_for_each(|channel| self.push(Op::Set(channel, self.values[channel.index()])))
    }

    fn write_parts(&mut self) -> GlResult {
        let Some(kind) = self.kind.take() else { return Ok(()) };
        let (mut rows, mut elements) = (std::mem::take(&mut self.rows), std::mem::take(&mut self.elements));
        let (width, mut done) = (self.channels.count_ones() as usize, 0);
        let row = |vertex: u32| -> &[[u32; 4]] { bytemuck::cast_slice(&rows[vertex as usize * width..][..width]) };
        // Equal vertices become one. The table remembers one vertex for each hash, which finds nearly all of them.
        let mut table = vec![0u32; (elements.len() * 4).next_power_of_two().clamp(16, 4 * PART_VERTICES)];
        let mut vertices: Vec<u32> = Vec::new();
        while done < elements.len() {
            let start = done;
            vertices.clear();
            while let Some(element) = elements.get_mut(done) {
                if vertices.len() >= PART_VERTICES && (kind != Kind::Line || element.tag & flags::RESETS_STIPPLE != 0) {
                    break;
                }
                for word in &mut element.words {
                    let (values, mask) = (row(*word), table.len() - 1);
                    let place = &mut table[hash(values) & mask];
                    if vertices.get(*place as usize).is_none_or(|&other| other != *word && row(other) != values) {
                        *place = vertices.len() as u32;
                        vertices.push(*word);
                    }
                    *word = *place;
                }
                done += 1;
            }
            self.write_part(kind, &rows, &vertices, &elements[start..done])?;
        }
        rows.truncate(0);
        elements.truncate(0);
        (self.rows, self.elements) = (rows, elements);
        Ok(())
    }

    /// A channel that has one value throughout is made current before the part, not stored with each vertex.
    fn write_part(&mut self, kind: Kind, rows: &[Vec4], vertices: &[u32], elements: &[Primitive]) -> GlResult {
        let (mut mesh, mut part) = (Mesh::default(), Part::new(kind, vertices.len(), 0..elements.len()));
        let width = self.channels.count_ones() as usize;
        for (column, channel) in Channel::each(self.channels).enumerate() {
            let (mut values, first) =
                (vertices.iter().map(|&vertex| rows[vertex as usize * width + column]), vertices[0]);
            let first = rows[first as usize * width + column];
            if channel != POSITION && values.clone().all(|value| value.map(f32::to_bits) == first.map(f32::to_bits)) {
                self.push(Op::Set(channel, first))?;
            } else {
                part.add_stream(channel, &mut mesh.values).fill_with(|| values.next().unwrap_or(first));
            }
        }
        self.unwritten |= self.channels & !POSITION.bit();
        mesh.elements.extend(elements);
        mesh.shrink();
        self.push(Op::Mesh(Arc::new(mesh), Box::new(part)))
    }
}

fn hash(row: &[[u32; 4]]) -> usize {
    let mix = |hash: u32, value: &[u32; 4]| {
        (hash ^ value[0] ^ value[1].rotate_left(11) ^ value[2].rotate_left(22))
            .wrapping_mul(0x9e37_79b1)
            .rotate_left(15)
    };
    (row.iter().fold(0, mix).wrapping_mul(0x9e37_79b1) >> 16) as usize
}
