//! The built-in functions (GLSL 1.20 and ES 3.00, chapter 8), made of the intermediate form's few operations.

use super::Lowerer;
use super::expressions::at;
use crate::shader::glsl::tree::{Expression, Relation};
use crate::shader::glsl::{Scalar, Type};
use crate::shader::{Op, Value, formula};
use std::f32::consts::{FRAC_PI_2, LN_2, LOG2_E, PI};

impl Lowerer<'_> {
    fn inner(&mut self, a: &[Value], b: &[Value]) -> Value {
        self.builder.dot(a.iter().copied().zip(b.iter().copied()))
    }

    /// Of the square matrix that the rows and the columns in two sets leave of `matrix`, which has `size` of each.
    fn determinant(&mut self, matrix: &[Value], size: usize, rows: u32, columns: u32) -> Value {
        let column = columns.trailing_zeros() as usize;
        let terms = (0..size).filter(|row| rows >> row & 1 != 0).enumerate().fold(None, |sum, (place, row)| {
            let minor = self.determinant(matrix, size, rows ^ 1 << row, columns ^ 1 << column);
            let term = self.builder.binary(Op::Multiply, matrix[column * size + row], minor);
            Some(sum.map_or(term, |sum| self.builder.binary([Op::Add, Op::Subtract][place % 2], sum, term)))
        });
        terms.unwrap_or(Value::ONE)
    }

    pub(super) fn built_in(
        &mut self,
        name: &str,
        ty: &Type,
        operands: &[Expression],
        arguments: &[Vec<Value>],
    ) -> Vec<Value> {
        let first = &operands[0].ty;
        let [x, y, z] = [0, 1, 2].map(|index| &arguments[index % arguments.len()][..]);
        macro_rules! each {
            (|$i:ident| $formula:tt) => {
                (0..ty.size()).map(|$i| formula!(self.builder, $formula)).collect()
            };
        }
        match name {
            "dot" => vec![self.inner(x, y)],
            "length" if x.len() == 1 => each!(|i| (Abs {x[i]})),
            "length" => vec![formula!(self.builder, (Sqrt {self.inner(x, x)}))],
            "distance" => {
                let between = x.iter().zip(y).map(|(&a, &b)| self.builder.binary(Op::Subtract, a, b)).collect();
                self.built_in("length", ty, operands, &[between])
            }
            "normalize" => {
                let scale = formula!(self.builder, (Divide 1.0 (Sqrt {self.inner(x, x)})));
                each!(|i| (Multiply {x[i]} scale))
            }
            "cross" => {
                each!(|i| (Subtract (Multiply {at(x, i + 1)} {at(y, i + 2)}) (Multiply {at(x, i + 2)} {at(y, i + 1)})))
            }
            "faceforward" => each!(|i| (Select (Less {self.inner(z, y)} 0.0) {x[i]} (Negate {x[i]}))),
            "reflect" => each!(|i| (Add {x[i]} (Multiply (Multiply {self.inner(y, x)} [-2.0]) {y[i]}))),
            "refract" => {
                let (cosine, eta) = (self.inner(y, x), z[0]);
                let k = formula!(self.builder, (Subtract 1.0 (Multiply (Multiply eta eta) (Subtract 1.0 (Multiply cosine cosine)))));
                let along = formula!(self.builder, (Add (Multiply eta cosine) (Sqrt k)));
                each!(|i| (Select (Less k 0.0) 0.0 (Subtract (Multiply eta {x[i]}) (Multiply along {y[i]}))))
            }
            "outerProduct" => each!(|i| (Multiply {at(x, i)} {y[i / x.len()]})),
            "transpose" => (0..x.len()).map(|i| x[i % first.columns() * ty.columns() + i / first.columns()]).collect(),
            "determinant" | "inverse" => {
                let (size, all) = (first.columns(), (1 << first.columns()) - 1);
                let determinant = self.determinant(x, size, all, all);
                let element = |i: usize| {
                    let minor = self.determinant(x, size, all ^ 1 << (i / size), all ^ 1 << (i % size));
                    let sign = [1.0, -1.0][(i / size + i % size) % 2];
                    formula!(self.builder, (Divide (Multiply minor [sign]) determinant))
                };
                if name == "inverse" { (0..x.len()).map(element).collect() } else { vec![determinant] }
            }
            "mix" if operands[2].ty.scalar() == Some(Scalar::Bool) => each!(|i| (Select {z[i]} {y[i]} {x[i]})),
            _ if name.contains("BitsTo") => x.to_vec(),
            _ if name.starts_with("pack") => {
                let [low, high] = [0, 1].map(|i| self.builder.pack(name, x[i]));
                vec![formula!(self.builder, (Or low (ShiftLeft high (Bits 16))))]
            }
            _ if name.starts_with("unpack") => {
                let halves = [formula!(self.builder, (ShiftLeft {x[0]} (Bits 16))), x[0]];
                halves.map(|half| self.builder.unpack(name, half)).into()
            }
            "any" => vec![x.iter().fold(Value::ZERO, |any, &value| self.builder.binary(Op::Or, any, value))],
            "all" => vec![x.iter().fold(Value::TRUE, |all, &value| self.builder.binary(Op::And, all, value))],
            "atan" if arguments.len() == 1 => x.iter().map(|&y| self.arctangent(y, Value::ONE)).collect(),
            _ if name.starts_with("noise") => (0..ty.size()).map(|component| self.noise(x, component)).collect(),
            _ => (0..ty.size())
                .map(|i| {
                    self.component(name, first.scalar().unwrap_or(Scalar::Float), [x, y, z].map(|values| at(values, i)))
                })
                .collect(),
        }
    }

    /// The functions that work on each component by itself.
    fn component(&mut self, name: &str, scalar: Scalar, [x, y, z]: [Value; 3]) -> Value {
        let b = &mut self.builder;
        match name {
            "abs" if scalar == Scalar::Int => formula!(b, (Select (IntLess x (Bits 0)) (IntSubtract (Bits 0) x) x)),
            "sign" if scalar == Scalar::Int => formula!(b, (IntSubtract (IntLess x (Bits 0)) (IntLess (Bits 0) x))),
            "min" | "max" if scalar.is_integer() => {
                let is_first =
                    self.compare(if name == "min" { Relation::Less } else { Relation::Greater }, scalar, x, y);
                self.builder.select(is_first, x, y)
            }
            "clamp" if scalar.is_integer() => {
                let raised = self.component("max", scalar, [x, y, z]);
                self.component("min", scalar, [raised, z, z])
            }
            "sinh" | "cosh" | "tanh" | "asinh" | "acosh" | "atanh" => self.hyperbolic(name, x),
            "trunc" => b.truncate(x),
            "round" | "roundEven" => b.round(x),
            "isnan" => formula!(b, (IntLess [f32::INFINITY] (Abs x))),
            "isinf" => formula!(b, (IntEqual [f32::INFINITY] (Abs x))),
            "radians" => formula!(b, (Multiply x [PI / 180.0])),
            "degrees" => formula!(b, (Multiply x [180.0 / PI])),
            "sin" => formula!(b, (Sin x)),
            "cos" => formula!(b, (Cos x)),
            "tan" => formula!(b, (Divide (Sin x) (Cos x))),
            "asin" | "acos" => {
                let other = formula!(b, (Sqrt (Multiply (Subtract 1.0 x) (Add 1.0 x))));
                if name == "asin" { self.arctangent(x, other) } else { self.arctangent(other, x) }
            }
            "atan" => self.arctangent(x, y),
            "pow" if b.as_constant(y) == Some(2f32.to_bits()) => formula!(b, (Multiply x x)),
            "pow" => formula!(b, (Exp2 (Multiply (Log2 x) y))),
            "exp" => formula!(b, (Exp2 (Multiply x [LOG2_E]))),
            "log" => formula!(b, (Multiply (Log2 x) [LN_2])),
            "exp2" => formula!(b, (Exp2 x)),
            "log2" => formula!(b, (Log2 x)),
            "sqrt" => formula!(b, (Sqrt x)),
            "inversesqrt" => formula!(b, (Divide 1.0 (Sqrt x))),
            "abs" => formula!(b, (Abs x)),
            "sign" => formula!(b, (Select (Less x 0.0) [-1.0] (And (Less 0.0 x) 1.0))),
            "floor" => formula!(b, (Floor x)),
            "ceil" => formula!(b, (Negate (Floor (Negate x)))),
            "fract" => formula!(b, (Subtract x (Floor x))),
            "mod" => formula!(b, (Subtract x (Multiply y (Floor (Divide x y))))),
            "min" => formula!(b, (Min x y)),
            "max" => formula!(b, (Max x y)),
            "clamp" => formula!(b, (Min (Max x y) z)),
            "mix" => formula!(b, (Add (Multiply x (Subtract 1.0 z)) (Multiply y z))),
            "step" => formula!(b, (Select (Less y x) 0.0 1.0)),
            "smoothstep" => {
                let t = formula!(b, (Min (Max (Divide (Subtract z x) (Subtract y x)) 0.0) 1.0));
                formula!(b, (Multiply (Multiply t t) (Add (Multiply t [-2.0]) 3.0)))
            }
            "matrixCompMult" => formula!(b, (Multiply x y)),
            "dFdx" => b.difference(0, x),
            "dFdy" => b.difference(1, x),
            "fwidth" => formula!(b, (Add (Abs {b.difference(0, x)}) (Abs {b.difference(1, x)}))),
            "not" => b.not(x),
            "lessThan" => self.compare(Relation::Less, scalar, x, y),
            "lessThanEqual" => self.compare(Relation::LessEqual, scalar, x, y),
            "greaterThan" => self.compare(Relation::Greater, scalar, x, y),
            "greaterThanEqual" => self.compare(Relation::GreaterEqual, scalar, x, y),
            "equal" => self.compare(Relation::Equal, scalar, x, y),
            "notEqual" => self.compare(Relation::NotEqual, scalar, x, y),
            _ => unreachable!("{name} has a signature and no definition"),
        }
    }

    /// The odd ones work on the magnitude, and take the first terms of their series near zero.
    fn hyperbolic(&mut self, name: &str, x: Value) -> Value {
        let b = &mut self.builder;
        let size = formula!(b, (Abs x));
        let (rising, falling) =
            (formula!(b, (Exp2 (Multiply size [LOG2_E]))), formula!(b, (Exp2 (Multiply size [-LOG2_E]))));
        let mut area = |sign: f32| {
            // The square would overflow long after the 1 has stopped to matter.
            let root = formula!(b, (Select (Less size 1e9) (Sqrt (Add (Multiply x x) [sign])) size));
            formula!(b, (Multiply (Log2 (Add size root)) [LN_2]))
        };
        let (value, cubic) = match name {
            "acosh" => return area(-1.0),
            "asinh" => (area(1.0), -1.0 / 6.0),
            "cosh" => return formula!(b, (Multiply (Add rising falling) 0.5)),
            "sinh" => (formula!(b, (Multiply (Subtract rising falling) 0.5)), 1.0 / 6.0),
            "tanh" => {
                let square = formula!(b, (Multiply falling falling));
                (formula!(b, (Divide (Subtract 1.0 square) (Add 1.0 square))), -1.0 / 3.0)
            }
            _ => (formula!(b, (Multiply (Log2 (Divide (Add 1.0 size) (Subtract 1.0 size))) [LN_2 / 2.0])), 1.0 / 3.0),
        };
        let series = formula!(b, (Add (Multiply (Multiply (Multiply x x) size) [cubic]) size));
        formula!(b, (Or (Select (Less size 0.03125) series value) (And x [-0.0])))
    }

    /// The angle of (x, y), within 1e-6.
    fn arctangent(&mut self, y: Value, x: Value) -> Value {
        // Abramowitz and Stegun, formula 4.4.49, from the highest power down.
        const SERIES: [f32; 8] =
            [-0.016_165_737, 0.042_909_615, -0.075_289_64, 0.106_562_64, -0.142_089, 0.199_935_51, -0.333_331_45, 1.0];
        let b = &mut self.builder;
        let (across, up) = (formula!(b, (Abs x)), formula!(b, (Abs y)));
        let t = formula!(b, (Min (Divide (Min across up) (Max (Max across up) [f32::MIN_POSITIVE])) 1.0));
        let series = SERIES
            .into_iter()
            .fold(b.float(0.002_866_225_7), |sum, term| formula!(b, (Add (Multiply sum (Multiply t t)) [term])));
        let angle = formula!(b, (Multiply series t));
        let angle = formula!(b, (Select (Less across up) (Subtract [FRAC_PI_2] angle) angle));
        formula!(b, (Or (Select (Less x 0.0) (Subtract [PI] angle) angle) (And y [-0.0])))
    }

    /// Section 8.9: smooth, within [-1, 1] and 0 on average. It is a sum of waves whose periods share no multiple.
    fn noise(&mut self, point: &[Value], component: usize) -> Value {
        const WAVES: usize = 4;
        let b = &mut self.builder;
        (component * WAVES..).take(WAVES).fold(Value::ZERO, |sum, wave| {
            let phase = point.iter().enumerate().fold(b.float(wave as f32 * 2.4), |phase, (axis, &x)| {
                let spread = libm::sqrtf((wave * 4 + axis) as f32 * 31.0 + 2.5) % 1.0;
                formula!(b, (Add phase (Multiply x [(3.0 + 3.0 * spread) * if wave >> axis & 1 == 0 { 1.0 } else { -1.0 }])))
            });
            formula!(b, (Add sum (Multiply (Sin phase) [1.0 / WAVES as f32])))
        })
    }
}
