//! What GLX and EGL ask of a context, beyond GL's own commands.

use super::Context;
use super::feedback::RenderMode;
use super::lists::ListMode;
use crate::api::{Command, Feature, Features};

/// The arguments of a glBitmap. Rows are bottom first and padded to bytes; bit x % 8 is column x.
pub struct Glyph {
    pub size: [u32; 2],
    pub bits: Vec<u8>,
    pub origin: [f32; 2],
    pub step: [f32; 2],
}

impl Context {
    pub fn is_selecting_or_feeding_back(&self) -> bool {
        self.render_mode() != RenderMode::Render
    }

    /// Makes `name` a display list that draws the glyph, or an empty one.
    pub fn define_glyph_list(&mut self, name: u32, glyph: Option<Glyph>) {
        static BITMAP: Command =
            Command { name: "glBitmap", owners: Features::of(&[Feature::VERSION_1_0]), legal_in_primitive: false };
        let defined = self.admit(&BITMAP).and_then(|()| self.new_list(name, ListMode::Compile)).and_then(|()| {
            let listed = glyph.map_or(Ok(()), |Glyph { size, bits, origin, step }| {
                self.run_or_list(&BITMAP, true, move |gl| gl.draw_bitmap(size, &bits, origin, step))
            });
            self.end_list().and(listed)
        });
        defined.unwrap_or_else(|error| self.record_error("glXUseXFont", error));
    }
}
