//! The texture functions (GLSL 1.20, section 8.7; GLSL ES 3.00, section 8.8).

use super::Lowerer;
use crate::shader::glsl::Stage;
use crate::shader::glsl::tree::{LookupDetail, LookupForm};
use crate::shader::{Detail, Lookup, Op, Target, Value};

fn padded<const N: usize>(values: &[Value]) -> [Value; N] {
    std::array::from_fn(|index| values.get(index).copied().unwrap_or(Value::ZERO))
}

impl Lowerer<'_> {
    fn coordinates(&mut self, LookupForm { sampler, projects, .. }: LookupForm, given: &[Value]) -> [Value; 4] {
        let (axes, last) = (sampler.target.axes(), given.len() - 1);
        let mut coords = padded(&given[..axes]);
        if sampler.target.is_layered() {
            coords[3] = given[axes];
        }
        if sampler.shadow {
            coords[2 + usize::from(sampler.target == Target::Cube)] = given[last - usize::from(projects)];
        }
        for value in coords.iter_mut().filter(|value| projects && **value != Value::ZERO) {
            *value = self.builder.binary(Op::Divide, *value, given[last]);
        }
        coords
    }

    pub(super) fn lookup(&mut self, form: LookupForm, arguments: &[Vec<Value>]) -> [Value; 4] {
        let (which, sampler) = (arguments[0][0], form.sampler);
        let coords =
            if form.detail == LookupDetail::Size { [Value::ZERO; 4] } else { self.coordinates(form, &arguments[1]) };
        let detail = match (form.detail, arguments.get(2 + usize::from(form.offset.is_some()))) {
            (LookupDetail::Size, _) => Detail::Size(arguments[1][0]),
            (LookupDetail::Fetch, _) => Detail::Fetch(arguments[2][0]),
            (LookupDetail::Level, _) => Detail::Level(arguments[2][0]),
            (LookupDetail::Gradients, _) => Detail::Gradients([padded(&arguments[2]), padded(&arguments[3])]),
            (LookupDetail::Implicit, Some(bias)) => Detail::Bias(bias[0]),
            _ if self.stage() == Some(Stage::Vertex) => Detail::Level(Value::ZERO),
            _ => Detail::Implicit,
        };
        let offset = padded(form.offset.map_or(&[], |place| &arguments[place]));
        let offset = offset.map(|texels| self.builder.as_constant(texels).unwrap_or(0) as i8);
        let lookup =
            Lookup { sampler: 0, coords, detail, offset, integer: sampler.scalar.is_integer(), results: [None; 4] };
        // A sampler that an index chooses at run time may be any of its type.
        let (known, mut color) = (self.builder.as_constant(which), [Value::ZERO; 4]);
        for (index, candidate) in self.samplers.iter().enumerate() {
            if candidate.0 == sampler && known.is_none_or(|known| known as usize == index) {
                let texel = self.builder.lookup(Lookup { sampler: index, ..lookup });
                let is_chosen = self.builder.is(which, index);
                color = [0, 1, 2, 3].map(|c| self.builder.select(is_chosen, texel[c], color[c]));
            }
        }
        color
    }
}
