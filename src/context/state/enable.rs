//! glEnable, glDisable and glIsEnabled.

use super::State;
use crate::api::{GlResult, Pname, Token, gl};
use crate::context::{ArrayKind, Context};
use crate::geometry::PolygonMode;
use crate::raster::TEXTURE_UNITS;
use crate::texture::Shape;

/// Says where each flag is: `FIRST..LAST => group[.field]`. A field can use the distance from `FIRST`, and the unit.
macro_rules! flags {
    (|$i:ident, $unit:ident| $($first:ident $(.. $last:ident)? => $group:ident [$($field:tt)+],)+) => {
        #[allow(unused_variables)]
        impl State {
            fn flag(&self, name: u32) -> Option<bool> {
                let $unit = self.active_unit;
                Some(match name {
                    $(gl::$first $(..= gl::$last)? => {
                        let $i = (name - gl::$first) as usize;
                        self.$group $($field)+
                    })+
                    _ => return None,
                })
            }

            /// Shows `visit` every flag's name and value, always in the same order.
            #[inline(always)]
            fn visit_flags(&self, $unit: usize, mut visit: impl FnMut(u32, bool)) {
                $(for ($i, name) in (gl::$first..=gl::$first $(.max(gl::$last))?).enumerate() {
                    visit(name, self.$group $($field)+);
                })+
            }

            #[inline]
            fn set_flag(&mut self, name: u32, on: bool) -> Option<()> {
                let $unit = self.active_unit;
                match name {
                    $(gl::$first $(..= gl::$last)? => {
                        let $i = (name - gl::$first) as usize;
                        self.$group.set(|group| &mut group $($field)+, on)
                    })+
                    _ => return None,
                }
                Some(())
            }
        }
    };
}

flags! { |i, unit|
    NORMALIZE => transform[.normalize],
    RESCALE_NORMAL => transform[.rescale_normal],
    DEPTH_CLAMP => transform[.depth_clamp],
    CLIP_DISTANCE0..CLIP_DISTANCE7 => transform[.clip_enabled[i]],
    LIGHTING => lighting[.enabled],
    LIGHT0..LIGHT7 => lighting[.lights[i].enabled],
    COLOR_MATERIAL => lighting[.color_material.enabled],
    AUTO_NORMAL => evaluation[.auto_normal],
    MAP1_COLOR_4..MAP1_VERTEX_4 => evaluation[.enabled[0][i]],
    MAP2_COLOR_4..MAP2_VERTEX_4 => evaluation[.enabled[1][i]],
    VERTEX_PROGRAM_ARB => programs[.assemblies[0]],
    FRAGMENT_PROGRAM_ARB => programs[.assemblies[1]],
    VERTEX_PROGRAM_POINT_SIZE => programs[.point_size],
    VERTEX_PROGRAM_TWO_SIDE => programs[.two_sided],
    POINT_SMOOTH => point[.smooth],
    POINT_SPRITE => point[.sprite],
    LINE_SMOOTH => line[.smooth],
    LINE_STIPPLE => line[.stippled],
    CULL_FACE => polygon[.cull],
    POLYGON_SMOOTH => polygon[.smooth],
    POLYGON_STIPPLE => polygon[.stippled],
    POLYGON_OFFSET_POINT => polygon[.offset_enabled[PolygonMode::Point as usize]],
    POLYGON_OFFSET_LINE => polygon[.offset_enabled[PolygonMode::Line as usize]],
    POLYGON_OFFSET_FILL => polygon[.offset_enabled[PolygonMode::Fill as usize]],
    TEXTURE_1D => units[[unit].enabled[Shape::D1 as usize]],
    TEXTURE_2D => units[[unit].enabled[Shape::D2 as usize]],
    TEXTURE_RECTANGLE => units[[unit].enabled[Shape::Rectangle as usize]],
    TEXTURE_3D => units[[unit].enabled[Shape::D3 as usize]],
    TEXTURE_CUBE_MAP => units[[unit].enabled[Shape::Cube as usize]],
    TEXTURE_GEN_S..TEXTURE_GEN_Q => units[[unit].texgen[i].enabled],
    COLOR_SUM => fog[.color_sum],
    FOG => fog[.enabled],
    SCISSOR_TEST => scissor[.enabled],
    MULTISAMPLE => multisample[.enabled],
    SAMPLE_ALPHA_TO_COVERAGE => multisample[.coverage.alpha_to_coverage],
    SAMPLE_ALPHA_TO_ONE => multisample[.coverage.alpha_to_one],
    SAMPLE_COVERAGE => multisample[.coverage.use_value],
    ALPHA_TEST => color[.alpha_test_enabled],
    STENCIL_TEST => stencil[.enabled],
    STENCIL_TEST_TWO_SIDE_EXT => stencil[.two_sided],
    DEPTH_TEST => depth[.enabled],
    BLEND => color[.blend_enabled],
    DITHER => color[.dither],
    COLOR_LOGIC_OP => color[.color_logic_enabled],
    INDEX_LOGIC_OP => color[.index_logic_enabled],
}

/// A bit for every flag of `State`, of which those of texture units are the first unit's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Flags(u128);

impl Context {
    pub(super) fn flags(&self) -> Flags {
        let mut bits = 0;
        self.state.visit_flags(0, |_, on| bits = bits << 1 | u128::from(on));
        Flags(bits)
    }

    pub(super) fn set_flags(&mut self, flags: Flags) {
        let mut changes = self.flags().0 ^ flags.0;
        if changes == 0 {
            return;
        }
        let (mut names, mut count) = ([0; u128::BITS as usize], 0);
        self.state.visit_flags(0, |name, _| (names[count], count) = (name, count + 1));
        let active = std::mem::replace(&mut self.state.active_unit, 0);
        while changes != 0 {
            let bit = changes.trailing_zeros() as usize;
            self.set_enabled(Pname(names[count - 1 - bit]), flags.0 >> bit & 1 != 0);
            changes &= changes - 1;
        }
        self.state.active_unit = active;
    }

    /// Whether only the units of fixed-function texturing have this state.
    #[cold]
    fn is_of_coordinate_unit(&self, name: u32) -> bool {
        use gl::*;
        match name {
            TEXTURE_1D | TEXTURE_2D | TEXTURE_RECTANGLE | TEXTURE_3D | TEXTURE_CUBE_MAP => true,
            TEXTURE_GEN_S..=TEXTURE_GEN_Q | CURRENT_TEXTURE_COORDS | CURRENT_RASTER_TEXTURE_COORDS => true,
            TEXTURE_MATRIX | TRANSPOSE_TEXTURE_MATRIX | TEXTURE_STACK_DEPTH => true,
            CURRENT_MATRIX_ARB | TRANSPOSE_CURRENT_MATRIX_ARB | CURRENT_MATRIX_STACK_DEPTH_ARB => {
                self.state.matrix_stacks.mode.token() == TEXTURE
            }
            _ => false,
        }
    }

    /// A narrowed context knows only the six clip planes that the registry names, but has them all.
    #[inline]
    pub(super) fn pname(&self, name: u32) -> GlResult<Pname> {
        let is_extra_plane = matches!(name, gl::CLIP_DISTANCE6 | gl::CLIP_DISTANCE7) && !self.profile.is_es();
        if self.state.active_unit >= TEXTURE_UNITS && self.is_of_coordinate_unit(name) {
            return if self.profile.is_es() {
                Pname(name).unknown()
            } else {
                self.coordinate_unit().map(|_| Pname(name))
            };
        }
        if is_extra_plane { Ok(Pname(name)) } else { Pname::decode(name, &self.profile, "the name") }
    }

    pub fn enable(&mut self, name: u32, on: bool) -> GlResult {
        let cap = self.pname(name)?;
        self.set_enabled(cap, on).map_or_else(|| cap.unknown(), Ok)
    }

    pub fn is_enabled(&mut self, name: u32) -> GlResult<bool> {
        let cap = self.pname(name)?;
        self.enabled(cap).map_or_else(|| cap.unknown(), Ok)
    }

    #[inline]
    fn set_enabled(&mut self, cap: Pname, on: bool) -> Option<()> {
        if cap.0 == gl::COLOR_MATERIAL {
            self.settle_materials();
        }
        self.state
            .set_flag(cap.0, on)
            .or_else(|| self.untracked_flag(cap).map(|flag| *flag = on))
            // EXT_vertex_array has no glEnableClientState.
            .or_else(|| ArrayKind::from_token(cap.0).map(|kind| self.enable_array(kind, on)))
    }

    pub(super) fn enabled(&mut self, cap: Pname) -> Option<bool> {
        self.state.flag(cap.0).or_else(|| self.untracked_flag(cap).copied()).or_else(|| self.array_enabled(cap))
    }

    fn untracked_flag(&mut self, cap: Pname) -> Option<&mut bool> {
        match cap.0 {
            gl::RASTERIZER_DISCARD => Some(&mut self.state.rasterizer_discard),
            gl::PRIMITIVE_RESTART_FIXED_INDEX => Some(&mut self.state.primitive_restart),
            _ => self.debug.flag(cap).or_else(|| self.pixels.flag(cap)),
        }
    }
}
