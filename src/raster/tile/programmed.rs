//! Runs a fragment shader (OpenGL 2.1, section 3.11), and the operations that follow it.

use super::shade::{apply_coverage, test_alpha};
use super::{Buffers, CHUNK, Column, Group, Patch};
use crate::raster::sample::Sampler;
use crate::raster::*;
use crate::shader::{Frame, Machine, Operand, Port};
use crate::simd::*;

/// A thread's working memory.
#[derive(Default)]
pub struct Programmed {
    machine: Machine,
    sampler: Sampler,
    /// Of the second and the third vertex, then 1 / w.
    weights: [Column; 3],
    colors: [Column; 4],
    spare: Column,
}

/// Every fragment of the 2×2 quads that have one of `lanes`: derivatives need them all.
#[inline(always)]
fn whole_quads(lanes: u16) -> u16 {
    let corners = (lanes | lanes >> 1 | lanes >> 4 | lanes >> 5) & 0x0505;
    corners * 0x33
}

impl Programmed {
    /// As `Group::color`.
    #[inline(always)]
    pub fn draw<S: Isa>(&mut self, s: S, group: &Group, patches: &mut [Patch], buffers: &mut Buffers) {
        let Some(shader) = &group.site.plan.shader else { return };
        for chunk in patches.chunks_mut(CHUNK) {
            self.draw_chunk(s, group, shader, chunk, buffers);
        }
    }

    #[inline(always)]
    fn draw_chunk<S: Isa>(
        &mut self,
        s: S,
        group: &Group,
        shader: &FragmentShader,
        patches: &mut [Patch],
        buffers: &mut Buffers,
    ) {
        let Self { machine, sampler, weights, colors, spare } = self;
        let (plan, count, mut live) = (group.site.plan, patches.len().min(CHUNK), [0; CHUNK]);
        let mut frame = machine.frame(&shader.shader.bound);
        group.set_weights(s, shader, patches, weights);
        let lanes = patches.iter().fold(0, |lanes, patch| lanes | 1 << patch.lane());
        for (port, registers) in &shader.shader.bound.code.inputs {
            let inputs = Inputs { group, shader, patches, lanes, weights, registers };
            inputs.fill(s, *port, &mut frame, colors);
        }
        let needs_quads = shader.shader.bound.code.needs_quads;
        live.iter_mut()
            .zip(&*patches)
            .for_each(|(live, patch)| *live = if needs_quads { whole_quads(patch.mask) } else { patch.mask });
        frame.run(&live[..count], &mut |lookup, frame| sampler.look_up(&shader.shader, lookup, frame, &live[..count]));
        if let Some(discarded) = shader.discarded {
            for (index, patch) in patches.iter_mut().enumerate() {
                patch.mask &= !frame.lanes(discarded, index);
            }
        }

        macro_rules! load {
            ($color:expr) => {
                outlined!(as colors_kernel, s, group.load_colors(s, &frame, $color, patches, colors, spare))
            };
        }
        let mut loaded = shader.first_color;
        load!(loaded);
        if let Some(test) = plan.alpha_test {
            test_alpha::<S, F<S>>(s, plan, test, patches, &colors[3]);
        }
        match shader.depth {
            Some(depth) => group.test_depths(s, &frame, depth, patches, buffers),
            None if plan.tests_wait() => group.test_all(s, patches, buffers),
            None => {}
        }
        if plan.tests_wait() {
            group.count_samples(patches);
        }
        for (buffer, &color) in
            shader.colors.iter().enumerate().filter(|(_, color)| color.is_some() && plan.writes_color())
        {
            if std::mem::replace(&mut loaded, color) != color {
                // Only the first colour decides coverage.
                let masks: Vec<_> = patches.to_vec();
                load!(color);
                patches.copy_from_slice(&masks);
            }
            buffers.merge_into(s, plan, buffer, patches, colors.each_ref());
        }
    }
}

impl Group<'_> {
    #[inline(always)]
    fn set_weights<S: Isa>(&self, s: S, shader: &FragmentShader, patches: &[Patch], to: &mut [Column; 3]) {
        let (setup, past_ends) = (self.setup, self.site.kind == Kind::Line);
        let shift =
            x2!(|axis| if shader.has_centroid { self.site.sample[axis] as f32 / SUBPIXELS as f32 } else { 0.0 });
        for (index, patch) in (0..CHUNK).zip(patches) {
            let (offsets, lane) = (patch.offsets(s, setup), patch.lane());
            let [x, y] = x2!(|axis| offsets[axis] + shift[axis]);
            let inverse_w =
                x * setup.inverse_w[1].at(lane) + y * setup.inverse_w[2].at(lane) + setup.inverse_w[0].at(lane);
            let w = s.f(1.0) / inverse_w;
            let [second, third] = x2!(|i| (x * setup.weights[i][0].at(lane) + y * setup.weights[i][1].at(lane)) * w);
            x3!(|i| to[i][index].set([if past_ends { unit(second) } else { second }, third, inverse_w][i]));
        }
    }

    #[inline(always)]
    fn load_colors<S: Isa>(
        &self,
        s: S,
        frame: &Frame,
        color: Option<[Operand; 4]>,
        patches: &mut [Patch],
        to: &mut [Column; 4],
        spare: &mut Column,
    ) {
        let (plan, count) = (self.site.plan, patches.len().min(CHUNK));
        for (c, column) in to.iter_mut().enumerate() {
            for (index, to) in column[..count].iter_mut().enumerate() {
                let value = if let Some(color) = color { frame.get(color[c], index).get(s) } else { s.f(0.0) };
                to.set(if plan.clamp_color { unit(value) } else { value });
            }
        }
        if self.is_antialiased() || plan.coverage.is_some() {
            *spare = to[3];
            apply_coverage::<S, F<S>>(s, self, patches, spare, &mut to[3]);
        }
    }

    #[inline(always)]
    fn test_depths<S: Isa>(&self, s: S, frame: &Frame, depth: Operand, patches: &mut [Patch], buffers: &mut Buffers) {
        let plan = self.site.plan;
        outlined!(s, {
            let (tests, mut depths) =
                (buffers.tests(s, plan.depth, plan.stencil.as_ref()), [Lanes::<i32>::default(); CHUNK]);
            for (index, to) in depths.iter_mut().enumerate().take(patches.len()) {
                let z = between(frame.get(depth, index).get(s), plan.depth_limits[0], plan.depth_limits[1]);
                to.set(if tests.float_depth { z.bitcast() } else { s.nearest(z * DEPTH_MAX as f32) });
            }
            self.test_in_place(s, patches, tests, Some(&depths));
        })
    }
}

/// The registers that take one port.
struct Inputs<'a> {
    group: &'a Group<'a>,
    shader: &'a FragmentShader,
    patches: &'a [Patch],
    /// The primitives that they belong to.
    lanes: u32,
    weights: &'a [Column; 3],
    registers: &'a [Option<u32>; 4],
}

impl Inputs<'_> {
    #[inline(always)]
    fn fill<S: Isa>(&self, s: S, port: Port, frame: &mut Frame, spare: &mut [Column; 4]) {
        let Group { site, setup, primitives } = self.group;
        let (plan, layout, is_point) = (site.plan, site.plan.layout, site.kind == Kind::Point);
        macro_rules! give {
            (|$index:ident, $patch:ident, $c:ident| $value:expr) => {
                for ($c, register) in self.registers.iter().enumerate() {
                    let Some(register) = *register else { continue };
                    let to = frame.register(register);
                    for ($index, &$patch) in (0..CHUNK).zip(self.patches) {
                        to[$index].set($value);
                    }
                }
            };
        }
        let slot = match port {
            Port::Color(0) if plan.picture.as_ref().is_some_and(|picture| picture.image.format().base.is_color()) => {
                outlined!(as picture, s, self.group.picture_colors::<S, F<S>>(s, self.patches, spare));
                return give!(|index, _patch, c| spare[c][index].get(s));
            }
            Port::Color(which) => Some(Layout::COLOR + usize::from(which)),
            Port::Fog => Some(layout.fog_slot()),
            Port::TexCoord(unit) if !(is_point && self.shader.sprite_units >> unit & 1 != 0) => {
                Some(layout.tex_coord_slot((plan.tex_coord_units & ((1 << unit) - 1)).count_ones() as usize))
            }
            Port::Generic(index) => Some(layout.generic_slot(index.into())),
            _ => None,
        };
        let Some(slot) = slot else {
            return give!(|index, patch, c| match (port, c) {
                (Port::FrontFacing, _) => s
                    .i(if primitives[patch.lane()].is_back() && site.kind == Kind::Triangle { 0 } else { !0 })
                    .bitcast(),
                (Port::Position, 0 | 1) => patch.pixels(s)[c % 2] + (site.origin[c % 2] as f32 + 0.5),
                (Port::Position, 2) => {
                    let ([x, y], [z, across, up]) = (patch.offsets(s, setup), x3!(|i| setup.depth[i].at(patch.lane())));
                    between(x * across + y * up + z, plan.depth_limits[0], plan.depth_limits[1])
                }
                (Port::Position, _) if is_point => s.f(site.slots[primitives[patch.lane()].words[0] as usize][3]),
                (Port::Position, _) => self.weights[2][index].get(s),
                (_, 0 | 1) if is_point => self.group.sprite_coords(s, patch)[c % 2],
                _ => s.f((c == 3).into()),
            });
        };
        if layout.is_flat(slot) {
            let provoking = usize::from(site.kind == Kind::Line);
            return give!(
                |index, patch, c| s.f(site.slots[primitives[patch.lane()].words[provoking] as usize + slot][c])
            );
        }
        let is_color = matches!(port, Port::Color(_));
        let words = match site.kind {
            Kind::Triangle if !(is_color && plan.flat) => [0, 1, 2],
            Kind::Line => [usize::from(is_color && plan.flat), 1, usize::from(is_color && plan.flat)],
            _ => [0; 3],
        };
        let to_back = if is_color && layout.two_sided { layout.back_slot() - Layout::COLOR } else { 0 };
        let mut corners = [[[0.0; 4]; 3]; LANES];
        for lane in ones(self.lanes).map(|lane| lane % LANES) {
            let primitive = &primitives[lane];
            let [a, b, c] =
                x3!(|i| site.slots
                    [primitive.words[words[i]] as usize + slot + to_back * usize::from(primitive.is_back())]);
            corners[lane] = [a, x4!(|i| b[i] - a[i]), x4!(|i| c[i] - a[i])];
        }
        give!(|index, patch, c| {
            let [first, second, third] = x3!(|i| corners[patch.lane()][i][c]);
            self.weights[0][index].get(s) * second + self.weights[1][index].get(s) * third + first
        });
    }
}
