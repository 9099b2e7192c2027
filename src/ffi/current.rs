//! The thread-local registry of current contexts.

use crate::context::Context;
use once_cell::sync::Lazy;
use parking_lot::{ArcMutexGuard, Mutex, RawMutex};
use std::any::Any;
use std::cell::Cell;
use std::ffi::c_void;
use std::ptr::null_mut;
use std::rc::Rc;
use std::sync::Arc;

/// A context is current in the thread that holds its lock, and lives at least until that thread lets go.
pub type ContextHandle = Arc<Mutex<Context>>;

/// What a window-system interface remembers while one of its contexts is current.
pub trait Owner: Any {
    /// The thread is ending with the context still current.
    fn abandon(&self) {}
}

struct Binding {
    context: ArcMutexGuard<RawMutex, Context>,
    owner: Rc<dyn Owner>,
}

thread_local! {
    static BINDING: Cell<*mut Binding> = const { Cell::new(null_mut()) };
    /// The context inside `BINDING`. Null while a command runs, so that a callback cannot re-enter it.
    static IDLE: Cell<*mut Context> = const { Cell::new(null_mut()) };
}

/// Releases a thread's context when the thread ends. Unlike a Rust destructor it does not run in `exit`, where atexit
/// handlers still expect their context.
static THREAD_END: Lazy<Option<libc::pthread_key_t>> = Lazy::new(|| {
    extern "C" fn at_thread_end(_: *mut c_void) {
        super::boundary::guard((), || {
            any_owner().inspect(|owner| owner.abandon());
            release();
        });
    }
    let mut key = 0;
    // SAFETY: `key` is writable, and the library is never unmapped, so the destructor stays valid.
    (unsafe { libc::pthread_key_create(&mut key, Some(at_thread_end)) } == 0).then_some(key)
});

/// Runs `body` on this thread's context, if it has one.
#[inline(always)]
pub fn with<R>(body: impl FnOnce(&mut Context) -> R) -> Option<R> {
    struct Restore<'a>(&'a Cell<*mut Context>, *mut Context);
    impl Drop for Restore<'_> {
        #[inline(always)]
        fn drop(&mut self) {
            self.0.set(self.1);
        }
    }
    // SAFETY: `IDLE` has no destructor, so it lives as long as the thread. Taking it out of the closure keeps
    // `LocalKey::with` trivial enough to be inlined.
    let idle = unsafe { &*IDLE.with(std::ptr::from_ref) };
    let taken = Restore(idle, idle.replace(null_mut()));
    // SAFETY: this thread holds the context's lock, and the only pointer to it has just been taken.
    unsafe { taken.1.as_mut() }.map(body)
}

pub fn is_current(context: &ContextHandle) -> bool {
    // SAFETY: a pointer in `BINDING` is a live box that only this thread uses.
    unsafe { BINDING.get().as_ref() }
        .is_some_and(|binding| Arc::ptr_eq(ArcMutexGuard::mutex(&binding.context), context))
}

/// What `bind` was given, if the current context came from the interface that uses `T`.
pub fn owner<T: Owner>() -> Option<Rc<T>> {
    (any_owner()? as Rc<dyn Any>).downcast().ok()
}

fn any_owner() -> Option<Rc<dyn Owner>> {
    // SAFETY: as in `is_current`.
    unsafe { BINDING.get().as_ref() }.map(|binding| binding.owner.clone())
}

/// Makes `context` current in place of this thread's. Fails, changing nothing, if another thread has it.
#[must_use]
pub fn bind(context: &ContextHandle, owner: impl Owner) -> bool {
    if is_in_command() {
        return false;
    }
    let owner = Rc::new(owner);
    if is_current(context) {
        // SAFETY: `is_current` found the box, and nothing borrows its owner: `any_owner` hands out clones.
        unsafe { (*BINDING.get()).owner = owner };
        return true;
    }
    let Some(mut context) = context.try_lock_arc() else { return false };
    release();
    IDLE.set(&raw mut *context);
    BINDING.set(Box::into_raw(Box::new(Binding { context, owner })));
    if let Some(key) = *THREAD_END {
        // SAFETY: the key is ours; the value only has to be non-null for the destructor to run.
        unsafe { libc::pthread_setspecific(key, BINDING.get().cast()) };
    }
    true
}

/// Flushes this thread's context, detaches its surfaces and leaves the thread without one.
pub fn release() {
    if with(Context::release_surfaces).is_some() {
        IDLE.set(null_mut());
        // SAFETY: `with` found a context, so `BINDING` holds the box from `bind` and no command is using it.
        drop(unsafe { Box::from_raw(BINDING.replace(null_mut())) });
    }
}

pub fn is_in_command() -> bool {
    IDLE.get().is_null() && !BINDING.get().is_null()
}
