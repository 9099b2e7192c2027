//! Finds the place in the program that called the library.

use std::backtrace::Backtrace;
use std::ffi::{CStr, c_char, c_void};

/// Deep enough to get out of the most deeply nested display lists.
const MAX_FRAMES: usize = 512;

/// A return address outside this library.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Caller(usize);

fn module_of(address: usize) -> Option<libc::Dl_info> {
    // SAFETY: `Dl_info` is plain pointers, and dladdr only compares the address with those of the loaded modules.
    unsafe {
        let mut info = std::mem::zeroed();
        (libc::dladdr(address as *const c_void, &mut info) != 0).then_some(info)
    }
}

fn text(name: *const c_char) -> Option<String> {
    // SAFETY: the name is from dladdr, and its module stays loaded while it has a frame on this stack.
    (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) }.to_string_lossy().into_owned())
}

impl Caller {
    pub fn find() -> Option<Self> {
        let mut frames = [std::ptr::null_mut(); MAX_FRAMES];
        // SAFETY: the array has room for as many frames as are asked for.
        let count = unsafe { libc::backtrace(frames.as_mut_ptr(), MAX_FRAMES as _) };
        let base = |address| module_of(address).map(|module| module.dli_fbase);
        let own = base((Self::find as fn() -> _ as *const ()).addr());
        frames.iter().take(count as usize).map(|frame| frame.addr()).find(|&frame| base(frame) != own).map(Self)
    }

    /// As much as is known of function, source line and module. The offset is one that addr2line takes.
    pub fn describe(self) -> String {
        let module = module_of(self.0).and_then(|module| Some((text(module.dli_fname)?, module.dli_fbase.addr())));
        let place = match module {
            Some((file, base)) => format!("{file}+{:#x}", self.0 - 1 - base),
            None => format!("{:#x}", self.0),
        };
        match self.in_backtrace(&format!("{:#}", Backtrace::force_capture())) {
            Some((function, Some(line))) => format!("{function} at {line}"),
            Some((function, None)) => format!("{function} ({place})"),
            None => place,
        }
    }

    /// The standard library reads symbols and line tables, but gives what it finds only as text:
    /// "3: 0x55d0c8a011b9 - main", and on the next line "at demo.c:12:5".
    fn in_backtrace(self, backtrace: &str) -> Option<(String, Option<String>)> {
        let marker = format!("{:#x} - ", self.0);
        let mut lines = backtrace.lines().skip_while(|line| !line.contains(&marker));
        let function = lines.next()?.split_once(&marker)?.1;
        let line = lines.next().and_then(|line| line.trim_start().strip_prefix("at "));
        (function != "<unknown>").then(|| (function.into(), line.map(Into::into)))
    }
}
