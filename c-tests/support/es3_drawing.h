/* Short ways to run a GLSL ES 3.00 shader and to see what it wrote. */

#ifndef ES3_DRAWING_H
#define ES3_DRAWING_H

#include "../shaders/shaders.h"
#include "texture_checks.h"

#define ES3 .version = "es3.0"
#define WORDS(...) ((const int32_t[]){__VA_ARGS__})

/* Attaches a new renderbuffer of the frame's size to framebuffer 1, which it binds. */
static inline void attach_buffer(GLenum point, GLenum format, int samples) {
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, FRAME_SIZE, FRAME_SIZE);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffer);
}

/* `at` runs from 0 to 1 across the frame. */
static inline GLuint use_fragment_shader(const char *body) {
    char source[1024];
    snprintf(source, sizeof source, "#version 300 es\nprecision highp float; in vec2 at; %s", body);
    return use_sources("#version 300 es\nin vec4 position; out vec2 at;"
                       "void main() { gl_Position = position; at = position.xy * 0.5 + 0.5; }",
                       source);
}

/* One pixel of the read buffer. It is freed when the test ends. */
static inline void *read_one(GLenum format, GLenum type) {
    void *pixel = guarded_bytes(16);
    CHECK_OK(glReadPixels(5, 5, 1, 1, format, type, pixel));
    return pixel;
}

static inline void draw_expression(GLenum format, const char *type, const char *sampler, const char *expression) {
    char body[512];
    snprintf(body, sizeof body, "uniform highp %s map; out highp %s result; void main() { result = %s(%s); }", sampler,
             type, type, expression);
    describe_case("%s", expression);
    attach_buffer(GL_COLOR_ATTACHMENT0, format, 0);
    use_fragment_shader(body);
    fill_frame();
}

/* The value of an expression in which `map` is a sampler on unit 0. */
static inline float *floats_of(const char *sampler, const char *expression) {
    draw_expression(GL_RGBA32F, "vec4", sampler, expression);
    return read_one(GL_RGBA, GL_FLOAT);
}

static inline int32_t *integers_of(const char *sampler, const char *expression) {
    draw_expression(GL_RGBA32I, "ivec4", sampler, expression);
    return read_one(GL_RGBA_INTEGER, GL_INT);
}

#endif
