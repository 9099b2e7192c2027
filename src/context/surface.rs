//! The buffers of a window, pixmap, pbuffer or offscreen frame: GL's default framebuffer.

use crate::api::{GlResult, require};
use crate::pixel::{Base, Storage, TexelFormat};
use crate::raster::{MAX_TARGET_SIZE, SAMPLES};
use crate::texture::{Extent, Image, SharedImage};
use parking_lot::Mutex;
use std::sync::Arc;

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

/// Where a surface's front buffer is shown. Frames are `Storage::Bgra8`, with one layer.
pub trait Presenter: Send + Sync {
    fn present(&self, frame: &Image);
    /// Fills `frame` with what is shown, as far as that is known.
    fn read_back(&self, frame: &mut Image);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Front,
    Back,
}

struct Buffers {
    size: [u32; 2],
    /// Made on first use: most programs never touch the front buffer.
    colors: [Option<SharedImage>; 2],
    depth_stencil: Option<SharedImage>,
}

pub struct Surface {
    visual: Visual,
    presenter: Option<Arc<dyn Presenter>>,
    buffers: Mutex<Buffers>,
}

impl Surface {
    pub fn new(visual: Visual, size: [u32; 2], presenter: Option<Arc<dyn Presenter>>) -> GlResult<Arc<Self>> {
        let buffers = Mutex::new(Buffers { size: [0; 2], colors: [None, None], depth_stencil: None });
        let surface = Self { visual, presenter, buffers };
        surface.resize(size)?;
        Ok(Arc::new(surface))
    }

    pub fn visual(&self) -> Visual {
        self.visual
    }

    pub fn size(&self) -> [u32; 2] {
        self.buffers.lock().size
    }

    /// A new size discards the contents. Contexts notice it at their next draw.
    pub fn resize(&self, size: [u32; 2]) -> GlResult {
        require!(size.iter().all(|&n| n <= MAX_TARGET_SIZE), OutOfMemory, "{size:?} is larger than {MAX_TARGET_SIZE}");
        let mut buffers = self.buffers.lock();
        if buffers.size != size {
            *buffers = Buffers { size, colors: [None, None], depth_stencil: None };
        }
        Ok(())
    }

    pub fn color(&self, side: Side) -> GlResult<SharedImage> {
        let mut buffers = self.buffers.lock();
        let size = buffers.size;
        if buffers.colors[side as usize].is_none() {
            let base = if self.visual.alpha { Base::Rgba } else { Base::Rgb };
            let mut image = self.image(TexelFormat::new(Storage::Bgra8, base), size)?;
            if let (Side::Front, Some(presenter), false) = (side, &self.presenter, self.visual.multisampled) {
                presenter.read_back(&mut image);
            }
            buffers.colors[side as usize] = Some(SharedImage::new(image));
        }
        Ok(buffers.colors[side as usize].clone().expect("made above"))
    }

    /// The frame of one side, with its samples resolved. Finish the context's drawing first.
    pub fn frame(&self, side: Side) -> GlResult<Arc<Image>> {
        Ok(self.color(side)?.snapshot())
    }

    /// Shows the back buffer, which keeps its contents. Finish the context's drawing first.
    pub fn swap(&self) -> GlResult {
        if let (true, Some(presenter)) = (self.visual.double_buffered, &self.presenter) {
            presenter.present(&*self.frame(Side::Back)?);
        }
        Ok(())
    }

    fn image(&self, format: TexelFormat, [width, height]: [u32; 2]) -> GlResult<Image> {
        Image::new(format, Extent::new(width, height, if self.visual.multisampled { SAMPLES } else { 1 }))
    }
}
