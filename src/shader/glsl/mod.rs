//! GLSL 1.10, 1.20, ES 1.00 and ES 3.00. A shader is preprocessed, parsed and checked on its own; a link lowers each
//! stage.

mod check;
mod lexer;
mod link;
mod lower;
mod parse;
mod preprocess;
mod syntax;
mod tree;
mod types;

pub use link::{Block, Linked, Member, Requests, StateUniform, Uniform, link};
pub use tree::Shader;
pub use types::Type;

use super::Scalar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Vertex,
    Fragment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Version {
    Desktop110,
    Desktop120,
    Es100,
    Es300,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extension {
    ClipDistance,
    DrawBuffers,
    EsDrawBuffers,
    ShaderTextureLod,
    StandardDerivatives,
    TextureArray,
    TextureRectangle,
}

impl Extension {
    fn name(self) -> &'static str {
        match self {
            Self::ClipDistance => "GL_APPLE_clip_distance",
            Self::DrawBuffers => "GL_ARB_draw_buffers",
            Self::EsDrawBuffers => "GL_EXT_draw_buffers",
            Self::ShaderTextureLod => "GL_ARB_shader_texture_lod",
            Self::StandardDerivatives => "GL_OES_standard_derivatives",
            Self::TextureArray => "GL_EXT_texture_array",
            Self::TextureRectangle => "GL_ARB_texture_rectangle",
        }
    }
}

/// What a context offers to its shaders.
pub struct Dialect {
    pub is_es: bool,
    pub has_120: bool,
    pub has_300: bool,
    pub extensions: Vec<Extension>,
}

/// What one shader has asked for.
#[derive(Clone, Debug)]
struct Language {
    version: Version,
    enabled: Vec<Extension>,
    is_all_invariant: bool,
    /// gl_MaxDrawBuffers agrees with the context, whichever extensions the shader enables.
    draw_buffers: usize,
}

impl Language {
    fn is_es(&self) -> bool {
        self.is_100() || self.is_300()
    }

    fn is_100(&self) -> bool {
        self.version == Version::Es100
    }

    fn is_300(&self) -> bool {
        self.version == Version::Es300
    }

    /// Arrays as values, and matrices that are not square.
    fn has_120_types(&self) -> bool {
        self.is_120() || self.is_300()
    }

    fn is_120(&self) -> bool {
        self.version == Version::Desktop120
    }

    fn has(&self, extension: Extension) -> bool {
        self.enabled.contains(&extension)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Location {
    string: u32,
    line: u32,
}

/// The error is a line for the log.
type Outcome<T = ()> = Result<T, String>;

#[cold]
fn error<T>(at: Location, cause: std::fmt::Arguments) -> Outcome<T> {
    Err(format!("{}:{}: error: {cause}\n", at.string, at.line))
}

macro_rules! reject {
    ($at:expr, $($cause:tt)+) => { return $crate::shader::glsl::error($at, format_args!($($cause)+)) };
}

macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        match $condition {
            true => {}
            false => $crate::shader::glsl::reject!($($error)+),
        }
    };
}

use {ensure, reject};

/// Compiling stops at the first error, which is returned as the log.
pub fn compile(source: &[u8], stage: Stage, dialect: &Dialect) -> Result<Shader, String> {
    with_deep_stack(|| {
        let (tokens, language) = preprocess::preprocess(source, stage, dialect)?;
        check::check(&parse::parse(&tokens, &language)?, stage, language)
    })
}

/// The compiler recurses as deep as a source is nested, and the program's thread may have a small stack.
fn with_deep_stack<R>(body: impl FnOnce() -> R) -> R {
    const STACK_BYTES: usize = 4 << 20;
    stacker::maybe_grow(STACK_BYTES, STACK_BYTES, body)
}
