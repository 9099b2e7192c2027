//! Statements (GLSL 1.20, chapter 6).

use super::Checker;
use crate::shader::glsl::lexer::Token;
use crate::shader::glsl::syntax::{self, Statement as Source};
use crate::shader::glsl::tree::{Case, Expression, Loop, Operation, Statement};
use crate::shader::glsl::{Outcome, Scalar, Stage, Type, ensure, reject};
use rustc_hash::FxHashSet;

fn assignment(variable: usize, value: Expression) -> Expression {
    let (ty, place) = (value.ty.clone(), Expression::leaf(value.ty.clone(), Operation::Variable(variable)));
    Expression { ty, operation: Operation::Assign(None), operands: vec![place, value] }
}

impl Checker {
    pub(super) fn statements(&mut self, sources: &[Source]) -> Outcome<Vec<Statement>> {
        let mut out = Vec::new();
        for source in sources {
            match source {
                Source::Variables(variables) => self.variables(variables, &mut out)?,
                Source::Function(function) => self.function(function)?,
                Source::Precision(specifier) => self.default_precision(specifier)?,
                Source::Invariant(names) => names.iter().try_for_each(|name| self.make_invariant(name))?,
                Source::UniformBlock(block) => self.uniform_block(block)?,
                &Source::Layout(at, qualifiers) => self.layout = self.block_layout(at, qualifiers)?,
                Source::Switch(selector, body) => out.push(self.scoped(|checker| checker.switch(selector, body))?),
                &Source::Case(at, _) => reject!(at, "a label must be directly inside a switch"),
                Source::Expression(expression) => out.push(Statement::Evaluate(self.expression(expression)?)),
                Source::Block(inner) => out.push(self.block(inner)?),
                Source::If(condition, branches) => {
                    let (condition, (yes, no)) = (self.condition(condition)?, branches.split_at(1));
                    out.push(Statement::If(condition, Box::new([self.block(yes)?, self.block(no)?])));
                }
                Source::Loop(source) => out.push(self.scoped(|checker| checker.iteration(source))?),
                Source::Jump(word, value) => out.push(self.jump(word, value.as_ref())?),
            }
        }
        Ok(out)
    }

    fn block(&mut self, sources: &[Source]) -> Outcome<Statement> {
        self.scoped(|checker| checker.statements(sources)).map(Statement::Block)
    }

    pub(super) fn condition(&mut self, source: &syntax::Expression) -> Outcome<Expression> {
        let condition = self.expression(source)?;
        ensure!(condition.ty == Type::BOOL, source.at, "the condition is {}, not bool", condition.ty);
        Ok(condition)
    }

    #[inline(never)]
    fn iteration(&mut self, source: &syntax::Loop) -> Outcome<Statement> {
        let mut out = self.statements(source.start.as_slice())?;
        let condition = match &source.condition {
            Some(Source::Expression(condition)) => Some(self.condition(condition)?),
            Some(Source::Variables(variables)) => {
                // The variable is declared once, and each test assigns it.
                let mut declared = Vec::new();
                self.variables(variables, &mut declared)?;
                let Some(Statement::Declare(id, Some(value @ Expression { ty: Type::BOOL, .. }))) = declared.pop()
                else {
                    reject!(
                        variables.specifier.at,
                        "a variable that is a condition must be a bool with an initializer"
                    );
                };
                out.push(Statement::Declare(id, None));
                Some(assignment(id, value))
            }
            _ => None,
        };
        let step = source.step.as_ref().map(|step| self.expression(step)).transpose()?;
        self.loops += 1;
        let body = match &source.body {
            Source::Block(inner) if source.tests_first => Statement::Block(self.statements(inner)?),
            other if source.tests_first => Statement::Block(self.statements(std::slice::from_ref(other))?),
            other => self.block(std::slice::from_ref(other))?,
        };
        self.loops -= 1;
        out.push(Statement::Loop(Box::new(Loop { condition, step, body, tests_first: source.tests_first })));
        Ok(Statement::Block(out))
    }

    /// GLSL ES 3.00, section 6.2.
    #[inline(never)]
    fn switch(&mut self, selector: &syntax::Expression, body: &[Source]) -> Outcome<Statement> {
        let (at, selector) = (selector.at, self.expression(selector)?);
        let is_integer = matches!(selector.ty, Type::Numeric(Scalar::Int | Scalar::Uint, 1, 1));
        ensure!(is_integer, at, "a switch needs an integer, not {}", selector.ty);
        ensure!(!matches!(body.last(), Some(Source::Case(..))), at, "the last label of the switch has no statement");
        let (mut out, mut cases, mut labels) = (Vec::new(), Vec::<Case>::new(), FxHashSet::default());
        self.switches += 1;
        for source in body {
            if let &Source::Case(at, ref label) = source {
                let label = label.as_ref().map(|label| self.expression(label)).transpose()?;
                let fits = label.as_ref().is_none_or(|label| label.ty == selector.ty && label.value().is_some());
                ensure!(fits, at, "a label must be a constant {}", selector.ty);
                let label = label.and_then(|label| Some(label.value()?[0]));
                ensure!(labels.insert(label), at, "the switch already has this label");
                cases.push(Case { label, body: Vec::new() });
                continue;
            }
            let Some(case) = cases.last_mut() else { reject!(at, "a statement comes before the switch's first label") };
            for statement in self.statements(std::slice::from_ref(source))? {
                // Later cases see the variable too, so it is declared before them all.
                let Statement::Declare(id, value) = statement else {
                    case.body.push(statement);
                    continue;
                };
                out.push(Statement::Declare(id, None));
                case.body.extend(value.map(|value| Statement::Evaluate(assignment(id, value))));
            }
        }
        self.switches -= 1;
        out.push(Statement::Switch(selector, cases));
        Ok(Statement::Block(out))
    }

    #[inline(never)]
    fn jump(&mut self, word: &Token, value: Option<&syntax::Expression>) -> Outcome<Statement> {
        match &*word.text {
            "break" if self.switches > 0 => return Ok(Statement::Break),
            "break" | "continue" if self.loops == 0 => reject!(word.at, "'{}' is outside a loop", word.text),
            "discard" if self.shader.stage == Stage::Vertex => reject!(word.at, "only fragment shaders can discard"),
            "break" => return Ok(Statement::Break),
            "continue" => return Ok(Statement::Continue),
            "discard" => return Ok(Statement::Discard),
            _ => self.has_return = true,
        }
        let value = value.map(|value| self.expression(value)).transpose()?;
        let expected = self.function.map_or(&Type::Void, |id| &self.shader.functions[id].result);
        let fits = value.as_ref().map(|value| &value.ty) == Some(expected).filter(|ty| **ty != Type::Void);
        ensure!(fits, word.at, "the function must return {expected}");
        Ok(Statement::Return(value))
    }
}
