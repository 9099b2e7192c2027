/* glDrawPixels, glCopyPixels, glReadPixels, glBitmap, the polygon stipple and the storage modes. */

#include "texture_checks.h"

TEST(storage_modes_are_checked_queried_and_pushed) {
    CHECK_ERROR(GL_INVALID_VALUE, glPixelStorei(GL_PACK_ALIGNMENT, 3));
    CHECK_ERROR(GL_INVALID_VALUE, glPixelStorei(GL_UNPACK_SKIP_ROWS, -1));
    CHECK_ERROR(GL_INVALID_ENUM, glPixelStorei(GL_RED_SCALE, 1));
    CHECK_ERROR(GL_INVALID_ENUM, glPixelTransferi(GL_ZOOM_X, 1));
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glPixelStoref(GL_UNPACK_ROW_LENGTH, 6.6f);
    glPixelStoref(GL_PACK_SWAP_BYTES, .1f);
    CHECK(get_integer(GL_UNPACK_ROW_LENGTH) == 7 && get_integer(GL_PACK_ROW_LENGTH) == 0);
    CHECK(get_integer(GL_PACK_SWAP_BYTES) == 1 && get_integer(GL_UNPACK_SWAP_BYTES) == 0);
    glPopClientAttrib();
    CHECK_EQ(get_integer(GL_UNPACK_ROW_LENGTH), 0);
}

TEST(an_image_beyond_the_address_space_is_refused) {
    set_store(false, (Store){0, 0, 8, INT32_MAX, INT32_MAX, INT32_MAX, INT32_MAX, INT32_MAX});
    CHECK_ERROR(GL_INVALID_OPERATION, glTexImage3D(GL_TEXTURE_3D, 0, 4, 2, 2, 2, 0, GL_RGBA, GL_FLOAT, BYTES(0)));
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawPixels(INT32_MAX, INT32_MAX, GL_RGBA, GL_FLOAT, BYTES(0)));
}

TEST(zoom_enlarges_and_mirrors) {
    glWindowPos2i(10, 20);
    glPixelZoom(3, -2);
    glDrawPixels(2, 2, GL_RED, GL_UNSIGNED_BYTE, BYTES(1, 2, 0, 0, 3, 4));
    uint8_t read[6][8];
    glReadPixels(9, 15, 8, 6, GL_RED, GL_UNSIGNED_BYTE, read);
    for (int y = 0; y < 6; y++) {
        int left = y == 0 || y == 5 ? 0 : y < 3 ? 3 : 1, right = left ? left + 1 : 0;
        CHECK_BYTES(read[y], BYTES(0, left, left, left, right, right, right, 0), 8);
    }
}

TEST(a_large_zoomed_image_has_no_seams) {
    enum { SIZE = 700 };
    use_context(8, 2 * SIZE, (FerroglOptions){0});
    uint8_t *image = guarded_bytes(SIZE * SIZE);
    memset(image, 100, SIZE * SIZE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glWindowPos2f(0, .3f);
    glPixelZoom(1, 1.7f);
    glDrawPixels(SIZE, SIZE, GL_RED, GL_UNSIGNED_BYTE, image);
    for (int y = 0; y < 2 * SIZE; y++)
        if (!CHECK_PIXEL(3, y, y < 1190 ? 100 : 0, 0, 0, y < 1190 ? 255 : 0)) break;
}

TEST(an_overlapping_copy_reads_before_it_writes) {
    paint_ramps();
    glWindowPos2i(1, 2);
    glCopyPixels(0, 0, 60, 60, GL_COLOR);
    CHECK_PIXEL(60, 61, 236, 236, 100, 200);
    glWindowPos2i(0, 0);
    glCopyPixels(-2, 63, 3, 2, GL_COLOR);
    CHECK_PIXEL(1, 0, 4, 0, 100, 200);
    CHECK_PIXEL(2, 0, 0, 252, 100, 200);
}

TEST(depth_and_stencil_have_their_own_transfer_modes) {
    glWindowPos2i(0, 0);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glPixelTransferf(GL_DEPTH_SCALE, .5f);
    glPixelTransferf(GL_DEPTH_BIAS, .125f);
    glPixelTransferi(GL_INDEX_SHIFT, 1);
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, FLOATS(.5f, 5));
    glDrawPixels(2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, BYTES(1, 130));
    float depths[2];
    glReadPixels(0, 0, 2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    CHECK_FLOATS(depths, 1e-6, .3125f, .625f);
    uint8_t stencil[2];
    glReadPixels(0, 0, 2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencil);
    CHECK_BYTES(stencil, BYTES(7, 11), 2);
    glPixelMapusv(GL_PIXEL_MAP_S_TO_S, 8, (const uint16_t[]){0, 0, 0, 0x1fe, 0, 0, 0, 21});
    glPixelTransferi(GL_MAP_STENCIL, GL_TRUE);
    glReadPixels(0, 0, 2, 1, GL_STENCIL_INDEX, GL_BYTE, stencil);
    CHECK_BYTES(stencil, BYTES(21, 0x7e), 2);
    glPixelStorei(GL_PACK_SKIP_PIXELS, 3);
    stencil[0] = 0x0f;
    glReadPixels(0, 0, 2, 1, GL_STENCIL_INDEX, GL_BITMAP, stencil);
    CHECK_EQ(stencil[0], 0x17);
}

TEST_WITH(missing_buffers_and_wrong_kinds_are_invalid, .flags = FERROGL_NO_DEPTH | FERROGL_NO_STENCIL) {
    void *nothing = guarded_bytes(0);
    const GLenum formats[] = {GL_DEPTH_COMPONENT, GL_STENCIL_INDEX, GL_RGBA_INTEGER};
    EACH(GLenum, format, formats) {
        CHECK_ERROR(GL_INVALID_OPERATION, glDrawPixels(1, 1, *format, GL_INT, nothing));
        CHECK_ERROR(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, *format, GL_INT, nothing));
    }
    CHECK_ERROR(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_COLOR_INDEX, GL_INT, nothing));
    CHECK_ERROR(GL_INVALID_OPERATION, glCopyPixels(0, 0, 1, 1, GL_STENCIL));
    CHECK_ERROR(GL_INVALID_ENUM, glCopyPixels(0, 0, 1, 1, GL_RGBA));
    CHECK_ERROR(GL_INVALID_VALUE, glCopyPixels(0, 0, -1, 1, GL_COLOR));
    CHECK_ERROR(GL_INVALID_VALUE, glDrawPixels(1, -1, GL_RGBA, GL_INT, nothing));
    CHECK_ERROR(GL_INVALID_VALUE, glReadPixels(0, 0, -1, 1, GL_RGBA, GL_INT, nothing));
    CHECK_ERROR(GL_INVALID_VALUE, glBitmap(-1, 1, 0, 0, 0, 0, nothing));
}

TEST_WITH(indices_stay_indices_in_colour_index_mode, .flags = FERROGL_COLOR_INDEX) {
    glWindowPos2i(0, 0);
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawPixels(1, 1, GL_RED, GL_BYTE, BYTES(0)));
    glPixelMapfv(GL_PIXEL_MAP_I_TO_I, 2, FLOATS(200, 301));
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    glDrawPixels(2, 1, GL_COLOR_INDEX, GL_BITMAP, BYTES(0x40));
    glPixelTransferi(GL_MAP_COLOR, GL_FALSE);
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    glWindowPos2i(2, 0);
    glCopyPixels(0, 0, 1, 1, GL_COLOR);
    float read[3];
    glReadPixels(0, 0, 3, 1, GL_COLOR_INDEX, GL_FLOAT, read);
    CHECK_FLOATS(read, 0, 201, 46, 202);
    glPixelMapfv(GL_PIXEL_MAP_I_TO_B, 2, FLOATS(.25f, .5f));
    glReadPixels(0, 0, 3, 1, GL_BLUE, GL_FLOAT, read);
    CHECK_FLOATS(read, 0, .5f, .25f, .25f);
}

TEST(a_read_leaves_pixels_outside_the_window_untouched_and_can_be_inverted) {
    paint_ramps();
    uint8_t read[12];
    memset(read, 9, sizeof read);
    glPixelStorei(GL_PACK_INVERT_MESA, GL_TRUE);
    glReadPixels(-1, 62, 4, 3, GL_GREEN, GL_UNSIGNED_BYTE, read);
    CHECK_BYTES(read, BYTES(9, 9, 9, 9, 9, 252, 252, 252, 9, 248, 248, 248), 12);
}

TEST(a_pack_buffer_takes_offsets_and_has_three_errors) {
    paint_ramps();
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER, 4, NULL, GL_STREAM_READ);
    CHECK_OK(glReadPixels(1, 2, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, (void *)1));
    CHECK_ERROR(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, (void *)2));
    CHECK_ERROR(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_RED, GL_SHORT, (void *)1));
    CHECK_BYTES(glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY), BYTES(0, 4, 8, 100), 4);
    CHECK_ERROR(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_RED, GL_BYTE, NULL));
}

TEST(a_bitmap_has_an_origin_and_moves_the_raster_position) {
    glColor3f(1, 0, 0);
    glWindowPos2i(10, 10);
    glBitmap(0, 0, 0, 0, 5, 1, NULL);
    glBitmap(2, 1, 3, 2, 7, 0, BYTES(0x7f));
    CHECK_PIXEL(12, 9, 0, 0, 0, 0);
    CHECK_PIXEL(13, 9, 255, 0, 0, 255);
    CHECK_PIXEL(14, 9, 0, 0, 0, 0);
    float position[4];
    glGetFloatv(GL_CURRENT_RASTER_POSITION, position);
    CHECK_FLOATS(position, 0, 22, 11);
}

TEST(the_stipple_is_unpacked_and_packed_like_a_bitmap) {
    uint8_t *mask = guarded_bytes(128), *read = guarded_bytes(128);
    mask[4] = 0x40;
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glPolygonStipple(mask);
    glEndList();
    glPixelStorei(GL_PACK_LSB_FIRST, GL_TRUE);
    glGetPolygonStipple(read);
    CHECK_BYTES(read, BYTES(0, 0, 0, 0, 2, 0), 6);
    glEnable(GL_POLYGON_STIPPLE);
    glRectf(-1, -1, 1, 1);
    CHECK_PIXEL(33, 33, 255, 255, 255, 255);
    CHECK_PIXEL(32, 33, 0, 0, 0, 0);
}

TEST(rectangles_give_one_feedback_token_each) {
    float buffer[6];
    glFeedbackBuffer(6, GL_2D, buffer);
    glWindowPos2i(3, 4);
    glRenderMode(GL_FEEDBACK);
    glDrawPixels(512, 512, GL_RED, GL_BYTE, guarded_bytes(512 * 512));
    glCopyPixels(0, 0, 4, 4, GL_COLOR);
    CHECK_EQ(glRenderMode(GL_RENDER), 6);
    CHECK_FLOATS(buffer, 0, GL_DRAW_PIXEL_TOKEN, 3, 4, GL_COPY_PIXEL_TOKEN, 3, 4);
    CHECK_PIXEL(3, 4, 0, 0, 0, 0);
}
