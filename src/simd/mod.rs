//! Run-time choice of the SIMD level, and vector operations that give the same bits on every level.

mod arena;
mod dispatch;
mod float_mode;
mod half;
mod isa;
mod level;
mod math;
mod vector;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use arena::Arena;
pub(crate) use dispatch::{dispatch, outlined};
pub use fearless_simd::prelude::{Bytes as _, Select as _, SimdBase as _, SimdFloat as _, SimdInt as _, SimdMask as _};
pub use float_mode::DefaultFloatMode;
pub use half::{from_halves, to_halves};
pub use isa::Isa;
pub use level::{Level, level};
pub use math::*;
pub use vector::*;
