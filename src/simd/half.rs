//! Floats of 16 bits, two to a word.

use super::*;

/// How the exponents' biases differ, in place.
const REBIAS: i32 = (127 - 15) << 23;
const SMALLEST_NORMAL: f32 = 1.0 / 16384.0;
const INFINITY: i32 = 0x7c00;

/// The low half of each word, and the high one.
#[inline(always)]
pub fn from_halves<S: Isa>(words: I<S>) -> [F<S>; 2] {
    x2!(|i| {
        let half = [words << 16, words][i];
        let magnitude = (half & 0x7fff_0000) >> 3;
        let normal = magnitude + magnitude.simd_ge(INFINITY << 13).select(half.simd.i(2 * REBIAS), half.simd.i(REBIAS));
        // Taking away a leading one makes a denormal half without a denormal float, which would be slow.
        let denormal = (normal + (1 << 23)).bitcast::<F<S>>() - SMALLEST_NORMAL;
        (magnitude.simd_lt(1 << 23).select(denormal.bitcast(), normal) | half & i32::MIN).bitcast()
    })
}

/// Ties go to even, and every NaN becomes the same one.
#[inline(always)]
pub fn to_halves<S: Isa>(values: [F<S>; 2]) -> I<S> {
    let [low, high] = x2!(|i| {
        let (s, value) = (values[i].simd, values[i]);
        let magnitude: I<S> = at_most(value.abs(), 65536.0).bitcast();
        let normal = (magnitude + (0xfff - REBIAS) + (magnitude >> 13 & 1)) >> 13;
        // The last place of 0.5 is worth that of a denormal half.
        let denormal = (value.abs() + 0.5).bitcast::<I<S>>() - 0.5f32.to_bits() as i32;
        let half = value.abs().simd_lt(SMALLEST_NORMAL).select(denormal, normal);
        value.simd_eq(value).select(half | value.bitcast::<I<S>>() >> 16 & 0x8000, s.i(INFINITY | 0x200))
    });
    low | high << 16
}

#[cfg(test)]
mod tests {
    use super::*;
    use ::half::f16;

    #[test]
    fn conversions_agree_with_the_half_crate() {
        for (level, bits) in
            Level::available().into_iter().flat_map(|level| (0..=u16::MAX).map(move |bits| (level, bits)))
        {
            let exact = f16::from_bits(bits).to_f32();
            let decoded = dispatch!(level, s => x2!(|i| from_halves(s.i(i32::from(bits) << (16 * i)))[i][0]));
            assert!(
                decoded.iter().all(|x| x.to_bits() == exact.to_bits() || x.is_nan() && exact.is_nan()),
                "{bits:#x}"
            );

            let tie = (exact + f16::from_bits(bits.wrapping_add(1)).to_f32()) / 2.0;
            for value in [exact, tie.next_down(), tie, tie.next_up(), exact * 1.0003, exact * 1e9] {
                let wanted = if value.is_nan() { f16::NAN } else { f16::from_f32(value) }.to_bits();
                let encoded = dispatch!(level, s => to_halves([s.f(value); 2])[0]);
                assert_eq!(encoded as u32, u32::from(wanted) * 0x1_0001, "{value}");
            }
        }
    }
}
