//! What each operation does to 32-bit scalars. Folding and every SIMD level share these definitions, which have no
//! branches, so that a loop over lanes becomes vector instructions.

use std::f32::consts::{FRAC_1_PI, LN_2};

/// Declares `Op`, and `with_op!`, which gives each operation a match arm of its own.
macro_rules! operations {
    ($($name:ident),+) => {
        /// True is all bits set.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op { $($name),+ }

        macro_rules! with_op {
            ($op:expr, $known:ident => $body:expr) => {
                match $op { $(Op::$name => { const $known: Op = Op::$name; $body })+ }
            };
        }
        pub(super) use with_op;
    };
}

operations! {
    Copy, Add, Subtract, Multiply, Divide, MultiplyAdd, Min, Max, Floor, Sqrt, Exp2, Log2, Sin, Cos, Less, LessEqual,
    Equal, IntAdd, IntSubtract, IntMultiply, IntDivide, UintDivide, IntLess, IntEqual, And, Or, Xor, ShiftLeft,
    IntShiftRight, UintShiftRight, Select, ToFloat, ToInt
}

impl Op {
    #[inline(always)]
    pub fn apply(self, a: u32, b: u32, c: u32) -> u32 {
        let (x, y, z) = (f32::from_bits(a), f32::from_bits(b), f32::from_bits(c));
        let truth = |holds: bool| u32::from(holds).wrapping_neg();
        match self {
            Self::Copy => a,
            Self::Add => (x + y).to_bits(),
            Self::Subtract => (x - y).to_bits(),
            Self::Multiply => (x * y).to_bits(),
            Self::Divide => (x / y).to_bits(),
            Self::MultiplyAdd => (x * y + z).to_bits(),
            Self::Min => {
                if y.is_nan() {
                    a
                } else {
                    least(x, y).to_bits()
                }
            }
            Self::Max => {
                if y.is_nan() {
                    a
                } else {
                    greatest(x, y).to_bits()
                }
            }
            Self::Floor => floor(x).to_bits(),
            Self::Sqrt => x.sqrt().to_bits(),
            Self::Exp2 => exp2(x).to_bits(),
            Self::Log2 => log2(x).to_bits(),
            Self::Sin => sine(x, 0.0).to_bits(),
            Self::Cos => sine(x, 0.5).to_bits(),
            Self::Less => truth(x < y),
            Self::LessEqual => truth(x <= y),
            Self::Equal => truth(x == y),
            Self::IntAdd => a.wrapping_add(b),
            Self::IntSubtract => a.wrapping_sub(b),
            Self::IntMultiply => a.wrapping_mul(b),
            Self::IntDivide => {
                (a as i32).checked_div(b as i32).unwrap_or(a.wrapping_mul(b.wrapping_neg()) as i32) as u32
            }
            Self::UintDivide => a.checked_div(b).unwrap_or(0),
            Self::IntLess => truth((a as i32) < b as i32),
            Self::IntEqual => truth(a == b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a.wrapping_shl(b),
            Self::IntShiftRight => (a as i32).wrapping_shr(b) as u32,
            Self::UintShiftRight => a.wrapping_shr(b),
            Self::Select => a & b | !a & c,
            Self::ToFloat => (a as i32 as f32).to_bits(),
            // SAFETY: the value is clamped to the range of i32, which also replaces a NaN.
            Self::ToInt => unsafe {
                least(greatest(x, -2_147_483_648.0), 2_147_483_520.0).to_int_unchecked::<i32>() as u32
            },
        }
    }
}

/// `limit` if `x` is NaN, here and in `greatest`.
#[inline(always)]
fn least(x: f32, limit: f32) -> f32 {
    if x < limit { x } else { limit }
}

#[inline(always)]
fn greatest(x: f32, limit: f32) -> f32 {
    if x > limit { x } else { limit }
}

/// Adding this rounds a small number, and leaves it in the low bits of the sum.
const ROUNDER: f32 = 12_582_912.0;

#[inline(always)]
fn floor(x: f32) -> f32 {
    const WHOLE: f32 = 8_388_608.0;
    let nearest = if x.abs() < WHOLE { (x.abs() + WHOLE - WHOLE).copysign(x) } else { x };
    nearest - if nearest > x { 1.0 } else { 0.0 }
}

/// Exact for whole numbers.
#[inline(always)]
fn exp2(x: f32) -> f32 {
    // The scale must stay finite, so the series covers the last stretch alone, and overflows beyond it.
    let x = if x >= 128.0 { 129.0 } else { greatest(x, -127.0) };
    let rounded = least(x, 127.0) + ROUNDER;
    let t = (x - (rounded - ROUNDER)) * LN_2;
    let tail = ((t * (1.0 / 720.0) + 1.0 / 120.0) * t + 1.0 / 24.0) * t + 1.0 / 6.0;
    (((tail * t + 0.5) * t + 1.0) * t + 1.0) * f32::from_bits(rounded.to_bits().wrapping_add(127) << 23)
}

/// Of the magnitude, and exact for powers of two.
#[inline(always)]
fn log2(x: f32) -> f32 {
    const HALF_ROOT_TWO: i32 = 0x3f35_04f3;
    let shifted = x.abs().to_bits() as i32 - HALF_ROOT_TWO;
    let mantissa = f32::from_bits(((shifted & 0x7f_ffff) + HALF_ROOT_TWO) as u32);
    // The series of 2 artanh(t) / ln 2.
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    let square = t * t;
    let series = ((square * 0.431_717_7 + 0.576_714_4) * square + 0.961_798_8) * square + 2.885_39;
    let logarithm = if x.is_infinite() { f32::INFINITY } else { (shifted >> 23) as f32 + t * series };
    if x == 0.0 { f32::NEG_INFINITY } else { logarithm }
}

/// sin(x + π × `phase`).
#[inline(always)]
fn sine(x: f32, phase: f32) -> f32 {
    let rounded = x * FRAC_1_PI + phase + ROUNDER;
    let turns = rounded - ROUNDER - phase;
    // π in three parts, so that the first products are exact.
    let t = x - turns * 3.140_625 - turns * 9.675_026e-4 - turns * 1.509_958e-7;
    let square = t * t;
    // The last term is a little short of the series, so that the peak reaches 1.
    let tail = (square * -2.39e-8 + 1.0 / 362_880.0) * square - 1.0 / 5040.0;
    let value = ((tail * square + 1.0 / 120.0) * square - 1.0 / 6.0) * square * t + t;
    least(greatest(f32::from_bits(value.to_bits() ^ rounded.to_bits() << 31), -1.0), 1.0)
}

#[cfg(test)]
mod tests {
    use super::Op;

    #[test]
    fn functions_agree_with_libm() {
        type Reference = fn(f64) -> f64;
        let cases: [(Op, Reference); 5] = [
            (Op::Sin, libm::sin),
            (Op::Cos, libm::cos),
            (Op::Exp2, libm::exp2),
            (Op::Log2, |x| libm::log2(x.abs())),
            (Op::Floor, libm::floor),
        ];
        for (op, reference) in cases {
            for x in (-5000..5000).map(|step| step as f32 * 0.02 + 0.001) {
                let (found, exact) = (f64::from(f32::from_bits(op.apply(x.to_bits(), 0, 0))), reference(x.into()));
                assert!((found - exact).abs() <= 5e-7 * exact.abs().max(1.0), "{op:?}({x}) is {found}, not {exact}");
            }
        }
    }
}
