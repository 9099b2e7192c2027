//! What a run leaves in files when the user asks: frames, textures, a report, and comparisons with golden images.

mod frames;
pub mod golden;
mod picture;
mod report;
mod textures;

pub use frames::frame_shown;
pub use picture::Picture;
pub use report::{context_created, error_recorded};
pub use textures::texture_changed;

use crate::api::{GlError, notice, switch};
use once_cell::sync::Lazy;
use std::path::PathBuf;
use std::sync::Once;

/// Why something outside GL itself failed, as a sentence for the user.
#[derive(Debug)]
pub struct Failure(pub String);

impl From<String> for Failure {
    fn from(reason: String) -> Self {
        Self(reason)
    }
}

impl From<&str> for Failure {
    fn from(reason: &str) -> Self {
        Self(reason.into())
    }
}

impl From<GlError> for Failure {
    fn from(error: GlError) -> Self {
        error.reason().into()
    }
}

/// A path from the environment, made proof against the program changing its folder later.
fn path_setting(name: &str) -> Option<PathBuf> {
    std::path::absolute(std::env::var_os(name)?).ok()
}

/// Saves into the output folder. Only the first failure is reported.
fn save_output(name: &str, picture: Result<Picture, Failure>) {
    static FOLDER: Lazy<PathBuf> = Lazy::new(|| {
        // If the folder cannot be made, saving says why.
        path_setting("FERROGL_OUTPUT").inspect(|folder| drop(std::fs::create_dir_all(folder))).unwrap_or_default()
    });
    static COMPLAINT: Once = Once::new();
    if let Err(Failure(reason)) = picture.and_then(|picture| picture.save(&FOLDER.join(name))) {
        COMPLAINT.call_once(|| notice(format_args!("{reason}")));
    }
}

pub fn fails_on_error() -> bool {
    static FAILS: Lazy<bool> = Lazy::new(|| switch("FERROGL_FAIL_ON_ERROR"));
    *FAILS
}

/// The exit status after a GL error: sysexits.h's EX_SOFTWARE.
pub const ERROR_STATUS: i32 = 70;

/// Ends the program from inside a GL call. Its exit handlers do not run, since they would call GL again.
pub fn end_program(status: i32) -> ! {
    report::write_last();
    // SAFETY: a null stream means all of them.
    unsafe {
        libc::fflush(std::ptr::null_mut());
        libc::_exit(status)
    }
}
