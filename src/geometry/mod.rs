//! Turns vertices into primitives in window coordinates.

mod bin;
mod capture;
mod clip;
mod job;
mod lighting;
mod matrix;
mod mesh;
mod programmed;
mod refine;
mod settings;
mod state;
mod vertex;

pub use capture::Capturer;
pub use job::{Draw, Job, Processor, Rectangle, Report};
pub use lighting::LightModel;
pub use matrix::Matrix;
pub use mesh::{COMMON_CHANNELS, Channel, Channels, Constants, Generics, Member, Mesh, Part, flags};
pub use programmed::VertexShader;
pub use settings::{Settings, TexCoordSettings, Window};
pub use state::*;
