/* The library in a process that forks, exits, takes signals, shares and changes its floating-point mode. */

#define _GNU_SOURCE
#include "harness.h"

#include <dlfcn.h>
#include <errno.h>
#include <fenv.h>
#include <malloc.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SIZE = 256, PATIENCE_SECONDS = 120 };

static bool threads_fail;
static atomic_int threads_asked_for;

/* Stands in front of the C library's, also for ferrogl. */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
    threads_asked_for++;
    return threads_fail ? EAGAIN : ((__typeof__(&pthread_create))dlsym(RTLD_NEXT, __func__))(thread, attributes, run, argument);
}

__attribute__((constructor)) static void ask_for_workers(void) { setenv("FERROGL_THREADS", "3", 1); }

/* Enough work to involve the workers. */
static void queue_scene(void) {
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glLoadIdentity();
    for (int i = 0; i < 40; i++) {
        glRotatef(7.3f, 0, 0.25f, 1);
        glBegin(GL_TRIANGLES);
        glColor4f(1, 0, 0, 0.3f), glVertex2f(-1, -1);
        glColor4f(0, 1, 0, 0.6f), glVertex2f(1, -0.7f);
        glColor4f(0, 0, 1, 0.1f), glVertex2f(0.1f, 1);
        glEnd();
    }
}

static uint32_t frame_hash(void) {
    static _Thread_local uint32_t frame[SIZE * SIZE];
    uint32_t hash = 0;
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, frame);
    for (int i = 0; i < SIZE * SIZE; i++) hash = (hash ^ frame[i]) * 16777619 + (hash >> 15);
    return hash;
}

static uint32_t expected_hash;

static void start_workers(void) {
    use_context(SIZE, SIZE, (FerroglOptions){0});
    queue_scene();
    CHECK(expected_hash = frame_hash());
}

static bool scene_is_right(void) {
    queue_scene();
    return frame_hash() == expected_hash;
}

/* Whether `body` gives true in a child process, which then exits normally and in time. */
static bool succeeds_in_child(bool (*body)(void)) {
    int status;
    pid_t child = fork();
    if (!child) {
        alarm(PATIENCE_SECONDS);
        exit(!body());
    }
    return waitpid(child, &status, 0) == child && status == 0;
}

static bool finish_then_draw_again(void) { return frame_hash() == expected_hash && scene_is_right(); }

TEST(both_sides_of_a_fork_finish_the_frame_and_go_on) {
    start_workers();
    for (int i = 0; i < 10; i++) {
        queue_scene();
        CHECK(succeeds_in_child(finish_then_draw_again));
        CHECK(finish_then_draw_again());
    }
}

static bool draw_without_threads(void) {
    threads_fail = true;
    threads_asked_for = 0;
    return scene_is_right() && scene_is_right() && threads_asked_for > 0;
}

TEST(drawing_goes_on_when_no_thread_can_be_started) {
    start_workers();
    CHECK(succeeds_in_child(draw_without_threads));
}

static atomic_int frames_drawn;

static void *draw_forever(void *unused) {
    ferrogl_make_current(ferrogl_create_context(SIZE, SIZE, NULL));
    for (; scene_is_right(); frames_drawn++) {}
    abort();
    return unused;
}

static void draw_at_exit(void) {
    if (!scene_is_right()) _exit(1);
}

static bool start_drawing_threads(void) {
    pthread_t thread;
    for (int i = 0; i < 3; i++) pthread_create(&thread, NULL, draw_forever, NULL);
    while (frames_drawn < 6) usleep(1000);
    return !atexit(draw_at_exit);
}

TEST(the_program_may_exit_while_threads_draw_and_draw_while_it_exits) {
    start_workers();
    CHECK(succeeds_in_child(start_drawing_threads));
}

static pthread_barrier_t barrier;

static void *draw_while_destroyed(void *context) {
    CHECK(ferrogl_make_current(context));
    queue_scene();
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
    CHECK(finish_then_draw_again());
    return NULL;
}

TEST(a_context_that_is_destroyed_works_on_where_it_is_current) {
    start_workers();
    FerroglContext *context = ferrogl_create_context(SIZE, SIZE, NULL);
    pthread_t thread;
    pthread_barrier_init(&barrier, NULL, 2);
    pthread_create(&thread, NULL, draw_while_destroyed, context);
    pthread_barrier_wait(&barrier);
    ferrogl_destroy_context(context);
    pthread_barrier_wait(&barrier);
    pthread_join(thread, NULL);
}

/* Every upload is all green, so whichever one a draw meets, it gives green, or white if there is none. */
static void *change_shared_texture(void *context) {
    static _Thread_local GLubyte green[32 * 32][4];
    for (int i = 0; i < COUNT(green); i++) green[i][1] = 255;
    ferrogl_make_current(context);
    glEnable(GL_TEXTURE_2D);
    for (int i = 0; i < 300; i++) {
        GLubyte pixel[4];
        glBindTexture(GL_TEXTURE_2D, 1);
        glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
        glTexImage2D(GL_TEXTURE_2D, 0, i % 3 ? GL_RGB : GL_RGB16, 1 + i % 32, 32, 0, GL_RGBA, GL_UNSIGNED_BYTE, green);
        glRectf(-1, -1, 1, 1);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 8, GL_RGBA, GL_UNSIGNED_BYTE, green);
        if (i % 7 == 0) glDeleteTextures(1, (GLuint[]){1});
        glReadPixels(5, 5, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        CHECK(pixel[1] == 255 && pixel[0] == pixel[2] && pixel[0] % 255 == 0);
        CHECK(glGetError() != GL_OUT_OF_MEMORY);
    }
    ferrogl_destroy_context(context);
    return NULL;
}

TEST(two_threads_may_change_and_delete_one_texture) {
    FerroglOptions options = {.share = ferrogl_get_current_context()};
    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        pthread_create(&threads[i], NULL, change_shared_texture, ferrogl_create_context(64, 64, &options));
    for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
}

static bool draw_with_traps(void) {
    const float odd[] = {NAN, INFINITY, -1e38f, 1e-44f, 0};
    fesetround(FE_UPWARD);
    int traps = feenableexcept(FE_ALL_EXCEPT) < 0 ? 0 : fegetexcept();
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_NORMALIZE);
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 20000; i++) {
        glColor3ub(i, 7, 77), glNormal3s(i, 0, 0), glTexCoord2d(0.1, 1e300), glVertex3i(123456789, i, 9);
        glVertex4f(odd[i % 5], odd[i / 5 % 5], 0, odd[i / 25 % 5]);
    }
    glEnd();
    glDisable(GL_LIGHTING);
    return scene_is_right() && fegetround() == FE_UPWARD && fegetexcept() == traps;
}

TEST(the_programs_floating_point_mode_neither_matters_nor_changes) {
    start_workers();
    CHECK(succeeds_in_child(draw_with_traps));
}

/* A signal that the program blocks stays pending, unless some other thread is open to it. */
static bool leave_signals_pending(void) {
    const int signals[] = {SIGINT, SIGTERM, SIGUSR1, SIGPIPE, SIGHUP};
    threads_asked_for = 0;
    bool passed = scene_is_right() && threads_asked_for > 0;
    for (int i = 0; i < COUNT(signals); i++) {
        sigset_t set;
        sigemptyset(&set), sigaddset(&set, signals[i]);
        pthread_sigmask(SIG_BLOCK, &set, NULL);
        kill(getpid(), signals[i]);
        passed &= scene_is_right() && sigwaitinfo(&set, NULL) == signals[i];
    }
    return passed;
}

TEST(workers_leave_signals_to_the_program) {
    start_workers();
    CHECK(succeeds_in_child(leave_signals_pending));
}

static void live_briefly(int count) {
    for (int i = 0; i < count; i++) {
        use_context(16, 16, (FerroglOptions){0});
        glBindTexture(GL_TEXTURE_2D, 1);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 8, 8, 0);
        glEnable(GL_TEXTURE_2D);
        glNewList(1, GL_COMPILE_AND_EXECUTE);
        glRectf(-1, -1, 1, 1);
        glEndList();
        glPushAttrib(GL_ALL_ATTRIB_BITS);
    }
}

TEST(a_thousand_contexts_leave_nothing_behind) {
    /* The allocator's caches fill up first. */
    live_briefly(1000);
    size_t before = mallinfo2().uordblks;
    live_briefly(1000);
    CHECK_NEAR(mallinfo2().uordblks, before, 16000);
}
