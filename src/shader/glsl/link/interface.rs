//! Gives attributes and varyings their ports.

use super::stage::{Unit, settle_length, unite};
use super::{Attribute, Linked, require};
use crate::shader::glsl::Outcome;
use crate::shader::glsl::syntax::Storage;
use crate::shader::{Port, limits};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Where the variables are that the stages share, in scalars.
pub struct Interface {
    pub uniforms: FxHashMap<String, usize>,
    pub varyings: FxHashMap<String, Range<usize>>,
}

pub fn built_in_ports(name: &str, scalars: usize) -> Vec<(Port, u8)> {
    let port = |element: u8| {
        Some(match &name["gl_".len()..] {
            "Vertex" | "Position" | "FragCoord" => Port::Position,
            "Normal" => Port::Normal,
            "Color" | "FrontColor" => Port::Color(0),
            "SecondaryColor" | "FrontSecondaryColor" => Port::Color(1),
            "BackColor" => Port::BackColor(0),
            "BackSecondaryColor" => Port::BackColor(1),
            "FogCoord" | "FogFragCoord" => Port::Fog,
            "TexCoord" => Port::TexCoord(element),
            "PointSize" => Port::PointSize,
            "ClipVertex" => Port::ClipVertex,
            "FrontFacing" => Port::FrontFacing,
            "PointCoord" => Port::PointCoord,
            "FragColor" => Port::AllBuffers,
            "FragData" => Port::Buffer(element),
            "FragDepth" => Port::Depth,
            other => Port::TexCoord(other.strip_prefix("MultiTexCoord")?.parse().ok()?),
        })
    };
    (0..scalars).map_while(|scalar| Some((port((scalar / 4) as u8)?, scalar as u8 % 4))).collect()
}

impl Linked {
    /// Varyings are packed with no gaps.
    pub(super) fn place_varyings(
        &mut self,
        vertex: Option<&Unit>,
        fragment: Option<&Unit>,
    ) -> Outcome<FxHashMap<String, Range<usize>>> {
        let (mut places, mut scalars) = (FxHashMap::default(), 0);
        let (Some(vertex), Some(fragment)) = (vertex, fragment) else { return Ok(places) };
        for input in
            fragment.globals.iter().filter(|input| input.qualifiers.storage == Storage::Varying && !input.is_built_in())
        {
            let output = vertex.global(&input.name).filter(|output| output.qualifiers.storage == Storage::Varying);
            let is_given = output.is_some_and(|output| output.is_written || vertex.is_es());
            require!(is_given || !input.is_used, "the vertex shader does not write the varying '{}'", input.name);
            let mut varying = input.clone();
            if let Some(output) = output {
                varying.qualifiers.invariant &= output.qualifiers.invariant || !vertex.is_all_invariant();
                unite(&mut varying, output)?;
            }
            settle_length(&mut varying);
            if input.is_used {
                self.has_centroid |= varying.qualifiers.centroid;
                places.insert(varying.name, scalars..scalars + varying.ty.size());
                scalars += varying.ty.size();
            }
            require!(
                scalars <= 4 * limits::VARYING_VECTORS,
                "the varyings have more than {} floats",
                4 * limits::VARYING_VECTORS
            );
        }
        // GLSL ES 1.00, section 4.6.4.
        for (input, output) in [("gl_FragCoord", "gl_Position"), ("gl_PointCoord", "gl_PointSize")] {
            let is_invariant =
                |unit: &Unit, name| unit.global(name).is_some_and(|variable| variable.qualifiers.invariant);
            let agrees = !is_invariant(fragment, input) || is_invariant(vertex, output) || vertex.is_all_invariant();
            require!(agrees || !vertex.is_es(), "{input} is invariant, and {output} is not");
        }
        self.varying_vectors = scalars.div_ceil(4);
        Ok(places)
    }

    pub(super) fn place_attributes(&mut self, vertex: &Unit, bindings: &dyn Fn(&str) -> Option<usize>) -> Outcome {
        const COUNT: usize = limits::VERTEX_ATTRIBUTES;
        let span = |first: usize, attribute: &Attribute| ((1u32 << attribute.ty.columns()) - 1) << first;
        let mut taken = 0;
        for variable in vertex.used(Storage::Attribute) {
            let attribute =
                Attribute { name: variable.name.clone(), ty: variable.ty.clone(), location: bindings(&variable.name) };
            // Generic attribute 0 is the position by another name.
            taken |= attribute.location.map_or((attribute.name == "gl_Vertex").into(), |first| span(first, &attribute));
            require!(taken >> COUNT == 0, "the attribute '{}' is bound too high for its size", attribute.name);
            self.attributes.push(attribute);
        }
        let is_open = |attribute: &&mut Attribute| attribute.location.is_none() && !attribute.name.starts_with("gl_");
        let mut open: Vec<_> = self.attributes.iter_mut().filter(is_open).collect();
        open.sort_by_key(|attribute| std::cmp::Reverse(attribute.ty.columns()));
        for attribute in open {
            let first = (0..=COUNT - attribute.ty.columns()).find(|&first| span(first, attribute) & taken == 0);
            let first = first
                .ok_or_else(|| format!("the attribute '{}' does not fit in the {COUNT} locations", attribute.name))?;
            (attribute.location, taken) = (Some(first), taken | span(first, attribute));
        }
        Ok(())
    }
}
