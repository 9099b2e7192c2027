//! All the memory that the fuzzed program has.

use crate::api::{Address, ClientMemory, GlResult, require};
use crate::ffi::client::ProcessMemory;
use once_cell::sync::Lazy;

const ZONE_BYTES: usize = 1 << 15;
/// Random bytes, three sizes of small integers, plain floats, odd floats, plain doubles, and room for any arguments.
pub const ZONES: usize = 8;
/// Room for results that are written without asking `ClientMemory`.
const SLACK: usize = 1 << 20;

pub const ODD_FLOATS: [f32; 16] = [
    f32::NAN,
    f32::INFINITY,
    f32::NEG_INFINITY,
    f32::MAX,
    f32::MIN,
    f32::MIN_POSITIVE,
    1e-44,
    -0.0,
    1e-10,
    1e10,
    -1e19,
    2147483648.0,
    -2147483648.0,
    65536.0,
    16384.5,
    255.0,
];

/// A call that describes more than this is the program's mistake, so it is refused instead of followed.
pub struct Arena(usize);

pub static ARENA: Lazy<Arena> =
    Lazy::new(|| Arena(vec![0u8; ZONES * ZONE_BYTES + SLACK].leak().as_mut_ptr().expose_provenance()));

impl Arena {
    pub fn zone(&self, zone: usize) -> Address {
        Address(self.0 + zone * ZONE_BYTES)
    }

    /// Undoes what earlier calls wrote.
    pub fn reset(&self) {
        static CONTENTS: Lazy<Vec<u8>> = Lazy::new(|| {
            let plain = |bits: u32| (bits % 513) as f32 / 192.0 - 1.25;
            let items: [&dyn Fn(u32) -> Vec<u8>; ZONES] = [
                &|bits| vec![bits as u8],
                &|bits| vec![bits as u8 % 16],
                &|bits| (bits as u16 % 40).to_ne_bytes().into(),
                &|bits| (bits % 40).to_ne_bytes().into(),
                &|bits| plain(bits).to_ne_bytes().into(),
                &|bits| ODD_FLOATS.get(bits as usize % 64).unwrap_or(&plain(bits)).to_ne_bytes().into(),
                &|bits| f64::from(plain(bits)).to_ne_bytes().into(),
                &|_| vec![0],
            ];
            items.iter().flat_map(|item| super::random_numbers(1).flat_map(item).take(ZONE_BYTES)).collect()
        });
        (self as &dyn ClientMemory).write(self.zone(0), &CONTENTS).expect("the zones are in the arena");
    }

    fn check(&self, at: Address, length: usize) -> GlResult {
        let room = (ZONES * ZONE_BYTES).saturating_sub(at.0.wrapping_sub(self.0));
        require!(length <= room, InvalidValue, "{length} bytes at {:#x} are outside the arena", at.0);
        Ok(())
    }
}

impl ClientMemory for Arena {
    fn bytes<'call>(&self, at: Address, length: usize) -> GlResult<&'call [u8]> {
        self.check(at, length).and_then(|()| ProcessMemory.bytes(at, length))
    }

    fn bytes_mut<'call>(&self, at: Address, length: usize) -> GlResult<&'call mut [u8]> {
        self.check(at, length).and_then(|()| ProcessMemory.bytes_mut(at, length))
    }

    fn string<'call>(&self, at: Address, limit: usize) -> GlResult<&'call [u8]> {
        self.check(at, 1).and_then(|()| ProcessMemory.string(at, limit.min(ZONE_BYTES)))
    }
}
