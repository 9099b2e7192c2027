//! The link between GLenums and the core's types.

use super::{GlResult, Profile, fail};

/// A type whose values GL names by GLenums.
pub trait Token: Copy {
    fn from_token(token: u32) -> Option<Self>;
    fn token(self) -> u32;

    /// `what` names the argument in the error.
    #[inline]
    fn decode(token: u32, profile: &Profile, what: &str) -> GlResult<Self> {
        match Self::from_token(token) {
            Some(value) if profile.knows(token) => Ok(value),
            Some(_) => fail!(InvalidEnum, "{what} {token:#06x} needs a version or extension that this context lacks"),
            None => fail!(InvalidEnum, "{what} {token:#06x} is not an accepted value"),
        }
    }
}

/// A GLenum that keys a table of state, as in glGet and glEnable, and that the context's features know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pname(pub u32);

impl Pname {
    pub fn unknown<T>(self) -> GlResult<T> {
        fail!(InvalidEnum, "{:#06x} is not a name that this command accepts", self.0)
    }
}

impl Token for Pname {
    fn from_token(token: u32) -> Option<Self> {
        Some(Self(token))
    }

    fn token(self) -> u32 {
        self.0
    }
}

/// Names the variants of an existing enum: `tokens!(Wrap { Repeat = REPEAT, ... })`.
macro_rules! tokens {
    ($type:ty { $($variant:ident = $token:ident $(| $synonym:ident)*),+ $(,)? }) => {
        impl $crate::api::Token for $type {
            #[inline]
            fn from_token(token: u32) -> Option<Self> {
                match token {
                    $($crate::api::gl::$token $(| $crate::api::gl::$synonym)* => Some(Self::$variant),)+
                    _ => None,
                }
            }

            fn token(self) -> u32 {
                match self {
                    $(Self::$variant => $crate::api::gl::$token,)+
                }
            }
        }
    };
}

/// Declares an enum together with its tokens.
macro_rules! token_enum {
    ($(#[$meta:meta])* $visibility:vis enum $name:ident {
        $($(#[$variant_meta:meta])* $variant:ident = $token:ident $(| $synonym:ident)*),+ $(,)?
    }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $(#[$meta])*
        $visibility enum $name {
            $($(#[$variant_meta])* $variant,)+
        }
        $crate::api::tokens!($name { $($variant = $token $(| $synonym)*),+ });
    };
}

pub(crate) use {token_enum, tokens};
