//! The parts of a primitive's shape that edges do not describe: stipples, bitmaps, round points and antialiasing.

use super::{Group, Patch, narrow};
use crate::raster::{Kind, SUBPIXEL_BITS};
use crate::simd::*;

impl Group<'_> {
    /// Whether `trim` has anything to do.
    #[inline(always)]
    pub fn has_outline(&self) -> bool {
        let (plan, outline) = (self.site.plan, &self.site.plan.outline);
        match self.site.kind {
            Kind::Triangle => plan.polygon_stipple.is_some(),
            Kind::Line => outline.line_stipple.is_some() || outline.smooth_lines || outline.multisampled,
            Kind::Point => outline.smooth_points,
            Kind::Bitmap => true,
            Kind::Picture | Kind::Clear => false,
        }
    }

    #[inline(always)]
    pub fn trim<'p, S: Isa>(&self, s: S, patches: &'p mut [Patch]) -> &'p mut [Patch] {
        let outline = &self.site.plan.outline;
        narrow(
            patches,
            #[inline(always)]
            |_, patch| match self.site.kind {
                Kind::Triangle => self.polygon_stipple(patch),
                Kind::Bitmap => self.bitmap(patch),
                Kind::Line if !outline.smooth_lines && !outline.multisampled => self.line_stipple(s, patch),
                _ => {
                    let stippled = self.site.kind == Kind::Line;
                    let [a, b] = self.margins(s, patch);
                    bits(at_most(a, b).simd_gt(0.0)) & if stippled { self.line_stipple(s, patch) } else { !0 }
                }
            },
        )
    }

    fn polygon_stipple(&self, patch: Patch) -> u16 {
        let Some(pattern) = &self.site.plan.polygon_stipple else { return !0 };
        let [x, y] = patch.corner();
        (0..4).fold(0, |mask, row| mask | ((pattern[(y + row) % 32] >> (x % 32)) as u16 & 15) << (row * 4))
    }

    #[inline(always)]
    fn line_stipple<S: Isa>(&self, s: S, patch: Patch) -> u16 {
        let Some((pattern, repeat)) = self.site.plan.outline.line_stipple else { return !0 };
        let ([x, y], terms) = (patch.pixels(s), x3!(|i| self.setup.stipple[i].at(patch.lane())));
        let counter = at_least(x * terms[1] + y * terms[2] + terms[0], 0.0);
        let bit = s.below((counter + 0.5) / repeat as f32) & 15;
        bits((s.i(pattern.into()) >> bit & 1).simd_ne(0))
    }

    #[inline(always)]
    fn bitmap(&self, patch: Patch) -> u16 {
        let [vertex, rows, size] = self.primitives[patch.lane()].words.map(|word| word as usize);
        let (position, bytes) = (self.site.slots[vertex], bytemuck::cast_slice::<_, u8>(&self.site.slots[rows..]));
        let (row_bytes, corner) = ((size & 0xffff).div_ceil(8), patch.corner());
        let [x, y] = x2!(|axis| {
            self.site.origin[axis] + corner[axis] as i32 - (position[axis].to_bits() as i32 >> SUBPIXEL_BITS)
        });
        // What is read outside the bitmap lies outside its bounds too, which the patch's mask has dealt with.
        let byte = |at: isize| u16::from(bytes.get(at as usize).copied().unwrap_or(0));
        (0..4).fold(0, |mask, row| {
            let at = (y + row) as isize * row_bytes as isize + (x >> 3) as isize;
            mask | ((byte(at) | byte(at + 1) << 8) >> (x & 7) & 15) << (row * 4)
        })
    }

    /// For a line or a round point: how far each sample is inside, across and along it. With antialiasing the shape is
    /// half a pixel larger all round.
    #[inline(always)]
    fn margins<S: Isa>(&self, s: S, patch: Patch) -> [F<S>; 2] {
        let (outline, pixels) = (&self.site.plan.outline, patch.pixels(s));
        let [x, y] = x2!(|axis| pixels[axis] + self.setup.sample_origin[axis].at(patch.lane()));
        let fringe = if outline.multisampled { 0.0 } else { 0.5 };
        if self.site.kind == Kind::Point {
            return [s.f(self.point_size(patch) * 0.5 + fringe) - (x * x + y * y).sqrt(); 2];
        }
        let [cos, sin, length] = x3!(|i| self.setup.line[i].at(patch.lane()));
        let (across, along) = (y * cos - x * sin, x * cos + y * sin - length * 0.5);
        [s.f(outline.line_width * 0.5 + fringe) - across.abs(), s.f(length * 0.5 + fringe) - along.abs()]
    }

    #[inline(always)]
    pub fn point_size(&self, patch: Patch) -> f32 {
        f32::from_bits(self.primitives[patch.lane()].words[1])
    }

    #[inline(always)]
    pub fn sprite_coords<S: Isa>(&self, s: S, patch: Patch) -> [F<S>; 2] {
        let ([x, y], size) = (patch.offsets(s, self.setup), self.point_size(patch));
        [x / size + 0.5, y / if self.site.plan.outline.sprites_rise { size } else { -size } + 0.5]
    }

    /// Whether `coverage` is anything but 1.
    #[inline(always)]
    pub fn is_antialiased(&self) -> bool {
        let outline = &self.site.plan.outline;
        match self.site.kind {
            Kind::Triangle => outline.smooth_polygons,
            Kind::Line => outline.smooth_lines && !outline.multisampled,
            Kind::Point => outline.smooth_points || outline.multisampled,
            _ => false,
        }
    }

    /// The share of each pixel that an antialiased primitive covers, or a multisampled point's fade factor.
    #[inline(always)]
    pub fn coverage<S: Isa>(&self, s: S, patch: Patch) -> F<S> {
        let (outline, primitive) = (&self.site.plan.outline, &self.primitives[patch.lane()]);
        match self.site.kind {
            Kind::Point if outline.multisampled => s.f(f32::from_bits(primitive.words[2])),
            Kind::Point => {
                let size = self.point_size(patch);
                between(self.margins(s, patch)[0], 0.0, (size * size).min(1.0))
            }
            Kind::Line => {
                let ([across, along], length) = (self.margins(s, patch), self.setup.line[2].at(patch.lane()));
                between(across, 0.0, outline.line_width.min(1.0)) * between(along, 0.0, length.min(1.0))
            }
            _ => {
                // Each boundary edge takes away the share of the pixel that lies beyond it.
                let ([x, y], mut share) = (patch.pixels(s), s.f(1.0));
                for edge in ones(primitive.tag & crate::raster::Primitive::EDGES) {
                    let [a, b, c] = x3!(|term| self.setup.edge(patch.lane(), edge)[term] as f32);
                    let (span, steepest) = (a.abs() + b.abs(), a.abs().max(b.abs()));
                    share *= unit((x * a + y * b + (c - span * 0.5)) / steepest + 0.5);
                }
                share
            }
        }
    }
}
