//! What the checker makes: a shader with every name resolved and every expression typed.

use super::syntax::{Direction, Packing, Precision, Qualifiers};
use super::{Language, Stage, Type};
use crate::shader::SamplerType;

#[derive(Debug)]
pub struct Shader {
    pub(super) stage: Stage,
    pub(super) language: Language,
    pub(super) variables: Vec<Variable>,
    pub(super) functions: Vec<Function>,
    /// Assignments to global variables, which run before main.
    pub(super) initializers: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub qualifiers: Qualifiers,
    pub is_global: bool,
    pub is_read_only: bool,
    pub is_used: bool,
    pub is_written: bool,
    pub has_initializer: bool,
    /// Of its initializer, if that is constant and the variable is global or `const`.
    pub value: Option<Vec<u32>>,
    /// The least length that the indices so far allow an array.
    pub least_length: usize,
    /// A uniform block is a structure, or an array of them, that goes by the block's name.
    pub block: Option<BlockFacts>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockFacts {
    pub has_instance_name: bool,
    pub packing: Packing,
    /// For each member.
    pub row_major: Vec<bool>,
}

impl Variable {
    /// In scalars, also if it is an array with no length.
    pub fn size(&self) -> usize {
        self.ty.size().max(self.least_length * self.ty.element().size())
    }

    pub fn is_built_in(&self) -> bool {
        self.name.starts_with("gl_")
    }
}

#[derive(Debug)]
pub struct Function {
    pub name: String,
    pub result: Type,
    pub precision: Option<Precision>,
    pub parameters: Vec<(Type, Qualifiers)>,
    /// The variables of the parameters, and the statements.
    pub body: Option<(Vec<usize>, Vec<Statement>)>,
    pub callees: Vec<usize>,
}

impl Function {
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.parameters.iter().map(|parameter| &parameter.0)
    }

    pub fn direction(&self, parameter: usize) -> Direction {
        self.parameters[parameter].1.direction.unwrap_or(Direction::In)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LookupDetail {
    /// With a bias, if an operand is left.
    Implicit,
    Level,
    Gradients,
    Fetch,
    Size,
}

#[derive(Clone, Copy, Debug)]
pub struct LookupForm {
    pub sampler: SamplerType,
    pub projects: bool,
    pub detail: LookupDetail,
    /// Which operand is the offset.
    pub offset: Option<usize>,
}

#[derive(Debug)]
pub enum Operation {
    Constant(Vec<u32>),
    Variable(usize),
    /// A swizzle, a field or a constant index: these scalars of the operand.
    Part(Vec<usize>),
    Index,
    /// Conversions too.
    Construct,
    Negate,
    Arithmetic(Arithmetic),
    Compare(Relation),
    /// && and || too.
    Conditional,
    Sequence,
    Assign(Option<Arithmetic>),
    /// A postfix ++ or --: as `Assign`, with the old value as the result.
    Exchange(Arithmetic),
    Call(usize),
    BuiltIn(&'static str),
    Lookup(LookupForm),
}

#[derive(Debug)]
pub struct Expression {
    pub ty: Type,
    pub operation: Operation,
    pub operands: Vec<Expression>,
}

impl Expression {
    pub fn leaf(ty: Type, operation: Operation) -> Self {
        Self { ty, operation, operands: Vec::new() }
    }

    pub fn constant(ty: Type, scalars: Vec<u32>) -> Self {
        Self::leaf(ty, Operation::Constant(scalars))
    }

    pub fn value(&self) -> Option<&[u32]> {
        if let Operation::Constant(scalars) = &self.operation { Some(scalars) } else { None }
    }

    pub fn has_effects(&self) -> bool {
        matches!(self.operation, Operation::Assign(_) | Operation::Exchange(_) | Operation::Call(_))
            || self.operands.iter().any(Self::has_effects)
    }
}

#[derive(Debug)]
pub struct Loop {
    pub condition: Option<Expression>,
    pub step: Option<Expression>,
    pub body: Statement,
    pub tests_first: bool,
}

/// The statements that follow a label of a switch.
#[derive(Debug)]
pub struct Case {
    /// `None` is the default.
    pub label: Option<u32>,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub enum Statement {
    Declare(usize, Option<Expression>),
    Evaluate(Expression),
    Block(Vec<Statement>),
    If(Expression, Box<[Statement; 2]>),
    Loop(Box<Loop>),
    Switch(Expression, Vec<Case>),
    Break,
    Continue,
    Discard,
    Return(Option<Expression>),
}
