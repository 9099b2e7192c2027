//! What a draw takes from the program that is in use.

use super::Contents;
use crate::context::Context;
use crate::geometry::{Attribute, VertexShader};
use crate::raster::{BoundShader, FragmentShader, Layout, TEXTURE_UNITS, Target, TextureStage};
use crate::shader::{self, Bound, Code, Linked, Port, limits};
use crate::texture::Shape;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

const _: () = assert!(limits::TEXTURE_UNITS == TEXTURE_UNITS);

fn shape(target: shader::Target) -> Shape {
    match target {
        shader::Target::D1 => Shape::D1,
        shader::Target::D2 => Shape::D2,
        shader::Target::Rectangle => Shape::Rectangle,
        shader::Target::D3 => Shape::D3,
        shader::Target::Cube => Shape::Cube,
        shader::Target::D1Array => Shape::D1Array,
        shader::Target::D2Array => Shape::D2Array,
    }
}

impl Contents {
    /// Why the program cannot draw (OpenGL 2.1, section 2.15.4).
    pub(super) fn fault(&self) -> Option<String> {
        let (linked, mut types) = (&self.linked, [None; TEXTURE_UNITS]);
        linked.vertex.iter().chain(&linked.fragment).flat_map(|code| &code.samplers).find_map(|&sampler| {
            let (ty, unit) = (linked.samplers[sampler].0, self.values[linked.samplers[sampler].1]);
            (*types[unit as usize].get_or_insert(ty) != ty)
                .then(|| format!("samplers of different types use texture unit {unit}"))
        })
    }
}

impl Context {
    /// Whether a draw needs new descriptions for the sake of shaders. `state_changed` covers all fixed-function state.
    #[inline]
    pub(in crate::context) fn take_program_changed(&mut self, state_changed: bool) -> bool {
        match &self.programs.current {
            None => self.programs.seen.replace(Default::default()).is_none(),
            Some((_, executable)) => self.follow_program(executable.edits.load(Relaxed), state_changed),
        }
    }

    #[inline(never)]
    fn follow_program(&mut self, edits: usize, state_changed: bool) -> bool {
        // With colour material, the current colour is part of the built-in uniforms.
        let tracks_color = self.programs.reads_state && self.state.lighting.color_material.enabled;
        let now = Some((edits, if tracks_color { self.current_attributes()[Attribute::COLOR] } else { [0.0; 4] }));
        let has_changed = std::mem::replace(&mut self.programs.seen, now) != now;
        if has_changed {
            self.programs.reads_state = self.with_stage(
                |linked| linked.vertex.as_ref().or(linked.fragment.as_ref()),
                |contents, _| !contents.linked.state_uniforms.is_empty(),
            ) == Some(true);
        }
        has_changed | self.state.generics.take_changed() | (state_changed && self.programs.reads_state)
    }

    fn with_stage<R>(
        &self,
        stage: fn(&Linked) -> Option<&Arc<Code>>,
        body: impl FnOnce(&mut Contents, &Arc<Code>) -> R,
    ) -> Option<R> {
        let mut contents = self.programs.current.as_ref()?.1.contents.lock();
        let code = stage(&contents.linked)?.clone();
        Some(body(&mut contents, &code))
    }

    pub(in crate::context) fn program_fault(&self) -> Option<String> {
        self.programs.current.as_ref()?.1.contents.lock().fault()
    }

    pub(in crate::context) fn has_vertex_shader(&self) -> bool {
        self.with_stage(|linked| linked.vertex.as_ref(), |_, _| ()).is_some()
    }

    fn bind(&self, Contents { linked, values }: &mut Contents, code: &Arc<Code>) -> BoundShader {
        for uniform in linked.state_uniforms.iter().filter(|uniform| code.reads_uniforms(&uniform.words)) {
            values[uniform.words.clone()]
                .copy_from_slice(&self.built_in_value(uniform).map(f32::to_bits)[..uniform.words.len()]);
        }
        let mut textures = vec![None; code.samplers.last().map_or(0, |last| last + 1)];
        for &sampler in &code.samplers {
            let (ty, unit) = (linked.samplers[sampler].0, values[linked.samplers[sampler].1] as usize);
            let texture = self.texture_on(unit, shape(ty.target)).sampled().ok();
            textures[sampler] =
                texture.map(|texture| TextureStage::new(unit, texture, self.state.units[unit].env.lod_bias, false));
        }
        BoundShader { bound: Bound::new(code, values), textures }
    }

    pub(in crate::context) fn vertex_shader(&self) -> Option<Box<VertexShader>> {
        self.with_stage(
            |linked| linked.vertex.as_ref(),
            |contents, code| {
                let state = &self.state;
                let needs_eye = state.transform.clip_enabled.contains(&true) && code.output(Port::ClipVertex).is_none();
                Box::new(VertexShader {
                    shader: self.bind(contents, code),
                    generics: *state.generics,
                    sets_point_size: (state.shading.program_point_size || self.profile.is_es())
                        && code.output(Port::PointSize).is_some(),
                    unproject: needs_eye.then(|| state.projection.inverse()),
                })
            },
        )
    }

    /// Also gives the slots that it reads, and the units of the texture coordinates among them.
    pub(in crate::context) fn fragment_shader(&self, target: &Target) -> Option<(Box<FragmentShader>, Layout, u32)> {
        self.with_stage(
            |linked| linked.fragment.as_ref(),
            |contents, code| {
                let set_of = |test: &dyn Fn(usize) -> bool| {
                    (0..TEXTURE_UNITS).fold(0, |set, unit| set | u32::from(test(unit)) << unit)
                };
                let color = |buffer: u8| code.output(Port::AllBuffers).or(code.output(Port::Buffer(buffer))).copied();
                let units = set_of(&|unit| code.reads(Port::TexCoord(unit as u8)));
                let layout = Layout {
                    secondary: code.reads(Port::Color(1)),
                    fog: code.reads(Port::Fog),
                    tex_coords: units.count_ones() as usize,
                    generics: contents.linked.varying_vectors,
                    ..Layout::default()
                };
                let shader = FragmentShader {
                    shader: self.bind(contents, code),
                    first_color: color(0),
                    colors: target.draw_buffers.iter().map(|&buffer| color(buffer)).collect(),
                    depth: code.output(Port::Depth).map(|depth| depth[0]),
                    discarded: code.output(Port::Discarded).map(|discarded| discarded[0]),
                    sprite_units: set_of(&|unit| self.state.point.sprite && self.state.units[unit].env.coord_replace),
                    has_centroid: contents.linked.has_centroid,
                };
                (Box::new(shader), layout, units)
            },
        )
    }
}
