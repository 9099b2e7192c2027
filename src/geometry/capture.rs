//! Runs a vertex shader for the outputs that transform feedback records (OpenGL ES 3.0, section 2.15.2).

use super::programmed::channel;
use super::{Constants, Part, VertexShader};
use crate::raster::Sampler;
use crate::shader::{Machine, Port, WIDTH};
use crate::simd::{LANES, Vec4, first_lanes};

/// Working memory.
#[derive(Default)]
pub struct Capturer {
    machine: Machine,
    sampler: Option<Box<Sampler>>,
}

impl Capturer {
    /// Sets `outputs` to the same number of words for each of the part's vertices.
    pub fn run(
        &mut self,
        shader: &VertexShader,
        part: &Part,
        values: &[Vec4],
        constants: &Constants,
        outputs: &mut Vec<u32>,
    ) {
        let (bound, sampler) = (&shader.shader.bound, &mut self.sampler);
        let captured: Vec<_> = (0..=u8::MAX).map_while(|n| bound.code.output(Port::Captured(n))).flatten().collect();
        let mut frame = self.machine.frame(bound);
        outputs.clear();
        outputs.resize(part.vertices * captured.len(), 0);
        for start in (0..part.vertices).step_by(WIDTH * LANES) {
            let count = (part.vertices - start).min(WIDTH * LANES);
            let live: [u16; WIDTH] = std::array::from_fn(|index| first_lanes(count.saturating_sub(index * LANES)));
            let live = &live[..count.div_ceil(LANES)];
            for (port, registers) in &bound.code.inputs {
                let channel = channel(*port);
                let (given, step) = match channel.as_generic() {
                    _ if part.streamed & channel.bit() != 0 => {
                        (&values[part.starts[channel.index()] as usize + start..], 1)
                    }
                    Some(generic) => (&shader.generics.0[generic..], 0),
                    None => (&constants.0[channel.index()..], 0),
                };
                for (c, register) in registers.iter().enumerate().filter_map(|(c, register)| Some((c, (*register)?))) {
                    let lanes = frame.register(register).iter_mut().flat_map(|vector| &mut vector.0);
                    lanes.take(count).enumerate().for_each(|(vertex, lane)| *lane = given[vertex * step][c]);
                }
            }
            frame.run(live, &mut |lookup, frame| {
                sampler.get_or_insert_default().look_up(&shader.shader, lookup, frame, live)
            });
            for (word, &&operand) in captured.iter().enumerate() {
                let lanes = (0..live.len()).flat_map(|index| frame.get(operand, index).0);
                for (vertex, lane) in (start..start + count).zip(lanes) {
                    outputs[vertex * captured.len() + word] = lane.to_bits();
                }
            }
        }
    }
}
