//! Framebuffer objects, and when they are complete (ARB_framebuffer_object, sections 4.4.1 and 4.4.4).

use super::Use;
use super::attachments::{Attached, AttachedImage, COLOR_ATTACHMENTS, DEPTH, STENCIL};
use super::selection::{Selection, first_selection, selected};
use crate::api::{Address, Feature, GlResult, Profile, Token, fail, gl, token_enum};
use crate::context::Context;
use crate::raster::Target;
use parking_lot::Mutex;
use std::sync::Arc;
use std::sync::atomic::Ordering;

token_enum! {
    pub enum FramebufferTarget { Both = FRAMEBUFFER, Draw = DRAW_FRAMEBUFFER, Read = READ_FRAMEBUFFER }
}

impl FramebufferTarget {
    /// The binding that commands other than glBindFramebuffer mean.
    pub(super) fn purpose(self) -> Use {
        if self == Self::Read { Use::Read } else { Use::Draw }
    }
}

token_enum! {
    enum Status {
        Attachment = FRAMEBUFFER_INCOMPLETE_ATTACHMENT,
        MissingAttachment = FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT,
        Dimensions = FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT,
        Formats = FRAMEBUFFER_INCOMPLETE_FORMATS_EXT,
        DrawBuffer = FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER,
        ReadBuffer = FRAMEBUFFER_INCOMPLETE_READ_BUFFER,
        Multisample = FRAMEBUFFER_INCOMPLETE_MULTISAMPLE,
        Unsupported = FRAMEBUFFER_UNSUPPORTED,
    }
}

/// A status, and the rule behind it.
struct Incomplete(Status, String);

pub struct Framebuffer {
    pub(super) name: u32,
    pub(super) contents: Mutex<Contents>,
}

pub(super) struct Contents {
    /// The colour attachments, then `DEPTH` and `STENCIL`.
    pub points: [Option<Attached>; COLOR_ATTACHMENTS + 2],
    pub selection: Selection,
}

impl Contents {
    pub fn image_at(&self, point: usize) -> Option<AttachedImage> {
        self.points[point].as_ref()?.image()
    }

    pub fn selected_color(&self, purpose: Use) -> Option<AttachedImage> {
        self.image_at(self.selection[purpose as usize].attachment()?)
    }

    fn usable_image(&self, point: usize, profile: &Profile) -> Result<AttachedImage, Incomplete> {
        let name = match point {
            DEPTH => gl::DEPTH_ATTACHMENT,
            STENCIL => gl::STENCIL_ATTACHMENT,
            _ => gl::COLOR_ATTACHMENT0 + point as u32,
        };
        let Some(image) = self.image_at(point).filter(|image| !image.size.contains(&0)) else {
            return Err(Incomplete(Status::Attachment, format!("the image at {name:#06x} is missing or empty")));
        };
        let suits = match (point, image.format.texel.base) {
            (DEPTH, base) => base.has_depth(),
            (STENCIL, base) => base.has_stencil(),
            (_, base) => base.is_color(),
        };
        if !(suits && image.format.is_renderable(profile)) {
            let token = image.format.token;
            return Err(Incomplete(Status::Attachment, format!("{token:#06x} is not renderable at {name:#06x}")));
        }
        if image.has_border {
            let reason = format!("the image at {name:#06x} has a border");
            return Err(Incomplete(Status::Unsupported, reason));
        }
        Ok(image)
    }

    fn target(&self, purpose: Use, profile: &Profile) -> Result<Target, Incomplete> {
        let check = |holds: bool, status, rule: &str| if holds { Ok(()) } else { Err(Incomplete(status, rule.into())) };
        let points = (0..self.points.len()).filter(|&point| self.points[point].is_some());
        let images = points.map(|point| self.usable_image(point, profile)).collect::<Result<Vec<_>, _>>()?;
        check(!images.is_empty(), Status::MissingAttachment, "nothing is attached")?;
        let first = &images[0];
        if !profile.has(Feature::ARB_framebuffer_object) {
            check(images.iter().all(|image| image.size == first.size), Status::Dimensions, "its sizes differ")?;
            let mut colors = images.iter().filter(|image| image.format.texel.base.is_color());
            check(colors.all(|image| image.format == first.format), Status::Formats, "its colour formats differ")?;
        }
        // OpenGL 4.1 dropped these two rules, and OpenGL ES never had them.
        if profile.is_narrowed() && !profile.is_es() {
            let [draws, reads] = [Use::Draw, Use::Read].map(|purpose| {
                selected(&self.selection, purpose)
                    .all(|(_, buffer)| buffer.attachment().is_none_or(|i| self.points[i].is_some()))
            });
            check(draws, Status::DrawBuffer, "nothing is attached at its draw buffer, which is not GL_NONE")?;
            check(reads, Status::ReadBuffer, "nothing is attached at its read buffer, which is not GL_NONE")?;
        }
        let multisampled = first.multisampled;
        let same_samples = images.iter().all(|image| image.multisampled == multisampled);
        check(same_samples, Status::Multisample, "only some of its images are multisampled")?;

        let [depth, stencil] = [DEPTH, STENCIL].map(|point| self.image_at(point).map(|image| image.attachment));
        let is_split = depth.is_some() && stencil.is_some() && depth != stencil;
        let forbids_split = profile.has(Feature::ES_VERSION_3_0);
        check(!(is_split && forbids_split), Status::Unsupported, "depth and stencil are different images")?;
        let attached = selected(&self.selection, purpose)
            .filter_map(|(number, buffer)| Some((number, self.image_at(buffer.attachment()?)?.attachment)));
        let (draw_buffers, colors): (Vec<_>, Vec<_>) = attached.unzip();
        let integers = colors.iter().filter(|color| color.image.format().storage.is_integer()).count();
        check(
            integers == 0 || integers == colors.len() || profile.is_es(),
            Status::Unsupported,
            "only some of its draw buffers hold integers",
        )?;
        // Another thread may have replaced an image since `images` was made.
        let extents = colors.iter().chain(&depth).chain(&stencil).map(|attachment| attachment.image.extent());
        let sizes = images.iter().map(|image| image.size).chain(extents.map(|extent| [extent.width, extent.height]));
        let [width, height] = sizes.fold(first.size, |least, size| [least[0].min(size[0]), least[1].min(size[1])]);
        Ok(Target { width, height, multisampled, colors, draw_buffers, depth, stencil })
    }
}

impl Framebuffer {
    fn new(name: u32) -> Arc<Self> {
        let contents = Contents { points: Default::default(), selection: first_selection(gl::COLOR_ATTACHMENT0) };
        Arc::new(Self { name, contents: Mutex::new(contents) })
    }

    pub(super) fn target(&self, purpose: Use, profile: &Profile) -> GlResult<Target> {
        match self.contents.lock().target(purpose, profile) {
            Ok(target) => Ok(target),
            Err(Incomplete(_, rule)) => {
                fail!(InvalidFramebufferOperation, "framebuffer {} is incomplete: {rule}", self.name)
            }
        }
    }
}

impl Context {
    #[inline]
    pub(super) fn bound_object(&self, purpose: Use) -> Option<&Framebuffer> {
        self.framebuffers.objects[purpose as usize].as_deref()
    }

    #[inline]
    pub(super) fn draws_to_object(&self) -> bool {
        self.bound_object(Use::Draw).is_some()
    }

    /// Drawing is finished whenever an image may stop being a target, so that it can be sampled without more ado.
    pub(super) fn note_framebuffer_edit(&mut self) {
        if self.draws_to_object() {
            self.finish_drawing();
        }
        self.shared.framebuffer_edits.fetch_add(1, Ordering::Release);
    }

    pub fn gen_framebuffers(&mut self, count: usize) -> GlResult<Vec<u32>> {
        self.shared.framebuffers.lock().generate(count)
    }

    pub fn is_framebuffer(&mut self, name: u32) -> bool {
        self.shared.framebuffers.lock().get(name).is_some()
    }

    fn bind_object(&mut self, purpose: Use, object: Option<Arc<Framebuffer>>) {
        let bound = &self.framebuffers.objects[purpose as usize];
        if purpose == Use::Draw && bound.as_ref().map(Arc::as_ptr) != object.as_ref().map(Arc::as_ptr) {
            self.finish_drawing();
            self.framebuffers.valid_for = None;
        }
        self.framebuffers.objects[purpose as usize] = object;
    }

    pub fn bind_framebuffer(&mut self, target: FramebufferTarget, name: u32) {
        let find = || self.shared.framebuffers.lock().get_or_create(name, || Framebuffer::new(name)).clone();
        let object = (name != 0).then(find);
        if target == FramebufferTarget::Both {
            self.bind_object(Use::Read, object.clone());
        }
        self.bind_object(target.purpose(), object);
    }

    pub fn delete_framebuffers(&mut self, count: usize, names: Address) -> GlResult {
        for name in self.client.read::<u32>(names, count)? {
            let Some(deleted) = self.shared.framebuffers.lock().remove(name) else { continue };
            for purpose in [Use::Draw, Use::Read] {
                if self.bound_object(purpose).is_some_and(|bound| std::ptr::eq(bound, &*deleted)) {
                    self.bind_object(purpose, None);
                }
            }
        }
        Ok(())
    }

    pub fn check_framebuffer_status(&mut self, target: FramebufferTarget) -> u32 {
        match self.bound_object(target.purpose()) {
            Some(object) => match object.contents.lock().target(target.purpose(), &self.profile) {
                Ok(_) => gl::FRAMEBUFFER_COMPLETE,
                Err(Incomplete(status, _)) => status.token(),
            },
            None if self.framebuffers.surfaces.is_some() => gl::FRAMEBUFFER_COMPLETE,
            None => gl::FRAMEBUFFER_UNDEFINED,
        }
    }
}
