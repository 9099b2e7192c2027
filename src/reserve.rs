//! Survives running out of memory. Images and buffers are allocated fallibly, but Rust aborts when any other allocation
//! fails. So some memory is held in reserve, given up at such a failure, and taken again before more is allowed to grow.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_void;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering};

const RESERVE_BYTES: usize = 4 << 20;
/// What is larger is asked for in a way that can fail.
const LARGEST_RESCUED: usize = 512 << 10;

/// Null, or a mapping that is never touched, and so costs address space only.
static RESERVE: AtomicPtr<c_void> = AtomicPtr::new(null_mut());

/// Whether the reserve is there, or can be taken again.
#[inline(always)]
pub fn is_held() -> bool {
    !RESERVE.load(Ordering::Relaxed).is_null() || take()
}

#[cold]
fn take() -> bool {
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: a new anonymous mapping affects no other memory.
    let mapping = unsafe { libc::mmap(null_mut(), RESERVE_BYTES, access, kind, -1, 0) };
    if mapping == libc::MAP_FAILED {
        return false;
    }
    give_up(RESERVE.swap(mapping, Ordering::Relaxed));
    true
}

fn give_up(reserve: *mut c_void) {
    if !reserve.is_null() {
        // SAFETY: the caller took the mapping out of `RESERVE`, and nothing points into it.
        unsafe { libc::munmap(reserve, RESERVE_BYTES) };
    }
}

#[inline(always)]
fn rescued(size: usize, allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let block = allocate();
    if !block.is_null() || size > LARGEST_RESCUED {
        return block;
    }
    give_up(RESERVE.swap(null_mut(), Ordering::Relaxed));
    allocate()
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: every block comes from `System` and goes back to it. A failed call changes nothing, so it may be repeated.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        rescued(layout.size(), || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        rescued(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        rescued(size, || unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}
