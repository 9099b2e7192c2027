//! The shaders of one stage, which share their global variables and their functions.

use super::interface::{Interface, built_in_ports};
use super::{Linked, require};
use crate::shader::glsl::lower::{Home, Lowerer, definition};
use crate::shader::glsl::syntax::Storage;
use crate::shader::glsl::tree::{Function, Variable};
use crate::shader::glsl::{Outcome, Shader, Stage, Type};
use crate::shader::{Builder, Code, Node, Op, Port, Scalar, Value, formula, limits};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

pub struct Unit<'a> {
    shaders: Vec<&'a Shader>,
    main: (usize, &'a Function),
    /// In the order of their declarations. Every array has a length.
    pub globals: Vec<Variable>,
    places: FxHashMap<&'a str, usize>,
}

/// Adds what another declaration of a variable says (GLSL 1.20, section 4.3).
pub fn unite(known: &mut Variable, other: &Variable) -> Outcome {
    let (name, length) =
        (&other.name, |ty: &Type| if let Type::Array(_, length @ 1..) = *ty { length } else { usize::MAX });
    let fills = |open: &Type, ty: &Type| open.is_unsized() && ty.is_array() && open.element() == ty.element();
    if fills(&known.ty, &other.ty) {
        known.ty = other.ty.clone();
    }
    known.least_length = known.least_length.max(other.least_length);
    require!(known.ty == other.ty || fills(&other.ty, &known.ty), "'{name}' is both {} and {}", known.ty, other.ty);
    require!(known.least_length <= length(&known.ty), "'{name}' has an index outside {}", known.ty);
    let (mut expected, is_used) = (known.qualifiers, known.is_used && other.is_used);
    if !is_used || expected.storage == Storage::Varying {
        expected.precision = other.qualifiers.precision;
    }
    require!(
        expected == other.qualifiers || known.is_built_in(),
        "the declarations of '{name}' have different qualifiers"
    );
    require!(known.block == other.block, "the declarations of the block '{name}' differ");
    let is_exact = is_used && expected.storage == Storage::Uniform && known.block.is_none();
    require!(!is_exact || known.ty.has_precisions_of(&other.ty), "the members of '{name}' have different precisions");
    let agrees =
        !(known.has_initializer && other.has_initializer) || known.value.is_some() && known.value == other.value;
    require!(agrees, "the initializers of '{name}' are not the same constant");
    known.value = known.value.take().or_else(|| other.value.clone());
    known.has_initializer |= other.has_initializer;
    known.is_used |= other.is_used;
    known.is_written |= other.is_written;
    Ok(())
}

/// Gives an array that has no length the one that its indices need.
pub fn settle_length(variable: &mut Variable) {
    if let Type::Array(_, length @ 0) = &mut variable.ty {
        *length = variable.least_length.max(1);
    }
}

impl<'a> Unit<'a> {
    /// `None` if no shader is of the stage.
    pub fn new(all: &[&'a Shader], stage: Stage) -> Outcome<Option<Self>> {
        let shaders: Vec<_> = all.iter().copied().filter(|shader| shader.stage == stage).collect();
        if shaders.is_empty() {
            return Ok(None);
        }
        let (mut globals, mut places, mut main) = (Vec::new(), FxHashMap::default(), None);
        for (index, shader) in shaders.iter().enumerate() {
            for variable in shader.variables.iter().filter(|variable| variable.is_global) {
                let place = *places.entry(&*variable.name).or_insert(globals.len());
                match globals.get_mut(place) {
                    Some(known) => unite(known, variable)?,
                    None => globals.push(variable.clone()),
                }
            }
            for function in &shader.functions {
                let other =
                    definition(&shaders[..index], function).or_else(|| definition(&shaders[index + 1..], function));
                require!(other.is_none() || function.body.is_none(), "'{}' is defined twice", function.name);
                require!(
                    other.is_none_or(|other| other.1.result == function.result),
                    "'{}' has two result types",
                    function.name
                );
                main = main.or((function.name == "main" && function.body.is_some()).then_some((index, function)));
            }
        }
        let main = main.ok_or_else(|| format!("the {stage:?} shader has no main").to_lowercase())?;
        let unit = Self { shaders, main, globals, places };
        unit.check_calls()?;
        let writes = |name| unit.global(name).is_some_and(|variable| variable.is_written);
        require!(!(writes("gl_FragColor") && writes("gl_FragData")), "both gl_FragColor and gl_FragData are written");
        require!(
            stage != Stage::Vertex || unit.is_es() || writes("gl_Position"),
            "no vertex shader writes gl_Position"
        );
        Ok(Some(unit))
    }

    pub fn is_es(&self) -> bool {
        self.shaders[0].language.is_es()
    }

    pub fn is_300(&self) -> bool {
        self.shaders[0].language.is_300()
    }

    pub fn is_all_invariant(&self) -> bool {
        self.shaders.iter().any(|shader| shader.language.is_all_invariant)
    }

    pub fn global(&self, name: &str) -> Option<&Variable> {
        self.places.get(name).map(|&place| &self.globals[place])
    }

    /// Refuses recursion, even where it cannot run.
    fn check_calls(&self) -> Outcome {
        // Whether each function that has been reached is finished with.
        let mut reached = FxHashMap::<*const Function, bool>::default();
        let of_shader = |(index, shader): (usize, &&'a Shader)| {
            shader.functions.iter().map(move |function| (index, function, false))
        };
        let mut pending: Vec<_> = self.shaders.iter().enumerate().flat_map(of_shader).collect();
        while let Some((shader, function, is_leaving)) = pending.pop() {
            let was_finished =
                reached.insert(function, is_leaving || reached.contains_key(&std::ptr::from_ref(function)));
            require!(is_leaving || was_finished != Some(false), "'{}' calls itself, directly or not", function.name);
            if was_finished.is_none() {
                pending.push((shader, function, true));
                for callee in function.callees.iter().map(|&id| &self.shaders[shader].functions[id]) {
                    let found =
                        callee.body.is_some().then_some((shader, callee)).or_else(|| definition(&self.shaders, callee));
                    pending.extend(found.map(|(shader, callee)| (shader, callee, false)));
                }
            }
        }
        Ok(())
    }

    /// The port and the component of each scalar of a variable that passes to or from the pipeline.
    fn ports(&self, variable: &Variable, linked: &Linked, interface: &Interface) -> Vec<(Port, u8)> {
        let (size, generic) =
            (variable.ty.size(), |vector: usize, component: usize| (Port::Generic(vector as u8), component as u8));
        match variable.qualifiers.storage {
            _ if variable.is_built_in() => built_in_ports(&variable.name, size),
            Storage::Varying => {
                let scalars = interface.varyings.get(&variable.name).cloned().unwrap_or_default();
                scalars.map(|scalar| generic(scalar / 4, scalar % 4)).collect()
            }
            Storage::Attribute => {
                let attribute = linked.attributes.iter().find(|attribute| attribute.name == variable.name);
                let (first, rows) =
                    (attribute.and_then(|attribute| attribute.location).unwrap_or(0), size / variable.ty.columns());
                (0..size).map(|scalar| generic(first + scalar / rows, scalar % rows)).collect()
            }
            Storage::Output => {
                let (first, rows) =
                    (variable.qualifiers.layout.location.unwrap_or(0) as usize, variable.ty.element().size());
                (0..size).map(|scalar| (Port::Buffer((first + scalar / rows) as u8), (scalar % rows) as u8)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn first_values(
        variable: &Variable,
        ports: &[(Port, u8)],
        linked: &Linked,
        interface: &Interface,
        builder: &mut Builder,
    ) -> Vec<Value> {
        if variable.qualifiers.storage == Storage::Uniform {
            let word = |(&offset, scalar): (&usize, Scalar)| {
                if let Some(sampler) = linked.samplers.iter().position(|sampler| sampler.1 == offset) {
                    return builder.constant(sampler as u32);
                }
                let value = builder.share(Node::Uniform(offset as u32));
                // In a buffer, anything but 0 is true.
                let is_loose = scalar == Scalar::Bool && variable.block.is_some();
                if is_loose { formula!(builder, (Xor (IntEqual value (Bits 0)) (Bits !0))) } else { value }
            };
            return interface.uniforms[&variable.name].iter().zip(variable.ty.scalars()).map(word).collect();
        }
        let value = |scalar: usize| match (&variable.value, ports.get(scalar)) {
            (Some(value), _) => builder.constant(value[scalar]),
            (_, Some(&(port, component))) if variable.is_read_only => builder.share(Node::Input(port, component)),
            (_, Some((Port::Depth, _))) => builder.share(Node::Input(Port::Position, 2)),
            (_, Some((Port::TexCoord(_), 3))) => Value::ONE,
            _ => Value::ZERO,
        };
        (0..variable.ty.size()).map(value).collect()
    }

    pub fn lower(&self, linked: &Linked, interface: &Interface) -> Outcome<Code> {
        let (mut lowerer, mut homes, mut written) =
            (Lowerer::new(&self.shaders, &linked.samplers), FxHashMap::default(), Vec::new());
        for variable in self
            .globals
            .iter()
            .filter(|variable| variable.is_used || variable.has_initializer && !variable.is_read_only)
        {
            if variable.qualifiers.storage == Storage::Const {
                continue;
            }
            let mut variable = variable.clone();
            settle_length(&mut variable);
            let ports = self.ports(&variable, linked, interface);
            let values = Self::first_values(&variable, &ports, linked, interface, &mut lowerer.builder);
            let home = if variable.is_read_only {
                Home::Fixed(values.into())
            } else {
                Home::Slots(lowerer.allocate(&values)?)
            };
            written.extend(variable.is_written.then(|| (ports, home.clone())));
            homes.insert(variable.name, home);
        }
        for (shader, places) in self.shaders.iter().zip(&mut lowerer.homes) {
            for (variable, place) in shader.variables.iter().zip(places).filter(|(variable, _)| variable.is_global) {
                homes.get(&variable.name).into_iter().for_each(|home| *place = home.clone());
            }
        }
        let (discarded, mut outputs) = (lowerer.run(self.main)?, BTreeMap::new());
        for (ports, home) in &written {
            for (&(port, component), &value) in ports.iter().zip(lowerer.read(home)) {
                outputs.entry(port).or_insert([Value::ZERO; 4])[usize::from(component)] = value;
            }
        }
        let is_vertex = self.shaders[0].stage == Stage::Vertex;
        let captured = interface.captured.iter().filter(|_| is_vertex).flat_map(|(name, scalars)| {
            let values = homes.get(name).map(|home| lowerer.read(home));
            scalars.clone().map(move |scalar| values.map_or(Value::ZERO, |values| values[scalar]))
        });
        for (word, value) in captured.enumerate() {
            outputs.entry(Port::Captured((word / 4) as u8)).or_insert([Value::ZERO; 4])[word % 4] = value;
        }
        outputs.extend((discarded != Value::ZERO).then_some((Port::Discarded, [discarded; 4])));
        let code = lowerer.builder.finish(&Vec::from_iter(outputs));
        code.ok_or_else(|| format!("the shader needs more than {} values at once", limits::REGISTERS))
    }
}
