//! Windows, pixmaps and pbuffers (GLX 1.4, sections 3.3.4 to 3.3.6 and 3.3.8).

use super::configs::Config;
use super::{Dpy, Fault, Outcome, Refusal, Request, Server, Xid, ensure, tokens as glx};
use crate::ffi::pointers::{attribute_pairs, store};
use crate::window::x11::{Target, Unusable, XVisualInfo};
use crate::window::{Drawable, MAX_SWAP_INTERVAL};
use std::ffi::{c_int, c_uint, c_ulong};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// An X window under its own ID. A GLXWindow on it is the same drawable.
    BareWindow,
    Window,
    Pixmap,
    Pbuffer {
        largest: bool,
    },
}

#[derive(Clone)]
pub struct Entry {
    kind: Kind,
    config: Config,
    pub drawable: Arc<Drawable>,
    /// Buffers are never clobbered, so the selected events never come.
    events: c_ulong,
}

fn refusal(unusable: Unusable, missing: Fault, xid: Xid) -> Refusal {
    Refusal(if unusable == Unusable::Missing { missing } else { Fault::BadMatch }, xid)
}

impl Server {
    fn entry(&self, xid: Xid) -> Option<Entry> {
        self.drawables.lock().get(&xid).cloned()
    }

    fn add(&self, kind: Kind, config: Config, drawable: Arc<Drawable>) -> Xid {
        let xid = self.display.connection.new_id().into();
        self.drawables.lock().insert(xid, Entry { kind, config, drawable, events: 0 });
        xid
    }

    /// A window gets its buffers from the first config that it is used with.
    fn bare_window(&self, window: Xid, config: Config, missing: Fault) -> Outcome<Entry> {
        let target = Target::window(&self.display, window as u32, config.visual.indexed);
        let drawable = Drawable::on(target.map_err(|why| refusal(why, missing, window))?, config.visual)?;
        self.forget_destroyed_windows();
        let entry = Entry { kind: Kind::BareWindow, config, drawable: Arc::new(drawable), events: 0 };
        Ok(self.drawables.lock().entry(window).or_insert(entry).clone())
    }

    /// Nothing tells us when a bare window is destroyed, so we look now and then.
    pub(super) fn forget_destroyed_windows(&self) {
        let is_idle = |entry: &Entry| entry.kind == Kind::BareWindow && Arc::strong_count(&entry.drawable) == 1;
        let idle: Vec<Xid> = self.drawables.lock().iter().filter(|(_, e)| is_idle(e)).map(|(&xid, _)| xid).collect();
        let x = &self.display.connection;
        let asked: Vec<_> = idle.into_iter().map(|xid| (xid, x.ask_geometry(xid as u32))).collect();
        for (xid, cookie) in asked {
            if x.collect_geometry(cookie).is_none() {
                self.drawables.lock().remove(&xid);
            }
        }
    }

    pub(super) fn drawable_to_bind(&self, xid: Xid, config: Config) -> Outcome<Arc<Drawable>> {
        match self.entry(xid) {
            Some(entry) => ensure(entry.drawable.refresh(), Refusal(Fault::GlxWindow, xid)).map(|()| entry.drawable),
            None => Ok(self.bare_window(xid, config, Fault::GlxDrawable)?.drawable),
        }
    }

    /// A bare window that no context has been bound to is described by a passing entry.
    pub(super) fn describe(&self, xid: Xid) -> Outcome<Entry> {
        let unbound = || {
            let config = self.config_of_visual(self.display.connection.window_visual(xid as u32)?)?;
            let drawable =
                Drawable::offscreen(config.visual, self.display.connection.geometry(xid as u32)?.size).ok()?;
            Some(Entry { kind: Kind::BareWindow, config, drawable: Arc::new(drawable), events: 0 })
        };
        self.entry(xid).or_else(unbound).ok_or(Refusal(Fault::GlxDrawable, xid))
    }

    /// A drawable that is current lasts until it is released.
    fn destroy(&self, xid: Xid, is_right_kind: fn(Kind) -> bool, fault: Fault) -> Outcome {
        let mut drawables = self.drawables.lock();
        ensure(drawables.get(&xid).is_some_and(|entry| is_right_kind(entry.kind)), Refusal(fault, xid))?;
        drawables.remove(&xid);
        Ok(())
    }

    fn create_pixmap(&self, config: Config, pixmap: Xid) -> Outcome<Xid> {
        let on = |native| Target::pixmap(&self.display, pixmap as u32, native);
        // Programs take a pixmap's depth from the config's visual, or from its GLX_BUFFER_SIZE.
        let visuals = &self.display.screens[config.native.screen].visuals;
        let with_alpha = visuals.iter().find(|native| config.visual.alpha && native.format.depth == 32);
        let target = on(&config.native).or_else(|why| with_alpha.map_or(Err(why), on));
        let drawable = Drawable::on(target.map_err(|why| refusal(why, Fault::BadPixmap, pixmap))?, config.visual)?;
        Ok(self.add(Kind::Pixmap, config, Arc::new(drawable)))
    }

    fn create_pbuffer(&self, config: usize, mut size: [u32; 2], attributes: &[(i32, i32)]) -> Outcome<Xid> {
        let (config, mut largest) = (self.config(config)?, false);
        for &(name, value) in attributes {
            match name {
                glx::PBUFFER_WIDTH => size[0] = value as u32,
                glx::PBUFFER_HEIGHT => size[1] = value as u32,
                glx::LARGEST_PBUFFER => largest = value != 0,
                _ => {}
            }
        }
        let drawable = Drawable::pbuffer(config.visual, size, largest)?;
        Ok(self.add(Kind::Pbuffer { largest }, config, Arc::new(drawable)))
    }
}

#[unsafe(no_mangle)]
extern "C" fn glXCreateWindow(dpy: Dpy, config: usize, window: Xid, _attributes: *const c_int) -> Xid {
    dpy.request(Request::CreateWindow, |server| {
        let config = server.config(config)?;
        {
            let mut drawables = server.drawables.lock();
            let is_on_window = |entry: &Entry| entry.drawable.target.as_ref().is_some_and(|t| t.xid() == window as u32);
            let is_taken = drawables.values().any(|entry| entry.kind == Kind::Window && is_on_window(entry));
            ensure(!is_taken, Refusal(Fault::BadAlloc, window))?;
            drawables
                .retain(|&xid, entry| xid != window || entry.kind != Kind::BareWindow || entry.config.id == config.id);
        }
        Ok(server.add(Kind::Window, config, server.bare_window(window, config, Fault::BadWindow)?.drawable))
    })
}

#[unsafe(no_mangle)]
extern "C" fn glXDestroyWindow(dpy: Dpy, window: Xid) {
    dpy.request(Request::DestroyWindow, |server| {
        // Destroying the X window has already destroyed the GLX one.
        let was_alive = server.entry(window).is_some_and(|entry| entry.drawable.refresh());
        server.destroy(window, |kind| kind == Kind::Window, Fault::GlxWindow)?;
        ensure(was_alive, Refusal(Fault::GlxWindow, window))
    });
}

#[unsafe(no_mangle)]
extern "C" fn glXCreatePixmap(dpy: Dpy, config: usize, pixmap: Xid, _attributes: *const c_int) -> Xid {
    dpy.request(Request::CreatePixmap, |server| server.create_pixmap(server.config(config)?, pixmap))
}

#[unsafe(no_mangle)]
extern "C" fn glXCreateGLXPixmapWithConfigSGIX(dpy: Dpy, config: usize, pixmap: Xid) -> Xid {
    glXCreatePixmap(dpy, config, pixmap, std::ptr::null())
}

#[unsafe(no_mangle)]
extern "C" fn glXCreateGLXPixmap(dpy: Dpy, info: Option<&XVisualInfo>, pixmap: Xid) -> Xid {
    dpy.request(Request::CreateGlxPixmap, |s| s.create_pixmap(s.config_of_info(info).ok_or(Fault::BadValue)?, pixmap))
}

#[unsafe(no_mangle)]
extern "C" fn glXDestroyPixmap(dpy: Dpy, pixmap: Xid) {
    dpy.request(Request::DestroyPixmap, |server| server.destroy(pixmap, |kind| kind == Kind::Pixmap, Fault::GlxPixmap));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreatePbuffer(dpy: Dpy, config: usize, list: *const c_int) -> Xid {
    // SAFETY: the list is the program's.
    unsafe { glXCreateGLXPbufferSGIX(dpy, config, 0, 0, list) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreateGLXPbufferSGIX(
    dpy: Dpy,
    config: usize,
    width: u32,
    height: u32,
    list: *const c_int,
) -> Xid {
    // SAFETY: the list ends with None.
    let attributes: Vec<_> = unsafe { attribute_pairs(list, 0) }.collect();
    dpy.request(Request::CreatePbuffer, |server| server.create_pbuffer(config, [width, height], &attributes))
}

#[unsafe(no_mangle)]
extern "C" fn glXDestroyPbuffer(dpy: Dpy, pbuffer: Xid) {
    let is_pbuffer = |kind| matches!(kind, Kind::Pbuffer { .. });
    dpy.request(Request::DestroyPbuffer, |server| server.destroy(pbuffer, is_pbuffer, Fault::GlxPbuffer));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXQueryDrawable(dpy: Dpy, xid: Xid, name: c_int, result: *mut c_uint) {
    let value = dpy.request(Request::GetDrawableAttributes, |server| {
        let Entry { kind, config, drawable, events } = server.describe(xid)?;
        Ok(match name {
            glx::WIDTH | glx::HEIGHT => {
                ensure(drawable.refresh(), Refusal(Fault::GlxDrawable, xid))?;
                Some(drawable.surface.size()[usize::from(name == glx::HEIGHT)])
            }
            glx::FBCONFIG_ID => Some(config.id as u32),
            glx::PRESERVED_CONTENTS => Some(1),
            glx::LARGEST_PBUFFER => Some((kind == Kind::Pbuffer { largest: true }).into()),
            glx::EVENT_MASK => Some(events as u32),
            glx::SWAP_INTERVAL_EXT => Some(drawable.swap_interval()),
            glx::MAX_SWAP_INTERVAL_EXT => Some(MAX_SWAP_INTERVAL),
            _ => None,
        })
    });
    // SAFETY: `result` is the program's.
    value.inspect(|&value| unsafe { store(result, value) });
}

#[unsafe(no_mangle)]
extern "C" fn glXSelectEvent(dpy: Dpy, xid: Xid, mask: c_ulong) {
    dpy.request(Request::ChangeDrawableAttributes, |server| {
        ensure(server.describe(xid)?.kind != Kind::Pixmap, Refusal(Fault::GlxDrawable, xid))?;
        server.drawables.lock().entry(xid).and_modify(|entry| entry.events = mask);
        Ok(())
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXGetSelectedEvent(dpy: Dpy, xid: Xid, result: *mut c_ulong) {
    let mask = dpy.request(Request::GetDrawableAttributes, |server| {
        let entry = server.describe(xid)?;
        ensure(entry.kind != Kind::Pixmap, Refusal(Fault::GlxDrawable, xid)).map(|()| entry.events)
    });
    // SAFETY: `result` is the program's.
    unsafe { store(result, mask) };
}

aliases! {
    glXDestroyGLXPixmap = glXDestroyPixmap(dpy: Dpy, pixmap: Xid);
    glXDestroyGLXPbufferSGIX = glXDestroyPbuffer(dpy: Dpy, pbuffer: Xid);
    glXQueryGLXPbufferSGIX = glXQueryDrawable(dpy: Dpy, xid: Xid, name: c_int, result: *mut c_uint);
    glXSelectEventSGIX = glXSelectEvent(dpy: Dpy, xid: Xid, mask: c_ulong);
    glXGetSelectedEventSGIX = glXGetSelectedEvent(dpy: Dpy, xid: Xid, result: *mut c_ulong);
}
