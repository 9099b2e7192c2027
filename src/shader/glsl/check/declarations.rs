//! Declarations of types, variables and functions (GLSL 1.20, chapter 4 and section 6.1).

use super::qualifiers::has_only_precision;
use super::{Checker, Symbol, built_ins};
use crate::shader::glsl::lexer::Token;
use crate::shader::glsl::syntax::{
    self, Base, Brackets, Declarator, Direction, Qualifiers, Specifier, Storage, Variables,
};
use crate::shader::glsl::tree::{Expression, Function, Operation, Statement};
use crate::shader::glsl::types::Structure;
use crate::shader::glsl::{Location, Outcome, Scalar, Type, ensure, reject};
use crate::shader::limits;
use rustc_hash::FxHashSet;
use std::sync::Arc;

impl Checker {
    pub(super) fn named_type(&self, name: &Token) -> Option<Type> {
        Type::named(&name.text, self.language()).or_else(|| match self.find(name)? {
            Symbol::Structure(ty) => Some(ty.clone()),
            _ => None,
        })
    }

    pub(super) fn with_brackets(&mut self, at: Location, element: Type, brackets: &Brackets) -> Outcome<Type> {
        let length = match brackets {
            Brackets::None => return Ok(element),
            Brackets::Empty => 0,
            Brackets::Sized(length) => match self.expression(length)? {
                Expression {
                    ty: Type::Numeric(Scalar::Int | Scalar::Uint, 1, 1),
                    operation: Operation::Constant(value),
                    ..
                } if value[0] as i32 > 0 => value[0],
                _ => reject!(at, "the length of an array must be a constant integer above zero"),
            },
        };
        ensure!(!element.is_array() && element != Type::Void, at, "there are no arrays of {element}");
        let ty = Type::Array(Arc::new(element), length as usize);
        ensure!(ty.size() <= limits::TYPE_SIZE, at, "{ty} has more than {} scalars", limits::TYPE_SIZE);
        Ok(ty)
    }

    pub(super) fn specified_type(&mut self, specifier: &Specifier) -> Outcome<Type> {
        let (at, is_bare) = (specifier.at, matches!(specifier.brackets, Brackets::None));
        ensure!(is_bare || !self.is_110(), at, "in GLSL 1.10, brackets follow the name and not the type");
        let base = match &specifier.base {
            Base::Structure(name, members) => {
                let text = name.as_ref().map_or("", |name| &name.text);
                let ty = Type::Structure(Arc::new(self.structure(at, text, members, has_only_precision)?));
                let is_free = !self.overloads.contains_key(text) || self.function.is_some();
                ensure!(is_free, at, "a function has the name of the structure");
                name.iter().try_for_each(|name| self.declare(name, Symbol::Structure(ty.clone())))?;
                ty
            }
            Base::Named(name) => match self.named_type(name) {
                Some(ty) => ty,
                None => reject!(at, "'{}' is not a type", name.text),
            },
        };
        self.with_brackets(at, base, &specifier.brackets)
    }

    /// `suits` tells which qualifiers a member may have.
    pub(super) fn structure(
        &mut self,
        at: Location,
        name: &str,
        members: &[Variables],
        suits: fn(Qualifiers) -> bool,
    ) -> Outcome<Structure> {
        let (mut structure, mut names) =
            (Structure { name: name.into(), ..Structure::default() }, FxHashSet::default());
        for Variables { specifier, declarators } in members {
            ensure!(suits(specifier.qualifiers), specifier.at, "a member cannot have these qualifiers");
            let is_nested = matches!(specifier.base, Base::Structure(..));
            ensure!(!is_nested || self.is_110(), at, "a structure cannot be defined inside another");
            let base = self.specified_type(specifier)?;
            let precision = self.qualifiers(specifier, &base)?.precision;
            if let Type::Structure(inner) = base.element() {
                structure.depth = structure.depth.max(inner.depth + 1);
            }
            for Declarator { name, brackets, initializer } in declarators {
                let ty = self.with_brackets(name.at, base.clone(), brackets)?;
                self.check_name(name)?;
                ensure!(ty.size() > 0, name.at, "a member cannot have type {ty}");
                ensure!(initializer.is_none(), name.at, "a member cannot have an initializer");
                ensure!(names.insert(name.text.clone()), name.at, "there are two members called '{}'", name.text);
                structure.size += ty.size();
                ensure!(
                    structure.size <= limits::TYPE_SIZE,
                    at,
                    "the structure has more than {} scalars",
                    limits::TYPE_SIZE
                );
                structure.fields.push((name.text.to_string(), ty));
                structure.precisions.push(precision);
            }
        }
        ensure!(structure.depth < limits::NESTING, at, "structures are nested more than {} deep", limits::NESTING);
        Ok(structure)
    }

    #[inline(never)]
    pub(super) fn variables(
        &mut self,
        Variables { specifier, declarators }: &Variables,
        out: &mut Vec<Statement>,
    ) -> Outcome {
        let base = self.specified_type(specifier)?;
        if declarators.is_empty() && specifier.qualifiers.precision.is_some() {
            self.qualifiers(specifier, &base)?;
        }
        let is_open = base.is_unsized() && declarators.is_empty() && self.language().is_es();
        ensure!(!is_open, specifier.at, "the array needs a length");
        for Declarator { name, brackets, initializer } in declarators {
            let (at, mut ty) = (name.at, self.with_brackets(name.at, base.clone(), brackets)?);
            let qualifiers = self.variable_qualifiers(at, specifier, &ty)?;
            let value =
                initializer.as_ref().map(|value| self.initializer(value, &mut ty, qualifiers.storage)).transpose()?;
            ensure!(
                value.is_some() || qualifiers.storage != Storage::Const,
                at,
                "the constant '{}' has no value",
                name.text
            );
            let may_be_unsized = !self.language().is_es() || name.is("gl_ClipDistance");
            ensure!(!ty.is_unsized() || may_be_unsized, at, "the array needs a length");
            let id = match self.give_length(name, &ty, qualifiers)? {
                Some(_) if value.is_none() => continue,
                Some(id) => id,
                None => {
                    let id = self.add_variable(&name.text, ty, qualifiers);
                    self.declare(name, Symbol::Variable(id)).map(|()| id)?
                }
            };
            let variable = &mut self.shader.variables[id];
            variable.has_initializer = value.is_some();
            if variable.is_global || qualifiers.storage == Storage::Const {
                variable.value = value.as_ref().and_then(Expression::value).map(<[u32]>::to_vec);
            }
            if variable.value.is_none() && (value.is_some() || !variable.is_global) {
                out.push(Statement::Declare(id, value));
            }
        }
        Ok(())
    }

    /// The array with no length that the declaration repeats, if any (GLSL 1.20, section 4.1.9).
    fn give_length(&mut self, name: &Token, ty: &Type, qualifiers: Qualifiers) -> Outcome<Option<usize>> {
        let is_tex_coord = name.is("gl_TexCoord") && self.scopes.len() == 2;
        let is_built_in = is_tex_coord || name.is("gl_ClipDistance") && self.scopes.len() == 2;
        let scope = if is_built_in { &self.scopes[0] } else { self.scope() };
        let (Some(&Symbol::Variable(id)), Type::Array(element, length)) = (scope.symbols.get(&name.text), ty) else {
            return Ok(None);
        };
        let old = &mut self.shader.variables[id];
        let is_alike = old.qualifiers.storage == qualifiers.storage;
        if !(old.ty.is_unsized() && old.ty.element() == &**element && is_alike) {
            return Ok(None);
        }
        ensure!(*length == 0 || *length >= old.least_length, name.at, "'{}' has already had a higher index", name.text);
        ensure!(!is_tex_coord || *length <= limits::TEXTURE_UNITS, name.at, "the length is above gl_MaxTextureCoords");
        old.ty = ty.clone();
        Ok(Some(id))
    }

    fn initializer(&mut self, source: &syntax::Expression, ty: &mut Type, storage: Storage) -> Outcome<Expression> {
        let (at, value, is_120) = (source.at, self.expression(source)?, self.language().is_120());
        let is_allowed = matches!(storage, Storage::Plain | Storage::Const) || storage == Storage::Uniform && is_120;
        ensure!(is_allowed && !ty.has_sampler(), at, "a variable of this kind cannot have an initializer");
        ensure!(self.language().has_120_types() || !ty.is_array(), at, "this version cannot initialize an array");
        if ty.is_unsized() && value.ty.is_array() && value.ty.element() == ty.element() {
            *ty = value.ty.clone();
        }
        let value = self.converted(at, value, ty)?;
        let must_be_constant = storage != Storage::Plain || self.function.is_none() && self.language().is_es();
        ensure!(value.value().is_some() || !must_be_constant, at, "the initializer is not a constant expression");
        Ok(value)
    }

    fn parameter(&mut self, Variables { specifier, declarators }: &Variables) -> Outcome<(Type, Qualifiers)> {
        let (at, mut ty) = (specifier.at, self.specified_type(specifier)?);
        for declarator in declarators {
            ensure!(declarator.initializer.is_none(), at, "a parameter cannot have an initializer");
            ty = self.with_brackets(at, ty, &declarator.brackets)?;
        }
        let mut qualifiers = self.qualifiers(specifier, &ty)?;
        let is_input = *qualifiers.direction.get_or_insert(Direction::In) == Direction::In;
        let suits = qualifiers.storage == Storage::Plain || qualifiers.storage == Storage::Const && is_input;
        let others = Qualifiers { storage: Storage::Plain, direction: None, ..qualifiers };
        ensure!(suits && has_only_precision(others), at, "a parameter cannot have these qualifiers");
        ensure!(ty.size() > 0, at, "a parameter cannot have type {ty}");
        ensure!(is_input || !(ty.has_sampler() || ty.is_array() && self.is_110()), at, "{ty} cannot be an output");
        Ok((ty, qualifiers))
    }

    #[inline(never)]
    pub(super) fn function(&mut self, source: &syntax::Function) -> Outcome {
        let (name, at, result) = (&source.name, source.name.at, self.specified_type(&source.result)?);
        let is_placed_well = self.function.is_none() || self.is_110() && source.body.is_none();
        ensure!(is_placed_well, at, "'{}' is declared inside another function", name.text);
        let qualifiers = self.qualifiers(&source.result, &result)?;
        ensure!(has_only_precision(qualifiers), at, "a result cannot have qualifiers");
        let is_bad_array = result.is_unsized() || result.has_array() && self.language().is_100();
        ensure!(!is_bad_array && !result.has_sampler(), at, "a function cannot return {result}");
        let parameters: Vec<_> =
            source.parameters.iter().map(|parameter| self.parameter(parameter)).collect::<Outcome<_>>()?;
        ensure!(!name.is("main") || result == Type::Void && parameters.is_empty(), at, "main must be 'void main()'");
        let function = Function {
            name: name.text.to_string(),
            result,
            precision: qualifiers.precision,
            parameters,
            body: None,
            callees: Vec::new(),
        };
        if self.language().is_es() {
            let built_ins = built_ins::overloads(&name.text, self.shader.stage, self.language());
            let is_built_in =
                built_ins.iter().any(|built_in| self.language().is_300() || function.types().eq(&built_in.parameters));
            ensure!(!is_built_in, at, "the built-in function '{}' cannot be redefined", name.text);
        }
        // In GLSL 1.10, functions have a name space of their own.
        if self.is_110() && self.named_type(name).is_none() {
            self.check_name(name)
        } else {
            self.declare(name, Symbol::Function)
        }?;

        let (functions, overloads) = (&mut self.shader.functions, self.overloads.entry(name.text.clone()).or_default());
        ensure!(overloads.len() < limits::NESTING, at, "'{}' has more than {} overloads", name.text, limits::NESTING);
        let id =
            overloads.iter().copied().find(|&id| functions[id].types().eq(function.types())).unwrap_or(functions.len());
        if let Some(old) = functions.get(id) {
            let agrees = old.result == function.result
                && old.precision == function.precision
                && old.parameters == function.parameters;
            ensure!(agrees, at, "'{}' was declared with another result or other qualifiers", name.text);
            ensure!(old.body.is_none() || source.body.is_none(), at, "'{}' is already defined", name.text);
            let is_repeated = old.body.is_none() && source.body.is_none();
            ensure!(!is_repeated || !self.shader.language.is_100(), at, "'{}' already has a prototype", name.text);
        } else {
            overloads.push(id);
            functions.push(function);
        }
        source.body.as_ref().map_or(Ok(()), |body| self.scoped(|checker| checker.body(id, source, body)))
    }

    fn body(&mut self, id: usize, source: &syntax::Function, body: &[syntax::Statement]) -> Outcome {
        (self.function, self.has_return) = (Some(id), false);
        let mut variables = Vec::new();
        for (parameter, (ty, qualifiers)) in source.parameters.iter().zip(self.shader.functions[id].parameters.clone())
        {
            let name = parameter.declarators.first().map(|declarator| &declarator.name);
            ensure!(name.is_some() || self.language().is_300(), source.name.at, "a parameter has no name");
            let variable = self.add_variable(name.map_or("", |name| &name.text), ty, qualifiers);
            name.into_iter().try_for_each(|name| self.declare(name, Symbol::Variable(variable)))?;
            variables.push(variable);
        }
        let (statements, function) = (self.statements(body)?, &mut self.shader.functions[id]);
        ensure!(
            self.has_return || function.result == Type::Void,
            source.name.at,
            "'{}' returns no value",
            function.name
        );
        (function.body, self.function) = (Some((variables, statements)), None);
        Ok(())
    }
}
