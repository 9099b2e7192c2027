//! Lays out uniform blocks, all by the rules of std140 (OpenGL ES 3.0, section 2.12.6.4). Sizes are in words.

use super::{Linked, Uniform, require};
use crate::shader::glsl::tree::{BlockFacts, Variable};
use crate::shader::glsl::{Outcome, Type};
use crate::shader::limits;
use std::ops::Range;

/// An active block. Each element of an array of blocks is one.
#[derive(Debug)]
pub struct Block {
    pub name: String,
    /// The part of uniform storage that a draw copies the block's buffer to.
    pub words: Range<usize>,
    /// Places in the program's list of uniforms.
    pub members: Range<usize>,
    /// For each stage.
    pub is_used: [bool; 2],
}

/// Where a uniform is in its block. A stride that does not apply is 0.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub block: usize,
    pub offset: usize,
    pub array_stride: usize,
    pub matrix_stride: usize,
    pub row_major: bool,
}

const VECTOR: usize = 4;

struct Packer<'a> {
    uniforms: &'a mut Vec<Uniform>,
    block: usize,
    end: usize,
    /// The offset of each scalar so far.
    scalars: Vec<usize>,
}

impl Packer<'_> {
    fn align(&mut self, alignment: usize) {
        self.end = self.end.next_multiple_of(alignment);
    }

    fn add(&mut self, name: String, ty: &Type, row_major: bool) {
        let length = ty.is_array().then(|| ty.size() / ty.element().size());
        match *ty.element() {
            Type::Structure(ref structure) => {
                for index in 0..length.unwrap_or(1) {
                    let name = if length.is_some() { format!("{name}[{index}]") } else { name.clone() };
                    self.align(VECTOR);
                    structure.fields.iter().for_each(|(field, ty)| self.add(format!("{name}.{field}"), ty, row_major));
                    self.align(VECTOR);
                }
            }
            ref element => {
                let (columns, rows) = (element.columns(), element.size() / element.columns());
                let (row_major, is_padded) = (row_major && columns > 1, columns > 1 || length.is_some());
                let size = if is_padded { VECTOR * if row_major { rows } else { columns } } else { rows };
                self.align(if is_padded { VECTOR } else { rows.next_power_of_two() });
                let member = Some(Member {
                    block: self.block,
                    offset: self.end,
                    array_stride: length.map_or(0, |_| size),
                    matrix_stride: if columns > 1 { VECTOR } else { 0 },
                    row_major,
                });
                self.uniforms.push(Uniform {
                    name,
                    ty: element.clone(),
                    length,
                    active_length: length.unwrap_or(1),
                    offset: 0,
                    location: usize::MAX,
                    member,
                });
                for _ in 0..length.unwrap_or(1) {
                    let place =
                        |i: usize| if row_major { i % rows * VECTOR + i / rows } else { i / rows * VECTOR + i % rows };
                    self.scalars.extend((0..element.size()).map(|i| self.end + place(i)));
                    self.end += size;
                }
            }
        }
    }
}

impl Linked {
    /// Returns the word of uniform storage for each scalar.
    pub(super) fn add_block(
        &mut self,
        variable: &Variable,
        facts: &BlockFacts,
        is_used: [bool; 2],
    ) -> Outcome<Vec<usize>> {
        let (name, first) = (&variable.name, self.uniforms.len());
        let Type::Structure(structure) = variable.ty.element() else { unreachable!("a block is a structure") };
        let mut packer = Packer { uniforms: &mut self.uniforms, block: self.blocks.len(), end: 0, scalars: Vec::new() };
        for ((field, ty), &row_major) in structure.fields.iter().zip(&facts.row_major) {
            packer.add(if facts.has_instance_name { format!("{name}.{field}") } else { field.clone() }, ty, row_major);
        }
        packer.align(VECTOR);
        let (Packer { end: size, scalars, .. }, mut words) = (packer, Vec::new());
        require!(4 * size <= limits::BLOCK_BYTES, "the block '{name}' has more than {} bytes", limits::BLOCK_BYTES);
        for index in 0..variable.ty.size() / structure.size {
            let start = self.initial_values.len();
            self.initial_values.resize(start + size, 0);
            words.extend(scalars.iter().map(|offset| start + offset));
            let name = if variable.ty.is_array() { format!("{name}[{index}]") } else { name.clone() };
            self.blocks.push(Block { name, words: start..start + size, members: first..self.uniforms.len(), is_used });
        }
        Ok(words)
    }
}
