//! Sequences of GL calls. docs/developing.md says how to run it.

#![no_main]

/// Large allocations fail. That keeps runs short, and tries the paths that lead to GL_OUT_OF_MEMORY.
#[unsafe(no_mangle)]
extern "C" fn __asan_default_options() -> *const std::ffi::c_char {
    c"allocator_may_return_null=1:max_allocation_size_mb=24:malloc_context_size=2".as_ptr()
}

libfuzzer_sys::fuzz_target!(init: ferrogl::run_calls(&[]), |bytes: &[u8]| ferrogl::run_calls(bytes));
