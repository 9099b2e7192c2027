//! One sweep of some batches over the tiles of a target, shared out among threads.

use super::tile::{Painter, TileViews, View};
use super::{Attachment, Batch, Rect, SAMPLES, TILE, Target};
use crate::api::GlResult;
use crate::simd::{Level, dispatch, x2};
use crate::texture::{Image, ImageLock};
use std::sync::atomic::{AtomicUsize, Ordering};

pub struct Pass {
    batches: Vec<Batch>,
    bounds: Rect,
    colors: Vec<View>,
    depth: Option<View>,
    stencil: Option<View>,
    /// They keep the views' images alive, and away from everyone else.
    _locks: Vec<ImageLock>,
    first_tile: [usize; 2],
    /// Columns and rows of tiles, and samples.
    counts: [usize; 3],
    next: AtomicUsize,
}

impl Pass {
    /// Fails if an image has to be copied, and there is no memory for that.
    pub fn new(target: &Target, batches: Vec<Batch>) -> GlResult<Self> {
        let mut images: Vec<_> = target.attachments().map(|attachment| &attachment.image).collect();
        images.sort_unstable_by_key(|image| image.id());
        images.dedup();
        let mut locks: Vec<_> = images.iter().map(|image| image.lock()).collect();
        let open = |image: &mut Image| View::new(image, image.extent().sizes()[..2] == [target.width, target.height]);
        let views = locks.iter_mut().map(|lock| lock.writable().map(open)).collect::<GlResult<Vec<_>>>()?;
        let view = |attachment: &Attachment| {
            views[images.partition_point(|image| image.id() < attachment.image.id())]
                .at(attachment.layer, attachment.first_row)
        };

        let ranges = batches.iter().filter_map(Batch::tile_range);
        let range =
            ranges.reduce(|a, b| [x2!(|axis| a[0][axis].min(b[0][axis])), x2!(|axis| a[1][axis].max(b[1][axis]))]);
        let [columns, rows] = x2!(|axis| range.map_or(0, |[first, last]| usize::from(last[axis] - first[axis]) + 1));
        Ok(Self {
            bounds: target.bounds(),
            colors: target.colors.iter().map(view).collect(),
            depth: target.depth.as_ref().map(view),
            stencil: target.stencil.as_ref().map(view),
            _locks: locks,
            first_tile: range.map_or([0; 2], |[first, _]| first.map(usize::from)),
            counts: [columns, rows, if target.multisampled { SAMPLES as usize } else { 1 }],
            next: AtomicUsize::new(0),
            batches,
        })
    }

    pub fn tiles_left(&self) -> usize {
        self.counts.iter().product::<usize>().saturating_sub(self.next.load(Ordering::Relaxed))
    }

    /// Paints tiles until all have been handed out.
    pub fn paint(&self, level: Level, painter: &mut Painter) {
        let ([columns, rows, samples], mut colors) = (self.counts, Vec::new());
        loop {
            let number = self.next.fetch_add(1, Ordering::Relaxed);
            if number >= columns * rows * samples {
                return;
            }
            // Going up the columns keeps threads that work at the same time out of each other's memory pages.
            let (tile, sample) = ([number / rows % columns, number % rows], (number / rows / columns) as u32);
            let [x, y] = x2!(|axis| (self.first_tile[axis] + tile[axis]) as i32 * TILE);
            let pixels = Rect::new(x, y, TILE as u32, TILE as u32).intersect(self.bounds);
            // SAFETY: the locks outlive this call, the counter gives each tile to one thread, and a painter uses one
            // row at a time.
            let open = |view: &View| unsafe { view.tile(pixels, sample) };
            colors.clear();
            colors.extend(self.colors.iter().map(open));
            let (depth, stencil) = (self.depth.as_ref().map(open), self.stencil.as_ref().map(open));
            let views = TileViews { colors: &mut colors, depth, stencil };
            dispatch!(level, s => painter.paint(s, &self.batches, pixels, sample, views));
        }
    }

    /// Unlocks the target.
    pub fn into_batches(self) -> Vec<Batch> {
        self.batches
    }
}
