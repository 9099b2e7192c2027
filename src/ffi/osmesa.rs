//! The OSMesa interface: contexts that draw into the program's memory.

#![allow(non_snake_case)]

use super::boundary::guard;
use super::current::{self, Owner};
use super::handles::{Handles, Renderer};
use super::pointers::{attribute_pairs, store};
use crate::api::{ErrorCode, GlError, Profile, gl};
use crate::context::{Context, Surface, Visual};
use crate::raster::MAX_TARGET_SIZE;
use crate::window::{Channels, MemoryFrame, MemoryLayout, Scalar};
use parking_lot::Mutex;
use std::ffi::{c_char, c_int, c_void};
use std::sync::Arc;

const ROW_LENGTH: c_int = 0x10;
const Y_UP: c_int = 0x11;
const WIDTH: c_int = 0x20;
const HEIGHT: c_int = 0x21;
const FORMAT: c_int = 0x22;
const TYPE: c_int = 0x23;
const MAX_WIDTH: c_int = 0x24;
const MAX_HEIGHT: c_int = 0x25;
const DEPTH_BITS: c_int = 0x30;
const STENCIL_BITS: c_int = 0x31;
const ACCUM_BITS: c_int = 0x32;
const PROFILE: c_int = 0x33;
const COMPAT_PROFILE: c_int = 0x35;
const MAJOR_VERSION: c_int = 0x36;
const MINOR_VERSION: c_int = 0x37;

const FORMATS: [(u32, Channels); 7] = [
    (gl::COLOR_INDEX, Channels::Index),
    (gl::RGBA, Channels::Rgba),
    (1, Channels::Bgra),
    (2, Channels::Argb),
    (gl::RGB, Channels::Rgb),
    (4, Channels::Bgr),
    (5, Channels::Rgb565),
];

struct OsMesaContext {
    handle: usize,
    renderer: Renderer,
    format: u32,
    channels: Channels,
    memory: Arc<MemoryFrame>,
    bound: Mutex<Option<Bound>>,
}

/// What the last OSMesaMakeCurrent was given.
struct Bound {
    surface: Arc<Surface>,
    buffer: usize,
    data_type: u32,
    /// What OSMesaGetDepthBuffer last handed out.
    depths: Vec<u32>,
}

static CONTEXTS: Handles<OsMesaContext> = Handles::new();

impl Owner for Arc<OsMesaContext> {
    /// The buffer may have been on the thread's stack.
    fn abandon(&self) {
        self.memory.detach();
    }
}

fn current_context() -> Option<Arc<OsMesaContext>> {
    current::owner::<Arc<OsMesaContext>>().map(|context| Arc::clone(&context))
}

fn record(function: &'static str, code: ErrorCode, name: c_int) {
    let error = GlError::new(code, format_args!("{name:#x} or its value is not accepted"));
    current::with(|gl| gl.record_error(function, error));
}

fn create(format: u32, [depth, stencil, accum]: [c_int; 3], share: usize) -> Option<usize> {
    let channels = FORMATS.iter().find(|row| row.0 == format)?.1;
    let indexed = channels == Channels::Index;
    let visual = Visual {
        alpha: matches!(channels, Channels::Rgba | Channels::Bgra | Channels::Argb),
        depth: depth > 0,
        stencil: stencil > 0,
        accum: accum > 0 && !indexed,
        indexed,
        ..Visual::default()
    };
    let share = if share == 0 { None } else { Some(CONTEXTS.get(share)?) };
    let renderer = Renderer::new(Profile::from_settings(), visual, share.as_ref().map(|share| &share.renderer));
    let (memory, bound) = (Arc::default(), Mutex::default());
    Some(CONTEXTS.add(|handle| OsMesaContext { handle, renderer, format, channels, memory, bound }))
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaCreateContext(format: u32, share: usize) -> usize {
    OSMesaCreateContextExt(format, 24, 8, 0, share)
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaCreateContextExt(format: u32, depth: c_int, stencil: c_int, accum: c_int, share: usize) -> usize {
    guard(0, || create(format, [depth, stencil, accum], share).unwrap_or(0))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn OSMesaCreateContextAttribs(attributes: *const c_int, share: usize) -> usize {
    guard(0, || {
        let (mut format, mut bits, mut version) = (gl::RGBA, [0; 3], (1, 0));
        // SAFETY: the list ends with a zero.
        for (name, value) in unsafe { attribute_pairs(attributes, 0) } {
            match name {
                FORMAT => format = value as u32,
                DEPTH_BITS | STENCIL_BITS | ACCUM_BITS if value >= 0 => bits[(name - DEPTH_BITS) as usize] = value,
                PROFILE if value == COMPAT_PROFILE => {}
                MAJOR_VERSION if value >= 1 => version.0 = value,
                MINOR_VERSION if value >= 0 => version.1 = value,
                _ => return 0,
            }
        }
        if Profile::from_settings().version().covers(version) { create(format, bits, share).unwrap_or(0) } else { 0 }
    })
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaDestroyContext(handle: usize) {
    guard((), || {
        if let Some(context) = CONTEXTS.remove(handle) {
            // Programs free their buffer first.
            context.memory.detach();
            if context.renderer.is_current() {
                current::release();
            }
        }
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn OSMesaMakeCurrent(
    handle: usize,
    buffer: *mut u8,
    data_type: u32,
    width: c_int,
    height: c_int,
) -> u8 {
    let make_current = || {
        let context = CONTEXTS.get(handle).filter(|_| !buffer.is_null() && width > 0 && height > 0)?;
        let scalar = match (context.channels, data_type) {
            (Channels::Rgb565, gl::UNSIGNED_SHORT_5_6_5) => Scalar::Short,
            (Channels::Rgb565, _) => return None,
            (_, gl::UNSIGNED_BYTE) => Scalar::Byte,
            (Channels::Index, _) => return None,
            (_, gl::UNSIGNED_SHORT) => Scalar::Short,
            (_, gl::FLOAT) => Scalar::Float,
            _ => return None,
        };
        let (size, address) = ([width as u32, height as u32], buffer.expose_provenance());
        let fresh = Surface::new(context.renderer.visual, size, Some(context.memory.clone())).ok()?;
        current::bind(&context.renderer.context, context.clone()).then_some(())?;
        let mut bound = context.bound.lock();
        let is_same = |old: &Bound| (old.buffer, old.data_type, old.surface.size()) == (address, data_type, size);
        if bound.take_if(|old| !is_same(old)).is_some() {
            // The old buffer may be gone, so the flush that changing surfaces implies must not reach it.
            context.memory.detach();
        }
        let bound = bound.get_or_insert(Bound { surface: fresh, buffer: address, data_type, depths: Vec::new() });
        current::with(|gl| gl.bind_surfaces(bound.surface.clone(), bound.surface.clone()));
        // SAFETY: OSMesa obliges the program to keep a buffer of this layout for as long as it draws to it.
        unsafe { context.memory.attach(MemoryLayout { address, size, channels: context.channels, scalar }) };
        Some(())
    };
    guard(0, || {
        if handle == 0 && buffer.is_null() {
            current::release();
            return 1;
        }
        make_current().is_some().into()
    })
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaGetCurrentContext() -> usize {
    current_context().map_or(0, |context| context.handle)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn OSMesaPixelStore(name: c_int, value: c_int) {
    guard((), || {
        let Some(context) = current_context() else { return };
        match name {
            // SAFETY: with this call the program says that its buffer has such rows.
            ROW_LENGTH if value >= 0 => unsafe { context.memory.set_row_length(value as u32) },
            ROW_LENGTH => record("OSMesaPixelStore", ErrorCode::InvalidValue, name),
            Y_UP => context.memory.set_top_first(value == 0),
            _ => record("OSMesaPixelStore", ErrorCode::InvalidEnum, name),
        }
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn OSMesaGetIntegerv(name: c_int, result: *mut c_int) {
    guard((), || {
        let context = current_context();
        let of_context = |read: fn(&OsMesaContext) -> u32| context.as_deref().map_or(0, read);
        let value = match name {
            WIDTH => of_context(|context| context.bound.lock().as_ref().map_or(0, |bound| bound.surface.size()[0])),
            HEIGHT => of_context(|context| context.bound.lock().as_ref().map_or(0, |bound| bound.surface.size()[1])),
            TYPE => of_context(|context| context.bound.lock().as_ref().map_or(0, |bound| bound.data_type)),
            FORMAT => of_context(|context| context.format),
            ROW_LENGTH => of_context(|context| context.memory.rows().length),
            Y_UP => of_context(|context| (!context.memory.rows().top_first).into()),
            MAX_WIDTH | MAX_HEIGHT => MAX_TARGET_SIZE,
            _ => return record("OSMesaGetIntegerv", ErrorCode::InvalidEnum, name),
        };
        // SAFETY: the pointer is an int's.
        unsafe { store(result, value as c_int) };
    });
}

/// What the two buffer queries have in common. `describe` gives their third and fourth results.
///
/// # Safety
/// The pointers are null or writable.
unsafe fn get_buffer(
    handle: usize,
    (numbers, buffer): ([*mut c_int; 3], *mut usize),
    describe: impl FnOnce(&OsMesaContext, &mut Bound) -> Option<(u32, usize)>,
) -> u8 {
    let found = guard(None, || {
        let context = CONTEXTS.get(handle)?;
        if context.renderer.is_current() {
            current::with(Context::flush);
        }
        let mut bound = context.bound.lock();
        let [width, height] = bound.as_ref()?.surface.size();
        describe(&context, bound.as_mut()?).map(|(detail, address)| ([width, height, detail], address))
    });
    let (values, address) = found.unwrap_or_default();
    // SAFETY: the caller's promise.
    unsafe {
        numbers.into_iter().zip(values).for_each(|(result, value)| store(result, value as c_int));
        store(buffer, address);
    }
    found.is_some().into()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn OSMesaGetColorBuffer(
    handle: usize,
    width: *mut c_int,
    height: *mut c_int,
    format: *mut c_int,
    buffer: *mut usize,
) -> u8 {
    // SAFETY: the pointers are the program's results.
    unsafe {
        get_buffer(handle, ([width, height, format], buffer), |context, bound| Some((context.format, bound.buffer)))
    }
}

/// Gives a copy, with each 24-bit depth in the low bits of 4 bytes and the rows in the colour buffer's order.
#[unsafe(no_mangle)]
unsafe extern "C" fn OSMesaGetDepthBuffer(
    handle: usize,
    width: *mut c_int,
    height: *mut c_int,
    bytes_per_value: *mut c_int,
    buffer: *mut usize,
) -> u8 {
    let describe = |context: &OsMesaContext, bound: &mut Bound| {
        let image = context.renderer.visual.depth.then(|| bound.surface.depth_stencil().ok())??.snapshot();
        bound.depths.clear();
        bound.depths.try_reserve_exact(image.bytes().len() / 4).ok()?;
        let (height, rows) = (image.extent().height, context.memory.rows());
        for y in 0..height {
            let row: &[u32] = bytemuck::cast_slice(image.row(rows.place_of(y, height), 0));
            bound.depths.extend(row.iter().map(|packed| packed >> 8));
        }
        Some((4, bound.depths.as_mut_ptr().expose_provenance()))
    };
    // SAFETY: the pointers are the program's results.
    unsafe { get_buffer(handle, ([width, height, bytes_per_value], buffer), describe) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn OSMesaGetProcAddress(name: *const c_char) -> *const c_void {
    // SAFETY: `name` is a string.
    unsafe { super::lookup::proc_address(name) }
}

/// Frames hold 8 bits a component whatever the buffer's type, so there is never anything beyond [0, 1] to keep.
#[unsafe(no_mangle)]
extern "C" fn OSMesaColorClamp(_enable: u8) {}

/// Names one of a driver's own image filters, of which ferrogl has none.
#[unsafe(no_mangle)]
extern "C" fn OSMesaPostprocess(_handle: usize, _filter: *const c_char, _value: u32) {}
