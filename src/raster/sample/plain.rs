//! Sampling for what most programs use: 1D, 2D and rectangle textures of bytes, with no border and no anisotropy.
//! A whole patch has one level of detail, which is worked out for all the patches of a chunk at once.

use super::axis::{Taps, WEIGHT_BITS, WHOLE, wrap};
use super::bytes::{Slice, bilinear, filter_taps, mix};
use super::{Detail, Source};
use crate::raster::tile::{CHUNK, Column, Patch};
use crate::simd::*;
use crate::texture::{Filter, Image, Shape, Wrap};

/// An image no larger than this stays in the first-level cache.
const CACHED_TEXELS: usize = 4096;

#[derive(Default)]
pub struct Plain {
    pub words: Column<Lanes<i32>>,
    /// Of each fragment's lower left texel, and how far beyond that it lies.
    indices: Column<Lanes<i32>>,
    weights: [Column<Lanes<i32>>; 2],
}

impl Plain {
    #[inline(always)]
    pub fn sample<S: Isa>(&mut self, s: S, source: &Source, patches: &[Patch], coords: &mut [Column; 3]) {
        let (texture, sampler, all) = (source.texture, &source.texture.sampler, first_lanes(patches.len()));
        let mut detail = Detail::base(s);
        if source.needs_detail() {
            // The four central fragments give the slopes.
            let [u, v] = x2!(|c| {
                let rows = bytemuck::cast_slice::<_, Vec4>(&coords[c]);
                let ([_, a, b, _], [_, c, d, _]) = (s.load_rows(&rows[1..], 4), s.load_rows(&rows[2..], 4));
                [b - a + (d - c), c - a + (d - b)]
            });
            let [across, up] = x2!(|axis| {
                let [u, v] = x2!(|c| [u, v][c][axis] * (source.base_size[c] * 0.5));
                u * u + v * v
            });
            detail = source.detail(s, at_least(across, up));
        }

        let wraps = [sampler.wrap[0], if texture.shape == Shape::D1 { Wrap::ClampToEdge } else { sampler.wrap[1] }];
        let sizes = texture.images[0].extent().sizes();
        let masked = x2!(|axis| wraps[axis] == Wrap::Repeat && sizes[axis].is_power_of_two());
        for (axis, column) in coords[..2].iter_mut().enumerate().filter(|(axis, _)| !masked[*axis]) {
            let size = sizes[axis] as f32;
            for stored in &mut column[..patches.len()] {
                let given = if texture.shape == Shape::Rectangle { stored.get(s) / size } else { stored.get(s) };
                stored.set(wrap(s, given, wraps[axis]));
            }
        }

        let (blends, blended) =
            (s.nearest(detail.blend * WHOLE as f32), bits(detail.blend.simd_gt(0.5 / WHOLE as f32)));
        let (blends, mut left) = (Lanes(blends.to_array()), all);
        while left != 0 {
            let (level, filter, alike) = detail.like(source, detail.level, left);
            left &= !alike;
            for (step, chosen) in [alike, alike & blended].into_iter().enumerate().filter(|step| step.1 != 0) {
                let image = &*texture.images[(level + step).min(texture.images.len() - 1)];
                let level = Level {
                    source,
                    image,
                    filter,
                    wraps,
                    masked,
                    patches,
                    coords,
                    blends: (step == 1).then_some(&blends),
                };
                outlined!(as level_kernel, s, self.sample_level(s, &level, chosen));
            }
        }
    }

    /// Samples the patches in the set `chosen`.
    #[inline(always)]
    fn sample_level<S: Isa>(&mut self, s: S, level: &Level, chosen: u16) {
        let (words, extent) = (bytemuck::cast_slice::<_, i32>(level.image.bytes()), level.image.extent());
        let (sizes, is_linear) = ([extent.width as i32, extent.height as i32], level.filter == Filter::Linear);
        let (reach, centre) = if is_linear { (1, WHOLE / 2) } else { (0, 0) };
        let (scales, limits) = (x2!(|c| (sizes[c] * WHOLE) as f32), x2!(|c| (sizes[c] - reach) * WHOLE - 1));
        let masks = x2!(|c| if level.masked[c] { sizes[c] * WHOLE - 1 } else { !0 });
        let mut inside = 0;
        if let Some(last) = words.len().checked_sub(1 + (reach * (sizes[0] + 1)) as usize) {
            for index in ones(chosen.into()).map(|index| index % CHUNK) {
                let at = x2!(|c| {
                    let at = level.coords[c][index].get(s) * scales[c];
                    (if is_linear { s.nearest(at) - centre } else { s.below(at) }) & masks[c]
                });
                let margin = at[0] | at[1] | (s.i(limits[0]) - at[0]) | (s.i(limits[1]) - at[1]);
                inside |= u32::from(bits(margin.simd_lt(0)) & level.patches[index].mask == 0) << index;
                self.indices[index].set(s.confine((at[1] >> WEIGHT_BITS) * sizes[0] + (at[0] >> WEIGHT_BITS), last));
                x2!(|c| self.weights[c][index].set(at[c] & (WHOLE - 1)));
            }
        }
        if words.len() > CACHED_TEXELS {
            for index in ones(chosen.into()).map(|index| index % CHUNK) {
                x4!(|i| s.prefetch(words, self.indices[index].0[i * 5] as usize + i / 2 * sizes[0] as usize));
            }
        }
        for index in ones(inside).map(|index| index % CHUNK) {
            let (indices, next_row) = (&self.indices[index], &words[(reach * sizes[0]) as usize..]);
            // SAFETY: the indices were confined so that the texels to the right and above, if they are read, exist.
            let texels = unsafe {
                match is_linear {
                    true => {
                        let taps = [s.gather_pairs(words, indices), s.gather_pairs(next_row, indices)];
                        bilinear(taps, x2!(|c| self.weights[c][index].get(s)))
                    }
                    false => s.gather_unchecked(words, indices),
                }
            };
            self.store(s, level, index, texels);
        }
        // The rest wrap, or touch an edge.
        for index in ones(u32::from(chosen) & !inside).map(|index| index % CHUNK) {
            let taps = x2!(|c| {
                let given = level.coords[c][index].get(s);
                // Rounded as above: which way a patch goes depends on its mask, and that on timing.
                let fixed = if is_linear { s.nearest(given * scales[c]) } else { s.below(given * scales[c]) };
                let wrapped = if level.masked[c] { float(fixed & masks[c]) * (1.0 / scales[c]) } else { given };
                Taps::new(s, wrapped, level.wraps[c], level.filter, sizes[c], 0)
            });
            let slice = Slice { row: s.i(0), outside: 0, lanes: level.patches[index].mask };
            self.store(s, level, index, filter_taps(s, level.source, level.image, level.filter, taps, slice));
        }
    }

    #[inline(always)]
    fn store<S: Isa>(&mut self, s: S, level: &Level, index: usize, texels: I<S>) {
        let stored = &mut self.words[index];
        stored.set(match level.blends {
            Some(blends) => mix([stored.get(s), texels], s.i(blends.at(index))),
            None => texels,
        });
    }
}

struct Level<'a> {
    source: &'a Source<'a>,
    image: &'a Image,
    filter: Filter,
    wraps: [Wrap; 2],
    /// The axes that repeat with a power of two, so that masking their texels' numbers wraps them.
    masked: [bool; 2],
    patches: &'a [Patch],
    /// Wrapped, unless masked.
    coords: &'a [Column; 3],
    /// For the second of two levels: its weight in each patch.
    blends: Option<&'a Lanes<i32>>,
}
