//! Stands in for the program: signals go on to it, and its way of ending becomes ours.

use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitCode, ExitStatus};
use std::ptr::null_mut;

/// Has the child get `signal` if the launcher is killed outright.
pub fn end_with_launcher(command: &mut Command, signal: libc::c_int) {
    // SAFETY: prctl is safe between fork and exec.
    unsafe {
        command.pre_exec(move || {
            libc::prctl(libc::PR_SET_PDEATHSIG, signal as libc::c_ulong);
            Ok(())
        });
    }
}

pub fn run(command: &mut Command) -> io::Result<ExitStatus> {
    end_with_launcher(command, libc::SIGKILL);
    // SAFETY: the sets and `info` are plain data, sigprocmask is safe between fork and exec, and the child's ID stays
    // its own until it has been waited for.
    unsafe {
        let (mut awaited, mut original, mut info) = (std::mem::zeroed(), std::mem::zeroed(), std::mem::zeroed());
        libc::sigfillset(&mut awaited);
        // Job control stops and continues the launcher together with the program.
        for signal in [libc::SIGTSTP, libc::SIGTTIN, libc::SIGTTOU] {
            libc::sigdelset(&mut awaited, signal);
        }
        libc::signal(libc::SIGCHLD, libc::SIG_DFL);
        libc::sigprocmask(libc::SIG_BLOCK, &awaited, &mut original);
        command.pre_exec(move || {
            libc::sigprocmask(libc::SIG_SETMASK, &original, null_mut());
            Ok(())
        });
        let mut child = command.spawn()?;
        loop {
            if let Some(status) = child.try_wait()? {
                return Ok(status);
            }
            let signal = libc::sigwaitinfo(&awaited, &mut info);
            // The terminal's keys have already reached the whole process group.
            let is_from_keyboard = info.si_code == libc::SI_KERNEL && matches!(signal, libc::SIGINT | libc::SIGQUIT);
            if signal > 0 && signal != libc::SIGCHLD && !is_from_keyboard {
                libc::kill(child.id() as libc::pid_t, signal);
            }
        }
    }
}

pub fn end_as(status: ExitStatus) -> ExitCode {
    let Some(signal) = status.signal() else { return ExitCode::from(status.code().unwrap_or(1) as u8) };
    // SAFETY: the set is plain data. The limit keeps our core dump from replacing the program's.
    unsafe {
        let mut only = std::mem::zeroed();
        libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
        libc::signal(signal, libc::SIG_DFL);
        libc::sigemptyset(&mut only);
        libc::sigaddset(&mut only, signal);
        libc::sigprocmask(libc::SIG_UNBLOCK, &only, null_mut());
        libc::raise(signal);
    }
    ExitCode::from(128 + signal as u8)
}
