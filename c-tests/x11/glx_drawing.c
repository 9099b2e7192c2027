/* What GLX shows, on servers of several kinds. */

#include "glx_window.h"

TEST(frames_appear_upright_on_every_kind_of_server) {
    const struct {
        int depth;
        const char *options;
        unsigned long red, blue;
    } servers[] = {
        {24, "", 0xff0000, 0xff},
        {24, "-extension GLX", 0xff0000, 0xff},
        {24, "-extension GLX -extension MIT-SHM", 0xff0000, 0xff},
        {16, "-extension GLX", 0xf800, 0x1f},
        {16, "-extension GLX -extension MIT-SHM", 0xf800, 0x1f},
        {15, "-extension GLX", 0x7c00, 0x1f},
        {30, "-extension GLX", 0x3ff00000, 0x3ff},
    };
    for (int i = 0; i < COUNT(servers); i++) {
        describe_case("depth %d %s", servers[i].depth, servers[i].options);
        OPEN_WINDOW(servers[i].depth, servers[i].options, GLX_RGBA, GLX_DOUBLEBUFFER);
        draw_marked_frame();
        glFinish();
        CHECK_EQ(shown(window, 0, 0), 0);
        glXSwapBuffers(display, window);
        CHECK_EQ(shown(window, 0, 0), servers[i].red);
        CHECK_EQ(shown(window, WIDTH - 1, HEIGHT - 1), servers[i].red);
        CHECK_EQ(shown(window, 0, HEIGHT - 1), servers[i].blue);
        CHECK_EQ(read_rgb(0, 0), 0x0000ff);
        clear_to(0, 1, 0);
        glReadBuffer(GL_FRONT);
        CHECK_EQ(read_rgb(0, 0), 0x0000ff);
        CHECK_EQ(read_rgb(1, 0), 0xff0000);
        close_window();
    }
}

TEST(a_frame_larger_than_one_request_arrives_whole) {
    OPEN_WINDOW(24, "-extension GLX -extension MIT-SHM", GLX_RGBA, GLX_DOUBLEBUFFER);
    XResizeWindow(display, window, 320, 240);
    glViewport(0, 0, 320, 240);
    draw_marked_frame();
    glXSwapBuffers(display, window);
    for (int y = 0; y < 240; y++) CHECK_EQ(shown(window, 319, y), 0xff0000);
    CHECK_EQ(shown(window, 0, 239), 0xff);
    close_window();
}

TEST(a_single_buffer_appears_at_a_flush_and_mixes_with_x_drawing) {
    OPEN_WINDOW(24, "-extension GLX", GLX_RGBA);
    CHECK_EQ(get_integer(GL_DOUBLEBUFFER), 0);
    draw_marked_frame();
    glXWaitGL();
    CHECK_EQ(shown(window, 5, 5), 0xff0000);
    XSetForeground(display, DefaultGC(display, 0), 0x00ff00);
    XDrawPoint(display, window, DefaultGC(display, 0), 5, 0);
    glXWaitX();
    CHECK_EQ(read_rgb(5, HEIGHT - 1), 0x00ff00);
    glRectf(0.5f, -1, 1, 1);
    glFlush();
    CHECK_EQ(shown(window, 5, 0), 0x00ff00);
    CHECK_EQ(shown(window, WIDTH - 1, 0), 0xffffff);
    close_window();
}

TEST(a_resize_is_noticed_with_or_without_a_new_viewport) {
    OPEN_WINDOW(24, "-extension GLX", GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1);
    clear_to(0, 1, 0);
    XResizeWindow(display, window, 100, 90);
    glXSwapBuffers(display, window);
    glViewport(0, 0, 100, 90);
    draw_marked_frame();
    glXSwapBuffers(display, window);
    CHECK_EQ(shown(window, 0, 89), 0xff);
    CHECK_EQ(shown(window, 99, 0), 0xff0000);

    XResizeWindow(display, window, 120, 10);
    for (int frame = 0; frame < 3; frame++) {
        draw_marked_frame();
        glXSwapBuffers(display, window);
    }
    CHECK_EQ(shown(window, 0, 9), 0xff);
    CHECK_EQ(shown(window, 119, 0), 0xff0000);
    close_window();
}

TEST(the_frame_in_which_a_window_is_destroyed_is_dropped_and_later_ones_are_errors) {
    OPEN_WINDOW(24, "-extension GLX", GLX_RGBA, GLX_DOUBLEBUFFER);
    int first_error;
    glXQueryExtension(display, &first_error, NULL);
    glXSwapBuffers(display, window);
    glBegin(GL_TRIANGLES);
    XDestroyWindow(display, window);
    XSync(display, False);
    glEnd();
    glViewport(0, 0, 5, 5);
    draw_marked_frame();
    glXSwapBuffers(display, window);
    CHECK_EQ(take_x_error(), Success);
    glXSwapBuffers(display, window);
    CHECK_EQ(take_x_error(), first_error + 11 /* GLXBadCurrentDrawable */);
    close_window();
}

TEST(colour_indices_become_pixel_values) {
    OPEN_WINDOW(8, "-extension GLX", GLX_DOUBLEBUFFER, GLX_BUFFER_SIZE, 8);
    CHECK_EQ(info->class, PseudoColor);
    CHECK_EQ(get_integer(GL_INDEX_BITS), 8);
    glClearIndex(7);
    glClear(GL_COLOR_BUFFER_BIT);
    glIndexi(200);
    glRectf(-1, -1, 0, 1);
    glXSwapBuffers(display, window);
    CHECK_EQ(shown(window, 0, 0), 200);
    CHECK_EQ(shown(window, WIDTH - 1, 0), 7);
    close_window();
}

TEST(pixmaps_start_with_their_contents_and_pbuffers_can_be_read_from) {
    OPEN_WINDOW(24, "-extension GLX", GLX_RGBA);
    GLXFBConfig config = choose_config((int[]){GLX_DRAWABLE_TYPE, GLX_PIXMAP_BIT | GLX_PBUFFER_BIT, None});
    Pixmap pixmap = XCreatePixmap(display, window, 8, 8, 24);
    XSetForeground(display, DefaultGC(display, 0), 0x123456);
    XFillRectangle(display, pixmap, DefaultGC(display, 0), 0, 0, 8, 8);
    GLXPixmap drawable = glXCreatePixmap(display, config, pixmap, NULL);
    GLXPbuffer pbuffer = glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, 4, GLX_PBUFFER_HEIGHT, 2, None});
    CHECK(glXMakeCurrent(display, pbuffer, context));
    draw_marked_frame();
    CHECK(glXMakeContextCurrent(display, drawable, pbuffer, context));
    CHECK_EQ(glXGetCurrentReadDrawable(), pbuffer);
    glWindowPos2i(0, 0);
    glCopyPixels(0, 0, 4, 2, GL_COLOR);
    glXWaitGL();
    CHECK_EQ(shown(pixmap, 0, 7), 0x0000ff);
    CHECK_EQ(shown(pixmap, 3, 6), 0xff0000);
    CHECK_EQ(shown(pixmap, 4, 6), 0x123456);
    glXDestroyPbuffer(display, pbuffer);
    glXDestroyPixmap(display, drawable);
    CHECK_EQ(read_rgb(0, 0), 0x0000ff);
    close_window();
}

TEST(font_lists_draw_what_the_server_draws) {
    OPEN_WINDOW(24, "-extension GLX", GLX_RGBA);
    Font font = XLoadFont(display, "fixed");
    glXUseXFont(font, 0, 300, 1000);
    CHECK(glIsList(1299));
    clear_to(0, 0, 0);
    glWindowPos2i(2, 6);
    glListBase(1000);
    glCallLists(5, GL_UNSIGNED_BYTE, "Ag j_");
    glXWaitGL();

    Pixmap expected = XCreatePixmap(display, window, WIDTH, HEIGHT, 24);
    GC gc = XCreateGC(display, expected, GCFont, &(XGCValues){.font = font});
    XFillRectangle(display, expected, gc, 0, 0, WIDTH, HEIGHT);
    XSetForeground(display, gc, 0xffffff);
    XDrawString(display, expected, gc, 2, HEIGHT - 6, "Ag j_", 5);
    XFreeGC(display, gc);
    int lit = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            CHECK_EQ(shown(window, x, y), shown(expected, x, y));
            lit += shown(expected, x, y) != 0;
        }
    CHECK(lit > 20);
    close_window();
}

TEST(a_context_survives_its_display) {
    OPEN_WINDOW(24, "-extension GLX", GLX_RGBA);
    draw_marked_frame();
    XFree(info);
    stop_server();
    glFinish();
    glViewport(0, 0, 3, 3);
    CHECK_EQ(read_rgb(0, 0), 0x0000ff);
    CHECK(!glXGetCurrentDisplay());
    ferrogl_make_current(NULL);
}
