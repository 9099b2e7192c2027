//! The choice of what transform feedback records (OpenGL ES 3.0, section 2.12.8).

use crate::api::{Address, GlResult, require, token_enum};
use crate::context::Context;
use crate::shader::limits;

token_enum! {
    pub enum CaptureMode { Interleaved = INTERLEAVED_ATTRIBS, Separate = SEPARATE_ATTRIBS }
}

#[derive(Default)]
pub(super) struct Captures {
    pub names: Vec<String>,
    pub are_separate: bool,
}

impl Context {
    pub fn transform_feedback_varyings(
        &mut self,
        program: u32,
        count: usize,
        names: Address,
        mode: CaptureMode,
    ) -> GlResult {
        self.program_table().program(program)?;
        let are_separate = mode == CaptureMode::Separate;
        let fits = !are_separate || count <= limits::SEPARATE_BUFFERS;
        require!(fits, InvalidValue, "count {count} is above GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS");
        // More than these cannot link anyway.
        let names = self.client.read::<usize>(names, count.min(limits::INTERLEAVED_COMPONENTS + 1))?;
        let text = |name| self.read_name(Address(name)).map(|name| String::from_utf8_lossy(name).into());
        let names = names.into_iter().map(text).collect::<GlResult<_>>()?;
        self.set_captures(program, names, are_separate)
    }

    pub fn set_captures(&mut self, program: u32, names: Vec<String>, are_separate: bool) -> GlResult {
        self.program_table().program(program)?.captures = Captures { names, are_separate };
        Ok(())
    }
}
