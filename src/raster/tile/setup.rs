//! Edge functions and gradients of up to 16 primitives at once, relative to one tile.

use super::Site;
use crate::raster::{Kind, Plan, Primitive, SUBPIXEL_BITS, SUBPIXELS, TILE};
use crate::simd::*;

const HALF: i32 = SUBPIXELS / 2;
const PIXELS_PER_SUBPIXEL: f32 = 1.0 / SUBPIXELS as f32;
/// More than an edge function changes across a tile.
const FAR: f32 = (1 << 30) as f32;

#[derive(Clone, Copy, Default)]
pub struct Setup {
    /// For each edge and primitive, the bits of a, b and c: pixel (x, y) of the tile is inside if ax + by + c >= 0. The
    /// first edge's fourth word holds the bounds.
    pub edges: [[Vec4; LANES]; 3],
    /// From the first vertex to the centre of the tile's first pixel. Gradients are per pixel, from that vertex.
    pub origin: [Lanes<f32>; 2],
    /// Likewise, to its sample.
    pub sample_origin: [Lanes<f32>; 2],
    /// The value at the first vertex, then the gradient.
    pub depth: [Lanes<f32>; 3],
    pub depth_limits: [Lanes<f32>; 2],
    pub inverse_w: [Lanes<f32>; 3],
    /// Each primitive's w, if in none of them it changes.
    pub constant_w: Option<Lanes<f32>>,
    /// The gradients of the second and the third vertex's weights, each divided by its w.
    pub weights: [[Lanes<f32>; 2]; 2],
    /// Of a line: its direction, as a unit vector, and its length.
    pub line: [Lanes<f32>; 3],
    /// Of a line: the stipple counter at the tile's first pixel, then its gradient.
    pub stipple: [Lanes<f32>; 3],
}

#[derive(Clone, Copy)]
struct Corner<S: Isa> {
    at: [I<S>; 2],
    z: F<S>,
    inverse_w: F<S>,
}

#[inline(always)]
fn corner<S: Isa>(s: S, slots: &[Vec4], primitives: &[Primitive; LANES], word: usize) -> Corner<S> {
    let [x, y, z, inverse_w] = s.columns(
        #[inline(always)]
        |lane| &slots[primitives[lane].words[word] as usize],
    );
    Corner { at: [x.bitcast(), y.bitcast()], z, inverse_w }
}

/// Twice the signed area, in square subpixels. The sign is exact: where floats could get it wrong, the wrapped integer
/// product is the true one.
#[inline(always)]
pub fn doubled_area<S: Isa>([a, b, c]: [[I<S>; 2]; 3]) -> F<S> {
    let (u, v) = (x2!(|axis| b[axis] - a[axis]), x2!(|axis| c[axis] - a[axis]));
    let estimate = float(u[0]) * float(v[1]) - float(u[1]) * float(v[0]);
    estimate.abs().simd_lt(FAR).select(float(u[0] * v[1] - u[1] * v[0]), estimate)
}

/// The first and the last pixel whose sample, `sample` from its centre, is in `low..high`.
#[inline(always)]
pub fn pixel_range<S: Isa>(low: I<S>, high: I<S>, sample: i32) -> [I<S>; 2] {
    [(low + (HALF - 1 - sample)) >> SUBPIXEL_BITS, (high - (HALF + 1 + sample)) >> SUBPIXEL_BITS]
}

/// Of an edge function: a, b and c.
type Edge<S> = [I<S>; 3];

/// The edges of primitives, and the first and the last pixel of their bounds on each axis.
type Shape<S> = ([Edge<S>; 3], [[I<S>; 2]; 2]);

impl Setup {
    /// The first pixel's x and y in the tile, and the last one's.
    #[inline(always)]
    pub fn bounds(&self, lane: usize) -> [u8; 4] {
        self.edges[0][lane][3].to_le_bytes()
    }

    #[inline(always)]
    pub fn set_bounds(&mut self, lane: usize, bounds: [u8; 4]) {
        self.edges[0][lane][3] = f32::from_le_bytes(bounds);
    }

    #[inline(always)]
    pub fn edge(&self, lane: usize, edge: usize) -> [i32; 3] {
        x3!(|term| self.edges[edge][lane][term].to_bits() as i32)
    }

    /// Returns the lanes whose bounds hold a pixel.
    #[inline(always)]
    pub fn prepare<S: Isa>(&mut self, s: S, site: &Site, primitives: &[Primitive; LANES]) -> u16 {
        let first = corner(s, site.slots, primitives, 0);
        x2!(|axis| self.origin[axis].set(float(s.i(site.centre(axis)) - first.at[axis]) * PIXELS_PER_SUBPIXEL));
        x2!(|axis| self.sample_origin[axis]
            .set(self.origin[axis].get(s) + site.sample[axis] as f32 * PIXELS_PER_SUBPIXEL));
        self.depth[0].set(first.z);
        self.inverse_w[0].set(first.inverse_w);
        let (edges, ranges) = match site.kind {
            Kind::Triangle => self.triangles(s, site, first, primitives),
            Kind::Line => outlined!(as lines_kernel, s, self.lines(s, site, first, primitives)),
            _ => outlined!(as rectangles_kernel, s, self.rectangles(s, site, first, primitives)),
        };
        let slopes: [I<S>; 2] = x2!(|axis| self.inverse_w[axis + 1].get(s).bitcast());
        self.constant_w = None;
        if ((slopes[0] | slopes[1]) << 1).simd_eq(0).all_true() {
            self.constant_w = Some(Lanes((s.f(1.0) / self.inverse_w[0].get(s)).to_array()));
        }
        let bounds = if site.kind == Kind::Triangle { site.plan.triangle_bounds } else { site.plan.bounds };
        let [[left, right], [bottom, top]] = x2!(|axis| {
            let (origin, [min, last]) = (site.origin[axis], ranges[axis]);
            [min.max(bounds.min[axis].max(origin)) - origin, last.min(bounds.max[axis].min(origin + TILE) - 1) - origin]
        });
        let bounds = left | bottom << 8 | right << 16 | top << 24;
        x3!(|i| s.store_rows(
            x4!(|term| if term < 3 { edges[i][term % 3] } else { bounds }.bitcast()),
            &mut self.edges[i],
            1
        ));
        bits(left.simd_le(right) & bottom.simd_le(top))
    }

    #[inline(always)]
    fn triangles<S: Isa>(&mut self, s: S, site: &Site, first: Corner<S>, all: &[Primitive; LANES]) -> Shape<S> {
        let v = [first, corner(s, site.slots, all, 1), corner(s, site.slots, all, 2)];
        let area = doubled_area(x3!(|i| v[i].at));
        let (clockwise, smooth) = (area.simd_lt(0.0), site.plan.outline.smooth_polygons);
        let edges = x3!(|i| {
            let (from, to) = (v[i].at, v[(i + 1) % 3].at);
            let normal = [from[1] - to[1], to[0] - from[0]];
            let [a, b, mut c] = edge(s, site, x2!(|axis| clockwise.select(-normal[axis], normal[axis])), from);
            if smooth {
                // An edge on the boundary takes in every pixel that it crosses.
                let is_boundary = (I::from_fn(s, |lane| all[lane].tag as i32) & 1 << i).simd_ne(0);
                c = is_boundary.select(c + ((a.abs() + b.abs()) >> 1), c);
            }
            [a, b, c]
        });

        let scale = s.f(SUBPIXELS as f32) / area;
        let [u, w] = x2!(|i| x2!(|axis| float(v[i + 1].at[axis] - first.at[axis]) * scale));
        self.set_gradients(site, v, [[w[1], -w[0]], [-u[1], u[0]]]);
        let mut offset = s.f(0.0);
        if let Some([factor, units]) = site.plan.outline.polygon_offset {
            let slope = at_least(self.depth[1].get(s).abs(), self.depth[2].get(s).abs());
            offset = slope * factor + units * crate::raster::DEPTH_STEP;
            self.depth[0].set(first.z + offset);
        }
        let (near, far) = (at_most(at_most(v[0].z, v[1].z), v[2].z), at_least(at_least(v[0].z, v[1].z), v[2].z));
        self.set_depth_limits(site.plan, near + offset, far + offset);

        let margin = if smooth { HALF } else { 0 };
        let ranges = x2!(|axis| {
            let [a, b, c] = x3!(|i| v[i].at[axis]);
            pixel_range(a.min(b).min(c) - margin, a.max(b).max(c) + margin, site.sample[axis])
        });
        (edges, ranges)
    }

    #[inline(always)]
    fn lines<S: Isa>(&mut self, s: S, site: &Site, start: Corner<S>, all: &[Primitive; LANES]) -> Shape<S> {
        let (end, outline) = (corner(s, site.slots, all, 1), &site.plan.outline);
        let delta = x2!(|axis| end.at[axis] - start.at[axis]);
        let x_major = delta[0].abs().simd_ge(delta[1].abs());
        let (is_major, major_delta) = ([x_major, !x_major], x_major.select(delta[0], delta[1]));
        let (forward, zero) = (major_delta.simd_gt(0), s.f(0.0));
        let pixels = x2!(|axis| float(delta[axis]) * PIXELS_PER_SUBPIXEL);
        let major_pixels = float(major_delta) * PIXELS_PER_SUBPIXEL;

        let (half_height, margin, gradient);
        let rectangular = outline.smooth_lines || outline.multisampled;
        if rectangular {
            let length = (pixels[0] * pixels[0] + pixels[1] * pixels[1]).sqrt();
            let direction = x2!(|axis| pixels[axis] / length);
            x3!(|i| self.line[i].set([direction[0], direction[1], length][i]));
            gradient = x2!(|axis| direction[axis] / length);
            let half_width = (outline.line_width + 1.0) * HALF as f32;
            half_height = s.nearest(between(length / major_pixels.abs(), 1.0, 2.0) * half_width);
            margin = half_width as i32 + HALF;
        } else {
            gradient = x2!(|axis| is_major[axis].select(s.f(1.0) / major_pixels, zero));
            margin = outline.line_width as i32 * HALF + SUBPIXELS;
            half_height = s.i(outline.line_width as i32 * HALF);
        }
        // The normal that points up the minor axis.
        let flipped = forward ^ x_major;
        let normal = [flipped.select(delta[1], -delta[1]), flipped.select(-delta[0], delta[0])];
        let shift = x2!(|axis| is_major[axis].select(s.i(0), half_height));
        let below = edge(s, site, normal, x2!(|axis| start.at[axis] - shift[axis]));
        let above = edge(s, site, x2!(|axis| -normal[axis]), x2!(|axis| start.at[axis] + shift[axis]));
        self.set_gradients(site, [start, end, start], [gradient, [zero; 2]]);
        self.set_depth_limits(site.plan, at_most(start.z, end.z), at_least(start.z, end.z));

        let [from, to] = x2!(|i| diamond_boundary(s, [start.at, end.at][i], x_major));
        if outline.line_stipple.is_some() {
            let counter = I::from_fn(s, |lane| all[lane].words[2] as i32);
            let origin = x_major.select(s.i(site.origin[0]), s.i(site.origin[1]));
            let up_to_tile = forward.select(origin - from[0], from[1] - 1 - origin);
            self.stipple[0].set(float(counter + up_to_tile));
            x2!(|axis| self.stipple[axis + 1].set(is_major[axis].select(forward.select(s.f(1.0), s.f(-1.0)), zero)));
        }
        let columns = [forward.select(from[0], to[1]), forward.select(to[0], from[1]) - 1];
        let ranges = x2!(|axis| {
            let (a, b) = (start.at[axis], end.at[axis]);
            let loose = pixel_range(a.min(b) - margin, a.max(b) + margin, 0);
            if rectangular { loose } else { x2!(|i| is_major[axis].select(columns[i], loose[i])) }
        });
        ([below, above, [s.i(0); 3]], ranges)
    }

    #[inline(always)]
    fn rectangles<S: Isa>(&mut self, s: S, site: &Site, at: Corner<S>, all: &[Primitive; LANES]) -> Shape<S> {
        self.weights = Default::default();
        self.inverse_w = [Lanes([1.0; LANES]), Lanes::default(), Lanes::default()];
        self.depth[1..].fill(Lanes::default());
        self.set_depth_limits(site.plan, at.z, at.z);
        let (outline, at) = (&site.plan.outline, at.at);
        let ranges = match site.kind {
            Kind::Point => {
                let half = s.nearest(F::from_fn(s, |lane| f32::from_bits(all[lane].words[1])) * HALF as f32);
                // A square point takes the pixels on its upper and right edges (OpenGL 1.5, section 3.3.1).
                let (half, bias) = if outline.smooth_points { (half + HALF, 0) } else { (half, 1) };
                x2!(|axis| pixel_range(at[axis] - half + bias, at[axis] + half + bias, site.sample[axis]))
            }
            Kind::Bitmap => {
                let size = I::from_fn(s, |lane| all[lane].words[2] as i32);
                let size = [size & 0xffff, shift_down(size, 16)];
                x2!(|axis| [at[axis] >> SUBPIXEL_BITS, (at[axis] >> SUBPIXEL_BITS) + size[axis] - 1])
            }
            _ => [[s.i(0), s.i(i32::MAX)]; 2],
        };
        ([[s.i(0); 3]; 3], ranges)
    }

    /// `weights` are the gradients of the second and the third vertex's weights in window space.
    #[inline(always)]
    fn set_gradients<S: Isa>(&mut self, site: &Site, v: [Corner<S>; 3], weights: [[F<S>; 2]; 2]) {
        let depth = x2!(|axis| (v[1].z - v[0].z) * weights[0][axis] + (v[2].z - v[0].z) * weights[1][axis]);
        let rise = x2!(|i| v[i + 1].inverse_w - v[0].inverse_w);
        for axis in 0..2 {
            self.depth[axis + 1].set(depth[axis]);
            if site.plan.shades() {
                self.inverse_w[axis + 1].set(rise[0] * weights[0][axis] + rise[1] * weights[1][axis]);
                x2!(|i| self.weights[i][axis].set(weights[i][axis] * v[i + 1].inverse_w));
            }
        }
    }

    /// Rounding, and samples past a line's ends, must not take depth outside the primitive's own range.
    #[inline(always)]
    fn set_depth_limits<S: Isa>(&mut self, plan: &Plan, near: F<S>, far: F<S>) {
        x2!(|i| self.depth_limits[i].set(between([near, far][i], plan.depth_limits[0], plan.depth_limits[1])));
    }
}

/// The half plane through `point` that `normal` points into. Left and bottom edges own the samples on them.
#[inline(always)]
fn edge<S: Isa>(s: S, site: &Site, normal: [I<S>; 2], point: [I<S>; 2]) -> Edge<S> {
    let [a, b] = normal;
    let to_sample = x2!(|axis| s.i(site.centre(axis) + site.sample[axis]) - point[axis]);
    // Splitting the distance into pixels and a remainder keeps the part that is divided within 32 bits.
    let whole = x2!(|axis| (to_sample[axis] + HALF) >> SUBPIXEL_BITS);
    let part = x2!(|axis| to_sample[axis] - (whole[axis] << SUBPIXEL_BITS));
    let bias = a.simd_eq(0).select(b, a) >> 31;
    let wrapped = a * whole[0] + b * whole[1] + ((a * part[0] + b * part[1] + bias) >> SUBPIXEL_BITS);
    let estimate = (float(a) * float(to_sample[0]) + float(b) * float(to_sample[1])) * PIXELS_PER_SUBPIXEL;
    let c = estimate.abs().simd_lt(FAR).select(wrapped, s.nearest(between(estimate, -FAR, FAR)));
    [a, b, c]
}

/// Where a line that starts or ends at `point` does so along its major axis, as the pixel after that place: for a line
/// that runs forward, and for one that runs backward. This is the diamond-exit rule (OpenGL 1.5, section 3.4.1).
#[inline(always)]
fn diamond_boundary<S: Isa>(s: S, point: [I<S>; 2], x_major: M<S>) -> [I<S>; 2] {
    let pixel = x2!(|axis| (point[axis] - 1) >> SUBPIXEL_BITS);
    let offset = x2!(|axis| point[axis] - (pixel[axis] << SUBPIXEL_BITS) - HALF);
    let distance = offset[0].abs() + offset[1].abs();
    let inside = distance.simd_lt(offset[0].simd_gt(0).select(s.i(HALF + 1), s.i(HALF)));
    let (pixel, past_centre) = (x_major.select(pixel[0], pixel[1]), x_major.select(offset[0], offset[1]).simd_gt(0));
    [(past_centre & !inside).select(pixel + 1, pixel), (past_centre | inside).select(pixel + 1, pixel)]
}
