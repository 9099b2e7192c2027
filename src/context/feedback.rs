//! Selection and feedback (OpenGL 1.5, sections 5.2 and 5.3).

use super::Context;
use crate::api::{Address, ClientMemory, GlResult, Pname, Token, Values, fail, gl, require, token_enum};
use crate::geometry::{Attribute, Attributes};

const MAX_NAME_STACK_DEPTH: usize = 128;

token_enum! {
    #[derive(Default)]
    pub enum RenderMode { #[default] Render = RENDER, Select = SELECT, Feedback = FEEDBACK }
}

token_enum! {
    #[derive(Default)]
    pub enum FeedbackLayout {
        #[default]
        Xy = _2D,
        Xyz = _3D,
        XyzColor = _3D_COLOR,
        XyzColorTexture = _3D_COLOR_TEXTURE,
        XyzwColorTexture = _4D_COLOR_TEXTURE,
    }
}

token_enum! {
    pub enum Reported {
        Point = POINT_TOKEN,
        Line = LINE_TOKEN,
        ResetLine = LINE_RESET_TOKEN,
        Polygon = POLYGON_TOKEN,
        Bitmap = BITMAP_TOKEN,
        DrawPixels = DRAW_PIXEL_TOKEN,
        CopyPixels = COPY_PIXEL_TOKEN,
    }
}

/// An array of 32-bit words in the program's memory.
#[derive(Default)]
struct Output {
    address: Option<Address>,
    size: usize,
    written: usize,
    overflowed: bool,
}

impl Output {
    fn new(client: &dyn ClientMemory, address: Address, size: usize) -> GlResult<Self> {
        client.bytes_mut(address, size.saturating_mul(4))?;
        Ok(Self { address: Some(address), size, ..Self::default() })
    }

    fn append(&mut self, client: &'static dyn ClientMemory, words: &[u32]) {
        let fitting = &words[..words.len().min(self.size - self.written)];
        let at = Address(self.address.unwrap_or_default().0 + 4 * self.written);
        self.overflowed |= client.write(at, fitting).is_err() || fitting.len() < words.len();
        self.written += fitting.len();
    }

    /// What glRenderMode returns.
    fn restart(&mut self, count: usize) -> i32 {
        self.written = 0;
        if std::mem::take(&mut self.overflowed) { -1 } else { count as i32 }
    }
}

#[derive(Default)]
pub struct Feedback {
    mode: RenderMode,
    selection: Output,
    names: Vec<u32>,
    /// The least and greatest depth since the name stack last changed.
    hit: Option<[f32; 2]>,
    hits: usize,
    feedback: Output,
    layout: FeedbackLayout,
}

impl Context {
    #[inline]
    pub(super) fn render_mode(&self) -> RenderMode {
        self.feedback.mode
    }

    /// Takes a primitive after clipping and culling. A position is window x, y and z, and clip w.
    pub(super) fn report_primitive(&mut self, kind: Reported, vertices: &[Attributes]) {
        match self.feedback.mode {
            RenderMode::Render => {}
            RenderMode::Select => {
                for z in vertices.iter().map(|vertex| vertex[Attribute::POSITION][2]) {
                    let [near, far] = self.feedback.hit.unwrap_or([z, z]);
                    self.feedback.hit = Some([near.min(z), far.max(z)]);
                }
            }
            RenderMode::Feedback => {
                self.feed(&[kind.token() as f32]);
                if kind == Reported::Polygon {
                    self.feed(&[vertices.len() as f32]);
                }
                vertices.iter().for_each(|vertex| self.feed_vertex(vertex));
            }
        }
    }

    fn feed(&mut self, values: &[f32]) {
        self.feedback.feedback.append(self.client, bytemuck::cast_slice(values));
    }

    fn feed_vertex(&mut self, vertex: &Attributes) {
        let layout = self.feedback.layout as usize;
        self.feed(&vertex[Attribute::POSITION][..[2, 3, 3, 3, 4][layout]]);
        if layout >= FeedbackLayout::XyzColor as usize {
            self.feed(if self.visual.indexed {
                &vertex[Attribute::COLOR_INDEX][..1]
            } else {
                &vertex[Attribute::COLOR]
            });
        }
        if layout >= FeedbackLayout::XyzColorTexture as usize {
            self.feed(&vertex[Attribute::tex_coord(0)]);
        }
    }

    /// Writes the record of the hits so far, before the names change.
    fn record_hit(&mut self) {
        self.finish_drawing();
        let Feedback { selection, names, hit, hits, .. } = &mut self.feedback;
        if let Some(depths) = hit.take() {
            let [near, far] = depths.map(|z| (f64::from(z) * f64::from(u32::MAX) + 0.5) as u32);
            selection.append(self.client, &[names.len() as u32, near, far]);
            selection.append(self.client, names);
            *hits += 1;
        }
    }

    pub fn set_render_mode(&mut self, mode: RenderMode) -> GlResult<i32> {
        let Feedback { selection, feedback, .. } = &self.feedback;
        match mode {
            RenderMode::Select => require!(selection.address.is_some(), InvalidOperation, "glSelectBuffer comes first"),
            RenderMode::Feedback => {
                require!(feedback.address.is_some(), InvalidOperation, "glFeedbackBuffer comes first")
            }
            RenderMode::Render => {}
        }
        self.record_hit();
        let state = &mut self.feedback;
        state.names.clear();
        Ok(match std::mem::replace(&mut state.mode, mode) {
            RenderMode::Render => 0,
            RenderMode::Select => state.selection.restart(std::mem::take(&mut state.hits)),
            RenderMode::Feedback => state.feedback.restart(state.feedback.written),
        })
    }

    pub fn select_buffer(&mut self, size: usize, buffer: Address) -> GlResult {
        require!(self.feedback.mode != RenderMode::Select, InvalidOperation, "the render mode is GL_SELECT");
        self.feedback.selection = Output::new(self.client, buffer, size)?;
        Ok(())
    }

    pub fn feedback_buffer(&mut self, size: usize, layout: FeedbackLayout, buffer: Address) -> GlResult {
        require!(self.feedback.mode != RenderMode::Feedback, InvalidOperation, "the render mode is GL_FEEDBACK");
        self.feedback.feedback = Output::new(self.client, buffer, size)?;
        self.feedback.layout = layout;
        Ok(())
    }

    pub fn pass_through(&mut self, value: f32) {
        if self.feedback.mode == RenderMode::Feedback {
            self.finish_drawing();
            self.feed(&[gl::PASS_THROUGH_TOKEN as f32, value]);
        }
    }

    /// Outside selection, the name commands are ignored.
    fn edit_names(&mut self, edit: impl FnOnce(&mut Vec<u32>) -> GlResult) -> GlResult {
        if self.feedback.mode == RenderMode::Select {
            let mut names = self.feedback.names.clone();
            edit(&mut names)?;
            self.record_hit();
            self.feedback.names = names;
        }
        Ok(())
    }

    pub fn init_names(&mut self) -> GlResult {
        self.edit_names(|names| {
            names.clear();
            Ok(())
        })
    }

    pub fn push_name(&mut self, name: u32) -> GlResult {
        self.edit_names(|names| {
            require!(names.len() < MAX_NAME_STACK_DEPTH, StackOverflow, "the stack holds {MAX_NAME_STACK_DEPTH} names");
            names.push(name);
            Ok(())
        })
    }

    pub fn pop_name(&mut self) -> GlResult {
        self.edit_names(|names| {
            names.pop().map_or_else(|| fail!(StackUnderflow, "the name stack is empty"), |_| Ok(()))
        })
    }

    pub fn load_name(&mut self, name: u32) -> GlResult {
        self.edit_names(|names| {
            require!(names.pop().is_some(), InvalidOperation, "the name stack is empty");
            names.push(name);
            Ok(())
        })
    }

    pub(super) fn feedback_state(&self, pname: Pname) -> Option<Values> {
        let state = &self.feedback;
        Some(match pname.0 {
            gl::RENDER_MODE => Values::token(state.mode),
            gl::NAME_STACK_DEPTH => Values::one(state.names.len() as u32),
            gl::MAX_NAME_STACK_DEPTH => Values::one(MAX_NAME_STACK_DEPTH as u32),
            gl::SELECTION_BUFFER_SIZE => Values::one(state.selection.size as u32),
            gl::FEEDBACK_BUFFER_SIZE => Values::one(state.feedback.size as u32),
            gl::FEEDBACK_BUFFER_TYPE => Values::token(state.layout),
            _ => return None,
        })
    }

    pub(super) fn feedback_address(&self, pname: Pname) -> Option<Address> {
        match pname.0 {
            gl::SELECTION_BUFFER_POINTER => Some(self.feedback.selection.address.unwrap_or_default()),
            gl::FEEDBACK_BUFFER_POINTER => Some(self.feedback.feedback.address.unwrap_or_default()),
            _ => None,
        }
    }
}
