//! A private X server.

use crate::supervisor::end_with_launcher;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

pub struct Xvfb {
    process: Child,
    pub display: String,
    /// The file with the cookie that keeps other users out.
    pub authority: PathBuf,
}

/// An Xauthority entry for any address and display number.
fn new_authority() -> io::Result<Vec<u8>> {
    let mut cookie = [0; 16];
    File::open("/dev/urandom")?.read_exact(&mut cookie)?;
    Ok([b"\xff\xff\0\0\0\0\0\x12MIT-MAGIC-COOKIE-1\0\x10".as_slice(), &cookie].concat())
}

impl Xvfb {
    pub fn start(scratch: &Path) -> io::Result<Self> {
        let (authority, log) = (scratch.join("Xauthority"), scratch.join("Xvfb.log"));
        fs::write(&authority, new_authority()?)?;
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-screen", "0", "1920x1200x24", "-nolisten", "tcp", "-noreset", "-auth"]);
        // In a process group of its own, it outlasts the Ctrl-C that the program is still handling.
        command
            .arg(&authority)
            .process_group(0)
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(File::create(&log)?);
        end_with_launcher(&mut command, libc::SIGTERM);
        let mut server = Self { process: command.spawn()?, display: ":".into(), authority };
        if let Some(number) = &mut server.process.stdout {
            BufReader::new(number).read_line(&mut server.display)?;
        }
        if server.display.pop() != Some('\n') {
            return Err(io::Error::other(fs::read_to_string(log)?.trim().to_owned()));
        }
        Ok(server)
    }
}

impl Drop for Xvfb {
    fn drop(&mut self) {
        // SAFETY: the process is our child and has not been waited for. SIGTERM lets it remove its socket.
        unsafe { libc::kill(self.process.id() as libc::pid_t, libc::SIGTERM) };
        let _ = self.process.wait();
    }
}
