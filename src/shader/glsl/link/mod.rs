//! Joins shaders into a program (OpenGL 2.1, sections 2.15.2 and 2.15.3).

mod interface;
mod stage;
mod uniforms;

pub use uniforms::{StateUniform, Uniform};

use super::{Outcome, Shader, Stage, Type};
use crate::shader::{Code, SamplerType, limits};
use interface::Interface;
use stage::Unit;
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
    pub has_centroid: bool,
    pub uniforms: Vec<Uniform>,
    pub state_uniforms: Vec<StateUniform>,
    /// Each with the word of uniform storage that holds its texture unit.
    pub samplers: Vec<(SamplerType, usize)>,
    /// The first contents of uniform storage, a word for each scalar.
    pub initial_values: Vec<u32>,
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

/// `bindings` has the locations that the program asked for. The error is the log.
pub fn link(shaders: &[&Shader], bindings: &dyn Fn(&str) -> Option<usize>) -> Result<Linked, String> {
    join(shaders, bindings).map_err(|cause| format!("error: {cause}\n"))
}

fn join(shaders: &[&Shader], bindings: &dyn Fn(&str) -> Option<usize>) -> Outcome<Linked> {
    let (vertex, fragment) = (Unit::new(shaders, Stage::Vertex)?, Unit::new(shaders, Stage::Fragment)?);
    let mut linked = Linked::default();
    let interface = Interface {
        uniforms: linked.place_uniforms(vertex.iter().chain(&fragment))?,
        varyings: linked.place_varyings(vertex.as_ref(), fragment.as_ref())?,
    };
    vertex.iter().try_for_each(|unit| linked.place_attributes(unit, bindings))?;
    let lower =
        |unit: &Option<Unit>| unit.as_ref().map(|unit| unit.lower(&linked, &interface).map(Arc::new)).transpose();
    (linked.vertex, linked.fragment) = (lower(&vertex)?, lower(&fragment)?);
    let fits = linked.vertex.iter().chain(&linked.fragment).all(|code| code.samplers.len() <= limits::IMAGE_UNITS);
    require!(fits, "a stage uses more than {} samplers", limits::IMAGE_UNITS);
    linked.drop_unread_state();
    Ok(linked)
}
