//! Shows frames on an X window or pixmap.
//!
//! A frame is followed by a request for the drawable's geometry, whose reply is collected a frame later. That reply
//! says that the server has finished with the staging memory, and how large the window is, without a wait.

use super::format::PixelFormat;
use super::protocol::{Cookie, Destination, Geometry};
use super::staging::Staging;
use super::{Display, NativeVisual};
use crate::context::Presenter;
use crate::raster::{MAX_TARGET_SIZE, Rect};
use crate::texture::{Image, TILE, TileMarks};
use parking_lot::Mutex;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A program that has paused this long may have been woken by a resize, and has time for a round trip.
const PAUSE: Duration = Duration::from_millis(4);
const REMEMBERED_VIEWPORTS: usize = 64;

pub struct Target {
    pub display: Arc<Display>,
    pub is_window: bool,
    destination: Destination,
    format: PixelFormat,
    state: Mutex<State>,
}

struct State {
    /// None once the drawable is gone.
    size: Option<[u32; 2]>,
    pending: Option<Cookie>,
    asked_at: Instant,
    /// Those used since the size last changed.
    viewports: Vec<Rect>,
    /// The last frame, and its size.
    shown: Option<(Staging, [u32; 2])>,
    /// Those of the last frame, if it had any.
    shown_marks: Vec<TileMarks>,
    /// Whether a frame was presented since the drawable was last seen to exist.
    frame_unconfirmed: bool,
    /// Whether X requests may have drawn over the last frame.
    overdrawn: bool,
}

/// Why an XID cannot be drawn to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unusable {
    /// It does not name a drawable of that kind.
    Missing,
    Mismatched,
}

impl Target {
    /// The window's own visual decides how pixels are stored; `indexed` says what the frames will hold.
    pub fn window(display: &Arc<Display>, window: u32, indexed: bool) -> Result<Self, Unusable> {
        let pending = display.connection.ask_geometry(window);
        let visual = display.connection.window_visual(window);
        let (geometry, visual) = display.connection.collect_geometry(pending).zip(visual).ok_or(Unusable::Missing)?;
        let visual = display.visual(visual).filter(|visual| visual.is_indexed() == indexed);
        Self::new(display, window, geometry, &visual.ok_or(Unusable::Mismatched)?, true)
    }

    pub fn pixmap(display: &Arc<Display>, pixmap: u32, visual: &NativeVisual) -> Result<Self, Unusable> {
        let geometry = display.connection.geometry(pixmap);
        let geometry = geometry.filter(|_| display.connection.window_visual(pixmap).is_none());
        Self::new(display, pixmap, geometry.ok_or(Unusable::Missing)?, visual, false)
    }

    fn new(
        display: &Arc<Display>,
        drawable: u32,
        geometry: Geometry,
        visual: &NativeVisual,
        is_window: bool,
    ) -> Result<Self, Unusable> {
        if (geometry.root, geometry.depth) != (display.screens[visual.screen].root, visual.format.depth) {
            return Err(Unusable::Mismatched);
        }
        let state = State {
            size: Some(geometry.size),
            pending: None,
            asked_at: Instant::now(),
            viewports: Vec::new(),
            shown: None,
            shown_marks: Vec::new(),
            frame_unconfirmed: false,
            overdrawn: !is_window,
        };
        let destination =
            Destination { drawable, gc: display.connection.create_gc(drawable, None), depth: geometry.depth };
        Ok(Self { display: display.clone(), is_window, destination, format: visual.format, state: Mutex::new(state) })
    }

    pub fn xid(&self) -> u32 {
        self.destination.drawable
    }

    fn ask(&self, state: &mut State) {
        self.collect(state);
        state.pending = Some(self.display.connection.ask_geometry(self.xid()));
        state.asked_at = Instant::now();
    }

    fn collect(&self, state: &mut State) {
        let Some(pending) = state.pending.take() else { return };
        let size = self.display.connection.collect_geometry(pending).map(|geometry| geometry.size);
        state.frame_unconfirmed &= size.is_none();
        if std::mem::replace(&mut state.size, size) != size {
            state.viewports.clear();
        }
    }

    /// The size as last heard, or None if the drawable was gone by then.
    pub fn known_size(&self) -> Option<[u32; 2]> {
        self.state.lock().size.map(|size| size.map(|n| n.min(MAX_TARGET_SIZE)))
    }

    /// Takes a round trip.
    pub fn ask_size(&self) -> Option<[u32; 2]> {
        {
            let mut state = self.state.lock();
            self.ask(&mut state);
            self.collect(&mut state);
        }
        self.known_size()
    }

    /// Whether a frame has already gone to a window that was no longer there. The frame during which a window is
    /// destroyed is dropped without complaint, because the program may not have heard of it yet.
    pub fn has_lost_a_frame(&self) -> bool {
        let mut state = self.state.lock();
        self.collect(&mut state);
        self.is_window && state.size.is_none() && state.frame_unconfirmed
    }

    /// Makes the next `read_back` ask the server.
    pub fn note_native_drawing(&self) {
        self.state.lock().overdrawn = true;
    }
}

impl Presenter for Target {
    fn present(&self, frame: &Image) {
        let size = [frame.extent().width, frame.extent().height];
        let row_bytes = self.format.row_bytes(size[0]);
        let state = &mut *self.state.lock();
        self.collect(state);
        (state.frame_unconfirmed, state.overdrawn) = (true, false);
        state.shown.take_if(|shown| shown.1 != size);
        if state.shown.is_none() {
            state.shown_marks.clear();
            state.shown = Staging::new(&self.display, row_bytes * size[1] as usize).zip(Some(size));
        }
        let Some((staging, _)) = &mut state.shown else { return };
        let encode = self.format.encoder();
        let (tile, pixel_bytes) = (TILE as usize, self.format.pixel_bytes());
        let (columns, marks) = ((size[0] as usize).div_ceil(tile), frame.marks());
        for (band, rows) in staging.bytes().rchunks_mut(tile * row_bytes).enumerate() {
            let is_shown = |column: &usize| {
                let at = band * columns + column;
                marks.get(at).is_some_and(|marks| state.shown_marks.get(at) == Some(marks))
            };
            let mut changed = (0..columns).filter(|column| !is_shown(column));
            let Some(first) = changed.next() else { continue };
            let (left, right) =
                (first * tile, ((changed.next_back().unwrap_or(first) + 1) * tile).min(size[0] as usize));
            for (y, row) in (band * tile..).zip(rows.rchunks_exact_mut(row_bytes)) {
                encode(&frame.row(y as u32, 0)[left * 4..right * 4], &mut row[left * pixel_bytes..]);
            }
        }
        marks.clone_into(&mut state.shown_marks);
        staging.put(self.destination, size);
        self.ask(state);
        self.display.connection.flush();
    }

    fn read_back(&self, frame: &mut Image) {
        let size = [frame.extent().width, frame.extent().height];
        let mut decode_all = |rows: &[u8], decode: fn(&PixelFormat, &[u8], &mut [u8])| {
            for (y, row) in (0..size[1]).rev().zip(rows.chunks_exact(self.format.row_bytes(size[0]))) {
                decode(&self.format, row, frame.row_mut(y, 0));
            }
        };
        let mut state = self.state.lock();
        if let Some((staging, _)) = state.shown.as_mut().filter(|shown| shown.1 == size) {
            decode_all(staging.bytes(), PixelFormat::decode_own);
        }
        // The server refuses for a window that is not wholly on the screen.
        if let Some(Some(image)) = state.overdrawn.then(|| self.display.connection.get_image(self.xid(), size)) {
            decode_all(image.data(), PixelFormat::decode);
        }
    }

    fn current_size(&self, viewport: Option<Rect>) -> Option<[u32; 2]> {
        let may_have_changed = {
            let mut state = self.state.lock();
            let new_viewport = viewport.filter(|viewport| !state.viewports.contains(viewport));
            if state.viewports.len() == REMEMBERED_VIEWPORTS && new_viewport.is_some() {
                state.viewports.clear();
            }
            state.viewports.extend(new_viewport);
            new_viewport.is_some() || viewport.is_none() && state.asked_at.elapsed() > PAUSE
        };
        if may_have_changed && self.is_window { self.ask_size() } else { self.known_size() }
    }

    fn wait(&self) {
        self.collect(&mut self.state.lock());
    }
}

impl Drop for Target {
    fn drop(&mut self) {
        if let Some(pending) = self.state.get_mut().pending.take() {
            self.display.connection.ignore(pending);
        }
        self.display.connection.free_gc(self.destination.gc);
    }
}
