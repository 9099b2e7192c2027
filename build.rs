//! Generates the GL entry points and constants from gl.xml and our tables, and names the library.

mod codegen;

use std::{env, fs, path::PathBuf};

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for (name, text) in codegen::generate() {
        // An untouched file keeps incremental builds incremental.
        if fs::read_to_string(out.join(name)).ok().as_ref() != Some(&text) {
            fs::write(out.join(name), text).expect("OUT_DIR is writable");
        }
    }
    // SDL, GLFW and others dlopen "libGL.so.1", which finds a preloaded library only by its SONAME.
    // Our own calls must not be interposed, and worker threads must not have their code unmapped.
    for flag in ["-soname,libGL.so.1", "-Bsymbolic", "-z,nodelete"] {
        println!("cargo::rustc-cdylib-link-arg=-Wl,{flag}");
    }
}
