//! Patches that have passed the depth test and wait to be shaded. Those that something opaque covers meanwhile never are.

use super::{Patch, SIDE, Setup};
use crate::raster::{Primitive, Run};
use crate::simd::{Arena, LANES};
use std::ops::Range;

/// Together these keep the backlog within the second-level cache.
const MOST_GROUPS: usize = 48;
const MOST_PATCHES: usize = 4096;

/// What a `Group` is made from.
#[derive(Clone, Copy)]
pub struct Prepared {
    pub batch: usize,
    pub run: Run,
    pub primitives: [Primitive; LANES],
    pub setup: Setup,
}

pub struct Entry {
    pub group: usize,
    pub patches: Range<usize>,
    is_opaque: bool,
}

#[derive(Default)]
pub struct Backlog {
    pub entries: Vec<Entry>,
    pub patches: Arena<Patch>,
}

impl Backlog {
    /// The first place for a group that no entry refers to.
    #[inline(always)]
    pub fn free_group(&self) -> usize {
        self.entries.last().map_or(0, |entry| entry.group + 1)
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.free_group() >= MOST_GROUPS || self.patches.len() >= MOST_PATCHES
    }

    #[inline(always)]
    pub fn add(&mut self, group: usize, patches: &[Patch], is_opaque: bool) {
        let start = self.patches.len();
        self.patches.extend(patches);
        self.entries.push(Entry { group, patches: start..self.patches.len(), is_opaque });
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.patches.truncate(0);
    }

    /// Takes out the fragments that later, opaque ones replace.
    pub fn drop_hidden(&mut self) {
        let mut open = [u16::MAX; SIDE * SIDE];
        let last_opaque = self.entries.iter().rposition(|entry| entry.is_opaque).map_or(0, |last| last + 1);
        for entry in self.entries[..last_opaque].iter_mut().rev() {
            let (patches, hides) =
                (&mut self.patches[entry.patches.clone()], if entry.is_opaque { u16::MAX } else { 0 });
            let mut dropped = patches.len();
            for index in (0..patches.len()).rev() {
                let (patch, open) = (patches[index], &mut open[usize::from(patches[index].block)]);
                let mask = patch.mask & *open;
                *open &= !(mask & hides);
                patches[dropped - 1] = Patch { mask, ..patch };
                dropped -= usize::from(mask != 0);
            }
            entry.patches.start += dropped;
        }
    }
}
