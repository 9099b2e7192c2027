//! Runs a plan's program, and the operations that follow it on a fragment's alpha.

use super::{Comparison, Group, Patch};
use crate::raster::program::{Function, Register, Step, WEIGHTS};
use crate::raster::sample::{self, Sampling};
use crate::raster::*;
use crate::simd::*;
use crate::texture::Shape;

/// How many patches are shaded at once: enough to hide the cost of choosing each step, few enough to stay in cache.
pub const CHUNK: usize = 16;

/// The extra vector staggers the registers, which would otherwise compete for the same cache sets.
pub type Column = [Lanes<f32>; CHUNK + 1];

/// For each primitive and slot: the value at the first vertex, and how the other two differ from it.
type Varyings = [[[Vec4; 3]; MAX_SLOTS]; LANES];

#[derive(Default)]
pub struct Shader {
    varyings: Box<Varyings>,
    registers: Vec<Column>,
}

impl Shader {
    /// Fetches the vertices of the primitives in `lanes`.
    #[inline(always)]
    pub fn prepare<S: Isa>(&mut self, s: S, group: &Group, lanes: u16) {
        let (plan, slots) = (group.site.plan, group.site.slots);
        let needed = usize::from(plan.program.registers) + 1;
        if self.registers.len() < needed {
            self.registers.resize(needed, Column::default());
        }
        let words = match group.site.kind {
            Kind::Triangle => [0, 1, 2],
            Kind::Line => [0, 1, 0],
            _ => [0; 3],
        };
        let (layout, end) = (plan.layout, plan.layout.back_slot());
        for lane in ones(lanes.into()) {
            let primitive = &group.primitives[lane];
            let vertices = x3!(|i| primitive.words[words[i]] as usize);
            let fetch = |vertices: [usize; 3], slot: usize| {
                let [a, b, c] = x3!(|i| fearless_simd::f32x4::load_array_ref(s, &slots[vertices[i] + slot]));
                [a.to_array(), (b - a).to_array(), (c - a).to_array()]
            };
            let provoking = [vertices[usize::from(group.site.kind == Kind::Line)]; 3];
            let side = if layout.two_sided && primitive.is_back() { end - Layout::COLOR } else { 0 };
            for slot in Layout::COLOR..layout.fog_slot() {
                self.varyings[lane][slot] = fetch(if plan.flat { provoking } else { vertices }, slot + side);
            }
            for slot in layout.fog_slot()..end {
                self.varyings[lane][slot] = fetch(vertices, slot);
            }
        }
    }

    /// Shades at most `CHUNK` patches, and takes out of their masks the fragments that are discarded.
    #[inline(always)]
    pub fn run<S: Isa>(&mut self, s: S, group: &Group, patches: &mut [Patch]) -> [&[Lanes<f32>]; 4] {
        let (plan, count) = (group.site.plan, patches.len().min(CHUNK));
        self.set_weights(s, group, &patches[..count]);
        for &step in &plan.program.steps {
            self.step(s, group, &patches[..count], step);
        }
        let mut color = plan.program.color.map(usize::from);
        if group.is_antialiased() || plan.indexed || plan.coverage.is_some() {
            // The result may share its register with another component, so it moves to the spare one.
            let (c, spare) = (if plan.indexed { 0 } else { 3 }, usize::from(plan.program.registers));
            self.registers[spare] = self.registers[std::mem::replace(&mut color[c], spare)];
            outlined!(as apply_coverage_kernel, s, apply_coverage(s, group, patches, &mut self.registers[spare]));
        }
        if let Some(test) = plan.alpha_test {
            test_alpha(s, plan, test, patches, &self.registers[color[3]]);
        }
        x4!(|c| &self.registers[color[c]][..])
    }

    #[inline(always)]
    fn set_weights<S: Isa>(&mut self, s: S, group: &Group, patches: &[Patch]) {
        let [second, third, ..] = &mut self.registers[usize::from(WEIGHTS)..] else { return };
        let (setup, past_ends) = (group.setup, group.site.kind == Kind::Line);
        for ((patch, second), third) in patches.iter().zip(second).zip(third) {
            let ([x, y], lane) = (patch.offsets(s, setup), patch.lane());
            let inverse_w = x * setup.inverse_w[1].at(lane) + y * setup.inverse_w[2].at(lane);
            let w = s.f(1.0) / (inverse_w + setup.inverse_w[0].at(lane));
            let weights = x2!(|i| (x * setup.weights[i][0].at(lane) + y * setup.weights[i][1].at(lane)) * w);
            second.set(if past_ends { unit(weights[0]) } else { weights[0] });
            third.set(weights[1]);
        }
    }

    #[inline(always)]
    fn step<S: Isa>(&mut self, s: S, group: &Group, patches: &[Patch], step: Step) {
        let (plan, count) = (group.site.plan, patches.len().min(CHUNK));
        // Each step writes registers above all that it reads.
        macro_rules! map {
            ($to:expr, [$($name:ident = $from:expr),*] $value:expr) => {{
                let (inputs, outputs) = self.registers.split_at_mut($to.into());
                $(let $name = &inputs[usize::from($from)];)*
                for (index, output) in outputs[0][..count].iter_mut().enumerate() {
                    $(let $name = $name[index].get(s);)*
                    output.set($value);
                }
            }};
        }
        match step {
            Step::Interpolate { slot, count: 4, to } => self.interpolate::<S, 4>(s, patches, slot.into(), to),
            Step::Interpolate { slot, count: 3, to } => self.interpolate::<S, 3>(s, patches, slot.into(), to),
            Step::Interpolate { slot, to, .. } => self.interpolate::<S, 1>(s, patches, slot.into(), to),
            Step::Picture { to } => outlined!(as picture_colors_kernel, s, group.picture_colors(s, patches, &mut self.registers[to.into()..])),
            Step::Sample { stage, to } => outlined!(as sample_kernel, s, self.sample(s, group, patches, stage.into(), to)),
            Step::Fill { value, to } => self.registers[usize::from(to)][..count].fill(Lanes([value; LANES])),
            Step::Compute { function, arguments: [x, y, z], to } => match function {
                Function::Complement => map!(to, [a = x] s.f(1.0) - a),
                Function::Multiply => map!(to, [a = x, b = y] a * b),
                Function::Add => map!(to, [a = x, b = y] a + b),
                Function::AddSigned => map!(to, [a = x, b = y] a + b - 0.5),
                Function::Subtract => map!(to, [a = x, b = y] a - b),
                Function::Mix => map!(to, [a = x, b = y, c = z] lerp(b, a, c)),
            },
            Step::Dot3 { left: l, right: r, to } => {
                map!(to, [a = l[0], b = l[1], c = l[2], d = r[0], e = r[1], f = r[2]] {
                    dot3([a - 0.5, b - 0.5, c - 0.5], [d - 0.5, e - 0.5, f - 0.5])
                })
            }
            Step::Scale { from, factor, to } if plan.clamp_color => map!(to, [a = from] unit(a * factor)),
            Step::Scale { from, factor, to } => map!(to, [a = from] a * factor),
            Step::FogFactor { distance, to } => {
                let Some(fog) = &plan.fog else { return };
                let (span, rate) = (fog.end - fog.start, -std::f32::consts::LOG2_E * fog.density);
                let slope = if span == 0.0 { 1.0 } else { 1.0 / span };
                match fog.mode {
                    FogMode::Linear => map!(to, [z = distance] unit((s.f(fog.end) - z.abs()) * slope)),
                    FogMode::Exp => map!(to, [z = distance] exp2(between(z.abs() * rate, -40.0, 0.0))),
                    FogMode::Exp2 => map!(to, [z = distance] exp2(between(z * z * (rate * fog.density), -40.0, 0.0))),
                }
            }
        }
    }

    #[inline(always)]
    fn interpolate<S: Isa, const N: usize>(&mut self, s: S, patches: &[Patch], slot: usize, to: Register) {
        let (inputs, outputs) = self.registers.split_at_mut(to.into());
        let (weights, outputs) = (&inputs[WEIGHTS.into()..][..2], &mut outputs[..N]);
        for (index, patch) in patches.iter().enumerate().take(CHUNK) {
            let (weights, varying) = (x2!(|i| weights[i][index].get(s)), &self.varyings[patch.lane()][slot]);
            for (c, output) in outputs.iter_mut().enumerate() {
                output[index].set(interpolated(varying, c, weights));
            }
        }
    }

    #[inline(always)]
    fn sample<S: Isa>(&mut self, s: S, group: &Group, patches: &[Patch], stage: usize, to: Register) {
        let (slot, stage) = (group.site.plan.layout.tex_coord_slot(stage), &group.site.plan.textures[stage]);
        let (inputs, outputs) = self.registers.split_at_mut(to.into());
        let ([texels, coords, ..], _) = outputs.as_chunks_mut::<4>() else { return };
        let uses_r = stage.dimensions() == 3 || stage.texture.sampler.compare.is_some();
        let (sprite, is_cube) = (stage.sprite && group.site.kind == Kind::Point, stage.texture.shape == Shape::Cube);
        for (index, &patch) in patches.iter().enumerate().take(CHUNK) {
            let weights = x2!(|i| inputs[usize::from(WEIGHTS) + i][index].get(s));
            let varying = &self.varyings[patch.lane()][slot];
            let mut at = [interpolated(varying, 0, weights), interpolated(varying, 1, weights), s.f(0.0)];
            if uses_r {
                at[2] = interpolated(varying, 2, weights);
            }
            if sprite {
                let ([x, y], size) = (patch.offsets(s, group.setup), group.point_size(patch));
                at = [x / size + 0.5, -y / size + 0.5, s.f(0.0)];
            } else if !is_cube && x3!(|i| varying[i][3].to_bits()) != [1f32.to_bits(), 0, 0] {
                let scale = s.f(1.0) / interpolated(varying, 3, weights);
                at = x3!(|c| at[c] * scale);
            }
            x3!(|c| coords[c][index].set(at[c]));
        }
        sample::run(s, Sampling { stage, patches, coords, texels });
    }
}

#[inline(always)]
fn interpolated<S: Isa>(varying: &[Vec4; 3], c: usize, weights: [F<S>; 2]) -> F<S> {
    weights[0] * varying[1][c] + weights[1] * varying[2][c] + varying[0][c]
}

/// Antialiasing (OpenGL 1.5, section 3.11) and the multisample operations (section 4.1.3). `values` are alphas, or
/// colour indexes.
#[inline(always)]
fn apply_coverage<S: Isa>(s: S, group: &Group, patches: &mut [Patch], values: &mut Column) {
    let plan = group.site.plan;
    let threshold = (group.site.sample_number as f32 + 0.5) / SAMPLES as f32;
    for (patch, stored) in patches.iter_mut().zip(values) {
        let mut value = stored.get(s);
        if plan.indexed {
            let mut index = s.nearest(value * 255.0) & 0xff;
            if group.is_antialiased() {
                index = index & 0xf0 | s.nearest(group.coverage(s, *patch) * 15.0);
            }
            value = float(index) / 255.0;
        } else if group.is_antialiased() {
            value *= group.coverage(s, *patch);
        }
        if let Some(coverage) = &plan.coverage {
            if coverage.alpha_to_coverage {
                patch.mask &= bits(value.simd_gt(threshold));
            }
            if coverage.use_value && (coverage.value > threshold) == coverage.invert {
                patch.mask = 0;
            }
            if coverage.alpha_to_one {
                value = s.f(1.0);
            }
        }
        stored.set(value);
    }
}

/// Alpha and the reference are compared as the target would store them (OpenGL 1.5, section 4.1.4).
#[inline(always)]
fn test_alpha<S: Isa>(s: S, plan: &Plan, test: AlphaTest, patches: &mut [Patch], alphas: &Column) {
    let comparison = Comparison::new(test.compare);
    for (patch, alpha) in patches.iter_mut().zip(alphas) {
        let (alpha, reference) = (alpha.get(s), s.f(test.reference));
        let [alpha, reference] = match plan.alpha_levels {
            Some(levels) => x2!(|i| s.nearest(unit([alpha, reference][i]) * levels)),
            None => [alpha.simd_gt(reference).select(s.i(2), alpha.simd_eq(reference).select(s.i(1), s.i(0))), s.i(1)],
        };
        patch.mask &= bits(comparison.passes(alpha, reference));
    }
}
