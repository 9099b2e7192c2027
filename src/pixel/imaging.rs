//! Colour tables, the histogram and the minmax table (OpenGL 1.5, section 3.6.5).

use super::numbers::to_unorm;
use super::{Base, InternalFormat, Rgba};
use crate::api::gl;
use std::cell::Cell;

/// The internal format of a table or a filter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableFormat {
    pub token: u32,
    pub base: Base,
}

impl Default for TableFormat {
    fn default() -> Self {
        Self { token: gl::RGBA, base: Base::Rgba }
    }
}

impl From<InternalFormat> for TableFormat {
    fn from(format: InternalFormat) -> Self {
        Self { token: format.token, base: format.texel.base }
    }
}

impl TableFormat {
    /// The components that a table or a filter of this format acts on (tables 3.13 and 3.14).
    pub(super) fn affects(self) -> [bool; 4] {
        self.base.expand([true; 4], false, false)
    }
}

/// The nearest of `length` entries.
#[inline(always)]
pub(super) fn nearest_entry(value: f32, length: usize) -> usize {
    to_unorm(value, (length - 1) as f32) as usize
}

#[derive(Clone, Debug, Default)]
pub struct ColorTable {
    pub format: TableFormat,
    /// As `Base::expand` gives them.
    pub entries: Vec<Rgba>,
}

impl ColorTable {
    pub(super) fn apply(&self, colors: &mut [Rgba]) {
        for (i, _) in self.format.affects().into_iter().enumerate().filter(|&(_, affected)| affected) {
            colors.iter_mut().for_each(|color| color[i] = self.entries[nearest_entry(color[i], self.entries.len())][i]);
        }
    }
}

#[derive(Debug, Default)]
pub struct Histogram {
    pub format: TableFormat,
    pub sink: bool,
    /// All four components are counted; queries pick those of the format.
    pub counts: Vec<[Cell<u32>; 4]>,
}

impl Histogram {
    pub(super) fn count(&self, colors: &[Rgba]) {
        for color in colors {
            for (i, &component) in color.iter().enumerate() {
                let count = &self.counts[nearest_entry(component, self.counts.len())][i];
                count.set(count.get().saturating_add(1));
            }
        }
    }
}

#[derive(Debug)]
pub struct Minmax {
    pub format: TableFormat,
    pub sink: bool,
    pub range: Cell<[Rgba; 2]>,
}

impl Default for Minmax {
    fn default() -> Self {
        Self { format: TableFormat::default(), sink: false, range: Cell::new(Self::EMPTY) }
    }
}

impl Minmax {
    pub const EMPTY: [Rgba; 2] = [[f32::MAX; 4], [f32::MIN; 4]];

    pub(super) fn widen(&self, colors: &[Rgba]) {
        let [mut least, mut greatest] = self.range.get();
        for color in colors {
            for i in 0..4 {
                least[i] = if color[i] < least[i] { color[i] } else { least[i] };
                greatest[i] = if color[i] > greatest[i] { color[i] } else { greatest[i] };
            }
        }
        self.range.set([least, greatest]);
    }
}
