//! Resolves names and types, and enforces the language's rules (GLSL 1.20, chapters 4 to 8).

mod blocks;
mod built_ins;
mod calls;
mod declarations;
mod expressions;
mod lookups;
mod prelude;
mod qualifiers;
mod statements;

use super::lexer::Token;
use super::syntax::{self, Layout, Precision, Storage};
use super::tree::{Shader, Variable};
use super::{Language, Location, Outcome, Stage, Type, Version, ensure};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone)]
enum Symbol {
    Variable(usize),
    /// Of a uniform block with no instance name.
    Member(usize),
    BlockName,
    Structure(Type),
    Function,
}

#[derive(Default)]
struct Scope {
    symbols: FxHashMap<Rc<str>, Symbol>,
    /// The defaults that it declares.
    precisions: Vec<(Type, Precision)>,
}

struct Checker {
    shader: Shader,
    /// What is built in, then what is global, and so on inward.
    scopes: Vec<Scope>,
    overloads: FxHashMap<Rc<str>, Vec<usize>>,
    /// The one whose body is being checked.
    function: Option<usize>,
    has_return: bool,
    loops: usize,
    switches: usize,
    /// The default for uniform blocks.
    layout: Layout,
    work: usize,
}

pub fn check(declarations: &[syntax::Statement], stage: Stage, language: Language) -> Outcome<Shader> {
    let prelude = prelude::declarations(stage, &language)?;
    let shader = Shader { stage, language, variables: Vec::new(), functions: Vec::new(), initializers: Vec::new() };
    let mut checker = Checker {
        shader,
        scopes: Vec::new(),
        overloads: FxHashMap::default(),
        function: None,
        has_return: false,
        loops: 0,
        switches: 0,
        layout: Layout::default(),
        work: 0,
    };
    for declarations in [&prelude, declarations] {
        checker.open_scope();
        let initializers = checker.statements(declarations)?;
        checker.shader.initializers.extend(initializers);
    }
    let writes = |name| checker.shader.variables.iter().any(|variable| variable.name == name && variable.is_written);
    let distances = checker.shader.variables.iter().find(|variable| variable.name == "gl_ClipDistance");
    let fits = distances.is_none_or(|distances| distances.size() <= crate::shader::limits::CLIP_DISTANCES);
    ensure!(fits, Location::default(), "gl_ClipDistance is longer than gl_MaxClipDistances");
    let writes_both = writes("gl_FragColor") && writes("gl_FragData");
    ensure!(!writes_both, Location::default(), "the shader writes both gl_FragColor and gl_FragData");
    let outputs = || checker.shader.variables.iter().filter(|variable| variable.qualifiers.storage == Storage::Output);
    let are_placed = outputs().count() < 2 || outputs().all(|output| output.qualifiers.layout.location.is_some());
    ensure!(are_placed, Location::default(), "the shader has several outputs, so each needs a location");
    Ok(checker.shader)
}

impl Checker {
    fn language(&self) -> &Language {
        &self.shader.language
    }

    fn is_110(&self) -> bool {
        self.language().version == Version::Desktop110
    }

    fn is_in_prelude(&self) -> bool {
        self.scopes.len() == 1
    }

    fn open_scope(&mut self) {
        self.scopes.push(Scope::default());
    }

    fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("a scope is open while statements are checked")
    }

    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.open_scope();
        let checked = check(self);
        self.scopes.pop();
        checked
    }

    fn find(&self, name: &Token) -> Option<&Symbol> {
        self.scopes.iter().rev().find_map(|scope| scope.symbols.get(&name.text))
    }

    fn check_name(&self, name: &Token) -> Outcome {
        ensure!(self.is_in_prelude() || !name.text.starts_with("gl_"), name.at, "the name '{}' is reserved", name.text);
        Ok(())
    }

    fn declare(&mut self, name: &Token, symbol: Symbol) -> Outcome {
        self.check_name(name)?;
        let old = self.scope().symbols.insert(name.text.clone(), symbol.clone());
        let is_overload = matches!((&old, symbol), (Some(Symbol::Function), Symbol::Function));
        ensure!(old.is_none() || is_overload, name.at, "'{}' is already declared in this scope", name.text);
        Ok(())
    }

    fn add_variable(&mut self, name: &str, ty: Type, qualifiers: syntax::Qualifiers) -> usize {
        use Storage::{Output, Plain, Varying};
        let is_output =
            qualifiers.storage == Output || qualifiers.storage == Varying && self.shader.stage == Stage::Vertex;
        self.shader.variables.push(Variable {
            name: name.into(),
            ty,
            qualifiers,
            is_global: self.function.is_none(),
            is_read_only: qualifiers.storage != Plain && !is_output,
            is_used: false,
            is_written: false,
            has_initializer: false,
            value: None,
            least_length: 0,
            block: None,
        });
        self.shader.variables.len() - 1
    }
}
