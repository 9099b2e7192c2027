//! Where a draw goes.

use crate::texture::SharedImage;

/// The largest width and height of a target.
pub const MAX_TARGET_SIZE: u32 = 16384;
/// The one sample count of multisampled targets.
pub const SAMPLES: u32 = 4;

/// Pixels from `min` up to but not including `max`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub min: [i32; 2],
    pub max: [i32; 2],
}

impl Rect {
    pub fn new(x: i32, y: i32, width: u32, height: u32) -> Self {
        Self { min: [x, y], max: [x.saturating_add_unsigned(width), y.saturating_add_unsigned(height)] }
    }

    pub fn intersect(self, other: Self) -> Self {
        let min = [0, 1].map(|axis| self.min[axis].max(other.min[axis]));
        Self { min, max: [0, 1].map(|axis| self.max[axis].min(other.max[axis]).max(min[axis])) }
    }

    pub fn is_empty(self) -> bool {
        self.min[0] >= self.max[0] || self.min[1] >= self.max[1]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Attachment {
    pub image: SharedImage,
    /// A multisampled image has its samples as layers, and this is 0.
    pub layer: u32,
    /// 0, except in a 1D array, whose layers are rows.
    pub first_row: u32,
}

impl Attachment {
    pub fn whole(image: SharedImage) -> Self {
        Self { image, layer: 0, first_row: 0 }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Target {
    /// No larger than any attachment.
    pub width: u32,
    pub height: u32,
    pub multisampled: bool,
    pub colors: Vec<Attachment>,
    /// For each of those, which of a shader's colours it gets.
    pub draw_buffers: Vec<u8>,
    pub depth: Option<Attachment>,
    /// May be the same image as `depth`.
    pub stencil: Option<Attachment>,
}

impl Target {
    pub fn bounds(&self) -> Rect {
        Rect::new(0, 0, self.width, self.height)
    }

    #[inline]
    pub fn holds_integers(&self) -> bool {
        self.colors.iter().any(|color| color.image.format().storage.is_integer())
    }

    pub fn attachments(&self) -> impl Iterator<Item = &Attachment> {
        self.colors.iter().chain(&self.depth).chain(&self.stencil)
    }
}
