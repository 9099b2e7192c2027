//! What names can stand for (ARB_vertex_program, section 2.14.3; ARB_fragment_program, section 3.11.3).

use super::{Assembler, Outcome, Symbol, Vector, ensure};
use crate::shader::{Node, Port, StateUniform, Value, limits};
use std::rc::Rc;

const LIGHTS: usize = 8;
const CLIP_PLANES: usize = 8;

impl Assembler<'_> {
    fn unknown<T>(&self, word: &str) -> Outcome<T> {
        self.source.refuse(format_args!("'{word}' is not a binding that can be used here"))
    }

    fn is_back(&mut self) -> bool {
        !self.source.accept_member("front") && self.source.accept_member("back")
    }

    fn which_color(&mut self) -> u8 {
        (!self.source.accept_member("primary") && self.source.accept_member("secondary")).into()
    }

    fn unit(&mut self) -> Outcome<usize> {
        self.source.optional_index(limits::TEXTURE_UNITS)
    }

    pub(super) fn attribute(&mut self) -> Outcome<Vector> {
        self.source.expect(if self.is_vertex() { "vertex" } else { "fragment" })?;
        let port = match self.source.member()? {
            "position" => Port::Position,
            "color" => Port::Color(self.which_color()),
            "fogcoord" => Port::Fog,
            "texcoord" => Port::TexCoord(self.unit()? as u8),
            "normal" if self.is_vertex() => Port::Normal,
            "attrib" if self.is_vertex() => Port::Generic(self.source.index(limits::VERTEX_ATTRIBUTES)? as u8),
            other => return self.unknown(other),
        };
        Ok(self.input(port))
    }

    pub(super) fn result(&mut self) -> Outcome<Port> {
        self.source.expect("result")?;
        Ok(match (self.source.member()?, self.is_vertex()) {
            ("position", true) if !self.options.position_invariant => Port::Position,
            ("color", true) if self.is_back() => Port::BackColor(self.which_color()),
            ("color", true) => Port::Color(self.which_color()),
            ("fogcoord", true) => Port::Fog,
            ("pointsize", true) => Port::PointSize,
            ("texcoord", true) => Port::TexCoord(self.unit()? as u8),
            ("color", false) if self.options.draw_buffers => {
                Port::Buffer(self.source.optional_index(limits::DRAW_BUFFERS)? as u8)
            }
            ("color", false) => Port::AllBuffers,
            ("depth", false) => Port::Depth,
            (other, _) => return self.unknown(other),
        })
    }

    /// Adds words to uniform storage.
    pub(super) fn store(&mut self, words: &[u32]) -> Vec<Value> {
        let first = self.linked.initial_values.len();
        self.linked.initial_values.extend(words);
        (first..first + words.len()).map(|word| self.builder.share(Node::Uniform(word as u32))).collect()
    }

    /// State goes by the names that it has in GLSL.
    fn state(&mut self, variable: &str, index: usize, field: &str, size: usize) -> Vec<Value> {
        let first = self.linked.initial_values.len();
        self.linked.state_uniforms.push(StateUniform {
            variable: variable.into(),
            index,
            field: field.into(),
            words: first..first + size,
        });
        let (values, name) = (self.store(&vec![0; size]), Rc::<str>::from(format!("{variable}.{field}")));
        let stride = if variable.contains("Matrix") { 16 } else { 4 };
        self.pieces.extend(values.iter().zip(stride * index..).map(|(&value, scalar)| (value, (name.clone(), scalar))));
        values
    }

    pub(super) fn vector(&mut self, variable: &str, index: usize, field: &str) -> Vector {
        self.state(variable, index, field, 4).as_chunks().0[0]
    }

    /// A last component that has no field is 1.
    fn scalars(&mut self, variable: &str, index: usize, fields: &[&str]) -> Vector {
        [0, 1, 2, 3].map(|c| fields.get(c).map_or(Value::ONE, |field| self.state(variable, index, field, 1)[0]))
    }

    pub(super) fn fog_parameters(&mut self) -> Vector {
        self.scalars("Fog", 0, &["density", "start", "end", "scale"])
    }

    pub(super) fn matrix_rows(&mut self, variable: &str, index: usize) -> [Vector; 4] {
        let columns = self.state(variable, index, "", 16);
        [0, 1, 2, 3].map(|row| [0, 1, 2, 3].map(|column| columns[4 * column + row]))
    }

    fn matrix(&mut self, may_be_several: bool) -> Outcome<Vec<Vector>> {
        let (name, index) = match self.source.member()? {
            "modelview" => ("ModelView", self.source.optional_index(1)?),
            "projection" => ("Projection", 0),
            "mvp" => ("ModelViewProjection", 0),
            "texture" => ("Texture", self.unit()?),
            "program" => ("Program", self.source.index(limits::PROGRAM_MATRICES)?),
            other => return self.unknown(other),
        };
        let forms = [("inverse", "Inverse"), ("transpose", "Transpose"), ("invtrans", "InverseTranspose")];
        let form = forms.into_iter().find(|form| self.source.accept_member(form.0)).map_or("", |form| form.1);
        let has_rows = self.source.accept_member("row");
        ensure!(self, has_rows || may_be_several, "expected one row of the matrix");
        let rows = if has_rows { self.source.range(4, may_be_several)? } else { 0..4 };
        Ok(self.matrix_rows(&format!("{name}Matrix{form}"), index)[rows].into())
    }

    fn light(&mut self) -> Outcome<Vector> {
        let light = self.source.index(LIGHTS)?;
        let field = match self.source.member()? {
            field @ ("ambient" | "diffuse" | "specular" | "position") => field,
            "half" => "halfVector",
            "spot" if self.source.accept_member("direction") => "spotDirection",
            "attenuation" => {
                let fields = ["constantAttenuation", "linearAttenuation", "quadraticAttenuation", "spotExponent"];
                return Ok(self.scalars("LightSource", light, &fields));
            }
            other => return self.unknown(other),
        };
        Ok(self.vector("LightSource", light, field))
    }

    fn state_vector(&mut self, group: &str) -> Outcome<Vector> {
        let index = match group {
            "light" => return self.light(),
            "lightprod" => self.source.index(LIGHTS)?,
            "clip" => self.source.index(CLIP_PLANES)?,
            "texgen" | "texenv" => self.unit()?,
            _ => 0,
        };
        if group == "lightmodel" && self.source.accept_member("ambient") {
            return Ok(self.vector("LightModel", 0, "ambient"));
        }
        let side =
            if matches!(group, "material" | "lightmodel" | "lightprod") && self.is_back() { "Back" } else { "Front" };
        let field = self.source.member()?;
        let variable = match (group, field, self.is_vertex()) {
            ("material", "ambient" | "diffuse" | "specular" | "emission" | "shininess", _) => format!("{side}Material"),
            ("lightmodel", "scenecolor", _) => format!("{side}LightModelProduct"),
            ("lightprod", "ambient" | "diffuse" | "specular", _) => format!("{side}LightProduct"),
            ("texgen", "eye" | "object", true) => match self.source.member()? {
                axis @ ("s" | "t" | "r" | "q") => {
                    format!("{}Plane{}", if field == "eye" { "Eye" } else { "Object" }, axis.to_uppercase())
                }
                other => return self.unknown(other),
            },
            ("clip", "plane", true) => "ClipPlane".into(),
            ("texenv", "color", false) => "TextureEnvColor".into(),
            ("fog", "color", _) => "Fog".into(),
            ("fog", "params", _) => return Ok(self.fog_parameters()),
            ("depth", "range", false) => return Ok(self.scalars("DepthRange", 0, &["near", "far", "diff"])),
            ("point", "size", true) => {
                return Ok(self.scalars("Point", 0, &["size", "sizeMin", "sizeMax", "fadeThresholdSize"]));
            }
            ("point", "attenuation", true) => {
                let fields =
                    ["distanceConstantAttenuation", "distanceLinearAttenuation", "distanceQuadraticAttenuation"];
                return Ok(self.scalars("Point", 0, &fields));
            }
            _ => return self.unknown(field),
        };
        Ok(self.vector(&variable, index, field))
    }

    fn signed_number(&mut self) -> Outcome<f32> {
        let is_negative = self.source.sign();
        self.source.number().map(|number| if is_negative { -number } else { number })
    }

    /// A declaration's scalar may have a sign.
    fn constant(&mut self, is_declared: bool) -> Outcome<[f32; 4]> {
        if !self.source.accept("{") {
            return Ok([if is_declared { self.signed_number() } else { self.source.number() }?; 4]);
        }
        let mut vector = [self.signed_number()?, 0.0, 0.0, 1.0];
        for component in &mut vector[1..] {
            if self.source.accept(",") {
                *component = self.signed_number()?;
            }
        }
        self.source.expect("}").map(|()| vector)
    }

    fn parameters(&mut self, is_declared: bool, is_in_array: bool) -> Outcome<Vec<Vector>> {
        let vectors = if self.source.accept("state") {
            match self.source.member()? {
                "matrix" => self.matrix(is_in_array)?,
                group => vec![self.state_vector(group)?],
            }
        } else if self.source.accept("program") {
            let variable = match self.source.member()? {
                "env" => "Env",
                "local" => "Local",
                other => return self.unknown(other),
            };
            let range = self.source.range(limits::PARAMETERS, is_in_array)?;
            self.state(variable, range.start, "", 4 * range.len()).as_chunks().0.into()
        } else {
            // An array's constants are stored, so that an address can index them.
            let bits = self.constant(is_declared)?.map(f32::to_bits);
            if is_in_array {
                self.store(&bits).as_chunks().0.into()
            } else {
                vec![bits.map(|bits| self.builder.constant(bits))]
            }
        };
        self.usage.parameters += vectors.len();
        self.check_limits().map(|()| vectors)
    }

    pub(super) fn parameter(&mut self, is_declared: bool) -> Outcome<Vector> {
        self.parameters(is_declared, false).map(|vectors| vectors[0])
    }

    /// What follows the opening bracket.
    pub(super) fn parameter_array(&mut self) -> Outcome<Symbol> {
        let length = if self.source.is_at("]") { None } else { Some(self.source.integer(limits::PARAMETERS + 1)?) };
        ["]", "=", "{"].into_iter().try_for_each(|token| self.source.expect(token))?;
        let mut vectors = self.parameters(true, true)?;
        while self.source.accept(",") {
            vectors.extend(self.parameters(true, true)?);
        }
        ensure!(self, length.is_none_or(|length| length == vectors.len()), "the array has {} elements", vectors.len());
        self.source.expect("}").map(|()| Symbol::Array(vectors.into()))
    }
}
