//! How points, lines and polygons are rasterized (OpenGL 1.5, sections 3.3 to 3.5).

use crate::api::{GlResult, Params, Pname, gl, require};
use crate::context::Context;
use crate::geometry::{Faces, PolygonMode, Winding};

impl Context {
    pub fn point_size(&mut self, size: f32) -> GlResult {
        require!(size > 0.0, InvalidValue, "size {size} is not positive");
        self.state.point.set(|point| &mut point.size, size);
        Ok(())
    }

    pub fn point_parameter(&mut self, pname: Pname, params: Params) -> GlResult {
        let mut point = *self.state.point;
        let size = || -> GlResult<f32> {
            require!(params.float() >= 0.0, InvalidValue, "the size {} is negative", params.float());
            Ok(params.float())
        };
        match pname.0 {
            gl::POINT_SIZE_MIN => point.min_size = size()?,
            gl::POINT_SIZE_MAX => point.max_size = size()?,
            gl::POINT_FADE_THRESHOLD_SIZE => point.fade_threshold = size()?,
            gl::POINT_DISTANCE_ATTENUATION => point.attenuation = params.floats()?,
            gl::POINT_SPRITE_COORD_ORIGIN => {
                let origin = params.float() as u32;
                require!(
                    matches!(origin, gl::LOWER_LEFT | gl::UPPER_LEFT),
                    InvalidValue,
                    "{origin:#06x} is not an origin"
                );
                point.sprite_rises = origin == gl::LOWER_LEFT;
            }
            _ => return pname.unknown(),
        }
        self.state.point.assign(point);
        Ok(())
    }

    pub fn line_width(&mut self, width: f32) -> GlResult {
        require!(width > 0.0, InvalidValue, "width {width} is not positive");
        self.state.line.set(|line| &mut line.width, width);
        Ok(())
    }

    pub fn line_stipple(&mut self, factor: i32, pattern: u16) {
        self.state.line.set(|line| &mut line.repeat, factor.clamp(1, 256) as u32);
        self.state.line.set(|line| &mut line.pattern, pattern);
    }

    pub fn cull_face(&mut self, faces: Faces) {
        self.state.polygon.set(|polygon| &mut polygon.cull_faces, faces);
    }

    pub fn front_face(&mut self, winding: Winding) {
        self.state.polygon.set(|polygon| &mut polygon.front, winding);
    }

    pub fn polygon_mode(&mut self, faces: Faces, mode: PolygonMode) {
        for side in (0..2).filter(|&side| faces.includes(side)) {
            self.state.polygon.set(|polygon| &mut polygon.modes[side], mode);
        }
    }

    pub fn polygon_offset(&mut self, factor: f32, units: f32) {
        self.state.polygon.set(|polygon| &mut polygon.offset_factor, factor);
        self.state.polygon.set(|polygon| &mut polygon.offset_units, units);
    }
}
