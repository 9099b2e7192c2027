//! The pixels that a command takes in, from the program or from the framebuffer.

use crate::api::GlResult;
use crate::pixel::{Destination, Kind, Pipeline, Source, convert};

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub size: [u32; 3],
    pub kind: Kind,
    /// The pixels that exist: none for a null pointer, and fewer than all for a rectangle that leaves the framebuffer.
    /// Depth and stencil may come from two images.
    pub parts: [Option<Source<'a>>; 2],
    /// Where the parts lie in the whole.
    pub offset: [u32; 3],
}

impl<'a> Input<'a> {
    pub fn missing(size: [u32; 3], kind: Kind) -> Self {
        Self { size, kind, parts: [None; 2], offset: [0; 3] }
    }

    #[inline]
    pub fn whole(source: Source<'a>) -> Self {
        Self { parts: [Some(source), None], ..Self::missing(source.size, source.encoding.kind()) }
    }

    pub fn is_whole(&self) -> bool {
        self.parts[0].is_some_and(|part| part.size == self.size)
    }

    /// Writes the pixels that exist, and leaves the rest of `destination` as it is.
    #[inline]
    pub fn convert(&self, pipeline: &Pipeline, mut destination: Destination) -> GlResult {
        for part in self.parts.iter().flatten() {
            convert(*part, pipeline, destination.reborrow().window(self.offset, pipeline.output_size(part.size)))?;
        }
        Ok(())
    }
}
