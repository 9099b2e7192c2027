//! Texture sampling (OpenGL 1.5, sections 3.8.6 to 3.8.9 and 3.8.14).

mod axis;
mod bytes;
mod cube;
mod floats;
mod general;
mod grid;
mod lookup;
mod plain;

pub use floats::decode;

use super::TextureStage;
use super::tile::{Column, Patch};
use crate::pixel::Storage;
use crate::simd::*;
use crate::texture::{Filter, Sampled, Shape};

pub const MAX_LOD_BIAS: f32 = 16.0;

/// A thread's working memory.
#[derive(Default)]
pub struct Sampler {
    /// s, t and r, which the caller sets.
    pub coords: [Column; 3],
    given: Given,
    plain: plain::Plain,
    floats: [Column; 4],
}

/// How the level of detail is chosen.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Choice {
    /// From the coordinates, and for a whole patch at once if the texture is plain.
    #[default]
    ByPatch,
    ByQuad,
    Biased,
    Level,
    Gradients,
}

/// What only a shader's lookups have.
#[derive(Default)]
struct Given {
    choice: Choice,
    /// The bias, the level, or the slopes along x and then along y.
    details: [Column; 6],
    /// The fourth coordinate: a layer, or a cube map's reference.
    layers: Column,
    offset: [i8; 3],
}

pub enum Texels<'a> {
    /// Red is the first byte, or the third if `swapped`.
    Packed {
        words: &'a Column<Lanes<i32>>,
        swapped: bool,
    },
    Floats(&'a [Column; 4]),
}

impl Sampler {
    #[inline(always)]
    pub fn run<S: Isa>(&mut self, s: S, stage: &TextureStage, patches: &[Patch]) -> Texels<'_> {
        let source = Source { texture: &stage.texture, facts: &stage.facts };
        match self.given.choice {
            Choice::ByPatch if source.is_plain => {
                outlined!(as plain, s, self.plain.sample(s, &source, patches, &mut self.coords))
            }
            Choice::ByQuad if source.is_plain && self.given.offset == [0; 3] => {
                outlined!(as quads, s, self.plain.sample_quads(s, &source, patches, &mut self.coords))
            }
            _ => {
                outlined!(as general, s, general::sample(s, &source, patches, &self.coords, &self.given, &mut self.floats));
                return Texels::Floats(&self.floats);
            }
        }
        Texels::Packed { words: &self.plain.words, swapped: source.swapped }
    }
}

/// What sampling needs to know of a texture, worked out once for a plan.
#[derive(Clone, Debug)]
pub struct Facts {
    /// Texels per unit of each coordinate in the base level; 0 for those that the shape does not filter.
    base_size: [f32; 3],
    axes: usize,
    faces: usize,
    last_level: usize,
    lod_bias: f32,
    /// Filtered as bytes. Other storages are filtered as floats.
    packed: bool,
    swapped: bool,
    is_plain: bool,
    /// Texels are bit patterns, which no arithmetic may touch.
    is_integer: bool,
    border_color: Vec4,
    border_word: i32,
    wrapping: plain::Wrapping,
}

impl Facts {
    pub fn is_plain(&self) -> bool {
        self.is_plain
    }

    pub fn new(texture: &Sampled, unit_lod_bias: f32) -> Self {
        let (format, sizes, sampler) =
            (texture.images[0].format(), texture.images[0].extent().sizes(), &texture.sampler);
        let axes = match texture.shape {
            Shape::D1 | Shape::D1Array => 1,
            Shape::D3 => 3,
            _ => 2,
        };
        let base_size = x3!(|c| match texture.shape {
            _ if c >= axes => 0.0,
            Shape::Rectangle => 1.0,
            _ => (sizes[c] - 2 * texture.border) as f32,
        });
        let border_color = format.base.expand(format.storage.numeric().clamp(sampler.border_color), 0.0, 1.0);
        let [r, g, b, a] = x4!(|c| (border_color[c] * 255.0 + 0.5) as u8);
        let (packed, swapped) = (format.storage.is_plain_bytes(), format.storage == Storage::Bgra8);
        let faces = if texture.shape == Shape::Cube { 6 } else { 1 };
        let is_flat = matches!(texture.shape, Shape::D1 | Shape::D2 | Shape::Rectangle);
        Self {
            base_size,
            axes,
            faces,
            last_level: if sampler.mipmap.is_some() { texture.images.len() / faces - 1 } else { 0 },
            lod_bias: (unit_lod_bias + sampler.lod_bias).clamp(-MAX_LOD_BIAS, MAX_LOD_BIAS),
            packed,
            swapped,
            is_plain: packed && is_flat && texture.border == 0 && sampler.max_anisotropy <= 1.0,
            is_integer: format.storage.is_integer(),
            border_color,
            border_word: i32::from_le_bytes(if swapped { [b, g, r, a] } else { [r, g, b, a] }),
            wrapping: plain::Wrapping::new(texture),
        }
    }
}

pub struct Source<'a> {
    texture: &'a Sampled,
    facts: &'a Facts,
}

impl std::ops::Deref for Source<'_> {
    type Target = Facts;

    #[inline(always)]
    fn deref(&self) -> &Facts {
        self.facts
    }
}

/// What the level of detail decides, for each lane.
#[derive(Clone, Copy)]
struct Detail<S: Isa> {
    level: I<S>,
    /// The weight of the next level.
    blend: F<S>,
    magnified: u16,
}

impl<S: Isa> Detail<S> {
    #[inline(always)]
    fn base(s: S) -> Self {
        Self { level: s.i(0), blend: s.f(0.0), magnified: 0 }
    }

    /// The image and the filter of the first of `lanes`, and those of them that have the same.
    #[inline(always)]
    fn like(&self, source: &Source, images: I<S>, lanes: u16) -> (usize, Filter, u16) {
        let (lane, sampler) = (lanes.trailing_zeros() as usize % LANES, &source.texture.sampler);
        let (filter, alike) = match self.magnified >> lane & 1 {
            0 => (sampler.minify, !self.magnified),
            _ => (sampler.magnify, self.magnified),
        };
        (images[lane] as usize, filter, lanes & alike & bits(images.simd_eq(images[lane])))
    }

    #[inline(always)]
    fn lanes_with(&self, source: &Source, level: usize, filter: Filter) -> u16 {
        let filtered = if filter == source.texture.sampler.minify { !self.magnified } else { self.magnified };
        filtered & bits(self.level.simd_eq(level as i32))
    }
}

impl Source<'_> {
    #[inline(always)]
    fn is_layered(&self) -> bool {
        matches!(self.texture.shape, Shape::D1Array | Shape::D2Array)
    }

    #[inline(always)]
    fn needs_detail(&self) -> bool {
        self.last_level > 0 || self.texture.sampler.minify != self.texture.sampler.magnify
    }

    /// `squared_scale` is the square of the scale factor of section 3.8.8.
    #[inline(always)]
    fn detail<S: Isa>(&self, s: S, squared_scale: F<S>) -> Detail<S> {
        let sampler = &self.texture.sampler;
        let lod = log2(at_least(squared_scale, 1e-30)) * 0.5 + self.lod_bias;
        let lod = between(lod, sampler.min_lod, sampler.max_lod);
        let has_sharp_mipmaps = (sampler.magnify, sampler.minify) == (Filter::Linear, Filter::Nearest)
            && sampler.mipmap.is_some()
            && !self.texture.is_es3;
        let is_magnified = lod.simd_le(if has_sharp_mipmaps { 0.5 } else { 0.0 });
        let lod = is_magnified.select(s.f(0.0), at_most(lod, self.last_level as f32));
        let magnified = if sampler.minify == sampler.magnify { 0 } else { bits(is_magnified) };
        match sampler.mipmap {
            Some(Filter::Linear) => Detail { level: s.below(lod), blend: lod - float(s.below(lod)), magnified },
            _ => Detail { level: -s.below(s.f(0.5) - lod), blend: s.f(0.0), magnified },
        }
    }
}
