//! The signatures of the texture functions. A name spells out what its function does.

use super::built_ins::{Overload, floats};
use crate::shader::glsl::tree::{LookupDetail, LookupForm, Operation};
use crate::shader::glsl::{Extension, Language, Scalar, Stage, Type};
use crate::shader::{SamplerType, Target};

pub fn overloads(name: &str, stage: Stage, language: &Language) -> Vec<Overload> {
    if language.is_300() { generic(name, stage, language) } else { older(name, stage, language) }.unwrap_or_default()
}

/// GLSL ES 3.00, section 8.8.
fn generic(name: &str, stage: Stage, language: &Language) -> Option<Vec<Overload>> {
    use LookupDetail::*;
    let (stem, has_offset) = name.strip_suffix("Offset").map_or((name, false), |stem| (stem, true));
    let (projects, detail) = match stem {
        "textureSize" if !has_offset => (false, Size),
        "texelFetch" => (false, Fetch),
        "texture" | "textureProj" => (stem.contains("Proj"), Implicit),
        "textureLod" | "textureProjLod" => (stem.contains("Proj"), Level),
        "textureGrad" | "textureProjGrad" => (stem.contains("Proj"), Gradients),
        _ => return None,
    };
    let (integers, mut overloads) = (|rows| Type::vector(Scalar::Int, rows), Vec::new());
    for sampler in SamplerType::all().filter(|sampler| sampler.exists(language)) {
        let SamplerType { scalar, target, shadow } = sampler;
        let (axes, is_cube, is_layered) = (target.axes(), target == Target::Cube, target.is_layered());
        let (given, is_shadow_array) = (axes + usize::from(is_layered), shadow && is_layered);
        let is_missing = match detail {
            Fetch => shadow || is_cube,
            Level => shadow && target != Target::D2,
            Implicit => has_offset && is_shadow_array,
            _ => false,
        };
        if is_missing || is_cube && has_offset || projects && (is_cube || is_layered) {
            continue;
        }
        let least = given + usize::from(shadow) + usize::from(projects);
        for width in least..=if projects { 4 } else { least } {
            let mut parameters = vec![Type::Sampler(sampler)];
            parameters.extend(match detail {
                Size => vec![Type::INT],
                Fetch => vec![integers(width), Type::INT],
                Implicit => vec![floats(width)],
                Level => vec![floats(width), Type::FLOAT],
                Gradients => vec![floats(width), floats(axes), floats(axes)],
            });
            let offset = has_offset.then_some(parameters.len());
            parameters.extend(offset.map(|_| integers(axes)));
            let result = match detail {
                Size => integers(given - usize::from(is_cube)),
                _ => Type::vector(scalar, if shadow { 1 } else { 4 }),
            };
            for _ in 0..1 + usize::from(detail == Implicit && stage == Stage::Fragment && !is_shadow_array) {
                let operation = Operation::Lookup(LookupForm { sampler, projects, detail, offset });
                overloads.push(Overload { result: result.clone(), parameters: parameters.clone(), operation });
                // The bias.
                parameters.push(Type::FLOAT);
            }
        }
    }
    Some(overloads)
}

/// GLSL 1.20, section 8.7, and the extensions that add to it.
fn older(name: &str, stage: Stage, language: &Language) -> Option<Vec<Overload>> {
    let (shadow, has_lod) = (name.starts_with("shadow"), language.has(Extension::ShaderTextureLod));
    let name = name.strip_prefix(if shadow { "shadow" } else { "texture" })?;
    let (name, detail) = match (name.strip_suffix("Lod"), name.strip_suffix("GradARB")) {
        (Some(name), _) if stage == Stage::Vertex || has_lod => (name, LookupDetail::Level),
        (_, Some(name)) if has_lod => (name, LookupDetail::Gradients),
        _ => (name, LookupDetail::Implicit),
    };
    let (projects, sampler) = (
        name.ends_with("Proj"),
        SamplerType::named(Scalar::Float, name.strip_suffix("Proj").unwrap_or(name), shadow, language)?,
    );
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
        operation: Operation::Lookup(LookupForm { sampler, projects, detail, offset: None }),
    };
    Some(tails.iter().flat_map(|tail| widths.map(|width| overload(width, tail))).collect())
}
