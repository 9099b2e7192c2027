//! Configs (EGL 1.5, section 3.4).

use super::displays::{Session, session};
use super::{Attributes, Boolean, Error, Out, Outcome, attempt, egl, ensure};
use crate::context::{Bits, Visual};
use crate::raster::{MAX_TARGET_SIZE, SAMPLES};
use crate::window::MAX_SWAP_INTERVAL;
use crate::window::config::Criterion::{AtLeast, Exact, Ignored, Mask};
use crate::window::config::{DONT_CARE, Wish, Wishes, visuals};
use std::cmp::Reverse;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Config {
    pub id: i32,
    pub visual: Visual,
    native_visual: Option<u32>,
}

/// An EGLConfig is its ID above this number.
const HANDLE_BASE: usize = 0xec_0000;

impl Session {
    /// EGL has no accumulation buffers, and its surfaces decide whether there is a back buffer.
    fn configs(&self) -> impl Iterator<Item = Config> {
        let native_visual = self.native.as_ref().map(|native| native.visual.id);
        let offered = visuals(false).filter(|visual| visual.double_buffered && !visual.accum);
        offered.zip(1..).map(move |(visual, id)| Config { id, visual, native_visual })
    }

    pub fn config(&self, handle: usize) -> Outcome<Config> {
        self.configs().find(|config| config.handle() == handle).ok_or(Error(egl::BAD_CONFIG))
    }

    pub fn fullest_config(&self) -> Outcome<Config> {
        self.config(HANDLE_BASE + 1)
    }
}

impl Config {
    fn handle(self) -> usize {
        HANDLE_BASE + self.id as usize
    }

    fn attribute(self, name: i32) -> Option<i32> {
        const TRUE_COLOR: i32 = 4;
        let (bits, on_x) = (Bits::from(self.visual), self.native_visual.is_some());
        Some(match name {
            egl::CONFIG_ID => self.id,
            egl::BUFFER_SIZE => bits.color.iter().sum::<u32>() as i32,
            egl::ALPHA_SIZE..=egl::RED_SIZE => bits.color[(egl::RED_SIZE - name) as usize] as i32,
            egl::DEPTH_SIZE => bits.depth as i32,
            egl::STENCIL_SIZE => bits.stencil as i32,
            egl::SAMPLE_BUFFERS => bits.multisampled.into(),
            egl::SAMPLES => i32::from(bits.multisampled) * SAMPLES as i32,
            egl::COLOR_BUFFER_TYPE => egl::RGB_BUFFER,
            egl::CONFORMANT | egl::RENDERABLE_TYPE => egl::OPENGL_BIT | egl::OPENGL_ES2_BIT | egl::OPENGL_ES3_BIT,
            egl::SURFACE_TYPE if on_x => {
                egl::PBUFFER_BIT | egl::WINDOW_BIT | egl::PIXMAP_BIT | egl::SWAP_BEHAVIOR_PRESERVED_BIT
            }
            egl::SURFACE_TYPE => egl::PBUFFER_BIT | egl::SWAP_BEHAVIOR_PRESERVED_BIT,
            egl::NATIVE_RENDERABLE => on_x.into(),
            egl::NATIVE_VISUAL_ID => self.native_visual.unwrap_or(0) as i32,
            egl::NATIVE_VISUAL_TYPE if on_x => TRUE_COLOR,
            egl::NATIVE_VISUAL_TYPE | egl::CONFIG_CAVEAT | egl::TRANSPARENT_TYPE => egl::NONE,
            egl::MAX_PBUFFER_WIDTH | egl::MAX_PBUFFER_HEIGHT => MAX_TARGET_SIZE as i32,
            egl::MAX_PBUFFER_PIXELS => MAX_TARGET_SIZE.pow(2) as i32,
            egl::MAX_SWAP_INTERVAL => MAX_SWAP_INTERVAL as i32,
            egl::MIN_SWAP_INTERVAL | egl::LEVEL | egl::LUMINANCE_SIZE | egl::ALPHA_MASK_SIZE => 0,
            egl::BIND_TO_TEXTURE_RGB | egl::BIND_TO_TEXTURE_RGBA => 0,
            egl::TRANSPARENT_BLUE_VALUE..=egl::TRANSPARENT_RED_VALUE => 0,
            _ => return None,
        })
    }
}

/// Table 3.4. Its default for EGL_RENDERABLE_TYPE is OpenGL ES, but desktop programs leave that attribute out, since
/// other drivers' configs serve both.
const DEFAULTS: &[Wish] = &[
    (egl::CONFIG_ID, Exact, DONT_CARE),
    (egl::BUFFER_SIZE, AtLeast, 0),
    (egl::RED_SIZE, AtLeast, 0),
    (egl::GREEN_SIZE, AtLeast, 0),
    (egl::BLUE_SIZE, AtLeast, 0),
    (egl::ALPHA_SIZE, AtLeast, 0),
    (egl::LUMINANCE_SIZE, AtLeast, 0),
    (egl::ALPHA_MASK_SIZE, AtLeast, 0),
    (egl::DEPTH_SIZE, AtLeast, 0),
    (egl::STENCIL_SIZE, AtLeast, 0),
    (egl::SAMPLE_BUFFERS, AtLeast, 0),
    (egl::SAMPLES, AtLeast, 0),
    (egl::BIND_TO_TEXTURE_RGB, Exact, DONT_CARE),
    (egl::BIND_TO_TEXTURE_RGBA, Exact, DONT_CARE),
    (egl::COLOR_BUFFER_TYPE, Exact, egl::RGB_BUFFER),
    (egl::CONFIG_CAVEAT, Exact, DONT_CARE),
    (egl::CONFORMANT, Mask, 0),
    (egl::RENDERABLE_TYPE, Mask, 0),
    (egl::SURFACE_TYPE, Mask, egl::WINDOW_BIT),
    (egl::LEVEL, Exact, 0),
    (egl::MAX_SWAP_INTERVAL, Exact, DONT_CARE),
    (egl::MIN_SWAP_INTERVAL, Exact, DONT_CARE),
    (egl::NATIVE_RENDERABLE, Exact, DONT_CARE),
    (egl::NATIVE_VISUAL_TYPE, Exact, DONT_CARE),
    (egl::TRANSPARENT_TYPE, Exact, egl::NONE),
    (egl::TRANSPARENT_RED_VALUE, Ignored, 0),
    (egl::TRANSPARENT_GREEN_VALUE, Ignored, 0),
    (egl::TRANSPARENT_BLUE_VALUE, Ignored, 0),
    (egl::MAX_PBUFFER_WIDTH, Ignored, 0),
    (egl::MAX_PBUFFER_HEIGHT, Ignored, 0),
    (egl::MAX_PBUFFER_PIXELS, Ignored, 0),
    (egl::NATIVE_VISUAL_ID, Ignored, 0),
    (egl::MATCH_NATIVE_PIXMAP, Ignored, egl::NONE),
];

fn choose(session: &Session, attributes: &[(i32, i32)]) -> Outcome<Vec<usize>> {
    // xscreensaver's programs ask for a config that serves OpenGL ES 1, and then make a desktop context with it.
    const OPENGL_ES_BIT: i32 = 1;
    let for_desktop = |&(name, value): &(i32, i32)| match (name, value) {
        (egl::RENDERABLE_TYPE, OPENGL_ES_BIT) => (name, egl::OPENGL_BIT),
        other => other,
    };
    let attributes: &[_] = &attributes.iter().map(for_desktop).collect::<Vec<_>>();
    let wishes = Wishes::new(DEFAULTS, attributes).ok_or(Error(egl::BAD_ATTRIBUTE))?;
    let is_valid = |&(name, value): &(i32, i32)| match name {
        egl::LEVEL | egl::MATCH_NATIVE_PIXMAP => value != DONT_CARE,
        _ if value == DONT_CARE => true,
        egl::BIND_TO_TEXTURE_RGB | egl::BIND_TO_TEXTURE_RGBA | egl::NATIVE_RENDERABLE => matches!(value, 0 | 1),
        egl::COLOR_BUFFER_TYPE => matches!(value, egl::RGB_BUFFER | egl::LUMINANCE_BUFFER),
        egl::CONFIG_CAVEAT => matches!(value, egl::NONE | egl::SLOW_CONFIG | egl::NON_CONFORMANT_CONFIG),
        egl::TRANSPARENT_TYPE => matches!(value, egl::NONE | egl::TRANSPARENT_RGB),
        _ => value >= 0,
    };
    ensure(attributes.iter().all(is_valid), egl::BAD_ATTRIBUTE)?;
    let pixmap = wishes.value(egl::MATCH_NATIVE_PIXMAP);
    if pixmap != egl::NONE && session.pixmap(pixmap as u32).is_err() {
        return Ok(Vec::new());
    }
    let of = |config: Config| move |name| config.attribute(name).unwrap_or(0);
    let mut matches: Vec<_> = session.configs().filter(|&c| wishes.are_met_by(egl::CONFIG_ID, of(c))).collect();
    matches.sort_by_key(|&config| {
        let colors = wishes.wanted_bits(&[egl::RED_SIZE, egl::GREEN_SIZE, egl::BLUE_SIZE, egl::ALPHA_SIZE], of(config));
        (Reverse(colors), [egl::BUFFER_SIZE, egl::SAMPLES, egl::DEPTH_SIZE, egl::STENCIL_SIZE].map(of(config)))
    });
    Ok(matches.into_iter().map(Config::handle).collect())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn eglGetConfigs(display: usize, configs: Out<usize>, room: i32, count: Out<i32>) -> Boolean {
    // SAFETY: the program says how much room its list has.
    attempt(|| unsafe { configs.set_list(room, &count, session(display)?.configs().map(Config::handle).collect()) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn eglChooseConfig(
    display: usize,
    list: Attributes<i32>,
    configs: Out<usize>,
    room: i32,
    count: Out<i32>,
) -> Boolean {
    // SAFETY: the program says how much room its list has.
    attempt(|| unsafe { configs.set_list(room, &count, choose(&session(display)?, &list.pairs())?) })
}

#[unsafe(no_mangle)]
extern "C" fn eglGetConfigAttrib(display: usize, config: usize, name: i32, result: Out<i32>) -> Boolean {
    attempt(|| result.set(session(display)?.config(config)?.attribute(name).ok_or(Error(egl::BAD_ATTRIBUTE))?))
}
