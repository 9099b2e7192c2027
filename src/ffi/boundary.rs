//! The one boundary between C callers and the core: it finds the context, records errors and stops panics.

use super::current;
use crate::api::{Command, ErrorCode, GlError, GlResult, notice};
use crate::context::Context;
use crate::simd::DefaultFloatMode;
use parking_lot::Mutex;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs the body of an exported function that needs no current context; a panic gives `fallback`.
pub fn guard<R>(fallback: R, body: impl FnOnce() -> R) -> R {
    let _mode = DefaultFloatMode::enter();
    catch_unwind(AssertUnwindSafe(body)).unwrap_or(fallback)
}

/// Runs a GL command. Without a current context, or after an error, the result is zero.
#[inline(always)]
pub fn call<R: Default>(command: &'static Command, body: impl FnOnce(&mut Context) -> GlResult<R>) -> R {
    let _mode = DefaultFloatMode::enter();
    vertex_call(command, body)
}

/// As `call`, for the per-vertex commands, which only copy their arguments and have no time to check the float mode.
#[inline(always)]
pub fn vertex_call<R: Default>(command: &'static Command, body: impl FnOnce(&mut Context) -> GlResult<R>) -> R {
    let run = |context: &mut Context| {
        if !context.profile().offers(command) {
            refuse_in(context, command.name);
            return R::default();
        }
        match catch_unwind(AssertUnwindSafe(|| body(context))) {
            Ok(Ok(result)) => return result,
            Ok(Err(error)) => context.record_error(command.name, error),
            Err(panic) => record_panic(context, command.name, panic),
        }
        R::default()
    };
    current::with(run).unwrap_or_default()
}

/// The body of every entry point that is exported but not offered.
#[inline(never)]
pub fn refuse(name: &'static str) -> usize {
    current::with(|context| refuse_in(context, name));
    0
}

#[cold]
fn refuse_in(context: &mut Context, name: &'static str) {
    static REPORTED: Mutex<Vec<&str>> = Mutex::new(Vec::new());
    const REASON: &str = "is not offered by this context's version and extensions";
    {
        let mut reported = REPORTED.lock();
        if !reported.contains(&name) {
            reported.push(name);
            notice(format_args!("{name} {REASON}"));
        }
    }
    context.record_error(name, GlError::new(ErrorCode::InvalidOperation, format_args!("the command {REASON}")));
}

/// GL_OUT_OF_MEMORY is the one error after which GL's state may be undefined.
#[cold]
fn record_panic(context: &mut Context, name: &'static str, _panic: Box<dyn std::any::Any + Send>) {
    context.record_error(name, GlError::new(ErrorCode::OutOfMemory, format_args!("internal error in ferrogl")));
}
