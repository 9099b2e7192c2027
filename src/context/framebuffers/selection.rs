//! glDrawBuffer and glReadBuffer (OpenGL 1.5, sections 4.2.1 and 4.3.2).

use super::Use;
use super::attachments::COLOR_ATTACHMENTS;
use crate::api::{GlResult, fail, gl, require};
use crate::context::{Context, Side};

/// An accepted argument of either command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ColorBuffer(pub u32);

/// Indexed by `Use`.
pub type Selection = [ColorBuffer; 2];

impl ColorBuffer {
    /// The colour attachment of a framebuffer object that it names.
    pub fn attachment(self) -> Option<usize> {
        Some(self.0.wrapping_sub(gl::COLOR_ATTACHMENT0) as usize).filter(|&index| index < COLOR_ATTACHMENTS)
    }

    /// The buffers of a double-buffered surface that it names.
    fn sides(self) -> &'static [Side] {
        match self.0 {
            gl::FRONT | gl::FRONT_LEFT => &[Side::Front],
            gl::BACK | gl::BACK_LEFT => &[Side::Back],
            gl::LEFT | gl::FRONT_AND_BACK => &[Side::Front, Side::Back],
            _ => &[],
        }
    }
}

impl Context {
    /// A single-buffered surface's one buffer also answers to GL_BACK, as EGL's pbuffers must.
    pub(super) fn selected_sides(&self, purpose: Use) -> &'static [Side] {
        match self.framebuffers.selection[purpose as usize].sides() {
            [] => &[],
            _ if !self.surface_visual(purpose).double_buffered => &[Side::Front],
            [first, _] if purpose == Use::Read => std::slice::from_ref(first),
            sides => sides,
        }
    }

    fn select(&mut self, purpose: Use, token: u32) -> GlResult {
        let buffer = ColorBuffer(token);
        let is_attachment = (gl::COLOR_ATTACHMENT0..=gl::COLOR_ATTACHMENT31).contains(&token);
        let is_named = matches!(token, gl::NONE | gl::FRONT_LEFT..=gl::AUX3);
        if !(is_named && self.profile.knows(token) || is_attachment && self.profile.knows(gl::COLOR_ATTACHMENT0)) {
            return fail!(InvalidEnum, "{token:#06x} does not name a colour buffer");
        }
        if let Some(object) = self.bound_object(purpose) {
            let exists = buffer.attachment().is_some() || token == gl::NONE;
            require!(exists, InvalidOperation, "a framebuffer object has no {token:#06x} buffer");
            if std::mem::replace(&mut object.contents.lock().selection[purpose as usize], buffer) != buffer {
                self.note_framebuffer_edit();
            }
            return Ok(());
        }
        let has_back =
            self.profile.is_es() || self.visual.double_buffered || self.surface_visual(purpose).double_buffered;
        let exists = buffer.sides().iter().any(|&side| side == Side::Front || has_back);
        require!(exists || token == gl::NONE, InvalidOperation, "the surface has no {token:#06x} buffer");
        if std::mem::replace(&mut self.framebuffers.selection[purpose as usize], buffer) != buffer {
            self.framebuffers.valid_for = None;
        }
        Ok(())
    }

    pub fn draw_buffer(&mut self, token: u32) -> GlResult {
        self.select(Use::Draw, token)
    }

    pub fn read_buffer(&mut self, token: u32) -> GlResult {
        self.select(Use::Read, token)
    }

    fn selected(&self, purpose: Use) -> u32 {
        let of_object = self.bound_object(purpose).map(|object| object.contents.lock().selection);
        of_object.unwrap_or(self.framebuffers.selection)[purpose as usize].0
    }

    pub(in crate::context) fn selected_draw_buffer(&self) -> u32 {
        self.selected(Use::Draw)
    }

    pub(in crate::context) fn selected_read_buffer(&self) -> u32 {
        self.selected(Use::Read)
    }
}
