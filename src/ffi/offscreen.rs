//! The functions of `ferrogl.h`. Their comments are that header's.

use super::boundary::guard;
use super::client::ProcessMemory;
use super::current::{self, Owner};
use super::handles::{Handles, Renderer};
use super::pointers::{c_string, store};
use crate::api::{Address, ClientMemory, ExtensionEdits, Profile, Version};
use crate::capture::{Failure, Picture, golden};
use crate::context::{Surface, Visual};
use std::cell::RefCell;
use std::ffi::{CStr, CString, OsStr, c_char, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr::{null, without_provenance_mut};
use std::sync::Arc;

/// Flag: a back buffer as well as the front one.
pub const FERROGL_DOUBLE_BUFFER: u32 = 0x01;
/// Flag: four samples a pixel.
pub const FERROGL_MULTISAMPLE: u32 = 0x02;
/// Flag: 8-bit colour indices instead of RGBA. A frame shows an index as that level of grey.
pub const FERROGL_COLOR_INDEX: u32 = 0x04;
/// Flag: no alpha in the colour buffer, so saved pictures are opaque.
pub const FERROGL_NO_ALPHA: u32 = 0x08;
/// Flag: no depth buffer.
pub const FERROGL_NO_DEPTH: u32 = 0x10;
/// Flag: no stencil buffer.
pub const FERROGL_NO_STENCIL: u32 = 0x20;
/// Flag: no accumulation buffer.
pub const FERROGL_NO_ACCUM: u32 = 0x40;
const KNOWN_FLAGS: u32 = 0x7f;

/// A GL context together with the frame that it draws to.
pub struct FerroglContext {
    handle: usize,
    renderer: Renderer,
    surface: Arc<Surface>,
}

/// All zeros give a single-buffered RGBA frame with depth, stencil and accumulation buffers.
#[repr(C)]
pub struct FerroglOptions {
    /// Any of the flags above.
    pub flags: u32,
    /// "1.0" to "2.1", "es2.0" or "es3.0". NULL: FERROGL_VERSION, or else the highest desktop version.
    pub version: *const c_char,
    /// Changes to the version's extensions, such as "-all +GL_EXT_abgr". NULL: FERROGL_EXTENSIONS.
    pub extensions: *const c_char,
    /// A context to share textures, display lists and buffer objects with, or NULL.
    pub share: *mut FerroglContext,
}

static CONTEXTS: Handles<FerroglContext> = Handles::new();

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

impl Owner for Arc<FerroglContext> {}

impl FerroglContext {
    fn find(handle: *mut Self) -> Result<Arc<Self>, Failure> {
        CONTEXTS.get(handle.addr()).ok_or_else(|| format!("{handle:p} is not a live ferrogl context").into())
    }

    fn picture(&self) -> Result<Picture, Failure> {
        self.renderer.finish_drawing();
        self.surface.picture(self.surface.visual().drawn_side())
    }
}

fn set_last_error(text: &str) {
    let _ = LAST_ERROR.try_with(|last| last.replace(CString::new(text).unwrap_or_default()));
}

fn attempt<R: Copy>(failed: R, body: impl FnOnce() -> Result<R, Failure>) -> R {
    guard(failed, || body().inspect_err(|failure| set_last_error(&failure.0)).unwrap_or(failed))
}

fn frame_size(width: c_int, height: c_int) -> Result<[u32; 2], Failure> {
    match width > 0 && height > 0 {
        true => Ok([width as u32, height as u32]),
        false => Err(format!("a frame of {width} by {height} pixels is empty").into()),
    }
}

fn visual(flags: u32) -> Result<Visual, Failure> {
    let has = |flag| flags & flag != 0;
    let indexed = has(FERROGL_COLOR_INDEX);
    if has(!KNOWN_FLAGS) {
        return Err(format!("the flags {:#x} are unknown", flags & !KNOWN_FLAGS).into());
    }
    if indexed && has(FERROGL_MULTISAMPLE) {
        return Err("a colour-index frame cannot be multisampled".into());
    }
    Ok(Visual {
        double_buffered: has(FERROGL_DOUBLE_BUFFER),
        alpha: !has(FERROGL_NO_ALPHA) && !indexed,
        depth: !has(FERROGL_NO_DEPTH),
        stencil: !has(FERROGL_NO_STENCIL),
        accum: !has(FERROGL_NO_ACCUM) && !indexed,
        multisampled: has(FERROGL_MULTISAMPLE),
        indexed,
    })
}

fn profile(version: Option<&CStr>, extensions: Option<&CStr>) -> Result<Profile, Failure> {
    let version = version.map(|text| {
        let version = text.to_str().ok().and_then(Version::parse);
        version.ok_or_else(|| format!("version {text:?} is not one of \"1.0\" to \"2.1\", \"es2.0\" or \"es3.0\""))
    });
    let edits = extensions.map(|text| {
        ExtensionEdits::parse(&text.to_string_lossy()).map_err(|word| format!("{word} names no extension of ferrogl"))
    });
    Ok(Profile::narrowed(version.transpose()?, edits.transpose()?.as_ref()))
}

fn path(text: Option<&CStr>) -> Result<&Path, Failure> {
    Ok(Path::new(OsStr::from_bytes(text.ok_or("the path is NULL")?.to_bytes())))
}

/// Creates a context whose frame is 1 to 16384 pixels each way. `options` may be NULL. Returns NULL on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrogl_create_context(
    width: c_int,
    height: c_int,
    options: *const FerroglOptions,
) -> *mut FerroglContext {
    const DEFAULTS: &FerroglOptions =
        &FerroglOptions { flags: 0, version: null(), extensions: null(), share: std::ptr::null_mut() };
    without_provenance_mut(attempt(0, || {
        // SAFETY: each of the three pointers is null or valid, as the header asks.
        let (options, version, extensions) = unsafe {
            let options = options.as_ref().unwrap_or(DEFAULTS);
            (options, c_string(options.version), c_string(options.extensions))
        };
        let (visual, profile) = (visual(options.flags)?, profile(version, extensions)?);
        if visual.indexed && profile.is_es() {
            return Err("OpenGL ES has no colour-index mode".into());
        }
        let share = (!options.share.is_null()).then(|| FerroglContext::find(options.share)).transpose()?;
        let surface = Surface::new(visual, frame_size(width, height)?, None)?;
        let renderer = Renderer::new(profile, visual, share.as_ref().map(|share| &share.renderer));
        Ok(CONTEXTS.add(|handle| FerroglContext { handle, renderer, surface }))
    }))
}

/// Destroys a context, and releases it first if it is current in this thread. One that is current in another thread
/// goes on working there until it is released. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn ferrogl_destroy_context(context: *mut FerroglContext) {
    guard((), || {
        if CONTEXTS.remove(context.addr()).is_some_and(|context| context.renderer.is_current()) {
            current::release();
        }
    });
}

/// Directs this thread's GL calls to `context`, or to none if it is NULL. Fails if it is current in another thread.
#[unsafe(no_mangle)]
pub extern "C" fn ferrogl_make_current(context: *mut FerroglContext) -> bool {
    attempt(false, || {
        if context.is_null() {
            current::release();
            return Ok(true);
        }
        let context = FerroglContext::find(context)?;
        if !current::bind(&context.renderer.context, context.clone()) {
            return Err("the context is current in another thread".into());
        }
        current::with(|gl| gl.bind_surfaces(context.surface.clone(), context.surface.clone()));
        Ok(true)
    })
}

/// The context that `ferrogl_make_current` made current in this thread, or NULL.
#[unsafe(no_mangle)]
pub extern "C" fn ferrogl_get_current_context() -> *mut FerroglContext {
    without_provenance_mut(current::owner::<Arc<FerroglContext>>().map_or(0, |context| context.handle))
}

/// Gives the frame a new size, which sets all its buffers to zero. The viewport and the scissor box stay as they are.
#[unsafe(no_mangle)]
pub extern "C" fn ferrogl_resize(context: *mut FerroglContext, width: c_int, height: c_int) -> bool {
    attempt(false, || {
        let context = FerroglContext::find(context)?;
        context.renderer.finish_drawing();
        context.surface.resize(frame_size(width, height)?)?;
        Ok(true)
    })
}

/// Gives the frame's size. Either pointer may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrogl_get_size(context: *mut FerroglContext, width: *mut c_int, height: *mut c_int) -> bool {
    attempt(false, || {
        for (result, size) in [width, height].into_iter().zip(FerroglContext::find(context)?.surface.size()) {
            // SAFETY: the pointer is null or an int's.
            unsafe { store(result, size as c_int) };
        }
        Ok(true)
    })
}

/// Ends a frame. The back buffer, if there is one, is copied to the front and keeps its contents.
#[unsafe(no_mangle)]
pub extern "C" fn ferrogl_swap_buffers(context: *mut FerroglContext) -> bool {
    attempt(false, || {
        let context = FerroglContext::find(context)?;
        context.renderer.finish_drawing();
        context.surface.swap()?;
        Ok(true)
    })
}

/// Copies the frame (the back buffer, if there is one) as RGBA bytes, top row first, whatever the GL state is.
/// `size` is the room at `rgba`: at least 4 * width * height.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrogl_read_frame(context: *mut FerroglContext, rgba: *mut c_void, size: usize) -> bool {
    attempt(false, || {
        let picture = FerroglContext::find(context)?.picture()?;
        let bytes = picture.pixels.as_flattened();
        if size < bytes.len() {
            return Err(format!("the frame needs {} bytes, not {size}", bytes.len()).into());
        }
        ProcessMemory.bytes_mut(Address::of(rgba), bytes.len())?.copy_from_slice(bytes);
        Ok(true)
    })
}

/// Saves the frame as an 8-bit PNG, with alpha if the frame has it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrogl_save_png(context: *mut FerroglContext, file: *const c_char) -> bool {
    // SAFETY: `file` is null or a string.
    let file = unsafe { c_string(file) };
    attempt(false, || FerroglContext::find(context)?.picture()?.save(path(file)?).map(|()| true))
}

/// Compares the frame with the PNG `golden_file`. Returns how many pixels have a component that is more than
/// `tolerance` (0 to 255) away, or -1 if the file cannot be read or has another size. Alpha counts if the PNG has it.
///
/// When pixels differ, `ferrogl_last_error` describes the worst, and `difference_file`, unless it is NULL, gets the
/// golden image, the frame and their difference side by side. With FERROGL_UPDATE_GOLDEN=1 in the environment, a
/// golden image that is missing or does not match is replaced by the frame, and the result is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrogl_compare_png(
    context: *mut FerroglContext,
    golden_file: *const c_char,
    tolerance: c_int,
    difference_file: *const c_char,
) -> c_int {
    // SAFETY: both are null or strings.
    let (golden_file, difference_file) = unsafe { (c_string(golden_file), c_string(difference_file)) };
    attempt(-1, || {
        let tolerance = u8::try_from(tolerance).map_err(|_| format!("tolerance {tolerance} is not from 0 to 255"))?;
        let frame = FerroglContext::find(context)?.picture()?;
        let mismatch = golden::compare(&frame, path(golden_file)?, tolerance, path(difference_file).ok())?;
        Ok(mismatch.inspect(|mismatch| set_last_error(&mismatch.description)).map_or(0, |m| m.pixels as c_int))
    })
}

/// Why this thread's last failed ferrogl_ call failed. The string lasts until the next one fails.
#[unsafe(no_mangle)]
pub extern "C" fn ferrogl_last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}
