//! The exported C functions. Pointers and GLenums become slices and types here.

mod boundary;
mod client;
mod current;
mod decode;
mod egl;
mod encode;
#[cfg(any(fuzzing, all(test, target_pointer_width = "64")))]
pub mod fuzzing;
mod gl;
mod glx;
mod handles;
mod lookup;
mod offscreen;
mod osmesa;
mod pointers;
