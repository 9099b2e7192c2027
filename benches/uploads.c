/* Times texture uploads and pixel reads on ferrogl and on Mesa's llvmpipe, in one process and interleaved.
 *
 *     uploads FERROGL_LIBRARY [MESA_OSMESA_LIBRARY]
 *
 * Each figure is the best of several rounds. The exit status is 1 if the libraries stored different texels. */

#include <GL/gl.h>
#include <dlfcn.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { SIZE = 1024, ROUNDS = 25, SMALL_REPEATS = 500 };

#define FUNCTIONS(X)                                                                                            \
    X(glTexImage2D) X(glTexSubImage2D) X(glCopyTexImage2D) X(glGetTexImage) X(glReadPixels) X(glPixelStorei)    \
    X(glPixelTransferf) X(glPixelMapfv) X(glClearColor) X(glClear) X(glFinish) X(glGetError) X(glGetString)
#define MEMBER(name) __typeof__(name) *name;
typedef struct {
    FUNCTIONS(MEMBER)
} Library;

typedef enum { AS_IS, CONVERTING, SMALL, OTHER } Group;
typedef enum { IMAGE, SUB_IMAGE, COPY, READ } Command;

typedef struct {
    const char *name;
    Group group;
    Command command;
    GLenum internal, format, type;
    bool swaps, scales;
} Work;

static const Work WORK[] = {
    {"RGBA8 as is", AS_IS, IMAGE, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, false, false},
    {"RGBA8 as is, glTexSubImage2D", AS_IS, SUB_IMAGE, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, false, false},
    {"RGB8", CONVERTING, IMAGE, GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE, false, false},
    {"5_6_5", CONVERTING, IMAGE, GL_RGB8, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, false, false},
    {"swapped shorts", CONVERTING, IMAGE, GL_RGBA8, GL_RGBA, GL_UNSIGNED_SHORT, true, false},
    {"colour index", CONVERTING, IMAGE, GL_RGBA8, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, false, false},
    {"scale and bias", CONVERTING, IMAGE, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, false, true},
    {"clear and glCopyTexImage2D to GL_RGB", CONVERTING, COPY, GL_RGB, 0, 0, false, false},
    {"16x16 RGBA8", SMALL, IMAGE, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, false, false},
    {"16x16 RGBA8, glTexSubImage2D", SMALL, SUB_IMAGE, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, false, false},
    {"16x16 RGB8", SMALL, IMAGE, GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE, false, false},
    {"16x16 5_6_5", SMALL, IMAGE, GL_RGB8, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, false, false},
    {"BGRA8", OTHER, IMAGE, GL_RGBA8, GL_BGRA, GL_UNSIGNED_BYTE, false, false},
    {"luminance", OTHER, IMAGE, GL_LUMINANCE8, GL_LUMINANCE, GL_UNSIGNED_BYTE, false, false},
    {"swapped shorts to RGBA16", OTHER, IMAGE, GL_RGBA16, GL_RGBA, GL_UNSIGNED_SHORT, true, false},
    {"RGB floats", OTHER, IMAGE, GL_RGB8, GL_RGB, GL_FLOAT, false, false},
    {"RGBA floats", OTHER, IMAGE, GL_RGBA8, GL_RGBA, GL_FLOAT, false, false},
    {"glReadPixels as RGB8", OTHER, READ, 0, GL_RGB, GL_UNSIGNED_BYTE, false, false},
    {"glReadPixels as RGBA floats", OTHER, READ, 0, GL_RGBA, GL_FLOAT, false, false},
    {"glReadPixels of depth as floats", OTHER, READ, 0, GL_DEPTH_COMPONENT, GL_FLOAT, false, false},
};

static void *allocate(size_t bytes) {
    void *memory = aligned_alloc(64, bytes);
    if (!memory) exit(2);
    return memset(memory, 0, bytes);
}

static Library load(const char *file) {
    /* Bound deeply, so that neither library's calls to its own functions go to the other. */
    void *handle = dlopen(file, RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
    if (!handle) {
        fprintf(stderr, "%s\n", dlerror());
        exit(2);
    }
    void *(*find)(const char *) = dlsym(handle, "OSMesaGetProcAddress");
    void *(*create)(GLenum, GLint, GLint, GLint, void *) = dlsym(handle, "OSMesaCreateContextExt");
    GLboolean (*make_current)(void *, void *, GLenum, GLsizei, GLsizei) = dlsym(handle, "OSMesaMakeCurrent");
    if (!make_current(create(GL_RGBA, 24, 8, 0, NULL), allocate(4 * SIZE * SIZE), GL_UNSIGNED_BYTE, SIZE, SIZE))
        exit(2);
    Library gl;
#define FIND(name) gl.name = find(#name);
    FUNCTIONS(FIND)
    float map[256];
    for (int c = 0; c < 4; c++) {
        for (int i = 0; i < 256; i++) map[i] = (float)(i * (2 * c + 3) % 256) / 255;
        gl.glPixelMapfv(GL_PIXEL_MAP_I_TO_R + c, 256, map);
    }
    gl.glClearColor(.2f, .4f, .6f, .8f);
    gl.glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    gl.glFinish();
    return gl;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e6 + (double)time.tv_nsec / 1e3;
}

static void perform(const Library *gl, const Work *work, Command command, const void *pixels, void *result) {
    int size = work->group == SMALL ? 16 : SIZE;
    if (command == IMAGE)
        gl->glTexImage2D(GL_TEXTURE_2D, 0, work->internal, size, size, 0, work->format, work->type, pixels);
    if (command == SUB_IMAGE) gl->glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size, size, work->format, work->type, pixels);
    if (command == READ) gl->glReadPixels(0, 0, size, size, work->format, work->type, result);
    if (command == COPY) {
        gl->glClear(GL_COLOR_BUFFER_BIT);
        gl->glCopyTexImage2D(GL_TEXTURE_2D, 0, work->internal, 0, 0, size, size, 0);
    }
}

static void set_modes(const Library *gl, bool swaps, bool scales) {
    gl->glPixelStorei(GL_UNPACK_SWAP_BYTES, swaps);
    gl->glPixelTransferf(GL_RED_SCALE, scales ? .5f : 1);
    gl->glPixelTransferf(GL_GREEN_BIAS, scales ? .25f : 0);
}

/* Microseconds for one call, after another has made the texture and warmed the caches. */
static double time_work(const Library *gl, const Work *work, const void *pixels, void *result) {
    int repeats = work->group == SMALL ? SMALL_REPEATS : 1;
    set_modes(gl, work->swaps, work->scales);
    perform(gl, work, work->command == SUB_IMAGE ? IMAGE : work->command, pixels, result);
    double start = now();
    for (int i = 0; i < repeats; i++) perform(gl, work, work->command, pixels, result);
    double elapsed = now() - start;
    set_modes(gl, false, false);
    return elapsed / repeats;
}

static double time_memcpy(void *to, const void *from) {
    static void *(*volatile copy)(void *, const void *, size_t) = memcpy;
    copy(to, from, 4 * SIZE * SIZE);
    double start = now();
    copy(to, from, 4 * SIZE * SIZE);
    return now() - start;
}

static bool agree(const Library gl[2], const Work *work, void *const results[2]) {
    size_t count = work->group == SMALL ? 4 * 16 * 16 : work->command == READ ? SIZE * SIZE : 4 * SIZE * SIZE;
    for (int i = 0; i < 2; i++) {
        if (work->command != READ) gl[i].glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, results[i]);
        if (gl[i].glGetError()) return false;
    }
    const uint8_t *ours = results[0], *theirs = results[1];
    const float *our_floats = results[0], *their_floats = results[1];
    bool are_floats = work->command == READ && work->type == GL_FLOAT;
    for (size_t i = 0; i < count; i++)
        if (are_floats ? fabsf(our_floats[i] - their_floats[i]) > 1e-6f : abs(ours[i] - theirs[i]) > 1) return false;
    return true;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fprintf(stderr, "usage: %s FERROGL_LIBRARY [MESA_OSMESA_LIBRARY]\n", argv[0]);
        return 2;
    }
    const Library gl[2] = {load(argv[1]), load(argc > 2 ? argv[2] : "libOSMesa.so.8")};
    size_t room = (size_t)16 * SIZE * SIZE;
    uint8_t *bytes = allocate(room);
    float *floats = allocate(room);
    void *const results[2] = {allocate(room), allocate(room)};
    for (size_t i = 0; i < room; i++) floats[i / 4] = (bytes[i] = (uint8_t)(rand() >> 8)) / 255.f;

    printf("%s against %s; microseconds\n\n", gl[0].glGetString(GL_RENDERER), gl[1].glGetString(GL_RENDERER));
    printf("| Work | ferrogl | llvmpipe | Speed-up |\n|---|---|---|---|\n");
    double logs[OTHER + 1] = {0}, counts[OTHER + 1] = {0}, of_memcpy = 0;
    bool all_agree = true;
    for (const Work *work = WORK; work < WORK + sizeof WORK / sizeof *WORK; work++) {
        const void *pixels = work->type == GL_FLOAT ? (void *)floats : bytes;
        double best[2] = {INFINITY, INFINITY}, best_memcpy = INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            if (work->group == AS_IS) best_memcpy = fmin(best_memcpy, time_memcpy(results[0], bytes));
            for (int i = 0; i < 2; i++) best[i] = fmin(best[i], time_work(&gl[i], work, pixels, results[i]));
        }
        bool agrees = agree(gl, work, results);
        printf("| %s | %.*f | %.*f | %.1f |%s\n", work->name, best[0] < 10 ? 2 : 0, best[0], best[1] < 10 ? 2 : 0,
               best[1], best[1] / best[0], agrees ? "" : " DIFFERENT RESULTS");
        all_agree &= agrees;
        of_memcpy = fmax(of_memcpy, best[0] / best_memcpy);
        logs[work->group] += log(best[1] / best[0]);
        counts[work->group]++;
    }
    printf("\nWithout conversion: %.2f times the time of memcpy at worst\n", of_memcpy);
    printf("Converting: %.1f times llvmpipe's speed in geometric mean\n", exp(logs[CONVERTING] / counts[CONVERTING]));
    printf("16x16: %.1f times llvmpipe's speed in geometric mean\n", exp(logs[SMALL] / counts[SMALL]));
    return !all_agree;
}
