/* One GLX window with a current context. */

#ifndef GLX_WINDOW_H
#define GLX_WINDOW_H

#include "server.h"

#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>

enum { WIDTH = 37, HEIGHT = 21 };

static XVisualInfo *info;
static Window window;
static GLXContext context;

#define OPEN_WINDOW(depth, options, ...) open_window(depth, options, (int[]){__VA_ARGS__, None})

static inline void open_window(int depth, const char *options, int *attributes) {
    start_server(depth, options);
    if (!CHECK(info = glXChooseVisual(display, 0, attributes))) exit(1);
    window = new_window(info->visual, info->depth, WIDTH, HEIGHT);
    context = glXCreateContext(display, info, NULL, True);
    CHECK(glXMakeCurrent(display, window, context));
}

static inline void close_window(void) {
    CHECK_EQ(glGetError(), GL_NO_ERROR);
    CHECK(glXMakeCurrent(display, None, NULL));
    glXDestroyContext(display, context);
    XFree(info);
    stop_server();
}

static inline GLXFBConfig choose_config(const int *attributes) {
    int count;
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, attributes, &count), first = configs ? configs[0] : NULL;
    XFree(configs);
    return first;
}

#endif
