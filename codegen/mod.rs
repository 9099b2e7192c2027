//! The build-time generator. `src/ffi/table/README.md` describes its input.

mod entry_points;
mod features;
mod headers;
mod registry;
mod table;
mod window_systems;

use std::fs;

/// Returns the generated files as (name, text).
pub fn generate() -> [(&'static str, String); 8] {
    let registry = registry::Registry::parse();
    let features = features::FeatureList::parse(&read("src/api/features.txt"), &registry);
    let rows = table::read_rows("src/ffi/table");
    let extra_names = read("src/ffi/table/unregistered.list");
    [
        ("constants.rs", registry.constants()),
        ("names.rs", registry.names(&features.token_names)),
        ("ferrogl.h", headers::ferrogl_h()),
        ("gl.h", headers::gl_h(&read("src/api/features.txt"))),
        ("glx_constants.rs", window_systems::glx_constants()),
        ("egl_constants.rs", window_systems::egl_constants()),
        ("features.rs", features.generate()),
        ("entry_points.rs", entry_points::generate(&registry, &features, &rows, lines(&extra_names))),
    ]
}

fn read(path: &str) -> String {
    println!("cargo::rerun-if-changed={path}");
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// The lines of a table, without comments and blank lines.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(|line| line.split('#').next().unwrap_or_default().trim()).filter(|line| !line.is_empty())
}
