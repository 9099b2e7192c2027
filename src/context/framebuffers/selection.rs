//! glDrawBuffer and glReadBuffer (OpenGL 1.5, sections 4.2.1 and 4.3.2).

use super::Use;
use super::attachments::COLOR_ATTACHMENTS;
use crate::api::{GlResult, fail, gl, require};
use crate::context::{Context, Side};
use crate::shader::limits::DRAW_BUFFERS;

/// An accepted argument of either command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ColorBuffer(pub u32);

/// The first draw buffer and the read buffer, indexed by `Use`, then the other draw buffers.
pub type Selection = [ColorBuffer; DRAW_BUFFERS + 1];

pub fn first_selection(buffer: u32) -> Selection {
    std::array::from_fn(|place| ColorBuffer(if place < 2 { buffer } else { gl::NONE }))
}

/// The buffers that serve a purpose, each with its number.
pub fn selected(selection: &Selection, purpose: Use) -> impl Iterator<Item = (u8, ColorBuffer)> {
    let others = if purpose == Use::Draw { &selection[2..] } else { &[] };
    (0..).zip([selection[purpose as usize]].into_iter().chain(others.iter().copied()))
}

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
    /// Each with the number of its draw buffer. A single-buffered surface's one buffer also answers to GL_BACK, as
    /// EGL's pbuffers must.
    pub(super) fn selected_sides(&self, purpose: Use) -> impl Iterator<Item = (u8, Side)> {
        selected(&self.framebuffers.selection, purpose).flat_map(move |(number, buffer)| {
            let sides: &[Side] = match buffer.sides() {
                [] => &[],
                _ if !self.surface_visual(purpose).double_buffered => &[Side::Front],
                [first, _] if purpose == Use::Read => std::slice::from_ref(first),
                sides => sides,
            };
            sides.iter().map(move |&side| (number, side))
        })
    }

    fn check_buffer(&self, purpose: Use, token: u32) -> GlResult {
        let buffer = ColorBuffer(token);
        let is_attachment = (gl::COLOR_ATTACHMENT0..=gl::COLOR_ATTACHMENT31).contains(&token);
        let is_named = matches!(token, gl::NONE | gl::FRONT_LEFT..=gl::AUX3);
        let is_named = is_named && (!self.profile.is_es() || matches!(token, gl::NONE | gl::BACK));
        if !(is_named && self.profile.knows(token) || is_attachment && self.profile.knows(gl::COLOR_ATTACHMENT0)) {
            return fail!(InvalidEnum, "{token:#06x} does not name a colour buffer");
        }
        if self.bound_object(purpose).is_some() {
            let exists = buffer.attachment().is_some() || token == gl::NONE;
            require!(exists, InvalidOperation, "a framebuffer object has no {token:#06x} buffer");
            return Ok(());
        }
        let has_back =
            self.profile.is_es() || self.visual.double_buffered || self.surface_visual(purpose).double_buffered;
        let exists = buffer.sides().iter().any(|&side| side == Side::Front || has_back);
        require!(exists || token == gl::NONE, InvalidOperation, "the surface has no {token:#06x} buffer");
        Ok(())
    }

    fn select(&mut self, purpose: Use, tokens: &[u32]) -> GlResult {
        tokens.iter().try_for_each(|&token| self.check_buffer(purpose, token))?;
        let (old, buffer) =
            (self.selection(purpose), |index| ColorBuffer(tokens.get(index).copied().unwrap_or(gl::NONE)));
        let new: Selection = std::array::from_fn(|place| match place {
            _ if place == purpose as usize => buffer(0),
            2.. if purpose == Use::Draw => buffer(place - 1),
            _ => old[place],
        });
        match self.bound_object(purpose) {
            _ if new == old => {}
            Some(object) => {
                object.contents.lock().selection = new;
                self.note_framebuffer_edit();
            }
            None => (self.framebuffers.selection, self.framebuffers.valid_for) = (new, None),
        }
        Ok(())
    }

    pub fn draw_buffer(&mut self, token: u32) -> GlResult {
        self.select(Use::Draw, &[token])
    }

    /// OpenGL 2.1, section 4.2.1.
    pub fn draw_buffers(&mut self, count: usize, tokens: &[u32]) -> GlResult {
        require!(count <= DRAW_BUFFERS, InvalidValue, "n {count} is above GL_MAX_DRAW_BUFFERS");
        for (index, &token) in tokens.iter().enumerate() {
            let is_several =
                matches!(token, gl::FRONT..=gl::FRONT_AND_BACK) && !(token == gl::BACK && self.profile.is_es());
            require!(!is_several, InvalidEnum, "{token:#06x} can name more than one buffer");
            require!(
                token == gl::NONE || !tokens[..index].contains(&token),
                InvalidOperation,
                "{token:#06x} is named twice"
            );
        }
        // OpenGL ES 3.0, section 4.2.1.
        if self.profile.is_es() {
            tokens.iter().try_for_each(|&token| self.check_buffer(Use::Draw, token))?;
            let is_in_place = |(index, &token)| token == gl::NONE || ColorBuffer(token).attachment() == Some(index);
            match self.draws_to_object() {
                true => require!(
                    tokens.iter().enumerate().all(is_in_place),
                    InvalidOperation,
                    "entry i is not attachment i"
                ),
                false => require!(count == 1, InvalidOperation, "n {count} is not 1, for the default framebuffer"),
            }
        }
        self.select(Use::Draw, tokens)
    }

    pub(in crate::context) fn restore_draw_buffers(&mut self, tokens: &[u32]) -> GlResult {
        self.select(Use::Draw, tokens)
    }

    pub fn read_buffer(&mut self, token: u32) -> GlResult {
        self.select(Use::Read, &[token])
    }

    fn selection(&self, purpose: Use) -> Selection {
        self.bound_object(purpose).map_or(self.framebuffers.selection, |object| object.contents.lock().selection)
    }

    pub(in crate::context) fn selected_draw_buffers(&self) -> [u32; DRAW_BUFFERS] {
        let selection = self.selection(Use::Draw);
        std::array::from_fn(|index| selection[index + usize::from(index > 0)].0)
    }

    pub(in crate::context) fn selected_read_buffer(&self) -> u32 {
        self.selection(Use::Read)[Use::Read as usize].0
    }
}
