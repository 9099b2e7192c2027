//! Texture environments and coordinate generation (OpenGL 1.5, sections 3.8.13 and 2.11.4).

use crate::api::{Feature, GlResult, Params, Pname, Profile, Token, Values, fail, gl, require, token_enum};
use crate::context::Context;
use crate::context::tokens::{CoordName, ImageUnitName};
use crate::geometry::TexGenMode;
use crate::raster::{CombineFunction, CombineOperand, CombineSource, Combiner, EnvMode, TEXTURE_UNITS, TextureEnv};

token_enum! {
    pub enum EnvTarget { Env = TEXTURE_ENV, FilterControl = TEXTURE_FILTER_CONTROL, PointSprite = POINT_SPRITE }
}

#[derive(Clone, Copy)]
enum CombinerField {
    Function,
    Source(usize),
    Operand(usize),
    Scale,
}

/// The field that `pname` names, and whether it is the alpha combiner's.
fn combiner_field(pname: Pname, profile: &Profile) -> GlResult<(CombinerField, bool)> {
    use CombinerField::*;
    let from = |first: u32| (pname.0 - first) as usize;
    Ok(match pname.0 {
        gl::COMBINE_RGB => (Function, false),
        gl::COMBINE_ALPHA => (Function, true),
        gl::SRC0_RGB..=gl::SRC2_RGB => (Source(from(gl::SRC0_RGB)), false),
        gl::SRC0_ALPHA..=gl::SRC2_ALPHA => (Source(from(gl::SRC0_ALPHA)), true),
        gl::OPERAND0_RGB..=gl::OPERAND2_RGB => (Operand(from(gl::OPERAND0_RGB)), false),
        gl::OPERAND0_ALPHA..=gl::OPERAND2_ALPHA => (Operand(from(gl::OPERAND0_ALPHA)), true),
        gl::RGB_SCALE => (Scale, false),
        gl::ALPHA_SCALE if profile.knows(gl::RGB_SCALE) => (Scale, true),
        _ => return pname.unknown(),
    })
}

fn set_combiner(
    combiner: &mut Combiner,
    (field, is_alpha): (CombinerField, bool),
    params: Params,
    profile: &Profile,
) -> GlResult {
    let accepted = match field {
        CombinerField::Function => {
            use CombineFunction::*;
            combiner.function = params.token(profile)?;
            !is_alpha || !matches!(combiner.function, Dot3Rgb | Dot3Rgba | Dot3RgbUnscaled | Dot3RgbaUnscaled)
        }
        CombinerField::Source(i) => {
            combiner.sources[i] = params.token(profile)?;
            let crosses = matches!(combiner.sources[i], CombineSource::TextureUnit(_));
            !crosses || profile.has(Feature::ARB_texture_env_crossbar)
        }
        CombinerField::Operand(i) => {
            combiner.operands[i] = params.token(profile)?;
            !is_alpha || matches!(combiner.operands[i], CombineOperand::Alpha | CombineOperand::OneMinusAlpha)
        }
        CombinerField::Scale => {
            combiner.scale = params.float();
            require!([1.0, 2.0, 4.0].contains(&combiner.scale), InvalidValue, "{} is not 1, 2 or 4", combiner.scale);
            true
        }
    };
    if accepted { Ok(()) } else { fail!(InvalidEnum, "value {:#06x} is not accepted for this pname", params.int()) }
}

impl Context {
    #[inline]
    pub fn active_texture(&mut self, unit: ImageUnitName) {
        self.state.active_unit = unit.0;
    }

    /// The active unit, for a command that needs its texture coordinates (OpenGL 2.1, section 2.11.2).
    #[inline]
    pub(super) fn coordinate_unit(&self) -> GlResult<usize> {
        let unit = self.state.active_unit;
        require!(unit < TEXTURE_UNITS, InvalidOperation, "only shaders can use the active texture unit, {unit}");
        Ok(unit)
    }

    pub(in crate::context) fn environment(&self, unit: usize) -> TextureEnv {
        match unit.checked_sub(TEXTURE_UNITS) {
            None => self.state.units[unit].env,
            Some(upper) => self.state.upper_environments.get(upper).copied().unwrap_or_default(),
        }
    }

    pub fn tex_env(&mut self, target: EnvTarget, pname: Pname, params: Params) -> GlResult {
        let unit = self.state.active_unit;
        let mut env = self.environment(unit);
        match (target, pname.0) {
            (EnvTarget::Env, gl::TEXTURE_ENV_MODE) => {
                env.mode = params.token(&self.profile)?;
                let offered = match env.mode {
                    EnvMode::Add => self.profile.has(Feature::ARB_texture_env_add),
                    EnvMode::Replace => self.profile.has(Feature::EXT_texture),
                    _ => true,
                };
                require!(offered, InvalidEnum, "mode {:#06x} needs a later version or an extension", env.mode.token());
            }
            (EnvTarget::Env, gl::TEXTURE_ENV_COLOR) => env.color = params.color()?,
            (EnvTarget::Env, _) => {
                let field = combiner_field(pname, &self.profile)?;
                set_combiner(if field.1 { &mut env.alpha } else { &mut env.rgb }, field, params, &self.profile)?;
            }
            (EnvTarget::FilterControl, gl::TEXTURE_LOD_BIAS) => env.lod_bias = params.float(),
            (EnvTarget::PointSprite, gl::COORD_REPLACE) => {
                self.coordinate_unit()?;
                require!(matches!(params.int(), 0 | 1), InvalidValue, "{} is not a boolean", params.float());
                env.coord_replace = params.boolean();
            }
            _ => return pname.unknown(),
        }
        match unit.checked_sub(TEXTURE_UNITS) {
            None => self.state.units.set(|units| &mut units[unit].env, env),
            Some(upper) => {
                let all = &mut self.state.upper_environments;
                all.resize(all.len().max(upper + 1), TextureEnv::default());
                all[upper] = env;
                self.note_edit();
            }
        }
        Ok(())
    }

    pub fn get_tex_env(&mut self, target: EnvTarget, pname: Pname) -> GlResult<Values> {
        let env = self.environment(self.state.active_unit);
        Ok(match (target, pname.0) {
            (EnvTarget::Env, gl::TEXTURE_ENV_MODE) => Values::token(env.mode),
            (EnvTarget::Env, gl::TEXTURE_ENV_COLOR) => self.fragment_color_values(env.color),
            (EnvTarget::Env, _) => {
                let (field, is_alpha) = combiner_field(pname, &self.profile)?;
                let combiner = if is_alpha { &env.alpha } else { &env.rgb };
                match field {
                    CombinerField::Function => Values::token(combiner.function),
                    CombinerField::Source(i) => Values::token(combiner.sources[i]),
                    CombinerField::Operand(i) => Values::token(combiner.operands[i]),
                    CombinerField::Scale => Values::one(combiner.scale),
                }
            }
            (EnvTarget::FilterControl, gl::TEXTURE_LOD_BIAS) => Values::one(env.lod_bias),
            (EnvTarget::PointSprite, gl::COORD_REPLACE) => Values::one(env.coord_replace),
            _ => return pname.unknown(),
        })
    }

    pub fn tex_gen(&mut self, coord: CoordName, pname: Pname, params: Params) -> GlResult {
        let unit = self.coordinate_unit()?;
        let mut generator = self.state.units[unit].texgen[coord.0];
        match pname.0 {
            gl::TEXTURE_GEN_MODE => {
                generator.mode = params.token(&self.profile)?;
                let coordinates = match generator.mode {
                    TexGenMode::SphereMap => 2,
                    TexGenMode::NormalMap | TexGenMode::ReflectionMap => 3,
                    TexGenMode::ObjectLinear | TexGenMode::EyeLinear => 4,
                };
                let (mode, name) = (generator.mode.token(), coord.token());
                require!(coord.0 < coordinates, InvalidEnum, "mode {mode:#06x} does not generate {name:#06x}");
            }
            gl::OBJECT_PLANE => generator.object_plane = params.floats()?,
            gl::EYE_PLANE => generator.eye_plane = self.plane_in_eye_coordinates(params.floats()?),
            _ => return pname.unknown(),
        }
        self.state.units.set(|units| &mut units[unit].texgen[coord.0], generator);
        Ok(())
    }

    pub fn get_tex_gen(&mut self, coord: CoordName, pname: Pname) -> GlResult<Values> {
        let generator = &self.state.units[self.coordinate_unit()?].texgen[coord.0];
        Ok(match pname.0 {
            gl::TEXTURE_GEN_MODE => Values::token(generator.mode),
            gl::OBJECT_PLANE => Values::numbers(generator.object_plane),
            gl::EYE_PLANE => Values::numbers(generator.eye_plane),
            _ => return pname.unknown(),
        })
    }
}
