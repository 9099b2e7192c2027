//! Convolution filters (OpenGL 1.5, section 3.6.5).

use super::{BorderMode, FilterModes, Rgba, TableFormat};
use crate::api::{GlResult, require};

/// Larger images are refused before their 16 bytes a pixel are touched.
const MAX_PIXELS: usize = 1 << 27;

#[derive(Clone, Debug, Default)]
pub struct Filter {
    pub format: TableFormat,
    pub size: [u32; 2],
    /// Row after row, as `Base::expand` gives them; a separable filter has its row and then its column.
    pub weights: Vec<Rgba>,
}

/// An enabled filter.
#[derive(Clone, Copy)]
pub struct Convolution<'a> {
    pub filter: &'a Filter,
    pub modes: &'a FilterModes,
    pub separable: bool,
}

impl Convolution<'_> {
    pub fn output_size(&self, [width, height, depth]: [u32; 3]) -> [u32; 3] {
        let reduce = |size: u32, axis: usize| size.saturating_sub(self.filter.size[axis].saturating_sub(1));
        match self.modes.border {
            BorderMode::Reduce => [reduce(width, 0), reduce(height, 1), depth],
            _ => [width, height, depth],
        }
    }

    /// Filters an image that is not empty, and hands each row of the result to `emit`.
    pub(super) fn run(&self, image: &[Rgba], size: [u32; 3], mut emit: impl FnMut(&mut [Rgba])) -> GlResult {
        let [width, height, _] = size.map(|size| size as usize);
        let [out_width, out_height, _] = self.output_size(size).map(|size| size as usize);
        let [columns, rows] = self.filter.size.map(|size| size as usize);
        let [left, below] = if self.modes.border == BorderMode::Reduce { [0, 0] } else { [columns / 2, rows / 2] };
        // One source row with its border, `y` counting from the lowest row of the border.
        let extend = |y: usize, extended: &mut [Rgba]| {
            let row = &image[y.saturating_sub(below).min(height - 1) * width..][..width];
            let replicates = self.modes.border == BorderMode::Replicate;
            let edge = |color| if replicates { color } else { self.modes.border_color };
            extended[..left].fill(edge(row[0]));
            extended[left..][..width].copy_from_slice(row);
            extended[left + width..].fill(edge(row[width - 1]));
            if !replicates && !(below..below + height).contains(&y) {
                extended.fill(self.modes.border_color);
            }
        };
        let (mut extended, mut column_sums) = (blank(width + columns)?, blank(width + columns)?);
        let mut sums = blank(out_width)?;
        let (weights, affects) = (&self.filter.weights, self.filter.format.affects());
        for y in 0..out_height {
            sums.fill([0.0; 4]);
            column_sums.fill([0.0; 4]);
            for m in 0..rows {
                extend(y + m, &mut extended);
                match self.separable {
                    true => accumulate(&mut column_sums, &extended, &weights[columns + m..][..1]),
                    false => accumulate(&mut sums, &extended, &weights[m * columns..][..columns]),
                }
            }
            if self.separable {
                accumulate(&mut sums, &column_sums, &weights[..columns]);
            }
            // The components that the filter lacks come from the pixel under its centre.
            extend(y + rows / 2, &mut extended);
            for (sum, centre) in sums.iter_mut().zip(&extended[columns / 2..]) {
                (0..4).for_each(|i| sum[i] = if affects[i] { sum[i] } else { centre[i] });
            }
            emit(&mut sums);
        }
        Ok(())
    }
}

fn accumulate(sums: &mut [Rgba], row: &[Rgba], weights: &[Rgba]) {
    for (n, weight) in weights.iter().enumerate() {
        for (sum, color) in sums.iter_mut().zip(&row[n..]) {
            (0..4).for_each(|i| sum[i] += color[i] * weight[i]);
        }
    }
}

pub fn blank(count: usize) -> GlResult<Vec<Rgba>> {
    require!(count <= MAX_PIXELS, OutOfMemory, "{count} pixels are more than the {MAX_PIXELS} that can be filtered");
    let mut colors = Vec::new();
    colors.try_reserve_exact(count)?;
    colors.resize(count, [0.0; 4]);
    Ok(colors)
}
