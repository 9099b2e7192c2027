//! Routes that give the general route's bytes without floating point.

use super::convert::general;
use super::kernels::{self, Expansion, Shuffle, Wide};
use super::{Base, DataType, Destination, Element, Encoding, Kind, Pipeline, Source, Stage, Storage, View};
use crate::simd::{Level, dispatch};

/// A table of 256 entries pays for itself from this many pixels.
const WORTH_A_TABLE: usize = 512;

/// Where a component comes from, or what an element holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pick {
    At(u8),
    Zero,
    One,
}

const IN_ORDER: [Pick; 4] = [Pick::At(0), Pick::At(1), Pick::At(2), Pick::At(3)];

/// A colour encoding whose elements are floats, or unsigned and normalised.
#[derive(Clone, Copy)]
struct Plain {
    /// The bytes of an element, or 0 for the fields of a packed word.
    unit: usize,
    count: usize,
    swapped: bool,
    /// For each of R, G, B and A, the element that it is read from.
    components: [Pick; 4],
    /// For each element, the component that is written to it.
    elements: [Pick; 4],
}

impl Plain {
    fn of(encoding: Encoding) -> Option<Self> {
        match encoding {
            Encoding::Texels(format) | Encoding::Isolated(format) => {
                let (unit, order) = match format.storage {
                    Storage::Rgba8 | Storage::Srgba8 => (1, [0, 1, 2, 3]),
                    Storage::Bgra8 => (1, [2, 1, 0, 3]),
                    Storage::Rgba16 => (2, [0, 1, 2, 3]),
                    Storage::Rgba32Float => (4, [0, 1, 2, 3]),
                    _ => return None,
                };
                let fill = if matches!(encoding, Encoding::Isolated(_)) { Base::isolate } else { Base::expand };
                let components = fill(format.base, order.map(Pick::At), Pick::Zero, Pick::One);
                let stored = format.base.expand(IN_ORDER, Pick::Zero, Pick::One);
                Some(Self { unit, count: 4, swapped: false, components, elements: order.map(|i| stored[i as usize]) })
            }
            Encoding::Client(client) if encoding.kind() == Kind::Color && !client.layout.format.is_422() => {
                let given = client.layout.format.elements();
                let low_byte_first = cfg!(target_endian = "little") != client.swap_bytes;
                let (unit, reversed) = match client.layout.data_type {
                    DataType::U8 => (1, false),
                    DataType::U16 => (2, false),
                    DataType::F32 if !client.swap_bytes => (4, false),
                    DataType::P8888 => (1, low_byte_first),
                    DataType::P8888Rev => (1, !low_byte_first),
                    packed if !packed.fields().is_empty() => (0, false),
                    _ => return None,
                };
                let (mut components, mut elements) = ([Pick::Zero, Pick::Zero, Pick::Zero, Pick::One], IN_ORDER);
                for (i, &element) in given.iter().enumerate() {
                    let at = if reversed { 3 - i } else { i };
                    elements[at] = Pick::At(element.slot() as u8);
                    match element {
                        Element::Luminance => components[..3].fill(Pick::At(at as u8)),
                        _ => components[element.slot()] = Pick::At(at as u8),
                    }
                }
                let swapped = client.swap_bytes && unit != 1;
                Some(Self { unit, count: given.len(), swapped, components, elements })
            }
            _ => None,
        }
    }

    /// For each element of `to`, the element of this encoding that it gets.
    fn picks(&self, to: &Self) -> [Pick; 4] {
        to.elements.map(|pick| if let Pick::At(component) = pick { self.components[component as usize] } else { pick })
    }

    /// Moves elements of `to`'s size.
    fn shuffle(&self, to: &Self, swaps: bool) -> Shuffle {
        let (picks, unit) = (self.picks(to), to.unit as u8);
        let mut bytes = [(None, 0); 8];
        for (pick, bytes) in picks.iter().zip(bytes.chunks_exact_mut(to.unit)) {
            for (i, byte) in (0..).zip(bytes) {
                *byte = match *pick {
                    Pick::At(element) => (Some(element * unit + (i ^ u8::from(swaps))), 0),
                    constant => (None, if constant == Pick::One { 255 } else { 0 }),
                };
            }
        }
        Shuffle::new(self.count * to.unit, &bytes[..to.count * to.unit])
    }
}

pub(super) enum FastRoute {
    Copy,
    Shuffle(Shuffle),
    /// Depths of 24 bits become floats.
    Depth,
    /// Shorts or floats are rounded to bytes, and then shuffled.
    Narrow {
        wide: Wide,
        shuffle: Shuffle,
    },
    /// The fields of a short become four bytes.
    Expand {
        swapped: bool,
        bytes: [Expansion; 4],
    },
    /// Each of four bytes is a function of one byte of the source pixel.
    Table {
        pixel_bytes: usize,
        picks: [u8; 4],
        table: Box<[[u8; 4]; 256]>,
    },
}

impl FastRoute {
    #[inline]
    pub fn find(from: Encoding, pipeline: &Pipeline, to: Encoding, pixels: usize) -> Option<Self> {
        let looks_up = from.kind() == Kind::ColorIndex && to.kind() == Kind::Color;
        if pipeline.changes_colors() || pipeline.discards() || looks_up {
            return Self::table(from, pipeline, to, pixels);
        }
        if let (Encoding::Texels(source), Encoding::Texels(destination)) = (from, to) {
            // Components that a base format lacks hold nothing dependable, unless its storage has no room for them.
            let is_whole = matches!(source.base, Base::Rgba | Base::DepthStencil)
                || matches!(source.storage, Storage::PackedFloat | Storage::SharedExponent);
            if source == destination && is_whole && pipeline.keeps(from.kind()) {
                return Some(Self::Copy);
            }
            let both_24_bits = [source.storage, destination.storage] == [Storage::Depth24Stencil8; 2];
            if both_24_bits && destination.base == Base::Depth && pipeline.keeps(Kind::Depth) {
                let stencil_byte = if cfg!(target_endian = "little") { 0 } else { 3 };
                let bytes = [0, 1, 2, 3].map(|byte| (Some(byte).filter(|&byte| byte != stencil_byte), 0));
                return Some(Self::Shuffle(Shuffle::new(4, &bytes)));
            }
        }
        if let (Encoding::Texels(source), Encoding::Client(client)) = (from, to)
            && (source.storage, to.kind(), client.layout.data_type)
                == (Storage::Depth24Stencil8, Kind::Depth, DataType::F32)
        {
            return (!client.swap_bytes && pipeline.keeps(Kind::Depth)).then_some(Self::Depth);
        }
        let (source, destination) = (Plain::of(from)?, Plain::of(to)?);
        let swapped = source.swapped;
        match (source.unit, destination.unit, from) {
            (1, 1, _) | (2, 2, _) => {
                let shuffle = source.shuffle(&destination, swapped != destination.swapped);
                Some(if shuffle.is_identity() { Self::Copy } else { Self::Shuffle(shuffle) })
            }
            (2 | 4, 1, _) => {
                let wide = if source.unit == 2 { Wide::Short { swapped } } else { Wide::Float };
                Some(Self::Narrow { wide, shuffle: source.shuffle(&destination, false) })
            }
            (0, 1, Encoding::Client(client)) if from.bits() == 16 && destination.count == 4 => {
                let bytes = source.picks(&destination).map(|pick| match pick {
                    Pick::At(element) => Expansion::of(client.layout.data_type.fields()[element as usize]),
                    constant => Expansion::constant(if constant == Pick::One { 255 } else { 0 }),
                });
                Some(Self::Expand { swapped, bytes })
            }
            _ => Self::table(from, pipeline, to, pixels),
        }
    }

    /// The general route fills the table, from pixels whose bytes are all equal.
    fn table(from: Encoding, pipeline: &Pipeline, to: Encoding, pixels: usize) -> Option<Self> {
        let counts = |stage: &Stage| matches!(stage, Stage::Histogram(_) | Stage::Minmax(_));
        let mixes = |stage: &Stage| matches!(stage, Stage::Matrix(_) | Stage::SumLuminance);
        if pixels < WORTH_A_TABLE || pipeline.convolves() || pipeline.discards() || pipeline.stages.iter().any(counts) {
            return None;
        }
        let destination = Plain::of(to).filter(|plain| plain.unit == 1 && plain.count == 4)?;
        let pixel_bytes = from.bits() / 8;
        let picks = match pixel_bytes {
            1 => [0; 4],
            _ if pipeline.stages.iter().any(mixes) => return None,
            _ => {
                let source = Plain::of(from).filter(|plain| plain.unit == 1)?;
                source.picks(&destination).map(|pick| if let Pick::At(element) = pick { element } else { 0 })
            }
        };
        let (mut ramp, mut table) = ([0; 4 * 256], Box::new([[0; 4]; 256]));
        ramp.chunks_exact_mut(pixel_bytes).zip(0..=255).for_each(|(pixel, value)| pixel.fill(value));
        let size = [256, 1, 1];
        general(View::tight(&ramp, from, size), pipeline, View::tight(table.as_flattened_mut(), to, size)).ok()?;
        Some(Self::Table { pixel_bytes, picks, table })
    }

    pub fn run(&self, level: Level, source: Source, destination: Destination) {
        match self {
            Self::Copy => each_row(source, destination, kernels::copy),
            Self::Shuffle(shuffle) => dispatch!(level, simd => each_row(
                source,
                destination,
                #[inline(always)]
                |from, to| shuffle.run(simd, from, to)
            )),
            Self::Depth => each_row(source, destination, kernels::depths_to_floats),
            Self::Narrow { wide, shuffle } => dispatch!(level, simd => each_row(
                source,
                destination,
                #[inline(always)]
                |from, to| kernels::narrow(simd, *wide, shuffle, from, to)
            )),
            Self::Expand { swapped, bytes } => dispatch!(level, _simd => each_row(
                source,
                destination,
                #[inline(always)]
                |from, to| kernels::expand(*swapped, bytes, from, to)
            )),
            Self::Table { pixel_bytes, picks, table } => {
                each_row(source, destination, |from, to| kernels::look_up(*pixel_bytes, *picks, table, from, to));
            }
        }
    }
}

/// Rows with no gaps between them count as one.
#[inline(always)]
fn each_row(source: Source, destination: Destination, body: impl Fn(&[u8], &mut [u8])) {
    if let (Some(from), Some(to)) = (source.contiguous(), destination.contiguous()) {
        return body(&source.bytes[from], &mut destination.bytes[to]);
    }
    for (from, to) in source.rows().zip(destination.rows()) {
        body(&source.bytes[from], &mut destination.bytes[to]);
    }
}
