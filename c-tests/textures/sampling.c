/* What a specified image looks like when it is drawn. */

#include "texture_checks.h"

static const uint8_t RED[] = {255, 0, 0}, GREEN[] = {0, 255, 0};

static void use(GLenum target, GLenum filter) {
    set_filters(target, filter);
    glEnable(target);
}

static void draw_whole_texture(void) {
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        int s = i == 1 || i == 2, t = i / 2;
        glTexCoord2i(s, t);
        glVertex2i(2 * s - 1, 2 * t - 1);
    }
    glEnd();
}

TEST_WITH(the_first_element_is_at_the_lower_left_and_rows_go_up, .version = "1.2") {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    upload(GL_LUMINANCE, 2, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(10, 20, 30, 40));
    glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 2, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(50, 60));
    use(GL_TEXTURE_1D, GL_NEAREST);
    use(GL_TEXTURE_2D, GL_NEAREST);
    CHECK(glIsEnabled(GL_TEXTURE_1D) && glIsEnabled(GL_TEXTURE_2D));
    draw_whole_texture();
    for (int i = 0, grey = 10; i < 4; i++, grey += 10) CHECK_PIXEL(i % 2 * 63, i / 2 * 63, grey, grey, grey, 255);
    glDisable(GL_TEXTURE_2D);
    draw_whole_texture();
    CHECK_PIXEL(0, 0, 50, 50, 50, 255);
    CHECK_PIXEL(63, 0, 60, 60, 60, 255);
    glDisable(GL_TEXTURE_1D);
    draw_whole_texture();
    CHECK_PIXEL(0, 0, 255, 255, 255, 255);
}

TEST(each_base_format_replaces_its_own_components) {
    const struct {
        GLenum internal;
        int rgba[4];
    } rows[] = {
        {GL_ALPHA, {51, 102, 153, 40}},   {GL_LUMINANCE, {10, 10, 10, 204}}, {GL_LUMINANCE_ALPHA, {10, 10, 10, 40}},
        {GL_INTENSITY, {10, 10, 10, 10}}, {GL_RGB, {10, 20, 30, 204}},       {GL_RGBA, {10, 20, 30, 40}},
        {GL_RGBA16, {10, 20, 30, 40}},    {GL_RG, {10, 20, 0, 204}},
    };
    use(GL_TEXTURE_2D, GL_NEAREST);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glColor4f(.2f, .4f, .6f, .8f);
    for (int i = 0; i < COUNT(rows); i++) {
        describe_case("internal format %#x", rows[i].internal);
        upload(rows[i].internal, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BYTES(10, 20, 30, 40));
        draw_at(0, 0, 0);
        CHECK_PIXEL(5, 5, rows[i].rgba[0], rows[i].rgba[1], rows[i].rgba[2], rows[i].rgba[3]);
    }
}

TEST_WITH(clamp_blends_with_the_border_texels_or_else_the_border_colour, .version = "1.2") {
    use(GL_TEXTURE_1D, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glTexParameterfv(GL_TEXTURE_1D, GL_TEXTURE_BORDER_COLOR, FLOATS(0, 0, 1, 1));
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 4, 1, GL_RED, GL_UNSIGNED_BYTE, BYTES(200, 100, 40, 0));
    const struct {
        float s;
        int red;
    } rows[] = {{-3, 150}, {0, 150}, {.25f, 100}, {.75f, 40}, {1, 20}};
    for (int i = 0; i < COUNT(rows); i++) {
        draw_at(rows[i].s, 0, 0);
        CHECK_PIXEL_NEAR(5, 5, rows[i].red, 0, 0, 255, 1);
    }
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_REPEAT);
    draw_at(0, 0, 0);
    CHECK_PIXEL_NEAR(5, 5, 70, 0, 0, 255, 1);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 2, 0, GL_RED, GL_UNSIGNED_BYTE, BYTES(100, 40));
    draw_at(0, 0, 0);
    CHECK_PIXEL_NEAR(5, 5, 50, 0, 128, 255, 1);
}

TEST_WITH(corners_blend_four_or_eight_border_texels, .version = "1.2") {
    uint8_t texels[27] = {240};
    texels[4] = texels[13] = 80;
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 3, 3, 1, GL_RED, GL_UNSIGNED_BYTE, texels);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB, 3, 3, 3, 1, GL_RED, GL_UNSIGNED_BYTE, texels);
    const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_3D},
                 wraps[] = {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R};
    EACH(GLenum, target, targets) {
        use(*target, GL_LINEAR);
        EACH(GLenum, wrap, wraps) glTexParameteri(*target, *wrap, GL_CLAMP);
        draw_at(0, 0, 0);
        CHECK_PIXEL_NEAR(5, 5, *target == GL_TEXTURE_2D ? 80 : 50, 0, 0, 255, 1);
    }
}

TEST_WITH(the_null_texture_disables_texturing, .version = "1.2") {
    use(GL_TEXTURE_1D, GL_NEAREST);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, RED);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 0, 0, GL_RGB, GL_UNSIGNED_BYTE, guarded_bytes(0));
    draw_at(0, 0, 0);
    CHECK_PIXEL(5, 5, 255, 255, 255, 255);
}

TEST(a_mipmap_needs_every_level_in_one_format) {
    const struct {
        int internal, width, border;
        bool is_complete;
    } rows[] = {{GL_RGB, 0, 0, false}, {GL_RGB, 1, 0, true},  {3, 1, 0, true},
                {GL_RGB, 2, 0, false}, {GL_RGB, 3, 1, false}, {GL_RGBA, 1, 0, false}};
    glEnable(GL_TEXTURE_1D);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 2, 0, GL_RED, GL_UNSIGNED_BYTE, BYTES(255, 255));
    for (int i = 0; i < COUNT(rows); i++) {
        describe_case("row %d", i);
        glTexImage1D(GL_TEXTURE_1D, 1, rows[i].internal, rows[i].width, rows[i].border, GL_RED, GL_FLOAT, NULL);
        draw_at(0, 0, 0);
        CHECK_PIXEL(5, 5, 255, rows[i].is_complete ? 0 : 255, rows[i].is_complete ? 0 : 255, 255);
    }
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAX_LEVEL, 0);
    draw_at(0, 0, 0);
    CHECK_PIXEL(5, 5, 255, 0, 0, 255);
}

TEST(a_cube_map_needs_six_equal_faces) {
    use(GL_TEXTURE_CUBE_MAP, GL_NEAREST);
    for (int face = 0; face < 6; face++) {
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 3, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE,
                     face == 3 ? RED : GREEN);
        draw_at(0, -1, 0);
        CHECK_PIXEL(5, 5, 255, face < 5 ? 255 : 0, face < 5 ? 255 : 0, 255);
    }
}

TEST_WITH(all_eight_units_contribute, .version = "1.2") {
    for (int unit = 0; unit < 8; unit++) {
        glActiveTextureARB(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, 1 + unit);
        upload(GL_RGB, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, BYTES(unit % 2 ? 204 : 255, unit % 2 ? 255 : 153, 255));
        use(GL_TEXTURE_2D, GL_NEAREST);
    }
    draw_at(0, 0, 0);
    CHECK_PIXEL_NEAR(5, 5, 104, 33, 255, 255, 1);
}

TEST_WITH(texturing_has_no_effect_in_colour_index_mode, .flags = FERROGL_COLOR_INDEX) {
    upload(GL_RGB, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, GREEN);
    use(GL_TEXTURE_2D, GL_NEAREST);
    glIndexi(77);
    draw_at(0, 0, 0);
    uint8_t index = 0;
    glReadPixels(5, 5, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, &index);
    CHECK_EQ(index, 77);
}

TEST(srgb_texels_are_decoded_and_alpha_is_not) {
    use(GL_TEXTURE_2D, GL_NEAREST);
    upload(GL_SRGB8_ALPHA8, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BYTES(10, 128, 188, 128));
    draw_at(0, 0, 0);
    CHECK_PIXEL(5, 5, 1, 55, 128, 128);
}

TEST(a_depth_texture_compares_with_r) {
    use(GL_TEXTURE_2D, GL_NEAREST);
    upload(GL_DEPTH_COMPONENT, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, FLOATS(.4f));
    draw_at(0, 0, 0);
    CHECK_PIXEL(5, 5, 102, 102, 102, 255);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    draw_at(0, 0, .5f);
    CHECK_PIXEL(5, 5, 0, 0, 0, 255);
    draw_at(0, 0, .3f);
    CHECK_PIXEL(5, 5, 255, 255, 255, 255);
}

TEST(a_draw_keeps_the_texels_that_it_was_given) {
    use(GL_TEXTURE_2D, GL_NEAREST);
    const int sizes[] = {1, 512};
    EACH(int, size, sizes) {
        upload(GL_RGB, *size, *size, GL_RGB, GL_UNSIGNED_BYTE, NULL);
        for (int i = 0; i < 4; i++) {
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, BYTES(10 * i + *size / 8));
            glRectf(i / 2.f - 1, -1, i / 2.f - .5f, 1);
        }
        for (int i = 0; i < 4; i++) CHECK_PIXEL(16 * i + 8, 5, 10 * i + *size / 8, 0, 0, 255);
    }
}

TEST(a_change_in_a_sharing_context_is_seen) {
    FerroglContext *first = ferrogl_get_current_context();
    FerroglContext *second = ferrogl_create_context(4, 4, &(FerroglOptions){.share = first});
    glBindTexture(GL_TEXTURE_2D, 1);
    upload(GL_RGB, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, RED);
    use(GL_TEXTURE_2D, GL_NEAREST);
    draw_at(0, 0, 0);
    ferrogl_make_current(second);
    glBindTexture(GL_TEXTURE_2D, 1);
    upload(GL_RGB, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, GREEN);
    glDeleteTextures(1, (const GLuint[]){1});
    ferrogl_make_current(first);
    ferrogl_destroy_context(second);
    draw_at(0, 0, 0);
    CHECK_PIXEL(5, 5, 0, 255, 0, 255);
}
