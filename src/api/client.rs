//! The core's view of the program's memory.

use super::{GlResult, fail};
use bytemuck::Pod;

/// A pointer that the program passed, or an offset into a buffer object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address(pub usize);

impl Address {
    pub fn of<T>(pointer: *mut T) -> Self {
        Self(pointer.expose_provenance())
    }

    pub fn is_null(self) -> bool {
        self.0 == 0
    }

    pub fn offset(self, bytes: usize) -> GlResult<Self> {
        match self.0.checked_add(bytes) {
            Some(address) => Ok(Self(address)),
            None => fail!(InvalidValue, "{bytes} bytes after {:#x} is outside the address space", self.0),
        }
    }
}

/// How far a pointer reaches follows from GL state, which only the core has. So the core validates a call, works out
/// the range that the specification says it describes, and borrows exactly that, until the command returns.
/// An empty range always succeeds; a null or impossible one is GL_INVALID_VALUE.
pub trait ClientMemory: Sync {
    fn bytes<'call>(&self, at: Address, length: usize) -> GlResult<&'call [u8]>;
    fn bytes_mut<'call>(&self, at: Address, length: usize) -> GlResult<&'call mut [u8]>;
    /// The bytes before the terminating NUL, or the first `limit` of them.
    fn string<'call>(&self, at: Address, limit: usize) -> GlResult<&'call [u8]>;
}

impl dyn ClientMemory {
    /// Copies values that need not be aligned.
    pub fn read<T: Pod>(&self, at: Address, count: usize) -> GlResult<Vec<T>> {
        let bytes = self.bytes(at, count.saturating_mul(size_of::<T>()))?;
        let mut values = Vec::new();
        values.try_reserve_exact(count)?;
        values.extend(bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned::<T>));
        Ok(values)
    }

    pub fn write<T: Pod>(&self, at: Address, values: &[T]) -> GlResult {
        self.bytes_mut(at, size_of_val(values))?.copy_from_slice(bytemuck::cast_slice(values));
        Ok(())
    }
}
