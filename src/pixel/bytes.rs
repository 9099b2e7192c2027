//! Memory for images and buffer objects.

use crate::api::{GlResult, fail};
use std::ops::{Deref, DerefMut};

const CACHE_LINE: usize = 64;

/// Zeroed bytes that start on a cache line. Pages that are never written cost nothing.
#[derive(Debug, Default)]
pub struct Bytes {
    allocation: Vec<u8>,
    start: usize,
    length: usize,
}

impl Bytes {
    pub fn zeroed(length: usize) -> GlResult<Self> {
        let Some(Ok(allocation)) = length.checked_add(CACHE_LINE).map(bytemuck::allocation::try_zeroed_vec::<u8>)
        else {
            return fail!(OutOfMemory, "{length} bytes cannot be allocated");
        };
        Ok(Self { start: allocation.as_ptr().addr().wrapping_neg() % CACHE_LINE, allocation, length })
    }

    pub fn copy_of(bytes: &[u8]) -> GlResult<Self> {
        let mut copy = Self::zeroed(bytes.len())?;
        copy.copy_from_slice(bytes);
        Ok(copy)
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.allocation[self.start..][..self.length]
    }
}

impl DerefMut for Bytes {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.allocation[self.start..][..self.length]
    }
}
