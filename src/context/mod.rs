//! GL's state and objects. Each command validates, then mutates, and returns its error.

mod draw;
mod errors;
mod framebuffers;
mod lists;
mod state;
mod surface;
mod tracked;

pub use surface::{Presenter, Side, Surface, Visual};
use tracked::Tracked;

use crate::api::{ClientMemory, Profile};
use std::sync::Arc;

/// The objects that contexts share.
#[derive(Default)]
pub struct ShareGroup {}

pub struct Context {
    profile: Profile,
    visual: Visual,
    client: &'static dyn ClientMemory,
    shared: Arc<ShareGroup>,

    errors: errors::Errors,

    state: state::State,

    framebuffers: framebuffers::Framebuffers,

    drawing: draw::Drawing,

    lists: lists::Lists,
}

impl Context {
    pub fn new(profile: Profile, visual: Visual, client: &'static dyn ClientMemory, shared: Arc<ShareGroup>) -> Self {
        Self {
            errors: Default::default(),

            state: Default::default(),

            framebuffers: Default::default(),

            drawing: Default::default(),

            lists: Default::default(),

            profile,
            visual,
            client,
            shared,
        }
    }

    #[inline]
    pub fn profile(&self) -> &Profile {
        &self.profile
    }
}
