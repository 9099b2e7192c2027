//! Where frames go: X11 drawables, the program's memory and PNG files.

pub mod config;
mod drawable;
pub mod golden;
mod memory;
mod picture;
pub mod x11;

pub use drawable::{Drawable, MAX_SWAP_INTERVAL};
pub use memory::{Channels, MemoryFrame, MemoryLayout, Scalar};
pub use picture::Picture;

use crate::api::GlError;

/// Why something outside GL itself failed, as a sentence for the user.
#[derive(Debug)]
pub struct Failure(pub String);

impl From<String> for Failure {
    fn from(reason: String) -> Self {
        Self(reason)
    }
}

impl From<&str> for Failure {
    fn from(reason: &str) -> Self {
        Self(reason.into())
    }
}

impl From<GlError> for Failure {
    fn from(error: GlError) -> Self {
        error.reason().into()
    }
}
