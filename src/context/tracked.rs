//! State that remembers whether it changed since the last draw.

#[derive(Debug)]
pub struct Tracked<T> {
    value: T,
    changed: bool,
}

impl<T> Tracked<T> {
    pub fn new(value: T) -> Self {
        Self { value, changed: true }
    }

    /// Counts as a change.
    #[inline]
    pub fn edit(&mut self) -> &mut T {
        self.changed = true;
        &mut self.value
    }

    /// Sets one field. Setting the value that it has is no change, so that it costs the next draw nothing.
    #[inline]
    pub fn set<F: PartialEq>(&mut self, field: impl FnOnce(&mut T) -> &mut F, value: F) {
        let field = field(&mut self.value);
        if *field != value {
            *field = value;
            self.changed = true;
        }
    }

    /// As `set`, for the whole value.
    #[inline]
    pub fn assign(&mut self, value: T)
    where
        T: PartialEq,
    {
        self.set(|whole| whole, value);
    }

    #[inline]
    pub fn take_changed(&mut self) -> bool {
        std::mem::take(&mut self.changed)
    }
}

impl<T: Default> Default for Tracked<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T> std::ops::Deref for Tracked<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.value
    }
}
