//! The signatures of the built-in functions (GLSL 1.20, chapter 8).

use crate::shader::glsl::tree::{LookupDetail, Operation};
use crate::shader::glsl::{Extension, Language, Scalar, Stage, Type};
use crate::shader::{SamplerType, Target};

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

fn floats(rows: usize) -> Type {
    Type::vector(Scalar::Float, rows)
}

pub fn overloads(name: &str, stage: Stage, language: &Language) -> Vec<Overload> {
    let exists = match name {
        "outerProduct" | "transpose" => language.is_120(),
        "dFdx" | "dFdy" | "fwidth" => {
            stage == Stage::Fragment && (!language.is_es() || language.has(Extension::StandardDerivatives))
        }
        _ => !(name.starts_with("noise") && language.is_es()),
    };
    let mut rows = SIGNATURES.iter().chain(&NOISE).filter(|_| exists);
    let Some((name, signatures)) = rows.find_map(|row| Some((row.0.split(' ').find(|known| *known == name)?, row.1)))
    else {
        return lookups(name, stage, language).unwrap_or_default();
    };
    let mut overloads = Vec::new();
    for signature in signatures.split(' ') {
        for rows in if signature.contains('g') { 1 } else { 2 }..=4 {
            for columns in if signature.contains('m') && language.is_120() { 2..=4 } else { rows..=rows } {
                let types = signature.bytes().map(|letter| match letter {
                    b'g' | b'v' => floats(rows),
                    b'r' => floats(columns),
                    b'i' => Type::vector(Scalar::Int, rows),
                    b'b' => Type::vector(Scalar::Bool, rows),
                    b'B' => Type::BOOL,
                    b'm' => Type::Numeric(Scalar::Float, rows, columns),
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

/// Section 8.7, and the extensions that add to it. A lookup's name spells out what it does.
fn lookups(name: &str, stage: Stage, language: &Language) -> Option<Vec<Overload>> {
    let (shadow, has_lod) = (name.starts_with("shadow"), language.has(Extension::ShaderTextureLod));
    let name = name.strip_prefix(if shadow { "shadow" } else { "texture" })?;
    let (name, detail) = match (name.strip_suffix("Lod"), name.strip_suffix("GradARB")) {
        (Some(name), _) if stage == Stage::Vertex || has_lod => (name, LookupDetail::Level),
        (_, Some(name)) if has_lod => (name, LookupDetail::Gradients),
        _ => (name, LookupDetail::Implicit),
    };
    let (projects, sampler) =
        (name.ends_with("Proj"), SamplerType::named(name.strip_suffix("Proj").unwrap_or(name), shadow, language)?);
    let (target, given) = (sampler.target, sampler.target.axes() + usize::from(sampler.target.is_layered()));
    let widths = match (projects, shadow) {
        (true, _) if target == Target::Cube || target.is_layered() => return None,
        (true, true) => [4; 2],
        (true, false) => [given + 1, 4],
        (false, true) => [given.max(2) + 1; 2],
        (false, false) => [given; 2],
    };
    let has_levels = target != Target::Rectangle && !(shadow && target == Target::D2Array);
    let tails = match detail {
        LookupDetail::Implicit if has_levels && stage == Stage::Fragment => vec![vec![], vec![Type::FLOAT]],
        LookupDetail::Implicit => vec![vec![]],
        LookupDetail::Level if has_levels => vec![vec![Type::FLOAT]],
        LookupDetail::Gradients if !target.is_layered() => vec![vec![floats(target.axes()); 2]],
        _ => return None,
    };
    let overload = |width, tail: &Vec<Type>| Overload {
        result: floats(4),
        parameters: [Type::Sampler(sampler), floats(width)].iter().chain(tail).cloned().collect(),
        operation: Operation::Lookup { sampler, projects, detail },
    };
    Some(tails.iter().flat_map(|tail| widths.map(|width| overload(width, tail))).collect())
}
