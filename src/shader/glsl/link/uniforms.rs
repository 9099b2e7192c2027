//! Lays out uniform storage, and names its parts as the API does (OpenGL 2.1, section 2.15.3).

use super::stage::{Unit, settle_length, unite};
use super::{Linked, Member, require};
use crate::shader::glsl::syntax::Storage;
use crate::shader::glsl::tree::Variable;
use crate::shader::glsl::{Outcome, Type};
use crate::shader::limits;
use rustc_hash::{FxHashMap, FxHashSet};

/// An active uniform: anything but a structure, or an array of such.
#[derive(Debug)]
pub struct Uniform {
    /// Without a last `[0]`.
    pub name: String,
    /// Of an element, if it is an array.
    pub ty: Type,
    pub length: Option<usize>,
    /// What the API calls its size: an array ends with the last element that is read, if any is.
    pub active_length: usize,
    /// In words.
    pub offset: usize,
    /// Those of an array's elements follow each other.
    pub location: usize,
    /// A member of a block has neither an offset nor a location.
    pub member: Option<Member>,
}

impl Uniform {
    pub fn full_name(&self) -> String {
        self.name.clone() + self.length.map_or("", |_| "[0]")
    }

    pub fn words(&self) -> std::ops::Range<usize> {
        self.offset..self.offset + self.ty.size() * self.length.unwrap_or(1)
    }
}

/// A part of the fixed-function state that the code reads: `variable[index].field`.
#[derive(Debug)]
pub struct StateUniform {
    /// Without `gl_`. An assembly program also has ProgramMatrix, and runs of Env and Local parameters.
    pub variable: String,
    pub index: usize,
    pub field: String,
    pub words: std::ops::Range<usize>,
}

impl Linked {
    /// Returns the word of uniform storage for each scalar of each variable.
    pub(super) fn place_uniforms(&mut self, units: [Option<&Unit>; 2]) -> Outcome<FxHashMap<String, Vec<usize>>> {
        let (mut all, mut places) = (Vec::<Variable>::new(), FxHashMap::default());
        for unit in units.into_iter().flatten() {
            for variable in unit.globals.iter().filter(|variable| variable.qualifiers.storage == Storage::Uniform) {
                let place = *places.entry(&variable.name).or_insert(all.len());
                match all.get_mut(place) {
                    Some(known) => {
                        let agrees = known.qualifiers.precision == variable.qualifiers.precision;
                        require!(agrees || !unit.is_300(), "'{}' has two precisions", variable.name);
                        unite(known, variable)?
                    }
                    None => all.push(variable.clone()),
                }
            }

            let is_counted = |variable: &&Variable| {
                variable.qualifiers.storage == Storage::Uniform
                    && !variable.is_built_in()
                    && variable.block.is_none()
                    && (variable.is_used || variable.has_initializer)
            };
            let (used, most) = (unit.globals.iter().filter(is_counted), 4 * limits::UNIFORM_VECTORS);
            require!(
                used.map(Variable::size).sum::<usize>() <= most,
                "a stage's uniforms have more than {most} components"
            );
            let blocks = unit.globals.iter().filter(|variable| variable.block.is_some());
            let count: usize = blocks.map(|block| block.ty.size() / block.ty.element().size()).sum();
            require!(
                count <= limits::UNIFORM_BLOCKS,
                "a stage has more than {} uniform blocks",
                limits::UNIFORM_BLOCKS
            );
        }
        let mut offsets = FxHashMap::default();
        // The locations that a program can set come first.
        let (built_in, own): (Vec<_>, _) =
            all.iter().filter(|variable| variable.block.is_none()).partition(|variable| variable.is_built_in());
        for variable in own.into_iter().chain(built_in).filter(|variable| variable.is_used || variable.has_initializer)
        {
            let mut variable = variable.clone();
            settle_length(&mut variable);
            let offset = self.initial_values.len();
            self.add_uniform(variable.name.clone(), &variable.ty, offset);
            if variable.is_built_in() {
                self.add_state(&variable, offset);
            }
            self.initial_values.extend(variable.value.unwrap_or_else(|| vec![0; variable.ty.size()]));
            offsets.insert(variable.name, (offset..self.initial_values.len()).collect());
        }
        for (variable, facts) in all.iter().filter_map(|variable| Some((variable, variable.block.as_ref()?))) {
            let is_used =
                units.map(|unit| unit.and_then(|unit| unit.global(&variable.name)).is_some_and(|own| own.is_used));
            offsets.insert(variable.name.clone(), self.add_block(variable, facts, is_used)?);
        }
        let mut names = FxHashSet::default();
        if let Some(second) = self.uniforms.iter().find(|uniform| !names.insert(&uniform.name)) {
            return Err(format!("two uniforms are called '{}'", second.name));
        }
        Ok(offsets)
    }

    fn add_uniform(&mut self, name: String, ty: &Type, mut offset: usize) {
        match (ty, ty.element()) {
            (Type::Structure(structure), _) => {
                for (field, ty) in &structure.fields {
                    self.add_uniform(format!("{name}.{field}"), ty, offset);
                    offset += ty.size();
                }
            }
            (&Type::Array(_, length), element @ Type::Structure(_)) => {
                (0..length).for_each(|index| {
                    self.add_uniform(format!("{name}[{index}]"), element, offset + index * element.size())
                });
            }
            (_, element) => {
                let length = ty.is_array().then(|| ty.size() / element.size());
                let location = self.uniforms.last().map_or(0, |last| last.location + last.length.unwrap_or(1));
                let active_length = length.unwrap_or(1);
                let uniform =
                    Uniform { name, ty: element.clone(), length, active_length, offset, location, member: None };
                if let Type::Sampler(sampler) = *element {
                    self.samplers.extend(uniform.words().map(|word| (sampler, word)));
                }
                self.uniforms.push(uniform);
            }
        }
    }

    fn add_state(&mut self, variable: &Variable, mut offset: usize) {
        let element = variable.ty.element();
        let whole = [(String::new(), element.clone())];
        for index in 0..variable.ty.size() / element.size() {
            for (field, ty) in if let Type::Structure(structure) = element { &structure.fields[..] } else { &whole } {
                let (variable, words) = (variable.name["gl_".len()..].into(), offset..offset + ty.size());
                offset = words.end;
                self.state_uniforms.push(StateUniform { variable, index, field: field.clone(), words });
            }
        }
    }

    /// Places in the list of uniforms stay as they are if there are blocks.
    pub(in crate::shader) fn drop_unread(&mut self) {
        let is_read = |words: &_| self.vertex.iter().chain(&self.fragment).any(|code| code.reads_uniforms(words));
        self.state_uniforms.retain(|state| is_read(&state.words));
        for uniform in self.uniforms.iter_mut().filter(|uniform| uniform.member.is_none()) {
            let (start, size) = (uniform.offset, uniform.ty.size());
            let last =
                (0..uniform.active_length).rfind(|index| is_read(&(start + index * size..start + (index + 1) * size)));
            uniform.active_length = last.map_or(uniform.active_length, |last| last + 1);
        }
        if self.blocks.is_empty() {
            self.uniforms.retain(|uniform| !uniform.name.starts_with("gl_") || is_read(&uniform.words()));
        }
    }
}
