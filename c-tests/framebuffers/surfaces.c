/* The default framebuffer: its colour buffers and the accumulation buffer (OpenGL 1.5, section 4.2). */

#include "harness.h"

static void clear_to(GLfloat red, GLfloat green, GLfloat blue) {
    glClearColor(red, green, blue, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

static int red_of(GLenum buffer) {
    GLubyte red = 99;
    glReadBuffer(buffer);
    glReadPixels(1, 1, 1, 1, GL_RED, GL_UNSIGNED_BYTE, &red);
    return red;
}

TEST_WITH(draws_go_to_the_selected_buffers, .flags = FERROGL_DOUBLE_BUFFER) {
    CHECK_EQ(get_integer(GL_DRAW_BUFFER), GL_BACK);
    glDrawBuffer(GL_FRONT_AND_BACK), clear_to(0.2f, 0, 0);
    CHECK_EQ(red_of(GL_FRONT), 51), CHECK_EQ(red_of(GL_BACK), 51);
    glDrawBuffer(GL_BACK_LEFT), glRecti(-1, -1, 1, 1);
    glDrawBuffer(GL_NONE), clear_to(0, 0, 0);
    CHECK_EQ(red_of(GL_LEFT), 51), CHECK_EQ(red_of(GL_BACK), 255);
    ferrogl_swap_buffers(ferrogl_get_current_context());
    CHECK_EQ(red_of(GL_FRONT), 255);
}

TEST(accumulation_averages_frames) {
    clear_to(1, 0, 0), glAccum(GL_LOAD, 0.2f);
    clear_to(0, 1, 0), glAccum(GL_ACCUM, 0.8f);
    glAccum(GL_RETURN, 1);
    CHECK_PIXEL(3, 3, 51, 204, 0, 255);
    glAccum(GL_MULT, -1), glAccum(GL_ADD, 0.6f), glAccum(GL_RETURN, 2);
    CHECK_PIXEL(3, 3, 204, 0, 255, 0);
}

TEST_WITH(accumulation_obeys_the_scissor_and_the_color_mask, .flags = FERROGL_MULTISAMPLE) {
    glClearAccum(0.2f, 0.4f, 0.6f, 1), glClear(GL_ACCUM_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST), glScissor(-5, 2, 10, 1000), glAccum(GL_MULT, 2);
    glScissor(0, 0, 8, 8), glColorMask(1, 1, 0, 1), glAccum(GL_RETURN, 1);
    CHECK_PIXEL(4, 2, 102, 204, 0, 255), CHECK_PIXEL(5, 2, 51, 102, 0, 255), CHECK_PIXEL(8, 2, 0, 0, 0, 0);
}

TEST_WITH(accumulation_needs_its_buffer, .flags = FERROGL_NO_ACCUM) {
    CHECK_EQ(get_integer(GL_ACCUM_RED_BITS), 0);
    CHECK_OK(glClear(GL_ACCUM_BUFFER_BIT));
    CHECK_ERROR(GL_INVALID_OPERATION, glAccum(GL_LOAD, 1));
}
