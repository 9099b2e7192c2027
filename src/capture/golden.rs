//! Compares a frame with a golden image.

use super::{Failure, Picture};
use crate::api::{notice, switch};
use std::path::Path;

pub struct Mismatch {
    pub pixels: usize,
    pub description: String,
}

pub fn compare(
    frame: &Picture,
    golden_file: &Path,
    tolerance: u8,
    difference_file: Option<&Path>,
) -> Result<Option<Mismatch>, Failure> {
    let golden = Picture::load(golden_file, frame.size);
    let mismatch = golden.as_ref().ok().map(|golden| find_mismatch(golden, frame, tolerance));
    if matches!(mismatch, Some(None)) {
        return Ok(None);
    }
    if switch("FERROGL_UPDATE_GOLDEN") {
        frame.save(golden_file)?;
        notice(format_args!("updated {}", golden_file.display()));
        return Ok(None);
    }
    let golden = golden?;
    Ok(mismatch.flatten().map(|Mismatch { pixels, description }| {
        let saved =
            difference_file.map(|file| match side_by_side(&golden, frame, tolerance).and_then(|p| p.save(file)) {
                Ok(()) => format!("; see {}", file.display()),
                Err(failure) => format!("; {}", failure.0),
            });
        Mismatch {
            pixels,
            description: format!("{}: {description}{}", golden_file.display(), saved.unwrap_or_default()),
        }
    }))
}

fn distance(golden: &Picture, expected: [u8; 4], actual: [u8; 4]) -> u8 {
    (0..if golden.has_alpha { 4 } else { 3 }).map(|c| expected[c].abs_diff(actual[c])).max().unwrap_or(0)
}

fn find_mismatch(golden: &Picture, frame: &Picture, tolerance: u8) -> Option<Mismatch> {
    let distances = golden.pixels.iter().zip(&frame.pixels).map(|(&a, &b)| distance(golden, a, b));
    let wrong = distances.enumerate().filter(|&(_, distance)| distance > tolerance);
    let (worst, _) = wrong.clone().rev().max_by_key(|&(_, distance)| distance)?;
    let (pixels, width) = (wrong.count(), frame.size[0] as usize);
    let description = format!(
        "{pixels} pixels differ by more than {tolerance}; the worst, {} from the left and {} from the top, is {:?} \
         instead of {:?}",
        worst % width,
        worst / width,
        frame.pixels[worst],
        golden.pixels[worst]
    );
    Some(Mismatch { pixels, description })
}

/// The golden image, the frame, and the frame in faint grey with its wrong pixels in red.
fn side_by_side(golden: &Picture, frame: &Picture, tolerance: u8) -> Result<Picture, Failure> {
    let mark = |(&expected, &actual): (&[u8; 4], &[u8; 4])| {
        let grey = 170 + actual[..3].iter().map(|c| c / 9).sum::<u8>();
        if distance(golden, expected, actual) > tolerance { [255, 0, 0, 255] } else { [grey, grey, grey, 255] }
    };
    Picture::from_rows([3 * frame.size[0], frame.size[1]], false, |y, pixels| {
        pixels.extend(golden.row(y).iter().chain(frame.row(y)).map(|&[r, g, b, _]| [r, g, b, 255]));
        pixels.extend(golden.row(y).iter().zip(frame.row(y)).map(mark));
    })
}
