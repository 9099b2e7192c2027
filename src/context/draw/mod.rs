//! The commands that draw.

use super::Context;
use crate::api::{Command, GlResult, require};
use crate::geometry::{Attribute, Attributes, Material, Topology};
use crate::texture::Image;
use std::sync::Arc;

#[derive(Default)]
pub struct Drawing {
    current: Attributes,
    in_primitive: bool,
    pub(super) raster_position: RasterPosition,
}

/// OpenGL 1.5, section 2.13.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RasterPosition {
    pub valid: bool,
    pub distance: f32,
    /// The position is in window coordinates, with clip w.
    pub attributes: Attributes,
}

impl Default for RasterPosition {
    fn default() -> Self {
        Self { valid: true, distance: 0.0, attributes: Attributes::default() }
    }
}

impl Context {
    /// Refuses a command that may not come between glBegin and glEnd.
    #[inline]
    pub fn admit(&self, command: &Command) -> GlResult {
        let legal = command.legal_in_primitive || !self.drawing.in_primitive;
        require!(legal, InvalidOperation, "the command is not allowed between glBegin and glEnd");
        Ok(())
    }

    pub(super) fn current_attributes(&self) -> Attributes {
        self.drawing.current
    }

    pub(super) fn set_current_attributes(&mut self, values: &Attributes) {
        self.drawing.current = *values;
    }

    /// Front and back, with the members that colour material tracks brought up to date.
    pub(super) fn materials(&self) -> [Material; 2] {
        *self.state.materials
    }

    /// Runs glBegin, without regard to a list that is being compiled.
    pub(super) fn open_primitive(&mut self, _topology: Topology) -> GlResult {
        Ok(())
    }

    pub(super) fn close_primitive(&mut self) -> GlResult {
        Ok(())
    }

    /// A vertex whose given attributes, the position among them, do not become current.
    pub(super) fn evaluated_vertex(&mut self, _values: &[(Attribute, [f32; 4])]) -> GlResult {
        Ok(())
    }

    /// Turns an image into fragments at the raster position, if that is valid. `offset` is where the image lies in
    /// the whole rectangle, which lets a large one be drawn in bands. Its base format says whether it gives colours
    /// (an index in red, as index / 255), depths, stencil values or both of those.
    pub(super) fn draw_image(&mut self, _image: Arc<Image>, _offset: [u32; 2], _zoom: [f32; 2]) -> GlResult {
        Ok(())
    }

    /// All of glBitmap after unpacking. Rows are bottom first and padded to bytes; bit x % 8 is column x.
    pub(super) fn draw_bitmap(
        &mut self,
        _size: [u32; 2],
        _bits: &[u8],
        _origin: [f32; 2],
        _step: [f32; 2],
    ) -> GlResult {
        Ok(())
    }

    /// Waits until everything drawn so far is in its images, and lets go of every texture snapshot.
    pub fn finish_drawing(&mut self) {}

    /// Lets go of the texture snapshots that no queued draw uses, so that a write need not copy its image.
    pub(super) fn release_textures(&mut self) {}
}
