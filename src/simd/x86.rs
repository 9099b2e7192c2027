//! The forms of `Isa`'s operations that use x86's own instructions.

use super::{F, H, I, Isa, LANES, Lanes, x2, x4};
use bytemuck::cast;
use fearless_simd::prelude::*;
use fearless_simd::{Avx2, Avx512, Sse2, i16x32};
use std::arch::asm;
use std::arch::x86_64::*;

/// The methods that differ only in the width of the registers.
macro_rules! by_register {
    ($count:literal x $float:ty, $int:ty: $convert:ident, $low:ident, $high:ident, $shuffle:ident, $dot:ident) => {
        const REGISTER_BITS: usize = 512 / $count;

        #[inline(always)]
        fn dot_halves(self, a: I<Self>, b: I<Self>) -> I<Self> {
            let (mut a, b): ([$int; $count], [$int; $count]) = (cast(a.to_array()), cast(b.to_array()));
            for i in 0..$count {
                // SAFETY: `self` proves that the CPU has the instruction.
                a[i] = unsafe { $dot(a[i], b[i]) };
            }
            I::load_array(self, cast(a))
        }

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

/// Byte shuffles for 128 bits, repeated for the widest register. The first four give a half of one lane's weights to
/// that lane's four components: across and up for lanes 0 and 1, then for lanes 2 and 3. The last interleaves the
/// components of neighbouring texels.
static SHUFFLES: [Lanes<i32>; 5] = {
    let (mut shuffles, mut word) = ([Lanes([0; LANES]); 5], 0);
    while word < 5 * LANES {
        let (which, lane, part) = (word / LANES, word as i32 / 2 % 2, word as i32 % 2);
        shuffles[which].0[word % LANES] = match which as i32 {
            4 => 0x0501_0400 + 0x0101_0101 * (8 * lane + 2 * part),
            which => 0x0100_0100 + 0x0101_0101 * (which / 2 * 8 + 4 * lane + which % 2 * 2),
        };
        word += 1;
    }
    shuffles
};

/// The first two lanes of each group of four are filtered together, and then the other two.
macro_rules! filter_bytes {
    ($count:literal x $int:ty: $low:ident, $high:ident, $shuffle:ident, $weigh:ident, $multiply:ident, $add:ident,
     $subtract:ident, $pack:ident) => {
        #[inline(always)]
        fn bilinear(self, texels: [[I<Self>; 2]; 2], weights: I<Self>) -> I<Self> {
            let texels: [[[$int; $count]; 2]; 2] = x2!(|j| x2!(|i| cast(texels[j][i].to_array())));
            filter_bytes!($count x $int: $shuffle, $weigh, $multiply, $add, $subtract, $pack; self, weights, shuffles,
                |i, half, j| match half {
                    0 => $low(texels[j][0][i], texels[j][1][i]),
                    _ => $high(texels[j][0][i], texels[j][1][i]),
                })
        }

        #[inline(always)]
        unsafe fn bilinear_at(self, rows: [&[i32]; 2], indices: &Lanes<i32>, weights: I<Self>) -> I<Self> {
            filter_bytes!($count x $int: $shuffle, $weigh, $multiply, $add, $subtract, $pack; self, weights, shuffles,
                |i, half, j| {
                    let mut pairs: [__m128i; 4 / $count] = cast([0; LANES / $count]);
                    for group in 0..4 / $count {
                        let lane = LANES / $count * i + 4 * group + 2 * half;
                        pairs[group] = load_pairs(rows[j], indices.0[lane], indices.0[lane + 1]);
                    }
                    $shuffle(cast(pairs), shuffles[4][0])
                })
        }
    };
    ($count:literal x $int:ty: $shuffle:ident, $weigh:ident, $multiply:ident, $add:ident, $subtract:ident, $pack:ident;
     $s:ident, $weights:ident, $shuffles:ident, |$i:ident, $half:ident, $j:ident| $interleaved:expr) => {{
        // Given constants, the compiler would make two shuffles out of each.
        let $shuffles: &[[$int; $count]; 5] = bytemuck::cast_ref(opaque(&SHUFFLES));
        let mut words: [$int; $count] = cast($weights.to_array());
        for $i in 0..$count {
            // SAFETY: the level proves that the CPU has the instructions. The caller answers for any indices.
            words[$i] = unsafe {
                let [low, high] = x2!(|$half| {
                    let [across, up] = x2!(|axis| $shuffle(words[$i], $shuffles[2 * $half + axis][0]));
                    let [first, second] = x2!(|$j| $weigh($interleaved, across));
                    let sum = $add(first, $multiply($subtract(first, second), up));
                    $multiply(sum, cast([-256i16; 32 / $count]))
                });
                $pack(low, high)
            };
        }
        I::load_array($s, cast(words))
    }};
}

/// The same reference, to something whose value the compiler no longer knows.
#[inline(always)]
fn opaque<T>(value: &T) -> &T {
    let mut address = std::ptr::from_ref(value).expose_provenance();
    // SAFETY: there is no instruction, so the address stays that of `value`.
    unsafe {
        asm!("/* {} */", inout(reg) address, options(pure, nomem, nostack, preserves_flags));
        &*std::ptr::with_exposed_provenance(address)
    }
}

/// Two words from each index. The compiler takes three instructions for this.
///
/// # Safety
/// The CPU has AVX, and the words are inside the table.
#[inline(always)]
unsafe fn load_pairs(table: &[i32], first: i32, second: i32) -> __m128i {
    let pairs;
    // SAFETY: the caller's promise.
    unsafe {
        asm!(
            "vmovq {pairs}, qword ptr [{table} + 4 * {first}]",
            "vmovhps {pairs}, {pairs}, qword ptr [{table} + 4 * {second}]",
            pairs = out(xmm_reg) pairs,
            table = in(reg) table.as_ptr(),
            first = in(reg) first as u32 as usize,
            second = in(reg) second as u32 as usize,
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    pairs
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
    by_register!(4 x __m128, __m128i: _mm_cvtps_epi32, _mm_unpacklo_ps, _mm_unpackhi_ps, _mm_shuffle_ps, _mm_madd_epi16);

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
    by_register!(2 x __m256, __m256i: _mm256_cvtps_epi32, _mm256_unpacklo_ps, _mm256_unpackhi_ps, _mm256_shuffle_ps,
        _mm256_madd_epi16);
    filter_bytes!(2 x __m256i: _mm256_unpacklo_epi8, _mm256_unpackhi_epi8, _mm256_shuffle_epi8, _mm256_maddubs_epi16,
        _mm256_mulhrs_epi16, _mm256_add_epi16, _mm256_sub_epi16, _mm256_packus_epi16);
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
        let (halves, to, sets): ([__m256i; 2], _, _) = (cast(values.to_array()), &mut to[..LANES], lanes.to_le_bytes());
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
    by_register!(1 x __m512, __m512i: _mm512_cvtps_epi32, _mm512_unpacklo_ps, _mm512_unpackhi_ps, _mm512_shuffle_ps,
        _mm512_madd_epi16);
    filter_bytes!(1 x __m512i: _mm512_unpacklo_epi8, _mm512_unpackhi_epi8, _mm512_shuffle_epi8, _mm512_maddubs_epi16,
        _mm512_mulhrs_epi16, _mm512_add_epi16, _mm512_sub_epi16, _mm512_packus_epi16);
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
