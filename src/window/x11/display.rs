//! What we know of each Xlib display that the program has shown us.

use super::format::PixelFormat;
use super::library::{DisplayPointer, Library, XErrorEvent, XExtCodes, XPixmapFormatValues, XVisualInfo, library};
use super::protocol::Connection;
use once_cell::sync::{Lazy, OnceCell};
use parking_lot::Mutex;
use std::ffi::{c_int, c_ulong};
use std::ptr::{null, null_mut};
use std::sync::Arc;

/// StaticColor, PseudoColor, TrueColor and DirectColor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VisualClass {
    Static,
    Pseudo,
    True,
    Direct,
}

/// An X visual that we can show frames on.
#[derive(Clone, Copy, Debug)]
pub struct NativeVisual {
    pub id: u32,
    pub screen: usize,
    pub class: VisualClass,
    pub format: PixelFormat,
}

impl NativeVisual {
    pub fn is_indexed(&self) -> bool {
        matches!(self.class, VisualClass::Static | VisualClass::Pseudo)
    }
}

pub struct Screen {
    pub root: u32,
    /// The default visual comes first.
    pub visuals: Vec<NativeVisual>,
}

/// The numbers that identify GLX in errors and events.
#[derive(Clone, Copy)]
pub struct GlxCodes {
    pub opcode: u8,
    pub first_event: u8,
    pub first_error: u8,
}

/// For a server without GLX. Servers hand out numbers from the bottom, so these are free.
const SPARE_CODES: GlxCodes = GlxCodes { opcode: 255, first_event: 110, first_error: 240 };

pub struct Display {
    library: &'static Library,
    address: usize,
    pub connection: Connection,
    pub screens: Vec<Screen>,
    pub default_screen: usize,
    pub glx_codes: GlxCodes,
    shm_opcode: OnceCell<Option<u8>>,
    close_hooks: Mutex<Vec<fn(&Display)>>,
}

static OPEN: Mutex<Vec<Arc<Display>>> = Mutex::new(Vec::new());

extern "C" fn on_close(pointer: DisplayPointer, _: *mut XExtCodes) -> c_int {
    let closing: Vec<_> = OPEN.lock().extract_if(.., |display| display.address == pointer.addr()).collect();
    for display in closing {
        display.connection.close();
        std::mem::take(&mut *display.close_hooks.lock()).into_iter().for_each(|hook| hook(&display));
    }
    0
}

impl Display {
    /// # Safety
    /// `pointer` is null or an open Xlib display.
    pub unsafe fn of(pointer: DisplayPointer) -> Option<Arc<Self>> {
        let library = library().filter(|_| !pointer.is_null())?;
        let known = |open: &[Arc<Self>]| open.iter().find(|display| display.address == pointer.addr()).cloned();
        if let Some(display) = known(&OPEN.lock()) {
            return Some(display);
        }
        // Not under the lock: Xlib may run the program's error handler here.
        // SAFETY: the caller's promise.
        let fresh = Arc::new(unsafe { Self::new(library, pointer) }?);
        let mut open = OPEN.lock();
        known(&open).or_else(|| {
            open.push(fresh.clone());
            Some(fresh)
        })
    }

    /// Our own connection to the display that DISPLAY names.
    pub fn from_environment() -> Option<Arc<Self>> {
        static DISPLAY: Lazy<Option<Arc<Display>>> = Lazy::new(|| {
            std::env::var_os("DISPLAY").filter(|name| !name.is_empty())?;
            // SAFETY: XOpenDisplay gives null or an open display.
            unsafe { Display::of((library()?.XOpenDisplay)(null())) }
        });
        DISPLAY.clone()
    }

    /// # Safety
    /// `pointer` is an open Xlib display.
    unsafe fn new(x: &'static Library, pointer: DisplayPointer) -> Option<Self> {
        // SAFETY: these are Xlib's calls on an open display, and the hook closes `connection` before the display goes.
        unsafe {
            let server = (x.XInitExtension)(pointer, c"GLX".as_ptr()).as_ref();
            let codes = server.or_else(|| (x.XAddExtension)(pointer).as_ref())?;
            (x.XESetCloseDisplay)(pointer, codes.extension, on_close);
            let glx_codes = server.map_or(SPARE_CODES, |codes| GlxCodes {
                opcode: codes.major_opcode as u8,
                first_event: codes.first_event as u8,
                first_error: codes.first_error as u8,
            });
            let formats = take_list(x, |count| (x.XListPixmapFormats)(pointer, count));
            let mut infos = take_list(x, |count| (x.XGetVisualInfo)(pointer, 0, &std::mem::zeroed(), count));
            infos.sort_by_key(|info| info.visual != (x.XDefaultVisual)(pointer, info.screen));
            let big_endian = (x.XImageByteOrder)(pointer) != 0;
            let screen = |screen| {
                let on_screen = infos.iter().filter(|info| info.screen == screen);
                let visuals = on_screen.filter_map(|info| native_visual(info, &formats, big_endian)).collect();
                Screen { root: (x.XRootWindow)(pointer, screen) as u32, visuals }
            };
            Some(Self {
                library: x,
                address: pointer.expose_provenance(),
                connection: Connection::new(x, (x.XGetXCBConnection)(pointer)),
                screens: (0..(x.XScreenCount)(pointer)).map(screen).collect(),
                default_screen: (x.XDefaultScreen)(pointer) as usize,
                glx_codes,
                shm_opcode: OnceCell::new(),
                close_hooks: Mutex::default(),
            })
        }
    }

    /// Null once it is closed.
    pub fn pointer(&self) -> DisplayPointer {
        if self.connection.is_open() { std::ptr::with_exposed_provenance_mut(self.address) } else { null_mut() }
    }

    /// Has XCloseDisplay call `hook`.
    pub fn when_closed(&self, hook: fn(&Self)) {
        self.close_hooks.lock().push(hook);
    }

    pub fn visual(&self, id: u32) -> Option<NativeVisual> {
        self.screens.iter().flat_map(|screen| &screen.visuals).find(|visual| visual.id == id).copied()
    }

    pub(super) fn shm_opcode(&self) -> Option<u8> {
        let ask = || self.connection.is_local().then(|| self.connection.extension_opcode("MIT-SHM"))?;
        *self.shm_opcode.get_or_init(ask)
    }

    /// For the program to release with XFree.
    pub fn new_visual_info(&self, visual: &NativeVisual) -> *mut XVisualInfo {
        const ID_AND_SCREEN: c_ulong = 0x1 | 0x2;
        if !self.connection.is_open() {
            return null_mut();
        }
        // SAFETY: the display is open, and all zeros are a valid template.
        unsafe {
            let template = XVisualInfo { id: visual.id.into(), screen: visual.screen as c_int, ..std::mem::zeroed() };
            (self.library.XGetVisualInfo)(self.pointer(), ID_AND_SCREEN, &template, &mut 0)
        }
    }

    /// Gives the program's error handler an error of the GLX request `minor_code`. The default handler exits, so hold
    /// no lock.
    pub fn raise(&self, error_code: u8, minor_code: u8, resource: c_ulong) {
        let (x, display) = (self.library, self.pointer());
        if display.is_null() {
            return;
        }
        // SAFETY: the display is open, and the handler gets what Xlib would give it.
        unsafe {
            // Toolkits match errors to calls by serial number, so the error needs a request of its own.
            let serial = (x.XNextRequest)(display);
            (x.XNoOp)(display);
            let request_code = self.glx_codes.opcode;
            let mut event = XErrorEvent {
                kind: 0,
                display,
                resource,
                serial,
                error_code,
                request_code,
                minor_code,
                padding: [0; 24],
            };
            x._XErrorFunction.read().unwrap_or(x._XDefaultError)(display, &mut event);
        }
    }
}

/// Copies and frees a list that Xlib made.
///
/// # Safety
/// `make` gives null, or an allocation of Xlib's with as many items as it says.
unsafe fn take_list<T>(x: &Library, make: impl FnOnce(*mut c_int) -> *mut T) -> Vec<T> {
    let mut count = 0;
    let list = make(&mut count);
    if list.is_null() {
        return Vec::new();
    }
    // SAFETY: the caller's promise.
    unsafe {
        let items = (0..count as usize).map(|i| list.add(i).read()).collect();
        (x.XFree)(list.cast());
        items
    }
}

fn native_visual(info: &XVisualInfo, formats: &[XPixmapFormatValues], big_endian: bool) -> Option<NativeVisual> {
    let stored = formats.iter().find(|format| format.depth == info.depth && format.bits_per_pixel % 8 == 0)?;
    let [red, green, blue] = info.masks.map(|mask| mask as u32);
    let rgba = [blue, green, red, if info.depth == 32 { !(red | green | blue) } else { 0 }];
    let (class, masks) = match (info.class, info.depth) {
        (2, 8) => (VisualClass::Static, [0, 0, 0xff, 0]),
        (3, 8) => (VisualClass::Pseudo, [0, 0, 0xff, 0]),
        (4, _) => (VisualClass::True, rgba),
        (5, _) => (VisualClass::Direct, rgba),
        _ => return None,
    };
    let (bytes, row_unit) = (stored.bits_per_pixel as usize / 8, stored.scanline_pad as usize / 8);
    let format = PixelFormat { depth: info.depth as u8, bytes, row_unit, big_endian, masks };
    Some(NativeVisual { id: info.id as u32, screen: info.screen as usize, class, format })
}
