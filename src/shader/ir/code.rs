//! One stage of a linked program, ready to run.

use super::Op;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

/// Four components that a stage exchanges with the pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Port {
    /// gl_Vertex, gl_Position or gl_FragCoord.
    Position,
    Normal,
    /// Primary and secondary.
    Color(u8),
    BackColor(u8),
    Fog,
    TexCoord(u8),
    /// An attribute or a varying of the program's own.
    Generic(u8),
    PointSize,
    ClipVertex,
    /// Four of them.
    ClipDistances(u8),
    FrontFacing,
    PointCoord,
    /// gl_FragColor, which goes to every draw buffer.
    AllBuffers,
    Buffer(u8),
    Depth,
    Discarded,
    /// gl_VertexID, then gl_InstanceID.
    Ids,
    /// The words that transform feedback records, in order and with no gaps.
    Captured(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    D1,
    D2,
    Rectangle,
    D3,
    Cube,
    D1Array,
    D2Array,
}

impl Target {
    /// The coordinates that it takes, apart from a layer.
    pub fn axes(self) -> usize {
        match self {
            Self::D1 | Self::D1Array => 1,
            Self::D2 | Self::Rectangle | Self::D2Array => 2,
            Self::D3 | Self::Cube => 3,
        }
    }

    pub fn is_layered(self) -> bool {
        matches!(self, Self::D1Array | Self::D2Array)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Float,
    Int,
    Uint,
    Bool,
}

impl Scalar {
    pub fn is_integer(self) -> bool {
        matches!(self, Self::Int | Self::Uint)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SamplerType {
    pub scalar: Scalar,
    pub target: Target,
    pub shadow: bool,
}

/// A register, or a scalar that all lanes share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Register(u32),
    Scalar(u32),
}

/// Where a lookup's level of detail comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Detail<T> {
    Implicit,
    Bias(T),
    Level(T),
    Gradients([[T; 3]; 2]),
    /// One texel, unfiltered. The level and the coordinates are integers.
    Fetch(T),
    /// No texel, but the level's width, height and depth, as integers.
    Size(T),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lookup<T = Operand> {
    /// Its place in the program's list of samplers.
    pub sampler: usize,
    /// s, t and r, which are already projected, then the layer of an array. The reference of a shadow lookup is r, or
    /// the fourth for a cube map.
    pub coords: [T; 4],
    pub detail: Detail<T>,
    /// In texels.
    pub offset: [i8; 3],
    /// Whether the results are integers.
    pub integer: bool,
    pub results: [Option<u32>; 4],
}

impl<T: Copy> Lookup<T> {
    pub(super) fn map<U>(&self, mut convert: impl FnMut(T) -> U) -> Lookup<U> {
        let detail = match self.detail {
            Detail::Implicit => Detail::Implicit,
            Detail::Bias(bias) => Detail::Bias(convert(bias)),
            Detail::Level(level) => Detail::Level(convert(level)),
            Detail::Fetch(level) => Detail::Fetch(convert(level)),
            Detail::Size(level) => Detail::Size(convert(level)),
            Detail::Gradients(slopes) => Detail::Gradients(slopes.map(|slope| slope.map(&mut convert))),
        };
        let Self { sampler, coords, offset, integer, results, .. } = *self;
        Lookup { sampler, coords: coords.map(convert), detail, offset, integer, results }
    }
}

#[derive(Debug)]
pub(super) enum Instruction {
    Compute {
        op: Op,
        from: [Operand; 3],
        to: u32,
    },
    /// Between the fragments of each 2×2 quad, along x (0) or y (1).
    Difference {
        axis: u8,
        from: Operand,
        to: u32,
    },
    /// One of `count` scalars. An index outside them reads the last.
    Gather {
        first: u32,
        count: u32,
        index: Operand,
        to: u32,
    },
    Lookup(Box<Lookup>),
    /// Goes forward if no lane is in the mask.
    Skip {
        mask: Operand,
        to: usize,
    },
    /// Goes back if any lane is in the mask.
    Repeat {
        mask: Operand,
        to: usize,
    },
}

/// How a scalar follows from the uniforms and from earlier scalars.
#[derive(Clone, Copy, Debug)]
pub(super) enum Recipe {
    Constant(u32),
    Uniform(u32),
    Compute(Op, [u32; 3]),
}

#[derive(Debug, Default)]
pub struct Code {
    pub(super) instructions: Vec<Instruction>,
    pub(super) recipes: Vec<Recipe>,
    pub(super) registers: u32,
    /// The registers that the pipeline fills before a run.
    pub inputs: Vec<(Port, [Option<u32>; 4])>,
    pub outputs: Vec<(Port, [Operand; 4])>,
    /// Those that it looks textures up with, in rising order.
    pub samplers: Vec<usize>,
    pub has_loops: bool,
    /// Whether a fragment's results may depend on the others of its 2×2 quad.
    pub needs_quads: bool,
    /// The words of uniform storage that it reads, in rising order.
    pub(super) uniforms: Vec<u32>,
}

impl Code {
    #[inline]
    pub fn output(&self, port: Port) -> Option<&[Operand; 4]> {
        self.outputs.iter().find(|output| output.0 == port).map(|output| &output.1)
    }

    pub fn reads(&self, port: Port) -> bool {
        self.inputs.iter().any(|input| input.0 == port)
    }

    pub fn reads_uniforms(&self, words: &std::ops::Range<usize>) -> bool {
        let first = self.uniforms.partition_point(|&word| (word as usize) < words.start);
        self.uniforms.get(first).is_some_and(|&word| (word as usize) < words.end)
    }

    /// Fills in what follows from the instructions and the recipes.
    pub(super) fn summarized(mut self) -> Self {
        for instruction in &self.instructions {
            match instruction {
                Instruction::Lookup(lookup) => {
                    self.samplers.push(lookup.sampler);
                    self.needs_quads = true;
                }
                Instruction::Difference { .. } => self.needs_quads = true,
                Instruction::Repeat { .. } => self.has_loops = true,
                _ => {}
            }
        }
        self.uniforms.extend(
            self.recipes
                .iter()
                .filter_map(|recipe| if let Recipe::Uniform(word) = *recipe { Some(word) } else { None }),
        );
        self.uniforms.sort_unstable();
        self.samplers.sort_unstable();
        self.samplers.dedup();
        self
    }
}

/// Code with the values of its uniforms, and all that follows from those alone.
#[derive(Clone, Debug)]
pub struct Bound {
    pub code: Arc<Code>,
    pub(super) scalars: Vec<u32>,
    /// What all threads have spent on runs in which a loop was cut off.
    pub(super) runaway_work: Arc<AtomicU64>,
}

impl Bound {
    pub fn new(code: &Arc<Code>, uniforms: &[u32], runaway_work: &Arc<AtomicU64>) -> Self {
        let mut scalars: Vec<u32> = Vec::with_capacity(code.recipes.len());
        for recipe in &code.recipes {
            scalars.push(match *recipe {
                Recipe::Constant(bits) => bits,
                Recipe::Uniform(offset) => uniforms[offset as usize],
                Recipe::Compute(op, [a, b, c]) => {
                    op.apply(scalars[a as usize], scalars[b as usize], scalars[c as usize])
                }
            });
        }
        Self { code: code.clone(), scalars, runaway_work: runaway_work.clone() }
    }
}
