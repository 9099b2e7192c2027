//! Culls primitives, and enters the rest in a batch's bins, 16 at a time.

use super::{Settings, Winding};
use crate::raster::{Batch, Kind, Primitive, Run, SUBPIXELS, doubled_area, pixel_range, tile_span};
use crate::simd::*;

/// The words of `elements` number the vertices that start at slot `base`.
#[inline(always)]
pub fn bin<S: Isa>(s: S, settings: &Settings, run: Run, base: usize, elements: &[Primitive], batch: &mut Batch) {
    let (run_tag, stride) = (batch.open_run(run) as i32, settings.layout.slots());
    let (plan, slots) = (&*batch.plans[run.plan], &batch.slots[base..]);
    let bounds = if run.kind == Kind::Triangle { plan.triangle_bounds } else { plan.bounds };
    let fringe = if plan.outline.multisampled || plan.outline.smooth_polygons { SUBPIXELS / 2 } else { 0 };
    let line_margin = ((plan.outline.line_width * 0.5 + 1.5) * SUBPIXELS as f32) as i32;
    let kept_sides = x2!(|side| if settings.culls(side) { 0 } else { u16::MAX });

    for chunk in elements.chunks(LANES) {
        let mut padded;
        let elements: &[Primitive; LANES] = match chunk.try_into() {
            Ok(whole) => whole,
            Err(_) => {
                padded = [chunk[0]; LANES];
                padded[..chunk.len()].copy_from_slice(chunk);
                &padded
            }
        };
        let columns = s.load_rows(bytemuck::cast_slice(elements), 1);
        let [mut first, mut second, mut third, mut tag]: [I<S>; 4] = x4!(|i| columns[i].bitcast());
        macro_rules! corner {
            ($words:ident, $word:literal) => {{
                $words = $words * stride as i32 + base as i32;
                let [x, y, _, _] = s.columns(
                    #[inline(always)]
                    |lane| &slots[elements[lane].words[$word] as usize * stride],
                );
                [x.bitcast::<I<S>>(), y.bitcast()]
            }};
        }
        let (a, mut kept) = (corner!(first, 0), first_lanes(chunk.len()));
        let (low, high, margin) = match run.kind {
            Kind::Triangle => {
                let (b, c) = (corner!(second, 1), corner!(third, 2));
                let area = doubled_area([a, b, c]);
                let area = if settings.polygon.front == Winding::Clockwise { -area } else { area };
                kept &= bits(area.simd_gt(0.0)) & kept_sides[0] | bits(area.simd_lt(0.0)) & kept_sides[1];
                tag = area.simd_lt(0.0).select(tag | Primitive::BACK as i32, tag & !Primitive::BACK as i32);
                (x2!(|i| a[i].min(b[i]).min(c[i])), x2!(|i| a[i].max(b[i]).max(c[i])), s.i(fringe))
            }
            Kind::Line => {
                let b = corner!(second, 1);
                kept &= bits(a[0].simd_ne(b[0]) | a[1].simd_ne(b[1]));
                (x2!(|i| a[i].min(b[i])), x2!(|i| a[i].max(b[i])), s.i(line_margin))
            }
            _ => (a, a, s.nearest(columns[1] * (SUBPIXELS / 2) as f32) + SUBPIXELS),
        };
        let ranges = x2!(|axis| pixel_range(low[axis] - margin, high[axis] + margin, 0));
        let min = x2!(|axis| ranges[axis][0].max(bounds.min[axis]));
        let last = x2!(|axis| ranges[axis][1].min(bounds.max[axis] - 1));
        kept &= bits(min[0].simd_le(last[0]) & min[1].simd_le(last[1]));
        if kept == 0 {
            continue;
        }

        let mut rows = [[0.0; 4]; LANES];
        s.store_rows(x4!(|i| [first, second, third, tag | run_tag][i].bitcast()), &mut rows, 1);
        let (to, mut count) = (batch.primitives.spare(LANES), 0);
        for (lane, row) in rows.into_iter().enumerate() {
            to[count % LANES] = bytemuck::cast(row);
            count += usize::from(kept >> lane & 1);
        }
        s.store_kept(tile_span(min, last), kept, batch.spans.spare(LANES));
        batch.primitives.advance(kept.count_ones() as usize);
        batch.spans.advance(kept.count_ones() as usize);
    }
}
