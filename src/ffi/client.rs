//! Lends the program's memory to the core.

use crate::api::{Address, ClientMemory, GlResult, require};
use std::ptr::{NonNull, with_exposed_provenance_mut};

pub struct ProcessMemory;

/// No program has memory in the first page; such an address is an offset meant for a buffer object.
const FIRST_ADDRESS: usize = 4096;

fn start(at: Address, length: usize) -> GlResult<*mut u8> {
    if length == 0 {
        return Ok(NonNull::dangling().as_ptr());
    }
    let possible = at.0 >= FIRST_ADDRESS && length <= isize::MAX as usize && at.0.checked_add(length).is_some();
    require!(possible, InvalidValue, "{length} bytes at {:#x} cannot be the program's memory", at.0);
    Ok(with_exposed_provenance_mut(at.0))
}

impl ClientMemory for ProcessMemory {
    fn bytes<'call>(&self, at: Address, length: usize) -> GlResult<&'call [u8]> {
        // SAFETY: the core asks only for the range that the running call describes, which GL obliges the program to
        // keep readable until the call returns.
        Ok(unsafe { std::slice::from_raw_parts(start(at, length)?, length) })
    }

    fn bytes_mut<'call>(&self, at: Address, length: usize) -> GlResult<&'call mut [u8]> {
        // SAFETY: as in `bytes`, for a range that the call describes as its output.
        Ok(unsafe { std::slice::from_raw_parts_mut(start(at, length)?, length) })
    }

    fn string<'call>(&self, at: Address, limit: usize) -> GlResult<&'call [u8]> {
        // SAFETY: the call describes a terminated string at this address, and strnlen stops at the terminator.
        self.bytes(at, unsafe { libc::strnlen(start(at, 1)?.cast(), limit) })
    }
}
