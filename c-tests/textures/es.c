/* glTexImage2D in OpenGL ES 3.0. */

#include "texture_checks.h"

#define ES .version = "es3.0"

typedef struct {
    GLenum internal, format, types[3];
    bool is_renderable;
} Row;

#define BYTES_OF(suffix, type, renders)                                                            \
    {GL_R##suffix, GL_RED, {type}, renders}, {GL_RG##suffix, GL_RG, {type}, renders},              \
        {GL_RGB##suffix, GL_RGB, {type}, renders}, {GL_RGBA##suffix, GL_RGBA, {type}, renders}
#define INTEGERS(suffix, type)                                                                     \
    {GL_R##suffix, GL_RED_INTEGER, {type}, true}, {GL_RG##suffix, GL_RG_INTEGER, {type}, true},    \
        {GL_RGB##suffix, GL_RGB_INTEGER, {type}, false}, {GL_RGBA##suffix, GL_RGBA_INTEGER, {type}, true}

/* OpenGL ES 3.0, tables 3.2 and 3.13. */
static const Row ROWS[] = {
    {GL_RGB, GL_RGB, {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT_5_6_5}, true},
    {GL_RGBA, GL_RGBA, {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT_4_4_4_4, GL_UNSIGNED_SHORT_5_5_5_1}, true},
    {GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA, {GL_UNSIGNED_BYTE}, false},
    {GL_LUMINANCE, GL_LUMINANCE, {GL_UNSIGNED_BYTE}, false},
    {GL_ALPHA, GL_ALPHA, {GL_UNSIGNED_BYTE}, false},
    BYTES_OF(8, GL_UNSIGNED_BYTE, true), BYTES_OF(8_SNORM, GL_BYTE, false),
    BYTES_OF(16F, GL_HALF_FLOAT, false), BYTES_OF(16F, GL_FLOAT, false), BYTES_OF(32F, GL_FLOAT, false),
    INTEGERS(8UI, GL_UNSIGNED_BYTE), INTEGERS(16UI, GL_UNSIGNED_SHORT), INTEGERS(32UI, GL_UNSIGNED_INT),
    INTEGERS(8I, GL_BYTE), INTEGERS(16I, GL_SHORT), INTEGERS(32I, GL_INT),
    {GL_SRGB8, GL_RGB, {GL_UNSIGNED_BYTE}, false},
    {GL_SRGB8_ALPHA8, GL_RGBA, {GL_UNSIGNED_BYTE}, true},
    {GL_RGB565, GL_RGB, {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT_5_6_5}, true},
    {GL_R11F_G11F_B10F, GL_RGB, {GL_UNSIGNED_INT_10F_11F_11F_REV, GL_HALF_FLOAT, GL_FLOAT}, false},
    {GL_RGB9_E5, GL_RGB, {GL_UNSIGNED_INT_5_9_9_9_REV, GL_HALF_FLOAT, GL_FLOAT}, false},
    {GL_RGB5_A1, GL_RGBA, {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT_5_5_5_1, GL_UNSIGNED_INT_2_10_10_10_REV}, true},
    {GL_RGBA4, GL_RGBA, {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT_4_4_4_4}, true},
    {GL_RGB10_A2, GL_RGBA, {GL_UNSIGNED_INT_2_10_10_10_REV}, true},
    {GL_RGB10_A2UI, GL_RGBA_INTEGER, {GL_UNSIGNED_INT_2_10_10_10_REV}, true},
    {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, {GL_UNSIGNED_SHORT, GL_UNSIGNED_INT}, false},
    {GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT, {GL_UNSIGNED_INT}, false},
    {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, {GL_FLOAT}, false},
    {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, {GL_UNSIGNED_INT_24_8}, false},
    {GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL, {GL_FLOAT_32_UNSIGNED_INT_24_8_REV}, false},
};

/* OES_texture_float, OES_depth_texture and OES_packed_depth_stencil. */
static const Row EXTENSION_ROWS[] = {
    {GL_ALPHA, GL_ALPHA, {GL_FLOAT}, false},
    {GL_LUMINANCE, GL_LUMINANCE, {GL_FLOAT}, false},
    {GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA, {GL_FLOAT}, false},
    {GL_RGB, GL_RGB, {GL_FLOAT}, false},
    {GL_RGBA, GL_RGBA, {GL_FLOAT}, true},
    {GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT, {GL_UNSIGNED_SHORT, GL_UNSIGNED_INT}, false},
    {GL_DEPTH_STENCIL, GL_DEPTH_STENCIL, {GL_UNSIGNED_INT_24_8}, false},
};

static bool takes(const Row *row, GLenum type) {
    return row->types[0] == type || row->types[1] == type || row->types[2] == type;
}

static GLenum expected_error(GLenum internal, GLenum format, GLenum type) {
    bool has_internal = false, has_format = false, has_type = false;
    for (int i = 0; i < COUNT(ROWS) + COUNT(EXTENSION_ROWS); i++) {
        const Row *row = i < COUNT(ROWS) ? &ROWS[i] : &EXTENSION_ROWS[i - COUNT(ROWS)];
        if (row->internal == internal && row->format == format && takes(row, type)) return GL_NO_ERROR;
        has_internal |= row->internal == internal;
        has_format |= row->format == format;
        has_type |= takes(row, type);
    }
    return has_internal && has_format && has_type ? GL_INVALID_OPERATION : GL_INVALID_ENUM;
}

TEST_WITH(only_the_combinations_of_the_tables_are_accepted, ES) {
    EACH(Internal, internal, INTERNALS) EACH(Format, format, FORMATS) EACH(Type, type, TYPES) {
        describe_case("internal format %#x, format %#x, type %#x", internal->token, format->token, type->token);
        CHECK_ERROR(expected_error(internal->token, format->token, type->token),
                    upload(internal->token, 1, 1, format->token, type->token, NULL));
    }
}

TEST_WITH(targets_are_2d_and_the_square_faces, ES) {
    const GLenum bad[] = {GL_TEXTURE_1D, GL_PROXY_TEXTURE_2D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_RECTANGLE, GL_TEXTURE_3D};
    EACH(GLenum, target, bad)
    CHECK_ERROR(GL_INVALID_ENUM, glTexImage2D(*target, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL));
    for (GLenum face = GL_TEXTURE_CUBE_MAP_POSITIVE_X; face <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z; face++) {
        CHECK_OK(glTexImage2D(face, 0, GL_RGB, 3, 3, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL));
        CHECK_OK(glTexImage2D(face, 0, GL_DEPTH_COMPONENT16, 3, 3, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, NULL));
        CHECK_ERROR(GL_INVALID_VALUE, glTexImage2D(face, 0, GL_RGB, 2, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL));
    }
}

TEST_WITH(bad_numbers_are_invalid, ES) {
    int max = get_integer(GL_MAX_TEXTURE_SIZE);
    const int bad[][4] = {{-1, 1, 1, 0},      {15, 1, 1, 0},      {0, -1, 1, 0}, {0, 1, -1, 0},
                          {0, max + 1, 1, 0}, {0, 1, max + 1, 0}, {0, 4, 4, 1},  {0, 4, 4, -1}};
    for (int i = 0; i < COUNT(bad); i++)
        CHECK_ERROR(GL_INVALID_VALUE, glTexImage2D(GL_TEXTURE_2D, bad[i][0], GL_RGB, bad[i][1], bad[i][2], bad[i][3],
                                                   GL_RGB, GL_UNSIGNED_BYTE, NULL));
    CHECK_OK(upload(GL_RGB, 2048, 2048, GL_RGB, GL_UNSIGNED_BYTE, NULL));
    CHECK_ERROR(GL_INVALID_VALUE, glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, 4, 1, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
    CHECK_ERROR(GL_INVALID_ENUM, glPixelStorei(GL_UNPACK_SWAP_BYTES, 1));
}

static bool attach(GLuint texture) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

static void check_row(const Row *row, const Format *format, const Type *type) {
    describe_case("internal format %#x, type %#x", row->internal, type->token);
    Picture picture = {format, type, 3, 2, 1, {.alignment = 8, .row_length = 5, .skip_pixels = 1, .skip_rows = 2},
                       NULL,   true};
    picture.bytes = guarded_bytes(picture_bytes(&picture));
    fill_picture(&picture);
    upload(row->internal, 3, 2, format->token, type->token, picture.bytes);
    /* EXT_color_buffer_float adds these. */
    bool has_floats = row->internal == GL_R11F_G11F_B10F ||
                      ((takes(row, GL_FLOAT) || takes(row, GL_HALF_FLOAT)) &&
                       (row->format == GL_RED || row->format == GL_RG || row->format == GL_RGBA));
    if (!CHECK_EQ(attach(1), row->is_renderable || has_floats) || !row->is_renderable) return;
    union {
        uint8_t bytes[24];
        uint32_t natural[24];
        int32_t whole[24];
    } read;
    GLenum whole_type = type->numeric == SIGNED ? GL_INT : GL_UNSIGNED_INT;
    CHECK_OK(glReadPixels(0, 0, 3, 2, format->is_integer ? GL_RGBA_INTEGER : GL_RGBA,
                          format->is_integer ? whole_type : GL_UNSIGNED_BYTE, &read));
    for (int i = 0; i < 24; i++) {
        double expected = group_at(&picture, i / 4 % 3, i / 12, 0).v[i % 4];
        if (!format->is_integer) CHECK_NEAR(read.bytes[i], 255 * expected, 0.51);
        else CHECK_EQ(type->numeric == SIGNED ? (double)read.whole[i] : read.natural[i], expected);
    }
}

TEST_WITH(the_renderable_formats_read_back_what_was_specified, ES) {
    glBindTexture(GL_TEXTURE_2D, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 5);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 2);
    EACH(Row, row, ROWS) EACH(Format, format, FORMATS) EACH(Type, type, TYPES)
        if (format->token == row->format && takes(row, type->token)) check_row(row, format, type);
}

TEST_WITH(null_data_is_filled_by_subimages_on_the_active_unit, ES) {
    glActiveTexture(GL_TEXTURE3);
    glBindTexture(GL_TEXTURE_2D, 1);
    upload(GL_RGBA8, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BYTES(1, 2, 3, 4));
    CHECK_ERROR(GL_INVALID_OPERATION,
                glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, BYTES(1, 2, 3)));
    uint8_t read[8];
    CHECK(attach(1));
    glReadPixels(0, 0, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, read);
    CHECK_BYTES(read, BYTES(0, 0, 0, 0, 1, 2, 3, 4), 8);
    CHECK_ERROR(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, guarded_bytes(16)));
}

TEST_WITH(copies_may_drop_components_but_not_change_their_kind, ES, .flags = FERROGL_NO_ALPHA) {
    const GLenum good[] = {GL_RGB, GL_RGB8, GL_RG8, GL_LUMINANCE},
                 bad[] = {GL_RGBA, GL_ALPHA, GL_SRGB8, GL_R8UI, GL_R16F};
    EACH(GLenum, internal, good) CHECK_OK(glCopyTexImage2D(GL_TEXTURE_2D, 0, *internal, 0, 0, 2, 2, 0));
    EACH(GLenum, internal, bad)
        CHECK_ERROR(GL_INVALID_OPERATION, glCopyTexImage2D(GL_TEXTURE_2D, 0, *internal, 0, 0, 2, 2, 0));
}

static void check_unpack_buffer(void) {
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 7);
    CHECK_EQ(get_integer(GL_PIXEL_UNPACK_BUFFER_BINDING), 7);
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 8, BYTES(0, 0, 0, 0, 1, 2, 3, 4), GL_STATIC_DRAW);
    glBindTexture(GL_TEXTURE_2D, 1);
    CHECK_OK(upload(GL_RGBA, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (void *)4));
    CHECK_ERROR(GL_INVALID_OPERATION, upload(GL_RGBA, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (void *)5));
    CHECK_ERROR(GL_INVALID_OPERATION, upload(GL_RGBA, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
    CHECK_ERROR(GL_INVALID_OPERATION, upload(GL_RGBA, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (void *)-4));
    CHECK_ERROR(GL_INVALID_OPERATION, upload(GL_RGB, 1, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, (void *)1));
    glMapBufferRange(GL_PIXEL_UNPACK_BUFFER, 0, 1, GL_MAP_READ_BIT);
    CHECK_ERROR(GL_INVALID_OPERATION, upload(GL_RGBA, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
    uint8_t read[4];
    CHECK(attach(1));
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, read);
    CHECK_BYTES(read, BYTES(1, 2, 3, 4), 4);
}

TEST_WITH(an_unpack_buffer_takes_offsets_and_has_three_errors, ES) { check_unpack_buffer(); }

TEST(desktop_contexts_have_unpack_buffers_too) { check_unpack_buffer(); }

TEST(desktop_contexts_accept_every_row_and_render_to_the_renderable_ones) {
    glBindTexture(GL_TEXTURE_2D, 1);
    glClearColor(1, 1, 1, 1);
    EACH(Row, row, ROWS) {
        describe_case("internal format %#x", row->internal);
        for (int i = 0; i < 3 && row->types[i]; i++)
            CHECK_OK(upload(row->internal, 2, 2, row->format, row->types[i], NULL));
        if (!row->is_renderable || !CHECK(attach(1))) continue;
        if (level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_RED_TYPE_ARB) != GL_UNSIGNED_NORMALIZED) continue;
        glClear(GL_COLOR_BUFFER_BIT);
        CHECK_TEXELS(GL_TEXTURE_2D, 255);
    }
}
