//! The interpreter. Each instruction runs over up to 256 vertices or fragments, which hides the cost of choosing it.

use super::code::{Instruction, Operand};
use super::op::with_op;
use super::{Bound, Lookup, Op};
use crate::shader::limits;
use crate::simd::{LANES, Lanes, dispatch, level, ones, x3};
use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;

/// Vectors in a register.
pub const WIDTH: usize = 16;
/// The first register has room to spread an instruction's scalar operands over the lanes.
pub(super) const RESERVED: u32 = 2;
/// The second has the iterations that each lane has left.
pub(super) const ALLOWANCE: u32 = 1;
/// In operations.
const LOOKUP_COST: u64 = 32;

type Register = [Lanes<f32>; WIDTH];

/// A thread's working memory.
#[derive(Default)]
pub struct Machine {
    registers: Vec<Register>,
}

/// The registers of one stage.
pub struct Frame<'a> {
    registers: &'a mut [Register],
    bound: &'a Bound,
}

impl Machine {
    #[inline]
    pub fn frame<'a>(&'a mut self, bound: &'a Bound) -> Frame<'a> {
        if self.registers.len() < bound.code.registers as usize {
            self.registers.resize(bound.code.registers as usize, Register::default());
        }
        Frame { registers: &mut self.registers, bound }
    }
}

impl Frame<'_> {
    #[inline(always)]
    pub fn get(&self, operand: Operand, index: usize) -> Lanes<f32> {
        match operand {
            Operand::Register(register) => self.registers[register as usize][index % WIDTH],
            Operand::Scalar(scalar) => Lanes([f32::from_bits(self.bound.scalars[scalar as usize]); LANES]),
        }
    }

    #[inline(always)]
    pub fn copy(&self, operand: Operand, to: &mut [Lanes<f32>]) {
        for (index, to) in to.iter_mut().enumerate() {
            *to = self.get(operand, index);
        }
    }

    #[inline(always)]
    pub fn register(&mut self, register: u32) -> &mut Register {
        &mut self.registers[register as usize]
    }

    /// `live` has the lanes whose results matter, for each vector in use. `sample` does the texture lookups.
    #[inline(never)]
    pub fn run(&mut self, live: &[u16], sample: &mut dyn FnMut(&Lookup, &mut Frame)) {
        let (live, Bound { code, runaway_work, .. }) = (&live[..live.len().min(WIDTH)], self.bound);
        let counts = code.has_loops.then(|| runaway_work.load(Relaxed) < limits::RUNAWAY_WORK);
        if let Some(may_repeat) = counts {
            let allowance = f32::from_bits(if may_repeat { limits::ITERATIONS + 1 } else { 0 });
            self.register(ALLOWANCE)[..live.len()].fill(Lanes([allowance; LANES]));
        }
        let operations = dispatch!(level(), _s => self.interpret(live, sample));
        if counts == Some(true) && operations >= limits::ITERATIONS.into() && self.was_cut_off(live) {
            runaway_work.fetch_add(operations * live.len() as u64, Relaxed);
        }
    }

    fn was_cut_off(&mut self, live: &[u16]) -> bool {
        let has_run_out = |left: &Lanes<f32>, lane| left.at(lane).to_bits() as i32 <= 0;
        self.register(ALLOWANCE)
            .iter()
            .zip(live)
            .any(|(left, &live)| ones(live.into()).any(|lane| has_run_out(left, lane)))
    }

    /// Returns the work that its loops took.
    #[inline(always)]
    fn interpret(&mut self, live: &[u16], sample: &mut dyn FnMut(&Lookup, &mut Frame)) -> u64 {
        let (bound, count, mut next, mut operations) = (self.bound, live.len(), 0, 0);
        while let Some(instruction) = bound.code.instructions.get(next) {
            next += 1;
            match *instruction {
                Instruction::Compute { op, ref from, to } => self.compute(op, from, to, count),
                Instruction::Difference { axis, from, to } => {
                    for index in 0..count {
                        let from = self.get(from, index);
                        self.register(to)[index] =
                            if axis == 0 { difference::<1>(from) } else { difference::<4>(from) };
                    }
                }
                Instruction::Gather { first, count: length, index: indices, to } => {
                    let table = &bound.scalars[first as usize..][..length as usize];
                    for index in 0..count {
                        for (from, to) in self.get(indices, index).0.iter().zip(&mut self.register(to)[index].0) {
                            *to = f32::from_bits(table[(from.to_bits() as usize).min(table.len() - 1)]);
                        }
                    }
                }
                Instruction::Lookup(ref lookup) => {
                    sample(lookup, self);
                    operations += LOOKUP_COST;
                }
                Instruction::Skip { mask, to } if !self.any(mask, live) => next = to,
                Instruction::Repeat { mask, to } if self.any(mask, live) => {
                    (next, operations) = (to, operations + (next - to) as u64);
                }
                Instruction::Skip { .. } | Instruction::Repeat { .. } => {}
            }
        }
        operations
    }

    /// The lanes of a vector in which a condition holds.
    #[inline(always)]
    pub fn lanes(&self, condition: Operand, index: usize) -> u16 {
        let (values, mut lanes) = (self.get(condition, index), 0);
        for lane in 0..LANES {
            lanes |= values.0[lane].to_bits() & 1 << lane;
        }
        lanes as u16
    }

    #[inline(always)]
    fn any(&self, mask: Operand, live: &[u16]) -> bool {
        for (index, live) in live.iter().enumerate() {
            if self.lanes(mask, index) & live != 0 {
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn compute(&mut self, op: Op, from: &[Operand; 3], to: u32, count: usize) {
        // The result may replace an operand.
        let cells = Cell::from_mut(self.registers.as_flattened_mut()).as_slice_of_cells();
        let (registers, scalars) = (cells.as_chunks::<WIDTH>().0, &self.bound.scalars);
        // The first vector, and the step to each next one.
        macro_rules! source {
            ($i:literal) => {
                match from[$i] {
                    Operand::Register(register) => (registers[register as usize].as_ptr(), 1),
                    Operand::Scalar(scalar) => {
                        registers[0][$i].set(Lanes([f32::from_bits(scalars[scalar as usize]); LANES]));
                        (registers[0][$i..].as_ptr(), 0)
                    }
                }
            };
        }
        let (sources, to) = ([source!(0), source!(1), source!(2)], &registers[to as usize]);
        with_op!(op, OP => for (index, to) in to.iter().enumerate().take(count) {
            // SAFETY: a source either does not step, or is a register, which is as long as `to`.
            let [a, b, c] = x3!(|i| unsafe { (*sources[i].0.add(index * sources[i].1)).get() });
            let mut result = Lanes([0.0; LANES]);
            for lane in 0..LANES {
                result.0[lane] = f32::from_bits(OP.apply(a.0[lane].to_bits(), b.0[lane].to_bits(), c.0[lane].to_bits()));
            }
            to.set(result);
        })
    }
}

#[inline(always)]
fn difference<const BIT: usize>(from: Lanes<f32>) -> Lanes<f32> {
    let mut to = from;
    for lane in 0..LANES {
        to.0[lane] = from.0[lane | BIT] - from.0[lane & !BIT];
    }
    to
}
