//! Source and destination operands (ARB_vertex_program, sections 2.14.4.1 to 2.14.4.3).

use super::{Assembler, Outcome, Symbol, Vector, ensure};
use crate::shader::{Op, Value, formula, limits};

pub struct Destination {
    register: Symbol,
    components: Vec<usize>,
}

impl Assembler<'_> {
    /// Whether the letters are a colour's, and the component that each names.
    fn components(&self, letters: &str) -> Outcome<(bool, Vec<usize>)> {
        let spelled_with = |names: &str| {
            Some((names == "rgba", letters.chars().map(|letter| names.find(letter)).collect::<Option<_>>()?))
        };
        let found = spelled_with("xyzw").or_else(|| spelled_with("rgba").filter(|_| !self.is_vertex()));
        found.map_or_else(|| self.source.refuse(format_args!("'{letters}' does not name components")), Ok)
    }

    fn element(&mut self, array: &[Vector]) -> Outcome<Vector> {
        self.source.expect("[")?;
        if self.source.is_at_number() {
            let index = self.source.integer(array.len())?;
            return self.source.expect("]").map(|()| array[index]);
        }
        self.address_register()?;
        for &[first, ..] in array {
            let is_unique = self
                .pieces
                .get(&first)
                .is_none_or(|piece| *self.addressed.entry(piece.clone()).or_insert(first) == first);
            ensure!(self, is_unique, "arrays that an address indexes bind the same state twice");
        }
        let offset = match self.source.is_at("+") || self.source.is_at("-") {
            true => (if self.source.sign() { -1 } else { 1 }) * self.source.integer(limits::PARAMETERS + 1)? as i32,
            false => 0,
        };
        let index = formula!(self.builder, (IntAdd {self.address} {self.builder.constant(offset as u32)}));
        let vector =
            [0, 1, 2, 3].map(|c| self.builder.pick(&array.iter().map(|vector| vector[c]).collect::<Vec<_>>(), index));
        self.source.expect("]").map(|()| vector)
    }

    pub(super) fn address_register(&mut self) -> Outcome {
        let is_address = matches!(self.symbol()?, Symbol::Address) && self.source.accept_member("x");
        ensure!(self, is_address, "expected the x of an address register");
        Ok(())
    }

    /// A parameter counts once, however often it is named in the same words.
    fn literal(&mut self) -> Outcome<Vector> {
        let (text, parameters) = (self.source.rest(), self.usage.parameters);
        let vector = self.parameter(false)?;
        let text = &text[..text.len() - self.source.rest().len()];
        if self.literals.contains_key(text) {
            self.usage.parameters = parameters;
        }
        Ok(*self.literals.entry(text).or_insert(vector))
    }

    /// The value, and the number of the temporary if it is one.
    fn register(&mut self) -> Outcome<(Vector, Option<usize>)> {
        if self.source.is_at(if self.is_vertex() { "vertex" } else { "fragment" }) {
            return Ok((self.attribute()?, None));
        }
        if self.source.is_at_number() || ["{", "state", "program"].iter().any(|token| self.source.is_at(token)) {
            return Ok((self.literal()?, None));
        }
        match self.symbol()? {
            Symbol::Temporary(index) => Ok((self.temporaries[index], Some(index))),
            Symbol::Fixed(vector) => Ok((vector, None)),
            Symbol::Array(array) => Ok((self.element(&array)?, None)),
            Symbol::Address | Symbol::Output(_) => self.source.refuse(format_args!("this register cannot be read")),
        }
    }

    fn signed(&mut self, is_negative: bool, value: Value) -> Value {
        if is_negative { formula!(self.builder, (Negate value)) } else { value }
    }

    pub(super) fn operand(&mut self, is_scalar: bool) -> Outcome<(Vector, Option<usize>)> {
        let (is_negative, (vector, temporary)) = (self.source.sign(), self.register()?);
        let letters = if is_scalar || self.source.is_at(".") { self.source.member()? } else { "xyzw" };
        ensure!(
            self,
            letters.len() == 1 || letters.len() == 4 && !is_scalar,
            "'{letters}' has the wrong number of components"
        );
        let (_, swizzle) = self.components(letters)?;
        Ok(([0, 1, 2, 3].map(|c| self.signed(is_negative, vector[swizzle[c % swizzle.len()]])), temporary))
    }

    /// The operand of SWZ.
    pub(super) fn extended_swizzle(&mut self) -> Outcome<Vector> {
        let (vector, mut result, mut is_color) = (self.register()?.0, [Value::ZERO; 4], None);
        for to in &mut result {
            self.source.expect(",")?;
            let (is_negative, word) = (self.source.sign(), self.source.word()?);
            let value = match word {
                "0" => Value::ZERO,
                "1" => Value::ONE,
                _ => {
                    let (spelling, components) = self.components(word)?;
                    ensure!(
                        self,
                        word.len() == 1 && *is_color.get_or_insert(spelling) == spelling,
                        "'{word}' does not suit this swizzle"
                    );
                    vector[components[0]]
                }
            };
            *to = self.signed(is_negative, value);
        }
        Ok(result)
    }

    pub(super) fn destination(&mut self) -> Outcome<Destination> {
        let register = if self.source.is_at("result") { Symbol::Output(self.result()?) } else { self.symbol()? };
        ensure!(self, matches!(register, Symbol::Temporary(_) | Symbol::Output(_)), "this register cannot be written");
        let letters = if self.source.is_at(".") { self.source.member()? } else { "xyzw" };
        let (_, components) = self.components(letters)?;
        ensure!(self, components.is_sorted_by(|a, b| a < b), "the write mask '{letters}' is out of order");
        Ok(Destination { register, components })
    }

    pub(super) fn write(&mut self, Destination { register, components }: Destination, result: Vector) {
        let to = match register {
            Symbol::Temporary(index) => {
                self.fresh.insert(index);
                &mut self.temporaries[index]
            }
            Symbol::Output(port) => {
                self.outputs.entry(port).or_insert([Value::ZERO, Value::ZERO, Value::ZERO, Value::ONE])
            }
            _ => return,
        };
        components.into_iter().for_each(|c| to[c] = result[c]);
    }
}
