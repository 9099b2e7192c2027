//! The opaque values that stand for our objects in the window-system interfaces.

use super::client::ProcessMemory;
use super::current::{self, ContextHandle};
use crate::api::Profile;
use crate::context::{Context, ShareGroup, Visual};
use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A handle is never an address and never reused, so a stale or made-up one is recognised as such.
pub struct Handles<T>(Mutex<BTreeMap<usize, Arc<T>>>);

impl<T> Handles<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    /// `make` is told the new handle.
    pub fn add(&self, make: impl FnOnce(usize) -> T) -> usize {
        static NEXT: AtomicUsize = AtomicUsize::new(0x10000);
        let handle = NEXT.fetch_add(16, Ordering::Relaxed);
        let object = Arc::new(make(handle));
        self.0.lock().insert(handle, object);
        handle
    }

    pub fn get(&self, handle: usize) -> Option<Arc<T>> {
        self.0.lock().get(&handle).cloned()
    }

    pub fn remove(&self, handle: usize) -> Option<Arc<T>> {
        self.0.lock().remove(&handle)
    }

    pub fn any(&self, test: impl Fn(&T) -> bool) -> bool {
        self.0.lock().values().any(|object| test(object))
    }

    pub fn remove_all(&self, is_doomed: impl Fn(&T) -> bool) {
        self.0.lock().retain(|_, object| !is_doomed(object));
    }
}

/// A context, with what other threads need to know of it while it is current in one.
pub struct Renderer {
    pub context: ContextHandle,
    pub visual: Visual,
    shared: Arc<ShareGroup>,
}

impl Renderer {
    pub fn new(profile: Profile, visual: Visual, share: Option<&Self>) -> Self {
        crate::capture::context_created();
        let shared = share.map(|other| other.shared.clone()).unwrap_or_default();
        let context = Context::new(profile, visual, &ProcessMemory, shared.clone());
        Self { context: Arc::new(Mutex::new(context)), visual, shared }
    }

    pub fn is_current(&self) -> bool {
        current::is_current(&self.context)
    }

    /// Completes the drawing, if the context is current in this thread. One that is not current has none queued.
    pub fn finish_drawing(&self) {
        if self.is_current() {
            current::with(Context::finish_drawing);
        }
    }
}
