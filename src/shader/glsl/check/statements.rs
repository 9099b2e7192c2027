//! Statements (GLSL 1.20, chapter 6).

use super::Checker;
use crate::shader::glsl::lexer::Token;
use crate::shader::glsl::syntax::{self, Statement as Source};
use crate::shader::glsl::tree::{Expression, Loop, Operation, Statement};
use crate::shader::glsl::{Outcome, Stage, Type, ensure, reject};

impl Checker {
    pub(super) fn statements(&mut self, sources: &[Source]) -> Outcome<Vec<Statement>> {
        let mut out = Vec::new();
        for source in sources {
            match source {
                Source::Variables(variables) => self.variables(variables, &mut out)?,
                Source::Function(function) => self.function(function)?,
                Source::Precision(specifier) => self.default_precision(specifier)?,
                Source::Invariant(names) => names.iter().try_for_each(|name| self.make_invariant(name))?,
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
                let operands = vec![Expression::leaf(Type::BOOL, Operation::Variable(id)), value];
                Some(Expression { ty: Type::BOOL, operation: Operation::Assign(None), operands })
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

    #[inline(never)]
    fn jump(&mut self, word: &Token, value: Option<&syntax::Expression>) -> Outcome<Statement> {
        match &*word.text {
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
