//! Hints (OpenGL 1.5, section 5.6). They are kept for queries; ferrogl draws the same way whatever they say.

use crate::api::{GlResult, Pname, Values, gl, token_enum};
use crate::context::Context;

const TARGETS: [u32; 8] = [
    gl::PERSPECTIVE_CORRECTION_HINT,
    gl::POINT_SMOOTH_HINT,
    gl::LINE_SMOOTH_HINT,
    gl::POLYGON_SMOOTH_HINT,
    gl::FOG_HINT,
    gl::GENERATE_MIPMAP_HINT,
    gl::TEXTURE_COMPRESSION_HINT,
    gl::FRAGMENT_SHADER_DERIVATIVE_HINT,
];

token_enum! {
    #[derive(Default)]
    pub enum Hint { #[default] DontCare = DONT_CARE, Fastest = FASTEST, Nicest = NICEST }
}

pub type Hints = [Hint; TARGETS.len()];

impl Context {
    fn hint_index(target: Pname) -> Option<usize> {
        TARGETS.iter().position(|&known| known == target.0)
    }

    pub fn set_hint(&mut self, target: Pname, hint: Hint) -> GlResult {
        let Some(index) = Self::hint_index(target) else { return target.unknown() };
        self.state.hints[index] = hint;
        Ok(())
    }

    pub(super) fn hint_state(&self, pname: Pname) -> Option<Values> {
        Self::hint_index(pname).map(|index| Values::token(self.state.hints[index]))
    }
}
