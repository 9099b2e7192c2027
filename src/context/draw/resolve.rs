//! From GL's state to the descriptions that geometry and the tile workers follow.

use crate::api::{Feature, GlResult};
use crate::context::Context;
use crate::context::feedback::RenderMode;
use crate::geometry::*;
use crate::pixel::{Numeric, Storage};
use crate::raster::*;
use crate::simd::DefaultFloatMode;
use std::sync::Arc;

/// The descriptions of the last draw. `None` is out of date.
#[derive(Default)]
pub struct Resolved {
    plan: Option<Arc<Plan>>,
    settings: Option<Arc<Settings>>,
    attributes_used: Channels,
    /// Why the program cannot draw.
    pub fault: Option<String>,
    reporting: bool,
}

impl Resolved {
    pub fn plan(&self) -> &Arc<Plan> {
        self.plan.as_ref().expect("draws resolve the state first")
    }

    pub fn vertex_shader(&self) -> Option<&VertexShader> {
        self.settings.as_ref()?.shader.as_deref()
    }

    pub fn attributes_used(&self) -> Channels {
        self.attributes_used
    }

    #[inline]
    pub fn release_textures(&mut self) {
        self.plan.take_if(|plan| {
            !plan.textures.is_empty() || plan.shader.as_ref().is_some_and(|own| !own.shader.textures.is_empty())
        });
        self.settings.take_if(|settings| settings.shader.as_ref().is_some_and(|own| !own.shader.textures.is_empty()));
    }

    /// The numbers of the plan and of the settings in a job, to which they are added if they are new.
    #[inline]
    pub fn places_in(&self, job: &mut Job) -> (usize, usize) {
        let settings = self.settings.as_ref().expect("draws resolve the state first");
        (place_in(&mut job.plans, self.plan()), place_in(&mut job.settings, settings))
    }
}

#[inline]
pub fn place_in<T>(list: &mut Vec<Arc<T>>, item: &Arc<T>) -> usize {
    if !list.last().is_some_and(|last| Arc::ptr_eq(last, item)) {
        list.push(item.clone());
    }
    list.len() - 1
}

impl Context {
    /// Brings the descriptions up to date, and says whether anything that a draw takes from the state has changed.
    #[inline]
    pub(super) fn resolve(&mut self) -> GlResult<bool> {
        let known = Arc::as_ptr(&self.drawing.target);
        let reporting = self.render_mode() != RenderMode::Render;
        if Arc::as_ptr(self.draw_target()?) != known || reporting != self.drawing.resolved.reporting {
            self.change_target(reporting)?;
        }
        let textures_changed = self.take_textures_changed();
        let (state, resolved) = (&mut self.state, &mut self.drawing.resolved);
        macro_rules! changed {
            ($($group:ident),+) => { $(state.$group.take_changed())|+ };
        }
        let both = changed!(transform, viewport, lighting, shading, point, line, polygon, units, fog, multisample);
        if both | changed!(projection, texture_matrices) {
            resolved.settings = None;
        }
        if both | textures_changed | changed!(polygon_stipple, scissor, stencil, depth, color, samples_passed) {
            resolved.plan = None;
        }
        let mut is_stale = resolved.plan.is_none() || resolved.settings.is_none();
        let mut changed = is_stale | changed!(modelview, materials);
        if self.take_program_changed(changed) || textures_changed && self.has_vertex_shader() {
            (self.drawing.resolved.plan, self.drawing.resolved.settings, is_stale, changed) = (None, None, true, true);
            self.drawing.resolved.fault = self.program_fault();
        }
        if is_stale {
            self.renew_descriptions();
        }
        Ok(changed)
    }

    #[cold]
    fn change_target(&mut self, reporting: bool) -> GlResult {
        self.finish_drawing();
        self.drawing.target = self.draw_target()?.clone();
        self.drawing.resolved = Resolved { reporting, fault: self.program_fault(), ..Resolved::default() };
        Ok(())
    }

    #[inline(never)]
    fn renew_descriptions(&mut self) {
        let _mode = DefaultFloatMode::enter();
        let plan = self.drawing.resolved.plan.take().unwrap_or_else(|| Arc::new(self.plan(None)));
        let units = || crate::simd::ones(plan.tex_coord_units);
        let fits = |settings: &Arc<Settings>| {
            settings.reporting
                || settings.layout == plan.layout && settings.tex_coords.iter().map(|set| set.unit).eq(units())
        };
        if !self.drawing.resolved.settings.as_ref().is_some_and(fits) {
            let settings = match self.drawing.resolved.reporting {
                true => self.reporting_settings(1),
                false => self.settings(plan.layout, units()),
            };
            self.drawing.resolved.attributes_used = settings.attributes_used();
            self.drawing.resolved.settings = Some(Arc::new(settings));
        }
        self.drawing.resolved.plan = Some(plan);
    }

    fn is_multisampling(&self) -> bool {
        self.drawing.target.multisampled && self.state.multisample.enabled
    }

    fn is_two_sided(&self) -> bool {
        let (lighting, polygon) = (&self.state.lighting, &self.state.polygon);
        let has_back = if self.has_vertex_shader() {
            self.state.programs.two_sided
        } else {
            lighting.enabled && lighting.two_sided
        };
        has_back && !(polygon.cull && polygon.cull_faces.includes(1))
    }

    /// Settings that give the colours and the first `units` texture coordinates as floats, whether drawn with or not.
    pub(super) fn reporting_settings(&self, units: usize) -> Settings {
        let layout = Layout {
            secondary: true,
            tex_coords: units,
            two_sided: self.is_two_sided(),
            programmed: self.has_vertex_shader(),
            ..Layout::default()
        };
        Settings { reporting: true, ..self.settings(layout, 0..units) }
    }

    fn settings(&self, layout: Layout, units: impl Iterator<Item = usize>) -> Settings {
        let state = &self.state;
        let tex_coords = |unit: usize| TexCoordSettings {
            unit,
            texgen: Some(state.units[unit].texgen).filter(|all| all.iter().any(|texgen| texgen.enabled)),
            matrix: Some(state.texture_matrices[unit]).filter(|matrix| *matrix != Matrix::IDENTITY),
        };
        Settings {
            layout,
            shader: self.vertex_shader(),
            projection: *state.projection,
            window: Window::new(&state.viewport),
            transform: *state.transform,
            lighting: state.lighting.enabled.then(|| LightModel::new(&state.lighting)),
            tex_coords: units.map(tex_coords).collect(),
            uses_fog_coord: state.fog.uses_fog_coord,
            flat: state.shading.flat,
            clamp_colors: self.clamps_vertex_color() && !self.is_indexed(),
            indexed: self.is_indexed(),
            multisampled: self.is_multisampling(),
            cuts_wide_primitives: self.profile.has(Feature::ES_VERSION_3_0),
            point: PointStyle { sprite: state.point.sprite || self.profile.is_es(), ..*state.point },
            line: *state.line,
            polygon: *state.polygon,
            reporting: false,
        }
    }

    pub(super) fn is_indexed(&self) -> bool {
        self.visual.indexed
    }

    /// The scissor box and the write mask: all that a clear shares with a draw.
    pub(super) fn clear_plan(&self) -> Plan {
        let (scissor, color, target) = (&self.state.scissor, &self.state.color, &self.drawing.target);
        let scissor_box = Rect::new(scissor.origin[0], scissor.origin[1], scissor.size[0], scissor.size[1]);
        let write_mask = match self.is_indexed() {
            _ if target.colors.is_empty() => [0; 4],
            true => [color.index_write_mask as u8, 0, 0, 0],
            false => color.write_mask.map(|on| if on { u8::MAX } else { 0 }),
        };
        let bounds = if scissor.enabled { target.bounds().intersect(scissor_box) } else { target.bounds() };
        Plan { bounds, write_mask, encodes_srgb: self.profile.is_es(), ..Plan::default() }
    }

    pub(super) fn plan(&mut self, picture: Option<Picture>) -> Plan {
        let programmed = self.fragment_shader(&self.drawing.target).filter(|_| !self.is_indexed());
        let textures = if programmed.is_some() { Vec::new() } else { self.texture_stages() };
        let (state, target, indexed) = (&self.state, &self.drawing.target, self.is_indexed());
        let (color, viewport, base) = (&state.color, &state.viewport, self.clear_plan());
        let view = Rect::new(viewport.origin[0], viewport.origin[1], viewport.size[0], viewport.size[1]);
        let has_vertex_shader = self.has_vertex_shader();
        let secondary = self.shader_sums_colors().unwrap_or(if state.lighting.enabled {
            state.lighting.separate_specular
        } else {
            state.fog.color_sum
        });
        let (shader, layout, tex_coord_units) = match programmed {
            Some((shader, layout, units)) => (Some(shader), layout, units),
            None => {
                let layout = Layout {
                    secondary: secondary && !indexed,
                    fog: state.fog.enabled,
                    tex_coords: textures.len(),
                    ..Layout::default()
                };
                (None, layout, textures.iter().fold(0, |set, stage| set | 1 << stage.unit))
            }
        };
        let distances = has_vertex_shader && self.profile.is_es() && state.transform.clip_enabled.contains(&true);
        let layout = Layout { two_sided: self.is_two_sided(), programmed: has_vertex_shader, distances, ..layout };
        let fog_color = if indexed { [state.fog.index / 255.0; 4] } else { state.fog.fog.color };
        let coverage = state.multisample.coverage;
        let changes_coverage = coverage.alpha_to_coverage || coverage.alpha_to_one || coverage.use_value;
        let tests_alpha = color.alpha_test_enabled && color.alpha_test.compare != Compare::Always && !indexed;
        let [near, far] = viewport.depth_range.map(|depth| depth as f32);
        let clamp_color = self.clamps_fragment_color() && !indexed && !target.holds_integers();
        let storage = target.colors.first().map_or(Storage::Rgba8, |color| color.image.format().storage);
        let alpha_test = AlphaTest {
            reference: if clamp_color {
                crate::pixel::unit(color.alpha_test.reference)
            } else {
                color.alpha_test.reference
            },
            ..color.alpha_test
        };
        let is_unorm = |stage: &TextureStage| stage.texture.images[0].format().storage.numeric() == Numeric::Unorm;
        let low_precision = clamp_color
            && shader.is_none()
            && self.clamps_vertex_color()
            && target.colors.iter().all(|color| color.image.format().storage.is_plain_bytes())
            && textures.iter().all(is_unorm);
        let mut plan = Plan {
            bounds: if self.profile.has(Feature::ES_VERSION_3_0) { base.bounds.intersect(view) } else { base.bounds },
            triangle_bounds: base.bounds.intersect(view),
            outline: self.outline(),
            polygon_stipple: state.polygon.stippled.then(|| Box::new(state.polygon_stipple.0)),
            picture,
            layout,
            flat: state.shading.flat,
            indexed,
            clamp_color,
            low_precision,
            tex_coord_units,
            textures,
            shader,
            fog: state.fog.enabled.then_some(Fog { color: fog_color, ..state.fog.fog }),
            coverage: (changes_coverage && self.is_multisampling() && !indexed).then_some(coverage),
            alpha_test: tests_alpha.then_some(alpha_test),
            alpha_levels: (storage.numeric() == Numeric::Unorm).then_some(if storage.bytes() == 4 {
                255.0
            } else {
                65535.0
            }),
            stencil: (state.stencil.enabled && target.stencil.is_some()).then(|| self.stencil_faces()),
            depth: (state.depth.enabled && target.depth.is_some()).then_some(state.depth.test),
            depth_limits: if state.transform.depth_clamp { [near.min(far), near.max(far)] } else { [0.0, 1.0] },
            samples_passed: state.samples_passed.clone(),
            merge: self.merge(),
            ..base
        };
        if plan.shader.is_none() {
            plan.program = Program::new(&plan, self.clamps_vertex_color(), |unit| &state.units[unit].env);
        }
        plan
    }

    fn texture_stages(&mut self) -> Vec<TextureStage> {
        let mut stages = Vec::new();
        for unit in 0..TEXTURE_UNITS {
            if self.is_indexed() || !self.state.units[unit].enabled.contains(&true) {
                continue;
            }
            let TextureEnv { lod_bias, coord_replace, .. } = self.state.units[unit].env;
            let sprite = coord_replace && self.state.point.sprite;
            match self.sampled_texture(unit) {
                Some(texture) => stages.push(TextureStage::new(unit, texture, lod_bias, sprite)),
                None => self.warn_of_incomplete_texture(unit),
            }
        }
        stages
    }

    fn outline(&self) -> Outline {
        let (point, line, polygon) = (&self.state.point, &self.state.line, &self.state.polygon);
        let (multisampled, width) = (self.is_multisampling(), line.width.min(MAX_LINE_WIDTH));
        let offset = [polygon.offset_factor, polygon.offset_units];
        Outline {
            multisampled,
            smooth_points: (point.smooth || multisampled) && !point.sprite && !self.profile.is_es(),
            sprites_rise: point.sprite_rises,
            smooth_lines: line.smooth,
            line_width: if line.smooth || multisampled { width } else { libm::roundf(width) }.max(1.0),
            line_stipple: line.stippled.then_some((line.pattern, line.repeat)),
            smooth_polygons: polygon.smooth && !multisampled,
            polygon_offset: polygon.offset_enabled[PolygonMode::Fill as usize].then_some(offset),
        }
    }

    fn stencil_faces(&self) -> [StencilFace; 2] {
        let stencil = &self.state.stencil;
        let faces = [0, if stencil.two_sided { 1 } else { 2 }].map(|side| stencil.faces[side]);
        faces.map(|face| StencilFace { reference: face.reference.clamp(0, 0xff), ..face })
    }

    fn merge(&self) -> Merge {
        let (color, indexed) = (&self.state.color, self.is_indexed());
        let replaces = [color.blend.color, color.blend.alpha] == [BlendFunction::default(); 2];
        match if indexed { color.index_logic_enabled } else { color.color_logic_enabled } {
            true => Merge::Logic(color.logic_op),
            false if color.blend_enabled && !indexed && !replaces => Merge::Blend(color.blend),
            false => Merge::Replace,
        }
    }
}
