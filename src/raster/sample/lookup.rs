//! A shader's texture lookups (OpenGL 2.1, sections 2.15.4 and 3.11.2).

use super::{Choice, Sampler, Source, Texels};
use crate::raster::BoundShader;
use crate::raster::tile::{CHUNK, Component, Patch};
use crate::shader::{Detail, Frame, Lookup, Operand};
use crate::simd::*;

impl Sampler {
    /// `live` has the lanes that need a result, for each vector.
    #[inline(never)]
    pub fn look_up(&mut self, shader: &BoundShader, lookup: &Lookup, frame: &mut Frame, live: &[u16]) {
        dispatch!(level(), s => self.look_up_at(s, shader, lookup, frame, live))
    }

    #[inline(always)]
    fn look_up_at<S: Isa>(&mut self, s: S, shader: &BoundShader, lookup: &Lookup, frame: &mut Frame, live: &[u16]) {
        let (count, mut patches) = (live.len().min(CHUNK), [Patch::default(); CHUNK]);
        macro_rules! give {
            (|$index:ident| $color:expr) => {
                for $index in 0..count {
                    let color: [F<S>; 4] = $color;
                    x4!(|c| if let Some(register) = lookup.results[c] {
                        frame.register(register)[$index].set(color[c]);
                    });
                }
            };
        }
        let Some(stage) = &shader.textures[lookup.sampler] else {
            return give!(|_index| s.splat4(&[0.0, 0.0, 0.0, 1.0]));
        };
        let source = Source { texture: &stage.texture, facts: &stage.facts };
        let (kind, details): (_, &[Operand]) = match &lookup.detail {
            _ if !source.needs_detail() => (Choice::ByPatch, &[]),
            // A patch's central fragments may have been left out of a branch or a loop.
            Detail::Implicit => (if shader.bound.code.has_jumps { Choice::ByQuad } else { Choice::ByPatch }, &[]),
            Detail::Bias(bias) => (Choice::Biased, std::slice::from_ref(bias)),
            Detail::Level(level) | Detail::Fetch(level) | Detail::Size(level) => (Choice::Level, std::slice::from_ref(level)),
            Detail::Gradients(slopes) => (Choice::Gradients, slopes.as_flattened()),
        };
        let coords = &lookup.coords[..if source.is_plain { 2 } else { 4 }];
        for (columns, operands) in [(&mut self.coords[..], coords), (&mut self.given.details[..], details)] {
            for (column, &operand) in columns.iter_mut().zip(operands) {
                frame.copy(operand, &mut column[..count]);
            }
        }
        if source.is_layered() {
            frame.copy(lookup.coords[3], &mut self.given.layers[..count]);
        }
        patches.iter_mut().zip(live).for_each(|(patch, &mask)| patch.mask = mask);
        self.given.choice = kind;
        match self.run(s, stage, &patches[..count]) {
            Texels::Packed { words, swapped } => give!(|index| {
                let [first, green, third, alpha] = F::unpack(words[index].get(s));
                if swapped { [third, green, first, alpha] } else { [first, green, third, alpha] }
            }),
            Texels::Floats(columns) => give!(|index| x4!(|c| columns[c][index].get(s))),
        }
    }
}
