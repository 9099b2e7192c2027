//! The commands that our `gl.h` declares, and a way to call any of them.

use crate::ffi::gl::lookup;
use std::collections::{BTreeMap, BTreeSet};

const HEADER: &str = include_str!(concat!(env!("OUT_DIR"), "/gl.h"));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Token,
    Mask,
    /// With its size in bytes.
    Integer(usize),
    Float,
    Double,
    Void,
}

pub struct Parameter {
    pub name: &'static str,
    pub scalar: Scalar,
    pub is_pointer: bool,
    /// Of a GLenum: the values that the command was seen to accept.
    pub accepted: Vec<u32>,
}

pub struct Command {
    pub name: &'static str,
    pub parameters: Vec<Parameter>,
    address: usize,
}

impl Parameter {
    fn parse(text: &'static str) -> Option<Self> {
        let name = text.rsplit([' ', '*']).next().filter(|&name| name != "void")?;
        let c_type = text.trim_start_matches("const ").split([' ', '*']).next()?;
        let scalar = match c_type.trim_end_matches("ARB") {
            _ if name.eq_ignore_ascii_case("internalformat") || c_type == "GLenum" => Scalar::Token,
            "GLbitfield" => Scalar::Mask,
            "GLfloat" | "GLclampf" => Scalar::Float,
            "GLdouble" | "GLclampd" => Scalar::Double,
            "GLboolean" | "GLbyte" | "GLubyte" | "GLchar" => Scalar::Integer(1),
            "GLshort" | "GLushort" => Scalar::Integer(2),
            "GLint" | "GLuint" | "GLsizei" => Scalar::Integer(4),
            "void" if text.matches('*').count() == 1 => Scalar::Void,
            _ => Scalar::Integer(8),
        };
        Some(Self { name, scalar, is_pointer: text.contains('*'), accepted: Vec::new() })
    }

    pub fn is_token(&self) -> bool {
        self.scalar == Scalar::Token && !self.is_pointer
    }
}

impl Command {
    /// A float is given as its bits.
    ///
    /// # Safety
    /// The arguments suit the command.
    pub unsafe fn call(&self, arguments: &[u64]) {
        // On x86-64 and AArch64, integers and floats are passed in separate sequences, and surplus ones are harmless.
        #[rustfmt::skip]
        type Any = extern "C" fn(f64, f64, f64, f64, f64, f64, f64, f64, u64, u64, u64, u64, u64, u64, u64, u64, u64, u64, u64);
        let (mut floats, mut integers) = (Vec::new(), Vec::new());
        for (parameter, &bits) in self.parameters.iter().zip(arguments) {
            let is_float = matches!(parameter.scalar, Scalar::Float | Scalar::Double) && !parameter.is_pointer;
            // C callers extend a byte to its register, and the callee counts on that.
            let is_byte = parameter.scalar == Scalar::Integer(1) && !parameter.is_pointer;
            let bits = if is_byte { bits & 0xff } else { bits };
            if is_float { floats.push(f64::from_bits(bits)) } else { integers.push(bits) }
        }
        let (f, i) = (|n| floats.get(n).copied().unwrap_or(0.0), |n| integers.get(n).copied().unwrap_or(0));
        // SAFETY: the address is a function's, and gets each argument where it expects it.
        let any = unsafe { std::mem::transmute::<*const (), Any>(std::ptr::with_exposed_provenance(self.address)) };
        #[rustfmt::skip]
        any(f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), i(0), i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10));
    }
}

/// Every token's value, once.
pub fn tokens() -> Vec<u32> {
    let value = |line: &str| u32::from_str_radix(line.strip_prefix("#define GL_")?.split_once(" 0x")?.1, 16).ok();
    HEADER.lines().filter_map(value).chain(0..=4).collect::<BTreeSet<_>>().into_iter().collect()
}

/// The commands by family, such as glColor. An extension's second name for a command is left out.
pub fn families() -> BTreeMap<&'static str, Vec<Command>> {
    let prototype = |line: &'static str| {
        let (head, parameters) = line.strip_prefix("GLAPI ")?.strip_suffix(");")?.split_once('(')?;
        Some((head.rsplit([' ', '*']).next()?, parameters))
    };
    let prototypes: BTreeMap<_, _> = HEADER.lines().filter_map(prototype).collect();
    let mut families = BTreeMap::<_, Vec<_>>::new();
    for (&name, parameters) in &prototypes {
        let stem = ["ARB", "EXT", "SGI", "SGIS", "MESA"].iter().find_map(|vendor| name.strip_suffix(vendor));
        let takes_code = parameters.contains("GLDEBUGPROC");
        if !takes_code && stem.is_none_or(|stem| !prototypes.contains_key(stem)) {
            let family = stem.unwrap_or(name).trim_end_matches(|c| "1234bdfisuv".contains(c));
            let parameters = parameters.split(", ").filter_map(Parameter::parse).collect();
            let address = lookup(name).map_or(0, |address| address.expose_provenance());
            families.entry(family).or_default().push(Command { name, parameters, address });
        }
    }
    families
}
