//! Fog, the per-fragment operations, write masks and clear values (OpenGL 1.5, sections 3.10, 4.1 and 4.2).

use super::saturate;
use crate::api::{Feature, GlResult, Params, Pname, Token, gl, require, token_enum};
use crate::context::Context;
use crate::geometry::Faces;
use crate::raster::{AlphaTest, BlendEquation, BlendFactor, Compare, LogicOp, StencilFace, StencilOp};

token_enum! {
    enum FogSource { Depth = FRAGMENT_DEPTH, Coordinate = FOG_COORD }
}

impl Context {
    pub fn fog(&mut self, pname: Pname, params: Params) -> GlResult {
        let mut state = *self.state.fog;
        let value = params.float();
        match pname.0 {
            gl::FOG_MODE => state.fog.mode = params.token(&self.profile)?,
            gl::FOG_COLOR => state.fog.color = params.color()?,
            gl::FOG_DENSITY => {
                require!(value >= 0.0, InvalidValue, "the density {value} is negative");
                state.fog.density = value;
            }
            gl::FOG_START => state.fog.start = value,
            gl::FOG_END => state.fog.end = value,
            gl::FOG_INDEX => state.index = value,
            gl::FOG_COORD_SRC => {
                state.uses_fog_coord = params.token::<FogSource>(&self.profile)? == FogSource::Coordinate;
            }
            _ => return pname.unknown(),
        }
        self.state.fog.assign(state);
        Ok(())
    }

    pub fn scissor(&mut self, x: i32, y: i32, width: u32, height: u32) {
        self.state.scissor.set(|scissor| &mut scissor.origin, [x, y]);
        self.state.scissor.set(|scissor| &mut scissor.size, [width, height]);
    }

    pub fn sample_coverage(&mut self, value: f64, invert: bool) {
        self.state.multisample.set(|multisample| &mut multisample.coverage.value, saturate(value) as f32);
        self.state.multisample.set(|multisample| &mut multisample.coverage.invert, invert);
    }

    pub fn alpha_func(&mut self, compare: Compare, reference: f32) {
        self.state.color.set(|color| &mut color.alpha_test, AlphaTest { compare, reference });
    }

    pub fn active_stencil_face(&mut self, face: Faces) -> GlResult {
        require!(face != Faces::Both, InvalidEnum, "face must be GL_FRONT or GL_BACK");
        self.state.stencil.set(|stencil| &mut stencil.active_side, face as usize);
        Ok(())
    }

    /// `faces` is `None` for the commands that follow the active face.
    fn edit_stencil_faces(&mut self, faces: Option<Faces>, edit: impl Fn(StencilFace) -> StencilFace) {
        let edited: &[usize] = match faces {
            None if self.state.stencil.active_side == 1 => &[1],
            None | Some(Faces::Both) => &[0, 2],
            Some(Faces::Front) => &[0],
            Some(Faces::Back) => &[2],
        };
        for &index in edited {
            let face = edit(self.state.stencil.faces[index]);
            self.state.stencil.set(|stencil| &mut stencil.faces[index], face);
        }
    }

    pub fn stencil_func(&mut self, faces: Option<Faces>, compare: Compare, reference: i32, value_mask: u32) {
        self.edit_stencil_faces(faces, |face| StencilFace { compare, reference, value_mask, ..face });
    }

    pub fn stencil_op(&mut self, faces: Option<Faces>, fail: StencilOp, depth_fail: StencilOp, pass: StencilOp) {
        self.edit_stencil_faces(faces, |face| StencilFace { fail, depth_fail, pass, ..face });
    }

    pub fn stencil_mask(&mut self, faces: Option<Faces>, write_mask: u32) {
        self.edit_stencil_faces(faces, |face| StencilFace { write_mask, ..face });
    }

    pub fn depth_func(&mut self, compare: Compare) {
        self.state.depth.set(|depth| &mut depth.test.compare, compare);
    }

    pub fn depth_mask(&mut self, write: bool) {
        self.state.depth.set(|depth| &mut depth.test.write, write);
    }

    pub fn blend_func(
        &mut self,
        source: BlendFactor,
        destination: BlendFactor,
        source_alpha: BlendFactor,
        destination_alpha: BlendFactor,
    ) -> GlResult {
        use BlendFactor::*;
        let squares = self.profile.has(Feature::NV_blend_square);
        for factor in [source, source_alpha] {
            let accepted = squares || !matches!(factor, SourceColor | OneMinusSourceColor);
            require!(accepted, InvalidEnum, "{:#06x} is not a source factor", factor.token());
        }
        for factor in [destination, destination_alpha] {
            let accepted = match factor {
                DestinationColor | OneMinusDestinationColor => squares,
                SourceAlphaSaturate => self.profile.has(Feature::ES_VERSION_3_0),
                _ => true,
            };
            require!(accepted, InvalidEnum, "{:#06x} is not a destination factor", factor.token());
        }
        let mut blend = self.state.color.blend;
        (blend.color.source, blend.color.destination) = (source, destination);
        (blend.alpha.source, blend.alpha.destination) = (source_alpha, destination_alpha);
        self.state.color.set(|color| &mut color.blend, blend);
        Ok(())
    }

    pub fn blend_equation(&mut self, rgb: BlendEquation, alpha: BlendEquation) {
        self.state.color.set(|color| &mut color.blend.color.equation, rgb);
        self.state.color.set(|color| &mut color.blend.alpha.equation, alpha);
    }

    pub fn blend_color(&mut self, constant: [f32; 4]) {
        self.state.color.set(|color| &mut color.blend.constant, constant);
    }

    pub fn logic_op(&mut self, op: LogicOp) {
        self.state.color.set(|color| &mut color.logic_op, op);
    }

    pub fn color_mask(&mut self, red: bool, green: bool, blue: bool, alpha: bool) {
        self.state.color.set(|color| &mut color.write_mask, [red, green, blue, alpha]);
    }

    pub fn index_mask(&mut self, mask: u32) {
        self.state.color.set(|color| &mut color.index_write_mask, mask);
    }

    pub fn set_clear_color(&mut self, color: [f64; 4]) {
        (self.state.clear.color, self.state.clear.exact_color) = (color.map(|component| component as f32), color);
    }

    pub fn set_clear_index(&mut self, index: f32) {
        self.state.clear.index = index;
    }

    pub fn set_clear_depth(&mut self, depth: f64) {
        self.state.clear.depth = saturate(depth);
    }

    pub fn set_clear_stencil(&mut self, stencil: i32) {
        self.state.clear.stencil = stencil;
    }

    pub fn set_clear_accum(&mut self, color: [f32; 4]) {
        self.state.clear.accum = color.map(|component| component.clamp(-1.0, 1.0));
    }
}
