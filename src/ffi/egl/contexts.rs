//! Rendering contexts, and waiting for them (EGL 1.5, sections 3.7, 3.8 and 3.12).

use super::configs::Config;
use super::displays::{self, Session, session};
use super::surfaces::EglSurface;
use super::{API, Attributes, Boolean, Error, Out, Outcome, attempt, call, egl, ensure};
use crate::api::{Profile, Version};
use crate::context::Context;
use crate::ffi::current::{self, Owner};
use crate::ffi::handles::{Handles, Renderer};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

struct EglContext {
    handle: usize,
    display: usize,
    config: Option<Config>,
    is_es: bool,
    client_version: i32,
    renderer: Renderer,
    /// That of the surface that it is bound to, or EGL_NONE.
    render_buffer: AtomicI32,
}

static CONTEXTS: Handles<EglContext> = Handles::new();

pub fn destroy_all_of(display: usize) {
    CONTEXTS.remove_all(|context| context.display == display);
}

/// Keeps other threads from making a surface current.
struct Claim(Arc<EglSurface>);

impl Claim {
    fn on(surface: Arc<EglSurface>) -> Outcome<Self> {
        // SAFETY: pthread_self cannot fail.
        let thread = unsafe { libc::pthread_self() };
        {
            let mut claim = surface.claim.lock();
            ensure(claim.1 == 0 || claim.0 == thread, egl::BAD_ACCESS)?;
            *claim = (thread, claim.1 + 1);
        }
        Ok(Self(surface))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.0.claim.lock().1 -= 1;
    }
}

/// What a thread has made current.
pub struct Current {
    context: Arc<EglContext>,
    /// For drawing and for reading.
    surfaces: Option<[Claim; 2]>,
}

impl Owner for Current {}

impl Current {
    pub fn get() -> Option<Rc<Self>> {
        current::owner()
    }

    pub fn display(&self) -> usize {
        self.context.display
    }

    pub fn draw(&self) -> Option<&EglSurface> {
        self.surfaces.as_ref().map(|[draw, _]| &*draw.0)
    }
}

impl Session {
    fn context(&self, handle: usize) -> Outcome<Arc<EglContext>> {
        CONTEXTS.get(handle).filter(|context| context.display == self.handle).ok_or(Error(egl::BAD_CONTEXT))
    }
}

/// Checks the attributes of a new context, and gives its profile and whether it is for debugging.
fn read_request(attributes: &Attributes<i32>, is_es: bool) -> Outcome<(Profile, bool)> {
    const DEBUG: i32 = egl::CONTEXT_OPENGL_DEBUG_BIT_KHR;
    const FORWARD_COMPATIBLE: i32 = egl::CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR;
    const ROBUST: i32 = egl::CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
    let (mut version, mut flags) = ((1, 0), 0);
    for (name, value) in attributes.iter() {
        match (name, value) {
            (egl::CONTEXT_MAJOR_VERSION, _) => version.0 = value,
            (egl::CONTEXT_MINOR_VERSION, _) => version.1 = value,
            (egl::CONTEXT_FLAGS_KHR, _) if value & !(DEBUG | FORWARD_COMPATIBLE | ROBUST) == 0 => flags |= value,
            (egl::CONTEXT_OPENGL_DEBUG, 0 | 1) => flags |= value * DEBUG,
            (egl::CONTEXT_OPENGL_FORWARD_COMPATIBLE, 0 | 1) => flags |= value * FORWARD_COMPATIBLE,
            (egl::CONTEXT_OPENGL_ROBUST_ACCESS, 0 | 1) => flags |= value * ROBUST,
            (egl::CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, egl::LOSE_CONTEXT_ON_RESET) => flags |= ROBUST,
            // Versions before 3.2 have no profiles.
            (egl::CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, egl::NO_RESET_NOTIFICATION)
            | (egl::CONTEXT_OPENGL_PROFILE_MASK, _) => {}
            _ => return Err(Error(egl::BAD_ATTRIBUTE)),
        }
    }
    let profile = match is_es {
        true => Profile::for_es(version),
        false => {
            Some(Profile::from_settings()).filter(|own| Version::is_published(version) && own.version().covers(version))
        }
    };
    Ok((profile.filter(|_| flags & !DEBUG == 0).ok_or(Error(egl::BAD_MATCH))?, flags == DEBUG))
}

#[unsafe(no_mangle)]
extern "C" fn eglCreateContext(display: usize, config: usize, share: usize, list: Attributes<i32>) -> usize {
    call(|| {
        let session = session(display)?;
        let is_es = API.get() == egl::OPENGL_ES_API;
        let config = (config != 0).then(|| session.config(config)).transpose()?;
        let share = (share != 0).then(|| session.context(share)).transpose()?;
        let ((profile, debug), visual) =
            (read_request(&list, is_es)?, config.map_or_else(|| session.fullest_config(), Ok)?.visual);
        ensure(share.as_ref().is_none_or(|share| share.is_es == is_es), egl::BAD_CONTEXT)?;
        let client_version = if let Version::Es(major, _) = profile.version() { major.into() } else { 1 };
        let renderer = Renderer::new(profile, visual, share.as_ref().map(|share| &share.renderer));
        if debug {
            renderer.context.lock().set_debug_context();
        }
        Ok(CONTEXTS.add(|handle| EglContext {
            handle,
            display,
            config,
            is_es,
            client_version,
            renderer,
            render_buffer: egl::NONE.into(),
        }))
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglDestroyContext(display: usize, context: usize) -> Boolean {
    attempt(|| {
        CONTEXTS.remove(session(display)?.context(context)?.handle);
        Ok(())
    })
}

/// Leaves a context of another interface alone.
fn release() {
    if Current::get().is_some() {
        current::release();
    }
}

#[unsafe(no_mangle)]
extern "C" fn eglMakeCurrent(display: usize, draw: usize, read: usize, context: usize) -> Boolean {
    attempt(|| {
        if (draw, read, context) == (0, 0, 0) {
            return displays::exists(display).map(|()| release());
        }
        let session = session(display)?;
        ensure(context != 0 && (draw == 0) == (read == 0), egl::BAD_MATCH)?;
        let context = session.context(context)?;
        let claim = |handle| {
            let surface = session.surface(handle)?;
            ensure(context.config.is_none_or(|config| config == surface.config), egl::BAD_MATCH)?;
            let claim = Claim::on(surface)?;
            let was_current = claim.0.claim.lock().1 > 1;
            ensure(was_current || claim.0.drawable.refresh(), egl::BAD_NATIVE_WINDOW).map(|()| claim)
        };
        let surfaces = if draw == 0 { None } else { Some([claim(draw)?, claim(read)?]) };
        ensure(surfaces.as_ref().is_none_or(|[draw, read]| draw.0.config == read.0.config), egl::BAD_MATCH)?;
        let buffers = surfaces.as_ref().map(|claims| claims.each_ref().map(|claim| claim.0.drawable.surface.clone()));
        let render_buffer = surfaces.as_ref().map_or(egl::NONE, |[draw, _]| draw.0.render_buffer());
        ensure(
            current::bind(&context.renderer.context, Current { context: context.clone(), surfaces }),
            egl::BAD_ACCESS,
        )?;
        context.render_buffer.store(render_buffer, Relaxed);
        current::with(|gl| match buffers {
            Some([draw, read]) => gl.bind_surfaces(draw, read),
            None => gl.release_surfaces(),
        });
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglReleaseThread() -> Boolean {
    attempt(|| {
        release();
        API.set(egl::NONE);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglGetCurrentContext() -> usize {
    call(|| Ok(Current::get().map_or(0, |current| current.context.handle)))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetCurrentDisplay() -> usize {
    call(|| Ok(Current::get().map_or(0, |current| current.display())))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetCurrentSurface(which: i32) -> usize {
    call(|| {
        let index = [egl::DRAW, egl::READ].iter().position(|&name| name == which).ok_or(Error(egl::BAD_PARAMETER))?;
        Ok(Current::get().and_then(|current| Some(current.surfaces.as_ref()?[index].0.handle)).unwrap_or(0))
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryContext(display: usize, context: usize, name: i32, result: Out<i32>) -> Boolean {
    attempt(|| {
        let context = session(display)?.context(context)?;
        result.set(match name {
            egl::CONFIG_ID => context.config.map_or(0, |config| config.id),
            egl::CONTEXT_CLIENT_TYPE if context.is_es => egl::OPENGL_ES_API,
            egl::CONTEXT_CLIENT_TYPE => egl::OPENGL_API,
            egl::CONTEXT_CLIENT_VERSION => context.client_version,
            egl::RENDER_BUFFER if context.renderer.context.is_locked() => context.render_buffer.load(Relaxed),
            egl::RENDER_BUFFER => egl::NONE,
            _ => return Err(Error(egl::BAD_ATTRIBUTE)),
        })
    })
}

/// Finishes the current context's drawing, if it is one of ours, and passes on its draw surface.
fn wait(then: impl FnOnce(&EglSurface)) -> Outcome<()> {
    let Some(current) = Current::get() else { return Ok(()) };
    current::with(Context::finish);
    current.draw().map_or(Ok(()), |draw| ensure(draw.drawable.refresh(), egl::BAD_CURRENT_SURFACE).map(|()| then(draw)))
}

#[unsafe(no_mangle)]
extern "C" fn eglWaitClient() -> Boolean {
    attempt(|| wait(|_| ()))
}

#[unsafe(no_mangle)]
extern "C" fn eglWaitGL() -> Boolean {
    eglWaitClient()
}

#[unsafe(no_mangle)]
extern "C" fn eglWaitNative(engine: i32) -> Boolean {
    attempt(|| {
        ensure(engine == egl::CORE_NATIVE_ENGINE, egl::BAD_PARAMETER)?;
        wait(|draw| draw.drawable.adopt_native_drawing())
    })
}
