//! Run-time choice of the SIMD level, and vector operations that give the same bits on every level.

mod float_mode;
mod level;

pub use float_mode::DefaultFloatMode;
pub(crate) use level::dispatch;
pub use level::{Level, level};
