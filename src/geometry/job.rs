//! A stretch of recorded draws, and how it becomes a batch.

use super::bin::bin;
use super::clip::{Vertices, Volume};
use super::mesh::flags;
use super::refine::Refined;
use super::vertex::{Inputs, Stage};
use super::*;
use crate::raster::{Batch, Kind, Plan, Primitive, Rect, Run, tile_span};
use crate::simd::*;
use std::ops::Range;
use std::sync::Arc;

pub struct Draw {
    pub plan: usize,
    pub settings: usize,
    pub modelview: Matrix,
    pub constants: Constants,
    /// A display list's, or else the job's own.
    pub mesh: Option<Arc<Mesh>>,
    pub part: Part,
}

/// A clear, a bitmap or a picture, which is already in window coordinates.
pub struct Rectangle {
    /// How many of the job's draws come first.
    pub draws_before: usize,
    pub run: Run,
    /// Not empty, and inside the target.
    pub bounds: Rect,
    /// In the job's mesh: a processed vertex, then a bitmap's rows.
    pub values: Range<usize>,
    pub size: [u16; 2],
}

#[derive(Default)]
pub struct Job {
    pub mesh: Mesh,
    pub plans: Vec<Arc<Plan>>,
    pub settings: Vec<Arc<Settings>>,
    pub draws: Vec<Draw>,
    pub rectangles: Vec<Rectangle>,
}

impl Job {
    pub fn is_empty(&self) -> bool {
        self.draws.is_empty() && self.rectangles.is_empty()
    }

    /// Whether it is for feedback or selection, and not for drawing.
    pub fn is_reporting(&self) -> bool {
        self.settings.first().is_some_and(|settings| settings.reporting)
    }

    pub fn clear(&mut self) {
        self.mesh.values.truncate(0);
        self.mesh.elements.truncate(0);
        self.plans.clear();
        self.settings.clear();
        self.draws.clear();
        self.rectangles.clear();
    }

    #[inline(always)]
    fn stage<'a>(&'a self, draw: &'a Draw) -> (Stage<'a>, &'a [Primitive]) {
        let (settings, mesh) = (&*self.settings[draw.settings], draw.mesh.as_deref().unwrap_or(&self.mesh));
        let stage = Stage {
            settings,
            inputs: Inputs { part: &draw.part, values: mesh.values.with_spare(), constants: &draw.constants, first: 0 },
            modelview: &draw.modelview,
            to_clip: &settings.projection * &draw.modelview,
            volume: Volume::new(settings, draw.part.kind),
        };
        (stage, &mesh.elements[draw.part.elements.clone()])
    }
}

/// A primitive for feedback, selection or the raster position.
pub struct Report<'a> {
    pub kind: Kind,
    pub resets_stipple: bool,
    pub vertices: &'a [Attributes],
}

/// A thread's working memory.
#[derive(Default)]
pub struct Processor {
    outcodes: Arena<i32>,
    refined: Refined,
    programmed: Option<programmed::Programmed>,
    reported: Arena<Vec4>,
}

impl Processor {
    /// Moves the job's work into an empty batch.
    pub fn process(&mut self, level: Level, job: &mut Job, batch: &mut Batch) {
        job.mesh.pad();
        std::mem::swap(&mut job.plans, &mut batch.plans);
        let mut rectangles = job.rectangles.iter().peekable();
        for index in 0..=job.draws.len() {
            while let Some(rectangle) = rectangles.next_if(|rectangle| rectangle.draws_before == index) {
                dispatch!(level, s => add_rectangle(s, rectangle, &job.mesh, batch));
            }
            if let Some(draw) = job.draws.get(index) {
                self.draw(level, job, draw, batch);
            }
        }
        batch.seal();
        job.clear();
    }

    fn draw(&mut self, level: Level, job: &Job, draw: &Draw, batch: &mut Batch) {
        let ((stage, elements), base) = (job.stage(draw), batch.slots.len());
        let (settings, kind) = (stage.settings, draw.part.kind);
        let (needs_clipping, is_outside) =
            transform(level, &stage, &mut self.programmed, &mut batch.slots, &mut self.outcodes);
        let bin = |kind, elements: &[Primitive], batch: &mut Batch| dispatch!(level, s => bin(s, settings, Run { plan: draw.plan, kind }, base, elements, batch));
        let is_simple = kind == Kind::Triangle && settings.is_filled() || kind == Kind::Line && !settings.line.stippled;
        let binned = batch.primitives.len();
        if is_simple && !needs_clipping {
            bin(kind, elements, batch);
        } else if !is_outside {
            let mut vertices = Vertices { settings, slots: &mut batch.slots, base };
            self.refined.refine(&stage, &mut vertices, elements, &self.outcodes);
            self.refined.runs().for_each(|(kind, elements)| bin(kind, elements, batch));
        }
        if batch.primitives.len() == binned {
            batch.slots.truncate(base);
        }
    }

    /// Empties a job whose settings are `reporting`, and tells of each primitive that clipping and culling leave.
    pub fn report(&mut self, level: Level, job: &mut Job, mut receive: impl FnMut(Report)) {
        job.mesh.pad();
        for draw in &job.draws {
            let (stage, elements) = job.stage(draw);
            let (settings, layout) = (stage.settings, stage.settings.layout);
            self.reported.truncate(0);
            transform(level, &stage, &mut self.programmed, &mut self.reported, &mut self.outcodes);
            let mut vertices = Vertices { settings, slots: &mut self.reported, base: 0 };
            self.refined.refine(&stage, &mut vertices, elements, &self.outcodes);
            for (kind, primitives) in self.refined.runs() {
                for primitive in primitives {
                    let (order, provoking): (&[usize], _) = match kind {
                        Kind::Triangle if primitive.tag & flags::ROTATED != 0 => (&[1, 2, 0], 0),
                        Kind::Triangle => (&[0, 1, 2], 0),
                        Kind::Line => (&[0, 1], 1),
                        _ => (&[0], 0),
                    };
                    let slots = |word: usize| &self.reported[primitive.words[word] as usize * layout.slots()..];
                    let mut vertices = [Attributes::default(); 3];
                    for (vertex, &word) in vertices.iter_mut().zip(order) {
                        let colors = slots(if settings.flat { provoking } else { word });
                        let first_color = if layout.two_sided && primitive.is_back() { layout.back_slot() } else { 1 };
                        *vertex = attributes(settings, slots(word), &colors[first_color..]);
                    }
                    let resets_stipple = primitive.tag & flags::RESETS_STIPPLE != 0;
                    receive(Report { kind, resets_stipple, vertices: &vertices[..order.len()] });
                }
            }
        }
        job.clear();
    }
}

#[inline(never)]
fn transform(
    level: Level,
    stage: &Stage,
    programmed: &mut Option<programmed::Programmed>,
    slots: &mut Arena<Vec4>,
    outcodes: &mut Arena<i32>,
) -> (bool, bool) {
    if let Some(shader) = &stage.settings.shader {
        return dispatch!(level, s => programmed.get_or_insert_default().run(s, stage, shader, slots, outcodes));
    }
    dispatch!(level, s => stage.run(s, slots, outcodes))
}

fn attributes(settings: &Settings, slots: &[Vec4], colors: &[Vec4]) -> Attributes {
    let (mut all, layout) = (Attributes::default(), settings.layout);
    all[Attribute::POSITION] = slots[0];
    match settings.indexed {
        true => all[Attribute::COLOR_INDEX][0] = colors[0][0] * 255.0,
        false => all[Attribute::COLOR] = colors[0],
    }
    if layout.secondary && !settings.indexed {
        all[Attribute::SECONDARY_COLOR] = colors[1];
    }
    for (index, unit) in settings.tex_coords.iter().enumerate() {
        all[Attribute::tex_coord(unit.unit)] = slots[layout.tex_coord_slot(index)];
    }
    all
}

#[inline(always)]
fn add_rectangle<S: Isa>(s: S, rectangle: &Rectangle, mesh: &Mesh, batch: &mut Batch) {
    let (vertex, tag) = (batch.slots.len() as u32, batch.open_run(rectangle.run));
    let rows = vertex + batch.plans[rectangle.run.plan].layout.slots() as u32;
    batch.slots.extend(&mesh.values[rectangle.values.clone()]);
    let [width, height] = rectangle.size.map(u32::from);
    batch.primitives.push(Primitive { words: [vertex, rows, width | height << 16], tag });
    let Rect { min, max } = rectangle.bounds;
    batch.spans.push(tile_span(x2!(|axis| s.i(min[axis])), x2!(|axis| s.i(max[axis] - 1)))[0]);
}
