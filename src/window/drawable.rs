//! A GLX drawable or an EGL surface.

use super::x11::Target;
use crate::api::{GlResult, setting};
use crate::context::{Presenter, Surface, Visual};
use crate::raster::MAX_TARGET_SIZE;
use once_cell::sync::Lazy;
use parking_lot::Mutex;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub const MAX_SWAP_INTERVAL: u32 = 60;

pub struct Drawable {
    pub surface: Arc<Surface>,
    /// None for a pbuffer.
    pub target: Option<Arc<Target>>,
    pacing: Mutex<Pacing>,
}

struct Pacing {
    interval: u32,
    last_swap: Instant,
}

impl Drawable {
    pub fn offscreen(visual: Visual, size: [u32; 2]) -> GlResult<Self> {
        Self::new(visual, size, None)
    }

    /// With `largest`, a size beyond the limit is cut down to it. Fails now, not at the first draw, without memory.
    pub fn pbuffer(visual: Visual, size: [u32; 2], largest: bool) -> GlResult<Self> {
        let pbuffer = Self::offscreen(visual, if largest { size.map(|n| n.min(MAX_TARGET_SIZE)) } else { size })?;
        pbuffer.surface.color(visual.drawn_side())?;
        Ok(pbuffer)
    }

    pub fn on(target: Target, visual: Visual) -> GlResult<Self> {
        let visual = Visual { double_buffered: visual.double_buffered && target.is_window, ..visual };
        Self::new(visual, target.known_size().unwrap_or_default(), Some(Arc::new(target)))
    }

    fn new(visual: Visual, size: [u32; 2], target: Option<Arc<Target>>) -> GlResult<Self> {
        let surface = Surface::new(visual, size, target.clone().map(|target| target as Arc<dyn Presenter>))?;
        Ok(Self { surface, target, pacing: Mutex::new(Pacing { interval: 1, last_swap: Instant::now() }) })
    }

    fn window(&self) -> Option<&Target> {
        self.target.as_deref().filter(|target| target.is_window)
    }

    pub fn is_window(&self) -> bool {
        self.window().is_some()
    }

    /// Brings a window's size up to date, with a round trip. False if the window is gone.
    pub fn refresh(&self) -> bool {
        self.window().is_none_or(|window| window.ask_size().is_some_and(|size| self.surface.resize(size).is_ok()))
    }

    pub fn has_lost_a_frame(&self) -> bool {
        self.window().is_some_and(Target::has_lost_a_frame)
    }

    /// Has the front buffer take in what X requests have drawn.
    pub fn adopt_native_drawing(&self) {
        if let Some(target) = &self.target {
            target.note_native_drawing();
            self.surface.forget_front();
        }
    }

    pub fn swap_interval(&self) -> u32 {
        self.pacing.lock().interval
    }

    pub fn set_swap_interval(&self, interval: u32) {
        self.pacing.lock().interval = interval.min(MAX_SWAP_INTERVAL);
    }

    /// Flush the drawing first.
    pub fn swap(&self) -> GlResult {
        if self.is_window() && self.surface.visual().double_buffered {
            self.wait_for_refresh();
        }
        self.surface.swap()
    }

    /// Core X has no vertical retrace to wait for, so there is one only if the user gives its rate.
    fn wait_for_refresh(&self) {
        static PERIOD: Lazy<Option<Duration>> = Lazy::new(|| {
            let rate = |text: &str| text.parse().ok().filter(|rate| (1.0..=1000.0).contains(rate));
            let rate = setting("FERROGL_REFRESH_RATE", "a number from 1 to 1000", rate);
            rate.map(|rate: f64| Duration::from_secs_f64(rate.recip()))
        });
        let Some(period) = *PERIOD else { return };
        let now = Instant::now();
        let due = {
            let mut pacing = self.pacing.lock();
            pacing.last_swap = now.max(pacing.last_swap + period * pacing.interval);
            pacing.last_swap
        };
        std::thread::sleep(due - now);
    }
}
