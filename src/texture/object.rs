//! Texture objects: their parameters, their levels, and when those make a complete texture.

use super::{Compare, Extent, Filter, Level, LevelLayout, Sampled, Sampler, Shape, SharedImage, Swizzle, Wrap};
use crate::api::GlResult;
use crate::pixel::{Base, ColorTable, InternalFormat};
use parking_lot::{Mutex, MutexGuard};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub const MAX_LEVELS: u32 = 15;
pub const MAX_ARRAY_LAYERS: u32 = 2048;

impl Shape {
    pub const ALL: [Self; 7] =
        [Self::D1, Self::D2, Self::Rectangle, Self::D3, Self::Cube, Self::D1Array, Self::D2Array];

    pub fn faces(self) -> usize {
        if self == Self::Cube { 6 } else { 1 }
    }

    /// How many sizes an image has, layers included.
    pub fn dimensions(self) -> usize {
        self.filtered_axes() + usize::from(matches!(self, Self::D1Array | Self::D2Array))
    }

    /// The leading axes, which have a border and shrink from level to level.
    pub fn filtered_axes(self) -> usize {
        match self {
            Self::D1 | Self::D1Array => 1,
            Self::D3 => 3,
            _ => 2,
        }
    }

    /// Of level 0, without the border.
    pub fn max_size(self) -> u32 {
        if self == Self::D3 { 2048 } else { 1 << (MAX_LEVELS - 1) }
    }

    pub fn max_levels(self) -> u32 {
        if self == Self::Rectangle { 1 } else { self.max_size().ilog2() + 1 }
    }

    /// The extent of the next level, or `None` after the last.
    pub fn halve(self, extent: Extent, border: u32) -> Option<Extent> {
        let mut sizes = extent.sizes();
        for size in &mut sizes[..self.filtered_axes()] {
            *size = ((*size - 2 * border) / 2).max(1) + 2 * border;
        }
        Some(Extent::from(sizes)).filter(|&half| half != extent)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    /// Its `compare` is `None`; the next two fields decide that.
    pub sampler: Sampler,
    pub compares: bool,
    pub compare: Compare,
    pub depth_mode: Base,
    pub swizzle: [Swizzle; 4],
    pub base_level: u32,
    pub max_level: u32,
    pub generate_mipmap: bool,
    pub priority: f32,
    /// The border colour as glTexParameterI* gave it.
    pub border_integers: [u32; 4],
}

impl Parameters {
    pub fn effective_sampler(&self) -> Sampler {
        Sampler { compare: self.compares.then_some(self.compare), ..self.sampler }
    }

    pub fn initial(shape: Shape) -> Self {
        let is_rectangle = shape == Shape::Rectangle;
        let sampler = Sampler {
            magnify: Filter::Linear,
            minify: if is_rectangle { Filter::Linear } else { Filter::Nearest },
            mipmap: (!is_rectangle).then_some(Filter::Linear),
            wrap: [if is_rectangle { Wrap::ClampToEdge } else { Wrap::Repeat }; 3],
            border_color: [0.0; 4],
            min_lod: -1000.0,
            max_lod: 1000.0,
            lod_bias: 0.0,
            max_anisotropy: 1.0,
            compare: None,
        };
        Self {
            sampler,
            compares: false,
            compare: Compare::LessEqual,
            depth_mode: Base::Luminance,
            swizzle: Swizzle::IDENTITY,
            base_level: 0,
            max_level: 1000,
            generate_mipmap: false,
            priority: 1.0,
            border_integers: [0; 4],
        }
    }
}

/// What decides how a texture is sampled, apart from the texture.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Reader {
    pub is_es3: bool,
    /// A sampler object's state, which takes the place of the texture's.
    pub sampler: Option<Sampler>,
}

/// Why a texture cannot be sampled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Incomplete {
    Missing { level: u32 },
    Mismatched { level: u32 },
    BaseAboveMax,
    Integer,
    Unfilterable,
}

impl fmt::Display for Incomplete {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Missing { level } => write!(out, "level {level} is missing or empty"),
            Self::Mismatched { level } => write!(out, "level {level} has the wrong size, format or border"),
            Self::BaseAboveMax => write!(out, "its base level is above its maximum level"),
            Self::Integer => write!(out, "only GLSL ES 3.00 can sample an integer format"),
            Self::Unfilterable => write!(out, "its format needs nearest filters"),
        }
    }
}

pub struct Contents {
    shape: Shape,
    pub parameters: Parameters,
    /// The number of levels that glTexStorage fixed.
    pub immutable_levels: Option<u32>,
    /// Without entries, it acts as one white entry.
    pub palette: ColorTable,
    /// Each level's faces in turn.
    levels: Vec<Option<Level>>,
    sampled: Option<(Reader, Result<Arc<Sampled>, Incomplete>)>,
}

impl Contents {
    pub fn shape(&self) -> Shape {
        self.shape
    }

    #[inline]
    pub fn level(&self, face: usize, level: u32) -> Option<&Level> {
        self.levels.get(self.slot(face, level))?.as_ref()
    }

    /// With the palette, which a write needs.
    pub fn level_mut(&mut self, face: usize, level: u32) -> Option<(&mut Level, &ColorTable)> {
        let slot = self.slot(face, level);
        Some((self.levels.get_mut(slot)?.as_mut()?, &self.palette))
    }

    pub(super) fn take_level_if(&mut self, face: usize, level: u32, test: impl Fn(&Level) -> bool) -> Option<Level> {
        let slot = self.slot(face, level);
        self.levels.get_mut(slot)?.take_if(|level| test(level))
    }

    pub fn set_palette(&mut self, palette: ColorTable) -> GlResult {
        self.palette = palette;
        self.levels.iter_mut().flatten().try_for_each(|level| level.repaint(&self.palette))
    }

    pub fn set_level(&mut self, face: usize, level: u32, image: Level) {
        let slot = self.slot(face, level);
        if slot >= self.levels.len() {
            self.levels.resize_with(slot + 1, || None);
        }
        self.levels[slot] = Some(image);
    }

    /// The size of the images that have snapshots, among those that a write to one face and level, or to all, changes.
    pub fn held_bytes(&self, only: Option<(usize, u32)>) -> u64 {
        let held = |level: &Level| if level.image.has_snapshots() { level.layout.texel_bytes() } else { 0 };
        match only.filter(|_| !self.parameters.generate_mipmap) {
            Some((face, level)) => self.level(face, level).map_or(0, held),
            None => self.levels.iter().flatten().map(held).sum(),
        }
    }

    pub fn clear_levels(&mut self) {
        self.levels.clear();
    }

    fn slot(&self, face: usize, level: u32) -> usize {
        level.min(MAX_LEVELS) as usize * self.shape.faces() + face
    }

    /// The base and maximum levels in effect.
    pub fn level_range(&self) -> (u32, u32) {
        let Parameters { base_level, max_level, .. } = self.parameters;
        match self.immutable_levels {
            Some(count) => (base_level.min(count - 1), max_level.max(base_level).min(count - 1)),
            None => (base_level, max_level),
        }
    }

    /// The layout of the base level, which all faces must share.
    pub fn base_layout(&self) -> Result<LevelLayout, Incomplete> {
        let level = self.level_range().0;
        let layout = self.level(0, level).ok_or(Incomplete::Missing { level })?.layout;
        if !layout.has_interior(self.shape) {
            return Err(Incomplete::Missing { level });
        }
        (0..self.shape.faces()).try_for_each(|face| self.matching(face, level, layout).map(drop))?;
        Ok(layout)
    }

    fn matching(&self, face: usize, level: u32, expected: LevelLayout) -> Result<&Level, Incomplete> {
        let found = self.level(face, level).ok_or(Incomplete::Missing { level })?;
        let LevelLayout { format, extent, border } = found.layout;
        // Programs mix 3 with GL_RGB, which name one format.
        let name = |format: InternalFormat| if format.is_sized() { format.token } else { format.unsized_token() };
        let same = name(format) == name(expected.format) && extent == expected.extent && border == expected.border;
        if same { Ok(found) } else { Err(Incomplete::Mismatched { level }) }
    }

    /// OpenGL 1.5, section 3.8.10, and OpenGL ES 3.0, section 3.8.13.
    fn freeze(&self, &Reader { is_es3, sampler }: &Reader) -> Result<Arc<Sampled>, Incomplete> {
        let mut sampler = sampler.unwrap_or(self.parameters.effective_sampler());
        let (first, last) = self.level_range();
        let mut layout = self.base_layout()?;
        let (texel, is_mipmapped) = (layout.format.texel, sampler.mipmap.is_some());
        if texel.storage.is_integer() && !is_es3 {
            return Err(Incomplete::Integer);
        }
        // Unsized depth formats keep the rules of OES_depth_texture.
        let is_es3_depth = is_es3 && texel.base.has_depth() && layout.format.is_sized();
        let filters = [sampler.magnify, sampler.minify, sampler.mipmap.unwrap_or(Filter::Nearest)];
        if (texel.storage.is_integer() || is_es3_depth && sampler.compare.is_none()) && filters != [Filter::Nearest; 3]
        {
            return Err(Incomplete::Unfilterable);
        }
        if is_mipmapped && first > last {
            return Err(Incomplete::BaseAboveMax);
        }
        let mut images = Vec::new();
        for level in first..=if is_mipmapped || is_es3 { last.max(first) } else { first } {
            let mut faces = (0..self.shape.faces()).map(|face| self.matching(face, level, layout));
            let count = images.len();
            match faces.try_for_each(|face| face.map(|face| images.push(face.image.snapshot()))) {
                Err(problem) if is_mipmapped => return Err(problem),
                Err(_) => {
                    images.truncate(count);
                    break;
                }
                Ok(()) => {}
            }
            let Some(half) = self.shape.halve(layout.extent, layout.border) else { break };
            layout.extent = half;
        }
        let base = match images[0].format().base {
            _ if is_es3_depth => Base::Red,
            base if base.has_depth() => self.parameters.depth_mode,
            base => {
                sampler.compare = None;
                base
            }
        };
        let (shape, swizzle, border) = (self.shape, self.parameters.swizzle, layout.border);
        if is_es3 && shape == Shape::Cube {
            sampler.wrap = [Wrap::ClampToEdge; 3];
        }
        if texel.storage.is_integer() {
            sampler.max_anisotropy = 1.0;
        }
        Ok(Arc::new(Sampled { shape, sampler, base, swizzle, is_es3, border, images }))
    }
}

pub struct Texture {
    name: u32,
    shape: Shape,
    /// Once it has been attached to a framebuffer, draws may write to it at any time, so no snapshot is kept.
    attached: AtomicBool,
    /// Other contexts may still have it bound, under a name that now means something else.
    deleted: AtomicBool,
    contents: Mutex<Contents>,
}

impl Texture {
    pub fn new(name: u32, shape: Shape) -> Arc<Self> {
        let parameters = Parameters::initial(shape);
        let contents = Contents {
            shape,
            parameters,
            immutable_levels: None,
            palette: ColorTable::default(),
            levels: Vec::new(),
            sampled: None,
        };
        Arc::new(Self { name, shape, attached: false.into(), deleted: false.into(), contents: Mutex::new(contents) })
    }

    pub fn name(&self) -> u32 {
        self.name
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    pub fn was_attached(&self) -> bool {
        self.attached.load(Relaxed)
    }

    pub fn is_deleted(&self) -> bool {
        self.deleted.load(Relaxed)
    }

    pub fn mark_deleted(&self) {
        self.deleted.store(true, Relaxed);
    }

    /// For reading.
    pub fn contents(&self) -> MutexGuard<'_, Contents> {
        self.contents.lock()
    }

    /// For changing: drops the cached snapshot.
    #[inline]
    pub fn edit(&self) -> MutexGuard<'_, Contents> {
        let mut contents = self.contents.lock();
        contents.sampled = None;
        contents
    }

    /// An image for a framebuffer to draw to or read from.
    pub fn attachment(&self, face: usize, level: u32) -> Option<(SharedImage, LevelLayout)> {
        self.attached.store(true, Relaxed);
        let contents = self.edit();
        let found = contents.level(face, level)?;
        Some((found.image.clone(), found.layout))
    }

    #[inline]
    pub fn sampled(&self, reader: &Reader) -> Result<Arc<Sampled>, Incomplete> {
        let mut contents = self.contents.lock();
        if let Some((_, cached)) = contents.sampled.as_ref().filter(|cached| cached.0 == *reader) {
            return cached.clone();
        }
        let sampled = contents.freeze(reader);
        if !self.was_attached() {
            contents.sampled = Some((*reader, sampled.clone()));
        }
        sampled
    }
}

impl fmt::Debug for Texture {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "texture {}", self.name)
    }
}
