/* Helpers for the tests of shaders. */

#include "harness.h"

static const char *const PASS_POSITION =
    "attribute vec4 position; varying vec2 at; void main() { gl_Position = position; at = position.xy * 0.5 + 0.5; }";

static inline GLuint compile(GLenum type, const char *source) {
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    return shader;
}

static inline const char *shader_log(GLuint shader) {
    static char log[512];
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    return log;
}

static inline GLint program_integer(GLuint program, GLenum name) {
    GLint value = -1;
    glGetProgramiv(program, name, &value);
    return value;
}

/* Either source may be NULL. */
static inline GLuint link_sources(const char *vertex, const char *fragment) {
    GLuint program = glCreateProgram();
    for (int stage = 0; stage < 2; stage++) {
        const char *source = stage ? fragment : vertex;
        if (!source) continue;
        GLuint shader = compile(stage ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER, source);
        CHECK_THAT(!*shader_log(shader), "%s", shader_log(shader));
        glAttachShader(program, shader), glDeleteShader(shader);
    }
    glBindAttribLocation(program, 0, "position");
    glLinkProgram(program);
    return program;
}

static inline GLuint use_sources(const char *vertex, const char *fragment) {
    GLuint program = link_sources(vertex, fragment);
    CHECK_OK(glUseProgram(program));
    return program;
}

static inline void fill_frame(void) {
    static const GLfloat corners[] = {-1, -1, 1, -1, -1, 1, 1, 1};
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}
