//! Creating, compiling, linking and using (OpenGL 2.1, sections 2.15.1 and 2.15.2).

use super::{Kind, Object, ProgramObject, ShaderObject};
use crate::api::{Address, Feature, GlResult, Pname, fail, gl, require, tokens};
use crate::context::Context;
use crate::shader::{self, Dialect, Extension, Requests, Stage, limits};

use std::sync::Arc;

tokens!(Stage { Vertex = VERTEX_SHADER, Fragment = FRAGMENT_SHADER });

const EXTENSIONS: [(Feature, Extension); 7] = [
    (Feature::APPLE_clip_distance, Extension::ClipDistance),
    (Feature::ARB_draw_buffers, Extension::DrawBuffers),
    (Feature::ARB_shader_texture_lod, Extension::ShaderTextureLod),
    (Feature::ARB_texture_rectangle, Extension::TextureRectangle),
    (Feature::EXT_draw_buffers, Extension::EsDrawBuffers),
    (Feature::EXT_texture_array, Extension::TextureArray),
    (Feature::OES_standard_derivatives, Extension::StandardDerivatives),
];

impl Context {
    fn create_object(&mut self, kind: Kind) -> GlResult<u32> {
        let mut table = self.program_table();
        let name = table.names.generate(1)?[0];
        table.names.get_or_create(name, || Object { kind, log: String::new() });
        Ok(name)
    }

    pub fn create_shader(&mut self, stage: Stage) -> GlResult<u32> {
        self.create_object(Kind::Shader(ShaderObject { stage, source: None, compiled: None, attachments: 0 }))
    }

    pub fn create_program(&mut self) -> GlResult<u32> {
        self.create_object(Kind::Program(ProgramObject::default()))
    }

    pub fn is_shader(&mut self, name: u32) -> bool {
        self.program_table().shader(name).is_ok()
    }

    pub fn is_program(&mut self, name: u32) -> bool {
        self.program_table().program(name).is_ok()
    }

    /// `is_program` is `None` if either kind will do.
    pub fn delete_object(&mut self, name: u32, is_program: Option<bool>) -> GlResult {
        let mut table = self.program_table();
        match is_program {
            _ if name == 0 => return Ok(()),
            Some(true) => table.program(name).map(drop),
            Some(false) => table.shader(name).map(drop),
            None => table.object(name).map(drop),
        }?;
        table.doomed.retain(|&other| other != name);
        table.doomed.push(name);
        table.sweep();
        Ok(())
    }

    pub fn shader_source(&mut self, name: u32, count: usize, strings: Address, lengths: Address) -> GlResult {
        self.program_table().shader(name)?;
        let lengths = if lengths.is_null() { Vec::new() } else { self.client.read::<i32>(lengths, count)? };
        let mut source = Vec::new();
        for (index, string) in self.client.read::<usize>(strings, count)?.into_iter().enumerate() {
            let bytes = match lengths.get(index) {
                Some(&length @ 0..) => self.client.bytes(Address(string), length as usize)?,
                _ => self.client.string(Address(string), isize::MAX as usize)?,
            };
            source.try_reserve(bytes.len())?;
            source.extend(bytes);
        }
        self.set_source(name, source)
    }

    pub fn set_source(&mut self, name: u32, source: Vec<u8>) -> GlResult {
        self.program_table().shader(name)?.source = Some(source);
        Ok(())
    }

    /// There are no binary formats.
    pub fn shader_binary(&mut self, _count: usize, format: u32, _length: usize) -> GlResult {
        fail!(InvalidEnum, "{format:#06x} is not a shader binary format")
    }

    /// A hint, and the compiler keeps nothing between shaders.
    pub fn release_shader_compiler(&mut self) {}

    pub fn compile_shader(&mut self, name: u32) -> GlResult {
        let (profile, mut table) = (&self.profile, self.program_table());
        let extensions = EXTENSIONS.iter().filter(|row| profile.has(row.0)).map(|row| row.1).collect();
        let (has_120, has_300) = (profile.has(Feature::VERSION_2_1), profile.has(Feature::ES_VERSION_3_0));
        let dialect = Dialect { is_es: profile.is_es(), has_120, has_300, extensions };
        let object = table.shader(name)?;
        let compiled = match &object.source {
            Some(source) => shader::compile(source, object.stage, &dialect).map(Arc::new),
            None => Err("error: the shader has no source\n".into()),
        };
        object.compiled = compiled.as_ref().ok().cloned();
        table.object(name)?.log = compiled.err().unwrap_or_default();
        Ok(())
    }

    pub fn attach_shader(&mut self, program: u32, shader: u32) -> GlResult {
        let mut table = self.program_table();
        let (attached, stage) = (table.program(program)?.shaders.clone(), table.shader(shader)?.stage);
        require!(!attached.contains(&shader), InvalidOperation, "shader {shader} is already attached");
        let has_stage = attached.into_iter().any(|other| table.shader(other).is_ok_and(|other| other.stage == stage));
        require!(!(has_stage && self.profile.is_es()), InvalidOperation, "a shader of this type is already attached");
        table.shader(shader)?.attachments += 1;
        table.program(program)?.shaders.push(shader);
        Ok(())
    }

    pub fn detach_shader(&mut self, program: u32, shader: u32) -> GlResult {
        let mut table = self.program_table();
        table.shader(shader)?;
        let attached = &mut table.program(program)?.shaders;
        require!(attached.contains(&shader), InvalidOperation, "shader {shader} is not attached to program {program}");
        attached.retain(|&other| other != shader);
        table.shader(shader)?.attachments -= 1;
        Ok(())
    }

    pub(super) fn read_name(&self, at: Address) -> GlResult<&[u8]> {
        self.client.string(at, limits::SOURCE_BYTES)
    }

    pub fn bind_attribute_location(&mut self, program: u32, index: u32, name: Address) -> GlResult {
        let (mut table, index, name) =
            (self.program_table(), super::attributes::generic_index(index)?, self.read_name(name)?);
        let program = table.program(program)?;
        require!(!name.starts_with(b"gl_"), InvalidOperation, "a name that starts with gl_ cannot be bound");
        program.bindings.insert(name.into(), index);
        Ok(())
    }

    pub fn link_program(&mut self, name: u32) -> GlResult {
        let mut table = self.program_table();
        let attached = table.program(name)?.shaders.clone();
        self.require_not_captured(name)?;
        let shaders: Option<Vec<_>> =
            attached.into_iter().map(|name| table.shader(name).ok()?.compiled.clone()).collect();
        let program = table.program(name)?;
        let linked = match shaders {
            None => Err("error: an attached shader is not compiled\n".into()),
            Some(shaders) if self.profile.is_es() && shaders.len() < 2 => {
                Err("error: a program needs both a vertex shader and a fragment shader\n".into())
            }
            Some(shaders) => {
                let shaders: Vec<_> = shaders.iter().map(Arc::as_ref).collect();
                let requests = Requests {
                    attribute_location: &|name| program.bindings.get(name.as_bytes()).copied(),
                    captures: &program.captures.names,
                    separates_captures: program.captures.are_separate,
                };
                shader::link(&shaders, &requests)
            }
        };
        (program.is_linked, program.is_validated) = (linked.is_ok(), false);
        program.separates_captures = program.captures.are_separate;
        let installed = linked.map(|linked| program.executable.install(linked));
        table.object(name)?.log = installed.err().unwrap_or_default();
        Ok(())
    }

    /// There are no binary formats.
    pub fn program_binary(&mut self, name: u32, format: u32) -> GlResult {
        self.program_table().program(name)?;
        self.require_not_captured(name)?;
        fail!(InvalidEnum, "{format:#06x} is not a program binary format")
    }

    pub fn get_program_binary(&mut self, name: u32, _room: usize) -> GlResult {
        self.program_table().executable(name)?;
        fail!(InvalidOperation, "there are no program binary formats")
    }

    pub fn program_parameter(&mut self, name: u32, pname: u32, value: i32) -> GlResult {
        let mut table = self.program_table();
        let program = table.program(name)?;
        if pname != gl::PROGRAM_BINARY_RETRIEVABLE_HINT {
            return Pname(pname).unknown();
        }
        require!(matches!(value, 0 | 1), InvalidValue, "value {value} is neither GL_FALSE nor GL_TRUE");
        program.wants_binary = value == 1;
        Ok(())
    }

    pub fn validate_program(&mut self, name: u32) -> GlResult {
        let mut table = self.program_table();
        let program = table.program(name)?;
        let fault = if program.is_linked {
            program.executable.contents.lock().fault()
        } else {
            Some("the program is not linked".into())
        };
        program.is_validated = fault.is_none();
        table.object(name)?.log = fault.map(|fault| format!("error: {fault}\n")).unwrap_or_default();
        Ok(())
    }

    pub fn use_program(&mut self, name: u32) -> GlResult {
        self.require_no_capture()?;
        let executable = (name != 0).then(|| self.program_table().executable(name).cloned()).transpose()?;
        if name != self.current_program() {
            (self.programs.current, self.programs.seen) = (executable.map(|executable| (name, executable)), None);
        }
        Ok(())
    }

    pub(in crate::context) fn current_program(&self) -> u32 {
        self.programs.current.as_ref().map_or(0, |current| current.0)
    }
}
