//! The names of display lists, which unlike other objects' are made and deleted in ranges.

use super::List;
use crate::api::{Address, GlResult, fail, gl, require};
use crate::context::Context;
use bytemuck::pod_read_unaligned as read;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct ListTable {
    /// The first and the last of each run of names in use. A name that has no entry in `lists` is an empty list.
    used: BTreeMap<u32, u32>,
    lists: FxHashMap<u32, List>,
    labels: BTreeMap<u32, Box<[u8]>>,
}

impl ListTable {
    #[inline]
    pub fn get(&self, name: u32) -> Option<List> {
        self.lists.get(&name).cloned()
    }

    pub fn contains(&self, name: u32) -> bool {
        self.used.range(..=name).next_back().is_some_and(|(_, &last)| name <= last)
    }

    /// The KHR_debug label of a list that exists.
    pub fn label(&mut self, name: u32) -> Option<&mut Box<[u8]>> {
        self.contains(name).then(|| self.labels.entry(name).or_default())
    }

    pub fn define(&mut self, name: u32, list: List) -> GlResult {
        self.lists.try_reserve(1)?;
        self.lists.insert(name, list);
        if !self.contains(name) {
            self.reserve(name, name);
        }
        Ok(())
    }

    /// Runs that touch are joined, so that finding a gap stays quick.
    fn reserve(&mut self, first: u32, last: u32) {
        let before = self.used.range(..first).next_back().filter(|(_, end)| **end + 1 == first);
        let first = before.map_or(first, |(&start, _)| start);
        let last = last.checked_add(1).and_then(|next| self.used.remove(&next)).unwrap_or(last);
        self.used.insert(first, last);
    }

    /// The first of the lowest `count` free names in a row.
    fn generate(&mut self, count: u32) -> Option<u32> {
        let (mut first, more) = (1u32, count.checked_sub(1)?);
        for (&start, &last) in &self.used {
            if start - first > more {
                break;
            }
            first = last.checked_add(1)?;
        }
        self.reserve(first, first.checked_add(more)?);
        Some(first)
    }

    fn delete(&mut self, first: u32, last: u32) {
        while let Some((&start, &end)) = self.used.range(..=last).next_back().filter(|(_, end)| **end >= first) {
            self.used.remove(&start);
            self.used.extend((start < first).then(|| (start, first - 1)));
            self.used.extend((end > last).then(|| (last + 1, end)));
        }
        self.labels.retain(|name, _| !(first..=last).contains(name));
        match ((last - first) as usize) < self.lists.len() {
            true => (first..=last).for_each(|name| drop(self.lists.remove(&name))),
            false => self.lists.retain(|name, _| !(first..=last).contains(name)),
        }
    }
}

impl Context {
    pub fn gen_lists(&mut self, count: u32) -> u32 {
        self.shared.lists.lock().generate(count).unwrap_or(0)
    }

    pub fn delete_lists(&mut self, first: u32, count: u32) {
        if count > 0 {
            self.shared.lists.lock().delete(first, first.saturating_add(count - 1));
        }
    }

    pub fn is_list(&mut self, name: u32) -> bool {
        self.shared.lists.lock().contains(name)
    }

    /// The arguments of glCallLists. The inner error belongs to the command, and waits until that runs.
    pub fn capture_list_offsets(&mut self, count: i32, kind: u32, at: Address) -> GlResult<GlResult<Vec<u32>>> {
        Ok(self.read_list_offsets(count, kind, at))
    }

    fn read_list_offsets(&self, count: i32, kind: u32, at: Address) -> GlResult<Vec<u32>> {
        let big_endian = |bytes: &[u8]| bytes.iter().fold(0, |offset, &byte| offset << 8 | u32::from(byte));
        let (size, decode): (usize, fn(&[u8]) -> u32) = match kind {
            gl::BYTE => (1, |bytes| read::<i8>(bytes) as u32),
            gl::UNSIGNED_BYTE => (1, big_endian),
            gl::SHORT => (2, |bytes| read::<i16>(bytes) as u32),
            gl::UNSIGNED_SHORT => (2, |bytes| read::<u16>(bytes).into()),
            gl::INT | gl::UNSIGNED_INT => (4, read),
            gl::FLOAT => (4, |bytes| libm::floorf(read(bytes)) as i64 as u32),
            gl::_2_BYTES => (2, big_endian),
            gl::_3_BYTES => (3, big_endian),
            gl::_4_BYTES => (4, big_endian),
            _ => return fail!(InvalidEnum, "type {kind:#06x} is not a type of list names"),
        };
        require!(count >= 0, InvalidValue, "n {count} is negative");
        let (bytes, mut offsets) = (self.client.bytes(at, (count as usize).saturating_mul(size))?, Vec::new());
        offsets.try_reserve_exact(count as usize)?;
        offsets.extend(bytes.chunks_exact(size).map(decode));
        Ok(offsets)
    }
}
