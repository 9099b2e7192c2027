//! Operators (GLSL 1.20, chapter 5).

use super::{Checker, Symbol};
use crate::shader::glsl::lexer::Token;
use crate::shader::glsl::syntax::{self, Form, Storage};
use crate::shader::glsl::tree::{Arithmetic, Expression, Operation, Relation};
use crate::shader::glsl::{Location, Outcome, Scalar, Type, ensure, lower, reject};
use crate::shader::limits;

fn is_integer(ty: &Type) -> bool {
    ty.scalar().is_some_and(Scalar::is_integer)
}

fn is_number(ty: &Type) -> bool {
    ty.scalar().is_some_and(|scalar| scalar != Scalar::Bool)
}

/// Section 5.9.
fn arithmetic_result(operation: Arithmetic, left: &Type, right: &Type) -> Option<Type> {
    let (&Type::Numeric(scalar, rows, columns), &Type::Numeric(other, right_rows, right_columns)) = (left, right)
    else {
        return None;
    };
    match operation {
        Arithmetic::ShiftLeft | Arithmetic::ShiftRight => {
            (is_integer(left) && is_integer(right) && [1, rows].contains(&right_rows)).then(|| left.clone())
        }
        Arithmetic::Remainder | Arithmetic::And | Arithmetic::Or | Arithmetic::Xor if !is_integer(left) => None,
        _ if scalar != other || scalar == Scalar::Bool => None,
        _ if rows == 1 => Some(right.clone()),
        _ if right_rows == 1 => Some(left.clone()),
        Arithmetic::Multiply if columns > 1 => {
            (columns == right_rows).then_some(Type::Numeric(scalar, rows, right_columns))
        }
        Arithmetic::Multiply if right_columns > 1 => {
            (rows == right_rows).then_some(Type::vector(scalar, right_columns))
        }
        _ => (left == right).then(|| left.clone()),
    }
}

impl Checker {
    fn arithmetic(&self, operator: &Token) -> Outcome<Arithmetic> {
        Ok(match operator.text.as_bytes()[0] {
            b'+' => Arithmetic::Add,
            b'-' => Arithmetic::Subtract,
            b'*' => Arithmetic::Multiply,
            b'/' => Arithmetic::Divide,
            _ if !self.language().is_300() => reject!(operator.at, "the operator {} is reserved", operator.text),
            b'%' => Arithmetic::Remainder,
            b'&' => Arithmetic::And,
            b'|' => Arithmetic::Or,
            b'<' => Arithmetic::ShiftLeft,
            b'>' => Arithmetic::ShiftRight,
            _ => Arithmetic::Xor,
        })
    }

    /// Makes a constant of an operation on constants.
    pub(super) fn node(
        &mut self,
        at: Location,
        ty: Type,
        operation: Operation,
        operands: Vec<Expression>,
    ) -> Outcome<Expression> {
        let folds = match operation {
            Operation::Call(_) => false,
            Operation::BuiltIn(name) => !self.is_110() && !name.starts_with("noise"),
            Operation::Sequence => !self.language().has_120_types(),
            _ => true,
        };
        self.spend(at, ty.size())?;
        let expression = Expression { ty, operation, operands };
        if folds && expression.operands.iter().all(|operand| operand.value().is_some()) {
            let scalars = lower::fold(&expression).or_else(|cause| reject!(at, "{cause}"))?;
            return Ok(Expression::constant(expression.ty, scalars));
        }
        Ok(expression)
    }

    fn spend(&mut self, at: Location, scalars: usize) -> Outcome {
        self.work += scalars;
        ensure!(self.work <= limits::WORK, at, "the shader's expressions have more than {} scalars", limits::WORK);
        Ok(())
    }

    /// Section 4.1.10.
    pub(super) fn converts(&self, from: &Type, to: &Type) -> bool {
        let widens =
            matches!((from, to), (Type::Numeric(Scalar::Int, a, 1), Type::Numeric(Scalar::Float, b, 1)) if a == b);
        from == to || widens && self.language().is_120()
    }

    pub(super) fn converted(&mut self, at: Location, value: Expression, ty: &Type) -> Outcome<Expression> {
        ensure!(self.converts(&value.ty, ty) && ty.size() > 0, at, "expected {ty}, but found {}", value.ty);
        if value.ty == *ty { Ok(value) } else { self.node(at, ty.clone(), Operation::Construct, vec![value]) }
    }

    /// Turns integers into floats if `other` has floats.
    fn promoted(&mut self, at: Location, value: Expression, other: &Type) -> Outcome<Expression> {
        match (&value.ty, other.scalar()) {
            (&Type::Numeric(Scalar::Int, rows, _), Some(Scalar::Float)) if self.language().is_120() => {
                self.converted(at, value, &Type::vector(Scalar::Float, rows))
            }
            _ => Ok(value),
        }
    }

    fn pair(&mut self, at: Location, left: Expression, right: Expression) -> Outcome<[Expression; 2]> {
        let left = self.promoted(at, left, &right.ty)?;
        let right = self.promoted(at, right, &left.ty)?;
        Ok([left, right])
    }

    /// Whether values of the type can be assigned, compared and chosen as a whole.
    fn is_first_class(&self, ty: &Type) -> bool {
        let has_array = if self.is_110() { ty.is_array() } else { self.language().is_100() && ty.has_array() };
        ty.size() > 0 && !ty.has_sampler() && !has_array
    }

    pub(super) fn write_to(&mut self, at: Location, place: &Expression) -> Outcome {
        match &place.operation {
            &Operation::Variable(id) => {
                let variable = &mut self.shader.variables[id];
                ensure!(!variable.is_read_only, at, "'{}' is read-only", variable.name);
                variable.is_written = true;
                Ok(())
            }
            Operation::Part(part) if part.len() <= 4 && (1..part.len()).any(|i| part[..i].contains(&part[i])) => {
                reject!(at, "a swizzle that repeats a component cannot be written")
            }
            Operation::Part(_) | Operation::Index => self.write_to(at, &place.operands[0]),
            _ => reject!(at, "only a variable, or a part of one, can be written"),
        }
    }

    pub(super) fn expression(&mut self, source: &syntax::Expression) -> Outcome<Expression> {
        match &source.form {
            &Form::Literal(scalar, bits) => Ok(Expression::constant(Type::vector(scalar, 1), vec![bits])),
            Form::Name(name) => self.variable(name),
            Form::Prefix(operator, operand) => {
                self.expression(operand).and_then(|value| self.unary(operator, value, false))
            }
            Form::Postfix(operator, operand) => {
                self.expression(operand).and_then(|value| self.unary(operator, value, true))
            }
            Form::Binary(operator, operands) => {
                let (left, right) = (self.expression(&operands[0])?, self.expression(&operands[1])?);
                self.binary(operator, left, right)
            }
            Form::Conditional(operands) => self.conditional(source.at, operands),
            Form::Index(operands) => self.index(source.at, operands),
            Form::Field(operand, name) => self.expression(operand).and_then(|value| self.field(value, name)),
            Form::Length(operand) => self.expression(operand).and_then(|value| self.length(source.at, value)),
            Form::Call(name, brackets, arguments) => {
                let arguments = arguments.iter().map(|argument| self.expression(argument)).collect::<Outcome<_>>()?;
                self.call(name, brackets, arguments)
            }
        }
    }

    #[inline(never)]
    fn variable(&mut self, name: &Token) -> Outcome<Expression> {
        let (id, is_member) = match self.find(name) {
            Some(&Symbol::Variable(id)) => (id, false),
            Some(&Symbol::Member(id)) => (id, true),
            _ => reject!(name.at, "'{}' is not a declared variable", name.text),
        };
        self.spend(name.at, self.shader.variables[id].value.as_ref().map_or(0, Vec::len))?;
        let variable = &mut self.shader.variables[id];
        variable.is_used = true;
        let whole = match (variable.qualifiers.storage, &variable.value) {
            (Storage::Const, Some(value)) => Expression::constant(variable.ty.clone(), value.clone()),
            _ => Expression::leaf(variable.ty.clone(), Operation::Variable(id)),
        };
        if is_member { self.field(whole, name) } else { Ok(whole) }
    }

    #[inline(never)]
    fn length(&mut self, at: Location, array: Expression) -> Outcome<Expression> {
        match array.ty {
            Type::Array(_, length @ 1..) if self.language().has_120_types() => {
                let length = Expression::constant(Type::INT, vec![length as u32]);
                if array.has_effects() {
                    self.node(at, Type::INT, Operation::Sequence, vec![array, length])
                } else {
                    Ok(length)
                }
            }
            ty => reject!(at, "{ty} has no length() in this version of GLSL"),
        }
    }

    #[inline(never)]
    fn unary(&mut self, operator: &Token, value: Expression, is_postfix: bool) -> Outcome<Expression> {
        let (at, ty) = (operator.at, value.ty.clone());
        let suits = if operator.is("!") { ty == Type::BOOL } else { is_number(&ty) };
        ensure!(suits, at, "the operator {} does not apply to {ty}", operator.text);
        match &*operator.text {
            "+" => self.node(at, ty, Operation::Construct, vec![value]),
            "-" | "!" => self.node(at, ty, Operation::Negate, vec![value]),
            "~" => {
                ensure!(is_integer(&ty), at, "the operator ~ does not apply to {ty}");
                let (flip, ones) = (self.arithmetic(operator)?, Expression::constant(Type::INT, vec![!0]));
                self.node(at, ty, Operation::Arithmetic(flip), vec![value, ones])
            }
            _ => {
                let step = self.arithmetic(operator)?;
                self.write_to(at, &value)?;
                let one = match ty.scalar() {
                    Some(Scalar::Float) => Expression::constant(Type::FLOAT, vec![1f32.to_bits()]),
                    _ => Expression::constant(Type::INT, vec![1]),
                };
                let operation = if is_postfix { Operation::Exchange(step) } else { Operation::Assign(Some(step)) };
                self.node(at, ty, operation, vec![value, one])
            }
        }
    }

    #[inline(never)]
    fn binary(&mut self, operator: &Token, left: Expression, right: Expression) -> Outcome<Expression> {
        let (at, types) = (operator.at, [left.ty.clone(), right.ty.clone()]);
        let mismatch = || reject!(at, "the operator {} does not apply to {} and {}", operator.text, types[0], types[1]);
        let relation = match &*operator.text {
            "," => return self.node(at, right.ty.clone(), Operation::Sequence, vec![left, right]),
            "&&" | "||" | "^^" if types != [Type::BOOL; 2] => return mismatch(),
            "&&" | "||" => {
                let settled = Expression::constant(Type::BOOL, vec![if operator.is("||") { !0 } else { 0 }]);
                let operands = if operator.is("||") { vec![left, settled, right] } else { vec![left, right, settled] };
                return self.node(at, Type::BOOL, Operation::Conditional, operands);
            }
            "<" => Relation::Less,
            "<=" => Relation::LessEqual,
            ">" => Relation::Greater,
            ">=" => Relation::GreaterEqual,
            "==" => Relation::Equal,
            "!=" | "^^" => Relation::NotEqual,
            text if text.ends_with('=') => {
                let operation = if text == "=" { None } else { Some(self.arithmetic(operator)?) };
                let right = self.promoted(at, right, &left.ty)?;
                let result = operation
                    .map_or(Some(right.ty.clone()), |operation| arithmetic_result(operation, &left.ty, &right.ty));
                let Some(ty) = result.filter(|ty| *ty == left.ty && self.is_first_class(ty)) else { return mismatch() };
                self.write_to(at, &left)?;
                return self.node(at, ty, Operation::Assign(operation), vec![left, right]);
            }
            _ => {
                let (operation, pair) = (self.arithmetic(operator)?, self.pair(at, left, right)?);
                let Some(ty) = arithmetic_result(operation, &pair[0].ty, &pair[1].ty) else { return mismatch() };
                return self.node(at, ty, Operation::Arithmetic(operation), pair.into());
            }
        };
        let [left, right] = self.pair(at, left, right)?;
        let suits = match relation {
            Relation::Equal | Relation::NotEqual => {
                self.is_first_class(&left.ty) && !(self.is_110() && left.ty.has_array())
            }
            _ => is_number(&left.ty) && left.ty.size() == 1,
        };
        if suits && left.ty == right.ty {
            self.node(at, Type::BOOL, Operation::Compare(relation), vec![left, right])
        } else {
            mismatch()
        }
    }

    #[inline(never)]
    fn conditional(&mut self, at: Location, [condition, yes, no]: &[syntax::Expression; 3]) -> Outcome<Expression> {
        let (condition, yes, no) = (self.condition(condition)?, self.expression(yes)?, self.expression(no)?);
        let [yes, no] = self.pair(at, yes, no)?;
        let suits = yes.ty == no.ty && (yes.ty == Type::Void || self.is_first_class(&yes.ty));
        ensure!(suits, at, "?: cannot choose between {} and {}", yes.ty, no.ty);
        self.node(at, yes.ty.clone(), Operation::Conditional, vec![condition, yes, no])
    }

    #[inline(never)]
    fn index(&mut self, at: Location, [base, index]: &[syntax::Expression; 2]) -> Outcome<Expression> {
        let (base, index) = (self.expression(base)?, self.expression(index)?);
        ensure!(is_integer(&index.ty) && index.ty.size() == 1, at, "the index is {}, not int", index.ty);
        let (ty, mut length) = match base.ty {
            Type::Array(ref element, length) => (Type::clone(element), length),
            Type::Numeric(scalar, rows @ 2.., 1) => (Type::vector(scalar, 1), rows),
            Type::Numeric(scalar, rows @ 2.., columns) => (Type::vector(scalar, rows), columns),
            ref ty => reject!(at, "{ty} cannot be indexed"),
        };
        let Some(&[index]) = index.value() else {
            ensure!(length > 0, at, "an array with no length needs constant indices");
            let is_interface = matches!(base.operation, Operation::Variable(id) if base.ty.is_array() && {
                let variable = &self.shader.variables[id];
                variable.block.is_some() || variable.qualifiers.storage == Storage::Output
            });
            let is_allowed = !(is_interface || matches!(ty, Type::Sampler(_)) && self.language().is_300());
            ensure!(is_allowed, at, "an array of samplers, blocks or outputs needs constant indices");
            return self.node(at, ty, Operation::Index, vec![base, index]);
        };
        if let (0, &Operation::Variable(id)) = (length, &base.operation) {
            let variable = &mut self.shader.variables[id];
            length = if variable.is_built_in() { limits::TEXTURE_UNITS } else { limits::TYPE_SIZE / ty.size() };
            variable.least_length = variable.least_length.max((index as usize).saturating_add(1));
        }
        ensure!((index as usize) < length, at, "the index {} is outside the {length} elements", index as i32);
        let part = (index as usize * ty.size()..).take(ty.size()).collect();
        self.node(at, ty, Operation::Part(part), vec![base])
    }

    #[inline(never)]
    fn field(&mut self, base: Expression, name: &Token) -> Outcome<Expression> {
        let found = match &base.ty {
            Type::Structure(structure) => structure.fields.iter().position(|field| name.is(&field.0)).map(|index| {
                let (ty, first) =
                    (&structure.fields[index].1, structure.fields[..index].iter().map(|field| field.1.size()).sum());
                (ty.clone(), (first..first + ty.size()).collect())
            }),
            &Type::Numeric(scalar, rows @ 2.., 1) if name.text.len() <= 4 => {
                let spelled_with =
                    |letters: &str| name.text.chars().map(|letter| letters[..rows].find(letter)).collect();
                let part: Option<Vec<_>> = ["xyzw", "rgba", "stpq"].into_iter().find_map(spelled_with);
                part.map(|part| (Type::vector(scalar, part.len()), part))
            }
            _ => None,
        };
        let Some((ty, part)) = found else { reject!(name.at, "{} has no field '{}'", base.ty, name.text) };
        self.node(name.at, ty, Operation::Part(part), vec![base])
    }
}
