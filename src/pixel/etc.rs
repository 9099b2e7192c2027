//! The blocks of ETC2 and EAC (OpenGL ES 3.0, appendix C.1). A block's texels are numbered column by column.

use super::blocks::Block;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Etc {
    Rgb,
    /// One bit of alpha.
    PunchThrough,
    Rgba,
    /// Red, or red and green, of 11 bits.
    Eleven {
        components: u8,
        signed: bool,
    },
}

/// The small and the large step from a subblock's colour (table C.6).
const STEPS: [[i32; 2]; 8] = [[2, 8], [5, 17], [9, 29], [13, 42], [18, 60], [24, 80], [33, 106], [47, 183]];
/// Table C.8.
const DISTANCES: [i32; 8] = [3, 6, 11, 16, 23, 32, 41, 64];
/// The right half of table C.10. Each entry of the left half is the complement of one of these.
#[rustfmt::skip]
const MODIFIERS: [[i8; 4]; 16] = [
    [2, 5, 8, 14], [2, 6, 9, 12], [1, 4, 7, 12], [1, 3, 5, 12], [2, 5, 7, 11], [2, 6, 8, 10], [3, 6, 7, 10],
    [2, 4, 7, 10], [1, 5, 7, 9], [1, 4, 7, 9], [1, 3, 7, 9], [1, 4, 6, 9], [2, 3, 6, 9], [0, 1, 2, 9], [3, 5, 7, 8],
    [2, 4, 6, 8],
];

type Rgb = [i32; 3];

#[derive(Clone, Copy)]
struct Word(u64);

impl Word {
    /// Bits `high` down to `low`.
    fn field(self, high: usize, low: usize) -> i32 {
        (self.0 >> low & ((2 << (high - low)) - 1)) as i32
    }

    fn bit(self, place: usize) -> i32 {
        self.field(place, place)
    }

    /// Three fields of four bits, each `stride` bits below the one before.
    fn color444(self, high: usize, stride: usize) -> Rgb {
        [0, 1, 2].map(|c| self.field(high - c * stride, high - c * stride - 3) * 17)
    }

    /// The modifier of a texel of an EAC block, and the block's multiplier.
    fn modifier(self, texel: usize) -> (i32, i32) {
        let index = self.field(47 - 3 * texel, 45 - 3 * texel) as usize;
        let size = i32::from(MODIFIERS[self.field(51, 48) as usize][index % 4]);
        (if index < 4 { !size } else { size }, self.field(55, 52))
    }

    fn alpha(self, texel: usize) -> u8 {
        let (modifier, multiplier) = self.modifier(texel);
        (self.field(63, 56) + modifier * multiplier).clamp(0, 255) as u8
    }

    /// Widened to 16 bits (sections C.1.5 and C.1.7).
    fn eleven(self, texel: usize, signed: bool) -> u16 {
        let (modifier, multiplier) = self.modifier(texel);
        let (base, change) = (self.field(63, 56), modifier * (8 * multiplier).max(1));
        if !signed {
            return widen((8 * base + 4 + change).clamp(0, 2047), 11, 16) as u16;
        }
        let value = (8 * i32::from(base as i8).max(-127) + change).clamp(-1023, 1023);
        (value.signum() * widen(value.abs(), 10, 15)) as u16
    }

    /// Sections C.1.1 and C.1.9.
    fn colors(self, punch_through: bool) -> [[u8; 4]; 16] {
        let first = [0, 1, 2].map(|c| self.field(63 - 8 * c, 59 - 8 * c));
        let second = [0, 1, 2].map(|c| first[c] + (self.field(58 - 8 * c, 56 - 8 * c) << 29 >> 29));
        // With punch-through alpha, bit 33 says "opaque" in place of "differential".
        let (is_individual, has_holes) = (self.bit(33) == 0 && !punch_through, self.bit(33) == 0 && punch_through);
        let palettes = match second.iter().position(|c| !(0..32).contains(c)) {
            _ if is_individual => self.subblocks([self.color444(63, 8), self.color444(59, 8)], false),
            None => self.subblocks([first, second].map(|color| color.map(|c| widen(c, 5, 8))), has_holes),
            Some(0) => [self.t_palette(); 2],
            Some(1) => [self.h_palette(); 2],
            Some(_) => return self.planar(),
        };
        std::array::from_fn(|texel| {
            let half = if self.bit(32) == 0 { texel / 8 } else { texel % 4 / 2 };
            let index = (self.bit(16 + texel) << 1 | self.bit(texel)) as usize;
            if has_holes && index == 2 { [0; 4] } else { palettes[half][index] }
        })
    }

    fn subblocks(self, colors: [Rgb; 2], has_holes: bool) -> [[[u8; 4]; 4]; 2] {
        [0, 1].map(|half| {
            let [small, large] = STEPS[self.field(39 - 3 * half, 37 - 3 * half) as usize];
            [if has_holes { 0 } else { small }, large, -small, -large].map(|step| paint(colors[half], step))
        })
    }

    fn t_palette(self) -> [[u8; 4]; 4] {
        let first = [self.field(60, 59) << 2 | self.field(57, 56), self.field(55, 52), self.field(51, 48)];
        let (first, second) = (first.map(|c| c * 17), self.color444(47, 4));
        let distance = DISTANCES[(self.field(35, 34) << 1 | self.bit(32)) as usize];
        [paint(first, 0), paint(second, distance), paint(second, 0), paint(second, -distance)]
    }

    fn h_palette(self) -> [[u8; 4]; 4] {
        let first =
            [self.field(62, 59), self.field(58, 56) << 1 | self.bit(52), self.bit(51) << 3 | self.field(49, 47)];
        let (first, second) = (first.map(|c| c * 17), self.color444(46, 4));
        let distance = DISTANCES[(self.bit(34) << 2 | self.bit(32) << 1 | i32::from(first >= second)) as usize];
        [paint(first, distance), paint(first, -distance), paint(second, distance), paint(second, -distance)]
    }

    fn planar(self) -> [[u8; 4]; 16] {
        let blue = self.bit(48) << 5 | self.field(44, 43) << 3 | self.field(41, 39);
        let [origin, across, up] = [
            [self.field(62, 57), self.bit(56) << 6 | self.field(54, 49), blue],
            [self.field(38, 34) << 1 | self.bit(32), self.field(31, 25), self.field(24, 19)],
            [self.field(18, 13), self.field(12, 6), self.field(5, 0)],
        ]
        .map(|[r, g, b]| [widen(r, 6, 8), widen(g, 7, 8), widen(b, 6, 8)]);
        std::array::from_fn(|texel| {
            let (x, y) = (texel as i32 / 4, texel as i32 % 4);
            paint([0, 1, 2].map(|c| origin[c] + ((x * (across[c] - origin[c]) + y * (up[c] - origin[c]) + 2) >> 2)), 0)
        })
    }
}

/// Repeats the highest bits below the others.
fn widen(value: i32, from: u32, to: u32) -> i32 {
    value << (to - from) | value >> (2 * from - to)
}

fn paint(color: Rgb, change: i32) -> [u8; 4] {
    let [r, g, b] = color.map(|c| (c + change).clamp(0, 255) as u8);
    [r, g, b, u8::MAX]
}

impl Etc {
    pub fn block_bytes(self) -> usize {
        match self {
            Self::Rgb | Self::PunchThrough => 8,
            Self::Rgba => 16,
            Self::Eleven { components, .. } => 8 * usize::from(components),
        }
    }

    pub fn decode(self, bytes: &[u8]) -> Block {
        let word = |i: usize| Word(u64::from_be_bytes(bytes.as_chunks().0[i]));
        let column_first = |texel: usize| texel % 4 * 4 + texel / 4;
        if let Self::Eleven { components, signed } = self {
            let one = if signed { i16::MAX as u16 } else { u16::MAX };
            return Block::Shorts(std::array::from_fn(|texel| {
                let value =
                    |c: usize| if c < components.into() { word(c).eleven(column_first(texel), signed) } else { 0 };
                [value(0), value(1), 0, one]
            }));
        }
        let colors = word(usize::from(self == Self::Rgba)).colors(self == Self::PunchThrough);
        Block::Bytes(std::array::from_fn(|texel| {
            let [r, g, b, a] = colors[column_first(texel)];
            [r, g, b, if self == Self::Rgba { word(0).alpha(column_first(texel)) } else { a }]
        }))
    }
}
