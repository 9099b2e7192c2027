/* Helpers for the tests of OpenGL ES 3.0. */

#include "../shaders/shaders.h"

#define TEST_ES3(name) TEST_WITH(name, .version = "es3.0")
#define GLSL "#version 300 es\nprecision highp float;\n"

static const char *const WHITE = GLSL "out vec4 color; void main() { color = vec4(1); }";

static inline GLuint new_buffer(GLenum target, GLsizeiptr size, const void *data) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    CHECK_OK(glBufferData(target, size, data, GL_STATIC_DRAW));
    return buffer;
}

static inline void read_buffer(GLuint buffer, GLsizeiptr size, void *to) {
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    const void *from = glMapBufferRange(GL_COPY_READ_BUFFER, 0, size, GL_MAP_READ_BIT);
    if (CHECK(from)) memcpy(to, from, (size_t)size);
    glUnmapBuffer(GL_COPY_READ_BUFFER);
}

static inline GLuint use_capturing(const char *vertex, GLenum mode, int count, const char *const *varyings) {
    GLuint program = link_sources(vertex, WHITE);
    glTransformFeedbackVaryings(program, count, varyings, mode);
    glLinkProgram(program);
    CHECK_OK(glUseProgram(program));
    return program;
}

/* Draws points, and gives the first `size` bytes that the varying `result` takes. */
static inline void capture_points(const char *vertex, int first, int count, int instances, GLsizeiptr size, void *to) {
    use_capturing(vertex, GL_INTERLEAVED_ATTRIBS, 1, (const char *[]){"result"});
    GLuint buffer = new_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, size, NULL);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBeginTransformFeedback(GL_POINTS);
    CHECK_OK(glDrawArraysInstanced(GL_POINTS, first, count, instances));
    glEndTransformFeedback();
    read_buffer(buffer, size, to);
}

static inline GLuint query_result(GLuint query) {
    GLuint result = 12345;
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
    return result;
}
