//! The signatures of the built-in functions (GLSL 1.20 and ES 3.00, chapter 8).

use super::lookups;
use crate::shader::glsl::tree::Operation;
use crate::shader::glsl::{Extension, Language, Scalar, Stage, Type};

pub struct Overload {
    pub result: Type,
    pub parameters: Vec<Type>,
    pub operation: Operation,
}

/// Names, and signatures with a letter for the result and one for each parameter. `g` is a float or a vector of them,
/// `v`, `i` and `b` are vectors of floats, integers and booleans, a digit is that many floats, and `B` is a bool. `m`
/// is a matrix, `t` its transpose, `v` its column and `r` its row.
const SIGNATURES: [(&str, &str); 21] = [
    ("radians degrees sin cos tan asin acos exp log exp2 log2 sqrt inversesqrt abs sign floor ceil fract", "gg"),
    ("normalize dFdx dFdy fwidth", "gg"),
    ("atan", "gg ggg"),
    ("pow reflect", "ggg"),
    ("mod min max", "ggg gg1"),
    ("clamp", "gggg gg11"),
    ("mix", "gggg ggg1"),
    ("step", "ggg g1g"),
    ("smoothstep", "gggg g11g"),
    ("length", "1g"),
    ("distance dot", "1gg"),
    ("cross", "333"),
    ("faceforward", "gggg"),
    ("refract", "ggg1"),
    ("matrixCompMult", "mmm"),
    ("outerProduct", "mvr"),
    ("transpose", "tm"),
    ("lessThan lessThanEqual greaterThan greaterThanEqual", "bvv bii"),
    ("equal notEqual", "bvv bii bbb"),
    ("any all", "Bb"),
    ("not", "bb"),
];

const NOISE: [(&str, &str); 4] = [("noise1", "1g"), ("noise2", "2g"), ("noise3", "3g"), ("noise4", "4g")];

/// `x`, `y` and `z` are as `g`, of integers, unsigned integers and booleans. `u` is a vector of unsigned integers, `I`
/// and `U` are single integers, and `s` is a square matrix.
const SIGNATURES_300: [(&str, &str); 17] = [
    ("sinh cosh tanh asinh acosh atanh trunc round roundEven", "gg"),
    ("abs sign", "xx"),
    ("modf", "ggg"),
    ("min max", "xxx xxI yyy yyU"),
    ("clamp", "xxxx xxII yyyy yyUU"),
    ("mix", "gggz"),
    ("isnan isinf", "zg"),
    ("floatBitsToInt", "xg"),
    ("floatBitsToUint", "yg"),
    ("intBitsToFloat", "gx"),
    ("uintBitsToFloat", "gy"),
    ("packSnorm2x16 packUnorm2x16 packHalf2x16", "U2"),
    ("unpackSnorm2x16 unpackUnorm2x16 unpackHalf2x16", "2U"),
    ("determinant", "1s"),
    ("inverse", "ss"),
    ("lessThan lessThanEqual greaterThan greaterThanEqual", "buu"),
    ("equal notEqual", "buu"),
];

pub fn floats(rows: usize) -> Type {
    Type::vector(Scalar::Float, rows)
}

pub fn overloads(name: &str, stage: Stage, language: &Language) -> Vec<Overload> {
    let exists = match name {
        "outerProduct" | "transpose" => language.has_120_types(),
        "dFdx" | "dFdy" | "fwidth" => {
            stage == Stage::Fragment && (!language.is_100() || language.has(Extension::StandardDerivatives))
        }
        _ => !(name.starts_with("noise") && language.is_es()),
    };
    let rows = SIGNATURES.iter().chain(&NOISE).chain(SIGNATURES_300.iter().filter(|_| language.is_300()));
    let found = rows.filter(|_| exists).filter_map(|row| Some((row.0.split(' ').find(|known| *known == name)?, row.1)));
    let mut overloads = lookups::overloads(name, stage, language);
    for (name, signature) in found.flat_map(|(name, all)| all.split(' ').map(move |signature| (name, signature))) {
        for rows in if signature.contains(['g', 'x', 'y']) { 1 } else { 2 }..=4 {
            for columns in if signature.contains('m') && language.has_120_types() { 2..=4 } else { rows..=rows } {
                let types = signature.bytes().map(|letter| match letter {
                    b'g' | b'v' => floats(rows),
                    b'r' => floats(columns),
                    b'i' | b'x' => Type::vector(Scalar::Int, rows),
                    b'u' | b'y' => Type::vector(Scalar::Uint, rows),
                    b'I' => Type::INT,
                    b'U' => Type::vector(Scalar::Uint, 1),
                    b'b' | b'z' => Type::vector(Scalar::Bool, rows),
                    b'B' => Type::BOOL,
                    b'm' | b's' => Type::Numeric(Scalar::Float, rows, columns),
                    b't' => Type::Numeric(Scalar::Float, columns, rows),
                    digit => floats((digit - b'0').into()),
                });
                let mut parameters: Vec<_> = types.collect();
                overloads.push(Overload {
                    result: parameters.remove(0),
                    parameters,
                    operation: Operation::BuiltIn(name),
                });
            }
        }
    }
    overloads
}
