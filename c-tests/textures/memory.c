/* Images that cannot be allocated, and routes that must not allocate. */

#include "texture_checks.h"
#include <sys/resource.h>
#include <unistd.h>

/* Lets the address space grow by so many MiB and no more, as `ulimit -v` would; 0 lifts the limit again. */
static void allow(int mebibytes) {
    static struct rlimit original;
    if (!mebibytes) {
        setrlimit(RLIMIT_AS, &original);
        return;
    }
    unsigned long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%lu", &pages) == 1 && !fclose(file) && !getrlimit(RLIMIT_AS, &original));
    rlim_t limit = (rlim_t)pages * sysconf(_SC_PAGESIZE) + ((rlim_t)mebibytes << 20);
    CHECK(!setrlimit(RLIMIT_AS, &(struct rlimit){limit, original.rlim_max}));
}

TEST(an_image_that_cannot_be_allocated_keeps_the_old_one) {
    upload(GL_RGBA, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BYTES(1, 2, 3, 4));
    allow(64);
    CHECK_ERROR(GL_OUT_OF_MEMORY, upload(GL_RGBA, 16384, 16384, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
    CHECK_ERROR(GL_OUT_OF_MEMORY, glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 8192, 8192, 0));
    allow(0);
    CHECK_ERROR(GL_OUT_OF_MEMORY, upload(GL_RGBA32F, 16384, 16384, GL_RGBA, GL_FLOAT, NULL));
    CHECK_EQ(width_of(GL_TEXTURE_2D), 1);
    CHECK_TEXELS(GL_TEXTURE_2D, 1, 2, 3, 4);
    CHECK_OK(glTexImage3D(GL_PROXY_TEXTURE_3D, 0, GL_RGBA, 2048, 2048, 2048, 0, GL_RGBA, GL_FLOAT, NULL));
    CHECK_EQ(width_of(GL_PROXY_TEXTURE_3D), 0);
}

TEST(the_largest_image_can_be_used) {
    CHECK_OK(upload(GL_RGBA, 16384, 16384, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 16383, 16383, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BYTES(1, 2, 3, 4));
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    draw_at(16383.5f / 16384, 16383.5f / 16384, 0);
    CHECK_PIXEL(5, 5, 1, 2, 3, 4);
}

TEST(only_convolution_needs_room_for_a_second_image) {
    enum { SIZE = 3072 };
    void *pixels = guarded_bytes(2 * SIZE * SIZE);
    upload(GL_RGBA, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    draw_at(0, 0, 0);
    glFinish();
    draw_at(0, 0, 0);
    glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_RGB, 1, 1, GL_RED, GL_FLOAT, FLOATS(1));
    allow(8);
    CHECK_OK(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIZE, SIZE, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, pixels));
    glPixelTransferf(GL_RED_BIAS, 1);
    CHECK_OK(upload(GL_RGBA, SIZE, SIZE, GL_422_EXT, GL_UNSIGNED_BYTE, pixels));
    CHECK_OK(glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 9, 9, 0, 0, 8, 8));
    glEnable(GL_CONVOLUTION_2D);
    CHECK_ERROR(GL_OUT_OF_MEMORY, upload(GL_RGBA, SIZE, SIZE, GL_RED, GL_UNSIGNED_BYTE, pixels));
    CHECK_OK(glGetTexImage(GL_TEXTURE_2D, 0, GL_RED, GL_UNSIGNED_BYTE, pixels));
    allow(0);
    CHECK_EQ(*(uint8_t *)pixels, 255);
}

TEST(images_that_draws_have_used_do_not_pile_up) {
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    const int sizes[] = {256, 1024};
    EACH(int, size, sizes) {
        upload(GL_RGBA, *size, *size, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        draw_at(0, 0, 0);
        glFinish();
        allow(128);
        for (int i = 0; i < 1000; i++) {
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, BYTES(i % 200));
            glRectf(-1, -1, -.9f, -.9f);
        }
        CHECK_OK(glFinish());
        allow(0);
        CHECK_PIXEL(0, 0, 199, 0, 0, 255);
    }
}
