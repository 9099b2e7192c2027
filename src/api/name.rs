//! The names of GLenums, for messages.

use std::fmt::{self, Display, Formatter};

// `NAMES` is one text, so that the library has no relocation for each name. `ENDS` is sorted by value.
include!(concat!(env!("OUT_DIR"), "/names.rs"));

/// Shows a GLenum by name. Values below 0x100 have too many meanings, and are shown as numbers.
#[derive(Clone, Copy)]
pub struct Name(pub u32);

impl Name {
    /// Without the prefix.
    pub fn find(self) -> Option<&'static str> {
        let row = ENDS.binary_search_by_key(&self.0, |row| row.0).ok()?;
        Some(&NAMES[row.checked_sub(1).map_or(0, |before| ENDS[before].1 as usize)..ENDS[row].1 as usize])
    }
}

impl Display for Name {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self.find() {
            Some(name) => write!(out, "GL_{name}"),
            None if self.0 < 0x100 => write!(out, "{}", self.0),
            None => write!(out, "{:#06x}", self.0),
        }
    }
}
