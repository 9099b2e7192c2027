//! Gives attributes, varyings and outputs their ports.

use super::stage::{Unit, settle_length, unite};
use super::{Attribute, Linked, require};
use crate::shader::glsl::Outcome;
use crate::shader::glsl::syntax::Storage;
use crate::shader::{Port, limits};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Where the variables are that the stages share, in scalars.
pub struct Interface {
    pub uniforms: FxHashMap<String, Vec<usize>>,
    pub varyings: FxHashMap<String, Range<usize>>,
    pub captured: Vec<(String, Range<usize>)>,
}

pub fn built_in_ports(name: &str, scalars: usize) -> Vec<(Port, u8)> {
    let port = |element: u8| {
        Some(match &name["gl_".len()..] {
            "Vertex" | "Position" | "FragCoord" => Port::Position,
            "VertexID" | "InstanceID" => Port::Ids,
            "Normal" => Port::Normal,
            "Color" | "FrontColor" => Port::Color(0),
            "SecondaryColor" | "FrontSecondaryColor" => Port::Color(1),
            "BackColor" => Port::BackColor(0),
            "BackSecondaryColor" => Port::BackColor(1),
            "FogCoord" | "FogFragCoord" => Port::Fog,
            "TexCoord" => Port::TexCoord(element),
            "PointSize" => Port::PointSize,
            "ClipVertex" => Port::ClipVertex,
            "ClipDistance" => Port::ClipDistances(element),
            "FrontFacing" => Port::FrontFacing,
            "PointCoord" => Port::PointCoord,
            "FragColor" => Port::AllBuffers,
            "FragData" => Port::Buffer(element),
            "FragDepth" => Port::Depth,
            other => Port::TexCoord(other.strip_prefix("MultiTexCoord")?.parse().ok()?),
        })
    };
    let first = usize::from(name == "gl_InstanceID");
    (first..first + scalars).map_while(|scalar| Some((port((scalar / 4) as u8)?, scalar as u8 % 4))).collect()
}

impl Linked {
    /// Varyings are packed with no gaps, but that the flat ones start a new vector.
    pub(super) fn place_varyings(
        &mut self,
        vertex: Option<&Unit>,
        fragment: Option<&Unit>,
    ) -> Outcome<FxHashMap<String, Range<usize>>> {
        // The scalars of the smooth ones, and of the flat ones.
        let (mut places, mut scalars, mut flats) = (FxHashMap::default(), [0; 2], Vec::new());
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
                if vertex.is_300() {
                    (varying.qualifiers.invariant, varying.qualifiers.centroid) =
                        (output.qualifiers.invariant, output.qualifiers.centroid);
                    if input.qualifiers.is_flat() == output.qualifiers.is_flat() {
                        varying.qualifiers.interpolation = output.qualifiers.interpolation;
                    }
                }
                unite(&mut varying, output)?;
            }
            settle_length(&mut varying);
            if input.is_used {
                self.has_centroid |= input.qualifiers.centroid;
                let end = &mut scalars[usize::from(input.qualifiers.is_flat())];
                flats.extend(input.qualifiers.is_flat().then_some(&input.name));
                places.insert(varying.name, *end..*end + varying.ty.size());
                *end += varying.ty.size();
            }
            require!(
                scalars[0] + scalars[1] <= 4 * limits::VARYING_VECTORS,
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
        let [smooth, flat] = scalars.map(|scalars| scalars.div_ceil(4));
        (self.varying_vectors, self.flat_vectors) = (smooth + flat, flat);
        for name in flats {
            places.entry(name.clone()).and_modify(|place| *place = place.start + 4 * smooth..place.end + 4 * smooth);
        }
        Ok(places)
    }

    pub(super) fn place_attributes(&mut self, vertex: &Unit, bindings: &dyn Fn(&str) -> Option<usize>) -> Outcome {
        const COUNT: usize = limits::VERTEX_ATTRIBUTES;
        let span = |first: usize, attribute: &Attribute| ((1u32 << attribute.ty.columns()) - 1) << first;
        let (mut taken, mut declared) = (0, 0);
        for variable in vertex.globals.iter().filter(|variable| variable.qualifiers.storage == Storage::Attribute) {
            let given = variable.qualifiers.layout.location.map(|location| COUNT.min(location as usize));
            let location = given.or_else(|| bindings(&variable.name));
            let attribute = Attribute { name: variable.name.clone(), ty: variable.ty.clone(), location };
            // Generic attribute 0 is the position by another name.
            let own = location.map_or((attribute.name == "gl_Vertex").into(), |first| span(first, &attribute));
            // Declarations decide what is aliasing, whether or not they are used (GLSL ES 3.10 and later say so).
            require!(own & declared == 0 || !vertex.is_300(), "the attribute '{}' shares a location", attribute.name);
            declared |= own;
            if !variable.is_used {
                continue;
            }
            taken |= own;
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

    pub(super) fn place_outputs(&mut self, fragment: &Unit) -> Outcome {
        for output in fragment.globals.iter().filter(|variable| variable.qualifiers.storage == Storage::Output) {
            let (name, first) = (&output.name, output.qualifiers.layout.location.unwrap_or(0) as usize);
            let end = first.saturating_add(output.ty.size() / output.ty.element().size());
            require!(end <= limits::DRAW_BUFFERS, "the output '{name}' is beyond the last draw buffer");
            let is_alone = self.outputs.iter().all(|other| other.1.end <= first || end <= other.1.start);
            require!(is_alone, "the output '{name}' shares a location");
            self.outputs.push((name.clone(), first..end));
        }
        Ok(())
    }
}
