//! glPushAttrib, glPushClientAttrib and their pops (OpenGL 1.5, section 6.1.15).

use super::State;
use crate::api::{GlResult, Pname, Values, fail, gl, require};
use crate::context::{BufferTarget, Context};

pub const MAX_ATTRIB_STACK_DEPTH: usize = 16;

/// Puts one group back as it was.
type Restore = Box<dyn FnOnce(&mut Context) -> GlResult + Send>;

/// A group's bit, and how to save it.
type Group = (u32, fn(&mut Context) -> Restore);

#[derive(Default)]
pub struct AttributeStacks {
    /// The server's and the client's.
    frames: [Vec<Vec<Restore>>; 2],
}

#[derive(Clone, Copy)]
pub enum AttributeStack {
    Server,
    Client,
}

fn restore(action: impl FnOnce(&mut Context) + Send + 'static) -> Restore {
    Box::new(|gl| {
        action(gl);
        Ok(())
    })
}

/// Saves whole members of `State`.
macro_rules! members {
    ($($member:ident),+) => {
        |gl| {
            $(let $member = Clone::clone(&*gl.state.$member);)+
            restore(move |gl| { $(gl.state.$member.assign($member);)+ })
        }
    };
}

/// Saves values that no draw tracks.
macro_rules! values {
    ($($($path:ident).+),+) => {
        |gl| {
            let saved = ($(gl.$($path).+,)+);
            restore(move |gl| ($(gl.$($path).+,)+) = saved)
        }
    };
}

/// In the order of restoring. The current colour comes last, when it is settled whether materials follow it.
const SERVER_GROUPS: &[Group] = &[
    (gl::ACCUM_BUFFER_BIT, values!(state.clear.accum)),
    (gl::COLOR_BUFFER_BIT, members!(color)),
    (gl::COLOR_BUFFER_BIT, values!(state.clear.color, state.clear.exact_color, state.clear.index)),
    (gl::COLOR_BUFFER_BIT, save_draw_buffer),
    (gl::DEPTH_BUFFER_BIT, members!(depth)),
    (gl::DEPTH_BUFFER_BIT, values!(state.clear.depth)),
    (gl::ENABLE_BIT, save_flags),
    (gl::ENABLE_BIT, values!(pixels.transfer.modes.enabled)),
    (gl::EVAL_BIT, members!(evaluation)),
    (gl::FOG_BIT, members!(fog)),
    (gl::HINT_BIT, values!(state.hints)),
    (gl::LIGHTING_BIT, save_lighting),
    (gl::LINE_BIT, members!(line)),
    (gl::MULTISAMPLE_BIT, members!(multisample)),
    (gl::PIXEL_MODE_BIT, values!(pixels.transfer.modes)),
    (gl::PIXEL_MODE_BIT, save_read_buffer),
    (gl::POINT_BIT, members!(point)),
    (gl::POINT_BIT, save_coord_replace),
    (gl::POLYGON_BIT, members!(polygon)),
    (gl::POLYGON_STIPPLE_BIT, members!(polygon_stipple)),
    (gl::SCISSOR_BIT, members!(scissor)),
    (gl::STENCIL_BUFFER_BIT, members!(stencil)),
    (gl::STENCIL_BUFFER_BIT, values!(state.clear.stencil)),
    (gl::TEXTURE_BIT, save_units),
    (gl::TEXTURE_BIT, save_textures),
    (gl::TRANSFORM_BIT, members!(transform)),
    (gl::TRANSFORM_BIT, values!(state.matrix_stacks.mode)),
    (gl::VIEWPORT_BIT, members!(viewport)),
    (gl::CURRENT_BIT, values!(drawing.raster_position)),
    (gl::CURRENT_BIT, save_current),
    (gl::CURRENT_BIT, members!(generics)),
    (gl::LIST_BIT, values!(lists.base)),
];

const CLIENT_GROUPS: &[Group] = &[
    (gl::CLIENT_PIXEL_STORE_BIT, values!(pixels.stores)),
    (gl::CLIENT_PIXEL_STORE_BIT, |gl| save_binding(gl, BufferTarget::PixelPack)),
    (gl::CLIENT_PIXEL_STORE_BIT, |gl| save_binding(gl, BufferTarget::PixelUnpack)),
    (gl::CLIENT_VERTEX_ARRAY_BIT, |gl| save_binding(gl, BufferTarget::Array)),
    (gl::CLIENT_VERTEX_ARRAY_BIT, values!(arrays.client_unit, arrays.locked)),
    (gl::CLIENT_VERTEX_ARRAY_BIT, save_arrays),
];

fn save_draw_buffer(gl: &mut Context) -> Restore {
    let buffers = gl.selected_draw_buffers();
    Box::new(move |gl| gl.restore_draw_buffers(&buffers))
}

fn save_read_buffer(gl: &mut Context) -> Restore {
    let buffer = gl.selected_read_buffer();
    Box::new(move |gl| gl.read_buffer(buffer))
}

fn save_flags(gl: &mut Context) -> Restore {
    let flags = gl.flags();
    let State { units, color, shading, .. } = &gl.state;
    let unit_flags = units.each_ref().map(|unit| (unit.enabled, unit.texgen.map(|generator| generator.enabled)));
    let clamps = [shading.clamp_vertex_color, color.clamp_fragment_color, color.clamp_read_color];
    restore(move |gl| {
        gl.set_flags(flags);
        let state = &mut gl.state;
        for (unit, (targets, generators)) in unit_flags.into_iter().enumerate() {
            state.units.set(|units| &mut units[unit].enabled, targets);
            for (coord, on) in generators.into_iter().enumerate() {
                state.units.set(|units| &mut units[unit].texgen[coord].enabled, on);
            }
        }
        state.shading.set(|shading| &mut shading.clamp_vertex_color, clamps[0]);
        state.color.set(|color| &mut color.clamp_fragment_color, clamps[1]);
        state.color.set(|color| &mut color.clamp_read_color, clamps[2]);
    })
}

fn save_lighting(gl: &mut Context) -> Restore {
    gl.settle_materials();
    let save: fn(&mut Context) -> Restore = members!(lighting, materials, shading);
    save(gl)
}

fn save_coord_replace(gl: &mut Context) -> Restore {
    let saved = gl.state.units.each_ref().map(|unit| unit.env.coord_replace);
    restore(move |gl| {
        for (unit, on) in saved.into_iter().enumerate() {
            gl.state.units.set(|units| &mut units[unit].env.coord_replace, on);
        }
    })
}

fn save_units(gl: &mut Context) -> Restore {
    let (mut units, active_unit) = (*gl.state.units, gl.state.active_unit);
    let upper_environments = gl.state.upper_environments.clone();
    restore(move |gl| {
        // GL_COORD_REPLACE belongs to the point group.
        for (saved, now) in units.iter_mut().zip(gl.state.units.iter()) {
            saved.env.coord_replace = now.env.coord_replace;
        }
        gl.state.units.assign(units);
        gl.state.active_unit = active_unit;
        if gl.state.upper_environments != upper_environments {
            gl.state.upper_environments = upper_environments;
            gl.note_edit();
        }
    })
}

fn save_textures(gl: &mut Context) -> Restore {
    let textures = gl.save_textures();
    restore(move |gl| gl.restore_textures(&textures))
}

fn save_current(gl: &mut Context) -> Restore {
    let current = gl.current_attributes();
    restore(move |gl| gl.set_current_attributes(&current))
}

fn save_binding(gl: &mut Context, target: BufferTarget) -> Restore {
    let buffer = gl.bound_buffer(target).cloned();
    restore(move |gl| *gl.buffer_binding(target) = buffer.filter(|buffer| gl.has_its_name(buffer)))
}

/// An object that was deleted meanwhile does not come back.
fn save_arrays(gl: &mut Context) -> Restore {
    let (name, mut arrays) = (gl.arrays.bound_name, gl.arrays.current.clone());
    restore(move |gl| {
        if gl.bind_vertex_array(name).is_ok() {
            arrays.elements.take_if(|buffer| !gl.has_its_name(buffer));
            gl.arrays.current = arrays;
        }
    })
}

impl Context {
    pub fn push_attributes(&mut self, stack: AttributeStack, mask: u32) -> GlResult {
        let has_room = self.attribute_stacks.frames[stack as usize].len() < MAX_ATTRIB_STACK_DEPTH;
        require!(has_room, StackOverflow, "the attribute stack is full at {MAX_ATTRIB_STACK_DEPTH}");
        let groups = [SERVER_GROUPS, CLIENT_GROUPS][stack as usize].iter().filter(|(bit, _)| mask & bit != 0);
        let mut frame = Vec::with_capacity(SERVER_GROUPS.len());
        frame.extend(groups.map(|(_, save)| save(self)));
        self.attribute_stacks.frames[stack as usize].push(frame);
        Ok(())
    }

    /// A draw or read buffer that the framebuffer now bound lacks is an error, but the rest is still restored.
    pub fn pop_attributes(&mut self, stack: AttributeStack) -> GlResult {
        let Some(frame) = self.attribute_stacks.frames[stack as usize].pop() else {
            return fail!(StackUnderflow, "the attribute stack is empty");
        };
        let mut result = Ok(());
        for restore in frame {
            result = result.and(restore(self));
        }
        result
    }

    /// glXCopyContext. A draw or read buffer that this context lacks stays as it is.
    pub fn copy_attributes_from(&mut self, source: &mut Context, mask: u32) {
        for (_, save) in SERVER_GROUPS.iter().filter(|(bit, _)| mask & bit != 0) {
            let _ = save(source)(self);
        }
    }

    pub(super) fn attribute_stack_state(&self, pname: Pname) -> Option<Values> {
        let stack = [gl::ATTRIB_STACK_DEPTH, gl::CLIENT_ATTRIB_STACK_DEPTH].iter().position(|&name| name == pname.0)?;
        Some(Values::count(self.attribute_stacks.frames[stack].len()))
    }
}
