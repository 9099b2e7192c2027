//! The operations that fearless_simd lacks, or leaves to the platform. The portable form of each is its definition.

use super::{F, H, I, LANES, Lanes, x2, x4};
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

    /// The words at the indices, and those that follow them.
    ///
    /// # Safety
    /// All of those are inside the table.
    #[inline(always)]
    unsafe fn gather_pairs(self, table: &[i32], indices: &Lanes<i32>) -> [I<Self>; 2] {
        // SAFETY: the caller's promise.
        x2!(|next| unsafe { self.gather_unchecked(&table[next..], indices) })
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
            unsafe fn gather_pairs(self, table: &[i32], indices: &Lanes<i32>) -> [I<Self>; 2] {
                // SAFETY: the caller's promise.
                let pair = |lane: usize| unsafe {
                    table.as_ptr().add(indices.0[lane] as u32 as usize).cast::<f64>().read_unaligned()
                };
                // The first two pairs of each group of four lanes, and the other two.
                let pairs: [[$float; $count]; 2] = x2!(|half| {
                    cast(super::super::each!(i in [0, 1, 4, 5, 8, 9, 12, 13] => pair(i + 2 * half)))
                });
                let mut words = pairs;
                for i in 0..$count {
                    // SAFETY: `self` proves that the CPU has the instruction.
                    unsafe {
                        words[0][i] = $shuffle::<0x88>(pairs[0][i], pairs[1][i]);
                        words[1][i] = $shuffle::<0xdd>(pairs[0][i], pairs[1][i]);
                    }
                }
                x2!(|next| I::load_array(self, cast(words[next])))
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

    macro_rules! multiply_in_256_bits {
        () => {
            #[inline(always)]
            fn multiply_fractions(self, a: H<Self>, b: H<Self>) -> H<Self> {
                // SAFETY: `self` proves that the CPU has the instruction.
                H::load_array(self, cast(unsafe { _mm256_mulhrs_epi16(cast(a.to_array()), cast(b.to_array())) }))
            }
        };
    }

    impl Isa for Sse2 {
        by_register!(4 x __m128, __m128i: _mm_cvtps_epi32, _mm_unpacklo_ps, _mm_unpackhi_ps, _mm_shuffle_ps);

        #[inline(always)]
        fn multiply_fractions(self, a: H<Self>, b: H<Self>) -> H<Self> {
            let (a, b): ([__m128i; 2], [__m128i; 2]) = (cast(a.to_array()), cast(b.to_array()));
            // SAFETY: `self` proves that the CPU has the instructions.
            let products = x2!(|i| unsafe {
                let (high, low) = (_mm_mulhi_epi16(a[i], b[i]), _mm_mullo_epi16(a[i], b[i]));
                _mm_add_epi16(_mm_add_epi16(high, high), _mm_avg_epu16(_mm_srli_epi16::<14>(low), _mm_setzero_si128()))
            });
            H::load_array(self, cast(products))
        }
    }

    impl Isa for Avx2 {
        by_register!(2 x __m256, __m256i: _mm256_cvtps_epi32, _mm256_unpacklo_ps, _mm256_unpackhi_ps, _mm256_shuffle_ps);
        multiply_in_256_bits!();

        #[inline(always)]
        fn store_kept(self, values: I<Self>, lanes: u16, to: &mut [i32]) -> usize {
            /// For each set of eight lanes: their numbers, as bytes.
            static ORDERS: [[u8; 8]; 256] = {
                let (mut orders, mut set) = ([[0; 8]; 256], 0);
                while set < 256 {
                    let (mut left, mut count) = (set as u8, 0);
                    while left != 0 {
                        orders[set][count] = left.trailing_zeros() as u8;
                        (left, count) = (left & (left - 1), count + 1);
                    }
                    set += 1;
                }
                orders
            };
            let (halves, to, sets): ([__m256i; 2], _, _) =
                (cast(values.to_array()), &mut to[..LANES], lanes.to_le_bytes());
            x2!(|half| {
                // SAFETY: `self` proves that the CPU has the instructions.
                let kept: [i32; 8] = cast(unsafe {
                    let order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(ORDERS[usize::from(sets[half])])));
                    _mm256_permutevar8x32_epi32(halves[half], order)
                });
                to[half * sets[0].count_ones() as usize..][..8].copy_from_slice(&kept);
            });
            lanes.count_ones() as usize
        }

        #[inline(always)]
        fn below(self, x: F<Self>) -> I<Self> {
            self.nearest(x.floor())
        }
    }

    impl Isa for Avx512 {
        by_register!(1 x __m512, __m512i: _mm512_cvtps_epi32, _mm512_unpacklo_ps, _mm512_unpackhi_ps, _mm512_shuffle_ps);
        multiply_in_256_bits!();

        #[inline(always)]
        fn store_kept(self, values: I<Self>, lanes: u16, to: &mut [i32]) -> usize {
            values.compress(crate::simd::M::from_bitmask(self, lanes.into())).store_slice(&mut to[..LANES]);
            lanes.count_ones() as usize
        }

        #[inline(always)]
        fn multiply_fraction_pairs(self, a: i16x32<Self>, b: i16x32<Self>) -> i16x32<Self> {
            // SAFETY: `self` proves that the CPU has the instruction.
            i16x32::load_array(self, cast(unsafe { _mm512_mulhrs_epi16(cast(a.to_array()), cast(b.to_array())) }))
        }

        #[inline(always)]
        fn below(self, x: F<Self>) -> I<Self> {
            const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;
            // SAFETY: `self` proves that the CPU has the instruction.
            I::load_array(self, cast(unsafe { _mm512_cvt_roundps_epi32::<DOWN>(cast(x.to_array())) }))
        }
    }
}
