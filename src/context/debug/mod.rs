//! Errors, and the means of finding their causes.

mod errors;
mod labels;
mod output;
mod warnings;

pub use errors::Errors;
pub use output::{DebugCallback, DebugOutput};
