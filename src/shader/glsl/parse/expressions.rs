//! Expressions (GLSL 1.20, section 5.1).

use super::Parser;
use crate::shader::glsl::lexer::{Token, precedence};
use crate::shader::glsl::syntax::{Brackets, Expression, Form};
use crate::shader::glsl::{Outcome, Scalar, ensure, reject};
use crate::shader::limits;

impl Parser<'_> {
    /// A chain of operators makes a deep tree without nesting the parser, so depth is counted here too.
    fn node(&self, form: Form) -> Outcome<Expression> {
        let deepest = |parts: &[Expression]| parts.iter().map(|part| part.depth).max().unwrap_or(0);
        let below = match &form {
            Form::Literal(..) | Form::Name(_) => 0,
            Form::Prefix(_, part) | Form::Postfix(_, part) | Form::Field(part, _) | Form::Length(part) => part.depth,
            Form::Binary(_, parts) | Form::Index(parts) => deepest(&**parts),
            Form::Conditional(parts) => deepest(&**parts),
            Form::Call(_, brackets, parts) => match &**brackets {
                Brackets::Sized(length) => deepest(parts).max(length.depth),
                _ => deepest(parts),
            },
        };
        ensure!(
            below < limits::OPERATOR_DEPTH,
            self.at,
            "the expression is more than {} operators deep",
            limits::OPERATOR_DEPTH
        );
        Ok(Expression { at: self.at, form, depth: below + 1 })
    }

    fn join(&mut self, left: Expression, right: impl FnOnce(&mut Self) -> Outcome<Expression>) -> Outcome<Expression> {
        let (operator, right) = (self.take()?, self.nested(right)?);
        self.node(Form::Binary(operator, Box::new([left, right])))
    }

    pub(super) fn expression(&mut self) -> Outcome<Expression> {
        let mut left = self.assignment()?;
        while self.peek(0) == "," {
            left = self.join(left, Self::assignment)?;
        }
        Ok(left)
    }

    pub(super) fn assignment(&mut self) -> Outcome<Expression> {
        let left = self.conditional()?;
        if self.peek(0).ends_with('=') { self.join(left, Self::assignment) } else { Ok(left) }
    }

    pub(super) fn conditional(&mut self) -> Outcome<Expression> {
        let condition = self.binary(0)?;
        if !self.accept("?") {
            return Ok(condition);
        }
        let yes = self.nested(Self::expression)?;
        self.expect(":")?;
        let no = self.nested(Self::assignment)?;
        self.node(Form::Conditional(Box::new([condition, yes, no])))
    }

    fn binary(&mut self, above: u8) -> Outcome<Expression> {
        let mut left = self.nested(Self::unary)?;
        while let Some(level) = precedence(self.peek(0)).filter(|&level| level > above) {
            left = self.join(left, |parser| parser.binary(level))?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Outcome<Expression> {
        if matches!(self.peek(0), "+" | "-" | "!" | "~" | "++" | "--") {
            let form = Form::Prefix(self.take()?, Box::new(self.nested(Self::unary)?));
            return self.node(form);
        }
        let mut value = self.primary()?;
        loop {
            let form = if matches!(self.peek(0), "++" | "--") {
                Form::Postfix(self.take()?, Box::new(value))
            } else if self.accept("[") {
                let index = self.expression()?;
                self.expect("]")?;
                Form::Index(Box::new([value, index]))
            } else if !self.accept(".") {
                return Ok(value);
            } else if self.peek(1) == "(" {
                ["length", "(", ")"].into_iter().try_for_each(|text| self.expect(text))?;
                Form::Length(Box::new(value))
            } else {
                Form::Field(Box::new(value), self.name()?)
            };
            value = self.node(form)?;
        }
    }

    fn primary(&mut self) -> Outcome<Expression> {
        let form = match self.peek(0) {
            "(" => return self.parenthesized(),
            "true" | "false" => Form::Literal(Scalar::Bool, if self.take()?.is("true") { !0 } else { 0 }),
            _ if self.tokens.first().is_some_and(Token::is_number) => self.number()?,
            _ if self.is_type(0) || self.is_name(0) && self.peek(self.past_brackets()) == "(" => {
                let (name, brackets) = (self.take()?, Box::new(self.brackets()?));
                self.expect("(")?;
                Form::Call(name, brackets, self.arguments(Self::assignment)?)
            }
            _ if self.is_name(0) => Form::Name(self.take()?),
            _ => return self.expected("an expression"),
        };
        self.node(form)
    }

    fn number(&mut self) -> Outcome<Form> {
        let token = self.take()?;
        let is_300 = self.language.is_300();
        if let Some(integer) = token.integer().filter(|_| is_300 || !token.is_unsigned()) {
            ensure!(integer >> 32 == 0 || !is_300, token.at, "{} has more than 32 bits", token.text);
            return Ok(Form::Literal(if token.is_unsigned() { Scalar::Uint } else { Scalar::Int }, integer as u32));
        }
        // The suffix came with GLSL 1.20, but desktop drivers take it in 1.10 too.
        let digits = token.text.strip_suffix(['f', 'F']).filter(|_| !self.language.is_100()).unwrap_or(&token.text);
        match digits.parse::<f32>() {
            Ok(number) if digits.contains(['.', 'e', 'E']) => Ok(Form::Literal(Scalar::Float, number.to_bits())),
            _ => reject!(token.at, "'{}' is not a number in this version of GLSL", token.text),
        }
    }
}
