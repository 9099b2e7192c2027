//! Keywords and reserved words, apart from the names of types (GLSL 1.20, section 3.6; GLSL ES 3.00, section 3.8).

use crate::shader::glsl::Version::{self, *};
use rustc_hash::FxHashSet;

const WORDS: [(&[Version], &str); 6] = [
    (
        &[Desktop110, Desktop120, Es100, Es300],
        "attribute const uniform varying break continue do for while if else in out inout true false discard return \
         struct asm class union enum typedef template this goto switch default inline noinline volatile public static \
         extern external interface long short double half fixed unsigned input output hvec2 hvec3 hvec4 dvec2 dvec3 \
         dvec4 fvec2 fvec3 fvec4 sampler1D sampler3D sampler1DShadow sampler2DShadow sampler2DRect sampler3DRect \
         sampler2DRectShadow sizeof cast namespace using",
    ),
    (&[Desktop110, Desktop120, Es100], "packed"),
    (&[Desktop120, Es100, Es300], "invariant lowp mediump highp precision"),
    (&[Desktop120, Es300], "centroid"),
    (&[Es100, Es300], "flat superp"),
    (
        &[Es300],
        "layout smooth case coherent restrict readonly writeonly resource atomic_uint noperspective patch sample \
         subroutine common partition active filter image1D image2D image3D imageCube iimage1D iimage2D iimage3D \
         iimageCube uimage1D uimage2D uimage3D uimageCube image1DArray image2DArray iimage1DArray iimage2DArray \
         uimage1DArray uimage2DArray imageBuffer \
         iimageBuffer uimageBuffer sampler1DArray sampler1DArrayShadow isampler1D isampler1DArray usampler1D \
         usampler1DArray isampler2DRect usampler2DRect samplerBuffer isamplerBuffer usamplerBuffer sampler2DMS \
         isampler2DMS usampler2DMS sampler2DMSArray isampler2DMSArray usampler2DMSArray",
    ),
];

pub fn of(version: Version) -> FxHashSet<&'static str> {
    WORDS.iter().filter(|row| row.0.contains(&version)).flat_map(|row| row.1.split(' ')).collect()
}
