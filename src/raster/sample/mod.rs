//! Texture sampling (OpenGL 1.5, sections 3.8.6 to 3.8.9 and 3.8.14): this file chooses faces and levels.

mod axis;
mod fetch;

use super::TextureStage;
use super::tile::{CHUNK, Column, Patch};
use crate::simd::*;
use crate::texture::{Filter, Sampled, Shape};
use fetch::Source;
pub use fetch::decode;

pub const MAX_LOD_BIAS: f32 = 16.0;

pub struct Sampling<'a> {
    pub stage: &'a TextureStage,
    pub patches: &'a [Patch],
    /// s, t and r, and a spare register.
    pub coords: &'a mut [Column; 4],
    pub texels: &'a mut [Column; 4],
}

#[inline(always)]
pub fn run<S: Isa>(s: S, sampling: Sampling) {
    let source = Source::new(&sampling.stage.texture);
    match source.is_plain() {
        true => outlined!(as sample_plain_kernel, s, sample::<S, true>(s, &source, sampling)),
        false => outlined!(as sample_kernel, s, sample::<S, false>(s, &source, sampling)),
    }
}

/// `PLAIN` leaves out all that `Source::is_plain` rules out.
#[inline(always)]
fn sample<S: Isa, const PLAIN: bool>(s: S, source: &Source, sampling: Sampling) {
    let Sampling { stage, patches, coords, texels } = sampling;
    let (texture, sampler) = (&*stage.texture, &stage.texture.sampler);
    let faces = if !PLAIN && texture.shape == Shape::Cube { 6 } else { 1 };
    let last_level = if sampler.mipmap.is_some() { texture.images.len() / faces - 1 } else { 0 };
    let needs_lod = last_level > 0 || sampler.minify != sampler.magnify;
    let bias = (stage.lod_bias + sampler.lod_bias).clamp(-MAX_LOD_BIAS, MAX_LOD_BIAS);
    let sharp_mipmaps = sampler.magnify == Filter::Linear && sampler.minify == Filter::Nearest;
    let magnified_up_to = if sharp_mipmaps && sampler.mipmap.is_some() { 0.5 } else { 0.0 };

    for (index, patch) in patches.iter().enumerate().take(CHUNK) {
        let mut at = x3!(|c| coords[c][index].get(s));
        let (mut face, mut level, mut blend, mut magnified) = (s.i(0), s.i(0), s.f(0.0), 0);
        let mut slopes = x2!(|axis| x3!(|c| difference(at[c], axis)));
        if faces > 1 {
            (face, at, slopes) = project_on_cube(s, at, slopes);
        }
        let mut spread = Spread { probes: 1, along: [s.f(0.0); 3] };
        if needs_lod {
            let lod = level_of_detail::<S, PLAIN>(s, source, slopes, patch.mask, &mut spread) + bias;
            let lod = between(lod, sampler.min_lod, sampler.max_lod);
            let is_magnified = lod.simd_le(magnified_up_to);
            let lod = is_magnified.select(s.f(0.0), at_most(lod, last_level as f32));
            if sampler.mipmap == Some(Filter::Linear) {
                level = s.below(lod);
                blend = lod - float(level);
            } else {
                level = -s.below(s.f(0.5) - lod);
            }
            magnified = if sampler.minify == sampler.magnify { 0 } else { bits(is_magnified) };
        }

        // Lanes that use the same image and filter go together; nearly always that is all of them.
        let (image, blended) = (level * faces as i32 + face, bits(blend.simd_gt(0.0)));
        let (mut color, mut left) = ([s.f(0.0); 4], patch.mask);
        while left != 0 {
            let lane = left.trailing_zeros() as usize % LANES;
            let (filter, alike) = match magnified >> lane & 1 {
                0 => (sampler.minify, !magnified),
                _ => (sampler.magnify, magnified),
            };
            let first = image[lane];
            let lanes = left & (alike & bits(image.simd_eq(first)) | 1 << lane);
            left &= !lanes;
            let mut result = [s.f(0.0); 4];
            for step in 0..1 + usize::from(lanes & blended != 0) {
                let image = &texture.images[(first as usize + step * faces).min(texture.images.len() - 1)];
                let mut sum = [s.f(0.0); 4];
                if PLAIN {
                    sum = source.filter::<S, true>(s, image, filter, at, lanes);
                } else {
                    for probe in 0..spread.probes {
                        let (share, mut at) = (1.0 / spread.probes as f32, at);
                        if spread.probes > 1 {
                            at = x3!(|c| at[c] + spread.along[c] * ((probe as f32 + 0.5) * share - 0.5));
                        }
                        let value = source.filter::<S, false>(s, image, filter, at, lanes);
                        sum = x4!(|c| sum[c] + value[c] * share);
                    }
                }
                result = if step == 0 { sum } else { x4!(|c| lerp(result[c], sum[c], blend)) };
            }
            let lanes = s.mask(lanes);
            color = x4!(|c| lanes.select(result[c], color[c]));
        }
        x4!(|c| texels[c][index].set(color[c]));
    }
}

/// The change across each 2×2 quad of a block, to the right or upward.
#[inline(always)]
fn difference<S: Isa>(values: F<S>, axis: usize) -> F<S> {
    let (lanes, bit) = (values.to_array(), [1, 4][axis]);
    F::from_fn(values.simd, |lane| lanes[lane | bit]) - F::from_fn(values.simd, |lane| lanes[lane & !bit])
}

/// Anisotropic filtering averages probes on a line through each fragment.
struct Spread<S: Isa> {
    probes: u32,
    along: [F<S>; 3],
}

#[inline(always)]
fn level_of_detail<S: Isa, const PLAIN: bool>(
    s: S,
    source: &Source,
    slopes: [[F<S>; 3]; 2],
    mask: u16,
    spread: &mut Spread<S>,
) -> F<S> {
    let [across, up] = x2!(|axis| {
        let [u, v, w] = x3!(|c| slopes[axis][c] * source.base_size[c]);
        if PLAIN { u * u + v * v } else { u * u + v * v + w * w }
    });
    let (mut longer, texture): (_, &Sampled) = (at_least(across, up), source.texture);
    if !PLAIN && texture.sampler.max_anisotropy > 1.0 {
        let ratio = (longer / at_least(at_most(across, up), 1.0)).sqrt();
        let ratio = between(ratio, 1.0, texture.sampler.max_anisotropy);
        spread.probes = s.mask(mask).select(s.nearest(ratio + 0.25), s.i(1)).reduce_max() as u32;
        spread.along = x3!(|c| across.simd_gt(up).select(slopes[0][c], slopes[1][c]));
        longer /= ratio * ratio;
    }
    log2(at_least(longer, 1e-30)) * 0.5
}

type OnCube<S> = (I<S>, [F<S>; 3], [[F<S>; 3]; 2]);

/// The face, the coordinates on it, and their slopes (OpenGL 1.5, table 3.19).
#[inline(always)]
fn project_on_cube<S: Isa>(s: S, direction: [F<S>; 3], slopes: [[F<S>; 3]; 2]) -> OnCube<S> {
    let size = x3!(|c| direction[c].abs());
    let on_z = size[2].simd_ge(size[0]) & size[2].simd_ge(size[1]);
    let on_y = !on_z & size[1].simd_ge(size[0]);
    let negative = on_z.select(direction[2], on_y.select(direction[1], direction[0])).simd_lt(0.0);
    let sign = negative.select(s.f(-1.0), s.f(1.0));
    let [here, across, up] = x3!(|i| {
        let [x, y, z] = [direction, slopes[0], slopes[1]][i];
        let major = on_z.select(z, on_y.select(y, x)) * sign;
        [on_z.select(x * sign, on_y.select(x, -z * sign)), on_y.select(z * sign, -y), major]
    });
    let scale = s.f(1.0) / here[2];
    let [u, v] = x2!(|c| here[c] * scale);
    let slopes = x2!(|axis| {
        let slope = [across, up][axis];
        [(slope[0] - u * slope[2]) * scale * 0.5, (slope[1] - v * slope[2]) * scale * 0.5, s.f(0.0)]
    });
    let face = on_z.select(s.i(4), on_y.select(s.i(2), s.i(0))) + negative.select(s.i(1), s.i(0));
    (face, [u * 0.5 + 0.5, v * 0.5 + 0.5, s.f(0.0)], slopes)
}
