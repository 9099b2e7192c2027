//! Writes one exported function for every GL command.

use super::features::{FeatureList, set};
use super::registry::{Command, Parameter, Registry};
use super::table::{Call, Row};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

pub fn generate<'a>(
    registry: &'a Registry,
    features: &FeatureList,
    rows: &BTreeMap<String, Row>,
    unregistered: impl Iterator<Item = &'a str>,
) -> String {
    let alias_of = |name: &str| registry.commands.get(name).and_then(|command| command.alias.as_deref());
    let brought: BTreeSet<&str> =
        features.command_owners.keys().flat_map(|name| [Some(name.as_str()), alias_of(name)]).flatten().collect();
    if let Some(name) = rows.keys().find(|name| !brought.contains(name.as_str())) {
        panic!("{name} has a row, but nothing in features.txt brings it");
    }
    let names: BTreeSet<&str> = registry.commands.keys().map(String::as_str).chain(unregistered).collect();
    let (mut out, mut missing) = (String::new(), Vec::new());
    for &name in &names {
        let owners = features.command_owners.get(name);
        let handled_as = [Some(name), alias_of(name)].into_iter().flatten().find(|name| rows.contains_key(*name));
        out += "#[unsafe(no_mangle)]\n";
        if let (Some(owners), Some(handled_as)) = (owners, handled_as) {
            out += &offered(name, &set(owners), handled_as, &registry.commands[handled_as], &rows[handled_as]);
        } else {
            missing.extend(owners.into_iter().flatten().any(|owner| !owner.starts_with("ES_")).then_some(name));
            writeln!(out, "extern \"C\" fn {name}() -> usize {{ boundary::refuse(\"{name}\") }}").unwrap();
        }
    }
    out.extend(rows.iter().map(|(name, row)| handler(name, &registry.commands[name], row)));
    writeln!(out, "static BY_NAME: [(Range<u32>, EntryPoint); {}] = [", names.len()).unwrap();
    let mut text = String::new();
    for name in &names {
        writeln!(out, "    ({:?}, EntryPoint({name} as *const _)),", text.len()..text.len() + name.len()).unwrap();
        text += name;
    }
    out + &format!("];\nstatic NAMES: &str = {text:?};\n#[cfg(test)]\nconst WITHOUT_A_ROW: &[&str] = &{missing:?};\n")
}

fn declarations(command: &Command) -> String {
    let declare = |p: &Parameter| format!("r#{}: {}{}, ", p.name, if p.is_pointer { "*mut " } else { "" }, p.scalar);
    command.parameters.iter().map(declare).collect()
}

fn result(command: &Command) -> String {
    command.result.map(|result| format!(" -> {result}")).unwrap_or_default()
}

fn offered(name: &str, owners: &str, handled_as: &str, command: &Command, row: &Row) -> String {
    let inside = row.has("inside") || row.has("vertex");
    let passed: String = command.parameters.iter().map(|p| format!("r#{}, ", p.name)).collect();
    format!(
        "unsafe extern \"C\" fn {name}({}){} {{\n    \
         static COMMAND: Command = Command {{ name: \"{name}\", owners: {owners}, legal_in_primitive: {inside} }};\n    \
         unsafe {{ run_{handled_as}({passed}&COMMAND) }}\n}}\n",
        declarations(command),
        result(command)
    )
}

/// What a command and its aliases share.
fn handler(name: &str, command: &Command, row: &Row) -> String {
    // Any other type needs a conversion that can round or trap.
    let only_copies = command.parameters.iter().all(|p| p.is_enum || matches!(p.scalar, "f32" | "u8"));
    let (inline, call) = match row.has("vertex") && only_copies {
        true => ("#[inline(always)]\n", "vertex_call(entry, ".into()),
        false => ("", format!("call(entry, {}", arguments(command))),
    };
    format!(
        "{inline}unsafe fn run_{name}({}entry: &'static Command){} {{\n    boundary::{call}move |gl| {{\n{}    }})\n}}\n",
        declarations(command),
        result(command),
        body(command, row)
    )
}

/// The signature and the arguments of a `diagnostics::Call`.
fn arguments(command: &Command) -> String {
    let kind = |p: &Parameter| match p.scalar {
        _ if p.is_pointer || p.scalar == "usize" => 'p',
        _ if p.is_topology => 't',
        _ if p.is_enum => 'e',
        _ if p.is_mask => 'x',
        "f32" => 'f',
        "f64" => 'd',
        _ if ["param", "internalformat"].contains(&p.name.as_str()) => 'n',
        _ => 'i',
    };
    let words: Vec<_> = command.parameters.iter().map(|p| format!("{}{}", kind(p), p.name)).collect();
    let bits: Vec<_> = command.parameters.iter().map(|p| format!("r#{}.bits()", p.name)).collect();
    format!("\"{}\", &[{}], ", words.join(" "), bits.join(", "))
}

/// Copies what the pointers hold, then runs or lists the method.
fn body(command: &Command, row: &Row) -> String {
    let is_captured = |name: &str| row.captures.iter().any(|(captured, _)| captured == name);
    let is_named = |name: &String| row.call.arguments.iter().flatten().any(|argument| argument == name);
    let is_output = |p: &&Parameter| p.is_pointer && !p.is_const && p.scalar != "()" && !is_named(&p.name);
    let output = command.parameters.last().filter(is_output);
    let inputs = &command.parameters[..command.parameters.len() - usize::from(output.is_some())];

    let mut steps = Vec::new();
    for Parameter { name, length, is_const, .. } in inputs.iter().filter(|p| p.is_pointer) {
        let copy = match length.as_deref().filter(|_| *is_const && !is_captured(name)) {
            Some("COMPSIZE(pname)") => format!("unsafe {{ read_params(r#{name}, pname) }}?"),
            Some(count) if count.parse::<u32>().is_ok() => format!("unsafe {{ read_array::<_, {count}>(r#{name}) }}?"),
            _ => format!("Address::of(r#{name})"),
        };
        steps.push(format!("let r#{name} = {copy};"));
    }
    let mut names: Vec<String> = inputs.iter().map(|p| p.name.clone()).collect();
    if row.has("pack") {
        let (tokens, values): (Vec<_>, Vec<_>) =
            inputs.iter().partition(|p| p.is_enum || ["index", "location"].contains(&&*p.name));
        let list = values.iter().map(|p| format!("r#{}", p.name)).collect::<Vec<_>>().join(", ");
        steps.push(if values[0].is_pointer {
            format!("let values = {list};")
        } else {
            format!("let values = [{list}];")
        });
        names = tokens.iter().map(|p| p.name.clone()).chain(["values".into()]).collect();
    }
    let render = |call: &Call, captured: &dyn Fn(&str) -> bool| {
        let argument = |text: &String| match names.contains(text) {
            true if captured(text) => format!("&r#{text}"),
            true => format!("decode(r#{text}, gl.profile(), \"{text}\")?"),
            false => text.clone(),
        };
        let arguments: Vec<_> = call.arguments.as_ref().unwrap_or(&names).iter().map(argument).collect();
        format!("gl.{}({})", call.method, arguments.join(", "))
    };
    steps.extend(row.captures.iter().map(|(name, call)| format!("let r#{name} = {}?;", render(call, &|_| false))));

    let call = render(&row.call, &is_captured);
    let run = if row.has("vertex") { String::new() } else { "gl.admit(entry)?; ".into() };
    steps.push(match output {
        _ if row.has("proxy") => {
            format!("gl.run_or_list(entry, !is_proxy_target(target), move |gl| {call}.outcome())")
        }
        _ if row.has("list") => format!("gl.run_or_list(entry, true, move |gl| {call}.outcome())"),
        Some(Parameter { name, .. }) => {
            format!("{run}let result = {call}.outcome()?; unsafe {{ write_result(r#{name}, result) }}")
        }
        None if command.result.is_some() => format!("{run}{call}.outcome().map(Encode::encode)"),
        None => format!("{run}{call}.outcome()"),
    });
    steps.iter().map(|step| format!("        {step}\n")).collect()
}
