//! The transfer operations that one command applies, in their order (OpenGL 1.5, section 3.6.5).

use super::imaging::nearest_entry;
use super::transfer::{IDENTITY, same_bits};
use super::unpack::Exact;
use super::*;

/// One operation on colours.
#[derive(Clone, Copy)]
pub enum Stage<'a> {
    ScaleBias(&'a ScaleBias),
    Maps(&'a [Vec<f64>]),
    Table(&'a ColorTable),
    /// By columns.
    Matrix(&'a [Rgba; 4]),
    Histogram(&'a Histogram),
    Minmax(&'a Minmax),
    /// glReadPixels' conversion to luminance, which goes into red.
    SumLuminance,
    Clamp(&'a [Rgba; 2]),
}

impl Stage<'_> {
    pub(super) fn apply(self, colors: &mut [Rgba]) {
        match self {
            Self::ScaleBias(scale_bias) => scale_bias.apply(colors),
            Self::Maps(maps) => {
                for (i, map) in maps.iter().enumerate() {
                    colors.iter_mut().for_each(|color| color[i] = map[nearest_entry(color[i], map.len())] as f32);
                }
            }
            Self::Table(table) => table.apply(colors),
            Self::Matrix(m) => {
                for color in colors {
                    let [r, g, b, a] = *color;
                    (0..4).for_each(|i| color[i] = m[0][i] * r + m[1][i] * g + m[2][i] * b + m[3][i] * a);
                }
            }
            Self::Histogram(histogram) => histogram.count(colors),
            Self::Minmax(minmax) => minmax.widen(colors),
            Self::SumLuminance => colors.iter_mut().for_each(|color| color[0] = color[0] + color[1] + color[2]),
            Self::Clamp(&[least, greatest]) => {
                for color in colors {
                    for i in 0..4 {
                        let raised = if color[i] > least[i] { color[i] } else { least[i] };
                        color[i] = if raised < greatest[i] { raised } else { greatest[i] };
                    }
                }
            }
        }
    }
}

/// The default does nothing.
#[derive(Default)]
pub struct Pipeline<'a> {
    /// For the operations on indices and depth.
    pub(super) transfer: Option<&'a Transfer>,
    pub(super) stages: Vec<Stage<'a>>,
    /// The filter, and how many stages come before it.
    pub(super) convolution: Option<(Convolution<'a>, usize)>,
    discards: bool,
}

impl<'a> Pipeline<'a> {
    /// What `transfer` does on the way from groups of one kind to groups of another. `dimensions` picks the filter;
    /// there is none for three.
    #[inline]
    pub fn new(transfer: &'a Transfer, matrix: &'a [Rgba; 4], [from, to]: [Kind; 2], dimensions: usize) -> Self {
        let mut pipeline = Self { transfer: Some(transfer), ..Self::default() };
        if to == Kind::Color && !transfer.keeps_colors(matrix) {
            pipeline.add_color_stages(transfer, matrix, from, dimensions);
        }
        pipeline
    }

    fn add_color_stages(&mut self, transfer: &'a Transfer, matrix: &'a [Rgba; 4], from: Kind, dimensions: usize) {
        let Transfer { modes, histogram, minmax, .. } = transfer;
        let table = |name: TableName| {
            let table = &transfer.tables[name as usize];
            (modes.enabled.tables[name as usize] && !table.entries.is_empty()).then_some(Stage::Table(table))
        };
        let scale_bias = |given: &'a ScaleBias| (*given != ScaleBias::default()).then_some(Stage::ScaleBias(given));
        if from == Kind::Color {
            self.add(scale_bias(&modes.color));
            self.add(modes.map_color.then(|| Stage::Maps(&transfer.maps[MapName::Red as usize..])));
        }
        self.add(table(TableName::First));
        let filters: &[FilterName] = match dimensions {
            1 => &[FilterName::D1],
            2 => &[FilterName::D2, FilterName::Separable],
            _ => &[],
        };
        if let Some(&name) = filters.iter().find(|&&name| modes.enabled.filters[name as usize]) {
            let (filter, separable) = (&transfer.filters[name as usize], name == FilterName::Separable);
            let convolution = Convolution { filter, modes: &modes.filters[name as usize], separable };
            self.convolution = Some((convolution, self.stages.len()));
            self.add(scale_bias(&modes.post_convolution));
        }
        self.add(table(TableName::PostConvolution));
        self.add((*matrix != IDENTITY).then_some(Stage::Matrix(matrix)));
        self.add(scale_bias(&modes.post_matrix));
        self.add(table(TableName::PostMatrix));
        if modes.enabled.histogram {
            self.add((!histogram.counts.is_empty()).then_some(Stage::Histogram(histogram)));
            self.discards = histogram.sink;
        }
        if modes.enabled.minmax && !self.discards {
            self.push(Stage::Minmax(minmax));
            self.discards = minmax.sink;
        }
    }

    /// What happens to a table or a filter as it is loaded.
    pub fn loading(transfer: &'a Transfer, scale_bias: &'a ScaleBias) -> Self {
        Self { transfer: Some(transfer), stages: vec![Stage::ScaleBias(scale_bias)], ..Self::default() }
    }

    #[inline]
    fn add(&mut self, stage: Option<Stage<'a>>) {
        if let Some(stage) = stage {
            self.push(stage);
        }
    }

    pub fn push(&mut self, stage: Stage<'a>) {
        self.stages.push(stage);
    }

    /// Adds the clamp of the final conversion, if the program narrowed its range or `to_unit` asks for it. Formats
    /// that are not floating point clamp to their own range anyway.
    #[inline]
    pub fn clamp(&mut self, to_unit: bool) {
        let range = self.transfer.map_or(&UNIT_RANGE, |transfer| &transfer.modes.clamp);
        self.add((to_unit || !same_bits(range, &UNIT_RANGE)).then_some(Stage::Clamp(range)));
    }

    pub fn changes_colors(&self) -> bool {
        !self.stages.is_empty() || self.convolves()
    }

    pub fn convolves(&self) -> bool {
        self.convolution.is_some()
    }

    /// Whether a sink consumes the pixels, so that nothing is written.
    pub fn discards(&self) -> bool {
        self.discards
    }

    #[inline]
    pub fn output_size(&self, size: [u32; 3]) -> [u32; 3] {
        self.convolution.map_or(size, |(convolution, _)| convolution.output_size(size))
    }

    /// Whether depths and indices of this kind pass unchanged.
    #[inline]
    pub(super) fn keeps(&self, kind: Kind) -> bool {
        let Some(Transfer { modes, .. }) = self.transfer else { return true };
        let keeps_index = |is_mapped: bool| modes.index_shift == 0 && modes.index_offset == 0 && !is_mapped;
        (!kind.has_depth() || modes.depth_scale == 1.0 && modes.depth_bias == 0.0)
            && (!kind.has_stencil() || keeps_index(modes.map_stencil))
            && (kind != Kind::ColorIndex || keeps_index(modes.map_color))
    }

    pub(super) fn apply_exact(&self, kind: Kind, groups: &mut [Exact]) {
        if let Some(transfer) = self.transfer.filter(|_| !self.keeps(kind)) {
            let modes = &transfer.modes;
            let (map, is_mapped) = match kind {
                Kind::ColorIndex => (MapName::Index, modes.map_color),
                _ => (MapName::Stencil, modes.map_stencil),
            };
            for group in &mut *groups {
                let index = transfer.shift_index(group[1]);
                group[0] = group[0] * f64::from(modes.depth_scale) + f64::from(modes.depth_bias);
                group[1] = if is_mapped { transfer.look_up(map as usize, index) } else { (index as i32).into() };
            }
        }
        if kind.has_depth() {
            groups.iter_mut().for_each(|group| group[0] = if group[0] > 0.0 { group[0].min(1.0) } else { 0.0 });
        }
    }

    pub(super) fn indices_to_colors(&self, groups: &[Exact], colors: &mut [Rgba]) {
        let Some(transfer) = self.transfer else { return colors.fill([0.0; 4]) };
        for (group, color) in groups.iter().zip(colors) {
            let index = transfer.shift_index(group[1]);
            (0..4).for_each(|i| color[i] = transfer.look_up(MapName::IndexToRed as usize + i, index) as f32);
        }
    }
}
