//! A tile's share of the target's buffers, and clearing them.

use super::merge::{Colors, Packing, merge_in_image, merge_packed, seen_format};
use super::{Blocks, Component, Field, Group, Horizon, Patch, Plane, SIDE, Setup, Site, Tests, TileView, depth_value};
use crate::pixel::{Base, Storage, TexelFormat};
use crate::raster::{DepthTest, Kind, Plan, Rect, StencilFace};
use crate::simd::*;

pub struct TileViews<'a> {
    pub colors: &'a mut [TileView],
    pub depth: Option<TileView>,
    pub stencil: Option<TileView>,
}

#[derive(Default)]
pub struct Planes {
    color: Plane,
    depth: Plane,
    stencil: Plane,
}

/// A plane together with the image that it comes from.
struct Buffer<'a> {
    plane: &'a mut Plane,
    view: TileView,
    field: Field,
}

impl<'a> Buffer<'a> {
    #[inline(always)]
    fn new(plane: &'a mut Plane, field: Field, view: TileView) -> Self {
        plane.forget();
        Self { plane, view, field }
    }

    #[inline(always)]
    fn open<S: Isa>(&mut self, s: S, writes: bool) -> &mut Blocks {
        self.plane.open(s, &mut self.view, self.field, writes)
    }

    /// Sets the `writable` bits of the pixels in `area`, which is `None` for the whole tile.
    #[inline(always)]
    fn clear<S: Isa>(&mut self, s: S, area: Option<Rect>, value: i32, writable: i32) {
        if area.is_none() && writable == !0 {
            return self.plane.clear(value);
        }
        let area = area.unwrap_or(Rect::new(0, 0, 4 * SIDE as u32, 4 * SIDE as u32));
        for (block, stored) in self.open(s, true).iter_mut().enumerate() {
            let pixels = Patch { block: block as u8, ..Patch::default() }.pixels(s);
            let [x, y] =
                x2!(|axis| pixels[axis].simd_ge(area.min[axis] as f32) & pixels[axis].simd_lt(area.max[axis] as f32));
            write_masked(s, stored, x & y, s.i(value), writable);
        }
    }
}

#[inline(always)]
fn write_masked<S: Isa>(s: S, block: &mut Lanes<i32>, lanes: M<S>, values: I<S>, writable: i32) {
    let stored = block.get(s);
    block.set(lanes.select(stored ^ (stored ^ values) & writable, stored));
}

pub struct Buffers<'a> {
    /// The first colour buffer, if it has a format that a plane can hold.
    color: Option<(Packing, Buffer<'a>)>,
    other_colors: &'a mut [TileView],
    depth: Option<Buffer<'a>>,
    stencil: Option<Buffer<'a>>,
    float_depth: bool,
    horizon: Horizon,
}

impl<'a> Buffers<'a> {
    #[inline(always)]
    pub fn new(planes: &'a mut Planes, views: TileViews<'a>) -> Self {
        let packing = views.colors.first().and_then(|view| Packing::of(view.format));
        let (first, other_colors) = views.colors.split_at_mut(packing.is_some().into());
        other_colors.iter_mut().for_each(|view| view.mark(0, None));
        Self {
            color: packing.map(|packing| (packing, Buffer::new(&mut planes.color, Field::COLOR, first[0].take()))),
            other_colors,
            horizon: Horizon::default(),
            float_depth: views.depth.as_ref().is_some_and(|view| view.format.storage != Storage::Depth24Stencil8),
            depth: views.depth.map(|view| Buffer::new(&mut planes.depth, Field::depth(view.format), view)),
            stencil: views.stencil.map(|view| Buffer::new(&mut planes.stencil, Field::stencil(view.format), view)),
        }
    }

    #[inline(always)]
    pub fn tests<'t, S: Isa>(
        &'t mut self,
        s: S,
        depth: Option<DepthTest>,
        stencil: Option<&'t [StencilFace; 2]>,
    ) -> Tests<'t> {
        let mut tests = Tests { depth: None, stencil: None, float_depth: self.float_depth };
        if let (Some(test), Some(buffer)) = (depth, &mut self.depth) {
            if test.write && !Horizon::suits(test.compare) {
                self.horizon = Horizon::default();
            }
            tests.depth = Some((test, buffer.open(s, test.write)));
        }
        if let (Some(faces), Some(buffer)) = (stencil, &mut self.stencil) {
            tests.stencil = Some((faces, buffer.open(s, true)));
        }
        tests
    }

    #[inline(always)]
    pub fn count_depth_failures<S: Isa>(&mut self, s: S, patches: usize) {
        if let Some(buffer) = &mut self.depth {
            self.horizon.count_failures(s, patches, buffer.open(s, false));
        }
    }

    /// Returns those of `lanes` that are not known to be hidden.
    #[inline(always)]
    pub fn trim_hidden<S: Isa>(&self, s: S, site: &Site, setup: &mut Setup, lanes: u16) -> u16 {
        let suits = || site.plan.early_depth_test().is_some_and(|test| Horizon::suits(test.compare));
        match self.horizon.is_known() && site.kind == Kind::Triangle && suits() {
            true => outlined!(as horizon, s, self.horizon.trim(s, setup, lanes, self.float_depth)),
            false => lanes,
        }
    }

    #[inline(always)]
    pub fn merge<S: Isa, C: Component<S>>(&mut self, s: S, plan: &Plan, patches: &[Patch], colors: Colors<C::Stored>) {
        if let Some((packing, buffer)) = &mut self.color {
            merge_packed::<S, C>(s, plan, *packing, patches, colors, buffer.open(s, true));
        }
        for view in &mut *self.other_colors {
            merge_in_image::<S, C>(s, plan, patches, colors, view);
        }
    }

    /// The colour plane, if it is the only colour buffer.
    #[inline(always)]
    pub fn only_color<S: Isa>(&mut self, s: S) -> Option<(Packing, &mut Blocks)> {
        let (packing, buffer) = self.color.as_mut().filter(|_| self.other_colors.is_empty())?;
        Some((*packing, buffer.open(s, true)))
    }

    /// As `merge`, for one of the target's colour buffers.
    #[inline(always)]
    pub fn merge_into<S: Isa>(
        &mut self,
        s: S,
        plan: &Plan,
        index: usize,
        patches: &[Patch],
        colors: Colors<Lanes<f32>>,
    ) {
        match &mut self.color {
            Some((packing, buffer)) if index == 0 => {
                merge_packed::<S, F<S>>(s, plan, *packing, patches, colors, buffer.open(s, true))
            }
            first => {
                let view = &mut self.other_colors[index - usize::from(first.is_some())];
                merge_in_image::<S, F<S>>(s, plan, patches, colors, view);
            }
        }
    }

    /// A picture with stencil values skips the tests (OpenGL 1.5, section 4.3.1; EXT_packed_depth_stencil). The plan's
    /// clear has the stencil write mask, and a depth if depths may be written.
    #[inline(always)]
    pub fn write_picture<S: Isa>(&mut self, s: S, group: &Group, patches: &[Patch]) {
        self.horizon = Horizon::default();
        let (writable, float_depth) = (&group.site.plan.clear, self.float_depth);
        for &patch in patches {
            let (block, lanes) = (usize::from(patch.block), s.mask(patch.mask));
            if let (Some((_, mask)), Some(buffer)) = (writable.stencil, &mut self.stencil) {
                let values = group.picture_values(s, patch, |storage, texel| storage.stencil(texel).into());
                write_masked(s, &mut buffer.open(s, true)[block], lanes, values.get(s), mask.into());
            }
            if let (Some(_), Some(buffer)) = (writable.depth, &mut self.depth) {
                let values =
                    group.picture_values(s, patch, |storage, texel| depth_value(storage.depth(texel), float_depth));
                write_masked(s, &mut buffer.open(s, true)[block], lanes, values.get(s), !0);
            }
        }
    }

    #[inline(always)]
    pub fn clear<S: Isa>(&mut self, s: S, plan: &Plan, pixels: Rect) {
        self.horizon = Horizon::default();
        let cleared = plan.bounds.intersect(pixels);
        let [min, max] = [cleared.min, cleared.max].map(|corner| x2!(|axis| corner[axis] - pixels.min[axis]));
        let area = (cleared != pixels).then_some(Rect { min, max });
        let color_for = |index: usize| {
            plan.clear.color.filter(|_| plan.clear.only_buffer.is_none_or(|only| usize::from(only) == index))
        };
        if let (Some(color), Some((packing, buffer))) = (color_for(0), &mut self.color) {
            let value = bytemuck::pod_read_unaligned(&buffer.view.format.encode_texel(color.map(|c| c as f32))[..4]);
            buffer.clear(s, area, value, packing.writable(plan));
        }
        if let (Some(depth), Some(buffer)) = (plan.clear.depth, &mut self.depth) {
            buffer.clear(s, area, depth_value(depth, self.float_depth), !0);
        }
        if let (Some((value, mask)), Some(buffer)) = (plan.clear.stencil, &mut self.stencil) {
            buffer.clear(s, area, value.into(), if mask == u8::MAX { !0 } else { mask.into() });
        }
        for (index, view) in (self.color.is_some().into()..).zip(&mut *self.other_colors) {
            if let Some(color) = color_for(index) {
                clear_in_image(view, Rect { min, max }, color, plan);
            }
        }
    }

    #[inline(always)]
    pub fn store<S: Isa>(&mut self, s: S) {
        let buffers = [self.color.as_mut().map(|color| &mut color.1), self.depth.as_mut(), self.stencil.as_mut()];
        for Buffer { plane, view, field } in buffers.into_iter().flatten() {
            plane.store(s, view, *field);
        }
    }
}

fn clear_in_image(view: &mut TileView, area: Rect, color: [f64; 4], plan: &Plan) {
    let (format, size, mut value) = (seen_format(plan, view.format), view.format.storage.bytes(), [0; 16]);
    let mut seen = [color.map(|c| c as f32)];
    if format.storage.is_integer() {
        format.storage.set_integers(&mut value, color);
        TexelFormat { base: Base::Rgba, ..format }.decode_linear(&value[..size], &mut seen);
    }
    format.encode_linear(&seen, &mut value);
    for y in area.min[1]..area.max[1] {
        let row = &mut view.row(y as usize)[area.min[0] as usize * size..area.max[0] as usize * size];
        for texel in row.chunks_exact_mut(size) {
            if plan.write_mask.contains(&0) {
                let mut stored = [[0.0; 4]];
                format.decode_linear(texel, &mut stored);
                format
                    .encode_linear(&[x4!(|c| if plan.write_mask[c] == 0 { stored[0][c] } else { seen[0][c] })], texel);
            } else {
                texel.copy_from_slice(&value[..size]);
            }
        }
    }
}
