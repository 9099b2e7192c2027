//! Rendering surfaces and posting them (EGL 1.5, sections 3.5, 3.6 and 3.10).

use super::configs::Config;
use super::contexts::Current;
use super::displays::{Session, session};
use super::{Attributes, Boolean, Error, Out, Outcome, attempt, call, egl, ensure};
use crate::context::{Context, Presenter};
use crate::ffi::current;
use crate::ffi::handles::Handles;
use crate::window::Drawable;
use crate::window::x11::{Target, Unusable};
use parking_lot::Mutex;
use std::ffi::c_ulong;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

pub struct EglSurface {
    pub handle: usize,
    display: usize,
    pub config: Config,
    pub drawable: Drawable,
    /// The thread that it is current in, and how many bindings there hold it.
    pub claim: Mutex<(libc::pthread_t, usize)>,
    largest: bool,
    /// The contents are kept whichever the program asks for.
    swap_behavior: AtomicI32,
}

static SURFACES: Handles<EglSurface> = Handles::new();

pub fn destroy_all_of(display: usize) {
    SURFACES.remove_all(|surface| surface.display == display);
}

fn unusable(missing: i32) -> impl Fn(Unusable) -> Error {
    move |why| Error(if why == Unusable::Missing { missing } else { egl::BAD_MATCH })
}

/// Accepts the defaults of the attributes that every kind of surface has.
fn common_attribute(name: i32, value: i32) -> Outcome<()> {
    match (name, value) {
        (egl::GL_COLORSPACE, egl::GL_COLORSPACE_LINEAR)
        | (egl::VG_COLORSPACE, egl::VG_COLORSPACE_sRGB)
        | (egl::VG_ALPHA_FORMAT, egl::VG_ALPHA_FORMAT_NONPRE) => Ok(()),
        (egl::GL_COLORSPACE, egl::GL_COLORSPACE_SRGB)
        | (egl::VG_COLORSPACE, egl::VG_COLORSPACE_LINEAR)
        | (egl::VG_ALPHA_FORMAT, egl::VG_ALPHA_FORMAT_PRE) => Err(Error(egl::BAD_MATCH)),
        _ => Err(Error(egl::BAD_ATTRIBUTE)),
    }
}

impl Session {
    pub fn surface(&self, handle: usize) -> Outcome<Arc<EglSurface>> {
        SURFACES.get(handle).filter(|surface| surface.display == self.handle).ok_or(Error(egl::BAD_SURFACE))
    }

    pub fn pixmap(&self, pixmap: u32) -> Outcome<Target> {
        let native = self.native.as_ref().ok_or(Error(egl::BAD_NATIVE_PIXMAP))?;
        Target::pixmap(&native.display, pixmap, &native.visual).map_err(unusable(egl::BAD_NATIVE_PIXMAP))
    }

    fn add(&self, config: Config, drawable: Drawable, largest: bool) -> Outcome<usize> {
        let xid = |drawable: &Drawable| drawable.target.as_ref().map(|target| target.xid());
        let is_rival = |other: &EglSurface| other.display == self.handle && xid(&other.drawable) == xid(&drawable);
        ensure(drawable.target.is_none() || !SURFACES.any(is_rival), egl::BAD_ALLOC)?;
        let (display, claim, swap_behavior) = (self.handle, Mutex::default(), egl::BUFFER_PRESERVED.into());
        Ok(SURFACES.add(|handle| EglSurface { handle, display, config, drawable, claim, largest, swap_behavior }))
    }
}

fn create_window(display: usize, config: usize, window: c_ulong, attributes: &[(i32, i32)]) -> Outcome<usize> {
    let session = session(display)?;
    let native = session.native.as_ref().ok_or(Error(egl::BAD_NATIVE_WINDOW))?;
    let config = session.config(config)?;
    let mut visual = config.visual;
    for &(name, value) in attributes {
        match (name, value) {
            (egl::RENDER_BUFFER, egl::BACK_BUFFER | egl::SINGLE_BUFFER) => {
                visual.double_buffered = value == egl::BACK_BUFFER
            }
            _ => common_attribute(name, value)?,
        }
    }
    let target = Target::window(&native.display, window as u32, false).map_err(unusable(egl::BAD_NATIVE_WINDOW))?;
    session.add(config, Drawable::on(target, visual)?, false)
}

fn create_pixmap(display: usize, config: usize, pixmap: c_ulong, attributes: &[(i32, i32)]) -> Outcome<usize> {
    let session = session(display)?;
    // EGL_MESA_platform_surfaceless gives this error whatever else is wrong.
    ensure(session.native.is_some(), egl::BAD_NATIVE_PIXMAP)?;
    let (config, target) = (session.config(config)?, session.pixmap(pixmap as u32)?);
    attributes.iter().try_for_each(|&(name, value)| common_attribute(name, value))?;
    session.add(config, Drawable::on(target, config.visual)?, false)
}

/// The platform forms take the XID's address.
type XidPointer<'call> = Option<&'call c_ulong>;

#[unsafe(no_mangle)]
extern "C" fn eglCreateWindowSurface(display: usize, config: usize, window: c_ulong, list: Attributes<i32>) -> usize {
    call(|| create_window(display, config, window, &list.pairs()))
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePlatformWindowSurface(
    display: usize,
    config: usize,
    xid: XidPointer,
    list: Attributes<isize>,
) -> usize {
    call(|| create_window(display, config, *xid.unwrap_or(&0), &list.narrowed()))
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePlatformWindowSurfaceEXT(
    display: usize,
    config: usize,
    xid: XidPointer,
    list: Attributes<i32>,
) -> usize {
    eglCreateWindowSurface(display, config, *xid.unwrap_or(&0), list)
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePixmapSurface(display: usize, config: usize, pixmap: c_ulong, list: Attributes<i32>) -> usize {
    call(|| create_pixmap(display, config, pixmap, &list.pairs()))
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePlatformPixmapSurface(
    display: usize,
    config: usize,
    xid: XidPointer,
    list: Attributes<isize>,
) -> usize {
    call(|| create_pixmap(display, config, *xid.unwrap_or(&0), &list.narrowed()))
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePlatformPixmapSurfaceEXT(
    display: usize,
    config: usize,
    xid: XidPointer,
    list: Attributes<i32>,
) -> usize {
    eglCreatePixmapSurface(display, config, *xid.unwrap_or(&0), list)
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePbufferSurface(display: usize, config: usize, list: Attributes<i32>) -> usize {
    call(|| {
        let session = session(display)?;
        let (config, mut size, mut largest) = (session.config(config)?, [0; 2], false);
        let mut asks_for_texture = [false; 2];
        for (name, value) in list.pairs() {
            match (name, value) {
                (egl::WIDTH | egl::HEIGHT, ..0) => return Err(Error(egl::BAD_PARAMETER)),
                (egl::WIDTH | egl::HEIGHT, _) => size[usize::from(name == egl::HEIGHT)] = value as u32,
                (egl::LARGEST_PBUFFER, _) => largest = value != 0,
                (egl::TEXTURE_FORMAT | egl::TEXTURE_TARGET, egl::NO_TEXTURE) | (egl::MIPMAP_TEXTURE, 0) => {}
                (egl::TEXTURE_FORMAT, egl::TEXTURE_RGB | egl::TEXTURE_RGBA)
                | (egl::TEXTURE_TARGET, egl::TEXTURE_2D) => {
                    asks_for_texture[usize::from(name == egl::TEXTURE_TARGET)] = true
                }
                _ => common_attribute(name, value)?,
            }
        }
        ensure(asks_for_texture[0] == asks_for_texture[1], egl::BAD_MATCH)?;
        ensure(!asks_for_texture[0], egl::BAD_ATTRIBUTE)?;
        session.add(config, Drawable::pbuffer(config.visual, size, largest)?, largest)
    })
}

/// Its one kind of buffer belongs to OpenVG.
#[unsafe(no_mangle)]
extern "C" fn eglCreatePbufferFromClientBuffer(
    display: usize,
    _: i32,
    _: usize,
    config: usize,
    _: Attributes<i32>,
) -> usize {
    call(|| session(display)?.config(config).and(Err(Error(egl::BAD_PARAMETER))))
}

#[unsafe(no_mangle)]
extern "C" fn eglDestroySurface(display: usize, surface: usize) -> Boolean {
    attempt(|| {
        SURFACES.remove(session(display)?.surface(surface)?.handle);
        Ok(())
    })
}

impl EglSurface {
    pub fn render_buffer(&self) -> i32 {
        if self.drawable.surface.visual().double_buffered { egl::BACK_BUFFER } else { egl::SINGLE_BUFFER }
    }
}

#[unsafe(no_mangle)]
extern "C" fn eglQuerySurface(display: usize, surface: usize, name: i32, result: Out<i32>) -> Boolean {
    attempt(|| {
        let surface = session(display)?.surface(surface)?;
        let of_pbuffer = |value| if surface.drawable.target.is_none() { result.set(value) } else { Ok(()) };
        result.set(match name {
            egl::WIDTH | egl::HEIGHT => {
                surface.drawable.refresh();
                surface.drawable.surface.size()[usize::from(name == egl::HEIGHT)] as i32
            }
            egl::CONFIG_ID => surface.config.id,
            egl::RENDER_BUFFER => surface.render_buffer(),
            egl::SWAP_BEHAVIOR => surface.swap_behavior.load(Relaxed),
            egl::MULTISAMPLE_RESOLVE => egl::MULTISAMPLE_RESOLVE_DEFAULT,
            egl::GL_COLORSPACE => egl::GL_COLORSPACE_LINEAR,
            egl::VG_COLORSPACE => egl::VG_COLORSPACE_sRGB,
            egl::VG_ALPHA_FORMAT => egl::VG_ALPHA_FORMAT_NONPRE,
            egl::HORIZONTAL_RESOLUTION | egl::VERTICAL_RESOLUTION | egl::PIXEL_ASPECT_RATIO => UNKNOWN,
            egl::LARGEST_PBUFFER => return of_pbuffer(surface.largest.into()),
            egl::TEXTURE_FORMAT | egl::TEXTURE_TARGET => return of_pbuffer(egl::NO_TEXTURE),
            egl::MIPMAP_TEXTURE | egl::MIPMAP_LEVEL => return of_pbuffer(0),
            _ => return Err(Error(egl::BAD_ATTRIBUTE)),
        })
    })
}

const UNKNOWN: i32 = -1;

#[unsafe(no_mangle)]
extern "C" fn eglSurfaceAttrib(display: usize, surface: usize, name: i32, value: i32) -> Boolean {
    attempt(|| {
        let surface = session(display)?.surface(surface)?;
        match (name, value) {
            (egl::SWAP_BEHAVIOR, egl::BUFFER_PRESERVED | egl::BUFFER_DESTROYED) => {
                surface.swap_behavior.store(value, Relaxed)
            }
            (egl::MULTISAMPLE_RESOLVE, egl::MULTISAMPLE_RESOLVE_DEFAULT) => {}
            (egl::MULTISAMPLE_RESOLVE, egl::MULTISAMPLE_RESOLVE_BOX) => return Err(Error(egl::BAD_MATCH)),
            // It may be set for a surface that is no texture, and then has no effect (section 3.5.6).
            (egl::MIPMAP_LEVEL, _) => {}
            (egl::SWAP_BEHAVIOR | egl::MULTISAMPLE_RESOLVE, _) => {
                return Err(Error(egl::BAD_PARAMETER));
            }
            _ => return Err(Error(egl::BAD_ATTRIBUTE)),
        }
        Ok(())
    })
}

/// No config has pbuffers that can be bound to textures.
#[unsafe(no_mangle)]
extern "C" fn eglBindTexImage(display: usize, surface: usize, _buffer: i32) -> Boolean {
    attempt(|| session(display)?.surface(surface).and(Err(Error(egl::BAD_SURFACE))))
}

#[unsafe(no_mangle)]
extern "C" fn eglReleaseTexImage(display: usize, surface: usize, buffer: i32) -> Boolean {
    eglBindTexImage(display, surface, buffer)
}

/// Only the current draw surface can be posted.
fn flush_for_posting(session: &Session, handle: usize) -> Outcome<Arc<EglSurface>> {
    let surface = session.surface(handle)?;
    let is_current = Current::get().is_some_and(|current| current.draw().is_some_and(|draw| draw.handle == handle));
    ensure(is_current, egl::BAD_SURFACE)?;
    current::with(Context::flush);
    Ok(surface)
}

#[unsafe(no_mangle)]
extern "C" fn eglSwapBuffers(display: usize, surface: usize) -> Boolean {
    attempt(|| {
        let surface = flush_for_posting(&session(display)?, surface)?;
        ensure(!surface.drawable.has_lost_a_frame(), egl::BAD_NATIVE_WINDOW)?;
        Ok(surface.drawable.swap()?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglCopyBuffers(display: usize, surface: usize, pixmap: c_ulong) -> Boolean {
    attempt(|| {
        let session = session(display)?;
        let (surface, target) = (flush_for_posting(&session, surface)?, session.pixmap(pixmap as u32)?);
        ensure(target.known_size() == Some(surface.drawable.surface.size()), egl::BAD_MATCH)?;
        target.present(&*surface.drawable.surface.frame(surface.drawable.surface.visual().drawn_side())?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglSwapInterval(display: usize, interval: i32) -> Boolean {
    attempt(|| {
        session(display)?;
        let current = Current::get().ok_or(Error(egl::BAD_CONTEXT))?;
        current.draw().ok_or(Error(egl::BAD_SURFACE))?.drawable.set_swap_interval(interval.max(0) as u32);
        Ok(())
    })
}
