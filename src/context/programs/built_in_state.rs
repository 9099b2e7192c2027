//! The values of the built-in uniforms (GLSL 1.20, section 7.5).

use crate::context::Context;
use crate::geometry::Light;
use crate::shader::StateUniform;
use crate::simd::Vec4;

fn normalized([x, y, z, _]: Vec4) -> Vec4 {
    let length = (x * x + y * y + z * z).sqrt().max(f32::MIN_POSITIVE);
    [x / length, y / length, z / length, 1.0]
}

fn light_value(light: &Light, field: &str) -> Vec4 {
    let ([x, y, z], cosine) = (light.spot_direction, || libm::cos(f64::from(light.spot_cutoff).to_radians()) as f32);
    match field {
        "ambient" => light.ambient,
        "diffuse" => light.diffuse,
        "specular" => light.specular,
        "position" => light.position,
        "halfVector" => {
            let [x, y, z, _] = normalized(light.position);
            normalized([x, y, z + 1.0, 0.0])
        }
        "spotDirection" => [x, y, z, cosine()],
        "spotExponent" => [light.spot_exponent; 4],
        "spotCutoff" => [light.spot_cutoff; 4],
        "spotCosCutoff" => [cosine(); 4],
        "constantAttenuation" => [light.attenuation[0]; 4],
        "linearAttenuation" => [light.attenuation[1]; 4],
        _ => [light.attenuation[2]; 4],
    }
}

impl Context {
    /// A uniform takes as many of the scalars as it has.
    pub(super) fn built_in_value(&self, uniform: &StateUniform) -> [f32; 16] {
        let (mut scalars, state) = ([0.0; 16], &self.state);
        let Some((name, form)) = uniform.variable.split_once("Matrix") else {
            scalars[..4].copy_from_slice(&self.built_in_vector(uniform));
            return scalars;
        };
        let matrix = match name {
            "Projection" => *state.projection,
            "ModelViewProjection" => &*state.projection * &*state.modelview,
            "Program" => state.program_matrices[uniform.index],
            "Texture" => state.texture_matrices[uniform.index],
            _ => *state.modelview,
        };
        if name == "Normal" {
            let inverse = matrix.inverse().0;
            return std::array::from_fn(|i| inverse[i % 3][i / 3 % 3]);
        }
        let matrix = if form.starts_with("Inverse") { matrix.inverse() } else { matrix };
        bytemuck::cast(if form.ends_with("Transpose") { matrix.transposed().0 } else { matrix.0 })
    }

    fn built_in_vector(&self, StateUniform { variable, index, field, .. }: &StateUniform) -> Vec4 {
        let (state, index) = (&self.state, *index);
        let (lighting, point, fog, [near, far]) =
            (&state.lighting, &state.point, &state.fog.fog, state.viewport.depth_range);
        let material = || self.materials()[usize::from(variable.starts_with("Back"))];
        let material_color = || match &**field {
            "emission" => material().emission,
            "ambient" => material().ambient,
            "diffuse" => material().diffuse,
            "specular" => material().specular,
            _ => [material().shininess, 0.0, 0.0, 1.0],
        };
        let texgen =
            || &state.units[index].texgen[["S", "T", "R"].iter().position(|end| variable.ends_with(end)).unwrap_or(3)];
        let color = |color: Vec4| if self.clamps_fragment_color() { color.map(crate::pixel::unit) } else { color };
        let scalar = match (variable.trim_start_matches("Front").trim_start_matches("Back"), &**field) {
            ("ClipPlane", _) => return state.transform.clip_planes[index],
            ("Material", _) => return material_color(),
            ("LightSource", _) => return light_value(&lighting.lights[index], field),
            ("LightModel", _) => return lighting.ambient,
            ("LightModelProduct", _) => {
                let material = material();
                let [r, g, b] = [0, 1, 2].map(|c| material.emission[c] + material.ambient[c] * lighting.ambient[c]);
                return [r, g, b, material.diffuse[3]];
            }
            ("LightProduct", _) => {
                let (light, material) = (light_value(&lighting.lights[index], field), material_color());
                return [light[0] * material[0], light[1] * material[1], light[2] * material[2], material[3]];
            }
            ("TextureEnvColor", _) => return color(state.units[index].env.color),
            (name, _) if name.starts_with("EyePlane") => return texgen().eye_plane,
            (name, _) if name.starts_with("ObjectPlane") => return texgen().object_plane,
            ("Fog", "color") => return color(fog.color),
            ("Fog", "density") => fog.density,
            ("Fog", "start") => fog.start,
            ("Fog", "end") => fog.end,
            ("Fog", _) => 1.0 / if fog.end == fog.start { 1.0 } else { fog.end - fog.start },
            ("DepthRange", "near") => near as f32,
            ("DepthRange", "far") => far as f32,
            ("DepthRange", _) => (far - near) as f32,
            ("Point", "size") => point.size,
            ("Point", "sizeMin") => point.min_size,
            ("Point", "sizeMax") => point.max_size,
            ("Point", "fadeThresholdSize") => point.fade_threshold,
            ("Point", "distanceConstantAttenuation") => point.attenuation[0],
            ("Point", "distanceLinearAttenuation") => point.attenuation[1],
            ("Point", _) => point.attenuation[2],
            // gl_NormalScale.
            _ => 1.0 / state.modelview.inverse().0[..3].iter().map(|column| column[2] * column[2]).sum::<f32>().sqrt(),
        };
        [scalar; 4]
    }
}
