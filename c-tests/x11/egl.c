/* EGL, on an X server and without one. */

#include "server.h"

#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <pthread.h>

static EGLDisplay egl;
static EGLConfig config;
static EGLContext context;
static EGLSurface surface;

#define CHECK_EGL_ERROR(code, call) CHECK_THAT(!(call) && eglGetError() == (code), "%s gives %s", #call, #code)
#define LIST(...) ((const EGLint[]){__VA_ARGS__, EGL_NONE})

static void start_egl(EGLenum platform, void *native, EGLint surface_type) {
    EGLint major = 0, minor = 0, count = 0;
    egl = eglGetPlatformDisplay(platform, native, NULL);
    CHECK(eglInitialize(egl, &major, &minor) && major == 1 && minor == 5);
    CHECK(eglChooseConfig(egl, LIST(EGL_SURFACE_TYPE, surface_type, EGL_DEPTH_SIZE, 1), &config, 1, &count) && count);
    CHECK(eglBindAPI(EGL_OPENGL_API));
    CHECK(context = eglCreateContext(egl, config, EGL_NO_CONTEXT, NULL));
}

static void start_on_pbuffer(EGLenum platform, void *native) {
    start_egl(platform, native, EGL_PBUFFER_BIT);
    surface = eglCreatePbufferSurface(egl, config, LIST(EGL_WIDTH, 5, EGL_HEIGHT, 3));
    CHECK(eglMakeCurrent(egl, surface, surface, context));
}

static void stop_egl(void) {
    CHECK_EQ(glGetError(), GL_NO_ERROR);
    CHECK(eglTerminate(egl) && eglReleaseThread());
}

static EGLint query(EGLint name) {
    EGLint value = -1;
    CHECK(eglQuerySurface(egl, surface, name, &value));
    return value;
}

TEST(windows_show_frames_and_may_be_resized_and_destroyed) {
    start_server(24, "-extension GLX");
    start_egl(EGL_PLATFORM_X11_KHR, display, EGL_WINDOW_BIT);
    CHECK(eglGetDisplay(display) == egl);
    Window window = new_window(DefaultVisual(display, 0), 24, 10, 10);
    surface = eglCreatePlatformWindowSurface(egl, config, &window, NULL);
    CHECK_EGL_ERROR(EGL_BAD_ALLOC, eglCreateWindowSurface(egl, config, window, NULL));
    CHECK_EGL_ERROR(EGL_BAD_NATIVE_WINDOW, eglCreateWindowSurface(egl, config, window + 1000, NULL));
    CHECK_EGL_ERROR(EGL_BAD_SURFACE, eglSwapBuffers(egl, surface));
    CHECK(eglMakeCurrent(egl, surface, surface, context));
    XResizeWindow(display, window, 30, 20);
    CHECK_EQ(query(EGL_WIDTH), 30);
    draw_marked_frame();
    CHECK(eglSwapBuffers(egl, surface));
    CHECK_EQ(shown(window, 0, 19), 0x0000ff);
    CHECK_EQ(shown(window, 29, 0), 0xff0000);

    XDestroyWindow(display, window);
    CHECK(eglSwapBuffers(egl, surface));
    CHECK_EGL_ERROR(EGL_BAD_NATIVE_WINDOW, eglSwapBuffers(egl, surface));
    stop_egl();
    stop_server();
}

TEST(pixmaps_are_drawn_and_copied_to) {
    start_server(16, "-extension GLX");
    start_on_pbuffer(EGL_PLATFORM_X11_KHR, display);
    Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 5, 3, 16);
    draw_marked_frame();
    CHECK(eglCopyBuffers(egl, surface, pixmap));
    CHECK_EQ(shown(pixmap, 0, 2), 0x1f);
    surface = eglCreatePixmapSurface(egl, config, pixmap, NULL);
    CHECK(eglMakeCurrent(egl, surface, surface, context));
    CHECK_EQ(query(EGL_RENDER_BUFFER), EGL_SINGLE_BUFFER);
    CHECK_EQ(read_rgb(4, 2), 0xff0000);
    clear_to(0, 1, 0);
    CHECK(eglWaitClient());
    CHECK_EQ(shown(pixmap, 0, 2), 0x7e0);
    stop_egl();
    stop_server();
}

TEST(the_surfaceless_and_device_platforms_need_no_display) {
    EGLDeviceEXT device;
    EGLint count = 0;
    CHECK(eglQueryDevicesEXT(1, &device, &count) && count == 1);
    for (int use_device = 0; use_device < 2; use_device++) {
        start_on_pbuffer(use_device ? EGL_PLATFORM_DEVICE_EXT : EGL_PLATFORM_SURFACELESS_MESA, use_device ? device : NULL);
        draw_marked_frame();
        CHECK_EQ(read_rgb(0, 0), 0x0000ff);
        CHECK_EQ(query(EGL_HEIGHT), 3);
        CHECK_EGL_ERROR(EGL_BAD_NATIVE_WINDOW, eglCreateWindowSurface(egl, config, 1, NULL));
        CHECK(eglMakeCurrent(egl, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
        CHECK_EQ(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
        CHECK_ERROR(GL_INVALID_FRAMEBUFFER_OPERATION, glClear(GL_COLOR_BUFFER_BIT));
        stop_egl();
    }
}

TEST(opengl_es_2_and_3_both_get_version_3) {
    start_on_pbuffer(EGL_PLATFORM_SURFACELESS_MESA, NULL);
    CHECK(eglBindAPI(EGL_OPENGL_ES_API));
    CHECK_EGL_ERROR(EGL_BAD_MATCH, eglCreateContext(egl, config, NULL, LIST(EGL_CONTEXT_CLIENT_VERSION, 1)));
    CHECK_EGL_ERROR(EGL_BAD_MATCH, eglCreateContext(egl, config, NULL,
                                                    LIST(EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 1)));
    for (EGLint major = 2; major <= 3; major++) {
        EGLContext es = eglCreateContext(egl, config, NULL, LIST(EGL_CONTEXT_CLIENT_VERSION, major));
        CHECK(eglMakeCurrent(egl, surface, surface, es));
        CHECK(!strncmp((const char *)glGetString(GL_VERSION), "OpenGL ES 3.0 ", 14));
    }
}

TEST(bad_arguments_give_their_errors) {
    start_on_pbuffer(EGL_PLATFORM_SURFACELESS_MESA, NULL);
    EGLint value;
    CHECK_EGL_ERROR(EGL_BAD_PARAMETER, eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, NULL, NULL));
    CHECK_EGL_ERROR(EGL_BAD_DISPLAY, eglInitialize(&value, NULL, NULL));
    CHECK_EGL_ERROR(EGL_BAD_PARAMETER, eglBindAPI(EGL_OPENVG_API));
    CHECK_EGL_ERROR(EGL_BAD_PARAMETER, eglGetConfigs(egl, NULL, 0, NULL));
    CHECK_EGL_ERROR(EGL_BAD_ATTRIBUTE, eglChooseConfig(egl, LIST(EGL_WIDTH, 1), NULL, 0, &value));
    CHECK(eglChooseConfig(egl, LIST(EGL_RENDERABLE_TYPE, EGL_OPENVG_BIT, EGL_SURFACE_TYPE, 0), NULL, 0, &value));
    CHECK_EQ(value, 0);
    CHECK_EGL_ERROR(EGL_BAD_CONFIG, eglGetConfigAttrib(egl, &value, EGL_RED_SIZE, &value));
    CHECK_EGL_ERROR(EGL_BAD_MATCH, eglCreateContext(egl, config, NULL, LIST(EGL_CONTEXT_MAJOR_VERSION, 3)));
    CHECK_EGL_ERROR(EGL_BAD_CONTEXT, eglCreateContext(egl, config, &value, NULL));
    CHECK_EGL_ERROR(EGL_BAD_PARAMETER, eglCreatePbufferSurface(egl, config, LIST(EGL_WIDTH, -1)));
    CHECK_EGL_ERROR(EGL_BAD_ALLOC, eglCreatePbufferSurface(egl, config, LIST(EGL_WIDTH, 1 << 20)));
    CHECK_EGL_ERROR(EGL_BAD_MATCH, eglCreatePbufferSurface(egl, config, LIST(EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGBA)));
    /* EGL_MESA_platform_surfaceless makes this failure unconditional. */
    CHECK_EGL_ERROR(EGL_BAD_NATIVE_PIXMAP, eglCreatePixmapSurface(egl, NULL, 0, NULL));
    CHECK(eglSurfaceAttrib(egl, eglCreatePbufferSurface(egl, config, NULL), EGL_MIPMAP_LEVEL, 1));
    CHECK_EGL_ERROR(EGL_BAD_MATCH, eglMakeCurrent(egl, surface, EGL_NO_SURFACE, context));
    CHECK_EGL_ERROR(EGL_BAD_SURFACE, eglDestroySurface(egl, context));
    CHECK_EQ(eglGetError(), EGL_SUCCESS);

    CHECK(eglTerminate(egl));
    CHECK_EGL_ERROR(EGL_NOT_INITIALIZED, eglQueryString(egl, EGL_VENDOR));
    clear_to(0, 1, 0);
    CHECK_EQ(read_rgb(0, 0), 0x00ff00);
    CHECK(eglInitialize(egl, NULL, NULL));
    CHECK_EGL_ERROR(EGL_BAD_CONTEXT, eglDestroyContext(egl, context));
    stop_egl();
    CHECK(!eglGetCurrentContext());
}

static void *take_what_is_current(void *unused) {
    CHECK_EGL_ERROR(EGL_BAD_MATCH, eglCreateContext(egl, config, NULL, NULL));
    eglBindAPI(EGL_OPENGL_API);
    CHECK_EGL_ERROR(EGL_BAD_ACCESS, eglMakeCurrent(egl, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
    CHECK_EGL_ERROR(EGL_BAD_ACCESS, eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
    return unused;
}

TEST(contexts_and_surfaces_are_current_in_one_thread) {
    start_on_pbuffer(EGL_PLATFORM_SURFACELESS_MESA, NULL);
    pthread_t thread;
    pthread_create(&thread, NULL, take_what_is_current, NULL);
    pthread_join(thread, NULL);
    stop_egl();
}

TEST(fences_are_signalled) {
    start_on_pbuffer(EGL_PLATFORM_SURFACELESS_MESA, NULL);
    EGLSync fence = eglCreateSync(egl, EGL_SYNC_FENCE, NULL);
    CHECK_EQ(eglClientWaitSync(egl, fence, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
    CHECK(eglDestroySync(egl, fence));
    CHECK_EGL_ERROR(EGL_BAD_PARAMETER, eglWaitSync(egl, fence, 0));
    stop_egl();
}
