//! A growing list that kernels can write whole vectors to, past its end.

/// What lies past the end is left over from earlier use, so growing again costs nothing.
#[derive(Debug)]
pub struct Arena<T> {
    items: Vec<T>,
    length: usize,
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Self { items: Vec::new(), length: 0 }
    }
}

impl<T: Copy + Default> Arena<T> {
    /// `count` items after the end, to be written and then taken in by `advance`.
    #[inline(always)]
    pub fn spare(&mut self, count: usize) -> &mut [T] {
        if self.items.len() - self.length < count {
            self.grow(count);
        }
        &mut self.items[self.length..][..count]
    }

    /// Memory that the arena cannot get is a panic, which the boundary records as GL_OUT_OF_MEMORY.
    #[cold]
    fn grow(&mut self, count: usize) {
        let length = (self.length + count).next_multiple_of(if self.items.len() < 256 { 16 } else { 256 });
        if self.items.try_reserve(length - self.items.len()).is_err() {
            std::panic::resume_unwind(Box::new(()));
        }
        self.items.resize(length, T::default());
    }

    #[inline(always)]
    pub fn advance(&mut self, count: usize) {
        self.length += count;
    }

    /// Adds `count` items, which the caller overwrites.
    #[inline(always)]
    pub fn append(&mut self, count: usize) -> &mut [T] {
        self.spare(count);
        self.length += count;
        &mut self.items[self.length - count..self.length]
    }

    /// As `append`, if no allocation is needed.
    #[inline(always)]
    pub fn append_within_capacity<const N: usize>(&mut self) -> Option<&mut [T; N]> {
        let items = self.items.get_mut(self.length..)?.first_chunk_mut()?;
        self.length += N;
        Some(items)
    }

    /// Frees all but `spare` items past the end.
    pub fn shrink(&mut self, spare: usize) {
        self.items.resize(self.length + spare, T::default());
        self.items.shrink_to_fit();
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.append(1)[0] = item;
    }

    #[inline(always)]
    pub fn extend(&mut self, items: &[T]) {
        self.append(items.len()).copy_from_slice(items);
    }

    #[inline(always)]
    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    #[inline(always)]
    pub fn with_spare(&self) -> &[T] {
        &self.items
    }
}

impl<T> std::ops::Deref for Arena<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items[..self.length]
    }
}

impl<T> std::ops::DerefMut for Arena<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.length]
    }
}
