//! Specifying and querying convolution filters (OpenGL 1.5, sections 3.6.3 and 6.1.8).

use super::Entries;
use super::tables::floats;
use crate::api::{Address, GlResult, Params, Pname, Token, Values, gl, require};
use crate::context::Context;
use crate::pixel::{Encoding, Filter, FilterName, Pipeline, View};
use bytemuck::cast_slice;

pub(super) const MAX_FILTER_SIZE: u32 = 32;

impl Context {
    /// `images` is the filter, or the row and the column of a separable one.
    pub fn convolution_filter(&mut self, own: u32, name: FilterName, token: u32, images: &[Entries]) -> GlResult {
        require!(name.token() == own, InvalidEnum, "target {:#06x} is not {own:#06x}", name.token());
        let (format, first) = (self.table_format(token)?, images[0].size()?);
        let size = [first[0], images.get(1).map_or(Ok(first[1]), |column| column.size().map(|size| size[0]))?];
        self.check_entries(images[0])?;
        let fits = size.iter().all(|&size| size <= MAX_FILTER_SIZE);
        require!(fits, InvalidValue, "size {size:?} is more than {MAX_FILTER_SIZE}");
        let mut weights = Vec::new();
        for &image in images {
            weights.extend(self.load_entries(image, format.base, |gl, _| {
                Pipeline::loading(&gl.pixels.transfer, &gl.pixels.transfer.modes.filters[name as usize].load)
            })?);
        }
        self.pixels.transfer.filters[name as usize] = Filter { format, size, weights };
        Ok(())
    }

    pub fn convolution_parameter(&mut self, name: FilterName, pname: Pname, value: Params) -> GlResult {
        let modes = &mut self.pixels.transfer.modes.filters[name as usize];
        match pname.0 {
            gl::CONVOLUTION_BORDER_MODE => modes.border = value.token(&self.profile)?,
            gl::CONVOLUTION_BORDER_COLOR => modes.border_color = value.color()?,
            gl::CONVOLUTION_FILTER_SCALE => modes.load.scale = value.floats()?,
            gl::CONVOLUTION_FILTER_BIAS => modes.load.bias = value.floats()?,
            _ => return pname.unknown(),
        }
        Ok(())
    }

    /// `places` has one address, or those for the row and the column of a separable filter.
    pub fn get_convolution_filter(&mut self, name: FilterName, format: u32, kind: u32, places: &[Address]) -> GlResult {
        let is_separable = name == FilterName::Separable;
        require!(is_separable == (places.len() == 2), InvalidEnum, "target {:#06x} has its own query", name.token());
        let layout = self.query_layout(format, kind)?;
        let Filter { format, size: [width, height], ref weights } = self.pixels.transfer.filters[name as usize];
        let view = |weights, size| View::tight(cast_slice(weights), Encoding::Isolated(floats(format.base)), size);
        if !is_separable {
            return self.pack_entries(view(weights, [width, height, 1]), layout, places[0]);
        }
        let (row, column) = weights.split_at(width as usize);
        self.pack_entries(view(row, [width, 1, 1]), layout, places[0])?;
        self.pack_entries(view(column, [height, 1, 1]), layout, places[1])
    }

    pub fn get_convolution_parameter(&mut self, name: FilterName, pname: Pname) -> GlResult<Values> {
        let transfer = &self.pixels.transfer;
        let (filter, modes) = (&transfer.filters[name as usize], &transfer.modes.filters[name as usize]);
        Ok(match pname.0 {
            gl::CONVOLUTION_BORDER_MODE => Values::token(modes.border),
            gl::CONVOLUTION_BORDER_COLOR => Values::normalized(modes.border_color),
            gl::CONVOLUTION_FILTER_SCALE => Values::numbers(modes.load.scale),
            gl::CONVOLUTION_FILTER_BIAS => Values::numbers(modes.load.bias),
            gl::CONVOLUTION_FORMAT => Values::one(filter.format.token),
            gl::CONVOLUTION_WIDTH => Values::one(filter.size[0]),
            gl::CONVOLUTION_HEIGHT => Values::one(filter.size[1]),
            gl::MAX_CONVOLUTION_WIDTH | gl::MAX_CONVOLUTION_HEIGHT => Values::one(MAX_FILTER_SIZE),
            _ => return pname.unknown(),
        })
    }
}
