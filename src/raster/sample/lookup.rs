//! A shader's texture lookups (OpenGL 2.1, sections 2.15.4 and 3.11.2; GLSL ES 3.00, section 8.8).
//!
//! Which lanes are live depends on timing, so the result in a lane may depend only on lanes that are sure to have been
//! worked out: those of its quad.

use super::{Choice, Sampler, Source, Texels, floats};
use crate::raster::tile::{CHUNK, Component, Patch};
use crate::raster::{BoundShader, TextureStage};
use crate::shader::{Detail, Frame, Lookup, Operand};
use crate::simd::*;
use crate::texture::Swizzle;

impl Sampler {
    /// `live` has the lanes that need a result, for each vector.
    #[inline(never)]
    pub fn look_up(&mut self, shader: &BoundShader, lookup: &Lookup, frame: &mut Frame, live: &[u16]) {
        let live = &live[..live.len().min(CHUNK)];
        match (&shader.textures[lookup.sampler], lookup.detail) {
            (None, Detail::Size(_)) => fill(lookup, frame, [Swizzle::Zero; 4], live.len()),
            (None, _) => fill(lookup, frame, [Swizzle::Zero, Swizzle::Zero, Swizzle::Zero, Swizzle::One], live.len()),
            (Some(stage), Detail::Size(level)) => give_sizes(stage, lookup, level, frame, live.len()),
            (Some(stage), _) => dispatch!(level(), s => self.look_up_at(s, stage, lookup, frame, live)),
        }
    }

    #[inline(always)]
    fn look_up_at<S: Isa>(&mut self, s: S, stage: &TextureStage, lookup: &Lookup, frame: &mut Frame, live: &[u16]) {
        let (source, count) = (Source { texture: &stage.texture, facts: &stage.facts }, live.len());
        let (choice, details): (_, &[Operand]) = match &lookup.detail {
            Detail::Fetch(level) | Detail::Size(level) => (Choice::Level, std::slice::from_ref(level)),
            _ if !source.needs_detail() && lookup.offset == [0; 3] => (Choice::ByPatch, &[]),
            Detail::Implicit => (Choice::ByQuad, &[]),
            Detail::Bias(bias) => (Choice::Biased, std::slice::from_ref(bias)),
            Detail::Level(level) => (Choice::Level, std::slice::from_ref(level)),
            Detail::Gradients(slopes) => (Choice::Gradients, slopes.as_flattened()),
        };
        let coords = &lookup.coords[..if source.is_plain { 2 } else { 4 }];
        for (columns, operands) in [(&mut self.coords[..], coords), (&mut self.given.details[..], details)] {
            for (column, &operand) in columns.iter_mut().zip(operands) {
                frame.copy(operand, &mut column[..count]);
            }
        }
        if source.is_layered() || source.faces > 1 {
            frame.copy(lookup.coords[3], &mut self.given.layers[..count]);
        }
        (self.given.choice, self.given.offset) = (choice, lookup.offset);

        // Texels that have never been written lack the components that the format fixes.
        let fixed = source.texture.base.expand(Swizzle::IDENTITY, Swizzle::Zero, Swizzle::One);
        let is_depth = source.texture.images[0].format().base.has_depth();
        let fixed = if is_depth && !matches!(lookup.detail, Detail::Fetch(_)) { Swizzle::IDENTITY } else { fixed };
        let swizzle = source.texture.swizzle.map(|from| fixed.get(from as usize).copied().unwrap_or(from));
        let mut patches = [Patch::default(); CHUNK];
        patches.iter_mut().zip(live).for_each(|(patch, &lanes)| patch.mask = lanes);
        let texels = match lookup.detail {
            Detail::Fetch(_) => {
                outlined!(as fetch, s, self.fetch(s, &source, &patches[..count]));
                Texels::Floats(&self.floats)
            }
            _ => self.run(s, stage, &patches[..count]),
        };
        give(s, lookup, frame, texels, swizzle, count);
        fill(lookup, frame, swizzle, count);
    }

    /// texelFetch. A texel or a level that does not exist gives the nearest that does.
    #[inline(always)]
    fn fetch<S: Isa>(&mut self, s: S, source: &Source, patches: &[Patch]) {
        let (images, given) = (&source.texture.images, &self.given);
        for (index, patch) in (0..CHUNK).zip(patches) {
            let levels = given.details[0][index].get(s).bitcast::<I<S>>().max(0).min(images.len() as i32 - 1);
            let third = if source.is_layered() { &given.layers } else { &self.coords[2] };
            let at = x3!(|c| [&self.coords[0], &self.coords[1], third][c][index].get(s).bitcast::<I<S>>());
            let (mut color, mut left) = ([s.f(0.0); 4], patch.mask);
            while left != 0 {
                let level = levels[left.trailing_zeros() as usize];
                let (image, lanes) = (&*images[level as usize], levels.simd_eq(level));
                let sizes = x3!(|c| image.extent().sizes()[c] as i32);
                let [x, y, z] = x3!(|c| (at[c] + i32::from(given.offset[c])).max(0).min(sizes[c] - 1));
                let texels = floats::gather(s, image, (z * sizes[1] + y) * sizes[0] + x);
                color = x4!(|c| lanes.select(texels[c], color[c]));
                left &= !bits(lanes);
            }
            x4!(|c| self.floats[c][index].set(color[c]));
        }
    }
}

/// Writes the results that come from texels.
#[inline(always)]
fn give<S: Isa>(s: S, lookup: &Lookup, frame: &mut Frame, texels: Texels, swizzle: [Swizzle; 4], count: usize) {
    for (register, from) in lookup.results.into_iter().zip(swizzle) {
        let (Some(register), c @ 0..4) = (register, from as usize) else { continue };
        let to = &mut frame.register(register)[..count];
        match texels {
            Texels::Packed { words, swapped } => {
                let shift = 8 * if swapped && c % 2 == 0 { 2 - c } else { c } as u32;
                for (to, words) in to.iter_mut().zip(words) {
                    to.set(F::unpack(shift_down(words.get(s), shift))[0]);
                }
            }
            Texels::Floats(columns) => to.copy_from_slice(&columns[c][..count]),
        }
    }
}

/// Writes the results that are constant.
#[inline(always)]
fn fill(lookup: &Lookup, frame: &mut Frame, swizzle: [Swizzle; 4], count: usize) {
    for (register, from) in lookup.results.into_iter().zip(swizzle) {
        let (Some(register), Swizzle::Zero | Swizzle::One) = (register, from) else { continue };
        let value = u8::from(from == Swizzle::One);
        let value = if lookup.integer { f32::from_bits(value.into()) } else { value.into() };
        frame.register(register)[..count].fill(Lanes([value; LANES]));
    }
}

/// textureSize.
fn give_sizes(stage: &TextureStage, lookup: &Lookup, level: Operand, frame: &mut Frame, count: usize) {
    let base = stage.texture.images[0].extent().sizes();
    for index in 0..count {
        let levels = frame.get(level, index).0.map(f32::to_bits);
        for (axis, (register, size)) in lookup.results.into_iter().zip(base).enumerate() {
            let Some(register) = register else { continue };
            let size_at = |level: u32| if axis < stage.facts.axes { (size >> level.min(31)).max(1) } else { size };
            frame.register(register)[index] = Lanes(levels.map(|level| f32::from_bits(size_at(level))));
        }
    }
}
