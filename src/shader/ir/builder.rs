//! Collects a stage's operations in static single assignment form, folding constants and sharing equal work.

use super::{Lookup, Op, Port};
use rustc_hash::FxHashMap;

/// The number of the node that makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(pub(super) u32);

impl Value {
    /// Also false, and the integer.
    pub const ZERO: Self = Self(0);
    pub const TRUE: Self = Self(1);
    pub const ONE: Self = Self(2);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(u32),
    /// A word of the program's uniform storage.
    Uniform(u32),
    Input(Port, u8),
    Compute(Op, [Value; 3]),
    Difference(u8, Value),
    Gather {
        first: u32,
        stride: u32,
        count: u32,
        index: Value,
    },
    /// Its `Texel`s follow it at once.
    Lookup(Box<Lookup<Value>>),
    Texel(Value, u8),
    /// A value that a loop changes, with its first contents.
    Carried(Value),
    /// Gives a `Carried` new contents.
    Carry(Value, Value),
    Loop,
    /// Counts an iteration for the lanes in the mask. Its value says which lanes may have another.
    Count(Value),
    /// Ends the innermost loop, unless a lane is in the mask.
    Repeat(Value),
    /// What follows, up to the `Resume` that names it, may be left out if no lane is in the mask.
    Skip(Value),
    Resume(Value),
}

pub(super) struct Entry {
    pub node: Node,
    /// The same in all lanes, and known before the stage runs.
    pub is_scalar: bool,
    /// False once the loop or the skipped stretch that holds it has ended.
    is_shareable: bool,
}

pub struct Builder {
    pub(super) entries: Vec<Entry>,
    known: FxHashMap<Node, Value>,
}

impl Default for Builder {
    fn default() -> Self {
        let mut builder = Self { entries: Vec::new(), known: FxHashMap::default() };
        for bits in [0, !0, 1f32.to_bits()] {
            builder.constant(bits);
        }
        builder
    }
}

impl Builder {
    pub fn position(&self) -> usize {
        self.entries.len()
    }

    pub fn roll_back(&mut self, position: usize) {
        self.entries.truncate(position);
    }

    /// Keeps later code from reusing what was computed from `position` on.
    pub fn seal(&mut self, position: usize) {
        for entry in &mut self.entries[position..] {
            entry.is_shareable = entry.is_scalar || matches!(entry.node, Node::Input(..));
        }
    }

    /// Gives each `Carried` its next value, all at once, and ends the loop whose `Carried`s start at `position`.
    pub fn end_loop(&mut self, position: usize, changes: impl Iterator<Item = [Value; 2]>, mask: Value) {
        let carry = |[carried, value]: [Value; 2]| match self.node(value) {
            Node::Carried(_) => Node::Carry(carried, self.push(Node::Compute(Op::Copy, [value; 3]))),
            _ => Node::Carry(carried, value),
        };
        for node in changes.map(carry).collect::<Vec<_>>() {
            self.push(node);
        }
        self.push(Node::Repeat(mask));
        self.seal(position);
    }

    /// A rough count of instructions from `position` on.
    pub fn cost(&self, position: usize) -> usize {
        let cost = |entry: &Entry| match entry.node {
            Node::Lookup(_) | Node::Loop => 32,
            _ => usize::from(!entry.is_scalar),
        };
        self.entries[position..].iter().map(cost).sum()
    }

    fn node(&self, value: Value) -> &Node {
        &self.entries[value.0 as usize].node
    }

    fn is_scalar(&self, value: Value) -> bool {
        self.entries[value.0 as usize].is_scalar
    }

    pub fn push(&mut self, node: Node) -> Value {
        let is_scalar = match &node {
            Node::Constant(_) | Node::Uniform(_) => true,
            Node::Compute(op, from) => *op != Op::Copy && from.iter().all(|&value| self.is_scalar(value)),
            _ => false,
        };
        self.entries.push(Entry { node, is_scalar, is_shareable: true });
        Value(self.entries.len() as u32 - 1)
    }

    /// As `push`, for a node whose value depends on its operands alone.
    pub fn share(&mut self, node: Node) -> Value {
        let holds =
            |value: &&Value| self.entries.get(value.0 as usize).is_some_and(|e| e.is_shareable && e.node == node);
        if let Some(&value) = self.known.get(&node).filter(holds) {
            return value;
        }
        let value = self.push(node.clone());
        self.known.insert(node, value);
        value
    }

    pub fn constant(&mut self, bits: u32) -> Value {
        self.share(Node::Constant(bits))
    }

    pub fn float(&mut self, number: f32) -> Value {
        self.constant(number.to_bits())
    }

    pub fn as_constant(&self, value: Value) -> Option<u32> {
        if let Node::Constant(bits) = *self.node(value) { Some(bits) } else { None }
    }

    fn as_product(&self, value: Value) -> Option<[Value; 2]> {
        match *self.node(value) {
            Node::Compute(Op::Multiply, [a, b, _]) if !self.is_scalar(value) => Some([a, b]),
            _ => None,
        }
    }

    fn compute(&mut self, op: Op, from: [Value; 3]) -> Value {
        if let [Some(a), Some(b), Some(c)] = from.map(|value| self.as_constant(value)) {
            return self.constant(op.apply(a, b, c));
        }
        match (op, from) {
            (Op::Multiply, [Value::ONE, x, _] | [x, Value::ONE, _])
            | (Op::Divide, [x, Value::ONE, _])
            | (Op::And, [Value::TRUE, x, _] | [x, Value::TRUE, _])
            | (Op::Add | Op::Or | Op::IntAdd, [Value::ZERO, x, _] | [x, Value::ZERO, _])
            | (Op::Select, [Value::TRUE, x, _] | [Value::ZERO, _, x] | [x, Value::TRUE, Value::ZERO]) => x,
            // No language here asks for NaNs, or for the sign of a zero. A filter's zero weights then cost no lookup.
            (Op::And | Op::Multiply, [Value::ZERO, ..] | [_, Value::ZERO, _]) => Value::ZERO,
            (Op::And | Op::Or, [x, y, _]) | (Op::Select, [_, x, y]) if x == y => x,
            (Op::Add, [x, y, _]) => self.share(match (self.as_product(x), self.as_product(y)) {
                (_, Some([a, b])) => Node::Compute(Op::MultiplyAdd, [a, b, x]),
                (Some([a, b]), _) => Node::Compute(Op::MultiplyAdd, [a, b, y]),
                _ => Node::Compute(op, from),
            }),
            _ => self.share(Node::Compute(op, from)),
        }
    }

    pub fn unary(&mut self, op: Op, a: Value) -> Value {
        self.compute(op, [a, Value::ZERO, Value::ZERO])
    }

    pub fn binary(&mut self, op: Op, a: Value, b: Value) -> Value {
        self.compute(op, [a, b, Value::ZERO])
    }

    pub fn select(&mut self, condition: Value, yes: Value, no: Value) -> Value {
        self.compute(Op::Select, [condition, yes, no])
    }

    pub fn not(&mut self, a: Value) -> Value {
        self.binary(Op::Xor, a, Value::TRUE)
    }

    /// Adds from the first product on, as fixed-function transformation does.
    pub fn dot(&mut self, pairs: impl Iterator<Item = (Value, Value)>) -> Value {
        let products: Vec<_> = pairs.map(|(a, b)| self.binary(Op::Multiply, a, b)).collect();
        products.into_iter().reduce(|sum, product| self.binary(Op::Add, sum, product)).unwrap_or(Value::ZERO)
    }

    pub fn difference(&mut self, axis: u8, a: Value) -> Value {
        if self.is_scalar(a) { Value::ZERO } else { self.share(Node::Difference(axis, a)) }
    }

    pub fn lookup(&mut self, lookup: Lookup<Value>) -> [Value; 4] {
        let lookup = self.push(Node::Lookup(Box::new(lookup)));
        [0, 1, 2, 3].map(|component| self.push(Node::Texel(lookup, component)))
    }

    /// Whether an integer equals `number`.
    pub fn is(&mut self, index: Value, number: usize) -> Value {
        let number = self.constant(number as u32);
        self.binary(Op::IntEqual, index, number)
    }

    /// One of `choices`, which are not empty. An index outside them gives the last.
    pub fn pick(&mut self, choices: &[Value], index: Value) -> Value {
        let last = choices.len() - 1;
        if let Some(index) = self.as_constant(index) {
            return choices[last.min(index as usize)];
        }
        if let [a, b, _, ..] = *choices
            && let (&Node::Uniform(first), &Node::Uniform(second)) = (self.node(a), self.node(b))
            && let Some(stride) = second.checked_sub(first)
            && (0..).zip(choices).all(|(i, &choice)| *self.node(choice) == Node::Uniform(first + i * stride))
        {
            return self.share(Node::Gather { first, stride, count: choices.len() as u32, index });
        }
        (0..last).fold(choices[last], |others, i| {
            let chosen = self.is(index, i);
            self.select(chosen, choices[i], others)
        })
    }
}
