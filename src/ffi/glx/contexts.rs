//! Rendering contexts (GLX 1.4, section 3.3.7; GLX_ARB_create_context).

use super::configs::{Config, answer};
use super::{Dpy, Fault, Outcome, Refusal, Request, Server, Xid, ensure, tokens as glx};
use crate::api::{Profile, Version};
use crate::context::Context;
use crate::ffi::current::{self, Owner};
use crate::ffi::handles::{Handles, Renderer};
use crate::ffi::pointers::attribute_pairs;
use crate::window::Drawable;
use crate::window::x11::{DisplayPointer, XVisualInfo};
use std::ffi::{c_int, c_ulong};
use std::rc::Rc;
use std::sync::Arc;

pub struct GlxContext {
    handle: usize,
    server: Arc<Server>,
    config: Config,
    renderer: Renderer,
}

/// What a thread has made current.
pub struct Current {
    context: Arc<GlxContext>,
    pub server: Arc<Server>,
    pub draw: (Xid, Arc<Drawable>),
    read: (Xid, Arc<Drawable>),
}

impl Owner for Current {}

impl Current {
    pub fn get() -> Option<Rc<Self>> {
        current::owner()
    }

    pub fn drawable(&self, server: &Arc<Server>, xid: Xid) -> Option<Arc<Drawable>> {
        let bound = [&self.draw, &self.read].into_iter().find(|bound| bound.0 == xid);
        bound.filter(|_| Arc::ptr_eq(&self.server, server)).map(|bound| bound.1.clone())
    }
}

static CONTEXTS: Handles<GlxContext> = Handles::new();

pub fn destroy_all_of(server: &Arc<Server>) {
    CONTEXTS.remove_all(|context| Arc::ptr_eq(&context.server, server));
}

/// A context that was destroyed stays valid for as long as it is current.
fn find(handle: usize) -> Outcome<Arc<GlxContext>> {
    let current = || Current::get().map(|current| current.context.clone()).filter(|context| context.handle == handle);
    CONTEXTS.get(handle).or_else(current).ok_or(Refusal(Fault::GlxContext, handle as Xid))
}

fn create(
    server: &Arc<Server>,
    config: Config,
    render_type: c_int,
    share: usize,
    profile: Profile,
    debug: bool,
) -> Outcome<usize> {
    ensure(
        matches!(render_type, glx::RGBA_TYPE | glx::COLOR_INDEX_TYPE),
        Refusal(Fault::BadValue, render_type as Xid),
    )?;
    ensure(render_type == config.render_type(), Fault::BadMatch)?;
    let share = (share != 0).then(|| find(share)).transpose()?;
    ensure(share.as_ref().is_none_or(|share| share.config.native.screen == config.native.screen), Fault::BadMatch)?;
    let renderer = Renderer::new(profile, config.visual, share.as_ref().map(|share| &share.renderer));
    if debug {
        renderer.context.lock().set_debug_context();
    }
    Ok(CONTEXTS.add(|handle| GlxContext { handle, server: server.clone(), config, renderer }))
}

#[unsafe(no_mangle)]
extern "C" fn glXCreateContext(dpy: Dpy, info: Option<&XVisualInfo>, share: usize, _direct: c_int) -> usize {
    dpy.request(Request::CreateContext, |server| {
        let config = server.config_of_info(info).ok_or(Fault::BadValue)?;
        create(server, config, config.render_type(), share, Profile::from_settings(), false)
    })
}

#[unsafe(no_mangle)]
extern "C" fn glXCreateNewContext(dpy: Dpy, config: usize, render_type: c_int, share: usize, _direct: c_int) -> usize {
    dpy.request(Request::CreateNewContext, |server| {
        create(server, server.config(config)?, render_type, share, Profile::from_settings(), false)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreateContextAttribsARB(
    dpy: Dpy,
    config: usize,
    share: usize,
    _direct: c_int,
    list: *const c_int,
) -> usize {
    const FLAGS: i32 = glx::CONTEXT_DEBUG_BIT_ARB | glx::CONTEXT_FORWARD_COMPATIBLE_BIT_ARB;
    // SAFETY: the list ends with None.
    let attributes = unsafe { attribute_pairs(list, 0) };
    dpy.request(Request::CreateContextAttribs, |server| {
        let config = server.config(config)?;
        let (mut version, mut flags, mut render_type, mut is_es) = ((1, 0), 0, glx::RGBA_TYPE, false);
        for (name, value) in attributes {
            match name {
                glx::CONTEXT_MAJOR_VERSION_ARB => version.0 = value,
                glx::CONTEXT_MINOR_VERSION_ARB => version.1 = value,
                glx::CONTEXT_FLAGS_ARB if value & !FLAGS == 0 => flags = value,
                glx::RENDER_TYPE => render_type = value,
                glx::CONTEXT_PROFILE_MASK_ARB => {
                    let profiles = [glx::CONTEXT_CORE_PROFILE_BIT_ARB, glx::CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB];
                    is_es = value == glx::CONTEXT_ES2_PROFILE_BIT_EXT;
                    ensure(is_es || profiles.contains(&value), Refusal(Fault::GlxProfile, value as Xid))?;
                }
                _ => return Err(Refusal(Fault::BadValue, name as Xid)),
            }
        }
        let forward_compatible = flags & glx::CONTEXT_FORWARD_COMPATIBLE_BIT_ARB != 0;
        let debug = flags & glx::CONTEXT_DEBUG_BIT_ARB != 0;
        if is_es {
            let profile = Profile::for_es(version).ok_or(Fault::GlxProfile)?;
            ensure(render_type != glx::COLOR_INDEX_TYPE && !forward_compatible, Fault::BadMatch)?;
            return create(server, config, render_type, share, profile, debug);
        }
        let is_defined = if version < (3, 0) { !forward_compatible } else { render_type != glx::COLOR_INDEX_TYPE };
        ensure(Version::is_published(version) && is_defined, Fault::BadMatch)?;
        ensure(Profile::from_settings().version().covers(version), Fault::GlxFbConfig)?;
        create(server, config, render_type, share, Profile::from_settings(), debug)
    })
}

#[unsafe(no_mangle)]
extern "C" fn glXDestroyContext(dpy: Dpy, handle: usize) {
    // Programs clean up contexts that they failed to create.
    if handle != 0 {
        dpy.request(Request::DestroyContext, |server| {
            CONTEXTS.remove(find(handle)?.handle);
            server.forget_destroyed_windows();
            Ok(())
        });
    }
}

fn make_current(server: &Arc<Server>, xids: [Xid; 2], handle: usize) -> Outcome<c_int> {
    let before = Current::get();
    let is_reporting = || current::with(|gl| gl.is_selecting_or_feeding_back()) == Some(true);
    if handle == 0 {
        ensure(xids == [0; 2], Fault::BadMatch)?;
        if before.is_some() {
            ensure(!is_reporting(), Fault::GlxContextState)?;
            current::release();
        }
        return Ok(1);
    }
    let context = find(handle)?;
    ensure(!xids.contains(&0), Fault::BadMatch)?;
    let resolve = |xid| match before.as_ref().and_then(|before| before.drawable(server, xid)) {
        Some(drawable) => Ok(drawable),
        None => server.drawable_to_bind(xid, context.config),
    };
    let draw = resolve(xids[0])?;
    let read = if xids[1] == xids[0] { draw.clone() } else { resolve(xids[1])? };
    ensure(
        [&draw, &read].iter().all(|d| d.surface.visual().indexed == context.config.visual.indexed),
        Fault::BadMatch,
    )?;
    // Toolkits make the same context current before everything that they draw, picking included.
    ensure(context.renderer.is_current() || !is_reporting(), Fault::GlxContextState)?;

    let surfaces = (draw.surface.clone(), read.surface.clone());
    let owner =
        Current { context: context.clone(), server: server.clone(), draw: (xids[0], draw), read: (xids[1], read) };
    ensure(current::bind(&context.renderer.context, owner), Refusal(Fault::BadAccess, handle as Xid))?;
    current::with(|gl| gl.bind_surfaces(surfaces.0, surfaces.1));
    Ok(1)
}

#[unsafe(no_mangle)]
extern "C" fn glXMakeCurrent(dpy: Dpy, drawable: Xid, context: usize) -> c_int {
    dpy.request(Request::MakeCurrent, |server| make_current(server, [drawable; 2], context))
}

#[unsafe(no_mangle)]
extern "C" fn glXMakeContextCurrent(dpy: Dpy, draw: Xid, read: Xid, context: usize) -> c_int {
    dpy.request(Request::MakeContextCurrent, |server| make_current(server, [draw, read], context))
}

#[unsafe(no_mangle)]
extern "C" fn glXCopyContext(dpy: Dpy, source: usize, destination: usize, mask: c_ulong) {
    dpy.request(Request::CopyContext, |_| {
        let (source, destination) = (find(source)?, find(destination)?);
        ensure(source.config.native.screen == destination.config.native.screen, Fault::BadMatch)?;
        let mut into = destination.renderer.context.try_lock().ok_or(Fault::BadAccess)?;
        let mut copy = |from: &mut Context| into.copy_attributes_from(from, mask as u32);
        if source.renderer.is_current() {
            current::with(copy);
        } else if source.handle != destination.handle {
            copy(&mut *source.renderer.context.try_lock().ok_or(Fault::BadAccess)?);
        }
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn glXIsDirect(dpy: Dpy, context: usize) -> c_int {
    if context == 0 { 0 } else { dpy.request(Request::IsDirect, |_| find(context).map(|_| 1)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXQueryContext(dpy: Dpy, context: usize, name: c_int, result: *mut c_int) -> c_int {
    let Some(config) = dpy.request(Request::QueryContext, |_| Ok(Some(find(context)?.config))) else {
        return glx::BAD_CONTEXT;
    };
    let value = match name {
        glx::FBCONFIG_ID => Some(config.id),
        glx::RENDER_TYPE => Some(config.render_type()),
        glx::SCREEN => Some(config.native.screen as i32),
        _ => None,
    };
    // SAFETY: `result` is the program's.
    unsafe { answer(result, value) }
}

#[unsafe(no_mangle)]
extern "C" fn glXGetCurrentContext() -> usize {
    Current::get().map_or(0, |current| current.context.handle)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetCurrentDrawable() -> Xid {
    Current::get().map_or(0, |current| current.draw.0)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetCurrentReadDrawable() -> Xid {
    Current::get().map_or(0, |current| current.read.0)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetCurrentDisplay() -> DisplayPointer {
    Current::get().map_or(std::ptr::null_mut(), |current| current.server.display.pointer())
}

aliases! {
    glXCreateContextWithConfigSGIX =
        glXCreateNewContext(dpy: Dpy, config: usize, render_type: c_int, share: usize, direct: c_int) -> usize;
    glXMakeCurrentReadSGI = glXMakeContextCurrent(dpy: Dpy, draw: Xid, read: Xid, context: usize) -> c_int;
    glXGetCurrentReadDrawableSGI = glXGetCurrentReadDrawable() -> Xid;
    glXGetCurrentDisplayEXT = glXGetCurrentDisplay() -> DisplayPointer;
}
