//! Vectors of 16 lanes, whatever the width of the CPU's registers, so that every level does the same arithmetic.

use super::Isa;
use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x16, i32x16, mask32x16};

pub const LANES: usize = 16;

pub type F<S> = f32x16<S>;
pub type I<S> = i32x16<S>;
pub type H<S> = fearless_simd::i16x16<S>;
pub type M<S> = mask32x16<S>;
pub type Vec4 = [f32; 4];

/// `x4!(|i| ...)` is `array::from_fn` without a closure, which might be compiled without the level's instructions.
macro_rules! x4 {
    (|$i:ident| $body:expr) => { $crate::simd::each!($i in [0, 1, 2, 3] => $body) };
}

macro_rules! x3 {
    (|$i:ident| $body:expr) => { $crate::simd::each!($i in [0, 1, 2] => $body) };
}

macro_rules! x2 {
    (|$i:ident| $body:expr) => { $crate::simd::each!($i in [0, 1] => $body) };
}

macro_rules! each {
    ($i:ident in [$($value:literal),+] => $body:expr) => { [$({ let $i: usize = $value; $body }),+] };
}

pub(crate) use {each, x2, x3, x4};

/// A vector in memory, in structures that do not depend on the level.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub struct Lanes<T>(pub [T; LANES]);

macro_rules! lanes {
    ($($scalar:ty: $vector:ident),+) => {$(
        // SAFETY: sixteen four-byte numbers fill the 64 bytes, and every bit pattern is valid.
        unsafe impl Zeroable for Lanes<$scalar> {}
        // SAFETY: as above.
        unsafe impl Pod for Lanes<$scalar> {}

        impl Lanes<$scalar> {
            #[inline(always)]
            pub fn get<S: Isa>(&self, s: S) -> $vector<S> {
                $vector::load_array_ref(s, &self.0)
            }

            #[inline(always)]
            pub fn set<S: Isa>(&mut self, value: $vector<S>) {
                value.store_array(&mut self.0);
            }

            #[inline(always)]
            pub fn at(&self, lane: usize) -> $scalar {
                self.0[lane % LANES]
            }
        }
    )+};
}

lanes!(f32: F, i32: I);

/// Short forms of fearless_simd's constructors.
pub trait Build: Isa {
    #[inline(always)]
    fn f(self, value: f32) -> F<Self> {
        F::splat(self, value)
    }

    #[inline(always)]
    fn i(self, value: i32) -> I<Self> {
        I::splat(self, value)
    }

    #[inline(always)]
    fn mask(self, bits: u16) -> M<Self> {
        M::from_bitmask(self, bits.into())
    }

    #[inline(always)]
    fn splat4(self, value: &Vec4) -> [F<Self>; 4] {
        x4!(|c| self.f(value[c]))
    }

    /// A vector from four runs of four words.
    #[inline(always)]
    fn quarters(self, runs: [&[i32]; 4]) -> I<Self> {
        let [a, b, c, d] = x4!(|i| fearless_simd::i32x4::from_slice(self, runs[i]));
        a.combine(b).combine(c.combine(d))
    }

    /// One vector per component, from one `Vec4` per lane.
    #[inline(always)]
    fn columns<'a>(self, row: impl Fn(usize) -> &'a Vec4) -> [F<Self>; 4] {
        self.transpose(x4!(|first| {
            let [a, b, c, d] = x4!(|group| f32x4::load_array_ref(self, row(first + 4 * group)));
            a.combine(b).combine(c.combine(d))
        }))
    }

    /// Lane i comes from `rows[i * stride]`.
    #[inline(always)]
    fn load_rows(self, rows: &[Vec4], stride: usize) -> [F<Self>; 4] {
        let rows = &rows[..=stride * (LANES - 1)];
        self.columns(
            #[inline(always)]
            // SAFETY: the lane is at most 15, and `rows` was cut to hold that one's row.
            |lane| unsafe { rows.get_unchecked(lane * stride) },
        )
    }

    /// The inverse of `columns`: lane i goes to `rows[i * stride]`.
    #[inline(always)]
    fn store_rows(self, columns: [F<Self>; 4], rows: &mut [Vec4], stride: usize) {
        let (groups, rows) = (self.transpose(columns), &mut rows[..=stride * (LANES - 1)]);
        x4!(|first| {
            let (low, high) = groups[first].split();
            let ((a, b), (c, d)) = (low.split(), high.split());
            // SAFETY: the lane is at most 15, and `rows` was cut to hold that one's row.
            x4!(|group| [a, b, c, d][group]
                .store_array(unsafe { rows.get_unchecked_mut((first + 4 * group) * stride) }))
        });
    }
}

impl<S: Isa> Build for S {}

#[inline(always)]
pub fn bits<S: Isa>(mask: M<S>) -> u16 {
    mask.to_bitmask() as u16
}

#[inline(always)]
pub fn float<S: Isa>(value: I<S>) -> F<S> {
    value.to_float()
}

/// Shifts in zeros.
#[inline(always)]
pub fn shift_down<S: Isa>(value: I<S>, count: u32) -> I<S> {
    (value.cast_unsigned() >> count).cast_signed()
}

/// The even bytes of each word, or the odd ones.
#[inline(always)]
pub fn alternate_bytes<S: Isa>(words: I<S>, odd: usize) -> fearless_simd::i16x32<S> {
    let pairs: fearless_simd::u16x32<S> = words.bitcast();
    if odd == 0 { pairs & 0xff } else { pairs >> 8 }.cast_signed()
}

/// The numbers of the set bits, lowest first.
#[inline(always)]
pub fn ones(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// The mask of the first `count` lanes.
#[inline(always)]
pub fn first_lanes(count: usize) -> u16 {
    ((1u32 << count.min(LANES)) - 1) as u16
}
