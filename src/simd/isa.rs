//! The operations that fearless_simd lacks, or leaves to the platform. The portable form of each is its definition.

use super::{F, H, I, LANES, Lanes, alternate_bytes, each, shift_down, x2, x4};
use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x8};

pub trait Isa: Simd {
    const REGISTER_BITS: usize = 128;

    /// Ties go to even. NaN and values out of range give `i32::MIN`.
    #[inline(always)]
    fn nearest(self, x: F<Self>) -> I<Self> {
        I::from_fn(self, |lane| saturate_low(libm::rintf(x[lane])))
    }

    /// Rounds down. NaN and values out of range give `i32::MIN`.
    #[inline(always)]
    fn below(self, x: F<Self>) -> I<Self> {
        let nearest = self.nearest(x);
        let too_high = nearest.to_float::<F<Self>>().simd_gt(x) & nearest.simd_ne(i32::MIN);
        too_high.select(nearest - 1, nearest)
    }

    /// Transposes the 4×4 matrix that each group of four lanes forms across the four vectors.
    #[inline(always)]
    fn transpose(self, rows: [F<Self>; 4]) -> [F<Self>; 4] {
        x4!(|row| F::from_fn(self, |lane| rows[lane % 4][lane / 4 * 4 + row]))
    }

    /// An index outside `table`, which must not be empty, reads its last word.
    #[inline(always)]
    fn gather(self, table: &[i32], indices: I<Self>) -> I<Self> {
        assert!(!table.is_empty());
        let indices = Lanes(self.confine(indices, table.len() - 1).to_array());
        // SAFETY: the indices were confined to the table. Loading them from memory beats taking them out of registers.
        unsafe { self.gather_unchecked(table, std::hint::black_box(&indices)) }
    }

    /// # Safety
    /// Each index is inside the table.
    #[inline(always)]
    unsafe fn gather_unchecked(self, table: &[i32], indices: &Lanes<i32>) -> I<Self> {
        // SAFETY: the caller's promise.
        I::from_fn(self, |lane| unsafe { *table.get_unchecked(indices.0[lane] as u32 as usize) })
    }

    /// The rounded product of fractions with 15 bits. The product of -1 and -1 wraps.
    #[inline(always)]
    fn multiply_fractions(self, a: H<Self>, b: H<Self>) -> H<Self> {
        H::from_fn(self, |lane| ((i32::from(a[lane]) * i32::from(b[lane]) + 0x4000) >> 15) as i16)
    }

    #[inline(always)]
    fn multiply_fraction_pairs(self, a: i16x32<Self>, b: i16x32<Self>) -> i16x32<Self> {
        let (a, b) = (a.split(), b.split());
        self.multiply_fractions(a.0, b.0).combine(self.multiply_fractions(a.1, b.1))
    }

    /// Filters two rows of two texels, each of four bytes. The low bytes of `weights` are those of the left and the right
    /// texel, and add up to -128. The high half is that of the second row, from 0 to -32768. Being negative lets
    /// either be whole.
    #[inline(always)]
    fn bilinear(self, texels: [[I<Self>; 2]; 2], weights: I<Self>) -> I<Self> {
        let (pairs, up) = (weights & 0xffff | weights << 16, weights & !0xffff | shift_down(weights, 16));
        let across = [(pairs.bitcast::<i16x32<Self>>() << 8) >> 8, pairs.bitcast::<i16x32<Self>>() >> 8];
        let [even, odd] = x2!(|odd| {
            let [first, second] = x2!(|j| {
                alternate_bytes(texels[j][0], odd) * across[0] + alternate_bytes(texels[j][1], odd) * across[1]
            });
            (i16x32::splat(self, 64) - first - self.multiply_fraction_pairs(first - second, up.bitcast())) >> 7
        });
        (even | odd << 8).bitcast()
    }

    /// `bilinear` of the words at the indices, and those that follow them, in each of two rows.
    ///
    /// # Safety
    /// All of those are inside the rows.
    #[inline(always)]
    unsafe fn bilinear_at(self, rows: [&[i32]; 2], indices: &Lanes<i32>, weights: I<Self>) -> I<Self> {
        let texels = x2!(|j| {
            // SAFETY: the caller's promise.
            let pair = |lane: usize| unsafe {
                rows[j].as_ptr().add(indices.0[lane] as u32 as usize).cast::<[i32; 2]>().read()
            };
            let pairs: [[i32; LANES]; 2] =
                x2!(|half| bytemuck::cast(each!(i in [0, 1, 2, 3, 4, 5, 6, 7] => pair(8 * half + i))));
            let [first, second] = x2!(|half| I::load_array(self, pairs[half]));
            [first.unzip_low(second), first.unzip_high(second)]
        });
        self.bilinear(texels, weights)
    }

    /// The product of the low halves plus that of the high ones, for halves that are not negative.
    #[inline(always)]
    fn dot_halves(self, a: I<Self>, b: I<Self>) -> I<Self> {
        (a & 0xffff) * (b & 0xffff) + (a >> 16) * (b >> 16)
    }

    #[inline(always)]
    fn any_bit(self, words: I<Self>) -> bool {
        let (first, second) = words.split();
        !(first | second).simd_eq(0).all_true()
    }

    /// The low halves of the lanes, and the high ones, each in the order 0, 8, 1, 9 and so on: that needs no shuffle.
    #[inline(always)]
    fn interleave_halves(self, words: I<Self>) -> [H<Self>; 2] {
        let (first, second) = words.split();
        let halves = exchange_halves(first, second);
        x2!(|i| halves[i].bitcast())
    }

    /// The inverse of `interleave_halves`.
    #[inline(always)]
    fn join_halves(self, [low, high]: [H<Self>; 2]) -> I<Self> {
        let [first, second] = exchange_halves(low.bitcast(), high.bitcast());
        first.combine(second)
    }

    /// Writes `lanes` to the start of `to`, which has room for a vector, and returns their number.
    #[inline(always)]
    fn store_kept(self, values: I<Self>, lanes: u16, to: &mut [i32]) -> usize {
        let (values, to, mut count) = (values.to_array(), &mut to[..LANES], 0);
        for (lane, value) in values.into_iter().enumerate() {
            to[count % LANES] = value;
            count += usize::from(lanes >> lane & 1);
        }
        count
    }

    /// Says that a word of `table` will be read soon. The index may be anything.
    #[inline(always)]
    fn prefetch(self, _table: &[i32], _index: usize) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a prefetch never faults, and every x86-64 CPU has it.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(_table.as_ptr().wrapping_add(_index).cast());
        }
    }

    /// For exponents from 0 to 30.
    #[inline(always)]
    fn power_of_two(self, exponents: I<Self>) -> I<Self> {
        self.nearest(((exponents + 127) << 23).bitcast())
    }

    /// Indices that are negative or above `last` become `last`.
    #[inline(always)]
    fn confine(self, indices: I<Self>, last: usize) -> I<Self> {
        indices.cast_unsigned().min(last.min(i32::MAX as usize) as u32).cast_signed()
    }
}

/// Swaps the high half of each lane of `a` with the low half of that of `b`.
#[inline(always)]
fn exchange_halves<S: Simd>(a: i32x8<S>, b: i32x8<S>) -> [i32x8<S>; 2] {
    let odd = H::from_fn(a.simd, |lane| lane as i16 & 1).simd_eq(1);
    let (up, down) = (b << 16, a.cast_unsigned() >> 16);
    [odd.select(up.bitcast::<H<S>>(), a.bitcast()).bitcast(), odd.select(b.bitcast::<H<S>>(), down.bitcast()).bitcast()]
}

fn saturate_low(whole: f32) -> i32 {
    if whole.abs() < 2_147_483_648.0 { whole as i32 } else { i32::MIN }
}

#[cfg(not(target_arch = "x86_64"))]
impl Isa for fearless_simd::Fallback {}
