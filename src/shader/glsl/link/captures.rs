//! The outputs that transform feedback records (OpenGL ES 3.0, section 2.12.8).

use super::stage::Unit;
use super::{Linked, Requests, require};
use crate::shader::glsl::syntax::Storage;
use crate::shader::glsl::{Outcome, Type};
use crate::shader::limits;
use std::ops::Range;

#[derive(Debug)]
pub struct Capture {
    pub name: String,
    /// Of an element, if it is an array.
    pub ty: Type,
    pub length: usize,
}

/// The type and the first scalar of what `path`, such as "[2]" or ".field", names within a value.
fn part<'a>(ty: &'a Type, path: &str) -> Option<(&'a Type, usize)> {
    match (ty, path.as_bytes()) {
        (Type::Structure(structure), [b'.', ..]) => {
            let index = structure.fields.iter().position(|field| field.0 == path[1..])?;
            Some((&structure.fields[index].1, structure.fields[..index].iter().map(|field| field.1.size()).sum()))
        }
        (Type::Structure(_), _) => None,
        (_, []) => Some((ty, 0)),
        (Type::Array(element, length), [b'[', b'0'..=b'9', .., b']']) => {
            let index = path[1..path.len() - 1].parse::<usize>().ok().filter(|index| index < length)?;
            Some((element, index * element.size()))
        }
        _ => None,
    }
}

impl Linked {
    /// Returns each one's variable, and its scalars there.
    pub(super) fn place_captures(
        &mut self,
        vertex: Option<&Unit>,
        requests: &Requests,
    ) -> Outcome<Vec<(String, Range<usize>)>> {
        let mut places: Vec<(String, Range<usize>)> = Vec::new();
        for name in requests.captures {
            let (stem, path) = name.split_at(name.find(['[', '.']).unwrap_or(name.len()));
            let output = vertex.and_then(|vertex| vertex.global(stem)).filter(|variable| {
                variable.qualifiers.storage == Storage::Varying || variable.is_built_in() && !variable.is_read_only
            });
            let found = output.and_then(|output| part(&output.ty, path));
            let (ty, first) = found.ok_or_else(|| format!("the vertex shader has no output '{name}' to capture"))?;
            let scalars = first..first + ty.size();
            let is_new = places.iter().all(|old| old.0 != stem || old.1.end <= first || scalars.end <= old.1.start);
            require!(is_new, "'{name}' is captured twice");
            match self.captured_words.last_mut() {
                Some(words) if !requests.separates_captures => *words += ty.size(),
                _ => self.captured_words.push(ty.size()),
            }
            let most = if requests.separates_captures { 4 } else { limits::INTERLEAVED_COMPONENTS };
            let fits = self.captured_words.iter().all(|&words| words <= most);
            require!(fits, "with '{name}', a buffer of transform feedback takes more than {most} components");
            let element = ty.element();
            self.captures.push(Capture { name: name.clone(), ty: element.clone(), length: ty.size() / element.size() });
            places.push((stem.into(), scalars));
        }
        Ok(places)
    }
}
