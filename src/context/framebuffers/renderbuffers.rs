//! Renderbuffer objects (ARB_framebuffer_object, section 4.4.2.1).

use super::attachments::{Attached, AttachedImage};
use crate::api::{Address, GlResult, Pname, Values, fail, gl, require, token_enum};
use crate::context::Context;
use crate::pixel::InternalFormat;
use crate::raster::{Attachment, MAX_TARGET_SIZE, SAMPLES};
use crate::texture::{Extent, Image, SharedImage};
use parking_lot::Mutex;
use std::sync::Arc;

token_enum! {
    pub enum RenderbufferTarget { Renderbuffer = RENDERBUFFER }
}

pub struct Renderbuffer {
    pub(super) name: u32,
    pub(super) storage: Mutex<Option<AttachedImage>>,
}

fn most_samples_in_es(format: InternalFormat) -> u32 {
    if format.texel.storage.is_integer() { 0 } else { SAMPLES }
}

impl Context {
    pub fn gen_renderbuffers(&mut self, count: usize) -> GlResult<Vec<u32>> {
        self.shared.renderbuffers.lock().generate(count)
    }

    pub fn is_renderbuffer(&mut self, name: u32) -> bool {
        self.shared.renderbuffers.lock().get(name).is_some()
    }

    pub fn bind_renderbuffer(&mut self, _: RenderbufferTarget, name: u32) {
        let create = || Arc::new(Renderbuffer { name, storage: Mutex::new(None) });
        let find = || self.shared.renderbuffers.lock().get_or_create(name, create).clone();
        self.framebuffers.renderbuffer = (name != 0).then(find);
    }

    pub fn delete_renderbuffers(&mut self, count: usize, names: Address) -> GlResult {
        for name in self.client.read::<u32>(names, count)? {
            let Some(deleted) = self.shared.renderbuffers.lock().remove(name) else { continue };
            self.framebuffers.renderbuffer.take_if(|bound| Arc::ptr_eq(bound, &deleted));
            self.detach(|attached| matches!(attached, Attached::Renderbuffer(own) if Arc::ptr_eq(own, &deleted)));
        }
        Ok(())
    }

    fn bound_renderbuffer(&self) -> GlResult<&Renderbuffer> {
        self.framebuffers
            .renderbuffer
            .as_deref()
            .map_or_else(|| fail!(InvalidOperation, "no renderbuffer is bound"), Ok)
    }

    fn renderbuffer_format(&self, token: u32) -> GlResult<InternalFormat> {
        let profile = &self.profile;
        let is_accepted = |format: &InternalFormat| {
            format.is_renderable(profile) && !format.is_component_count() && (format.is_sized() || !profile.is_es())
        };
        let format = InternalFormat::find(token, profile).filter(is_accepted);
        format.map_or_else(|| fail!(InvalidEnum, "internalformat {token:#06x} is not a renderable format"), Ok)
    }

    /// OpenGL ES 3.0, section 6.1.15.
    pub fn get_internal_format(
        &mut self,
        _: RenderbufferTarget,
        token: u32,
        pname: Pname,
        room: usize,
        values: Address,
    ) -> GlResult {
        // Section 4.4.4 counts these two as renderable, although no renderbuffer can have them.
        let format = self.renderbuffer_format(if matches!(token, gl::RGB | gl::RGBA) { gl::RGBA8 } else { token })?;
        let most = most_samples_in_es(format);
        let value = match pname.0 {
            gl::NUM_SAMPLE_COUNTS => Some(u32::from(most > 0)),
            gl::SAMPLES => (most > 0).then_some(most),
            _ => return pname.unknown(),
        };
        value.filter(|_| room > 0).map_or(Ok(()), |value| self.client.write(values, &[value]))
    }

    /// Any number of samples from 1 up gives `SAMPLES`.
    pub fn renderbuffer_storage(
        &mut self,
        _: RenderbufferTarget,
        samples: u32,
        token: u32,
        width: u32,
        height: u32,
    ) -> GlResult {
        let renderbuffer = self.bound_renderbuffer()?;
        let format = self.renderbuffer_format(token)?;
        require!(width.max(height) <= MAX_TARGET_SIZE, InvalidValue, "{width}×{height} exceeds {MAX_TARGET_SIZE}");
        if self.profile.is_es() {
            let most = most_samples_in_es(format);
            require!(samples <= most, InvalidOperation, "this format has at most {most} samples, not {samples}");
        }
        require!(samples <= SAMPLES, InvalidValue, "samples {samples} is more than {SAMPLES}");
        let multisampled = samples > 0;
        let image = Image::new(format.texel, Extent::new(width, height, if multisampled { SAMPLES } else { 1 }))?;
        let attachment = Attachment::whole(SharedImage::new(image));
        let storage = AttachedImage { attachment, format, size: [width, height], multisampled, has_border: false };
        *renderbuffer.storage.lock() = Some(storage);
        self.note_framebuffer_edit();
        Ok(())
    }

    pub fn get_renderbuffer_parameter(&mut self, _: RenderbufferTarget, pname: Pname) -> GlResult<Values> {
        let storage = self.bound_renderbuffer()?.storage.lock().clone();
        let of_storage = |value: &dyn Fn(&AttachedImage) -> u32| storage.as_ref().map_or(0, value);
        Ok(Values::one(match pname.0 {
            gl::RENDERBUFFER_WIDTH => of_storage(&|storage| storage.size[0]),
            gl::RENDERBUFFER_HEIGHT => of_storage(&|storage| storage.size[1]),
            gl::RENDERBUFFER_SAMPLES => of_storage(&|storage| u32::from(storage.multisampled) * SAMPLES),
            gl::RENDERBUFFER_INTERNAL_FORMAT => {
                let initial = if self.profile.is_es() { gl::RGBA4 } else { gl::RGBA };
                storage.map_or(initial, |storage| storage.format.token)
            }
            gl::RENDERBUFFER_RED_SIZE..=gl::RENDERBUFFER_STENCIL_SIZE => {
                of_storage(&|storage| storage.bits()[(pname.0 - gl::RENDERBUFFER_RED_SIZE) as usize])
            }
            _ => return pname.unknown(),
        }))
    }
}
