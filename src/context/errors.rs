//! The error flag (OpenGL 1.5, section 2.5).

use super::Context;
use crate::api::{ErrorCode, GlError, Token, gl};

#[derive(Default)]
pub struct Errors {
    flag: Option<ErrorCode>,
}

impl Context {
    /// The first error stays until glGetError reads it.
    #[cold]
    pub fn record_error(&mut self, _command: &'static str, error: GlError) {
        self.errors.flag.get_or_insert(error.code());
    }

    pub fn take_error(&mut self) -> u32 {
        self.errors.flag.take().map_or(gl::NO_ERROR, Token::token)
    }
}
