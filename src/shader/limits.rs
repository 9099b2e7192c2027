//! What a shader may use. Past any of these it fails to compile or link, except that loops are cut off.

pub const VERTEX_ATTRIBUTES: usize = 16;
pub const VARYING_VECTORS: usize = 16;
/// For each stage.
pub const UNIFORM_VECTORS: usize = 4096;
/// Sets of texture coordinates.
pub const TEXTURE_UNITS: usize = 8;
/// Samplers in one stage, and the units that they can name.
pub const IMAGE_UNITS: usize = 16;
pub const COMBINED_IMAGE_UNITS: usize = 32;
pub const CLIP_DISTANCES: usize = 8;
pub const DRAW_BUFFERS: usize = 8;
/// For each stage.
pub const UNIFORM_BLOCKS: usize = 12;
pub const BLOCK_BYTES: usize = 1 << 16;
pub const TEXEL_OFFSETS: std::ops::RangeInclusive<i32> = -8..=7;
/// Of transform feedback: scalars in one buffer, or else buffers with up to four scalars each.
pub const INTERLEAVED_COMPONENTS: usize = 64;
pub const SEPARATE_BUFFERS: usize = 4;

/// Of an assembly program.
pub const INSTRUCTIONS: usize = 16384;
pub const TEMPORARIES: usize = 256;
pub const PARAMETERS: usize = 4096;
pub const PROGRAM_MATRICES: usize = 8;

pub const SOURCE_BYTES: usize = 4 << 20;
/// In GLSL ES 3.00.
pub const NAME_BYTES: usize = 1024;
/// Counts what macros expand to.
pub const TOKENS: usize = 1 << 20;
/// Of expressions, statements, structures and macro arguments.
pub const NESTING: usize = 256;
/// Of an expression in which operators follow each other.
pub const OPERATOR_DEPTH: usize = 1024;
/// Scalars in one value.
pub const TYPE_SIZE: usize = 1 << 16;
/// After functions are inlined.
pub const OPERATIONS: usize = 1 << 19;
/// Scalars that the compiler may copy or visit, which bounds its time and memory.
pub const WORK: usize = 1 << 25;
/// Scalars that are needed at the same time.
pub const REGISTERS: usize = 1 << 14;
/// How often one vertex or fragment may go round loops.
pub const ITERATIONS: u32 = 1 << 16;
/// Operations on vectors that a draw may spend on runs in which a loop is cut off. After that it repeats no loop.
pub const RUNAWAY_WORK: u64 = 1 << 26;
