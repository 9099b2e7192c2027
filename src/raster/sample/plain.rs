//! Sampling for what most programs use: 1D, 2D and rectangle textures of bytes, with no border and no anisotropy.
//! Levels of detail are worked out for all the patches of a chunk at once.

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

/// The lanes of each 2×2 quad of a patch.
const QUADS: [u16; 4] = [0x0033, 0x00cc, 0x3300, 0xcc00];

/// What becomes of a level's texels. The vectors have a lane for each patch.
#[derive(Clone, Copy)]
enum Store<'a> {
    Whole,
    /// They are mixed in, with these weights.
    Blend(&'a Lanes<i32>),
    /// They replace the quads whose word is all ones.
    Quads(&'a [Lanes<i32>; 4]),
    BlendQuads(&'a [Lanes<i32>; 4]),
}

#[derive(Default)]
pub struct Plain {
    pub words: Column<Lanes<i32>>,
    places: Column<Place>,
}

impl Plain {
    #[inline(always)]
    pub fn sample<S: Isa>(&mut self, s: S, source: &Source, patches: &[Patch], coords: &mut [Column; 3]) {
        // The four central fragments give the slopes.
        let detail = if source.needs_detail() { detail_at(s, source, coords, [1, 1]) } else { Detail::base(s) };
        wrap_coordinates(s, source, coords, patches.len());
        let (blends, blended) = (Lanes(mix_weights(detail.blend).to_array()), blended(&detail));
        let mut left = first_lanes(patches.len());
        while left != 0 {
            let (level, filter, alike) = detail.like(source, detail.level, left);
            left &= !alike;
            self.sample_image(s, source, (level, filter), coords, alike, Store::Whole);
            if alike & blended != 0 {
                self.sample_image(s, source, (level + 1, filter), coords, alike & blended, Store::Blend(&blends));
            }
        }
    }

    /// As `sample`, but each 2×2 quad has its own level of detail, and depends on no other quad's coordinates.
    #[inline(always)]
    pub fn sample_quads<S: Isa>(&mut self, s: S, source: &Source, patches: &[Patch], coords: &mut [Column; 3]) {
        // For each quad, with a lane for each patch.
        let (mut details, mut left) = ([Detail::base(s); 4], [0; 4]);
        for (quad, detail) in details.iter_mut().enumerate() {
            *detail = detail_at(s, source, coords, [quad % 2 * 2, quad / 2 * 2]);
        }
        for (index, patch) in (0..CHUNK).zip(patches) {
            x4!(|quad| left[quad] |= u16::from(patch.mask & QUADS[quad] != 0) << index);
        }
        wrap_coordinates(s, source, coords, patches.len());
        while let Some(first) = left.iter().position(|&set| set != 0) {
            let (level, filter, _) = details[first].like(source, details[first].level, left[first]);
            let alike = x4!(|quad| left[quad] & details[quad].lanes_with(source, level, filter));
            left = x4!(|quad| left[quad] & !alike[quad]);
            let masks = x4!(|quad| Lanes(s.mask(alike[quad]).to_vector().to_array()));
            let any = |[a, b, c, d]: [u16; 4]| a | b | c | d;
            self.sample_image(s, source, (level, filter), coords, any(alike), Store::Quads(&masks));

            let sets = x4!(|quad| alike[quad] & blended(&details[quad]));
            if any(sets) != 0 {
                let blends =
                    x4!(|quad| Lanes((mix_weights(details[quad].blend) & s.mask(sets[quad]).to_vector()).to_array()));
                self.sample_image(s, source, (level + 1, filter), coords, any(sets), Store::BlendQuads(&blends));
            }
        }
    }

    /// Samples the patches in the set `chosen`.
    #[inline]
    fn sample_image<S: Isa>(
        &mut self,
        s: S,
        source: &Source,
        (level, filter): (usize, Filter),
        coords: &[Column; 3],
        chosen: u16,
        store: Store,
    ) {
        let (images, edges) = (&source.texture.images, source.wrapping.edges[filter as usize]);
        outlined!(as level_kernel, s, {
            let grid = Grid::new(&images[level.min(images.len() - 1)], filter, edges);
            self.sample_grid(s, &grid, source.border_word, coords, chosen, store)
        });
    }

    #[inline(always)]
    fn sample_grid<S: Isa>(&mut self, s: S, grid: &Grid, border: i32, coords: &[Column; 3], chosen: u16, store: Store) {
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
            self.store(s, store, index, unsafe { grid.filter_inside(s, &self.places[index]) });
        }
        for index in ones(u32::from(chosen) & !inside).map(|index| index % CHUNK) {
            self.store(s, store, index, grid.filter_anywhere(s, &self.places[index], border));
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
    fn store<S: Isa>(&mut self, s: S, store: Store, index: usize, texels: I<S>) {
        let stored = &mut self.words[index];
        stored.set(match store {
            Store::Whole => texels,
            Store::Blend(blends) => mix([stored.get(s), texels], s.i(blends.at(index))),
            Store::Quads(masks) => stored.get(s) ^ (stored.get(s) ^ texels) & spread(s, masks, index),
            Store::BlendQuads(blends) => mix([stored.get(s), texels], spread(s, blends, index)),
        });
    }
}

/// Each patch's level of detail, from the 2×2 fragments that start at this column and row.
#[inline(always)]
fn detail_at<S: Isa>(s: S, source: &Source, coords: &[Column; 3], [x, y]: [usize; 2]) -> Detail<S> {
    let [u, v] = x2!(|c| {
        let rows = bytemuck::cast_slice::<_, Vec4>(&coords[c]);
        let [[a, b], [c, d]] = x2!(|j| {
            let columns = s.load_rows(&rows[y + j..], 4);
            [columns[x], columns[x + 1]]
        });
        [b - a + (d - c), c - a + (d - b)]
    });
    let [across, up] = x2!(|axis| {
        let [u, v] = x2!(|c| [u, v][c][axis] * (source.base_size[c] * 0.5));
        u * u + v * v
    });
    source.detail(s, at_least(across, up))
}

/// The lanes in which the next level makes a difference.
#[inline(always)]
fn blended<S: Isa>(detail: &Detail<S>) -> u16 {
    bits(detail.blend.simd_gt(0.5 / WHOLE as f32))
}

/// Does the wrapping that `Grid` does not.
#[inline(always)]
fn wrap_coordinates<S: Isa>(s: S, source: &Source, coords: &mut [Column; 3], count: usize) {
    for (axis, column) in coords[..2].iter_mut().enumerate() {
        let (mode, is_rectangle) = (source.wrapping.wraps[axis], source.texture.shape == Shape::Rectangle);
        if is_rectangle || mode != Wrap::ClampToEdge && !source.wrapping.edges[0].is_masked(axis) {
            let size = source.texture.images[0].extent().sizes()[axis] as f32;
            for stored in &mut column[..count] {
                stored.set(wrap(s, if is_rectangle { stored.get(s) / size } else { stored.get(s) }, mode));
            }
        }
    }
}

/// Gives each fragment of a patch its quad's word.
#[inline(always)]
fn spread<S: Isa>(s: S, words: &[Lanes<i32>; 4], index: usize) -> I<S> {
    let [low, high] =
        x2!(|j| s.mask(QUADS[1] | QUADS[3]).select(s.i(words[2 * j + 1].at(index)), s.i(words[2 * j].at(index))));
    s.mask(QUADS[2] | QUADS[3]).select(high, low)
}
