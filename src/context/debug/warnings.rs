//! Warnings about calls that are legal but almost never meant.

use super::output::{Header, Kind, Severity, Source};
use crate::context::Context;
use crate::diagnostics;

/// The KHR_debug id; an error's is its code.
const INCOMPLETE_TEXTURE: u32 = 1;

impl Context {
    /// For a draw that finds a unit enabled but has nothing to sample.
    #[cold]
    pub(in crate::context) fn warn_of_incomplete_texture(&mut self, unit: usize) {
        let is_heard = diagnostics::explains() || self.debug.is_enabled();
        let Some(problem) = is_heard.then(|| self.texture_problem(unit)).flatten() else { return };
        let message = || format!("warning: drawing without a texture, because {problem}");
        if diagnostics::explains() {
            diagnostics::explain(message(), message);
        }
        let (source, kind) = (Source::Api, Kind::Other);
        self.debug.send(Header { source, kind, id: INCOMPLETE_TEXTURE, severity: Severity::Medium }, message);
    }
}
