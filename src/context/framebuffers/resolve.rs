//! Averages the samples of a multisampled image.

use crate::api::GlResult;
use crate::texture::{Extent, Image};

pub fn resolve(image: &Image) -> GlResult<Image> {
    let mut resolved = Image::new(image.format(), Extent { depth: 1, ..image.extent() })?;
    for y in 0..image.extent().height {
        let [a, b, c, d] = [0, 1, 2, 3].map(|sample| image.row(y, sample));
        for (mean, (((&a, &b), &c), &d)) in resolved.row_mut(y, 0).iter_mut().zip(a.iter().zip(b).zip(c).zip(d)) {
            *mean = ((u16::from(a) + u16::from(b) + u16::from(c) + u16::from(d) + 2) >> 2) as u8;
        }
    }
    Ok(resolved)
}
