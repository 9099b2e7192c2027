//! FERROGL_SAVE_TEXTURES.

use super::{Picture, save_output};
use crate::api::switch;
use crate::texture::SharedImage;
use once_cell::sync::Lazy;
use std::sync::atomic::{AtomicU64, Ordering};

/// Saves the whole level after an upload or a copy to any part of it.
#[inline]
pub fn texture_changed(name: u32, level: u32, image: &SharedImage) {
    static SAVES: Lazy<bool> = Lazy::new(|| switch("FERROGL_SAVE_TEXTURES"));
    static COUNT: AtomicU64 = AtomicU64::new(0);
    if *SAVES && !image.extent().is_empty() {
        let number = COUNT.fetch_add(1, Ordering::Relaxed) + 1;
        save_output(
            &format!("texture-{number:06}-name{name}-level{level}.png"),
            Picture::of_texture(&image.snapshot()),
        );
    }
}
