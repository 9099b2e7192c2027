//! Sampling for what most programs use: 1D, 2D and rectangle textures of bytes, with no border and no anisotropy.
//! A whole patch has one level of detail, which is worked out for all the patches of a chunk at once.

use super::axis::{WHOLE, wrap};
use super::bytes::{mix, mix_weights};
use super::grid::{Edges, Grid, Place};
use super::{Detail, Source};
use crate::raster::tile::{CHUNK, Column, Patch};
use crate::simd::*;
use crate::texture::{Filter, Sampled, Shape, Wrap};

/// How a plain texture wraps.
#[derive(Clone, Debug)]
pub struct Wrapping {
    wraps: [Wrap; 2],
    /// For each filter.
    edges: [Edges; 2],
}

impl Wrapping {
    pub fn new(texture: &Sampled) -> Self {
        let ([s, t, _], sizes) = (texture.sampler.wrap, texture.images[0].extent().sizes());
        let wraps = [s, if texture.shape == Shape::D1 { Wrap::ClampToEdge } else { t }];
        Self { wraps, edges: [Filter::Nearest, Filter::Linear].map(|filter| Edges::new(wraps, filter, sizes)) }
    }
}

#[derive(Default)]
pub struct Plain {
    pub words: Column<Lanes<i32>>,
    places: Column<Place>,
}

impl Plain {
    #[inline(always)]
    pub fn sample<S: Isa>(&mut self, s: S, source: &Source, patches: &[Patch], coords: &mut [Column; 3]) {
        let (texture, mut detail) = (source.texture, Detail::base(s));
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

        for (axis, column) in coords[..2].iter_mut().enumerate() {
            let (mode, is_rectangle) = (source.wrapping.wraps[axis], texture.shape == Shape::Rectangle);
            if is_rectangle || mode != Wrap::ClampToEdge && !source.wrapping.edges[0].is_masked(axis) {
                let size = texture.images[0].extent().sizes()[axis] as f32;
                for stored in &mut column[..patches.len()] {
                    stored.set(wrap(s, if is_rectangle { stored.get(s) / size } else { stored.get(s) }, mode));
                }
            }
        }

        let (blends, blended) = (mix_weights(detail.blend), bits(detail.blend.simd_gt(0.5 / WHOLE as f32)));
        let (blends, mut left) = (Lanes(blends.to_array()), first_lanes(patches.len()));
        while left != 0 {
            let (level, filter, alike) = detail.like(source, detail.level, left);
            left &= !alike;
            for (step, chosen) in [alike, alike & blended].into_iter().enumerate().filter(|step| step.1 != 0) {
                let image = &*texture.images[(level + step).min(texture.images.len() - 1)];
                let (edges, blends) = (source.wrapping.edges[filter as usize], (step == 1).then_some(&blends));
                outlined!(as level_kernel, s, {
                    self.sample_level(s, &Grid::new(image, filter, edges), source.border_word, coords, chosen, blends)
                });
            }
        }
    }

    /// Samples the patches in the set `chosen`. For the second of two levels, `blends` has its weight in each patch.
    #[inline(always)]
    fn sample_level<S: Isa>(
        &mut self,
        s: S,
        grid: &Grid,
        border: i32,
        coords: &[Column; 3],
        chosen: u16,
        blends: Option<&Lanes<i32>>,
    ) {
        let inside = match grid.is_usual() {
            true => self.locate::<S, true>(s, grid, coords, chosen),
            false => self.locate::<S, false>(s, grid, coords, chosen),
        };
        if !grid.fits_in_cache() {
            for index in ones(chosen.into()) {
                grid.prefetch(s, &self.places[index % CHUNK]);
            }
        }
        for index in ones(inside).map(|index| index % CHUNK) {
            // SAFETY: the patch was just found to be inside.
            self.store(s, blends, index, unsafe { grid.filter_inside(s, &self.places[index]) });
        }
        for index in ones(u32::from(chosen) & !inside).map(|index| index % CHUNK) {
            self.store(s, blends, index, grid.filter_anywhere(s, &self.places[index], border));
        }
    }

    /// Returns the patches that are inside the image.
    #[inline(always)]
    fn locate<S: Isa, const USUAL: bool>(&mut self, s: S, grid: &Grid, coords: &[Column; 3], chosen: u16) -> u32 {
        let mut inside = 0;
        for index in ones(chosen.into()).map(|index| index % CHUNK) {
            let coords = x2!(|c| coords[c][index].get(s));
            inside |= u32::from(grid.locate::<S, USUAL>(s, coords, &mut self.places[index])) << index;
        }
        inside
    }

    #[inline(always)]
    fn store<S: Isa>(&mut self, s: S, blends: Option<&Lanes<i32>>, index: usize, texels: I<S>) {
        let stored = &mut self.words[index];
        stored.set(match blends {
            Some(blends) => mix([stored.get(s), texels], s.i(blends.at(index))),
            None => texels,
        });
    }
}
