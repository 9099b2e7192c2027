//! Transform feedback and its objects (OpenGL ES 3.0, section 2.15).

use super::indexed_buffers::BufferRange;
use super::{Context, Names};
use crate::api::{Address, GlResult, Pname, Values, fail, gl, require, token_enum};
use crate::geometry::Topology;

const BUFFERS: usize = 4;
const SEPARATE_COMPONENTS: usize = 4;
const INTERLEAVED_COMPONENTS: usize = 64;

token_enum! {
    pub enum FeedbackTarget { TransformFeedback = TRANSFORM_FEEDBACK }
}

/// What lasts from glBeginTransformFeedback to glEndTransformFeedback.
struct Recording {
    topology: Topology,
    program: u32,
    paused: bool,
    /// How many words a vertex takes in each buffer.
    words: Vec<usize>,
    /// How many vertices have been written.
    vertices: usize,
}

#[derive(Default)]
pub struct TransformFeedback {
    pub buffers: [BufferRange; BUFFERS],
    recording: Option<Recording>,
}

impl TransformFeedback {
    pub fn is_active(&self) -> bool {
        self.recording.is_some()
    }

    #[inline]
    pub fn is_capturing(&self) -> bool {
        self.recording.as_ref().is_some_and(|recording| !recording.paused)
    }
}

#[derive(Default)]
pub struct TransformFeedbacks {
    /// The bound object's contents live here; its place in `objects` holds the default object's meanwhile.
    pub current: TransformFeedback,
    bound_name: u32,
    pub objects: Names<TransformFeedback>,
}

impl Context {
    pub fn gen_transform_feedbacks(&mut self, count: usize) -> GlResult<Vec<u32>> {
        self.transform_feedbacks.objects.generate(count)
    }

    pub fn is_transform_feedback(&mut self, name: u32) -> bool {
        self.transform_feedbacks.objects.get(name).is_some()
    }

    pub fn bind_transform_feedback(&mut self, _: FeedbackTarget, name: u32) -> GlResult {
        self.require_no_capture()?;
        let TransformFeedbacks { current, bound_name, objects } = &mut self.transform_feedbacks;
        let exists = name == 0 || objects.is_reserved(name);
        require!(exists, InvalidOperation, "{name} is not from glGenTransformFeedbacks");
        for name in [std::mem::replace(bound_name, name), name].into_iter().filter(|&name| name != 0) {
            std::mem::swap(current, objects.get_or_create(name, TransformFeedback::default));
        }
        Ok(())
    }

    pub fn delete_transform_feedbacks(&mut self, count: usize, names: Address) -> GlResult {
        let names = self.client.read::<u32>(names, count)?;
        let TransformFeedbacks { current, bound_name, objects } = &self.transform_feedbacks;
        for &name in names.iter().filter(|&&name| name != 0) {
            let object = if name == *bound_name { Some(current) } else { objects.get(name) };
            let is_active = object.is_some_and(TransformFeedback::is_active);
            require!(!is_active, InvalidOperation, "transform feedback object {name} is active");
        }
        for name in names.into_iter().filter(|&name| name != 0) {
            if name == self.transform_feedbacks.bound_name {
                self.bind_transform_feedback(FeedbackTarget::TransformFeedback, 0)?;
            }
            self.transform_feedbacks.objects.remove(name);
        }
        Ok(())
    }

    pub fn begin_transform_feedback(&mut self, topology: Topology) -> GlResult {
        let is_separate = matches!(topology, Topology::Points | Topology::Lines | Topology::Triangles);
        require!(is_separate, InvalidEnum, "primitiveMode is not GL_POINTS, GL_LINES or GL_TRIANGLES");
        let (program, words) = (self.current_program(), self.captured_words().unwrap_or_default());
        let object = &mut self.transform_feedbacks.current;
        require!(!object.is_active(), InvalidOperation, "transform feedback is already active");
        require!(!words.is_empty(), InvalidOperation, "no program with transform feedback varyings is in use");
        if let Some(index) = object.buffers[..words.len()].iter().position(|range| range.buffer.is_none()) {
            return fail!(InvalidOperation, "no buffer is bound to transform feedback index {index}");
        }
        object.recording = Some(Recording { topology, program, paused: false, words, vertices: 0 });
        Ok(())
    }

    /// Fails unless a draw of `primitives` can be captured whole.
    pub(super) fn check_capture(&self, topology: Topology, primitives: usize) -> GlResult {
        let TransformFeedback { buffers, recording: Some(recording) } = &self.transform_feedbacks.current else {
            return Ok(());
        };
        let begun = recording.topology;
        require!(topology == begun, InvalidOperation, "transform feedback was begun for {begun:?}");
        let vertices = primitives.saturating_mul(topology.corners()).saturating_add(recording.vertices);
        for (index, (range, words)) in buffers.iter().zip(&recording.words).enumerate() {
            let Some(buffer) = &range.buffer else { continue };
            let room = range.within(buffer.read()?.len()).len() / (4 * words);
            require!(
                vertices <= room,
                InvalidOperation,
                "transform feedback buffer {index} holds {room} vertices, not {vertices}"
            );
        }
        Ok(())
    }

    /// Appends vertices to the buffers. Each is `stride` words of `outputs`, and starts with its varyings.
    pub(super) fn write_captured(&mut self, outputs: &[u32], stride: usize) -> GlResult {
        let TransformFeedback { buffers, recording: Some(recording) } = &mut self.transform_feedbacks.current else {
            return Ok(());
        };
        let mut first = 0;
        for (range, &words) in buffers.iter().zip(&recording.words) {
            if let Some(buffer) = &range.buffer {
                let mut bytes = buffer.write()?;
                let range = range.within(bytes.len());
                let places = bytes[range].chunks_exact_mut(4 * words).skip(recording.vertices);
                for (to, vertex) in places.zip(outputs.chunks_exact(stride)) {
                    to.copy_from_slice(bytemuck::cast_slice(&vertex[first..][..words]));
                }
            }
            first += words;
        }
        recording.vertices += outputs.len() / stride;
        Ok(())
    }

    pub fn end_transform_feedback(&mut self) -> GlResult {
        let recording = self.transform_feedbacks.current.recording.take();
        require!(recording.is_some(), InvalidOperation, "transform feedback is not active");
        Ok(())
    }

    pub fn pause_transform_feedback(&mut self, paused: bool) -> GlResult {
        let program = self.current_program();
        let Some(recording) = &mut self.transform_feedbacks.current.recording else {
            return fail!(InvalidOperation, "transform feedback is not active");
        };
        let state = if paused { "already" } else { "not" };
        require!(recording.paused != paused, InvalidOperation, "transform feedback is {state} paused");
        require!(recording.program == program, InvalidOperation, "program {} is not in use", recording.program);
        recording.paused = paused;
        Ok(())
    }

    pub fn require_no_capture(&self) -> GlResult {
        let is_capturing = self.transform_feedbacks.current.is_capturing();
        require!(!is_capturing, InvalidOperation, "transform feedback is active and not paused");
        Ok(())
    }

    pub fn require_not_captured(&self, program: u32) -> GlResult {
        let TransformFeedbacks { current, objects, .. } = &self.transform_feedbacks;
        let mut recordings = objects.objects().chain([current]).flat_map(|object| &object.recording);
        let is_used = recordings.any(|recording| recording.program == program);
        require!(!is_used, InvalidOperation, "an active transform feedback object uses program {program}");
        Ok(())
    }

    pub(super) fn transform_feedback_state(&self, pname: Pname) -> Option<Values> {
        let TransformFeedbacks { current, bound_name, .. } = &self.transform_feedbacks;
        Some(match pname.0 {
            gl::TRANSFORM_FEEDBACK_BINDING => Values::one(*bound_name),
            gl::TRANSFORM_FEEDBACK_ACTIVE => Values::one(current.is_active()),
            gl::TRANSFORM_FEEDBACK_PAUSED => Values::one(current.is_active() && !current.is_capturing()),
            gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS => Values::count(BUFFERS),
            gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS => Values::count(SEPARATE_COMPONENTS),
            gl::MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS => Values::count(INTERLEAVED_COMPONENTS),
            _ => return None,
        })
    }
}
