//! The constants of GLX and EGL.

use super::registry::number;
use roxmltree::{Document, Node};
use std::collections::BTreeMap;

pub fn glx_constants() -> String {
    constants(khronos_api::GLX_XML, "GLX_")
}

pub fn egl_constants() -> String {
    constants(khronos_api::EGL_XML, "EGL_")
}

/// Every numeric enum as a C int without its prefix.
fn constants(registry: &[u8], prefix: &str) -> String {
    let text = std::str::from_utf8(registry).expect("the registry is UTF-8");
    let document = Document::parse(text).expect("the registry is well formed");
    let constant = |node: Node| {
        let name = node.attribute("name")?.strip_prefix(prefix).filter(|name| name.starts_with(char::is_alphabetic))?;
        Some((name.to_owned(), number(node.attribute("value")?)? as i32))
    };
    let all: BTreeMap<_, _> =
        document.descendants().filter(|node| node.has_tag_name("enum")).filter_map(constant).collect();
    all.iter().map(|(name, value)| format!("pub const {name}: i32 = {value};\n")).collect()
}
