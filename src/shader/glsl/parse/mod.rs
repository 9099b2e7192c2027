//! The grammar (GLSL 1.20, chapter 9), by recursive descent. Type names are left to the checker.

mod expressions;

use super::lexer::Token;
use super::syntax::*;
use super::{Language, Location, Outcome, Type, Version, ensure, reject};
use crate::shader::limits;

/// Keywords and reserved words, apart from the names of types.
fn is_keyword(word: &str, version: Version) -> bool {
    match word {
        "attribute"
        | "const"
        | "uniform"
        | "varying"
        | "break"
        | "continue"
        | "do"
        | "for"
        | "while"
        | "if"
        | "else"
        | "in"
        | "out"
        | "inout"
        | "true"
        | "false"
        | "discard"
        | "return"
        | "struct"
        | "asm"
        | "class"
        | "union"
        | "enum"
        | "typedef"
        | "template"
        | "this"
        | "packed"
        | "goto"
        | "switch"
        | "default"
        | "inline"
        | "noinline"
        | "volatile"
        | "public"
        | "static"
        | "extern"
        | "external"
        | "interface"
        | "long"
        | "short"
        | "double"
        | "half"
        | "fixed"
        | "unsigned"
        | "input"
        | "output"
        | "hvec2"
        | "hvec3"
        | "hvec4"
        | "dvec2"
        | "dvec3"
        | "dvec4"
        | "fvec2"
        | "fvec3"
        | "fvec4"
        | "sampler1D"
        | "sampler3D"
        | "sampler1DShadow"
        | "sampler2DShadow"
        | "sampler2DRect"
        | "sampler3DRect"
        | "sampler2DRectShadow"
        | "sizeof"
        | "cast"
        | "namespace"
        | "using" => true,
        "invariant" | "lowp" | "mediump" | "highp" | "precision" => version != Version::Desktop110,
        "centroid" => version == Version::Desktop120,
        "flat" | "superp" => version == Version::Es100,
        _ => false,
    }
}

struct Parser<'a> {
    tokens: &'a [Token],
    language: &'a Language,
    /// Of the last token that was taken.
    at: Location,
    depth: usize,
}

pub fn parse(tokens: &[Token], language: &Language) -> Outcome<Vec<Statement>> {
    let (mut parser, mut declarations) = (Parser { tokens, language, at: Location::default(), depth: 0 }, Vec::new());
    while !parser.tokens.is_empty() {
        if !parser.accept(";") {
            declarations.push(parser.declaration()?);
        }
    }
    Ok(declarations)
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(ahead).map_or("", |token| &token.text)
    }

    fn take(&mut self) -> Outcome<Token> {
        let Some(token) = self.tokens.split_off_first() else { return self.expected("more") };
        self.at = token.at;
        Ok(token.clone())
    }

    fn accept(&mut self, text: &str) -> bool {
        self.peek(0) == text && self.take().is_ok()
    }

    fn accept_keyword(&mut self, word: &str) -> bool {
        is_keyword(word, self.language.version) && self.accept(word)
    }

    fn expected<T>(&self, what: &str) -> Outcome<T> {
        match self.tokens.first() {
            Some(token) => reject!(token.at, "expected {what}, but found '{}'", token.text),
            None => reject!(self.at, "expected {what}, but the source ends"),
        }
    }

    fn expect(&mut self, text: &str) -> Outcome {
        if self.accept(text) { Ok(()) } else { self.expected(&format!("'{text}'")) }
    }

    fn is_type(&self, ahead: usize) -> bool {
        Type::named(self.peek(ahead), self.language).is_some()
    }

    fn is_name(&self, ahead: usize) -> bool {
        let is_free = |token: &Token| token.is_word() && !is_keyword(&token.text, self.language.version);
        self.tokens.get(ahead).is_some_and(is_free) && !self.is_type(ahead)
    }

    fn name(&mut self) -> Outcome<Token> {
        if self.is_name(0) { self.take() } else { self.expected("a name") }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        ensure!(self.depth < limits::NESTING, self.at, "the source is nested more than {} deep", limits::NESTING);
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// One or more, with commas between them.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// What follows the opening parenthesis of a function or a call.
    fn arguments<T>(&mut self, item: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let is_empty = self.peek(0) == ")" || self.peek(1) == ")" && self.accept("void");
        let items = if is_empty { Vec::new() } else { self.list(item)? };
        self.expect(")").map(|()| items)
    }

    /// How many tokens a word and the brackets after it take.
    fn past_brackets(&self) -> usize {
        let mut open = 0;
        let inside = self.tokens.iter().skip(1).take_while(|token| {
            open += i32::from(token.is("["));
            let is_inside = open > 0;
            open -= i32::from(token.is("]"));
            is_inside
        });
        1 + inside.take(4 * limits::NESTING).count()
    }

    fn starts_declaration(&self) -> bool {
        match self.peek(0) {
            "true" | "false" => false,
            _ if self.is_type(0) => self.peek(self.past_brackets()) != "(",
            _ if self.is_name(0) => self.is_name(self.past_brackets()),
            word => is_keyword(word, self.language.version),
        }
    }

    fn brackets(&mut self) -> Outcome<Brackets> {
        if !self.accept("[") {
            return Ok(Brackets::None);
        }
        let brackets = if self.peek(0) == "]" { Brackets::Empty } else { Brackets::Sized(self.conditional()?) };
        self.expect("]").map(|()| brackets)
    }

    fn one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|choice| self.accept_keyword(choice.0)).map(|choice| choice.1)
    }

    fn specifier(&mut self) -> Outcome<Specifier> {
        use {Direction::*, Precision::*, Storage::*};
        let (invariant, centroid) = (self.accept_keyword("invariant"), self.accept_keyword("centroid"));
        let storage =
            self.one_of(&[("const", Const), ("attribute", Attribute), ("uniform", Uniform), ("varying", Varying)]);
        let direction = self.one_of(&[("in", In), ("out", Out), ("inout", InOut)]);
        let precision = self.one_of(&[("lowp", Low), ("mediump", Medium), ("highp", High)]);
        ensure!(precision.is_none() || self.language.is_es(), self.at, "only GLSL ES has precision qualifiers");
        let qualifiers = Qualifiers { storage: storage.unwrap_or_default(), direction, precision, invariant, centroid };
        let base = match self.accept("struct") {
            true => self.nested(Self::structure)?,
            false if self.is_type(0) || self.is_name(0) => Base::Named(self.take()?),
            false => return self.expected("a type"),
        };
        Ok(Specifier { at: self.at, qualifiers, base, brackets: self.brackets()? })
    }

    fn structure(&mut self) -> Outcome<Base> {
        let (name, mut members) = (if self.peek(0) == "{" { None } else { Some(self.name()?) }, Vec::new());
        self.expect("{")?;
        while members.is_empty() || !self.accept("}") {
            members.push(Variables { specifier: self.specifier()?, declarators: self.list(Self::declarator)? });
            self.expect(";")?;
        }
        Ok(Base::Structure(name, members))
    }

    fn declarator(&mut self) -> Outcome<Declarator> {
        let (name, brackets) = (self.name()?, self.brackets()?);
        Ok(Declarator { name, brackets, initializer: if self.accept("=") { Some(self.assignment()?) } else { None } })
    }

    #[inline(never)]
    fn declaration(&mut self) -> Outcome<Statement> {
        let statement = if self.accept_keyword("precision") {
            Statement::Precision(Box::new(self.specifier()?))
        } else if matches!(self.peek(2), "," | ";") && self.accept_keyword("invariant") {
            Statement::Invariant(self.list(Self::name)?)
        } else {
            let specifier = self.specifier()?;
            if self.peek(1) == "(" && self.peek(0) != ";" {
                return self.function(specifier);
            }
            let declarators = if self.peek(0) == ";" { Vec::new() } else { self.list(Self::declarator)? };
            Statement::Variables(Box::new(Variables { specifier, declarators }))
        };
        self.expect(";").map(|()| statement)
    }

    fn function(&mut self, result: Specifier) -> Outcome<Statement> {
        let name = self.name()?;
        self.expect("(")?;
        let parameters = self.arguments(|parser| {
            let specifier = parser.specifier()?;
            Ok(Variables {
                specifier,
                declarators: if parser.is_name(0) { vec![parser.declarator()?] } else { Vec::new() },
            })
        })?;
        let body = if self.accept(";") { None } else { Some(self.block()?) };
        Ok(Statement::Function(Box::new(Function { result, name, parameters, body })))
    }

    fn block(&mut self) -> Outcome<Vec<Statement>> {
        self.expect("{")?;
        let mut statements = Vec::new();
        while !self.accept("}") {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Outcome<Statement> {
        self.nested(|parser| match parser.peek(0) {
            "{" => parser.block().map(Statement::Block),
            "if" => parser.branch(),
            "for" | "while" | "do" => parser.iteration(),
            "break" | "continue" | "discard" | "return" => {
                let word = parser.take()?;
                let value = if word.is("return") && parser.peek(0) != ";" { Some(parser.expression()?) } else { None };
                parser.expect(";").map(|()| Statement::Jump(word, value))
            }
            _ => parser.simple_statement(),
        })
    }

    fn simple_statement(&mut self) -> Outcome<Statement> {
        if self.starts_declaration() {
            return self.declaration();
        }
        let statement =
            if self.peek(0) == ";" { Statement::Block(Vec::new()) } else { Statement::Expression(self.expression()?) };
        self.expect(";").map(|()| statement)
    }

    fn parenthesized(&mut self) -> Outcome<Expression> {
        self.expect("(")?;
        let expression = self.expression()?;
        self.expect(")").map(|()| expression)
    }

    #[inline(never)]
    fn branch(&mut self) -> Outcome<Statement> {
        self.expect("if")?;
        let (condition, yes) = (self.parenthesized()?, self.statement()?);
        let no = if self.accept("else") { self.statement()? } else { Statement::Block(Vec::new()) };
        Ok(Statement::If(condition, Box::new([yes, no])))
    }

    fn condition(&mut self) -> Outcome<Statement> {
        if !self.starts_declaration() {
            return self.expression().map(Statement::Expression);
        }
        Ok(Statement::Variables(Box::new(Variables {
            specifier: self.specifier()?,
            declarators: vec![self.declarator()?],
        })))
    }

    #[inline(never)]
    fn iteration(&mut self) -> Outcome<Statement> {
        let (word, mut start, mut step) = (self.take()?, None, None);
        if word.is("do") {
            let body = self.statement()?;
            self.expect("while")?;
            let condition = Some(Statement::Expression(self.parenthesized()?));
            self.expect(";")?;
            return Ok(Statement::Loop(Box::new(Loop { start, condition, step, body, tests_first: false })));
        }
        self.expect("(")?;
        if word.is("for") {
            start = Some(self.simple_statement()?);
        }
        let condition = if word.is("for") && self.peek(0) == ";" { None } else { Some(self.condition()?) };
        if word.is("for") {
            self.expect(";")?;
            step = if self.peek(0) == ")" { None } else { Some(self.expression()?) };
        }
        self.expect(")")?;
        Ok(Statement::Loop(Box::new(Loop { start, condition, step, body: self.statement()?, tests_first: true })))
    }
}
