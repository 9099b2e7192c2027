//! Vertex arrays and their objects (OpenGL 1.5, section 2.8; ARB_vertex_array_object).

use super::tokens::UnitName;
use super::{Buffer, BufferTarget, Context, Names};
use crate::api::{Address, GlResult, Pname, Token, Values, fail, gl, require};
use crate::geometry::{Attribute, Channel, Scalar};
use crate::shader::limits::VERTEX_ATTRIBUTES;
use std::ops::RangeInclusive;

/// What an array's integers stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Conversion {
    Value,
    /// OpenGL 1.5, table 2.9: no signed integer is 0.
    Fraction,
    /// OpenGL ES 3.0, section 2.1.6.1: 0 is 0, and two signed integers are -1.
    CenteredFraction,
    /// They stay integers, in the bits of floats.
    Integer,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    /// Components per vertex.
    pub size: usize,
    pub scalar: Scalar,
    /// Bytes from one vertex to the next; never 0.
    pub stride: usize,
    /// An offset if there is a buffer.
    pub address: Address,
    pub buffer: Option<Buffer>,
    pub conversion: Conversion,
    pub given_stride: u32,
    /// How many instances share an element, or 0 if each vertex has its own.
    pub divisor: u32,
    /// EXT_vertex_array's hint.
    count: u32,
}

/// The contents of a vertex array object.
#[derive(Clone, Debug)]
pub struct VertexArrays {
    /// A bit for each array.
    pub enabled: u32,
    /// By `Attribute::index`, then the generic ones.
    pub arrays: [Array; generic_array(VERTEX_ATTRIBUTES)],
    pub elements: Option<Buffer>,
}

pub const fn generic_array(index: usize) -> usize {
    Attribute::COUNT + index
}

impl VertexArrays {
    /// The enabled arrays with the channels that they feed, the position last. Generic array 0 replaces the vertex array.
    #[inline]
    pub fn sources(&self) -> impl Iterator<Item = (Channel, &Array)> {
        const POSITIONS: u32 = 1 << Attribute::POSITION.index() | 1 << generic_array(0);
        let position = (self.enabled & POSITIONS).checked_ilog2().map(|index| index as usize);
        crate::simd::ones(self.enabled & !POSITIONS).chain(position).map(|index| {
            let channel = index
                .checked_sub(Attribute::COUNT)
                .map_or_else(|| Channel::of(Attribute::nth(index)), Channel::generic);
            (channel, &self.arrays[index])
        })
    }

    #[inline]
    pub fn has_position(&self) -> bool {
        self.is_enabled(Attribute::POSITION) || self.enabled >> generic_array(0) & 1 != 0
    }

    #[inline]
    pub fn is_enabled(&self, attribute: Attribute) -> bool {
        self.enabled >> attribute.index() & 1 != 0
    }

    pub fn enable(&mut self, index: usize, on: bool) {
        self.enabled = self.enabled & !(1 << index) | u32::from(on) << index;
    }

    pub(super) fn buffer_bindings(&mut self) -> impl Iterator<Item = &mut Option<Buffer>> {
        self.arrays.iter_mut().map(|array| &mut array.buffer).chain([&mut self.elements])
    }
}

impl std::ops::Index<Attribute> for VertexArrays {
    type Output = Array;

    #[inline]
    fn index(&self, attribute: Attribute) -> &Array {
        &self.arrays[attribute.index()]
    }
}

impl Default for VertexArrays {
    fn default() -> Self {
        let mut attributes = Attribute::all();
        let arrays = std::array::from_fn(|_| {
            let attribute = attributes.next();
            let conversion = match attribute {
                Some(Attribute::COLOR | Attribute::NORMAL | Attribute::SECONDARY_COLOR) => Conversion::Fraction,
                _ => Conversion::Value,
            };
            let (size, scalar) = match attribute {
                Some(Attribute::NORMAL | Attribute::SECONDARY_COLOR) => (3, Scalar::F32),
                Some(Attribute::FOG_COORD | Attribute::COLOR_INDEX) => (1, Scalar::F32),
                Some(Attribute::EDGE_FLAG) => (1, Scalar::U8),
                _ => (4, Scalar::F32),
            };
            let stride = size * scalar.bytes();
            Array {
                size,
                scalar,
                stride,
                address: Address(0),
                buffer: None,
                conversion,
                given_stride: 0,
                divisor: 0,
                count: 0,
            }
        });
        Self { enabled: 0, arrays, elements: None }
    }
}

#[derive(Default)]
pub struct Arrays {
    /// The bound object's contents live here; its place in `objects` holds the default object's meanwhile.
    pub current: VertexArrays,
    pub bound_name: u32,
    pub objects: Names<Box<VertexArrays>>,
    pub client_unit: usize,
    /// The first vertex and the count of EXT_compiled_vertex_array.
    pub locked: Option<[u32; 2]>,
}

/// The arrays as GL's commands name them; texture coordinates are those of the client's active unit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ArrayKind {
    Vertex,
    Normal,
    Color,
    Index,
    TexCoord,
    EdgeFlag,
    FogCoord,
    SecondaryColor,
}

/// What table 2.4 allows an array, and the names of its state. A name that it lacks is 0.
struct KindInfo {
    kind: ArrayKind,
    sizes: RangeInclusive<i32>,
    scalars: &'static [Scalar],
    /// The enable flag, size, type, stride, count, buffer binding and pointer.
    names: [u32; 7],
}

#[rustfmt::skip]
static KINDS: [KindInfo; 8] = {
    use {ArrayKind::*, Scalar::*, gl::*};
    const ANY: &[Scalar] = &[F32, U8, I8, I16, U16, I32, U32, F64];
    [
        KindInfo { kind: Vertex, sizes: 2..=4, scalars: &[F32, I16, I32, F64], names: [
            VERTEX_ARRAY, VERTEX_ARRAY_SIZE, VERTEX_ARRAY_TYPE, VERTEX_ARRAY_STRIDE, VERTEX_ARRAY_COUNT_EXT,
            VERTEX_ARRAY_BUFFER_BINDING, VERTEX_ARRAY_POINTER] },
        KindInfo { kind: Normal, sizes: 3..=3, scalars: &[F32, I8, I16, I32, F64], names: [
            NORMAL_ARRAY, 0, NORMAL_ARRAY_TYPE, NORMAL_ARRAY_STRIDE, NORMAL_ARRAY_COUNT_EXT,
            NORMAL_ARRAY_BUFFER_BINDING, NORMAL_ARRAY_POINTER] },
        KindInfo { kind: Color, sizes: 3..=4, scalars: ANY, names: [
            COLOR_ARRAY, COLOR_ARRAY_SIZE, COLOR_ARRAY_TYPE, COLOR_ARRAY_STRIDE, COLOR_ARRAY_COUNT_EXT,
            COLOR_ARRAY_BUFFER_BINDING, COLOR_ARRAY_POINTER] },
        KindInfo { kind: Index, sizes: 1..=1, scalars: &[F32, U8, I16, I32, F64], names: [
            INDEX_ARRAY, 0, INDEX_ARRAY_TYPE, INDEX_ARRAY_STRIDE, INDEX_ARRAY_COUNT_EXT,
            INDEX_ARRAY_BUFFER_BINDING, INDEX_ARRAY_POINTER] },
        KindInfo { kind: TexCoord, sizes: 1..=4, scalars: &[F32, I16, I32, F64], names: [
            TEXTURE_COORD_ARRAY, TEXTURE_COORD_ARRAY_SIZE, TEXTURE_COORD_ARRAY_TYPE, TEXTURE_COORD_ARRAY_STRIDE,
            TEXTURE_COORD_ARRAY_COUNT_EXT, TEXTURE_COORD_ARRAY_BUFFER_BINDING, TEXTURE_COORD_ARRAY_POINTER] },
        KindInfo { kind: EdgeFlag, sizes: 1..=1, scalars: &[U8], names: [
            EDGE_FLAG_ARRAY, 0, 0, EDGE_FLAG_ARRAY_STRIDE, EDGE_FLAG_ARRAY_COUNT_EXT,
            EDGE_FLAG_ARRAY_BUFFER_BINDING, EDGE_FLAG_ARRAY_POINTER] },
        KindInfo { kind: FogCoord, sizes: 1..=1, scalars: &[F32, F64], names: [
            FOG_COORD_ARRAY, 0, FOG_COORD_ARRAY_TYPE, FOG_COORD_ARRAY_STRIDE, 0,
            FOG_COORD_ARRAY_BUFFER_BINDING, FOG_COORD_ARRAY_POINTER] },
        KindInfo { kind: SecondaryColor, sizes: 3..=3, scalars: ANY, names: [
            SECONDARY_COLOR_ARRAY, SECONDARY_COLOR_ARRAY_SIZE, SECONDARY_COLOR_ARRAY_TYPE, SECONDARY_COLOR_ARRAY_STRIDE,
            0, SECONDARY_COLOR_ARRAY_BUFFER_BINDING, SECONDARY_COLOR_ARRAY_POINTER] },
    ]
};

impl Token for ArrayKind {
    #[inline]
    fn from_token(token: u32) -> Option<Self> {
        KINDS.iter().find(|info| info.names[0] == token).map(|info| info.kind)
    }

    fn token(self) -> u32 {
        KINDS[self as usize].names[0]
    }
}

/// Table 2.5: the number of texture, colour, normal and vertex components, and the colour's type.
fn interleaved_layout(format: u32) -> Option<([i32; 4], Scalar)> {
    use Scalar::{F32, U8};
    Some(match format {
        gl::V2F => ([0, 0, 0, 2], F32),
        gl::V3F => ([0, 0, 0, 3], F32),
        gl::C4UB_V2F => ([0, 4, 0, 2], U8),
        gl::C4UB_V3F => ([0, 4, 0, 3], U8),
        gl::C3F_V3F => ([0, 3, 0, 3], F32),
        gl::N3F_V3F => ([0, 0, 3, 3], F32),
        gl::C4F_N3F_V3F => ([0, 4, 3, 3], F32),
        gl::T2F_V3F => ([2, 0, 0, 3], F32),
        gl::T4F_V4F => ([4, 0, 0, 4], F32),
        gl::T2F_C4UB_V3F => ([2, 4, 0, 3], U8),
        gl::T2F_C3F_V3F => ([2, 3, 0, 3], F32),
        gl::T2F_N3F_V3F => ([2, 0, 3, 3], F32),
        gl::T2F_C4F_N3F_V3F => ([2, 4, 3, 3], F32),
        gl::T4F_C4F_N3F_V4F => ([4, 4, 3, 4], F32),
        _ => return None,
    })
}

impl Context {
    #[inline]
    pub(super) fn vertex_arrays(&self) -> &VertexArrays {
        &self.arrays.current
    }

    #[inline]
    fn attribute_of(&self, kind: ArrayKind) -> Attribute {
        match kind {
            ArrayKind::Vertex => Attribute::POSITION,
            ArrayKind::Normal => Attribute::NORMAL,
            ArrayKind::Color => Attribute::COLOR,
            ArrayKind::Index => Attribute::COLOR_INDEX,
            ArrayKind::TexCoord => Attribute::tex_coord(self.arrays.client_unit),
            ArrayKind::EdgeFlag => Attribute::EDGE_FLAG,
            ArrayKind::FogCoord => Attribute::FOG_COORD,
            ArrayKind::SecondaryColor => Attribute::SECONDARY_COLOR,
        }
    }

    pub fn array_pointer(
        &mut self,
        kind: ArrayKind,
        size: i32,
        scalar: Scalar,
        given_stride: u32,
        count: u32,
        address: Address,
    ) -> GlResult {
        let KindInfo { sizes, scalars, .. } = &KINDS[kind as usize];
        require!(sizes.contains(&size), InvalidValue, "size {size} is not in {sizes:?}");
        require!(scalars.contains(&scalar), InvalidEnum, "this array cannot have type {:#06x}", scalar.token());
        self.set_array(self.attribute_of(kind).index(), size as usize, scalar, given_stride, address).count = count;
        Ok(())
    }

    #[inline]
    pub(super) fn set_array(
        &mut self,
        index: usize,
        size: usize,
        scalar: Scalar,
        given_stride: u32,
        address: Address,
    ) -> &mut Array {
        let stride = if given_stride == 0 { size * scalar.bytes() } else { given_stride as usize };

        let array = &mut self.arrays.current.arrays[index];
        let bound = &self.buffers[BufferTarget::Array as usize];
        let buffer = if array.buffer == *bound { array.buffer.take() } else { bound.clone() };
        *array = Array { size, scalar, stride, address, buffer, given_stride, ..*array };
        array
    }

    pub fn edge_flag_pointer(&mut self, stride: u32, count: u32, address: Address) -> GlResult {
        self.array_pointer(ArrayKind::EdgeFlag, 1, Scalar::U8, stride, count, address)
    }

    pub fn enable_array(&mut self, kind: ArrayKind, on: bool) {
        self.arrays.current.enable(self.attribute_of(kind).index(), on);
    }

    pub fn client_active_texture(&mut self, unit: UnitName) {
        self.arrays.client_unit = unit.0;
    }

    pub fn interleaved_arrays(&mut self, format: u32, stride: u32, mut address: Address) -> GlResult {
        use ArrayKind::*;
        let Some((sizes, color)) = interleaved_layout(format) else {
            return fail!(InvalidEnum, "format {format:#06x} is not an interleaved layout");
        };
        let scalars = [Scalar::F32, color, Scalar::F32, Scalar::F32];
        let bytes: [usize; 4] = std::array::from_fn(|i| sizes[i] as usize * scalars[i].bytes());
        let stride = if stride == 0 { bytes.iter().sum::<usize>() as u32 } else { stride };
        for kind in [EdgeFlag, Index, SecondaryColor, FogCoord] {
            self.enable_array(kind, false);
        }
        for (i, kind) in [TexCoord, Color, Normal, Vertex].into_iter().enumerate() {
            self.enable_array(kind, sizes[i] > 0);
            if sizes[i] > 0 {
                self.array_pointer(kind, sizes[i], scalars[i], stride, 0, address)?;
                address.0 = address.0.wrapping_add(bytes[i]);
            }
        }
        Ok(())
    }

    pub fn lock_arrays(&mut self, first: u32, count: u32) -> GlResult {
        require!(count > 0, InvalidValue, "count is 0");
        require!(self.arrays.locked.is_none(), InvalidOperation, "the arrays are already locked");
        self.arrays.locked = Some([first, count]);
        Ok(())
    }

    pub fn unlock_arrays(&mut self) -> GlResult {
        require!(self.arrays.locked.take().is_some(), InvalidOperation, "the arrays are not locked");
        Ok(())
    }

    pub fn gen_vertex_arrays(&mut self, count: usize) -> GlResult<Vec<u32>> {
        self.arrays.objects.generate(count)
    }

    pub fn is_vertex_array(&mut self, name: u32) -> bool {
        self.arrays.objects.get(name).is_some()
    }

    pub fn bind_vertex_array(&mut self, name: u32) -> GlResult {
        let Arrays { current, bound_name, objects, .. } = &mut self.arrays;
        require!(name == 0 || objects.is_reserved(name), InvalidOperation, "{name} is not from glGenVertexArrays");
        for name in [std::mem::replace(bound_name, name), name].into_iter().filter(|&name| name != 0) {
            std::mem::swap(current, objects.get_or_create(name, Box::default));
        }
        Ok(())
    }

    pub fn delete_vertex_arrays(&mut self, count: usize, names: Address) -> GlResult {
        for name in self.client.read::<u32>(names, count)? {
            if name == self.arrays.bound_name {
                self.bind_vertex_array(0)?;
            }
            self.arrays.objects.remove(name);
        }
        Ok(())
    }

    pub(super) fn array_enabled(&self, pname: Pname) -> Option<bool> {
        ArrayKind::from_token(pname.0).map(|kind| self.arrays.current.is_enabled(self.attribute_of(kind)))
    }

    pub(super) fn array_state(&self, pname: Pname) -> Option<Values> {
        let column = |info: &KindInfo| info.names[..6].iter().position(|&name| name == pname.0 && name != 0);
        let (kind, column) = KINDS.iter().find_map(|info| Some((info.kind, column(info)?)))?;
        let attribute = self.attribute_of(kind);
        let array = &self.arrays.current[attribute];
        let enabled = self.arrays.current.is_enabled(attribute).into();
        let buffer = array.buffer.as_ref().map_or(0, Buffer::name);
        let row = [enabled, array.size as u32, array.scalar.token(), array.given_stride, array.count, buffer];
        Some(Values::one(row[column]))
    }

    pub(super) fn array_address(&self, pname: Pname) -> Option<Address> {
        let info = KINDS.iter().find(|info| info.names[6] == pname.0)?;
        Some(self.arrays.current[self.attribute_of(info.kind)].address)
    }
}
