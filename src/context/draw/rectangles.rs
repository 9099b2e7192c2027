//! What is drawn in window coordinates: clears, bitmaps and pixel rectangles, and the raster position that places them.

use super::resolve::place_in;
use crate::api::{Coords, GlResult, fail};
use crate::context::Context;
use crate::context::feedback::{RenderMode, Reported};
use crate::geometry::*;
use crate::raster::*;
use crate::simd::{Vec4, level};
use crate::texture::{Image, SharedImage};
use std::sync::Arc;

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
    pub fn raster_pos(&mut self, Coords(position): Coords) -> GlResult {
        self.program_fault().map_or(Ok(()), |fault| fail!(InvalidOperation, "{fault}"))?;
        let mut current = self.drawing.current;
        current[Attribute::POSITION] = position;
        let (modelview, constants) = (*self.state.modelview, Constants::new(&current, &self.state.materials));
        let mut job = Job { settings: vec![Arc::new(self.reporting_settings(TEXTURE_UNITS))], ..Job::default() };
        job.mesh.elements.push(Primitive::default());
        job.draws.push(Draw {
            plan: 0,
            settings: 0,
            modelview,
            constants,
            mesh: None,
            part: Part::new(Kind::Point, 1, 0..1),
        });
        let mut processed = None;
        self.drawing.processor.report(level(), &mut job, |report| processed = Some(report.vertices[0]));

        self.drawing.raster_position.valid = false;
        if let Some(mut attributes) = processed {
            if self.state.transform.depth_clamp {
                let ([near, far], z) =
                    (self.state.viewport.depth_range.map(|z| z as f32), &mut attributes[Attribute::POSITION][2]);
                *z = z.max(near.min(far)).min(near.max(far));
            }
            let [x, y, z, _] = modelview.transform(position);
            self.set_raster_position(attributes, (x * x + y * y + z * z).sqrt());
        }
        Ok(())
    }

    pub fn window_pos(&mut self, Coords([x, y, z, w]): Coords) {
        let (mut attributes, [near, far]) = (self.drawing.current, self.state.viewport.depth_range);
        attributes[Attribute::POSITION] = [x, y, (near + f64::from(crate::pixel::unit(z)) * (far - near)) as f32, w];
        if self.clamps_vertex_color() {
            for color in [Attribute::COLOR, Attribute::SECONDARY_COLOR] {
                attributes[color] = attributes[color].map(crate::pixel::unit);
            }
        }
        self.set_raster_position(attributes, 0.0);
    }

    fn set_raster_position(&mut self, attributes: Attributes, distance: f32) {
        let distance =
            if self.state.fog.uses_fog_coord { self.drawing.current[Attribute::FOG_COORD][0] } else { distance };
        self.drawing.raster_position = RasterPosition { valid: true, distance, attributes };
        if self.render_mode() == RenderMode::Select {
            self.report_primitive(Reported::Point, &[attributes]);
        }
    }

    /// Where a colour image of this size lands, if drawing it at its own size comes down to copying it there, and it is
    /// large enough to be worth waiting for the draws before it.
    pub(in crate::context) fn copy_destination(&mut self, size: [u32; 2]) -> GlResult<Option<(SharedImage, [u32; 3])>> {
        self.start_draw()?;
        let (plan, target) = (self.drawing.resolved.plan(), &self.drawing.target);
        let position = self.drawing.raster_position.attributes[Attribute::POSITION];
        let [x, y] = [0, 1].map(|axis| libm::ceil(f64::from(position[axis]) - 0.5) as i32);
        let (covered, area) =
            (Rect::new(x, y, size[0], size[1]), |[width, height]: [u32; 2]| u64::from(width) * u64::from(height));
        let is_untested = plan.depth.is_none() && plan.stencil.is_none() && plan.samples_passed.is_none();
        let is_copy =
            plan.only_colors() && plan.is_opaque() && plan.low_precision && is_untested && !target.multisampled;
        let fits = plan.bounds.intersect(covered) == covered && 4 * area(size) >= area([target.width, target.height]);
        Ok(match &target.colors[..] {
            [only] if is_copy && fits => Some((only.image.clone(), [x as u32, y as u32 + only.first_row, only.layer])),
            _ => None,
        })
    }

    /// Turns an image into fragments at the raster position, if that is valid. `offset` is where the image lies in
    /// the whole rectangle, which lets a large one be drawn in bands. Its base format says whether it gives colours
    /// (an index in red, as index / 255), depths, stencil values or both of those.
    pub(in crate::context) fn draw_image(&mut self, image: Arc<Image>, offset: [u32; 2], zoom: [f32; 2]) -> GlResult {
        self.start_draw()?;
        let RasterPosition { valid, attributes, .. } = self.drawing.raster_position;
        if !valid || self.render_mode() != RenderMode::Render {
            return Ok(());
        }
        let (base, [x, y, ..]) = (image.format().base, attributes[Attribute::POSITION]);
        self.count_held_image(image.bytes().len());
        let picture = Picture::new(image, [x, y], offset, zoom);
        let (covered, mut plan) = (picture.bounds, self.plan(Some(picture)));
        plan.bounds = plan.bounds.intersect(covered);
        plan.clear = self.writable_depth_and_stencil();
        plan.clear.depth.take_if(|_| !base.has_depth());
        self.add_rectangle(Kind::Picture, plan.bounds, &Arc::new(plan), [0; 2]);
        Ok(())
    }

    /// All of glBitmap after unpacking. Rows are bottom first and padded to bytes; bit x % 8 is column x.
    pub(in crate::context) fn draw_bitmap(
        &mut self,
        size: [u32; 2],
        bits: &[u8],
        origin: [f32; 2],
        step: [f32; 2],
    ) -> GlResult {
        self.start_draw()?;
        let RasterPosition { valid, attributes, .. } = &self.drawing.raster_position;
        if !valid {
            return Ok(());
        }
        // A position that rounding has left just short of a whole pixel counts as that pixel.
        let corner =
            [0, 1].map(|axis| libm::floorf(attributes[Attribute::POSITION][axis] + 1e-3 - origin[axis]) as i32);
        match self.render_mode() {
            RenderMode::Render => self.add_bitmap(corner, size, bits),
            RenderMode::Select => {}
            RenderMode::Feedback => {
                self.finish_drawing();
                self.report_primitive(Reported::Bitmap, &[self.drawing.raster_position.attributes]);
            }
        }
        let position = &mut self.drawing.raster_position.attributes[Attribute::POSITION];
        (position[0], position[1]) = (position[0] + step[0], position[1] + step[1]);
        Ok(())
    }

    /// Only the bytes that can be seen are kept.
    fn add_bitmap(&mut self, corner: [i32; 2], size: [u32; 2], bits: &[u8]) {
        let plan = self.drawing.resolved.plan().clone();
        let mut seen = plan.bounds.intersect(Rect::new(corner[0], corner[1], size[0], size[1]));
        if seen.is_empty() {
            return;
        }
        let (bounds, [hidden_columns, hidden_rows]) =
            (seen, [0, 1].map(|axis| seen.min[axis].abs_diff(corner[axis]) as usize));
        seen.min[0] -= hidden_columns as i32 % 8;
        let kept = [0, 1].map(|axis| (seen.max[axis] - seen.min[axis]) as u16);
        let (row_bytes, first_value) = (usize::from(kept[0]).div_ceil(8), self.drawing.job.mesh.values.len());
        self.add_rectangle(Kind::Bitmap, bounds, &plan, kept);

        let Job { mesh, rectangles, .. } = &mut self.drawing.job;
        mesh.values[first_value][..2]
            .copy_from_slice(&seen.min.map(|pixel| f32::from_bits((pixel * SUBPIXELS) as u32)));
        let to = mesh.values.append((row_bytes * usize::from(kept[1])).div_ceil(size_of::<Vec4>()));
        self.drawing.weight += to.len();
        let rows = bits.chunks_exact(size[0].div_ceil(8) as usize).skip(hidden_rows).take(kept[1].into());
        for (to, row) in bytemuck::cast_slice_mut::<_, u8>(to).chunks_exact_mut(row_bytes).zip(rows) {
            to.copy_from_slice(&row[hidden_columns / 8..][..row_bytes]);
        }
        rectangles.last_mut().into_iter().for_each(|rectangle| rectangle.values.end = mesh.values.len());
    }

    /// Its vertex has the raster position's values, at the window's origin.
    pub(super) fn add_rectangle(&mut self, kind: Kind, bounds: Rect, plan: &Arc<Plan>, size: [u16; 2]) {
        if bounds.is_empty() {
            return;
        }
        let (job, layout) = (&mut self.drawing.job, plan.layout);
        let (RasterPosition { distance, attributes, .. }, first) =
            (&self.drawing.raster_position, job.mesh.values.len());
        let slots = job.mesh.values.append(layout.slots());
        slots[layout.generic_slot(0)..].fill([0.0; 4]);
        slots[0] = [0.0, 0.0, attributes[Attribute::POSITION][2], 1.0];
        slots[Layout::COLOR] = if plan.indexed {
            [attributes[Attribute::COLOR_INDEX][0] / 255.0; 4]
        } else {
            attributes[Attribute::COLOR]
        };
        if layout.secondary {
            slots[Layout::SECONDARY] = attributes[Attribute::SECONDARY_COLOR];
        }
        if plan.low_precision {
            slots[Layout::COLOR..layout.fog_slot()].iter_mut().for_each(|color| *color = color.map(crate::pixel::unit));
        }
        if layout.fog {
            slots[layout.fog_slot()] = [*distance; 4];
        }
        for (index, unit) in crate::simd::ones(plan.tex_coord_units).enumerate() {
            slots[layout.tex_coord_slot(index)] = attributes[Attribute::tex_coord(unit)];
        }
        let (run, values) = (Run { plan: place_in(&mut job.plans, plan), kind }, first..job.mesh.values.len());
        job.rectangles.push(Rectangle { draws_before: job.draws.len(), run, bounds, values, size });
        self.drawing.weight += 4;
    }
}
