//! The objects and parameters of ARB_vertex_program and ARB_fragment_program.

use super::{Contents, Executable};
use crate::api::{Address, Feature, GlResult, Pname, Values, fail, gl, require, token_enum};
use crate::context::Context;
use crate::shader::{self, Additions, Stage, Usage, limits};
use crate::simd::Vec4;
use parking_lot::Mutex;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

token_enum! {
    pub enum ProgramTarget { Vertex = VERTEX_PROGRAM_ARB, Fragment = FRAGMENT_PROGRAM_ARB }
}

pub struct Assembly {
    name: u32,
    target: ProgramTarget,
    pub(super) executable: Executable,
    source: Mutex<(Vec<u8>, Usage)>,
}

/// A context's share. Pairs have the vertex program's first.
pub struct Assemblies {
    pub(super) bound: [Arc<Assembly>; 2],
    defaults: [Arc<Assembly>; 2],
    /// Those past the end are zero, here and among a program's local parameters.
    pub(super) environments: [Vec<Vec4>; 2],
    /// Of the last program that was loaded.
    refusal: Option<shader::Refusal>,
}

impl Assembly {
    fn new(name: u32, target: ProgramTarget) -> Arc<Self> {
        Arc::new(Self { name, target, executable: Executable::default(), source: Mutex::default() })
    }
}

impl Default for Assemblies {
    fn default() -> Self {
        let defaults = [ProgramTarget::Vertex, ProgramTarget::Fragment].map(|target| Assembly::new(0, target));
        Self { bound: defaults.clone(), defaults, environments: Default::default(), refusal: None }
    }
}

impl Context {
    pub fn gen_assemblies(&mut self, count: usize) -> GlResult<Vec<u32>> {
        self.shared.assemblies.lock().generate(count)
    }

    pub fn is_assembly(&mut self, name: u32) -> bool {
        self.shared.assemblies.lock().get(name).is_some()
    }

    pub fn bind_assembly(&mut self, target: ProgramTarget, name: u32) -> GlResult {
        let program = match name {
            0 => self.programs.assemblies.defaults[target as usize].clone(),
            _ => self.shared.assemblies.lock().get_or_create(name, || Assembly::new(name, target)).clone(),
        };
        require!(program.target == target, InvalidOperation, "program {name} was first bound to the other target");
        let bound = &mut self.programs.assemblies.bound[target as usize];
        if !Arc::ptr_eq(bound, &program) {
            (*bound, self.programs.seen) = (program, None);
        }
        Ok(())
    }

    pub fn delete_assemblies(&mut self, count: usize, names: Address) -> GlResult {
        for name in self.client.read::<u32>(names, count)? {
            let Some(program) = self.shared.assemblies.lock().remove(name) else { continue };
            if Arc::ptr_eq(self.assembly(program.target), &program) {
                self.bind_assembly(program.target, 0)?;
            }
        }
        Ok(())
    }

    fn assembly(&self, target: ProgramTarget) -> &Arc<Assembly> {
        &self.programs.assemblies.bound[target as usize]
    }

    pub fn client_text(&mut self, length: usize, text: Address) -> GlResult<Vec<u8>> {
        self.client.read(text, length)
    }

    pub fn load_assembly(&mut self, target: ProgramTarget, format: u32, source: &[u8]) -> GlResult {
        require!(
            format == gl::PROGRAM_FORMAT_ASCII_ARB,
            InvalidEnum,
            "format {format:#06x} is not GL_PROGRAM_FORMAT_ASCII_ARB"
        );
        let additions = Additions {
            draw_buffers: self.profile.has(Feature::ARB_draw_buffers),
            rectangles: self.profile.has(Feature::ARB_texture_rectangle),
            shadows: self.profile.has(Feature::ARB_fragment_program_shadow),
        };
        let assembled = shader::assemble(source, [Stage::Vertex, Stage::Fragment][target as usize], additions);
        self.programs.assemblies.refusal = assembled.as_ref().err().cloned();
        let (linked, usage) = match assembled {
            Ok(assembled) => assembled,
            Err((_, cause)) => return fail!(InvalidOperation, "{cause}"),
        };
        let program = self.assembly(target);
        *program.source.lock() = (source.into(), usage);
        program.executable.install(linked);
        Ok(())
    }

    fn with_parameters<R>(
        &mut self,
        target: ProgramTarget,
        is_local: bool,
        index: u32,
        body: impl FnOnce(&mut Vec4) -> R,
    ) -> GlResult<R> {
        require!(
            (index as usize) < limits::PARAMETERS,
            InvalidValue,
            "index {index} is not below {}",
            limits::PARAMETERS
        );
        let Assemblies { bound, environments, .. } = &mut self.programs.assemblies;
        let Contents { locals, .. } = &mut *bound[target as usize].executable.contents.lock();
        let parameters = if is_local { locals } else { &mut environments[target as usize] };
        parameters.resize(parameters.len().max(index as usize + 1), [0.0; 4]);
        Ok(body(&mut parameters[index as usize]))
    }

    pub fn set_program_parameter(
        &mut self,
        is_local: bool,
        target: ProgramTarget,
        index: u32,
        value: Vec4,
    ) -> GlResult {
        if self.with_parameters(target, is_local, index, |parameter| std::mem::replace(parameter, value))? != value {
            self.assembly(target).executable.edits.fetch_add(1, Relaxed);
        }
        Ok(())
    }

    pub fn get_program_parameter(&mut self, is_local: bool, target: ProgramTarget, index: u32) -> GlResult<Values> {
        self.with_parameters(target, is_local, index, |parameter| Values::numbers(*parameter))
    }

    pub fn get_assembly_source(&mut self, target: ProgramTarget, pname: Pname, to: Address) -> GlResult {
        if pname.0 == gl::PROGRAM_STRING_ARB {
            self.client.write(to, &self.assembly(target).source.lock().0)
        } else {
            pname.unknown()
        }
    }

    /// What is native is what the program has.
    pub fn get_assembly(&mut self, target: ProgramTarget, pname: Pname) -> GlResult<Values> {
        use limits::{INSTRUCTIONS, PARAMETERS};
        let (program, is_vertex) = (self.assembly(target), target == ProgramTarget::Vertex);
        let (source, usage) = &*program.source.lock();
        Ok(Values::count(match pname.0 {
            gl::PROGRAM_LENGTH_ARB => source.len(),
            gl::PROGRAM_FORMAT_ARB => gl::PROGRAM_FORMAT_ASCII_ARB as usize,
            gl::PROGRAM_BINDING_ARB => program.name as usize,
            gl::PROGRAM_UNDER_NATIVE_LIMITS_ARB => 1,
            gl::MAX_PROGRAM_LOCAL_PARAMETERS_ARB | gl::MAX_PROGRAM_ENV_PARAMETERS_ARB => PARAMETERS,
            // Each resource has four names: the count and the limit, then both of them native.
            name @ gl::PROGRAM_INSTRUCTIONS_ARB..=gl::MAX_PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB => {
                let resources = [
                    [usage.instructions, INSTRUCTIONS],
                    [usage.temporaries, limits::TEMPORARIES],
                    [usage.parameters, PARAMETERS],
                    [usage.attributes, limits::VERTEX_ATTRIBUTES],
                    [usage.address_registers, is_vertex.into()],
                ];
                resources[(name - gl::PROGRAM_INSTRUCTIONS_ARB) as usize / 4][name as usize % 2]
            }
            name @ gl::PROGRAM_ALU_INSTRUCTIONS_ARB..=gl::PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB if !is_vertex => {
                let counts =
                    [usage.instructions - usage.texture_instructions, usage.texture_instructions, usage.indirections];
                counts[(name - gl::PROGRAM_ALU_INSTRUCTIONS_ARB) as usize % 3]
            }
            gl::MAX_PROGRAM_ALU_INSTRUCTIONS_ARB..=gl::MAX_PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB if !is_vertex => {
                INSTRUCTIONS
            }
            _ => return pname.unknown(),
        }))
    }

    /// The byte offset and the text of the last error in loading a program.
    pub(in crate::context) fn assembly_error(&self) -> (i32, &str) {
        self.programs.assemblies.refusal.as_ref().map_or((-1, ""), |(position, cause)| (*position as i32, cause))
    }
}
