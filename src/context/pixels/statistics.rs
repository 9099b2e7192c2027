//! Specifying and querying the histogram and the minmax table (OpenGL 1.5, sections 3.6.3, 6.1.9 and 6.1.10).

use super::tables::{MAX_TABLE_WIDTH, REFUSED, component_size, floats};
use crate::api::{Address, GlResult, Pname, Values, gl, require};
use crate::context::Context;
use crate::pixel::{Base, Encoding, Histogram, Minmax, Storage, TableFormat, TexelFormat, View};
use bytemuck::cast_slice;
use std::cell::Cell;

fn require_target(target: u32, own: u32) -> GlResult {
    require!(target == own, InvalidEnum, "target {target:#06x} is not {own:#06x}");
    Ok(())
}

fn counters(base: Base) -> TexelFormat {
    TexelFormat::new(Storage::Rgba32Uint, base)
}

impl Context {
    fn statistics_format(&self, token: u32) -> GlResult<TableFormat> {
        let format = self.table_format(token)?;
        require!(
            token > 4 && format.base != Base::Intensity,
            InvalidEnum,
            "internalformat {token:#06x} is not accepted"
        );
        Ok(format)
    }

    pub fn histogram(&mut self, target: u32, width: u32, token: u32, sink: bool) -> GlResult {
        let is_proxy = target == gl::PROXY_HISTOGRAM;
        require_target(target, if is_proxy { target } else { gl::HISTOGRAM })?;
        let (format, fits) = (self.statistics_format(token)?, width <= MAX_TABLE_WIDTH);
        require!(width == 0 || width.is_power_of_two(), InvalidValue, "width {width} is not a power of two");
        if is_proxy {
            self.pixels.proxies.insert(target, if fits { (format, width as usize) } else { REFUSED });
            return Ok(());
        }
        require!(fits, TableTooLarge, "width {width} is more than {MAX_TABLE_WIDTH}");
        let mut counts = Vec::new();
        counts.try_reserve_exact(width as usize)?;
        counts.resize(width as usize, Default::default());
        self.pixels.transfer.histogram = Histogram { format, sink, counts };
        Ok(())
    }

    pub fn reset_histogram(&mut self, target: u32) -> GlResult {
        require_target(target, gl::HISTOGRAM)?;
        self.pixels.transfer.histogram.counts.fill(Default::default());
        Ok(())
    }

    pub fn get_histogram(&mut self, target: u32, reset: bool, format: u32, data_type: u32, at: Address) -> GlResult {
        require_target(target, gl::HISTOGRAM)?;
        let histogram = &self.pixels.transfer.histogram;
        let counts: Vec<u32> = histogram.counts.as_flattened().iter().map(Cell::get).collect();
        let (encoding, size) = (Encoding::Isolated(counters(histogram.format.base)), [counts.len() as u32 / 4, 1, 1]);
        self.pack_entries(View::tight(cast_slice(&counts), encoding, size), self.query_layout(format, data_type)?, at)?;
        if reset { self.reset_histogram(target) } else { Ok(()) }
    }

    pub fn get_histogram_parameter(&mut self, target: u32, pname: Pname) -> GlResult<Values> {
        let histogram = &self.pixels.transfer.histogram;
        let (format, width) = match target {
            gl::PROXY_HISTOGRAM => self.pixels.proxies.get(&target).copied().unwrap_or_default(),
            _ => require_target(target, gl::HISTOGRAM).map(|()| (histogram.format, histogram.counts.len()))?,
        };
        Ok(match pname.0 {
            gl::HISTOGRAM_WIDTH => Values::one(width as u32),
            gl::HISTOGRAM_FORMAT => Values::one(format.token),
            gl::HISTOGRAM_RED_SIZE..=gl::HISTOGRAM_LUMINANCE_SIZE => {
                component_size(counters(format.base), width, pname.0 - gl::HISTOGRAM_RED_SIZE)
            }
            gl::HISTOGRAM_SINK if target == gl::HISTOGRAM => Values::one(histogram.sink),
            _ => return pname.unknown(),
        })
    }

    pub fn minmax(&mut self, target: u32, token: u32, sink: bool) -> GlResult {
        require_target(target, gl::MINMAX)?;
        self.pixels.transfer.minmax = Minmax { format: self.statistics_format(token)?, sink, ..Minmax::default() };
        Ok(())
    }

    pub fn reset_minmax(&mut self, target: u32) -> GlResult {
        require_target(target, gl::MINMAX).map(|()| self.pixels.transfer.minmax.range.set(Minmax::EMPTY))
    }

    pub fn get_minmax(&mut self, target: u32, reset: bool, format: u32, data_type: u32, at: Address) -> GlResult {
        require_target(target, gl::MINMAX)?;
        let minmax = &self.pixels.transfer.minmax;
        let (range, encoding) = (minmax.range.get(), Encoding::Isolated(floats(minmax.format.base)));
        let source = View::tight(cast_slice(&range), encoding, [2, 1, 1]);
        self.pack_entries(source, self.query_layout(format, data_type)?, at)?;
        if reset { self.reset_minmax(target) } else { Ok(()) }
    }

    pub fn get_minmax_parameter(&mut self, target: u32, pname: Pname) -> GlResult<Values> {
        require_target(target, gl::MINMAX)?;
        match pname.0 {
            gl::MINMAX_FORMAT => Ok(Values::one(self.pixels.transfer.minmax.format.token)),
            gl::MINMAX_SINK => Ok(Values::one(self.pixels.transfer.minmax.sink)),
            _ => pname.unknown(),
        }
    }
}
