//! glTexParameter and glGetTexParameter (OpenGL 1.5, section 3.8.4).

use crate::api::{Feature, GlResult, Params, Pname, Token, Values, fail, gl, require, tokens};
use crate::context::Context;
use crate::pixel::Base;
use crate::texture::{Compare, Filter, Parameters, Shape, Swizzle, Wrap};

pub const MAX_ANISOTROPY: f32 = 16.0;

tokens!(Filter { Nearest = NEAREST, Linear = LINEAR });
tokens!(Wrap {
    Repeat = REPEAT, MirroredRepeat = MIRRORED_REPEAT, Clamp = CLAMP, ClampToEdge = CLAMP_TO_EDGE,
    ClampToBorder = CLAMP_TO_BORDER,
});

tokens!(Swizzle { Red = RED, Green = GREEN, Blue = BLUE, Alpha = ALPHA, Zero = ZERO, One = ONE });

const MINIFY: [(u32, (Filter, Option<Filter>)); 6] = [
    (gl::NEAREST, (Filter::Nearest, None)),
    (gl::LINEAR, (Filter::Linear, None)),
    (gl::NEAREST_MIPMAP_NEAREST, (Filter::Nearest, Some(Filter::Nearest))),
    (gl::LINEAR_MIPMAP_NEAREST, (Filter::Linear, Some(Filter::Nearest))),
    (gl::NEAREST_MIPMAP_LINEAR, (Filter::Nearest, Some(Filter::Linear))),
    (gl::LINEAR_MIPMAP_LINEAR, (Filter::Linear, Some(Filter::Linear))),
];
const COMPARE_MODES: [(u32, bool); 2] = [(gl::NONE, false), (gl::COMPARE_R_TO_TEXTURE, true)];
const DEPTH_MODES: [(u32, Base); 4] = [
    (gl::LUMINANCE, Base::Luminance),
    (gl::INTENSITY, Base::Intensity),
    (gl::ALPHA, Base::Alpha),
    (gl::RED, Base::Red),
];

fn meaning<T: Copy>(table: &[(u32, T)], value: Params) -> GlResult<T> {
    let token = value.int() as u32;
    let found = table.iter().find(|row| row.0 == token);
    found.map_or_else(|| fail!(InvalidEnum, "value {token:#06x} is not one that this pname accepts"), |row| Ok(row.1))
}

fn token_of<T: PartialEq>(table: &[(u32, T)], value: T) -> Values {
    Values::numbers(table.iter().find(|row| row.1 == value).map(|row| row.0))
}

fn wrap_axis(pname: u32) -> Option<usize> {
    [gl::TEXTURE_WRAP_S, gl::TEXTURE_WRAP_T, gl::TEXTURE_WRAP_R].iter().position(|&name| name == pname)
}

impl Context {
    /// Programs repeat their settings at every bind, so a change to equal values costs the next draw nothing.
    fn edit_parameters(&self, shape: Shape, edit: impl FnOnce(&mut Parameters) -> GlResult) -> GlResult {
        let texture = self.bound_texture(shape);
        let old = texture.contents().parameters;
        let mut new = old;
        edit(&mut new)?;
        // ARB_texture_storage clamps the levels that are set; OpenGL ES 3.0 clamps them only where they are used.
        let immutable_levels = texture.contents().immutable_levels.filter(|_| !self.profile.is_es());
        if let Some(count) =
            immutable_levels.filter(|_| (new.base_level, new.max_level) != (old.base_level, old.max_level))
        {
            new.base_level = new.base_level.min(count - 1);
            new.max_level = new.max_level.clamp(new.base_level, count - 1);
        }
        if new != old {
            texture.edit().parameters = new;
            self.note_edit();
        }
        Ok(())
    }

    pub fn tex_parameter(&mut self, shape: Shape, pname: Pname, value: Params) -> GlResult {
        self.edit_parameters(shape, |all| self.set_parameter(all, shape, pname, value))
    }

    /// glTexParameterI*, which differ only for the border colour.
    pub fn tex_parameter_integer(&mut self, shape: Shape, pname: Pname, value: Params) -> GlResult {
        if pname.0 != gl::TEXTURE_BORDER_COLOR {
            return self.tex_parameter(shape, pname, value);
        }
        self.edit_parameters(shape, |all| {
            (all.sampler.border_color, all.border_integers) = (value.floats()?, value.words());
            Ok(())
        })
    }

    pub(super) fn set_parameter(&self, all: &mut Parameters, shape: Shape, pname: Pname, value: Params) -> GlResult {
        let (profile, sampler, is_rectangle) = (&self.profile, &mut all.sampler, shape == Shape::Rectangle);
        let level = || match value.int() {
            level @ 0.. => Ok(level as u32),
            level => fail!(InvalidValue, "level {level} is negative"),
        };
        match pname.0 {
            gl::TEXTURE_MAG_FILTER => sampler.magnify = value.token(profile)?,
            gl::TEXTURE_MIN_FILTER => {
                (sampler.minify, sampler.mipmap) = meaning(&MINIFY[..if is_rectangle { 2 } else { 6 }], value)?;
            }
            gl::TEXTURE_BORDER_COLOR => {
                let clamps = !profile.has(Feature::ARB_texture_float);
                sampler.border_color = value.color()?.map(|c| if clamps { c.clamp(0.0, 1.0) } else { c });
            }
            gl::TEXTURE_PRIORITY => all.priority = value.float().clamp(0.0, 1.0),
            gl::TEXTURE_MIN_LOD => sampler.min_lod = value.float(),
            gl::TEXTURE_MAX_LOD => sampler.max_lod = value.float(),
            gl::TEXTURE_LOD_BIAS if profile.has(Feature::VERSION_1_4) => sampler.lod_bias = value.float(),
            gl::TEXTURE_BASE_LEVEL => {
                all.base_level = level()?;
                require!(!is_rectangle || all.base_level == 0, InvalidOperation, "a rectangle has only level 0");
            }
            gl::TEXTURE_MAX_LEVEL => all.max_level = level()?,
            gl::TEXTURE_MAX_ANISOTROPY => {
                require!(value.float() >= 1.0, InvalidValue, "anisotropy {} is less than 1", value.float());
                sampler.max_anisotropy = value.float().min(MAX_ANISOTROPY);
            }
            gl::TEXTURE_SWIZZLE_R..=gl::TEXTURE_SWIZZLE_A if profile.is_es() => {
                all.swizzle[(pname.0 - gl::TEXTURE_SWIZZLE_R) as usize] = value.token(profile)?;
            }
            gl::GENERATE_MIPMAP => all.generate_mipmap = value.boolean(),
            gl::TEXTURE_COMPARE_MODE => all.compares = meaning(&COMPARE_MODES, value)?,
            gl::TEXTURE_COMPARE_FUNC => {
                all.compare = value.token(profile)?;
                let is_basic = matches!(all.compare, Compare::LessEqual | Compare::GreaterEqual);
                let is_offered = is_basic || profile.has(Feature::EXT_shadow_funcs);
                require!(is_offered, InvalidEnum, "function {:#06x} needs GL_EXT_shadow_funcs", value.int());
            }
            gl::DEPTH_TEXTURE_MODE => {
                let count = if profile.has(Feature::ARB_texture_rg) { 4 } else { 3 };
                all.depth_mode = meaning(&DEPTH_MODES[..count], value)?;
            }
            name => {
                let Some(axis) = wrap_axis(name) else { return pname.unknown() };
                sampler.wrap[axis] = value.token(profile)?;
                let repeats = matches!(sampler.wrap[axis], Wrap::Repeat | Wrap::MirroredRepeat);
                require!(!repeats || !is_rectangle, InvalidEnum, "a rectangle cannot repeat");
            }
        }
        Ok(())
    }

    pub fn get_tex_parameter(&mut self, shape: Shape, pname: Pname) -> GlResult<Values> {
        // No lock may be held below: whether the border colour is clamped depends on the attached textures.
        let texture = self.bound_texture(shape);
        let immutable_levels = texture.contents().immutable_levels;
        let all = texture.contents().parameters;
        match pname.0 {
            gl::TEXTURE_IMMUTABLE_FORMAT => Ok(Values::one(immutable_levels.is_some())),
            gl::TEXTURE_IMMUTABLE_LEVELS if self.profile.is_es() => Ok(Values::one(immutable_levels.unwrap_or(0))),
            _ => self.parameter(all, pname),
        }
    }

    pub(super) fn parameter(&mut self, all: Parameters, pname: Pname) -> GlResult<Values> {
        let sampler = all.sampler;
        Ok(match pname.0 {
            gl::TEXTURE_MAG_FILTER => Values::token(sampler.magnify),
            gl::TEXTURE_MIN_FILTER => token_of(&MINIFY, (sampler.minify, sampler.mipmap)),
            gl::TEXTURE_BORDER_COLOR => self.fragment_color_values(sampler.border_color),
            gl::TEXTURE_PRIORITY => Values::one(all.priority),
            gl::TEXTURE_RESIDENT => Values::one(true),
            gl::TEXTURE_MIN_LOD => Values::one(sampler.min_lod),
            gl::TEXTURE_MAX_LOD => Values::one(sampler.max_lod),
            gl::TEXTURE_LOD_BIAS if self.profile.has(Feature::VERSION_1_4) => Values::one(sampler.lod_bias),
            gl::TEXTURE_BASE_LEVEL => Values::one(all.base_level),
            gl::TEXTURE_MAX_LEVEL => Values::one(all.max_level),
            gl::TEXTURE_MAX_ANISOTROPY => Values::one(sampler.max_anisotropy),
            gl::GENERATE_MIPMAP => Values::one(all.generate_mipmap),
            gl::TEXTURE_COMPARE_MODE => token_of(&COMPARE_MODES, all.compares),
            gl::TEXTURE_COMPARE_FUNC => Values::one(all.compare.token()),
            gl::DEPTH_TEXTURE_MODE => token_of(&DEPTH_MODES, all.depth_mode),
            gl::TEXTURE_SWIZZLE_R..=gl::TEXTURE_SWIZZLE_A if self.profile.is_es() => {
                Values::token(all.swizzle[(pname.0 - gl::TEXTURE_SWIZZLE_R) as usize])
            }
            name => return wrap_axis(name).map_or_else(|| pname.unknown(), |i| Ok(Values::token(sampler.wrap[i]))),
        })
    }

    pub fn get_tex_parameter_integer(&mut self, shape: Shape, pname: Pname, is_signed: bool) -> GlResult<Values> {
        let words = self.bound_texture(shape).contents().parameters.border_integers;
        match (pname.0, is_signed) {
            (gl::TEXTURE_BORDER_COLOR, true) => Ok(Values::numbers(words.map(|word| word as i32))),
            (gl::TEXTURE_BORDER_COLOR, false) => Ok(Values::numbers(words)),
            _ => self.get_tex_parameter(shape, pname),
        }
    }
}
