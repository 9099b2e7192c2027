//! The numbered binding points of uniform buffers and transform feedback (OpenGL ES 3.0, section 2.10.1.1).

use super::buffers::next_stamp;
use super::{Buffer, BufferTarget, Context};
use crate::api::{GlResult, Pname, Values, fail, gl, require, token_enum};
use std::ops::Range;

pub const UNIFORM_BUFFER_BINDINGS: usize = 36;
pub const UNIFORM_BUFFER_ALIGNMENT: usize = 16;

token_enum! {
    pub enum IndexedTarget { Uniform = UNIFORM_BUFFER, TransformFeedback = TRANSFORM_FEEDBACK_BUFFER }
}

#[derive(Clone, Default)]
pub struct BufferRange {
    pub buffer: Option<Buffer>,
    offset: usize,
    /// 0 for the whole buffer, whatever its size becomes.
    size: usize,
    stamp: u64,
}

impl BufferRange {
    /// The part that lies within a buffer of `length` bytes.
    pub fn within(&self, length: usize) -> Range<usize> {
        let end = if self.size == 0 { length } else { self.offset.saturating_add(self.size).min(length) };
        self.offset.min(end)..end
    }
}

pub struct UniformBuffers([BufferRange; UNIFORM_BUFFER_BINDINGS]);

impl Default for UniformBuffers {
    fn default() -> Self {
        Self(std::array::from_fn(|_| BufferRange::default()))
    }
}

impl Context {
    fn indexed_binding(&mut self, target: IndexedTarget, index: u32) -> GlResult<&mut BufferRange> {
        let all: &mut [_] = match target {
            IndexedTarget::Uniform => &mut self.uniform_buffers.0,
            IndexedTarget::TransformFeedback => &mut self.transform_feedbacks.current.buffers,
        };
        let count = all.len();
        all.get_mut(index as usize).map_or_else(|| fail!(InvalidValue, "index {index} is not below {count}"), Ok)
    }

    pub fn bind_buffer_base(&mut self, target: IndexedTarget, index: u32, name: u32) -> GlResult {
        self.bind_indexed(target, index, name, [0, 0])
    }

    pub fn bind_buffer_range(
        &mut self,
        target: IndexedTarget,
        index: u32,
        name: u32,
        offset: isize,
        size: isize,
    ) -> GlResult {
        if name == 0 {
            return self.bind_buffer_base(target, index, name);
        }
        require!(offset >= 0 && size > 0, InvalidValue, "offset {offset} is negative, or size {size} is not positive");
        let range = [offset as usize, size as usize];
        let units = if target == IndexedTarget::Uniform { [UNIFORM_BUFFER_ALIGNMENT, 1] } else { [4, 4] };
        for (what, (value, unit)) in ["offset", "size"].into_iter().zip(range.into_iter().zip(units)) {
            require!(value % unit == 0, InvalidValue, "{what} {value} is not a multiple of {unit}");
        }
        self.bind_indexed(target, index, name, range)
    }

    fn bind_indexed(&mut self, target: IndexedTarget, index: u32, name: u32, [offset, size]: [usize; 2]) -> GlResult {
        self.indexed_binding(target, index)?;
        let general = match target {
            IndexedTarget::Uniform => BufferTarget::Uniform,
            IndexedTarget::TransformFeedback => BufferTarget::TransformFeedback,
        };
        let is_in_use = general == BufferTarget::TransformFeedback && self.transform_feedbacks.current.is_active();
        require!(!is_in_use, InvalidOperation, "transform feedback is active");
        self.bind_buffer(general, name);
        let buffer = self.bound_buffer(general).cloned();
        *self.indexed_binding(target, index)? = BufferRange { buffer, offset, size, stamp: next_stamp() };
        Ok(())
    }

    pub(super) fn unbind_indexed(&mut self, buffer: &Buffer) {
        for range in self.uniform_buffers.0.iter_mut().chain(&mut self.transform_feedbacks.current.buffers) {
            if range.buffer.as_ref() == Some(buffer) {
                *range = BufferRange { stamp: next_stamp(), ..BufferRange::default() };
            }
        }
    }

    pub fn get_indexed(&mut self, pname: Pname, index: u32) -> GlResult<Values> {
        const NAMES: [[u32; 3]; 2] = [
            [gl::UNIFORM_BUFFER_BINDING, gl::UNIFORM_BUFFER_START, gl::UNIFORM_BUFFER_SIZE],
            [
                gl::TRANSFORM_FEEDBACK_BUFFER_BINDING,
                gl::TRANSFORM_FEEDBACK_BUFFER_START,
                gl::TRANSFORM_FEEDBACK_BUFFER_SIZE,
            ],
        ];
        let Some(place) = NAMES.as_flattened().iter().position(|&name| name == pname.0) else { return pname.unknown() };
        let target = [IndexedTarget::Uniform, IndexedTarget::TransformFeedback][place / 3];
        let range = self.indexed_binding(target, index)?;
        Ok(Values::count([range.buffer.as_ref().map_or(0, Buffer::name) as usize, range.offset, range.size][place % 3]))
    }

    /// Lends the bytes at a uniform buffer binding point, unless it has no buffer or a mapped one.
    pub fn with_uniform_buffer<R>(&self, index: usize, body: impl FnOnce(&[u8]) -> R) -> Option<R> {
        let range = self.uniform_buffers.0.get(index)?;
        let bytes = range.buffer.as_ref()?.read().ok()?;
        Some(body(&bytes[range.within(bytes.len())]))
    }

    /// Grows whenever what `with_uniform_buffer` lends may have changed.
    pub fn uniform_buffer_stamp(&self, index: usize) -> u64 {
        let stamp = |range: &BufferRange| range.stamp.max(range.buffer.as_ref().map_or(0, Buffer::stamp));
        self.uniform_buffers.0.get(index).map_or(0, stamp)
    }
}
