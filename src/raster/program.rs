//! Texturing, colour sum and fog as a list of small steps, each of which runs over many patches at once.

use super::sample::Facts;
use super::*;
use crate::pixel::Base;
use crate::texture::{Sampled, Shape};
use std::sync::Arc;

/// Holds one component of each fragment.
pub type Register = u16;

/// The first two registers hold the weights of a primitive's second and third vertex.
pub const WEIGHTS: Register = 0;

#[derive(Clone, Debug)]
pub struct TextureStage {
    pub unit: usize,
    pub texture: Arc<Sampled>,
    pub(super) facts: Facts,
    pub sprite: bool,
}

/// `to` is the first of the registers that a step writes.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Four components from a colour slot.
    Color {
        slot: u8,
        to: Register,
    },
    /// Four components from the plan's picture.
    Picture {
        to: Register,
    },
    /// Four components from a texture stage, times a factor.
    Sample {
        stage: u8,
        factor: Factor,
        to: Register,
    },
    Fill {
        value: f32,
        to: Register,
    },
    Compute {
        function: Function,
        arguments: [Register; 3],
        to: Register,
    },
    /// The products of `count` consecutive registers.
    Multiply {
        arguments: [Register; 2],
        count: Register,
        to: Register,
    },
    Dot3 {
        left: [Register; 3],
        right: [Register; 3],
        to: Register,
    },
    /// Multiplies, then clamps to [0, 1] if the plan clamps colours.
    Scale {
        from: Register,
        factor: f32,
        to: Register,
    },
    FogFactor {
        to: Register,
    },
}

/// What a texture's colour is multiplied by as it is unpacked. Modulation is too common to take steps of its own.
#[derive(Clone, Copy, Debug)]
pub enum Factor {
    One,
    PrimaryColor,
    /// Four consecutive registers.
    Registers(Register),
}

#[derive(Clone, Copy, Debug)]
pub enum Function {
    Complement,
    Add,
    AddSigned,
    Subtract,
    /// The first where the third is 1, and the second where it is 0.
    Mix,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub steps: Vec<Step>,
    pub color: [Register; 4],
    pub registers: Register,
}

impl Program {
    /// `environment` gives that of a texture unit.
    pub fn new<'a>(plan: &Plan, vertices_are_clamped: bool, environment: impl Fn(usize) -> &'a TextureEnv) -> Self {
        let mut program = Self { steps: Vec::with_capacity(16), color: [0; 4], registers: WEIGHTS + 2 };
        let modulates = |stage: &TextureStage| {
            environment(stage.unit).mode == EnvMode::Modulate && stage.texture.base != Base::Alpha
        };
        // Textures of bytes that have no alpha give 1 for it.
        let is_product = plan.textures.iter().all(|stage| modulates(stage) && stage.facts.is_plain());
        if is_product && vertices_are_clamped && plan.picture.is_none() && !plan.textures.is_empty() {
            let mut factor = Factor::PrimaryColor;
            for stage in 0..plan.textures.len() as u8 {
                program.color = program.wide(4, |to| Step::Sample { stage, factor, to });
                factor = Factor::Registers(program.color[0]);
            }
        } else {
            program.apply_textures(plan, vertices_are_clamped, environment);
        }
        if plan.layout.secondary {
            let secondary = program.interpolate(Layout::SECONDARY);
            for (c, secondary) in secondary.into_iter().enumerate().take(3) {
                let sum = program.compute(Function::Add, [program.color[c], secondary, 0]);
                program.color[c] = program.one(|to| Step::Scale { from: sum, factor: 1.0, to });
            }
        }
        if let Some(fog) = plan.fog {
            program.apply_fog(plan, &fog);
        }
        program
    }

    fn apply_textures<'a>(
        &mut self,
        plan: &Plan,
        vertices_are_clamped: bool,
        environment: impl Fn(usize) -> &'a TextureEnv,
    ) {
        let primary = match &plan.picture {
            Some(picture) if picture.image.format().base.is_color() => self.wide(4, |to| Step::Picture { to }),
            _ => self.interpolate(Layout::COLOR),
        };
        let primary = match plan.clamp_color && !vertices_are_clamped {
            true => primary.map(|from| self.one(|to| Step::Scale { from, factor: 1.0, to })),
            false => primary,
        };
        self.color = primary;

        let mut texels = [None; TEXTURE_UNITS];
        for (stage, texture) in plan.textures.iter().enumerate() {
            texels[texture.unit] =
                Some(self.wide(4, |to| Step::Sample { stage: stage as u8, factor: Factor::One, to }));
        }
        for stage in &plan.textures {
            let inputs = Inputs { env: environment(stage.unit), unit: stage.unit, primary, texels, plan };
            self.apply_environment(&inputs, &stage.texture);
        }
    }

    fn wide(&mut self, count: Register, step: impl FnOnce(Register) -> Step) -> [Register; 4] {
        let first = self.registers;
        self.registers += count;
        self.steps.push(step(first));
        [first, first + 1, first + 2, first + 3]
    }

    fn one(&mut self, step: impl FnOnce(Register) -> Step) -> Register {
        self.wide(1, step)[0]
    }

    fn interpolate(&mut self, slot: usize) -> [Register; 4] {
        self.wide(4, |to| Step::Color { slot: slot as u8, to })
    }

    fn compute(&mut self, function: Function, arguments: [Register; 3]) -> Register {
        self.one(|to| Step::Compute { function, arguments, to })
    }

    fn multiply(&mut self, arguments: [Register; 2]) -> Register {
        if let Some(Step::Multiply { arguments: first, count, to }) = self.steps.last_mut()
            && arguments == first.map(|first| first + *count)
            && arguments.iter().all(|argument| argument < to)
        {
            *count += 1;
            self.registers += 1;
            return self.registers - 1;
        }
        self.one(|to| Step::Multiply { arguments, count: 1, to })
    }

    fn constant(&mut self, plan: &Plan, value: f32) -> Register {
        self.one(|to| Step::Fill { value: if plan.clamp_color { crate::pixel::unit(value) } else { value }, to })
    }

    /// OpenGL 1.5, section 3.10. In colour-index mode the fog's red is its index.
    fn apply_fog(&mut self, plan: &Plan, fog: &Fog) {
        let factor = self.one(|to| Step::FogFactor { to });
        for c in 0..if plan.indexed { 1 } else { 3 } {
            let mut fogged = self.constant(plan, fog.color[c]);
            if plan.indexed {
                fogged = self.compute(Function::Add, [self.color[c], fogged, 0]);
            }
            self.color[c] = self.compute(Function::Mix, [self.color[c], fogged, factor]);
        }
    }

    fn apply_environment(&mut self, inputs: &Inputs, texture: &Sampled) {
        let [rgb, alpha] = combiners(inputs.env, texture.base);
        let is_dot = |function| function as u8 >= CombineFunction::Dot3Rgb as u8;
        let mut color = self.color;
        // ARB_texture_env_crossbar: naming a unit that has no texture turns this unit off.
        let names_missing_unit = |combiner: &Combiner| {
            let used = &combiner.sources[..arity(combiner.function)];
            used.iter().any(|source| matches!(*source, CombineSource::TextureUnit(unit) if inputs.texels[usize::from(unit)].is_none()))
        };
        if names_missing_unit(&rgb) || names_missing_unit(&alpha) {
            return;
        }
        let in_range = texture.images[0].format().storage.numeric() == crate::pixel::Numeric::Unorm;
        if is_dot(rgb.function) {
            let [left, right] = [0, 1].map(|index| [0, 1, 2].map(|c| self.argument(inputs, &rgb, index, c)));
            let dot = self.one(|to| Step::Dot3 { left, right, to });
            let scaled = matches!(rgb.function, CombineFunction::Dot3Rgb | CombineFunction::Dot3Rgba);
            let factor = if scaled { 4.0 * rgb.scale } else { 4.0 };
            color = [self.one(|to| Step::Scale { from: dot, factor, to }); 4];
        } else {
            (0..3).for_each(|c| color[c] = self.combine(inputs, &rgb, c, in_range));
        }
        if !matches!(rgb.function, CombineFunction::Dot3Rgba | CombineFunction::Dot3RgbaUnscaled) {
            color[3] = self.combine(inputs, &alpha, 3, in_range);
        }
        self.color = color;
    }

    /// `in_range` says that the texture's values are in [0, 1].
    fn combine(&mut self, inputs: &Inputs, combiner: &Combiner, c: usize, in_range: bool) -> Register {
        let mut arguments = [0; 3];
        for (index, argument) in arguments.iter_mut().enumerate().take(arity(combiner.function)) {
            *argument = self.argument(inputs, combiner, index, c);
        }
        let (from, stays_in_range) = match combiner.function {
            CombineFunction::Modulate => (self.multiply([arguments[0], arguments[1]]), true),
            CombineFunction::Interpolate => (self.compute(Function::Mix, arguments), true),
            CombineFunction::Add => (self.compute(Function::Add, arguments), false),
            CombineFunction::AddSigned => (self.compute(Function::AddSigned, arguments), false),
            CombineFunction::Subtract => (self.compute(Function::Subtract, arguments), false),
            _ => (arguments[0], true),
        };
        match stays_in_range && in_range && combiner.scale == 1.0 {
            true => from,
            false => self.one(|to| Step::Scale { from, factor: combiner.scale, to }),
        }
    }

    fn argument(&mut self, inputs: &Inputs, combiner: &Combiner, index: usize, c: usize) -> Register {
        use CombineOperand::*;
        let operand = combiner.operands[index];
        let c = if matches!(operand, Alpha | OneMinusAlpha) { 3 } else { c };
        let texel = |unit: usize| inputs.texels[unit].unwrap_or(inputs.primary)[c];
        let value = match combiner.sources[index] {
            CombineSource::Texture => texel(inputs.unit),
            CombineSource::TextureUnit(unit) => texel(unit.into()),
            CombineSource::Constant => self.constant(inputs.plan, inputs.env.color[c]),
            CombineSource::PrimaryColor => inputs.primary[c],
            CombineSource::Previous => self.color[c],
        };
        if matches!(operand, Color | Alpha) { value } else { self.compute(Function::Complement, [value, 0, 0]) }
    }
}

struct Inputs<'a> {
    plan: &'a Plan,
    env: &'a TextureEnv,
    unit: usize,
    primary: [Register; 4],
    texels: [Option<[Register; 4]>; TEXTURE_UNITS],
}

fn arity(function: CombineFunction) -> usize {
    match function {
        CombineFunction::Replace => 1,
        CombineFunction::Interpolate => 3,
        _ => 2,
    }
}

/// The colour and the alpha combiner that do what an environment does (OpenGL 1.5, tables 3.22 and 3.23).
fn combiners(env: &TextureEnv, base: Base) -> [Combiner; 2] {
    use {CombineFunction as Do, CombineOperand::*, CombineSource::*};
    let combiner = |function, sources| Combiner { function, sources, operands: [Color; 3], scale: 1.0 };
    let (keep, replace) = (combiner(Do::Replace, [Previous; 3]), combiner(Do::Replace, [Texture; 3]));
    let [modulate, add] = [Do::Modulate, Do::Add].map(|function| combiner(function, [Texture, Previous, Previous]));
    let blend = combiner(Do::Interpolate, [Constant, Previous, Texture]);
    let decal = Combiner { operands: [Color, Color, Alpha], ..combiner(Do::Interpolate, [Texture, Previous, Texture]) };
    let [rgb, alpha] = match env.mode {
        EnvMode::Combine => return [env.rgb, env.alpha],
        EnvMode::Replace => [replace; 2],
        EnvMode::Modulate => [modulate; 2],
        EnvMode::Decal if base == Base::Rgba => [decal, keep],
        EnvMode::Decal if matches!(base, Base::Rgb | Base::Rg | Base::Red) => [replace, keep],
        EnvMode::Decal => [keep; 2],
        EnvMode::Blend => [blend, if base == Base::Intensity { blend } else { modulate }],
        EnvMode::Add => [add, if base == Base::Intensity { add } else { modulate }],
    };
    [if base == Base::Alpha { keep } else { rgb }, if base.has_alpha() { alpha } else { keep }]
}

impl TextureStage {
    pub fn new(unit: usize, texture: Arc<Sampled>, lod_bias: f32, sprite: bool) -> Self {
        Self { unit, facts: Facts::new(&texture, lod_bias), texture, sprite }
    }

    pub fn uses_r(&self) -> bool {
        self.dimensions() == 3 || self.texture.sampler.compare.is_some()
    }

    /// How many coordinates address the texture.
    pub fn dimensions(&self) -> usize {
        match self.texture.shape {
            Shape::D1 => 1,
            Shape::D2 | Shape::Rectangle | Shape::D1Array => 2,
            Shape::D3 | Shape::Cube | Shape::D2Array => 3,
        }
    }
}
