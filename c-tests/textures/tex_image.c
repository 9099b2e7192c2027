/* glTexImage1D and glTexImage2D as a driver of OpenGL 1.2 has them, and what other contexts change. */

#include "texture_checks.h"

#define OLD_DRIVER .version = "1.2"

static const GLenum TARGETS[2][2] = {{GL_TEXTURE_1D, GL_PROXY_TEXTURE_1D}, {GL_TEXTURE_2D, GL_PROXY_TEXTURE_2D}};

typedef struct {
    int level;
    GLint internal;
    int width, border;
    GLenum format, type;
} Arguments;

#define WITH(...) with((Arguments){__VA_ARGS__})

/* Members that are left out get valid values. */
static Arguments with(Arguments a) {
    return (Arguments){a.level,  a.internal ? a.internal : GL_RGBA, a.width ? a.width : 4,
                       a.border, a.format ? a.format : GL_RGBA,     a.type ? a.type : GL_UNSIGNED_BYTE};
}

static void specify(int dimensions, GLenum target, Arguments a) {
    if (dimensions == 1) glTexImage1D(target, a.level, a.internal, a.width, a.border, a.format, a.type, NULL);
    else glTexImage2D(target, a.level, a.internal, a.width, 2 + 2 * a.border, a.border, a.format, a.type, NULL);
}

/* Both commands, on the texture and on its proxy: the error is raised and the old image stays. */
static void check_refused(GLenum error, Arguments a) {
    for (int i = 0; i < 4; i++) {
        GLenum target = TARGETS[i / 2][i % 2];
        describe_case("target %#x, level %d, internal format %#x, width %d, border %d, format %#x, type %#x", target,
                      a.level, a.internal, a.width, a.border, a.format, a.type);
        specify(1 + i / 2, target, WITH(.width = 8));
        CHECK_ERROR(error, specify(1 + i / 2, target, a));
        CHECK_EQ(width_of(target), 8);
    }
}

TEST_WITH(other_targets_are_invalid, OLD_DRIVER) {
    const GLenum others[] = {0, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP_POSITIVE_X, GL_TEXTURE_RECTANGLE,
                             GL_PROXY_TEXTURE_3D};
    for (int d = 1; d <= 2; d++) {
        EACH(GLenum, target, others) CHECK_ERROR(GL_INVALID_ENUM, specify(d, *target, WITH(0)));
        EACH(GLenum, target, TARGETS[2 - d]) CHECK_ERROR(GL_INVALID_ENUM, specify(d, *target, WITH(0)));
    }
}

TEST_WITH(bad_formats_and_types_are_invalid, OLD_DRIVER) {
    const GLenum formats[] = {GL_STENCIL_INDEX, GL_DEPTH_COMPONENT, GL_INTENSITY, GL_RG, GL_ABGR_EXT, GL_RGBA8};
    const GLenum types[] = {GL_DOUBLE, GL_HALF_FLOAT, GL_2_BYTES, GL_UNSIGNED_INT_24_8, GL_BITMAP};
    EACH(GLenum, format, formats) check_refused(GL_INVALID_ENUM, WITH(.format = *format));
    EACH(GLenum, type, types) check_refused(GL_INVALID_ENUM, WITH(.type = *type));
}

TEST_WITH(packed_types_need_their_formats, OLD_DRIVER) {
    const GLenum formats[] = {GL_COLOR_INDEX, GL_RED, GL_LUMINANCE_ALPHA, GL_RGB, GL_BGR, GL_RGBA, GL_BGRA};
    EACH(Type, type, TYPES) EACH(GLenum, format, formats) {
        if (field_count(type) < 3 || type->numeric == REAL) continue;
        Arguments a = WITH(.format = *format, .type = type->token);
        if (field_count(type) == 3 ? *format == GL_RGB : *format == GL_RGBA || *format == GL_BGRA)
            CHECK_OK(specify(2, GL_TEXTURE_2D, a));
        else
            check_refused(GL_INVALID_OPERATION, a);
    }
}

TEST_WITH(bad_numbers_are_invalid, OLD_DRIVER) {
    CHECK_EQ(get_integer(GL_MAX_TEXTURE_SIZE), 16384);
    const Arguments bad[] = {
        WITH(.level = -1), WITH(.level = 15), WITH(.width = -1), WITH(.width = 3), WITH(.width = 100),
        WITH(.width = 8, .border = 1), WITH(.width = 2, .border = 1), WITH(.width = 1, .border = 1),
        WITH(.width = 8, .border = 2), WITH(.width = 2, .border = -1),
        WITH(.internal = 5), WITH(.internal = -1), WITH(.internal = GL_BGRA), WITH(.internal = GL_RGBA16F),
        WITH(.internal = GL_DEPTH_COMPONENT16), WITH(.internal = GL_COMPRESSED_RGB),
    };
    EACH(Arguments, a, bad) check_refused(GL_INVALID_VALUE, *a);
    for (int d = 1; d <= 2; d++) {
        CHECK_OK(specify(d, TARGETS[d - 1][0], WITH(.width = 16386, .border = 1)));
        CHECK_ERROR(GL_INVALID_VALUE, specify(d, TARGETS[d - 1][0], WITH(.width = 32768)));
    }
    CHECK_OK(glTexImage2D(GL_TEXTURE_2D, 14, 4, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL));
    const int heights[] = {-1, 3, 32768};
    EACH(int, height, heights) CHECK_ERROR(GL_INVALID_VALUE, upload(4, 1, *height, GL_RGBA, GL_FLOAT, NULL));
}

TEST(any_size_is_valid_with_the_extension) {
    CHECK_OK(upload(GL_RGB, 100, 3, GL_RGB, GL_UNSIGNED_BYTE, NULL));
    use_context(4, 4, (FerroglOptions){.version = "1.5", .extensions = "-GL_ARB_texture_non_power_of_two"});
    CHECK_ERROR(GL_INVALID_VALUE, upload(GL_RGB, 100, 4, GL_RGB, GL_UNSIGNED_BYTE, NULL));
}

TEST_WITH(images_cannot_be_specified_inside_a_primitive, OLD_DRIVER) {
    for (int d = 1; d <= 2; d++) {
        CHECK_ERROR(GL_INVALID_OPERATION, glBegin(GL_POINTS), specify(d, TARGETS[d - 1][0], WITH(0)), glEnd());
        CHECK_EQ(width_of(TARGETS[d - 1][0]), 0);
    }
}

TEST_WITH(every_internal_format_reports_its_components_and_keeps_their_precision, OLD_DRIVER) {
    for (const Internal *internal = INTERNALS; internal < INTERNALS + OPENGL_1_1_FORMATS; internal++) {
        describe_case("internal format %#x", internal->token);
        const float color[4] = {.12345f, .34567f, .56789f, .78901f};
        upload(internal->token, 1, 1, GL_RGBA, GL_FLOAT, color);
        glTexImage2D(GL_PROXY_TEXTURE_2D, 0, internal->token, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL);
        CHECK_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT), internal->token);
        const float *texel = level_texels(GL_TEXTURE_2D, 0, GL_FLOAT);
        for (const char *c = "rgbali"; *c; c++) {
            int bits = level_parameter(GL_TEXTURE_2D, 0, size_name(*c));
            CHECK_EQ(bits > 0, holds(internal->components, *c));
            CHECK_EQ(level_parameter(GL_PROXY_TEXTURE_2D, 0, size_name(*c)), bits);
            double max = ldexp(1, bits) - 1;
            if (bits) CHECK_NEAR(texel[slot_of(*c)], round(color[slot_of(*c)] * max) / max, 1e-7);
        }
    }
}

TEST_WITH(component_counts_select_red_and_then_alpha, OLD_DRIVER) {
    const uint8_t expected[4][4] = {{10, 0, 0, 255}, {10, 0, 0, 40}, {10, 20, 30, 255}, {10, 20, 30, 40}};
    for (int count = 1; count <= 4; count++) {
        upload(count, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BYTES(10, 20, 30, 40));
        CHECK_BYTES(level_texels(GL_TEXTURE_2D, 0, GL_UNSIGNED_BYTE), expected[count - 1], 4);
    }
}

TEST_WITH(each_format_assembles_its_elements, OLD_DRIVER) {
    const struct {
        GLenum format;
        uint8_t rgba[4];
    } rows[] = {
        {GL_RED, {1, 0, 0, 255}}, {GL_GREEN, {0, 1, 0, 255}},     {GL_BLUE, {0, 0, 1, 255}},
        {GL_ALPHA, {0, 0, 0, 1}}, {GL_LUMINANCE, {1, 1, 1, 255}}, {GL_LUMINANCE_ALPHA, {1, 1, 1, 2}},
        {GL_RGB, {1, 2, 3, 255}}, {GL_BGR, {3, 2, 1, 255}},       {GL_RGBA, {1, 2, 3, 4}},
        {GL_BGRA, {3, 2, 1, 4}},  {GL_ARGB_I3D, {2, 3, 4, 1}},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        glTexImage1D(GL_TEXTURE_1D, 0, 4, 1, 0, rows[i].format, GL_UNSIGNED_BYTE, BYTES(1, 2, 3, 4));
        CHECK_BYTES(level_texels(GL_TEXTURE_1D, 0, GL_UNSIGNED_BYTE), rows[i].rgba, 4);
    }
}

TEST_WITH(chrominance_is_shared_or_averaged, OLD_DRIVER) {
    const uint8_t chrominance_first[] = {10, 1, 20, 2, 30, 3, 60, 4}, luminance_first[] = {1, 10, 2, 20, 3, 30, 4, 60};
    for (int reversed = 0; reversed < 2; reversed++) {
        const uint8_t *pixels = reversed ? luminance_first : chrominance_first;
        glTexImage1D(GL_TEXTURE_1D, 0, 4, 4, 0, GL_422_EXT + reversed, GL_UNSIGNED_BYTE, pixels);
        CHECK_TEXELS(GL_TEXTURE_1D, 1, 10, 20, 255, 2, 10, 20, 255, 3, 30, 60, 255, 4, 30, 60, 255);
        glTexImage1D(GL_TEXTURE_1D, 0, 4, 4, 0, GL_422_AVERAGE_EXT + reversed, GL_UNSIGNED_BYTE, pixels);
        CHECK_TEXELS(GL_TEXTURE_1D, 1, 10, 20, 255, 2, 20, 40, 255, 3, 30, 60, 255, 4, 30, 60, 255);
    }
    glTexImage1D(GL_TEXTURE_1D, 0, 4, 1, 0, GL_422_EXT, GL_UNSIGNED_BYTE, chrominance_first);
    CHECK_TEXELS(GL_TEXTURE_1D, 1, 10, 0, 255);
}

TEST_WITH(signed_integers_span_minus_one_to_one_and_miss_zero, OLD_DRIVER) {
    upload(GL_RGBA16, 1, 1, GL_RGBA, GL_BYTE, (const int8_t[]){127, 0, -128, 64});
    CHECK_COLORS(GL_TEXTURE_2D, 1, 1 / 255.f, 0, 129 / 255.f);
    glPixelTransferf(GL_BLUE_SCALE, -1);
    upload(GL_RGBA16, 1, 1, GL_BLUE, GL_BYTE, (const int8_t[]){-128});
    CHECK_COLORS(GL_TEXTURE_2D, 0, 0, 1, 1);
}

TEST_WITH(indices_are_shifted_offset_and_mapped, OLD_DRIVER) {
    glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 8, FLOATS(0, .1f, .2f, .3f, .4f, .5f, .6f, 7));
    glPixelMapusv(GL_PIXEL_MAP_I_TO_A, 2, (const uint16_t[]){0, 65535});
    glPixelTransferf(GL_RED_SCALE, 0); /* Indices skip scale and bias. */
    glPixelTransferi(GL_INDEX_SHIFT, 1);
    glPixelTransferi(GL_INDEX_OFFSET, 3);
    upload(GL_RGBA16, 2, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, BYTES(2, 3));
    CHECK_COLORS(GL_TEXTURE_2D, 1, 0, 0, 1, .1f, 0, 0, 1);
    glPixelTransferi(GL_INDEX_SHIFT, -2);
    glPixelTransferi(GL_INDEX_OFFSET, -1);
    upload(GL_RGBA16, 2, 1, GL_COLOR_INDEX, GL_FLOAT, FLOATS(12, 16));
    CHECK_COLORS(GL_TEXTURE_2D, .2f, 0, 0, 0, .3f, 0, 0, 1);
}

TEST_WITH(bitmaps_follow_the_bit_order, OLD_DRIVER) {
    glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 2, FLOATS(0, 1));
    upload(GL_RGB, 2, 1, GL_COLOR_INDEX, GL_BITMAP, BYTES(0x82));
    CHECK_TEXELS(GL_TEXTURE_2D, 0, 255, 0, 255, 0, 0, 0, 255);
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    upload(GL_RGB, 2, 1, GL_COLOR_INDEX, GL_BITMAP, BYTES(0x82));
    CHECK_TEXELS(GL_TEXTURE_2D, 0, 0, 0, 255, 0, 255, 0, 255);
}

TEST_WITH(scale_and_bias_follow_assembly_and_are_clamped, OLD_DRIVER) {
    glPixelTransferf(GL_RED_SCALE, -1);
    glPixelTransferf(GL_GREEN_SCALE, 4);
    glPixelTransferf(GL_BLUE_BIAS, .25f);
    glPixelTransferf(GL_ALPHA_BIAS, -.25f);
    upload(GL_RGBA16, 1, 1, GL_LUMINANCE, GL_FLOAT, FLOATS(.5f));
    CHECK_COLORS(GL_TEXTURE_2D, 0, 1, .75f, .75f);
}

TEST_WITH(a_proxy_reads_nothing_and_changes_no_texture, OLD_DRIVER) {
    glTexImage2D(GL_PROXY_TEXTURE_2D, 2, GL_RGB10, 66, 34, 1, GL_RGBA, GL_FLOAT, guarded_bytes(0));
    CHECK_EQ(level_parameter(GL_PROXY_TEXTURE_2D, 2, GL_TEXTURE_WIDTH), 66);
    CHECK_EQ(level_parameter(GL_PROXY_TEXTURE_2D, 2, GL_TEXTURE_HEIGHT), 34);
    CHECK_EQ(level_parameter(GL_PROXY_TEXTURE_2D, 2, GL_TEXTURE_BORDER), 1);
    CHECK_EQ(level_parameter(GL_TEXTURE_2D, 2, GL_TEXTURE_WIDTH), 0);
    CHECK_ERROR(GL_INVALID_ENUM, glGetTexImage(GL_PROXY_TEXTURE_2D, 2, GL_RGBA, GL_FLOAT, guarded_bytes(0)));
}

TEST_WITH(a_proxy_that_does_not_fit_has_all_its_state_zero, OLD_DRIVER) {
    const GLenum names[] = {GL_TEXTURE_WIDTH,    GL_TEXTURE_HEIGHT,     GL_TEXTURE_BORDER,
                            GL_TEXTURE_RED_SIZE, GL_TEXTURE_ALPHA_SIZE, GL_TEXTURE_INTERNAL_FORMAT};
    for (int d = 1; d <= 2; d++)
        for (int level = 0; level < 3; level++) {
            GLenum proxy = TARGETS[d - 1][1];
            CHECK_OK(specify(d, proxy, WITH(.level = level, .width = (16384 >> level) + 2, .border = 1)));
            EACH(GLenum, name, names) CHECK(level_parameter(proxy, level, *name) > 0);
            CHECK_OK(specify(d, proxy, WITH(.level = level, .width = (32768 >> level) + 2, .border = 1)));
            EACH(GLenum, name, names) CHECK_EQ(level_parameter(proxy, level, *name), 0);
        }
}

TEST_WITH(a_null_pointer_gives_zeros_that_subimages_fill, OLD_DRIVER) {
    upload(4, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, BYTES(9, 9, 9, 9, 9, 9, 9, 9));
    upload(4, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BYTES(1, 2, 3, 4));
    CHECK_TEXELS(GL_TEXTURE_2D, 0, 0, 0, 0, 1, 2, 3, 4);
}

TEST_WITH(subimages_may_reach_into_the_border_and_no_further, OLD_DRIVER) {
    CHECK_ERROR(GL_INVALID_OPERATION, glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, GL_RED, GL_BYTE, NULL));
    glTexImage1D(GL_TEXTURE_1D, 0, GL_ALPHA, 3, 1, GL_ALPHA, GL_UNSIGNED_BYTE, BYTES(1, 2, 3));
    glTexSubImage1D(GL_TEXTURE_1D, 0, -1, 2, GL_ALPHA, GL_UNSIGNED_BYTE, BYTES(7, 8));
    const int bad[][2] = {{-2, 1}, {1, 2}, {0, -1}, {INT32_MAX, INT32_MAX}};
    for (int i = 0; i < COUNT(bad); i++)
        CHECK_ERROR(GL_INVALID_VALUE,
                    glTexSubImage1D(GL_TEXTURE_1D, 0, bad[i][0], bad[i][1], GL_RED, GL_BYTE, BYTES(0)));
    CHECK_TEXELS(GL_TEXTURE_1D, 0, 0, 0, 7, 0, 0, 0, 8, 0, 0, 0, 3);
}

TEST_WITH(the_image_goes_to_the_active_unit, OLD_DRIVER) {
    CHECK_EQ(get_integer(GL_MAX_TEXTURE_UNITS), 8);
    for (int unit = 0; unit < 8; unit++) {
        glActiveTextureARB(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, 100 + unit);
        upload(4, 1 << unit, 1, GL_RGBA, GL_FLOAT, NULL);
    }
    for (int unit = 0; unit < 8; unit++) {
        glActiveTextureARB(GL_TEXTURE0 + unit);
        CHECK_EQ(width_of(GL_TEXTURE_2D), 1 << unit);
    }
}

TEST_WITH(version_1_0_has_only_component_counts_and_no_proxies, .version = "1.0") {
    CHECK_OK(specify(2, GL_TEXTURE_2D, WITH(.internal = 3)));
    CHECK_ERROR(GL_INVALID_VALUE, specify(2, GL_TEXTURE_2D, WITH(.internal = GL_RGB)));
    CHECK_ERROR(GL_INVALID_VALUE, specify(1, GL_TEXTURE_1D, WITH(.internal = GL_RGBA8)));
    for (int d = 1; d <= 2; d++) CHECK_ERROR(GL_INVALID_ENUM, specify(d, TARGETS[d - 1][1], WITH(.internal = 3)));
    CHECK_ERROR(GL_INVALID_OPERATION, glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 1, 1, 0));
}

TEST(version_1_1_gets_each_newer_token_from_its_extension) {
    const struct {
        const char *extension;
        Arguments a;
    } rows[] = {
        {"+GL_EXT_bgra", WITH(.format = GL_BGR)},
        {"+GL_EXT_bgra", WITH(.format = GL_BGRA)},
        {"+GL_I3D_argb", WITH(.format = GL_ARGB_I3D)},
        {"+GL_EXT_422_pixels", WITH(.format = GL_422_REV_AVERAGE_EXT)},
    };
    for (int has = 0; has < 2; has++) {
        for (int i = 0; i < COUNT(rows); i++) {
            use_context(4, 4, (FerroglOptions){.version = "1.1", .extensions = has ? rows[i].extension : "-all"});
            CHECK_ERROR(has ? GL_NO_ERROR : GL_INVALID_ENUM, specify(1, GL_TEXTURE_1D, rows[i].a));
        }
        use_context(4, 4, (FerroglOptions){.version = "1.1", .extensions = has ? "+GL_EXT_packed_pixels" : "-all"});
        EACH(Type, type, TYPES) {
            if (field_count(type) < 3 || type->numeric == REAL) continue;
            Arguments a = WITH(.format = field_count(type) == 3 ? GL_RGB : GL_RGBA, .type = type->token);
            CHECK_ERROR(has ? GL_NO_ERROR : GL_INVALID_ENUM, specify(2, GL_TEXTURE_2D, a));
        }
    }
}

TEST(the_imaging_stages_come_with_their_extensions) {
    for (int has = 0; has < 2; has++) {
        const char *names = "+GL_EXT_color_table +GL_EXT_color_matrix +GL_EXT_convolution +GL_I3D_color_clamp";
        use_context(4, 4, (FerroglOptions){.version = "1.1", .extensions = has ? names : "-all"});
        GLenum error = has ? GL_NO_ERROR : GL_INVALID_ENUM;
        CHECK_ERROR(error, glEnable(GL_POST_CONVOLUTION_COLOR_TABLE));
        CHECK_ERROR(error, glEnable(GL_CONVOLUTION_1D));
        CHECK_ERROR(error, glMatrixMode(GL_COLOR));
        CHECK_ERROR(error, glPixelTransferf(GL_RED_MAX_CLAMP_INGR, .5f));
        CHECK_ERROR(has ? GL_NO_ERROR : GL_INVALID_OPERATION,
                    glColorTableEXT(GL_COLOR_TABLE, GL_RGB, 1, GL_RED, GL_FLOAT, FLOATS(1)));
    }
}

TEST(a_list_keeps_the_pixels_and_the_storage_modes_but_not_the_transfer_modes) {
    uint8_t pixels[] = {1, 2, 3, 4, 5, 6, 7, 8};
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glNewList(1, GL_COMPILE);
    upload(GL_RGBA, 1, 2, GL_ALPHA, GL_UNSIGNED_BYTE, pixels);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, 4, 8, 8, 0, GL_RGBA, GL_FLOAT, guarded_bytes(0));
    CHECK_OK(upload(5, 1, 1, GL_DOUBLE, GL_DOUBLE, guarded_bytes(0)));
    CHECK_OK(upload(4, 100000, 1, GL_RGBA, GL_FLOAT, guarded_bytes(0)));
    glEndList();
    CHECK_EQ(width_of(GL_TEXTURE_2D), 0);
    CHECK_EQ(width_of(GL_PROXY_TEXTURE_2D), 8);
    memset(pixels, 0, sizeof pixels);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 3);
    glPixelTransferf(GL_RED_BIAS, 1);
    CHECK_ERROR(GL_INVALID_ENUM, glCallList(1));
    CHECK_TEXELS(GL_TEXTURE_2D, 255, 0, 0, 2, 255, 0, 0, 6);
}

static void upload_twice(GLint internal, GLenum type, const void *pixels) {
    for (int i = 0; i < 2; i++) upload(internal, 1, 1, GL_RGBA, type, pixels);
}

TEST(an_upload_like_the_last_still_heeds_all_that_changed_between_them) {
    const uint8_t texel[] = {10, 20, 30, 40, 50, 60, 70, 80};
    upload_twice(GL_RGBA, GL_UNSIGNED_BYTE, texel);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    upload(GL_RGBA, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, texel);
    CHECK_TEXELS(GL_TEXTURE_2D, 50, 60, 70, 80);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
    glPixelTransferf(GL_RED_MAX_CLAMP_INGR, 0);
    upload(GL_RGBA, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, texel);
    CHECK_TEXELS(GL_TEXTURE_2D, 0, 20, 30, 40);
    glPixelTransferf(GL_RED_MAX_CLAMP_INGR, 1);
    CHECK_ERROR(GL_INVALID_VALUE, glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, texel));
    CHECK_ERROR(GL_INVALID_VALUE, glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE, texel));
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, guarded_bytes(0));
    upload_twice(GL_ALPHA, GL_UNSIGNED_BYTE, texel);
    CHECK_TEXELS(GL_TEXTURE_2D, 0, 0, 0, 40);

    glBindTexture(GL_TEXTURE_2D, 1);
    upload_twice(GL_RGBA8, GL_UNSIGNED_INT_8_8_8_8, (const uint32_t[]){0x01020304});
    glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
    upload(GL_RGBA8, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (const uint32_t[]){0x01020304});
    CHECK_TEXELS(GL_TEXTURE_2D, 4, 3, 2, 1);
    glBindTexture(GL_TEXTURE_2D, 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (const uint32_t[]){0x01020304});
    CHECK_TEXELS(GL_TEXTURE_2D, 0, 0, 0, 1);

    glBindTexture(GL_TEXTURE_2D, 1);
    upload_twice(GL_RGBA8, GL_UNSIGNED_BYTE, texel);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 1, 1);
    CHECK_ERROR(GL_INVALID_OPERATION, upload(GL_RGBA8, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, texel));
}
