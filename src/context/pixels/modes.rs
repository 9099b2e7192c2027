//! glPixelStore, glPixelTransfer, glPixelZoom and glPixelMap, and the queries of what they set.

use super::{ClientImage, Pixels, Stores};
use crate::api::{Address, GlResult, Params, Pname, Token, Values, fail, gl::*, require};
use crate::context::Context;
use crate::pixel::{DataType, FilterName, MapName, Modes, TableName};
use bytemuck::{cast_slice, pod_read_unaligned};

pub(super) const MAX_MAP_SIZE: u32 = 65536;

/// The place of one mode.
enum Mode<'a> {
    Flag(&'a mut bool),
    Count(&'a mut u32),
    Alignment(&'a mut u32),
    Integer(&'a mut i32),
    Float(&'a mut f32),
    /// In [0, 1].
    Component(&'a mut f32),
}

impl Mode<'_> {
    fn set(self, value: Params) -> GlResult {
        let integer = value.int();
        match self {
            Self::Flag(flag) => *flag = value.boolean(),
            Self::Count(count) if integer >= 0 => *count = integer as u32,
            Self::Count(_) => return fail!(InvalidValue, "{integer} is negative"),
            Self::Alignment(bytes) if matches!(integer, 1 | 2 | 4 | 8) => *bytes = integer as u32,
            Self::Alignment(_) => return fail!(InvalidValue, "alignment {integer} is not 1, 2, 4 or 8"),
            Self::Integer(place) => *place = integer,
            Self::Float(place) => *place = value.float(),
            Self::Component(place) => *place = value.float().clamp(0.0, 1.0),
        }
        Ok(())
    }

    fn get(self) -> Values {
        match self {
            Self::Flag(flag) => Values::one(*flag),
            Self::Count(count) | Self::Alignment(count) => Values::one(*count),
            Self::Integer(integer) => Values::one(*integer),
            Self::Float(number) | Self::Component(number) => Values::one(*number),
        }
    }
}

fn store_mode(stores: &mut Stores, pname: u32) -> Option<Mode<'_>> {
    let packs = matches!(pname, PACK_SWAP_BYTES..=PACK_ALIGNMENT | PACK_SKIP_IMAGES | PACK_IMAGE_HEIGHT);
    let store = if packs || pname == PACK_INVERT_MESA { &mut stores.pack } else { &mut stores.unpack };
    Some(match pname {
        PACK_SWAP_BYTES | UNPACK_SWAP_BYTES => Mode::Flag(&mut store.swap_bytes),
        PACK_LSB_FIRST | UNPACK_LSB_FIRST => Mode::Flag(&mut store.lsb_first),
        PACK_INVERT_MESA => Mode::Flag(&mut store.invert),
        PACK_ALIGNMENT | UNPACK_ALIGNMENT => Mode::Alignment(&mut store.alignment),
        PACK_ROW_LENGTH | UNPACK_ROW_LENGTH => Mode::Count(&mut store.row_length),
        PACK_IMAGE_HEIGHT | UNPACK_IMAGE_HEIGHT => Mode::Count(&mut store.image_height),
        PACK_SKIP_PIXELS | UNPACK_SKIP_PIXELS => Mode::Count(&mut store.skip[0]),
        PACK_SKIP_ROWS | UNPACK_SKIP_ROWS => Mode::Count(&mut store.skip[1]),
        PACK_SKIP_IMAGES | UNPACK_SKIP_IMAGES => Mode::Count(&mut store.skip[2]),
        _ => return None,
    })
}

fn transfer_mode(modes: &mut Modes, pname: u32) -> Option<Mode<'_>> {
    let of = |red: u32| (pname - red) as usize;
    let first_stage = |names: [u32; 4]| names.iter().position(|&name| name == pname);
    Some(Mode::Float(match pname {
        MAP_COLOR => return Some(Mode::Flag(&mut modes.map_color)),
        MAP_STENCIL => return Some(Mode::Flag(&mut modes.map_stencil)),
        INDEX_SHIFT => return Some(Mode::Integer(&mut modes.index_shift)),
        INDEX_OFFSET => return Some(Mode::Integer(&mut modes.index_offset)),
        RED_MIN_CLAMP_INGR..=ALPHA_MAX_CLAMP_INGR => {
            return Some(Mode::Component(&mut modes.clamp.as_flattened_mut()[of(RED_MIN_CLAMP_INGR)]));
        }
        DEPTH_SCALE => &mut modes.depth_scale,
        DEPTH_BIAS => &mut modes.depth_bias,
        POST_CONVOLUTION_RED_SCALE..=POST_CONVOLUTION_ALPHA_SCALE => {
            &mut modes.post_convolution.scale[of(POST_CONVOLUTION_RED_SCALE)]
        }
        POST_CONVOLUTION_RED_BIAS..=POST_CONVOLUTION_ALPHA_BIAS => {
            &mut modes.post_convolution.bias[of(POST_CONVOLUTION_RED_BIAS)]
        }
        POST_COLOR_MATRIX_RED_SCALE..=POST_COLOR_MATRIX_ALPHA_SCALE => {
            &mut modes.post_matrix.scale[of(POST_COLOR_MATRIX_RED_SCALE)]
        }
        POST_COLOR_MATRIX_RED_BIAS..=POST_COLOR_MATRIX_ALPHA_BIAS => {
            &mut modes.post_matrix.bias[of(POST_COLOR_MATRIX_RED_BIAS)]
        }
        _ => match first_stage([RED_SCALE, GREEN_SCALE, BLUE_SCALE, ALPHA_SCALE]) {
            Some(component) => &mut modes.color.scale[component],
            None => &mut modes.color.bias[first_stage([RED_BIAS, GREEN_BIAS, BLUE_BIAS, ALPHA_BIAS])?],
        },
    }))
}

impl Pixels {
    /// What glEnable sets.
    pub fn flag(&mut self, Pname(name): Pname) -> Option<&mut bool> {
        let enabled = &mut self.transfer.modes.enabled;
        match (name, TableName::from_token(name)) {
            (HISTOGRAM, _) => Some(&mut enabled.histogram),
            (MINMAX, _) => Some(&mut enabled.minmax),
            (_, Some(table)) => Some(&mut enabled.tables[table as usize]),
            _ => Some(&mut enabled.filters[FilterName::from_token(name)? as usize]),
        }
    }
}

impl Context {
    pub fn pixel_store(&mut self, pname: Pname, value: Params) -> GlResult {
        store_mode(&mut self.pixels.stores, pname.0).map_or_else(|| pname.unknown(), |mode| mode.set(value))
    }

    pub fn pixel_transfer(&mut self, pname: Pname, value: Params) -> GlResult {
        transfer_mode(&mut self.pixels.transfer.modes, pname.0).map_or_else(|| pname.unknown(), |mode| mode.set(value))
    }

    pub fn pixel_zoom(&mut self, x: f32, y: f32) {
        self.pixels.transfer.modes.zoom = [x, y];
    }

    pub(in crate::context) fn pixel_state(&self, Pname(name): Pname) -> Option<Values> {
        let transfer = &self.pixels.transfer;
        match name {
            ZOOM_X => Some(Values::one(transfer.modes.zoom[0])),
            ZOOM_Y => Some(Values::one(transfer.modes.zoom[1])),
            MAX_PIXEL_MAP_TABLE => Some(Values::one(MAX_MAP_SIZE)),
            PIXEL_MAP_I_TO_I_SIZE..=PIXEL_MAP_A_TO_A_SIZE => {
                let map = MapName::from_token(name - PIXEL_MAP_I_TO_I_SIZE + PIXEL_MAP_I_TO_I)?;
                Some(Values::one(transfer.maps[map as usize].len() as u32))
            }
            _ => (store_mode(&mut { self.pixels.stores }, name).map(Mode::get))
                .or_else(|| transfer_mode(&mut { transfer.modes }, name).map(Mode::get)),
        }
    }

    pub fn pixel_map(&mut self, map: MapName, values: &ClientImage) -> GlResult {
        let (layout, size) = (self.client_layout(values)?, values.size()?[0]);
        require!((1..=MAX_MAP_SIZE).contains(&size), InvalidValue, "mapsize {size} is not from 1 to {MAX_MAP_SIZE}");
        require!(size.is_power_of_two() || !map.takes_indices(), InvalidValue, "mapsize {size} is not a power of two");
        let entry = |bytes: &[u8]| {
            let (value, max): (f64, f64) = match layout.data_type {
                DataType::U16 => (pod_read_unaligned::<u16>(bytes).into(), u16::MAX.into()),
                DataType::U32 => (pod_read_unaligned::<u32>(bytes).into(), u32::MAX.into()),
                _ => (pod_read_unaligned::<f32>(bytes).into(), 1.0),
            };
            if map.gives_indices() { libm::round(value) } else { (value / max).clamp(0.0, 1.0) }
        };
        self.with_unpacked(values, layout, |gl, input| {
            let Some(source) = input.parts[0] else { return fail!(InvalidValue, "the pointer to the values is null") };
            gl.pixels.transfer.maps[map as usize] = source.bytes.chunks(layout.data_type.unit()).map(entry).collect();
            Ok(())
        })
    }

    pub fn get_pixel_map(&mut self, map: MapName, data_type: u32, values: Address) -> GlResult {
        let entries = self.pixels.transfer.maps[map as usize].iter();
        let integer = |value: f64, max: u32| match map.gives_indices() {
            true => value as i64 as u32,
            false => (value * f64::from(max) + 0.5) as u32,
        };
        match data_type {
            UNSIGNED_SHORT => {
                let shorts: Vec<_> = entries.map(|&value| integer(value, u16::MAX.into()) as u16).collect();
                self.pack_numbers(DataType::U16, cast_slice(&shorts), values)
            }
            _ => {
                let word = |value: f64| if data_type == FLOAT { (value as f32).to_bits() } else { integer(value, !0) };
                self.pack_numbers(DataType::U32, cast_slice(&entries.copied().map(word).collect::<Vec<_>>()), values)
            }
        }
    }
}
