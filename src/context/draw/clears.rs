//! glClear and glClearBuffer* (OpenGL ES 3.0, section 4.2.3).

use crate::api::{Address, Component, GlResult, fail, gl, require};
use crate::context::Context;
use crate::context::feedback::RenderMode;
use crate::raster::{Clear, Kind};
use crate::shader::limits::DRAW_BUFFERS;
use std::sync::Arc;

fn check_number(buffer: u32, number: i32) -> GlResult {
    let count = if buffer == gl::COLOR { DRAW_BUFFERS as i32 } else { 1 };
    require!((0..count).contains(&number), InvalidValue, "drawbuffer {number} is not in 0..{count}");
    Ok(())
}

fn unknown(buffer: u32) -> GlResult {
    fail!(InvalidEnum, "buffer {buffer:#06x} is not one that this command clears")
}

impl Context {
    /// These values, as far as the write masks let them through.
    fn writable(&self, depth: Option<f64>, stencil: Option<i32>) -> Clear {
        let mask = self.state.stencil.faces[0].write_mask as u8;
        Clear {
            depth: depth.filter(|_| self.state.depth.test.write),
            stencil: stencil.filter(|_| mask != 0).map(|value| (value as u8, mask)),
            ..Clear::default()
        }
    }

    pub(super) fn writable_depth_and_stencil(&self) -> Clear {
        self.writable(Some(self.state.clear.depth), Some(self.state.clear.stencil))
    }

    /// `clear.only_buffer` is the number of a draw buffer. Says whether clears have an effect at present.
    fn add_clear(&mut self, mut clear: Clear) -> GlResult<bool> {
        self.start_work()?;
        if self.render_mode() != RenderMode::Render || self.state.rasterizer_discard {
            return Ok(false);
        }
        let mut plan = self.clear_plan();
        if let Some(number) = clear.only_buffer {
            let place = self.drawing.target.draw_buffers.iter().position(|&buffer| buffer == number);
            (clear.color, clear.only_buffer) = (place.and(clear.color), place.map(|place| place as u8));
        }
        plan.clear = Clear { color: clear.color.filter(|_| plan.writes_color()), ..clear };
        self.add_rectangle(Kind::Clear, plan.bounds, &Arc::new(plan), [0; 2]);
        Ok(true)
    }

    pub fn clear(&mut self, mask: u32) -> GlResult {
        let accum = if self.profile.is_es() { 0 } else { gl::ACCUM_BUFFER_BIT };
        let known = gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT | accum;
        require!(mask & !known == 0, InvalidValue, "mask {mask:#010x} has bits that name no buffer");
        let (values, has) = (self.state.clear, |bit: u32| mask & bit != 0);
        let index = f64::from(values.index as i64 as u8) / 255.0;
        let color = if self.is_indexed() { [index; 4] } else { values.exact_color };
        let (depth, stencil) = (has(gl::DEPTH_BUFFER_BIT), has(gl::STENCIL_BUFFER_BIT));
        let others = self.writable(depth.then_some(values.depth), stencil.then_some(values.stencil));
        let has_effect = self.add_clear(Clear { color: has(gl::COLOR_BUFFER_BIT).then_some(color), ..others })?;
        if has_effect && has(gl::ACCUM_BUFFER_BIT) { self.clear_accumulation() } else { Ok(()) }
    }

    /// `other` is the buffer, besides GL_COLOR, that takes values of this type.
    fn clear_buffer<T: Component + bytemuck::Pod>(
        &mut self,
        other: Option<u32>,
        buffer: u32,
        number: i32,
        values: Address,
    ) -> GlResult {
        if buffer != gl::COLOR && Some(buffer) != other {
            return unknown(buffer);
        }
        check_number(buffer, number)?;
        let values = self.client.read::<T>(values, if buffer == gl::COLOR { 4 } else { 1 })?;
        let value = |index: usize| values[index].to_f64();
        let clear = match buffer {
            gl::DEPTH => self.writable(Some(value(0)), None),
            gl::STENCIL => self.writable(None, Some(value(0) as i32)),
            _ => Clear { color: Some(std::array::from_fn(value)), only_buffer: Some(number as u8), ..Clear::default() },
        };
        self.add_clear(clear).map(drop)
    }

    pub fn clear_buffer_floats(&mut self, buffer: u32, number: i32, values: Address) -> GlResult {
        self.clear_buffer::<f32>(Some(gl::DEPTH), buffer, number, values)
    }

    pub fn clear_buffer_signed(&mut self, buffer: u32, number: i32, values: Address) -> GlResult {
        self.clear_buffer::<i32>(Some(gl::STENCIL), buffer, number, values)
    }

    pub fn clear_buffer_unsigned(&mut self, buffer: u32, number: i32, values: Address) -> GlResult {
        self.clear_buffer::<u32>(None, buffer, number, values)
    }

    pub fn clear_depth_and_stencil(&mut self, buffer: u32, number: i32, depth: f32, stencil: i32) -> GlResult {
        if buffer != gl::DEPTH_STENCIL {
            return unknown(buffer);
        }
        check_number(buffer, number)?;
        self.add_clear(self.writable(Some(depth.into()), Some(stencil))).map(drop)
    }
}
