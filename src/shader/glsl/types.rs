//! Types (GLSL 1.20, section 4.1). A value is a flat list of scalars, with matrices in column-major order.

use super::syntax::Precision;
use super::{Extension, Language};
use crate::shader::{SamplerType, Scalar, Target};
use std::fmt;
use std::sync::Arc;

#[derive(Debug, Default, Eq)]
pub struct Structure {
    pub name: String,
    pub fields: Vec<(String, Type)>,
    pub(super) precisions: Vec<Option<Precision>>,
    pub(super) size: usize,
    pub(super) depth: usize,
}

impl PartialEq for Structure {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.fields == other.fields
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Void,
    /// Rows, then columns. A vector has one column.
    Numeric(Scalar, usize, usize),
    /// Its value is its place in the program's list of samplers.
    Sampler(SamplerType),
    Structure(Arc<Structure>),
    /// The length is 0 until it is known.
    Array(Arc<Type>, usize),
}

/// For each `Scalar`.
const PREFIXES: [&str; 4] = ["", "i", "u", "b"];

const TARGETS: [(&str, Target); 7] = [
    ("1D", Target::D1),
    ("2D", Target::D2),
    ("2DRect", Target::Rectangle),
    ("3D", Target::D3),
    ("Cube", Target::Cube),
    ("1DArray", Target::D1Array),
    ("2DArray", Target::D2Array),
];

impl SamplerType {
    /// Every combination, whether a language has it or not.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let kinds = [(Scalar::Float, false), (Scalar::Float, true), (Scalar::Int, false), (Scalar::Uint, false)];
        TARGETS.iter().flat_map(move |&(_, target)| kinds.map(|(scalar, shadow)| Self { scalar, target, shadow }))
    }

    /// From a name such as "2DRect".
    pub(super) fn named(scalar: Scalar, name: &str, shadow: bool, language: &Language) -> Option<Self> {
        let target = TARGETS.iter().find(|row| row.0 == name)?.1;
        Some(Self { scalar, target, shadow }).filter(|sampler| sampler.exists(language))
    }

    pub(super) fn exists(self, language: &Language) -> bool {
        let (shadow, is_float) = (self.shadow, self.scalar == Scalar::Float);
        match self.target {
            Target::D2 | Target::Cube | Target::D2Array if language.is_300() => is_float || !shadow,
            Target::D3 if language.is_300() => !shadow,
            _ if !is_float => false,
            Target::Cube => !shadow,
            Target::D2 => !(shadow && language.is_es()),
            Target::D1 => !language.is_es(),
            Target::D3 => !shadow && !language.is_es(),
            Target::Rectangle => language.has(Extension::TextureRectangle),
            Target::D1Array | Target::D2Array => language.has(Extension::TextureArray),
        }
    }
}

impl Type {
    pub const FLOAT: Self = Self::vector(Scalar::Float, 1);
    pub const INT: Self = Self::vector(Scalar::Int, 1);
    pub const BOOL: Self = Self::vector(Scalar::Bool, 1);

    pub const fn vector(scalar: Scalar, rows: usize) -> Self {
        Self::Numeric(scalar, rows, 1)
    }

    pub(super) fn named(name: &str, language: &Language) -> Option<Self> {
        let size = |digit: &u8| usize::from(digit - b'0');
        Some(match name.as_bytes() {
            b"void" => Self::Void,
            b"float" => Self::FLOAT,
            b"int" => Self::INT,
            b"uint" if language.is_300() => Self::vector(Scalar::Uint, 1),
            b"bool" => Self::BOOL,
            [b'v', b'e', b'c', n @ b'2'..=b'4'] => Self::vector(Scalar::Float, size(n)),
            [b'i', b'v', b'e', b'c', n @ b'2'..=b'4'] => Self::vector(Scalar::Int, size(n)),
            [b'u', b'v', b'e', b'c', n @ b'2'..=b'4'] if language.is_300() => Self::vector(Scalar::Uint, size(n)),
            [b'b', b'v', b'e', b'c', n @ b'2'..=b'4'] => Self::vector(Scalar::Bool, size(n)),
            [b'm', b'a', b't', n @ b'2'..=b'4'] => Self::Numeric(Scalar::Float, size(n), size(n)),
            [b'm', b'a', b't', columns @ b'2'..=b'4', b'x', rows @ b'2'..=b'4'] if language.has_120_types() => {
                Self::Numeric(Scalar::Float, size(rows), size(columns))
            }
            _ => {
                let (scalar, name) = match name.as_bytes() {
                    [b'i', ..] => (Scalar::Int, &name[1..]),
                    [b'u', ..] => (Scalar::Uint, &name[1..]),
                    _ => (Scalar::Float, name),
                };
                let rest = name.strip_prefix("sampler")?;
                let target = rest.strip_suffix("Shadow");
                Self::Sampler(SamplerType::named(scalar, target.unwrap_or(rest), target.is_some(), language)?)
            }
        })
    }

    /// In scalars.
    pub fn size(&self) -> usize {
        match self {
            Self::Void => 0,
            Self::Numeric(_, rows, columns) => rows * columns,
            Self::Sampler(_) => 1,
            Self::Structure(structure) => structure.size,
            Self::Array(element, length) => element.size().saturating_mul(*length),
        }
    }

    pub(super) fn scalar(&self) -> Option<Scalar> {
        if let Self::Numeric(scalar, ..) = *self { Some(scalar) } else { None }
    }

    pub(super) fn columns(&self) -> usize {
        if let Self::Numeric(_, _, columns) = *self { columns } else { 1 }
    }

    /// The type itself, unless it is an array.
    pub(super) fn element(&self) -> &Self {
        if let Self::Array(element, _) = self { element } else { self }
    }

    pub(super) fn is_array(&self) -> bool {
        matches!(self, Self::Array(..))
    }

    pub(super) fn is_unsized(&self) -> bool {
        matches!(self, Self::Array(_, 0))
    }

    pub(super) fn contains(&self, test: fn(&Self) -> bool) -> bool {
        test(self)
            || matches!(self.element(), Self::Structure(inner) if inner.fields.iter().any(|field| field.1.contains(test)))
    }

    pub(super) fn has_sampler(&self) -> bool {
        self.contains(|part| matches!(part.element(), Self::Sampler(_)))
    }

    pub(super) fn has_array(&self) -> bool {
        self.contains(Self::is_array)
    }

    pub(super) fn has_integers(&self) -> bool {
        self.contains(|part| part.element().scalar().is_some_and(Scalar::is_integer))
    }

    /// For two types that are equal.
    pub(super) fn has_precisions_of(&self, other: &Self) -> bool {
        let (Self::Structure(a), Self::Structure(b)) = (self.element(), other.element()) else { return true };
        a.precisions == b.precisions && a.fields.iter().zip(&b.fields).all(|(a, b)| a.1.has_precisions_of(&b.1))
    }

    /// The kind of each scalar, in order.
    pub(super) fn scalars(&self) -> Vec<Scalar> {
        match self {
            Self::Structure(structure) => structure.fields.iter().flat_map(|field| field.1.scalars()).collect(),
            Self::Array(element, length) => element.scalars().repeat(*length),
            _ => vec![self.scalar().unwrap_or(Scalar::Int); self.size()],
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Void => write!(f, "void"),
            Self::Numeric(scalar, 1, _) => write!(f, "{}", ["float", "int", "uint", "bool"][scalar as usize]),
            Self::Numeric(scalar, rows, 1) => write!(f, "{}vec{rows}", PREFIXES[scalar as usize]),
            Self::Numeric(_, rows, columns) if rows == columns => write!(f, "mat{rows}"),
            Self::Numeric(_, rows, columns) => write!(f, "mat{columns}x{rows}"),
            Self::Sampler(SamplerType { scalar, target, shadow }) => {
                write!(
                    f,
                    "{}sampler{}{}",
                    PREFIXES[scalar as usize],
                    TARGETS[target as usize].0,
                    if shadow { "Shadow" } else { "" }
                )
            }
            Self::Structure(ref structure) => write!(f, "struct {}", structure.name),
            Self::Array(ref element, 0) => write!(f, "{element}[]"),
            Self::Array(ref element, length) => write!(f, "{element}[{length}]"),
        }
    }
}
