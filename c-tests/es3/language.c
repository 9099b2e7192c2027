/* GLSL ES 3.00: what it computes, and what it refuses. */

#include "es3.h"

/* `zero` is a uniform, which keeps the compiler from folding. */
static void check_words(const char *statements, const uint32_t expected[4]) {
    char source[1024];
    uint32_t found[4] = {0};
    describe_case("%s", statements);
    snprintf(source, sizeof source, GLSL "uniform int zero; flat out uvec4 result;"
             "void main() { int z = zero + gl_VertexID; float f = float(z); %s; }", statements);
    capture_points(source, 0, 1, 1, sizeof found, found);
    CHECK_BYTES(found, expected, sizeof found);
}

#define WORDS(statements, ...) check_words(statements, (const uint32_t[]){__VA_ARGS__})

TEST_ES3(integers_have_32_bits) {
    WORDS("uint u = uint(z) + 0xfffffff0u; result = uvec4(u / 7u, u % 7u, u >> 4, u > 5u)", 0xfffffff0u / 7,
          0xfffffff0u % 7, 0x0fffffff, 1);
    WORDS("int i = z - 16; result = uvec4(i >> 2, ~i, i << 27, (i ^ 5) & 0xff | 0x100)", -4u, 15, 0x80000000, 0x1f5);
    WORDS("result = uvec4(uint(f + 4e9), float(uint(z) + 0xffffff00u) == 4294967040.0, 7 / z, (z + 0x80000000) / -1)",
          4000000000, 1, 0, 0x80000000);
    WORDS("result = uvec4(abs(z - 3), sign(z - 3), clamp(z - 9, -2, 2), max(uint(z) + 1u, 0x80000000u))", 3, -1u, -2u,
          0x80000000);
}

TEST_ES3(numbers_are_packed_and_rounded) {
    WORDS("result = uvec4(packHalf2x16(vec2(1, -2) + f), packHalf2x16(vec2(65520, exp2(-24.0)) + f),"
          "packUnorm2x16(vec2(2, 0.5) + f), packSnorm2x16(vec2(-2, 1) + f))",
          0xc0003c00, 0x00017c00, 0x8000ffff, 0x7fff8001);
    WORDS("uint u = uint(z); result = floatBitsToUint(vec4(unpackHalf2x16(u + 0xfc000001u), unpackSnorm2x16(u + 0x7fff8000u)))",
          0x33800000, 0xff800000, 0xbf800000, 0x3f800000);
    WORDS("float whole, part = modf(f - 2.75, whole); result = uvec4(ivec4(roundEven(f + 2.5), trunc(f - 1.9), whole, part * 4.0))",
          2, -1u, -2u, -3u);
    WORDS("result = uvec4(isnan(f / f), isinf(1.0 / f), isinf(f / f), abs(tanh(f + 99.0) - cosh(acosh(f + 3.0)) + 2.0) < 1e-5)",
          1, 1, 0, 1);
}

TEST_ES3(matrices_and_arrays_are_values) {
    WORDS("mat2 m = mat2(2, 1, 6, 4) + f; result = uvec4(ivec4(inverse(m) * determinant(m)))", 4, -1u, -6u, 2);
    WORDS("int a[] = int[](z, 5, 6), b[3] = a; b[z]++; result = uvec4(a.length(), a == b, b[0], (z == 0 ? a : b)[2])", 3, 0, 1, 6);
}

TEST_ES3(a_switch_falls_through_breaks_and_continues) {
    GLint found[6], expected[] = {2006, 2004, 0, 2022, 2016, 2022};
    capture_points(GLSL "flat out int result; void main() { result = 0; for (int i = 0; i < 2; i++) {"
                        "  switch (gl_VertexID) { case 0: int step = 1; result += step;"
                        "    case 1: step = 2; result += step; break; case 2: continue;"
                        "    default: result += 3; case 4: result += 8; }"
                        "  result += 1000; } }",
                   0, 6, 1, sizeof found, found);
    CHECK_BYTES(found, expected, sizeof found);
}

TEST_ES3(flat_integers_come_from_the_last_vertex_through_clipping) {
    static const GLfloat corners[] = {-1, -1, 0, 3, -1, 0, -1, 3, 3};
    use_sources(GLSL "in vec4 position; flat out int id; void main() { gl_Position = position; id = -1 - gl_VertexID; }",
                GLSL "flat in highp int id; out vec4 color; void main() { color = vec4(-id) / 255.0; }");
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, corners), glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_PIXEL(2, 2, 3, 3, 3, 3), CHECK_PIXEL(60, 35, 3, 3, 3, 3), CHECK_PIXEL(2, 60, 0, 0, 0, 0);
}

TEST_ES3(logs_name_the_rule) {
    const char *cases[][2] = {
        {"in int i;", "must be flat"},
        {"out vec4 a; layout(location = 1) out vec4 b;", "each needs a location"},
        {"uniform sampler3D s;", "needs a precision"},
        {"uint u = 1;", "expected uint, but found int"},
        {"int i = 4294967296;", "more than 32 bits"},
        {"float sin(int i);", "cannot be redefined"},
        {"void f(int i) { switch (i) { case 1: case 1: break; } }", "already has this label"},
        {"uniform sampler2D s[2]; vec4 f(int i) { return texture(s[i], vec2(0)); }", "constant indices"},
        {"uniform sampler2D s; vec4 f() { return textureOffset(s, vec2(0), ivec2(8)); }", "from -8 to 7"},
        {"uniform B { sampler2D s; };", "cannot hold samplers"},
        {"flo\\\nat x = y;", "0:4: error: 'y'"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        char source[256];
        snprintf(source, sizeof source, GLSL "%s", cases[i][0]);
        const char *log = shader_log(compile(GL_FRAGMENT_SHADER, source));
        CHECK_THAT(strstr(log, cases[i][1]), "case %d gave: %s", i, log);
    }
}

TEST_ES3(attributes_may_not_alias_even_if_unused) {
    const char *source = "#version 300 es\n layout(location = 1) in vec4 a; layout(location = 1) in vec4 b;"
                         "void main() { gl_Position = a; }";
    CHECK_EQ(program_integer(link_sources(source, WHITE), GL_LINK_STATUS), GL_FALSE);
}
