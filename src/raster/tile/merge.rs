//! Blending, logic operations and write masks (OpenGL 1.5, sections 4.1.8 to 4.2.2).

use super::{Blocks, CHUNK, Column, Component, Patch, TileView};
use crate::pixel::{Storage, TexelFormat};
use crate::raster::{Blend, BlendEquation, BlendFactor, BlendFunction, LogicOp, Merge, Plan};
use crate::simd::*;
use fearless_simd::i32x8;
use fearless_simd::prelude::{SimdCombine as _, SimdSplit as _};
use std::ops::Range;

/// Red, green, blue and alpha.
pub type Colors<'a, T> = [&'a Column<T>; 4];

/// How an 8-bit colour lies in a plane's word.
#[derive(Clone, Copy)]
pub struct Packing {
    swapped: bool,
    opaque: bool,
}

impl Packing {
    /// `None` for the formats that are merged in the image itself.
    pub fn of(format: TexelFormat) -> Option<Self> {
        use crate::pixel::Base::{Rgb, Rgba};
        let packed = format.storage.is_plain_bytes() && matches!(format.base, Rgb | Rgba);
        packed.then_some(Self { swapped: format.storage == Storage::Bgra8, opaque: format.base == Rgb })
    }

    #[inline(always)]
    pub fn order<T: Copy>(self, [r, g, b, a]: [T; 4]) -> [T; 4] {
        if self.swapped { [b, g, r, a] } else { [r, g, b, a] }
    }

    /// The bits that a plan may change. The alpha of an opaque format is not a value, so it is always written.
    #[inline(always)]
    pub fn writable(self, plan: &Plan) -> i32 {
        i32::from_le_bytes(self.order(plan.write_mask)) | self.fixed_bits()
    }

    #[inline(always)]
    pub fn fixed_bits(self) -> i32 {
        if self.opaque { 0xff << 24 } else { 0 }
    }
}

#[inline(never)]
pub fn merge_packed<S: Isa, C: Component<S>>(
    s: S,
    plan: &Plan,
    packing: Packing,
    patches: &[Patch],
    colors: Colors<C::Stored>,
    to: &mut Blocks,
) {
    outlined!(s, merge_words::<S, C>(s, plan, packing, patches, colors, to))
}

#[inline(always)]
fn merge_words<S: Isa, C: Component<S>>(
    s: S,
    plan: &Plan,
    packing: Packing,
    patches: &[Patch],
    colors: Colors<C::Stored>,
    to: &mut Blocks,
) {
    let (colors, writable, fixed) = (packing.order(colors), packing.writable(plan), packing.fixed_bits());
    macro_rules! each_patch {
        (|$source:ident, $stored:ident| $new:expr) => {
            for (index, patch) in (0..CHUNK).zip(patches) {
                let block = &mut to[usize::from(patch.block)];
                let ($source, $stored) = (x4!(|c| C::get(s, &colors[c][index])), block.get(s) | fixed);
                let written = s.mask(patch.mask).to_vector() & (writable & !fixed);
                block.set($stored ^ ($stored ^ $new) & written);
            }
        };
    }
    macro_rules! blend_with {
        ($blend:expr) => {
            each_patch!(|source, stored| C::pack(blend(s, &$blend, x4!(|c| source[c].clamped()), C::unpack(stored))))
        };
    }
    /// The usual functions each get a loop of their own, with no choice left in it.
    macro_rules! by_function {
        ($given:ident: $(($source:ident, $destination:ident)),+) => {{
            $(let function = BlendFunction {
                source: BlendFactor::$source,
                destination: BlendFactor::$destination,
                equation: BlendEquation::Add,
            };
            if $given.color == function && $given.alpha == function {
                return blend_with!(Blend { color: function, alpha: function, constant: [0.0; 4] });
            })+
        }};
    }
    match plan.merge {
        Merge::Replace => each_patch!(|source, stored| C::pack(source)),
        Merge::Logic(operation) => each_patch!(|source, stored| logic(operation, C::pack(source), stored, s.i(0))),
        Merge::Blend(given) => {
            by_function!(given: (SourceAlpha, OneMinusSourceAlpha), (SourceAlpha, One), (One, One), (One, OneMinusSourceAlpha),
                (DestinationColor, Zero), (DestinationColor, One), (DestinationColor, SourceColor));
            let general = Blend { constant: packing.order(given.constant.map(crate::pixel::unit)), ..given };
            blend_with!(general);
        }
    }
}

/// Merges into an image of any colour format.
#[inline(never)]
pub fn merge_in_image<S: Isa, C: Component<S>>(
    s: S,
    plan: &Plan,
    patches: &[Patch],
    colors: Colors<C::Stored>,
    view: &mut TileView,
) {
    outlined!(s, merge_texels::<S, C>(s, plan, patches, colors, view))
}

#[inline(always)]
fn merge_texels<S: Isa, C: Component<S>>(
    s: S,
    plan: &Plan,
    patches: &[Patch],
    colors: Colors<C::Stored>,
    view: &mut TileView,
) {
    let format = seen_format(plan, view.format);
    let (numeric, is_integer) = (format.storage.numeric(), format.storage.is_integer());
    let blending = match plan.merge {
        Merge::Blend(given) if !is_integer => Some(Blend { constant: numeric.clamp(given.constant), ..given }),
        _ => None,
    };
    for (index, &patch) in patches.iter().enumerate().filter(|(_, patch)| patch.mask != 0) {
        let (mut new, mut texels) = (x4!(|c| C::get(s, &colors[c][index]).to_float()), [[0.0; 4]; LANES]);
        if let Some([low, high]) = numeric.range() {
            new = x4!(|c| between(new[c], low, high));
        }
        let [x, y] = patch.corner();
        let has_halves = format.storage == Storage::Rgba16Float && view.has_pixel(x + 3, y + 3);
        let halves = if has_halves { Some(load_block(s, view, patch)) } else { None };
        if blending.is_some() || plan.write_mask.contains(&0) {
            let old = if let Some(words) = halves {
                let pairs = x2!(|i| from_halves(words[i]));
                format.base.expand(x4!(|c| pairs[c / 2][c % 2]), s.f(0.0), s.f(1.0))
            } else {
                for_runs(view, patch, &mut |lanes, bytes| format.decode_linear(bytes, &mut texels[lanes]));
                s.columns(|lane| &texels[lane])
            };
            if let Some(given) = &blending {
                new = blend(s, given, new, old);
            }
            new = x4!(|c| if plan.write_mask[c] == 0 { old[c] } else { new[c] });
        }
        if let Some(old) = halves {
            let new = format.base.expand(new, s.f(0.0), s.f(1.0));
            let words = x2!(|i| s.mask(patch.mask).select(to_halves([new[2 * i], new[2 * i + 1]]), old[i]));
            store_block(view, patch, words);
        } else {
            s.store_rows(new, &mut texels, 1);
            for_runs(view, patch, &mut |lanes, bytes| write_texels(plan, format, &texels[lanes], bytes));
        }
    }
}

/// A row of a block whose texels have two words.
#[inline(always)]
fn block_row(view: &mut TileView, patch: Patch, row: usize) -> &mut [i32] {
    let [x, y] = patch.corner();
    bytemuck::cast_slice_mut(&mut view.row(y + row)[8 * x..][..32])
}

/// The first words of a block's texels, and the second.
#[inline(always)]
fn load_block<S: Isa>(s: S, view: &mut TileView, patch: Patch) -> [I<S>; 2] {
    let [a, b, c, d] = x4!(|row| i32x8::from_slice(s, block_row(view, patch, row)));
    a.combine(b).deinterleave(c.combine(d)).into()
}

#[inline(always)]
fn store_block<S: Isa>(view: &mut TileView, patch: Patch, [first, second]: [I<S>; 2]) {
    let (low, high) = first.interleave(second);
    let ((a, b), (c, d)) = (low.split(), high.split());
    x4!(|row| [a, b, c, d][row].store_slice(block_row(view, patch, row)));
}

pub fn seen_format(plan: &Plan, format: TexelFormat) -> TexelFormat {
    if plan.encodes_srgb { format } else { format.without_srgb() }
}

/// Shows `visit` each run of neighbours in a row of the patch: their lanes, and their texels.
#[inline(never)]
fn for_runs(view: &mut TileView, patch: Patch, visit: &mut dyn FnMut(Range<usize>, &mut [u8])) {
    let ([x, y], size, mut left) = (patch.corner(), view.format.storage.bytes(), patch.mask);
    while left != 0 {
        let first = left.trailing_zeros() as usize;
        let count = ((left >> first).trailing_ones() as usize).min(4 - first % 4);
        visit(first..first + count, &mut view.row(y + first / 4)[(x + first % 4) * size..][..count * size]);
        left &= !first_lanes(first + count);
    }
}

fn write_texels(plan: &Plan, format: TexelFormat, colors: &[Vec4], bytes: &mut [u8]) {
    let (Merge::Logic(operation), Some(_)) = (plan.merge, format.storage.numeric().range()) else {
        return format.encode_linear(colors, bytes);
    };
    let mask = Packing { swapped: format.storage == Storage::Bgra8, opaque: false }.order(plan.write_mask);
    for (texel, &color) in bytes.chunks_exact_mut(format.storage.bytes()).zip(colors) {
        let (new, component) = (format.encode_texel(color), texel.len() / 4);
        for (at, byte) in texel.iter_mut().enumerate() {
            *byte ^= (*byte ^ logic(operation, new[at], *byte, 0)) & mask[at / component];
        }
        // Components that the format lacks go back to their fixed values.
        let mut color = [[0.0; 4]];
        format.decode(texel, &mut color);
        format.encode(&color, texel);
    }
}

#[inline(always)]
fn logic<T>(operation: LogicOp, source: T, stored: T, zero: T) -> T
where
    T: Copy + std::ops::BitAnd<Output = T> + std::ops::BitOr<Output = T> + std::ops::Not<Output = T>,
{
    let [a, b, c, d] = x4!(|bit| if operation as u8 >> bit & 1 != 0 { !zero } else { zero });
    source & (stored & a | !stored & b) | !source & (stored & c | !stored & d)
}

#[inline(always)]
fn blend<S: Isa, C: Component<S>>(s: S, blend: &Blend, source: [C; 4], stored: [C; 4]) -> [C; 4] {
    use BlendFactor::*;
    x4!(|c| {
        let function = if c == 3 { blend.alpha } else { blend.color };
        let [from_source, from_stored] = x2!(|side| {
            let (value, factor) = ([source[c], stored[c]][side], [function.source, function.destination][side]);
            let weight = match factor {
                Zero | One | SourceColor | OneMinusSourceColor => source[c],
                DestinationColor | OneMinusDestinationColor => stored[c],
                SourceAlpha | OneMinusSourceAlpha => source[3],
                DestinationAlpha | OneMinusDestinationAlpha => stored[3],
                ConstantColor | OneMinusConstantColor => C::constant(s, blend.constant[c]),
                ConstantAlpha | OneMinusConstantAlpha => C::constant(s, blend.constant[3]),
                SourceAlphaSaturate => source[3].least(stored[3].complement()),
            };
            match factor {
                Zero => C::constant(s, 0.0),
                One => value,
                SourceAlphaSaturate if c == 3 => value,
                OneMinusSourceColor | OneMinusDestinationColor | OneMinusSourceAlpha => {
                    value.times(weight.complement())
                }
                OneMinusDestinationAlpha | OneMinusConstantColor | OneMinusConstantAlpha => {
                    value.times(weight.complement())
                }
                _ => value.times(weight),
            }
        });
        match function.equation {
            BlendEquation::Add => from_source.plus(from_stored),
            BlendEquation::Subtract => from_source.minus(from_stored),
            BlendEquation::ReverseSubtract => from_stored.minus(from_source),
            BlendEquation::Min => source[c].least(stored[c]),
            BlendEquation::Max => source[c].greatest(stored[c]),
        }
    })
}
