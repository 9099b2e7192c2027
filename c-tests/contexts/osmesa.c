/* The OSMesa interface. */

#include "harness.h"

#include <GL/osmesa.h>

static OSMesaContext start(GLenum format, void *buffer, GLenum type, int width, int height) {
    OSMesaContext context = OSMesaCreateContext(format, NULL);
    CHECK(OSMesaMakeCurrent(context, buffer, type, width, height));
    return context;
}

static void stop(OSMesaContext context) {
    CHECK_EQ(glGetError(), GL_NO_ERROR);
    OSMesaDestroyContext(context);
    CHECK(!OSMesaGetCurrentContext());
}

TEST(each_format_and_type_has_its_layout) {
    const struct {
        GLenum format, type;
        size_t size;
        const void *pixel;
    } cases[] = {
        {OSMESA_RGBA, GL_UNSIGNED_BYTE, 4, (GLubyte[]){255, 51, 0, 102}},
        {OSMESA_BGRA, GL_UNSIGNED_BYTE, 4, (GLubyte[]){0, 51, 255, 102}},
        {OSMESA_ARGB, GL_UNSIGNED_BYTE, 4, (GLubyte[]){102, 255, 51, 0}},
        {OSMESA_RGB, GL_UNSIGNED_BYTE, 3, (GLubyte[]){255, 51, 0}},
        {OSMESA_BGR, GL_UNSIGNED_BYTE, 3, (GLubyte[]){0, 51, 255}},
        {OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, 2, (GLushort[]){31 << 11 | 13 << 5}},
        {OSMESA_RGBA, GL_UNSIGNED_SHORT, 8, (GLushort[]){65535, 13107, 0, 26214}},
        {OSMESA_RGBA, GL_FLOAT, 16, (GLfloat[]){1, 0.2f, 0, 0.4f}},
        {OSMESA_COLOR_INDEX, GL_UNSIGNED_BYTE, 1, (GLubyte[]){9}},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        describe_case("format %#x, type %#x", cases[i].format, cases[i].type);
        char *buffer = guarded_bytes(3 * cases[i].size);
        memcpy(buffer, cases[i].pixel, cases[i].size);
        OSMesaContext context = start(cases[i].format, buffer, cases[i].type, 3, 1);
        glColor4ub(255, 51, 0, 102);
        glIndexi(9);
        glRectf(0.3f, -1, 1, 1);
        glFinish();
        CHECK_BYTES(buffer, cases[i].pixel, cases[i].size);
        CHECK_BYTES(buffer + cases[i].size, (char[16]){0}, cases[i].size);
        CHECK_BYTES(buffer + 2 * cases[i].size, cases[i].pixel, cases[i].size);
        stop(context);
    }
}

TEST(rows_may_be_longer_and_top_first) {
    GLubyte *buffer = guarded_bytes(4 * 4);
    OSMesaContext context = start(OSMESA_RGBA, buffer, GL_UNSIGNED_BYTE, 1, 2);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    CHECK_ERROR(GL_INVALID_VALUE, OSMesaPixelStore(OSMESA_ROW_LENGTH, -1));
    CHECK_ERROR(GL_INVALID_ENUM, OSMesaPixelStore(OSMESA_WIDTH, 1));
    glRectf(-1, -1, 1, 0);
    glFlush();
    CHECK_BYTES(buffer, ((GLubyte[16]){[12] = 255, 255, 255, 255}), 16);
    const int expected[][2] = {{OSMESA_ROW_LENGTH, 3},   {OSMESA_Y_UP, 0},       {OSMESA_HEIGHT, 2},
                               {OSMESA_FORMAT, GL_RGBA}, {OSMESA_MAX_WIDTH, 16384}};
    for (int i = 0, value = -1; i < COUNT(expected); i++) {
        OSMesaGetIntegerv(expected[i][0], &value);
        CHECK_EQ(value, expected[i][1]);
    }
    stop(context);
}

TEST(buffers_can_be_asked_for) {
    void *color = guarded_bytes(2 * 4), *buffer;
    GLint width, height, detail;
    OSMesaContext context = start(OSMESA_BGRA, color, GL_UNSIGNED_BYTE, 2, 1);
    glClear(GL_DEPTH_BUFFER_BIT);
    CHECK(OSMesaGetColorBuffer(context, &width, &height, &detail, &buffer));
    CHECK(width == 2 && height == 1 && detail == OSMESA_BGRA && buffer == color);
    CHECK(OSMesaGetDepthBuffer(context, &width, &height, &detail, &buffer) && detail == 4);
    CHECK_EQ(((GLuint *)buffer)[1], 0xffffff);
    stop(context);
}

TEST(a_buffer_that_was_replaced_or_abandoned_is_not_touched) {
    GLubyte first[4] = {0}, second[8] = {0};
    OSMesaContext context = start(OSMESA_RGBA, first, GL_UNSIGNED_BYTE, 1, 1);
    glRectf(-1, -1, 1, 1);
    CHECK(OSMesaMakeCurrent(context, second, GL_UNSIGNED_BYTE, 2, 1));
    glRectf(-1, -1, 1, 1);
    stop(context);
    CHECK(!first[0] && !second[0]);
}

TEST(bad_arguments_fail) {
    GLubyte buffer[4] = {0};
    CHECK(!OSMesaCreateContext(GL_LUMINANCE, NULL));
    CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_PROFILE, OSMESA_CORE_PROFILE, 0}, NULL));
    CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 3, 0}, NULL));
    OSMesaContext context = OSMesaCreateContextAttribs((int[]){OSMESA_STENCIL_BITS, 1, 0}, NULL);
    CHECK(!OSMesaMakeCurrent(context, NULL, GL_UNSIGNED_BYTE, 1, 1));
    CHECK(!OSMesaMakeCurrent(context, buffer, GL_INT, 1, 1));
    CHECK(!OSMesaMakeCurrent(context, buffer, GL_UNSIGNED_BYTE, 0, 1));
    CHECK(!OSMesaMakeCurrent(context, buffer, GL_UNSIGNED_BYTE, 1, 16385));
    CHECK(OSMesaMakeCurrent(context, buffer, GL_UNSIGNED_BYTE, 1, 1));
    CHECK(get_integer(GL_STENCIL_BITS) == 8 && get_integer(GL_DEPTH_BITS) == 0);
    CHECK(OSMesaGetProcAddress("glFlush") == glFlush);
    stop(context);
}
