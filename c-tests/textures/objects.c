/* Texture objects, their parameters, immutable storage and generated mipmaps. */

#include "texture_checks.h"

static GLint parameter(GLenum target, GLenum name) {
    GLint value = -1;
    glGetTexParameteriv(target, name, &value);
    return value;
}

TEST(a_name_becomes_a_texture_of_one_target_when_it_is_bound) {
    GLuint name;
    GLboolean resident = 7;
    glGenTextures(1, &name);
    CHECK(!glIsTexture(name));
    CHECK_ERROR(GL_INVALID_VALUE, glAreTexturesResident(1, &name, &resident));
    glBindTexture(GL_TEXTURE_3D, name);
    CHECK(glIsTexture(name) && glAreTexturesResident(1, &name, &resident) && resident == 7);
    CHECK_ERROR(GL_INVALID_OPERATION, glBindTexture(GL_TEXTURE_2D, name));
    glPrioritizeTextures(1, &name, FLOATS(-3));
    CHECK_EQ(parameter(GL_TEXTURE_3D, GL_TEXTURE_PRIORITY), 0);
    glActiveTexture(GL_TEXTURE1);
    glDeleteTextures(1, &name);
    glActiveTexture(GL_TEXTURE0);
    CHECK(!glIsTexture(name) && get_integer(GL_TEXTURE_BINDING_3D) == 0);
}

TEST(parameters_have_defaults_keep_good_values_and_refuse_bad_ones) {
    const struct {
        GLenum name;
        GLint initial, good, bad;
        GLenum error;
    } rows[] = {
        {GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_NEAREST, GL_REPEAT, GL_INVALID_ENUM},
        {GL_TEXTURE_MAG_FILTER, GL_LINEAR, GL_NEAREST, GL_LINEAR_MIPMAP_LINEAR, GL_INVALID_ENUM},
        {GL_TEXTURE_WRAP_S, GL_REPEAT, GL_CLAMP, GL_LINEAR, GL_INVALID_ENUM},
        {GL_TEXTURE_WRAP_R, GL_REPEAT, GL_MIRRORED_REPEAT, 0, GL_INVALID_ENUM},
        {GL_TEXTURE_BASE_LEVEL, 0, 3, -1, GL_INVALID_VALUE},
        {GL_TEXTURE_MAX_LEVEL, 1000, 5, -1, GL_INVALID_VALUE},
        {GL_TEXTURE_MAX_ANISOTROPY_EXT, 1, 4, 0, GL_INVALID_VALUE},
        {GL_TEXTURE_COMPARE_MODE, GL_NONE, GL_COMPARE_R_TO_TEXTURE, 1, GL_INVALID_ENUM},
        {GL_TEXTURE_COMPARE_FUNC, GL_LEQUAL, GL_NEVER, 1, GL_INVALID_ENUM},
        {GL_DEPTH_TEXTURE_MODE, GL_LUMINANCE, GL_ALPHA, GL_RGB, GL_INVALID_ENUM},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        describe_case("pname %#x", rows[i].name);
        glPushAttrib(GL_TEXTURE_BIT);
        glTexParameterf(GL_TEXTURE_2D, rows[i].name, (float)rows[i].good);
        CHECK_ERROR(rows[i].error, glTexParameteri(GL_TEXTURE_2D, rows[i].name, rows[i].bad));
        CHECK_EQ(parameter(GL_TEXTURE_2D, rows[i].name), rows[i].good);
        glPopAttrib();
        CHECK_EQ(parameter(GL_TEXTURE_2D, rows[i].name), rows[i].initial);
    }
    CHECK_ERROR(GL_INVALID_ENUM, glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, 1));
    CHECK_ERROR(GL_INVALID_ENUM, glTexParameteri(GL_TEXTURE_RECTANGLE, GL_TEXTURE_WRAP_S, GL_REPEAT));
    GLuint border[4];
    glTexParameterIuivEXT(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (const GLuint[]){0xfffffffd, 1, 2, 3});
    glGetTexParameterIuivEXT(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, border);
    CHECK_EQ(border[0], 0xfffffffd);
}

TEST(storage_makes_all_levels_once) {
    CHECK_ERROR(GL_INVALID_OPERATION, glTexStorage2D(GL_TEXTURE_CUBE_MAP, 1, GL_RGB8, 4, 4));
    glBindTexture(GL_TEXTURE_CUBE_MAP, 1);
    CHECK_ERROR(GL_INVALID_ENUM, glTexStorage2D(GL_TEXTURE_CUBE_MAP, 1, GL_RGB, 4, 4));
    CHECK_ERROR(GL_INVALID_OPERATION, glTexStorage2D(GL_TEXTURE_CUBE_MAP, 4, GL_RGB8, 5, 5));
    CHECK_OK(glTexStorage2D(GL_TEXTURE_CUBE_MAP, 2, GL_RGB8, 5, 5));
    CHECK_EQ(texels_in(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 1), 4);
    CHECK_EQ(texels_in(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 2), 0);
    CHECK_ERROR(GL_INVALID_OPERATION, glTexStorage2D(GL_TEXTURE_CUBE_MAP, 1, GL_RGB8, 4, 4));
    CHECK_ERROR(GL_INVALID_OPERATION,
                glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0, 3, 5, 5, 0, GL_RGB, GL_BYTE, NULL));
}

static int red_of(GLenum target, int level, int texel) {
    return ((const uint8_t *)level_texels(target, level, GL_UNSIGNED_BYTE))[4 * texel];
}

TEST(mipmaps_are_box_filtered_whenever_the_base_level_changes) {
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    const GLenum internals[] = {GL_RGB8, GL_LUMINANCE16, GL_R32F};
    EACH(GLenum, internal, internals) {
        upload(*internal, 4, 2, GL_RED, GL_UNSIGNED_BYTE, BYTES(0, 8, 255, 255, 16, 40, 245, 245));
        CHECK(red_of(GL_TEXTURE_2D, 1, 0) == 16 && red_of(GL_TEXTURE_2D, 1, 1) == 250 &&
              red_of(GL_TEXTURE_2D, 2, 0) == 133);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, BYTES(80));
        CHECK_EQ(red_of(GL_TEXTURE_2D, 2, 0), 143);
    }
    upload(GL_SRGB8, 2, 1, GL_RED, GL_UNSIGNED_BYTE, BYTES(0, 255));
    CHECK_EQ(red_of(GL_TEXTURE_2D, 1, 0), 188);
}

TEST(mipmaps_keep_borders_and_layers_apart_and_merge_slices) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 4, 1, GL_RED, GL_UNSIGNED_BYTE, BYTES(1, 10, 20, 2));
    glGenerateMipmap(GL_TEXTURE_1D);
    CHECK(red_of(GL_TEXTURE_1D, 1, 0) == 1 && red_of(GL_TEXTURE_1D, 1, 1) == 15 && red_of(GL_TEXTURE_1D, 1, 2) == 2);
    const GLenum targets[] = {GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY};
    EACH(GLenum, target, targets) {
        glTexImage3D(*target, 0, GL_RGB, 2, 1, 2, 0, GL_RED, GL_UNSIGNED_BYTE, BYTES(10, 20, 50, 80));
        glGenerateMipmap(*target);
    }
    CHECK_EQ(red_of(GL_TEXTURE_3D, 1, 0), 40);
    CHECK(red_of(GL_TEXTURE_2D_ARRAY, 1, 0) == 15 && red_of(GL_TEXTURE_2D_ARRAY, 1, 1) == 65);
    CHECK_ERROR(GL_INVALID_OPERATION, glGenerateMipmap(GL_TEXTURE_CUBE_MAP));
    CHECK_ERROR(GL_INVALID_ENUM, glGenerateMipmap(GL_TEXTURE_RECTANGLE));
}
