//! Runs a plan's program, and the operations that follow it on a fragment's alpha.

use super::merge::Packing;
use super::{Blocks, Comparison, Component, Group, Patch};
use crate::raster::program::{Factor, Function, Register, Step, WEIGHTS};
use crate::raster::sample::{Sampler, Texels};
use crate::raster::*;
use crate::simd::*;
use crate::texture::Shape;
use fearless_simd::f32x4;

/// How many patches are shaded at once: enough to hide the cost of choosing each step, few enough to stay in cache.
pub const CHUNK: usize = LANES;

/// A value for each fragment of a chunk.
pub type Column<T = Lanes<f32>> = [T; CHUNK];

/// A slot's value at a primitive's first vertex, and how the other two differ from it.
type Varying = [Vec4; 3];

#[derive(Default)]
pub struct Shader {
    /// For each slot and primitive.
    varyings: [[Varying; LANES]; MAX_SLOTS],
    /// For each slot, the primitives whose q is not 1 throughout.
    projective: [u32; MAX_SLOTS],
    /// Whether each primitive has one colour.
    has_plain_colors: bool,
    /// Only one texture's s and t need the weights, so they are set in their place.
    has_first_coordinates: bool,
    /// Of the second and the third vertex.
    weights: [Column; 2],
    /// Read as columns of whichever `Component` the plan uses.
    registers: Vec<Column>,
    sampler: Sampler,
    pub(super) programmed: Option<Box<super::programmed::Programmed>>,
}

#[inline(always)]
fn registers<S: Isa, C: Component<S>>(memory: &mut [Column]) -> &mut [Column<C::Stored>] {
    bytemuck::cast_slice_mut(memory)
}

impl Shader {
    /// Fetches the vertices of the primitives in `lanes`.
    #[inline(always)]
    pub fn prepare<S: Isa, C: Component<S>>(&mut self, s: S, group: &Group, lanes: u16) {
        let (plan, slots) = (group.site.plan, group.site.slots);
        let needed = usize::from(plan.program.registers) + 1;
        if self.registers.len() < needed {
            self.registers.resize(needed, Column::default());
        }
        let (words, provoking) = match group.site.kind {
            Kind::Triangle => ([0, 1, 2], 0),
            Kind::Line => ([0, 1, 0], 1),
            _ => ([0; 3], 0),
        };
        let (layout, color_words) = (plan.layout, if plan.flat { [provoking; 3] } else { words });
        let (to_back, mut changes) = (if layout.two_sided { layout.back_slot() - Layout::COLOR } else { 0 }, [0; 4]);
        macro_rules! corners {
            ($primitive:expr, $words:expr, $slot:expr) => {
                x3!(|i| f32x4::load_array_ref(s, &slots[$primitive.words[$words[i]] as usize + $slot]))
            };
        }
        for slot in Layout::COLOR..layout.fog_slot() {
            for lane in ones(lanes.into()) {
                let primitive = &group.primitives[lane % LANES];
                let varying =
                    C::varying(corners!(primitive, color_words, slot + to_back * usize::from(primitive.is_back())));
                changes = x4!(|c| changes[c] | varying[1][c].to_bits() | varying[2][c].to_bits());
                self.varyings[slot][lane % LANES] = varying;
            }
        }
        for slot in layout.fog_slot()..layout.generic_slot(0) {
            self.projective[slot] = 0;
            for lane in ones(lanes.into()) {
                let varying = F::varying(corners!(group.primitives[lane % LANES], words, slot));
                let [first, second, third] = x3!(|i| varying[i][3].to_bits());
                self.projective[slot] |= u32::from((first ^ 1f32.to_bits()) | second | third != 0) << lane;
                self.varyings[slot][lane % LANES] = varying;
            }
        }
        self.has_plain_colors = changes == [0; 4];
        self.has_first_coordinates = self.has_plain_colors
            && !layout.fog
            && group.site.kind == Kind::Triangle
            && matches!(&plan.textures[..], [stage] if !stage.uses_r() && self.projective[layout.tex_coord_slot(0)] == 0);
    }

    /// Shades at most `CHUNK` patches, and takes out of their masks the fragments that are discarded.
    #[inline(always)]
    pub fn run<S: Isa, C: Component<S>>(
        &mut self,
        s: S,
        group: &Group,
        patches: &mut [Patch],
    ) -> [&Column<C::Stored>; 4] {
        let (plan, count) = (group.site.plan, patches.len().min(CHUNK));
        if self.has_first_coordinates {
            self.set_first_coordinates(s, group, &patches[..count]);
        } else if !self.has_plain_colors || plan.layout.fog || plan.layout.tex_coords > 0 {
            self.set_weights::<S, C>(s, group, &patches[..count]);
        }
        for step in &plan.program.steps {
            self.step::<S, C>(s, group, &patches[..count], step);
        }
        let (mut color, registers) =
            (x4!(|c| usize::from(plan.program.color[c])), registers::<S, C>(&mut self.registers));
        if group.is_antialiased() || plan.indexed || plan.coverage.is_some() {
            // The result may share its register with another component, so it moves to the spare one.
            let (c, spare) = (if plan.indexed { 0 } else { 3 }, usize::from(plan.program.registers));
            let (others, to) = registers.split_at_mut(spare);
            let from = &others[std::mem::replace(&mut color[c], spare)];
            outlined!(as coverage, s, apply_coverage::<S, C>(s, group, patches, from, &mut to[0]));
        }
        if let Some(test) = plan.alpha_test {
            test_alpha::<S, C>(s, plan, test, patches, &registers[color[3]]);
        }
        x4!(|c| &registers[color[c]])
    }

    /// All of shading and merging, for a plan that `only_colors`.
    #[inline(always)]
    pub fn fill<S: Isa, C: Component<S>>(
        &self,
        s: S,
        group: &Group,
        patches: &[Patch],
        packing: Packing,
        to: &mut Blocks,
    ) {
        let (writable, fixed, colors) =
            (packing.writable(group.site.plan), packing.fixed_bits(), &self.varyings[Layout::COLOR]);
        macro_rules! fill_with {
            (|$patch:ident| $words:expr) => {
                for &$patch in patches {
                    let (block, written) =
                        (&mut to[usize::from($patch.block)], s.mask($patch.mask).to_vector() & writable);
                    block.set(block.get(s) ^ (block.get(s) ^ ($words | fixed)) & written);
                }
            };
        }
        let order = packing.order([0, 1, 2, 3]);
        if self.has_plain_colors {
            let columns = s.columns(
                #[inline(always)]
                |lane| &colors[lane][0],
            );
            let words = Lanes(C::pack(packing.order(x4!(|c| C::from_encoded(columns[c])))).to_array());
            return fill_with!(|patch| s.i(words.at(patch.lane())));
        }
        fill_with!(|patch| {
            let weights = group.weights(s, patch);
            let weights = x2!(|i| C::from_float(weights[i]));
            C::pack(x4!(|c| mixed(s, &colors[patch.lane()], order[c] % 4, weights)))
        });
    }

    #[inline(always)]
    fn set_weights<S: Isa, C: Component<S>>(&mut self, s: S, group: &Group, patches: &[Patch]) {
        let converted = &mut registers::<S, C>(&mut self.registers)[WEIGHTS.into()..][..2];
        for (index, &patch) in (0..CHUNK).zip(patches) {
            let weights = group.weights(s, patch);
            x2!(|i| self.weights[i][index].set(weights[i]));
            if !self.has_plain_colors {
                x2!(|i| C::from_float(weights[i]).set(&mut converted[i][index]));
            }
        }
    }

    #[inline(always)]
    fn set_first_coordinates<S: Isa>(&mut self, s: S, group: &Group, patches: &[Patch]) {
        let varyings = &self.varyings[group.site.plan.layout.tex_coord_slot(0)];
        for (index, &patch) in (0..CHUNK).zip(patches) {
            let weights = group.free_weights(s, patch);
            x2!(|c| self.sampler.coords[c][index].set(interpolated(&varyings[patch.lane()], c, weights)));
        }
    }

    #[inline(always)]
    fn step<S: Isa, C: Component<S>>(&mut self, s: S, group: &Group, patches: &[Patch], step: &Step) {
        let (plan, count) = (group.site.plan, patches.len().min(CHUNK));
        // A whole column of 16-bit values costs less than the branch that would cut it short.
        let mapped = if size_of::<C::Stored>() < size_of::<Lanes<f32>>() { CHUNK } else { count };
        // Each step writes registers above all that it reads.
        macro_rules! map {
            ($to:expr, [$($name:ident = $from:expr),*] $value:expr) => {{
                let (inputs, outputs) = registers::<S, C>(&mut self.registers).split_at_mut(usize::from($to));
                $(let $name = &inputs[usize::from($from)];)*
                for (index, output) in outputs[0][..mapped].iter_mut().enumerate() {
                    $(let $name = C::get(s, &$name[index]);)*
                    $value.set(output);
                }
            }};
        }
        let half = C::constant(s, 0.5);
        match *step {
            Step::Color { slot, to } => self.interpolate::<S, C>(s, patches, slot.into(), to),
            Step::Picture { to } => {
                let to = &mut registers::<S, C>(&mut self.registers)[to.into()..];
                outlined!(as picture, s, group.picture_colors::<S, C>(s, patches, to))
            }
            Step::Sample { stage, factor, to } => {
                if stage > 0 || !self.has_first_coordinates {
                    self.set_coordinates(s, group, patches, stage.into());
                }
                let texels = self.sampler.run(s, &plan.textures[usize::from(stage)], patches);
                let (inputs, outputs) = registers::<S, C>(&mut self.registers).split_at_mut(to.into());
                let (outputs, colors) = (&mut outputs[..4], &self.varyings[Layout::COLOR]);
                macro_rules! modulate {
                    ($words:ident, $swapped:ident, |$index:ident, $patch:pat_param| $factors:expr) => {
                        for ($index, $patch) in (0..CHUNK).zip(patches) {
                            let ([r, g, b, a], factors) = (C::unpack($words[$index].get(s)), $factors);
                            let texel = if $swapped { [b, g, r, a] } else { [r, g, b, a] };
                            x4!(|c| texel[c].times(factors[c]).set(&mut outputs[c][$index]));
                        }
                    };
                }
                match (texels, factor) {
                    (Texels::Packed { words, swapped }, Factor::PrimaryColor) if self.has_plain_colors => {
                        modulate!(words, swapped, |index, patch| x4!(|c| C::splat(s, colors[patch.lane()][0][c])))
                    }
                    (Texels::Packed { words, swapped }, Factor::PrimaryColor) => {
                        let weights = &inputs[WEIGHTS.into()..][..2];
                        modulate!(words, swapped, |index, patch| {
                            let weights = x2!(|i| C::get(s, &weights[i][index]));
                            x4!(|c| mixed(s, &colors[patch.lane()], c, weights))
                        })
                    }
                    (Texels::Packed { words, swapped }, Factor::Registers(first)) => {
                        let factors = &inputs[first.into()..][..4];
                        modulate!(words, swapped, |index, _| x4!(|c| C::get(s, &factors[c][index])))
                    }
                    (texels, _) => convert::<S, C>(s, texels, count, outputs),
                }
            }
            Step::Fill { value, to } => {
                let (value, to) = (C::constant(s, value), &mut registers::<S, C>(&mut self.registers)[usize::from(to)]);
                to[..count].iter_mut().for_each(
                    #[inline(always)]
                    |to| value.set(to),
                );
            }
            Step::Compute { function, arguments: [x, y, z], to } => match function {
                Function::Complement => map!(to, [a = x] a.complement()),
                Function::Add => map!(to, [a = x, b = y] a.plus(b)),
                Function::AddSigned => map!(to, [a = x, b = y] a.minus(half).plus(b)),
                Function::Subtract => map!(to, [a = x, b = y] a.minus(b)),
                Function::Mix => map!(to, [a = x, b = y, c = z] b.plus(a.minus(b).times(c))),
            },
            Step::Multiply { arguments: [x, y], count, to } => {
                for i in 0..count {
                    map!(to + i, [a = x + i, b = y + i] a.times(b));
                }
            }
            Step::Dot3 { left: l, right: r, to } => {
                map!(to, [a = l[0], b = l[1], c = l[2], d = r[0], e = r[1], f = r[2]] {
                    let [x, y, z] = x3!(|i| [a, b, c][i].minus(half).times([d, e, f][i].minus(half)));
                    x.plus(y).plus(z)
                })
            }
            Step::Scale { from, factor, to } if plan.clamp_color => map!(to, [a = from] a.scaled(factor).clamped()),
            Step::Scale { from, factor, to } => map!(to, [a = from] a.scaled(factor)),
            Step::FogFactor { to } => outlined!(as fog, s, self.fog_factors::<S, C>(s, plan, patches, to)),
        }
    }

    #[inline(always)]
    fn interpolate<S: Isa, C: Component<S>>(&mut self, s: S, patches: &[Patch], slot: usize, to: Register) {
        let (inputs, outputs) = registers::<S, C>(&mut self.registers).split_at_mut(to.into());
        let (weights, outputs, varyings) = (&inputs[WEIGHTS.into()..][..2], &mut outputs[..4], &self.varyings[slot]);
        if self.has_plain_colors {
            for (index, patch) in (0..CHUNK).zip(patches) {
                x4!(|c| C::splat(s, varyings[patch.lane()][0][c]).set(&mut outputs[c][index]));
            }
            return;
        }
        for (index, patch) in (0..CHUNK).zip(patches) {
            let (weights, varying) = (x2!(|i| C::get(s, &weights[i][index])), &varyings[patch.lane()]);
            x4!(|c| mixed(s, varying, c, weights).set(&mut outputs[c][index]));
        }
    }

    /// OpenGL 1.5, section 3.10.
    #[inline(always)]
    fn fog_factors<S: Isa, C: Component<S>>(&mut self, s: S, plan: &Plan, patches: &[Patch], to: Register) {
        let Some(fog) = &plan.fog else { return };
        let (span, rate) = (fog.end - fog.start, -std::f32::consts::LOG2_E * fog.density);
        let (slope, to) =
            (if span == 0.0 { 1.0 } else { 1.0 / span }, &mut registers::<S, C>(&mut self.registers)[usize::from(to)]);
        for (index, patch) in (0..CHUNK).zip(patches) {
            let varying = &self.varyings[plan.layout.fog_slot()][patch.lane()];
            let z = interpolated(varying, 0, x2!(|i| self.weights[i][index].get(s))).abs();
            let factor = match fog.mode {
                FogMode::Linear => unit((s.f(fog.end) - z) * slope),
                mode => exp2(between(
                    if mode == FogMode::Exp { z * rate } else { z * z * (rate * fog.density) },
                    -40.0,
                    0.0,
                )),
            };
            C::from_float(factor).set(&mut to[index]);
        }
    }

    /// Gives the sampler a stage's coordinates.
    #[inline(always)]
    fn set_coordinates<S: Isa>(&mut self, s: S, group: &Group, patches: &[Patch], stage: usize) {
        let (slot, stage) = (group.site.plan.layout.tex_coord_slot(stage), &group.site.plan.textures[stage]);
        let uses_r = stage.uses_r();
        let (sprite, is_cube) = (stage.sprite && group.site.kind == Kind::Point, stage.texture.shape == Shape::Cube);
        let (coords, varyings) = (&mut self.sampler.coords, &self.varyings[slot]);
        let projective = if is_cube { 0 } else { self.projective[slot] };
        if projective == 0 && !sprite && !uses_r {
            for (index, &patch) in (0..CHUNK).zip(patches) {
                let (weights, varying) = (x2!(|i| self.weights[i][index].get(s)), &varyings[patch.lane()]);
                x2!(|c| coords[c][index].set(interpolated(varying, c, weights)));
            }
            return;
        }
        outlined!(as coordinates, s, for (index, &patch) in (0..CHUNK).zip(patches) {
            let (weights, varying) = (x2!(|i| self.weights[i][index].get(s)), &varyings[patch.lane()]);
            let is_projective = projective >> patch.lane() & 1 != 0;
            if sprite {
                let [u, v] = group.sprite_coords(s, patch);
                x3!(|c| coords[c][index].set([u, v, s.f(0.0)][c]));
            } else {
                let scale = if is_projective { s.f(1.0) / interpolated(varying, 3, weights) } else { s.f(1.0) };
                x3!(|c| coords[c][index].set(interpolated(varying, c, weights) * scale));
            }
        });
    }
}

#[inline(always)]
fn convert<S: Isa, C: Component<S>>(s: S, texels: Texels, count: usize, to: &mut [Column<C::Stored>]) {
    match texels {
        Texels::Packed { words, swapped } => {
            let order = if swapped { [2, 1, 0, 3] } else { [0, 1, 2, 3] };
            for (index, words) in words[..count].iter().enumerate() {
                let color = C::unpack(words.get(s));
                x4!(|c| color[c].set(&mut to[order[c] % 4][index]));
            }
        }
        Texels::Floats(columns) => {
            for (to, from) in to.iter_mut().zip(columns) {
                for (to, from) in to.iter_mut().zip(&from[..count]) {
                    C::from_float(from.get(s)).set(to);
                }
            }
        }
    }
}

impl Group<'_> {
    /// Of the second and the third vertex, with perspective.
    #[inline(always)]
    fn weights<S: Isa>(&self, s: S, patch: Patch) -> [F<S>; 2] {
        let [second, third] = self.free_weights(s, patch);
        // A line's fragments reach past its ends.
        [if self.site.kind == Kind::Line { unit(second) } else { second }, third]
    }

    #[inline(always)]
    fn free_weights<S: Isa>(&self, s: S, patch: Patch) -> [F<S>; 2] {
        let (setup, [x, y], lane) = (self.setup, patch.offsets(s, self.setup), patch.lane());
        let w = match &setup.constant_w {
            Some(w) => s.f(w.at(lane)),
            None => {
                s.f(1.0)
                    / (x * setup.inverse_w[1].at(lane) + y * setup.inverse_w[2].at(lane) + setup.inverse_w[0].at(lane))
            }
        };
        x2!(|i| (x * setup.weights[i][0].at(lane) + y * setup.weights[i][1].at(lane)) * w)
    }
}

#[inline(always)]
fn mixed<S: Isa, C: Component<S>>(s: S, color: &Varying, c: usize, weights: [C; 2]) -> C {
    let [first, second, third] = x3!(|i| C::splat(s, color[i][c]));
    second.times(weights[0]).plus(third.times(weights[1])).plus(first)
}

#[inline(always)]
fn interpolated<S: Isa>(varying: &Varying, c: usize, weights: [F<S>; 2]) -> F<S> {
    weights[0] * varying[1][c] + weights[1] * varying[2][c] + varying[0][c]
}

/// Antialiasing (OpenGL 1.5, section 3.11) and the multisample operations (section 4.1.3). The values are alphas, or
/// colour indexes.
#[inline(always)]
pub fn apply_coverage<S: Isa, C: Component<S>>(
    s: S,
    group: &Group,
    patches: &mut [Patch],
    from: &Column<C::Stored>,
    to: &mut Column<C::Stored>,
) {
    let plan = group.site.plan;
    let threshold = (group.site.sample_number as f32 + 0.5) / SAMPLES as f32;
    for ((patch, from), to) in patches.iter_mut().zip(from).zip(to) {
        let mut value = C::get(s, from);
        let share = if group.is_antialiased() { Some(group.coverage(s, *patch)) } else { None };
        if plan.indexed {
            let mut index = s.nearest(value.to_float() * 255.0) & 0xff;
            if let Some(share) = share {
                index = index & 0xf0 | s.nearest(share * 15.0);
            }
            value = C::from_float(float(index) / 255.0);
        } else if let Some(share) = share {
            value = value.times(C::from_float(share));
        }
        if let Some(coverage) = &plan.coverage {
            if coverage.alpha_to_coverage {
                patch.mask &= bits(value.to_float().simd_gt(threshold));
            }
            if coverage.use_value && (coverage.value > threshold) == coverage.invert {
                patch.mask = 0;
            }
            if coverage.alpha_to_one {
                value = C::constant(s, 1.0);
            }
        }
        value.set(to);
    }
}

/// Alpha and the reference are compared as the target would store them (OpenGL 1.5, section 4.1.4).
#[inline(always)]
pub fn test_alpha<S: Isa, C: Component<S>>(
    s: S,
    plan: &Plan,
    test: AlphaTest,
    patches: &mut [Patch],
    alphas: &Column<C::Stored>,
) {
    let (comparison, reference) = (Comparison::new(test.compare), s.f(test.reference));
    for (patch, alpha) in patches.iter_mut().zip(alphas) {
        let alpha = C::get(s, alpha).to_float();
        let [alpha, reference] = match plan.alpha_levels {
            Some(levels) => x2!(|i| s.nearest(unit([alpha, reference][i]) * levels)),
            None => [alpha.simd_gt(reference).select(s.i(2), alpha.simd_eq(reference).select(s.i(1), s.i(0))), s.i(1)],
        };
        patch.mask &= bits(comparison.passes(alpha, reference));
    }
}
