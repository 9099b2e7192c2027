//! Shader and program objects (OpenGL 2.1, section 2.15).

mod assembly;
mod attributes;
mod binding;
mod blocks;
mod built_in_state;
mod captures;
mod objects;
mod queries;
mod uniforms;

pub use assembly::Assembly;
pub use queries::Listed;
pub use uniforms::Shaped;

use super::{Context, Names};
use crate::api::{GlResult, fail};
use crate::shader::{Linked, Shader, Stage};
use crate::simd::Vec4;
use parking_lot::{Mutex, MutexGuard};
use rustc_hash::FxHashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

struct ShaderObject {
    stage: Stage,
    source: Option<Vec<u8>>,
    compiled: Option<Arc<Shader>>,
    /// How many programs it is attached to.
    attachments: usize,
}

#[derive(Default)]
struct ProgramObject {
    shaders: Vec<u32>,
    bindings: FxHashMap<Vec<u8>, usize>,
    /// For the next link.
    captures: captures::Captures,
    /// As the last link found it.
    separates_captures: bool,
    wants_binary: bool,
    is_linked: bool,
    is_validated: bool,
    /// Shared with the contexts that use it. A link that fails leaves it as it was.
    executable: Arc<Executable>,
}

#[derive(Default)]
struct Executable {
    contents: Mutex<Contents>,
    /// Counts the changes to the contents, so that all contexts notice them.
    edits: AtomicUsize,
}

#[derive(Default)]
struct Contents {
    linked: Arc<Linked>,
    /// Uniform storage.
    values: Vec<u32>,
    /// The uniform buffer binding of each block.
    block_bindings: Vec<usize>,
    /// An assembly program's local parameters.
    locals: Vec<Vec4>,
}

enum Kind {
    Shader(ShaderObject),
    Program(ProgramObject),
}

struct Object {
    kind: Kind,
    log: String,
}

/// Shaders and programs have one name space.
#[derive(Default)]
pub struct ProgramTable {
    names: Names<Object>,
    /// Deleted, but still attached or in use.
    doomed: Vec<u32>,
}

#[derive(Default)]
pub struct Programs {
    current: Option<(u32, Arc<Executable>)>,
    assemblies: assembly::Assemblies,
    /// What the last draw was resolved with: the edits of each executable in use, and the current colour. `None` after
    /// another is bound.
    seen: Option<([Option<usize>; 3], Vec4)>,
    /// Whether any executable was in use then.
    was_active: bool,
    reads_state: bool,
    /// The bindings that the program's blocks read, and the sum of their stamps then.
    block_bindings: Vec<usize>,
    block_stamps: u64,
    has_loops: bool,
    /// Shared by draws that follow each other with no change of state.
    runaway_work: Arc<AtomicU64>,
}

impl Programs {
    /// For a change of fixed-function state that no `Tracked` group will tell of.
    #[inline]
    pub fn note_state_change(&mut self) {
        self.seen.take_if(|_| self.reads_state);
    }
}

impl Executable {
    fn install(&self, linked: Linked) {
        let contents = &mut *self.contents.lock();
        contents.block_bindings = vec![0; linked.blocks.len()];
        (contents.values, contents.linked) = (linked.initial_values.clone(), Arc::new(linked));
        self.edits.fetch_add(1, Relaxed);
    }
}

impl ProgramTable {
    fn object(&mut self, name: u32) -> GlResult<&mut Object> {
        self.names
            .get_mut(name)
            .map_or_else(|| fail!(InvalidValue, "{name} is not the name of a shader or a program"), Ok)
    }

    fn shader(&mut self, name: u32) -> GlResult<&mut ShaderObject> {
        match &mut self.object(name)?.kind {
            Kind::Shader(shader) => Ok(shader),
            Kind::Program(_) => fail!(InvalidOperation, "{name} is a program, not a shader"),
        }
    }

    fn program(&mut self, name: u32) -> GlResult<&mut ProgramObject> {
        match &mut self.object(name)?.kind {
            Kind::Program(program) => Ok(program),
            Kind::Shader(_) => fail!(InvalidOperation, "{name} is a shader, not a program"),
        }
    }

    fn executable(&mut self, name: u32) -> GlResult<&Arc<Executable>> {
        match self.program(name)? {
            ProgramObject { is_linked: true, executable, .. } => Ok(executable),
            _ => fail!(InvalidOperation, "program {name} has not been linked successfully"),
        }
    }

    /// Frees the deleted objects that nothing holds any more.
    fn sweep(&mut self) {
        let is_free = |object: &Object| match &object.kind {
            Kind::Shader(shader) => shader.attachments == 0,
            Kind::Program(program) => Arc::strong_count(&program.executable) == 1,
        };
        while let Some(index) = self.doomed.iter().position(|&name| self.names.get(name).is_none_or(is_free)) {
            if let Some(Object { kind: Kind::Program(program), .. }) = self.names.remove(self.doomed.swap_remove(index))
            {
                program
                    .shaders
                    .into_iter()
                    .for_each(|name| self.shader(name).into_iter().for_each(|shader| shader.attachments -= 1));
            }
        }
    }

    pub fn label(&mut self, name: u32, is_program: bool) -> Option<&mut Box<[u8]>> {
        self.sweep();
        self.names.get(name).filter(|object| matches!(object.kind, Kind::Program(_)) == is_program)?;
        self.names.label(name)
    }
}

impl Context {
    fn program_table(&self) -> MutexGuard<'_, ProgramTable> {
        let mut table = self.shared.programs.lock();
        table.sweep();
        table
    }
}
