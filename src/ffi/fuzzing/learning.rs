//! Finds out which tokens each command accepts, by trying them all and reading its complaints.

use super::arena::{ARENA, ZONES};
use super::commands::{Command, Parameter, Scalar};
use super::{glEnd, glEndList, in_context};
use crate::api::Profile;
use crate::context::{Context, Visual};
use crate::ffi::current;
use std::collections::BTreeMap;

fn take_reason() -> String {
    current::with(Context::take_first_error).flatten().map(|error| error.reason().into()).unwrap_or_default()
}

/// Why the call fails, or nothing.
fn complaint_about(command: &Command, arguments: &[u64]) -> String {
    // SAFETY: the pointers are in the arena, and the counts are 1.
    unsafe { command.call(arguments) };
    let complaint = take_reason();
    if complaint.is_empty() {
        // The call may have begun a primitive or a list.
        glEnd();
        glEndList();
        take_reason();
    }
    complaint
}

/// The tokens that each parameter accepts, or None for a command that desktop contexts do not have.
fn accepted_tokens(command: &Command, tokens: &[u32]) -> Option<Vec<Vec<u32>>> {
    let plain = |parameter: &Parameter| match parameter {
        Parameter { is_pointer: true, .. } => ARENA.zone(ZONES - 1).0 as u64,
        Parameter { name: "level" | "border", .. } | Parameter { scalar: Scalar::Float | Scalar::Double, .. } => 0,
        _ => 1,
    };
    let mut arguments: Vec<u64> = command.parameters.iter().map(plain).collect();
    let mut unknown: Vec<usize> = (0..arguments.len()).filter(|&place| command.parameters[place].is_token()).collect();
    let mut accepted = vec![Vec::new(); arguments.len()];
    // Each has its own invalid value, so that a complaint tells which of them was looked at first.
    let invalid = |place: usize| 0x7770 + place as u32;
    unknown.iter().for_each(|&place| arguments[place] = invalid(place).into());
    let names = |complaint: &str, token: u32| complaint.contains(&format!("{token:#06x}"));
    loop {
        let complaint = complaint_about(command, &arguments);
        if complaint.contains("not offered") {
            return None;
        } else if unknown.is_empty() {
            return Some(accepted);
        }
        let place = unknown.remove(unknown.iter().position(|&place| names(&complaint, invalid(place))).unwrap_or(0));
        let is_accepted = |&token: &u32| {
            arguments[place] = token.into();
            let new = complaint_about(command, &arguments);
            new.is_empty() || new != complaint && !names(&new, token)
        };
        accepted[place] = tokens.iter().copied().filter(is_accepted).collect();
        arguments[place] = accepted[place].first().copied().unwrap_or(0).into();
    }
}

/// Drops the commands that desktop contexts do not have. Those with the same parameters share what is learnt.
pub fn learn(family: &mut Vec<Command>, tokens: &[u32]) {
    let mut known = BTreeMap::new();
    ARENA.reset();
    in_context(Profile::from_settings(), Visual { depth: true, stencil: true, ..Visual::default() }, || {
        family.retain_mut(|command| {
            let shape: Vec<_> = command.parameters.iter().map(|p| if p.is_token() { p.name } else { "" }).collect();
            let accepted = known.entry(shape).or_insert_with(|| accepted_tokens(command, tokens));
            command
                .parameters
                .iter_mut()
                .zip(accepted.iter().flatten())
                .for_each(|(p, tokens)| p.accepted.clone_from(tokens));
            accepted.is_some()
        });
    });
}
