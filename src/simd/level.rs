//! Which instructions this process uses.

use crate::api::setting;
use once_cell::sync::Lazy;

/// The levels that kernels are compiled for, each with its proof that the CPU has it.
#[derive(Clone, Copy, Debug)]
pub enum Level {
    #[cfg(target_arch = "x86_64")]
    Sse2(fearless_simd::Sse2),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(not(target_arch = "x86_64"))]
    Portable(fearless_simd::Fallback),
}

impl Level {
    pub fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Sse2(_) => "sse2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(not(target_arch = "x86_64"))]
            Self::Portable(_) => "portable",
        }
    }

    /// The levels that this CPU has, lowest first.
    #[cfg(target_arch = "x86_64")]
    pub fn available() -> Vec<Self> {
        let cpu = fearless_simd::Level::new();
        let levels = [cpu.as_sse2().map(Self::Sse2), cpu.as_avx2().map(Self::Avx2), cpu.as_avx512().map(Self::Avx512)];
        levels.into_iter().flatten().collect()
    }

    #[cfg(not(target_arch = "x86_64"))]
    pub fn available() -> Vec<Self> {
        vec![Self::Portable(fearless_simd::Fallback::new())]
    }
}

/// The best level of the CPU, or the one that FERROGL_SIMD caps it at.
pub fn level() -> Level {
    static LEVEL: Lazy<Level> = Lazy::new(|| {
        let rank = |text: &str| ["sse2", "avx2", "avx512"].iter().position(|name| name.eq_ignore_ascii_case(text));
        let cap = setting("FERROGL_SIMD", "sse2, avx2 or avx512", rank).unwrap_or(usize::MAX);
        let available = Level::available();
        available[cap.min(available.len() - 1)]
    });
    *LEVEL
}
