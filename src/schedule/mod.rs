//! Shares geometry and tiles out among threads. What is drawn does not depend on who draws it, or when.

mod pool;
mod queue;

pub use queue::Queue;
