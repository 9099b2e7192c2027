//! Expressions, as lists of scalars.

use super::{Home, Lowerer};
use crate::shader::glsl::tree::{Arithmetic, Expression, Operation, Relation};
use crate::shader::glsl::{Outcome, Scalar, Type};
use crate::shader::{Op, Value, formula};

/// The slots that an expression names, under each condition that its indices can meet.
pub struct Place(Vec<(Value, Vec<usize>)>);

/// A scalar stands for any number of itself.
pub fn at(values: &[Value], index: usize) -> Value {
    values[index % values.len()]
}

impl Lowerer<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Outcome<Vec<Value>> {
        let Expression { ty, operation, operands } = expression;
        self.depth += 1;
        self.spend(ty.size() / 4)?;
        let values = match *operation {
            Operation::Variable(id) => self.read(&self.homes[self.activation.shader][id]).to_vec(),
            // Spares a copy of what may be a whole uniform block.
            Operation::Part(ref part) if let Operation::Variable(id) = operands[0].operation => {
                let whole = self.read(&self.homes[self.activation.shader][id]);
                part.iter().map(|&index| whole[index]).collect()
            }
            Operation::BuiltIn("modf") => self.split_number(operands)?,
            Operation::Conditional => {
                let condition = self.expression(&operands[0])?[0];
                self.branch(condition, &mut |lowerer, side| lowerer.expression(&operands[1 + side]))?
            }
            Operation::Assign(arithmetic) => self.assignment(arithmetic, operands, false)?,
            Operation::Exchange(arithmetic) => self.assignment(Some(arithmetic), operands, true)?,
            Operation::Call(id) => self.call(id, operands)?,
            _ => {
                let values = operands.iter().map(|operand| self.expression(operand)).collect::<Outcome<Vec<_>>>()?;
                self.apply(expression, &values)
            }
        };
        self.depth -= 1;
        Ok(values)
    }

    /// The operations that only need the values of their operands.
    #[inline(never)]
    fn apply(&mut self, Expression { ty, operation, operands }: &Expression, values: &[Vec<Value>]) -> Vec<Value> {
        match *operation {
            Operation::Constant(ref scalars) => scalars.iter().map(|&bits| self.builder.constant(bits)).collect(),
            Operation::Part(ref part) => part.iter().map(|&index| values[0][index]).collect(),
            Operation::Index => {
                let choices = |first| values[0].iter().copied().skip(first).step_by(ty.size()).collect::<Vec<_>>();
                (0..ty.size()).map(|first| self.builder.pick(&choices(first), values[1][0])).collect()
            }
            Operation::Construct => self.construct(ty, operands, values),
            Operation::Negate => values[0].iter().map(|&value| self.negate(ty.scalar(), value)).collect(),
            Operation::Arithmetic(arithmetic) => self.arithmetic(arithmetic, operands, &values[0], &values[1]),
            Operation::Compare(relation) => {
                let (join, start) =
                    if relation == Relation::NotEqual { (Op::Or, Value::ZERO) } else { (Op::And, Value::TRUE) };
                vec![operands[0].ty.scalars().into_iter().enumerate().fold(start, |others, (i, scalar)| {
                    let holds = self.compare(relation, scalar, values[0][i], values[1][i]);
                    self.builder.binary(join, others, holds)
                })]
            }
            Operation::BuiltIn(name) => self.built_in(name, ty, operands, values),
            Operation::Lookup(form) => self.lookup(form, values)[..ty.size()].into(),
            _ => values[1].clone(),
        }
    }

    pub(super) fn negate(&mut self, scalar: Option<Scalar>, value: Value) -> Value {
        let sign = self.builder.float(-0.0);
        match scalar {
            Some(Scalar::Int | Scalar::Uint) => self.builder.binary(Op::IntSubtract, Value::ZERO, value),
            Some(Scalar::Bool) => self.builder.not(value),
            _ => self.builder.binary(Op::Xor, value, sign),
        }
    }

    pub(super) fn compare(&mut self, relation: Relation, scalar: Scalar, a: Value, b: Value) -> Value {
        let (is_float, builder) = (scalar == Scalar::Float, &mut self.builder);
        let opposite = match relation {
            Relation::Less if scalar == Scalar::Uint => {
                return formula!(builder, (IntLess (Xor a (Bits 1 << 31)) (Xor b (Bits 1 << 31))));
            }
            Relation::Less => return builder.binary(if is_float { Op::Less } else { Op::IntLess }, a, b),
            Relation::Equal => return builder.binary(if is_float { Op::Equal } else { Op::IntEqual }, a, b),
            Relation::LessEqual if is_float => return builder.binary(Op::LessEqual, a, b),
            Relation::Greater => return self.compare(Relation::Less, scalar, b, a),
            Relation::GreaterEqual => return self.compare(Relation::LessEqual, scalar, b, a),
            Relation::LessEqual => self.compare(Relation::Less, scalar, b, a),
            Relation::NotEqual => self.compare(Relation::Equal, scalar, a, b),
        };
        self.builder.not(opposite)
    }

    fn arithmetic(&mut self, arithmetic: Arithmetic, operands: &[Expression], a: &[Value], b: &[Value]) -> Vec<Value> {
        let (left, right) = (&operands[0].ty, &operands[1].ty);
        if arithmetic == Arithmetic::Multiply && a.len().min(b.len()) > 1 && left.columns().max(right.columns()) > 1 {
            // A vector on the left is a row.
            let inner = b.len() / right.columns();
            let rows = a.len() / inner;
            let element =
                |i: usize| self.builder.dot((0..inner).map(|k| (a[k * rows + i % rows], b[i / rows * inner + k])));
            return (0..rows * right.columns()).map(element).collect();
        }
        let scalar = left.scalar().unwrap_or(Scalar::Float);
        let by_scalar = |float, int, uint| [float, int, uint, uint][scalar as usize];
        let op = match arithmetic {
            Arithmetic::Add => by_scalar(Op::Add, Op::IntAdd, Op::IntAdd),
            Arithmetic::Subtract => by_scalar(Op::Subtract, Op::IntSubtract, Op::IntSubtract),
            Arithmetic::Multiply => by_scalar(Op::Multiply, Op::IntMultiply, Op::IntMultiply),
            Arithmetic::Divide | Arithmetic::Remainder => by_scalar(Op::Divide, Op::IntDivide, Op::UintDivide),
            Arithmetic::And => Op::And,
            Arithmetic::Or => Op::Or,
            Arithmetic::Xor => Op::Xor,
            Arithmetic::ShiftLeft => Op::ShiftLeft,
            Arithmetic::ShiftRight => by_scalar(Op::IntShiftRight, Op::IntShiftRight, Op::UintShiftRight),
        };
        let component = |i| {
            let (a, b) = (at(a, i), at(b, i));
            let result = self.builder.binary(op, a, b);
            match arithmetic {
                Arithmetic::Remainder => formula!(self.builder, (IntSubtract a (IntMultiply result b))),
                _ => result,
            }
        };
        (0..a.len().max(b.len())).map(component).collect()
    }

    /// `modf`, the one built-in function that writes to an argument.
    #[inline(never)]
    fn split_number(&mut self, operands: &[Expression]) -> Outcome<Vec<Value>> {
        let (numbers, place) = (self.expression(&operands[0])?, self.place(&operands[1])?);
        let (wholes, fractions): (Vec<_>, _) = numbers.into_iter().map(|x| self.builder.split(x)).unzip();
        self.assign(&place, &wholes);
        Ok(fractions)
    }

    /// GLSL 1.20, section 5.4.1.
    pub(super) fn convert(&mut self, values: &[Value], from: &Type, to: &Type) -> Vec<Value> {
        let convert = |&value: &Value| match (from.scalar(), to.scalar()) {
            (Some(Scalar::Int), Some(Scalar::Float)) => self.builder.unary(Op::ToFloat, value),
            (Some(Scalar::Float), Some(Scalar::Int)) => self.builder.unary(Op::ToInt, value),
            (Some(Scalar::Uint), Some(Scalar::Float)) => self.builder.unsigned_to_float(value),
            (Some(Scalar::Float), Some(Scalar::Uint)) => self.builder.float_to_unsigned(value),
            (Some(Scalar::Bool), Some(Scalar::Float)) => self.builder.binary(Op::And, value, Value::ONE),
            (Some(Scalar::Bool), Some(Scalar::Int | Scalar::Uint)) => {
                self.builder.binary(Op::IntSubtract, Value::ZERO, value)
            }
            (Some(from @ (Scalar::Float | Scalar::Int | Scalar::Uint)), Some(Scalar::Bool)) => {
                self.compare(Relation::NotEqual, from, value, Value::ZERO)
            }
            _ => value,
        };
        values.iter().map(convert).collect()
    }

    /// Section 5.4.2.
    fn construct(&mut self, ty: &Type, operands: &[Expression], values: &[Vec<Value>]) -> Vec<Value> {
        let all: Vec<_> =
            operands.iter().zip(values).flat_map(|(operand, values)| self.convert(values, &operand.ty, ty)).collect();
        let &Type::Numeric(_, rows, 2..) = ty else { return (0..ty.size()).map(|i| at(&all, i)).collect() };
        let element = |i: usize| match (&operands[0].ty, i % rows, i / rows) {
            (&Type::Numeric(_, height, width @ 2..), row, column) if row < height && column < width => {
                all[column * height + row]
            }
            (Type::Numeric(_, _, 2..), row, column) if row == column => Value::ONE,
            (Type::Numeric(_, _, 1), ..) if all.len() > 1 => all[i],
            (_, row, column) if row == column => all[0],
            _ => Value::ZERO,
        };
        (0..ty.size()).map(element).collect()
    }

    pub(super) fn place(&mut self, Expression { ty, operation, operands }: &Expression) -> Outcome<Place> {
        if let Operation::Variable(id) = *operation {
            let Home::Slots(slots) = self.homes[self.activation.shader][id].clone() else {
                return Err("one shader writes a variable that another declares read-only".into());
            };
            self.spend(slots.len() / 4)?;
            return Ok(Place(vec![(Value::TRUE, slots.collect())]));
        }
        let Place(outer) = self.place(&operands[0])?;
        if let Operation::Part(part) = operation {
            return Ok(Place(
                outer.into_iter().map(|(when, slots)| (when, part.iter().map(|&i| slots[i]).collect())).collect(),
            ));
        }
        let (index, mut choices) = (self.expression(&operands[1])?[0], Vec::new());
        for (when, slots) in outer {
            for (number, element) in slots.chunks(ty.size()).enumerate() {
                let is_chosen = self.builder.is(index, number);
                choices.push((self.builder.binary(Op::And, when, is_chosen), element.to_vec()));
            }
        }
        self.spend(choices.len())?;
        Ok(Place(choices))
    }

    pub(super) fn load(&mut self, Place(choices): &Place) -> Vec<Value> {
        let mut values: Vec<_> = choices[0].1.iter().map(|&slot| self.state[slot]).collect();
        for (when, slots) in &choices[1..] {
            values
                .iter_mut()
                .zip(slots)
                .for_each(|(value, &slot)| *value = self.builder.select(*when, self.state[slot], *value));
        }
        values
    }

    /// An index outside its array writes nothing.
    pub(super) fn assign(&mut self, Place(choices): &Place, values: &[Value]) {
        let state = self.state.edit();
        for (when, slots) in choices {
            slots
                .iter()
                .zip(values)
                .for_each(|(&slot, &value)| state[slot] = self.builder.select(*when, value, state[slot]));
        }
    }

    #[inline(never)]
    fn assignment(
        &mut self,
        arithmetic: Option<Arithmetic>,
        operands: &[Expression],
        gives_old: bool,
    ) -> Outcome<Vec<Value>> {
        let (place, mut new, mut old) = (self.place(&operands[0])?, self.expression(&operands[1])?, Vec::new());
        if let Some(arithmetic) = arithmetic {
            old = self.load(&place);
            new = self.arithmetic(arithmetic, operands, &old, &new);
        }
        self.assign(&place, &new);
        Ok(if gives_old { old } else { new })
    }
}
