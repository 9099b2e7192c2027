//! glBegin, glEnd and the current values (OpenGL 1.5, sections 2.6, 2.7 and 2.10).

use super::JOB_WEIGHT;
use crate::api::{Coords, GlResult, Normalized, Params, Pname, Token, gl, require};
use crate::context::Context;
use crate::context::lists::Op;
use crate::context::tokens::UnitName;
use crate::geometry::*;
use crate::raster::{Kind, Primitive};
use crate::simd::{Arena, Vec4};

/// A longer primitive is drawn in pieces. A multiple of 12, so that no piece ends inside a triangle or a quad.
const PIECE: usize = 12 * 256;
/// For those that show where a piece ends: stippled lines, and polygons that are not filled.
const LONG_PIECE: usize = 12 << 16;

/// The draw that vertices are added to. Consecutive glBegin blocks share it while the state stays the same.
#[derive(Default)]
pub struct Immediate {
    topology: Option<Topology>,
    /// The size of the job's values at which a vertex needs more than a copy. It is 0 outside a primitive.
    limit: usize,
    /// Whether the job's last draw is this one. Its vertices are the last of the job's values.
    is_open: bool,
    first_value: usize,
    /// The number of the first vertex of the primitive, or of its latest piece.
    block_start: usize,
    /// Whether the piece starts with a vertex that only a line loop's last segment needs.
    loop_is_split: bool,
    /// The uncommon channels that have changed within the draw. Each value is written when it is replaced.
    streamed: Channels,
    streams: Streams,
    /// A current value has changed that the draw holds as a constant.
    is_stale: bool,
}

struct Streams([Arena<Vec4>; Channel::COUNT]);

impl Default for Streams {
    fn default() -> Self {
        Self(std::array::from_fn(|_| Arena::default()))
    }
}

impl Immediate {
    #[inline]
    pub fn is_in_primitive(&self) -> bool {
        self.topology.is_some()
    }
}

/// The channels and the value that a call of glMaterial sets.
pub fn material_channels(faces: Faces, pname: Pname, params: Params) -> GlResult<(Channels, Vec4)> {
    let (members, value): (&[Member], _) = match pname.0 {
        gl::EMISSION => (&[Member::Emission], params.color()?),
        gl::AMBIENT => (&[Member::Ambient], params.color()?),
        gl::DIFFUSE => (&[Member::Diffuse], params.color()?),
        gl::AMBIENT_AND_DIFFUSE => (&[Member::Ambient, Member::Diffuse], params.color()?),
        gl::SPECULAR => (&[Member::Specular], params.color()?),
        gl::COLOR_INDEXES => (&[Member::Indexes], params.floats().map(|[a, d, s]| [a, d, s, 0.0])?),
        gl::SHININESS => {
            let shininess = params.float();
            require!((0.0..=128.0).contains(&shininess), InvalidValue, "shininess {shininess} is not in [0, 128]");
            (&[Member::Shininess], [shininess, 0.0, 0.0, 0.0])
        }
        _ => return pname.unknown(),
    };
    let of_side = |side| members.iter().fold(0, |set, &member| set | Channel::material(side, member).bit());
    Ok(((0..2).filter(|&side| faces.includes(side)).map(of_side).sum(), value))
}

impl Context {
    #[inline]
    pub fn begin(&mut self, mode: u32) -> GlResult {
        match Topology::decode(mode, &self.profile, "mode") {
            Ok(topology) if !self.is_compiling_list() => self.open_primitive(topology),
            Ok(topology) => self.compile(Op::Begin(topology)),
            Err(error) => self.fail_or_list("glBegin", error),
        }
    }

    #[inline]
    pub fn end(&mut self) -> GlResult {
        if self.is_compiling_list() { self.compile(Op::End) } else { self.close_primitive() }
    }

    #[inline(always)]
    pub fn vertex(&mut self, Coords(position): Coords) -> GlResult {
        if self.is_compiling_list() { self.compile_vertex(position) } else { self.add_vertex(position) }
    }

    #[inline(always)]
    fn attribute(&mut self, attribute: Attribute, value: Vec4) -> GlResult {
        self.channel(Channel::of(attribute), value)
    }

    #[inline(always)]
    pub(in crate::context) fn channel(&mut self, channel: Channel, value: Vec4) -> GlResult {
        if self.is_compiling_list() {
            return self.compile_value(channel, value);
        }
        self.set_channel(channel, value);
        Ok(())
    }

    #[inline(always)]
    pub fn color(&mut self, Normalized(color): Normalized) -> GlResult {
        self.attribute(Attribute::COLOR, color)
    }

    #[inline(always)]
    pub fn normal(&mut self, Normalized(normal): Normalized) -> GlResult {
        self.attribute(Attribute::NORMAL, normal)
    }

    #[inline(always)]
    pub fn tex_coord(&mut self, Coords(coords): Coords) -> GlResult {
        self.attribute(Attribute::tex_coord(0), coords)
    }

    #[inline]
    pub fn multi_tex_coord(&mut self, unit: UnitName, Coords(coords): Coords) -> GlResult {
        self.attribute(Attribute::tex_coord(unit.0), coords)
    }

    pub fn secondary_color(&mut self, Normalized(color): Normalized) -> GlResult {
        self.attribute(Attribute::SECONDARY_COLOR, color)
    }

    pub fn fog_coord(&mut self, Coords(coord): Coords) -> GlResult {
        self.attribute(Attribute::FOG_COORD, coord)
    }

    pub fn color_index(&mut self, Coords(index): Coords) -> GlResult {
        self.attribute(Attribute::COLOR_INDEX, index)
    }

    pub fn edge_flag(&mut self, flag: bool) -> GlResult {
        self.attribute(Attribute::EDGE_FLAG, [f32::from(flag), 0.0, 0.0, 1.0])
    }

    #[inline(never)]
    pub fn material(&mut self, face: u32, pname: u32, params: Params) -> GlResult {
        let faces = Faces::decode(face, &self.profile, "face");
        let (channels, value) = match faces.and_then(|faces| material_channels(faces, Pname(pname), params)) {
            Ok(decoded) => decoded,
            Err(error) => return self.fail_or_list("glMaterial", error),
        };
        if self.is_compiling_list() {
            return Channel::each(channels).try_for_each(|channel| self.compile_value(channel, value));
        }
        Channel::each(channels).for_each(|channel| self.set_uncommon_channel(channel, value));
        Ok(())
    }

    pub fn rect(&mut self, [left, bottom, right, top]: [f32; 4]) -> GlResult {
        if !self.is_compiling_list() {
            self.require_no_primitive()?;
        }
        self.begin(gl::POLYGON)?;
        let corners = [[left, bottom], [right, bottom], [right, top], [left, top]];
        let added = corners.into_iter().try_for_each(|[x, y]| self.vertex(Coords([x, y, 0.0, 1.0])));
        self.end().and(added)
    }

    pub fn rect_between(&mut self, [left, bottom]: [f32; 2], [right, top]: [f32; 2]) -> GlResult {
        self.rect([left, bottom, right, top])
    }

    pub(in crate::context) fn current_attributes(&self) -> Attributes {
        self.drawing.current
    }

    pub(in crate::context) fn set_current_attributes(&mut self, values: &Attributes) {
        Attribute::all().for_each(|attribute| self.set_channel(Channel::of(attribute), values[attribute]));
    }

    /// Front and back, with the members that colour material tracks brought up to date.
    pub(in crate::context) fn materials(&self) -> [Material; 2] {
        let mut materials = *self.state.materials;
        for (side, member) in Channel::each((1 << Channel::FIXED) - 1).filter_map(Channel::as_material) {
            if self.state.lighting.color_material.tracks(side, member) {
                materials[side].set(member, self.drawing.current[Attribute::COLOR]);
            }
        }
        materials
    }

    #[inline]
    pub(in crate::context) fn channel_value(&self, channel: Channel) -> Vec4 {
        match channel.as_material() {
            None if channel.index() >= Channel::FIXED => self.state.generics.0[channel.index() - Channel::FIXED],
            Some((side, member)) => self.state.materials[side].get(member),
            None => self.drawing.current.0[channel.index()],
        }
    }

    #[inline(always)]
    pub(in crate::context) fn set_channel(&mut self, channel: Channel, value: Vec4) {
        match channel.index() < COMMON_CHANNELS {
            true => self.drawing.current.0[channel.index()] = value,
            false => self.set_uncommon_channel(channel, value),
        }
    }

    fn set_uncommon_channel(&mut self, channel: Channel, value: Vec4) {
        let is_tracked = |(side, member)| self.state.lighting.color_material.tracks(side, member);
        if self.channel_value(channel).map(f32::to_bits) == value.map(f32::to_bits)
            || channel.as_material().is_some_and(is_tracked)
        {
            return;
        }
        if self.drawing.immediate.is_in_primitive() {
            self.complete_stream(channel);
        }
        let immediate = &mut self.drawing.immediate;
        immediate.is_stale |= immediate.streamed & channel.bit() == 0;
        match channel.as_material() {
            None if channel.index() >= Channel::FIXED => {
                self.state.generics.edit().0[channel.index() - Channel::FIXED] = value
            }
            None => self.drawing.current.0[channel.index()] = value,
            Some((side, member)) => {
                // `is_stale` says all that the draw needs to know of this change.
                immediate.is_stale |= self.state.materials.take_changed();
                self.state.materials.edit()[side].set(member, value);
                self.programs.note_state_change();
                self.state.materials.take_changed();
            }
        }
    }

    #[inline]
    fn vertex_count(&self) -> usize {
        (self.drawing.job.mesh.values.len() - self.drawing.immediate.first_value) / COMMON_CHANNELS
    }

    /// Gives the channel's current value to the vertices that have none yet.
    #[inline]
    fn complete_stream(&mut self, channel: Channel) {
        let (value, count, immediate) = (self.channel_value(channel), self.vertex_count(), &mut self.drawing.immediate);
        immediate.streamed |= channel.bit();
        let stream = &mut immediate.streams.0[channel.index()];
        stream.append(count - stream.len()).fill(value);
    }

    #[inline(always)]
    pub(in crate::context) fn add_vertex(&mut self, position: Vec4) -> GlResult {
        let drawing = &mut self.drawing;
        if drawing.job.mesh.values.len() < drawing.immediate.limit
            && let Some([own, others @ ..]) = drawing.job.mesh.values.append_within_capacity::<COMMON_CHANNELS>()
        {
            *own = position;
            others.copy_from_slice(&drawing.current.0[1..COMMON_CHANNELS]);
            return Ok(());
        }
        self.add_vertex_slowly(position[0], position[1], position[2], position[3])
    }

    /// The position comes in registers, so that the fast path need not put it in memory.
    #[cold]
    fn add_vertex_slowly(&mut self, x: f32, y: f32, z: f32, w: f32) -> GlResult {
        if self.drawing.immediate.is_in_primitive()
            && self.drawing.job.mesh.values.len() >= self.drawing.immediate.limit
        {
            self.interrupt_primitive(Self::submit);
        }
        if self.drawing.immediate.is_in_primitive() {
            self.drawing.current[Attribute::POSITION] = [x, y, z, w];
            self.drawing.job.mesh.values.extend(&self.drawing.current.0[..COMMON_CHANNELS]);
        }
        Ok(())
    }

    /// A vertex whose given attributes, the position among them, do not become current.
    pub(in crate::context) fn evaluated_vertex(&mut self, values: &[(Attribute, Vec4)]) -> GlResult {
        let before = self.drawing.current;
        values.iter().for_each(|&(attribute, value)| self.set_channel(Channel::of(attribute), value));
        let added = self.add_vertex(self.drawing.current[Attribute::POSITION]);
        values.iter().for_each(|&(attribute, _)| self.set_channel(Channel::of(attribute), before[attribute]));
        added
    }

    /// Runs glBegin, without regard to a list that is being compiled.
    pub(in crate::context) fn open_primitive(&mut self, topology: Topology) -> GlResult {
        self.require_no_primitive()?;
        let changed = self.resolve()?;
        let (job, immediate) = (&self.drawing.job, &self.drawing.immediate);
        let continues = immediate.is_open
            && !(changed | immediate.is_stale)
            && job.draws.last().is_some_and(|draw| draw.part.kind == topology.kind())
            && self.drawing.weight + self.vertex_count() < JOB_WEIGHT;
        if !continues {
            self.start_draw()?;
            let first = self.drawing.job.mesh.elements.len();
            self.add_draw(None, Part::new(topology.kind(), 0, first..first));
            let immediate = &mut self.drawing.immediate;
            (immediate.is_open, immediate.is_stale) = (true, false);
            immediate.first_value = self.drawing.job.mesh.values.len();
        }
        let shows_pieces = topology == Topology::Polygon || topology.kind() == Kind::Line && self.state.line.stippled;
        let (block_start, immediate) = (self.vertex_count(), &mut self.drawing.immediate);
        (immediate.topology, immediate.block_start, immediate.loop_is_split) = (Some(topology), block_start, false);
        immediate.limit =
            self.drawing.job.mesh.values.len() + COMMON_CHANNELS * if shows_pieces { LONG_PIECE } else { PIECE };
        Ok(())
    }

    pub(in crate::context) fn close_primitive(&mut self) -> GlResult {
        require!(self.drawing.immediate.is_in_primitive(), InvalidOperation, "there is no glBegin to end");
        self.end_piece(true);
        Ok(())
    }

    #[inline]
    fn end_piece(&mut self, is_last: bool) {
        let Some(topology) = self.drawing.immediate.topology.take() else { return };
        Channel::each(self.drawing.immediate.streamed).for_each(|channel| self.complete_stream(channel));
        let (total, immediate) = (self.vertex_count(), &mut self.drawing.immediate);
        let (start, count, skipped) =
            (immediate.block_start as u32, total - immediate.block_start, immediate.loop_is_split);
        let topology = if topology == Topology::LineLoop && !is_last { Topology::LineStrip } else { topology };
        let elements: &mut [Primitive] =
            self.drawing.job.mesh.elements.append(topology.elements(count).saturating_sub(skipped.into()));
        topology.assemble(count, skipped.into(), elements, |place| start + place);
        immediate.limit = 0;
    }

    /// Completes the open draw, if there is one.
    #[inline]
    pub(super) fn close_draw(&mut self) {
        if !std::mem::take(&mut self.drawing.immediate.is_open) {
            return;
        }
        let (vertices, drawing) = (self.vertex_count(), &mut self.drawing);
        let (immediate, Job { draws, mesh, .. }) = (&mut drawing.immediate, &mut drawing.job);
        let Some(Draw { part, .. }) = draws.last_mut() else { return };
        (part.vertices, part.elements.end, part.interleaved) = (vertices, mesh.elements.len(), true);
        part.streamed = (1 << COMMON_CHANNELS) - 1;
        (0..COMMON_CHANNELS).for_each(|index| part.starts[index] = (immediate.first_value + index) as u32);
        for channel in Channel::each(std::mem::take(&mut immediate.streamed)) {
            part.add_stream(channel, &mut mesh.values).copy_from_slice(&immediate.streams.0[channel.index()]);
            immediate.streams.0[channel.index()].truncate(0);
        }
        drawing.weight += vertices;
    }

    /// Runs `body` with no draw open. A primitive that is in progress goes on afterwards, in a new draw that starts
    /// with the vertices that it still needs.
    pub(super) fn interrupt_primitive(&mut self, body: impl FnOnce(&mut Self)) {
        let Some(topology) = self.drawing.immediate.topology else {
            self.close_draw();
            return body(self);
        };
        self.end_piece(false);
        let (total, immediate) = (self.vertex_count(), &self.drawing.immediate);
        let count = total - immediate.block_start;
        let channels = immediate.streamed | ((1 << COMMON_CHANNELS) - 1);
        let value = |channel: Channel, vertex: usize| match channel.index() {
            common @ ..COMMON_CHANNELS => {
                self.drawing.job.mesh.values[immediate.first_value + vertex * COMMON_CHANNELS + common]
            }
            other => immediate.streams.0[other][vertex],
        };
        let vertices = carried(topology, count).map(|place| immediate.block_start + place);
        let carried: Vec<Vec<_>> =
            vertices.map(|vertex| Channel::each(channels).map(|c| (c, value(c, vertex))).collect()).collect();
        let current: Vec<_> = Channel::each(channels).map(|channel| (channel, self.channel_value(channel))).collect();

        self.close_draw();
        body(self);
        if self.open_primitive(topology).is_ok() {
            self.drawing.immediate.loop_is_split = topology == Topology::LineLoop && count > 1;
            for vertex in carried {
                vertex.into_iter().for_each(|(channel, value)| self.set_channel(channel, value));
                self.drawing.job.mesh.values.extend(&self.drawing.current.0[..COMMON_CHANNELS]);
            }
        }
        current.into_iter().for_each(|(channel, value)| self.set_channel(channel, value));
    }
}

/// The places of the vertices that a primitive still needs after `count` of them are drawn.
fn carried(topology: Topology, count: usize) -> impl Iterator<Item = usize> {
    let (repeated, tail) = match topology {
        Topology::Points => (None, 0),
        Topology::Lines => (None, count % 2),
        Topology::Triangles => (None, count % 3),
        Topology::Quads => (None, count % 4),
        Topology::LineStrip => (None, 1),
        Topology::LineLoop | Topology::TriangleFan | Topology::Polygon => ((count > 1).then_some(0), 1),
        // After an odd count, a triangle with no area keeps the winding in step.
        Topology::TriangleStrip => ((count > 2 && count % 2 == 1).then(|| count - 2), 2),
        Topology::QuadStrip => (None, 2 + count % 2),
    };
    repeated.into_iter().chain(count.saturating_sub(tail)..count)
}
