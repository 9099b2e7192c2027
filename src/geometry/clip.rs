//! Clipping (OpenGL 1.5, section 2.12). It is rare, so it is done one primitive at a time, in double precision.

use super::vertex::Stage;
use super::*;
use crate::raster::{GUARD_BAND, Kind, SUBPIXELS};
use crate::simd::*;

/// Planes 0 to 3 are the sides.
const NEAR: usize = 4;
const FAR: usize = 5;
/// Keeps 1 / w finite, which the others do not at the eye itself.
const EYE: usize = 6;
const FIRST_USER_PLANE: usize = 7;
const LEAST_W: f32 = 1e-30;

/// The planes that a draw's primitives are clipped to. An outcode has a bit for each that a vertex is outside.
pub struct Volume<'a> {
    sides: [[f32; 2]; 2],
    transform: &'a Transform,
    user_planes: u32,
}

impl<'a> Volume<'a> {
    pub fn new(settings: &'a Settings, kind: Kind) -> Self {
        let enabled = settings.transform.clip_enabled.iter().enumerate();
        let user_planes = enabled.fold(0, |set, (plane, &on)| set | u32::from(on) << plane);
        Self { sides: settings.side_limits(kind), transform: &settings.transform, user_planes }
    }

    /// A vertex with a NaN is outside.
    #[inline(always)]
    pub fn outcodes<S: Isa>(&self, s: S, [x, y, z, w]: [F<S>; 4], eye: [F<S>; 4]) -> I<S> {
        let mut codes = s.i(0);
        macro_rules! outside_unless {
            ($plane:expr, $inside:expr) => {
                codes = $inside.select(codes, codes | 1 << $plane)
            };
        }
        // Subtracting keeps an infinite coordinate outside even where a huge w makes the limit infinite too.
        x2!(|axis| {
            outside_unless!(2 * axis, ([x, y][axis] - w * self.sides[axis][0]).simd_ge(0.0));
            outside_unless!(2 * axis + 1, (w * self.sides[axis][1] - [x, y][axis]).simd_ge(0.0));
        });
        if !self.transform.depth_clamp {
            outside_unless!(NEAR, z.simd_ge(-w));
            outside_unless!(FAR, z.simd_le(w));
        }
        outside_unless!(EYE, (w.simd_ge(LEAST_W) & w.simd_lt(f32::INFINITY)));
        for plane in ones(self.user_planes) {
            outside_unless!(FIRST_USER_PLANE + plane, dot4(eye, self.transform.clip_planes[plane]).simd_ge(0.0));
        }
        codes
    }

    /// The outcodes of a shader's clip distances, from number `first` on.
    #[inline(always)]
    pub fn distance_codes<S: Isa>(&self, s: S, first: usize, distances: [F<S>; 4]) -> I<S> {
        let [a, b, c, d] = x4!(|i| distances[i].simd_ge(0.0).select(s.i(0), s.i(1 << (first + i))));
        ((a | b | c | d) & self.user_planes as i32) << FIRST_USER_PLANE as u32
    }

    fn distance(&self, plane: usize, point: &Point) -> f64 {
        let w = point.clip[3];
        match plane {
            0 | 2 => point.clip[plane / 2] - w * f64::from(self.sides[plane / 2][0]),
            1 | 3 => w * f64::from(self.sides[plane / 2][1]) - point.clip[plane / 2],
            NEAR => w + point.clip[2],
            FAR => w - point.clip[2],
            EYE => w - f64::from(LEAST_W),
            _ => {
                (0..4).map(|c| point.eye[c] * f64::from(self.transform.clip_planes[plane - FIRST_USER_PLANE][c])).sum()
            }
        }
    }
}

/// A corner of a primitive that is being clipped.
#[derive(Clone, Copy)]
pub struct Point {
    clip: [f64; 4],
    eye: [f64; 4],
    /// Of the primitive's vertices.
    weights: [f64; 3],
    /// The vertex, if this is one that is inside every plane.
    vertex: Option<u32>,
    /// Whether the edge to the next corner is on the boundary.
    pub edge: bool,
}

impl Point {
    /// Always from the inside outward, so that primitives that share an edge get the same point.
    fn toward(&self, outside: &Self, share: f64, edge: bool) -> Self {
        let mix = |a: f64, b: f64| a + (b - a) * share;
        Self {
            clip: x4!(|c| mix(self.clip[c], outside.clip[c])),
            eye: x4!(|c| mix(self.eye[c], outside.eye[c])),
            weights: x3!(|c| mix(self.weights[c], outside.weights[c])),
            vertex: None,
            edge,
        }
    }
}

/// Holds the corners of the last primitive that was clipped.
#[derive(Default)]
pub struct Clipper {
    pub points: Vec<Point>,
    spare: Vec<Point>,
    /// Of its vertices, if a shader gives clip distances in place of planes.
    distances: Option<[[Vec4; 2]; 3]>,
}

impl Clipper {
    /// Clips a line or a triangle. `edges` has a bit for each edge on the boundary.
    pub fn clip(&mut self, stage: &Stage, processed: &Vertices, vertices: &[u32], outcodes: &[i32], edges: u32) {
        self.points.clear();
        self.distances =
            stage.settings.layout.distances.then(|| x3!(|i| processed.distances(vertices[i % vertices.len()])));
        let mut planes = 0;
        for (corner, &vertex) in vertices.iter().enumerate() {
            let (object, outcode) = (stage.inputs.one(Attribute::POSITION, vertex), outcodes[vertex as usize]);
            let [clip, eye] = match processed.programmed(vertex) {
                Some(&[clip, eye, _]) => [clip, eye],
                None => [stage.to_clip.transform(object), stage.modelview.transform(object)],
            };
            planes |= outcode as u32;
            self.points.push(Point {
                clip: clip.map(f64::from),
                eye: eye.map(f64::from),
                weights: x3!(|i| f64::from(i == corner)),
                vertex: (outcode == 0).then_some(vertex),
                edge: edges >> corner & 1 != 0,
            });
        }
        if !self.points.iter().flat_map(|point| point.clip).all(f64::is_finite) {
            return self.points.clear();
        }
        // The near plane goes first: it deals with the eye, and gives sides to what was behind it.
        let order = [NEAR].into_iter().chain((0..FIRST_USER_PLANE + CLIP_PLANES).filter(|&plane| plane != NEAR));
        for plane in order.filter(|plane| planes >> plane & 1 != 0) {
            self.cut(&stage.volume, plane, vertices.len() > 2);
            if self.points.len() < vertices.len() {
                return self.points.clear();
            }
        }
    }

    fn cut(&mut self, volume: &Volume, plane: usize, closed: bool) {
        self.spare.clear();
        let distance = |point: &Point| match (&self.distances, plane.checked_sub(FIRST_USER_PLANE)) {
            (Some(given), Some(n)) => (0..3).map(|i| point.weights[i] * f64::from(given[i][n / 4][n % 4])).sum(),
            _ => volume.distance(plane, point),
        };
        for (index, point) in self.points.iter().enumerate() {
            let next = &self.points[(index + 1) % self.points.len()];
            let (here, there) = (distance(point), distance(next));
            if here >= 0.0 {
                self.spare.push(*point);
            }
            if (here >= 0.0) != (there >= 0.0) && (closed || index == 0) {
                // An edge along a side of the view volume is not drawn: it would frame the viewport.
                self.spare.push(match here >= 0.0 {
                    true => point.toward(next, here / (here - there), plane >= NEAR),
                    false => next.toward(point, there / (there - here), point.edge),
                });
            }
        }
        std::mem::swap(&mut self.points, &mut self.spare);
    }
}

/// A draw's processed vertices, which clipping and polygon modes add to.
pub struct Vertices<'a> {
    pub settings: &'a Settings,
    pub slots: &'a mut Arena<Vec4>,
    /// The first slot of vertex 0.
    pub base: usize,
}

impl Vertices<'_> {
    #[inline]
    fn start(&self, vertex: u32) -> usize {
        self.base + vertex as usize * self.settings.layout.slots()
    }

    /// The clip and eye coordinates and the point size, if a vertex shader has given them.
    #[inline]
    pub fn programmed(&self, vertex: u32) -> Option<&[Vec4; 3]> {
        let layout = self.settings.layout;
        layout.programmed.then(|| self.slots[self.start(vertex) + layout.clip_slot()..].first_chunk())?
    }

    fn distances(&self, vertex: u32) -> [Vec4; 2] {
        x2!(|i| self.slots[self.start(vertex) + self.settings.layout.back_slot() - 2 + i])
    }

    /// In pixels.
    #[inline]
    pub fn position(&self, vertex: u32) -> [f64; 3] {
        let [x, y, z, _] = self.slots[self.start(vertex)];
        let pixels = |c: f32| f64::from(c.to_bits() as i32) / f64::from(SUBPIXELS);
        if self.settings.reporting { [x, y, z].map(f64::from) } else { [pixels(x), pixels(y), z.into()] }
    }

    /// A copy of a vertex with its depth offset, and with the provoking vertex's values where they are flat.
    pub fn derive(&mut self, vertex: u32, provoking: u32, depth_offset: f32) -> u32 {
        if depth_offset == 0.0 && (!self.settings.flat && self.settings.layout.flats == 0 || vertex == provoking) {
            return vertex;
        }
        let from = self.start(vertex);
        self.add(provoking, |slots, slot| {
            let mut value = slots[from + slot];
            value[2] += if slot == 0 { depth_offset } else { 0.0 };
            value
        })
    }

    /// The vertex at a clipped corner of the primitive that joins `vertices`.
    pub fn at(&mut self, point: &Point, vertices: [u32; 3], provoking: u32) -> u32 {
        if let Some(vertex) = point.vertex {
            return self.derive(vertex, provoking, 0.0);
        }
        let (window, w) = (&self.settings.window, point.clip[3].max(LEAST_W.into()));
        let [x, y, z] = x3!(|c| point.clip[c] / w * f64::from(window.scale[c]) + f64::from(window.centre[c]));
        let fixed = |c: f64| {
            let subpixels = libm::rint(c.clamp(GUARD_BAND[0].into(), GUARD_BAND[1].into()) * f64::from(SUBPIXELS));
            f32::from_bits(subpixels as i32 as u32)
        };
        let position = match self.settings.reporting {
            true => [x, y, z, w].map(|c| c as f32),
            false => [fixed(x), fixed(y), z as f32, (1.0 / w) as f32],
        };
        let starts = vertices.map(|vertex| self.start(vertex));
        self.add(provoking, |slots, slot| match slot {
            0 => position,
            _ => x4!(|c| {
                let [first, second, third] = x3!(|i| f64::from(slots[starts[i] + slot][c]));
                (first + (second - first) * point.weights[1] + (third - first) * point.weights[2]) as f32
            }),
        })
    }

    fn add(&mut self, provoking: u32, value: impl Fn(&[Vec4], usize) -> Vec4) -> u32 {
        let (layout, provoking) = (self.settings.layout, self.start(provoking));
        let number = (self.slots.len() - self.base) / layout.slots();
        for slot in 0..layout.slots() {
            let is_color = (1..layout.fog_slot()).contains(&slot) || slot >= layout.back_slot();
            let value = if is_color && self.settings.flat || layout.is_flat(slot) {
                self.slots[provoking + slot]
            } else {
                value(self.slots, slot)
            };
            self.slots.push(value);
        }
        number as u32
    }
}
