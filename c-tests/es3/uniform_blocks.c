/* Uniform blocks, and the other queries of a program that came with OpenGL ES 3.0. */

#include "es3.h"

static const char *const POSITION = GLSL "in vec4 position; void main() { gl_Position = position; }";

static GLint property(GLuint program, const char *name, GLenum pname) {
    GLuint index;
    GLint value = -99;
    glGetUniformIndices(program, 1, &name, &index);
    CHECK_OK(glGetActiveUniformsiv(program, 1, &index, pname, &value));
    return value;
}

static GLint block_property(GLuint program, const char *name, GLenum pname) {
    GLint value = -99;
    CHECK_OK(glGetActiveUniformBlockiv(program, glGetUniformBlockIndex(program, name), pname, &value));
    return value;
}

/* OpenGL ES 3.0, section 2.12.6.4. */
TEST_ES3(members_follow_std140) {
    GLuint program = use_sources(POSITION, GLSL "struct S { int d; bvec2 e; }; out vec4 color; uniform float plain[9];"
        "layout(std140) uniform B { float a; vec2 b; vec3 c; float g; S f; float h[2]; layout(row_major) mat2x3 i; S o[2]; } x[2];"
        "void main() { color = vec4(x[1].a + plain[3]); }");
    const struct { const char *name; GLint offset, array_stride, matrix_stride; } members[] = {
        {"B.a", 0, 0, 0},    {"B.b", 8, 0, 0},      {"B.c", 16, 0, 0},  {"B.g", 28, 0, 0},       {"B.f.d", 32, 0, 0},
        {"B.f.e", 40, 0, 0}, {"B.h[0]", 48, 16, 0}, {"B.i", 80, 0, 16}, {"B.o[1].e", 152, 0, 0}, {"plain", -1, -1, -1},
    };
    for (int i = 0; i < COUNT(members); i++) {
        describe_case("%s", members[i].name);
        CHECK_EQ(property(program, members[i].name, GL_UNIFORM_OFFSET), members[i].offset);
        CHECK_EQ(property(program, members[i].name, GL_UNIFORM_ARRAY_STRIDE), members[i].array_stride);
        CHECK_EQ(property(program, members[i].name, GL_UNIFORM_MATRIX_STRIDE), members[i].matrix_stride);
    }
    CHECK_EQ(property(program, "plain", GL_UNIFORM_SIZE), 4);
    CHECK_EQ(program_integer(program, GL_ACTIVE_UNIFORM_BLOCKS), 2);
    CHECK_EQ(block_property(program, "B[1]", GL_UNIFORM_BLOCK_DATA_SIZE), 160);
    CHECK_EQ(block_property(program, "B[1]", GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER), GL_FALSE);
    CHECK_EQ(glGetUniformLocation(program, "B.a"), -1);
    CHECK_ERROR(GL_INVALID_VALUE, glUniformBlockBinding(program, 2, 0));
    CHECK_ERROR(GL_INVALID_VALUE, glUniformBlockBinding(program, 0, (GLuint)get_integer(GL_MAX_UNIFORM_BUFFER_BINDINGS)));
}

TEST_ES3(a_draw_sees_its_buffer_as_it_was) {
    GLuint program = use_sources(POSITION, GLSL "uniform B { highp int table[2]; bool on; }; out vec4 color;"
        "void main() { color = vec4(table[int(gl_FragCoord.x) & 1], on, 0, 255) / 255.0; }");
    GLint words[12] = {10, 0, 0, 0, 20, 0, 0, 0, 4}, other = 30;
    GLuint buffer = new_buffer(GL_UNIFORM_BUFFER, sizeof words, words);
    glBindBufferBase(GL_UNIFORM_BUFFER, 5, buffer), glUniformBlockBinding(program, 0, 5);
    fill_frame();
    glBufferSubData(GL_UNIFORM_BUFFER, 16, sizeof other, &other);
    glViewport(0, 0, FRAME_SIZE, 8), fill_frame();
    CHECK_PIXEL(0, 9, 10, 1, 0, 255), CHECK_PIXEL(1, 9, 20, 1, 0, 255), CHECK_PIXEL(1, 0, 30, 1, 0, 255);

    /* What the range leaves out is zero. */
    glBindBufferRange(GL_UNIFORM_BUFFER, 5, buffer, 0, 16), fill_frame();
    CHECK_PIXEL(0, 0, 10, 0, 0, 255), CHECK_PIXEL(1, 0, 0, 0, 0, 255);
}

TEST_ES3(blocks_must_match_and_fit) {
    const char *vertex = GLSL "uniform B { vec4 v; }; void main() { gl_Position = v; }";
    const char *others[] = {GLSL "uniform B { vec3 v; }; void main() {}", GLSL "uniform C { vec4 v; }; void main() {}",
                            GLSL "uniform C { float f[4097]; }; void main() {}",
                            GLSL "uniform C { float f; } c[13]; void main() {}", "void main() {}"};
    for (int i = 0; i < COUNT(others); i++)
        CHECK_THAT(!program_integer(link_sources(vertex, others[i]), GL_LINK_STATUS), "case %d", i);
}

TEST_ES3(outputs_and_unsigned_uniforms) {
    GLuint program = use_sources(POSITION, GLSL "uniform highp uvec2 u; layout(location = 2) out uvec2 o[2];"
                                                "void main() { o[1] = u; }");
    GLuint found[2];
    GLint location = glGetUniformLocation(program, "u");
    CHECK_EQ(glGetFragDataLocation(program, "o[1]"), 3), CHECK_EQ(glGetFragDataLocation(program, "o[2]"), -1);
    CHECK_ERROR(GL_INVALID_OPERATION, glUniform2i(location, 1, 2));
    glUniform2ui(location, 1, 0xffffffff), glGetUniformuiv(program, location, found);
    CHECK_EQ(found[1], 0xffffffff);
    CHECK_EQ(get_integer(GL_NUM_PROGRAM_BINARY_FORMATS), 0);
    CHECK_ERROR(GL_INVALID_ENUM, glProgramBinary(program, 0, found, sizeof found));
}
