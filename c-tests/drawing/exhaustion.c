/* When the address space runs out, even by small allocations, calls give GL_OUT_OF_MEMORY and the program lives on. */

#include "drawing.h"
#include <sys/resource.h>
#include <unistd.h>

static void fill_with_lists(int i) {
    glNewList(1 + i, GL_COMPILE);
    for (int step = 0; step < 50; step++) glTranslatef(0, 0, 0), glRectf(0, 0, 0.1f, 0.1f);
    glEndList();
}

static void fill_one_list(int i) {
    if (i == 0) glNewList(1, GL_COMPILE);
    for (int step = 0; step < 50; step++) glColor3f(i, step, 0), glRectf(0, 0, 0.1f, 0.1f), glRotatef(0, 0, 0, 1);
}

static void fill_with_textures(int i) {
    glBindTexture(GL_TEXTURE_2D, 1 + i);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 16, 16, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glEnable(GL_TEXTURE_2D), glRectf(0, 0, 0.1f, 0.1f), glDisable(GL_TEXTURE_2D);
}

static void exhaust(void (*fill)(int)) {
    struct rlimit before;
    unsigned long pages = 0;
    FILE *statm = fopen("/proc/self/statm", "r");
    if (!CHECK(statm && fscanf(statm, "%lu", &pages) == 1 && getrlimit(RLIMIT_AS, &before) == 0)) return;
    fclose(statm);
    setrlimit(RLIMIT_AS, &(struct rlimit){pages * getpagesize() + (24 << 20), before.rlim_max});
    int failures = 0;
    for (int i = 0; failures < 1000 && i < 1000000; i++) fill(i), failures += glGetError() == GL_OUT_OF_MEMORY;
    if (get_integer(GL_LIST_INDEX)) glEndList();
    glFinish();
    setrlimit(RLIMIT_AS, &before);
    CHECK_EQ(failures, 1000);

    glGetError();
    glDisable(GL_TEXTURE_2D), glColor3f(0, 1, 0), glRectf(-1, -1, 1, 1);
    CHECK_PIXEL(5, 5, 0, 255, 0, 255);
}

TEST(by_many_lists) {
    exhaust(fill_with_lists);
}

TEST(by_one_list) {
    exhaust(fill_one_list);
}

TEST(by_many_textures) {
    exhaust(fill_with_textures);
}
