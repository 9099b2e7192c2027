//! From nodes to instructions: drops what no output needs, and gives the rest as few registers as a linear scan finds.

use super::code::{Instruction, Operand, Recipe};
use super::machine::{ALLOWANCE, RESERVED};
use super::{Builder, Code, Node, Op, Port, Value};
use crate::shader::limits;
use rustc_hash::FxHashMap;

impl Node {
    fn visit_operands(&self, mut visit: impl FnMut(usize)) {
        let mut visit = |value: Value| visit(value.0 as usize);
        match *self {
            Self::Constant(_) | Self::Uniform(_) | Self::Input(..) | Self::Loop => {}
            Self::Compute(_, from) => from.into_iter().for_each(visit),
            Self::Lookup(ref lookup) => drop(lookup.map(visit)),
            Self::Carry(carried, value) => [carried, value].into_iter().for_each(visit),
            Self::Difference(_, value) | Self::Gather { index: value, .. } | Self::Texel(value, _) => visit(value),
            Self::Count(value) => [value, Value::ZERO].into_iter().for_each(visit),
            Self::Carried(value) | Self::Repeat(value) | Self::Skip(value) | Self::Resume(value) => visit(value),
        }
    }
}

impl Builder {
    /// `None` if it needs too many registers or scalars.
    pub fn finish(&self, outputs: &[(Port, [Value; 4])]) -> Option<Code> {
        let results: Vec<_> = outputs.iter().flat_map(|output| output.1).map(|value| value.0 as usize).collect();
        let needed = self.needed(results.clone());
        let mut last_uses = self.last_uses(&needed);
        results.into_iter().for_each(|value| last_uses[value] = usize::MAX);
        let mut allocator = Allocator { places: vec![Operand::Scalar(0); needed.len()], ..Allocator::default() };
        allocator.code.registers = RESERVED;

        let nodes = || self.entries.iter().enumerate().filter(|(at, _)| needed[*at]);
        for (at, entry) in nodes() {
            if let Node::Input(port, component) = entry.node {
                allocator.input(at, port, component);
            }
        }
        let mut expiring: Vec<_> = nodes().map(|(at, _)| (last_uses[at], at)).collect();
        expiring.sort_unstable_by(|a, b| b.cmp(a));
        for (at, entry) in nodes() {
            while let Some((_, value)) = expiring.pop_if(|&mut (last_use, value)| last_use <= at && value < at) {
                if let Operand::Register(register) = allocator.places[value] {
                    allocator.free.push(register);
                }
            }
            allocator.translate(at, &entry.node, entry.is_scalar);
            if allocator.code.registers as usize > limits::REGISTERS
                || allocator.code.recipes.len() > limits::OPERATIONS
            {
                return None;
            }
        }
        let outputs =
            outputs.iter().map(|(port, values)| (*port, values.map(|value| allocator.place(value)))).collect();
        Some(Code { outputs, ..allocator.code }.summarized())
    }

    fn needed(&self, mut pending: Vec<usize>) -> Vec<bool> {
        let (mut needed, mut carries) = (vec![false; self.entries.len()], FxHashMap::default());
        for (at, entry) in self.entries.iter().enumerate() {
            match entry.node {
                Node::Loop | Node::Repeat(_) | Node::Resume(_) => pending.push(at),
                Node::Carry(carried, _) => drop(carries.insert(carried.0 as usize, at)),
                _ => {}
            }
        }
        while let Some(at) = pending.pop() {
            if !std::mem::replace(&mut needed[at], true) {
                self.entries[at].node.visit_operands(|operand| pending.push(operand));
                pending.extend(carries.get(&at));
            }
        }
        needed
    }

    /// A value that a loop uses and does not make lasts to the loop's end.
    fn last_uses(&self, needed: &[bool]) -> Vec<usize> {
        let (mut last_uses, mut open, mut ends) = (vec![0; needed.len()], Vec::new(), FxHashMap::default());
        for (at, entry) in self.entries.iter().enumerate() {
            match entry.node {
                Node::Loop => open.push(at),
                Node::Repeat(_) => ends.extend(open.pop().map(|start| (start, at))),
                _ => {}
            }
        }
        for (at, entry) in self.entries.iter().enumerate().filter(|(at, _)| needed[*at]) {
            entry.node.visit_operands(|operand| {
                let is_input = matches!(self.entries[operand].node, Node::Input(..));
                let end = open.iter().find(|&&start| is_input || start > operand).map_or(at, |start| ends[start]);
                last_uses[operand] = last_uses[operand].max(end);
            });
            last_uses[at] = last_uses[at].max(at);
            match entry.node {
                Node::Loop => open.push(at),
                Node::Repeat(_) => drop(open.pop()),
                _ => {}
            }
        }
        last_uses
    }
}

#[derive(Default)]
struct Allocator {
    code: Code,
    /// Of each node's value.
    places: Vec<Operand>,
    free: Vec<u32>,
    /// The instructions that start the open loops and skipped stretches.
    open: Vec<usize>,
    /// The first scalar of each run of uniforms that is indexed.
    tables: FxHashMap<[u32; 3], u32>,
}

impl Allocator {
    fn place(&self, value: Value) -> Operand {
        self.places[value.0 as usize]
    }

    fn number(&self, value: Value) -> u32 {
        let (Operand::Register(number) | Operand::Scalar(number)) = self.place(value);
        number
    }

    fn register(&mut self, at: usize) -> u32 {
        let register = self.free.pop().unwrap_or(self.code.registers);
        self.code.registers = self.code.registers.max(register + 1);
        self.places[at] = Operand::Register(register);
        register
    }

    fn scalar(&mut self, at: usize, recipe: Recipe) {
        self.places[at] = Operand::Scalar(self.code.recipes.len() as u32);
        self.code.recipes.push(recipe);
    }

    fn input(&mut self, at: usize, port: Port, component: u8) {
        let (register, inputs) = (self.register(at), &mut self.code.inputs);
        let index = inputs.iter().position(|input| input.0 == port).unwrap_or(inputs.len());
        inputs.resize(inputs.len().max(index + 1), (port, [None; 4]));
        inputs[index].1[usize::from(component)] = Some(register);
    }

    fn translate(&mut self, at: usize, node: &Node, is_scalar: bool) {
        let copy = |from, to| Instruction::Compute { op: Op::Copy, from: [from; 3], to };
        let here = self.code.instructions.len();
        let instruction = match *node {
            Node::Input(..) => return,
            Node::Constant(bits) => return self.scalar(at, Recipe::Constant(bits)),
            Node::Uniform(offset) => return self.scalar(at, Recipe::Uniform(offset)),
            Node::Compute(op, from) if is_scalar => {
                return self.scalar(at, Recipe::Compute(op, from.map(|value| self.number(value))));
            }
            Node::Compute(op, from) => {
                Instruction::Compute { op, from: from.map(|value| self.place(value)), to: self.register(at) }
            }
            Node::Difference(axis, from) => {
                Instruction::Difference { axis, from: self.place(from), to: self.register(at) }
            }
            Node::Gather { first, stride, count, index } => {
                let recipes = &mut self.code.recipes;
                let first = *self.tables.entry([first, stride, count]).or_insert_with(|| {
                    recipes.extend((0..count).map(|i| Recipe::Uniform(first + i * stride)));
                    recipes.len() as u32 - count
                });
                Instruction::Gather { first, count, index: self.place(index), to: self.register(at) }
            }
            Node::Lookup(ref lookup) => Instruction::Lookup(Box::new(lookup.map(|value| self.place(value)))),
            Node::Texel(_, component) => {
                let register = self.register(at);
                if let Some(Instruction::Lookup(lookup)) = self.code.instructions.last_mut() {
                    lookup.results[usize::from(component)] = Some(register);
                }
                return;
            }
            Node::Carried(first) => copy(self.place(first), self.register(at)),
            Node::Carry(carried, value) => copy(self.place(value), self.number(carried)),
            Node::Count(mask) => {
                // A lane in the mask is -1.
                let (left, zero) = (Operand::Register(ALLOWANCE), self.place(Value::ZERO));
                let count =
                    Instruction::Compute { op: Op::IntAdd, from: [left, self.place(mask), left], to: ALLOWANCE };
                self.code.instructions.push(count);
                Instruction::Compute { op: Op::IntLess, from: [zero, left, left], to: self.register(at) }
            }
            Node::Loop => return self.open.push(here),
            Node::Repeat(mask) => Instruction::Repeat { mask: self.place(mask), to: self.open.pop().unwrap_or(here) },
            Node::Skip(mask) => {
                self.open.push(here);
                Instruction::Skip { mask: self.place(mask), to: here }
            }
            Node::Resume(_) => {
                if let Some(Instruction::Skip { to, .. }) =
                    self.open.pop().map(|skip| &mut self.code.instructions[skip])
                {
                    *to = here;
                }
                return;
            }
        };
        self.code.instructions.push(instruction);
    }
}
