//! Joins shaders into a program (OpenGL 2.1, sections 2.15.2 and 2.15.3).

mod blocks;
mod captures;
mod interface;
mod stage;
mod uniforms;

pub use blocks::{Block, Member};
pub use uniforms::{StateUniform, Uniform};

use super::{Outcome, Shader, Stage, Type};
use crate::shader::{Code, SamplerType, limits};
use captures::Capture;
use interface::Interface;
use stage::Unit;
use std::ops::Range;
use std::sync::Arc;

/// An active attribute.
#[derive(Debug)]
pub struct Attribute {
    pub name: String,
    pub ty: Type,
    /// `None` if it is built in.
    pub location: Option<usize>,
}

#[derive(Debug, Default)]
pub struct Linked {
    pub vertex: Option<Arc<Code>>,
    pub fragment: Option<Arc<Code>>,
    pub attributes: Vec<Attribute>,
    /// The generic ports that pass between the stages.
    pub varying_vectors: usize,
    /// The last of those, which are not interpolated.
    pub flat_vectors: usize,
    pub has_centroid: bool,
    /// The fragment shader's own, with their draw buffers.
    pub outputs: Vec<(String, Range<usize>)>,
    /// The members of blocks come last.
    pub uniforms: Vec<Uniform>,
    pub blocks: Vec<Block>,
    pub state_uniforms: Vec<StateUniform>,
    /// Each with the word of uniform storage that holds its texture unit.
    pub samplers: Vec<(SamplerType, usize)>,
    /// The first contents of uniform storage, a word for each scalar.
    pub initial_values: Vec<u32>,
    pub captures: Vec<Capture>,
    /// What a vertex adds to each buffer of transform feedback.
    pub captured_words: Vec<usize>,
}

macro_rules! require {
    ($condition:expr, $($cause:tt)+) => {
        match $condition {
            true => {}
            false => return Err(format!($($cause)+)),
        }
    };
}

use require;

/// What the program has asked of the link.
pub struct Requests<'a> {
    pub attribute_location: &'a dyn Fn(&str) -> Option<usize>,
    /// The outputs that transform feedback records.
    pub captures: &'a [String],
    /// Whether each of them has a buffer of its own.
    pub separates_captures: bool,
}

/// The error is the log.
pub fn link(shaders: &[&Shader], requests: &Requests) -> Result<Linked, String> {
    super::with_deep_stack(|| join(shaders, requests)).map_err(|cause| format!("error: {cause}\n"))
}

fn join(shaders: &[&Shader], requests: &Requests) -> Outcome<Linked> {
    let agree = shaders.windows(2).all(|pair| pair[0].language.is_300() == pair[1].language.is_300());
    require!(agree, "the shaders have different versions");
    let (vertex, fragment) = (Unit::new(shaders, Stage::Vertex)?, Unit::new(shaders, Stage::Fragment)?);
    let mut linked = Linked::default();
    let interface = Interface {
        uniforms: linked.place_uniforms([vertex.as_ref(), fragment.as_ref()])?,
        varyings: linked.place_varyings(vertex.as_ref(), fragment.as_ref())?,
        captured: linked.place_captures(vertex.as_ref(), requests)?,
    };
    vertex.iter().try_for_each(|unit| linked.place_attributes(unit, requests.attribute_location))?;
    fragment.iter().try_for_each(|unit| linked.place_outputs(unit))?;
    let lower =
        |unit: &Option<Unit>| unit.as_ref().map(|unit| unit.lower(&linked, &interface).map(Arc::new)).transpose();
    (linked.vertex, linked.fragment) = (lower(&vertex)?, lower(&fragment)?);
    let fits = linked.vertex.iter().chain(&linked.fragment).all(|code| code.samplers.len() <= limits::IMAGE_UNITS);
    require!(fits, "a stage uses more than {} samplers", limits::IMAGE_UNITS);
    linked.drop_unread();
    Ok(linked)
}
