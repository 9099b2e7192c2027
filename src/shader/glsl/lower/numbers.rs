//! Rounding, and conversions between the forms of a number (GLSL ES 3.00, sections 5.4.1, 8.3 and 8.4).

use crate::shader::{Builder, Op, Value, formula};

/// Floats from here on are whole.
const WHOLE: f32 = 8_388_608.0;
const INFINITY: u32 = 0x7f80_0000;
/// The difference between the exponents' biases of floats and halves, in a float's bits.
const HALF_BIAS: u32 = (127 - 15) << 23;
/// The least normal half.
const HALF_NORMAL: f32 = 1.0 / 16384.0;

impl Builder {
    pub(super) fn truncate(&mut self, x: Value) -> Value {
        formula!(self, (Or (Floor (Abs x)) (And x [-0.0])))
    }

    /// The whole part and the fraction.
    pub(super) fn split(&mut self, x: Value) -> (Value, Value) {
        let whole = self.truncate(x);
        (whole, formula!(self, (Or (Select (Equal x whole) 0.0 (Subtract x whole)) (And x [-0.0]))))
    }

    /// Ties go to even.
    pub(super) fn round(&mut self, x: Value) -> Value {
        formula!(self, (Select (Less (Abs x) [WHOLE]) (Or (Subtract (Add (Abs x) [WHOLE]) [WHOLE]) (And x [-0.0])) x))
    }

    pub(super) fn unsigned_to_float(&mut self, x: Value) -> Value {
        formula!(self, (Add (Multiply (ToFloat (UintShiftRight x (Bits 16))) 65536.0) (ToFloat (And x (Bits 0xffff)))))
    }

    pub(super) fn float_to_unsigned(&mut self, x: Value) -> Value {
        const MIDDLE: f32 = 2_147_483_648.0;
        formula!(self, (Select (Less x [MIDDLE]) (ToInt x) (Xor (ToInt (Subtract x [MIDDLE])) (Bits 1 << 31))))
    }

    /// `name` is that of the function. The result has 16 bits.
    pub(super) fn pack(&mut self, name: &str, x: Value) -> Value {
        let (low, scale) = match name {
            "packSnorm2x16" => (-1.0, 32767.0),
            "packUnorm2x16" => (0.0, 65535.0),
            _ => return self.float_to_half(x),
        };
        let scaled = formula!(self, (Multiply (Min (Max x [low]) 1.0) [scale]));
        formula!(self, (And (ToInt {self.round(scaled)}) (Bits 0xffff)))
    }

    /// Of the high 16 bits of `x`.
    pub(super) fn unpack(&mut self, name: &str, x: Value) -> Value {
        match name {
            "unpackSnorm2x16" => formula!(self, (Max (Divide (ToFloat (IntShiftRight x (Bits 16))) 32767.0) [-1.0])),
            "unpackUnorm2x16" => formula!(self, (Divide (ToFloat (UintShiftRight x (Bits 16))) 65535.0)),
            _ => self.half_to_float(x),
        }
    }

    /// Rounds to the nearest, and ties to even.
    fn float_to_half(&mut self, x: Value) -> Value {
        let size = formula!(self, (Abs x));
        let is_odd = formula!(self, (And (UintShiftRight size (Bits 13)) (Bits 1)));
        let normal =
            formula!(self, (UintShiftRight (IntAdd (IntSubtract size (Bits HALF_BIAS - 0xfff)) is_odd) (Bits 13)));
        // The last bit of a float near 0.5 is worth that of a denormal half.
        let finite = formula!(self, (Select (Less size [HALF_NORMAL]) (IntSubtract (Add size 0.5) 0.5) normal));
        let beyond = formula!(self, (Select (IntLess (Bits INFINITY) size) (Bits 0x7e00) (Bits 0x7c00)));
        formula!(self, (Or (Select (Less size 65536.0) finite beyond) (UintShiftRight (And x [-0.0]) (Bits 16))))
    }

    fn half_to_float(&mut self, x: Value) -> Value {
        let size = formula!(self, (UintShiftRight (And x (Bits 0x7fff_0000)) (Bits 3)));
        let denormal = formula!(self, (Subtract (Or size [HALF_NORMAL]) [HALF_NORMAL]));
        let finite = formula!(self, (Select (IntLess size (Bits 1 << 23)) denormal (IntAdd size (Bits HALF_BIAS))));
        formula!(self, (Or (Select (IntLess size (Bits 31 << 23)) finite (Or size (Bits INFINITY))) (And x [-0.0])))
    }
}
