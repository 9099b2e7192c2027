//! Turns `src/api/features.txt` into the `Feature` enum and the table of who brings which token.

use super::registry::{Registry, number};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

struct Feature {
    name: String,
    includes: Vec<String>,
}

type Owners<K> = BTreeMap<K, BTreeSet<String>>;

#[derive(Default)]
pub struct FeatureList {
    features: Vec<Feature>,
    token_owners: Owners<u32>,
    pub command_owners: Owners<String>,
    /// The name under which each token is first brought.
    pub token_names: BTreeMap<u32, String>,
}

impl FeatureList {
    pub fn parse(text: &str, registry: &Registry) -> Self {
        let mut list = Self::default();
        for line in super::lines(&text.replace("\\\n", " ")) {
            let mut words = line.split_whitespace();
            let name = words.next().expect("lines are not empty");
            let (additions, includes): (Vec<_>, Vec<_>) = words.partition(|word| word.starts_with('+'));
            let mut brought: Vec<&str> = additions.iter().map(|word| &word[1..]).collect();
            if let Some(registered) = registry.features.get(&format!("GL_{name}")) {
                brought.extend(registered.commands.iter().chain(&registered.enums).map(String::as_str));
            }
            for item in brought {
                if item.starts_with("gl") {
                    list.command_owners.entry(item.into()).or_default().insert(name.into());
                } else if let Some(value) = registry.enums.get(item).copied().or_else(|| number(item)) {
                    list.token_owners.entry(value).or_default().insert(name.into());
                    if item.starts_with("GL_") && !item.ends_with("_BIT") {
                        list.token_names.entry(value).or_insert(item.into());
                    }
                }
            }
            list.features.push(Feature { name: name.into(), includes: includes.into_iter().map(Into::into).collect() });
        }
        list
    }

    pub fn generate(&self) -> String {
        let mut out = String::from("#[derive(Clone, Copy, Debug, PartialEq, Eq)]\npub enum Feature {\n");
        out.extend(self.features.iter().map(|feature| format!("    {},\n", feature.name)));
        let count = self.features.len();
        writeln!(out, "}}\npub const FEATURES: [(Feature, &str, Features); {count}] = [").unwrap();
        for Feature { name, includes } in &self.features {
            writeln!(out, "    (Feature::{name}, \"GL_{name}\", {}),", set(includes)).unwrap();
        }
        let sets: Vec<_> = self.token_owners.values().collect::<BTreeSet<_>>().into_iter().collect();
        writeln!(out, "];\npub static OWNER_SETS: [Features; {}] = [", sets.len()).unwrap();
        out.extend(sets.iter().map(|owners| format!("    {},\n", set(*owners))));
        writeln!(out, "];\npub static TOKEN_OWNERS: [(u32, u16); {}] = [", self.token_owners.len()).unwrap();
        for (token, owners) in &self.token_owners {
            writeln!(out, "    ({token:#x}, {}),", sets.binary_search(&owners).expect("collected above")).unwrap();
        }
        out + "];\n"
    }
}

/// A constant expression of type `Features`.
pub fn set<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let names: Vec<_> = names.into_iter().map(|name| format!("Feature::{name}")).collect();
    format!("Features::of(&[{}])", names.join(", "))
}
