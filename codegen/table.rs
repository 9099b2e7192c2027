//! Parses the entry-point tables.

use std::collections::BTreeMap;
use std::fs;

/// `method` or `method(arguments)`.
#[derive(Clone)]
pub struct Call {
    pub method: String,
    pub arguments: Option<Vec<String>>,
}

#[derive(Clone)]
pub struct Row {
    flags: Vec<String>,
    /// Parameters that are replaced by a call's result before the command is listed.
    pub captures: Vec<(String, Call)>,
    pub call: Call,
}

impl Row {
    pub fn has(&self, flag: &str) -> bool {
        self.flags.iter().any(|own| own == flag)
    }
}

const FLAGS: [&str; 6] = ["list", "proxy", "inside", "vertex", "pack", "-"];

pub fn read_rows(folder: &str) -> BTreeMap<String, Row> {
    println!("cargo::rerun-if-changed={folder}");
    let mut rows = BTreeMap::new();
    for file in fs::read_dir(folder).expect("the table folder exists") {
        let path = file.expect("the table folder is readable").path();
        if path.extension().is_some_and(|extension| extension == "txt") {
            let text = super::read(&path.to_string_lossy()).replace("\\\n", " ");
            for line in super::lines(&text) {
                let (pattern, row) = parse_row(line).unwrap_or_else(|| panic!("{}: bad row: {line}", path.display()));
                for name in expand(pattern) {
                    assert!(rows.insert(name.clone(), row.clone()).is_none(), "{name} has two rows");
                }
            }
        }
    }
    rows
}

fn parse_row(line: &str) -> Option<(&str, Row)> {
    let (pattern, rest) = line.split_once(char::is_whitespace)?;
    let (flags, rest) = rest.trim_start().split_once(char::is_whitespace)?;
    let flags: Vec<String> = flags.split(',').map(Into::into).collect();
    let mut steps: Vec<&str> = rest.split(';').collect();
    let call = parse_call(steps.pop()?);
    let capture = |step: &str| step.split_once('=').map(|(name, call)| (name.trim().to_owned(), parse_call(call)));
    let captures = steps.into_iter().map(capture).collect::<Option<_>>()?;
    flags.iter().all(|flag| FLAGS.contains(&flag.as_str())).then_some((pattern, Row { flags, captures, call }))
}

fn parse_call(text: &str) -> Call {
    let text = text.trim();
    match text.strip_suffix(')').and_then(|text| text.split_once('(')) {
        Some((method, arguments)) => {
            let arguments = arguments.split(',').map(str::trim).filter(|text| !text.is_empty()).map(Into::into);
            Call { method: method.into(), arguments: Some(arguments.collect()) }
        }
        None => Call { method: text.into(), arguments: None },
    }
}

/// Expands braces as a shell does.
fn expand(pattern: &str) -> Vec<String> {
    let Some((head, rest)) = pattern.split_once('{') else { return vec![pattern.into()] };
    let (choices, tail) = rest.split_once('}').expect("braces are balanced");
    choices.split(',').flat_map(|choice| expand(&format!("{head}{choice}{tail}"))).collect()
}
