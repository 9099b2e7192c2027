//! The core's results become C values.

use crate::api::{Address, GlResult, Values, require};

/// Lets a method that cannot fail return its value bare.
pub trait Outcome {
    type Value;
    fn outcome(self) -> GlResult<Self::Value>;
}

impl<T> Outcome for GlResult<T> {
    type Value = T;
    #[inline(always)]
    fn outcome(self) -> Self {
        self
    }
}

macro_rules! infallible {
    ($($type:ty),+) => {$(
        impl Outcome for $type {
            type Value = Self;
            #[inline(always)]
            fn outcome(self) -> GlResult<Self> {
                Ok(self)
            }
        }
    )+};
}

infallible!((), bool, u32, i32, Address, Values);

/// A function's return value.
pub trait Encode<Raw> {
    fn encode(self) -> Raw;
}

impl<T> Encode<T> for T {
    fn encode(self) -> T {
        self
    }
}

impl Encode<u8> for bool {
    fn encode(self) -> u8 {
        self.into()
    }
}

impl Encode<usize> for Address {
    fn encode(self) -> usize {
        self.0
    }
}

/// What is written through an output pointer.
pub trait Elements<T> {
    fn elements(&self) -> impl Iterator<Item = T>;
}

impl<T: Copy> Elements<T> for Vec<T> {
    fn elements(&self) -> impl Iterator<Item = T> {
        self.iter().copied()
    }
}

macro_rules! value_elements {
    ($($type:ty: $source:ident, $convert:expr;)+) => {$(
        impl Elements<$type> for Values {
            fn elements(&self) -> impl Iterator<Item = $type> {
                self.$source().map($convert)
            }
        }
    )+};
}

value_elements! {
    u8: floats, |number| u8::from(number != 0.0);
    f32: floats, |number| number as f32;
    f64: floats, |number| number;
    i32: ints, |number| number;
    u32: integers, |number| number.clamp(0, u32::MAX.into()) as u32;
    i64: integers, |number| number;
}

/// # Safety
/// `pointer` is null or has room for the result, aligned or not.
pub unsafe fn write_result<T>(pointer: *mut T, result: impl Elements<T>) -> GlResult {
    for (i, element) in result.elements().enumerate() {
        require!(!pointer.is_null(), InvalidValue, "the pointer for the result is null");
        // SAFETY: the caller's promise.
        unsafe { pointer.add(i).write_unaligned(element) };
    }
    Ok(())
}
