//! Finds and filters the texels of one level of a plain texture. A fragment's column and row share a word, in its low
//! and its high half, so that one operation serves both axes.

use super::bytes::{STEP_BITS, STEPS, filter_weights};
use crate::simd::*;
use crate::texture::{Filter, Image, Wrap};
use fearless_simd::u16x32;

type Halves<S> = u16x32<S>;

/// One in each half of a word.
const BOTH: i32 = 0x1_0001;

/// How the two axes end. Each word has all ones in the halves of the axes that it applies to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Edges {
    /// It repeats with a power of two, so masking a texel's number wraps it. Other repeats must come wrapped.
    masked: i32,
    clamped: i32,
    bordered: i32,
}

impl Edges {
    pub fn new(wraps: [Wrap; 2], filter: Filter, sizes: [u32; 3]) -> Self {
        let mut edges = Self::default();
        for (axis, half) in [0xffff, !0xffff].into_iter().enumerate() {
            match (wraps[axis], filter) {
                (Wrap::Repeat, _) if sizes[axis].is_power_of_two() => edges.masked |= half,
                (Wrap::Repeat, _) => {}
                (Wrap::ClampToBorder, _) | (Wrap::Clamp, Filter::Linear) => edges.bordered |= half,
                _ => edges.clamped |= half,
            }
        }
        edges
    }

    pub fn is_masked(self, axis: usize) -> bool {
        self.masked >> (16 * axis) & 1 != 0
    }
}

/// One level. A cell is the texels that a fragment's filter reads, and is named by the first of them.
pub struct Grid<'a> {
    words: &'a [i32],
    width: usize,
    is_linear: bool,
    edges: Edges,
    /// From a coordinate to steps, of which a texel has `STEPS`.
    scales: [f32; 2],
    /// The least and the most steps.
    limits: [[f32; 2]; 2],
    sizes: i32,
    /// The last cell whose texels lie next to each other.
    last_cell: i32,
    /// Smaller than a cell.
    is_thin: bool,
}

impl<'a> Grid<'a> {
    #[inline(always)]
    pub fn new(image: &'a Image, filter: Filter, edges: Edges) -> Self {
        let (words, [width, height, _]) = (bytemuck::cast_slice(image.bytes()), image.extent().sizes());
        assert!((width.wrapping_sub(1) | height.wrapping_sub(1)) < 1 << 14 && words.len() == (width * height) as usize);
        let (sizes, is_linear) = ([width as i32, height as i32], filter == Filter::Linear);
        let scales = x2!(|axis| (sizes[axis] * STEPS) as f32);
        let margins = if is_linear { [STEPS as f32 / 2.0; 2] } else { [0.0, 1.0] };
        let limits = x2!(|axis| match edges.clamped >> (16 * axis) & 1 {
            0 => [f32::MIN, f32::MAX],
            _ => [margins[0], scales[axis] - margins[1]],
        });
        let last = x2!(|axis| (sizes[axis] - 1 - i32::from(is_linear)).max(0));
        let (sizes, last_cell) = (sizes[0] | sizes[1] << 16, last[0] | last[1] << 16);
        let is_thin = is_linear && width.min(height) == 1;
        Self { words, width: width as usize, is_linear, edges, scales, limits, sizes, last_cell, is_thin }
    }

    /// Whether it is filtered, has whole cells, and clamps no axis.
    #[inline(always)]
    pub fn is_usual(&self) -> bool {
        self.is_linear && !self.is_thin && self.edges.clamped == 0
    }

    /// Returns whether every fragment's cell lies inside the image. `USUAL` promises `is_usual`.
    #[inline(always)]
    pub fn locate<S: Isa, const USUAL: bool>(&self, s: S, coords: [F<S>; 2], place: &mut Place) -> bool {
        let (masked, clamped) = (self.edges.masked, if USUAL { 0 } else { self.edges.clamped });
        let mut steps = x2!(|axis| coords[axis] * self.scales[axis]);
        if clamped != 0 {
            steps = x2!(|axis| between(steps[axis], self.limits[axis][0], self.limits[axis][1]));
        }
        let [x, y] = match USUAL || self.is_linear {
            true => x2!(|axis| s.nearest(steps[axis]) - STEPS / 2),
            false => x2!(|axis| s.below(steps[axis])),
        };
        let cells = join(x >> STEP_BITS, y << (16 - STEP_BITS)) & halves(s, (self.sizes - BOTH) | !masked);
        let inside = cells.min(halves(s, self.last_cell));
        // A clamped axis reaches its last texel from the cell before, with a whole weight.
        let fractions = halves(s, ((STEPS - 1) * BOTH) | (STEPS * BOTH) & clamped);
        let beyond = if USUAL { join(x, y << 16) } else { join(x, y << 16) - (inside << STEP_BITS) };
        place.weights.set(filter_weights(beyond & fractions));
        place.indices.set(self.index(inside));
        let excess = (cells - inside) & halves(s, !clamped);
        place.cells.set((inside + excess).bitcast());
        !s.any_bit(excess.bitcast()) & (USUAL | !self.is_thin)
    }

    #[inline(always)]
    fn index<S: Isa>(&self, texels: Halves<S>) -> I<S> {
        texels.simd.dot_halves(texels.bitcast(), texels.simd.i((self.width as i32) << 16 | 1))
    }

    #[inline(always)]
    pub fn fits_in_cache(&self) -> bool {
        self.words.len() <= 4096
    }

    #[inline(always)]
    pub fn prefetch<S: Isa>(&self, s: S, place: &Place) {
        x4!(|i| s.prefetch(self.words, place.indices.0[i * 5] as usize + i / 2 * self.width));
    }

    /// # Safety
    /// This grid's `locate` has found `place` to be inside.
    #[inline(always)]
    pub unsafe fn filter_inside<S: Isa>(&self, s: S, place: &Place) -> I<S> {
        // SAFETY: no cell is beyond `last_cell`, so the texels to its right and above, if they are read, exist.
        unsafe {
            if !self.is_linear {
                return s.gather_unchecked(self.words, &place.indices);
            }
            let rows = [self.words, self.words.get_unchecked(self.width..)];
            s.bilinear_at(rows, &place.indices, place.weights.get(s))
        }
    }

    /// For cells that wrap, or touch the border.
    #[inline(always)]
    pub fn filter_anywhere<S: Isa>(&self, s: S, place: &Place, border: i32) -> I<S> {
        let (first, last): (Halves<S>, _) = (place.cells.get(s).bitcast(), halves(s, self.sizes - BOTH));
        let given = [first, first + 1];
        // At a seam, texel -1 is the last one, and the one after the last is the first.
        let texels = [first.min(last), given[1].simd_le(last).select(given[1], halves(s, 0))];
        let indices = x2!(|j| x2!(|i| Lanes(self.index(join(texels[i].bitcast(), texels[j].bitcast())).to_array())));
        // Loading the indices from memory beats taking them out of registers.
        let indices = std::hint::black_box(&indices);
        // SAFETY: every column and row is less than the image's size.
        let mut taps = x2!(|j| x2!(|i| unsafe { s.gather_unchecked(self.words, &indices[j][i]) }));
        if self.edges.bordered != 0 {
            let bordered = halves(s, self.edges.bordered);
            let beyond: [I<S>; 2] = x2!(|i| ((given[i] - given[i].min(last)) & bordered).bitcast());
            let is_inside = x2!(|j| x2!(|i| join(beyond[i], beyond[j]).bitcast::<I<S>>().simd_eq(0)));
            taps = x2!(|j| x2!(|i| is_inside[j][i].select(taps[j][i], s.i(border))));
        }
        if self.is_linear { s.bilinear(taps, place.weights.get(s)) } else { taps[0][0] }
    }
}

/// Where a patch's fragments lie in a level.
#[derive(Default)]
pub struct Place {
    indices: Lanes<i32>,
    weights: Lanes<i32>,
    cells: Lanes<i32>,
}

#[inline(always)]
fn halves<S: Isa>(s: S, word: i32) -> Halves<S> {
    s.i(word).bitcast()
}

/// The low halves of one, and the high halves of the other.
#[inline(always)]
fn join<S: Isa>(low: I<S>, high: I<S>) -> Halves<S> {
    (low & 0xffff | high & !0xffff).bitcast()
}
