/* Times one scene on whichever OSMesa the dynamic linker finds. benches/run compares two libraries with it.
 *
 *     scenes                             lists the scenes
 *     scenes NAME SECONDS [FILE.ppm]     prints the median milliseconds a frame, and saves the first frame */
#define _POSIX_C_SOURCE 200809L
#include "scenes.h"
#include <GL/osmesa.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

int width = 1280, height = 720, load = 1;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static GLuint make_framebuffer(int samples) {
    GLuint framebuffer, buffers[2];
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(2, buffers);
    for (int i = 0; i < 2; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, buffers[i]);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, i ? GL_DEPTH24_STENCIL8 : GL_RGBA8, width, height);
        GLenum point = i ? GL_DEPTH_STENCIL_ATTACHMENT : GL_COLOR_ATTACHMENT0;
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, buffers[i]);
    }
    return framebuffer;
}

static void draw_frame(const Scene *scene, GLuint shown, GLuint drawn) {
    glBindFramebuffer(GL_FRAMEBUFFER, drawn);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    seed = 1;
    scene->draw();
    if (drawn != shown) {
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, shown);
        glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        glBindFramebuffer(GL_FRAMEBUFFER, shown);
    }
    glFinish();
}

static int save(const char *path) {
    unsigned char *row = malloc(width * 3);
    FILE *file = fopen(path, "wb");
    if (!row || !file) return 0;
    fprintf(file, "P6\n%d %d\n255\n", width, height);
    for (int y = height - 1; y >= 0; y--) {
        glReadPixels(0, y, width, 1, GL_RGB, GL_UNSIGNED_BYTE, row);
        fwrite(row, 3, width, file);
    }
    free(row);
    return fclose(file) == 0;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static OSMesaContext open_context(int side, void *pixels) {
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 0, 0, NULL);
    if (!context || !OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, side, side)) exit(1);
    return context;
}

/* The first context of a process, with one triangle drawn and read back. */
static int time_first_context(void) {
    static unsigned char frame[256 * 256 * 4], copy[sizeof frame];
    double start = now();
    open_context(256, frame);
    glClear(GL_COLOR_BUFFER_BIT);
    glBegin(GL_TRIANGLES);
    glVertex2f(-1, -1), glVertex2f(1, -1), glVertex2f(0, 1);
    glEnd();
    glReadPixels(0, 0, 256, 256, GL_RGBA, GL_UNSIGNED_BYTE, copy);
    printf("%.4f %s\n", now() - start, glGetString(GL_RENDERER));
    return copy[(128 * 256 + 128) * 4] != 255;
}

int main(int argc, char **argv) {
    const Scene *scene = scenes;
    if (argc < 3) {
        for (; scene->name; scene++) puts(scene->name);
        return 0;
    }
    if (!strcmp(argv[1], "first-context")) return time_first_context();
    while (scene->name && strcmp(scene->name, argv[1])) scene++;
    if (!scene->name) return fprintf(stderr, "there is no scene %s\n", argv[1]), 2;
    if (getenv("SCENE_SIZE")) sscanf(getenv("SCENE_SIZE"), "%dx%d", &width, &height);
    if (getenv("SCENE_LOAD")) load = atoi(getenv("SCENE_LOAD"));

    /* A framebuffer object spares both libraries OSMesa's copy of each frame. */
    static unsigned char unused[16 * 16 * 4];
    open_context(16, unused);
    GLuint shown = make_framebuffer(0), drawn = scene->samples ? make_framebuffer(scene->samples) : shown;
    glViewport(0, 0, width, height);
    glClearColor(0.1f, 0.1f, 0.2f, 1);
    scene->set_up();
    draw_frame(scene, shown, drawn);
    if (argc > 3 && !save(argv[3])) return perror(argv[3]), 1;

    enum { MOST_FRAMES = 20000 };
    static double times[MOST_FRAMES];
    int frames = 0;
    for (double end = now() + atof(argv[2]) * 1e3; frames < 3 || (frames < MOST_FRAMES && now() < end); frames++) {
        double start = now();
        draw_frame(scene, shown, drawn);
        times[frames] = now() - start;
    }
    qsort(times, frames, sizeof *times, ascending);
    printf("%.4f %s\n", times[frames / 2], glGetString(GL_RENDERER));
    return glGetError() != GL_NO_ERROR;
}
