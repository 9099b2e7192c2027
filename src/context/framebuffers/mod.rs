//! Which buffers are drawn to and read from.

mod resolve;

pub use resolve::resolve;

use super::{Context, Side, Surface};
use crate::api::{GlResult, fail, require};
use crate::raster::{Attachment, Target};
use crate::texture::Image;
use std::sync::Arc;

#[derive(Default)]
pub struct Framebuffers {
    draw_surface: Option<Arc<Surface>>,
    read_surface: Option<Arc<Surface>>,
    had_surface: bool,
    target: Arc<Target>,
    /// The generation of the surface that `target` was made from.
    valid_for: Option<usize>,
    front_drawn: bool,
}

impl Context {
    /// The first surface that a context gets also sets its viewport and scissor box.
    pub fn bind_surfaces(&mut self, draw: Arc<Surface>, read: Arc<Surface>) {
        self.release_surfaces();
        if !std::mem::replace(&mut self.framebuffers.had_surface, true) {
            self.state.viewport.edit().size = draw.size();
            self.state.scissor.edit().size = draw.size();
        }
        (self.framebuffers.draw_surface, self.framebuffers.read_surface) = (Some(draw), Some(read));
    }

    pub fn release_surfaces(&mut self) {
        self.flush();
        self.framebuffers = Framebuffers { had_surface: self.framebuffers.had_surface, ..Framebuffers::default() };
    }

    /// glFlush and glFinish: completes all drawing, and shows the front buffer if it was drawn to.
    pub fn flush(&mut self) {
        self.finish_drawing();
        if let (true, Some(surface)) =
            (std::mem::take(&mut self.framebuffers.front_drawn), &self.framebuffers.draw_surface)
        {
            let _ = surface.present(Side::Front);
        }
    }

    fn side(&self) -> Side {
        if self.visual.double_buffered { Side::Back } else { Side::Front }
    }

    /// The same `Arc` until something changes.
    #[inline]
    pub(super) fn draw_target(&mut self) -> GlResult<&Arc<Target>> {
        let side = self.side();
        let all = &mut self.framebuffers;
        let Some(surface) = &all.draw_surface else { return fail!(InvalidFramebufferOperation, "there is no surface") };
        if all.valid_for != Some(surface.generation()) {
            all.valid_for = Some(surface.generation());
            let visual = surface.visual();
            let color = Attachment { image: surface.color(side)?, layer: 0 };
            let other = Attachment { image: surface.depth_stencil()?, layer: 0 };
            let [width, height] = surface.size();
            let (depth, stencil) = (visual.depth.then(|| other.clone()), visual.stencil.then_some(other));
            all.target = Arc::new(Target {
                width,
                height,
                multisampled: visual.multisampled,
                colors: vec![color],
                depth,
                stencil,
            });
        }
        all.front_drawn |= side == Side::Front;
        Ok(&all.target)
    }

    fn read_surface(&mut self) -> GlResult<Arc<Surface>> {
        self.finish_drawing();
        self.framebuffers
            .read_surface
            .clone()
            .map_or_else(|| fail!(InvalidFramebufferOperation, "there is no surface"), Ok)
    }

    /// Finishes drawing, and gives the image and the layer of the read buffer.
    pub(super) fn read_color(&mut self) -> GlResult<(Arc<Image>, u32)> {
        Ok((self.read_surface()?.frame(self.side())?, 0))
    }

    pub(super) fn read_depth(&mut self) -> GlResult<(Arc<Image>, u32)> {
        require!(self.visual.depth, InvalidOperation, "there is no depth buffer");
        Ok((self.read_surface()?.depth_stencil()?.snapshot(), 0))
    }

    pub(super) fn read_stencil(&mut self) -> GlResult<(Arc<Image>, u32)> {
        require!(self.visual.stencil, InvalidOperation, "there is no stencil buffer");
        Ok((self.read_surface()?.depth_stencil()?.snapshot(), 0))
    }
}
