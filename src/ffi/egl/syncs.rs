//! Fences and images (EGL 1.5, sections 3.8.1 and 3.9).

use super::contexts::Current;
use super::displays::session;
use super::{Attributes, Boolean, Error, Out, Outcome, attempt, call, egl, ensure};
use crate::context::Context;
use crate::ffi::current;
use crate::ffi::handles::Handles;

/// Each fence's display. Creating a fence completes the drawing before it, so all of them are signalled.
static FENCES: Handles<usize> = Handles::new();

pub fn destroy_all_of(display: usize) {
    FENCES.remove_all(|&owner| owner == display);
}

fn check(display: usize, fence: usize) -> Outcome<()> {
    session(display)?;
    ensure(FENCES.get(fence).is_some_and(|owner| *owner == display), egl::BAD_PARAMETER)
}

fn ensure_current(display: usize) -> Outcome<()> {
    ensure(Current::get().is_some_and(|current| current.display() == display), egl::BAD_MATCH)
}

#[unsafe(no_mangle)]
extern "C" fn eglCreateSync(display: usize, kind: i32, list: Attributes<isize>) -> usize {
    call(|| {
        session(display)?;
        ensure(kind == egl::SYNC_FENCE, egl::BAD_PARAMETER)?;
        ensure(list.pairs().is_empty(), egl::BAD_ATTRIBUTE)?;
        ensure_current(display)?;
        current::with(Context::flush);
        Ok(FENCES.add(|_| display))
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglDestroySync(display: usize, fence: usize) -> Boolean {
    attempt(|| check(display, fence).map(|()| drop(FENCES.remove(fence))))
}

#[unsafe(no_mangle)]
extern "C" fn eglClientWaitSync(display: usize, fence: usize, _flags: i32, _timeout: u64) -> i32 {
    call(|| check(display, fence).map(|()| egl::CONDITION_SATISFIED))
}

#[unsafe(no_mangle)]
extern "C" fn eglWaitSync(display: usize, fence: usize, flags: i32) -> Boolean {
    attempt(|| check(display, fence).and(ensure(flags == 0, egl::BAD_PARAMETER)).and(ensure_current(display)))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetSyncAttrib(display: usize, fence: usize, name: i32, result: Out<isize>) -> Boolean {
    attempt(|| {
        check(display, fence)?;
        result.set(match name {
            egl::SYNC_TYPE => egl::SYNC_FENCE,
            egl::SYNC_STATUS => egl::SIGNALED,
            egl::SYNC_CONDITION => egl::SYNC_PRIOR_COMMANDS_COMPLETE,
            _ => return Err(Error(egl::BAD_ATTRIBUTE)),
        } as isize)
    })
}

/// Only GL_OES_EGL_image could use an image, and no context has it, so no target is accepted.
#[unsafe(no_mangle)]
extern "C" fn eglCreateImage(
    display: usize,
    _context: usize,
    _target: i32,
    _buffer: usize,
    _: Attributes<isize>,
) -> usize {
    call(|| session(display).and(Err(Error(egl::BAD_PARAMETER))))
}

#[unsafe(no_mangle)]
extern "C" fn eglDestroyImage(display: usize, _image: usize) -> Boolean {
    attempt(|| session(display).and(Err(Error(egl::BAD_PARAMETER))))
}
