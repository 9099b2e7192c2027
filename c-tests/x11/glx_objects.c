/* GLX's configs, contexts and errors. */

#include "glx_window.h"

#include <pthread.h>

/* GLX's errors, from its first. */
enum { BAD_CONTEXT, BAD_STATE, BAD_DRAWABLE, BAD_PIXMAP, BAD_CONFIG = 9, BAD_PBUFFER, BAD_WINDOW = 12, BAD_PROFILE };

#define CHECK_X_ERROR(code, call) ((void)(call), CHECK_THAT(take_x_error() == (code), "%s gives %s", #call, #code))

static int attribute(GLXFBConfig config, int name) {
    int value = -1;
    CHECK_EQ(glXGetFBConfigAttrib(display, config, name, &value), Success);
    return value;
}

/* Without GLX the server has too few visuals for each config to have its own. */
TEST(every_config_gives_the_buffers_that_it_describes) {
    const int names[][2] = {{GLX_ALPHA_SIZE, GL_ALPHA_BITS},     {GLX_DEPTH_SIZE, GL_DEPTH_BITS},
                            {GLX_STENCIL_SIZE, GL_STENCIL_BITS}, {GLX_ACCUM_RED_SIZE, GL_ACCUM_RED_BITS},
                            {GLX_DOUBLEBUFFER, GL_DOUBLEBUFFER}, {GLX_SAMPLES, GL_SAMPLES}};
    for (int has_glx = 0; has_glx < 2; has_glx++) {
        start_server(24, has_glx ? "" : "-extension GLX");
        int count;
        GLXFBConfig *configs = glXGetFBConfigs(display, 0, &count);
        CHECK(count >= 48);
        for (int i = 0; i < count; i++) {
            describe_case("config %d, GLX %d", i, has_glx);
            info = glXGetVisualFromFBConfig(display, configs[i]);
            context = glXCreateContext(display, info, NULL, True);
            window = new_window(info->visual, info->depth, 4, 4);
            CHECK(glXMakeCurrent(display, window, context));
            for (int n = 0; n < COUNT(names); n++) CHECK_EQ(get_integer(names[n][1]), attribute(configs[i], names[n][0]));
            glXMakeCurrent(display, None, NULL);
            XDestroyWindow(display, window);
            glXDestroyContext(display, context);
            XFree(info);
        }
        XFree(configs);
        stop_server();
    }
}

TEST(the_best_config_has_no_more_than_was_asked_for) {
    start_server(24, "-extension GLX");
    GLXFBConfig config = choose_config((int[]){GLX_DEPTH_SIZE, 16, None});
    CHECK_EQ(attribute(config, GLX_DEPTH_SIZE), 24);
    const int absent[] = {GLX_ALPHA_SIZE, GLX_STENCIL_SIZE, GLX_DOUBLEBUFFER, GLX_SAMPLES, GLX_ACCUM_RED_SIZE};
    for (int i = 0; i < COUNT(absent); i++) CHECK_EQ(attribute(config, absent[i]), 0);
    CHECK(config == choose_config((int[]){GLX_FBCONFIG_ID, attribute(config, GLX_FBCONFIG_ID), GLX_STEREO, 1, None}));
    CHECK(!choose_config((int[]){GLX_STEREO, True, None}));
    CHECK(!choose_config((int[]){GLX_SAMPLES, 8, None}));
    CHECK(!choose_config((int[]){0x7777, 1, None}));
    CHECK(!glXChooseVisual(display, 0, (int[]){GLX_DOUBLEBUFFER, None}));
    CHECK_EQ(glXGetFBConfigAttrib(display, config, 0x7777, &(int){0}), GLX_BAD_ATTRIBUTE);
    stop_server();
}

TEST(bad_arguments_raise_their_errors) {
    for (int has_glx = 0; has_glx < 2; has_glx++) {
        OPEN_WINDOW(24, has_glx ? "" : "-extension GLX", GLX_RGBA);
        int glx;
        CHECK(glXQueryExtension(display, &glx, NULL));
        GLXFBConfig config = choose_config((int[]){None});
        GLXContext stale = glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True);
        glXDestroyContext(display, stale);
        Pixmap bitmap = XCreatePixmap(display, window, 4, 4, 1);

        CHECK_X_ERROR(glx + BAD_CONTEXT, glXMakeCurrent(display, window, stale));
        CHECK_X_ERROR(glx + BAD_CONTEXT, glXDestroyContext(display, stale));
        CHECK_X_ERROR(glx + BAD_CONTEXT, glXCreateContext(display, info, stale, True));
        CHECK_X_ERROR(glx + BAD_CONFIG, glXCreateNewContext(display, NULL, GLX_RGBA_TYPE, NULL, True));
        CHECK_X_ERROR(BadValue, glXCreateNewContext(display, config, 5, NULL, True));
        CHECK_X_ERROR(BadMatch, glXMakeCurrent(display, None, context));
        CHECK_X_ERROR(BadMatch, glXMakeCurrent(display, window, NULL));
        CHECK_X_ERROR(glx + BAD_DRAWABLE, glXMakeCurrent(display, bitmap, context));
        CHECK_X_ERROR(glx + BAD_DRAWABLE, glXSwapBuffers(display, bitmap));
        CHECK_X_ERROR(BadMatch, glXCreatePixmap(display, config, bitmap, NULL));
        CHECK_X_ERROR(BadPixmap, glXCreatePixmap(display, config, window, NULL));
        CHECK_X_ERROR(BadWindow, glXCreateWindow(display, config, bitmap, NULL));
        CHECK_X_ERROR(Success, glXCreateWindow(display, config, window, NULL));
        CHECK_X_ERROR(BadAlloc, glXCreateWindow(display, config, window, NULL));
        CHECK_X_ERROR(BadAlloc, glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, 1 << 20, None}));
        CHECK_X_ERROR(glx + BAD_WINDOW, glXDestroyWindow(display, window));
        CHECK_X_ERROR(glx + BAD_PIXMAP, glXDestroyPixmap(display, bitmap));
        CHECK_X_ERROR(glx + BAD_PBUFFER, glXDestroyPbuffer(display, bitmap));
        CHECK_X_ERROR(BadFont, glXUseXFont(bitmap, 0, 1, 1));
        CHECK_X_ERROR(BadValue, glXSwapIntervalEXT(display, window, -1));

#define CREATE(...) glXCreateContextAttribsARB(display, config, NULL, True, (int[]){__VA_ARGS__, None})
        CHECK_X_ERROR(glx + BAD_CONFIG, CREATE(GLX_CONTEXT_MAJOR_VERSION_ARB, 3));
        CHECK_X_ERROR(BadMatch, CREATE(GLX_CONTEXT_MINOR_VERSION_ARB, 6));
        CHECK_X_ERROR(BadValue, CREATE(GLX_CONTEXT_FLAGS_ARB, 0x100));
        CHECK_X_ERROR(glx + BAD_PROFILE, CREATE(GLX_CONTEXT_PROFILE_MASK_ARB, 0));
#define ES_3(minor) \
    GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES_PROFILE_BIT_EXT, GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_MINOR_VERSION_ARB, minor
        CHECK_X_ERROR(glx + BAD_PROFILE, CREATE(ES_3(1)));
        GLXContext es = CREATE(ES_3(0));
        CHECK(glXMakeCurrent(display, window, es) && get_integer(GL_MAJOR_VERSION) == 3);
        glXMakeCurrent(display, window, context);
        glXDestroyContext(display, es);

        glSelectBuffer(4, guarded_bytes(16));
        glRenderMode(GL_SELECT);
        CHECK_X_ERROR(glx + BAD_STATE, glXMakeCurrent(display, None, NULL));
        glRenderMode(GL_RENDER);
        CHECK(glXGetCurrentContext() == context);
        close_window();
    }
}

static void *take_the_context(void *unused) {
    CHECK(!glXGetCurrentContext());
    CHECK_X_ERROR(BadAccess, glXMakeCurrent(display, window, context));
    return unused;
}

TEST(a_context_is_current_in_one_thread) {
    OPEN_WINDOW(24, "-extension GLX", GLX_RGBA);
    pthread_t thread;
    pthread_create(&thread, NULL, take_the_context, NULL);
    pthread_join(thread, NULL);
    close_window();
}

TEST(contexts_share_objects_and_copy_state) {
    OPEN_WINDOW(24, "-extension GLX", GLX_RGBA);
    GLXContext other = glXCreateContext(display, info, context, True);
    GLuint list = glGenLists(1);
    glLineWidth(3);
    glPointSize(5);
    glXCopyContext(display, context, other, GL_LINE_BIT);
    CHECK_X_ERROR(BadAccess, glXCopyContext(display, other, context, GL_LINE_BIT));
    CHECK(glXMakeCurrent(display, window, other));
    glXDestroyContext(display, other);
    CHECK(glIsList(list));
    CHECK_EQ(get_float(GL_LINE_WIDTH), 3);
    CHECK_EQ(get_float(GL_POINT_SIZE), 1);
    close_window();
}

TEST(the_swap_interval_belongs_to_the_drawable) {
    OPEN_WINDOW(24, "-extension GLX", GLX_RGBA, GLX_DOUBLEBUFFER);
    unsigned interval = 0;
    CHECK_EQ(glXSwapIntervalSGI(0), GLX_BAD_VALUE);
    CHECK_EQ(glXSwapIntervalSGI(2), 0);
    glXQueryDrawable(display, window, GLX_SWAP_INTERVAL_EXT, &interval);
    CHECK_EQ(interval, 2);
    glXSwapIntervalEXT(display, window, 0);
    CHECK_EQ(glXGetSwapIntervalMESA(), 0);
    close_window();
}

TEST(entry_points_are_found_by_name) {
    CHECK(glXGetProcAddress((const GLubyte *)"glFlush") == glFlush);
    CHECK(glXGetProcAddressARB((const GLubyte *)"glXWaitX") == glXWaitX);
    CHECK(glXGetProcAddress((const GLubyte *)"glXBindTexImageEXT"));
    CHECK(!glXGetProcAddress((const GLubyte *)"malloc"));
    CHECK(!glXGetProcAddress(NULL));
}
