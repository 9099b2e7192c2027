//! Lights, the light model, colour material and shading (OpenGL 1.5, section 2.14).

use super::ClampMode;
use crate::api::{GlResult, Params, Pname, Values, gl, require, token_enum};
use crate::context::Context;
use crate::context::tokens::LightName;
use crate::geometry::{ColorMaterialMode, Faces};

const MAX_SPOT_EXPONENT: f32 = 128.0;

token_enum! {
    pub enum ShadeModel { Flat = FLAT, Smooth = SMOOTH }
}

token_enum! {
    enum ColorControl { Single = SINGLE_COLOR, SeparateSpecular = SEPARATE_SPECULAR_COLOR }
}

impl Context {
    #[inline]
    pub fn shade_model(&mut self, model: ShadeModel) {
        self.state.shading.set(|shading| &mut shading.flat, model == ShadeModel::Flat);
    }

    pub fn light(&mut self, name: LightName, pname: Pname, params: Params) -> GlResult {
        let mut light = self.state.lighting.lights[name.0];
        let value = params.float();
        match pname.0 {
            gl::AMBIENT => light.ambient = params.color()?,
            gl::DIFFUSE => light.diffuse = params.color()?,
            gl::SPECULAR => light.specular = params.color()?,
            gl::POSITION => light.position = self.state.modelview.transform(params.floats()?),
            gl::SPOT_DIRECTION => {
                let [x, y, z] = params.floats()?;
                let [x, y, z, _] = self.state.modelview.transform([x, y, z, 0.0]);
                light.spot_direction = [x, y, z];
            }
            gl::SPOT_EXPONENT => {
                let in_range = (0.0..=MAX_SPOT_EXPONENT).contains(&value);
                require!(in_range, InvalidValue, "the exponent {value} is not from 0 to {MAX_SPOT_EXPONENT}");
                light.spot_exponent = value;
            }
            gl::SPOT_CUTOFF => {
                let in_range = (0.0..=90.0).contains(&value) || value == 180.0;
                require!(in_range, InvalidValue, "the cutoff {value} is neither from 0 to 90 nor 180");
                light.spot_cutoff = value;
            }
            gl::CONSTANT_ATTENUATION..=gl::QUADRATIC_ATTENUATION => {
                require!(value >= 0.0, InvalidValue, "the attenuation {value} is negative");
                light.attenuation[(pname.0 - gl::CONSTANT_ATTENUATION) as usize] = value;
            }
            _ => return pname.unknown(),
        }
        self.state.lighting.set(|lighting| &mut lighting.lights[name.0], light);
        Ok(())
    }

    pub fn get_light(&mut self, name: LightName, pname: Pname) -> GlResult<Values> {
        let light = &self.state.lighting.lights[name.0];
        Ok(match pname.0 {
            gl::AMBIENT => Values::normalized(light.ambient),
            gl::DIFFUSE => Values::normalized(light.diffuse),
            gl::SPECULAR => Values::normalized(light.specular),
            gl::POSITION => Values::numbers(light.position),
            gl::SPOT_DIRECTION => Values::numbers(light.spot_direction),
            gl::SPOT_EXPONENT => Values::one(light.spot_exponent),
            gl::SPOT_CUTOFF => Values::one(light.spot_cutoff),
            gl::CONSTANT_ATTENUATION..=gl::QUADRATIC_ATTENUATION => {
                Values::one(light.attenuation[(pname.0 - gl::CONSTANT_ATTENUATION) as usize])
            }
            _ => return pname.unknown(),
        })
    }

    pub fn light_model(&mut self, pname: Pname, params: Params) -> GlResult {
        let lighting = &mut self.state.lighting;
        match pname.0 {
            gl::LIGHT_MODEL_AMBIENT => lighting.set(|model| &mut model.ambient, params.color()?),
            gl::LIGHT_MODEL_LOCAL_VIEWER => lighting.set(|model| &mut model.local_viewer, params.boolean()),
            gl::LIGHT_MODEL_TWO_SIDE => lighting.set(|model| &mut model.two_sided, params.boolean()),
            gl::LIGHT_MODEL_COLOR_CONTROL => {
                let separate = params.token::<ColorControl>(&self.profile)? == ColorControl::SeparateSpecular;
                lighting.set(|model| &mut model.separate_specular, separate);
            }
            _ => return pname.unknown(),
        }
        Ok(())
    }

    pub fn color_material(&mut self, faces: Faces, mode: ColorMaterialMode) {
        self.settle_materials();
        self.state.lighting.set(|lighting| &mut lighting.color_material.faces, faces);
        self.state.lighting.set(|lighting| &mut lighting.color_material.mode, mode);
    }

    /// Members that stop following the current colour keep the last one.
    pub(super) fn settle_materials(&mut self) {
        let materials = self.materials();
        self.state.materials.assign(materials);
    }

    pub fn get_material(&mut self, face: Faces, pname: Pname) -> GlResult<Values> {
        require!(face != Faces::Both, InvalidEnum, "face must be GL_FRONT or GL_BACK");
        let material = self.materials()[face as usize];
        Ok(match pname.0 {
            gl::EMISSION => Values::normalized(material.emission),
            gl::AMBIENT => Values::normalized(material.ambient),
            gl::DIFFUSE => Values::normalized(material.diffuse),
            gl::SPECULAR => Values::normalized(material.specular),
            gl::SHININESS => Values::one(material.shininess),
            gl::COLOR_INDEXES => Values::numbers(material.indexes),
            _ => return pname.unknown(),
        })
    }

    pub fn clamp_color(&mut self, target: Pname, mode: ClampMode) -> GlResult {
        match target.0 {
            gl::CLAMP_VERTEX_COLOR => self.state.shading.set(|shading| &mut shading.clamp_vertex_color, mode),
            gl::CLAMP_FRAGMENT_COLOR => self.state.color.set(|color| &mut color.clamp_fragment_color, mode),
            gl::CLAMP_READ_COLOR => self.state.color.set(|color| &mut color.clamp_read_color, mode),
            _ => return target.unknown(),
        }
        Ok(())
    }

    /// Changes only with `state.shading` and the draw target.
    pub(in crate::context) fn clamps_vertex_color(&self) -> bool {
        self.state.shading.clamp_vertex_color.applies(|| self.draws_floats())
    }

    /// Changes only with `state.color` and the draw target.
    pub(in crate::context) fn clamps_fragment_color(&self) -> bool {
        self.state.color.clamp_fragment_color.applies(|| self.draws_floats())
    }

    pub(in crate::context) fn clamps_read_color(&self) -> bool {
        self.state.color.clamp_read_color.applies(|| self.reads_floats())
    }

    /// How queries show a colour that is stored unclamped (ARB_color_buffer_float, section 6.1.2).
    pub(in crate::context) fn fragment_color_values<const N: usize>(&self, color: [f32; N]) -> Values {
        let clamps = self.clamps_fragment_color();
        Values::normalized(color.map(|component| if clamps { component.clamp(0.0, 1.0) } else { component }))
    }
}
