//! Buffer objects (OpenGL 1.5, section 2.9; ARB_map_buffer_range).

use super::Context;
use crate::api::{Address, Feature, GlResult, Pname, Token, Values, fail, gl, require, token_enum};
use crate::pixel::Bytes;
use parking_lot::{MappedRwLockReadGuard, MappedRwLockWriteGuard, RwLock, RwLockReadGuard, RwLockWriteGuard};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

token_enum! {
    pub enum BufferTarget {
        Array = ARRAY_BUFFER,
        PixelPack = PIXEL_PACK_BUFFER,
        PixelUnpack = PIXEL_UNPACK_BUFFER,
        CopyRead = COPY_READ_BUFFER,
        CopyWrite = COPY_WRITE_BUFFER,
        Uniform = UNIFORM_BUFFER,
        TransformFeedback = TRANSFORM_FEEDBACK_BUFFER,
        Element = ELEMENT_ARRAY_BUFFER,
    }
}

token_enum! {
    pub enum Usage {
        StreamDraw = STREAM_DRAW, StreamRead = STREAM_READ, StreamCopy = STREAM_COPY,
        StaticDraw = STATIC_DRAW, StaticRead = STATIC_READ, StaticCopy = STATIC_COPY,
        DynamicDraw = DYNAMIC_DRAW, DynamicRead = DYNAMIC_READ, DynamicCopy = DYNAMIC_COPY,
    }
}

token_enum! {
    pub enum Access { Read = READ_ONLY, Write = WRITE_ONLY, Both = READ_WRITE }
}

const READ_WRITE_BITS: u32 = gl::MAP_READ_BIT | gl::MAP_WRITE_BIT;

#[derive(Clone, Debug, Default)]
struct Mapping {
    range: Range<usize>,
    flags: u32,
    address: Address,
}

#[derive(Debug)]
struct Store {
    bytes: Bytes,
    usage: Usage,
    access: Access,
    mapping: Option<Mapping>,
}

impl Store {
    fn new(bytes: Bytes, usage: Usage) -> Self {
        Self { bytes, usage, access: Access::Both, mapping: None }
    }

    fn map(&mut self, range: Range<usize>, flags: u32) -> GlResult<Address> {
        require!(self.mapping.is_none(), InvalidOperation, "the buffer is already mapped");
        let address = Address::of(self.bytes[range.clone()].as_mut_ptr());
        self.access = match flags & READ_WRITE_BITS {
            gl::MAP_READ_BIT => Access::Read,
            gl::MAP_WRITE_BIT => Access::Write,
            _ => Access::Both,
        };
        self.mapping = Some(Mapping { range, flags, address });
        Ok(address)
    }
}

/// A number greater than all before it, to mark a change with.
pub fn next_stamp() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Relaxed) + 1
}

#[derive(Debug)]
struct Object {
    name: u32,
    store: RwLock<Store>,
    /// Of the last change to the store.
    stamp: AtomicU64,
}

/// A shared handle to a buffer object.
#[derive(Clone, Debug)]
pub struct Buffer(Arc<Object>);

impl Buffer {
    fn new(name: u32) -> Self {
        let store = RwLock::new(Store::new(Bytes::default(), Usage::StaticDraw));
        Self(Arc::new(Object { name, store, stamp: AtomicU64::new(0) }))
    }

    pub fn name(&self) -> u32 {
        self.0.name
    }

    pub fn stamp(&self) -> u64 {
        self.0.stamp.load(Relaxed)
    }

    /// A thread may hold several of these at once.
    pub fn read(&self) -> GlResult<MappedRwLockReadGuard<'_, [u8]>> {
        let store = self.store().read_recursive();
        require!(store.mapping.is_none(), InvalidOperation, "buffer {} is mapped", self.name());
        Ok(RwLockReadGuard::map(store, |store| &*store.bytes))
    }

    pub fn write(&self) -> GlResult<MappedRwLockWriteGuard<'_, [u8]>> {
        let store = self.edit();
        require!(store.mapping.is_none(), InvalidOperation, "buffer {} is mapped", self.name());
        Ok(RwLockWriteGuard::map(store, |store| &mut *store.bytes))
    }

    fn store(&self) -> &RwLock<Store> {
        &self.0.store
    }

    fn edit(&self) -> RwLockWriteGuard<'_, Store> {
        let store = self.store().write();
        self.0.stamp.store(next_stamp(), Relaxed);
        store
    }
}

impl PartialEq for Buffer {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// The bindings that are not part of a vertex array object, indexed by `BufferTarget`.
pub type BufferBindings = [Option<Buffer>; BufferTarget::Element as usize];

fn range_in(total: usize, offset: usize, size: usize) -> GlResult<Range<usize>> {
    match offset.checked_add(size) {
        Some(end) if end <= total => Ok(offset..end),
        _ => fail!(InvalidValue, "{size} bytes at offset {offset} reach past the end of {total} bytes"),
    }
}

impl Context {
    #[inline]
    pub(super) fn bound_buffer(&self, target: BufferTarget) -> Option<&Buffer> {
        match target {
            BufferTarget::Element => self.arrays.current.elements.as_ref(),
            _ => self.buffers[target as usize].as_ref(),
        }
    }

    pub(super) fn buffer_binding(&mut self, target: BufferTarget) -> &mut Option<Buffer> {
        match target {
            BufferTarget::Element => &mut self.arrays.current.elements,
            _ => &mut self.buffers[target as usize],
        }
    }

    /// False once the buffer has been deleted.
    pub(super) fn has_its_name(&self, buffer: &Buffer) -> bool {
        self.shared.buffers.lock().get(buffer.name()) == Some(buffer)
    }

    fn buffer_at(&self, target: BufferTarget) -> GlResult<&Buffer> {
        self.bound_buffer(target).map_or_else(|| fail!(InvalidOperation, "no buffer is bound to the target"), Ok)
    }

    pub fn gen_buffers(&mut self, count: usize) -> GlResult<Vec<u32>> {
        self.shared.buffers.lock().generate(count)
    }

    pub fn is_buffer(&mut self, name: u32) -> bool {
        self.shared.buffers.lock().get(name).is_some()
    }

    pub fn bind_buffer(&mut self, target: BufferTarget, name: u32) {
        let find = || self.shared.buffers.lock().get_or_create(name, || Buffer::new(name)).clone();
        *self.buffer_binding(target) = (name != 0).then(find);
    }

    pub fn delete_buffers(&mut self, count: usize, names: Address) -> GlResult {
        for name in self.client.read::<u32>(names, count)? {
            let Some(buffer) = self.shared.buffers.lock().remove(name) else { continue };
            buffer.edit().mapping = None;
            for binding in self.buffers.iter_mut().chain(self.arrays.current.buffer_bindings()) {
                binding.take_if(|bound| *bound == buffer);
            }
            self.unbind_indexed(&buffer);
        }
        Ok(())
    }

    pub fn buffer_data(&mut self, target: BufferTarget, size: usize, data: Address, usage: Usage) -> GlResult {
        let mut store = self.buffer_at(target)?.edit();
        // Programs that stream vertices respecify the same size every frame; its pages are already there.
        if store.bytes.len() == size && store.mapping.is_none() {
            if !data.is_null() {
                store.bytes.copy_from_slice(self.client.bytes(data, size)?);
            }
            (store.usage, store.access) = (usage, Access::Both);
        } else {
            let bytes =
                if data.is_null() { Bytes::zeroed(size)? } else { Bytes::copy_of(self.client.bytes(data, size)?)? };
            *store = Store::new(bytes, usage);
        }
        Ok(())
    }

    pub fn buffer_sub_data(&mut self, target: BufferTarget, offset: usize, size: usize, data: Address) -> GlResult {
        let mut bytes = self.buffer_at(target)?.write()?;
        let range = range_in(bytes.len(), offset, size)?;
        if !data.is_null() {
            bytes[range].copy_from_slice(self.client.bytes(data, size)?);
        }
        Ok(())
    }

    pub fn get_buffer_sub_data(&mut self, target: BufferTarget, offset: usize, size: usize, data: Address) -> GlResult {
        let bytes = self.buffer_at(target)?.read()?;
        self.client.write(data, &bytes[range_in(bytes.len(), offset, size)?])
    }

    pub fn copy_buffer_sub_data(
        &mut self,
        source: BufferTarget,
        destination: BufferTarget,
        from: usize,
        to: usize,
        size: usize,
    ) -> GlResult {
        let (source, destination) = (self.buffer_at(source)?, self.buffer_at(destination)?);
        if source == destination {
            let mut bytes = source.write()?;
            let (from, to) = (range_in(bytes.len(), from, size)?, range_in(bytes.len(), to, size)?);
            require!(from.start.abs_diff(to.start) >= size, InvalidValue, "the bytes {from:?} and {to:?} overlap");
            bytes.copy_within(from, to.start);
            return Ok(());
        }
        // Every thread locks a pair in the same order, so that opposite copies cannot deadlock.
        let early = (Arc::as_ptr(&source.0) < Arc::as_ptr(&destination.0)).then(|| source.read());
        let mut written = destination.write()?;
        let read = early.unwrap_or_else(|| source.read())?;
        let (from, to) = (range_in(read.len(), from, size)?, range_in(written.len(), to, size)?);
        written[to].copy_from_slice(&read[from]);
        Ok(())
    }

    pub fn map_buffer(&mut self, target: BufferTarget, access: Access) -> GlResult<Address> {
        let mut store = self.buffer_at(target)?.edit();
        let whole = 0..store.bytes.len();
        store.map(whole, [gl::MAP_READ_BIT, gl::MAP_WRITE_BIT, READ_WRITE_BITS][access as usize])
    }

    pub fn map_buffer_range(
        &mut self,
        target: BufferTarget,
        offset: usize,
        size: usize,
        flags: u32,
    ) -> GlResult<Address> {
        const WRITE_ONLY: u32 =
            gl::MAP_INVALIDATE_RANGE_BIT | gl::MAP_INVALIDATE_BUFFER_BIT | gl::MAP_UNSYNCHRONIZED_BIT;
        let mut store = self.buffer_at(target)?.edit();
        let range = range_in(store.bytes.len(), offset, size)?;
        let has = |bits| flags & bits != 0;
        let known = READ_WRITE_BITS | WRITE_ONLY | gl::MAP_FLUSH_EXPLICIT_BIT;
        require!(!has(!known), InvalidValue, "access {flags:#010x} has unknown bits");
        require!(size > 0, InvalidOperation, "length is 0");
        require!(has(READ_WRITE_BITS), InvalidOperation, "access {flags:#010x} allows neither reading nor writing");
        let discards = has(gl::MAP_READ_BIT) && has(WRITE_ONLY);
        require!(!discards, InvalidOperation, "access {flags:#010x} reads data that is invalidated or unsynchronized");
        let flushes_nothing = has(gl::MAP_FLUSH_EXPLICIT_BIT) && !has(gl::MAP_WRITE_BIT);
        require!(!flushes_nothing, InvalidOperation, "access {flags:#010x} flushes explicitly, but does not write");
        store.map(range, flags)
    }

    /// The mapping is the store itself, so only the errors remain to be done.
    pub fn flush_mapped_buffer_range(&mut self, target: BufferTarget, offset: usize, size: usize) -> GlResult {
        match &self.buffer_at(target)?.store().read().mapping {
            Some(mapping) if mapping.flags & gl::MAP_FLUSH_EXPLICIT_BIT != 0 => {
                range_in(mapping.range.len(), offset, size).map(drop)
            }
            _ => fail!(InvalidOperation, "the buffer is not mapped with GL_MAP_FLUSH_EXPLICIT_BIT"),
        }
    }

    pub fn unmap_buffer(&mut self, target: BufferTarget) -> GlResult<bool> {
        let mapping = self.buffer_at(target)?.edit().mapping.take();
        require!(mapping.is_some(), InvalidOperation, "the buffer is not mapped");
        Ok(true)
    }

    /// Takes a bare token, since ARB_map_buffer_range has three names that gl.xml lists only under OpenGL 3.0.
    pub fn get_buffer_parameter(&mut self, target: BufferTarget, pname: u32) -> GlResult<Values> {
        let store = self.buffer_at(target)?.store().read();
        let mapping = store.mapping.clone().unwrap_or_default();
        let ranges = self.profile.has(Feature::ARB_map_buffer_range) || self.profile.has(Feature::ES_VERSION_3_0);
        Ok(match pname {
            gl::BUFFER_SIZE => Values::one(store.bytes.len() as f64),
            gl::BUFFER_USAGE => Values::token(store.usage),
            gl::BUFFER_ACCESS => Values::one(store.access.token()),
            gl::BUFFER_MAPPED => Values::one(store.mapping.is_some()),
            gl::BUFFER_ACCESS_FLAGS if ranges => Values::one(mapping.flags),
            gl::BUFFER_MAP_OFFSET if ranges => Values::one(mapping.range.start as f64),
            gl::BUFFER_MAP_LENGTH if ranges => Values::one(mapping.range.len() as f64),
            _ => return Pname(pname).unknown(),
        })
    }

    pub fn get_buffer_pointer(&mut self, target: BufferTarget, pname: Pname) -> GlResult<Vec<usize>> {
        if pname.0 != gl::BUFFER_MAP_POINTER {
            return pname.unknown();
        }
        Ok(vec![self.buffer_at(target)?.store().read().mapping.as_ref().map_or(0, |mapping| mapping.address.0)])
    }
}
