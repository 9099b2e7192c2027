//! `ferrogl run`.

use crate::library::{Library, suits_linker};
use crate::options::{Run, When};
use crate::program::{DisplayNeed, Program, is_accessible};
use crate::xvfb::Xvfb;
use crate::{Failure, Outcome, supervisor};
use std::ffi::OsString;
use std::io::ErrorKind;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::{env, fs};
use tempfile::TempDir;

pub fn run(options: &Run) -> Outcome<ExitStatus> {
    // SAFETY: there is no other thread yet. The report is the program's, not that of our own look at the library.
    unsafe { env::remove_var("FERROGL_REPORT") };
    let library = Library::open(&options.driver)?;
    let program = Program::find(&options.command[0], &library.path)?;
    let mut command = Command::new(&program.path);
    command.arg0(&options.command[0]).args(&options.command[1..]).envs(settings(options)?);

    let scratch = scratch_folder()?;
    let folder = library.drop_in_folder(scratch.path())?;
    let library_path = joined([Some(folder.clone().into()), env::var_os("LD_LIBRARY_PATH")]);
    // What the user preloads may wrap GL calls, so it stays in front.
    command.env("LD_PRELOAD", joined([env::var_os("LD_PRELOAD"), Some(folder.join("libGL.so.1").into())]));
    command.env("LD_LIBRARY_PATH", &library_path);

    let need = match options.xvfb {
        When::Always => DisplayNeed::Certain,
        When::Auto if env::var_os("DISPLAY").is_none_or(|name| name.is_empty()) => program.display_need(&library_path),
        When::Auto | When::Never => DisplayNeed::None,
    };
    let server = start_server(need, scratch.path())?;
    if let Some(server) = &server {
        command.env("DISPLAY", &server.display).env("XAUTHORITY", &server.authority);
    }
    supervisor::run(&mut command).map_err(|error| {
        let reason =
            if error.kind() == ErrorKind::NotFound { "its interpreter is missing".into() } else { error.to_string() };
        Failure::cannot_run(format!("cannot run {}: {reason}", program.path.display()))
    })
}

fn joined(lists: [Option<OsString>; 2]) -> OsString {
    lists.into_iter().flatten().filter(|list| !list.is_empty()).collect::<Vec<_>>().join(":".as_ref())
}

fn scratch_folder() -> Outcome<TempDir> {
    let parent =
        std::path::absolute(env::temp_dir()).ok().filter(|folder| suits_linker(folder)).unwrap_or("/tmp".into());
    let made =
        tempfile::Builder::new().prefix("ferrogl-").permissions(fs::Permissions::from_mode(0o700)).tempdir_in(&parent);
    Ok(made.map_err(|error| format!("cannot make a temporary folder in {}: {error}", parent.display()))?)
}

fn start_server(need: DisplayNeed, scratch: &Path) -> Outcome<Option<Xvfb>> {
    match (need != DisplayNeed::None).then(|| Xvfb::start(scratch)).transpose() {
        Ok(server) => Ok(server),
        Err(error) if error.kind() != ErrorKind::NotFound => Err(format!("Xvfb did not start: {error}").into()),
        Err(_) if need == DisplayNeed::Possible => Ok(None),
        Err(_) => Err(String::from("the program needs a display: set DISPLAY, or install Xvfb").into()),
    }
}

fn settings(options: &Run) -> Outcome<Vec<(&'static str, OsString)>> {
    let saves = options.save_frames.is_some() || options.save_textures;
    let switch = |is_on: bool| Some(u8::from(is_on).to_string().into());
    let settings = [
        ("FERROGL_VERSION", options.driver.gl_version.clone().map(Into::into)),
        ("FERROGL_ES_VERSION", options.driver.es_version.clone().map(Into::into)),
        ("FERROGL_EXTENSIONS", options.driver.extensions.clone().map(Into::into)),
        ("FERROGL_THREADS", options.threads.map(|count| count.to_string().into())),
        ("FERROGL_DEBUG", options.explain_errors.then(|| "errors".into())),
        ("FERROGL_FAIL_ON_ERROR", switch(options.fail_on_error)),
        ("FERROGL_STOP_AFTER", options.stop_after.map(|count| count.to_string().into())),
        ("FERROGL_SAVE_FRAMES", options.save_frames.clone().map(Into::into)),
        ("FERROGL_SAVE_TEXTURES", switch(options.save_textures)),
        ("FERROGL_OUTPUT", saves.then(|| writable_folder(&options.output)).transpose()?.map(Into::into)),
        ("FERROGL_REPORT", options.report.as_deref().map(writable_file).transpose()?.map(Into::into)),
    ];
    Ok(settings.into_iter().filter_map(|(name, value)| Some((name, value?))).collect())
}

/// Makes the folder. The result is absolute, because programs change their working folder.
fn writable_folder(folder: &Path) -> Outcome<PathBuf> {
    let tried =
        fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder)).and_then(|_| fs::canonicalize(folder));
    Ok(tried.map_err(|error| format!("cannot write to the folder {}: {error}", folder.display()))?)
}

/// An earlier run's file is removed, so that it cannot pass for this one's.
fn writable_file(file: &Path) -> Outcome<PathBuf> {
    let unwritable =
        |reason: &dyn std::fmt::Display| Failure::from(format!("cannot write {}: {reason}", file.display()));
    let file = std::path::absolute(file).map_err(|error| unwritable(&error))?;
    match fs::symlink_metadata(&file) {
        Ok(_) if file.is_dir() => return Err(unwritable(&"it is a folder")),
        Ok(_) if !is_accessible(&file, libc::W_OK) => return Err(unwritable(&"permission denied")),
        Ok(old) if old.is_file() => fs::remove_file(&file).map_err(|error| unwritable(&error))?,
        Ok(_) => {}
        Err(_) => drop(writable_folder(file.parent().unwrap_or(&file))?),
    }
    Ok(file)
}
