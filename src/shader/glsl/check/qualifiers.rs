//! Which qualifiers go with which variables (GLSL 1.20, section 4.3; GLSL ES 3.00, sections 4.3 and 4.5).

use super::{Checker, Symbol};
use crate::shader::glsl::lexer::Token;
use crate::shader::glsl::syntax::{Direction, Layout, Qualifiers, Specifier, Storage};
use crate::shader::glsl::{Location, Outcome, Scalar, Stage, Type, ensure, reject};

pub fn has_only_precision(qualifiers: Qualifiers) -> bool {
    Qualifiers { precision: None, ..qualifiers } == Qualifiers::default()
}

/// The type whose default precision applies.
fn precision_class(ty: &Type) -> Option<Type> {
    match ty.element() {
        Type::Numeric(Scalar::Float, ..) => Some(Type::FLOAT),
        Type::Numeric(Scalar::Int | Scalar::Uint, ..) => Some(Type::INT),
        sampler @ Type::Sampler(_) => Some(sampler.clone()),
        _ => None,
    }
}

impl Checker {
    /// The qualifiers, with the default precision filled in.
    pub(super) fn qualifiers(&self, specifier: &Specifier, ty: &Type) -> Outcome<Qualifiers> {
        let (at, given) = (specifier.at, specifier.qualifiers.precision);
        let Some(class) = precision_class(ty).filter(|_| self.language().is_es() && !self.is_in_prelude()) else {
            ensure!(given.is_none(), at, "{ty} has no precision");
            return Ok(specifier.qualifiers);
        };
        let mut defaults = self.scopes.iter().rev().flat_map(|scope| &scope.precisions);
        let precision = given.or_else(|| Some(defaults.find(|default| default.0 == class)?.1));
        ensure!(precision.is_some(), at, "{ty} needs a precision, and there is no default");
        Ok(Qualifiers { precision: precision.filter(|_| !class.has_sampler()), ..specifier.qualifiers })
    }

    pub(super) fn default_precision(&mut self, specifier: &Specifier) -> Outcome {
        let (at, qualifiers, ty) = (specifier.at, specifier.qualifiers, self.specified_type(specifier)?);
        let Some(precision) = qualifiers.precision.filter(|_| has_only_precision(qualifiers)) else {
            reject!(at, "expected lowp, mediump or highp")
        };
        ensure!(precision_class(&ty).as_ref() == Some(&ty), at, "{ty} cannot have a default precision");
        self.scope().precisions.retain(|default| default.0 != ty);
        self.scope().precisions.push((ty, precision));
        Ok(())
    }

    /// As `qualifiers`, with `in` and `out` turned into what they mean in this stage.
    pub(super) fn variable_qualifiers(&self, at: Location, specifier: &Specifier, ty: &Type) -> Outcome<Qualifiers> {
        let mut qualifiers = self.qualifiers(specifier, ty)?;
        if self.language().is_300() && qualifiers.storage == Storage::Plain {
            qualifiers.storage = match (qualifiers.direction.take_if(|way| *way != Direction::InOut), self.shader.stage)
            {
                (None, _) => Storage::Plain,
                (Some(Direction::In), Stage::Vertex) => Storage::Attribute,
                (Some(Direction::Out), Stage::Fragment) => Storage::Output,
                _ => Storage::Varying,
            };
        }
        let Qualifiers { storage, invariant, centroid, interpolation, layout, .. } = qualifiers;
        let may_be_local = matches!(storage, Storage::Plain | Storage::Const);
        ensure!(*ty != Type::Void, at, "a variable cannot be void");
        ensure!(qualifiers.direction.is_none(), at, "this variable cannot be in, out or inout");
        ensure!(may_be_local || self.function.is_none(), at, "inputs, outputs and uniforms must be global");
        let is_interpolated = centroid || interpolation.is_some();
        ensure!(!is_interpolated || storage == Storage::Varying, at, "only varyings are interpolated");
        ensure!(!invariant || self.may_be_invariant(storage), at, "this variable cannot be invariant");
        let location = layout.location.filter(|_| matches!(storage, Storage::Attribute | Storage::Output));
        ensure!(layout == Layout { location, ..Layout::default() }, at, "this variable cannot have this layout");
        ensure!(!ty.has_sampler() || storage == Storage::Uniform, at, "a sampler must be a uniform or a parameter");
        if !self.is_in_prelude() {
            self.check_interface(at, qualifiers, ty)?;
        }
        Ok(qualifiers)
    }

    fn check_interface(&self, at: Location, qualifiers: Qualifiers, ty: &Type) -> Outcome {
        let passes = |ty: &Type| match ty.scalar() {
            Some(Scalar::Int | Scalar::Uint) => self.language().is_300(),
            scalar => scalar == Some(Scalar::Float),
        };
        match qualifiers.storage {
            Storage::Attribute => {
                ensure!(self.shader.stage == Stage::Vertex, at, "only vertex shaders have attributes");
                ensure!(passes(ty), at, "an attribute cannot have type {ty}");
            }
            Storage::Varying => {
                let suits = match ty {
                    Type::Structure(inner) => {
                        self.language().is_300() && inner.fields.iter().all(|field| passes(&field.1))
                    }
                    _ => passes(ty.element()),
                };
                ensure!(suits, at, "a varying cannot have type {ty}");
                ensure!(qualifiers.is_flat() || !ty.has_integers(), at, "a varying with integers must be flat");
            }
            Storage::Output => {
                ensure!(passes(ty.element()) && ty.element().columns() == 1, at, "an output cannot have type {ty}")
            }
            _ => {}
        }
        Ok(())
    }

    fn may_be_invariant(&self, storage: Storage) -> bool {
        let may_be_input = self.shader.stage == Stage::Vertex || !self.language().is_300();
        storage == Storage::Output || storage == Storage::Varying && may_be_input
    }

    pub(super) fn make_invariant(&mut self, name: &Token) -> Outcome {
        let (at, Some(&Symbol::Variable(id))) = (name.at, self.find(name)) else {
            reject!(name.at, "'{}' is not a variable", name.text)
        };
        let variable = &self.shader.variables[id];
        let is_special = variable.is_built_in() && variable.qualifiers.storage == Storage::Plain;
        let suits = is_special || self.may_be_invariant(variable.qualifiers.storage) && !name.is("gl_FrontFacing");
        ensure!(suits, at, "'{}' cannot be invariant", name.text);
        ensure!(self.function.is_none() && !variable.is_used, at, "invariance must be global, and come before any use");
        self.shader.variables[id].qualifiers.invariant = true;
        Ok(())
    }
}
