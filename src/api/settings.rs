//! Environment variables.

use super::notice;

/// Reads a variable. A value that `parse` rejects gets one line on stderr and counts as unset, so callers read each
/// variable once.
pub fn setting<T>(name: &str, expected: &str, parse: impl FnOnce(&str) -> Option<T>) -> Option<T> {
    let text = std::env::var_os(name).filter(|text| !text.is_empty())?;
    let value = text.to_str().and_then(|text| parse(text.trim()));
    if value.is_none() {
        notice(format_args!("ignoring {name}={text:?}: expected {expected}"));
    }
    value
}

/// Reads a variable that turns something on.
pub fn switch(name: &str) -> bool {
    let parse = |text: &str| match text {
        "1" | "true" => Some(true),
        "0" | "false" => Some(false),
        _ => None,
    };
    setting(name, "0 or 1", parse).unwrap_or(false)
}
