//! The shader compiler, and the interpreter of what it makes; see docs/shaders.md.

mod assembly;
mod glsl;
mod ir;
pub mod limits;

pub use assembly::{Additions, Refusal, Usage, assemble};
pub use glsl::{
    Block, Dialect, Extension, Linked, Member, Requests, Shader, Stage, StateUniform, Type, Uniform, compile, link,
};
pub use ir::*;
