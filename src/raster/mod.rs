//! Turns primitives in window coordinates into pixels.

mod combine;
mod state;
mod target;

pub use combine::*;
pub use state::*;
pub use target::*;
