//! glGetString (OpenGL 1.5, section 6.1.11).

use super::Context;
use crate::api::{Address, Feature, GlResult, Version, fail, gl, lasting_c_string, require};

pub const VENDOR: &str = "ferrogl";
pub const RELEASE: &str = concat!("ferrogl ", env!("CARGO_PKG_VERSION"));

impl Context {
    pub fn get_string(&self, name: u32) -> GlResult<Address> {
        let text = match (name, self.profile.version()) {
            (gl::VENDOR, _) => VENDOR.into(),
            (gl::RENDERER, _) => format!("ferrogl ({})", crate::simd::level().name()),
            (gl::VERSION, Version::Desktop(major, minor)) => format!("{major}.{minor} {RELEASE}"),
            (gl::VERSION, Version::Es(major, minor)) => format!("OpenGL ES {major}.{minor} {RELEASE}"),
            (gl::SHADING_LANGUAGE_VERSION, Version::Es(2, _)) => "OpenGL ES GLSL ES 1.00".into(),
            (gl::SHADING_LANGUAGE_VERSION, Version::Es(..)) => "OpenGL ES GLSL ES 3.00".into(),
            (gl::SHADING_LANGUAGE_VERSION, _) if self.profile.has(Feature::VERSION_2_1) => "1.20".into(),
            (gl::SHADING_LANGUAGE_VERSION, _) if self.profile.knows(name) => "1.10".into(),
            (gl::PROGRAM_ERROR_STRING_ARB, _) if self.profile.knows(name) => self.assembly_error().1.into(),
            // Old programs search for a name and the space after it, also at the end.
            (gl::EXTENSIONS, _) => self.profile.extension_names().flat_map(|name| [name, " "]).collect(),
            _ => return fail!(InvalidEnum, "name {name:#06x} is not a string that this context has"),
        };
        Ok(Address::of(lasting_c_string(&text).cast_mut()))
    }

    pub fn get_indexed_string(&self, name: u32, index: u32) -> GlResult<Address> {
        require!(name == gl::EXTENSIONS, InvalidEnum, "name {name:#06x} is not GL_EXTENSIONS");
        match self.profile.extension_names().nth(index as usize) {
            Some(extension) => Ok(Address::of(lasting_c_string(extension).cast_mut())),
            None => fail!(InvalidValue, "index {index} is not below GL_NUM_EXTENSIONS"),
        }
    }
}
