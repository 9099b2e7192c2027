//! Queries of shaders and programs (OpenGL 2.1, sections 2.15.3 and 6.1.14; ARB_shader_objects).

use super::{Kind, Object};
use crate::api::{Address, Feature, GlResult, Pname, Token, Values, fail, gl, require};
use crate::context::Context;
use crate::raster::TEXTURE_UNITS;
use crate::shader::{Linked, SamplerType, Scalar, Stage, Type, limits};
use std::sync::Arc;

pub(super) fn type_token(ty: &Type) -> u32 {
    use gl::*;
    const VECTORS: [[u32; 4]; 4] = [
        [FLOAT, FLOAT_VEC2, FLOAT_VEC3, FLOAT_VEC4],
        [INT, INT_VEC2, INT_VEC3, INT_VEC4],
        [UNSIGNED_INT, UNSIGNED_INT_VEC2, UNSIGNED_INT_VEC3, UNSIGNED_INT_VEC4],
        [BOOL, BOOL_VEC2, BOOL_VEC3, BOOL_VEC4],
    ];
    const MATRICES: [[u32; 3]; 3] = [
        [FLOAT_MAT2, FLOAT_MAT2x3, FLOAT_MAT2x4],
        [FLOAT_MAT3x2, FLOAT_MAT3, FLOAT_MAT3x4],
        [FLOAT_MAT4x2, FLOAT_MAT4x3, FLOAT_MAT4],
    ];
    // Of floats, integers and unsigned integers, then with a shadow.
    const SAMPLERS: [[u32; 4]; 7] = [
        [SAMPLER_1D, NONE, NONE, SAMPLER_1D_SHADOW],
        [SAMPLER_2D, INT_SAMPLER_2D, UNSIGNED_INT_SAMPLER_2D, SAMPLER_2D_SHADOW],
        [SAMPLER_2D_RECT, NONE, NONE, SAMPLER_2D_RECT_SHADOW],
        [SAMPLER_3D, INT_SAMPLER_3D, UNSIGNED_INT_SAMPLER_3D, NONE],
        [SAMPLER_CUBE, INT_SAMPLER_CUBE, UNSIGNED_INT_SAMPLER_CUBE, SAMPLER_CUBE_SHADOW],
        [SAMPLER_1D_ARRAY, NONE, NONE, SAMPLER_1D_ARRAY_SHADOW],
        [SAMPLER_2D_ARRAY, INT_SAMPLER_2D_ARRAY, UNSIGNED_INT_SAMPLER_2D_ARRAY, SAMPLER_2D_ARRAY_SHADOW],
    ];
    match *ty {
        Type::Numeric(Scalar::Float, rows, columns @ 2..) => MATRICES[columns - 2][rows - 2],
        Type::Numeric(scalar, rows, _) => VECTORS[scalar as usize][rows - 1],
        Type::Sampler(SamplerType { scalar, target, shadow }) => {
            SAMPLERS[target as usize][if shadow { 3 } else { scalar as usize }]
        }
        _ => NONE,
    }
}

/// The lists of active variables.
#[derive(Clone, Copy)]
pub enum Listed {
    Attributes,
    Uniforms,
    Captures,
}

/// A variable's name, length and type.
fn active(linked: &Linked, list: Listed, index: usize) -> Option<(String, usize, &Type)> {
    match list {
        Listed::Attributes => linked.attributes.get(index).map(|own| (own.name.clone(), 1, &own.ty)),
        Listed::Uniforms => linked.uniforms.get(index).map(|own| (own.full_name(), own.active_length, &own.ty)),
        Listed::Captures => linked.captures.get(index).map(|own| (own.name.clone(), own.length, &own.ty)),
    }
}

/// Which of the `length` elements of `variable` is called `name`. The variable's own name stands for the first.
pub(super) fn element(name: &[u8], variable: &str, length: usize) -> Option<usize> {
    match name.strip_prefix(variable.as_bytes())? {
        [] => Some(0),
        [b'[', digits @ .., b']'] if matches!(digits, [b'0'] | [b'1'..=b'9', ..]) => {
            str::from_utf8(digits).ok()?.parse().ok().filter(|&index| index < length)
        }
        _ => None,
    }
}

/// With the terminator, unless there is no text.
fn stored_length(length: usize) -> usize {
    length + usize::from(length > 0)
}

impl Context {
    /// Nothing is active in a program whose last link failed.
    pub(super) fn linked(&self, program: u32) -> GlResult<Arc<Linked>> {
        let mut table = self.program_table();
        let program = table.program(program)?;
        Ok(if program.is_linked { program.executable.contents.lock().linked.clone() } else { Arc::default() })
    }

    fn write_if_asked(&self, to: Address, number: u32) -> GlResult {
        if to.is_null() { Ok(()) } else { self.client.write(to, &[number]) }
    }

    pub(super) fn write_text(&self, text: &[u8], room: usize, length: Address, to: Address) -> GlResult {
        let text = &text[..text.len().min(room.saturating_sub(1))];
        if room > 0 && !to.is_null() {
            self.client.write(to, &[text, &[0]].concat())?;
        }
        self.write_if_asked(length, text.len() as u32)
    }

    /// `is_program` is `None` if either kind will do.
    fn check_kind(&self, name: u32, is_program: Option<bool>) -> GlResult {
        match is_program {
            Some(true) => self.program_table().program(name).map(drop),
            Some(false) => self.program_table().shader(name).map(drop),
            None => Ok(()),
        }
    }

    pub fn get_object_parameter(&mut self, name: u32, is_program: Option<bool>, pname: Pname) -> GlResult<Values> {
        self.check_kind(name, is_program)?;
        let (linked, mut table) = (self.linked(name).unwrap_or_default(), self.program_table());
        let names = |list| (0..).map_while(|index| active(&linked, list, index)).map(|active| active.0.len()).max();
        let longest = |length: Option<usize>| stored_length(length.unwrap_or(0));
        let is_30 = self.profile.has(Feature::ES_VERSION_3_0);
        let (is_deleted, Object { kind, log }) = (table.doomed.contains(&name), table.object(name)?);
        Ok(Values::count(match (pname.0, kind) {
            (gl::DELETE_STATUS, _) => is_deleted.into(),
            (gl::INFO_LOG_LENGTH, _) => stored_length(log.len()),
            (gl::OBJECT_TYPE_ARB, Kind::Shader(_)) if is_program.is_none() => gl::SHADER_OBJECT_ARB as usize,
            (gl::OBJECT_TYPE_ARB, Kind::Program(_)) if is_program.is_none() => gl::PROGRAM_OBJECT_ARB as usize,
            (gl::SHADER_TYPE, Kind::Shader(shader)) => shader.stage.token() as usize,
            (gl::COMPILE_STATUS, Kind::Shader(shader)) => shader.compiled.is_some().into(),
            (gl::SHADER_SOURCE_LENGTH, Kind::Shader(shader)) => {
                shader.source.as_ref().map_or(0, |source| source.len() + 1)
            }
            (gl::LINK_STATUS, Kind::Program(program)) => program.is_linked.into(),
            (gl::VALIDATE_STATUS, Kind::Program(program)) => program.is_validated.into(),
            (gl::ATTACHED_SHADERS, Kind::Program(program)) => program.shaders.len(),
            (gl::ACTIVE_ATTRIBUTES, Kind::Program(_)) => linked.attributes.len(),
            (gl::ACTIVE_UNIFORMS, Kind::Program(_)) => linked.uniforms.len(),
            (gl::ACTIVE_ATTRIBUTE_MAX_LENGTH, Kind::Program(_)) => longest(names(Listed::Attributes)),
            (gl::ACTIVE_UNIFORM_MAX_LENGTH, Kind::Program(_)) => longest(names(Listed::Uniforms)),
            (_, Kind::Program(program)) if is_30 => match pname.0 {
                gl::ACTIVE_UNIFORM_BLOCKS => linked.blocks.len(),
                gl::ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH => {
                    longest(linked.blocks.iter().map(|block| block.name.len()).max())
                }
                gl::TRANSFORM_FEEDBACK_BUFFER_MODE if program.separates_captures => gl::SEPARATE_ATTRIBS as usize,
                gl::TRANSFORM_FEEDBACK_BUFFER_MODE => gl::INTERLEAVED_ATTRIBS as usize,
                gl::TRANSFORM_FEEDBACK_VARYINGS => linked.captures.len(),
                gl::TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH => longest(names(Listed::Captures)),
                gl::PROGRAM_BINARY_RETRIEVABLE_HINT => program.wants_binary.into(),
                gl::PROGRAM_BINARY_LENGTH => 0,
                _ => return pname.unknown(),
            },
            _ => return pname.unknown(),
        }))
    }

    pub fn get_info_log(
        &mut self,
        name: u32,
        is_program: Option<bool>,
        room: usize,
        length: Address,
        to: Address,
    ) -> GlResult {
        self.check_kind(name, is_program)?;
        self.write_text(self.program_table().object(name)?.log.as_bytes(), room, length, to)
    }

    pub fn get_shader_source(&mut self, name: u32, room: usize, length: Address, to: Address) -> GlResult {
        self.write_text(self.program_table().shader(name)?.source.as_deref().unwrap_or_default(), room, length, to)
    }

    pub fn get_attached_shaders(&mut self, program: u32, room: usize, count: Address, to: Address) -> GlResult {
        let mut shaders = self.program_table().program(program)?.shaders.clone();
        shaders.truncate(room);
        self.client.write(to, &shaders)?;
        self.write_if_asked(count, shaders.len() as u32)
    }

    /// `to` has the addresses of the name's length, the name, the type and the size.
    pub fn get_active(
        &mut self,
        list: Listed,
        program: u32,
        index: u32,
        room: usize,
        to: (Address, Address, Address, Address),
    ) -> GlResult {
        let linked = self.linked(program)?;
        let Some((name, size, ty)) = active(&linked, list, index as usize) else {
            return fail!(InvalidValue, "program {program} has no active variable {index}");
        };
        self.write_text(name.as_bytes(), room, to.0, to.1)?;
        self.write_if_asked(to.3, size as u32).and(self.write_if_asked(to.2, type_token(ty)))
    }

    /// The result is -1 after an error too.
    pub(super) fn locate(
        &mut self,
        command: &'static str,
        program: u32,
        name: Address,
        find: fn(&Linked, &[u8]) -> Option<usize>,
    ) -> i32 {
        let linked =
            self.program_table().executable(program).map(|executable| executable.contents.lock().linked.clone());
        let found = linked.and_then(|linked| Ok(find(&linked, self.read_name(name)?)));
        found.map_err(|error| self.record_error(command, error)).ok().flatten().map_or(-1, |location| location as i32)
    }

    pub fn get_attribute_location(&mut self, program: u32, name: Address) -> i32 {
        self.locate("glGetAttribLocation", program, name, |linked, name| {
            linked.attributes.iter().find(|attribute| attribute.name.as_bytes() == name)?.location
        })
    }

    pub fn get_output_location(&mut self, program: u32, name: Address) -> i32 {
        self.locate("glGetFragDataLocation", program, name, |linked, name| {
            linked.outputs.iter().find_map(|(own, buffers)| Some(buffers.start + element(name, own, buffers.len())?))
        })
    }

    pub fn get_handle(&mut self, pname: u32) -> GlResult<u32> {
        require!(pname == gl::PROGRAM_OBJECT_ARB, InvalidEnum, "pname {pname:#06x} is not GL_PROGRAM_OBJECT_ARB");
        Ok(self.current_program())
    }

    /// Every precision is that of 32 bits.
    pub fn get_precision_format(&mut self, _: Stage, kind: u32, range: Address, precision: Address) -> GlResult {
        let (exponents, bits) = match kind {
            gl::LOW_FLOAT..=gl::HIGH_FLOAT => ([127, 127], 23),
            gl::LOW_INT..=gl::HIGH_INT => ([31, 30], 0),
            _ => return fail!(InvalidEnum, "{kind:#06x} is not a precision and a type"),
        };
        self.client.write::<i32>(range, &exponents).and(self.client.write::<i32>(precision, &[bits]))
    }

    pub(in crate::context) fn program_state(&self, pname: Pname) -> Option<Values> {
        let (is_es, is_30) = (self.profile.has(Feature::ES_VERSION_2_0), self.profile.has(Feature::ES_VERSION_3_0));
        Some(Values::count(match pname.0 {
            gl::CURRENT_PROGRAM => self.current_program() as usize,
            gl::PROGRAM_ERROR_POSITION_ARB => return Some(Values::one(self.assembly_error().0)),
            gl::MAX_PROGRAM_MATRICES_ARB => limits::PROGRAM_MATRICES,
            gl::MAX_VERTEX_ATTRIBS => limits::VERTEX_ATTRIBUTES,
            gl::MAX_TEXTURE_COORDS => TEXTURE_UNITS,
            gl::MAX_TEXTURE_IMAGE_UNITS | gl::MAX_VERTEX_TEXTURE_IMAGE_UNITS => limits::IMAGE_UNITS,
            gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS => limits::COMBINED_IMAGE_UNITS,
            gl::MAX_VERTEX_UNIFORM_COMPONENTS | gl::MAX_FRAGMENT_UNIFORM_COMPONENTS => 4 * limits::UNIFORM_VECTORS,
            gl::MAX_VARYING_FLOATS => 4 * limits::VARYING_VECTORS,
            gl::MAX_VERTEX_UNIFORM_VECTORS | gl::MAX_FRAGMENT_UNIFORM_VECTORS if is_es => limits::UNIFORM_VECTORS,
            gl::MAX_VARYING_VECTORS if is_es => limits::VARYING_VECTORS,
            gl::SHADER_COMPILER if is_es => 1,
            gl::NUM_SHADER_BINARY_FORMATS if is_es => 0,
            gl::SHADER_BINARY_FORMATS if is_es => return Some(Values::numbers([0; 0])),
            _ if !is_30 => return None,
            gl::MAX_VERTEX_OUTPUT_COMPONENTS | gl::MAX_FRAGMENT_INPUT_COMPONENTS => 4 * limits::VARYING_VECTORS,
            gl::MAX_VERTEX_UNIFORM_BLOCKS | gl::MAX_FRAGMENT_UNIFORM_BLOCKS => limits::UNIFORM_BLOCKS,
            gl::MAX_COMBINED_UNIFORM_BLOCKS => 2 * limits::UNIFORM_BLOCKS,
            gl::MAX_UNIFORM_BLOCK_SIZE => limits::BLOCK_BYTES,
            gl::MAX_COMBINED_VERTEX_UNIFORM_COMPONENTS | gl::MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS => {
                limits::UNIFORM_BLOCKS * limits::BLOCK_BYTES / 4 + 4 * limits::UNIFORM_VECTORS
            }
            gl::MIN_PROGRAM_TEXEL_OFFSET => return Some(Values::one(*limits::TEXEL_OFFSETS.start())),
            gl::MAX_PROGRAM_TEXEL_OFFSET => return Some(Values::one(*limits::TEXEL_OFFSETS.end())),
            gl::NUM_PROGRAM_BINARY_FORMATS => 0,
            gl::PROGRAM_BINARY_FORMATS => return Some(Values::numbers([0; 0])),
            _ => return None,
        }))
    }
}
