//! The work on single primitives that most draws can skip: clipping, polygon modes, point sizes and stipple counts.

use super::clip::{Clipper, Vertices};
use super::mesh::flags;
use super::vertex::Stage;
use super::*;
use crate::raster::{DEPTH_STEP, Kind, Primitive};
use crate::simd::{Arena, x2, x3};

/// Primitives that need no more clipping. Their words name vertices by number.
#[derive(Default)]
pub struct Refined {
    pub primitives: Arena<Primitive>,
    /// Where each run of one kind starts.
    starts: Vec<(Kind, usize)>,
    stipple_counter: u32,
    clipper: Clipper,
    corners: Vec<(u32, bool)>,
}

impl Refined {
    pub fn runs(&self) -> impl Iterator<Item = (Kind, &[Primitive])> {
        let ends = self.starts.iter().skip(1).map(|run| run.1).chain([self.primitives.len()]);
        self.starts.iter().zip(ends).map(|(&(kind, start), end)| (kind, &self.primitives[start..end]))
    }

    pub fn refine(&mut self, stage: &Stage, vertices: &mut Vertices, elements: &[Primitive], outcodes: &[i32]) {
        self.primitives.truncate(0);
        self.starts.clear();
        self.stipple_counter = 0;
        let (kind, is_plain) = (stage.inputs.part.kind, stage.settings.is_filled() && !stage.settings.reporting);
        for element in elements {
            if element.tag & flags::RESETS_STIPPLE != 0 {
                self.stipple_counter = 0;
            }
            let [a, b, c] = x3!(|i| outcodes[element.words[i] as usize]);
            match kind {
                _ if a & b & c != 0 => {}
                Kind::Triangle if a | b | c == 0 && is_plain => self.push(kind, *element),
                Kind::Triangle => self.triangle(stage, vertices, element, outcodes, a | b | c != 0),
                Kind::Line => self.line(stage, vertices, element, outcodes, a | b != 0),
                _ => self.point(stage, vertices, element.words[0], element.words[0], 0),
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, primitive: Primitive) {
        if self.starts.last().is_none_or(|run| run.0 != kind) {
            self.starts.push((kind, self.primitives.len()));
        }
        self.primitives.push(primitive);
    }

    /// OpenGL 1.5, section 3.3. The size follows the distance of the program's vertex `original`.
    #[inline]
    fn point(&mut self, stage: &Stage, vertices: &Vertices, vertex: u32, original: u32, tag: u32) {
        let (settings, style) = (stage.settings, &stage.settings.point);
        let (mut size, mut fade) = (style.size, 1.0);
        if settings.shader.as_ref().is_some_and(|shader| shader.sets_point_size) {
            size = vertices.programmed(vertex).map_or(size, |[.., given]| given[0]);
        } else if style.attenuation != [1.0, 0.0, 0.0] {
            let [x, y, z, _] = stage.modelview.transform(stage.inputs.one(Attribute::POSITION, original));
            let ([constant, linear, quadratic], squared) = (style.attenuation, x * x + y * y + z * z);
            size /= (constant + linear * squared.sqrt() + quadratic * squared).sqrt();
        }
        size = size.max(style.min_size).min(style.max_size);
        if settings.multisampled && size < style.fade_threshold {
            (size, fade) = (style.fade_threshold, (size / style.fade_threshold) * (size / style.fade_threshold));
        }
        size = size.clamp(0.0, MAX_POINT_SIZE);
        if style.sprite {
            size = size.max(1.0);
        } else if !style.smooth && !settings.multisampled {
            size = ((size + 0.5) as u32).max(1) as f32;
        }
        self.push(Kind::Point, Primitive { words: [vertex, size.to_bits(), fade.to_bits()], tag });
    }

    #[inline]
    fn line(&mut self, stage: &Stage, vertices: &mut Vertices, element: &Primitive, outcodes: &[i32], clip: bool) {
        let [start, end, _] = element.words;
        let mut ends = [start, end];
        if clip {
            self.clipper.clip(stage, vertices, &ends, outcodes, 0);
            let [from, to] = &self.clipper.points[..] else { return };
            ends = [from, to].map(|point| vertices.at(point, element.words, end));
        }
        self.segment(vertices, ends, element.tag);
    }

    #[inline]
    fn segment(&mut self, vertices: &Vertices, ends: [u32; 2], tag: u32) {
        let (counter, style) = (self.stipple_counter, &vertices.settings.line);
        if style.stippled {
            let [from, to] = ends.map(|vertex| vertices.position(vertex));
            let major = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
            let fragments = (libm::floor(to[major]) - libm::floor(from[major])).abs() as u32;
            self.stipple_counter = counter.wrapping_add(fragments) % (16 * style.repeat);
        }
        self.push(Kind::Line, Primitive { words: [ends[0], ends[1], counter], tag });
    }

    fn triangle(&mut self, stage: &Stage, vertices: &mut Vertices, element: &Primitive, outcodes: &[i32], clip: bool) {
        let (settings, Primitive { words, tag }) = (stage.settings, *element);
        let mut edges = tag & Primitive::EDGES;
        if tag & flags::USES_EDGE_FLAGS != 0 && !settings.is_filled() {
            x3!(|i| edges &= !(u32::from(stage.inputs.one(Attribute::EDGE_FLAG, words[i])[0] == 0.0) << i));
        }
        let mut corners = std::mem::take(&mut self.corners);
        corners.clear();
        if clip {
            self.clipper.clip(stage, vertices, &words, outcodes, edges);
            corners.extend(self.clipper.points.iter().map(|point| (vertices.at(point, words, words[0]), point.edge)));
        } else {
            corners.extend(x3!(|i| (words[i], edges >> i & 1 != 0)));
        }
        if !corners.is_empty() {
            self.polygon(stage, vertices, &corners, element);
        }
        self.corners = corners;
    }

    /// A convex polygon, each corner with the flag of the edge that starts there (OpenGL 1.5, sections 3.5.4 and 3.5.5).
    fn polygon(&mut self, stage: &Stage, vertices: &mut Vertices, corners: &[(u32, bool)], element: &Primitive) {
        let (settings, style, first) = (stage.settings, &stage.settings.polygon, vertices.position(corners[0].0));
        let mut normal = [0.0; 3];
        for pair in corners[1..].windows(2) {
            let [u, v] = x2!(|i| {
                let position = vertices.position(pair[i].0);
                x3!(|c| position[c] - first[c])
            });
            normal = x3!(|c| normal[c] + u[(c + 1) % 3] * v[(c + 2) % 3] - u[(c + 2) % 3] * v[(c + 1) % 3]);
        }
        let side =
            usize::from(if style.front == Winding::CounterClockwise { normal[2] <= 0.0 } else { normal[2] >= 0.0 });
        if settings.culls(side) {
            return;
        }
        let (mode, back, count) = (style.modes[side], if side == 1 { Primitive::BACK } else { 0 }, corners.len());
        if mode == PolygonMode::Fill {
            for i in 1..count - 1 {
                let edges = [i == 1 && corners[0].1, corners[i].1, i + 2 == count && corners[i + 1].1];
                let tag = edges.iter().rfold(0, |tag, &edge| tag << 1 | u32::from(edge)) | element.tag & flags::ROTATED;
                self.push(Kind::Triangle, Primitive { words: [0, i, i + 1].map(|i| corners[i].0), tag: tag | back });
            }
            return;
        }
        let mut offset = 0.0;
        if style.offset_enabled[mode as usize] && !settings.reporting {
            let slope = if normal[2] == 0.0 { 0.0 } else { normal[0].abs().max(normal[1].abs()) / normal[2].abs() };
            offset = slope as f32 * style.offset_factor + style.offset_units * DEPTH_STEP;
        }
        let start = usize::from(element.tag & flags::ROTATED != 0);
        let mut tag = back | element.tag & flags::RESETS_STIPPLE;
        for i in (start..count).chain(0..start).filter(|&i| corners[i].1) {
            let mut vertex = |i: usize| vertices.derive(corners[i].0, element.words[0], offset);
            if mode == PolygonMode::Point {
                let original = if element.words.contains(&corners[i].0) { corners[i].0 } else { element.words[0] };
                let vertex = vertex(i);
                self.point(stage, vertices, vertex, original, back);
            } else {
                let ends = [vertex(i), vertex(if i + 1 == count { 0 } else { i + 1 })];
                self.segment(vertices, ends, std::mem::replace(&mut tag, back));
            }
        }
    }
}
