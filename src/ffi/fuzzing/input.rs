//! Turns the fuzzer's bytes into arguments: mostly plausible ones, and now and then an extreme.

use super::arena::{ARENA, ODD_FLOATS, ZONES};
use super::commands::{Parameter, Scalar};
use crate::api::ClientMemory;

const ODD_INTEGERS: [i64; 16] = [
    -1,
    -2,
    -100,
    255,
    256,
    1000,
    16384,
    16385,
    65536,
    1 << 24,
    1 << 30,
    i32::MAX as i64,
    i32::MAX as i64 - 1,
    i32::MIN as i64,
    i64::MAX,
    i64::MIN + 1,
];

pub struct Input<'a> {
    pub bytes: &'a [u8],
    pub tokens: &'a [u32],
}

impl Input<'_> {
    /// Zeros follow the end.
    pub fn byte(&mut self) -> usize {
        self.bytes.split_off_first().map_or(0, |&byte| byte.into())
    }

    fn short(&mut self) -> usize {
        self.byte() | self.byte() << 8
    }

    pub fn pick<'item, T>(&mut self, items: &'item [T]) -> &'item T {
        &items[if items.len() > 256 { self.short() } else { self.byte() } % items.len()]
    }

    fn token(&mut self, accepted: &[u32]) -> u32 {
        match self.byte() {
            // The fuzzer finds a raw value by watching what it is compared with.
            254.. => self.short() as u32,
            ..250 if !accepted.is_empty() => *self.pick(accepted),
            _ => *self.pick(self.tokens),
        }
    }

    fn integer(&mut self) -> i64 {
        match self.byte() {
            byte @ ..128 => byte as i64 % 4,
            byte @ 128..192 => 1 << (byte % 7),
            192..232 => self.byte() as i64 % 80 - 8,
            byte @ 232..248 => ODD_INTEGERS[byte - 232],
            248..252 => self.token(&[]).into(),
            _ => (self.short() << (self.byte() % 17)) as i64,
        }
    }

    pub fn float(&mut self) -> f64 {
        match self.byte() {
            byte @ ..32 => (byte % 2) as f64,
            byte @ 32..208 => (byte as f64 - 120.0) / 64.0,
            208..236 => self.integer() as f64,
            byte @ 236..252 => ODD_FLOATS[byte - 236].into(),
            252 => f64::MAX,
            _ => f32::from_bits((self.short() << 16 | self.short()) as u32).into(),
        }
    }

    fn scalar(&mut self, parameter: &Parameter) -> u64 {
        match parameter.scalar {
            Scalar::Token => self.token(&parameter.accepted).into(),
            Scalar::Mask => [0x4500, 0x4000, 0x4700, 0xffff_ffff, 1, 2]
                .get(self.byte() % 8)
                .copied()
                .unwrap_or_else(|| self.short() as u64),
            Scalar::Float => (self.float() as f32).to_bits().into(),
            Scalar::Double => self.float().to_bits(),
            Scalar::Integer(_) | Scalar::Void if parameter.name == "level" && self.byte() < 160 => 0,
            Scalar::Integer(_) | Scalar::Void if parameter.name == "border" && self.byte() < 200 => 0,
            Scalar::Integer(_) | Scalar::Void => self.integer() as u64,
        }
    }

    pub fn argument(&mut self, parameter: &Parameter) -> u64 {
        if !parameter.is_pointer {
            return self.scalar(parameter);
        }
        match (parameter.scalar, self.byte()) {
            (_, 252..) => 0,
            // An offset into a buffer object.
            (Scalar::Void, 200..) => self.integer() as u64,
            (Scalar::Void, byte) => (ARENA.zone(byte % ZONES).0 + byte / 64) as u64,
            (scalar, byte) => {
                let size = match scalar {
                    Scalar::Integer(size) => size,
                    Scalar::Double => 8,
                    _ => 4,
                };
                let count = if matches!(parameter.name, "m" | "points") { 16 } else { 4 };
                let values: Vec<u8> =
                    (0..count).flat_map(|_| self.scalar(parameter).to_le_bytes().into_iter().take(size)).collect();
                let at =
                    ARENA.zone(ZONES - 1).offset(byte * 128 + byte % 2).expect("the arena is in the address space");
                (&*ARENA as &dyn ClientMemory).write(at, &values).expect("the values fit in their zone");
                at.0 as u64
            }
        }
    }
}
