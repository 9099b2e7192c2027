/* Short ways to load a texture and to look at one. */

#ifndef TEXTURE_CHECKS_H
#define TEXTURE_CHECKS_H

#include "pixel_model.h"

#define BYTES(...) ((const uint8_t[]){__VA_ARGS__})
#define FLOATS(...) ((const float[]){__VA_ARGS__})

static inline GLint level_parameter(GLenum target, int level, GLenum name) {
    GLint value = -1;
    glGetTexLevelParameteriv(target, level, name, &value);
    return value;
}

static inline GLint width_of(GLenum target) { return level_parameter(target, 0, GL_TEXTURE_WIDTH); }

static inline int texels_in(GLenum target, int level) {
    return level_parameter(target, level, GL_TEXTURE_WIDTH) * level_parameter(target, level, GL_TEXTURE_HEIGHT) *
           (strncmp((const char *)glGetString(GL_VERSION), "1.2", 3) < 0
                ? 1
                : level_parameter(target, level, GL_TEXTURE_DEPTH));
}

/* A whole level as RGBA of this type. It is freed when the test ends. */
static inline void *level_texels(GLenum target, int level, GLenum type) {
    void *texels = guarded_bytes((size_t)texels_in(target, level) * (type == GL_FLOAT ? 16 : 4));
    glGetTexImage(target, level, GL_RGBA, type, texels);
    return texels;
}

/* Checks the first texels of level 0, as RGBA bytes. */
#define CHECK_TEXELS(target, ...) \
    CHECK_BYTES(level_texels(target, 0, GL_UNSIGNED_BYTE), BYTES(__VA_ARGS__), sizeof BYTES(__VA_ARGS__))

#define CHECK_FLOATS(actual, tolerance, ...)                                                                 \
    do {                                                                                                     \
        const float *actual_ = actual;                                                                       \
        for (int i_ = 0; i_ < COUNT(FLOATS(__VA_ARGS__)); i_++)                                              \
            CHECK_THAT(fabs(actual_[i_] - FLOATS(__VA_ARGS__)[i_]) <= tolerance, "value %d is %g, not %g", i_, \
                       actual_[i_], FLOATS(__VA_ARGS__)[i_]);                                                \
    } while (0)

/* As CHECK_TEXELS, as floats of 16-bit precision. */
#define CHECK_COLORS(target, ...) CHECK_FLOATS(level_texels(target, 0, GL_FLOAT), 2e-5, __VA_ARGS__)

static inline void upload(GLint internal, int width, int height, GLenum format, GLenum type, const void *pixels) {
    glTexImage2D(GL_TEXTURE_2D, 0, internal, width, height, 0, format, type, pixels);
}

static inline void set_filters(GLenum target, GLenum filter) {
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter);
}

/* Covers the frame with one texture coordinate. */
static inline void draw_at(float s, float t, float r) {
    glTexCoord3f(s, t, r);
    glRectf(-1, -1, 1, 1);
}

/* Makes each pixel of the frame (4x, 4y, 100, 200). */
static inline void paint_ramps(void) {
    static uint8_t ramps[FRAME_SIZE][FRAME_SIZE][4];
    for (int y = 0; y < FRAME_SIZE; y++)
        for (int x = 0; x < FRAME_SIZE; x++) memcpy(ramps[y][x], BYTES(4 * x, 4 * y, 100, 200), 4);
    glRasterPos2f(-1, -1);
    glDrawPixels(FRAME_SIZE, FRAME_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, ramps);
}

#endif
