//! The pointer arguments of the window-system interfaces, all of which may be null.

use std::ffi::{CStr, c_char};

/// # Safety
/// `pointer` is null or a terminated string.
pub unsafe fn c_string<'call>(pointer: *const c_char) -> Option<&'call CStr> {
    // SAFETY: the caller's promise.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) })
}

/// Writes a result that the caller may not want.
///
/// # Safety
/// `pointer` is null or writable.
pub unsafe fn store<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        // SAFETY: the caller's promise.
        unsafe { pointer.write_unaligned(value) };
    }
}

/// The name and value pairs of a list that ends with the name `end`. Each is read only when it is asked for.
///
/// # Safety
/// `list` is null or such a list, for as long as the result is used.
pub unsafe fn attribute_pairs<T: Copy + PartialEq>(list: *const T, end: T) -> impl Iterator<Item = (T, T)> {
    // SAFETY: nothing after the terminator is read.
    let item = move |index: usize| if list.is_null() { end } else { unsafe { list.add(index).read_unaligned() } };
    (0..).step_by(2).take_while(move |&index| item(index) != end).map(move |index| (item(index), item(index + 1)))
}
