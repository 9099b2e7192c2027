//! Directives (GLSL 1.20, section 3.3).

mod condition;
mod macros;

use super::lexer::{Lexer, Token, splice};
use super::{Dialect, Extension, Language, Location, Outcome, Stage, Version, ensure, reject};
use crate::shader::limits;
use macros::Macros;

/// An open #if.
struct Group {
    is_active: bool,
    /// No later branch can be chosen.
    is_settled: bool,
    has_else: bool,
}

struct Preprocessor<'a> {
    dialect: &'a Dialect,
    stage: Stage,
    lexer: Lexer<'a>,
    language: Language,
    macros: Macros,
    groups: Vec<Group>,
    is_first_line: bool,
    has_code: bool,
}

pub fn preprocess(source: &[u8], stage: Stage, dialect: &Dialect) -> Outcome<(Vec<Token>, Language)> {
    let most = limits::SOURCE_BYTES;
    ensure!(source.len() <= most, Location { string: 0, line: 1 }, "the source is longer than {most} bytes");
    let (text, joints) = splice(source);
    let lexer = Lexer::new(&text, &joints);
    let version = if dialect.is_es { Version::Es100 } else { Version::Desktop110 };
    // ARB_texture_rectangle is older than #extension.
    let enabled = dialect.extensions.iter().copied().filter(|&extension| extension == Extension::TextureRectangle);
    let has_draw_buffers = !dialect.is_es || dialect.has_300 || dialect.extensions.contains(&Extension::EsDrawBuffers);
    let draw_buffers = if has_draw_buffers { limits::DRAW_BUFFERS } else { 1 };
    let (language, mut macros) =
        (Language { version, enabled: enabled.collect(), is_all_invariant: false, draw_buffers }, Macros::default());
    macros.predefine("__VERSION__", if dialect.is_es { "100" } else { "110" });
    let of_es = ["GL_ES", "GL_FRAGMENT_PRECISION_HIGH"].into_iter().filter(|_| dialect.is_es);
    dialect
        .extensions
        .iter()
        .map(|extension| extension.name())
        .chain(of_es)
        .for_each(|name| macros.predefine(name, "1"));
    Preprocessor { dialect, stage, lexer, language, macros, groups: Vec::new(), is_first_line: true, has_code: false }
        .run()
}

impl Preprocessor<'_> {
    fn run(mut self) -> Outcome<(Vec<Token>, Language)> {
        let (mut output, mut text) = (Vec::new(), Vec::new());
        while let Some(line) = self.lexer.line()? {
            match &line[..] {
                [] => continue,
                [hash, rest @ ..] if hash.is("#") => {
                    output.extend(self.macros.expand(std::mem::take(&mut text), 0)?);
                    self.has_code = !output.is_empty();
                    if let [name, arguments @ ..] = rest {
                        self.directive(name, arguments)?;
                    }
                }
                _ if self.is_active() => text.extend(line),
                _ => {}
            }
            self.is_first_line = false;
        }
        ensure!(self.groups.is_empty(), self.lexer.at, "an #if has no #endif");
        output.extend(self.macros.expand(text, 0)?);
        Ok((output, self.language))
    }

    fn is_active(&self) -> bool {
        self.groups.last().is_none_or(|group| group.is_active)
    }

    fn directive(&mut self, name: &Token, arguments: &[Token]) -> Outcome {
        let at = name.at;
        match &*name.text {
            "if" | "ifdef" | "ifndef" => {
                let is_active = self.is_active() && self.condition(name, arguments)?;
                self.groups.push(Group { is_active, is_settled: is_active || !self.is_active(), has_else: false });
            }
            "elif" | "else" | "endif" => {
                let Some(group) = self.groups.pop() else { reject!(at, "#{} has no #if", name.text) };
                let is_bare = name.is("elif") || arguments.is_empty() || !self.is_active();
                ensure!(is_bare, at, "#{} takes no arguments", name.text);
                if !name.is("endif") {
                    ensure!(!group.has_else, at, "#{} comes after #else", name.text);
                    let has_else = name.is("else");
                    let is_active = !group.is_settled && (has_else || self.condition(name, arguments)?);
                    self.groups.push(Group { is_active, is_settled: group.is_settled || is_active, has_else });
                }
            }
            _ if !self.is_active() => {}
            "define" => self.macros.define(at, arguments)?,
            "undef" => self.macros.undefine(only_word(name, arguments)?)?,
            "error" => {
                reject!(at, "#error {}", arguments.iter().map(|token| &*token.text).collect::<Vec<_>>().join(" "))
            }
            "pragma" if arguments.iter().map(|token| &*token.text).eq(["STDGL", "invariant", "(", "all", ")"]) => {
                let is_allowed = self.stage == Stage::Vertex || !self.language.is_300();
                ensure!(is_allowed, at, "only a vertex shader can make everything invariant");
                self.language.is_all_invariant = true;
            }
            "pragma" => {}
            "version" => self.version(at, arguments)?,
            "extension" => self.extension(at, arguments)?,
            "line" => {
                let tokens = self.macros.expand(arguments.to_vec(), 0)?;
                let (line, string) = match condition::evaluate(&tokens, at, true)?[..] {
                    [line] => (line, at.string.into()),
                    [line, string] => (line, string),
                    _ => reject!(at, "#line takes one or two numbers"),
                };
                // The number is that of the directive itself on the desktop, and that of the next line in ES.
                let line = (line as u32).wrapping_add((!self.dialect.is_es).into());
                self.lexer.at = Location { string: string as u32, line };
            }
            other => reject!(at, "#{other} is not a directive"),
        }
        Ok(())
    }

    fn condition(&mut self, name: &Token, arguments: &[Token]) -> Outcome<bool> {
        if name.text.ends_with("def") {
            return Ok(self.macros.is_defined(only_word(name, arguments)?) == name.is("ifdef"));
        }
        match condition::evaluate(&self.macros.expand_condition(arguments)?, name.at, self.dialect.is_es)?[..] {
            [value] => Ok(value != 0),
            _ => reject!(name.at, "#{} takes one expression", name.text),
        }
    }

    fn version(&mut self, at: Location, arguments: &[Token]) -> Outcome {
        ensure!(self.is_first_line, at, "#version must come before everything else");
        let number = arguments.iter().map(|token| &*token.text).collect::<Vec<_>>().join(" ");
        self.language.version = match (&*number, self.dialect.is_es) {
            ("100", true) => Version::Es100,
            ("300 es", true) if self.dialect.has_300 => Version::Es300,
            ("110", false) => Version::Desktop110,
            ("120", false) if self.dialect.has_120 => Version::Desktop120,
            _ => reject!(at, "this context does not have GLSL version '{number}'"),
        };
        self.macros.predefine("__VERSION__", &arguments[0].text);
        Ok(())
    }

    fn extension(&mut self, at: Location, arguments: &[Token]) -> Outcome {
        let [name, colon, behaviour] = arguments else { reject!(at, "expected '#extension name : behavior'") };
        ensure!(name.is_word(), at, "'{}' cannot be the name of an extension", name.text);
        ensure!(!(self.has_code && self.language.is_es()), at, "#extension must come before the code");
        let is_known = matches!(&*behaviour.text, "require" | "enable" | "warn" | "disable");
        ensure!(colon.is(":") && is_known, at, "expected ':' and then require, enable, warn or disable");
        let is_named = |extension: &&Extension| name.is("all") || name.is(extension.name());
        let named: Vec<_> = self.dialect.extensions.iter().filter(is_named).collect();
        ensure!(!name.is("all") || behaviour.is("warn") || behaviour.is("disable"), at, "'all' cannot be enabled");
        ensure!(!named.is_empty() || !behaviour.is("require"), at, "this context does not have {}", name.text);
        self.language.enabled.retain(|extension| !named.contains(&extension));
        self.language.enabled.extend(named.into_iter().filter(|_| !behaviour.is("disable")));
        Ok(())
    }
}

fn only_word<'a>(directive: &Token, arguments: &'a [Token]) -> Outcome<&'a Token> {
    match arguments {
        [word] if word.is_word() => Ok(word),
        _ => reject!(directive.at, "#{} takes one name", directive.text),
    }
}
