//! The buffers of a window, pixmap, pbuffer or offscreen frame: GL's default framebuffer.

use super::framebuffers::resolve;
use crate::api::{GlResult, require};
use crate::capture::{self, Failure, Picture};
use crate::pixel::{Base, Storage, TexelFormat};
use crate::raster::{MAX_TARGET_SIZE, Rect, SAMPLES};
use crate::texture::{Extent, Image, SharedImage};
use parking_lot::Mutex;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Which buffers a surface has. Colour has 8 bits a component, depth 24, stencil 8, accumulation 32.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Visual {
    pub double_buffered: bool,
    pub alpha: bool,
    pub depth: bool,
    pub stencil: bool,
    pub accum: bool,
    pub multisampled: bool,
    /// An 8-bit colour index, stored in the red component.
    pub indexed: bool,
}

impl Visual {
    /// The buffer that a frame is drawn in, unless the program says otherwise.
    pub fn drawn_side(self) -> Side {
        if self.double_buffered { Side::Back } else { Side::Front }
    }
}

/// Where a surface's front buffer is shown. Frames are `Storage::Bgra8`, with one layer.
pub trait Presenter: Send + Sync {
    fn present(&self, frame: &Image);
    /// Fills `frame` with what is shown, as far as that is known.
    fn read_back(&self, frame: &mut Image);
    /// The size of a window, asked for when the program sets a viewport or, with None, starts a frame.
    fn current_size(&self, _viewport: Option<Rect>) -> Option<[u32; 2]> {
        None
    }
    /// Returns when the last frame is on show.
    fn wait(&self) {}
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Front,
    Back,
}

/// Each buffer is made on first use: most programs never touch the front buffer.
#[derive(Default)]
struct Buffers {
    size: [u32; 2],
    colors: [Option<SharedImage>; 2],
    depth_stencil: Option<SharedImage>,
    accum: Option<SharedImage>,
    front_used_this_frame: bool,
    frame_started: bool,
}

pub struct Surface {
    visual: Visual,
    presenter: Option<Arc<dyn Presenter>>,
    buffers: Mutex<Buffers>,
    generation: AtomicUsize,
}

impl Surface {
    pub fn new(visual: Visual, size: [u32; 2], presenter: Option<Arc<dyn Presenter>>) -> GlResult<Arc<Self>> {
        let surface = Self { visual, presenter, buffers: Mutex::default(), generation: AtomicUsize::new(0) };
        surface.resize(size)?;
        Ok(Arc::new(surface))
    }

    pub fn visual(&self) -> Visual {
        self.visual
    }

    pub fn size(&self) -> [u32; 2] {
        self.buffers.lock().size
    }

    /// Changes whenever a context has to ask for the buffers again.
    #[inline]
    pub(super) fn generation(&self) -> usize {
        self.generation.load(Ordering::Acquire)
    }

    /// A new size discards the contents. Contexts notice it at their next draw.
    pub fn resize(&self, size: [u32; 2]) -> GlResult {
        require!(size.iter().all(|&n| n <= MAX_TARGET_SIZE), OutOfMemory, "{size:?} is larger than {MAX_TARGET_SIZE}");
        let mut buffers = self.buffers.lock();
        if buffers.size != size {
            *buffers = Buffers { size, ..Buffers::default() };
            self.generation.fetch_add(1, Ordering::Release);
        }
        Ok(())
    }

    /// Takes on the window's size, which may change only at glViewport and before a frame's first draw.
    pub(super) fn follow_window(&self, viewport: Option<Rect>) {
        if viewport.is_some() || !std::mem::replace(&mut self.buffers.lock().frame_started, true) {
            let size = self.presenter.as_ref().and_then(|presenter| presenter.current_size(viewport));
            size.map(|size| self.resize(size));
        }
    }

    /// Has the front buffer read back from the presenter when it is next wanted.
    pub fn forget_front(&self) {
        if self.buffers.lock().colors[Side::Front as usize].take().is_some() {
            self.generation.fetch_add(1, Ordering::Release);
        }
    }

    pub(super) fn wait_until_shown(&self) {
        self.presenter.as_ref().inspect(|presenter| presenter.wait());
    }

    pub fn color(&self, side: Side) -> GlResult<SharedImage> {
        let mut buffers = self.buffers.lock();
        let size = buffers.size;
        buffers.front_used_this_frame |= side == Side::Front;
        get_or_make(&mut buffers.colors[side as usize], || {
            let format = TexelFormat::new(Storage::Bgra8, if self.visual.alpha { Base::Rgba } else { Base::Rgb });
            let Some(presenter) = self.presenter.as_ref().filter(|_| side == Side::Front) else {
                return self.image(format, size);
            };
            let mut shown = Image::new(format, Extent::new(size[0], size[1], 1))?;
            presenter.read_back(&mut shown);
            if !self.visual.multisampled {
                return Ok(shown);
            }
            let mut image = self.image(format, size)?;
            let samples = image.bytes_mut().chunks_exact_mut(shown.bytes().len().max(1));
            samples.for_each(|sample| sample.copy_from_slice(shown.bytes()));
            Ok(image)
        })
    }

    /// One image holds both, whichever of them the visual has.
    pub fn depth_stencil(&self) -> GlResult<SharedImage> {
        let Buffers { depth_stencil, size, .. } = &mut *self.buffers.lock();
        let base = match (self.visual.depth, self.visual.stencil) {
            (true, true) => Base::DepthStencil,
            (true, false) => Base::Depth,
            (false, _) => Base::Stencil,
        };
        get_or_make(depth_stencil, || self.image(TexelFormat::new(Storage::Depth24Stencil8, base), *size))
    }

    pub(super) fn accum(&self) -> GlResult<SharedImage> {
        let Buffers { accum, size, .. } = &mut *self.buffers.lock();
        let format = TexelFormat::new(Storage::Rgba32Float, Base::Rgba);
        get_or_make(accum, || Image::new(format, Extent::new(size[0], size[1], 1)))
    }

    /// The frame of one side, with its samples resolved. Finish the context's drawing first.
    pub fn frame(&self, side: Side) -> GlResult<Arc<Image>> {
        let image = self.color(side)?.snapshot();
        if self.visual.multisampled { resolve(&image).map(Arc::new) } else { Ok(image) }
    }

    pub fn picture(&self, side: Side) -> Result<Picture, Failure> {
        Picture::of_frame(&*self.frame(side)?, self.visual.indexed)
    }

    /// Shows the back buffer, which keeps its contents. Finish the context's drawing first.
    pub fn swap(&self) -> GlResult {
        if self.presenter.is_none() {
            capture::frame_shown(|| self.picture(self.visual.drawn_side()));
        }
        if !self.visual.double_buffered {
            return Ok(());
        }
        self.present(Side::Back)?;
        // A front buffer that is out of use is dropped, and read back from the presenter if it is wanted again.
        let keeps_front = self.presenter.is_none() || self.buffers.lock().front_used_this_frame;
        if keeps_front {
            let (front, back) = (self.color(Side::Front)?, self.color(Side::Back)?.snapshot());
            if front.extent() == back.extent() {
                front.lock().writable()?.bytes_mut().copy_from_slice(back.bytes());
            }
        }
        let mut buffers = self.buffers.lock();
        buffers.front_used_this_frame = false;
        if buffers.colors[Side::Front as usize].take_if(|_| !keeps_front).is_some() || keeps_front {
            self.generation.fetch_add(1, Ordering::Release);
        }
        Ok(())
    }

    pub(super) fn present(&self, side: Side) -> GlResult {
        if let Some(presenter) = &self.presenter {
            presenter.present(&*self.frame(side)?);
            self.buffers.lock().frame_started = false;
            self.generation.fetch_add(1, Ordering::Release);
            capture::frame_shown(|| self.picture(side));
        }
        Ok(())
    }

    fn image(&self, format: TexelFormat, [width, height]: [u32; 2]) -> GlResult<Image> {
        Image::new(format, Extent::new(width, height, if self.visual.multisampled { SAMPLES } else { 1 }))
    }
}

fn get_or_make(slot: &mut Option<SharedImage>, make: impl FnOnce() -> GlResult<Image>) -> GlResult<SharedImage> {
    match slot {
        Some(image) => Ok(image.clone()),
        None => Ok(slot.insert(SharedImage::new(make()?)).clone()),
    }
}
