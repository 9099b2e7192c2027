//! What a draw takes from the program that is in use.

use super::{Contents, Executable};
use crate::context::Context;
use crate::geometry::{Attribute, VertexShader};
use crate::raster::{BoundShader, FragmentShader, Layout, TEXTURE_UNITS, Target};
use crate::shader::{self, Bound, Code, Port, Stage, limits};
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
        let (linked, mut types) = (&self.linked, [None; limits::COMBINED_IMAGE_UNITS]);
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
        let is_active = self.is_programmed();
        (std::mem::replace(&mut self.programs.was_active, is_active) || is_active)
            && self.follow_programs(state_changed)
    }

    #[inline]
    fn is_programmed(&self) -> bool {
        self.programs.current.is_some() || self.state.programs.assemblies != [false; 2]
    }

    /// The program in use, then the vertex and the fragment assembly program if they are enabled.
    fn executables(&self) -> [Option<&Executable>; 3] {
        let assembly = |stage: usize| {
            self.state.programs.assemblies[stage].then(|| &self.programs.assemblies.bound[stage].executable)
        };
        [self.programs.current.as_ref().map(|current| &*current.1), assembly(0), assembly(1)]
    }

    #[inline(never)]
    fn follow_programs(&mut self, state_changed: bool) -> bool {
        let edits = self.executables().map(|executable| executable.map(|executable| executable.edits.load(Relaxed)));
        if self.programs.seen.is_none_or(|seen| seen.0 != edits) {
            let reads_state = |executable: &Executable| !executable.contents.lock().linked.state_uniforms.is_empty();
            let reads_state = self.executables().into_iter().flatten().any(reads_state);
            self.programs.reads_state = reads_state;
            let of_program = self.executables()[0].map(|executable| {
                let Contents { linked, block_bindings, .. } = &*executable.contents.lock();
                (block_bindings.clone(), linked.vertex.iter().chain(&linked.fragment).any(|code| code.has_loops))
            });
            (self.programs.block_bindings, self.programs.has_loops) = of_program.unwrap_or_default();
        }
        let stamps = self
            .programs
            .block_bindings
            .iter()
            .map(|&binding| self.uniform_buffer_stamp(binding))
            .fold(0, u64::wrapping_add);
        // With colour material, the current colour is part of the built-in uniforms.
        let tracks_color = self.programs.reads_state && self.state.lighting.color_material.enabled;
        let now = Some((edits, if tracks_color { self.current_attributes()[Attribute::COLOR] } else { [0.0; 4] }));
        let has_changed = (std::mem::replace(&mut self.programs.seen, now) != now)
            | (std::mem::replace(&mut self.programs.block_stamps, stamps) != stamps)
            | self.state.generics.take_changed()
            | self.state.programs.take_changed();
        let starts_afresh =
            self.programs.has_loops && (has_changed || state_changed || self.programs.runaway_work.load(Relaxed) > 0);
        if starts_afresh {
            self.programs.runaway_work = Arc::default();
        }
        has_changed
            | starts_afresh
            | (state_changed | self.state.program_matrices.take_changed()) & self.programs.reads_state
    }

    /// A GLSL shader goes before an assembly program.
    #[inline]
    fn with_stage<R>(&self, stage: Stage, body: impl FnOnce(&mut Contents, &Arc<Code>) -> R) -> Option<R> {
        let executables = self.is_programmed().then(|| self.executables())?;
        let (code, mut contents) =
            [executables[0], executables[1 + stage as usize]].into_iter().find_map(|executable| {
                let contents = executable?.contents.lock();
                Some(([&contents.linked.vertex, &contents.linked.fragment][stage as usize].clone()?, contents))
            })?;
        Some(body(&mut contents, &code))
    }

    pub(in crate::context) fn program_fault(&self) -> Option<String> {
        let is_missing = |stage: Stage| {
            self.state.programs.assemblies[stage as usize] && self.with_stage(stage, |_, _| ()).is_none()
        };
        if is_missing(Stage::Vertex) || is_missing(Stage::Fragment) {
            return Some("an assembly program is enabled, but none has been loaded".into());
        }
        self.programs.current.as_ref()?.1.contents.lock().fault()
    }

    /// What a vertex adds to each buffer of transform feedback; `None` without a program.
    pub(in crate::context) fn captured_words(&self) -> Option<Vec<usize>> {
        Some(self.programs.current.as_ref()?.1.contents.lock().linked.captured_words.clone())
    }

    #[inline]
    pub(in crate::context) fn has_vertex_shader(&self) -> bool {
        self.with_stage(Stage::Vertex, |_, _| ()).is_some()
    }

    /// `None` without a vertex shader. One in GLSL turns colour sum on (OpenGL 2.1, section 3.9).
    pub(in crate::context) fn shader_sums_colors(&self) -> Option<bool> {
        self.with_stage(Stage::Vertex, |_, code| {
            let is_given = code.output(Port::Color(1)).or(code.output(Port::BackColor(1))).is_some();
            is_given && (self.state.fog.color_sum || self.programs.current.is_some())
        })
    }

    fn bind(&self, stage: Stage, contents: &mut Contents, code: &Arc<Code>) -> BoundShader {
        let Contents { linked, values, block_bindings, locals } = contents;
        for (block, &binding) in
            linked.blocks.iter().zip(&*block_bindings).filter(|pair| pair.0.is_used[stage as usize])
        {
            let to: &mut [u8] = bytemuck::cast_slice_mut(&mut values[block.words.clone()]);
            let copied = self.with_uniform_buffer(binding, |from| {
                let length = from.len().min(to.len());
                to[..length].copy_from_slice(&from[..length]);
                length
            });
            to[copied.unwrap_or(0)..].fill(0);
        }
        for uniform in linked.state_uniforms.iter().filter(|uniform| code.reads_uniforms(&uniform.words)) {
            let to: &mut [f32] = bytemuck::cast_slice_mut(&mut values[uniform.words.clone()]);
            let from = match &*uniform.variable {
                "Env" => self.programs.assemblies.environments[stage as usize]
                    .get(uniform.index..)
                    .unwrap_or_default()
                    .as_flattened(),
                "Local" => locals.get(uniform.index..).unwrap_or_default().as_flattened(),
                _ => &self.built_in_value(uniform),
            };
            to.iter_mut().zip(from.iter().chain(std::iter::repeat(&0.0))).for_each(|(to, from)| *to = *from);
        }
        let mut textures = vec![None; code.samplers.last().map_or(0, |last| last + 1)];
        for &sampler in &code.samplers {
            let (ty, unit) = (linked.samplers[sampler].0, values[linked.samplers[sampler].1] as usize);
            textures[sampler] = self.shader_texture(unit, shape(ty.target));
        }
        BoundShader { bound: Bound::new(code, values, &self.programs.runaway_work), textures }
    }

    pub(in crate::context) fn vertex_shader(&self) -> Option<Box<VertexShader>> {
        self.with_stage(Stage::Vertex, |contents, code| {
            let state = &self.state;
            let needs_eye = !self.profile.is_es()
                && state.transform.clip_enabled.contains(&true)
                && code.output(Port::ClipVertex).is_none();
            Box::new(VertexShader {
                shader: self.bind(Stage::Vertex, contents, code),
                generics: *state.generics,
                sets_point_size: (state.programs.point_size || self.profile.is_es())
                    && code.output(Port::PointSize).is_some(),
                unproject: needs_eye.then(|| state.projection.inverse()),
            })
        })
    }

    /// Also gives the slots that it reads, and the units of the texture coordinates among them.
    pub(in crate::context) fn fragment_shader(&self, target: &Target) -> Option<(Box<FragmentShader>, Layout, u32)> {
        self.with_stage(Stage::Fragment, |contents, code| {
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
                flats: contents.linked.flat_vectors,
                ..Layout::default()
            };
            let shader = FragmentShader {
                shader: self.bind(Stage::Fragment, contents, code),
                first_color: color(0),
                colors: target.draw_buffers.iter().map(|&buffer| color(buffer)).collect(),
                depth: code.output(Port::Depth).map(|depth| depth[0]),
                discarded: code.output(Port::Discarded).map(|discarded| discarded[0]),
                sprite_units: set_of(&|unit| self.state.point.sprite && self.state.units[unit].env.coord_replace),
                has_centroid: contents.linked.has_centroid,
            };
            (Box::new(shader), layout, units)
        })
    }
}
