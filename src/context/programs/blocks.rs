//! Uniform blocks, and the queries that came with them (OpenGL ES 3.0, section 2.12.6).

use super::queries::type_token;
use crate::api::{Address, GlResult, Pname, Values, fail, gl, require};
use crate::context::{Context, UNIFORM_BUFFER_BINDINGS};
use crate::shader::{Block, Linked, Member, Stage, Uniform};
use std::sync::atomic::Ordering::Relaxed;

fn block(linked: &Linked, index: u32) -> GlResult<&Block> {
    linked.blocks.get(index as usize).map_or_else(|| fail!(InvalidValue, "the program has no active block {index}"), Ok)
}

fn property(uniform: &Uniform, pname: u32) -> Option<i32> {
    let in_block = |value: fn(Member) -> usize| uniform.member.map_or(-1, |member| value(member) as i32);
    Some(match pname {
        gl::UNIFORM_TYPE => type_token(&uniform.ty) as i32,
        gl::UNIFORM_SIZE => uniform.active_length as i32,
        gl::UNIFORM_NAME_LENGTH => uniform.full_name().len() as i32 + 1,
        gl::UNIFORM_BLOCK_INDEX => in_block(|member| member.block),
        gl::UNIFORM_OFFSET => in_block(|member| 4 * member.offset),
        gl::UNIFORM_ARRAY_STRIDE => in_block(|member| 4 * member.array_stride),
        gl::UNIFORM_MATRIX_STRIDE => in_block(|member| 4 * member.matrix_stride),
        gl::UNIFORM_IS_ROW_MAJOR => in_block(|member| member.row_major.into()).max(0),
        _ => return None,
    })
}

impl Context {
    pub fn get_uniform_indices(&mut self, program: u32, count: usize, names: Address) -> GlResult<Vec<u32>> {
        let linked = self.linked(program)?;
        let index = |name| {
            let name = self.read_name(Address(name))?;
            let is_named = |uniform: &Uniform| match name.strip_prefix(uniform.name.as_bytes()) {
                Some(rest) => rest.is_empty() || rest == b"[0]" && uniform.length.is_some(),
                None => false,
            };
            Ok(linked.uniforms.iter().position(is_named).map_or(gl::INVALID_INDEX, |index| index as u32))
        };
        self.client.read::<usize>(names, count)?.into_iter().map(index).collect()
    }

    pub fn get_active_uniforms(
        &mut self,
        program: u32,
        count: usize,
        indices: Address,
        pname: u32,
    ) -> GlResult<Vec<i32>> {
        let linked = self.linked(program)?;
        if !(gl::UNIFORM_TYPE..=gl::UNIFORM_IS_ROW_MAJOR).contains(&pname) {
            return Pname(pname).unknown();
        }
        let value = |index: u32| match linked.uniforms.get(index as usize) {
            Some(uniform) => property(uniform, pname).map_or_else(|| Pname(pname).unknown(), Ok),
            None => fail!(InvalidValue, "program {program} has no active uniform {index}"),
        };
        self.client.read::<u32>(indices, count)?.into_iter().map(value).collect()
    }

    /// The result is GL_INVALID_INDEX after an error too.
    pub fn get_uniform_block_index(&mut self, program: u32, name: Address) -> u32 {
        let found = self.linked(program).and_then(|linked| {
            let name = self.read_name(name)?;
            let is_named = |block: &Block| matches!(block.name.as_bytes().strip_prefix(name), Some(b"" | b"[0]"));
            Ok(linked.blocks.iter().position(is_named))
        });
        let found = found.map_err(|error| self.record_error("glGetUniformBlockIndex", error));
        found.ok().flatten().map_or(gl::INVALID_INDEX, |index| index as u32)
    }

    pub fn get_uniform_block(&mut self, program: u32, index: u32, pname: u32) -> GlResult<Values> {
        let linked = self.linked(program)?;
        let block = block(&linked, index)?;
        Ok(Values::count(match pname {
            gl::UNIFORM_BLOCK_BINDING => {
                let mut table = self.program_table();
                let contents = table.program(program)?.executable.contents.lock();
                contents.block_bindings.get(index as usize).copied().unwrap_or(0)
            }
            gl::UNIFORM_BLOCK_DATA_SIZE => 4 * block.words.len(),
            gl::UNIFORM_BLOCK_NAME_LENGTH => block.name.len() + 1,
            gl::UNIFORM_BLOCK_ACTIVE_UNIFORMS => block.members.len(),
            gl::UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES => {
                return Ok(Values::numbers(block.members.clone().map(|index| index as u32)));
            }
            gl::UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER => block.is_used[Stage::Vertex as usize].into(),
            gl::UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER => block.is_used[Stage::Fragment as usize].into(),
            _ => return Pname(pname).unknown(),
        }))
    }

    pub fn get_uniform_block_name(
        &mut self,
        program: u32,
        index: u32,
        room: usize,
        length: Address,
        to: Address,
    ) -> GlResult {
        self.write_text(block(&*self.linked(program)?, index)?.name.as_bytes(), room, length, to)
    }

    pub fn uniform_block_binding(&mut self, program: u32, index: u32, binding: u32) -> GlResult {
        block(&*self.linked(program)?, index)?;
        let (binding, mut table) = (binding as usize, self.program_table());
        require!(
            binding < UNIFORM_BUFFER_BINDINGS,
            InvalidValue,
            "{binding} is not below GL_MAX_UNIFORM_BUFFER_BINDINGS"
        );
        let executable = table.executable(program)?;
        executable.contents.lock().block_bindings.get_mut(index as usize).into_iter().for_each(|to| *to = binding);
        executable.edits.fetch_add(1, Relaxed);
        Ok(())
    }
}
