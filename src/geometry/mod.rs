//! Turns vertices into primitives in window coordinates.

mod matrix;
mod state;

pub use matrix::Matrix;
pub use state::*;
