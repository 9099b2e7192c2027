//! Constructors (GLSL 1.20, section 5.4), and the choice among a function's overloads (section 6.1).

use super::built_ins::{self, Overload};
use super::{Checker, Symbol};
use crate::shader::glsl::lexer::Token;
use crate::shader::glsl::syntax::{Brackets, Direction};
use crate::shader::glsl::tree::{Arithmetic, Expression, LookupForm, Operation};
use crate::shader::glsl::{Location, Outcome, Type, ensure, reject};
use crate::shader::limits;

impl Checker {
    #[inline(never)]
    pub(super) fn call(
        &mut self,
        name: &Token,
        brackets: &Brackets,
        mut arguments: Vec<Expression>,
    ) -> Outcome<Expression> {
        let at = name.at;
        if let Some(ty) = self.named_type(name) {
            let ty = self.with_brackets(at, ty, brackets)?;
            return self.construct(at, ty, arguments);
        }
        let is_hidden = matches!(self.find(name), Some(Symbol::Variable(_) | Symbol::Member(_))) && !self.is_110();
        ensure!(!is_hidden && matches!(brackets, Brackets::None), at, "'{}' is not a function", name.text);
        if name.is("ftransform") && arguments.is_empty() && !self.overloads.contains_key("ftransform") {
            return self.fixed_transform(at);
        }
        let Overload { result, parameters, operation } = self.choose(name, &arguments)?;
        if let (&Operation::Call(callee), Some(caller)) = (&operation, self.function) {
            self.shader.functions[caller].callees.push(callee);
        }
        for (index, argument) in std::mem::take(&mut arguments).into_iter().enumerate() {
            arguments.push(match self.direction(&operation, index) {
                Direction::In => self.converted(at, argument, &parameters[index])?,
                _ => self.write_to(at, &argument).map(|()| argument)?,
            });
        }
        if let Operation::Lookup(LookupForm { offset: Some(offset), .. }) = operation {
            let is_near =
                |texels: &[u32]| texels.iter().all(|&texels| limits::TEXEL_OFFSETS.contains(&(texels as i32)));
            ensure!(arguments[offset].value().is_some_and(is_near), at, "an offset must be a constant from -8 to 7");
        }
        self.node(at, result, operation, arguments)
    }

    fn fixed_transform(&mut self, at: Location) -> Outcome<Expression> {
        let mut operands = Vec::new();
        for name in ["gl_ModelViewProjectionMatrix", "gl_Vertex"] {
            let Some(&Symbol::Variable(id)) = self.scopes[0].symbols.get(name) else {
                reject!(at, "only the vertex shaders of desktop OpenGL have ftransform");
            };
            self.shader.variables[id].is_used = true;
            operands.push(Expression::leaf(self.shader.variables[id].ty.clone(), Operation::Variable(id)));
        }
        let product = Operation::Arithmetic(Arithmetic::Multiply);
        self.node(at, operands[1].ty.clone(), product, operands)
    }

    fn direction(&self, operation: &Operation, index: usize) -> Direction {
        match *operation {
            Operation::Call(id) => self.shader.functions[id].direction(index),
            Operation::BuiltIn("modf") if index == 1 => Direction::Out,
            _ => Direction::In,
        }
    }

    fn choose(&self, name: &Token, arguments: &[Expression]) -> Outcome<Overload> {
        let own = self.overloads.get(&name.text).into_iter().flatten().map(|&id| {
            let function = &self.shader.functions[id];
            Overload {
                result: function.result.clone(),
                parameters: function.types().cloned().collect(),
                operation: Operation::Call(id),
            }
        });
        let mut overloads: Vec<_> = own.collect();
        let is_built_in = overloads.is_empty();
        // Outside ES, a function of the shader's own hides the built-in ones of its name.
        if is_built_in || self.language().is_es() {
            overloads.extend(built_ins::overloads(&name.text, self.shader.stage, self.language()));
        }
        ensure!(!overloads.is_empty(), name.at, "there is no function '{}'", name.text);
        let types = || arguments.iter().map(|argument| &argument.ty);
        overloads.retain(|overload| {
            let fits = |(index, (given, taken))| match self.direction(&overload.operation, index) {
                Direction::In => self.converts(given, taken),
                Direction::Out => self.converts(taken, given),
                Direction::InOut => given == taken,
            };
            overload.parameters.len() == arguments.len() && types().zip(&overload.parameters).enumerate().all(fits)
        });
        let call = || format!("{}({})", name.text, types().map(Type::to_string).collect::<Vec<_>>().join(", "));
        let exact = overloads.iter().position(|overload| types().eq(&overload.parameters));
        ensure!(!overloads.is_empty(), name.at, "no overload matches {}", call());
        ensure!(exact.is_some() || is_built_in || overloads.len() == 1, name.at, "several overloads match {}", call());
        Ok(overloads.swap_remove(exact.unwrap_or(0)))
    }

    fn construct(&mut self, at: Location, mut ty: Type, arguments: Vec<Expression>) -> Outcome<Expression> {
        let parts: Vec<Type> = match &mut ty {
            Type::Numeric(..) => {
                self.check_components(at, &ty, &arguments)?;
                return self.node(at, ty, Operation::Construct, arguments);
            }
            Type::Structure(structure) => structure.fields.iter().map(|field| field.1.clone()).collect(),
            Type::Array(element, length) if self.language().has_120_types() => {
                *length = if *length == 0 { arguments.len() } else { *length };
                vec![Type::clone(element); *length]
            }
            _ => Vec::new(),
        };
        ensure!(!parts.is_empty() && !ty.has_sampler(), at, "{ty} has no constructor");
        ensure!(parts.len() == arguments.len(), at, "the constructor of {ty} takes {} arguments", parts.len());
        let arguments = arguments.into_iter().zip(&parts).map(|(argument, part)| self.converted(at, argument, part));
        let arguments = arguments.collect::<Outcome<_>>()?;
        self.node(at, ty, Operation::Construct, arguments)
    }

    fn check_components(&self, at: Location, ty: &Type, arguments: &[Expression]) -> Outcome {
        let mut given = 0;
        for Expression { ty: from, .. } in arguments {
            ensure!(from.scalar().is_some(), at, "{ty} cannot be made of {from}");
            ensure!(given < ty.size(), at, "the constructor of {ty} has too many arguments");
            if ty.columns() > 1 && from.columns() > 1 {
                ensure!(!self.is_110(), at, "GLSL 1.10 cannot make a matrix of a matrix");
                ensure!(arguments.len() == 1, at, "a matrix that is made of a matrix takes no other argument");
                return Ok(());
            }
            given += from.size();
        }
        ensure!(given == 1 || given >= ty.size(), at, "{ty} needs {} components, not {given}", ty.size());
        Ok(())
    }
}
