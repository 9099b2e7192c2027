//! Conversions of single numbers: normalised integers, small floats and sRGB.

use half::f16;
use once_cell::sync::Lazy;

/// Clamps to [0, 1] and rounds to a multiple of 1 / `max`. NaN gives 0.
#[inline(always)]
pub fn to_unorm(value: f32, max: f32) -> u32 {
    // Adding 2^23 leaves the rounded integer in the mantissa. Unlike a cast, it vectorises.
    (unit(value) * max + 8388608.0).to_bits() & 0x7f_ffff
}

/// Clamps to [0, 1]. NaN gives 0.
#[inline(always)]
pub fn unit(value: f32) -> f32 {
    let positive = if value > 0.0 { value } else { 0.0 };
    if positive < 1.0 { positive } else { 1.0 }
}

#[inline]
pub fn to_wide_unorm(value: f64, max: u32) -> u32 {
    (value.clamp(0.0, 1.0) * f64::from(max) + 0.5) as u32
}

#[inline]
pub fn to_snorm(value: f32, max: f32) -> i32 {
    (value.clamp(-1.0, 1.0) * max + 0.5f32.copysign(value)) as i32
}

#[inline]
pub fn from_snorm(value: f32, max: f32) -> f32 {
    (value / max).max(-1.0)
}

/// The unsigned floats of EXT_packed_float are halves without the sign and the lowest bits of the mantissa.
pub fn from_packed_float(word: u32) -> [f32; 4] {
    let field = |shift: u32, bits: u32| f16::from_bits(((word >> shift & ((1 << bits) - 1)) << (15 - bits)) as u16);
    [field(0, 11).to_f32(), field(11, 11).to_f32(), field(22, 10).to_f32(), 1.0]
}

pub fn to_packed_float([red, green, blue, _]: [f32; 4]) -> u32 {
    to_small_float(red, 6) | to_small_float(green, 6) << 11 | to_small_float(blue, 5) << 22
}

fn to_small_float(value: f32, mantissa_bits: u32) -> u32 {
    const SMALLEST_NORMAL: f32 = 1.0 / 16384.0;
    let infinity = 31 << mantissa_bits;
    if value.is_nan() {
        infinity | 1 << (mantissa_bits - 1)
    } else if value == f32::INFINITY {
        infinity
    } else if value < SMALLEST_NORMAL {
        (value / SMALLEST_NORMAL * (1 << mantissa_bits) as f32 + 0.5) as u32
    } else {
        let dropped = 23 - mantissa_bits;
        let rebiased = value.to_bits() - ((127 - 15) << 23);
        ((rebiased + (1 << (dropped - 1))) >> dropped).min(infinity - 1)
    }
}

fn power_of_two(exponent: i32) -> f32 {
    f32::from_bits(((exponent + 127) as u32) << 23)
}

pub fn from_shared_exponent(word: u32) -> [f32; 4] {
    let step = power_of_two((word >> 27) as i32 - 24);
    let field = |shift: u32| (word >> shift & 511) as f32 * step;
    [field(0), field(9), field(18), 1.0]
}

/// OpenGL ES 3.0, section 3.8.3.2.
pub fn to_shared_exponent([red, green, blue, _]: [f32; 4]) -> u32 {
    let color = [red, green, blue].map(|c| if c > 0.0 { c.min(65408.0) } else { 0.0 });
    let largest = color[0].max(color[1]).max(color[2]);
    let mantissa = |c: f32, exponent: i32| (f64::from(c * power_of_two(24 - exponent)) + 0.5) as u32;
    let first_try = ((largest.to_bits() >> 23) as i32 - 127).max(-16) + 16;
    let exponent = first_try + i32::from(mantissa(largest, first_try) == 512);
    let [red, green, blue] = color.map(|c| mantissa(c, exponent));
    red | green << 9 | blue << 18 | (exponent as u32) << 27
}

/// The linear value of each sRGB byte.
pub static SRGB_TO_LINEAR: Lazy<[f32; 256]> = Lazy::new(|| std::array::from_fn(|byte| srgb_curve(byte as f64)));

/// The nearest sRGB byte.
pub fn linear_to_srgb(linear: f32) -> u8 {
    static MIDPOINTS: Lazy<[f32; 255]> = Lazy::new(|| std::array::from_fn(|byte| srgb_curve(byte as f64 + 0.5)));
    MIDPOINTS.partition_point(|&midpoint| midpoint <= linear) as u8
}

fn srgb_curve(byte: f64) -> f32 {
    let encoded = byte / 255.0;
    (if encoded <= 0.04045 { encoded / 12.92 } else { libm::pow((encoded + 0.055) / 1.055, 2.4) }) as f32
}
