//! Texture objects and their bindings (OpenGL 1.5, section 3.8.12).

mod compressed;
mod define;
mod images;
mod parameters;
mod queries;
mod repeat;
mod samplers;
mod target;

pub(super) use target::proxy_shape;
pub use target::{Place, is_proxy_target};

use super::{Context, Names};
use crate::api::{Address, Feature, GlResult, fail, require};
use crate::raster::TextureStage;
use crate::shader::limits::COMBINED_IMAGE_UNITS;
use crate::texture::{Incomplete, LevelLayout, Parameters, Reader, Sampled, Shape, Texture};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use target::ImageName;

const LARGE_IMAGE_BYTES: u64 = 256 << 10;

/// One texture of each shape.
type Bindings = [Arc<Texture>; Shape::ALL.len()];

#[derive(Default)]
pub struct SharedTextures {
    pub names: Mutex<Names<Arc<Texture>>>,
    pub samplers: Mutex<Names<Arc<samplers::SamplerObject>>>,
    /// Counts every change to a texture or a sampler, so that all contexts notice it.
    edits: AtomicUsize,
    /// Counts the changes that may replace an image of an attached texture.
    replacements: AtomicUsize,
}

pub struct Textures {
    /// Up to the last unit that has had a texture bound. The others hold the defaults.
    bound: Vec<Bindings>,
    /// By unit; empty until one is bound.
    samplers: Vec<Option<Arc<samplers::SamplerObject>>>,
    defaults: Bindings,
    /// By shape and level; `None` for an image that did not fit.
    proxies: FxHashMap<(usize, u32), Option<LevelLayout>>,
    last_upload: Option<repeat::LastUpload>,
    rebound: bool,
    edits_seen: usize,
}

impl Default for Textures {
    fn default() -> Self {
        let defaults = Shape::ALL.map(|shape| Texture::new(0, shape));
        let (bound, samplers, proxies) = Default::default();
        Self { bound, samplers, defaults, proxies, last_upload: None, rebound: true, edits_seen: 0 }
    }
}

impl Textures {
    #[cold]
    fn add_units(&mut self, count: usize) {
        self.bound.resize(count, self.defaults.clone());
    }
}

/// What GL_TEXTURE_BIT saves. Nearly all bindings hold a default texture, so those are saved once.
pub struct SavedTextures {
    /// With the number of each binding, in rising order.
    named: Vec<(usize, (Arc<Texture>, Parameters))>,
    defaults: Vec<(Arc<Texture>, Parameters)>,
}

impl Context {
    #[inline]
    pub(super) fn bound_texture(&self, shape: Shape) -> &Arc<Texture> {
        self.texture_on(self.state.active_unit, shape)
    }

    #[inline]
    fn texture_on(&self, unit: usize, shape: Shape) -> &Arc<Texture> {
        &self.textures.bound.get(unit).unwrap_or(&self.textures.defaults)[shape as usize]
    }

    /// `None` if the texture is incomplete.
    pub(super) fn shader_texture(&self, unit: usize, shape: Shape) -> Option<TextureStage> {
        let sampler = self.sampler_on(unit).map(|object| object.parameters.lock().effective_sampler());
        let reader = Reader { is_es3: self.profile.has(Feature::ES_VERSION_3_0), sampler };
        let texture = self.texture_on(unit, shape).sampled(&reader).ok()?;
        Some(TextureStage::new(unit, texture, self.environment(unit).lod_bias, false))
    }

    pub(super) fn find_texture(&self, name: u32) -> Option<Arc<Texture>> {
        self.shared.textures.names.lock().get(name).cloned()
    }

    /// Changes when a framebuffer has to look up its textures' images again.
    #[inline]
    pub(super) fn attachments_epoch(&self) -> usize {
        self.shared.textures.replacements.load(Relaxed)
    }

    /// The texture of the unit's highest enabled target. Texturing has no effect in colour-index mode.
    #[inline]
    fn enabled_texture(&self, unit: usize) -> Option<&Arc<Texture>> {
        let shape = self.state.units[unit].enabled.iter().rposition(|&enabled| enabled)?;
        (!self.visual.indexed).then(|| self.texture_on(unit, Shape::ALL[shape]))
    }

    /// `None` if the unit is disabled or its texture is incomplete.
    #[inline]
    pub(super) fn sampled_texture(&self, unit: usize) -> Option<Arc<Sampled>> {
        self.enabled_texture(unit)?.sampled(&Reader::default()).ok()
    }

    /// Why an enabled unit has no effect.
    pub(super) fn texture_problem(&self, unit: usize) -> Option<String> {
        let texture = self.enabled_texture(unit)?;
        let problem: Incomplete = texture.sampled(&Reader::default()).err()?;
        Some(format!("{texture:?} on unit {unit} is incomplete: {problem}"))
    }

    /// Whether a binding or a texture has changed since the last call.
    #[inline]
    pub(super) fn take_textures_changed(&mut self) -> bool {
        let edits = self.shared.textures.edits.load(Relaxed);
        std::mem::take(&mut self.textures.rebound) | (std::mem::replace(&mut self.textures.edits_seen, edits) != edits)
    }

    #[inline]
    pub(super) fn note_edit(&self) {
        self.shared.textures.edits.fetch_add(1, Relaxed);
    }

    /// Readies the bound texture for a change of one image, or of all. No lock may be held.
    pub(super) fn texture_to_write(&mut self, shape: Shape, image: Option<ImageName>) -> Arc<Texture> {
        let texture = self.bound_texture(shape).clone();
        if texture.was_attached() {
            self.finish_drawing();
        }
        self.give_up_images(&texture, image);
        texture
    }

    /// Bounds the memory of the images that are left to queued draws. Large ones are waited for, so that they are
    /// neither copied nor kept alive. For small ones the copy costs less, and they weigh on the length of the queue.
    fn give_up_images(&mut self, texture: &Texture, image: Option<ImageName>) {
        self.release_textures();
        let bytes = texture.edit().held_bytes(image.map(|name| (name.face, name.level)));
        if bytes > LARGE_IMAGE_BYTES { self.finish_drawing() } else { self.count_held_image(bytes as usize) }
    }

    /// Follows every change of a texture's images. `replaced` says that some may be new ones.
    pub(super) fn note_write(&self, texture: &Texture, replaced: bool) {
        self.note_edit();
        if replaced && texture.was_attached() {
            self.shared.textures.replacements.fetch_add(1, Relaxed);
        }
    }

    pub fn gen_textures(&mut self, count: usize) -> GlResult<Vec<u32>> {
        self.shared.textures.names.lock().generate(count)
    }

    pub fn is_texture(&mut self, name: u32) -> bool {
        self.find_texture(name).is_some()
    }

    #[inline]
    pub fn bind_texture(&mut self, shape: Shape, name: u32) -> GlResult {
        let unit = self.state.active_unit;
        if unit >= self.textures.bound.len() {
            self.textures.add_units(unit + 1);
        }
        let bound = &mut self.textures.bound[unit][shape as usize];
        if bound.name() == name && !bound.is_deleted() {
            return Ok(());
        }
        let texture = match name {
            0 => self.textures.defaults[shape as usize].clone(),
            _ => self.shared.textures.names.lock().get_or_create(name, || Texture::new(name, shape)).clone(),
        };
        require!(texture.shape() == shape, InvalidOperation, "texture {name} was first bound to another target");
        (*bound, self.textures.rebound) = (texture, true);
        Ok(())
    }

    pub fn delete_textures(&mut self, count: usize, names: Address) -> GlResult {
        for name in self.client.read::<u32>(names, count)? {
            let Some(texture) = self.shared.textures.names.lock().remove(name) else { continue };
            texture.mark_deleted();
            self.give_up_images(&texture, None);
            self.detach_texture(&texture);
            let Textures { bound, defaults, rebound, .. } = &mut self.textures;
            let shape = texture.shape() as usize;
            for unit in bound.iter_mut().filter(|unit| Arc::ptr_eq(&unit[shape], &texture)) {
                (unit[shape], *rebound) = (defaults[shape].clone(), true);
            }
        }
        Ok(())
    }

    /// Copies an array of `count` words. A negative count is left for the command to refuse.
    pub fn client_words(&mut self, count: i32, words: Address) -> GlResult<Vec<u32>> {
        self.client.read(words, count.max(0) as usize)
    }

    pub fn prioritize_textures(&mut self, count: usize, names: &[u32], priorities: &[u32]) {
        for (&name, &priority) in names[..count].iter().zip(priorities) {
            if let Some(texture) = self.find_texture(name) {
                texture.edit().parameters.priority = f32::from_bits(priority).clamp(0.0, 1.0);
            }
        }
    }

    /// Every texture is resident, and then the array of answers stays untouched.
    pub fn are_textures_resident(&mut self, count: usize, names: Address, _answers: Address) -> GlResult<bool> {
        match self.client.read::<u32>(names, count)?.into_iter().find(|&name| self.find_texture(name).is_none()) {
            Some(name) => fail!(InvalidValue, "{name} is not the name of a texture"),
            None => Ok(true),
        }
    }

    pub(super) fn save_textures(&self) -> SavedTextures {
        let save = |texture: &Arc<Texture>| (texture.clone(), texture.contents().parameters);
        let Textures { bound, defaults, .. } = &self.textures;
        let named = bound.as_flattened().iter().enumerate().filter(|(_, texture)| texture.name() != 0);
        let is_bound =
            |shape: &usize| bound.len() < COMBINED_IMAGE_UNITS || bound.iter().any(|unit| unit[*shape].name() == 0);
        SavedTextures {
            named: named.map(|(binding, texture)| (binding, save(texture))).collect(),
            defaults: (0..defaults.len()).filter(is_bound).map(|shape| save(&defaults[shape])).collect(),
        }
    }

    /// A texture that has been deleted in the meantime gives way to the default one.
    pub(super) fn restore_textures(&mut self, saved: &SavedTextures) {
        for (texture, parameters) in saved.named.iter().map(|(_, saved)| saved).chain(&saved.defaults) {
            if texture.contents().parameters != *parameters {
                texture.edit().parameters = *parameters;
                self.note_edit();
            }
        }
        let units = saved.named.last().map_or(0, |(binding, _)| binding / Shape::ALL.len() + 1);
        if units > self.textures.bound.len() {
            self.textures.add_units(units);
        }
        let Textures { bound, defaults, rebound, .. } = &mut self.textures;
        let mut named = saved.named.iter().filter(|(_, (texture, _))| !texture.is_deleted()).peekable();
        for (i, binding) in bound.as_flattened_mut().iter_mut().enumerate() {
            let saved = named.next_if(|(binding, _)| *binding == i);
            let texture = saved.map_or(&defaults[i % defaults.len()], |(_, (texture, _))| texture);
            if !Arc::ptr_eq(binding, texture) {
                (*binding, *rebound) = (texture.clone(), true);
            }
        }
    }
}
