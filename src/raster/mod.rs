//! Turns primitives in window coordinates into pixels.

mod batch;
mod combine;
mod pass;
mod plan;
mod program;
mod sample;
mod shader;
mod state;
mod target;
mod tile;

pub use batch::*;
pub use combine::*;
pub use pass::Pass;
pub use plan::*;
pub use program::{Program, TextureStage};
pub use sample::{MAX_LOD_BIAS, Sampler};
pub use shader::*;
pub use state::*;
pub use target::*;
pub use tile::{Painter, doubled_area, pixel_range};
