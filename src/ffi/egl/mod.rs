//! EGL 1.5 for desktop OpenGL and OpenGL ES 2.0, on X11 and without any display.

#![allow(non_snake_case)]

mod configs;
mod contexts;
mod displays;
mod surfaces;
mod syncs;

#[allow(unused, non_upper_case_globals)]
mod tokens {
    include!(concat!(env!("OUT_DIR"), "/egl_constants.rs"));
}

use super::boundary::guard;
use super::pointers::{attribute_pairs, store};
use crate::api::GlError;
use std::cell::Cell;
use std::ffi::{c_char, c_void};
use tokens as egl;

type Boolean = u32;

/// An EGL error code.
struct Error(i32);

type Outcome<T> = Result<T, Error>;

impl From<GlError> for Error {
    fn from(_: GlError) -> Self {
        Self(egl::BAD_ALLOC)
    }
}

fn ensure(condition: bool, code: i32) -> Outcome<()> {
    if condition { Ok(()) } else { Err(Error(code)) }
}

thread_local! {
    static ERROR: Cell<i32> = const { Cell::new(egl::SUCCESS) };
    static API: Cell<i32> = const { Cell::new(egl::OPENGL_ES_API) };
}

/// Runs the body of a function and records its outcome for eglGetError. A failure returns zero.
fn call<R: Default>(body: impl FnOnce() -> Outcome<R>) -> R {
    let outcome = guard(Err(Error(egl::BAD_ALLOC)), body);
    ERROR.set(outcome.as_ref().err().map_or(egl::SUCCESS, |error| error.0));
    outcome.unwrap_or_default()
}

/// As `call`, for a function that returns EGL_TRUE or EGL_FALSE.
fn attempt(body: impl FnOnce() -> Outcome<()>) -> Boolean {
    call(|| body().map(|()| 1))
}

/// A list of EGLint or EGLAttrib. Values come only from C callers, who promise that it is null or ends with EGL_NONE.
#[repr(transparent)]
struct Attributes<T>(*const T);

impl<T: Copy + PartialEq + From<i16>> Attributes<T> {
    fn pairs(&self) -> Vec<(T, T)> {
        self.iter().collect()
    }

    fn iter(&self) -> impl Iterator<Item = (T, T)> {
        // SAFETY: the promise of this type.
        unsafe { attribute_pairs(self.0, (egl::NONE as i16).into()) }
    }
}

impl Attributes<isize> {
    /// Every attribute that we know has a value that fits in an EGLint.
    fn narrowed(&self) -> Vec<(i32, i32)> {
        self.iter().map(|(name, value)| (name as i32, value as i32)).collect()
    }
}

/// Where a C caller wants a result: null, or writable.
#[repr(transparent)]
struct Out<T>(*mut T);

impl<T> Out<T> {
    fn set(&self, value: T) -> Outcome<()> {
        // SAFETY: the promise of this type.
        unsafe { store(self.0, value) };
        ensure(!self.0.is_null(), egl::BAD_PARAMETER)
    }

    /// Answers as eglGetConfigs does: a null list asks for the count alone.
    ///
    /// # Safety
    /// The list is null or has room for `room` items.
    unsafe fn set_list(&self, room: i32, count: &Out<i32>, items: Vec<T>) -> Outcome<()> {
        let length = if self.0.is_null() { items.len() } else { items.len().min(room.max(0) as usize) };
        count.set(length as i32)?;
        for (i, item) in items.into_iter().enumerate().take(if self.0.is_null() { 0 } else { length }) {
            // SAFETY: the caller's promise.
            unsafe { store(self.0.add(i), item) };
        }
        Ok(())
    }
}

#[unsafe(no_mangle)]
extern "C" fn eglGetError() -> i32 {
    ERROR.replace(egl::SUCCESS)
}

#[unsafe(no_mangle)]
extern "C" fn eglBindAPI(api: i32) -> Boolean {
    attempt(|| ensure(matches!(api, egl::OPENGL_API | egl::OPENGL_ES_API), egl::BAD_PARAMETER).map(|()| API.set(api)))
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryAPI() -> i32 {
    call(|| Ok(API.get()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn eglGetProcAddress(name: *const c_char) -> *const c_void {
    // SAFETY: `name` is a string.
    call(|| Ok(unsafe { super::lookup::proc_address(name) }))
}
