//! The integer expressions of #if and #line.

use crate::shader::glsl::lexer::{Token, precedence};
use crate::shader::glsl::{Location, Outcome, ensure, reject};
use crate::shader::limits;

struct Evaluator<'a> {
    tokens: &'a [Token],
    at: Location,
    /// Whether a name that is not a macro is an error, rather than 0.
    is_strict: bool,
}

/// The values of the expressions that follow each other in `tokens`.
pub fn evaluate(tokens: &[Token], at: Location, is_strict: bool) -> Outcome<Vec<i64>> {
    let (mut evaluator, mut values) = (Evaluator { tokens, at, is_strict }, Vec::new());
    while !evaluator.tokens.is_empty() {
        values.push(evaluator.binary(0, true, 0)?);
    }
    Ok(values)
}

impl Evaluator<'_> {
    /// `matters` is false in an operand that && or || leaves out.
    fn binary(&mut self, above: u8, matters: bool, depth: usize) -> Outcome<i64> {
        let mut a = self.unary(matters, depth)?;
        while let [operator, rest @ ..] = self.tokens
            && let Some(level) = precedence(&operator.text).filter(|&level| level > above)
        {
            self.tokens = rest;
            let matters = matters && !(operator.is("&&") && a == 0 || operator.is("||") && a != 0);
            let b = self.binary(level, matters, depth + 1)?;
            a = match &*operator.text {
                "||" => (a != 0 || b != 0).into(),
                "&&" => (a != 0 && b != 0).into(),
                "|" => a | b,
                "^" => a ^ b,
                "&" => a & b,
                "==" => (a == b).into(),
                "!=" => (a != b).into(),
                "<" => (a < b).into(),
                ">" => (a > b).into(),
                "<=" => (a <= b).into(),
                ">=" => (a >= b).into(),
                "<<" => a.wrapping_shl(b as u32),
                ">>" => a.wrapping_shr(b as u32),
                "+" => a.wrapping_add(b),
                "-" => a.wrapping_sub(b),
                "*" => a.wrapping_mul(b),
                "/" | "%" if b == 0 && matters => reject!(self.at, "the directive divides by zero"),
                "/" => a.checked_div(b).unwrap_or(0),
                "%" => a.checked_rem(b).unwrap_or(0),
                other => reject!(self.at, "the preprocessor has no operator {other}"),
            };
        }
        Ok(a)
    }

    fn unary(&mut self, matters: bool, depth: usize) -> Outcome<i64> {
        ensure!(depth < limits::NESTING, self.at, "the expression is nested more than {} deep", limits::NESTING);
        let Some(token) = self.tokens.split_off_first() else { reject!(self.at, "the expression ends too soon") };
        Ok(match (&*token.text, token.integer()) {
            (_, Some(number)) => number as i64,
            ("+", _) => self.unary(matters, depth + 1)?,
            ("-", _) => self.unary(matters, depth + 1)?.wrapping_neg(),
            ("~", _) => !self.unary(matters, depth + 1)?,
            ("!", _) => (self.unary(matters, depth + 1)? == 0).into(),
            ("(", _) => {
                let value = self.binary(0, matters, depth + 1)?;
                ensure!(self.tokens.split_off_first().is_some_and(|close| close.is(")")), self.at, "expected ')'");
                value
            }
            _ if token.is_word() && !(self.is_strict && matters) => 0,
            (other, _) => reject!(self.at, "'{other}' is neither an integer nor a macro"),
        })
    }
}
