//! The assembly languages of ARB_vertex_program and ARB_fragment_program. They have no control flow, so one pass
//! parses, checks and lowers them.

mod bindings;
mod instructions;
mod operands;
mod scanner;

use super::{Builder, Linked, Node, Op, Port, SamplerType, Stage, Value, formula, limits};
use rustc_hash::{FxHashMap, FxHashSet};
use scanner::Scanner;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

/// A byte offset into the source, and the cause.
pub type Refusal = (usize, String);
type Outcome<T = ()> = Result<T, Refusal>;
type Vector = [Value; 4];
/// The name of some state, and the number of a scalar in it.
type Piece = (Rc<str>, usize);

/// The extensions that add to the fragment language.
#[derive(Clone, Copy)]
pub struct Additions {
    pub draw_buffers: bool,
    pub rectangles: bool,
    pub shadows: bool,
}

/// How much of each limited resource a program uses.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub instructions: usize,
    pub temporaries: usize,
    pub parameters: usize,
    pub attributes: usize,
    pub address_registers: usize,
    pub texture_instructions: usize,
    pub indirections: usize,
}

#[derive(Clone)]
enum Symbol {
    Temporary(usize),
    Address,
    /// An attribute or a single parameter.
    Fixed(Vector),
    Array(Rc<[Vector]>),
    Output(Port),
}

#[derive(Default)]
struct Options<'a> {
    position_invariant: bool,
    draw_buffers: bool,
    shadows: bool,
    fog: Option<&'a str>,
    precision: Option<&'a str>,
}

struct Assembler<'a> {
    source: Scanner<'a>,
    stage: Stage,
    additions: Additions,
    options: Options<'a>,
    builder: Builder,
    linked: Linked,
    usage: Usage,
    symbols: FxHashMap<&'a str, Symbol>,
    inputs: FxHashSet<Port>,
    /// The parameters that instructions name directly.
    literals: FxHashMap<&'a [u8], Vector>,
    /// The piece of state that each uniform is, and for each piece the uniform through which an address reaches it.
    pieces: FxHashMap<Value, Piece>,
    addressed: FxHashMap<Piece, Value>,
    temporaries: Vec<Vector>,
    address: Value,
    outputs: BTreeMap<Port, Vector>,
    discarded: Value,
    unit_types: [Option<(SamplerType, usize)>; limits::IMAGE_UNITS],
    /// The temporaries that were written since the last texture indirection.
    fresh: FxHashSet<usize>,
}

macro_rules! ensure {
    ($assembler:expr, $condition:expr, $($cause:tt)+) => {
        match $condition {
            true => {}
            false => return $assembler.source.refuse(format_args!($($cause)+)),
        }
    };
}

use ensure;

pub fn assemble(source: &[u8], stage: Stage, additions: Additions) -> Result<(Linked, Usage), Refusal> {
    let mut assembler = Assembler {
        source: Scanner::new(source, if stage == Stage::Vertex { "!!ARBvp1.0" } else { "!!ARBfp1.0" })?,
        stage,
        additions,
        options: Options::default(),
        builder: Builder::default(),
        linked: Linked::default(),
        usage: Usage { indirections: 1, ..Usage::default() },
        symbols: FxHashMap::default(),
        inputs: FxHashSet::default(),
        literals: FxHashMap::default(),
        pieces: FxHashMap::default(),
        addressed: FxHashMap::default(),
        temporaries: Vec::new(),
        address: Value::ZERO,
        outputs: BTreeMap::new(),
        discarded: Value::ZERO,
        unit_types: Default::default(),
        fresh: FxHashSet::default(),
    };
    while assembler.source.accept("OPTION") {
        assembler.option()?;
        assembler.source.expect(";")?;
    }
    while !assembler.source.accept("END") {
        assembler.statement()?;
        assembler.source.expect(";")?;
        assembler.check_limits()?;
    }
    assembler.finish()
}

impl<'a> Assembler<'a> {
    fn is_vertex(&self) -> bool {
        self.stage == Stage::Vertex
    }

    fn option(&mut self) -> Outcome {
        let (name, options) = (self.source.word()?, &mut self.options);
        let agrees = match (self.stage, name) {
            (Stage::Vertex, "ARB_position_invariant") => {
                options.position_invariant = true;
                true
            }
            (Stage::Fragment, "ARB_draw_buffers") if self.additions.draw_buffers => {
                options.draw_buffers = true;
                true
            }
            (Stage::Fragment, "ARB_fragment_program_shadow") if self.additions.shadows => {
                options.shadows = true;
                true
            }
            (Stage::Fragment, "ARB_fog_exp" | "ARB_fog_exp2" | "ARB_fog_linear") => {
                *options.fog.get_or_insert(name) == name
            }
            (Stage::Fragment, "ARB_precision_hint_fastest" | "ARB_precision_hint_nicest") => {
                *options.precision.get_or_insert(name) == name
            }
            _ => false,
        };
        ensure!(self, agrees, "the option {name} is unknown, or contradicts another");
        Ok(())
    }

    fn check_limits(&self) -> Outcome {
        let usage = &self.usage;
        ensure!(
            self,
            usage.instructions <= limits::INSTRUCTIONS,
            "there are more than {} instructions",
            limits::INSTRUCTIONS
        );
        ensure!(
            self,
            usage.temporaries <= limits::TEMPORARIES,
            "there are more than {} temporaries",
            limits::TEMPORARIES
        );
        ensure!(self, usage.parameters <= limits::PARAMETERS, "there are more than {} parameters", limits::PARAMETERS);
        ensure!(self, usage.address_registers <= 1, "there is more than one address register");
        ensure!(self, self.builder.position() <= limits::OPERATIONS, "the program is too large");
        Ok(())
    }

    fn new_name(&mut self) -> Outcome<&'a str> {
        let name = self.source.word()?;
        let is_keyword = match name {
            "ALIAS" | "ATTRIB" | "END" | "OPTION" | "OUTPUT" | "PARAM" | "TEMP" | "program" | "result" | "state" => {
                true
            }
            "ADDRESS" | "vertex" => self.is_vertex(),
            "fragment" | "texture" => !self.is_vertex(),
            _ => name.starts_with(|c: char| c.is_ascii_digit()) || instructions::find(name, self.stage).is_some(),
        };
        ensure!(self, !is_keyword && !self.symbols.contains_key(name), "'{name}' is reserved or already declared");
        Ok(name)
    }

    fn statement(&mut self) -> Outcome {
        let word = self.source.word()?;
        if !(matches!(word, "TEMP" | "ATTRIB" | "PARAM" | "OUTPUT" | "ALIAS") || word == "ADDRESS" && self.is_vertex())
        {
            return self.instruction(word);
        }
        loop {
            let name = self.new_name()?;
            let symbol = match word {
                "TEMP" => {
                    self.temporaries.push([Value::ZERO; 4]);
                    self.usage.temporaries += 1;
                    Symbol::Temporary(self.temporaries.len() - 1)
                }
                "ADDRESS" => {
                    self.usage.address_registers += 1;
                    Symbol::Address
                }
                "PARAM" if self.source.accept("[") => self.parameter_array()?,
                _ => {
                    self.source.expect("=")?;
                    match word {
                        "ATTRIB" => Symbol::Fixed(self.attribute()?),
                        "PARAM" => Symbol::Fixed(self.parameter(true)?),
                        "OUTPUT" => Symbol::Output(self.result()?),
                        _ => self.symbol()?,
                    }
                }
            };
            self.symbols.insert(name, symbol);
            if !(matches!(word, "TEMP" | "ADDRESS") && self.source.accept(",")) {
                return Ok(());
            }
        }
    }

    fn symbol(&mut self) -> Outcome<Symbol> {
        let name = self.source.word()?;
        self.symbols.get(name).cloned().map_or_else(|| self.source.refuse(format_args!("'{name}' is not declared")), Ok)
    }

    fn input(&mut self, port: Port) -> Vector {
        self.inputs.insert(port);
        let [x, y, z, w] = [0, 1, 2, 3].map(|component| self.builder.share(Node::Input(port, component)));
        match port {
            Port::Fog => [x, Value::ZERO, Value::ZERO, Value::ONE],
            Port::Normal => [x, y, z, Value::ONE],
            _ => [x, y, z, w],
        }
    }

    /// ARB_fragment_program, section 3.11.4.5.1.
    fn apply_fog(&mut self, mode: &str) {
        let ([density, _, end, scale], color, distance) =
            (self.fog_parameters(), self.vector("Fog", 0, "color"), self.input(Port::Fog)[0]);
        let b = &mut self.builder;
        let depth = formula!(b, (Multiply density (Abs distance)));
        let factor = match mode {
            "ARB_fog_linear" => formula!(b, (Multiply (Subtract end (Abs distance)) scale)),
            "ARB_fog_exp" => formula!(b, (Exp2 (Multiply depth [-std::f32::consts::LOG2_E]))),
            _ => formula!(b, (Exp2 (Multiply (Multiply depth depth) [-std::f32::consts::LOG2_E]))),
        };
        let factor = formula!(b, (Min (Max factor 0.0) 1.0));
        for (_, output) in self.outputs.iter_mut().filter(|output| *output.0 != Port::Depth) {
            for (value, &fog) in output.iter_mut().zip(&color[..3]) {
                *value = formula!(b, (Add (Multiply (Min (Max {*value} 0.0) 1.0) factor) (Multiply fog (Subtract 1.0 factor))));
            }
        }
    }

    fn finish(mut self) -> Result<(Linked, Usage), Refusal> {
        self.usage.attributes = self.inputs.len();
        // Table X.2.1 pairs each conventional attribute with a generic one, and a program may use only one of a pair.
        let pairs = [(Port::Normal, 2), (Port::Color(0), 3), (Port::Color(1), 4), (Port::Fog, 5)];
        for (port, index) in
            pairs.into_iter().chain((0..8).map(|unit| (Port::TexCoord(unit), 8 + unit))).chain([(Port::Position, 0)])
        {
            let has_both = self.inputs.contains(&port) && self.inputs.contains(&Port::Generic(index));
            ensure!(self, !has_both, "attribute {index} is used under two names");
        }
        if self.options.position_invariant {
            let (rows, position) = (self.matrix_rows("ModelViewProjectionMatrix", 0), self.input(Port::Position));
            self.outputs.insert(Port::Position, rows.map(|row| self.builder.dot(row.into_iter().zip(position))));
        }
        self.options.fog.into_iter().for_each(|mode| self.apply_fog(mode));
        self.outputs.entry(Port::Depth).and_modify(|depth| depth[0] = depth[2]);
        self.outputs.extend((self.discarded != Value::ZERO).then_some((Port::Discarded, [self.discarded; 4])));
        let Some(code) = self.builder.finish(&Vec::from_iter(self.outputs)) else {
            return self.source.refuse(format_args!("the program is too large"));
        };
        *if self.stage == Stage::Vertex { &mut self.linked.vertex } else { &mut self.linked.fragment } =
            Some(Arc::new(code));
        self.linked.drop_unread();
        Ok((self.linked, self.usage))
    }
}
