//! Runs a vertex shader in place of fixed-function vertex processing (OpenGL 2.1, section 2.15.4).

use super::vertex::{Inputs, Stage};
use super::*;
use crate::raster::{BoundShader, Layout, Sampler};
use crate::shader::{Frame, Machine, Port, WIDTH};
use crate::simd::*;

#[derive(Clone, Debug)]
pub struct VertexShader {
    pub shader: BoundShader,
    /// For the vertices that have none of their own.
    pub generics: Generics,
    pub sets_point_size: bool,
    /// From clip to eye coordinates, for user clip planes if the shader writes no gl_ClipVertex.
    pub unproject: Option<Matrix>,
}

pub(super) fn channel(port: Port) -> Channel {
    Channel::of(match port {
        Port::Generic(index) => return Channel::generic(index.into()),
        Port::Ids => return Channel::IDS,
        Port::Normal => Attribute::NORMAL,
        Port::Color(0) => Attribute::COLOR,
        Port::Color(_) => Attribute::SECONDARY_COLOR,
        Port::Fog => Attribute::FOG_COORD,
        Port::TexCoord(unit) => Attribute::tex_coord(unit.into()),
        _ => Attribute::POSITION,
    })
}

impl VertexShader {
    pub fn channels(&self) -> Channels {
        self.shader.bound.code.inputs.iter().fold(0, |set, input| set | channel(input.0).bit())
    }
}

/// A thread's working memory.
#[derive(Default)]
pub struct Programmed {
    machine: Machine,
    sampler: Box<Sampler>,
}

impl Programmed {
    /// As `Stage::run`.
    #[inline(always)]
    pub fn run<S: Isa>(
        &mut self,
        s: S,
        stage: &Stage,
        shader: &VertexShader,
        slots: &mut Arena<Vec4>,
        outcodes: &mut Arena<i32>,
    ) -> (bool, bool) {
        let (total, stride, mut any, mut all) =
            (stage.inputs.part.vertices, stage.settings.layout.slots(), s.i(0), s.i(!0));
        let mut frame = self.machine.frame(&shader.shader.bound);
        outcodes.truncate(0);
        for start in (0..total).step_by(WIDTH * LANES) {
            let live: [u16; WIDTH] =
                std::array::from_fn(|index| first_lanes(total.saturating_sub(start + index * LANES)));
            let live = &live[..(total - start).div_ceil(LANES).min(WIDTH)];
            for (port, registers) in &shader.shader.bound.code.inputs {
                let channel = channel(*port);
                for index in 0..live.len() {
                    let values = match channel.as_generic().filter(|_| stage.inputs.part.streamed & channel.bit() == 0)
                    {
                        Some(generic) => s.splat4(&shader.generics.0[generic]),
                        None => Inputs { first: start + index * LANES, ..stage.inputs }.load(s, channel),
                    };
                    x4!(|c| if let Some(register) = registers[c] {
                        frame.register(register)[index].set(values[c]);
                    });
                }
            }
            frame.run(live, &mut |lookup, frame| self.sampler.look_up(&shader.shader, lookup, frame, live));
            for (index, &lanes) in live.iter().enumerate() {
                let codes = store(s, stage, shader, &frame, index, slots.spare(LANES * stride));
                (any, all) = (s.mask(lanes).select(any | codes, any), s.mask(lanes).select(all & codes, all));
                codes.store_slice(outcodes.append(LANES));
                slots.advance(lanes.count_ones() as usize * stride);
            }
        }
        (any.simd_ne(0).any_true(), all.to_array().into_iter().fold(!0, |all, codes| all & codes) != 0)
    }
}

/// Writes 16 processed vertices, and returns their outcodes.
#[inline(always)]
fn store<S: Isa>(s: S, stage: &Stage, shader: &VertexShader, frame: &Frame, index: usize, out: &mut [Vec4]) -> I<S> {
    let (settings, layout, code) = (stage.settings, stage.settings.layout, &shader.shader.bound.code);
    macro_rules! output {
        ($port:expr) => {
            match code.output($port) {
                Some(operands) => x4!(|c| frame.get(operands[c], index).get(s)),
                None => s.splat4(&[0.0, 0.0, 0.0, 1.0]),
            }
        };
    }
    let clip = output!(Port::Position);
    let eye =
        if let Some(matrix) = &shader.unproject { vertex::transform(matrix, clip) } else { output!(Port::ClipVertex) };
    for slot in 0..layout.slots() {
        let after = |first: usize| (slot - first) as u8;
        let port = match slot {
            0 => Port::Position,
            _ if slot < layout.fog_slot() => Port::Color(after(Layout::COLOR)),
            _ if slot < layout.tex_coord_slot(0) => Port::Fog,
            _ if slot < layout.generic_slot(0) => {
                Port::TexCoord(settings.tex_coords[slot - layout.tex_coord_slot(0)].unit as u8)
            }
            _ if slot < layout.clip_slot() => Port::Generic(after(layout.generic_slot(0))),
            _ if slot < layout.back_slot() => {
                [Port::Position, Port::ClipVertex, Port::PointSize, Port::ClipDistances(0), Port::ClipDistances(1)]
                    [slot - layout.clip_slot()]
            }
            _ => Port::BackColor(after(layout.back_slot())),
        };
        let mut values = match port {
            _ if slot == 0 => stage.project(s, clip),
            Port::ClipVertex => eye,
            _ => output!(port),
        };
        if settings.clamp_colors && matches!(port, Port::Color(_) | Port::BackColor(_)) {
            values = x4!(|c| unit(values[c]));
        }
        s.store_rows(values, &mut out[slot..], layout.slots());
    }
    let mut outcodes = stage.volume.outcodes(s, clip, eye);
    if layout.distances {
        for vector in 0..2 {
            outcodes |= stage.volume.distance_codes(s, 4 * vector as usize, output!(Port::ClipDistances(vector)));
        }
    }
    outcodes
}
