//! Lighting (OpenGL 1.5, section 2.14.1), 16 vertices at a time.

use super::vertex::Inputs;
use super::*;
use crate::simd::*;

#[derive(Clone, Debug)]
struct Lamp {
    light: Light,
    is_local: bool,
    /// The position of a local light, or the unit vector toward a distant one.
    place: [f32; 3],
    /// For a distant light and a distant viewer.
    halfway: [f32; 3],
    spot_direction: [f32; 3],
    /// The cosine of the cutoff, for a spot light.
    spot_limit: Option<f32>,
    is_attenuated: bool,
    has_specular: bool,
}

#[derive(Clone, Debug)]
pub struct LightModel {
    lamps: Vec<Lamp>,
    ambient: Vec4,
    local_viewer: bool,
    separate_specular: bool,
    /// Where each side's emission, ambient, diffuse and specular colours come from.
    channels: [[Channel; 4]; 2],
}

fn unit_vector(v: [f32; 3]) -> [f32; 3] {
    let length = (v[0] * v[0] + v[1] * v[1] + v[2] * v[2]).sqrt();
    if length > 0.0 { v.map(|c| c / length) } else { v }
}

impl ColorMaterial {
    /// Whether the current colour stands in for a member of a material.
    #[inline]
    pub fn tracks(&self, side: usize, member: Member) -> bool {
        let is_named = match self.mode {
            ColorMaterialMode::AmbientAndDiffuse => matches!(member, Member::Ambient | Member::Diffuse),
            mode => mode as u8 == member as u8,
        };
        self.enabled && self.faces.includes(side) && is_named
    }
}

impl LightModel {
    pub fn new(lighting: &Lighting) -> Self {
        let lamp = |light: &Light| {
            let [x, y, z, w] = light.position;
            let place = if w == 0.0 { unit_vector([x, y, z]) } else { [x / w, y / w, z / w] };
            Lamp {
                light: *light,
                is_local: w != 0.0,
                place,
                halfway: unit_vector([place[0], place[1], place[2] + 1.0]),
                spot_direction: unit_vector(light.spot_direction),
                spot_limit: (light.spot_cutoff != 180.0).then(|| libm::cosf(light.spot_cutoff.to_radians()).max(0.0)),
                is_attenuated: w != 0.0 && light.attenuation != [1.0, 0.0, 0.0],
                has_specular: light.specular[..3] != [0.0; 3],
            }
        };
        let channel = |side, member| match lighting.color_material.tracks(side, member) {
            true => Channel::of(Attribute::COLOR),
            false => Channel::material(side, member),
        };
        let members = [Member::Emission, Member::Ambient, Member::Diffuse, Member::Specular];
        Self {
            lamps: lighting.lights.iter().filter(|light| light.enabled).map(lamp).collect(),
            ambient: lighting.ambient,
            local_viewer: lighting.local_viewer,
            separate_specular: lighting.separate_specular,
            channels: [0, 1].map(|side| members.map(|member| channel(side, member))),
        }
    }

    pub fn needs_eye(&self) -> bool {
        self.local_viewer || self.lamps.iter().any(|lamp| lamp.is_local)
    }

    pub fn tracks_color(&self) -> bool {
        self.channels.as_flattened().contains(&Channel::of(Attribute::COLOR))
    }

    /// The primary and the secondary colour of one side. `normal` points to that side.
    #[inline(always)]
    pub fn colors<S: Isa>(
        &self,
        s: S,
        inputs: &Inputs,
        side: usize,
        eye: [F<S>; 3],
        normal: [F<S>; 3],
        indexed: bool,
    ) -> [[F<S>; 4]; 2] {
        let (channels, zero) = (self.channels[side], s.f(0.0));
        let shines = indexed || inputs.constant(channels[3]).is_none_or(|specular| specular[..3] != [0.0; 3]);
        let shininess = inputs.load(s, Channel::material(side, Member::Shininess))[0];
        let to_viewer = if self.local_viewer { normalize(x3!(|c| -eye[c])) } else { [zero, zero, s.f(1.0)] };

        let (mut ambient, mut diffuse, mut specular) = (x3!(|c| s.f(self.ambient[c])), [zero; 3], [zero; 3]);
        for lamp in &self.lamps {
            let (light, mut to_light, mut strength) = (&lamp.light, x3!(|c| s.f(lamp.place[c])), s.f(1.0));
            if lamp.is_local {
                to_light = x3!(|c| to_light[c] - eye[c]);
                let squared = at_least(dot3(to_light, to_light), f32::MIN_POSITIVE);
                let (distance, [constant, linear, quadratic]) = (squared.sqrt(), light.attenuation);
                let scale = s.f(1.0) / distance;
                to_light = x3!(|c| to_light[c] * scale);
                if lamp.is_attenuated {
                    strength = s.f(1.0) / at_least(distance * linear + squared * quadratic + constant, 1e-20);
                }
            }
            if let Some(limit) = lamp.spot_limit {
                let cosine = -dot3(to_light, x3!(|c| s.f(lamp.spot_direction[c])));
                strength = cosine.simd_ge(limit).select(strength * power(cosine, s.f(light.spot_exponent)), zero);
            }
            let facing = at_least(dot3(normal, to_light), 0.0);
            ambient = x3!(|c| ambient[c] + strength * light.ambient[c]);
            diffuse = x3!(|c| diffuse[c] + strength * facing * light.diffuse[c]);
            if shines && lamp.has_specular {
                let halfway = match lamp.is_local || self.local_viewer {
                    true => normalize(x3!(|c| to_light[c] + to_viewer[c])),
                    false => x3!(|c| s.f(lamp.halfway[c])),
                };
                let highlight = facing.simd_gt(0.0).select(power(dot3(normal, halfway), shininess) * strength, zero);
                specular = x3!(|c| specular[c] + highlight * light.specular[c]);
            }
        }
        if indexed {
            return [
                [lit_index(inputs.load(s, Channel::material(side, Member::Indexes)), diffuse, specular); 4],
                [zero; 4],
            ];
        }
        let [emission, own_ambient, own_diffuse, own_specular] = x4!(|member| inputs.load(s, channels[member]));
        let primary = x3!(|c| emission[c] + own_ambient[c] * ambient[c] + own_diffuse[c] * diffuse[c]);
        let secondary = x3!(|c| own_specular[c] * specular[c]);
        let ([r, g, b], [x, y, z]) = match self.separate_specular {
            true => (primary, secondary),
            false => (x3!(|c| primary[c] + secondary[c]), [zero; 3]),
        };
        [[r, g, b, own_diffuse[3]], [x, y, z, s.f(1.0)]]
    }
}

/// OpenGL 1.5, section 2.14.5. The result is index / 255.
#[inline(always)]
fn lit_index<S: Isa>([ambient, lit, shiny, _]: [F<S>; 4], diffuse: [F<S>; 3], specular: [F<S>; 3]) -> F<S> {
    let [diffuse, specular] = x2!(|i| dot3([diffuse, specular][i], x3!(|c| ambient.simd.f([0.30, 0.59, 0.11][c]))));
    let specular = at_most(specular, 1.0);
    at_most(ambient + diffuse * (-specular + 1.0) * (lit - ambient) + specular * (shiny - ambient), shiny) / 255.0
}
