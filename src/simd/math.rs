//! Functions of vectors, made of operations that IEEE 754 defines exactly.

use super::{Build, F, I, Isa, float, x3};
use fearless_simd::prelude::*;

/// `limit` if `x` is NaN.
#[inline(always)]
pub fn at_least<S: Isa>(x: F<S>, limit: impl SimdInto<F<S>, S>) -> F<S> {
    let limit = limit.simd_into(x.simd);
    // x86's instruction is the comparison below, on every level.
    if cfg!(target_arch = "x86_64") { x.max(limit) } else { x.simd_gt(limit).select(x, limit) }
}

/// `limit` if `x` is NaN.
#[inline(always)]
pub fn at_most<S: Isa>(x: F<S>, limit: impl SimdInto<F<S>, S>) -> F<S> {
    let limit = limit.simd_into(x.simd);
    if cfg!(target_arch = "x86_64") { x.min(limit) } else { x.simd_lt(limit).select(x, limit) }
}

/// `low` if `x` is NaN.
#[inline(always)]
pub fn between<S: Isa>(x: F<S>, low: f32, high: f32) -> F<S> {
    at_most(at_least(x, low), high)
}

#[inline(always)]
pub fn unit<S: Isa>(x: F<S>) -> F<S> {
    between(x, 0.0, 1.0)
}

#[inline(always)]
pub fn lerp<S: Isa>(from: F<S>, to: F<S>, weight: F<S>) -> F<S> {
    from + (to - from) * weight
}

#[inline(always)]
pub fn dot3<S: Isa>(a: [F<S>; 3], b: [F<S>; 3]) -> F<S> {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// Adds in the order of `Matrix::transform`, so that both give the same bits.
#[inline(always)]
pub fn dot4<S: Isa>(a: [F<S>; 4], b: [f32; 4]) -> F<S> {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
}

/// A zero vector stays zero.
#[inline(always)]
pub fn normalize<S: Isa>(v: [F<S>; 3]) -> [F<S>; 3] {
    let scale = v[0].simd.f(1.0) / at_least(dot3(v, v), f32::MIN_POSITIVE).sqrt();
    x3!(|c| v[c] * scale)
}

/// Of the magnitude, within 1e-6, and exact for powers of two. Zero gives -127.
#[inline(always)]
pub fn log2<S: Isa>(x: F<S>) -> F<S> {
    const HALF_ROOT_TWO: i32 = 0x3f35_04f3;
    let shifted = x.abs().bitcast::<I<S>>() - HALF_ROOT_TWO;
    let mantissa: F<S> = ((shifted & 0x7f_ffff) + HALF_ROOT_TWO).bitcast();
    // The series of 2 artanh(t) / ln 2.
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    let square = t * t;
    float(shifted >> 23) + t * (((square * 0.412_198_6 + 0.577_078) * square + 0.961_796_7) * square + 2.885_39)
}

/// Within a relative 3e-6, and exact for whole numbers. Underflows to zero.
#[inline(always)]
pub fn exp2<S: Isa>(x: F<S>) -> F<S> {
    let x = between(x, -127.0, 127.0);
    let whole = x.simd.nearest(x);
    let t = (x - float(whole)) * std::f32::consts::LN_2;
    let series = ((((t * (1.0 / 120.0) + 1.0 / 24.0) * t + 1.0 / 6.0) * t + 0.5) * t + 1.0) * t + 1.0;
    series * ((whole + 127) << 23).bitcast::<F<S>>()
}

/// For lighting: a base that is not positive counts as 0, 0 to the power 0 is 1, and what is too faint to see is 0,
/// which keeps slow denormal numbers out of the sums.
#[inline(always)]
pub fn power<S: Isa>(base: F<S>, exponent: F<S>) -> F<S> {
    let s = base.simd;
    let logarithm = base.simd_gt(0.0).select(log2(base), s.f(-1e30)) * exponent;
    logarithm.simd_gt(-40.0).select(exp2(at_least(logarithm, -40.0)), s.f(0.0))
}
