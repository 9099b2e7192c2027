//! Control flow. All lanes go through both sides of a branch, and where paths meet, each lane selects its own values.

use super::Lowerer;
use crate::shader::glsl::Outcome;
use crate::shader::glsl::tree::{Case, Expression, Loop};
use crate::shader::{Node, Op, Value};
use std::collections::BTreeSet;
use std::rc::Rc;

/// A stretch that costs more is skipped when no lane needs it.
const WORTH_SKIPPING: usize = 12;
/// A loop with a constant condition is unrolled if it ends within this many iterations and this cost.
const UNROLLED_ITERATIONS: usize = 64;
const UNROLLED_COST: usize = 1024;

const MASK: usize = 0;

/// The mask of the lanes that are on a path, then the value of each slot on it.
#[derive(Clone)]
pub struct State(Rc<Vec<Value>>);

impl Default for State {
    fn default() -> Self {
        Self(Rc::new(vec![Value::TRUE]))
    }
}

impl std::ops::Deref for State {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.0
    }
}

impl State {
    pub fn edit(&mut self) -> &mut Vec<Value> {
        Rc::make_mut(&mut self.0)
    }

    pub fn is_dead(&self) -> bool {
        self[MASK] == Value::ZERO
    }

    fn with_mask(&self, mask: Value) -> Self {
        let mut state = self.clone();
        state.edit()[MASK] = mask;
        state
    }
}

/// Pairs of a path and a slot.
pub type Carried = BTreeSet<(usize, usize)>;

/// Lowers side 0 or 1 of a branch.
type Sides<'s, 'a> = &'s mut dyn FnMut(&mut Lowerer<'a>, usize) -> Outcome<Vec<Value>>;

impl<'a> Lowerer<'a> {
    /// Joins two paths; the lanes of the first are where `condition` holds. Slots that only one has are out of scope.
    fn merge(&mut self, condition: Value, yes: &State, no: &State, mask: Value) -> Outcome<State> {
        self.spend(no.len() / 4)?;
        let mut choose = |(&a, &b): (&Value, &Value)| match () {
            () if a == b || no.is_dead() => a,
            () if yes.is_dead() => b,
            () => self.builder.select(condition, a, b),
        };
        Ok(State(Rc::new([mask].into_iter().chain(yes.iter().zip(no.iter()).skip(1).map(&mut choose)).collect())))
    }

    /// Sends the current lanes to an exit.
    pub(super) fn leave(&mut self, exit: usize) -> Outcome {
        let (leaving, left) = (self.state.clone(), self.exits[exit].clone());
        let mask = self.builder.binary(Op::Or, leaving[MASK], left[MASK]);
        self.exits[exit] = self.merge(leaving[MASK], &leaving, &left, mask)?;
        self.state = leaving.with_mask(Value::ZERO);
        Ok(())
    }

    /// Opens an exit, which leads to the end of `body`.
    pub(super) fn with_exit(&mut self, body: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let masks = |exits: &[State]| exits.iter().map(|exit| exit[MASK]).collect::<Vec<_>>();
        let (entering, outer) = (self.state[MASK], masks(&self.exits));
        self.exits.push(self.state.with_mask(Value::ZERO));
        body(self)?;
        let (left, arriving) = (self.exits.pop().expect("it was pushed above"), self.state.clone());
        let mask = if masks(&self.exits) == outer {
            entering
        } else {
            self.builder.binary(Op::Or, left[MASK], arriving[MASK])
        };
        self.state = self.merge(left[MASK], &left, &arriving, mask)?;
        Ok(())
    }

    /// Lets `body` be skipped when no lane is on the path. What it computes is then garbage, which no lane selects.
    fn skippable<T>(&mut self, body: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let (mask, start, exits) = (self.state[MASK], self.builder.position(), self.exits.clone());
        let skip = self.builder.push(Node::Skip(mask));
        let result = body(self)?;
        self.spend((self.builder.position() - start) / 8)?;
        if self.builder.cost(start) > WORTH_SKIPPING {
            self.builder.push(Node::Resume(skip));
            self.builder.seal(start);
            self.state = self.state.with_mask(self.builder.binary(Op::And, mask, self.state[MASK]));
            for (index, old) in exits.iter().enumerate() {
                let new = self.exits[index].clone();
                if !Rc::ptr_eq(&new.0, &old.0) {
                    let left = self.builder.select(mask, new[MASK], old[MASK]);
                    self.exits[index] = self.merge(mask, &new, old, left)?;
                }
            }
        }
        Ok(result)
    }

    #[inline(never)]
    pub(super) fn branch(&mut self, condition: Value, sides: Sides<'_, 'a>) -> Outcome<Vec<Value>> {
        if let Some(constant) = self.builder.as_constant(condition) {
            return sides(self, usize::from(constant == 0));
        }
        let (before, opposite) = (self.state.clone(), self.builder.not(condition));
        let masks = [condition, opposite].map(|holds| self.builder.binary(Op::And, before[MASK], holds));
        let mut lower = |side: usize| -> Outcome<_> {
            self.state = before.with_mask(masks[side]);
            Ok((self.skippable(|lowerer| sides(lowerer, side))?, self.state.clone()))
        };
        let ((first, yes), (second, no)) = (lower(0)?, lower(1)?);
        let mask = if [yes[MASK], no[MASK]] == masks {
            before[MASK]
        } else {
            self.builder.binary(Op::Or, yes[MASK], no[MASK])
        };
        self.state = self.merge(condition, &yes, &no, mask)?;
        Ok(first.into_iter().zip(second).map(|(a, b)| self.builder.select(condition, a, b)).collect())
    }

    /// A lane joins the path at its label, and stays on it until it breaks.
    #[inline(never)]
    pub(super) fn switch(&mut self, selector: &Expression, cases: &[Case]) -> Outcome {
        let (selector, mut any, mut has_joined) = (self.expression(selector)?[0], Value::ZERO, Value::ZERO);
        self.spend(cases.len())?;
        let matches: Vec<_> = cases.iter().map(|case| Some(self.builder.is(selector, case.label? as usize))).collect();
        if matches.contains(&None) {
            matches.iter().flatten().for_each(|&matches| any = self.builder.binary(Op::Or, any, matches));
        }
        let outer = std::mem::replace(&mut self.activation.breaks_to, self.exits.len());
        self.with_exit(|lowerer| {
            for (case, joins) in cases.iter().zip(matches) {
                let joins = joins.unwrap_or_else(|| lowerer.builder.not(any));
                has_joined = lowerer.builder.binary(Op::Or, has_joined, joins);
                lowerer.branch(has_joined, &mut |lowerer, side| {
                    let mut body = case.body.iter().filter(|_| side == 0);
                    body.try_for_each(|statement| lowerer.statement(statement)).map(|()| Vec::new())
                })?;
            }
            Ok(())
        })?;
        self.activation.breaks_to = outer;
        Ok(())
    }

    /// Lets the lanes out that fail a loop's condition or, if it `counts`, have had all their iterations. Returns
    /// whether the condition is constant.
    fn test(&mut self, source: &Loop, counts: bool) -> Outcome<bool> {
        let mut holds =
            source.condition.as_ref().map_or(Ok(Value::TRUE), |test| self.expression(test).map(|holds| holds[0]))?;
        let mask = self.state[MASK];
        if counts && !self.state.is_dead() {
            let has_more = self.builder.push(Node::Count(mask));
            holds = self.builder.binary(Op::And, holds, has_more);
        }
        let fails = self.builder.not(holds);
        self.state = self.state.with_mask(self.builder.binary(Op::And, mask, fails));
        self.leave(self.activation.breaks_to)?;
        self.state = self.state.with_mask(self.builder.binary(Op::And, mask, holds));
        Ok(self.builder.as_constant(holds).is_some())
    }

    fn iteration(&mut self, source: &Loop, counts: bool) -> Outcome<bool> {
        let outer = std::mem::replace(&mut self.activation.continues_to, self.exits.len());
        self.with_exit(|lowerer| lowerer.statement(&source.body))?;
        self.activation.continues_to = outer;
        source.step.iter().try_for_each(|step| self.expression(step).map(drop))?;
        self.test(source, counts)
    }

    #[inline(never)]
    pub(super) fn iterate(&mut self, source: &Loop) -> Outcome {
        let outer = std::mem::replace(&mut self.activation.breaks_to, self.exits.len());
        self.with_exit(|lowerer| {
            let may_unroll = !lowerer.known_loops.contains_key(&std::ptr::from_ref(source))
                && source.condition.is_some()
                && source.step.is_some();
            let (mut is_constant, mut count, entering) =
                (!source.tests_first || lowerer.test(source, false)?, 0, lowerer.state[MASK]);
            let (start, before) = (lowerer.builder.position(), lowerer.paths());
            while !lowerer.state.is_dead() {
                let is_small = count < UNROLLED_ITERATIONS && lowerer.builder.cost(start) < UNROLLED_COST;
                if !(is_constant && is_small && may_unroll) {
                    lowerer.builder.roll_back(start);
                    lowerer.set_paths(&before);
                    return lowerer.repeat(source);
                }
                is_constant = match lowerer.state[MASK] == entering {
                    true => lowerer.iteration(source, false)?,
                    false => lowerer.skippable(|lowerer| lowerer.iteration(source, false))?,
                };
                count += 1;
            }
            Ok(())
        })?;
        self.activation.breaks_to = outer;
        Ok(())
    }

    fn paths(&self) -> Vec<State> {
        [&self.state].into_iter().chain(&self.exits).cloned().collect()
    }

    fn set_paths(&mut self, paths: &[State]) {
        (self.state, self.exits) = (paths[0].clone(), paths[1..].to_vec());
    }

    /// A loop that stays one. The body is lowered until it changes no value that is not carried around.
    fn repeat(&mut self, source: &Loop) -> Outcome {
        let (start, before, mut carried) = (self.builder.position(), self.paths(), BTreeSet::from([(0, MASK)]));
        // Starting from what is known keeps nested loops from taking exponential time.
        let known = self.known_loops.get(&std::ptr::from_ref(source)).into_iter().flatten();
        carried.extend(known.filter(|&&(path, slot)| before.get(path).is_some_and(|path| slot < path.len())));
        loop {
            let (mut entry, known) = (before.clone(), carried.len());
            for &(path, slot) in &carried {
                entry[path].edit()[slot] = self.builder.push(Node::Carried(before[path][slot]));
            }
            self.set_paths(&entry);
            self.builder.push(Node::Loop);
            self.iteration(source, true)?;
            let after = self.paths();
            for (path, (old, new)) in entry.iter().zip(&after).enumerate() {
                self.spend(old.len() / 4)?;
                carried.extend((0..old.len()).filter(|&slot| old[slot] != new[slot]).map(|slot| (path, slot)));
            }
            if carried.len() == known {
                self.builder.end_loop(
                    start,
                    carried.iter().map(|&(path, slot)| [entry[path][slot], after[path][slot]]),
                    entry[0][MASK],
                );
                self.set_paths(&entry);
                self.known_loops.insert(source, carried);
                self.state = self.state.with_mask(Value::ZERO);
                return Ok(());
            }
            self.builder.roll_back(start);
        }
    }
}
