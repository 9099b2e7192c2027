//! The accumulation buffer (OpenGL 1.5, section 4.2.4). Only surfaces have one, so colours are `Storage::Bgra8`.

use super::Use;
use crate::api::{GlResult, require, token_enum};
use crate::context::Context;
use crate::context::feedback::RenderMode;
use crate::pixel::Base;
use crate::raster::{Rect, Target};
use crate::texture::{Image, SharedImage};
use bytemuck::{cast_slice, cast_slice_mut};
use std::ops::Range;

token_enum! {
    pub enum AccumOp { Accumulate = ACCUM, Load = LOAD, Return = RETURN, Multiply = MULT, Add = ADD }
}

/// The buffer keeps its components in the order of the colour buffers.
fn to_bgra<T>([r, g, b, a]: [T; 4]) -> [T; 4] {
    [b, g, r, a]
}

/// The rows and columns of `area` that all the images have.
fn spans(area: Rect, images: &[&Image]) -> (Range<u32>, Range<usize>) {
    let bounds = images.iter().map(|image| Rect::new(0, 0, image.extent().width, image.extent().height));
    match bounds.fold(area, Rect::intersect) {
        area if area.is_empty() => (0..0, 0..0),
        Rect { min, max } => (min[1] as u32..max[1] as u32, min[0] as usize..max[0] as usize),
    }
}

fn update(accum: &SharedImage, area: Rect, new: impl Fn([f32; 4]) -> [f32; 4]) -> GlResult {
    let mut lock = accum.lock();
    let image = lock.writable()?;
    let (rows, columns) = spans(area, &[image]);
    for y in rows {
        cast_slice_mut(image.row_mut(y, 0))[columns.clone()].iter_mut().for_each(|sum| *sum = new(*sum));
    }
    Ok(())
}

fn add_colors(accum: &SharedImage, area: Rect, colors: &Image, scale: f32, keeps_sum: bool) -> GlResult {
    let mut lock = accum.lock();
    let image = lock.writable()?;
    let (rows, columns) = spans(area, &[image, colors]);
    let (scale, opaque) = (scale / 255.0, if colors.format().base == Base::Rgba { 0 } else { 0xff00_0000 });
    for y in rows {
        let sums: &mut [[f32; 4]] = &mut cast_slice_mut(image.row_mut(y, 0))[columns.clone()];
        for (sum, &color) in sums.iter_mut().zip(&cast_slice::<_, [u8; 4]>(colors.row(y, 0))[columns.clone()]) {
            let color = (u32::from_le_bytes(color) | opaque).to_le_bytes();
            *sum = std::array::from_fn(|i| f32::from(color[i]) * scale + if keeps_sum { sum[i] } else { 0.0 });
        }
    }
    Ok(())
}

/// Rounds a number from 0 to 255 by adding 2²³, which unlike a cast needs no branches.
#[inline]
fn to_byte(value: f32) -> u8 {
    let positive = if value > 0.0 { value } else { 0.0 };
    (if positive < 255.0 { positive } else { 255.0 } + 8_388_608.0).to_bits() as u8
}

fn return_colors(sums: &Image, area: Rect, target: &Target, scale: f32, write_mask: [bool; 4]) -> GlResult {
    let (scale, mask) = (scale * 255.0, u32::from_ne_bytes(to_bgra(write_mask).map(|on| if on { 0xff } else { 0 })));
    for attachment in &target.colors {
        let mut lock = attachment.image.lock();
        let image = lock.writable()?;
        let (rows, columns) = spans(area, &[image, sums]);
        for (sample, y) in (0..image.extent().depth).flat_map(|sample| rows.clone().map(move |y| (sample, y))) {
            let pixels: &mut [u32] = &mut cast_slice_mut(image.row_mut(y, sample))[columns.clone()];
            for (pixel, sum) in pixels.iter_mut().zip(&cast_slice::<_, [f32; 4]>(sums.row(y, 0))[columns.clone()]) {
                *pixel = *pixel & !mask | u32::from_ne_bytes(sum.map(|component| to_byte(component * scale))) & mask;
            }
        }
    }
    Ok(())
}

impl Context {
    /// The part of `bounds` that passes the scissor test.
    pub(super) fn scissored(&self, bounds: Rect) -> Rect {
        let scissor = &self.state.scissor;
        let ([x, y], [width, height]) = (scissor.origin, scissor.size);
        if scissor.enabled { bounds.intersect(Rect::new(x, y, width, height)) } else { bounds }
    }

    fn accumulation_buffer(&self) -> GlResult<(SharedImage, Rect)> {
        let image = self.surface(Use::Draw)?.accum()?;
        let area = self.scissored(Rect::new(0, 0, image.extent().width, image.extent().height));
        Ok((image, area))
    }

    /// glClear's GL_ACCUM_BUFFER_BIT; does nothing without such a buffer.
    pub(in crate::context) fn clear_accumulation(&mut self) -> GlResult {
        if self.draw_bits().accum == 0 {
            return Ok(());
        }
        let ((accum, area), value) = (self.accumulation_buffer()?, to_bgra(self.state.clear.accum));
        update(&accum, area, |_| value)
    }

    pub fn accum(&mut self, op: AccumOp, value: f32) -> GlResult {
        let exists = self.draw_bits().accum > 0 && !self.visual.indexed;
        require!(exists, InvalidOperation, "the framebuffer has no accumulation buffer");
        let same = std::ptr::eq(self.surface(Use::Draw)?, self.surface(Use::Read)?);
        require!(same, InvalidOperation, "the framebuffers for drawing and reading differ");
        if self.render_mode() != RenderMode::Render {
            return Ok(());
        }
        let (accum, area) = self.accumulation_buffer()?;
        match op {
            AccumOp::Multiply => update(&accum, area, |sum| sum.map(|component| component * value)),
            AccumOp::Add => update(&accum, area, |sum| sum.map(|component| component + value)),
            AccumOp::Accumulate | AccumOp::Load => {
                add_colors(&accum, area, &self.read_color()?.0, value, op == AccumOp::Accumulate)
            }
            AccumOp::Return => {
                self.finish_drawing();
                let target = self.draw_target()?.clone();
                return_colors(&accum.snapshot(), area, &target, value, self.state.color.write_mask)
            }
        }
    }
}
