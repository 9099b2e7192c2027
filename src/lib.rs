//! ferrogl: a software OpenGL. Each module uses only those below it in this list; see docs/architecture.md.

mod ffi;

mod window;

#[forbid(unsafe_code)]
mod context;

mod capture;

mod schedule;

mod geometry;

mod raster;

mod shader;

#[forbid(unsafe_code)]
mod texture;

mod pixel;

mod simd;

mod diagnostics;

mod reserve;

#[forbid(unsafe_code)]
mod api;

#[cfg(fuzzing)]
pub use ffi::fuzzing::run_calls;
