//! The `ferrogl` command.

mod info;
mod library;
mod options;
mod program;
mod run;
mod supervisor;
mod xvfb;

use clap::Parser;
use options::Command;
use std::process::ExitCode;

/// Why the launcher gives up, and its exit status: 125 to 127, as with env(1).
pub struct Failure {
    reason: String,
    status: u8,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn cannot_run(reason: String) -> Self {
        Self { reason, status: 126 }
    }

    pub fn not_found(reason: String) -> Self {
        Self { reason, status: 127 }
    }
}

impl From<String> for Failure {
    fn from(reason: String) -> Self {
        Self { reason, status: 125 }
    }
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Run(options) => run::run(&options).map(supervisor::end_as),
        Command::Info(options) => info::print(&options).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|Failure { reason, status }| {
        eprintln!("ferrogl: {reason}");
        ExitCode::from(status)
    })
}
