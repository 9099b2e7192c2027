//! Display lists.

use super::Context;
use crate::api::{Command, GlResult};

#[derive(Default)]
pub struct Lists {}

impl Context {
    #[inline]
    pub fn is_compiling_list(&self) -> bool {
        false
    }

    /// Runs a command, compiles it into the open list, or both.
    #[inline]
    pub fn run_or_list<F>(&mut self, command: &'static Command, _listable: bool, body: F) -> GlResult
    where
        F: Fn(&mut Context) -> GlResult + Send + Sync + 'static,
    {
        self.admit(command)?;
        body(self)
    }
}
