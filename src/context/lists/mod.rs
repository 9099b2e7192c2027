//! Display lists (OpenGL 1.5, section 5.4).

mod meshes;
mod names;

pub use names::ListTable;

use super::Context;
use crate::api::{Command, GlError, GlResult, Pname, Token, Values, fail, gl, require, token_enum};
use crate::geometry::{Attributes, Channel, Generics, Mesh, Part, Topology};
use crate::simd::Vec4;
use std::sync::Arc;

pub const MAX_LIST_NESTING: u32 = 64;
/// A call that has met the nesting limit this often is given up: a list that calls itself twice would never end.
const MAX_REFUSED_CALLS: u32 = 1 << 16;

token_enum! {
    pub enum ListMode { Compile = COMPILE, CompileAndExecute = COMPILE_AND_EXECUTE }
}

type Body = Box<dyn Fn(&mut Context) -> GlResult + Send + Sync>;

pub enum Op {
    Begin(Topology),
    End,
    Vertex(Vec4),
    Set(Channel, Vec4),
    /// These enclose a draw from arrays, which like one outside a list leaves the current values as they were.
    SaveCurrent,
    RestoreCurrent,
    /// Whole glBegin blocks, ready to draw.
    Mesh(Arc<Mesh>, Box<Part>),
    Command(&'static Command, Body),
    Fail(Box<(&'static str, GlError)>),
}

pub type List = Arc<Vec<Op>>;

struct Compiling {
    name: u32,
    mode: ListMode,
    ops: Vec<Op>,
}

#[derive(Default)]
pub struct Lists {
    pub base: u32,
    compiling: Option<Compiling>,
    /// False while a list runs, whose commands are not compiled again.
    is_compiling: bool,
    saved: (Attributes, Generics),
    depth: u32,
    refused_calls: u32,
}

impl Context {
    #[inline(always)]
    pub fn is_compiling_list(&self) -> bool {
        self.lists.is_compiling
    }

    /// Runs a command, compiles it into the open list, or both.
    #[inline]
    pub fn run_or_list<F>(&mut self, command: &'static Command, listable: bool, body: F) -> GlResult
    where
        F: Fn(&mut Context) -> GlResult + Send + Sync + 'static,
    {
        if self.is_compiling_list() && listable {
            return self.compile(Op::Command(command, Box::new(body)));
        }
        self.admit(command)?;
        body(self)
    }

    /// A compiled command's error is raised when the list runs.
    #[cold]
    pub(super) fn fail_or_list(&mut self, name: &'static str, error: GlError) -> GlResult {
        if self.is_compiling_list() { self.compile(Op::Fail(Box::new((name, error)))) } else { Err(error) }
    }

    /// The values come in registers, so that the callers' fast paths need not put them in memory.
    #[inline(always)]
    pub(super) fn compile_vertex(&mut self, [x, y, z, w]: Vec4) -> GlResult {
        self.compile_coordinates(None, x, y, z, w)
    }

    #[inline(always)]
    pub(super) fn compile_value(&mut self, channel: Channel, [x, y, z, w]: Vec4) -> GlResult {
        self.compile_coordinates(Some(channel), x, y, z, w)
    }

    #[inline(never)]
    fn compile_coordinates(&mut self, channel: Option<Channel>, x: f32, y: f32, z: f32, w: f32) -> GlResult {
        self.compile(channel.map_or(Op::Vertex([x, y, z, w]), |channel| Op::Set(channel, [x, y, z, w])))
    }

    #[inline(never)]
    pub(super) fn compile(&mut self, op: Op) -> GlResult {
        if self.lists.compiling.as_ref().is_some_and(|list| list.mode == ListMode::CompileAndExecute) {
            self.run_ops(std::slice::from_ref(&op));
        }
        if let Some(list) = &mut self.lists.compiling {
            list.ops.try_reserve(1)?;
            list.ops.push(op);
        }
        Ok(())
    }

    fn run_ops(&mut self, ops: &[Op]) {
        let was_compiling = std::mem::take(&mut self.lists.is_compiling);
        for op in ops {
            let (name, result) = match op {
                Op::Begin(topology) => ("glBegin", self.open_primitive(*topology)),
                Op::End => ("glEnd", self.close_primitive()),
                Op::Vertex(position) => ("glVertex", self.add_vertex(*position)),
                Op::Set(channel, value) => {
                    self.set_channel(*channel, *value);
                    continue;
                }
                Op::SaveCurrent => {
                    self.lists.saved = (self.current_attributes(), *self.state.generics);
                    continue;
                }
                Op::RestoreCurrent => {
                    let (saved, generics) = self.lists.saved;
                    self.state.generics.assign(generics);
                    self.set_current_attributes(&saved);
                    continue;
                }
                Op::Mesh(mesh, part) => ("glBegin", self.draw_mesh(mesh, part)),
                Op::Command(command, body) => (command.name, self.admit(command).and_then(|()| body(self))),
                Op::Fail(failure) => (failure.0, Err(failure.1.clone())),
            };
            if let Err(error) = result {
                self.record_error(name, error);
            }
        }
        self.lists.is_compiling = was_compiling;
    }

    pub fn new_list(&mut self, name: u32, mode: ListMode) -> GlResult {
        require!(name != 0, InvalidValue, "0 is not the name of a list");
        if let Some(open) = &self.lists.compiling {
            return fail!(InvalidOperation, "list {} is still being compiled", open.name);
        }
        (self.lists.compiling, self.lists.is_compiling) = (Some(Compiling { name, mode, ops: Vec::new() }), true);
        Ok(())
    }

    pub fn end_list(&mut self) -> GlResult {
        let Some(Compiling { name, ops, .. }) = self.lists.compiling.take() else {
            return fail!(InvalidOperation, "no list is being compiled");
        };
        self.lists.is_compiling = false;
        let mut ops = meshes::build(ops)?;
        ops.shrink_to_fit();
        self.shared.lists.lock().define(name, Arc::new(ops))
    }

    pub fn call_list(&mut self, name: u32) {
        if self.lists.depth == 0 {
            self.lists.refused_calls = 0;
        }
        if self.lists.depth == MAX_LIST_NESTING || self.lists.refused_calls >= MAX_REFUSED_CALLS {
            self.lists.refused_calls = self.lists.refused_calls.saturating_add(1);
            return;
        }
        let Some(list) = self.shared.lists.lock().get(name) else { return };
        self.lists.depth += 1;
        self.run_ops(&list);
        self.lists.depth -= 1;
    }

    pub fn call_lists(&mut self, offsets: &GlResult<Vec<u32>>) -> GlResult {
        let base = self.lists.base;
        offsets.as_ref().map_err(GlError::clone)?.iter().for_each(|offset| self.call_list(base.wrapping_add(*offset)));
        Ok(())
    }

    pub fn set_list_base(&mut self, base: u32) {
        self.lists.base = base;
    }

    pub(super) fn list_state(&self, pname: Pname) -> Option<Values> {
        let open = self.lists.compiling.as_ref();
        Some(Values::one(match pname.0 {
            gl::LIST_BASE => self.lists.base,
            gl::LIST_INDEX => open.map_or(0, |list| list.name),
            gl::LIST_MODE => open.map_or(0, |list| list.mode.token()),
            gl::MAX_LIST_NESTING => MAX_LIST_NESTING,
            _ => return None,
        }))
    }
}
