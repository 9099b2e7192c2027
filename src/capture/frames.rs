//! FERROGL_SAVE_FRAMES and FERROGL_STOP_AFTER.

use super::{Failure, Picture, end_program, report, save_output};
use crate::api::setting;
use once_cell::sync::Lazy;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering};

/// Reads "all", or a list like "1,10-20".
fn parse_ranges(text: &str) -> Option<Vec<RangeInclusive<u64>>> {
    let range = |item: &str| {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        Some(first.trim().parse().ok()?..=last.trim().parse().ok()?).filter(|r| *r.start() > 0 && !r.is_empty())
    };
    if text == "all" { Some(vec![1..=u64::MAX]) } else { text.split(',').map(range).collect() }
}

/// Frames are numbered from 1 across the whole process.
pub fn frame_shown(picture: impl FnOnce() -> Result<Picture, Failure>) {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    static SAVED: Lazy<Vec<RangeInclusive<u64>>> =
        Lazy::new(|| setting("FERROGL_SAVE_FRAMES", "all, or a list like 1,10-20", parse_ranges).unwrap_or_default());
    static LAST: Lazy<Option<u64>> = Lazy::new(|| {
        setting("FERROGL_STOP_AFTER", "a number of frames from 1 up", |text| text.parse().ok().filter(|&last| last > 0))
    });
    let number = COUNT.fetch_add(1, Ordering::Relaxed) + 1;
    report::frame_shown();
    if SAVED.iter().any(|range| range.contains(&number)) {
        // A window shows no alpha.
        save_output(
            &format!("frame-{number:06}.png"),
            picture().map(|picture| Picture { has_alpha: false, ..picture }),
        );
    }
    if *LAST == Some(number) {
        end_program(0);
    }
}
