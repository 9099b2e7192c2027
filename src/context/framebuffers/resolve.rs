//! Averages the samples of a multisampled colour image.

use crate::api::GlResult;
use crate::pixel::Storage;
use crate::raster::SAMPLES;
use crate::texture::{Extent, Image};

pub fn resolve(image: &Image) -> GlResult<Image> {
    let (format, extent) = (image.format(), image.extent());
    let mut resolved = Image::new(format, Extent { depth: 1, ..extent })?;
    let (mut means, mut colors) = (Vec::new(), Vec::new());
    for y in 0..extent.height {
        let samples: [_; SAMPLES as usize] = std::array::from_fn(|sample| image.row(y, sample as u32));
        let row = resolved.row_mut(y, 0);
        match format.storage {
            Storage::Rgba8 | Storage::Bgra8 | Storage::Srgba8 => average_bytes(samples, row),
            // Integers may be anything but quantities, so one sample stands for all.
            storage if storage.is_integer() => row.copy_from_slice(samples[0]),
            _ => {
                colors.resize(extent.width as usize, [0.0; 4]);
                means.clear();
                means.resize(colors.len(), [0.0; 4]);
                for sample in samples {
                    format.decode(sample, &mut colors);
                    let pairs = means.as_flattened_mut().iter_mut().zip(colors.as_flattened());
                    pairs.for_each(|(mean, component)| *mean += component / SAMPLES as f32);
                }
                format.encode(&means, row);
            }
        }
    }
    Ok(resolved)
}

fn average_bytes([a, b, c, d]: [&[u8]; 4], means: &mut [u8]) {
    for (mean, (((&a, &b), &c), &d)) in means.iter_mut().zip(a.iter().zip(b).zip(c).zip(d)) {
        *mean = ((u16::from(a) + u16::from(b) + u16::from(c) + u16::from(d) + 2) >> 2) as u8;
    }
}
