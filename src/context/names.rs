//! The namespace of one kind of object.

use crate::api::{GlResult, require};
use rustc_hash::FxHashMap;

/// A name is unused, reserved by glGen*, or has an object. Zero is never in the table.
pub struct Names<T> {
    objects: FxHashMap<u32, Option<T>>,
    labels: FxHashMap<u32, Box<[u8]>>,
    last_generated: u32,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { objects: FxHashMap::default(), labels: FxHashMap::default(), last_generated: 0 }
    }
}

impl<T> Names<T> {
    pub fn generate(&mut self, count: usize) -> GlResult<Vec<u32>> {
        require!(count <= i32::MAX as usize - self.objects.len(), OutOfMemory, "{count} more names are too many");
        let mut names = Vec::new();
        names.try_reserve_exact(count)?;
        self.objects.try_reserve(count)?;
        while names.len() < count {
            self.last_generated = self.last_generated.checked_add(1).unwrap_or(1);
            if !self.is_reserved(self.last_generated) {
                self.objects.insert(self.last_generated, None);
                names.push(self.last_generated);
            }
        }
        Ok(names)
    }

    /// Whether the name was generated or has an object.
    pub fn is_reserved(&self, name: u32) -> bool {
        self.objects.contains_key(&name)
    }

    pub fn get(&self, name: u32) -> Option<&T> {
        self.objects.get(&name)?.as_ref()
    }

    pub fn objects(&self) -> impl Iterator<Item = &T> {
        self.objects.values().flatten()
    }

    pub fn get_mut(&mut self, name: u32) -> Option<&mut T> {
        self.objects.get_mut(&name)?.as_mut()
    }

    pub fn get_or_create(&mut self, name: u32, create: impl FnOnce() -> T) -> &mut T {
        self.objects.entry(name).or_default().get_or_insert_with(create)
    }

    /// Frees the name.
    pub fn remove(&mut self, name: u32) -> Option<T> {
        self.labels.remove(&name);
        self.objects.remove(&name).flatten()
    }

    /// The KHR_debug label of an object that exists.
    pub fn label(&mut self, name: u32) -> Option<&mut Box<[u8]>> {
        self.get(name)?;
        Some(self.labels.entry(name).or_default())
    }
}
