//! Uniform blocks (GLSL ES 3.00, sections 4.3.7 and 4.3.8.3).

use super::qualifiers::has_only_precision;
use super::{Checker, Symbol};
use crate::shader::glsl::syntax::{Layout, Packing, Qualifiers, Storage, UniformBlock};
use crate::shader::glsl::tree::BlockFacts;
use crate::shader::glsl::{Location, Outcome, Type, ensure};

/// Apart from a layout and a precision.
fn is_bare(qualifiers: Qualifiers) -> bool {
    let storage = if qualifiers.storage == Storage::Uniform { Storage::Plain } else { qualifiers.storage };
    qualifiers.layout.location.is_none()
        && has_only_precision(Qualifiers { storage, layout: Layout::default(), ..qualifiers })
}

impl Checker {
    /// With the defaults filled in.
    pub(super) fn block_layout(&self, at: Location, qualifiers: Qualifiers) -> Outcome<Layout> {
        let suits = qualifiers.storage == Storage::Uniform && qualifiers.precision.is_none() && is_bare(qualifiers);
        ensure!(suits, at, "a block must be uniform, and can only have a packing and a matrix order besides");
        ensure!(self.function.is_none(), at, "uniforms must be global");
        let Layout { packing, row_major, .. } = qualifiers.layout;
        Ok(Layout {
            location: None,
            packing: packing.or(self.layout.packing),
            row_major: row_major.or(self.layout.row_major),
        })
    }

    #[inline(never)]
    pub(super) fn uniform_block(
        &mut self,
        UniformBlock { qualifiers, name, members, instance }: &UniformBlock,
    ) -> Outcome {
        let (at, layout) = (name.at, self.block_layout(name.at, *qualifiers)?);
        let suits = |qualifiers: Qualifiers| is_bare(qualifiers) && qualifiers.layout.packing.is_none();
        let structure = self.structure(at, &name.text, members, suits)?;
        let orders = members.iter().flat_map(|member| {
            let row_major = member.specifier.qualifiers.layout.row_major.or(layout.row_major) == Some(true);
            member.declarators.iter().map(move |_| row_major)
        });
        let facts = BlockFacts {
            has_instance_name: instance.is_some(),
            packing: layout.packing.unwrap_or(Packing::Shared),
            row_major: orders.collect(),
        };
        let mut ty = Type::Structure(structure.into());
        ensure!(!ty.has_sampler(), at, "a block cannot hold samplers");
        self.declare(name, Symbol::BlockName)?;
        let id = self.shader.variables.len();
        if let Some(instance) = instance {
            ty = self.with_brackets(at, ty, &instance.brackets)?;
            ensure!(!ty.is_unsized(), at, "the array needs a length");
            ensure!(instance.initializer.is_none(), at, "a block cannot have an initializer");
            self.declare(&instance.name, Symbol::Variable(id))?;
        } else {
            for member in members.iter().flat_map(|member| &member.declarators) {
                self.declare(&member.name, Symbol::Member(id))?;
            }
        }
        self.add_variable(&name.text, ty, Qualifiers { storage: Storage::Uniform, ..Qualifiers::default() });
        self.shader.variables[id].block = Some(facts);
        Ok(())
    }
}
