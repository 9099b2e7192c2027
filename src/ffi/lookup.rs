//! Finds our exported functions by name.

use super::pointers::c_string;
use once_cell::sync::Lazy;
use std::ffi::{CStr, c_char, c_void};
use std::ptr::null;

/// What all the GetProcAddress functions return: null for a name that we do not export.
///
/// # Safety
/// `name` is null or a terminated string.
pub unsafe fn proc_address(name: *const c_char) -> *const c_void {
    // SAFETY: the caller's promise.
    let Some(name) = (unsafe { c_string(name) }) else { return null() };
    let Ok(text) = name.to_str() else { return null() };
    match ["glX", "egl", "OSMesa", "ferrogl_"].iter().any(|prefix| text.starts_with(prefix)) {
        true => own_symbol(name),
        false => super::gl::lookup(text).unwrap_or(null()),
    }
}

/// Asks the dynamic linker about this library alone, so that no other GL in the process can answer.
fn own_symbol(name: &CStr) -> *const c_void {
    // SAFETY: `info` is writable, and RTLD_NOLOAD only finds the library that is running this code.
    static LIBRARY: Lazy<usize> = Lazy::new(|| unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        match libc::dladdr(own_symbol as *const c_void, &mut info) {
            0 => 0,
            _ => libc::dlopen(info.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD).expose_provenance(),
        }
    });
    // SAFETY: the handle came from dlopen; a null one means the default search order.
    unsafe { libc::dlsym(std::ptr::with_exposed_provenance_mut(*LIBRARY), name.as_ptr()) }
}
