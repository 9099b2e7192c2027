/* A private X server, windows on it, and what it shows. */

#ifndef SERVER_H
#define SERVER_H

#include "harness.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static Display *display;
static pid_t server;
static XErrorEvent last_x_error;

static inline int remember_x_error(Display *unused, XErrorEvent *error) {
    (void)unused;
    last_x_error = *error;
    return 0;
}

/* The code of the last X error since the previous call, or Success. */
static inline int take_x_error(void) {
    XSync(display, False);
    int code = last_x_error.error_code;
    last_x_error.error_code = Success;
    return code;
}

/* Starts Xvfb with a screen of this depth and these further options, and connects `display` to it. */
static inline void start_server(int depth, const char *options) {
    int ends[2];
    char command[256], name[16] = ":";
    if (pipe(ends)) abort();
    snprintf(command, sizeof command, "exec Xvfb -displayfd %d -nolisten tcp -screen 0 320x240x%d %s 2>/dev/null",
             ends[1], depth, options);
    if (!(server = fork())) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        execl("/bin/sh", "sh", "-c", command, NULL);
        _exit(127);
    }
    close(ends[1]);
    FILE *number = fdopen(ends[0], "r");
    if (fscanf(number, "%8[0-9]%*c", name + 1) != 1 || !(display = XOpenDisplay(name))) {
        printf("Xvfb did not start\n");
        exit(2);
    }
    fclose(number);
    XSetErrorHandler(remember_x_error);
}

static inline void stop_server(void) {
    CHECK_EQ(take_x_error(), Success);
    XCloseDisplay(display);
    kill(server, SIGTERM);
    waitpid(server, NULL, 0);
}

static inline Window new_window(Visual *visual, int depth, int width, int height) {
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, width, height, 0, depth, InputOutput, visual,
                                  CWColormap | CWBackPixel | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    return window;
}

/* The pixel value that the server has, counted from the top left. */
static inline unsigned long shown(Drawable drawable, int x, int y) {
    XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    if (!image) return -1ul;
    unsigned long pixel = XGetPixel(image, 0, 0);
    XDestroyImage(image);
    return pixel;
}

static inline void clear_to(float red, float green, float blue) {
    glClearColor(red, green, blue, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

/* Red, with a blue pixel in the lower left corner. */
static inline void draw_marked_frame(void) {
    clear_to(1, 0, 0);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    clear_to(0, 0, 1);
    glDisable(GL_SCISSOR_TEST);
}

/* A pixel of the read buffer as 0xRRGGBB. */
static inline unsigned read_rgb(int x, int y) {
    GLubyte pixel[4] = {0};
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return pixel[0] << 16 | pixel[1] << 8 | pixel[2];
}

#endif
