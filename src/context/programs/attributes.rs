//! Generic vertex attributes (OpenGL 2.1, sections 2.7 and 2.8).

use crate::api::{Address, Coords, Feature, GlResult, Normalized, Pname, Token, Values, Version, gl, require};
use crate::context::arrays::{Array, Conversion, generic_array};
use crate::context::{Buffer, BufferTarget, Context};
use crate::geometry::{Channel, Scalar};
use crate::shader::limits;
use bytemuck::Pod;

pub fn generic_index(index: u32) -> GlResult<usize> {
    require!(
        (index as usize) < limits::VERTEX_ATTRIBUTES,
        InvalidValue,
        "index {index} is not below GL_MAX_VERTEX_ATTRIBS"
    );
    Ok(index as usize)
}

impl Context {
    #[inline(never)]
    pub fn vertex_attribute(&mut self, index: u32, Coords(value): Coords) -> GlResult {
        match generic_index(index) {
            Err(error) => self.fail_or_list("glVertexAttrib", error),
            // Attribute 0 is the position.
            Ok(0) if self.is_compiling_list() || self.require_no_primitive().is_err() => self.vertex(Coords(value)),
            Ok(index) => self.channel(Channel::generic(index), value),
        }
    }

    pub fn normalized_vertex_attribute(&mut self, index: u32, Normalized(value): Normalized) -> GlResult {
        self.vertex_attribute(index, Coords(value))
    }

    pub fn integer_vertex_attribute(&mut self, index: u32, value: [f64; 4]) -> GlResult {
        self.vertex_attribute(index, Coords(value.map(|c| f32::from_bits(c as i64 as u32))))
    }

    pub fn vertex_attribute_pointer(
        &mut self,
        index: u32,
        size: i32,
        scalar: Scalar,
        normalized: bool,
        stride: u32,
        address: Address,
    ) -> GlResult {
        let conversion = match normalized {
            false => Conversion::Value,
            true if self.profile.has(Feature::ES_VERSION_3_0) => Conversion::CenteredFraction,
            true => Conversion::Fraction,
        };
        self.set_generic_array(index, size, (scalar, conversion), stride, address)
    }

    pub fn integer_attribute_pointer(
        &mut self,
        index: u32,
        size: i32,
        scalar: Scalar,
        stride: u32,
        address: Address,
    ) -> GlResult {
        self.set_generic_array(index, size, (scalar, Conversion::Integer), stride, address)
    }

    fn set_generic_array(
        &mut self,
        index: u32,
        size: i32,
        (scalar, conversion): (Scalar, Conversion),
        stride: u32,
        address: Address,
    ) -> GlResult {
        let index = generic_index(index)?;
        require!((1..=4).contains(&size), InvalidValue, "size {size} is not from 1 to 4");
        let exists = match scalar {
            _ if conversion == Conversion::Integer => scalar <= Scalar::U32,
            Scalar::Fixed => self.profile.is_es(),
            Scalar::F16 | Scalar::PackedSigned | Scalar::PackedUnsigned => self.profile.has(Feature::ES_VERSION_3_0),
            Scalar::I32 | Scalar::U32 => self.profile.version() != Version::Es(2, 0),
            _ => true,
        };
        require!(exists, InvalidEnum, "an attribute cannot have type {:#06x}", scalar.token());
        let is_packed = matches!(scalar, Scalar::PackedSigned | Scalar::PackedUnsigned);
        require!(size == 4 || !is_packed, InvalidOperation, "size {size} is not 4, which a packed type needs");
        // OpenGL ES 3.0, section 2.9: only the default vertex array object may point to client memory.
        let needs_buffer = self.profile.has(Feature::ES_VERSION_3_0) && self.arrays.bound_name != 0;
        let has_source = !needs_buffer || address.is_null() || self.bound_buffer(BufferTarget::Array).is_some();
        require!(has_source, InvalidOperation, "a vertex array object is bound, but no GL_ARRAY_BUFFER");
        self.set_array(generic_array(index), size as usize, scalar, stride, address).conversion = conversion;
        Ok(())
    }

    pub fn vertex_attribute_divisor(&mut self, index: u32, divisor: u32) -> GlResult {
        self.arrays.current.arrays[generic_array(generic_index(index)?)].divisor = divisor;
        Ok(())
    }

    pub fn enable_vertex_attribute(&mut self, index: u32, on: bool) -> GlResult {
        self.arrays.current.enable(generic_array(generic_index(index)?), on);
        Ok(())
    }

    pub fn get_vertex_attribute(&mut self, index: u32, pname: Pname) -> GlResult<Values> {
        let (index, all) = (generic_index(index)?, self.vertex_arrays());
        let Array { size, scalar, given_stride, conversion, divisor, buffer, .. } = &all.arrays[generic_array(index)];
        Ok(Values::one(match pname.0 {
            gl::VERTEX_ATTRIB_ARRAY_ENABLED => all.enabled >> generic_array(index) & 1,
            gl::VERTEX_ATTRIB_ARRAY_SIZE => *size as u32,
            gl::VERTEX_ATTRIB_ARRAY_STRIDE => *given_stride,
            gl::VERTEX_ATTRIB_ARRAY_TYPE => scalar.token(),
            gl::VERTEX_ATTRIB_ARRAY_NORMALIZED => {
                matches!(conversion, Conversion::Fraction | Conversion::CenteredFraction).into()
            }
            gl::VERTEX_ATTRIB_ARRAY_INTEGER => (*conversion == Conversion::Integer).into(),
            gl::VERTEX_ATTRIB_ARRAY_DIVISOR => *divisor,
            gl::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING => buffer.as_ref().map_or(0, Buffer::name),
            gl::CURRENT_VERTEX_ATTRIB => {
                require!(index > 0 || self.profile.is_es(), InvalidOperation, "attribute 0 has no current value");
                return Ok(Values::numbers(self.channel_value(Channel::generic(index))));
            }
            _ => return pname.unknown(),
        }))
    }

    pub fn get_integer_vertex_attribute<T: Pod>(&mut self, index: u32, pname: Pname) -> GlResult<Vec<T>> {
        let values = self.get_vertex_attribute(index, pname)?;
        let words: Vec<u32> = match pname.0 {
            gl::CURRENT_VERTEX_ATTRIB => self.channel_value(Channel::generic(index as usize)).map(f32::to_bits).into(),
            _ => values.integers().map(|value| value as u32).collect(),
        };
        Ok(bytemuck::cast_slice(&words).to_vec())
    }

    pub fn get_vertex_attribute_pointer(&mut self, index: u32, pname: Pname) -> GlResult<Vec<usize>> {
        let address = self.vertex_arrays().arrays[generic_array(generic_index(index)?)].address;
        if pname.0 == gl::VERTEX_ATTRIB_ARRAY_POINTER { Ok(vec![address.0]) } else { pname.unknown() }
    }
}
