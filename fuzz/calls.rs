//! Sequences of GL calls. docs/testing.md says how to run it.

#![no_main]

use std::alloc::{GlobalAlloc, Layout, System};

/// Refuses large allocations. That keeps runs short, and tries the paths that lead to GL_OUT_OF_MEMORY.
struct Frugal;

const LARGEST: usize = 24 << 20;

// SAFETY: it passes requests on to the system's allocator, or fails them.
unsafe impl GlobalAlloc for Frugal {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        if layout.size() > LARGEST { std::ptr::null_mut() } else { unsafe { System.alloc(layout) } }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Frugal = Frugal;

libfuzzer_sys::fuzz_target!(init: ferrogl::run_calls(&[]), |bytes: &[u8]| ferrogl::run_calls(bytes));
