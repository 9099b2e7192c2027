//! glGetBooleanv and its kin (OpenGL 1.5, section 6.1.1 and the tables of 6.2).

use super::attribute_stacks::MAX_ATTRIB_STACK_DEPTH;
use super::matrices::{MAX_MATRIX_STACK_DEPTH, MatrixMode};
use crate::api::{GlResult, Pname, Token, Values, Version, gl};
use crate::context::indexed_buffers::UNIFORM_BUFFER_ALIGNMENT;
use crate::context::{Buffer, BufferTarget, Context, UNIFORM_BUFFER_BINDINGS};
use crate::geometry::{Attribute, CLIP_PLANES, LIGHTS, MAX_LINE_WIDTH, MAX_POINT_SIZE};
use crate::raster::{MAX_TARGET_SIZE, TEXTURE_UNITS};

const SUBPIXEL_BITS: u32 = 8;
/// Advice only: larger draws cost no more per vertex.
const PREFERRED_ELEMENTS: u32 = 1 << 20;

impl Context {
    pub fn get(&mut self, name: u32) -> GlResult<Values> {
        let pname = self.pname(name)?;
        // Each part of the context answers for its own names.
        self.vertex_state(pname)
            .or_else(|| self.fragment_state(pname))
            .or_else(|| self.current_state(pname))
            .or_else(|| self.limit(pname))
            .or_else(|| self.framebuffer_state(pname))
            .or_else(|| self.binding_state(pname))
            .or_else(|| self.texture_state(pname))
            .or_else(|| self.pixel_state(pname))
            .or_else(|| self.array_state(pname))
            .or_else(|| self.feedback_state(pname))
            .or_else(|| self.transform_feedback_state(pname))
            .or_else(|| self.evaluator_state(pname))
            .or_else(|| self.attribute_stack_state(pname))
            .or_else(|| self.list_state(pname))
            .or_else(|| self.program_state(pname))
            .or_else(|| self.hint_state(pname))
            .or_else(|| self.debug_state(pname))
            .or_else(|| self.enabled(pname).map(Values::one))
            .map_or_else(|| pname.unknown(), Ok)
    }

    pub fn get_pointer(&mut self, pname: Pname) -> GlResult<Vec<usize>> {
        let address =
            self.array_address(pname).or_else(|| self.feedback_address(pname)).or_else(|| self.debug_address(pname));
        address.map_or_else(|| pname.unknown(), |address| Ok(vec![address.0]))
    }

    fn limit(&self, pname: Pname) -> Option<Values> {
        Some(match (pname.0, self.profile.version()) {
            (gl::MAJOR_VERSION, Version::Es(major, _)) => Values::one(major),
            (gl::MINOR_VERSION, Version::Es(_, minor)) => Values::one(minor),
            (gl::NUM_EXTENSIONS, Version::Es(..)) => Values::count(self.profile.extension_names().count()),

            (name, _) => match name {
                gl::MAX_LIGHTS => Values::count(LIGHTS),
                gl::MAX_CLIP_PLANES => Values::count(CLIP_PLANES),
                gl::MAX_TEXTURE_UNITS => Values::count(TEXTURE_UNITS),
                gl::MAX_MODELVIEW_STACK_DEPTH
                | gl::MAX_PROJECTION_STACK_DEPTH
                | gl::MAX_TEXTURE_STACK_DEPTH
                | gl::MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB
                | gl::MAX_COLOR_MATRIX_STACK_DEPTH => Values::count(MAX_MATRIX_STACK_DEPTH),
                gl::MAX_ATTRIB_STACK_DEPTH | gl::MAX_CLIENT_ATTRIB_STACK_DEPTH => Values::count(MAX_ATTRIB_STACK_DEPTH),
                gl::MAX_VIEWPORT_DIMS => Values::numbers([MAX_TARGET_SIZE; 2]),
                gl::MAX_ELEMENTS_VERTICES | gl::MAX_ELEMENTS_INDICES => Values::one(PREFERRED_ELEMENTS),
                gl::MAX_ELEMENT_INDEX => Values::one(u32::MAX),
                gl::MAX_SERVER_WAIT_TIMEOUT => Values::one(0),
                gl::MAX_UNIFORM_BUFFER_BINDINGS => Values::count(UNIFORM_BUFFER_BINDINGS),
                gl::UNIFORM_BUFFER_OFFSET_ALIGNMENT => Values::count(UNIFORM_BUFFER_ALIGNMENT),
                gl::SUBPIXEL_BITS => Values::one(SUBPIXEL_BITS),
                gl::POINT_SIZE_RANGE | gl::ALIASED_POINT_SIZE_RANGE => Values::numbers([1.0, MAX_POINT_SIZE]),
                gl::LINE_WIDTH_RANGE | gl::ALIASED_LINE_WIDTH_RANGE => Values::numbers([1.0, MAX_LINE_WIDTH]),
                gl::POINT_SIZE_GRANULARITY | gl::LINE_WIDTH_GRANULARITY => Values::one(0.125),
                _ => return None,
            },
        })
    }

    fn current_state(&self, pname: Pname) -> Option<Values> {
        let (current, raster) = (self.current_attributes(), &self.drawing.raster_position);
        let tex_coord = || Attribute::tex_coord(self.state.active_unit);
        let first = |count: usize, values: [f32; 4]| values.into_iter().take(count);
        Some(match pname.0 {
            gl::CURRENT_COLOR => Values::normalized(current[Attribute::COLOR]),
            gl::CURRENT_SECONDARY_COLOR => Values::normalized(current[Attribute::SECONDARY_COLOR]),
            gl::CURRENT_INDEX => Values::one(current[Attribute::COLOR_INDEX][0]),
            gl::CURRENT_TEXTURE_COORDS => Values::numbers(current[tex_coord()]),
            gl::CURRENT_NORMAL => Values::normalized(first(3, current[Attribute::NORMAL])),
            gl::CURRENT_FOG_COORD => Values::one(current[Attribute::FOG_COORD][0]),
            gl::EDGE_FLAG => Values::one(current[Attribute::EDGE_FLAG][0] != 0.0),
            gl::CURRENT_RASTER_POSITION => Values::numbers(raster.attributes[Attribute::POSITION]),
            gl::CURRENT_RASTER_POSITION_VALID => Values::one(raster.valid),
            gl::CURRENT_RASTER_DISTANCE => Values::one(raster.distance),
            gl::CURRENT_RASTER_COLOR => Values::normalized(raster.attributes[Attribute::COLOR]),
            gl::CURRENT_RASTER_SECONDARY_COLOR => Values::normalized(raster.attributes[Attribute::SECONDARY_COLOR]),
            gl::CURRENT_RASTER_INDEX => Values::one(raster.attributes[Attribute::COLOR_INDEX][0]),
            gl::CURRENT_RASTER_TEXTURE_COORDS => Values::numbers(raster.attributes[tex_coord()]),
            _ => return None,
        })
    }

    fn binding_state(&self, pname: Pname) -> Option<Values> {
        let buffer = |target| self.bound_buffer(target).map_or(0, Buffer::name);
        let locked = self.arrays.locked.unwrap_or_default();
        Some(Values::one(match pname.0 {
            gl::ARRAY_BUFFER_BINDING => buffer(BufferTarget::Array),
            gl::ELEMENT_ARRAY_BUFFER_BINDING => buffer(BufferTarget::Element),
            gl::PIXEL_PACK_BUFFER_BINDING => buffer(BufferTarget::PixelPack),
            gl::PIXEL_UNPACK_BUFFER_BINDING => buffer(BufferTarget::PixelUnpack),
            gl::COPY_READ_BUFFER_BINDING => buffer(BufferTarget::CopyRead),
            gl::COPY_WRITE_BUFFER_BINDING => buffer(BufferTarget::CopyWrite),
            gl::UNIFORM_BUFFER_BINDING => buffer(BufferTarget::Uniform),
            gl::TRANSFORM_FEEDBACK_BUFFER_BINDING => buffer(BufferTarget::TransformFeedback),
            gl::VERTEX_ARRAY_BINDING => self.arrays.bound_name,
            gl::ACTIVE_TEXTURE => gl::TEXTURE0 + self.state.active_unit as u32,
            gl::CLIENT_ACTIVE_TEXTURE => gl::TEXTURE0 + self.arrays.client_unit as u32,
            gl::ARRAY_ELEMENT_LOCK_FIRST_EXT => locked[0],
            gl::ARRAY_ELEMENT_LOCK_COUNT_EXT => locked[1],
            _ => return None,
        }))
    }

    fn vertex_state(&self, pname: Pname) -> Option<Values> {
        let state = &self.state;
        let (lighting, point, line, polygon) = (&state.lighting, &state.point, &state.line, &state.polygon);
        Some(match pname.0 {
            gl::MATRIX_MODE => Values::token(state.matrix_stacks.mode),
            gl::MODELVIEW_MATRIX => self.matrix_values(MatrixMode::Modelview, false),
            gl::PROJECTION_MATRIX => self.matrix_values(MatrixMode::Projection, false),
            gl::TEXTURE_MATRIX => self.matrix_values(MatrixMode::Texture, false),
            gl::COLOR_MATRIX => self.matrix_values(MatrixMode::Color, false),
            gl::TRANSPOSE_MODELVIEW_MATRIX => self.matrix_values(MatrixMode::Modelview, true),
            gl::TRANSPOSE_PROJECTION_MATRIX => self.matrix_values(MatrixMode::Projection, true),
            gl::TRANSPOSE_TEXTURE_MATRIX => self.matrix_values(MatrixMode::Texture, true),
            gl::TRANSPOSE_COLOR_MATRIX => self.matrix_values(MatrixMode::Color, true),
            gl::MODELVIEW_STACK_DEPTH => self.matrix_stack_depth(MatrixMode::Modelview),
            gl::PROJECTION_STACK_DEPTH => self.matrix_stack_depth(MatrixMode::Projection),
            gl::TEXTURE_STACK_DEPTH => self.matrix_stack_depth(MatrixMode::Texture),
            gl::COLOR_MATRIX_STACK_DEPTH => self.matrix_stack_depth(MatrixMode::Color),
            gl::CURRENT_MATRIX_ARB => self.matrix_values(state.matrix_stacks.mode, false),
            gl::TRANSPOSE_CURRENT_MATRIX_ARB => self.matrix_values(state.matrix_stacks.mode, true),
            gl::CURRENT_MATRIX_STACK_DEPTH_ARB => self.matrix_stack_depth(state.matrix_stacks.mode),
            gl::VIEWPORT => rectangle(state.viewport.origin, state.viewport.size),
            gl::DEPTH_RANGE => Values::normalized(state.viewport.depth_range),

            gl::SHADE_MODEL => Values::one(if state.shading.flat { gl::FLAT } else { gl::SMOOTH }),
            gl::CLAMP_VERTEX_COLOR => Values::token(state.shading.clamp_vertex_color),
            gl::COLOR_MATERIAL_FACE => Values::token(lighting.color_material.faces),
            gl::COLOR_MATERIAL_PARAMETER => Values::token(lighting.color_material.mode),
            gl::LIGHT_MODEL_AMBIENT => Values::normalized(lighting.ambient),
            gl::LIGHT_MODEL_LOCAL_VIEWER => Values::one(lighting.local_viewer),
            gl::LIGHT_MODEL_TWO_SIDE => Values::one(lighting.two_sided),
            gl::LIGHT_MODEL_COLOR_CONTROL if lighting.separate_specular => Values::one(gl::SEPARATE_SPECULAR_COLOR),
            gl::LIGHT_MODEL_COLOR_CONTROL => Values::one(gl::SINGLE_COLOR),

            gl::POINT_SIZE => Values::one(point.size),
            gl::POINT_SIZE_MIN => Values::one(point.min_size),
            gl::POINT_SIZE_MAX => Values::one(point.max_size),
            gl::POINT_FADE_THRESHOLD_SIZE => Values::one(point.fade_threshold),
            gl::POINT_DISTANCE_ATTENUATION => Values::numbers(point.attenuation),
            gl::POINT_SPRITE_COORD_ORIGIN => {
                Values::one(if point.sprite_rises { gl::LOWER_LEFT } else { gl::UPPER_LEFT })
            }
            gl::LINE_WIDTH => Values::one(line.width),
            gl::LINE_STIPPLE_PATTERN => Values::one(line.pattern),
            gl::LINE_STIPPLE_REPEAT => Values::one(line.repeat),
            gl::CULL_FACE_MODE => Values::token(polygon.cull_faces),
            gl::FRONT_FACE => Values::token(polygon.front),
            gl::POLYGON_MODE => Values::numbers(polygon.modes.map(Token::token)),
            gl::POLYGON_OFFSET_FACTOR => Values::one(polygon.offset_factor),
            gl::POLYGON_OFFSET_UNITS => Values::one(polygon.offset_units),
            _ => return None,
        })
    }

    fn fragment_state(&self, pname: Pname) -> Option<Values> {
        let state = &self.state;
        let (fog, color, blend) = (&state.fog, &state.color, &state.color.blend);
        let (stencil, back) = (&state.stencil.faces[state.stencil.active_side], &state.stencil.faces[2]);
        Some(match pname.0 {
            gl::FOG_MODE => Values::token(fog.fog.mode),
            gl::FOG_COLOR => self.fragment_color_values(fog.fog.color),
            gl::FOG_DENSITY => Values::one(fog.fog.density),
            gl::FOG_START => Values::one(fog.fog.start),
            gl::FOG_END => Values::one(fog.fog.end),
            gl::FOG_INDEX => Values::one(fog.index),
            gl::FOG_COORD_SRC => Values::one(if fog.uses_fog_coord { gl::FOG_COORD } else { gl::FRAGMENT_DEPTH }),

            gl::SCISSOR_BOX => rectangle(state.scissor.origin, state.scissor.size),
            gl::SAMPLE_COVERAGE_VALUE => Values::one(state.multisample.coverage.value),
            gl::SAMPLE_COVERAGE_INVERT => Values::one(state.multisample.coverage.invert),
            gl::ALPHA_TEST_FUNC => Values::token(color.alpha_test.compare),
            gl::ALPHA_TEST_REF => self.fragment_color_values([color.alpha_test.reference]),
            gl::ACTIVE_STENCIL_FACE_EXT => Values::one([gl::FRONT, gl::BACK][state.stencil.active_side]),
            gl::STENCIL_FUNC => Values::token(stencil.compare),
            gl::STENCIL_REF => Values::one(stencil.reference.clamp(0, (1 << self.draw_bits().stencil) - 1)),
            gl::STENCIL_VALUE_MASK => Values::mask(stencil.value_mask),
            gl::STENCIL_WRITEMASK => Values::mask(stencil.write_mask),
            gl::STENCIL_FAIL => Values::token(stencil.fail),
            gl::STENCIL_PASS_DEPTH_FAIL => Values::token(stencil.depth_fail),
            gl::STENCIL_PASS_DEPTH_PASS => Values::token(stencil.pass),
            gl::STENCIL_BACK_FUNC => Values::token(back.compare),
            gl::STENCIL_BACK_REF => Values::one(back.reference.clamp(0, (1 << self.draw_bits().stencil) - 1)),
            gl::STENCIL_BACK_VALUE_MASK => Values::mask(back.value_mask),
            gl::STENCIL_BACK_WRITEMASK => Values::mask(back.write_mask),
            gl::STENCIL_BACK_FAIL => Values::token(back.fail),
            gl::STENCIL_BACK_PASS_DEPTH_FAIL => Values::token(back.depth_fail),
            gl::STENCIL_BACK_PASS_DEPTH_PASS => Values::token(back.pass),
            gl::DEPTH_FUNC => Values::token(state.depth.test.compare),
            gl::DEPTH_WRITEMASK => Values::one(state.depth.test.write),

            gl::BLEND_SRC | gl::BLEND_SRC_RGB => Values::token(blend.color.source),
            gl::BLEND_DST | gl::BLEND_DST_RGB => Values::token(blend.color.destination),
            gl::BLEND_SRC_ALPHA => Values::token(blend.alpha.source),
            gl::BLEND_DST_ALPHA => Values::token(blend.alpha.destination),
            gl::BLEND_EQUATION => Values::token(blend.color.equation),
            gl::BLEND_EQUATION_ALPHA => Values::token(blend.alpha.equation),
            gl::BLEND_COLOR => self.fragment_color_values(blend.constant),
            gl::LOGIC_OP_MODE => Values::token(color.logic_op),
            gl::COLOR_WRITEMASK => Values::numbers(color.write_mask),
            gl::INDEX_WRITEMASK => Values::mask(color.index_write_mask),
            gl::CLAMP_FRAGMENT_COLOR => Values::token(color.clamp_fragment_color),
            gl::CLAMP_READ_COLOR => Values::token(color.clamp_read_color),

            gl::COLOR_CLEAR_VALUE => self.fragment_color_values(state.clear.color),
            gl::INDEX_CLEAR_VALUE => Values::one(state.clear.index),
            gl::DEPTH_CLEAR_VALUE => Values::normalized([state.clear.depth]),
            gl::STENCIL_CLEAR_VALUE => Values::one(state.clear.stencil),
            gl::ACCUM_CLEAR_VALUE => Values::normalized(state.clear.accum),
            _ => return None,
        })
    }
}

fn rectangle(origin: [i32; 2], size: [u32; 2]) -> Values {
    Values::numbers(origin.map(f64::from).into_iter().chain(size.map(f64::from)))
}
