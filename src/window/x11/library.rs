//! Xlib and XCB, opened on first use so that ferrogl loads on machines without them.

use crate::api::notice;
use once_cell::sync::Lazy;
use std::ffi::{CStr, c_char, c_int, c_uint, c_ulong, c_void};

/// Xlib's `Display *`.
pub type DisplayPointer = *mut c_void;
pub type XcbPointer = *mut c_void;

#[repr(C)]
#[derive(Clone, Copy)]
pub struct XVisualInfo {
    pub visual: *mut c_void,
    pub id: c_ulong,
    pub screen: c_int,
    pub depth: c_int,
    pub class: c_int,
    pub masks: [c_ulong; 3],
    pub colormap_size: c_int,
    pub bits_per_rgb: c_int,
}

#[repr(C)]
pub struct XExtCodes {
    pub extension: c_int,
    pub major_opcode: c_int,
    pub first_event: c_int,
    pub first_error: c_int,
}

#[repr(C)]
pub struct XPixmapFormatValues {
    pub depth: c_int,
    pub bits_per_pixel: c_int,
    pub scanline_pad: c_int,
}

#[repr(C)]
pub struct XErrorEvent {
    pub kind: c_int,
    pub display: DisplayPointer,
    pub resource: c_ulong,
    pub serial: c_ulong,
    pub error_code: u8,
    pub request_code: u8,
    pub minor_code: u8,
    /// Handlers may copy the whole XEvent union.
    pub padding: [c_ulong; 24],
}

#[repr(C)]
pub struct XcbProtocolRequest {
    pub parts: usize,
    pub extension: *mut c_void,
    pub opcode: u8,
    pub is_void: u8,
}

pub type ErrorHandler = unsafe extern "C" fn(DisplayPointer, *mut XErrorEvent) -> c_int;
type CloseHook = extern "C" fn(DisplayPointer, *mut XExtCodes) -> c_int;

macro_rules! libraries {
    ($($file:literal { $($name:ident: $type:ty,)+ })+) => {
        #[allow(non_snake_case)]
        pub struct Library {
            $($(pub $name: $type,)+)+
        }

        fn load() -> Result<Library, &'static CStr> {
            $(
                // SAFETY: loading these libraries has no other effect than making their symbols available.
                let file = unsafe { libc::dlopen($file.as_ptr(), libc::RTLD_LAZY) };
                $(
                    #[allow(non_snake_case)]
                    let $name = symbol(file, concat!(stringify!($name), "\0")).ok_or($file)?;
                )+
            )+
            // SAFETY: each type is the one that the library's header declares.
            Ok(unsafe { Library { $($($name: std::mem::transmute::<*mut c_void, $type>($name),)+)+ } })
        }
    };
}

libraries! {
    c"libX11.so.6" {
        XOpenDisplay: unsafe extern "C" fn(*const c_char) -> DisplayPointer,
        XInitExtension: unsafe extern "C" fn(DisplayPointer, *const c_char) -> *mut XExtCodes,
        XAddExtension: unsafe extern "C" fn(DisplayPointer) -> *mut XExtCodes,
        XESetCloseDisplay: unsafe extern "C" fn(DisplayPointer, c_int, CloseHook) -> *mut c_void,
        XScreenCount: unsafe extern "C" fn(DisplayPointer) -> c_int,
        XDefaultScreen: unsafe extern "C" fn(DisplayPointer) -> c_int,
        XRootWindow: unsafe extern "C" fn(DisplayPointer, c_int) -> c_ulong,
        XDefaultVisual: unsafe extern "C" fn(DisplayPointer, c_int) -> *mut c_void,
        XGetVisualInfo: unsafe extern "C" fn(DisplayPointer, c_ulong, *const XVisualInfo, *mut c_int) -> *mut XVisualInfo,
        XListPixmapFormats: unsafe extern "C" fn(DisplayPointer, *mut c_int) -> *mut XPixmapFormatValues,
        XImageByteOrder: unsafe extern "C" fn(DisplayPointer) -> c_int,
        XNextRequest: unsafe extern "C" fn(DisplayPointer) -> c_ulong,
        XNoOp: unsafe extern "C" fn(DisplayPointer) -> c_int,
        XFree: unsafe extern "C" fn(*mut c_void) -> c_int,
        _XDefaultError: ErrorHandler,
        _XErrorFunction: *const Option<ErrorHandler>,
    }
    c"libX11-xcb.so.1" {
        XGetXCBConnection: unsafe extern "C" fn(DisplayPointer) -> XcbPointer,
    }
    c"libxcb.so.1" {
        xcb_send_request_with_fds:
            unsafe extern "C" fn(XcbPointer, c_int, *mut libc::iovec, &XcbProtocolRequest, c_uint, *mut c_int) -> c_uint,
        xcb_wait_for_reply: unsafe extern "C" fn(XcbPointer, c_uint, &mut *mut u8) -> *mut u8,
        xcb_request_check: unsafe extern "C" fn(XcbPointer, c_uint) -> *mut u8,
        xcb_discard_reply: unsafe extern "C" fn(XcbPointer, c_uint),
        xcb_flush: unsafe extern "C" fn(XcbPointer) -> c_int,
        xcb_generate_id: unsafe extern "C" fn(XcbPointer) -> u32,
        xcb_get_maximum_request_length: unsafe extern "C" fn(XcbPointer) -> u32,
        xcb_get_file_descriptor: unsafe extern "C" fn(XcbPointer) -> c_int,
    }
}

// SAFETY: it holds addresses in libraries that are never unloaded.
unsafe impl Send for Library {}
// SAFETY: as above.
unsafe impl Sync for Library {}

fn symbol(file: *mut c_void, terminated_name: &str) -> Option<*mut c_void> {
    // SAFETY: `file` came from dlopen, and the name ends with a NUL.
    let address = (!file.is_null()).then(|| unsafe { libc::dlsym(file, terminated_name.as_ptr().cast()) });
    address.filter(|address| !address.is_null())
}

pub fn library() -> Option<&'static Library> {
    static LIBRARY: Lazy<Option<Library>> = Lazy::new(|| {
        load().inspect_err(|file| notice(format_args!("X11 needs {file:?}, which cannot be loaded"))).ok()
    });
    LIBRARY.as_ref()
}
