//! Drawing from vertex arrays (OpenGL 1.5, section 2.8). The values are copied before the command returns.

use super::fetch::{Selection, Sources, with_bytes};
use crate::api::{Address, Command, Coords, Features, GlResult, Token, fail, require, token_enum};
use crate::context::Context;
use crate::context::lists::Op;
use crate::geometry::*;
use crate::raster::{Kind, Primitive};

/// Elements per draw. Stippled lines get more, since their pattern restarts with each draw.
const PIECE: usize = 2048;
const LONG_PIECE: usize = 1 << 20;
/// Of all the instances of a draw together. It bounds the time that one command can take.
const MOST_VERTICES: usize = 1 << 28;

token_enum! {
    pub enum IndexType { U8 = UNSIGNED_BYTE, U16 = UNSIGNED_SHORT, U32 = UNSIGNED_INT }
}

fn bounds(indices: &[u32]) -> [u32; 2] {
    indices.iter().fold([u32::MAX, 0], |[least, greatest], &index| [least.min(index), greatest.max(index)])
}

/// Rewrites indices that `restart` divides into runs as those of separate points, lines or triangles.
fn without_restarts(topology: Topology, indices: &mut Vec<u32>, restart: u32) -> GlResult<Topology> {
    let (separate, corners): (_, &[usize]) = match topology.kind() {
        Kind::Triangle => (Topology::Triangles, &[1, 2, 0]),
        Kind::Line => (Topology::Lines, &[0, 1]),
        _ => (Topology::Points, &[0]),
    };
    let (runs, mut all) = (indices.split(|&index| index == restart), Vec::new());
    all.try_reserve(corners.len() * runs.clone().map(|run| topology.elements(run.len())).sum::<usize>())?;
    let mut elements = [Primitive { words: [0; 3], tag: 0 }; 64];
    for run in runs {
        let total = topology.elements(run.len());
        for first in (0..total).step_by(elements.len()) {
            let elements = &mut elements[..(total - first).min(64)];
            topology.assemble(run.len(), first, elements, |place| run[place as usize]);
            all.extend(elements.iter().flat_map(|element| corners.iter().map(|&corner| element.words[corner])));
        }
    }
    *indices = all;
    Ok(separate)
}

static EMPTY_DRAW: Command = Command { name: "an array draw", owners: Features::of(&[]), legal_in_primitive: false };

impl Context {
    pub fn array_element(&mut self, index: u32) -> GlResult {
        let (selection, mut count) = (Selection::span(index, index), 0);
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

    pub fn draw_arrays(&mut self, topology: Topology, first: u32, count: u32, instances: u32) -> GlResult {
        let range = [first, (first + count).saturating_sub(1)];
        self.draw_places(topology, count as usize, range, instances, |place| first + place)
    }

    pub fn draw_elements(
        &mut self,
        mut topology: Topology,
        count: usize,
        kind: IndexType,
        at: Address,
        instances: u32,
    ) -> GlResult {
        self.require_no_capture()?;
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
        let (mut range, restart) = (bounds(&indices), u32::MAX >> (32 - (8 << kind as u32)));
        if self.state.primitive_restart && range[1] == restart {
            topology = without_restarts(topology, &mut indices, restart)?;
            range = bounds(&indices);
        }
        let drawn = self.draw_places(topology, indices.len(), range, instances, |place| indices[place as usize]);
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
        self.draw_elements(topology, count, kind, at, 1)
    }

    pub fn multi_draw_arrays(
        &mut self,
        topology: Topology,
        firsts: Address,
        counts: Address,
        draws: usize,
    ) -> GlResult {
        let (firsts, counts) = (self.read_sizes(firsts, draws)?, self.read_sizes(counts, draws)?);
        firsts.into_iter().zip(counts).try_for_each(|(first, count)| self.draw_arrays(topology, first, count, 1))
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
        draws.try_for_each(|(count, at)| self.draw_elements(topology, count as usize, kind, Address(at), 1))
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
        instances: u32,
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
        let is_capturing = self.transform_feedbacks.current.is_capturing();
        if is_capturing {
            self.check_capture(topology, total * instances as usize)?;
        }
        if total == 0 || instances == 0 || !has_vertices {
            // Even a draw of nothing is an error if its list is called inside a primitive.
            if self.is_compiling_list() {
                self.compile(Op::Command(&EMPTY_DRAW, Box::new(|_| Ok(()))))?;
            }
            return Ok(());
        }
        let used = if self.is_compiling_list() { !0 } else { self.drawing.resolved.attributes_used() };
        Sources { client: self.client, arrays: self.vertex_arrays(), used }.check(range, instances)?;
        let all = count.saturating_mul(instances as usize);
        require!(all <= MOST_VERTICES, OutOfMemory, "{all} vertices are more than the {MOST_VERTICES} of one draw");
        if self.is_compiling_list() {
            self.compile(Op::SaveCurrent)?;
            self.begin(topology.token())?;
            let listed = (0..count as u32).try_for_each(|place| self.array_element(index(place)));
            return self.end().and(self.compile(Op::RestoreCurrent)).and(listed);
        }

        if is_capturing {
            self.capture(topology, range[0], total, instances)?;
        }
        if self.state.rasterizer_discard {
            return Ok(());
        }

        // A piece is part of one instance, or several small instances.
        let piece = if topology.kind() == Kind::Line && self.state.line.stippled { LONG_PIECE } else { PIECE };
        let together = if instances > 1 { (piece / count).max(1) } else { 1 };
        let (mut instance, mut first) = (0, 0);
        loop {
            let group = instance..instances.min(instance + together as u32);
            let (mesh, fetcher) = (&mut self.drawing.job.mesh, &mut self.drawing.fetcher);
            let (start, length) = (mesh.elements.len(), piece.min(total - first));
            let (elements, copies) = mesh.elements.append(length * group.len()).split_at_mut(length);
            topology.assemble(count, first, elements, &index);
            let selection = fetcher.renumber(elements);
            for (place, copy) in copies.iter_mut().enumerate() {
                let (element, offset) = (elements[place % length], (1 + place / length) * selection.len());
                *copy = Primitive { words: element.words.map(|word| word + offset as u32), ..element };
            }
            let mut part = Part::new(topology.kind(), selection.len() * group.len(), start..mesh.elements.len());
            let sources = Sources { client: self.client, arrays: &self.arrays.current, used };
            sources.fetch(selection, group.clone(), &mut part, &mut mesh.values)?;
            self.add_draw(None, part);
            (instance, first) = if first + length < total { (instance, first + length) } else { (group.end, 0) };
            if instance == instances {
                return Ok(());
            }
            self.start_draw()?;
        }
    }
}
