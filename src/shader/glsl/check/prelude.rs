//! The built-in variables and constants (GLSL 1.20, chapter 7), as source that every shader starts with.

use crate::shader::glsl::lexer::Lexer;
use crate::shader::glsl::syntax::Statement;
use crate::shader::glsl::{Extension, Language, Outcome, Stage, parse};
use crate::shader::limits::*;

const COMMON: &str = "
    struct gl_DepthRangeParameters { float near, far, diff; };
    uniform gl_DepthRangeParameters gl_DepthRange;";

const DESKTOP: &str = "
    const int gl_MaxLights = 8, gl_MaxClipPlanes = 8, gl_MaxTextureUnits = 8, gl_MaxTextureCoords = 8;
    uniform mat3 gl_NormalMatrix;
    uniform float gl_NormalScale;
    uniform vec4 gl_ClipPlane[8], gl_TextureEnvColor[8], gl_EyePlaneS[8], gl_EyePlaneT[8], gl_EyePlaneR[8],
        gl_EyePlaneQ[8], gl_ObjectPlaneS[8], gl_ObjectPlaneT[8], gl_ObjectPlaneR[8], gl_ObjectPlaneQ[8];
    uniform struct gl_PointParameters {
        float size, sizeMin, sizeMax, fadeThresholdSize;
        float distanceConstantAttenuation, distanceLinearAttenuation, distanceQuadraticAttenuation;
    } gl_Point;
    uniform struct gl_MaterialParameters {
        vec4 emission, ambient, diffuse, specular;
        float shininess;
    } gl_FrontMaterial, gl_BackMaterial;
    uniform struct gl_LightSourceParameters {
        vec4 ambient, diffuse, specular, position, halfVector;
        vec3 spotDirection;
        float spotExponent, spotCutoff, spotCosCutoff, constantAttenuation, linearAttenuation, quadraticAttenuation;
    } gl_LightSource[8];
    uniform struct gl_LightModelParameters { vec4 ambient; } gl_LightModel;
    uniform struct gl_LightModelProducts { vec4 sceneColor; } gl_FrontLightModelProduct, gl_BackLightModelProduct;
    uniform struct gl_LightProducts { vec4 ambient, diffuse, specular; } gl_FrontLightProduct[8], gl_BackLightProduct[8];
    uniform struct gl_FogParameters { vec4 color; float density, start, end, scale; } gl_Fog;
    varying vec4 gl_TexCoord[];
    varying float gl_FogFragCoord;";

const DESKTOP_VERTEX: &str = "
    vec4 gl_Position, gl_ClipVertex;
    float gl_PointSize;
    attribute vec4 gl_Vertex, gl_Color, gl_SecondaryColor, gl_MultiTexCoord0, gl_MultiTexCoord1, gl_MultiTexCoord2,
        gl_MultiTexCoord3, gl_MultiTexCoord4, gl_MultiTexCoord5, gl_MultiTexCoord6, gl_MultiTexCoord7;
    attribute vec3 gl_Normal;
    attribute float gl_FogCoord;
    varying vec4 gl_FrontColor, gl_BackColor, gl_FrontSecondaryColor, gl_BackSecondaryColor;";

const FRAGMENT: &str = "
    varying vec4 gl_FragCoord;
    varying bool gl_FrontFacing;
    varying vec2 gl_PointCoord;
    vec4 gl_FragColor, gl_FragData[gl_MaxDrawBuffers];";

const ES_VERTEX: &str = "vec4 gl_Position; float gl_PointSize; precision highp float; precision highp int;";

const FRAGMENT_300: &str = "in vec4 gl_FragCoord; in bool gl_FrontFacing; in vec2 gl_PointCoord; float gl_FragDepth;";

pub fn declarations(stage: Stage, language: &Language) -> Outcome<Vec<Statement>> {
    let mut source = format!(
        "const int gl_MaxVertexAttribs = {VERTEX_ATTRIBUTES}, gl_MaxTextureImageUnits = {IMAGE_UNITS},
            gl_MaxVertexTextureImageUnits = {IMAGE_UNITS}, gl_MaxCombinedTextureImageUnits = {COMBINED_IMAGE_UNITS};
        {COMMON}"
    );
    if language.is_300() {
        source += &format!(
            "const int gl_MaxVertexOutputVectors = {VARYING_VECTORS}, gl_MaxFragmentInputVectors = {VARYING_VECTORS},
                gl_MinProgramTexelOffset = {}, gl_MaxProgramTexelOffset = {};",
            TEXEL_OFFSETS.start(),
            TEXEL_OFFSETS.end()
        );
    } else if language.is_es() {
        source += &format!("const int gl_MaxVaryingVectors = {VARYING_VECTORS};");
    }
    let buffers = language.draw_buffers;
    if language.is_es() {
        source += &format!(
            "const int gl_MaxVertexUniformVectors = {UNIFORM_VECTORS}, gl_MaxFragmentUniformVectors = {UNIFORM_VECTORS},
                gl_MaxDrawBuffers = {buffers};
            precision lowp sampler2D; precision lowp samplerCube;"
        );
    } else {
        source += &format!(
            "const int gl_MaxVertexUniformComponents = 4 * {UNIFORM_VECTORS}, gl_MaxVaryingFloats = 4 * {VARYING_VECTORS},
                gl_MaxFragmentUniformComponents = 4 * {UNIFORM_VECTORS}, gl_MaxDrawBuffers = {buffers};
            {DESKTOP}"
        );
        source.extend(["", "Inverse", "Transpose", "InverseTranspose"].map(|form| {
            format!(
                "uniform mat4 gl_ModelViewMatrix{form}, gl_ProjectionMatrix{form}, gl_ModelViewProjectionMatrix{form},
                    gl_TextureMatrix{form}[8];"
            )
        }));
    }
    source.extend(match (stage, language.is_es()) {
        (Stage::Vertex, false) => [DESKTOP_VERTEX, ""],
        (Stage::Vertex, true) if language.is_300() => [ES_VERTEX, "in int gl_VertexID, gl_InstanceID;"],
        (Stage::Vertex, true) => [ES_VERTEX, ""],
        (Stage::Fragment, true) if language.is_300() => [FRAGMENT_300, "precision mediump int;"],
        (Stage::Fragment, false) => [FRAGMENT, "varying vec4 gl_Color, gl_SecondaryColor; float gl_FragDepth;"],
        (Stage::Fragment, true) => [FRAGMENT, "precision mediump int;"],
    });
    if language.has(Extension::ClipDistance) {
        source += &format!("const int gl_MaxClipDistances = {CLIP_DISTANCES};");
        let storage = if language.is_300() { "out" } else { "varying" };
        source.extend((stage == Stage::Vertex).then(|| format!("{storage} float gl_ClipDistance[];")));
    }
    parse::parse(&Lexer::new(source.replace('\n', " ").as_bytes(), &[]).line()?.unwrap_or_default(), language)
}
