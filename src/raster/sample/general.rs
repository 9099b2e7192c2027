//! Sampling of any texture, with a level of detail for each 2×2 quad.

use super::axis::{Taps, share, wrap};
use super::bytes::{Slice, filter_taps};
use super::{Choice, Detail, Given, Source, cube, floats};
use crate::raster::tile::{CHUNK, Column, Component, Patch};
use crate::simd::*;
use crate::texture::{Filter, Image, Shape};

#[inline(always)]
pub fn sample<S: Isa>(
    s: S,
    source: &Source,
    patches: &[Patch],
    coords: &[Column; 3],
    given: &Given,
    texels: &mut [Column; 4],
) {
    let (images, anisotropy) = (&source.texture.images, source.texture.sampler.max_anisotropy);
    for (index, patch) in (0..CHUNK).zip(patches).filter(|(_, patch)| patch.mask != 0) {
        let (mut at, mut face, mut detail) = (x3!(|c| coords[c][index].get(s)), s.i(0), Detail::base(s));
        if source.axes < 3 && source.faces == 1 && source.texture.sampler.compare.is_none() {
            at[2] = s.f(0.0);
        }
        let mut slopes = match given.choice {
            Choice::Gradients => x2!(|axis| x3!(|c| given.details[3 * axis + c][index].get(s))),
            _ => x2!(|axis| x3!(|c| difference(at[c], axis))),
        };
        if source.faces > 1 {
            (face, at, slopes) = project_on_cube(s, at, slopes);
            at[2] = given.layers[index].get(s);
        }
        // Anisotropic filtering averages probes on a line through each fragment.
        let (mut probes, mut line) = (s.f(1.0), [s.f(0.0); 3]);
        if source.needs_detail() {
            let [across, up] = x2!(|axis| {
                let slope = x3!(|c| slopes[axis][c] * source.base_size[c]);
                dot3(slope, slope)
            });
            let mut longer = at_least(across, up);
            if anisotropy > 1.0 && given.choice != Choice::Level {
                let ratio = between((longer / at_least(at_most(across, up), 1.0)).sqrt(), 1.0, anisotropy);
                probes = float(s.nearest(ratio + 0.25));
                line = x3!(|c| across.simd_gt(up).select(slopes[0][c], slopes[1][c]));
                longer /= ratio * ratio;
            }
            if matches!(given.choice, Choice::Biased | Choice::Level) {
                let factor = exp2(between(given.details[0][index].get(s), -32.0, 32.0) * 2.0);
                longer = if given.choice == Choice::Level { factor } else { longer * factor };
            }
            detail = source.detail(s, longer);
        }

        // Lanes that use the same image and filter go together; nearly always that is all of them.
        let (numbers, blended) = (detail.level * source.faces as i32 + face, bits(detail.blend.simd_gt(0.0)));
        let (mut color, mut left) = ([s.f(0.0); 4], patch.mask);
        while left != 0 {
            let (first, filter, lanes) = detail.like(source, numbers, left);
            left &= !lanes;
            for (step, lanes) in [lanes, lanes & blended].into_iter().enumerate() {
                let number = (first + step * source.faces).min(images.len() - 1);
                let mut weight = if step == 0 { -detail.blend + 1.0 } else { detail.blend };
                if anisotropy > 1.0 {
                    weight /= probes;
                }
                let (mut probe, mut lanes) = (0.5, lanes);
                while lanes != 0 {
                    let mut at = at;
                    if anisotropy > 1.0 {
                        let along = s.f(probe) / probes - 0.5;
                        at = x3!(|c| probes.simd_gt(1.0).select(at[c] + line[c] * along, at[c]));
                    }
                    let mut value = filter_image(s, source, &images[number], filter, at, (given, index), lanes);
                    if source.faces > 1 && source.texture.is_es3 && filter == Filter::Linear {
                        value = outlined!(as seams, s, mend_seams(s, source, number, at, lanes, value));
                    }
                    let sum = if source.is_integer { value } else { x4!(|c| color[c] + value[c] * weight) };
                    color = x4!(|c| s.mask(lanes).select(sum[c], color[c]));
                    probe += 1.0;
                    lanes &= bits(probes.simd_gt(probe));
                }
            }
        }
        x4!(|c| texels[c][index].set(color[c]));
    }
}

/// The result is right in `lanes` only.
#[inline(always)]
fn filter_image<S: Isa>(
    s: S,
    source: &Source,
    image: &Image,
    filter: Filter,
    at: [F<S>; 3],
    (given, index): (&Given, usize),
    lanes: u16,
) -> [F<S>; 4] {
    let (texture, sizes) = (source.texture, x3!(|c| image.extent().sizes()[c] as i32));
    let (border, wraps, mut taps) = (texture.border as i32, texture.sampler.wrap, [Taps::first_texel(s); 3]);
    for c in 0..source.axes {
        let mut coordinate = if texture.shape == Shape::Rectangle { at[c] / sizes[c] as f32 } else { at[c] };
        if given.offset[c] != 0 {
            coordinate += f32::from(given.offset[c]) / sizes[c] as f32;
        }
        taps[c] = Taps::new(s, wrap(s, coordinate, wraps[c]), wraps[c], filter, sizes[c] - 2 * border, border);
    }
    if source.is_layered() {
        let last = (sizes[source.axes % 3] - 1) as f32;
        taps[source.axes % 3].texels = [s.below(between(given.layers[index].get(s) + 0.5, 0.0, last)); 2];
    }
    let ([u, v, w], mut color) = (taps, [s.f(0.0); 4]);
    for layer in 0..if source.axes == 3 && filter == Filter::Linear { 2 } else { 1 } {
        let slice = Slice { row: w.texels[layer] * sizes[1], outside: w.outside[layer], lanes };
        let value = if source.packed {
            let [first, green, third, alpha] = F::unpack(filter_taps(s, source, image, filter, [u, v], slice));
            if source.swapped { [third, green, first, alpha] } else { [first, green, third, alpha] }
        } else {
            outlined!(as filter_floats, s, floats::filter(s, source, image, filter, [u, v], slice, at[2]))
        };
        color = if layer == 0 { value } else { x4!(|c| lerp(color[c], value[c], share(w.weight))) };
    }
    color
}

/// Replaces `color` in those of `lanes` whose texels are not all on the face.
#[inline(always)]
fn mend_seams<S: Isa>(s: S, source: &Source, image: usize, at: [F<S>; 3], lanes: u16, color: [F<S>; 4]) -> [F<S>; 4] {
    let (at, size) = ([unit(at[0]), unit(at[1]), at[2]], source.texture.images[image].extent().width as f32);
    let on_edge = lanes & bits(at_least((at[0] - 0.5).abs(), (at[1] - 0.5).abs()).simd_gt(0.5 - 0.5 / size));
    if on_edge == 0 {
        return color;
    }
    let mended = cube::filter(source, image, &x3!(|c| Lanes(at[c].to_array())), on_edge);
    let mended = s.columns(|lane| &mended[lane]);
    x4!(|c| s.mask(on_edge).select(mended[c], color[c]))
}

/// The change across each 2×2 quad of a block, to the right or upward.
#[inline(always)]
pub fn difference<S: Isa>(values: F<S>, axis: usize) -> F<S> {
    let (lanes, bit) = (values.to_array(), [1, 4][axis]);
    F::from_fn(values.simd, |lane| lanes[lane | bit]) - F::from_fn(values.simd, |lane| lanes[lane & !bit])
}

type OnCube<S> = (I<S>, [F<S>; 3], [[F<S>; 3]; 2]);

/// The face, the coordinates on it, and their slopes (OpenGL 1.5, table 3.19).
#[inline(always)]
fn project_on_cube<S: Isa>(s: S, direction: [F<S>; 3], slopes: [[F<S>; 3]; 2]) -> OnCube<S> {
    let size = x3!(|c| direction[c].abs());
    let on_z = size[2].simd_ge(size[0]) & size[2].simd_ge(size[1]);
    let on_y = !on_z & size[1].simd_ge(size[0]);
    let negative = on_z.select(direction[2], on_y.select(direction[1], direction[0])).simd_lt(0.0);
    let sign = negative.select(s.f(-1.0), s.f(1.0));
    let [here, across, up] = x3!(|i| {
        let [x, y, z] = [direction, slopes[0], slopes[1]][i];
        let major = on_z.select(z, on_y.select(y, x)) * sign;
        [on_z.select(x * sign, on_y.select(x, -z * sign)), on_y.select(z * sign, -y), major]
    });
    let scale = s.f(1.0) / here[2];
    let [u, v] = x2!(|c| here[c] * scale);
    let slopes = x2!(|axis| {
        let slope = [across, up][axis];
        [(slope[0] - u * slope[2]) * scale * 0.5, (slope[1] - v * slope[2]) * scale * 0.5, s.f(0.0)]
    });
    let face = on_z.select(s.i(4), on_y.select(s.i(2), s.i(0))) + negative.select(s.i(1), s.i(0));
    (face, [u * 0.5 + 0.5, v * 0.5 + 0.5, s.f(0.0)], slopes)
}
