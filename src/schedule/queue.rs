//! One context's work in progress. Jobs become batches in any order; passes draw the batches in order, one at a time.

use super::pool::{self, Work, linger, lock};
use crate::api::{GlResult, require};
use crate::geometry::{Job, Processor};
use crate::raster::{Batch, Painter, Pass, Target};
use crate::simd::level;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A pass over fewer tiles is over before a sleeping worker could join it.
const TILES_PER_HELPER: usize = 5;
/// Each pass loads and stores its tiles, and shades what a later one might have hidden. So while the program is still
/// drawing, a pass starts only after this long, divided by the number of threads.
const GATHERING_TIME: Duration = Duration::from_millis(3);

#[derive(Default)]
struct Scratch {
    processor: Processor,
    painter: Painter,
}

#[derive(Default)]
struct State {
    target: Arc<Target>,
    /// The jobs that nobody has started. They belong to the last places of `batches`.
    jobs: VecDeque<Job>,
    /// A place for each job that no pass has taken, and the number of the first.
    batches: VecDeque<Option<Batch>>,
    first_number: usize,
    pass: Option<Arc<Pass>>,
    painters: usize,
    helpers: usize,
    /// When the oldest job that no pass has taken came.
    gathering_since: Option<Instant>,
    owner_is_waiting: bool,
    owner_is_asleep: bool,
    failed: bool,
    /// Kept for their memory.
    spare_jobs: Vec<Job>,
    spare_batches: Vec<Batch>,
    spare_scratch: Vec<Scratch>,
}

impl State {
    fn is_time_for_a_pass(&self) -> bool {
        let is_due = |since: Instant| since.elapsed() * pool::threads() as u32 >= GATHERING_TIME;
        let is_possible = self.pass.is_none() && self.batches.front().is_some_and(Option::is_some);
        is_possible && (self.owner_is_waiting || self.gathering_since.is_some_and(is_due))
    }
}

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    progressed: Condvar,
    progress: AtomicUsize,
}

#[derive(Default)]
pub struct Queue(Arc<Shared>);

type Guard<'a> = MutexGuard<'a, State>;

impl Queue {
    /// Takes the job, and leaves an empty one. All work between two calls of `finish` must have the same target.
    pub fn submit(&self, job: &mut Job, target: &Arc<Target>) {
        // This bounds memory, and keeps a pass's vertices in cache.
        let most_batches = 24 + 4 * pool::threads();
        let state = self.enqueue(job, target);
        self.0.call_helpers(&state, state.jobs.len() + state.helpers);
        if state.jobs.len() > 2 * pool::threads() || state.batches.len() > most_batches {
            drop(
                self.0.work_until(state, |state| {
                    state.jobs.len() < pool::threads() && state.batches.len() <= most_batches
                }),
            );
        }
    }

    /// Takes the job, and draws everything.
    pub fn finish(&self, job: &mut Job, target: &Arc<Target>) -> GlResult {
        let state = if job.is_empty() { lock(&self.0.state) } else { self.enqueue(job, target) };
        let mut state = self.0.work_until(state, |state| state.batches.is_empty() && state.pass.is_none());
        state.target = Arc::default();
        require!(!std::mem::take(&mut state.failed), OutOfMemory, "there was not enough memory to draw everything");
        Ok(())
    }

    fn enqueue(&self, job: &mut Job, target: &Arc<Target>) -> Guard<'_> {
        let mut state = lock(&self.0.state);
        let empty = state.spare_jobs.pop().unwrap_or_default();
        state.target = target.clone();
        state.jobs.push_back(std::mem::replace(job, empty));
        state.batches.push_back(None);
        state.gathering_since.get_or_insert_with(Instant::now);
        state
    }
}

impl Work for Shared {
    fn help(self: Arc<Self>) {
        let mut state = lock(&self.state);
        state.helpers += 1;
        loop {
            let did_something;
            (state, did_something) = self.step(state);
            if !did_something {
                break;
            }
        }
        state.helpers -= 1;
    }
}

impl Shared {
    /// `wanted` counts those that are helping already.
    fn call_helpers(self: &Arc<Self>, state: &State, wanted: usize) {
        pool::request(self, wanted.min(pool::threads() - 1).saturating_sub(state.helpers));
    }

    /// Rouses the owner, whether it lingers or sleeps.
    fn announce_progress(&self, state: &State) {
        self.progress.fetch_add(1, Ordering::Relaxed);
        if state.owner_is_asleep {
            self.progressed.notify_one();
        }
    }

    fn work_until<'a>(self: &'a Arc<Self>, mut state: Guard<'a>, is_done: impl Fn(&State) -> bool) -> Guard<'a> {
        let mut has_lingered = false;
        state.owner_is_waiting = true;
        while !is_done(&state) {
            let did_something;
            (state, did_something) = self.step(state);
            if did_something {
                has_lingered = false;
            } else if !std::mem::replace(&mut has_lingered, true) {
                let seen = self.progress.load(Ordering::Relaxed);
                drop(state);
                linger(&self.progress, seen);
                state = lock(&self.state);
            } else {
                state.owner_is_asleep = true;
                state = self.progressed.wait(state).unwrap_or_else(PoisonError::into_inner);
                state.owner_is_asleep = false;
            }
        }
        state.owner_is_waiting = false;
        state
    }

    /// Does one piece of work, if there is any. Geometry comes before a new pass, so that passes are few and long.
    fn step<'a>(self: &'a Arc<Self>, mut state: Guard<'a>) -> (Guard<'a>, bool) {
        if let Some(pass) = state.pass.clone().filter(|pass| pass.tiles_left() > 0) {
            state = self.paint(state, pass);
        } else if let Some(job) = state.jobs.pop_front() {
            state = self.process(state, job);
        } else if state.is_time_for_a_pass() {
            state = self.start_pass(state);
        } else {
            return (state, false);
        }
        self.announce_progress(&state);
        (state, true)
    }

    /// Runs `body` without the lock. A panic, which is how arenas report a lack of memory, fails the next `finish`.
    fn unlocked<'a>(&'a self, mut state: Guard<'a>, body: impl FnOnce(&mut Scratch)) -> (Guard<'a>, bool) {
        let scratch = state.spare_scratch.pop();
        drop(state);
        let mut scratch = scratch.unwrap_or_default();
        let succeeded = catch_unwind(AssertUnwindSafe(|| body(&mut scratch))).is_ok();
        let mut state = lock(&self.state);
        state.spare_scratch.extend(succeeded.then_some(scratch));
        state.failed |= !succeeded;
        (state, succeeded)
    }

    fn process<'a>(&'a self, mut state: Guard<'a>, mut job: Job) -> Guard<'a> {
        let number = state.first_number.wrapping_add(state.batches.len() - state.jobs.len() - 1);
        let mut batch = state.spare_batches.pop().unwrap_or_default();
        let (mut state, succeeded) =
            self.unlocked(state, |scratch| scratch.processor.process(level(), &mut job, &mut batch));
        let place = number.wrapping_sub(state.first_number);
        state.batches[place] = Some(if succeeded { batch } else { Batch::default() });
        state.spare_jobs.extend(succeeded.then_some(job));
        state
    }

    fn start_pass<'a>(self: &'a Arc<Self>, mut state: Guard<'a>) -> Guard<'a> {
        let ready = state.batches.iter().take_while(|batch| batch.is_some()).count();
        let batches = state.batches.drain(..ready).flatten().collect();
        state.gathering_since = (!state.batches.is_empty()).then(Instant::now);
        state.first_number = state.first_number.wrapping_add(ready);
        let Ok(pass) = Pass::new(&state.target, batches).map(Arc::new) else {
            state.failed = true;
            return state;
        };
        state.pass = Some(pass.clone());
        self.call_helpers(&state, if ready > 1 { pass.tiles_left() } else { pass.tiles_left() / TILES_PER_HELPER });
        self.announce_progress(&state);
        self.paint(state, pass)
    }

    fn paint<'a>(&'a self, mut state: Guard<'a>, pass: Arc<Pass>) -> Guard<'a> {
        state.painters += 1;
        let (mut state, _) = self.unlocked(state, move |scratch| pass.paint(level(), &mut scratch.painter));
        state.painters -= 1;
        if state.painters == 0 {
            for mut batch in state.pass.take().and_then(Arc::into_inner).into_iter().flat_map(Pass::into_batches) {
                batch.clear();
                state.spare_batches.push(batch);
            }
        }
        state
    }
}
