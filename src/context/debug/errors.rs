//! The error flag (OpenGL 1.5, section 2.5), and the messages for errors and likely mistakes.

use super::output::{Header, Kind, Severity, Source};
use crate::api::{GlError, Name, Token, gl};
use crate::capture;
use crate::context::Context;
use crate::diagnostics::{self, Call, with_names};

#[derive(Default)]
pub struct Errors {
    flag: Option<GlError>,
}

impl Context {
    #[cold]
    pub fn record_error(&mut self, command: &'static str, error: GlError) {
        self.record_failed_call(Call::named(command), error);
    }

    /// The first error stays until glGetError reads it.
    #[cold]
    #[inline(never)]
    pub fn record_failed_call(&mut self, call: Call, error: GlError) {
        let code = Name(error.code().token());
        let message = || format!("{code} in {call}: {}", with_names(error.reason()));
        capture::error_recorded(call.command, error.code(), || with_names(error.reason()));
        if diagnostics::explains() || capture::fails_on_error() {
            diagnostics::explain(format!("{code} in {}", call.command), message);
        }
        if capture::fails_on_error() {
            capture::end_program(capture::ERROR_STATUS);
        }
        self.debug
            .send(Header { source: Source::Api, kind: Kind::Error, id: code.0, severity: Severity::High }, message);
        self.errors.flag.get_or_insert(error);
    }

    pub fn take_first_error(&mut self) -> Option<GlError> {
        self.errors.flag.take()
    }

    pub fn take_error(&mut self) -> u32 {
        self.take_first_error().map_or(gl::NO_ERROR, |error| error.code().token())
    }
}
