//! Finds the program, and looks at whether it can run on ferrogl and whether it needs a display.

use crate::{Failure, Outcome};
use std::ffi::{CString, OsStr};
use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DisplayNeed {
    None,
    /// A script, an interpreter or a wrapper: what it will load cannot be told.
    Possible,
    Certain,
}

pub struct Program {
    pub path: PathBuf,
    is_dynamic: bool,
}

pub fn is_accessible(path: &Path, mode: libc::c_int) -> bool {
    // SAFETY: the path is a string.
    CString::new(path.as_os_str().as_bytes()).is_ok_and(|path| unsafe { libc::access(path.as_ptr(), mode) } == 0)
}

/// As a shell does: the first executable file on PATH, or failing that the first file.
fn search(name: &OsStr) -> Option<PathBuf> {
    if name.as_bytes().contains(&b'/') {
        return Some(name.into());
    }
    let folders = std::env::var_os("PATH").unwrap_or("/usr/bin:/bin".into());
    let files = std::env::split_paths(&folders).map(|folder| Path::new(".").join(folder).join(name));
    files.filter(|file| file.is_file()).min_by_key(|file| !is_accessible(file, libc::X_OK))
}

/// What matters of an ELF file's header.
struct Elf {
    bits: u32,
    machine: u16,
    has_interpreter: bool,
}

impl Elf {
    fn read(path: &Path) -> Option<Self> {
        const INTERPRETER: u32 = 3;
        let (mut file, mut header) = (File::open(path).ok()?, [0; 64]);
        file.read_exact(&mut header).ok().filter(|()| header.starts_with(b"\x7fELF"))?;
        let short = |at: usize| u16::from_ne_bytes([header[at], header[at + 1]]);
        let (bits, table, sizes) = match header[4] {
            1 => (32, u32::from_ne_bytes(*header[28..].first_chunk()?).into(), 42),
            _ => (64, u64::from_ne_bytes(*header[32..].first_chunk()?), 54),
        };
        let has_interpreter = (0..u64::from(short(sizes + 2))).any(|index| {
            let (mut kind, at) = ([0; 4], table.saturating_add(index * u64::from(short(sizes))));
            file.read_exact_at(&mut kind, at).is_ok() && u32::from_ne_bytes(kind) == INTERPRETER
        });
        Some(Self { bits, machine: short(18), has_interpreter })
    }
}

impl Program {
    pub fn find(name: &OsStr, library: &Path) -> Outcome<Self> {
        let path =
            search(name).ok_or_else(|| Failure::not_found(format!("{} is not found on PATH", name.display())))?;
        let refuse = |reason: &str| Err(Failure::cannot_run(format!("{} {reason}", path.display())));
        let file = match fs::metadata(&path) {
            Ok(file) => file,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Err(Failure::not_found(format!("{} does not exist", path.display())));
            }
            Err(error) => return refuse(&format!("cannot be reached: {error}")),
        };
        if !file.is_file() || !is_accessible(&path, libc::X_OK) {
            return refuse("is not an executable file");
        }
        let elf = Elf::read(&path);
        if let Some((elf, ours)) = elf.as_ref().zip(Elf::read(library)) {
            let privilege =
                [(libc::S_ISUID, "setuid"), (libc::S_ISGID, "setgid")].into_iter().find(|bit| file.mode() & bit.0 != 0);
            if elf.bits != ours.bits {
                return refuse(&format!("is a {}-bit program, and this ferrogl is {}-bit", elf.bits, ours.bits));
            } else if elf.machine != ours.machine {
                return refuse("is built for another kind of processor than this ferrogl");
            } else if let Some((_, privilege)) = privilege {
                return refuse(&format!(
                    "is {privilege}, so the dynamic linker would not load ferrogl into it; run a plain copy"
                ));
            } else if !elf.has_interpreter {
                eprintln!(
                    "ferrogl: {} is statically linked, so only programs that it starts can use ferrogl",
                    path.display()
                );
            }
        }
        Ok(Self { is_dynamic: elf.is_some_and(|elf| elf.has_interpreter), path })
    }

    /// Judges by the libraries that the dynamic linker lists for it, as ldd does.
    pub fn display_need(&self, library_path: &OsStr) -> DisplayNeed {
        const WINDOWING: [&str; 5] = ["libX11.", "libxcb.", "libSDL", "libglfw", "libQt"];
        const GL: [&str; 4] = ["libGL.", "libEGL.", "libOSMesa.", "libOpenGL."];
        let mut trace = Command::new(&self.path);
        trace.env("LD_TRACE_LOADED_OBJECTS", "1").env("LD_LIBRARY_PATH", library_path).stdin(Stdio::null());
        let listing = self.is_dynamic.then(|| trace.output().ok()).flatten().map(|output| output.stdout);
        let listing = String::from_utf8_lossy(listing.as_deref().unwrap_or_default());
        let uses = |names: &[&str]| listing.lines().any(|line| names.iter().any(|name| line.trim().starts_with(name)));
        match (uses(&WINDOWING), uses(&GL)) {
            (true, _) => DisplayNeed::Certain,
            (false, true) => DisplayNeed::None,
            (false, false) => DisplayNeed::Possible,
        }
    }
}
