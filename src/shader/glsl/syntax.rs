//! What the parser makes: the source's structure, with no name resolved.

use super::Location;
use super::lexer::Token;
use crate::shader::Scalar;

pub struct Expression {
    pub at: Location,
    pub form: Form,
    pub depth: usize,
}

pub enum Form {
    Literal(Scalar, u32),
    Name(Token),
    Prefix(Token, Box<Expression>),
    Postfix(Token, Box<Expression>),
    /// Assignments and the comma too.
    Binary(Token, Box<[Expression; 2]>),
    Conditional(Box<[Expression; 3]>),
    Index(Box<[Expression; 2]>),
    Field(Box<Expression>, Token),
    Length(Box<Expression>),
    /// A function or a constructor.
    Call(Token, Box<Brackets>, Vec<Expression>),
}

pub enum Brackets {
    None,
    Empty,
    Sized(Expression),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Storage {
    #[default]
    Plain,
    Const,
    Attribute,
    Uniform,
    Varying,
    /// Of a fragment shader.
    Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    In,
    Out,
    InOut,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Low,
    Medium,
    High,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Qualifiers {
    pub storage: Storage,
    pub direction: Option<Direction>,
    pub precision: Option<Precision>,
    pub invariant: bool,
    pub centroid: bool,
    pub interpolation: Option<Interpolation>,
    pub layout: Layout,
}

impl Qualifiers {
    pub fn is_flat(self) -> bool {
        self.interpolation == Some(Interpolation::Flat)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interpolation {
    Smooth,
    Flat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    Shared,
    Packed,
    Std140,
}

/// GLSL ES 3.00, section 4.3.8.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub location: Option<u32>,
    pub packing: Option<Packing>,
    pub row_major: Option<bool>,
}

pub enum Base {
    Named(Token),
    Structure(Option<Token>, Vec<Variables>),
}

pub struct Specifier {
    pub at: Location,
    pub qualifiers: Qualifiers,
    pub base: Base,
    pub brackets: Brackets,
}

pub struct Declarator {
    pub name: Token,
    pub brackets: Brackets,
    pub initializer: Option<Expression>,
}

/// A parameter is one of these too, with one declarator or none.
pub struct Variables {
    pub specifier: Specifier,
    pub declarators: Vec<Declarator>,
}

pub struct UniformBlock {
    pub qualifiers: Qualifiers,
    pub name: Token,
    pub members: Vec<Variables>,
    pub instance: Option<Declarator>,
}

pub struct Function {
    pub result: Specifier,
    pub name: Token,
    pub parameters: Vec<Variables>,
    pub body: Option<Vec<Statement>>,
}

pub struct Loop {
    pub start: Option<Statement>,
    /// An expression, or the declaration of one variable.
    pub condition: Option<Statement>,
    pub step: Option<Expression>,
    pub body: Statement,
    pub tests_first: bool,
}

pub enum Statement {
    Variables(Box<Variables>),
    Function(Box<Function>),
    Precision(Box<Specifier>),
    Invariant(Vec<Token>),
    UniformBlock(Box<UniformBlock>),
    /// The default for the blocks that follow.
    Layout(Location, Qualifiers),
    Expression(Expression),
    Block(Vec<Statement>),
    If(Expression, Box<[Statement; 2]>),
    Loop(Box<Loop>),
    Switch(Expression, Vec<Statement>),
    /// `None` is the default.
    Case(Location, Option<Expression>),
    /// break, continue, discard or return.
    Jump(Token, Option<Expression>),
}
