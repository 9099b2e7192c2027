//! Gives the compilers variations of valid programs, which reach much further than random text.

use super::input::Input;
use crate::api::gl;
use crate::ffi::current;
use crate::shader::Stage;

const GLSL: [&str; 2] = [
    "#version 120 \n #define TWICE( x ) ( ( x ) + ( x ) ) \n #if defined TWICE && 1 < 2 \n uniform mat3x2 m [ 2 ] ; \n #endif \n \
     struct S { vec3 p ; float w [ 2 ] ; } ; uniform S s ; uniform sampler2D t ; attribute vec4 a ; varying vec4 v [ 2 ] ; \
     float f ( inout vec4 q , int n ) { for ( int i = 0 ; i < n ; i ++ ) { if ( q [ i ] > 1.0 ) return q . x ; q . zw *= 2.0 ; } \
     return s . w [ n ] ; } void main ( ) { vec4 q = a ; int n = int ( gl_Color . r * 4.0 ) ; \
     v [ n ] = vec4 ( m [ n ] * s . p , TWICE ( f ( q , n ) ) , 1 ) ; gl_PointSize = q . y ; \
     gl_Position = ftransform ( ) + texture2DLod ( t , q . xy , q . z ) ; }",
    "#version 120 \n uniform sampler2D u [ 2 ] ; const float k [ ] = float [ 2 ] ( 0.5 , 2 ) ; varying vec4 v [ 2 ] ; \
     void main ( ) { vec4 c = v [ 0 ] ; int i = 0 ; do { if ( c . x < 0.0 || i == 3 ) break ; else if ( c . y > 9.0 ) discard ; \
     c += texture2D ( u [ i ] , c . st , k [ i ] ) ; if ( c == v [ 1 ] ) continue ; c = dFdx ( c ) ; } while ( ++ i < 3 ) ; \
     gl_FragDepth = gl_FrontFacing ? c . a : gl_FragCoord . z ; gl_FragColor = mix ( c , gl_Fog . color , atan ( c . x , c . y ) ) ; }",
];

const GLSL_ES: [&str; 2] = [
    "#version 300 es \n struct S { vec2 p ; uint n ; } ; layout ( std140 , row_major ) uniform B { mat3x2 m [ 2 ] ; S s ; \
     bool on ; } b [ 2 ] ; layout ( location = 0 ) in vec4 a ; in ivec2 k ; flat out S given ; centroid out vec4 v [ 2 ] ; \
     uniform highp isampler3D t ; void main ( ) { int n = gl_VertexID % 3 + k . x + gl_InstanceID ; given = b [ 1 ] . s ; \
     switch ( n ) { case 0 : float w = 1.0f ; case 1 : given . n <<= n ; break ; default : v [ n ] . x = modf ( a . x , w ) ; } \
     v [ 1 ] = vec4 ( texelFetchOffset ( t , ivec3 ( k , n ) , n , ivec3 ( - 8 ) ) ) ; gl_PointSize = asinh ( a . y ) ; \
     gl_Position = b [ 0 ] . on ? inverse ( outerProduct ( a , v [ 0 ] ) ) [ n ] : a + ( b [ 0 ] . m [ n ] * a . xyz ) . xyxy ; }",
    "#version 300 es \n precision highp float ; precision lowp sampler2DArrayShadow ; struct S { vec2 p ; uint n ; } ; \
     flat in S given ; in vec4 v [ 2 ] ; uniform C { vec4 tint [ 3 ] ; } ; uniform sampler2D u [ 2 ] ; \
     uniform sampler2DArrayShadow d ; layout ( location = 0 ) out vec4 color ; layout ( location = 1 ) out uvec2 bits [ 2 ] ; \
     float [ 2 ] f ( vec2 q ) { return float [ ] ( q . x , q . y ) ; } void main ( ) { for ( uint i = 0u ; i < 3u ; i ++ ) { \
     switch ( i ^ given . n ) { case 2u : continue ; case 7u : discard ; } color += tint [ i ] * f ( given . p ) [ i ] ; } \
     bits [ 1 ] = uvec2 ( packHalf2x16 ( v [ 0 ] . xy ) / ~ given . n , textureSize ( u [ 1 ] , tint . length ( ) ) ) ; \
     color += textureProjGradOffset ( u [ 0 ] , v [ 1 ] , given . p , color . xy , ivec2 ( 7 ) ) ; gl_FragDepth = texture ( d , color ) ; }",
];

/// What transform feedback records of the shaders above.
const CAPTURES: [&str; 3] = ["v[1]", "given.n", "gl_Position"];

const ASSEMBLY: [&str; 2] = [
    "!!ARBvp1.0 ADDRESS a ; TEMP t ; PARAM p [ ] = { state . matrix . mvp , program . env [ 0 .. 3 ] , { 1 , 2.5e1 } } ; \
     ARL a . x , vertex . color . x ; LIT t , p [ a . x + 1 ] ; SWZ result . color , t , 0 , - x , 1 , w ; \
     MAD result . position , - t . xxyz , state . light [ 0 ] . half , vertex . position ; END",
    "!!ARBfp1.0 OPTION ARB_fog_exp ; TEMP t ; TXB t , fragment . texcoord [ 1 ] , texture [ 0 ] , 2D ; KIL t ; \
     LRP_SAT result . color . rgb , t , program . local [ 7 ] , fragment . position ; MOV result . depth . z , 0.5 ; END",
];

/// Removes, repeats or replaces a few words.
fn vary(source: &str, input: &mut Input) -> Vec<u8> {
    let mut words: Vec<_> = source.split(' ').collect();
    for _ in 0..input.byte() % 3 {
        let [place, other] = [(); 2].map(|()| (input.byte() << 8 | input.byte()) % words.len());
        match input.byte() % 4 {
            0 => words[place] = "",
            1 => words.insert(place, words[other]),
            2 => words[place] = words[other],
            _ => {
                words[place] =
                    *input.pick(&["0", "2147483648", "65536", "1e39", "(", "[", "-", "\u{e9}", "void", "mat4"])
            }
        }
    }
    words.join(" ").into()
}

/// The context can only read the arena, so the sources go past the C entry points.
pub fn use_variation(input: &mut Input) {
    current::with(|gl| {
        let (is_es, is_glsl) = (gl.profile().is_es(), gl.profile().is_es() || input.byte().is_multiple_of(2));
        let sources = if is_es {
            GLSL_ES
        } else if is_glsl {
            GLSL
        } else {
            ASSEMBLY
        }
        .map(|source| vary(source, input));
        if !is_glsl {
            for (target, source) in [gl::VERTEX_PROGRAM_ARB, gl::FRAGMENT_PROGRAM_ARB].into_iter().zip(sources) {
                gl.load_assembly(crate::api::Token::from_token(target)?, gl::PROGRAM_FORMAT_ASCII_ARB, &source).ok()?;
                gl.enable(target, true).ok()?;
            }
            return None;
        }
        let program = gl.create_program().ok()?;
        for (stage, source) in [Stage::Vertex, Stage::Fragment].into_iter().zip(sources) {
            let shader = gl.create_shader(stage).ok()?;
            gl.set_source(shader, source).and(gl.compile_shader(shader)).and(gl.attach_shader(program, shader)).ok()?;
        }
        if is_es {
            let names = CAPTURES[..input.byte() % 4].iter().map(|&name| name.into()).collect();
            gl.set_captures(program, names, input.byte().is_multiple_of(2)).ok()?;
        }
        gl.link_program(program).and(gl.use_program(program)).ok()
    });
}
