//! Generic vertex attributes (OpenGL 2.1, sections 2.7 and 2.8).

use crate::api::{Address, Coords, GlResult, Normalized, Pname, Token, Values, Version, gl, require};
use crate::context::arrays::{Array, generic_array};
use crate::context::{Buffer, Context};
use crate::geometry::{Channel, Scalar};
use crate::shader::limits;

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

    pub fn vertex_attribute_pointer(
        &mut self,
        index: u32,
        size: i32,
        scalar: Scalar,
        normalized: bool,
        stride: u32,
        address: Address,
    ) -> GlResult {
        let index = generic_index(index)?;
        require!((1..=4).contains(&size), InvalidValue, "size {size} is not from 1 to 4");
        let exists = match scalar {
            Scalar::Fixed => self.profile.is_es(),
            Scalar::I32 | Scalar::U32 => self.profile.version() != Version::Es(2, 0),
            _ => true,
        };
        require!(exists, InvalidEnum, "an attribute cannot have type {:#06x}", scalar.token());
        self.set_array(generic_array(index), size as usize, scalar, stride, address).normalized = normalized;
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
        let Array { size, scalar, given_stride, normalized, buffer, .. } = &all.arrays[generic_array(index)];
        Ok(Values::one(match pname.0 {
            gl::VERTEX_ATTRIB_ARRAY_ENABLED => all.enabled >> generic_array(index) & 1,
            gl::VERTEX_ATTRIB_ARRAY_SIZE => *size as u32,
            gl::VERTEX_ATTRIB_ARRAY_STRIDE => *given_stride,
            gl::VERTEX_ATTRIB_ARRAY_TYPE => scalar.token(),
            gl::VERTEX_ATTRIB_ARRAY_NORMALIZED => (*normalized).into(),
            gl::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING => buffer.as_ref().map_or(0, Buffer::name),
            gl::CURRENT_VERTEX_ATTRIB => {
                require!(index > 0 || self.profile.is_es(), InvalidOperation, "attribute 0 has no current value");
                return Ok(Values::numbers(self.channel_value(Channel::generic(index))));
            }
            _ => return pname.unknown(),
        }))
    }

    pub fn get_vertex_attribute_pointer(&mut self, index: u32, pname: Pname) -> GlResult<Vec<usize>> {
        let address = self.vertex_arrays().arrays[generic_array(generic_index(index)?)].address;
        if pname.0 == gl::VERTEX_ATTRIB_ARRAY_POINTER { Ok(vec![address.0]) } else { pname.unknown() }
    }
}
