//! Versions, extensions and entry points (GLX 1.4, sections 3.3.1, 3.3.2 and 3.3.12).

use super::{Dpy, tokens as glx};
use crate::ffi::lookup::proc_address;
use crate::ffi::pointers::store;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::null;

const EXTENSIONS: &CStr = c"GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_get_proc_address \
    GLX_ARB_multisample GLX_EXT_create_context_es2_profile GLX_EXT_create_context_es_profile \
    GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating GLX_MESA_swap_control \
    GLX_SGIX_fbconfig GLX_SGIX_pbuffer GLX_SGI_make_current_read GLX_SGI_swap_control ";

#[unsafe(no_mangle)]
unsafe extern "C" fn glXQueryExtension(dpy: Dpy, first_error: *mut c_int, first_event: *mut c_int) -> c_int {
    let Some(codes) = dpy.query(|server| Some(server.display.glx_codes)) else { return 0 };
    // SAFETY: the pointers are null or the program's results.
    unsafe {
        store(first_error, codes.first_error.into());
        store(first_event, codes.first_event.into());
    }
    1
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXQueryVersion(dpy: Dpy, major: *mut c_int, minor: *mut c_int) -> c_int {
    // SAFETY: the pointers are null or the program's results.
    unsafe {
        store(major, 1);
        store(minor, 4);
    }
    dpy.server().is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn glXGetClientString(_: Dpy, name: c_int) -> *const c_char {
    match name {
        glx::VENDOR => c"ferrogl".as_ptr(),
        glx::VERSION => c"1.4".as_ptr(),
        glx::EXTENSIONS => EXTENSIONS.as_ptr(),
        _ => null(),
    }
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryServerString(dpy: Dpy, _screen: c_int, name: c_int) -> *const c_char {
    glXGetClientString(dpy, name)
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryExtensionsString(_: Dpy, _screen: c_int) -> *const c_char {
    EXTENSIONS.as_ptr()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXGetProcAddress(name: *const c_char) -> *const c_void {
    // SAFETY: `name` is a string.
    unsafe { proc_address(name) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXGetProcAddressARB(name: *const c_char) -> *const c_void {
    // SAFETY: `name` is a string.
    unsafe { proc_address(name) }
}
