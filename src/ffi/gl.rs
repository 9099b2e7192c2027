//! The gl* entry points, generated from gl.xml and the files in `table/`.

use std::ffi::c_void;

struct EntryPoint(*const c_void);

// SAFETY: it is the address of a function, which any thread may have.
unsafe impl Sync for EntryPoint {}

/// The address of the gl* function called `name`.
pub fn lookup(name: &str) -> Option<*const c_void> {
    generated::find(name).map(|entry_point| entry_point.0)
}

// Each generated `unsafe` block reads or writes as many values as gl.xml says that the caller provides.
#[allow(
    non_snake_case,
    unused_variables,
    clippy::too_many_arguments,
    clippy::unit_arg,
    clippy::undocumented_unsafe_blocks
)]
mod generated {
    use super::EntryPoint;
    use crate::api::*;
    use crate::context::*;
    use crate::diagnostics::Argument;
    use crate::ffi::boundary;
    use crate::ffi::decode::{decode, read_array, read_params};
    use crate::ffi::encode::{Encode, Outcome, write_result};
    use std::ops::Range;

    include!(concat!(env!("OUT_DIR"), "/entry_points.rs"));

    pub(super) fn find(name: &str) -> Option<&'static EntryPoint> {
        // The names are one text, so that the library has no relocation for each.
        let row = BY_NAME.binary_search_by_key(&name, |(place, _)| &NAMES[place.start as usize..place.end as usize]);
        row.ok().map(|row| &BY_NAME[row].1)
    }

    #[test]
    fn every_command_of_a_desktop_feature_has_a_row() {
        assert_eq!(WITHOUT_A_ROW, [""; 0]);
    }
}
