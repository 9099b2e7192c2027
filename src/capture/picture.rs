//! Frames as people look at them, and PNG files.

use super::Failure;
use crate::pixel::{Base, unit};
use crate::texture::Image;
use image::codecs::png::{PngDecoder, PngEncoder};
use image::{ExtendedColorType, ImageDecoder, ImageEncoder};
use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

pub struct Picture {
    pub size: [u32; 2],
    /// RGBA, top row first.
    pub pixels: Vec<[u8; 4]>,
    /// If not, alpha is neither saved nor compared.
    pub has_alpha: bool,
}

fn room_for<T>(count: usize) -> Result<Vec<T>, Failure> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| "there is no memory for the picture")?;
    Ok(items)
}

impl Picture {
    /// `row` appends the pixels of the row with the given distance from the top.
    pub fn from_rows(
        size: [u32; 2],
        has_alpha: bool,
        mut row: impl FnMut(u32, &mut Vec<[u8; 4]>),
    ) -> Result<Self, Failure> {
        let mut pixels = room_for((size[0] as usize).saturating_mul(size[1] as usize))?;
        (0..size[1]).for_each(|y| row(y, &mut pixels));
        Ok(Self { size, pixels, has_alpha })
    }

    pub fn of_frame(frame: &Image, indexed: bool) -> Result<Self, Failure> {
        let size = [frame.extent().width, frame.extent().height];
        let has_alpha = frame.format().base == Base::Rgba;
        let least_alpha = if has_alpha { 0 } else { 255 };
        Self::from_rows(size, has_alpha, |y, pixels| {
            let row = frame.row(size[1] - 1 - y, 0).as_chunks().0.iter();
            match indexed {
                true => pixels.extend(row.map(|&[_, _, index, _]| [index, index, index, 255])),
                false => pixels.extend(row.map(|&[b, g, r, a]| [r, g, b, a | least_alpha])),
            }
        })
    }

    /// The first row in memory goes on top, as in the file that the program read. Layers follow one another.
    pub fn of_texture(image: &Image) -> Result<Self, Failure> {
        let ([width, height, layers], format) = (image.extent().sizes(), image.format());
        let has_alpha = matches!(format.base, Base::Alpha | Base::LuminanceAlpha | Base::Intensity | Base::Rgba);
        let mut colors = vec![[0.0; 4]; width as usize];
        Self::from_rows([width, height.saturating_mul(layers)], has_alpha, |y, pixels| {
            format.decode(image.row(y % height, y / height), &mut colors);
            pixels.extend(colors.iter().map(|color| color.map(|c| (unit(c) * 255.0 + 0.5) as u8)));
        })
    }

    pub fn row(&self, y: u32) -> &[[u8; 4]] {
        &self.pixels[y as usize * self.size[0] as usize..][..self.size[0] as usize]
    }

    pub fn save(&self, path: &Path) -> Result<(), Failure> {
        let mut opaque;
        let (bytes, color) = match self.has_alpha {
            true => (self.pixels.as_flattened(), ExtendedColorType::Rgba8),
            false => {
                opaque = room_for(self.pixels.len())?;
                opaque.extend(self.pixels.iter().map(|&[r, g, b, _]| [r, g, b]));
                (opaque.as_flattened(), ExtendedColorType::Rgb8)
            }
        };
        let mut file = Vec::new();
        let encoded = PngEncoder::new(&mut file).write_image(bytes, self.size[0], self.size[1], color);
        let written = encoded.map_err(std::io::Error::other).and_then(|()| fs::write(path, file));
        written.map_err(|error| format!("cannot write {}: {error}", path.display()).into())
    }

    /// Reads a PNG of any kind. One of another size is refused before it is decoded.
    pub fn load(path: &Path, size: [u32; 2]) -> Result<Self, Failure> {
        let unreadable = |error: &dyn std::fmt::Display| format!("cannot read {}: {error}", path.display());
        let file = File::open(path).map_err(|error| unreadable(&error))?;
        let decoder = PngDecoder::new(BufReader::new(file)).map_err(|error| unreadable(&error))?;
        let ((width, height), color) = (decoder.dimensions(), decoder.color_type());
        if [width, height] != size {
            let name = path.display();
            return Err(format!("{name} is {width} by {height} pixels, the frame {} by {}", size[0], size[1]).into());
        }
        let length = usize::try_from(decoder.total_bytes()).unwrap_or(usize::MAX);
        let mut bytes = room_for(length)?;
        bytes.resize(length, 0);
        decoder.read_image(&mut bytes).map_err(|error| unreadable(&error))?;

        let (channels, pixel_bytes) = (usize::from(color.channel_count()), usize::from(color.bytes_per_pixel()));
        let rgba = |pixel: &[u8]| {
            let channel = |i: usize| match pixel_bytes == channels {
                true => pixel[i],
                false => (u16::from_ne_bytes([pixel[2 * i], pixel[2 * i + 1]]).saturating_add(128) / 257) as u8,
            };
            let [r, g, b] = if color.has_color() { [0, 1, 2] } else { [0; 3] }.map(channel);
            [r, g, b, if color.has_alpha() { channel(channels - 1) } else { 255 }]
        };
        let row_bytes = width as usize * pixel_bytes;
        Self::from_rows(size, color.has_alpha(), |y, pixels| {
            pixels.extend(bytes[y as usize * row_bytes..][..row_bytes].chunks_exact(pixel_bytes).map(rgba));
        })
    }
}
