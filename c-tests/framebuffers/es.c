/* The render targets of OpenGL ES 3.0. */

#include "es3_drawing.h"

static void *read_from(int number, GLenum format, GLenum type) {
    glReadBuffer(GL_COLOR_ATTACHMENT0 + number);
    return read_one(format, type);
}

static void attach_four_kinds(void) {
    const GLenum formats[] = {GL_RGBA8, GL_RG32UI, GL_RGBA8I, GL_RGBA16F};
    GLenum points[4];
    for (int i = 0; i < 4; i++) attach_buffer(points[i] = GL_COLOR_ATTACHMENT0 + i, formats[i], 0);
    CHECK_OK(glDrawBuffers(4, points));
}

TEST_WITH(each_output_is_clamped_and_blended_as_its_buffer_needs, ES3) {
    attach_four_kinds();
    use_fragment_shader("layout(location = 0) out vec4 a; layout(location = 1) out highp uvec2 b;"
                        "layout(location = 2) out ivec4 c; layout(location = 3) out vec4 d;"
                        "void main() { a = d = vec4(-2, 0.125, 3, 0); b = uvec2(0xffffffffu, 1u); c = ivec4(-128, 127, -1, 5); }");
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    fill_frame(), fill_frame();
    CHECK_BYTES(read_from(0, GL_RGBA, GL_UNSIGNED_BYTE), BYTES(0, 64, 255, 0), 4);
    CHECK_BYTES(read_from(1, GL_RGBA_INTEGER, GL_UNSIGNED_INT), WORDS(-1, 1, 0, 1), 16);
    CHECK_BYTES(read_from(2, GL_RGBA_INTEGER, GL_INT), WORDS(-128, 127, -1, 5), 16);
    CHECK_FLOATS(read_from(3, GL_RGBA, GL_FLOAT), 0, -4, 0.25, 6, 0);
    CHECK_ERROR(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, guarded_bytes(4)));
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawBuffers(1, (GLenum[]){GL_COLOR_ATTACHMENT1}));
}

TEST_WITH(one_buffer_is_cleared_through_the_masks, ES3) {
    attach_four_kinds();
    glClearBufferuiv(GL_COLOR, 1, (GLuint[]){0xfffffffe, 7, 8, 9});
    glClearBufferfv(GL_COLOR, 3, FLOATS(-1, 2, 3, 4));
    glColorMask(false, true, true, true);
    glClearBufferuiv(GL_COLOR, 1, (GLuint[]){1, 0x80000001, 3, 4});
    CHECK_OK(glClearBufferfv(GL_COLOR, 4, FLOATS(1, 1, 1, 1)));
    CHECK_BYTES(read_from(0, GL_RGBA, GL_UNSIGNED_BYTE), BYTES(0, 0, 0, 0), 4);
    CHECK_BYTES(read_from(1, GL_RGBA_INTEGER, GL_UNSIGNED_INT), WORDS(-2, INT32_MIN + 1, 0, 1), 16);
    CHECK_FLOATS(read_from(3, GL_RGBA, GL_FLOAT), 0, -1, 2, 3, 4);
    CHECK_ERROR(GL_INVALID_ENUM, glClearBufferiv(GL_DEPTH, 0, WORDS(0)));
    CHECK_ERROR(GL_INVALID_VALUE, glClearBufferfi(GL_DEPTH_STENCIL, 1, 0, 0));
}

/* A linear 0.5 is the sRGB byte 188, and 0.25 is 137. */
TEST_WITH(srgb_buffers_are_cleared_blended_and_blitted_in_linear_space, ES3) {
    attach_buffer(GL_COLOR_ATTACHMENT0, GL_SRGB8_ALPHA8, 0);
    glClearColor(0.5, 1, 0, 0.4);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_BYTES(read_one(GL_RGBA, GL_UNSIGNED_BYTE), BYTES(188, 255, 0, 102), 4);
    use_fragment_shader("out vec4 result; void main() { result = vec4(0.5, 0.25, 1, 0.5); }");
    glEnable(GL_BLEND);
    glBlendFunc(GL_DST_COLOR, GL_ZERO);
    fill_frame();
    CHECK_BYTES(read_one(GL_RGBA, GL_UNSIGNED_BYTE), BYTES(137, 137, 0, 51), 4);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 8, 8, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    CHECK_PIXEL(5, 5, 64, 64, 0, 51);
}

TEST_WITH(samples_are_resolved_into_the_same_format, ES3) {
    GLint values[2] = {-1, -1};
    glGetInternalformativ(GL_RENDERBUFFER, GL_RGBA8, GL_SAMPLES, 2, values);
    CHECK_BYTES(values, WORDS(get_integer(GL_MAX_SAMPLES), -1), 8);
    glGetInternalformativ(GL_RENDERBUFFER, GL_R8UI, GL_NUM_SAMPLE_COUNTS, 1, values);
    CHECK_EQ(values[0], 0);
    const GLenum formats[] = {GL_RGBA4, GL_RGBA8};
    EACH(GLenum, format, formats) {
        attach_buffer(GL_COLOR_ATTACHMENT0, *format, 4);
        glClearBufferfv(GL_COLOR, 0, FLOATS(1, 0, 1, 1));
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
        CHECK_ERROR(*format == GL_RGBA8 ? GL_NO_ERROR : GL_INVALID_OPERATION,
                    glBlitFramebuffer(0, 0, 8, 8, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST));
    }
    CHECK_PIXEL(5, 5, 255, 0, 255, 255);
}

TEST_WITH(invalidation_takes_the_names_of_the_bound_framebuffer, ES3) {
    const GLenum names[] = {GL_COLOR, GL_DEPTH_STENCIL_ATTACHMENT};
    CHECK_OK(glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, names));
    CHECK_ERROR(GL_INVALID_ENUM, glInvalidateFramebuffer(GL_FRAMEBUFFER, 2, names));
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    CHECK_ERROR(GL_INVALID_ENUM, glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, names));
    CHECK_OK(glInvalidateSubFramebuffer(GL_FRAMEBUFFER, 1, names + 1, -5, 0, 9, 9));
    CHECK_ERROR(GL_INVALID_VALUE, glInvalidateSubFramebuffer(GL_FRAMEBUFFER, 1, names + 1, 0, 0, -1, 9));
}
