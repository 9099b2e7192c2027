//! The process's worker threads.

use crate::api::setting;
use crate::simd::DefaultFloatMode;
use once_cell::sync::Lazy;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const MAX_THREADS: usize = 256;
const STACK_BYTES: usize = if cfg!(debug_assertions) { 16 << 20 } else { 1 << 20 };

pub trait Work: Send + Sync {
    /// Returns when there is nothing more to do for now.
    fn help(self: Arc<Self>);
}

#[derive(Default)]
struct State {
    requests: VecDeque<Arc<dyn Work>>,
    started: usize,
    /// Workers that have no request, and those of them that are asleep.
    idle: usize,
    asleep: usize,
    cannot_start: bool,
}

/// It uses std's locks: parking_lot's share a table of waiting threads, which a forked child must not inherit.
#[derive(Default)]
struct Pool {
    state: Mutex<State>,
    requested: Condvar,
    all_idle: Condvar,
    requests_made: AtomicUsize,
}

/// Null, or a pool that is never freed.
static POOL: AtomicPtr<Pool> = AtomicPtr::new(std::ptr::null_mut());

/// How many threads draw, counting the program's own.
pub fn threads() -> usize {
    static THREADS: Lazy<usize> = Lazy::new(|| {
        let parse = |text: &str| text.parse().ok().filter(|count| (1..=MAX_THREADS).contains(count));
        let cpus = || std::thread::available_parallelism().map_or(1, |count| count.get().min(MAX_THREADS));
        setting("FERROGL_THREADS", "a number from 1 to 256", parse).unwrap_or_else(cpus)
    });
    *THREADS
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Waits a moment for `counter` to leave `seen`. Waking a sleeping thread takes longer than most waits within a frame.
pub fn linger(counter: &AtomicUsize, seen: usize) {
    const PATIENCE: Duration = Duration::from_micros(100);
    let start = Instant::now();
    while counter.load(Ordering::Relaxed) == seen && start.elapsed() < PATIENCE {
        // Yielding lets the X server, or a thread of ours that was pushed aside, have this CPU.
        std::thread::yield_now();
    }
}

/// Asks up to `count` more workers to help. None may come: the caller must be able to do all of the work itself.
pub fn request<W: Work + 'static>(work: &Arc<W>, count: usize) {
    if threads() == 1 || count == 0 {
        return;
    }
    let pool = Pool::get();
    let mut state = lock(&pool.state);
    let waiting =
        state.requests.iter().filter(|other| std::ptr::addr_eq(Arc::as_ptr(other), Arc::as_ptr(work))).count();
    for _ in waiting..count.min(threads() - 1) {
        if state.requests.len() >= state.idle && state.started < threads() - 1 && !state.cannot_start {
            state.cannot_start = !pool.start_worker();
            let started = usize::from(!state.cannot_start);
            (state.started, state.idle) = (state.started + started, state.idle + started);
        }
        if state.started == 0 {
            return;
        }
        state.requests.push_back(work.clone());
        pool.requests_made.fetch_add(1, Ordering::Relaxed);
        if state.requests.len() > state.idle - state.asleep {
            pool.requested.notify_one();
        }
    }
}

impl Pool {
    fn existing() -> Option<&'static Self> {
        // SAFETY: see `POOL`.
        unsafe { POOL.load(Ordering::Acquire).as_ref() }
    }

    fn get() -> &'static Self {
        static FORK_HANDLERS: std::sync::Once = std::sync::Once::new();
        loop {
            if let Some(pool) = Self::existing() {
                return pool;
            }
            // SAFETY: the handlers are ours, and the library is never unmapped.
            FORK_HANDLERS.call_once(|| _ = unsafe { libc::pthread_atfork(Some(before_fork), None, Some(in_child)) });
            let new = Box::into_raw(Box::default());
            let _ = POOL.compare_exchange(std::ptr::null_mut(), new, Ordering::AcqRel, Ordering::Acquire);
        }
    }

    /// The worker inherits a mask that blocks every signal, so that the program's handlers run on its own threads.
    fn start_worker(&'static self) -> bool {
        // SAFETY: both sets are locals, for which zero is a valid value, and the thread's mask is put back.
        unsafe {
            let (mut all, mut before) = (std::mem::zeroed(), std::mem::zeroed());
            libc::sigfillset(&mut all);
            libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
            let thread = std::thread::Builder::new().name("ferrogl".into()).stack_size(STACK_BYTES);
            let started = thread.spawn(|| self.serve()).is_ok();
            libc::pthread_sigmask(libc::SIG_SETMASK, &before, std::ptr::null_mut());
            started
        }
    }

    fn serve(&self) {
        let (_mode, mut state, mut has_lingered) = (DefaultFloatMode::enter(), lock(&self.state), false);
        loop {
            if let Some(work) = state.requests.pop_front() {
                state.idle -= 1;
                drop(state);
                work.help();
                (state, has_lingered) = (lock(&self.state), false);
                state.idle += 1;
            } else if !has_lingered {
                let seen = self.requests_made.load(Ordering::Relaxed);
                drop(state);
                linger(&self.requests_made, seen);
                (state, has_lingered) = (lock(&self.state), true);
            } else {
                state.asleep += 1;
                self.all_idle.notify_all();
                state = self.requested.wait(state).unwrap_or_else(PoisonError::into_inner);
                state.asleep -= 1;
            }
        }
    }
}

/// Lets the workers finish, so that the child inherits no half-done work of this thread's context.
extern "C" fn before_fork() {
    /// Other threads may keep the workers busy for ever; their contexts are of no use to the child anyway.
    const LONGEST_WAIT: Duration = Duration::from_secs(5);
    if let Some(pool) = Pool::existing() {
        let is_busy = |state: &mut State| state.asleep < state.started || !state.requests.is_empty();
        drop(pool.all_idle.wait_timeout_while(lock(&pool.state), LONGEST_WAIT, is_busy));
    }
}

/// The child has none of the workers. It starts its own when it needs them.
extern "C" fn in_child() {
    POOL.store(std::ptr::null_mut(), Ordering::Release);
}
