//! Setting and reading uniforms (OpenGL 2.1, section 2.15.3).

use super::Contents;
use super::queries::element;
use crate::api::{Address, Feature, GlResult, Values, fail, require};
use crate::context::Context;
use crate::shader::limits::COMBINED_IMAGE_UNITS;
use crate::shader::{Linked, Scalar, Type, Uniform, limits};
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

/// What a command gives for each element: the kind of scalar, rows and columns.
#[derive(Clone, Copy)]
pub struct Shaped(pub Scalar, pub usize, pub usize);

impl Shaped {
    pub const fn floats(rows: usize, columns: usize) -> Self {
        Self(Scalar::Float, rows, columns)
    }

    pub const fn integers(rows: usize) -> Self {
        Self(Scalar::Int, rows, 1)
    }

    pub const fn unsigned(rows: usize) -> Self {
        Self(Scalar::Uint, rows, 1)
    }
}

/// The uniform, and its words from the location's element on.
fn find(linked: &Linked, location: i32) -> GlResult<(&Uniform, Range<usize>)> {
    let place = location as u32 as usize;
    let before = &linked.uniforms[..linked.uniforms.partition_point(|uniform| uniform.location <= place)];
    match before.last() {
        Some(uniform) if place - uniform.location < uniform.active_length && !uniform.name.starts_with("gl_") => {
            Ok((uniform, uniform.offset + (place - uniform.location) * uniform.ty.size()..uniform.words().end))
        }
        _ => fail!(InvalidOperation, "{location} is not the location of a uniform of the program"),
    }
}

impl Context {
    pub fn get_uniform_location(&mut self, program: u32, name: Address) -> i32 {
        self.locate("glGetUniformLocation", program, name, |linked, name| {
            linked.uniforms.iter().find_map(|uniform| {
                let index = element(name, &uniform.name, uniform.length.map_or(0, |_| uniform.active_length))?;
                (!name.starts_with(b"gl_") && uniform.member.is_none()).then(|| uniform.location + index)
            })
        })
    }

    pub fn get_uniform(&mut self, program: u32, location: i32) -> GlResult<Values> {
        let mut table = self.program_table();
        let Contents { linked, values, .. } = &*table.executable(program)?.contents.lock();
        let (Uniform { ty, .. }, words) = find(linked, location)?;
        Ok(Values::numbers(values[words][..ty.size()].iter().map(|&word| match ty {
            Type::Numeric(Scalar::Float, ..) => f64::from(f32::from_bits(word)),
            Type::Numeric(Scalar::Bool, ..) => f64::from(word & 1),
            Type::Numeric(Scalar::Uint, ..) => f64::from(word),
            _ => f64::from(word as i32),
        })))
    }

    pub fn uniform_floats<const N: usize>(&mut self, location: i32, values: [f32; N]) -> GlResult {
        self.uniform(location, Shaped::floats(N, 1), 1, false, &values.map(f32::to_bits))
    }

    pub fn uniform_integers<const N: usize>(&mut self, location: i32, values: [f64; N]) -> GlResult {
        self.uniform(location, Shaped::integers(N), 1, false, &values.map(|value| value as i32 as u32))
    }

    pub fn uniform_unsigned<const N: usize>(&mut self, location: i32, values: [f64; N]) -> GlResult {
        self.uniform(location, Shaped::unsigned(N), 1, false, &values.map(|value| value as u32))
    }

    /// Copies `count` elements of `size` words, or as many as can be used. A bad count is left for the command to refuse.
    pub fn client_elements(&mut self, location: i32, count: i32, size: usize, words: Address) -> GlResult<Vec<u32>> {
        let room = match &self.programs.current {
            _ if self.is_compiling_list() => 4 * limits::UNIFORM_VECTORS,
            Some((_, executable)) => {
                find(&executable.contents.lock().linked, location).map_or(0, |found| found.1.len())
            }
            None => 0,
        };
        self.client.read(words, (count.max(0) as usize).min(room / size) * size)
    }

    pub fn uniform(
        &mut self,
        location: i32,
        Shaped(scalar, rows, columns): Shaped,
        count: usize,
        transpose: bool,
        words: &[u32],
    ) -> GlResult {
        let may_transpose = !self.profile.is_es() || self.profile.has(Feature::ES_VERSION_3_0);
        require!(may_transpose || !transpose, InvalidValue, "transpose must be GL_FALSE");
        let Some((_, executable)) = &self.programs.current else {
            return fail!(InvalidOperation, "no program is in use");
        };
        if location == -1 {
            return Ok(());
        }
        let Contents { linked, values, .. } = &mut *executable.contents.lock();
        let ((uniform, place), size) = (find(linked, location)?, rows * columns);
        let (name, is_bool) = (&uniform.name, uniform.ty == Type::Numeric(Scalar::Bool, rows, columns));
        let is_sampler = matches!(uniform.ty, Type::Sampler(_)) && (scalar, size) == (Scalar::Int, 1);
        let fits = is_bool || is_sampler || uniform.ty == Type::Numeric(scalar, rows, columns);
        require!(fits, InvalidOperation, "'{name}' has type {}, which this command does not set", uniform.ty);
        require!(
            count <= 1 || uniform.length.is_some(),
            InvalidOperation,
            "count is {count}, but '{name}' is not an array"
        );
        let stored = &mut values[place];
        let words = &words[..words.len().min(stored.len())];
        if let Some(&unit) = words.iter().find(|&&unit| is_sampler && unit as usize >= COMBINED_IMAGE_UNITS) {
            return fail!(InvalidValue, "{} is not a texture unit", unit as i32);
        }
        let mut has_changed = false;
        for (i, to) in stored[..words.len()].iter_mut().enumerate() {
            let word = words[if transpose { i - i % size + i % rows * columns + i % size / rows } else { i }];
            let is_zero = word == 0 || scalar == Scalar::Float && word << 1 == 0;
            let word = if is_bool { u32::from(!is_zero).wrapping_neg() } else { word };
            has_changed |= std::mem::replace(to, word) != word;
        }
        if has_changed {
            executable.edits.fetch_add(1, Relaxed);
        }
        Ok(())
    }
}
