//! Synchronisation, swapping and fonts (GLX 1.4, sections 3.3.9 to 3.3.11; the swap control extensions).

use super::contexts::Current;
use super::{Dpy, Fault, Outcome, Refusal, Request, Xid, ensure, tokens as glx};
use crate::context::Context;
use crate::ffi::current;
use crate::window::x11::Font;
use std::ffi::{c_int, c_uint};

/// Runs the body of a function that is ignored without a current context.
fn on_current(request: Request, body: impl FnOnce(&Current) -> Outcome) {
    if let Some(current) = Current::get() {
        current.server.request(request, |_| body(&current));
    }
}

fn ensure_window(current: &Current) -> Outcome {
    ensure(!current.draw.1.has_lost_a_frame(), Refusal(Fault::GlxCurrentDrawable, current.draw.0))
}

#[unsafe(no_mangle)]
extern "C" fn glXWaitGL() {
    on_current(Request::WaitGl, |current| {
        ensure_window(current)?;
        // Frames go through the program's own connection, so its later requests follow them without a wait.
        current::with(Context::flush);
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn glXWaitX() {
    on_current(Request::WaitX, |current| {
        ensure_window(current)?;
        current::with(Context::flush);
        current.draw.1.refresh();
        current.draw.1.adopt_native_drawing();
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn glXSwapBuffers(dpy: Dpy, xid: Xid) {
    dpy.request(Request::SwapBuffers, |server| {
        let (drawable, if_lost) = match Current::get().and_then(|current| current.drawable(server, xid)) {
            Some(drawable) => (drawable, Fault::GlxCurrentDrawable),
            None => (server.describe(xid)?.drawable, Fault::GlxWindow),
        };
        current::with(Context::flush);
        ensure(!drawable.has_lost_a_frame(), Refusal(if_lost, xid))?;
        // A frame that there is no memory for has already been reported as GL_OUT_OF_MEMORY.
        let _ = drawable.swap();
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn glXSwapIntervalEXT(dpy: Dpy, xid: Xid, interval: c_int) {
    dpy.request(Request::VendorPrivate, |server| {
        let interval = u32::try_from(interval).map_err(|_| Refusal(Fault::BadValue, interval as Xid))?;
        server.describe(xid).map_err(|_| Refusal(Fault::GlxWindow, xid))?.drawable.set_swap_interval(interval);
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn glXSwapIntervalMESA(interval: c_uint) -> c_int {
    match Current::get() {
        None => glx::BAD_CONTEXT,
        Some(_) if (interval as c_int) < 0 => glx::BAD_VALUE,
        Some(current) => {
            current.draw.1.set_swap_interval(interval);
            0
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn glXSwapIntervalSGI(interval: c_int) -> c_int {
    if interval > 0 { glXSwapIntervalMESA(interval as c_uint) } else { glx::BAD_VALUE }
}

#[unsafe(no_mangle)]
extern "C" fn glXGetSwapIntervalMESA() -> c_int {
    Current::get().map_or(0, |current| current.draw.1.swap_interval() as c_int)
}

#[unsafe(no_mangle)]
extern "C" fn glXUseXFont(font: Xid, first: c_int, count: c_int, base: c_uint) {
    on_current(Request::UseXFont, |current| {
        ensure(current::with(|gl| gl.is_compiling_list()) == Some(false), Fault::GlxContextState)?;
        let font = Font::open(&current.server.display, font as u32).ok_or(Refusal(Fault::BadFont, font))?;
        // Character codes have 16 bits, so no font has a use for more lists than this.
        for (list, code) in (base..=u32::MAX).zip(first..=c_int::MAX).take(count.clamp(0, 1 << 16) as usize) {
            let glyph = u16::try_from(code).ok().and_then(|code| font.glyph(code));
            current::with(|gl| gl.define_glyph_list(list, glyph));
        }
        current::with(Context::flush);
        Ok(())
    });
}
