//! Vertices as the program gave them, and the primitives that join them.

use super::{Attribute, Attributes, Material, Topology};
use crate::raster::{Kind, Primitive};
use crate::simd::{Arena, LANES, Vec4};
use std::ops::Range;

/// An input of vertex processing: an attribute, or a member of a material, since those too can change at any vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channel(u8);

/// A set made of `Channel::bit`s.
pub type Channels = u64;

/// The current values of the generic attributes from 1 on. Attribute 0 is the position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Generics(pub [Vec4; GENERICS]);

const GENERICS: usize = crate::shader::limits::VERTEX_ATTRIBUTES - 1;

impl Default for Generics {
    fn default() -> Self {
        Self([[0.0, 0.0, 0.0, 1.0]; GENERICS])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    Emission,
    Ambient,
    Diffuse,
    Specular,
    Shininess,
    Indexes,
}

const MEMBERS: [Member; 6] =
    [Member::Emission, Member::Ambient, Member::Diffuse, Member::Specular, Member::Shininess, Member::Indexes];

impl Channel {
    /// Those of fixed-function processing, which come first.
    pub const FIXED: usize = Attribute::COUNT + 2 * MEMBERS.len();
    pub const COUNT: usize = Self::FIXED + GENERICS;
    /// gl_VertexID and gl_InstanceID, which no command sets: only array draws make them, for the shaders that ask.
    pub const IDS: Self = Self(Self::COUNT as u8);

    #[inline(always)]
    pub const fn generic(index: usize) -> Self {
        if index == 0 { Self::of(Attribute::POSITION) } else { Self((Self::FIXED + index - 1) as u8) }
    }

    /// Its place in `Generics`.
    #[inline(always)]
    pub fn as_generic(self) -> Option<usize> {
        self.index().checked_sub(Self::FIXED)
    }

    #[inline(always)]
    pub const fn of(attribute: Attribute) -> Self {
        Self(attribute.index() as u8)
    }

    #[inline(always)]
    pub const fn material(side: usize, member: Member) -> Self {
        Self((Attribute::COUNT + side * MEMBERS.len() + member as usize) as u8)
    }

    /// The channels of a set made of `bit`s.
    #[inline(always)]
    pub fn each(mut set: Channels) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let lowest = (set != 0).then_some(Self(set.trailing_zeros() as u8));
            set &= set.wrapping_sub(1);
            lowest
        })
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub const fn bit(self) -> Channels {
        1 << self.0
    }

    /// The side and the member, unless this is an attribute.
    #[inline(always)]
    pub fn as_material(self) -> Option<(usize, Member)> {
        let index = self.index().checked_sub(Attribute::COUNT).filter(|_| self.index() < Self::FIXED)?;
        Some((index / MEMBERS.len(), MEMBERS[index % MEMBERS.len()]))
    }
}

impl Material {
    #[inline]
    pub fn get(&self, member: Member) -> Vec4 {
        match member {
            Member::Emission => self.emission,
            Member::Ambient => self.ambient,
            Member::Diffuse => self.diffuse,
            Member::Specular => self.specular,
            Member::Shininess => [self.shininess, 0.0, 0.0, 0.0],
            Member::Indexes => [self.indexes[0], self.indexes[1], self.indexes[2], 0.0],
        }
    }

    #[inline]
    pub fn set(&mut self, member: Member, value: Vec4) {
        match member {
            Member::Emission => self.emission = value,
            Member::Ambient => self.ambient = value,
            Member::Diffuse => self.diffuse = value,
            Member::Specular => self.specular = value,
            Member::Shininess => self.shininess = value[0],
            Member::Indexes => self.indexes = [value[0], value[1], value[2]],
        }
    }
}

/// The value of each fixed-function channel, for the vertices that have none of their own.
#[derive(Clone, Copy)]
pub struct Constants(pub [Vec4; Channel::FIXED]);

impl Constants {
    #[inline]
    pub fn new(attributes: &Attributes, materials: &[Material; 2]) -> Self {
        let mut values = [[0.0; 4]; Channel::FIXED];
        values[..Attribute::COUNT].copy_from_slice(&attributes.0);
        for (side, material) in materials.iter().enumerate() {
            for member in MEMBERS {
                values[Channel::material(side, member).index()] = material.get(member);
            }
        }
        Self(values)
    }
}

/// The channels that most vertices have, and that may lie side by side: position, colour, normal and the first
/// texture coordinates.
pub const COMMON_CHANNELS: usize = 4;

#[derive(Debug, Default)]
pub struct Mesh {
    pub values: Arena<Vec4>,
    /// Their words are numbers of vertices within a part.
    pub elements: Arena<Primitive>,
}

impl Mesh {
    /// Lets the last vertices be read as a whole vector.
    pub fn pad(&mut self) {
        self.values.spare(LANES * COMMON_CHANNELS);
    }

    /// As `pad`, for a mesh that is complete and has no interleaved part.
    pub fn shrink(&mut self) {
        self.values.shrink(LANES);
        self.elements.shrink(0);
    }
}

/// The vertices and primitives of one draw, within a mesh.
#[derive(Clone, Debug)]
pub struct Part {
    pub kind: Kind,
    pub vertices: usize,
    pub elements: Range<usize>,
    /// The set of channels that have a value for each vertex.
    pub streamed: Channels,
    pub starts: [u32; Channel::COUNT + 1],
    /// Whether the common channels lie side by side.
    pub interleaved: bool,
}

impl Part {
    pub fn new(kind: Kind, vertices: usize, elements: Range<usize>) -> Self {
        Self { kind, vertices, elements, streamed: 0, starts: [0; Channel::COUNT + 1], interleaved: false }
    }

    /// Makes room for a channel's values at the end of `values`.
    #[inline]
    pub fn add_stream<'a>(&mut self, channel: Channel, values: &'a mut Arena<Vec4>) -> &'a mut [Vec4] {
        self.streamed |= channel.bit();
        self.starts[channel.index()] = values.len() as u32;
        values.append(self.vertices)
    }
}

/// Flags in an element's tag, beside `Primitive::EDGES`.
pub mod flags {
    /// The triangle's last vertex was moved to the front, because it is the provoking one.
    pub const ROTATED: u32 = 0x10;
    pub const USES_EDGE_FLAGS: u32 = 0x20;
    pub const RESETS_STIPPLE: u32 = 0x40;
}

impl Topology {
    #[inline]
    pub fn kind(self) -> Kind {
        match self {
            Self::Points => Kind::Point,
            Self::Lines | Self::LineLoop | Self::LineStrip => Kind::Line,
            _ => Kind::Triangle,
        }
    }

    /// How many vertices one of its points, lines or triangles has.
    pub fn corners(self) -> usize {
        match self.kind() {
            Kind::Point => 1,
            Kind::Line => 2,
            _ => 3,
        }
    }

    /// How many points, lines or triangles `vertices` make.
    #[inline]
    pub fn elements(self, vertices: usize) -> usize {
        match self {
            Self::Points => vertices,
            Self::Lines => vertices / 2,
            Self::LineLoop if vertices > 1 => vertices,
            Self::LineLoop | Self::LineStrip => vertices.saturating_sub(1),
            Self::Triangles => vertices / 3,
            Self::TriangleStrip | Self::TriangleFan | Self::Polygon => vertices.saturating_sub(2),
            Self::Quads => vertices / 4 * 2,
            Self::QuadStrip => (vertices / 2).saturating_sub(1) * 2,
        }
    }

    /// Fills `to` with the elements from number `first` on, of a primitive of `vertices` vertices (OpenGL 1.5, section
    /// 2.6.1 and table 2.12). `number` maps a place in the primitive to a vertex.
    #[inline(always)]
    pub fn assemble(self, vertices: usize, first: usize, to: &mut [Primitive], number: impl Fn(u32) -> u32) {
        use flags::*;
        const WHOLE: u32 = Primitive::EDGES | ROTATED | RESETS_STIPPLE;
        const HALVES: [u32; 2] = [0b011 | ROTATED | RESETS_STIPPLE, 0b110 | ROTATED];
        let last = (vertices as u32).wrapping_sub(1);
        let when = |condition: bool, flags: u32| if condition { flags } else { 0 };
        macro_rules! each {
            (|$i:ident| $places:expr, $tag:expr) => {
                for ($i, element) in (first as u32..).zip(to) {
                    let [a, b, c] = $places;
                    *element = Primitive { words: [number(a), number(b), number(c)], tag: $tag };
                }
            };
        }
        match self {
            Self::Points => each!(|i| [i; 3], 0),
            Self::Lines => each!(|i| [2 * i, 2 * i + 1, 2 * i], RESETS_STIPPLE),
            Self::LineLoop | Self::LineStrip => each!(|i| [i, when(i < last, i + 1), i], when(i == 0, RESETS_STIPPLE)),
            Self::Triangles => each!(|i| [3 * i + 2, 3 * i, 3 * i + 1], WHOLE | USES_EDGE_FLAGS),
            Self::TriangleStrip => each!(|i| [i + 2, i + i % 2, i + 1 - i % 2], WHOLE),
            Self::TriangleFan => each!(|i| [i + 2, 0, i + 1], WHOLE),
            Self::Quads => {
                each!(|i| [3, i % 2, i % 2 + 1].map(|at| i / 2 * 4 + at), HALVES[i as usize % 2] | USES_EDGE_FLAGS)
            }
            Self::QuadStrip => each!(|i| [3, 2 - i % 2 * 2, i % 2].map(|at| i / 2 * 2 + at), HALVES[i as usize % 2]),
            Self::Polygon => each!(
                |i| [0, i + 1, i + 2],
                when(i == 0, 1 | RESETS_STIPPLE) | 2 | when(i + 2 == last, 4) | USES_EDGE_FLAGS
            ),
        }
    }
}
