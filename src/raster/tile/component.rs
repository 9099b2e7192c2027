//! The two precisions in which colours are shaded and blended.

use crate::simd::*;
use bytemuck::Pod;
use fearless_simd::f32x4;

/// One component of the colours of a patch.
pub trait Component<S: Isa>: Copy {
    type Stored: Pod;

    fn get(s: S, stored: &Self::Stored) -> Self;
    fn set(self, stored: &mut Self::Stored);
    fn from_float(value: F<S>) -> Self;
    fn to_float(self) -> F<S>;
    fn unpack(words: I<S>) -> [Self; 4];
    /// Clamps.
    fn pack(color: [Self; 4]) -> I<S>;

    /// A colour at a primitive's first vertex, and how the other two differ from it, in the form that `splat` takes.
    fn varying(colors: [f32x4<S>; 3]) -> [Vec4; 3];
    fn splat(s: S, encoded: f32) -> Self;
    fn from_encoded(encoded: F<S>) -> Self;

    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    fn least(self, other: Self) -> Self;
    fn greatest(self, other: Self) -> Self;
    /// One minus this.
    fn complement(self) -> Self;
    /// The factor is a power of two, from 1 up.
    fn scaled(self, factor: f32) -> Self;
    /// To [0, 1].
    fn clamped(self) -> Self;

    #[inline(always)]
    fn constant(s: S, value: f32) -> Self {
        Self::from_float(s.f(value))
    }
}

impl<S: Isa> Component<S> for F<S> {
    type Stored = Lanes<f32>;

    #[inline(always)]
    fn get(s: S, stored: &Lanes<f32>) -> Self {
        stored.get(s)
    }

    #[inline(always)]
    fn set(self, stored: &mut Lanes<f32>) {
        stored.set(self);
    }

    #[inline(always)]
    fn from_float(value: Self) -> Self {
        value
    }

    #[inline(always)]
    fn to_float(self) -> Self {
        self
    }

    #[inline(always)]
    fn unpack(words: I<S>) -> [Self; 4] {
        let bytes = [words & 0xff, words >> 8 & 0xff, words >> 16 & 0xff, shift_down(words, 24)];
        x4!(|c| float(bytes[c]) * (1.0 / 255.0))
    }

    #[inline(always)]
    fn pack(color: [Self; 4]) -> I<S> {
        let [a, b, c, d] = x4!(|c| color[c].simd.nearest(unit(color[c]) * 255.0));
        a | b << 8 | c << 16 | d << 24
    }

    #[inline(always)]
    fn varying([a, b, c]: [f32x4<S>; 3]) -> [Vec4; 3] {
        [a.to_array(), (b - a).to_array(), (c - a).to_array()]
    }

    #[inline(always)]
    fn splat(s: S, encoded: f32) -> Self {
        s.f(encoded)
    }

    #[inline(always)]
    fn from_encoded(encoded: Self) -> Self {
        encoded
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self * other
    }

    #[inline(always)]
    fn least(self, other: Self) -> Self {
        at_most(self, other)
    }

    #[inline(always)]
    fn greatest(self, other: Self) -> Self {
        at_least(self, other)
    }

    #[inline(always)]
    fn complement(self) -> Self {
        self.simd.f(1.0) - self
    }

    #[inline(always)]
    fn scaled(self, factor: f32) -> Self {
        self * factor
    }

    #[inline(always)]
    fn clamped(self) -> Self {
        unit(self)
    }
}

/// A fraction in [-1, 1) with 15 bits. It is ample for 8-bit targets, and twice as many fit in a register.
/// The lanes are in the order of `Isa::interleave_halves`.
#[derive(Clone, Copy)]
pub struct Fixed<S: Isa>(H<S>);

const ONE: f32 = 32768.0;

impl<S: Isa> Component<S> for Fixed<S> {
    type Stored = [i16; LANES];

    #[inline(always)]
    fn get(s: S, stored: &[i16; LANES]) -> Self {
        Self(H::load_array_ref(s, stored))
    }

    #[inline(always)]
    fn set(self, stored: &mut [i16; LANES]) {
        self.0.store_array(stored);
    }

    #[inline(always)]
    fn from_float(value: F<S>) -> Self {
        let s = value.simd;
        Self(s.interleave_halves(s.nearest(between(value * ONE, -ONE, ONE - 1.0)))[0])
    }

    #[inline(always)]
    fn to_float(self) -> F<S> {
        let s = self.0.simd;
        float(s.join_halves([H::splat(s, 0), self.0]) >> 16) * (1.0 / (ONE - 1.0))
    }

    #[inline(always)]
    fn unpack(words: I<S>) -> [Self; 4] {
        let [low, high] = words.simd.interleave_halves(words);
        let [low, high] = [low.cast_unsigned(), high.cast_unsigned()];
        let bytes = [low & 0xff, low >> 8, high & 0xff, high >> 8];
        x4!(|c| Self(((bytes[c] * 257) >> 1).cast_signed()))
    }

    #[inline(always)]
    fn pack(color: [Self; 4]) -> I<S> {
        let s = color[0].0.simd;
        let [a, b, c, d] = x4!(|c| s.multiply_fractions(color[c].0.max(0), H::splat(s, 255)));
        s.join_halves([a | b << 8, c | d << 8])
    }

    /// The colours must be in [0, 1]. Each result holds its 16 bits twice, to be broadcast as one word.
    #[inline(always)]
    fn varying(colors: [f32x4<S>; 3]) -> [Vec4; 3] {
        /// Adding this leaves a number's rounded value in the low bits.
        const ROUNDER: f32 = 12_582_912.0;
        let [a, b, c]: [fearless_simd::i32x4<S>; 3] = x3!(|i| ((colors[i] * ONE).min(ONE - 1.0) + ROUNDER).bitcast());
        x3!(|i| {
            let value = [a, b - a, c - a][i];
            (value & 0xffff | value << 16).bitcast::<f32x4<S>>().to_array()
        })
    }

    #[inline(always)]
    fn splat(s: S, encoded: f32) -> Self {
        Self(fearless_simd::f32x8::splat(s, encoded).bitcast())
    }

    #[inline(always)]
    fn from_encoded(encoded: F<S>) -> Self {
        Self(encoded.simd.interleave_halves(encoded.bitcast())[0])
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self(self.0.simd.multiply_fractions(self.0, other.0))
    }

    #[inline(always)]
    fn least(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[inline(always)]
    fn greatest(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    #[inline(always)]
    fn complement(self) -> Self {
        Self(H::splat(self.0.simd, i16::MAX).saturating_sub(self.0))
    }

    #[inline(always)]
    fn scaled(mut self, factor: f32) -> Self {
        for _ in 0..(factor as u32).trailing_zeros() {
            self = self.plus(self);
        }
        self
    }

    #[inline(always)]
    fn clamped(self) -> Self {
        Self(self.0.max(0))
    }
}
