//! The matrix stacks, the viewport and the clip planes (OpenGL 1.5, sections 2.11 and 2.12).

use crate::api::{GlResult, Token, Values, fail, gl, require};
use crate::context::Context;
use crate::context::tokens::ClipPlaneName;
use crate::geometry::Matrix;
use crate::raster::{MAX_TARGET_SIZE, TEXTURE_UNITS};
use crate::shader::limits::PROGRAM_MATRICES;

/// Of every stack, counting its top.
pub const MAX_MATRIX_STACK_DEPTH: usize = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MatrixMode {
    #[default]
    Modelview,
    Projection,
    Color,
    Texture,
    Program(u8),
}

impl Token for MatrixMode {
    #[inline]
    fn from_token(token: u32) -> Option<Self> {
        Some(match token {
            gl::MODELVIEW => Self::Modelview,
            gl::PROJECTION => Self::Projection,
            gl::COLOR => Self::Color,
            gl::TEXTURE => Self::Texture,
            _ => {
                Self::Program(token.checked_sub(gl::MATRIX0_ARB).filter(|&index| index < PROGRAM_MATRICES as u32)? as u8)
            }
        })
    }

    fn token(self) -> u32 {
        match self {
            Self::Modelview => gl::MODELVIEW,
            Self::Projection => gl::PROJECTION,
            Self::Color => gl::COLOR,
            Self::Texture => gl::TEXTURE,
            Self::Program(index) => gl::MATRIX0_ARB + u32::from(index),
        }
    }
}

/// What lies under the tops.
#[derive(Default)]
pub struct MatrixStacks {
    pub mode: MatrixMode,
    /// By `stack_index`.
    below: [Vec<Matrix>; 3 + TEXTURE_UNITS + PROGRAM_MATRICES],
}

impl Context {
    #[inline]
    fn stack_index(&self, mode: MatrixMode) -> usize {
        match mode {
            MatrixMode::Modelview => 0,
            MatrixMode::Projection => 1,
            MatrixMode::Color => 2,
            MatrixMode::Texture => 3 + self.state.active_unit,
            MatrixMode::Program(index) => 3 + TEXTURE_UNITS + usize::from(index),
        }
    }

    #[inline]
    fn top(&self, mode: MatrixMode) -> &Matrix {
        match mode {
            MatrixMode::Modelview => &self.state.modelview,
            MatrixMode::Projection => &self.state.projection,
            MatrixMode::Color => &self.state.color_matrix,
            MatrixMode::Program(index) => &self.state.program_matrices[usize::from(index)],
            MatrixMode::Texture => &self.state.texture_matrices[self.state.active_unit],
        }
    }

    #[inline]
    fn edited_mode(&self) -> GlResult<MatrixMode> {
        let mode = self.state.matrix_stacks.mode;
        if matches!(mode, MatrixMode::Texture) { self.coordinate_unit().map(|_| mode) } else { Ok(mode) }
    }

    #[inline]
    fn edit_top(&mut self) -> GlResult<&mut Matrix> {
        let (mode, state) = (self.edited_mode()?, &mut self.state);
        Ok(match mode {
            MatrixMode::Modelview => state.modelview.edit(),
            MatrixMode::Projection => state.projection.edit(),
            MatrixMode::Color => state.color_matrix.edit(),
            MatrixMode::Program(index) => &mut state.program_matrices.edit()[usize::from(index)],
            MatrixMode::Texture => &mut state.texture_matrices.edit()[state.active_unit],
        })
    }

    #[inline]
    fn load_top(&mut self, matrix: Matrix) -> GlResult {
        if *self.top(self.edited_mode()?) != matrix {
            *self.edit_top()? = matrix;
        }
        Ok(())
    }

    #[inline]
    fn multiply_top(&mut self, right: &Matrix) -> GlResult {
        let top = self.edit_top()?;
        *top = &*top * right;
        Ok(())
    }

    #[inline]
    pub fn matrix_mode(&mut self, mode: MatrixMode) -> GlResult {
        let offered = mode != MatrixMode::Color || self.profile.knows(gl::COLOR_MATRIX);
        require!(offered, InvalidEnum, "mode {:#06x} needs GL_ARB_imaging", mode.token());
        self.state.matrix_stacks.mode = mode;
        Ok(())
    }

    #[inline]
    pub fn push_matrix(&mut self) -> GlResult {
        let mode = self.edited_mode()?;
        let (top, index) = (*self.top(mode), self.stack_index(mode));
        let below = &mut self.state.matrix_stacks.below[index];
        let has_room = below.len() + 1 < MAX_MATRIX_STACK_DEPTH;
        require!(has_room, StackOverflow, "the {:#06x} stack is full at {MAX_MATRIX_STACK_DEPTH}", mode.token());
        below.push(top);
        Ok(())
    }

    #[inline]
    pub fn pop_matrix(&mut self) -> GlResult {
        let mode = self.edited_mode()?;
        let index = self.stack_index(mode);
        let Some(matrix) = self.state.matrix_stacks.below[index].pop() else {
            return fail!(StackUnderflow, "the {:#06x} stack has no pushed matrix", mode.token());
        };
        self.load_top(matrix)
    }

    #[inline]
    pub fn load_identity(&mut self) -> GlResult {
        self.load_top(Matrix::IDENTITY)
    }

    #[inline]
    pub fn load_matrix(&mut self, elements: [f32; 16], transposed: bool) -> GlResult {
        self.load_top(from_elements(elements, transposed))
    }

    #[inline]
    pub fn mult_matrix(&mut self, elements: [f32; 16], transposed: bool) -> GlResult {
        self.multiply_top(&from_elements(elements, transposed))
    }

    #[inline]
    pub fn translate(&mut self, x: f32, y: f32, z: f32) -> GlResult {
        let top = self.edit_top()?;
        top.0[3] = top.transform([x, y, z, 1.0]);
        Ok(())
    }

    #[inline]
    pub fn scale(&mut self, x: f32, y: f32, z: f32) -> GlResult {
        for (column, factor) in self.edit_top()?.0.iter_mut().zip([x, y, z]) {
            *column = column.map(|element| element * factor);
        }
        Ok(())
    }

    pub fn rotate(&mut self, degrees: f32, x: f32, y: f32, z: f32) -> GlResult {
        let Some([x, y, z]) = unit_axis([x, y, z]).filter(|_| degrees != 0.0) else {
            return self.edited_mode().map(drop);
        };
        let (sin, cos) = libm::sincosf(f64::from(degrees).to_radians() as f32);
        // In this form the diagonal is exactly 1 on a coordinate axis.
        let diagonal = |a: f32| a * a + cos * (1.0 - a * a);
        let rest = 1.0 - cos;
        let (xy, xz, yz) = (x * y * rest, x * z * rest, y * z * rest);
        let rotation = [
            [diagonal(x), xy + z * sin, xz - y * sin],
            [xy - z * sin, diagonal(y), yz + x * sin],
            [xz + y * sin, yz - x * sin, diagonal(z)],
        ];
        let top = &mut self.edit_top()?.0;
        let old = *top;
        for (column, [a, b, c]) in top.iter_mut().zip(rotation) {
            *column = std::array::from_fn(|row| old[0][row] * a + old[1][row] * b + old[2][row] * c);
        }
        Ok(())
    }

    pub fn frustum(&mut self, bounds: [f64; 6]) -> GlResult {
        let [.., near, far] = bounds;
        require!(near > 0.0 && far > 0.0, InvalidValue, "zNear {near} and zFar {far} must both be positive");
        let ([width, height, depth], [x, y, z]) = sizes_and_shifts(bounds)?;
        self.multiply_top(&narrow([
            [2.0 * near / width, 0.0, 0.0, 0.0],
            [0.0, 2.0 * near / height, 0.0, 0.0],
            [x, y, -z, -1.0],
            [0.0, 0.0, -2.0 * far * near / depth, 0.0],
        ]))
    }

    pub fn ortho(&mut self, bounds: [f64; 6]) -> GlResult {
        let ([width, height, depth], [x, y, z]) = sizes_and_shifts(bounds)?;
        self.multiply_top(&narrow([
            [2.0 / width, 0.0, 0.0, 0.0],
            [0.0, 2.0 / height, 0.0, 0.0],
            [0.0, 0.0, -2.0 / depth, 0.0],
            [-x, -y, -z, 1.0],
        ]))
    }

    pub fn viewport(&mut self, x: i32, y: i32, width: u32, height: u32) {
        self.follow_window(Some(crate::raster::Rect::new(x, y, width, height)));
        self.state.viewport.set(|viewport| &mut viewport.origin, [x, y]);
        self.state.viewport.set(|viewport| &mut viewport.size, [width, height].map(|n| n.min(MAX_TARGET_SIZE)));
    }

    pub fn depth_range(&mut self, range: [f64; 2]) {
        self.state.viewport.set(|viewport| &mut viewport.depth_range, range.map(super::saturate));
    }

    pub fn clip_plane(&mut self, plane: ClipPlaneName, equation: [f32; 4]) {
        let equation = self.plane_in_eye_coordinates(equation);
        self.state.transform.set(|transform| &mut transform.clip_planes[plane.0], equation);
    }

    pub fn get_clip_plane(&mut self, plane: ClipPlaneName) -> Values {
        Values::numbers(self.state.transform.clip_planes[plane.0])
    }

    pub(super) fn plane_in_eye_coordinates(&self, equation: [f32; 4]) -> [f32; 4] {
        self.state.modelview.inverse().transform_row(equation)
    }

    pub(super) fn matrix_values(&self, mode: MatrixMode, transposed: bool) -> Values {
        let matrix = if transposed { self.top(mode).transposed() } else { *self.top(mode) };
        Values::numbers(matrix.0.into_iter().flatten())
    }

    pub(super) fn matrix_stack_depth(&self, mode: MatrixMode) -> Values {
        Values::count(self.state.matrix_stacks.below[self.stack_index(mode)].len() + 1)
    }
}

#[inline]
fn from_elements(elements: [f32; 16], transposed: bool) -> Matrix {
    let matrix = Matrix(bytemuck::cast(elements));
    if transposed { matrix.transposed() } else { matrix }
}

fn narrow(columns: [[f64; 4]; 4]) -> Matrix {
    Matrix(columns.map(|column| column.map(|element| element as f32)))
}

/// `None` for a vector without a direction; programs that rotate about one expect nothing to happen.
#[inline]
fn unit_axis(axis: [f32; 3]) -> Option<[f32; 3]> {
    let [x, y, z] = axis.map(f64::from);
    let squared = x * x + y * y + z * z;
    if squared == 1.0 {
        return Some(axis);
    }
    let scale = 1.0 / squared.sqrt();
    squared.is_normal().then(|| [x, y, z].map(|component| (component * scale) as f32))
}

/// For each axis of a viewing volume: high - low, and (high + low) / (high - low).
fn sizes_and_shifts(bounds: [f64; 6]) -> GlResult<([f64; 3], [f64; 3])> {
    for (pair, names) in bounds.chunks(2).zip(["left and right", "bottom and top", "zNear and zFar"]) {
        require!(pair[0] != pair[1], InvalidValue, "{names} are both {}", pair[0]);
    }
    let sizes = [0, 2, 4].map(|low| bounds[low + 1] - bounds[low]);
    Ok((sizes, [0, 1, 2].map(|axis| (bounds[2 * axis + 1] + bounds[2 * axis]) / sizes[axis])))
}
