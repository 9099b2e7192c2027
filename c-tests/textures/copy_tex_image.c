/* glCopyTexImage2D and its kin. */

#include "texture_checks.h"

#define OLD_DRIVER .version = "1.2"

static void copy(GLenum internal, int x, int y, int width, int height, int border) {
    glCopyTexImage2D(GL_TEXTURE_2D, 0, internal, x, y, width, height, border);
}

TEST_WITH(bad_arguments_are_refused_and_keep_the_image, OLD_DRIVER) {
    copy(GL_RGB, 0, 0, 8, 8, 0);
    const GLenum targets[] = {GL_TEXTURE_1D, GL_PROXY_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP_POSITIVE_X};
    EACH(GLenum, target, targets) CHECK_ERROR(GL_INVALID_ENUM, glCopyTexImage2D(*target, 0, GL_RGB, 0, 0, 4, 4, 0));
    const GLenum internals[] = {0, 1, 2, 3, 4, GL_BGR, GL_DEPTH_COMPONENT, GL_COLOR_INDEX8_EXT};
    EACH(GLenum, internal, internals) CHECK_ERROR(GL_INVALID_ENUM, copy(*internal, 0, 0, 4, 4, 0));
    CHECK_ERROR(GL_INVALID_VALUE, glCopyTexImage2D(GL_TEXTURE_2D, -1, GL_RGB, 0, 0, 4, 4, 0));
    CHECK_ERROR(GL_INVALID_VALUE, glCopyTexImage2D(GL_TEXTURE_2D, 15, GL_RGB, 0, 0, 1, 1, 0));
    const int sizes[] = {-1, 3, 6, 32768};
    EACH(int, size, sizes) {
        CHECK_ERROR(GL_INVALID_VALUE, copy(GL_RGB, 0, 0, *size, 4, 0));
        CHECK_ERROR(GL_INVALID_VALUE, copy(GL_RGB, 0, 0, 4, *size, 0));
    }
    CHECK_ERROR(GL_INVALID_VALUE, copy(GL_RGB, 0, 0, 8, 8, 1));
    CHECK_ERROR(GL_INVALID_VALUE, copy(GL_RGB, 0, 0, 8, 8, 2));
    CHECK_ERROR(GL_INVALID_VALUE, copy(GL_RGB, 0, 0, 2, 2, -1));
    CHECK_ERROR(GL_INVALID_OPERATION, glBegin(GL_POINTS), copy(GL_RGB, 0, 0, 4, 4, 0), glEnd());
    CHECK_EQ(width_of(GL_TEXTURE_2D), 8);
}

TEST_WITH(every_internal_format_selects_its_components, OLD_DRIVER) {
    paint_ramps();
    for (const Internal *internal = INTERNALS + 4; internal < INTERNALS + OPENGL_1_1_FORMATS; internal++) {
        describe_case("internal format %#x", internal->token);
        copy(internal->token, 3, 5, 1, 1, 0);
        Group expected = selected((Group){{12 / 255., 20 / 255., 100 / 255., 200 / 255.}}, internal->components);
        CHECK_COLORS(GL_TEXTURE_2D, expected.v[0], expected.v[1], expected.v[2], expected.v[3]);
    }
}

TEST_WITH(lower_window_coordinates_are_lower_texels_and_sizes_include_the_border, OLD_DRIVER) {
    paint_ramps();
    glCopyTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 10, 20, 6, 4, 1);
    if (!CHECK_EQ(texels_in(GL_TEXTURE_2D, 1), 24)) return;
    const uint8_t *texels = level_texels(GL_TEXTURE_2D, 1, GL_UNSIGNED_BYTE);
    for (int i = 0; i < 24; i++) CHECK_BYTES(texels + 4 * i, BYTES(4 * (10 + i % 6), 4 * (20 + i / 6), 100, 200), 4);
}

TEST_WITH(the_read_buffer_is_the_source, OLD_DRIVER, .flags = FERROGL_DOUBLE_BUFFER) {
    paint_ramps();
    copy(GL_RGBA, 1, 1, 1, 1, 0);
    CHECK_TEXELS(GL_TEXTURE_2D, 4, 4, 100, 200);
    glReadBuffer(GL_FRONT);
    copy(GL_RGBA, 1, 1, 1, 1, 0);
    CHECK_TEXELS(GL_TEXTURE_2D, 0, 0, 0, 0);
}

TEST_WITH(a_buffer_without_alpha_gives_one, .flags = FERROGL_NO_ALPHA) {
    paint_ramps();
    copy(GL_RGBA, 1, 1, 1, 1, 0);
    CHECK_TEXELS(GL_TEXTURE_2D, 4, 4, 100, 255);
}

TEST_WITH(pixels_outside_the_window_are_zero_in_a_new_image_and_kept_in_an_old_one, OLD_DRIVER) {
    paint_ramps();
    copy(GL_RGBA, 8, 0, 2, 1, 0);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 63, 1, 2, 1);
    CHECK_TEXELS(GL_TEXTURE_2D, 252, 4, 100, 200, 36, 0, 100, 200);
    copy(GL_RGBA, -1, 2, 2, 1, 0);
    CHECK_TEXELS(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 8, 100, 200);
    const int far[] = {INT32_MIN, INT32_MAX};
    EACH(int, at, far) {
        copy(GL_RGBA, *at, *at, 2, 1, 0);
        CHECK_TEXELS(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 0, 0, 0);
    }
}

TEST_WITH(transfer_modes_apply_and_storage_modes_do_not, OLD_DRIVER) {
    paint_ramps();
    set_store(false, (Store){.alignment = 8, .skip_pixels = 3, .skip_rows = 2});
    glPixelZoom(3, 3);
    glPixelTransferf(GL_RED_SCALE, 2);
    glPixelTransferf(GL_GREEN_BIAS, 2);
    glPixelTransferf(GL_POST_COLOR_MATRIX_BLUE_SCALE, .5f);
    copy(GL_RGBA, 5, 5, 1, 1, 0);
    CHECK_TEXELS(GL_TEXTURE_2D, 40, 255, 50, 200);
}

TEST_WITH(the_size_is_checked_after_convolution, OLD_DRIVER) {
    paint_ramps();
    glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_LUMINANCE, 2, 1, GL_LUMINANCE, GL_FLOAT, FLOATS(.5f, .5f));
    glEnable(GL_CONVOLUTION_2D);
    CHECK_ERROR(GL_INVALID_VALUE, copy(GL_RGBA, 0, 0, 4, 1, 0));
    copy(GL_RGBA, 1, 0, 3, 1, 0);
    CHECK_TEXELS(GL_TEXTURE_2D, 6, 0, 100, 200, 10, 0, 100, 200);
}

TEST_WITH(a_size_of_zero_gives_the_null_texture, OLD_DRIVER) {
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    for (int i = 0; i < 4; i++) {
        upload(GL_RGB, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, BYTES(0, 0, 0));
        CHECK_OK(copy(GL_RGB, 0, 0, i & 1 ? 0 : 4, i & 1 ? 4 : 0, i / 2));
        draw_at(0, 0, 0);
        CHECK_PIXEL(5, 5, 255, 255, 255, 255);
    }
}

TEST(the_other_forms_copy_into_rows_and_slices) {
    paint_ramps();
    glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 1, 2, 2, 0);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 1, 9, 9, 1);
    CHECK_TEXELS(GL_TEXTURE_1D, 4, 8, 100, 255, 36, 36, 100, 255);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 2, 0, GL_RGBA, GL_FLOAT, NULL);
    glCopyTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 1, 3, 4, 1, 1);
    CHECK_TEXELS(GL_TEXTURE_3D, 0, 0, 0, 0, 12, 16, 100, 200);
    CHECK_ERROR(GL_INVALID_VALUE, glCopyTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 2, 3, 4, 1, 1));
}

TEST(depth_formats_copy_the_depth_buffer) {
    glClearDepth(.25);
    glClearStencil(7);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    copy(GL_DEPTH24_STENCIL8, 0, 0, 1, 1, 0);
    uint32_t texel;
    glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &texel);
    CHECK_EQ(texel, 0x40000007);
    use_context(4, 4, (FerroglOptions){.flags = FERROGL_NO_DEPTH});
    CHECK_ERROR(GL_INVALID_OPERATION, copy(GL_DEPTH_COMPONENT, 0, 0, 1, 1, 0));
}

TEST_WITH(a_colour_index_buffer_is_copied_through_the_maps, .flags = FERROGL_COLOR_INDEX) {
    glClearIndex(3);
    glClear(GL_COLOR_BUFFER_BIT);
    glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 4, FLOATS(0, 0, 0, 1));
    copy(GL_RGB, 0, 0, 1, 1, 0);
    CHECK_TEXELS(GL_TEXTURE_2D, 0, 255, 0, 255);
}
