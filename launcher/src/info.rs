//! `ferrogl info`.

use crate::Outcome;
use crate::library::Library;
use crate::options::{Driver, Info};
use std::ffi::{CStr, c_char};
use std::io::Write;

const RENDERER: u32 = 0x1f01;
const VERSION: u32 = 0x1f02;
const EXTENSIONS: u32 = 0x1f03;

const LIMITS: [(&str, u32); 33] = [
    ("GL_MAX_TEXTURE_SIZE", 0x0d33),
    ("GL_MAX_3D_TEXTURE_SIZE", 0x8073),
    ("GL_MAX_CUBE_MAP_TEXTURE_SIZE", 0x851c),
    ("GL_MAX_TEXTURE_UNITS", 0x84e2),
    ("GL_MAX_TEXTURE_MAX_ANISOTROPY", 0x84ff),
    ("GL_MAX_VIEWPORT_DIMS", 0x0d3a),
    ("GL_MAX_RENDERBUFFER_SIZE", 0x84e8),
    ("GL_MAX_SAMPLES", 0x8d57),
    ("GL_SUBPIXEL_BITS", 0x0d50),
    ("GL_MAX_LIGHTS", 0x0d31),
    ("GL_MAX_CLIP_PLANES", 0x0d32),
    ("GL_POINT_SIZE_RANGE", 0x0b12),
    ("GL_LINE_WIDTH_RANGE", 0x0b22),
    ("GL_MAX_LIST_NESTING", 0x0b31),
    ("GL_MAX_EVAL_ORDER", 0x0d30),
    ("GL_MAX_PIXEL_MAP_TABLE", 0x0d34),
    ("GL_MAX_MODELVIEW_STACK_DEPTH", 0x0d36),
    ("GL_MAX_PROJECTION_STACK_DEPTH", 0x0d38),
    ("GL_MAX_TEXTURE_STACK_DEPTH", 0x0d39),
    ("GL_MAX_ATTRIB_STACK_DEPTH", 0x0d35),
    ("GL_MAX_CLIENT_ATTRIB_STACK_DEPTH", 0x0d3b),
    ("GL_MAX_NAME_STACK_DEPTH", 0x0d37),
    ("GL_MAX_ARRAY_TEXTURE_LAYERS", 0x88ff),
    ("GL_MAX_DRAW_BUFFERS", 0x8824),
    ("GL_MAX_VERTEX_ATTRIBS", 0x8869),
    ("GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS", 0x8b4d),
    ("GL_MAX_VERTEX_UNIFORM_COMPONENTS", 0x8b4a),
    ("GL_MAX_FRAGMENT_UNIFORM_COMPONENTS", 0x8b49),
    ("GL_MAX_VARYING_COMPONENTS", 0x8b4b),
    ("GL_MAX_UNIFORM_BUFFER_BINDINGS", 0x8a2f),
    ("GL_MAX_UNIFORM_BLOCK_SIZE", 0x8a30),
    ("GL_MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS", 0x8c8a),
    ("GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS", 0x8c8b),
];

pub fn print(Info { driver, es }: &Info) -> Outcome {
    let es_version = driver.es_version.as_deref().unwrap_or("3.0");
    let gl_version = if *es { Some(format!("es{es_version}")) } else { driver.gl_version.clone() };
    let library = Library::open(&Driver { gl_version, ..driver.clone() })?;
    // SAFETY: these are the functions' types.
    let (get_string, get_floats): (extern "C" fn(u32) -> *const c_char, extern "C" fn(u32, &mut [f32; 2])) =
        unsafe { (library.function(c"glGetString")?, library.function(c"glGetFloatv")?) };
    // SAFETY: a context is current, so each of the three names gives a string.
    let string = |name| unsafe { CStr::from_ptr(get_string(name)) }.to_string_lossy();

    let renderer = string(RENDERER);
    let simd = renderer.split(['(', ')']).nth(1).unwrap_or_default();
    let mut text = format!("Library:  {}\nVersion:  {}\nSIMD:     {simd}\n", library.path.display(), string(VERSION));
    text.extend((!es).then(|| format!("Also:     OpenGL ES {es_version}, which --es describes\n")));
    text += "\nLimits:\n";
    for (name, token) in LIMITS {
        // A limit that this version lacks leaves the values as they are.
        let mut values = [f32::NAN; 2];
        get_floats(token, &mut values);
        let values: Vec<_> = values.iter().filter(|value| !value.is_nan()).map(f32::to_string).collect();
        text.extend((!values.is_empty()).then(|| format!("  {name:50}{}\n", values.join(", "))));
    }
    text += "\nExtensions:\n";
    text.extend(string(EXTENSIONS).split_whitespace().map(|name| format!("  {name}\n")));
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(format!("cannot print: {error}").into()),
        _ => Ok(()),
    }
}
