//! What we need of Khronos's gl.xml.

use roxmltree::{Document, Node};
use std::collections::BTreeMap;

pub struct Parameter {
    pub name: String,
    /// The Rust type of the value, or of what the pointer points to.
    pub scalar: &'static str,
    pub is_enum: bool,
    pub is_mask: bool,
    pub is_topology: bool,
    pub is_pointer: bool,
    pub is_const: bool,
    pub length: Option<String>,
}

pub struct Command {
    pub result: Option<&'static str>,
    pub parameters: Vec<Parameter>,
    pub alias: Option<String>,
}

/// The names that a version or an extension brings.
#[derive(Default)]
pub struct Requirements {
    pub commands: Vec<String>,
    pub enums: Vec<String>,
}

#[derive(Default)]
pub struct Registry {
    pub enums: BTreeMap<String, u32>,
    pub commands: BTreeMap<String, Command>,
    pub features: BTreeMap<String, Requirements>,
}

impl Registry {
    pub fn parse() -> Self {
        let text = std::str::from_utf8(khronos_api::GL_XML).expect("gl.xml is UTF-8");
        let document = Document::parse(text).expect("gl.xml is well formed");
        let mut registry = Self::default();
        for node in document.descendants() {
            match (node.tag_name().name(), node.attribute("name")) {
                ("enum", Some(name)) => {
                    if let Some(value) = node.attribute("value").and_then(number) {
                        registry.enums.entry(name.into()).or_insert(value);
                    }
                }
                ("command", None) => {
                    let (name, command) = command(node);
                    registry.commands.insert(name, command);
                }
                ("feature" | "extension", Some(name)) => {
                    let requirements =
                        Requirements { commands: required(node, "command"), enums: required(node, "enum") };
                    registry.features.insert(name.into(), requirements);
                }
                _ => {}
            }
        }
        registry
    }

    /// Every enum as a constant without its prefix; a leading digit gets an underscore.
    pub fn constants(&self) -> String {
        let constant = |(name, value): (&String, &u32)| {
            let name = &name["GL_".len()..];
            let guard = if name.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
            format!("pub const {guard}{name}: u32 = {value:#x};\n")
        };
        self.enums.iter().map(constant).collect()
    }

    /// The tables of `api::Name`. A value without a preferred name gets its shortest.
    pub fn names(&self, preferred: &BTreeMap<u32, String>) -> String {
        let mut candidates: Vec<_> = self.enums.iter().filter(|(name, _)| !name.contains("_BIT_")).collect();
        candidates.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        let others =
            candidates.into_iter().filter(|(name, _)| !name.ends_with("_BIT")).map(|(name, value)| (value, name));
        let mut names = BTreeMap::new();
        names.extend(others.chain(preferred).filter(|(value, _)| (0x100..0x2_0000).contains(*value)));
        let (mut text, mut ends) = (String::new(), Vec::new());
        for (value, name) in names {
            text += &name["GL_".len()..];
            ends.push((value, text.len()));
        }
        format!("static NAMES: &str = {text:?};\nstatic ENDS: [(u32, u32); {}] = {ends:?};\n", ends.len())
    }
}

pub fn number(text: &str) -> Option<u32> {
    text.strip_prefix("0x").map_or_else(|| text.parse().ok(), |hex| u32::from_str_radix(hex, 16).ok())
}

fn child<'a, 'x>(node: Node<'a, 'x>, tag: &str) -> Option<Node<'a, 'x>> {
    node.children().find(|child| child.has_tag_name(tag))
}

fn required(feature: Node, tag: &str) -> Vec<String> {
    let is_ours = |block: &Node| {
        feature.has_tag_name("feature") || block.attribute("api").is_none_or(|a| a == "gl" || a == "gles2")
    };
    let blocks = feature.children().filter(|block| block.has_tag_name("require")).filter(is_ours);
    let items = blocks.flat_map(|block| block.children()).filter(|item| item.has_tag_name(tag));
    items.filter_map(|item| item.attribute("name")).map(String::from).collect()
}

fn command(node: Node) -> (String, Command) {
    let prototype = parameter(child(node, "proto").expect("a command has a prototype"));
    let result = match prototype {
        Parameter { is_pointer: true, .. } => Some("usize"),
        Parameter { scalar: "()", .. } => None,
        Parameter { scalar, .. } => Some(scalar),
    };
    let parameters = node.children().filter(|child| child.has_tag_name("param")).map(parameter).collect();
    let alias = child(node, "alias").and_then(|alias| alias.attribute("name")).map(String::from);
    (prototype.name, Command { result, parameters, alias })
}

fn parameter(node: Node) -> Parameter {
    let text_of = |tag| child(node, tag).and_then(|child| child.text());
    let decoration: String = node.children().filter(Node::is_text).filter_map(|text| text.text()).collect();
    let c_type = text_of("ptype").unwrap_or("void");
    let stars = decoration.matches('*').count();
    Parameter {
        name: text_of("name").expect("a parameter has a name").into(),
        scalar: if stars > 1 { "usize" } else { rust_type(c_type) },
        is_enum: c_type == "GLenum",
        is_mask: c_type == "GLbitfield",
        is_topology: node.attribute("group") == Some("PrimitiveType"),
        is_pointer: stars > 0,
        is_const: decoration.trim_start().starts_with("const"),
        length: node.attribute("len").map(String::from),
    }
}

fn rust_type(c_type: &str) -> &'static str {
    match c_type.trim_end_matches("ARB").trim_end_matches("EXT") {
        "void" => "()",
        "GLboolean" | "GLubyte" | "GLchar" => "u8",
        "GLbyte" => "i8",
        "GLshort" => "i16",
        "GLushort" => "u16",
        "GLint" | "GLsizei" | "GLfixed" => "i32",
        "GLenum" | "GLuint" | "GLbitfield" | "GLhandle" => "u32",
        "GLint64" => "i64",
        "GLuint64" => "u64",
        "GLfloat" | "GLclampf" => "f32",
        "GLdouble" | "GLclampd" => "f64",
        "GLintptr" | "GLsizeiptr" => "isize",
        // Callbacks and sync objects.
        _ => "usize",
    }
}
