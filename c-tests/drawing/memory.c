/* Drawing without a flush does not pile up memory. */

#include "drawing.h"
#include <malloc.h>

static double mebibytes_in_use(void) {
    struct mallinfo2 heap = mallinfo2();
    return (heap.uordblks + heap.hblkhd) / 1048576.0;
}

/* The queue's length follows the number of threads, which is read at the first draw. */
__attribute__((constructor)) static void use_two_threads(void) {
    setenv("FERROGL_THREADS", "2", 1);
}

TEST(one_endless_primitive) {
    double before = mebibytes_in_use();
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 1000000; i++) glVertex2f(i % 2 * 0.05f, i % 3 * 0.05f);
    CHECK(mebibytes_in_use() - before < 32);
    glEnd();
}

TEST(a_texture_replaced_between_draws) {
    void *texels = guarded_bytes(512 * 512 * 4);
    double before = mebibytes_in_use();
    glEnable(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    for (int i = 0; i < 100; i++) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 512, 512, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        glRectf(0, 0, 0.1f, 0.1f);
    }
    CHECK(mebibytes_in_use() - before < 32);
}
