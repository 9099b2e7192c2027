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
        let (mut table, are_separate) = (self.program_table(), mode == CaptureMode::Separate);
        let program = table.program(program)?;
        let fits = !are_separate || count <= limits::SEPARATE_BUFFERS;
        require!(fits, InvalidValue, "count {count} is above GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS");
        // More than these cannot link anyway.
        let names = self.client.read::<usize>(names, count.min(limits::INTERLEAVED_COMPONENTS + 1))?;
        let text = |name| self.read_name(Address(name)).map(|name| String::from_utf8_lossy(name).into());
        program.captures = Captures { names: names.into_iter().map(text).collect::<GlResult<_>>()?, are_separate };
        Ok(())
    }
}
