//! Which buffers are drawn to and read from.

use super::{Context, Surface};
use std::sync::Arc;

#[derive(Default)]
pub struct Framebuffers {
    draw_surface: Option<Arc<Surface>>,
    read_surface: Option<Arc<Surface>>,
}

impl Context {
    /// The first surface that a context gets also sets its viewport and scissor box.
    pub fn bind_surfaces(&mut self, draw: Arc<Surface>, read: Arc<Surface>) {
        self.flush();
        self.framebuffers = Framebuffers { draw_surface: Some(draw), read_surface: Some(read) };
    }

    pub fn release_surfaces(&mut self) {
        self.flush();
        self.framebuffers = Framebuffers::default();
    }

    /// glFlush and glFinish: completes all drawing, and shows the front buffer if it was drawn to.
    pub fn flush(&mut self) {
        self.finish_drawing();
    }
}
