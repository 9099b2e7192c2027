//! Macros, which expand as those of C do.

use crate::shader::glsl::lexer::{Lexer, Token};
use crate::shader::glsl::{Location, Outcome, ensure, reject};
use crate::shader::limits;
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::rc::Rc;

const LONGEST_PASTE: usize = 1024;

struct Macro {
    parameters: Option<Vec<Rc<str>>>,
    body: Vec<Token>,
    is_expanding: Cell<bool>,
}

enum Pending {
    Token(Token),
    EndOf(Rc<Macro>),
}

#[derive(Default)]
pub struct Macros {
    defined: FxHashMap<Rc<str>, Rc<Macro>>,
    tokens_seen: usize,
    is_in_condition: bool,
}

/// Takes the next token from the top of the stack.
fn next(pending: &mut Vec<Pending>) -> Option<Token> {
    loop {
        match pending.pop()? {
            Pending::Token(token) => return Some(token),
            Pending::EndOf(ended) => ended.is_expanding.set(false),
        }
    }
}

fn next_if(pending: &mut Vec<Pending>, text: &str) -> bool {
    match next(pending) {
        Some(token) if token.is(text) => return true,
        other => pending.extend(other.map(Pending::Token)),
    }
    false
}

fn check_name(name: &Token) -> Outcome {
    let is_built_in = matches!(&*name.text, "__LINE__" | "__FILE__" | "__VERSION__");
    ensure!(name.is_word(), name.at, "'{}' cannot be the name of a macro", name.text);
    ensure!(!is_built_in && !name.text.starts_with("GL_"), name.at, "the macro name '{}' is reserved", name.text);
    Ok(())
}

impl Macros {
    pub fn predefine(&mut self, name: &str, value: &str) {
        let body = vec![Token { text: value.into(), at: Location::default(), follows_space: true, is_final: false }];
        self.defined.insert(name.into(), Rc::new(Macro { parameters: None, body, is_expanding: false.into() }));
    }

    pub fn is_defined(&self, name: &Token) -> bool {
        self.defined.contains_key(&name.text) || name.is("__LINE__") || name.is("__FILE__")
    }

    pub fn define(&mut self, at: Location, tokens: &[Token]) -> Outcome {
        let [name, rest @ ..] = tokens else { reject!(at, "#define needs a name") };
        check_name(name)?;
        let (mut parameters, mut body) = (None, rest);
        if rest.first().is_some_and(|open| open.is("(") && !open.follows_space) {
            let close = rest.iter().position(|token| token.is(")")).filter(|&close| close <= 2 * limits::NESTING);
            let Some(close) = close else { reject!(at, "the parameters do not end, or are too many") };
            let mut names = Vec::new();
            for part in rest[1..close].split(|token| token.is(",")).filter(|_| close > 1) {
                match part {
                    [word] if word.is_word() && !names.contains(&word.text) => names.push(word.text.clone()),
                    _ => reject!(at, "each parameter of a macro needs a name of its own"),
                }
            }
            (parameters, body) = (Some(names), &rest[close + 1..]);
        }
        ensure!(!body.first().into_iter().chain(body.last()).any(|end| end.is("##")), at, "## needs two operands");
        ensure!(!body.iter().any(|token| token.is("#")), at, "GLSL has no # operator");
        if let Some(old) = self.defined.get(&name.text) {
            let is_same = old.parameters == parameters
                && old.body.iter().map(|t| &t.text).eq(body.iter().map(|t| &t.text))
                && old.body.iter().zip(body).skip(1).all(|(old, new)| old.follows_space == new.follows_space);
            ensure!(is_same, at, "the macro '{}' is already defined differently", name.text);
        }
        self.defined
            .insert(name.text.clone(), Rc::new(Macro { parameters, body: body.to_vec(), is_expanding: false.into() }));
        Ok(())
    }

    pub fn undefine(&mut self, name: &Token) -> Outcome {
        check_name(name)?;
        self.defined.remove(&name.text);
        Ok(())
    }

    /// As `expand`, with the `defined` operator.
    pub fn expand_condition(&mut self, tokens: &[Token]) -> Outcome<Vec<Token>> {
        self.is_in_condition = true;
        let expanded = self.expand(tokens.to_vec(), 0);
        self.is_in_condition = false;
        expanded
    }

    fn count(&mut self, at: Location, tokens: usize) -> Outcome {
        self.tokens_seen += tokens;
        ensure!(self.tokens_seen <= limits::TOKENS, at, "the shader has more than {} tokens", limits::TOKENS);
        Ok(())
    }

    pub fn expand(&mut self, tokens: Vec<Token>, depth: usize) -> Outcome<Vec<Token>> {
        let (mut pending, mut output): (Vec<_>, _) =
            (tokens.into_iter().rev().map(Pending::Token).collect(), Vec::new());
        while let Some(mut token) = next(&mut pending) {
            let at = token.at;
            self.count(at, 1)?;
            ensure!(depth < limits::NESTING, at, "macros are nested more than {} deep", limits::NESTING);
            match (&*token.text, self.defined.get(&token.text).cloned()) {
                ("__LINE__", _) => token.text = at.line.to_string().into(),
                ("__FILE__", _) => token.text = at.string.to_string().into(),
                ("defined", _) if self.is_in_condition => {
                    let is_enclosed = next_if(&mut pending, "(");
                    let Some(name) = next(&mut pending).filter(Token::is_word) else {
                        reject!(at, "'defined' needs a name")
                    };
                    ensure!(!is_enclosed || next_if(&mut pending, ")"), at, "expected ')' after '{}'", name.text);
                    token.text = if self.is_defined(&name) { "1" } else { "0" }.into();
                }
                (_, Some(found)) if token.is_final || found.is_expanding.get() => token.is_final = true,
                (_, Some(found)) if found.parameters.is_none() || next_if(&mut pending, "(") => {
                    let (arguments, at) = self.arguments(&token, &found, &mut pending)?;
                    let body = self.substitute(at, &found, &arguments, depth)?;
                    found.is_expanding.set(true);
                    pending.push(Pending::EndOf(found));
                    pending.extend(body.into_iter().rev().map(|token| Pending::Token(Token { at, ..token })));
                    continue;
                }
                _ => {}
            }
            output.push(token);
        }
        Ok(output)
    }

    /// Also gives the place where the call ends.
    fn arguments(
        &mut self,
        name: &Token,
        found: &Macro,
        pending: &mut Vec<Pending>,
    ) -> Outcome<(Vec<Vec<Token>>, Location)> {
        let Some(parameters) = &found.parameters else { return Ok((Vec::new(), name.at)) };
        let (mut arguments, mut argument, mut open, mut end) = (Vec::new(), Vec::new(), 1, name.at);
        while open > 0 {
            let Some(token) = next(pending) else { reject!(name.at, "the arguments of '{}' do not end", name.text) };
            self.count(name.at, 1)?;
            end = token.at;
            open += i32::from(token.is("(")) - i32::from(token.is(")"));
            if open == 0 || open == 1 && token.is(",") {
                arguments.push(std::mem::take(&mut argument));
            } else {
                argument.push(token);
            }
        }
        let fits = arguments.len() == parameters.len()
            || matches!(&arguments[..], [only] if only.len() + parameters.len() == 0);
        ensure!(fits, name.at, "the macro '{}' takes {} arguments", name.text, parameters.len());
        Ok((arguments, end))
    }

    fn substitute(
        &mut self,
        at: Location,
        found: &Macro,
        arguments: &[Vec<Token>],
        depth: usize,
    ) -> Outcome<Vec<Token>> {
        let (mut output, mut had_tokens): (Vec<Token>, _) = (Vec::new(), false);
        let is_paste = |index: usize| found.body.get(index).is_some_and(|token| token.is("##"));
        for (index, token) in found.body.iter().enumerate().filter(|(index, _)| !is_paste(*index)) {
            let joins = is_paste(index.wrapping_sub(1));
            let mut tokens = match found.parameters.iter().flatten().position(|name| *name == token.text) {
                Some(which) if joins || is_paste(index + 1) => arguments[which].clone(),
                Some(which) => self.expand(arguments[which].clone(), depth + 1)?,
                None => vec![token.clone()],
            };
            self.count(at, tokens.len().max(1))?;
            if let Some(first) = tokens.first_mut().filter(|_| joins && had_tokens) {
                let text = format!("{}{}", output.pop().map(|left| left.text).unwrap_or_default(), first.text);
                let is_token = text.len() <= LONGEST_PASTE
                    && Lexer::new(text.as_bytes(), &[]).line()?.is_some_and(|line| line.len() == 1);
                ensure!(is_token, at, "## makes '{text}', which is not a token");
                (first.text, first.is_final) = (text.into(), false);
            }
            had_tokens = !tokens.is_empty() || joins && had_tokens;
            output.extend(tokens);
        }
        Ok(output)
    }
}
