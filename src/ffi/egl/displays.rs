//! Displays and their platforms (EGL 1.5, sections 3.2 and 3.3; the device extensions).

use super::{Attributes, Boolean, Error, Out, Outcome, attempt, call, contexts, egl, ensure, surfaces, syncs};
use crate::api::lasting_c_string;
use crate::context::{RELEASE, VENDOR};
use crate::ffi::handles::Handles;
use crate::window::x11::{Display, DisplayPointer, NativeVisual, VisualClass};
use parking_lot::Mutex;
use std::ffi::c_char;
use std::sync::Arc;

const CLIENT_EXTENSIONS: &str = "EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration \
    EGL_EXT_device_query EGL_EXT_platform_base EGL_EXT_platform_device EGL_EXT_platform_x11 \
    EGL_KHR_client_get_all_proc_addresses EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless ";
const DISPLAY_EXTENSIONS: &str = "EGL_KHR_create_context EGL_KHR_get_all_proc_addresses EGL_KHR_no_config_context \
    EGL_KHR_surfaceless_context EGL_MESA_configless_context ";

/// The one EGLDeviceEXT: this machine's CPU.
const DEVICE: usize = 0xde_0000;

/// The arguments that identify a display.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Platform {
    /// With X11 if DISPLAY names a server, and otherwise without.
    Default,
    /// A null display is the one that DISPLAY names.
    X11 {
        display: usize,
        screen: Option<usize>,
    },
    Surfaceless,
    Device,
}

/// The X screen's side of a display.
#[derive(Clone)]
pub struct Native {
    pub display: Arc<Display>,
    pub visual: NativeVisual,
}

/// An initialised display.
#[derive(Clone)]
pub struct Session {
    pub handle: usize,
    pub native: Option<Native>,
}

struct EglDisplay {
    platform: Platform,
    session: Mutex<Option<Session>>,
}

static DISPLAYS: Handles<EglDisplay> = Handles::new();

fn find(handle: usize) -> Outcome<Arc<EglDisplay>> {
    DISPLAYS.get(handle).ok_or(Error(egl::BAD_DISPLAY))
}

pub fn exists(handle: usize) -> Outcome<()> {
    find(handle).map(drop)
}

pub fn session(handle: usize) -> Outcome<Session> {
    find(handle)?.session.lock().clone().ok_or(Error(egl::NOT_INITIALIZED))
}

impl Platform {
    /// The same arguments always give the same handle.
    fn handle(self) -> usize {
        static KNOWN: Mutex<Vec<(Platform, usize)>> = Mutex::new(Vec::new());
        let mut known = KNOWN.lock();
        known.iter().find(|known| known.0 == self).map(|known| known.1).unwrap_or_else(|| {
            let handle = DISPLAYS.add(|_| EglDisplay { platform: self, session: Mutex::default() });
            known.push((self, handle));
            handle
        })
    }

    fn connect(self) -> Outcome<Option<Native>> {
        let on_screen = |display: Arc<Display>, screen: Option<usize>| {
            let visuals = &display.screens.get(screen.unwrap_or(display.default_screen))?.visuals;
            let visual = *visuals.iter().find(|visual| visual.class == VisualClass::True)?;
            Some(Native { display, visual })
        };
        match self {
            Self::Surfaceless | Self::Device => Ok(None),
            Self::Default => Ok(Display::from_environment().and_then(|display| on_screen(display, None))),
            Self::X11 { display, screen } => {
                let display = match display {
                    0 => Display::from_environment(),
                    // SAFETY: the program named this display, and has to keep it open to initialise EGL on it.
                    _ => unsafe { Display::of(std::ptr::with_exposed_provenance_mut(display)) },
                };
                display.and_then(|display| on_screen(display, screen)).map(Some).ok_or(Error(egl::NOT_INITIALIZED))
            }
        }
    }
}

fn platform_display(platform: i32, native: DisplayPointer, attributes: &[(i32, i32)]) -> Outcome<usize> {
    let native = native.expose_provenance();
    let mut platform = match platform {
        egl::PLATFORM_X11_KHR => Platform::X11 { display: native, screen: None },
        egl::PLATFORM_SURFACELESS_MESA if native == 0 => Platform::Surfaceless,
        egl::PLATFORM_DEVICE_EXT if native == DEVICE => Platform::Device,
        _ => return Err(Error(egl::BAD_PARAMETER)),
    };
    for &(name, value) in attributes {
        match (&mut platform, name) {
            (Platform::X11 { screen, .. }, egl::PLATFORM_X11_SCREEN_KHR) if value >= 0 => {
                *screen = Some(value as usize)
            }
            _ => return Err(Error(egl::BAD_ATTRIBUTE)),
        }
    }
    Ok(platform.handle())
}

#[unsafe(no_mangle)]
extern "C" fn eglGetDisplay(native: DisplayPointer) -> usize {
    call(|| match native.addr() {
        0 => Ok(Platform::Default.handle()),
        DEVICE => Ok(Platform::Device.handle()),
        _ => platform_display(egl::PLATFORM_X11_KHR, native, &[]),
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglGetPlatformDisplay(platform: i32, native: DisplayPointer, list: Attributes<isize>) -> usize {
    call(|| platform_display(platform, native, &list.narrowed()))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetPlatformDisplayEXT(platform: i32, native: DisplayPointer, list: Attributes<i32>) -> usize {
    call(|| platform_display(platform, native, &list.pairs()))
}

#[unsafe(no_mangle)]
extern "C" fn eglInitialize(handle: usize, major: Out<i32>, minor: Out<i32>) -> Boolean {
    attempt(|| {
        let display = find(handle)?;
        // Connecting afresh matters when the program has closed its X display and got another at the same address.
        let native = display.platform.connect()?;
        *display.session.lock() = Some(Session { handle, native });
        let _unwanted = (major.set(1), minor.set(5));
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglTerminate(handle: usize) -> Boolean {
    attempt(|| {
        find(handle)?.session.lock().take();
        contexts::destroy_all_of(handle);
        surfaces::destroy_all_of(handle);
        syncs::destroy_all_of(handle);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryString(handle: usize, name: i32) -> *const c_char {
    call(|| {
        if handle != 0 || !matches!(name, egl::EXTENSIONS | egl::VERSION) {
            session(handle)?;
        }
        Ok(match name {
            egl::EXTENSIONS if handle == 0 => lasting_c_string(CLIENT_EXTENSIONS),
            egl::EXTENSIONS => lasting_c_string(DISPLAY_EXTENSIONS),
            egl::VERSION => lasting_c_string(&format!("1.5 {RELEASE}")),
            egl::VENDOR => lasting_c_string(VENDOR),
            egl::CLIENT_APIS => c"OpenGL OpenGL_ES".as_ptr(),
            _ => return Err(Error(egl::BAD_PARAMETER)),
        })
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn eglQueryDevicesEXT(room: i32, devices: Out<usize>, count: Out<i32>) -> Boolean {
    attempt(|| {
        ensure(devices.0.is_null() || room > 0, egl::BAD_PARAMETER)?;
        // SAFETY: the program says how much room its list has.
        unsafe { devices.set_list(room, &count, vec![DEVICE]) }
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryDeviceStringEXT(device: usize, name: i32) -> *const c_char {
    call(|| {
        ensure(device == DEVICE, egl::BAD_DEVICE_EXT)?;
        ensure(name == egl::EXTENSIONS, egl::BAD_PARAMETER).map(|()| c"EGL_MESA_device_software".as_ptr())
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryDeviceAttribEXT(device: usize, _name: i32, _result: Out<isize>) -> Boolean {
    attempt(|| Err(Error(if device == DEVICE { egl::BAD_ATTRIBUTE } else { egl::BAD_DEVICE_EXT })))
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryDisplayAttribEXT(handle: usize, name: i32, result: Out<usize>) -> Boolean {
    attempt(|| {
        session(handle)?;
        ensure(name == egl::DEVICE_EXT, egl::BAD_ATTRIBUTE)?;
        result.set(DEVICE)
    })
}
