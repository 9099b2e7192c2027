/* The strings, and contexts that are narrowed to an older driver. */

#include "harness.h"

static bool starts_with(GLenum name, const char *prefix) {
    return !strncmp((const char *)glGetString(name), prefix, strlen(prefix));
}

TEST(strings_describe_the_default_context) {
    CHECK(starts_with(GL_VERSION, "2.1 "));
    CHECK(starts_with(GL_VENDOR, "ferrogl"));
    CHECK(has_extension("GL_ARB_texture_non_power_of_two"));
    CHECK(strlen((const char *)glGetString(GL_EXTENSIONS)) < 4096);
    CHECK_ERROR(GL_INVALID_ENUM, CHECK(!glGetString(GL_TEXTURE_2D)));
}

TEST(strings_outlive_their_context) {
    const char *extensions = (const char *)glGetString(GL_EXTENSIONS);
    use_context(1, 1, (FerroglOptions){.version = "1.0"});
    CHECK(strstr(extensions, "GL_ARB_imaging"));
}

TEST_WITH(version_1_0_has_no_texture_objects, .version = "1.0") {
    CHECK(starts_with(GL_VERSION, "1.0 "));
    CHECK_EQ(strlen((const char *)glGetString(GL_EXTENSIONS)), 0);
    CHECK_ERROR(GL_INVALID_OPERATION, glBindTexture(GL_TEXTURE_2D, 1));
    CHECK_ERROR(GL_INVALID_ENUM, glEnable(GL_POLYGON_OFFSET_FILL));
    CHECK_OK(glEnable(GL_TEXTURE_2D));
}

TEST_WITH(version_1_2_is_a_workstation_driver, .version = "1.2") {
    const char *offered[] = {"GL_ARB_imaging",      "GL_ARB_multitexture", "GL_EXT_422_pixels",  "GL_EXT_bgra",
                             "GL_EXT_color_matrix", "GL_EXT_color_table",  "GL_EXT_convolution", "GL_EXT_packed_pixels",
                             "GL_I3D_argb",         "GL_I3D_color_clamp"};
    for (int i = 0; i < COUNT(offered); i++) CHECK_THAT(has_extension(offered[i]), "%s is offered", offered[i]);
    CHECK_OK(glActiveTextureARB(GL_TEXTURE1_ARB));
    CHECK_ERROR(GL_INVALID_OPERATION, glActiveTexture(GL_TEXTURE1));
    CHECK_ERROR(GL_INVALID_ENUM, glEnable(GL_TEXTURE_CUBE_MAP));
    CHECK_ERROR(GL_INVALID_VALUE, glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 3, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL));
}

TEST_WITH(version_1_3_lists_what_it_absorbed, .version = "1.3") {
    CHECK(has_extension("GL_ARB_texture_cube_map"));
    CHECK(!has_extension("GL_ARB_depth_texture"));
}

TEST_WITH(edits_apply_in_order, .version = "1.1", .extensions = "+all -all GL_EXT_abgr,+GL_ARB_texture_cube_map") {
    CHECK(!strcmp((const char *)glGetString(GL_EXTENSIONS), "GL_ARB_texture_cube_map GL_EXT_abgr "));
    CHECK_OK(glEnable(GL_TEXTURE_CUBE_MAP));
    CHECK_ERROR(GL_INVALID_ENUM, glEnable(GL_TEXTURE_3D));
}

TEST_WITH(removing_an_extension_removes_its_behaviour, .version = "1.5", .extensions = "-GL_ARB_texture_non_power_of_two") {
    CHECK_ERROR(GL_INVALID_VALUE, glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 3, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL));
}

TEST_WITH(a_version_keeps_what_it_absorbed, .extensions = "-all") {
    CHECK_OK(glEnable(GL_TEXTURE_CUBE_MAP));
    CHECK_ERROR(GL_INVALID_OPERATION, glActiveTextureARB(GL_TEXTURE0));
}

TEST_WITH(es_has_no_fixed_function, .version = "es3.0") {
    CHECK(starts_with(GL_VERSION, "OpenGL ES 3.0 "));
    CHECK_ERROR(GL_INVALID_OPERATION, glLoadIdentity());
    CHECK_ERROR(GL_INVALID_ENUM, glEnable(GL_LIGHTING));
    CHECK_ERROR(GL_INVALID_VALUE, glGetStringi(GL_EXTENSIONS, (GLuint)get_integer(GL_NUM_EXTENSIONS)));
}

TEST(bad_names_are_explained) {
    CHECK(!ferrogl_create_context(1, 1, &(FerroglOptions){.version = "4.6"}));
    CHECK(strstr(ferrogl_last_error(), "4.6"));
    CHECK(!ferrogl_create_context(1, 1, &(FerroglOptions){.extensions = "-GL_EXT_abgr +GL_EXT_nothing"}));
    CHECK(strstr(ferrogl_last_error(), "GL_EXT_nothing"));
}
