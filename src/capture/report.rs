//! FERROGL_REPORT: errors by call and frame times, as JSON.

use super::path_setting;
use crate::api::{ErrorCode, Name, Token, notice};
use once_cell::sync::OnceCell;
use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// The file is rewritten this often while frames come, so that a program that is killed leaves one too.
const REWRITE_PERIOD: Duration = Duration::from_millis(500);
const LISTED_FRAMES: usize = 10_000;

struct Report {
    path: PathBuf,
    /// A child of a fork leaves its parent's report alone.
    process: u32,
    /// The count and the first reason, by call and error code.
    errors: BTreeMap<(&'static str, u32), (u64, String)>,
    frames: u64,
    listed_times: Vec<Duration>,
    total_time: Duration,
    longest_time: Duration,
    frame_start: Instant,
    written: Instant,
}

static REPORT: OnceCell<Option<Mutex<Report>>> = OnceCell::new();

/// The report starts with the first context, so that a script that wraps the program writes none.
pub fn context_created() {
    REPORT.get_or_init(|| {
        let mut report = Report {
            path: path_setting("FERROGL_REPORT")?,
            process: std::process::id(),
            errors: BTreeMap::new(),
            frames: 0,
            listed_times: Vec::new(),
            total_time: Duration::ZERO,
            longest_time: Duration::ZERO,
            frame_start: Instant::now(),
            written: Instant::now(),
        };
        report.write_interim();
        // SAFETY: the library is never unmapped, so the function outlives the process's exit handlers.
        unsafe { libc::atexit(write_last) };
        Some(Mutex::new(report))
    });
}

fn update(change: impl FnOnce(&mut Report)) {
    // In the child of a fork, the lock may belong to a thread that no longer exists.
    let report = REPORT.get().and_then(|report| report.as_ref()?.try_lock_for(Duration::from_secs(1)));
    if let Some(mut report) = report.filter(|report| report.process == std::process::id()) {
        change(&mut report);
    }
}

pub fn error_recorded(call: &'static str, code: ErrorCode, reason: impl FnOnce() -> String) {
    update(|report| {
        let (count, _) = report.errors.entry((call, code.token())).or_insert_with(|| (0, reason()));
        *count += 1;
        if *count == 1 {
            report.write_interim();
        }
    });
}

pub(super) fn frame_shown() {
    update(|report| {
        let time = report.frame_start.elapsed();
        report.frames += 1;
        report.frame_start += time;
        report.total_time += time;
        report.longest_time = report.longest_time.max(time);
        if report.listed_times.len() < LISTED_FRAMES {
            report.listed_times.push(time);
        }
        if report.written.elapsed() > REWRITE_PERIOD {
            report.write_interim();
        }
    });
}

pub(super) extern "C" fn write_last() {
    update(|report| {
        if let Err(error) = fs::write(&report.path, report.json()) {
            notice(format_args!("cannot write {}: {error}", report.path.display()));
        }
    });
}

fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' | '\0'..' ' => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

impl Report {
    /// Replaces the file in one step. A pipe or a terminal gets the last report only.
    fn write_interim(&mut self) {
        let start = Instant::now();
        if fs::symlink_metadata(&self.path).ok().is_none_or(|file| file.is_file()) {
            let draft = self.path.with_extension(format!("{}.part", self.process));
            // A failure is reported when the last report fails, too.
            let _ = fs::write(&draft, self.json()).and_then(|()| fs::rename(&draft, &self.path));
        }
        self.written = Instant::now();
        self.frame_start += self.written - start;
    }

    fn json(&self) -> String {
        let ms = |time: Duration| format!("{:.3}", time.as_secs_f64() * 1e3);
        let errors = self.errors.iter().map(|((call, code), (count, reason))| {
            let (error, reason) = (Name(*code), quoted(reason));
            format!(
                "\n    {{\"call\": \"{call}\", \"error\": \"{error}\", \"count\": {count}, \"first_reason\": {reason}}}"
            )
        });
        format!(
            "{{\n  \"errors\": [{}\n  ],\n  \"frames\": {{\n    \"count\": {},\n    \"mean_ms\": {},\n    \
             \"max_ms\": {},\n    \"times_ms\": [{}]\n  }}\n}}\n",
            errors.collect::<Vec<_>>().join(","),
            self.frames,
            ms(self.total_time.div_f64(self.frames.max(1) as f64)),
            ms(self.longest_time),
            self.listed_times.iter().copied().map(ms).collect::<Vec<_>>().join(", ")
        )
    }
}
