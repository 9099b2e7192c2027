//! The commands that draw. They record jobs, which the queue draws while the program goes on.

mod arrays;
mod capture;
mod clears;
mod fetch;
mod immediate;
mod rectangles;
mod resolve;

pub use rectangles::RasterPosition;

use super::Context;
use super::feedback::Reported;
use crate::api::{Command, GlResult, fail, require};
use crate::geometry::{Attributes, Capturer, Constants, Draw, Job, Mesh, Part, Processor, Report};
use crate::raster::{Kind, Target};
use crate::schedule::Queue;
use crate::simd::{DefaultFloatMode, level};
use std::sync::Arc;

/// A job is handed over once its work is worth this many vertices.
const JOB_WEIGHT: usize = 3072;
const DRAW_WEIGHT: usize = 24;

#[derive(Default)]
pub struct Drawing {
    current: Attributes,
    immediate: immediate::Immediate,
    job: Job,
    weight: usize,
    resolved: resolve::Resolved,
    /// Of the job, and of all that is queued.
    target: Arc<Target>,
    queue: Queue,
    has_queued: bool,
    /// For the work that this thread must have the result of at once.
    processor: Processor,
    capturer: Capturer,
    fetcher: fetch::Fetcher,
    pub(super) raster_position: RasterPosition,
}

impl Context {
    /// Refuses a command that may not come between glBegin and glEnd.
    #[inline]
    pub fn admit(&self, command: &Command) -> GlResult {
        if command.legal_in_primitive { Ok(()) } else { self.require_no_primitive() }
    }

    #[inline]
    pub(super) fn require_no_primitive(&self) -> GlResult {
        let legal = !self.drawing.immediate.is_in_primitive();
        require!(legal, InvalidOperation, "the command is not allowed between glBegin and glEnd");
        Ok(())
    }

    /// Adds a draw with the current state, which `resolve` has brought up to date.
    #[inline]
    fn add_draw(&mut self, mesh: Option<Arc<Mesh>>, part: Part) {
        let drawing = &mut self.drawing;
        let (plan, settings) = drawing.resolved.places_in(&mut drawing.job);
        let (modelview, constants) = (*self.state.modelview, Constants::new(&drawing.current, &self.state.materials));
        drawing.weight += DRAW_WEIGHT + part.vertices.max(part.elements.len());
        drawing.job.draws.push(Draw { plan, settings, modelview, constants, mesh, part });
    }

    /// Draws part of a display list's mesh.
    pub(super) fn draw_mesh(&mut self, mesh: &Arc<Mesh>, part: &Part) -> GlResult {
        self.require_no_primitive()?;
        self.start_draw()?;
        self.add_draw(Some(mesh.clone()), part.clone());
        Ok(())
    }

    /// Comes before everything that makes fragments.
    #[inline]
    fn start_draw(&mut self) -> GlResult {
        self.start_work()?;
        require!(
            !self.drawing.target.holds_integers() || self.profile.is_es(),
            InvalidOperation,
            "no shader of this context can write integers"
        );
        self.drawing.resolved.fault.as_ref().map_or(Ok(()), |fault| fail!(InvalidOperation, "{fault}"))
    }

    /// Comes before everything that is added to the job.
    #[inline]
    fn start_work(&mut self) -> GlResult {
        self.close_draw();
        if self.drawing.weight >= JOB_WEIGHT {
            self.submit();
        }
        self.resolve().map(drop)
    }

    fn submit(&mut self) {
        let _mode = DefaultFloatMode::enter();
        self.drawing.weight = 0;
        if self.drawing.job.is_reporting() {
            return self.report_job();
        }
        self.drawing.has_queued = true;
        self.drawing.queue.submit(&mut self.drawing.job, &self.drawing.target);
    }

    fn report_job(&mut self) {
        let (mut processor, mut job) =
            (std::mem::take(&mut self.drawing.processor), std::mem::take(&mut self.drawing.job));
        processor.report(level(), &mut job, |Report { kind, resets_stipple, vertices }| {
            let kind = match kind {
                Kind::Triangle => Reported::Polygon,
                Kind::Line if resets_stipple => Reported::ResetLine,
                Kind::Line => Reported::Line,
                _ => Reported::Point,
            };
            self.report_primitive(kind, vertices);
        });
        (self.drawing.processor, self.drawing.job) = (processor, job);
    }

    /// Waits until everything drawn so far is in its images, and lets go of every texture snapshot.
    pub fn finish_drawing(&mut self) {
        self.interrupt_primitive(|gl| {
            if gl.drawing.job.is_reporting() {
                gl.submit();
            }
            let drawing = &mut gl.drawing;
            if std::mem::take(&mut drawing.has_queued) || !drawing.job.is_empty() {
                let _mode = DefaultFloatMode::enter();
                drawing.weight = 0;
                if let Err(error) = drawing.queue.finish(&mut drawing.job, &drawing.target) {
                    gl.record_error("drawing", error);
                }
            }
            gl.release_textures();
        });
    }

    /// Lets go of the texture snapshots that no queued draw uses, so that a write need not copy its image.
    #[inline]
    pub(super) fn release_textures(&mut self) {
        self.drawing.resolved.release_textures();
    }

    /// An image that only queued draws keep alive counts toward their job, so that images do not pile up.
    pub(super) fn count_held_image(&mut self, bytes: usize) {
        self.drawing.weight += bytes / 256;
    }
}
