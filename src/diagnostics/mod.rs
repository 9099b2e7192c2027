//! What the process as a whole is told about GL errors and likely mistakes: FERROGL_DEBUG.

mod call;
mod caller;

pub use call::{Argument, Call, with_names};

use crate::api::{notice, setting};
use caller::Caller;
use once_cell::sync::Lazy;
use parking_lot::Mutex;

/// Whether errors and warnings are explained on stderr.
pub fn explains() -> bool {
    static EXPLAINS: Lazy<bool> = Lazy::new(|| {
        let parse = |text: &str| match text {
            "errors" | "1" => Some(true),
            "off" | "0" => Some(false),
            _ => None,
        };
        setting("FERROGL_DEBUG", "errors or off", parse).unwrap_or(false)
    });
    *EXPLAINS
}

/// Programs that generate their code could have any number of call sites.
const MAX_REMEMBERED: usize = 4096;

struct Explained {
    subject: String,
    caller: Option<Caller>,
    location: String,
    repeats: u64,
}

static EXPLAINED: Mutex<Vec<Explained>> = Mutex::new(Vec::new());

/// Prints the message and where the program made the call, unless that place has had this subject before.
pub fn explain(subject: String, message: impl FnOnce() -> String) {
    let caller = Caller::find();
    let mut explained = EXPLAINED.lock();
    if let Some(earlier) = explained.iter_mut().find(|earlier| earlier.caller == caller && earlier.subject == subject) {
        earlier.repeats += 1;
        return;
    }
    match explained.len() {
        MAX_REMEMBERED => return,
        // SAFETY: the library is never unmapped, so the function outlives the process's exit handlers.
        0 => _ = unsafe { libc::atexit(report_repeats) },
        _ => {}
    }
    let location = caller.map_or_else(|| "an unknown place".into(), Caller::describe);
    notice(format_args!("{}\n    called from {location}", message()));
    explained.push(Explained { subject, caller, location, repeats: 0 });
    if explained.len() == MAX_REMEMBERED {
        notice(format_args!("that makes {MAX_REMEMBERED} different messages; no more will be printed"));
    }
}

extern "C" fn report_repeats() {
    // In the child of a fork, the lock may belong to a thread that no longer exists.
    let Some(explained) = EXPLAINED.try_lock_for(std::time::Duration::from_millis(100)) else { return };
    for Explained { subject, location, repeats, .. } in explained.iter().filter(|message| message.repeats > 0) {
        notice(format_args!("{} times in all: {subject}, called from {location}", repeats + 1));
    }
}
