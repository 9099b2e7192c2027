//! C arguments become the types that the core's methods take.

use crate::api::{Address, Component, Coords, GlResult, Normalized, Params, Profile, Token, fail, require};
use crate::context::DebugCallback;
use crate::geometry::Faces;

pub trait Decode<Raw>: Sized {
    fn decode(raw: Raw, profile: &Profile, name: &str) -> GlResult<Self>;
}

#[inline(always)]
pub fn decode<Raw, T: Decode<Raw>>(raw: Raw, profile: &Profile, name: &str) -> GlResult<T> {
    T::decode(raw, profile, name)
}

impl<T: Token> Decode<u32> for T {
    #[inline]
    fn decode(raw: u32, profile: &Profile, name: &str) -> GlResult<Self> {
        <T as Token>::decode(raw, profile, name)
    }
}

impl Decode<u32> for Option<Faces> {
    #[inline]
    fn decode(raw: u32, profile: &Profile, name: &str) -> GlResult<Self> {
        decode::<u32, Faces>(raw, profile, name).map(Some)
    }
}

impl Decode<usize> for DebugCallback {
    fn decode(raw: usize, _: &Profile, _: &str) -> GlResult<Self> {
        // SAFETY: the C parameter is a GLDEBUGPROC, which is null or a function of this type.
        Ok(unsafe { std::mem::transmute::<*const (), Self>(std::ptr::with_exposed_provenance(raw)) })
    }
}

macro_rules! conversions {
    ($($([$($generics:tt)+])? |$raw:ident: $from:ty| -> $to:ty { $body:expr })+) => {$(
        impl<$($($generics)+)?> Decode<$from> for $to {
            #[inline(always)]
            fn decode($raw: $from, _: &Profile, _: &str) -> GlResult<Self> {
                Ok($body)
            }
        }
    )+};
}

conversions! {
    |raw: u8| -> bool { raw != 0 }
    |raw: [u8; 1]| -> bool { raw[0] != 0 }
    |raw: u16| -> u16 { raw }
    |raw: i32| -> i32 { raw }
    |raw: u32| -> u32 { raw }
    |raw: u64| -> u64 { raw }
    |raw: isize| -> isize { raw }
    |raw: usize| -> usize { raw }
    |raw: usize| -> Address { Address(raw) }
    |raw: Address| -> Address { raw }
    |raw: Params| -> Params { raw }
    [T: Component] |raw: T| -> Params { Params::new(&[raw]) }
    [T: Component] |raw: T| -> f32 { raw.to_f32() }
    [T: Component] |raw: T| -> f64 { raw.to_f64() }
    [T: Component, const N: usize] |raw: [T; N]| -> [f32; N] { raw.map(T::to_f32) }
    [T: Component, const N: usize] |raw: [T; N]| -> [f64; N] { raw.map(T::to_f64) }
    [T: Component, const N: usize] |raw: [T; N]| -> Coords { Coords(complete(raw, T::to_f32)) }
    [T: Component, const N: usize] |raw: [T; N]| -> Normalized { Normalized(complete(raw, T::normalized)) }
}

#[inline(always)]
fn complete<T: Copy, const N: usize>(given: [T; N], convert: impl Fn(T) -> f32) -> [f32; 4] {
    let mut all = [0.0, 0.0, 0.0, 1.0];
    for i in 0..N {
        all[i] = convert(given[i]);
    }
    all
}

macro_rules! non_negative {
    ($($from:ty => $to:ty),+) => {$(
        impl Decode<$from> for $to {
            #[inline]
            fn decode(raw: $from, _: &Profile, name: &str) -> GlResult<Self> {
                raw.try_into().or_else(|_| fail!(InvalidValue, "{name} {raw} is negative"))
            }
        }
    )+};
}

non_negative!(i32 => u32, i32 => usize, isize => usize);

/// # Safety
/// `pointer` is null or points to `N` values, aligned or not.
#[inline(always)]
pub unsafe fn read_array<T: Copy, const N: usize>(pointer: *mut T) -> GlResult<[T; N]> {
    require!(!pointer.is_null(), InvalidValue, "the pointer to the values is null");
    // SAFETY: the caller's promise.
    Ok(unsafe { pointer.cast::<[T; N]>().read_unaligned() })
}

/// # Safety
/// `pointer` is null or points to as many values as `pname` takes.
#[inline]
pub unsafe fn read_params<T: Component>(pointer: *mut T, pname: u32) -> GlResult<Params> {
    // SAFETY: the caller's promise.
    unsafe {
        Ok(match Params::count_for(pname) {
            4 => Params::new(&read_array::<T, 4>(pointer)?),
            3 => Params::new(&read_array::<T, 3>(pointer)?),
            _ => Params::new(&read_array::<T, 1>(pointer)?),
        })
    }
}
