//! Writes a GL call as the program made it.

use crate::api::{Name, gl};
use std::fmt::{self, Display, Formatter};

/// A C argument as bits, which `Call` reads according to its signature.
pub trait Argument {
    fn bits(self) -> u64;
}

macro_rules! arguments {
    ($($($type:ty),+ => |$value:ident| $bits:expr;)+) => {$($(
        impl Argument for $type {
            #[inline(always)]
            fn bits(self) -> u64 {
                let $value = self;
                $bits
            }
        }
    )+)+};
}

arguments! {
    u8, u16, u32, usize, i8, i16, i32, i64, isize => |value| value as u64;
    u64 => |value| value;
    f32 => |value| value.to_bits().into();
    f64 => |value| value.to_bits();
}

impl<T> Argument for *mut T {
    #[inline(always)]
    fn bits(self) -> u64 {
        self.addr() as u64
    }
}

#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub command: &'static str,
    /// A word for each parameter: a letter for its kind (see `Display`), then its name.
    pub signature: &'static str,
    pub arguments: &'a [u64],
}

impl Call<'_> {
    /// For a command whose arguments are no longer known, as in a display list.
    pub fn named(command: &'static str) -> Self {
        Self { command, signature: "?", arguments: &[] }
    }
}

const PRIMITIVES: [&str; 10] = [
    "POINTS",
    "LINES",
    "LINE_LOOP",
    "LINE_STRIP",
    "TRIANGLES",
    "TRIANGLE_STRIP",
    "TRIANGLE_FAN",
    "QUADS",
    "QUAD_STRIP",
    "POLYGON",
];

impl Display for Call<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(self.command)?;
        if self.signature == "?" {
            return Ok(());
        }
        out.write_str("(")?;
        for (i, (word, &bits)) in self.signature.split(' ').zip(self.arguments).enumerate() {
            let (kind, name) = word.split_at(1);
            write!(out, "{}{name}=", if i == 0 { "" } else { ", " })?;
            match kind {
                "t" if bits <= gl::POLYGON.into() => write!(out, "GL_{}", PRIMITIVES[bits as usize]),
                "e" | "t" => write!(out, "{}", Name(bits as u32)),
                // An integer that is often a GLenum.
                "n" if Name(bits as u32).find().is_some() => write!(out, "{}", Name(bits as u32)),
                "p" if bits == 0 => write!(out, "NULL"),
                "p" | "x" => write!(out, "{bits:#x}"),
                "f" => write!(out, "{:?}", f32::from_bits(bits as u32)),
                "d" => write!(out, "{:?}", f64::from_bits(bits)),
                _ => write!(out, "{}", bits as i64),
            }?;
        }
        out.write_str(")")
    }
}

/// Reasons give GLenums as four hexadecimal digits, which costs a failing call little. This puts in their names.
pub fn with_names(reason: &str) -> String {
    let mut pieces = reason.split("0x");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (digits, rest) = piece.split_at(piece.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(piece.len()));
        match u32::from_str_radix(digits, 16) {
            Ok(token) if digits.len() == 4 => text += &format!("{}{rest}", Name(token)),
            _ => text += &format!("0x{piece}"),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reasons_get_the_names_of_tokens_but_not_of_masks_or_addresses() {
        assert_eq!(with_names("target 0x0de1, or 0x8513"), "target GL_TEXTURE_2D, or GL_TEXTURE_CUBE_MAP");
        assert_eq!(with_names("mask 0x00000de1 at 0xde1; 0x7777"), "mask 0x00000de1 at 0xde1; 0x7777");
    }

    #[test]
    fn each_kind_of_argument_is_shown_its_own_way() {
        let arguments = [4, 0x1908, (-3i32).bits(), 0.1f32.bits(), 0x4100, 0, 0x2601, 3];
        let signature = "tmode eformat iwidth fx xmask pdata nparam nparam";
        assert_eq!(
            Call { command: "glFoo", signature, arguments: &arguments }.to_string(),
            "glFoo(mode=GL_TRIANGLES, format=GL_RGBA, width=-3, x=0.1, mask=0x4100, data=NULL, param=GL_LINEAR, param=3)"
        );
    }
}
