//! Vertex processing (OpenGL 1.5, sections 2.11 and 2.14), 16 vertices at a time.

use super::clip::Volume;
use super::*;
use crate::raster::{Layout, SUBPIXELS};
use crate::simd::*;

/// The channels of a draw, from vertex number `first` on.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub part: &'a Part,
    pub values: &'a [Vec4],
    pub constants: &'a Constants,
    pub first: usize,
}

impl Inputs<'_> {
    #[inline(always)]
    pub fn constant(&self, channel: Channel) -> Option<&Vec4> {
        (self.part.streamed & channel.bit() == 0).then(|| &self.constants.0[channel.index()])
    }

    /// The values from a vertex on, and their stride.
    #[inline(always)]
    fn stream(&self, channel: Channel, vertex: usize) -> (&[Vec4], usize) {
        let stride = if self.part.interleaved && channel.index() < COMMON_CHANNELS { COMMON_CHANNELS } else { 1 };
        (&self.values[self.part.starts[channel.index()] as usize + vertex * stride..], stride)
    }

    #[inline(always)]
    pub fn load<S: Isa>(&self, s: S, channel: Channel) -> [F<S>; 4] {
        if let Some(value) = self.constant(channel) {
            return s.splat4(value);
        }
        let (values, stride) = self.stream(channel, self.first);
        s.load_rows(values, stride)
    }

    #[inline]
    pub fn one(&self, attribute: Attribute, vertex: u32) -> Vec4 {
        let channel = Channel::of(attribute);
        self.constant(channel).copied().unwrap_or_else(|| self.stream(channel, vertex as usize).0[0])
    }
}

/// One draw's vertices, and how they are transformed.
pub struct Stage<'a> {
    pub settings: &'a Settings,
    pub inputs: Inputs<'a>,
    pub modelview: &'a Matrix,
    pub to_clip: Matrix,
    pub volume: Volume<'a>,
}

#[inline(always)]
pub fn transform<S: Isa>(matrix: &Matrix, v: [F<S>; 4]) -> [F<S>; 4] {
    x4!(|row| dot4(v, x4!(|column| matrix.0[column][row])))
}

impl Stage<'_> {
    /// Appends the processed vertices to `slots`, and sets their outcodes. Returns the planes that any vertex is
    /// outside, and whether all are outside one of them.
    #[inline(always)]
    pub fn run<S: Isa>(&self, s: S, slots: &mut Arena<Vec4>, outcodes: &mut Arena<i32>) -> (bool, bool) {
        let (settings, count, layout) = (self.settings, self.inputs.part.vertices, self.settings.layout);
        let (stride, needs_eye) = (layout.slots(), settings.needs_eye());
        let normal_matrix = settings.needs_normal().then(|| self.normal_matrix());
        let (mut any, mut all, zero) = (s.i(0), s.i(!0), s.f(0.0));
        outcodes.truncate(0);
        for first in (0..count).step_by(LANES) {
            let (inputs, out) = (Inputs { first, ..self.inputs }, slots.spare(LANES * stride));
            let object = inputs.load(s, Channel::of(Attribute::POSITION));
            let clip = transform(&self.to_clip, object);
            let eye = if needs_eye { transform(self.modelview, object) } else { [zero; 4] };
            let (codes, real) = (self.volume.outcodes(s, clip, eye), s.mask(first_lanes(count - first)));
            (any, all) = (real.select(any | codes, any), real.select(all & codes, all));
            codes.store_slice(outcodes.append(LANES));
            s.store_rows(self.project(s, clip), out, stride);

            let mut normal = [zero; 3];
            if let Some(matrix) = &normal_matrix {
                let [x, y, z, _] = inputs.load(s, Channel::of(Attribute::NORMAL));
                normal = x3!(|row| x * matrix[0][row] + y * matrix[1][row] + z * matrix[2][row]);
                if settings.transform.normalize {
                    normal = normalize(normal);
                }
            }
            self.store_colors(s, &inputs, eye, normal, out);
            if layout.fog {
                let given = settings.uses_fog_coord;
                // Section 3.10 allows |z| at each vertex or at each fragment; programs were tuned with the former.
                let distance = if given { inputs.load(s, Channel::of(Attribute::FOG_COORD))[0] } else { eye[2].abs() };
                s.store_rows([distance, zero, zero, zero], &mut out[layout.fog_slot()..], stride);
            }
            for (index, unit) in settings.tex_coords.iter().enumerate() {
                let mut coords = inputs.load(s, Channel::of(Attribute::tex_coord(unit.unit)));
                if let Some(texgen) = &unit.texgen {
                    coords = generate(texgen, coords, object, eye, normal);
                }
                if let Some(matrix) = &unit.matrix {
                    coords = transform(matrix, coords);
                }
                s.store_rows(coords, &mut out[layout.tex_coord_slot(index)..], stride);
            }
            slots.advance((count - first).min(LANES) * stride);
        }
        (any.simd_ne(0).any_true(), all.to_array().into_iter().fold(!0, |all, codes| all & codes) != 0)
    }

    #[inline(always)]
    pub fn project<S: Isa>(&self, s: S, clip: [F<S>; 4]) -> [F<S>; 4] {
        let (inverse_w, window) = (s.f(1.0) / clip[3], &self.settings.window);
        let [x, y, z] = x3!(|c| clip[c] * inverse_w * window.scale[c] + window.centre[c]);
        if self.settings.reporting {
            return [x, y, z, clip[3]];
        }
        [s.nearest(x * SUBPIXELS as f32).bitcast(), s.nearest(y * SUBPIXELS as f32).bitcast(), z, inverse_w]
    }

    #[inline(always)]
    fn store_colors<S: Isa>(&self, s: S, inputs: &Inputs, eye: [F<S>; 4], normal: [F<S>; 3], out: &mut [Vec4]) {
        let (settings, layout) = (self.settings, self.settings.layout);
        let mut place = [eye[0], eye[1], eye[2]];
        if settings.lighting.as_ref().is_some_and(|model| model.needs_eye()) && eye[3].simd_ne(1.0).any_true() {
            place = x3!(|c| eye[3].simd_eq(0.0).select(eye[c], eye[c] / eye[3]));
        }
        for side in 0..1 + usize::from(layout.two_sided) {
            let colors = match &settings.lighting {
                Some(model) => {
                    let normal = if side == 0 { normal } else { x3!(|c| -normal[c]) };
                    model.colors(s, inputs, side, place, normal, settings.indexed)
                }
                None if settings.indexed => [[inputs.load(s, Channel::of(Attribute::COLOR_INDEX))[0] / 255.0; 4]; 2],
                None => x2!(|i| inputs.load(s, Channel::of([Attribute::COLOR, Attribute::SECONDARY_COLOR][i]))),
            };
            let first = if side == 0 { Layout::COLOR } else { layout.back_slot() };
            x2!(|i| if i < layout.colors() {
                let color = if settings.clamp_colors { x4!(|c| unit(colors[i][c])) } else { colors[i] };
                s.store_rows(color, &mut out[first + i..], layout.slots());
            });
        }
    }

    /// The columns of the inverse transpose of the modelview's upper 3×3, with GL_RESCALE_NORMAL's factor.
    fn normal_matrix(&self) -> [[f32; 3]; 3] {
        let m = &self.modelview.0;
        let cross = |a: Vec4, b: Vec4| x3!(|c| a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3]);
        let cofactors = x3!(|column| cross(m[(column + 1) % 3], m[(column + 2) % 3]));
        let determinant = m[0][0] * cofactors[0][0] + m[0][1] * cofactors[0][1] + m[0][2] * cofactors[0][2];
        let matrix = if determinant.is_normal() && x3!(|column| m[column][3]) == [0.0; 3] {
            x3!(|column| x3!(|row| cofactors[column][row] / determinant))
        } else {
            let inverse = self.modelview.inverse().0;
            x3!(|column| x3!(|row| inverse[row][column]))
        };
        let length = matrix[2].iter().map(|c| c * c).sum::<f32>().sqrt();
        let factor = if self.settings.transform.rescale_normal && length > 0.0 { 1.0 / length } else { 1.0 };
        x3!(|column| x3!(|row| matrix[column][row] * factor))
    }
}

/// OpenGL 1.5, section 2.11.4.
#[inline(always)]
fn generate<S: Isa>(
    texgen: &[TexGen; 4],
    given: [F<S>; 4],
    object: [F<S>; 4],
    eye: [F<S>; 4],
    normal: [F<S>; 3],
) -> [F<S>; 4] {
    let from_eye = normalize([eye[0], eye[1], eye[2]]);
    let twice = dot3(normal, from_eye) * 2.0;
    let reflection = x3!(|c| from_eye[c] - normal[c] * twice);
    let on_sphere = normalize([reflection[0], reflection[1], reflection[2] + 1.0]);
    x4!(|c| match texgen[c].mode {
        _ if !texgen[c].enabled => given[c],
        TexGenMode::ObjectLinear => dot4(object, texgen[c].object_plane),
        TexGenMode::EyeLinear => dot4(eye, texgen[c].eye_plane),
        TexGenMode::SphereMap => on_sphere[c % 3] * 0.5 + 0.5,
        TexGenMode::NormalMap => normal[c % 3],
        TexGenMode::ReflectionMap => reflection[c % 3],
    })
}
