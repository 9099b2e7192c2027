//! The grammar (GLSL 1.20, chapter 9), by recursive descent. Type names are left to the checker.

mod expressions;
mod keywords;

use super::lexer::Token;
use super::syntax::*;
use super::{Language, Location, Outcome, Type, ensure, reject};
use crate::shader::limits;
use rustc_hash::FxHashSet;

struct Parser<'a> {
    tokens: &'a [Token],
    language: &'a Language,
    keywords: FxHashSet<&'static str>,
    /// Of the last token that was taken.
    at: Location,
    depth: usize,
}

pub fn parse(tokens: &[Token], language: &Language) -> Outcome<Vec<Statement>> {
    if let Some(long) = tokens.iter().find(|token| language.is_300() && token.text.len() > limits::NAME_BYTES) {
        reject!(long.at, "a name has more than {} characters", limits::NAME_BYTES);
    }
    let (keywords, mut declarations) = (keywords::of(language.version), Vec::new());
    let mut parser = Parser { tokens, language, keywords, at: Location::default(), depth: 0 };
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
        self.peek(0) == word && self.keywords.contains(word) && self.accept(word)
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
        let is_free = |token: &Token| token.is_word() && !self.keywords.contains(&*token.text);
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
            word => self.keywords.contains(word),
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

    fn layout(&mut self) -> Outcome<Layout> {
        let mut layout = Layout::default();
        self.expect("(")?;
        self.list(|parser| {
            let word = parser.name()?;
            match &*word.text {
                "shared" => layout.packing = Some(Packing::Shared),
                "packed" => layout.packing = Some(Packing::Packed),
                "std140" => layout.packing = Some(Packing::Std140),
                "row_major" | "column_major" => layout.row_major = Some(word.is("row_major")),
                "location" => {
                    parser.expect("=")?;
                    layout.location = parser.take()?.integer().and_then(|number| number.try_into().ok());
                    ensure!(layout.location.is_some(), word.at, "a location must be an integer");
                }
                other => reject!(word.at, "'{other}' is not a layout qualifier"),
            }
            Ok(())
        })?;
        self.expect(")").map(|()| layout)
    }

    fn qualifiers(&mut self) -> Outcome<Qualifiers> {
        use {Direction::*, Interpolation::*, Precision::*, Storage::*};
        let is_300 = self.language.is_300();
        let (mut layout, mut invariant, mut interpolation) = (Layout::default(), false, None);
        if self.accept_keyword("layout") {
            layout = self.layout()?;
        } else {
            invariant = self.accept_keyword("invariant");
            interpolation = self.one_of(if is_300 { &[("smooth", Smooth), ("flat", Flat)] } else { &[] });
        }
        let centroid = self.accept_keyword("centroid");
        let storages = [("const", Const), ("uniform", Uniform), ("attribute", Attribute), ("varying", Varying)];
        let storage = self.one_of(&storages[..if is_300 { 2 } else { 4 }]).unwrap_or_default();
        let direction = self.one_of(&[("in", In), ("out", Out), ("inout", InOut)]);
        let precision = self.one_of(&[("lowp", Low), ("mediump", Medium), ("highp", High)]);
        ensure!(precision.is_none() || self.language.is_es(), self.at, "only GLSL ES has precision qualifiers");
        Ok(Qualifiers { storage, direction, precision, invariant, centroid, interpolation, layout })
    }

    fn specifier(&mut self) -> Outcome<Specifier> {
        self.qualifiers().and_then(|qualifiers| self.specifier_after(qualifiers))
    }

    fn specifier_after(&mut self, qualifiers: Qualifiers) -> Outcome<Specifier> {
        let base = match self.accept("struct") {
            true => self.nested(Self::structure)?,
            false if self.is_type(0) || self.is_name(0) => Base::Named(self.take()?),
            false => return self.expected("a type"),
        };
        Ok(Specifier { at: self.at, qualifiers, base, brackets: self.brackets()? })
    }

    fn structure(&mut self) -> Outcome<Base> {
        let name = if self.peek(0) == "{" { None } else { Some(self.name()?) };
        Ok(Base::Structure(name, self.members()?))
    }

    fn uniform_block(&mut self, qualifiers: Qualifiers) -> Outcome<Statement> {
        let (name, members) = (self.name()?, self.members()?);
        let instance = if self.peek(0) == ";" { None } else { Some(self.declarator()?) };
        Ok(Statement::UniformBlock(Box::new(UniformBlock { qualifiers, name, members, instance })))
    }

    fn members(&mut self) -> Outcome<Vec<Variables>> {
        let mut members = Vec::new();
        self.expect("{")?;
        while members.is_empty() || !self.accept("}") {
            members.push(Variables { specifier: self.specifier()?, declarators: self.list(Self::declarator)? });
            self.expect(";")?;
        }
        Ok(members)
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
            let (qualifiers, is_300) = (self.qualifiers()?, self.language.is_300());
            if is_300 && self.peek(0) == ";" {
                Statement::Layout(self.at, qualifiers)
            } else if is_300 && self.peek(1) == "{" && self.is_name(0) {
                self.uniform_block(qualifiers)?
            } else {
                let specifier = self.specifier_after(qualifiers)?;
                if self.peek(1) == "(" && self.peek(0) != ";" {
                    return self.function(specifier);
                }
                let declarators = if self.peek(0) == ";" { Vec::new() } else { self.list(Self::declarator)? };
                Statement::Variables(Box::new(Variables { specifier, declarators }))
            }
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
            "switch" | "case" | "default" if parser.language.is_300() => parser.switch_or_label(),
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

    #[inline(never)]
    fn switch_or_label(&mut self) -> Outcome<Statement> {
        let word = self.take()?;
        if word.is("switch") {
            return Ok(Statement::Switch(self.parenthesized()?, self.block()?));
        }
        let label = if word.is("case") { Some(self.expression()?) } else { None };
        self.expect(":").map(|()| Statement::Case(word.at, label))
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
