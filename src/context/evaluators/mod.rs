//! Evaluators (OpenGL 1.5, section 5.1).

mod bezier;

use super::Context;
use crate::api::{Address, Component, Coords, GlResult, Pname, Values, fail, gl, require};
use crate::geometry::{Attribute, PolygonMode, Topology};
use bezier::{MAX_ORDER, Patch};
use bytemuck::Pod;
use std::sync::Arc;

/// What each map gives, its number of components and its initial value, in the order of the tokens. Of the enabled
/// maps for one attribute, the last is used.
const KINDS: [(Attribute, usize, [f32; 4]); 9] = {
    const ORIGIN: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
    [
        (Attribute::COLOR, 4, [1.0; 4]),
        (Attribute::COLOR_INDEX, 1, [1.0, 0.0, 0.0, 1.0]),
        (Attribute::NORMAL, 3, [0.0, 0.0, 1.0, 1.0]),
        (Attribute::tex_coord(0), 1, ORIGIN),
        (Attribute::tex_coord(0), 2, ORIGIN),
        (Attribute::tex_coord(0), 3, ORIGIN),
        (Attribute::tex_coord(0), 4, ORIGIN),
        (Attribute::POSITION, 3, ORIGIN),
        (Attribute::POSITION, 4, ORIGIN),
    ]
};

/// Pairs of maps, flags and grids have the one for curves first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dimensions {
    One,
    Two,
}

#[derive(Clone, Copy)]
pub struct MapTarget {
    dimensions: Dimensions,
    kind: usize,
}

impl MapTarget {
    fn decode(token: u32) -> GlResult<Self> {
        let (dimensions, first) = match token {
            gl::MAP1_COLOR_4..=gl::MAP1_VERTEX_4 => (Dimensions::One, gl::MAP1_COLOR_4),
            gl::MAP2_COLOR_4..=gl::MAP2_VERTEX_4 => (Dimensions::Two, gl::MAP2_COLOR_4),
            _ => return fail!(InvalidEnum, "target {token:#06x} is not a map"),
        };
        Ok(Self { dimensions, kind: (token - first) as usize })
    }
}

/// A map that has been copied from the program, or the error that defining it raises.
pub type CapturedMap = GlResult<(MapTarget, Arc<Patch>)>;

/// One parameter of glMap: its domain, stride and order.
type MapAxis<T> = ([T; 2], i32, i32);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Grid {
    segments: i32,
    domain: [f32; 2],
}

impl Default for Grid {
    fn default() -> Self {
        Self { segments: 1, domain: [0.0, 1.0] }
    }
}

impl Grid {
    fn new(segments: i32, domain: [f32; 2]) -> GlResult<Self> {
        require!(segments > 0, InvalidValue, "a grid of {segments} segments is empty");
        Ok(Self { segments, domain })
    }

    fn at(self, i: i32) -> f32 {
        let [low, high] = self.domain;
        if i == self.segments { high } else { i as f32 * ((high - low) / self.segments as f32) + low }
    }
}

/// The attribute group GL_EVAL_BIT.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Evaluation {
    pub enabled: [[bool; KINDS.len()]; 2],
    pub auto_normal: bool,
    grids: [[Grid; 2]; 2],
}

/// `None` stands for a map's initial value.
pub type Maps = [[Option<Arc<Patch>>; KINDS.len()]; 2];

#[derive(Clone, Copy)]
struct Vertex {
    values: [(Attribute, [f32; 4]); 5],
    count: usize,
}

impl Vertex {
    fn has(&self, attribute: Attribute) -> bool {
        self.values[..self.count].iter().any(|value| value.0 == attribute)
    }

    fn push(&mut self, attribute: Attribute, value: [f32; 4]) {
        self.values[self.count] = (attribute, value);
        self.count += 1;
    }
}

/// Four arguments alone could otherwise ask for years of work.
fn check_mesh_size(columns: [i32; 2], rows: [i32; 2]) -> GlResult {
    const MAX_MESH_POINTS: i128 = 1 << 22;
    let points: i128 = [columns, rows].iter().map(|&[first, last]| i128::from(last) - i128::from(first) + 1).product();
    require!(points <= MAX_MESH_POINTS, OutOfMemory, "a mesh of {points} points is larger than {MAX_MESH_POINTS}");
    Ok(())
}

impl Context {
    pub fn capture_map1<T: Component + Pod>(
        &mut self,
        target: u32,
        u1: T,
        u2: T,
        stride: i32,
        order: i32,
        points: Address,
    ) -> GlResult<CapturedMap> {
        Ok(self.read_map(target, &[([u1, u2], stride, order)], points))
    }

    #[expect(clippy::too_many_arguments, reason = "these are glMap2's")]
    pub fn capture_map2<T: Component + Pod>(
        &mut self,
        target: u32,
        u1: T,
        u2: T,
        u_stride: i32,
        u_order: i32,
        v1: T,
        v2: T,
        v_stride: i32,
        v_order: i32,
        points: Address,
    ) -> GlResult<CapturedMap> {
        Ok(self.read_map(target, &[([u1, u2], u_stride, u_order), ([v1, v2], v_stride, v_order)], points))
    }

    fn read_map<T: Component + Pod>(&self, token: u32, axes: &[MapAxis<T>], address: Address) -> CapturedMap {
        let target = MapTarget::decode(token)?;
        let fits = target.dimensions as usize + 1 == axes.len();
        require!(fits, InvalidEnum, "target {token:#06x} does not have {} dimensions", axes.len());
        let components = KINDS[target.kind].1;
        let (mut patch, mut strides) = (Patch::constant([0.0; 4]), [0; 2]);
        for (axis, &(domain, stride, order)) in axes.iter().enumerate() {
            let domain = domain.map(T::to_f32);
            require!(domain[0] != domain[1], InvalidValue, "the domain starts and ends at {}", domain[0]);
            require!((1..=MAX_ORDER as i32).contains(&order), InvalidValue, "order {order} is not in 1..={MAX_ORDER}");
            require!(stride >= components as i32, InvalidValue, "stride {stride} is less than {components} components");
            (patch.domains[axis], patch.orders[axis], strides[axis]) = (domain, order as usize, stride as usize);
        }
        patch.points.clear();
        for (i, j) in (0..patch.orders[0]).flat_map(|i| (0..patch.orders[1]).map(move |j| (i, j))) {
            let offset = |index: usize, axis: usize| (index * size_of::<T>()).saturating_mul(strides[axis]);
            let given = self.client.read::<T>(address.offset(offset(i, 0))?.offset(offset(j, 1))?, components)?;
            patch.points.push(std::array::from_fn(|c| given.get(c).map_or(0.0, |value| value.to_f32())));
        }
        Ok((target, Arc::new(patch)))
    }

    pub fn define_map(&mut self, captured: &CapturedMap) -> GlResult {
        let (target, patch) = captured.clone()?;
        require!(self.state.active_unit == 0, InvalidOperation, "the active texture is not GL_TEXTURE0");
        self.maps[target.dimensions as usize][target.kind] = Some(patch);
        Ok(())
    }

    pub fn get_map(&mut self, target: u32, query: Pname) -> GlResult<Values> {
        let MapTarget { dimensions, kind } = MapTarget::decode(target)?;
        let (_, components, initial) = KINDS[kind];
        let patch = self.maps[dimensions as usize][kind].clone().unwrap_or_else(|| Patch::constant(initial).into());
        let axes = dimensions as usize + 1;
        Ok(match query.0 {
            gl::COEFF => Values::numbers(patch.points.iter().flat_map(|point| point[..components].iter().copied())),
            gl::ORDER => Values::numbers(patch.orders[..axes].iter().map(|&order| order as u32)),
            gl::DOMAIN => Values::numbers(patch.domains[..axes].concat()),
            _ => return query.unknown(),
        })
    }

    pub fn map_grid1(&mut self, segments: i32, u1: f32, u2: f32) -> GlResult {
        self.state.evaluation.edit().grids[0][0] = Grid::new(segments, [u1, u2])?;
        Ok(())
    }

    pub fn map_grid2(&mut self, u_segments: i32, u1: f32, u2: f32, v_segments: i32, v1: f32, v2: f32) -> GlResult {
        self.state.evaluation.edit().grids[1] = [Grid::new(u_segments, [u1, u2])?, Grid::new(v_segments, [v1, v2])?];
        Ok(())
    }

    /// `None` if no vertex map is enabled.
    fn evaluate(&self, dimensions: Dimensions, at: [f32; 2]) -> Option<Vertex> {
        let Evaluation { enabled, auto_normal, .. } = &*self.state.evaluation;
        let mut vertex = Vertex { values: [(Attribute::POSITION, [0.0; 4]); 5], count: 0 };
        for (kind, &(attribute, components, initial)) in KINDS.iter().enumerate().rev() {
            if !enabled[dimensions as usize][kind] || vertex.has(attribute) {
                continue;
            }
            let patch = self.maps[dimensions as usize][kind].as_ref();
            let mut result = patch.map_or([initial, [0.0; 4], [0.0; 4]], |patch| patch.evaluate(at));
            if components < 4 {
                result[0][3] = 1.0;
            }
            vertex.push(attribute, result[0]);
            if attribute == Attribute::POSITION && dimensions == Dimensions::Two && *auto_normal {
                vertex.push(Attribute::NORMAL, bezier::normal(result, components == 4));
            }
        }
        vertex.has(Attribute::POSITION).then_some(vertex)
    }

    fn evaluate_on_grid(&self, dimensions: Dimensions, [i, j]: [i32; 2]) -> Option<Vertex> {
        let [u, v] = self.state.evaluation.grids[dimensions as usize];
        self.evaluate(dimensions, [u.at(i), v.at(j)])
    }

    fn emit_evaluated(&mut self, vertex: Option<Vertex>) -> GlResult {
        vertex.map_or(Ok(()), |vertex| self.evaluated_vertex(&vertex.values[..vertex.count]))
    }

    pub fn eval_coord(&mut self, dimensions: Dimensions, Coords([u, v, ..]): Coords) -> GlResult {
        self.emit_evaluated(self.evaluate(dimensions, [u, v]))
    }

    pub fn eval_point(&mut self, dimensions: Dimensions, i: i32, j: i32) -> GlResult {
        self.emit_evaluated(self.evaluate_on_grid(dimensions, [i, j]))
    }

    fn draw_grid_points(
        &mut self,
        topology: Topology,
        dimensions: Dimensions,
        mut points: impl Iterator<Item = [i32; 2]>,
    ) -> GlResult {
        self.open_primitive(topology)?;
        let drawn = points.try_for_each(|[i, j]| self.eval_point(dimensions, i, j));
        self.close_primitive().and(drawn)
    }

    fn has_vertex_map(&self, dimensions: Dimensions) -> bool {
        self.evaluate(dimensions, [0.0; 2]).is_some()
    }

    pub fn eval_mesh1(&mut self, mode: PolygonMode, first: i32, last: i32) -> GlResult {
        let topology = match mode {
            PolygonMode::Point => Topology::Points,
            PolygonMode::Line => Topology::LineStrip,
            PolygonMode::Fill => return fail!(InvalidEnum, "a curve cannot be filled"),
        };
        if !self.has_vertex_map(Dimensions::One) {
            return Ok(());
        }
        check_mesh_size([first, last], [0, 0])?;
        self.draw_grid_points(topology, Dimensions::One, (first..=last).map(|i| [i, 0]))
    }

    pub fn eval_mesh2(&mut self, mode: PolygonMode, i1: i32, i2: i32, j1: i32, j2: i32) -> GlResult {
        const TWO: Dimensions = Dimensions::Two;
        if !self.has_vertex_map(TWO) || i1 > i2 || j1 > j2 {
            return Ok(());
        }
        check_mesh_size([i1, i2], [j1, j2])?;
        let row = |j: i32| (i1..=i2).map(move |i| [i, j]);
        match mode {
            PolygonMode::Point => self.draw_grid_points(Topology::Points, TWO, (j1..=j2).flat_map(row)),
            PolygonMode::Line => {
                (j1..=j2).try_for_each(|j| self.draw_grid_points(Topology::LineStrip, TWO, row(j)))?;
                (i1..=i2).try_for_each(|i| self.draw_grid_points(Topology::LineStrip, TWO, (j1..=j2).map(|j| [i, j])))
            }
            PolygonMode::Fill => (j1..j2).try_for_each(|j| {
                self.draw_grid_points(Topology::QuadStrip, TWO, row(j).flat_map(|[i, j]| [[i, j], [i, j + 1]]))
            }),
        }
    }

    pub(super) fn evaluator_state(&self, pname: Pname) -> Option<Values> {
        let [[curve, _], [u, v]] = self.state.evaluation.grids;
        Some(match pname.0 {
            gl::MAX_EVAL_ORDER => Values::count(MAX_ORDER),
            gl::MAP1_GRID_DOMAIN => Values::numbers(curve.domain),
            gl::MAP1_GRID_SEGMENTS => Values::one(curve.segments),
            gl::MAP2_GRID_DOMAIN => Values::numbers([u.domain, v.domain].concat()),
            gl::MAP2_GRID_SEGMENTS => Values::numbers([u.segments, v.segments]),
            _ => return None,
        })
    }
}
