//! The operations that fearless_simd lacks, or leaves to the platform. The portable form of each is its definition.

use super::{F, I, LANES, x4};
use fearless_simd::prelude::*;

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
        let indices = self.confine(indices, table.len() - 1).to_array();
        let mut words = [0; LANES];
        for lane in 0..LANES {
            // SAFETY: the index was confined to the table.
            words[lane] = unsafe { *table.get_unchecked(indices[lane] as usize) };
        }
        I::load_array(self, words)
    }

    /// The words of a table with rows of `width`, at each of `columns` in each of `rows`. Only `lanes` are asked for,
    /// and in them each place must be inside the table to give a meaningful result.
    #[inline(always)]
    fn fetch<const N: usize>(
        self,
        table: &[i32],
        width: usize,
        columns: [I<Self>; N],
        rows: [I<Self>; N],
        _lanes: u16,
    ) -> [[I<Self>; N]; N] {
        let mut words = [columns; N];
        for (words, row) in words.iter_mut().zip(rows) {
            for word in words {
                *word = self.gather(table, row * width as i32 + *word);
            }
        }
        words
    }

    /// Moves `lanes` to the front, in order. What follows them is unspecified.
    #[inline(always)]
    fn keep(self, values: I<Self>, lanes: u16) -> I<Self> {
        values.compress(super::M::from_bitmask(self, lanes.into()))
    }

    /// Indices that are negative or above `last` become `last`.
    #[inline(always)]
    fn confine(self, indices: I<Self>, last: usize) -> I<Self> {
        indices.cast_unsigned().min(last.min(i32::MAX as usize) as u32).cast_signed()
    }
}

fn saturate_low(whole: f32) -> i32 {
    if whole.abs() < 2_147_483_648.0 { whole as i32 } else { i32::MIN }
}

#[cfg(not(target_arch = "x86_64"))]
impl Isa for fearless_simd::Fallback {}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::*;
    use bytemuck::cast;
    use fearless_simd::{Avx2, Avx512, Sse2};
    use std::arch::x86_64::*;

    /// The methods that differ only in the width of the registers.
    macro_rules! by_register {
        ($count:literal x $float:ty, $int:ty: $convert:ident, $low:ident, $high:ident, $shuffle:ident) => {
            const REGISTER_BITS: usize = 512 / $count;

            #[inline(always)]
            fn nearest(self, x: F<Self>) -> I<Self> {
                let parts: [$float; $count] = cast(x.to_array());
                let mut out: [$int; $count] = cast([0; LANES]);
                for i in 0..$count {
                    // SAFETY: `self` proves that the CPU has the instruction.
                    out[i] = unsafe { $convert(parts[i]) };
                }
                I::load_array(self, cast(out))
            }

            #[inline(always)]
            fn transpose(self, rows: [F<Self>; 4]) -> [F<Self>; 4] {
                let mut parts: [[$float; $count]; 4] = x4!(|row| cast(rows[row].to_array()));
                for i in 0..$count {
                    let [a, b, c, d] = x4!(|row| parts[row][i]);
                    // SAFETY: `self` proves that the CPU has the instructions.
                    unsafe {
                        let (low, high) = ([$low(a, b), $low(c, d)], [$high(a, b), $high(c, d)]);
                        parts[0][i] = $shuffle::<0x44>(low[0], low[1]);
                        parts[1][i] = $shuffle::<0xee>(low[0], low[1]);
                        parts[2][i] = $shuffle::<0x44>(high[0], high[1]);
                        parts[3][i] = $shuffle::<0xee>(high[0], high[1]);
                    }
                }
                x4!(|row| F::load_array(self, cast(parts[row])))
            }
        };
    }

    impl Isa for Sse2 {
        by_register!(4 x __m128, __m128i: _mm_cvtps_epi32, _mm_unpacklo_ps, _mm_unpackhi_ps, _mm_shuffle_ps);
    }

    impl Isa for Avx2 {
        by_register!(2 x __m256, __m256i: _mm256_cvtps_epi32, _mm256_unpacklo_ps, _mm256_unpackhi_ps, _mm256_shuffle_ps);

        #[inline(always)]
        fn below(self, x: F<Self>) -> I<Self> {
            self.nearest(x.floor())
        }
    }

    impl Isa for Avx512 {
        by_register!(1 x __m512, __m512i: _mm512_cvtps_epi32, _mm512_unpacklo_ps, _mm512_unpackhi_ps, _mm512_shuffle_ps);

        #[inline(always)]
        fn below(self, x: F<Self>) -> I<Self> {
            const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;
            // SAFETY: `self` proves that the CPU has the instruction.
            I::load_array(self, cast(unsafe { _mm512_cvt_roundps_epi32::<DOWN>(cast(x.to_array())) }))
        }
    }
}
