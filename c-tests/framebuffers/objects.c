/* ARB_framebuffer_object: completeness, drawing to textures, and blits. */

#include "harness.h"

static GLuint attach_storage(GLenum point, GLsizei samples, GLenum format, GLsizei width, GLsizei height) {
    GLuint name;
    glGenRenderbuffers(1, &name), glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name);
    return name;
}

static GLuint bind_new_framebuffer(void) {
    GLuint name;
    glGenFramebuffers(1, &name), glBindFramebuffer(GL_FRAMEBUFFER, name);
    return name;
}

/* Binds a new framebuffer whose colour buffer is texture 1. */
static GLuint draw_to_texture(GLenum format, GLsizei width, GLsizei height, const GLubyte *reds) {
    GLuint name = bind_new_framebuffer();
    glBindTexture(GL_TEXTURE_2D, 1), glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, GL_RED, GL_UNSIGNED_BYTE, reds);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    return name;
}

static GLint attachment_parameter(GLenum point, GLenum name) {
    GLint value = -1;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, point, name, &value);
    return value;
}

#define CHECK_STATUS(status) CHECK_EQ(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_##status)

TEST_WITH(each_rule_of_completeness, .version = "1.5", .extensions = "-all +GL_ARB_framebuffer_object") {
    bind_new_framebuffer();
    CHECK_STATUS(INCOMPLETE_MISSING_ATTACHMENT);
    CHECK_ERROR(GL_INVALID_FRAMEBUFFER_OPERATION, glClear(GL_COLOR_BUFFER_BIT));
    attach_storage(GL_DEPTH_ATTACHMENT, 0, GL_RGBA8, 4, 4);
    CHECK_STATUS(INCOMPLETE_ATTACHMENT);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT16, 4, 4);
    CHECK_STATUS(INCOMPLETE_DRAW_BUFFER);
    glDrawBuffer(GL_NONE);
    CHECK_STATUS(INCOMPLETE_READ_BUFFER);
    GLuint color = attach_storage(GL_COLOR_ATTACHMENT0, 2, GL_RGB, 8, 8);
    CHECK_STATUS(INCOMPLETE_MULTISAMPLE);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGB, 8, 8);
    CHECK_STATUS(COMPLETE);
    CHECK(get_integer(GL_ALPHA_BITS) == 0 && get_integer(GL_STENCIL_BITS) == 0 && get_integer(GL_DEPTH_BITS) >= 16);
    glDeleteRenderbuffers(1, &color);
    CHECK_EQ(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_NONE);
}

TEST_WITH(the_older_extension_needs_equal_sizes, .extensions = "-all +GL_EXT_framebuffer_object") {
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    for (int i = 0; i < 2; i++) {
        glBindRenderbufferEXT(GL_RENDERBUFFER, 1 + i), glRenderbufferStorageEXT(GL_RENDERBUFFER, GL_RGBA8, 4 + i, 4);
        glFramebufferRenderbufferEXT(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, GL_RENDERBUFFER, 1 + i);
    }
    CHECK_EQ(glCheckFramebufferStatusEXT(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT);
    CHECK_ERROR(GL_INVALID_ENUM, glBindFramebufferEXT(GL_READ_FRAMEBUFFER, 1));
}

TEST(depth_alone_is_complete_as_on_later_drivers) {
    bind_new_framebuffer(), attach_storage(GL_DEPTH_ATTACHMENT, 0, GL_DEPTH_COMPONENT, 4, 4);
    CHECK_STATUS(COMPLETE);
    CHECK_OK(glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT), glRecti(0, 0, 1, 1));
    CHECK_ERROR(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, (GLfloat[1]){0}));
}

TEST(a_layer_of_a_1d_array_is_one_row) {
    GLubyte reds[3][4] = {{0}};
    bind_new_framebuffer(), glBindTexture(GL_TEXTURE_1D_ARRAY_EXT, 1);
    glTexImage2D(GL_TEXTURE_1D_ARRAY_EXT, 0, GL_RGBA, 4, 3, 0, GL_RED, GL_UNSIGNED_BYTE, reds);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0, 1);
    glViewport(0, 0, 2, 8), glRecti(-1, -1, 1, 1);
    glBlitFramebuffer(1, 0, 2, 1, 3, 0, 4, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glGetTexImage(GL_TEXTURE_1D_ARRAY_EXT, 0, GL_RED, GL_UNSIGNED_BYTE, reds);
    CHECK_BYTES(reds, ((GLubyte[3][4]){{0}, {255, 255, 0, 255}, {0}}), sizeof reds);
}

TEST(an_integer_buffer_is_cleared_exactly_and_not_drawn_to) {
    GLuint color[4];
    bind_new_framebuffer(), attach_storage(GL_COLOR_ATTACHMENT0, 0, GL_RGBA32UI_EXT, 4, 4);
    glClearColorIuiEXT(0xfffffffe, 0x1000001, 3, 4), glColorMask(1, 1, 0, 1), glClear(GL_COLOR_BUFFER_BIT);
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_POINTS, 0, 1));
    glReadPixels(3, 3, 1, 1, GL_RGBA_INTEGER_EXT, GL_UNSIGNED_INT, color);
    CHECK_BYTES(color, ((GLuint[]){0xfffffffe, 0x1000001, 0, 4}), sizeof color);
}

TEST(bad_attachments_are_refused) {
    CHECK_ERROR(GL_INVALID_OPERATION, glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 0));
    draw_to_texture(GL_RGBA8, 4, 4, NULL);
    CHECK_ERROR(GL_INVALID_OPERATION, glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 2, 0));
    CHECK_ERROR(GL_INVALID_OPERATION, glFramebufferTexture1D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_1D, 1, 0));
    CHECK_ERROR(GL_INVALID_VALUE, glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 15));
    CHECK_ERROR(GL_INVALID_ENUM, glFramebufferTexture2D(GL_FRAMEBUFFER, GL_BACK, GL_TEXTURE_2D, 1, 0));
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawBuffer(GL_FRONT));
    CHECK_ERROR(GL_INVALID_OPERATION, glAccum(GL_LOAD, 1));
    CHECK_ERROR(GL_INVALID_ENUM, attach_storage(GL_COLOR_ATTACHMENT1, 0, 4, 1, 1));
    CHECK_ERROR(GL_INVALID_VALUE, glRenderbufferStorage(GL_RENDERBUFFER, GL_RGB, 1, get_integer(GL_MAX_RENDERBUFFER_SIZE) + 1));
    CHECK_EQ(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME), 1);
}

TEST(what_is_drawn_to_a_texture_is_sampled_afterwards) {
    GLuint framebuffer = draw_to_texture(GL_RGBA8, 2, 2, NULL);
    for (int round = 1; round <= 3; round++) {
        /* The last round draws to an image that replaced the attached one. */
        if (round == 3) glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB16, 4, 4, 0, GL_RED, GL_UNSIGNED_BYTE, NULL);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer), glDisable(GL_TEXTURE_2D);
        glColor3ub(10 * round, 0, 0), glRecti(-1, -1, 1, 1);
        glBindFramebuffer(GL_FRAMEBUFFER, 0), glEnable(GL_TEXTURE_2D);
        glColor3f(1, 1, 1), glRectf(-1 + 0.5f * round, -1, 1, 1);
    }
    for (int round = 1; round <= 3; round++) CHECK_PIXEL(16 * round, 5, 10 * round, 0, 0, 255);
}

TEST(a_float_buffer_keeps_unclamped_colors) {
    GLfloat color[4];
    draw_to_texture(GL_RGBA32F, 2, 2, NULL);
    CHECK(get_integer(GL_RGBA_FLOAT_MODE_ARB));
    glClampColorARB(GL_CLAMP_VERTEX_COLOR_ARB, GL_FIXED_ONLY_ARB);
    glColor4f(3, -2, 0.5, 1), glRecti(-1, -1, 1, 1);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, color);
    CHECK_NEAR(color[0], 3, 1e-5), CHECK_NEAR(color[1], -2, 1e-5);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLfloat[]){7, 0, 0, 0});
    glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, color);
    CHECK_EQ(color[0], 7);
}

static void check_reds(const int *reds, int count) {
    for (int x = 0; x < count; x++) CHECK_PIXEL_NEAR(x, 0, reds[x], 0, 0, reds[x] ? 255 : 0, 1);
}

TEST(blits_flip_stretch_filter_and_clip) {
    draw_to_texture(GL_RGB8, 2, 1, (GLubyte[]){40, 200});
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 2, 1, 4, 0, 0, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    check_reds((int[]){200, 200, 40, 40, 0}, 5);
    glBlitFramebuffer(0, 0, 2, 1, 0, 0, 4, 1, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    check_reds((int[]){40, 80, 160, 200, 0}, 5);
    glClear(GL_COLOR_BUFFER_BIT), glEnable(GL_SCISSOR_TEST), glScissor(0, 0, 3, 1);
    glBlitFramebuffer(-2, 0, 0x7ffffffd, 1, 0, 0, 0x7fffffff, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    check_reds((int[]){0, 0, 40, 0}, 4);
    CHECK_ERROR(GL_INVALID_OPERATION, glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_DEPTH_BUFFER_BIT, GL_LINEAR));
    CHECK_ERROR(GL_INVALID_VALUE, glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_ACCUM_BUFFER_BIT, GL_NEAREST));
}

TEST(a_stencil_blit_leaves_depth_alone) {
    GLuint packed;
    glClearDepth(1), glClear(GL_DEPTH_BUFFER_BIT);
    draw_to_texture(GL_RGB8, 4, 4, NULL), attach_storage(GL_DEPTH_STENCIL_ATTACHMENT, 0, GL_DEPTH24_STENCIL8, 4, 4);
    glClearDepth(0), glClearStencil(0x5a), glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 4, 4, 0, 0, 8, 8, GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glReadPixels(7, 7, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &packed);
    CHECK_EQ(packed, 0xffffff5a);
}

TEST(a_blit_resolves_samples) {
    static const GLenum formats[] = {GL_RGBA8, GL_RGBA16F};
    for (int i = 0; i < COUNT(formats); i++) {
        bind_new_framebuffer(), attach_storage(GL_COLOR_ATTACHMENT0, 1, formats[i], 4, 4);
        CHECK_EQ(get_integer(GL_SAMPLES), 4);
        glEnable(GL_SAMPLE_COVERAGE), glSampleCoverage(0.5, GL_FALSE), glRecti(-1, -1, 1, 1);
        CHECK_ERROR(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, (GLfloat[1]){0}));
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
        CHECK_ERROR(GL_INVALID_OPERATION, glBlitFramebuffer(0, 0, 4, 4, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST));
        glBlitFramebuffer(0, 0, 4, 4, 4 * i, 0, 4 * i + 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        CHECK_PIXEL_NEAR(4 * i + 1, 1, 128, 128, 128, 128, 1);
    }
}
