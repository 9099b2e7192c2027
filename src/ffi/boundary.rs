//! The one boundary between C callers and the core: it finds the context, records errors and stops panics.

use super::current;
use crate::api::{Command, ErrorCode, GlError, GlResult, notice};
use crate::context::Context;
use crate::diagnostics::{self, Call};
use crate::reserve;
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
pub fn call<R: Default>(
    command: &'static Command,
    signature: &'static str,
    arguments: &[u64],
    body: impl Fn(&mut Context) -> GlResult<R>,
) -> R {
    let mut result = R::default();
    call_any(command, &Call { command: command.name, signature, arguments }, &mut |context: &mut Context| {
        body(context).map(|value| result = value)
    });
    result
}

/// A `dyn FnMut` would have the body twice, for `call_mut` and for `call_once`.
trait Body {
    fn run(&mut self, context: &mut Context) -> GlResult;
}

impl<F: FnMut(&mut Context) -> GlResult> Body for F {
    fn run(&mut self, context: &mut Context) -> GlResult {
        self(context)
    }
}

/// One copy serves every command, which halves the size of the entry points.
#[inline(never)]
fn call_any(command: &'static Command, call: &Call, body: &mut dyn Body) {
    let _mode = DefaultFloatMode::enter();
    run(command, |context| body.run(context), |context, error| record(context, *call, error))
}

/// As `call`, for per-vertex commands that do no arithmetic, and so need not spend time on the float mode.
#[inline(always)]
pub fn vertex_call<R: Default>(command: &'static Command, body: impl FnOnce(&mut Context) -> GlResult<R>) -> R {
    run(command, body, |context, error| record(context, Call::named(command.name), error))
}

#[inline(always)]
fn run<R: Default>(
    command: &'static Command,
    body: impl FnOnce(&mut Context) -> GlResult<R>,
    report: impl FnOnce(&mut Context, GlError),
) -> R {
    let in_context = |context: &mut Context| {
        if !(context.profile().offers(command) && reserve::is_held()) && turns_away(context, command) {
            return R::default();
        }
        catch_unwind(AssertUnwindSafe(|| body(context))).unwrap_or_else(|panic| Err(panic_error(panic))).unwrap_or_else(
            |error| {
                report(context, error);
                R::default()
            },
        )
    };
    current::with(in_context).unwrap_or_else(|| {
        warn_of_no_context(command.name);
        R::default()
    })
}

/// For a command that is not offered, or that comes when memory has run out: records the error and returns true,
/// unless it is one that helps the program to recover.
#[cold]
#[inline(never)]
fn turns_away(context: &mut Context, command: &'static Command) -> bool {
    const HELPFUL: [&str; 7] = ["glGet", "glIs", "glDelete", "glEnd", "glFinish", "glFlush", "glReadPixels"];
    if !context.profile().offers(command) {
        refuse_in(context, command.name);
    } else if HELPFUL.iter().any(|start| command.name.starts_with(start)) {
        return false;
    } else {
        let error = GlError::new(ErrorCode::OutOfMemory, format_args!("the process has run out of memory"));
        record(context, Call::named(command.name), error);
    }
    true
}

/// The body of every entry point that is exported but not offered.
#[inline(never)]
pub fn refuse(name: &'static str) -> usize {
    current::with(|context| refuse_in(context, name)).unwrap_or_else(|| warn_of_no_context(name));
    0
}

#[cold]
#[inline(never)]
fn record(context: &mut Context, call: Call, error: GlError) {
    guard((), || context.record_failed_call(call, error));
}

#[cold]
#[inline(never)]
fn warn_of_no_context(name: &'static str) {
    if diagnostics::explains() {
        let when = if current::is_in_command() { "from inside a callback" } else { "with no current context" };
        let message = || format!("warning: {name} does nothing when called {when}");
        guard((), || diagnostics::explain(message(), message));
    }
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
    record(context, Call::named(name), GlError::new(ErrorCode::InvalidOperation, format_args!("the command {REASON}")));
}

/// GL_OUT_OF_MEMORY is the one error after which GL's state may be undefined.
#[cold]
fn panic_error(_panic: Box<dyn std::any::Any + Send>) -> GlError {
    GlError::new(ErrorCode::OutOfMemory, format_args!("internal error in ferrogl"))
}
