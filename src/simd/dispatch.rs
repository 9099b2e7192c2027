//! Compiles kernels once for each level. What a kernel calls must be `#[inline(always)]` to get the level's instructions.

/// `dispatch!(level, simd => body)` runs `body` with the proof that `level` holds.
macro_rules! dispatch {
    ($level:expr, $simd:ident => $body:expr) => {
        match $level {
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Level::Sse2($simd) => $crate::simd::outlined!($simd, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Level::Avx2($simd) => $crate::simd::outlined!($simd, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Level::Avx512($simd) => $crate::simd::outlined!($simd, $body),
            #[cfg(not(target_arch = "x86_64"))]
            $crate::simd::Level::Portable($simd) => $body,
        }
    };
}

/// Compiles `body` as a function of its own, with the instructions of `simd`'s level. Unlike `Simd::vectorize`, it puts
/// that function in the caller's module, so that profiles name it and the compiler can build kernels in parallel.
macro_rules! outlined {
    ($simd:expr, $body:expr) => {
        $crate::simd::outlined!(as kernel, $simd, $body)
    };
    (as $name:ident, $simd:expr, $body:expr) => {{
        #[inline(always)]
        fn $name<S: $crate::simd::Isa, R>(_: S, body: impl FnOnce() -> R) -> R {
            #[cfg(target_arch = "x86_64")]
            {
                #[inline(never)]
                #[target_feature(enable = "avx2,bmi1,bmi2,cmpxchg16b,f16c,fma,fxsr,lzcnt,movbe,popcnt,xsave")]
                fn avx2<R>(body: impl FnOnce() -> R) -> R {
                    body()
                }
                #[inline(never)]
                #[target_feature(enable = "adx,aes,avx512bitalg,avx512bw,avx512cd,avx512dq,avx512f,avx512ifma")]
                #[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vl,avx512vnni,avx512vpopcntdq,bmi1,bmi2")]
                #[target_feature(enable = "cmpxchg16b,fma,fxsr,gfni,lzcnt,movbe,pclmulqdq,popcnt,rdrand,rdseed,sha")]
                #[target_feature(enable = "vaes,vpclmulqdq,xsave,xsavec,xsaveopt,xsaves")]
                fn avx512<R>(body: impl FnOnce() -> R) -> R {
                    body()
                }
                if const { S::REGISTER_BITS == 256 } {
                    // SAFETY: these are the features that a value of fearless_simd's `Avx2` proves.
                    return unsafe { avx2(body) };
                }
                if const { S::REGISTER_BITS == 512 } {
                    // SAFETY: these are the features that a value of fearless_simd's `Avx512` proves.
                    return unsafe { avx512(body) };
                }
            }
            #[inline(never)]
            fn baseline<R>(body: impl FnOnce() -> R) -> R {
                body()
            }
            if const { S::REGISTER_BITS == 128 } { baseline(body) } else { unreachable!() }
        }
        $name(
            $simd,
            #[inline(always)]
            || $body,
        )
    }};
}

pub(crate) use {dispatch, outlined};
