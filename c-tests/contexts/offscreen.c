/* The contexts of ferrogl.h. */

#include "harness.h"

#include <pthread.h>

static void clear_to(float red, float green, float blue, float alpha) {
    glClearColor(red, green, blue, alpha);
    glClear(GL_COLOR_BUFFER_BIT);
}

TEST(flags_choose_the_buffers) {
    const struct {
        uint32_t flag;
        GLenum name;
        int without, with;
    } cases[] = {
        {FERROGL_DOUBLE_BUFFER, GL_DOUBLEBUFFER, 0, 1}, {FERROGL_MULTISAMPLE, GL_SAMPLES, 0, 4},
        {FERROGL_COLOR_INDEX, GL_INDEX_BITS, 0, 8},     {FERROGL_NO_ALPHA, GL_ALPHA_BITS, 8, 0},
        {FERROGL_NO_DEPTH, GL_DEPTH_BITS, 24, 0},       {FERROGL_NO_STENCIL, GL_STENCIL_BITS, 8, 0},
        {FERROGL_NO_ACCUM, GL_ACCUM_RED_BITS, 32, 0},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        use_context(4, 4, (FerroglOptions){.flags = cases[i].flag});
        for (int j = 0; j < COUNT(cases); j++) {
            describe_case("flag %#x, name %#x", cases[i].flag, cases[j].name);
            bool is_rgba_only = cases[j].flag == FERROGL_NO_ALPHA || cases[j].flag == FERROGL_NO_ACCUM;
            bool applies = i == j || (cases[i].flag == FERROGL_COLOR_INDEX && is_rgba_only);
            CHECK_EQ(get_integer(cases[j].name), applies ? cases[j].with : cases[j].without);
        }
    }
}

TEST(bad_arguments_fail_with_a_reason) {
    FerroglContext *context = ferrogl_get_current_context(), *stale = ferrogl_create_context(1, 1, NULL);
    ferrogl_destroy_context(stale);
    ferrogl_destroy_context(stale);
    CHECK(!ferrogl_make_current(stale) && strstr(ferrogl_last_error(), "not a live"));
    CHECK(!ferrogl_create_context(1, 1, &(FerroglOptions){.share = stale}));
    CHECK(!ferrogl_create_context(0, 1, NULL) && strstr(ferrogl_last_error(), "empty"));
    CHECK(!ferrogl_create_context(1, 16385, NULL) && strstr(ferrogl_last_error(), "16384"));
    CHECK(!ferrogl_create_context(1, 1, &(FerroglOptions){.flags = 1u << 30}) && strstr(ferrogl_last_error(), "flags"));
    CHECK(!ferrogl_resize(context, -1, 1));
    CHECK(!ferrogl_read_frame(context, guarded_bytes(8), 8) && strstr(ferrogl_last_error(), "16384 bytes"));
    CHECK(!ferrogl_read_frame(context, NULL, 1 << 20));
    CHECK(!ferrogl_save_png(context, NULL));
    CHECK(!ferrogl_save_png(context, "no such folder/a.png") && strstr(ferrogl_last_error(), "no such folder"));
    CHECK(ferrogl_get_current_context() == context);
}

TEST(frames_are_read_top_row_first) {
    FerroglContext *context = use_context(1, 2, (FerroglOptions){.flags = FERROGL_DOUBLE_BUFFER});
    clear_to(1, 0, 0, 0);
    glColor4f(0, 0, 1, 1);
    glRectf(-1, 0, 1, 1);
    GLubyte *frame = guarded_bytes(8);
    CHECK(ferrogl_read_frame(context, frame, 8));
    CHECK_BYTES(frame, ((GLubyte[]){0, 0, 255, 255, 255, 0, 0, 0}), 8);

    CHECK(ferrogl_swap_buffers(context));
    clear_to(0, 0, 0, 0);
    glReadBuffer(GL_FRONT);
    glReadPixels(0, 0, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE, frame);
    CHECK_BYTES(frame, ((GLubyte[]){255, 0, 0, 0, 0, 0, 255, 255}), 8);
}

TEST(resizing_empties_the_frame_and_keeps_the_state) {
    clear_to(1, 1, 1, 1);
    CHECK(ferrogl_resize(ferrogl_get_current_context(), 100, 70));
    glRectf(-1, -1, 1, 1);
    CHECK_PIXEL(FRAME_SIZE - 1, FRAME_SIZE - 1, 255, 255, 255, 255);
    CHECK_PIXEL(FRAME_SIZE, 0, 0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_PIXEL(99, 69, 255, 255, 255, 255);
}

TEST_WITH(colour_indices_show_as_grey_and_ignore_textures, .flags = FERROGL_COLOR_INDEX) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, (GLubyte[4]){0});
    glEnable(GL_TEXTURE_2D);
    glIndexi(77);
    glRectf(-1, -1, 1, 1);
    CHECK_PIXEL(3, 3, 77, 77, 77, 255);
}

TEST(shared_objects_outlive_the_context_that_made_them) {
    GLuint list = glGenLists(1);
    glBindTexture(GL_TEXTURE_2D, 5);
    use_context(4, 4, (FerroglOptions){.share = ferrogl_get_current_context()});
    CHECK(glIsList(list) && glIsTexture(5));
    use_context(4, 4, (FerroglOptions){0});
    CHECK(!glIsList(list) && !glIsTexture(5));
}

TEST(calls_without_a_context_do_nothing) {
    FerroglContext *context = ferrogl_get_current_context();
    CHECK(ferrogl_make_current(NULL));
    clear_to(1, 1, 1, 1);
    glEnable(0);
    CHECK(!glGetString(GL_VERSION) && glGetError() == GL_NO_ERROR && get_integer(GL_DEPTH_BITS) == -12345);
    CHECK(ferrogl_make_current(context));
    CHECK_PIXEL(0, 0, 0, 0, 0, 0);
}

static void *draw_green_and_end(void *context) {
    if (!ferrogl_make_current(context)) return NULL;
    clear_to(0, 1, 0, 1);
    return context;
}

static bool another_thread_can_use(FerroglContext *context) {
    pthread_t thread;
    void *result;
    pthread_create(&thread, NULL, draw_green_and_end, context);
    pthread_join(thread, &result);
    return result;
}

TEST(a_context_is_current_in_one_thread_until_that_lets_go_or_ends) {
    FerroglContext *context = ferrogl_get_current_context();
    CHECK(!another_thread_can_use(context));
    ferrogl_make_current(NULL);
    CHECK(another_thread_can_use(context));
    CHECK(ferrogl_make_current(context));
    CHECK_PIXEL(0, 0, 0, 255, 0, 255);
}
