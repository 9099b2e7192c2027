//! The command line. Each option reaches the library as the environment variable beside it.

use clap::builder::BoolishValueParser;
use clap::{Args, Parser, ValueEnum, value_parser};
use std::ffi::OsString;
use std::path::PathBuf;

/// Runs programs on ferrogl, a software OpenGL.
#[derive(Parser)]
#[command(name = "ferrogl", version)]
pub enum Command {
    /// Run a program on ferrogl
    Run(Run),
    /// Print the version, the SIMD level, the limits and the extensions
    Info(Info),
}

#[derive(Args)]
pub struct Info {
    #[command(flatten)]
    pub driver: Driver,
    /// Describe OpenGL ES instead of desktop OpenGL
    #[arg(long)]
    pub es: bool,
}

#[derive(Args, Clone)]
pub struct Driver {
    /// Behave as a driver for this OpenGL version
    #[arg(long, env = "FERROGL_VERSION", value_name = "VERSION", value_parser = ["1.0", "1.1", "1.2", "1.3", "1.4", "1.5", "2.0", "2.1"])]
    pub gl_version: Option<String>,
    /// Offer no later version of OpenGL ES than this
    #[arg(long, env = "FERROGL_ES_VERSION", value_name = "VERSION", value_parser = ["2.0", "3.0"])]
    pub es_version: Option<String>,
    /// Add and remove extensions, as in "-all +GL_EXT_abgr"
    #[arg(long, env = "FERROGL_EXTENSIONS", value_name = "EDITS", allow_hyphen_values = true)]
    pub extensions: Option<String>,
    /// The library to use, instead of the one that was installed with this command
    #[arg(long, env = "FERROGL_LIBRARY", value_name = "FILE")]
    pub library: Option<PathBuf>,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub driver: Driver,
    /// Render with this many threads [default: one for each CPU]
    #[arg(long, env = "FERROGL_THREADS", value_name = "N", value_parser = value_parser!(u32).range(1..=256))]
    pub threads: Option<u32>,
    /// Explain each GL error and likely mistake on stderr [env: FERROGL_DEBUG=errors]
    #[arg(long)]
    pub explain_errors: bool,
    /// Explain the first GL error, and end the program with status 70
    #[arg(long, env = "FERROGL_FAIL_ON_ERROR", value_parser = BoolishValueParser::new())]
    pub fail_on_error: bool,
    /// End the program with status 0 after this many frames
    #[arg(long, env = "FERROGL_STOP_AFTER", value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub stop_after: Option<u64>,
    /// Save these frames as PNG: "all", or a list like "1,10-20"
    #[arg(long, env = "FERROGL_SAVE_FRAMES", value_name = "LIST", value_parser = frame_list)]
    pub save_frames: Option<String>,
    /// Save every uploaded texture image as PNG
    #[arg(long, env = "FERROGL_SAVE_TEXTURES", value_parser = BoolishValueParser::new())]
    pub save_textures: bool,
    /// The folder for saved frames and textures
    #[arg(long, env = "FERROGL_OUTPUT", value_name = "FOLDER", default_value = ".")]
    pub output: PathBuf,
    /// Write errors by call and frame times to this JSON file
    #[arg(long, env = "FERROGL_REPORT", value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// When to give the program a private X server
    #[arg(long, env = "FERROGL_XVFB", value_name = "WHEN", default_value = "auto")]
    pub xvfb: When,
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
    pub command: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum When {
    /// If DISPLAY is not set and the program may need one
    Auto,
    Always,
    Never,
}

fn frame_list(text: &str) -> Result<String, &'static str> {
    let is_range = |item: &str| {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        matches!((first.trim().parse::<u64>(), last.trim().parse()), (Ok(first), Ok(last)) if (1..=last).contains(&first))
    };
    let is_valid = text == "all" || text.split(',').all(is_range);
    is_valid.then(|| text.into()).ok_or("expected all, or frame numbers from 1 up, as in 1,10-20")
}
