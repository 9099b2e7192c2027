//! The exported C functions. Pointers and GLenums become slices and types here.

mod boundary;
mod client;
mod current;
mod decode;
mod encode;
mod gl;
mod handles;
mod lookup;
mod offscreen;
mod osmesa;
mod pointers;
