//! From the checked tree to the intermediate form. Calls are inlined, and a variable is just the values it now has.

mod built_ins;
mod expressions;
mod flow;
mod lookups;
mod numbers;

use super::syntax::Direction;
use super::tree::{Expression, Function, Loop, Shader, Statement};
use super::{Outcome, Stage};
use crate::shader::{Builder, SamplerType, Value, limits};
use flow::{Carried, State};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// Where a variable's scalars are.
#[derive(Clone)]
pub enum Home {
    /// In the state.
    Slots(Range<usize>),
    Fixed(Rc<[Value]>),
}

/// The function that is being inlined. Exits are named by their place in `Lowerer::exits`.
#[derive(Clone, Default)]
struct Activation {
    shader: usize,
    result: Range<usize>,
    returns_to: usize,
    breaks_to: usize,
    continues_to: usize,
}

#[derive(Default)]
pub struct Lowerer<'a> {
    pub builder: Builder,
    shaders: &'a [&'a Shader],
    samplers: &'a [(SamplerType, usize)],
    /// For each variable of each shader.
    pub homes: Vec<Vec<Home>>,
    state: State,
    /// The lanes that have jumped to the end of main, or of an open function, loop or iteration.
    exits: Vec<State>,
    activation: Activation,
    /// The slot that says whether the fragment is discarded.
    discarded: usize,
    depth: usize,
    work: usize,
    /// For the loops that were not worth unrolling: what each carried around when it was last lowered.
    known_loops: FxHashMap<*const Loop, Carried>,
}

/// The value of an operation on constants.
pub fn fold(expression: &Expression) -> Outcome<Vec<u32>> {
    let mut lowerer = Lowerer::default();
    let values = lowerer.expression(expression)?;
    values
        .into_iter()
        .map(|value| lowerer.builder.as_constant(value).ok_or("the value is not constant".into()))
        .collect()
}

/// The shader that defines a function, and the definition.
pub fn definition<'a>(shaders: &[&'a Shader], declared: &Function) -> Option<(usize, &'a Function)> {
    let defines = |function: &&Function| {
        function.body.is_some() && function.name == declared.name && function.types().eq(declared.types())
    };
    shaders.iter().enumerate().find_map(|(index, shader)| Some((index, shader.functions.iter().find(defines)?)))
}

impl<'a> Lowerer<'a> {
    /// The caller then gives each global variable its home.
    pub fn new(shaders: &'a [&'a Shader], samplers: &'a [(SamplerType, usize)]) -> Self {
        let homes = shaders.iter().map(|shader| vec![Home::Slots(0..0); shader.variables.len()]).collect();
        Self { shaders, samplers, homes, ..Self::default() }
    }

    /// Runs the initializers and main. Returns whether the fragment is discarded.
    pub fn run(&mut self, main: (usize, &Function)) -> Outcome<Value> {
        self.discarded = self.allocate(&[Value::ZERO])?.start;
        self.with_exit(|lowerer| {
            for (index, shader) in lowerer.shaders.iter().enumerate() {
                lowerer.activation.shader = index;
                shader.initializers.iter().try_for_each(|statement| lowerer.statement(statement))?;
            }
            lowerer.inline(main, &[]).map(drop)
        })?;
        Ok(self.state[self.discarded])
    }

    fn stage(&self) -> Option<Stage> {
        self.shaders.first().map(|shader| shader.stage)
    }

    fn spend(&mut self, work: usize) -> Outcome {
        self.work += work + 8;
        let fits = self.work <= limits::WORK
            && self.builder.position() <= limits::OPERATIONS
            && self.depth <= limits::OPERATOR_DEPTH + limits::NESTING;
        if fits {
            Ok(())
        } else {
            Err("the shader is too large or too deeply nested once its functions are inlined".into())
        }
    }

    pub fn allocate(&mut self, values: &[Value]) -> Outcome<Range<usize>> {
        self.spend(values.len())?;
        let first = self.state.len();
        self.state.edit().extend(values);
        Ok(first..self.state.len())
    }

    pub fn read<'s>(&'s self, home: &'s Home) -> &'s [Value] {
        match home {
            Home::Slots(slots) => &self.state[slots.clone()],
            Home::Fixed(values) => values,
        }
    }

    /// Frees the slots that `body` allocates.
    fn scoped<T>(&mut self, body: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let length = self.state.len();
        let result = body(self)?;
        if self.state.len() > length {
            self.state.edit().truncate(length);
        }
        Ok(result)
    }

    fn store(&mut self, slots: Range<usize>, values: &[Value]) {
        self.state.edit()[slots].copy_from_slice(values);
    }

    fn statement(&mut self, statement: &Statement) -> Outcome {
        if self.state.is_dead() {
            return Ok(());
        }
        self.spend(0)?;
        self.depth += 1;
        match statement {
            &Statement::Declare(id, ref value) => self.declare(id, value.as_ref())?,
            Statement::Evaluate(expression) => drop(self.expression(expression)?),
            Statement::Block(inner) => {
                self.scoped(|lowerer| inner.iter().try_for_each(|statement| lowerer.statement(statement)))?
            }
            Statement::If(condition, branches) => {
                let condition = self.expression(condition)?[0];
                self.branch(condition, &mut |lowerer, side| lowerer.statement(&branches[side]).map(|()| Vec::new()))?;
            }
            Statement::Loop(source) => self.iterate(source)?,
            Statement::Switch(selector, cases) => self.switch(selector, cases)?,
            Statement::Break => self.leave(self.activation.breaks_to)?,
            Statement::Continue => self.leave(self.activation.continues_to)?,
            Statement::Discard => {
                let slot = self.discarded;
                self.state.edit()[slot] = Value::TRUE;
                self.leave(0)?;
            }
            Statement::Return(value) => {
                if let Some(value) = value {
                    let values = self.expression(value)?;
                    self.store(self.activation.result.clone(), &values);
                }
                self.leave(self.activation.returns_to)?;
            }
        }
        self.depth -= 1;
        Ok(())
    }

    #[inline(never)]
    fn declare(&mut self, id: usize, value: Option<&Expression>) -> Outcome {
        let shader = self.activation.shader;
        let variable = &self.shaders[shader].variables[id];
        let values = match value {
            Some(value) => self.expression(value)?,
            None => vec![Value::ZERO; variable.size()],
        };
        match self.homes[shader][id].clone() {
            Home::Slots(slots) if variable.is_global => self.store(slots, &values),
            _ => self.homes[shader][id] = Home::Slots(self.allocate(&values)?),
        }
        Ok(())
    }

    /// GLSL 1.20, section 6.1.1.
    #[inline(never)]
    fn call(&mut self, id: usize, arguments: &[Expression]) -> Outcome<Vec<Value>> {
        let declared = &self.shaders[self.activation.shader].functions[id];
        let own = declared.body.is_some().then_some((self.activation.shader, declared));
        let found = own.or_else(|| definition(self.shaders, declared));
        let (shader, function) = found.ok_or_else(|| format!("the function '{}' is not defined", declared.name))?;
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        for (index, argument) in arguments.iter().enumerate() {
            if declared.direction(index) == Direction::In {
                inputs.push(self.expression(argument)?);
                continue;
            }
            let place = self.place(argument)?;
            inputs.push(self.load(&place));
            outputs.push((index, place));
        }
        let (result, finals) = self.inline((shader, function), &inputs)?;
        for (index, place) in outputs {
            let values = self.convert(&finals[index], &function.parameters[index].0, &arguments[index].ty);
            self.assign(&place, &values);
        }
        Ok(result)
    }

    /// The result, and the last values of the parameters.
    fn inline(
        &mut self,
        (shader, function): (usize, &Function),
        inputs: &[Vec<Value>],
    ) -> Outcome<(Vec<Value>, Vec<Vec<Value>>)> {
        let (variables, statements) = function.body.as_ref().expect("only definitions are inlined");
        self.scoped(|lowerer| {
            for (&id, values) in variables.iter().zip(inputs) {
                lowerer.homes[shader][id] = Home::Slots(lowerer.allocate(values)?);
            }
            let result = lowerer.allocate(&vec![Value::ZERO; function.result.size()])?;
            let activation =
                Activation { shader, result: result.clone(), returns_to: lowerer.exits.len(), ..Activation::default() };
            let caller = std::mem::replace(&mut lowerer.activation, activation);
            lowerer.with_exit(|lowerer| statements.iter().try_for_each(|statement| lowerer.statement(statement)))?;
            lowerer.activation = caller;
            let finals = variables.iter().map(|&id| lowerer.read(&lowerer.homes[shader][id]).to_vec());
            Ok((lowerer.state[result].to_vec(), finals.collect()))
        })
    }
}
