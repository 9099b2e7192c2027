//! Linear filtering across the edges of a cube map's faces (OpenGL ES 3.0, section 3.8.9.1).

use super::Source;
use crate::pixel::Numeric;
use crate::simd::{LANES, Lanes, Vec4, ones};

/// For each face, the axis of the direction that s runs along and its sign, and the same for t (table 3.21).
const AXES: [[(usize, i32); 2]; 6] =
    [[(2, -1), (1, -1)], [(2, 1), (1, -1)], [(0, 1), (2, 1)], [(0, 1), (2, -1)], [(0, 1), (1, -1)], [(0, -1), (1, -1)]];

/// The face and the place of a texel that may lie one beyond an edge. There is none beyond a corner.
fn fold(face: usize, texel: [i32; 2], size: i32) -> Option<(usize, [i32; 2])> {
    let beyond = match texel.map(|i| (0..size).contains(&i)) {
        [true, true] => return Some((face, texel)),
        [false, false] => return None,
        [s_is_inside, _] => usize::from(s_is_inside),
    };
    // To the texel's centre, in half texels.
    let mut direction = [0; 3];
    direction[face / 2] = if face.is_multiple_of(2) { size } else { -size };
    for ((axis, sign), i) in AXES[face].into_iter().zip(texel) {
        direction[axis] = sign * (2 * i + 1 - size);
    }
    let major = AXES[face][beyond].0;
    let face = 2 * major + usize::from(direction[major] < 0);
    Some((face, AXES[face].map(|(axis, sign)| (sign * direction[axis] + size - 1) / 2)))
}

fn texel(source: &Source, image: usize, [x, y]: [i32; 2], reference: f32) -> Vec4 {
    let (image, mut color) = (&source.texture.images[image], [[0.0; 4]]);
    let format = image.format();
    format.decode_linear(&image.row(y as u32, 0)[x as usize * format.storage.bytes()..], &mut color);
    let [mut color] = color;
    if let Some(compare) = source.texture.sampler.compare {
        let is_fixed = format.storage.numeric() == Numeric::Unorm;
        let reference = if is_fixed { crate::pixel::unit(reference) } else { reference };
        let outcome = if reference < color[0] { 1 } else { 4 >> u8::from(reference == color[0]) };
        color[0] = f32::from(compare as u8 & outcome != 0);
    }
    if format.base.has_depth() { source.texture.base.expand([color[0]; 4], 0.0, 1.0) } else { color }
}

/// Filters `lanes` on the face that is the texture's image number `image`. `at` has s and t in [0, 1], and the
/// reference.
#[inline(never)]
pub fn filter(source: &Source, image: usize, at: &[Lanes<f32>; 3], lanes: u16) -> [Vec4; LANES] {
    let (face, size) = (image % 6, source.texture.images[image].extent().width as i32);
    let mut colors = [[0.0; 4]; LANES];
    for lane in ones(lanes.into()) {
        // Counted from the texel beyond the edge, so that a cast rounds down.
        let [u, v] = [0, 1].map(|c| at[c].at(lane) * size as f32 + 0.5);
        let (first, shares) = ([u, v].map(|c| c as i32 - 1), [u, v].map(|c| c - (c as i32) as f32));
        let taps = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|step| {
            let [across, up] = [0, 1].map(|c| if step[c] == 1 { shares[c] } else { 1.0 - shares[c] });
            (fold(face, [first[0] + step[0], first[1] + step[1]], size), across * up)
        });
        // The texel beyond a corner is the mean of the other three.
        let extra = taps.iter().find(|tap| tap.0.is_none()).map_or(0.0, |tap| tap.1 / 3.0);
        for (place, weight) in taps {
            let Some((other, place)) = place else { continue };
            let color = texel(source, image - face + other, place, at[2].at(lane));
            (0..4).for_each(|c| colors[lane][c] += color[c] * (weight + extra));
        }
    }
    colors
}
