//! The X Window System, from the client's side alone: the server needs no GLX.

mod display;
mod font;
mod format;
mod library;
mod protocol;
mod staging;
mod target;

pub use display::{Display, NativeVisual, VisualClass};
pub use font::Font;
pub use library::{DisplayPointer, XVisualInfo};
pub use target::{Target, Unusable};
