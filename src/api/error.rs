//! GL errors, each with the reason for it.

use super::token_enum;
use std::fmt::Arguments;
use std::io::Write;

token_enum! {
    pub enum ErrorCode {
        InvalidEnum = INVALID_ENUM,
        InvalidValue = INVALID_VALUE,
        InvalidOperation = INVALID_OPERATION,
        StackOverflow = STACK_OVERFLOW,
        StackUnderflow = STACK_UNDERFLOW,
        OutOfMemory = OUT_OF_MEMORY,
        InvalidFramebufferOperation = INVALID_FRAMEBUFFER_OPERATION,
        TableTooLarge = TABLE_TOO_LARGE,
    }
}

/// Boxed, so that a `GlResult<()>` fits in a register.
#[derive(Clone, Debug)]
pub struct GlError(Box<(ErrorCode, String)>);

pub type GlResult<T = ()> = Result<T, GlError>;

impl GlError {
    #[cold]
    #[inline(never)]
    pub fn new(code: ErrorCode, reason: Arguments) -> Self {
        Self(Box::new((code, reason.to_string())))
    }

    pub fn code(&self) -> ErrorCode {
        self.0.0
    }

    /// The rule that was broken, with the offending value.
    pub fn reason(&self) -> &str {
        &self.0.1
    }
}

impl From<std::collections::TryReserveError> for GlError {
    fn from(error: std::collections::TryReserveError) -> Self {
        Self::new(ErrorCode::OutOfMemory, format_args!("{error}"))
    }
}

/// `fail!(InvalidValue, "width {width} is negative")` is an `Err`.
macro_rules! fail {
    ($code:ident, $($reason:tt)+) => {
        Err($crate::api::GlError::new($crate::api::ErrorCode::$code, format_args!($($reason)+)))
    };
}

/// Returns the error unless the condition holds.
macro_rules! require {
    ($condition:expr, $($error:tt)+) => {
        match $condition {
            true => {}
            false => return $crate::api::fail!($($error)+),
        }
    };
}

pub(crate) use {fail, require};

/// Writes one line to stderr. Unlike `eprintln!`, it does not panic when stderr is closed.
pub fn notice(message: Arguments) {
    let _ = std::io::stderr().write_all(format!("ferrogl: {message}\n").as_bytes());
}
