/* Helpers for the tests that draw. */

#include "harness.h"
#include <math.h>

typedef struct {
    unsigned char at[FRAME_SIZE][FRAME_SIZE][4];
} Frame;

static inline Frame read_frame(void) {
    Frame frame;
    glReadPixels(0, 0, FRAME_SIZE, FRAME_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, frame.at);
    return frame;
}

static inline void clear_all(void) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

/* Makes object coordinates window coordinates. */
static inline void use_pixels(int width, int height) {
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(0, width, 0, height, -1, 1);
    glMatrixMode(GL_MODELVIEW);
}

/* Each fragment adds 1 to its pixel's red. */
static inline void count_fragments(void) {
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glColor4ub(1, 0, 0, 0);
}

static inline int to_byte(double value) {
    return (int)(255 * (value < 0 ? 0 : value > 1 ? 1 : value) + 0.5);
}

#define CHECK_COLOR(x, y, color, tolerance) \
    CHECK_PIXEL_NEAR(x, y, to_byte(color[0]), to_byte(color[1]), to_byte(color[2]), to_byte(color[3]), tolerance)
