//! The built-in functions (GLSL 1.20, chapter 8), made of the intermediate form's few operations.

use super::Lowerer;
use super::expressions::at;
use crate::shader::glsl::tree::{LookupDetail, Relation};
use crate::shader::glsl::{Scalar, Stage, Type};
use crate::shader::{Detail, Lookup, Op, SamplerType, Value, formula};
use std::f32::consts::{FRAC_PI_2, LN_2, LOG2_E, PI};

impl Lowerer<'_> {
    fn inner(&mut self, a: &[Value], b: &[Value]) -> Value {
        self.builder.dot(a.iter().copied().zip(b.iter().copied()))
    }

    /// `first` is the type of the first argument.
    pub(super) fn built_in(&mut self, name: &str, ty: &Type, first: &Type, arguments: &[Vec<Value>]) -> Vec<Value> {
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
                self.built_in("length", ty, first, &[between])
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

    pub(super) fn lookup(
        &mut self,
        sampler: SamplerType,
        projects: bool,
        detail: LookupDetail,
        arguments: &[Vec<Value>],
    ) -> Vec<Value> {
        let (which, given, axes) = (arguments[0][0], &arguments[1], sampler.target.axes());
        let mut coords = [Value::ZERO; 4];
        coords[..axes].copy_from_slice(&given[..axes]);
        if sampler.target.is_layered() {
            coords[3] = given[axes];
        }
        if sampler.shadow {
            coords[2] = given[given.len() - 1 - usize::from(projects)];
        }
        if projects {
            let divide = |value| {
                if value == Value::ZERO {
                    value
                } else {
                    self.builder.binary(Op::Divide, value, given[given.len() - 1])
                }
            };
            coords = coords.map(divide);
        }
        let slope = |values: &[Value]| [0, 1, 2].map(|axis| values.get(axis).copied().unwrap_or(Value::ZERO));
        let detail = match (detail, arguments.get(2)) {
            (LookupDetail::Gradients, _) => Detail::Gradients([slope(&arguments[2]), slope(&arguments[3])]),
            (LookupDetail::Level, Some(level)) => Detail::Level(level[0]),
            (_, Some(bias)) => Detail::Bias(bias[0]),
            _ if self.stage() == Some(Stage::Vertex) => Detail::Level(Value::ZERO),
            _ => Detail::Implicit,
        };
        // A sampler that an index chooses at run time may be any of its type.
        let (known, mut color) = (self.builder.as_constant(which), [Value::ZERO; 4]);
        for (index, candidate) in self.samplers.iter().enumerate() {
            if candidate.0 == sampler && known.is_none_or(|known| known as usize == index) {
                let (texel, is_chosen) = (
                    self.builder.lookup(Lookup {
                        sampler: index,
                        coords,
                        detail,
                        offset: [0; 3],
                        integer: false,
                        results: [None; 4],
                    }),
                    self.builder.is(which, index),
                );
                color = [0, 1, 2, 3].map(|c| self.builder.select(is_chosen, texel[c], color[c]));
            }
        }
        color.into()
    }
}
