//! FBConfigs and visuals (GLX 1.4, sections 3.3.3 and 3.4.1).

use super::{Dpy, Fault, Outcome, Refusal, Server, Xid, tokens as glx};
use crate::context::{Bits, Visual};
use crate::ffi::pointers::{attribute_pairs, store};
use crate::raster::{MAX_TARGET_SIZE, SAMPLES};
use crate::window::config::Criterion::{AtLeast, Exact, Ignored, Mask};
use crate::window::config::{DONT_CARE, Wish, Wishes, visuals};
use crate::window::x11::{Display, NativeVisual, VisualClass, XVisualInfo};
use std::cmp::Reverse;
use std::ffi::c_int;
use std::ptr::null_mut;

#[derive(Clone, Copy, Debug)]
pub struct Config {
    /// Its place in the server's list, from 1.
    pub id: i32,
    pub visual: Visual,
    pub native: NativeVisual,
}

/// A GLXFBConfig is its ID above this number.
const HANDLE_BASE: usize = 0xfb_0000;
const REMEMBERED_VISUAL_INFOS: usize = 256;

/// The first RGBA and the first colour-index visual of a screen stand for every combination of buffers: each gets an X
/// visual of the same kind to itself, as far as the server has them. Other kinds of visual get the fullest one only.
pub fn offered_on(display: &Display) -> Vec<Config> {
    let mut configs: Vec<Config> = Vec::new();
    for screen in &display.screens {
        let kind = |native: &NativeVisual| (native.class, native.format);
        let mut firsts: Vec<&NativeVisual> = Vec::new();
        for native in &screen.visuals {
            if !firsts.iter().any(|first| kind(first) == kind(native)) {
                firsts.push(native);
            }
        }
        firsts.sort_by_key(|first| first.class == VisualClass::Direct);
        for (place, &first) in firsts.iter().enumerate() {
            let is_main = !firsts[..place].iter().any(|earlier| earlier.is_indexed() == first.is_indexed());
            let natives =
                screen.visuals.iter().filter(|native| kind(native) == kind(first)).chain(std::iter::repeat(first));
            for (visual, &native) in visuals(first.is_indexed()).zip(natives).take(if is_main { usize::MAX } else { 1 })
            {
                configs.push(Config { id: configs.len() as i32 + 1, visual, native });
            }
        }
    }
    configs
}

impl Config {
    fn handle(&self) -> usize {
        HANDLE_BASE + self.id as usize
    }

    pub fn render_type(&self) -> i32 {
        if self.visual.indexed { glx::COLOR_INDEX_TYPE } else { glx::RGBA_TYPE }
    }

    fn attribute(&self, name: i32) -> Option<i32> {
        let (visual, bits) = (self.visual, Bits::from(self.visual));
        Some(match name {
            glx::FBCONFIG_ID => self.id,
            glx::VISUAL_ID => self.native.id as i32,
            glx::SCREEN => self.native.screen as i32,
            glx::BUFFER_SIZE => (bits.color.iter().sum::<u32>() + bits.index) as i32,
            glx::RED_SIZE..=glx::ALPHA_SIZE => bits.color[(name - glx::RED_SIZE) as usize] as i32,
            glx::DEPTH_SIZE => bits.depth as i32,
            glx::STENCIL_SIZE => bits.stencil as i32,
            glx::ACCUM_RED_SIZE..=glx::ACCUM_ALPHA_SIZE => bits.accum as i32,
            glx::RGBA => (!visual.indexed).into(),
            glx::DOUBLEBUFFER => visual.double_buffered.into(),
            glx::SAMPLE_BUFFERS => visual.multisampled.into(),
            glx::SAMPLES => i32::from(visual.multisampled) * SAMPLES as i32,
            glx::RENDER_TYPE if visual.indexed => glx::COLOR_INDEX_BIT,
            glx::RENDER_TYPE => glx::RGBA_BIT,
            glx::DRAWABLE_TYPE => glx::WINDOW_BIT | glx::PIXMAP_BIT | glx::PBUFFER_BIT,
            glx::X_VISUAL_TYPE => match self.native.class {
                VisualClass::True => glx::TRUE_COLOR,
                VisualClass::Direct => glx::DIRECT_COLOR,
                VisualClass::Pseudo => glx::PSEUDO_COLOR,
                VisualClass::Static => glx::STATIC_COLOR,
            },
            glx::MAX_PBUFFER_WIDTH | glx::MAX_PBUFFER_HEIGHT => MAX_TARGET_SIZE as i32,
            glx::MAX_PBUFFER_PIXELS => MAX_TARGET_SIZE.pow(2) as i32,
            glx::CONFIG_CAVEAT | glx::TRANSPARENT_TYPE => glx::NONE,
            glx::SWAP_METHOD_OML => glx::SWAP_COPY_OML,
            glx::USE_GL | glx::X_RENDERABLE => 1,
            glx::LEVEL | glx::STEREO | glx::AUX_BUFFERS | glx::FRAMEBUFFER_SRGB_CAPABLE_ARB => 0,
            glx::TRANSPARENT_INDEX_VALUE..=glx::TRANSPARENT_ALPHA_VALUE => 0,
            glx::OPTIMAL_PBUFFER_WIDTH_SGIX | glx::OPTIMAL_PBUFFER_HEIGHT_SGIX => 0,
            _ => return None,
        })
    }
}

/// Table 3.4, and attributes of extensions that programs pass without checking for them.
const DEFAULTS: &[Wish] = &[
    (glx::FBCONFIG_ID, Exact, DONT_CARE),
    (glx::BUFFER_SIZE, AtLeast, 0),
    (glx::LEVEL, Exact, 0),
    (glx::DOUBLEBUFFER, Exact, DONT_CARE),
    (glx::STEREO, Exact, 0),
    (glx::AUX_BUFFERS, AtLeast, 0),
    (glx::RED_SIZE, AtLeast, 0),
    (glx::GREEN_SIZE, AtLeast, 0),
    (glx::BLUE_SIZE, AtLeast, 0),
    (glx::ALPHA_SIZE, AtLeast, 0),
    (glx::DEPTH_SIZE, AtLeast, 0),
    (glx::STENCIL_SIZE, AtLeast, 0),
    (glx::ACCUM_RED_SIZE, AtLeast, 0),
    (glx::ACCUM_GREEN_SIZE, AtLeast, 0),
    (glx::ACCUM_BLUE_SIZE, AtLeast, 0),
    (glx::ACCUM_ALPHA_SIZE, AtLeast, 0),
    (glx::SAMPLE_BUFFERS, AtLeast, 0),
    (glx::SAMPLES, AtLeast, 0),
    (glx::RENDER_TYPE, Mask, glx::RGBA_BIT),
    (glx::DRAWABLE_TYPE, Mask, glx::WINDOW_BIT),
    (glx::X_RENDERABLE, Exact, DONT_CARE),
    (glx::X_VISUAL_TYPE, Exact, DONT_CARE),
    (glx::CONFIG_CAVEAT, Exact, DONT_CARE),
    (glx::TRANSPARENT_TYPE, Exact, glx::NONE),
    (glx::TRANSPARENT_INDEX_VALUE, Ignored, 0),
    (glx::TRANSPARENT_RED_VALUE, Ignored, 0),
    (glx::TRANSPARENT_GREEN_VALUE, Ignored, 0),
    (glx::TRANSPARENT_BLUE_VALUE, Ignored, 0),
    (glx::TRANSPARENT_ALPHA_VALUE, Ignored, 0),
    (glx::MAX_PBUFFER_WIDTH, Ignored, 0),
    (glx::MAX_PBUFFER_HEIGHT, Ignored, 0),
    (glx::MAX_PBUFFER_PIXELS, Ignored, 0),
    (glx::VISUAL_ID, Ignored, 0),
    (glx::USE_GL, Ignored, 0),
    (glx::RGBA, Ignored, 0),
    (glx::FRAMEBUFFER_SRGB_CAPABLE_ARB, Exact, DONT_CARE),
    (glx::SWAP_METHOD_OML, Exact, DONT_CARE),
];

impl Server {
    pub(super) fn config(&self, handle: usize) -> Outcome<Config> {
        let config = self.configs.get(handle.wrapping_sub(HANDLE_BASE + 1));
        config.copied().ok_or(Refusal(Fault::GlxFbConfig, handle as Xid))
    }

    /// Where configs have to share an X visual, an XVisualInfo stands for the one that it was handed out for, and a
    /// copy for the last one that was.
    pub(super) fn config_of_info(&self, info: Option<&XVisualInfo>) -> Option<Config> {
        let (address, id) = (std::ptr::from_ref(info?).addr(), info?.id as u32);
        let handed_out = self.handed_out.lock();
        let same_visual = handed_out.iter().filter(|(_, config)| config.native.id == id);
        let remembered = same_visual.max_by_key(|(handed, _)| *handed == address).map(|&(_, config)| config);
        remembered.or_else(|| self.config_of_visual(id))
    }

    pub(super) fn config_of_visual(&self, id: u32) -> Option<Config> {
        self.configs.iter().find(|config| config.native.id == id).copied()
    }

    fn hand_out(&self, config: Config) -> *mut XVisualInfo {
        let info = self.display.new_visual_info(&config.native);
        let mut handed_out = self.handed_out.lock();
        if handed_out.len() == REMEMBERED_VISUAL_INFOS {
            handed_out.remove(0);
        }
        handed_out.push((info.addr(), config));
        info
    }

    fn configs_on(&self, screen: c_int) -> impl Iterator<Item = &Config> {
        self.configs.iter().filter(move |config| config.native.screen == screen as usize)
    }

    fn choose(&self, screen: c_int, attributes: &[(i32, i32)]) -> Option<Vec<&Config>> {
        let wishes = Wishes::new(DEFAULTS, attributes)?;
        let of = |&config: &Config| move |name| config.attribute(name).unwrap_or(0);
        let mut matches: Vec<_> =
            self.configs_on(screen).filter(|c| wishes.are_met_by(glx::FBCONFIG_ID, of(c))).collect();
        matches.sort_by_key(|config| {
            let Visual { double_buffered, multisampled, depth, stencil, accum, .. } = config.visual;
            let colors =
                wishes.wanted_bits(&[glx::RED_SIZE, glx::GREEN_SIZE, glx::BLUE_SIZE, glx::ALPHA_SIZE], of(config));
            // A buffer that was asked for is in every match; for the others, none is the best size.
            let buffers = (of(config)(glx::BUFFER_SIZE), double_buffered, multisampled, depth, stencil, accum);
            (Reverse(colors), buffers, of(config)(glx::X_VISUAL_TYPE))
        });
        Some(matches)
    }
}

/// Makes an array for the program to release with XFree.
///
/// # Safety
/// `count` is null or writable.
unsafe fn new_list(handles: Option<Vec<usize>>, count: *mut c_int) -> *mut usize {
    let handles = handles.unwrap_or_default();
    // SAFETY: the allocation has room for the handles.
    unsafe {
        let list = if handles.is_empty() { null_mut() } else { libc::malloc(size_of_val(&*handles)).cast::<usize>() };
        if !list.is_null() {
            list.copy_from_nonoverlapping(handles.as_ptr(), handles.len());
        }
        store(count, if list.is_null() { 0 } else { handles.len() as c_int });
        list
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXGetFBConfigs(dpy: Dpy, screen: c_int, count: *mut c_int) -> *mut usize {
    let handles = dpy.query(|server| Some(server.configs_on(screen).map(Config::handle).collect()));
    // SAFETY: `count` is the program's result.
    unsafe { new_list(handles, count) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXChooseFBConfig(dpy: Dpy, screen: c_int, list: *const c_int, count: *mut c_int) -> *mut usize {
    // SAFETY: the list ends with None, and `count` is the program's result.
    unsafe {
        if list.is_null() {
            return glXGetFBConfigs(dpy, screen, count);
        }
        let attributes: Vec<_> = attribute_pairs(list, 0).collect();
        new_list(dpy.query(|s| Some(s.choose(screen, &attributes)?.into_iter().map(Config::handle).collect())), count)
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXChooseVisual(dpy: Dpy, screen: c_int, mut list: *const c_int) -> *mut XVisualInfo {
    let mut attributes = vec![(glx::RENDER_TYPE, glx::COLOR_INDEX_BIT), (glx::DOUBLEBUFFER, 0)];
    // SAFETY: the list ends with None, and nothing after that is read.
    let mut next = || unsafe { list.as_ref().copied().inspect(|_| list = list.add(1)) };
    while let Some(name) = next().filter(|&name| name != 0) {
        attributes.push(match name {
            glx::RGBA => (glx::RENDER_TYPE, glx::RGBA_BIT),
            glx::USE_GL | glx::DOUBLEBUFFER | glx::STEREO => (name, 1),
            _ => (name, next().unwrap_or(0)),
        });
    }
    dpy.query(|server| Some(server.hand_out(**server.choose(screen, &attributes)?.first()?))).unwrap_or(null_mut())
}

#[unsafe(no_mangle)]
extern "C" fn glXGetVisualFromFBConfig(dpy: Dpy, config: usize) -> *mut XVisualInfo {
    dpy.query(|server| Some(server.hand_out(server.config(config).ok()?))).unwrap_or(null_mut())
}

#[unsafe(no_mangle)]
extern "C" fn glXGetFBConfigFromVisualSGIX(dpy: Dpy, info: Option<&XVisualInfo>) -> usize {
    dpy.query(|server| server.config_of_info(info)).map_or(0, |config| config.handle())
}

/// Stores a value and returns Success, or returns GLX_BAD_ATTRIBUTE.
///
/// # Safety
/// `result` is null or writable.
pub unsafe fn answer(result: *mut c_int, value: Option<i32>) -> c_int {
    // SAFETY: the caller's promise.
    value.inspect(|&value| unsafe { store(result, value) }).map_or(glx::BAD_ATTRIBUTE, |_| 0)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXGetFBConfigAttrib(dpy: Dpy, config: usize, name: c_int, result: *mut c_int) -> c_int {
    let Some(config) = dpy.query(|server| server.config(config).ok()) else { return glx::BAD_VISUAL };
    // SAFETY: `result` is the program's.
    unsafe { answer(result, config.attribute(name)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXGetConfig(dpy: Dpy, info: Option<&XVisualInfo>, name: c_int, result: *mut c_int) -> c_int {
    let value = match dpy.query(|server| server.config_of_info(info)) {
        Some(config) => config.attribute(name),
        None if name == glx::USE_GL => Some(0),
        None => return glx::BAD_VISUAL,
    };
    // SAFETY: `result` is the program's.
    unsafe { answer(result, value) }
}

aliases! {
    glXChooseFBConfigSGIX = glXChooseFBConfig(dpy: Dpy, screen: c_int, list: *const c_int, count: *mut c_int) -> *mut usize;
    glXGetFBConfigAttribSGIX = glXGetFBConfigAttrib(dpy: Dpy, config: usize, name: c_int, result: *mut c_int) -> c_int;
    glXGetVisualFromFBConfigSGIX = glXGetVisualFromFBConfig(dpy: Dpy, config: usize) -> *mut XVisualInfo;
}
