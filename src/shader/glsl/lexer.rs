//! Splits source text into lines of tokens (GLSL 1.20, sections 3.1 to 3.7).

use super::{Location, Outcome, ensure, reject};
use crate::shader::limits;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Token {
    pub text: Rc<str>,
    pub at: Location,
    pub follows_space: bool,
    /// A macro's name that came out of that macro.
    pub is_final: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        *self.text == *text
    }

    pub fn is_word(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
    }

    pub fn is_number(&self) -> bool {
        self.text.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit())
    }

    /// Decimal, octal or hexadecimal.
    pub fn integer(&self) -> Option<u64> {
        let digits = &self.text[..self.text.len() - usize::from(self.is_unsigned())];
        match digits.as_bytes() {
            [b'0', b'x' | b'X', ..] => u64::from_str_radix(&digits[2..], 16),
            [b'0', ..] => u64::from_str_radix(digits, 8),
            _ => digits.parse(),
        }
        .ok()
    }

    /// For an integer.
    pub fn is_unsigned(&self) -> bool {
        self.text.ends_with(['u', 'U'])
    }
}

const OPERATORS: [&str; 22] = [
    "<<=", ">>=", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "^^", "+=", "-=", "*=", "/=", "%=", "&=",
    "|=", "^=", "##",
];

fn after_newline(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => Some(rest),
        _ => None,
    }
}

/// Joins each line that ends in a backslash to the next. Also gives the length of the text after each joint.
pub fn splice(mut source: &[u8]) -> (Vec<u8>, Vec<usize>) {
    let (mut text, mut joints) = (Vec::with_capacity(source.len()), Vec::new());
    while let Some(&byte) = source.split_off_first() {
        match after_newline(source).filter(|_| byte == b'\\') {
            Some(rest) => {
                joints.push(text.len());
                source = rest;
            }
            None => text.push(byte),
        }
    }
    joints.iter_mut().for_each(|joint| *joint = text.len() - *joint);
    (text, joints)
}

pub struct Lexer<'a> {
    rest: &'a [u8],
    /// Those that have not been counted as lines yet.
    joints: &'a [usize],
    /// Of the next token.
    pub at: Location,
}

impl<'a> Lexer<'a> {
    /// Takes what `splice` gives.
    pub fn new(text: &'a [u8], joints: &'a [usize]) -> Self {
        Self { rest: text, joints, at: Location { string: 0, line: 1 } }
    }

    fn newline(&mut self) -> bool {
        while self.joints.first().is_some_and(|&joint| joint >= self.rest.len()) {
            (self.joints, self.at.line) = (&self.joints[1..], self.at.line.wrapping_add(1));
        }
        let Some(rest) = after_newline(self.rest) else { return false };
        (self.rest, self.at.line) = (rest, self.at.line.wrapping_add(1));
        true
    }

    /// `None` at the end. A comment carries a line on.
    pub fn line(&mut self) -> Outcome<Option<Vec<Token>>> {
        if self.rest.is_empty() {
            return Ok(None);
        }
        let (mut tokens, mut follows_space) = (Vec::new(), true);
        while !self.rest.is_empty() && !self.newline() {
            match self.rest {
                [b' ' | b'\t' | 0x0b | 0x0c | 0, rest @ ..] => self.rest = rest,
                [b'/', b'/', ..] => self.rest = &self.rest[self.span(|byte, _| !b"\r\n".contains(&byte))..],
                [b'/', b'*', ..] => self.comment()?,
                _ => {
                    ensure!(tokens.len() < limits::TOKENS, self.at, "the line has too many tokens");
                    let (text, rest) = self.rest.split_at(self.token_length());
                    tokens.push(Token {
                        text: String::from_utf8_lossy(text).into(),
                        at: self.at,
                        follows_space,
                        is_final: false,
                    });
                    (self.rest, follows_space) = (rest, false);
                    continue;
                }
            }
            follows_space = true;
        }
        Ok(Some(tokens))
    }

    fn comment(&mut self) -> Outcome {
        let start = self.at;
        self.rest = &self.rest[2..];
        loop {
            match self.rest {
                [] => reject!(start, "the comment does not end"),
                [b'*', b'/', rest @ ..] => {
                    self.rest = rest;
                    return Ok(());
                }
                [b'\r' | b'\n', ..] => _ = self.newline(),
                [_, rest @ ..] => self.rest = rest,
            }
        }
    }

    /// The first byte, and those after it that pass a test of themselves and the one before.
    fn span(&self, test: impl Fn(u8, u8) -> bool) -> usize {
        1 + self.rest.windows(2).take_while(|pair| test(pair[1], pair[0])).count()
    }

    fn token_length(&self) -> usize {
        let in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        match self.rest {
            [b'0', b'x' | b'X', ..] | [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => self.span(|byte, _| in_word(byte)),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self
                .span(|byte, before| in_word(byte) || byte == b'.' || b"+-".contains(&byte) && b"eE".contains(&before)),
            rest => OPERATORS.iter().find(|text| rest.starts_with(text.as_bytes())).map_or(1, |text| text.len()),
        }
    }
}

/// How tightly a binary operator binds, from 1 up (GLSL 1.20, section 5.1).
pub fn precedence(operator: &str) -> Option<u8> {
    Some(match operator {
        "||" => 1,
        "^^" => 2,
        "&&" => 3,
        "|" => 4,
        "^" => 5,
        "&" => 6,
        "==" | "!=" => 7,
        "<" | ">" | "<=" | ">=" => 8,
        "<<" | ">>" => 9,
        "+" | "-" => 10,
        "*" | "/" | "%" => 11,
        _ => return None,
    })
}
