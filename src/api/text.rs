//! Strings that are handed to the program.

use parking_lot::Mutex;
use std::ffi::{CString, c_char};

/// A C string that lasts as long as the process: programs keep these after their context is gone. Equal texts share one.
pub fn lasting_c_string(text: &str) -> *const c_char {
    static STRINGS: Mutex<Vec<CString>> = Mutex::new(Vec::new());
    let mut strings = STRINGS.lock();
    let index = strings.iter().position(|known| known.as_bytes() == text.as_bytes()).unwrap_or_else(|| {
        strings.push(CString::new(text).unwrap_or_default());
        strings.len() - 1
    });
    strings[index].as_ptr()
}
