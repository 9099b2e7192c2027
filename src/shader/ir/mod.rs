//! The one form that every shading language is lowered to: operations on scalars, with no calls and no memory.

mod allocate;
mod builder;
mod code;
mod formula;
mod machine;
mod op;

pub(super) use builder::{Builder, Node, Value};
pub use code::{Bound, Code, Detail, Lookup, Operand, Port, SamplerType, Scalar, Target};
pub(super) use formula::formula;
pub use machine::{Frame, Machine, WIDTH};
pub(super) use op::Op;
