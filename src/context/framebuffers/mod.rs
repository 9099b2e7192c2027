//! Which buffers are drawn to and read from.

mod accumulation;
mod attachments;
mod blit;
mod objects;
mod renderbuffers;
mod resolve;
mod selection;

pub use objects::Framebuffer;
pub use renderbuffers::Renderbuffer;
pub use resolve::resolve;

use super::{Context, Side, Surface, Visual};
use crate::api::{GlResult, Pname, Profile, Values, fail, gl, require};
use crate::pixel::{InternalFormat, Numeric, Storage};
use crate::raster::{Attachment, MAX_TARGET_SIZE, Rect, SAMPLES, Target};
use crate::texture::{Extent, Image};
use attachments::{COLOR_ATTACHMENTS, DEPTH, STENCIL};
use selection::{Selection, first_selection, selected};
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// Pairs of bindings have the one for drawing first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Draw,
    Read,
}

pub struct Framebuffers {
    surfaces: Option<[Arc<Surface>; 2]>,
    had_surface: bool,
    /// The surfaces' draw buffer and read buffer.
    selection: Selection,
    /// While one is bound, it takes the place of the surface.
    objects: [Option<Arc<Framebuffer>>; 2],
    renderbuffer: Option<Arc<Renderbuffer>>,
    target: Arc<Target>,
    /// The `epoch` at which `target` was made.
    valid_for: Option<usize>,
    target_has_front: bool,
    front_drawn: bool,
}

impl Framebuffers {
    pub fn new(visual: Visual, profile: &Profile) -> Self {
        Self {
            surfaces: None,
            had_surface: false,
            selection: first_selection(if visual.double_buffered || profile.is_es() { gl::BACK } else { gl::FRONT }),
            objects: [None, None],
            renderbuffer: None,
            target: Arc::default(),
            valid_for: None,
            target_has_front: false,
            front_drawn: false,
        }
    }
}

/// The sizes of a framebuffer's components.
#[derive(Clone, Copy, Default)]
pub struct Bits {
    pub color: [u32; 4],
    pub index: u32,
    pub depth: u32,
    pub stencil: u32,
    pub accum: u32,
    pub multisampled: bool,
}

impl From<Visual> for Bits {
    fn from(visual: Visual) -> Self {
        let bits = |has: bool, bits: u32| if has { bits } else { 0 };
        Self {
            color: [true, true, true, visual.alpha].map(|has| bits(has && !visual.indexed, 8)),
            index: bits(visual.indexed, 8),
            depth: bits(visual.depth, 24),
            stencil: bits(visual.stencil, 8),
            accum: bits(visual.accum, 32),
            multisampled: visual.multisampled,
        }
    }
}

fn is_float(format: InternalFormat) -> bool {
    format.texel.storage.numeric() == Numeric::Float
}

/// A snapshot that starts with the attachment's first row. `resolves` asks for colour samples to be averaged.
fn pixels_of(attachment: &Attachment, resolves: bool) -> GlResult<Arc<Image>> {
    let image = attachment.image.snapshot();
    if attachment.first_row > 0 {
        let mut row = Image::new(image.format(), Extent::new(image.extent().width, 1, 1))?;
        row.bytes_mut().copy_from_slice(image.row(attachment.first_row, 0));
        return Ok(Arc::new(row));
    }
    if resolves && image.format().base.is_color() { resolve(&image).map(Arc::new) } else { Ok(image) }
}

/// The format and type in which glReadPixels returns such a buffer most directly.
fn preferred_layout(numeric: Option<Numeric>) -> [u32; 2] {
    match numeric {
        Some(Numeric::Uint) => [gl::RGBA_INTEGER, gl::UNSIGNED_INT],
        Some(Numeric::Int) => [gl::RGBA_INTEGER, gl::INT],
        Some(Numeric::Float) => [gl::RGBA, gl::FLOAT],
        _ => [gl::RGBA, gl::UNSIGNED_BYTE],
    }
}

impl Context {
    /// The first surface that a context gets also sets its viewport and scissor box.
    pub fn bind_surfaces(&mut self, draw: Arc<Surface>, read: Arc<Surface>) {
        self.release_surfaces();
        if !std::mem::replace(&mut self.framebuffers.had_surface, true) {
            self.state.viewport.edit().size = draw.size();
            self.state.scissor.edit().size = draw.size();
        }
        self.framebuffers.surfaces = Some([draw, read]);
    }

    pub fn release_surfaces(&mut self) {
        self.flush();
        let all = &mut self.framebuffers;
        (all.surfaces, all.target, all.valid_for) = (None, Arc::default(), None);
    }

    /// glFlush: completes all drawing, and shows the front buffer if it was drawn to.
    pub fn flush(&mut self) {
        self.finish_drawing();
        if std::mem::take(&mut self.framebuffers.front_drawn) {
            let _ = self.surface(Use::Draw).and_then(|surface| surface.present(Side::Front));
        }
    }

    pub fn finish(&mut self) {
        self.flush();
        let _ = self.surface(Use::Draw).map(Surface::wait_until_shown);
    }

    pub(super) fn follow_window(&self, viewport: Option<Rect>) {
        self.framebuffers.surfaces.as_ref().inspect(|[draw, _]| draw.follow_window(viewport));
    }

    #[inline]
    fn surface(&self, purpose: Use) -> GlResult<&Surface> {
        match &self.framebuffers.surfaces {
            Some(surfaces) => Ok(&surfaces[purpose as usize]),
            None => fail!(InvalidFramebufferOperation, "the context has neither a surface nor a framebuffer object"),
        }
    }

    fn surface_visual(&self, purpose: Use) -> Visual {
        self.framebuffers.surfaces.as_ref().map_or(self.visual, |surfaces| surfaces[purpose as usize].visual())
    }

    /// Changes when the images behind the draw framebuffer may have.
    #[inline]
    fn epoch(&self) -> GlResult<usize> {
        if self.draws_to_object() {
            return Ok(self.shared.framebuffer_edits.load(Ordering::Acquire).wrapping_add(self.attachments_epoch()));
        }
        self.surface(Use::Draw).map(Surface::generation)
    }

    /// The same `Arc` until something changes.
    #[inline]
    pub(super) fn draw_target(&mut self) -> GlResult<&Arc<Target>> {
        let epoch = self.epoch()?;
        if self.framebuffers.valid_for != Some(epoch) {
            self.renew_draw_target()?;
            self.framebuffers.valid_for = Some(epoch);
        }
        self.framebuffers.front_drawn |= self.framebuffers.target_has_front;
        Ok(&self.framebuffers.target)
    }

    #[cold]
    fn renew_draw_target(&mut self) -> GlResult {
        self.follow_window(None);
        let target = self.target_for(Use::Draw)?;
        if *self.framebuffers.target != target {
            self.framebuffers.target = Arc::new(target);
        }
        let has_front = !self.draws_to_object() && self.selected_sides(Use::Draw).any(|(_, side)| side == Side::Front);
        self.framebuffers.target_has_front = has_front;
        Ok(())
    }

    fn target_for(&self, purpose: Use) -> GlResult<Target> {
        if let Some(object) = self.bound_object(purpose) {
            return object.target(purpose, &self.profile);
        }
        let surface = self.surface(purpose)?;
        let colors = self.selected_sides(purpose).map(|(_, side)| surface.color(side).map(Attachment::whole));
        let colors = colors.collect::<GlResult<Vec<_>>>()?;
        let Visual { depth, stencil, multisampled, .. } = surface.visual();
        let other = (depth || stencil).then(|| surface.depth_stencil().map(Attachment::whole)).transpose()?;
        let (depth, stencil) = (other.clone().filter(|_| depth), other.filter(|_| stencil));
        // Another thread may have resized the surface between these steps.
        let extents = colors.iter().chain(&depth).chain(&stencil).map(|attachment| attachment.image.extent());
        let [width, height] = extents.fold(surface.size(), |[w, h], e| [w.min(e.width), h.min(e.height)]);
        let draw_buffers = self.selected_sides(purpose).map(|(number, _)| number).collect();
        Ok(Target { width, height, multisampled, colors, draw_buffers, depth, stencil })
    }

    fn read_attachment(&mut self, what: &str, pick: fn(Target) -> Option<Attachment>) -> GlResult<(Arc<Image>, u32)> {
        let target = self.target_for(Use::Read)?;
        let multisampled = target.multisampled;
        let needs_blit = multisampled && self.bound_object(Use::Read).is_some();
        require!(!needs_blit, InvalidOperation, "a multisampled framebuffer object is read only by glBlitFramebuffer");
        let Some(attachment) = pick(target) else {
            return fail!(InvalidOperation, "there is no {what} buffer to read");
        };
        self.finish_drawing();
        Ok((pixels_of(&attachment, multisampled)?, attachment.layer))
    }

    /// Finishes drawing, and gives the image and the layer of the read buffer.
    pub(super) fn read_color(&mut self) -> GlResult<(Arc<Image>, u32)> {
        self.read_attachment("colour", |mut t| t.colors.pop())
    }

    pub(super) fn read_depth(&mut self) -> GlResult<(Arc<Image>, u32)> {
        self.read_attachment("depth", |target| target.depth)
    }

    pub(super) fn read_stencil(&mut self) -> GlResult<(Arc<Image>, u32)> {
        self.read_attachment("stencil", |target| target.stencil)
    }

    fn selected_format(&self, purpose: Use) -> Option<InternalFormat> {
        Some(self.bound_object(purpose)?.contents.lock().selected_color(purpose)?.format)
    }

    pub(super) fn draws_floats(&self) -> bool {
        let Some(contents) = self.bound_object(Use::Draw).map(|object| object.contents.lock()) else { return false };
        let mut images =
            selected(&contents.selection, Use::Draw).filter_map(|(_, buffer)| contents.image_at(buffer.attachment()?));
        images.any(|image| is_float(image.format))
    }

    pub(super) fn reads_floats(&self) -> bool {
        self.selected_format(Use::Read).is_some_and(is_float)
    }

    pub(super) fn draw_bits(&self) -> Bits {
        let Some(object) = self.bound_object(Use::Draw) else { return self.surface_visual(Use::Draw).into() };
        let contents = object.contents.lock();
        let color = contents.selected_color(Use::Draw).or_else(|| (0..DEPTH).find_map(|i| contents.image_at(i)));
        let images = [color, contents.image_at(DEPTH), contents.image_at(STENCIL)];
        let multisampled = images.iter().flatten().any(|image| image.multisampled);
        let [[red, green, blue, alpha, ..], [.., depth, _], [.., stencil]] =
            images.map(|image| image.map(|image| image.bits()).unwrap_or_default());
        Bits { color: [red, green, blue, alpha], depth, stencil, multisampled, ..Bits::default() }
    }

    pub(super) fn framebuffer_state(&self, pname: Pname) -> Option<Values> {
        let numeric = |purpose| self.selected_format(purpose).map(|format| format.texel.storage.numeric());
        Some(Values::one(match pname.0 {
            gl::DRAW_BUFFER => self.selected_draw_buffers()[0],
            gl::DRAW_BUFFER0..=gl::DRAW_BUFFER15 => {
                *self.selected_draw_buffers().get((pname.0 - gl::DRAW_BUFFER0) as usize)?
            }
            gl::MAX_DRAW_BUFFERS => crate::shader::limits::DRAW_BUFFERS as u32,
            gl::READ_BUFFER => self.selected_read_buffer(),
            gl::DRAW_FRAMEBUFFER_BINDING => self.bound_object(Use::Draw).map_or(0, |object| object.name),
            gl::READ_FRAMEBUFFER_BINDING => self.bound_object(Use::Read).map_or(0, |object| object.name),
            gl::RENDERBUFFER_BINDING => self.framebuffers.renderbuffer.as_ref().map_or(0, |bound| bound.name),
            gl::MAX_COLOR_ATTACHMENTS => COLOR_ATTACHMENTS as u32,
            gl::MAX_RENDERBUFFER_SIZE => MAX_TARGET_SIZE,
            gl::MAX_SAMPLES => SAMPLES,
            gl::RED_BITS..=gl::ALPHA_BITS => self.draw_bits().color[(pname.0 - gl::RED_BITS) as usize],
            gl::INDEX_BITS => self.draw_bits().index,
            gl::DEPTH_BITS => self.draw_bits().depth,
            gl::STENCIL_BITS => self.draw_bits().stencil,
            gl::ACCUM_RED_BITS..=gl::ACCUM_ALPHA_BITS => self.draw_bits().accum,
            gl::SAMPLE_BUFFERS => self.draw_bits().multisampled.into(),
            gl::SAMPLES => u32::from(self.draw_bits().multisampled) * SAMPLES,
            gl::INDEX_MODE => self.visual.indexed.into(),
            gl::RGBA_MODE => (!self.visual.indexed).into(),
            gl::RGBA_FLOAT_MODE_ARB => self.draws_floats().into(),
            gl::RGBA_INTEGER_MODE_EXT => matches!(numeric(Use::Draw), Some(Numeric::Int | Numeric::Uint)).into(),
            gl::IMPLEMENTATION_COLOR_READ_FORMAT if self.profile.is_es() => preferred_layout(numeric(Use::Read))[0],
            gl::IMPLEMENTATION_COLOR_READ_TYPE if self.profile.is_es() => preferred_layout(numeric(Use::Read))[1],
            gl::RGBA_SIGNED_COMPONENTS_EXT => {
                let is_signed = |format: InternalFormat| {
                    let storage = format.texel.storage;
                    !matches!(storage.numeric(), Numeric::Unorm | Numeric::Uint) && storage != Storage::PackedFloat
                };
                let signed = self.selected_format(Use::Draw).is_some_and(is_signed);
                return Some(Values::numbers(self.draw_bits().color.map(|bits| signed && bits > 0)));
            }
            gl::DOUBLEBUFFER => (self.visual.double_buffered && !self.draws_to_object()).into(),
            gl::STEREO | gl::AUX_BUFFERS => 0,
            _ => return None,
        }))
    }
}
