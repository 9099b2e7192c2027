//! Finds out which tokens each command accepts, by trying them all and reading its complaints.

use super::arena::{ARENA, ZONES};
use super::commands::{Command, Parameter, Scalar};
use super::{glEnable, glEnd, glEndList, glGetError, in_context};
use crate::api::{Name, Profile, gl};
use crate::context::Visual;
use std::cell::RefCell;
use std::ffi::{CStr, c_char};

thread_local! {
    static COMPLAINT: RefCell<String> = const { RefCell::new(String::new()) };
}

type Callback = unsafe extern "C" fn(u32, u32, u32, u32, i32, *const c_char, usize);

unsafe extern "C" {
    safe fn glDebugMessageCallback(callback: Callback, user: usize);
}

unsafe extern "C" fn keep_complaint(_: u32, _: u32, _: u32, _: u32, _: i32, message: *const c_char, _: usize) {
    // SAFETY: a debug message is a string.
    let message = unsafe { CStr::from_ptr(message) }.to_string_lossy();
    COMPLAINT.set(message.split_once(": ").map_or("", |(_, reason)| reason).to_owned());
}

/// Why the call fails, or nothing.
fn complaint_about(command: &Command, arguments: &[u64]) -> String {
    // SAFETY: the pointers are in the arena, and the counts are 1.
    unsafe { command.call(arguments) };
    let complaint = COMPLAINT.take();
    if complaint.is_empty() {
        // The call may have begun a primitive or a list, or turned the complaints off.
        glEnd();
        glEndList();
        glEnable(gl::DEBUG_OUTPUT);
        glGetError();
        COMPLAINT.take();
    }
    complaint
}

/// False for a command that desktop contexts do not have.
pub fn learn(command: &mut Command, tokens: &[u32]) -> bool {
    let plain = |parameter: &Parameter| match parameter {
        Parameter { is_pointer: true, .. } => ARENA.zone(ZONES - 1).0 as u64,
        Parameter { name: "level" | "border", .. } | Parameter { scalar: Scalar::Float | Scalar::Double, .. } => 0,
        _ => 1,
    };
    let mut arguments: Vec<u64> = command.parameters.iter().map(plain).collect();
    let places: Vec<usize> = (0..arguments.len()).filter(|&place| command.parameters[place].is_token()).collect();
    ARENA.reset();
    in_context(Profile::from_settings(), Visual { depth: true, stencil: true, ..Visual::default() }, || {
        glEnable(gl::DEBUG_OUTPUT);
        glDebugMessageCallback(keep_complaint, 0);
        if complaint_about(command, &arguments).contains("not offered") {
            return false;
        }
        // A parameter is looked at only once those before it pass, in an order that is the command's own.
        for &place in places.iter().cycle().take(places.len() * places.len().min(2)) {
            let is_accepted = |&token: &u32| {
                arguments[place] = token.into();
                let name = Name(token).to_string();
                !complaint_about(command, &arguments).split([' ', ',']).any(|word| word == name)
            };
            let accepted: Vec<u32> = tokens.iter().copied().filter(is_accepted).collect();
            arguments[place] = accepted.first().copied().unwrap_or(0).into();
            command.parameters[place].accepted = accepted;
        }
        true
    })
}
