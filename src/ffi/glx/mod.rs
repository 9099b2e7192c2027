//! GLX 1.4, entirely on the client's side.

#![allow(non_snake_case)]

/// Exports an extension's name for a core function.
macro_rules! aliases {
    ($($alias:ident = $core:ident($($name:ident: $type:ty),*) $(-> $result:ty)?;)+) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $alias($($name: $type),*) $(-> $result)? {
            let core: unsafe extern "C" fn($($type),*) $(-> $result)? = $core;
            // SAFETY: both names ask the same of their caller.
            unsafe { core($($name),*) }
        }
    )+};
}

mod configs;
mod contexts;
mod drawables;
mod rendering;
mod strings;
mod unoffered;

#[allow(unused, non_upper_case_globals)]
mod tokens {
    include!(concat!(env!("OUT_DIR"), "/glx_constants.rs"));
}

use super::boundary::guard;
use crate::api::GlError;
use crate::window::x11::{Display, DisplayPointer};
use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::ffi::c_ulong;
use std::sync::Arc;

type Xid = c_ulong;

/// What a GLX server would keep for one connection.
struct Server {
    display: Arc<Display>,
    configs: Vec<configs::Config>,
    /// The latest configs whose visuals were handed out, each with the address of its XVisualInfo.
    handed_out: Mutex<Vec<(usize, configs::Config)>>,
    drawables: Mutex<BTreeMap<Xid, drawables::Entry>>,
}

static SERVERS: Mutex<Vec<Arc<Server>>> = Mutex::new(Vec::new());

impl Server {
    /// # Safety
    /// `pointer` is null or an open Xlib display.
    unsafe fn of(pointer: DisplayPointer) -> Option<Arc<Self>> {
        // SAFETY: the caller's promise.
        let display = unsafe { Display::of(pointer) }?;
        let mut servers = SERVERS.lock();
        if let Some(server) = servers.iter().find(|server| Arc::ptr_eq(&server.display, &display)) {
            return Some(server.clone());
        }
        display.when_closed(Self::forget);
        let configs = configs::offered_on(&display);
        servers.push(Arc::new(Self { display, configs, handed_out: Mutex::default(), drawables: Mutex::default() }));
        servers.last().cloned()
    }

    fn forget(display: &Display) {
        let closed: Vec<_> = SERVERS.lock().extract_if(.., |server| std::ptr::eq(&*server.display, display)).collect();
        for server in closed {
            server.drawables.lock().clear();
            contexts::destroy_all_of(&server);
        }
    }

    /// Runs the body of a function that reports failure as an X error, and then returns zero.
    fn request<R: Default>(self: &Arc<Self>, request: Request, body: impl FnOnce(&Arc<Self>) -> Outcome<R>) -> R {
        guard(Err(Fault::BadAlloc.into()), || body(self)).unwrap_or_else(|Refusal(fault, resource)| {
            let code = match (fault as u8).checked_sub(FIRST_GLX_FAULT) {
                Some(offset) => self.display.glx_codes.first_error + offset,
                None => fault as u8,
            };
            self.display.raise(code, request as u8, resource);
            R::default()
        })
    }
}

/// A program's `Display *`. Values come only from C callers, who promise that it is null or open.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Dpy(DisplayPointer);

impl Dpy {
    fn server(self) -> Option<Arc<Server>> {
        // SAFETY: the promise of this type.
        guard(None, || unsafe { Server::of(self.0) })
    }

    fn request<R: Default>(self, request: Request, body: impl FnOnce(&Arc<Server>) -> Outcome<R>) -> R {
        self.server().map(|server| server.request(request, body)).unwrap_or_default()
    }

    /// Runs the body of a function that raises no X errors.
    fn query<R>(self, body: impl FnOnce(&Server) -> Option<R>) -> Option<R> {
        guard(None, || body(&*self.server()?))
    }
}

/// The protocol's minor opcodes, by which errors name the call.
#[derive(Clone, Copy)]
enum Request {
    CreateContext = 3,
    DestroyContext = 4,
    MakeCurrent = 5,
    IsDirect = 6,
    WaitGl = 8,
    WaitX = 9,
    CopyContext = 10,
    SwapBuffers = 11,
    UseXFont = 12,
    CreateGlxPixmap = 13,
    VendorPrivate = 16,
    CreatePixmap = 22,
    DestroyPixmap = 23,
    CreateNewContext = 24,
    QueryContext = 25,
    MakeContextCurrent = 26,
    CreatePbuffer = 27,
    DestroyPbuffer = 28,
    GetDrawableAttributes = 29,
    ChangeDrawableAttributes = 30,
    CreateWindow = 31,
    DestroyWindow = 32,
    CreateContextAttribs = 34,
}

const FIRST_GLX_FAULT: u8 = 128;

/// Core errors have their codes, and GLX's their offsets from `FIRST_GLX_FAULT`.
#[derive(Clone, Copy)]
#[repr(u8)]
enum Fault {
    BadValue = 2,
    BadWindow = 3,
    BadPixmap = 4,
    BadFont = 7,
    BadMatch = 8,
    BadAccess = 10,
    BadAlloc = 11,
    GlxContext = FIRST_GLX_FAULT,
    GlxContextState = FIRST_GLX_FAULT + 1,
    GlxDrawable = FIRST_GLX_FAULT + 2,
    GlxPixmap = FIRST_GLX_FAULT + 3,
    GlxFbConfig = FIRST_GLX_FAULT + 9,
    GlxPbuffer = FIRST_GLX_FAULT + 10,
    GlxCurrentDrawable = FIRST_GLX_FAULT + 11,
    GlxWindow = FIRST_GLX_FAULT + 12,
    GlxProfile = FIRST_GLX_FAULT + 13,
}

/// An error, and the resource or value at fault.
struct Refusal(Fault, Xid);

type Outcome<T = ()> = Result<T, Refusal>;

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        Self(fault, 0)
    }
}

impl From<GlError> for Refusal {
    fn from(_: GlError) -> Self {
        Fault::BadAlloc.into()
    }
}

fn ensure(condition: bool, refusal: impl Into<Refusal>) -> Outcome {
    if condition { Ok(()) } else { Err(refusal.into()) }
}
