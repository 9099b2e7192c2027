//! Object labels (KHR_debug).

use crate::api::{Address, GlResult, fail, token_enum};
use crate::context::Context;

/// With the terminator.
pub const MAX_LABEL_LENGTH: usize = 256;

token_enum! {
    pub enum ObjectKind {
        Buffer = BUFFER,
        DisplayList = DISPLAY_LIST,
        Framebuffer = FRAMEBUFFER,
        Program = PROGRAM,
        Query = QUERY,
        Renderbuffer = RENDERBUFFER,
        Sampler = SAMPLER,
        Shader = SHADER,
        Texture = TEXTURE,
        TransformFeedback = TRANSFORM_FEEDBACK,
        VertexArray = VERTEX_ARRAY,
    }
}

impl Context {
    fn with_label<R>(&mut self, kind: ObjectKind, name: u32, action: impl FnOnce(&mut Box<[u8]>) -> R) -> GlResult<R> {
        let result = match kind {
            ObjectKind::Buffer => self.shared.buffers.lock().label(name).map(action),
            ObjectKind::DisplayList => self.shared.lists.lock().label(name).map(action),
            ObjectKind::Framebuffer => self.shared.framebuffers.lock().label(name).map(action),
            ObjectKind::Renderbuffer => self.shared.renderbuffers.lock().label(name).map(action),
            ObjectKind::Sampler => self.shared.textures.samplers.lock().label(name).map(action),
            ObjectKind::Texture => self.shared.textures.names.lock().label(name).map(action),
            ObjectKind::Program | ObjectKind::Shader => {
                self.shared.programs.lock().label(name, kind == ObjectKind::Program).map(action)
            }
            ObjectKind::Query => self.queries.objects.label(name).map(action),
            ObjectKind::TransformFeedback => self.transform_feedbacks.objects.label(name).map(action),
            ObjectKind::VertexArray => self.arrays.objects.label(name).map(action),
        };
        result.map_or_else(|| fail!(InvalidValue, "{name} is not the name of such an object"), Ok)
    }

    pub fn object_label(&mut self, kind: ObjectKind, name: u32, length: i32, text: Address) -> GlResult {
        let text = if text.is_null() { Vec::new() } else { self.read_text(length, text, MAX_LABEL_LENGTH)? };
        self.with_label(kind, name, |label| *label = text.into())
    }

    pub fn get_object_label(
        &mut self,
        kind: ObjectKind,
        name: u32,
        room: usize,
        length: Address,
        text: Address,
    ) -> GlResult {
        let label = self.with_label(kind, name, |label| label.to_vec())?;
        self.write_label(label, room, length, text)
    }

    fn write_label(&self, mut label: Vec<u8>, room: usize, length: Address, text: Address) -> GlResult {
        if !text.is_null() && room > 0 {
            label.truncate(room - 1);
            self.client.write(text, &[&label[..], &[0]].concat())?;
        }
        if length.is_null() { Ok(()) } else { self.client.write(length, &[label.len() as i32]) }
    }

    pub fn sync_label(&mut self, sync: Address, length: i32, text: Address) -> GlResult {
        let name = self.sync_name(sync)?;
        let text = if text.is_null() { Vec::new() } else { self.read_text(length, text, MAX_LABEL_LENGTH)? };
        if let Some(label) = self.shared.syncs.lock().label(name) {
            *label = text.into();
        }
        Ok(())
    }

    pub fn get_sync_label(&mut self, sync: Address, room: usize, length: Address, text: Address) -> GlResult {
        let name = self.sync_name(sync)?;
        let label = self.shared.syncs.lock().label(name).map(|label| label.to_vec());
        self.write_label(label.unwrap_or_default(), room, length, text)
    }
}
