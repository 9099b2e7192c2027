//! Each fast route gives the general route's bytes, on every SIMD level.

use super::convert::{general, simplify};
use super::fast::FastRoute;
use super::transfer::IDENTITY;
use super::*;
use crate::simd::Level;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::RefCell;
use std::collections::HashSet;

const MIXING: [Rgba; 4] = [[0.5, 0.2, 0.0, 0.0], [0.3, 0.5, 0.0, 0.1], [0.0, 0.3, 1.0, 0.0], [0.2, 0.0, 0.0, 0.9]];

fn layouts() -> Vec<Layout> {
    use DataType::*;
    let types = [U8, U8, U8, I8, U16, U16, F32, P332, P565, P565Rev, P4444, P4444Rev, P5551, P1555Rev, P8888, P8888Rev];
    let all = Format::ALL.iter().flat_map(|&format| types.map(|data_type| Layout { format, data_type }));
    all.filter(|layout| layout.check(false).is_ok() && layout.format.kind() != Kind::Integer).collect()
}

fn texel_formats() -> Vec<TexelFormat> {
    use Base::*;
    let storages =
        [Storage::Rgba8, Storage::Rgba8, Storage::Bgra8, Storage::Srgba8, Storage::Rgba16, Storage::Rgba32Float];
    let bases = [Alpha, Luminance, LuminanceAlpha, Intensity, Red, Rg, Rgb, Rgba, Rgba];
    let colors = bases.into_iter().flat_map(|base| storages.map(|storage| TexelFormat::new(storage, base)));
    colors
        .chain([Depth, DepthStencil].repeat(4).into_iter().map(|base| TexelFormat::new(Storage::Depth24Stencil8, base)))
        .collect()
}

fn stores() -> impl Strategy<Value = PixelStore> {
    let gaps = prop_oneof![Just((0, [0; 3])), (0..60u32, [0..5u32, 0..3, 0..2])];
    (any::<[bool; 2]>(), select(vec![1, 2, 4, 8]), gaps).prop_map(
        |([swap_bytes, invert], alignment, (length, skip))| {
            let row_length = if length == 0 { 0 } else { 70 + length };
            PixelStore { swap_bytes, invert, alignment, row_length, skip, ..PixelStore::default() }
        },
    )
}

fn ends() -> impl Strategy<Value = (Encoding, PixelStore)> {
    let client =
        (select(layouts()), stores()).prop_map(|(layout, store)| (Encoding::client(layout, &store, false), store));
    let texels = (select(texel_formats()), any::<bool>(), stores()).prop_map(|(format, isolates, store)| {
        (if isolates { Encoding::Isolated(format) } else { Encoding::Texels(format) }, store)
    });
    prop_oneof![client, texels]
}

fn noise(length: usize, mut state: u32) -> Vec<u8> {
    let mut next = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    // Many of the words are floats near [0, 1].
    (0..length).map(|i| if i % 8 == 3 { 0x3e + next() % 2 } else { next() }).collect()
}

/// Each bit of `stages` switches one on.
fn transfer(stages: u8, seed: u32) -> Transfer {
    let mut numbers = noise(400, seed).into_iter().map(|byte| f32::from(byte) / 255.0);
    let mut color = || std::array::from_fn(|_| numbers.next().unwrap());
    let (mut transfer, has) = (Transfer::default(), |bit: u8| stages >> bit & 1 != 0);
    transfer.maps = std::array::from_fn(|_| color().map(f64::from).to_vec());
    transfer.tables[0].entries = (0..16).map(|_| color()).collect();
    let modes = &mut transfer.modes;
    if has(0) {
        modes.color = ScaleBias { scale: color().map(|c| 2.0 * c), bias: color().map(|c| c - 0.5) };
        (modes.index_shift, modes.index_offset, modes.depth_scale) = (-1, 3, 0.5);
    }
    (modes.map_color, modes.enabled.tables[0]) = (has(1), has(2));
    if has(3) {
        modes.clamp = [color().map(|c| c / 2.0), color().map(|c| c / 2.0 + 0.5)];
    }
    transfer
}

#[test]
fn fast_routes_equal_the_general_route() {
    let seen = RefCell::new(HashSet::new());
    let config = Config { cases: 40_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let cases = (ends(), ends(), [1..70u32, 1..4, 1..3], prop_oneof![Just(0), 0..32u8], any::<u32>());
    let outcome = TestRunner::new(config).run(&cases, |((from, from_store), (to, to_store), size, stages, seed)| {
        let kinds = [from.kind(), to.kind()];
        if kinds[0] != kinds[1] && !matches!(kinds, [Kind::ColorIndex, Kind::Color] | [Kind::DepthStencil, Kind::Depth])
        {
            return Ok(());
        }
        let transfer = transfer(stages, seed);
        let mut pipeline = Pipeline::new(&transfer, if stages & 16 != 0 { &MIXING } else { &IDENTITY }, kinds, 0);
        if to.kind() == Kind::Color {
            pipeline.clamp(false);
        }
        let (from_range, from_grid) = from_store.locate(from.bits(), size).unwrap();
        let (to_range, to_grid) = to_store.locate(to.bits(), size).unwrap();
        let (pixels, before) = (noise(from_range.len(), seed), noise(to_range.len(), !seed));
        let run = |level: Option<Level>| {
            let mut bytes = before.clone();
            let source = View { bytes: &pixels[..], encoding: from, grid: from_grid, size };
            let (source, destination) =
                simplify(source, View { bytes: &mut bytes[..], encoding: to, grid: to_grid, size });
            let route = FastRoute::find(source.encoding, &pipeline, destination.encoding, usize::MAX)?;
            seen.borrow_mut().insert(std::mem::discriminant(&route));
            match level {
                Some(level) => route.run(level, source, destination),
                None => general(source, &pipeline, destination).unwrap(),
            }
            Some(bytes)
        };
        let expected = run(None);
        for level in Level::available() {
            prop_assert!(run(Some(level)) == expected, "{level:?} differs");
        }
        Ok(())
    });
    outcome.unwrap();
    assert_eq!(seen.borrow().len(), 6, "every route is tried");
}

#[test]
fn every_short_converts_as_on_the_general_route() {
    let shorts: Vec<u8> = (0..=u16::MAX).flat_map(u16::to_ne_bytes).collect();
    let to = Encoding::Texels(TexelFormat::new(Storage::Rgba8, Base::Rgba));
    for layout in layouts().into_iter().filter(|layout| layout.bits() == 16 && layout.format.kind() == Kind::Color) {
        let source = View::tight(&shorts[..], Encoding::client(layout, &PixelStore::default(), false), [65536, 1, 1]);
        let [mut fast, mut expected] = [vec![0; 4 << 16], vec![0; 4 << 16]];
        convert(source, &Pipeline::default(), View::tight(&mut fast, to, source.size)).unwrap();
        general(source, &Pipeline::default(), View::tight(&mut expected, to, source.size)).unwrap();
        assert!(fast == expected, "{layout:?}");
    }
}
