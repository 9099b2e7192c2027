//! Colour tables and texture palettes (OpenGL 1.5, sections 3.6.3 and 6.1.7; EXT_paletted_texture).

use super::{ClientImage, Input, Purpose, Reading, unsigned};
use crate::api::{Address, Feature, GlResult, Params, Pname, Token, Values, fail, gl, require};
use crate::context::Context;
use crate::context::textures::proxy_shape;
use crate::pixel::*;
use crate::texture::Shape;
use bytemuck::{cast_slice, cast_slice_mut};

pub(super) const MAX_TABLE_WIDTH: u32 = 65536;

/// The state of a proxy that did not fit.
pub(super) const REFUSED: (TableFormat, usize) = (TableFormat { token: 0, base: Base::Rgba }, 0);

#[derive(Clone, Copy)]
enum Table {
    Lookup(TableName),
    Palette(Shape),
}

/// Where a table or a filter is loaded from.
#[derive(Clone, Copy)]
pub enum Entries<'a> {
    Client(&'a ClientImage),
    /// The origin and the size of a rectangle of the framebuffer.
    Copied([i32; 2], [i32; 3]),
}

impl Entries<'_> {
    pub(super) fn size(self) -> GlResult<[u32; 3]> {
        match self {
            Self::Client(image) => image.size(),
            Self::Copied(_, size) => unsigned(size),
        }
    }
}

pub(super) fn floats(base: Base) -> TexelFormat {
    TexelFormat::new(Storage::Rgba32Float, base)
}

/// The resolution of the `index`th of red, green, blue, alpha, luminance and intensity.
pub(super) fn component_size(format: TexelFormat, width: usize, index: u32) -> Values {
    let Bits { red, green, blue, alpha, luminance, intensity, .. } = format.bits();
    Values::one(if width == 0 { 0 } else { [red, green, blue, alpha, luminance, intensity][index as usize] })
}

impl Context {
    /// Tables and filters take the colour formats of OpenGL 1.1.
    pub(super) fn table_format(&self, token: u32) -> GlResult<TableFormat> {
        match InternalFormat::legacy(token) {
            Some(format) => Ok(format.into()),
            None => fail!(InvalidEnum, "internalformat {token:#06x} is not an accepted value"),
        }
    }

    pub(super) fn check_entries(&self, entries: Entries) -> GlResult {
        let Entries::Client(image) = entries else { return Ok(()) };
        let format = self.client_layout(image)?.format;
        require!(format.kind() == Kind::Color, InvalidEnum, "format {:#06x} does not hold colours", format.token());
        Ok(())
    }

    /// Reads colours of this base format, through the pipeline that `stages` makes for their kind.
    pub(super) fn load_entries(
        &mut self,
        entries: Entries,
        base: Base,
        stages: impl for<'a> FnOnce(&'a Self, Kind) -> Pipeline<'a>,
    ) -> GlResult<Vec<Rgba>> {
        let load = |gl: &mut Self, input: &Input| {
            let is_colors = matches!(input.kind, Kind::Color | Kind::ColorIndex);
            require!(is_colors, InvalidOperation, "the read buffer holds integers");
            let mut colors = blank(input.size[0] as usize * input.size[1] as usize)?;
            let destination = View::tight(cast_slice_mut(&mut colors), Encoding::Texels(floats(base)), input.size);
            input.convert(&stages(gl, input.kind), destination)?;
            Ok(colors)
        };
        match entries {
            Entries::Client(image) => self.with_unpacked(image, self.client_layout(image)?, load),
            Entries::Copied(origin, _) => {
                let reading = Reading { origin, size: entries.size()?, kind: Kind::Color, pads: false };
                self.with_read(reading, |gl, input, _| load(gl, input))
            }
        }
    }

    /// The layout in which a query returns a table or a filter.
    pub(super) fn query_layout(&self, format: u32, data_type: u32) -> GlResult<Layout> {
        let layout = Layout::decode(format, data_type, &self.profile)?;
        require!(layout.format.kind() == Kind::Color, InvalidEnum, "format {format:#06x} does not hold colours");
        Ok(layout)
    }

    pub(super) fn pack_entries(&self, source: Source, layout: Layout, at: Address) -> GlResult {
        self.with_packed((Purpose::Table, layout, source.size), at, |to| convert(source, &Pipeline::default(), to))
    }

    /// The table, and whether the target is its proxy.
    fn table_at(&self, target: u32) -> GlResult<(Table, bool)> {
        let is_proxy = (gl::PROXY_COLOR_TABLE..=gl::PROXY_POST_COLOR_MATRIX_COLOR_TABLE).contains(&target);
        let name = if is_proxy { target - gl::PROXY_COLOR_TABLE + gl::COLOR_TABLE } else { target };
        let has = |feature| self.profile.has(feature);
        match (TableName::from_token(name), Shape::from_token(target).or(proxy_shape(target))) {
            (Some(name), _) if has(Feature::SGI_color_table) => Ok((Table::Lookup(name), is_proxy)),
            (_, Some(shape @ (Shape::D1 | Shape::D2 | Shape::D3 | Shape::Cube)))
                if has(Feature::EXT_paletted_texture) && self.profile.knows(target) =>
            {
                Ok((Table::Palette(shape), proxy_shape(target).is_some()))
            }
            _ => fail!(InvalidEnum, "target {target:#06x} is not a colour table"),
        }
    }

    fn real_table_at(&self, target: u32) -> GlResult<Table> {
        let (table, is_proxy) = self.table_at(target)?;
        require!(!is_proxy, InvalidEnum, "target {target:#06x} is a proxy, which has no entries");
        Ok(table)
    }

    fn table(&self, table: Table) -> ColorTable {
        match table {
            Table::Lookup(name) => self.pixels.transfer.tables[name as usize].clone(),
            Table::Palette(shape) => self.bound_texture(shape).contents().palette.clone(),
        }
    }

    fn set_table(&mut self, table: Table, contents: ColorTable) -> GlResult {
        match table {
            Table::Lookup(name) => self.pixels.transfer.tables[name as usize] = contents,
            Table::Palette(shape) => {
                let texture = self.texture_to_write(shape, None);
                let repainted = texture.edit().set_palette(contents);
                self.note_write(&texture, true);
                repainted?;
            }
        }
        Ok(())
    }

    fn load_table_entries(&mut self, table: Table, entries: Entries, base: Base) -> GlResult<Vec<Rgba>> {
        self.load_entries(entries, base, |gl, kind| {
            let transfer = &gl.pixels.transfer;
            let mut pipeline = match table {
                Table::Lookup(name) => Pipeline::loading(transfer, &transfer.modes.tables[name as usize]),
                Table::Palette(_) => gl.pipeline([kind, Kind::Color], 0),
            };
            pipeline.push(Stage::Clamp(&UNIT_RANGE));
            pipeline
        })
    }

    pub fn color_table(&mut self, target: u32, token: u32, entries: Entries) -> GlResult {
        let (table, is_proxy) = match entries {
            Entries::Client(_) => self.table_at(target)?,
            Entries::Copied(..) => (self.real_table_at(target)?, false),
        };
        let (format, width) = (self.table_format(token)?, entries.size()?[0]);
        self.check_entries(entries)?;
        let is_valid = width.is_power_of_two() || width == 0 && matches!(table, Table::Lookup(_));
        require!(is_valid, InvalidValue, "width {width} is not a power of two");
        if is_proxy {
            self.pixels
                .proxies
                .insert(target, if width <= MAX_TABLE_WIDTH { (format, width as usize) } else { REFUSED });
            return Ok(());
        }
        require!(width <= MAX_TABLE_WIDTH, TableTooLarge, "width {width} is more than {MAX_TABLE_WIDTH}");
        let entries = self.load_table_entries(table, entries, format.base)?;
        self.set_table(table, ColorTable { format, entries })
    }

    pub fn color_sub_table(&mut self, target: u32, start: usize, entries: Entries) -> GlResult {
        let (table, count) = (self.real_table_at(target)?, entries.size()?[0] as usize);
        self.check_entries(entries)?;
        let mut contents = self.table(table);
        let width = contents.entries.len();
        // A palette drops the entries that it has no room for.
        let is_valid =
            start + count <= width || matches!(table, Table::Palette(_)) && count <= MAX_TABLE_WIDTH as usize;
        require!(is_valid, InvalidValue, "{count} entries from {start} leave the table's {width}");
        let loaded = self.load_table_entries(table, entries, contents.format.base)?;
        contents.entries.iter_mut().skip(start).zip(loaded).for_each(|(entry, color)| *entry = color);
        self.set_table(table, contents)
    }

    pub fn color_table_parameter(&mut self, name: TableName, pname: Pname, value: Params) -> GlResult {
        let load = &mut self.pixels.transfer.modes.tables[name as usize];
        match pname.0 {
            gl::COLOR_TABLE_SCALE => load.scale = value.floats()?,
            gl::COLOR_TABLE_BIAS => load.bias = value.floats()?,
            _ => return pname.unknown(),
        }
        Ok(())
    }

    pub fn get_color_table(&mut self, target: u32, format: u32, data_type: u32, at: Address) -> GlResult {
        let ColorTable { format: TableFormat { base, .. }, entries } = self.table(self.real_table_at(target)?);
        let source = View::tight(cast_slice(&entries), Encoding::Isolated(floats(base)), [entries.len() as u32, 1, 1]);
        self.pack_entries(source, self.query_layout(format, data_type)?, at)
    }

    pub fn get_color_table_parameter(&mut self, target: u32, pname: u32) -> GlResult<Values> {
        let (table, is_proxy) = self.table_at(target)?;
        let (format, width) = match self.table(table) {
            _ if is_proxy => self.pixels.proxies.get(&target).copied().unwrap_or_default(),
            ColorTable { format, entries } => (format, entries.len()),
        };
        let loads = &self.pixels.transfer.modes.tables;
        Ok(match (pname, table) {
            (gl::COLOR_TABLE_SCALE, Table::Lookup(name)) if !is_proxy => Values::numbers(loads[name as usize].scale),
            (gl::COLOR_TABLE_BIAS, Table::Lookup(name)) if !is_proxy => Values::numbers(loads[name as usize].bias),
            (gl::COLOR_TABLE_FORMAT, _) => Values::one(format.token),
            (gl::COLOR_TABLE_WIDTH, _) => Values::one(width as u32),
            (gl::COLOR_TABLE_RED_SIZE..=gl::COLOR_TABLE_INTENSITY_SIZE, _) => {
                let storage = if matches!(table, Table::Palette(_)) { Storage::Rgba8 } else { Storage::Rgba32Float };
                component_size(TexelFormat::new(storage, format.base), width, pname - gl::COLOR_TABLE_RED_SIZE)
            }
            _ => return Pname(pname).unknown(),
        })
    }
}
