//! The vocabulary of the GL interface: errors, features, tokens, and the shapes of arguments and results.

mod client;
mod error;
mod name;
mod narrowing;
mod params;
mod profile;
mod settings;
mod text;
mod token;
mod values;

pub use client::{Address, ClientMemory};
pub use error::{ErrorCode, GlError, GlResult, notice};
pub(crate) use error::{fail, require};
pub use name::Name;
pub use narrowing::ExtensionEdits;
pub use params::{Component, Coords, Normalized, Params};
pub use profile::{Command, Feature, Features, Profile, Version};
pub use settings::{setting, switch};
pub use text::lasting_c_string;
pub use token::{Pname, Token};
pub(crate) use token::{token_enum, tokens};
pub use values::Values;

/// Every GLenum of the registry, without its prefix.
#[allow(unused, non_upper_case_globals)]
pub mod gl {
    include!(concat!(env!("OUT_DIR"), "/constants.rs"));
}
