//! Finds the library, loads it, and gives it the names that programs look for.

use crate::Outcome;
use crate::options::Driver;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::ptr::{null, null_mut};
use std::{env, fs};

const FILE_NAME: &str = "libferrogl.so";
const DROP_IN_NAMES: &str = include_str!("../../cmake/drop-in-names.txt");

/// FerroglOptions of ferrogl.h.
#[repr(C)]
struct ContextOptions {
    flags: u32,
    version: *const c_char,
    extensions: *const c_char,
    share: *mut c_void,
}

pub struct Library {
    pub path: PathBuf,
    handle: *mut c_void,
}

/// Beside the command in cargo's output, and otherwise in PREFIX/lib*/ferrogl or PREFIX/lib/ARCHITECTURE/ferrogl.
fn locate() -> Outcome<PathBuf> {
    let command =
        env::current_exe().map_err(|error| format!("cannot tell where this command is installed: {error}"))?;
    let bin = command.parent().unwrap_or(Path::new("/"));
    let prefix = bin.parent().unwrap_or(bin);
    let architectures = fs::read_dir(prefix.join("lib")).into_iter().flatten().flatten().map(|entry| entry.path());
    let installed = ["lib", "lib64"].map(|name| prefix.join(name)).into_iter().chain(architectures);
    let mut files =
        std::iter::once(bin.into()).chain(installed.map(|lib| lib.join("ferrogl"))).map(|dir| dir.join(FILE_NAME));
    let missing = || {
        format!("{FILE_NAME} is neither in {} nor in {}/lib/ferrogl; give --library", bin.display(), prefix.display())
    };
    Ok(files.find(|file| file.is_file()).ok_or_else(missing)?)
}

/// Whether the dynamic linker takes the path as it is, in its lists.
pub fn suits_linker(path: &Path) -> bool {
    !path.as_os_str().as_bytes().iter().any(|byte| b" :;$".contains(byte))
}

impl Library {
    /// Loads the library and makes a context current in it, which also proves the driver's options valid.
    pub fn open(driver: &Driver) -> Outcome<Self> {
        let path = driver.library.clone().map_or_else(locate, Ok)?;
        let path = fs::canonicalize(&path).map_err(|error| format!("cannot use {}: {error}", path.display()))?;
        let c_string = |bytes: &[u8]| CString::new(bytes).unwrap_or_default();
        let [version, extensions] =
            [&driver.gl_version, &driver.extensions].map(|text| text.as_ref().map(|text| c_string(text.as_bytes())));
        let pointer = |text: &Option<CString>| text.as_ref().map_or(null(), |text| text.as_ptr());
        let options = ContextOptions {
            flags: 0,
            version: pointer(&version),
            extensions: pointer(&extensions),
            share: null_mut(),
        };
        // SAFETY: the signatures are those of ferrogl.h, and every string outlives its call.
        unsafe {
            let handle = libc::dlopen(c_string(path.as_os_str().as_bytes()).as_ptr(), libc::RTLD_LAZY);
            if handle.is_null() {
                return Err(format!("cannot load {}", CStr::from_ptr(libc::dlerror()).to_string_lossy()).into());
            }
            let library = Self { path, handle };
            let create: extern "C" fn(c_int, c_int, &ContextOptions) -> usize =
                library.function(c"ferrogl_create_context")?;
            let make_current: extern "C" fn(usize) -> bool = library.function(c"ferrogl_make_current")?;
            let last_error: extern "C" fn() -> *const c_char = library.function(c"ferrogl_last_error")?;
            match create(1, 1, &options) {
                context if context != 0 && make_current(context) => Ok(library),
                _ => Err(CStr::from_ptr(last_error()).to_string_lossy().into_owned().into()),
            }
        }
    }

    /// # Safety
    /// `F` is the type of a pointer to that function.
    pub unsafe fn function<F>(&self, name: &CStr) -> Outcome<F> {
        // SAFETY: the handle came from dlopen.
        let address = unsafe { libc::dlsym(self.handle, name.as_ptr()) };
        match address.is_null() {
            true => Err(format!("{} is not ferrogl: it lacks {name:?}", self.path.display()).into()),
            // SAFETY: the caller's promise.
            false => Ok(unsafe { std::mem::transmute_copy(&address) }),
        }
    }

    /// A folder that has the library under all its names: its own if that will do, or else `scratch`.
    pub fn drop_in_folder(&self, scratch: &Path) -> Outcome<PathBuf> {
        let has_names = |folder: &Path| {
            DROP_IN_NAMES.lines().all(|name| fs::canonicalize(folder.join(name)).is_ok_and(|file| file == self.path))
        };
        if let Some(own) = self.path.parent().filter(|&own| suits_linker(own) && has_names(own)) {
            return Ok(own.into());
        }
        let linked =
            DROP_IN_NAMES.lines().try_for_each(|name| std::os::unix::fs::symlink(&self.path, scratch.join(name)));
        linked.map_err(|error| format!("cannot make links in {}: {error}", scratch.display()))?;
        Ok(scratch.into())
    }
}
