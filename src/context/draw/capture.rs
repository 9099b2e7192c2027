//! The part of a draw that fills transform feedback buffers. It is done at once, on the program's thread.

use super::fetch::{Selection, Sources};
use crate::api::GlResult;
use crate::context::Context;
use crate::geometry::{Constants, Part, Topology};
use crate::simd::Arena;

/// Vertices that are fetched and shaded together.
const PIECE: u32 = 1024;

impl Context {
    /// Captures, for each instance, `primitives` separate ones from array element `first` on.
    #[inline(never)]
    pub(super) fn capture(&mut self, topology: Topology, first: u32, primitives: usize, instances: u32) -> GlResult {
        let (count, used) = ((primitives * topology.corners()) as u32, self.drawing.resolved.attributes_used());
        let constants = Constants::new(&self.drawing.current, &self.state.materials);
        let (mut values, mut outputs, together) = (Arena::default(), Vec::new(), (PIECE / count).max(1));
        for instance in (0..instances).step_by(together as usize) {
            for done in (0..count).step_by(PIECE as usize) {
                let Some(shader) = self.drawing.resolved.vertex_shader() else { return Ok(()) };
                let selection = Selection::span(first + done, first + count.min(done + PIECE) - 1);
                let group = instance..instances.min(instance + together);
                let mut part = Part::new(topology.kind(), selection.len() * group.len(), 0..0);
                let sources = Sources { client: self.client, arrays: &self.arrays.current, used };
                sources.fetch(selection, group, &mut part, &mut values)?;
                self.drawing.capturer.run(shader, &part, &values, &constants, &mut outputs);
                self.write_captured(&outputs, outputs.len() / part.vertices)?;
                values.truncate(0);
            }
        }
        self.count_written_primitives(primitives * instances as usize);
        Ok(())
    }
}
