//! GL's state and objects. Each command validates, then mutates, and returns its error.

mod arrays;
mod buffers;
mod debug;
mod draw;
mod evaluators;
mod feedback;
mod framebuffers;
mod indexed_buffers;
mod lists;
mod names;
mod pixels;
mod programs;
mod queries;
mod state;
mod strings;
mod surface;
mod syncs;
mod textures;
mod tokens;
mod tracked;
mod transform_feedback;
mod window_system;

pub use arrays::ArrayKind;
use buffers::{Buffer, BufferTarget};
pub use debug::DebugCallback;
pub use evaluators::Dimensions;
pub use framebuffers::Bits;
pub use indexed_buffers::UNIFORM_BUFFER_BINDINGS;
use names::Names;
pub use pixels::{Entries, Purpose};
pub use programs::{Listed, Shaped};
pub use state::AttributeStack;
pub use strings::{RELEASE, VENDOR};
pub use surface::{Presenter, Side, Surface, Visual};
pub use textures::{Place, is_proxy_target};
use tracked::Tracked;
pub use window_system::Glyph;

use crate::api::{ClientMemory, Profile};
use std::sync::Arc;

/// The objects that contexts share.
#[derive(Default)]
pub struct ShareGroup {
    buffers: parking_lot::Mutex<Names<Buffer>>,
    syncs: parking_lot::Mutex<Names<()>>,
    textures: textures::SharedTextures,
    programs: parking_lot::Mutex<programs::ProgramTable>,
    assemblies: parking_lot::Mutex<Names<Arc<programs::Assembly>>>,
    lists: parking_lot::Mutex<lists::ListTable>,
    framebuffers: parking_lot::Mutex<Names<Arc<framebuffers::Framebuffer>>>,
    renderbuffers: parking_lot::Mutex<Names<Arc<framebuffers::Renderbuffer>>>,
    /// Counts the changes to those two kinds of object.
    framebuffer_edits: std::sync::atomic::AtomicUsize,
}

pub struct Context {
    profile: Profile,
    visual: Visual,
    client: &'static dyn ClientMemory,
    shared: Arc<ShareGroup>,

    errors: debug::Errors,
    debug: debug::DebugOutput,

    state: state::State,
    arrays: arrays::Arrays,
    buffers: buffers::BufferBindings,
    uniform_buffers: indexed_buffers::UniformBuffers,
    transform_feedbacks: transform_feedback::TransformFeedbacks,
    feedback: feedback::Feedback,
    attribute_stacks: state::AttributeStacks,
    maps: evaluators::Maps,
    queries: queries::Queries,

    framebuffers: framebuffers::Framebuffers,

    textures: textures::Textures,
    pixels: pixels::Pixels,
    programs: programs::Programs,

    drawing: draw::Drawing,

    lists: lists::Lists,
}

impl Context {
    pub fn new(profile: Profile, visual: Visual, client: &'static dyn ClientMemory, shared: Arc<ShareGroup>) -> Self {
        Self {
            errors: Default::default(),
            debug: Default::default(),

            state: Default::default(),
            arrays: Default::default(),
            buffers: Default::default(),
            uniform_buffers: Default::default(),
            transform_feedbacks: Default::default(),
            feedback: Default::default(),
            attribute_stacks: Default::default(),
            maps: Default::default(),
            queries: Default::default(),

            framebuffers: framebuffers::Framebuffers::new(visual, &profile),

            textures: Default::default(),
            pixels: Default::default(),
            programs: Default::default(),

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
