//! The instructions (ARB_vertex_program, section 2.14.5; ARB_fragment_program, sections 3.11.5 and 3.11.6).

use super::{Assembler, Outcome, Vector, ensure};
use crate::shader::{Builder, Detail, Lookup, Op, SamplerType, Scalar, Stage, Target, Value, formula, limits};

/// Names, the stage that alone has them, and a letter for each operand: a vector or a scalar.
const INSTRUCTIONS: [(&str, Option<Stage>, &str); 10] = [
    ("ABS FLR FRC LIT MOV", None, "v"),
    ("EX2 LG2 RCP RSQ", None, "s"),
    ("POW", None, "ss"),
    ("ADD DP3 DP4 DPH DST MAX MIN MUL SGE SLT SUB XPD", None, "vv"),
    ("MAD", None, "vvv"),
    ("SWZ", None, ""),
    ("ARL EXP LOG", Some(Stage::Vertex), "s"),
    ("COS SCS SIN", Some(Stage::Fragment), "s"),
    ("CMP LRP", Some(Stage::Fragment), "vvv"),
    ("KIL TEX TXB TXP", Some(Stage::Fragment), "v"),
];

/// The name without `_SAT`, and the operands.
pub fn find(word: &str, stage: Stage) -> Option<(&str, &'static str)> {
    let name = word.strip_suffix("_SAT").filter(|&name| stage == Stage::Fragment && name != "KIL").unwrap_or(word);
    let row = INSTRUCTIONS
        .iter()
        .find(|row| row.1.is_none_or(|only| only == stage) && row.0.split(' ').any(|known| known == name))?;
    Some((name, row.2))
}

/// 0 to the power 0 is 1.
fn power(b: &mut Builder, base: Value, exponent: Value) -> Value {
    formula!(b, (Select (Equal exponent 0.0) 1.0 (Exp2 (Multiply (Log2 base) exponent))))
}

fn component(b: &mut Builder, name: &str, c: usize, [u, v, w]: &[Vector; 3]) -> Value {
    let (x, y, z) = (u[c], v[c], w[c]);
    match (name, c) {
        ("ABS", _) => formula!(b, (Abs x)),
        ("ADD", _) => formula!(b, (Add x y)),
        ("CMP", _) => formula!(b, (Select (Less x 0.0) y z)),
        ("COS", _) | ("SCS", 0) => formula!(b, (Cos x)),
        ("SIN" | "SCS", _) => formula!(b, (Sin x)),
        ("DP3", _) => b.dot(u.iter().copied().zip(*v).take(3)),
        ("DP4", _) => b.dot(u.iter().copied().zip(*v)),
        ("DPH", _) => b.dot([u[0], u[1], u[2], Value::ONE].into_iter().zip(*v)),
        ("DST" | "LIT", 0) | ("EXP" | "LIT" | "LOG" | "XPD", 3) => Value::ONE,
        ("MUL", _) | ("DST", 1) => formula!(b, (Multiply x y)),
        ("DST", 3) => y,
        ("EXP", 0) => formula!(b, (Exp2 (Floor x))),
        ("FRC", _) | ("EXP", 1) => formula!(b, (Subtract x (Floor x))),
        ("EX2" | "EXP", _) => formula!(b, (Exp2 x)),
        ("FLR", _) => formula!(b, (Floor x)),
        ("LOG", 0) => formula!(b, (Floor (Log2 x))),
        ("LOG", 1) => formula!(b, (Divide (Abs x) (Exp2 (Floor (Log2 x))))),
        ("LG2" | "LOG", _) => formula!(b, (Log2 x)),
        ("LIT", 1) => formula!(b, (Max {u[0]} 0.0)),
        ("LIT", _) => {
            let (base, exponent) = (formula!(b, (Max {u[1]} 0.0)), formula!(b, (Min (Max {u[3]} [-128.0]) 128.0)));
            formula!(b, (And (Less 0.0 {u[0]}) {power(b, base, exponent)}))
        }
        ("LRP", _) => formula!(b, (Add (Multiply x y) (Multiply (Subtract 1.0 x) z))),
        ("MAD", _) => formula!(b, (Add (Multiply x y) z)),
        ("MAX", _) => formula!(b, (Max x y)),
        ("MIN", _) => formula!(b, (Min x y)),
        ("POW", _) => power(b, x, y),
        ("RCP", _) => formula!(b, (Divide 1.0 x)),
        ("RSQ", _) => formula!(b, (Divide 1.0 (Sqrt (Abs x)))),
        ("SGE", _) => formula!(b, (And (LessEqual y x) 1.0)),
        ("SLT", _) => formula!(b, (And (Less x y) 1.0)),
        ("SUB", _) => formula!(b, (Subtract x y)),
        ("XPD", _) => {
            formula!(b, (Subtract (Multiply {u[(c + 1) % 3]} {v[(c + 2) % 3]}) (Multiply {u[(c + 2) % 3]} {v[(c + 1) % 3]})))
        }
        // MOV, and the z of DST.
        _ => x,
    }
}

impl Assembler<'_> {
    pub(super) fn instruction(&mut self, word: &str) -> Outcome {
        let Some((name, kinds)) = find(word, self.stage) else {
            return self.source.refuse(format_args!("'{word}' is not an instruction"));
        };
        self.usage.instructions += 1;
        if name == "KIL" {
            for value in self.coordinates()? {
                self.discarded = formula!(self.builder, (Or {self.discarded} (Less value 0.0)));
            }
            return Ok(());
        }
        if name == "ARL" {
            self.address_register().and_then(|()| self.source.expect(","))?;
            self.address = formula!(self.builder, (ToInt (Floor {self.operand(true)?.0[0]})));
            return Ok(());
        }
        let (destination, mut operands) = (self.destination()?, [[Value::ZERO; 4]; 3]);
        let mut result = match name {
            "SWZ" => self.source.expect(",").and_then(|()| self.extended_swizzle())?,
            "TEX" | "TXB" | "TXP" => self.source.expect(",").and_then(|()| self.lookup(name))?,
            _ => {
                for (operand, kind) in operands.iter_mut().zip(kinds.bytes()) {
                    self.source.expect(",")?;
                    *operand = self.operand(kind == b's')?.0;
                }
                [0, 1, 2, 3].map(|c| component(&mut self.builder, name, c, &operands))
            }
        };
        if name != word {
            result = result.map(|value| formula!(self.builder, (Min (Max value 0.0) 1.0)));
        }
        self.write(destination, result);
        Ok(())
    }

    /// The operand of a texture instruction, which KIL counts as.
    fn coordinates(&mut self) -> Outcome<Vector> {
        let (coords, temporary) = self.operand(false)?;
        self.usage.texture_instructions += 1;
        if temporary.is_some_and(|index| self.fresh.contains(&index)) {
            self.usage.indirections += 1;
            self.fresh.clear();
        }
        Ok(coords)
    }

    fn lookup(&mut self, name: &str) -> Outcome<Vector> {
        let given = self.coordinates()?;
        self.source.expect(",").and_then(|()| self.source.expect("texture"))?;
        let (unit, word) = (
            self.source.optional_index(limits::IMAGE_UNITS)?,
            self.source.expect(",").and_then(|()| self.source.word())?,
        );
        let plain = word.strip_prefix("SHADOW").filter(|_| self.options.shadows);
        let target = match (plain.unwrap_or(word), plain) {
            ("1D", _) => Target::D1,
            ("2D", _) => Target::D2,
            ("RECT", _) if self.additions.rectangles => Target::Rectangle,
            ("3D", None) => Target::D3,
            ("CUBE", None) => Target::Cube,
            _ => return self.source.refuse(format_args!("'{word}' is not a texture target")),
        };
        let (ty, Self { linked, unit_types, .. }) =
            (SamplerType { scalar: Scalar::Float, target, shadow: plain.is_some() }, &mut *self);
        let (known, sampler) = *unit_types[unit].get_or_insert_with(|| {
            linked.samplers.push((ty, linked.initial_values.len()));
            linked.initial_values.push(unit as u32);
            (ty, linked.samplers.len() - 1)
        });
        ensure!(self, known == ty, "texture unit {unit} is used with two targets");
        let coords = [0, 1, 2, 3].map(|c| match (c < target.axes() || c == 2 && ty.shadow, name) {
            (false, _) => Value::ZERO,
            (true, "TXP") => self.builder.binary(Op::Divide, given[c], given[3]),
            (true, _) => given[c],
        });
        let detail = if name == "TXB" { Detail::Bias(given[3]) } else { Detail::Implicit };
        Ok(self.builder.lookup(Lookup { sampler, coords, detail, offset: [0; 3], integer: false, results: [None; 4] }))
    }
}
