//! Attaching images to framebuffer objects, and asking what is attached (ARB_framebuffer_object, sections 4.4.2
//! and 6.1.3).

use super::Use;
use super::objects::FramebufferTarget;
use super::renderbuffers::{Renderbuffer, RenderbufferTarget};
use crate::api::{Address, Feature, GlResult, Pname, Values, fail, gl, require};
use crate::context::Context;
use crate::pixel::{InternalFormat, Numeric, Storage};
use crate::raster::Attachment;
use crate::texture::{MAX_ARRAY_LAYERS, Shape, Texture};
use std::ops::RangeInclusive;
use std::sync::Arc;

pub const COLOR_ATTACHMENTS: usize = 8;
pub const DEPTH: usize = COLOR_ATTACHMENTS;
pub const STENCIL: usize = COLOR_ATTACHMENTS + 1;

#[derive(Clone)]
pub enum Attached {
    Renderbuffer(Arc<Renderbuffer>),
    Texture { texture: Arc<Texture>, face: usize, level: u32, layer: u32 },
}

/// What an attachment point refers to at this moment.
#[derive(Clone)]
pub struct AttachedImage {
    pub attachment: Attachment,
    pub format: InternalFormat,
    pub size: [u32; 2],
    pub multisampled: bool,
    pub has_border: bool,
}

impl AttachedImage {
    /// Red, green, blue, alpha, depth and stencil. Luminance and intensity are drawn to through red.
    pub fn bits(&self) -> [u32; 6] {
        let bits = self.format.texel.bits();
        [bits.red | bits.luminance | bits.intensity, bits.green, bits.blue, bits.alpha, bits.depth, bits.stencil]
            .map(u32::from)
    }
}

impl Attached {
    pub fn image(&self) -> Option<AttachedImage> {
        let (texture, face, level, layer) = match self {
            Self::Renderbuffer(renderbuffer) => return renderbuffer.storage.lock().clone(),
            Self::Texture { texture, face, level, layer } => (texture, *face, *level, *layer),
        };
        let (image, layout) = texture.attachment(face, level)?;
        let (extent, in_rows) = (layout.extent, texture.shape() == Shape::D1Array);
        let (height, layers) = if in_rows { (1, extent.height) } else { (extent.height, extent.depth) };
        (layer < layers).then_some(AttachedImage {
            attachment: Attachment {
                image,
                layer: if in_rows { 0 } else { layer },
                first_row: if in_rows { layer } else { 0 },
            },
            format: layout.format,
            size: [extent.width, height],
            multisampled: false,
            has_border: layout.border > 0,
        })
    }

    /// The type and the name of the object.
    fn object(&self) -> (u32, u32) {
        match self {
            Self::Renderbuffer(renderbuffer) => (gl::RENDERBUFFER, renderbuffer.name),
            Self::Texture { texture, .. } => (gl::TEXTURE, texture.name()),
        }
    }
}

/// The shape and the face that a `textarget` of glFramebufferTexture*D names, and the number in that command's name.
fn texture_target(token: u32) -> Option<(Shape, usize, u32)> {
    const FIRST_FACE: u32 = gl::TEXTURE_CUBE_MAP_POSITIVE_X;
    Some(match token {
        gl::TEXTURE_1D => (Shape::D1, 0, 1),
        gl::TEXTURE_2D => (Shape::D2, 0, 2),
        gl::TEXTURE_RECTANGLE => (Shape::Rectangle, 0, 2),
        FIRST_FACE..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z => (Shape::Cube, (token - FIRST_FACE) as usize, 2),
        gl::TEXTURE_3D => (Shape::D3, 0, 3),
        _ => return None,
    })
}

fn texture_image(texture: Arc<Texture>, face: usize, level: i32, layer: i32) -> GlResult<Attached> {
    let shape = texture.shape();
    let (levels, layers) = (shape.max_levels(), if shape == Shape::D3 { shape.max_size() } else { MAX_ARRAY_LAYERS });
    require!((0..levels as i32).contains(&level), InvalidValue, "level {level} is not in 0..{levels}");
    require!((0..layers as i32).contains(&layer), InvalidValue, "layer {layer} is not in 0..{layers}");
    Ok(Attached::Texture { texture, face, level: level as u32, layer: layer as u32 })
}

/// What glGetFramebufferAttachmentParameteriv tells of any kind of image.
fn image_parameter(pname: Pname, bits: [u32; 6], storage: Option<Storage>, index_type: Option<u32>) -> GlResult<u32> {
    Ok(match pname.0 {
        gl::FRAMEBUFFER_ATTACHMENT_RED_SIZE..=gl::FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE => {
            bits[(pname.0 - gl::FRAMEBUFFER_ATTACHMENT_RED_SIZE) as usize]
        }
        gl::FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING if storage == Some(Storage::Srgba8) => gl::SRGB,
        gl::FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING => gl::LINEAR,
        gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE => match storage.map(Storage::numeric) {
            None => gl::NONE,
            Some(_) if index_type.is_some() => index_type.unwrap_or_default(),
            Some(Numeric::Unorm) => gl::UNSIGNED_NORMALIZED,
            Some(Numeric::Snorm) => gl::SIGNED_NORMALIZED,
            Some(Numeric::Float) => gl::FLOAT,
            Some(Numeric::Uint) => gl::UNSIGNED_INT,
            Some(Numeric::Int) => gl::INT,
        },
        _ => return pname.unknown(),
    })
}

impl Context {
    fn attachment_points(&self, token: u32) -> GlResult<RangeInclusive<usize>> {
        let color = token.wrapping_sub(gl::COLOR_ATTACHMENT0) as usize;
        match token {
            gl::DEPTH_ATTACHMENT => Ok(DEPTH..=DEPTH),
            gl::STENCIL_ATTACHMENT => Ok(STENCIL..=STENCIL),
            gl::DEPTH_STENCIL_ATTACHMENT if self.profile.knows(token) => Ok(DEPTH..=STENCIL),
            _ if color < COLOR_ATTACHMENTS => Ok(color..=color),
            gl::COLOR_ATTACHMENT0..=gl::COLOR_ATTACHMENT31 => {
                fail!(InvalidOperation, "there are only {COLOR_ATTACHMENTS} colour attachments")
            }
            _ => fail!(InvalidEnum, "attachment {token:#06x} is not an attachment point"),
        }
    }

    fn attach(&mut self, target: FramebufferTarget, point: u32, attached: Option<Attached>) -> GlResult {
        let Some(object) = self.bound_object(target.purpose()) else {
            return fail!(InvalidOperation, "no framebuffer object is bound");
        };
        object.contents.lock().points[self.attachment_points(point)?].fill(attached);
        self.note_framebuffer_edit();
        Ok(())
    }

    /// Deleting an object detaches it from the bound framebuffers only.
    pub(super) fn detach(&mut self, is_deleted: impl Fn(&Attached) -> bool) {
        let mut detached = false;
        for object in self.framebuffers.objects.iter().flatten() {
            for point in &mut object.contents.lock().points {
                detached |= point.take_if(|attached| is_deleted(attached)).is_some();
            }
        }
        if detached {
            self.note_framebuffer_edit();
        }
    }

    pub(in crate::context) fn detach_texture(&mut self, deleted: &Arc<Texture>) {
        self.detach(|attached| matches!(attached, Attached::Texture { texture, .. } if Arc::ptr_eq(texture, deleted)));
    }

    pub fn framebuffer_renderbuffer(
        &mut self,
        target: FramebufferTarget,
        point: u32,
        _: RenderbufferTarget,
        name: u32,
    ) -> GlResult {
        let renderbuffer = self.shared.renderbuffers.lock().get(name).cloned();
        require!(name == 0 || renderbuffer.is_some(), InvalidOperation, "{name} is not a renderbuffer's name");
        self.attach(target, point, renderbuffer.map(Attached::Renderbuffer))
    }

    fn texture_to_attach(&self, name: u32) -> GlResult<Option<Arc<Texture>>> {
        let texture = self.find_texture(name).filter(|_| name != 0);
        require!(name == 0 || texture.is_some(), InvalidOperation, "{name} is not a texture's name");
        Ok(texture)
    }

    #[expect(clippy::too_many_arguments, reason = "these are glFramebufferTexture3D's")]
    pub fn framebuffer_texture(
        &mut self,
        dimensions: u32,
        target: FramebufferTarget,
        point: u32,
        token: u32,
        name: u32,
        level: i32,
        layer: i32,
    ) -> GlResult {
        let Some(texture) = self.texture_to_attach(name)? else { return self.attach(target, point, None) };
        let Some((shape, face, wanted)) = texture_target(token).filter(|_| self.profile.knows(token)) else {
            return fail!(InvalidEnum, "textarget {token:#06x} does not name a texture image");
        };
        require!(wanted == dimensions, InvalidOperation, "textarget {token:#06x} needs glFramebufferTexture{wanted}D");
        require!(shape == texture.shape(), InvalidOperation, "texture {name} has no {token:#06x} image");
        self.attach(target, point, Some(texture_image(texture, face, level, layer)?))
    }

    pub fn framebuffer_texture_layer(
        &mut self,
        target: FramebufferTarget,
        point: u32,
        name: u32,
        level: i32,
        layer: i32,
    ) -> GlResult {
        let Some(texture) = self.texture_to_attach(name)? else { return self.attach(target, point, None) };
        let has_layers = matches!(texture.shape(), Shape::D3 | Shape::D1Array | Shape::D2Array);
        require!(has_layers, InvalidOperation, "texture {name} is neither 3D nor an array");
        self.attach(target, point, Some(texture_image(texture, 0, level, layer)?))
    }

    pub fn get_attachment_parameter(
        &mut self,
        target: FramebufferTarget,
        point: u32,
        pname: Pname,
    ) -> GlResult<Values> {
        let Some(object) = self.bound_object(target.purpose()) else {
            return self.surface_parameter(target.purpose(), point, pname).map(Values::one);
        };
        let (points, contents) = (self.attachment_points(point)?, object.contents.lock());
        let [attached, other] = [points.start(), points.end()].map(|&point| contents.points[point].as_ref());
        let is_one_object = attached.map(Attached::object) == other.map(Attached::object);
        require!(is_one_object, InvalidOperation, "depth and stencil have different objects attached");
        let Some(attached) = attached else { return self.absent_parameter(pname).map(Values::one) };
        Ok(Values::one(match (pname.0, attached) {
            (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, _) => attached.object().0,
            (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, _) => attached.object().1,
            (gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL, Attached::Texture { level, .. }) => *level,
            (gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER, Attached::Texture { layer, .. }) => *layer,
            (gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE, Attached::Texture { texture, face, .. }) => {
                if texture.shape() == Shape::Cube { gl::TEXTURE_CUBE_MAP_POSITIVE_X + *face as u32 } else { 0 }
            }
            (gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, _) if point == gl::DEPTH_STENCIL_ATTACHMENT => {
                return fail!(InvalidOperation, "depth and stencil have no one component type");
            }
            _ => {
                let image = attached.image();
                let bits = image.as_ref().map(AttachedImage::bits).unwrap_or_default();
                image_parameter(
                    pname,
                    bits,
                    image.map(|image| image.format.texel.storage),
                    self.index_type(point == gl::STENCIL_ATTACHMENT),
                )?
            }
        }))
    }

    /// The component type of stencil values and colour indices.
    fn index_type(&self, is_index: bool) -> Option<u32> {
        is_index.then_some(if self.profile.is_es() { gl::UNSIGNED_INT } else { gl::INDEX })
    }

    /// Only a hint, so the contents stay (OpenGL ES 3.0, section 4.5).
    pub fn invalidate_framebuffer(
        &mut self,
        target: FramebufferTarget,
        count: usize,
        points: Address,
        size: [i32; 2],
    ) -> GlResult {
        require!(size[0] >= 0 && size[1] >= 0, InvalidValue, "a size in {size:?} is negative");
        for point in self.client.read::<u32>(points, count)? {
            if self.bound_object(target.purpose()).is_some() {
                self.attachment_points(point)?;
            } else {
                let exists = matches!(point, gl::COLOR | gl::DEPTH | gl::STENCIL);
                require!(exists, InvalidEnum, "attachment {point:#06x} is not a buffer of the default framebuffer");
            }
        }
        Ok(())
    }

    pub fn discard_framebuffer(&mut self, target: FramebufferTarget, count: usize, points: Address) -> GlResult {
        require!(target == FramebufferTarget::Both, InvalidEnum, "target is not GL_FRAMEBUFFER");
        self.invalidate_framebuffer(target, count, points, [0, 0])
    }

    /// Of a point at which nothing is attached.
    fn absent_parameter(&self, pname: Pname) -> GlResult<u32> {
        match pname.0 {
            gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE => Ok(gl::NONE),
            _ if !self.profile.has(Feature::ARB_framebuffer_object) => pname.unknown(),
            gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME => Ok(0),
            _ => fail!(InvalidOperation, "nothing is attached there"),
        }
    }

    fn surface_parameter(&self, purpose: Use, buffer: u32, pname: Pname) -> GlResult<u32> {
        require!(self.profile.has(Feature::ARB_framebuffer_object), InvalidOperation, "no framebuffer object is bound");
        let visual = self.surface_visual(purpose);
        let super::Bits { color: [red, green, blue, alpha], depth, stencil, .. } = visual.into();
        let (color, other) = ([red, green, blue, alpha, 0, 0], [0, 0, 0, 0, depth, stencil]);
        let (exists, bits) = match (buffer, self.profile.is_es()) {
            (gl::FRONT_LEFT, false) | (gl::BACK, true) => (true, color),
            (gl::BACK_LEFT, false) => (visual.double_buffered, color),
            (gl::FRONT_RIGHT | gl::BACK_RIGHT | gl::AUX0..=gl::AUX3, false) => (false, color),
            (gl::DEPTH, _) => (visual.depth, other),
            (gl::STENCIL, _) => (visual.stencil, other),
            _ => return fail!(InvalidEnum, "attachment {buffer:#06x} is not a buffer of the default framebuffer"),
        };
        match pname.0 {
            _ if !exists || self.framebuffers.surfaces.is_none() => self.absent_parameter(pname),
            gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE => Ok(gl::FRAMEBUFFER_DEFAULT),
            _ => {
                let is_index = buffer == gl::STENCIL || visual.indexed && buffer != gl::DEPTH;
                image_parameter(pname, bits, Some(Storage::Bgra8), self.index_type(is_index))
            }
        }
    }
}
