/* The texture lookups of GLSL ES 3.00, sampler objects and swizzles. */

#include "es3_drawing.h"

/* Level 0 is 4×1 with reds of 10 to 40, level 1 has 50 and 60, and level 2 has 70. */
static void load_levels(void) {
    const float *levels[] = {FLOATS(10, 20, 30, 40), FLOATS(50, 60), FLOATS(70)};
    for (int level = 0; level < 3; level++)
        glTexImage2D(GL_TEXTURE_2D, level, GL_R32F, 4 >> level, 1, 0, GL_RED, GL_FLOAT, levels[level]);
}

static float red_of(const char *sampler, const char *expression) { return floats_of(sampler, expression)[0]; }

TEST_WITH(levels_offsets_and_gradients, ES3) {
    load_levels();
    CHECK_EQ(red_of("sampler2D", "textureLodOffset(map, vec2(0.125), 0.0, ivec2(-1, 0))"), 40);
    CHECK_EQ(red_of("sampler2D", "textureLodOffset(map, vec2(0.25), 1.0, ivec2(1, 0))"), 60);
    CHECK_NEAR(red_of("sampler2D", "textureLod(map, vec2(0.25), 1.5)"), 60, 1e-3);
    CHECK_NEAR(red_of("sampler2D", "textureLod(map, vec2(0.2), 0.25)"), 20, 1e-3);
    CHECK_EQ(red_of("sampler2D", "textureGrad(map, vec2(0.25), vec2(0.5, 0), vec2(0))"), 50);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    CHECK_EQ(red_of("sampler2D", "texelFetchOffset(map, ivec2(0), 1, ivec2(1, 0))"), 60);
    CHECK_EQ(red_of("sampler2D", "texelFetch(map, ivec2(1 << 30, -5), -9)"), 40);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
    CHECK_BYTES(integers_of("sampler2D", "textureSize(map, 0), textureSize(map, 1)"), WORDS(2, 1, 1, 1), 16);
}

TEST_WITH(integers_keep_every_bit_and_need_nearest_filters, ES3) {
    upload(GL_RGB32I, 1, 1, GL_RGB_INTEGER, GL_INT, WORDS(-1, 0x7fa00001, INT32_MIN));
    CHECK_BYTES(integers_of("isampler2D", "texture(map, at)"), WORDS(0, 0, 0, 1), 16);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    CHECK_BYTES(integers_of("isampler2D", "texture(map, at)"), WORDS(-1, 0x7fa00001, INT32_MIN, 1), 16);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_R8UI, 1, 1, 2, 0, GL_RED_INTEGER, GL_UNSIGNED_BYTE, BYTES(7, 0, 0, 0, 200));
    set_filters(GL_TEXTURE_2D_ARRAY, GL_NEAREST);
    CHECK_BYTES(integers_of("usampler2DArray", "texture(map, vec3(at, 0.6))"), WORDS(200, 0, 0, 1), 16);
    CHECK_BYTES(integers_of("usampler2DArray", "textureSize(map, 0), 0"), WORDS(1, 1, 2, 0), 16);
}

TEST_WITH(swizzles_come_after_the_format, ES3) {
    const GLenum from[] = {GL_ALPHA, GL_ZERO, GL_GREEN, GL_RED};
    upload(GL_RG8, 1, 1, GL_RG, GL_UNSIGNED_BYTE, BYTES(51, 102));
    for (int c = 0; c < 4; c++) glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R + c, from[c]);
    CHECK_FLOATS(floats_of("sampler2D", "texture(map, at)"), 1e-6, 1, 0, 0.4, 0.2);
    upload(GL_RGB8, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    CHECK_FLOATS(floats_of("sampler2D", "texture(map, at)"), 0, 1, 0, 0, 0);
    CHECK_ERROR(GL_INVALID_ENUM, glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_RGB));
}

TEST_WITH(cube_maps_are_filtered_across_edges_and_corners, ES3) {
    for (int face = 0; face < 6; face++) {
        const float value = 3 << face;
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_R32F, 2, 2, 0, GL_RED, GL_FLOAT,
                     FLOATS(value, value, value, value));
    }
    set_filters(GL_TEXTURE_CUBE_MAP, GL_LINEAR);
    CHECK_NEAR(red_of("samplerCube", "texture(map, vec3(1, 0, 0))"), 3, 1e-4);
    CHECK_NEAR(red_of("samplerCube", "texture(map, vec3(1, -1, 0))"), (3 + 24) / 2., 1e-4);
    CHECK_NEAR(red_of("samplerCube", "texture(map, vec3(-1, 1, -1))"), (6 + 12 + 96) / 3, 1e-4);
}

TEST_WITH(depths_are_compared_before_they_are_filtered, ES3) {
    upload(GL_DEPTH_COMPONENT32F, 2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, FLOATS(0.25, 0.75));
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    CHECK_FLOATS(floats_of("sampler2D", "texture(map, vec2(0.25))"), 0, 0.25, 0, 0, 1);
    set_filters(GL_TEXTURE_2D, GL_LINEAR);
    CHECK_FLOATS(floats_of("sampler2D", "texture(map, vec2(0.25))"), 0, 0, 0, 0, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    CHECK_EQ(red_of("sampler2DShadow", "texture(map, vec3(0.375, 0.5, 0.5))"), 0.25);
    for (int face = 0; face < 6; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_DEPTH_COMPONENT32F, 1, 1, 0, GL_DEPTH_COMPONENT,
                     GL_FLOAT, FLOATS(face / 8.f));
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    CHECK_NEAR(red_of("samplerCubeShadow", "texture(map, vec4(1, 1, 0, 0.1))"), 0.5, 1e-6);
}

TEST_WITH(a_sampler_object_takes_the_place_of_the_textures_state, ES3) {
    const int unit = get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS) - 1;
    GLuint sampler;
    glGenSamplers(1, &sampler);
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, 1);
    load_levels();
    glBindSampler(unit, sampler);
    CHECK_EQ(get_integer(GL_SAMPLER_BINDING), sampler);
    CHECK_EQ(red_of("sampler2D", "textureLod(map, vec2(0.125), 0.0)"), 0);
    glUniform1i(glGetUniformLocation(get_integer(GL_CURRENT_PROGRAM), "map"), unit);
    glSamplerParameterf(sampler, GL_TEXTURE_MIN_LOD, 2);
    fill_frame();
    CHECK_FLOATS(read_one(GL_RGBA, GL_FLOAT), 0, 70);
    CHECK_ERROR(GL_INVALID_ENUM, glSamplerParameteri(sampler, GL_TEXTURE_BASE_LEVEL, 1));
    CHECK_ERROR(GL_INVALID_VALUE, glBindSampler(unit + 1, sampler));
    glDeleteSamplers(1, &sampler);
    fill_frame();
    CHECK_FLOATS(read_one(GL_RGBA, GL_FLOAT), 0, 10);
    CHECK_ERROR(GL_INVALID_OPERATION, glBindSampler(0, sampler));
}

TEST_WITH(a_pixel_does_not_depend_on_which_of_its_neighbours_are_drawn, ES3) {
    static uint32_t noise[64 * 64], whole[FRAME_SIZE][FRAME_SIZE];
    for (int i = 0; i < COUNT(noise); i++) noise[i] = random_bits();
    upload(GL_RGBA8, 64, 64, GL_RGBA, GL_UNSIGNED_BYTE, noise);
    glGenerateMipmap(GL_TEXTURE_2D);
    use_fragment_shader("uniform sampler2D map; out vec4 result;"
                        "void main() { result = texture(map, at * 3.0 + texture(map, at * at * 0.1).xy * 0.1); }");
    for (int anisotropy = 1; anisotropy <= 8; anisotropy *= 8) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, anisotropy);
        glDisable(GL_SCISSOR_TEST);
        fill_frame();
        glReadPixels(0, 0, FRAME_SIZE, FRAME_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, whole);
        glEnable(GL_SCISSOR_TEST);
        for (int i = 0; i < 200; i++) {
            uint32_t x = random_bits() % FRAME_SIZE, y = random_bits() % FRAME_SIZE, alone;
            glScissor(x, y, 1, 1);
            fill_frame();
            glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &alone);
            CHECK_EQ(alone, whole[y][x]);
        }
    }
}

TEST(the_upper_units_have_textures_but_no_coordinates) {
    glActiveTexture(GL_TEXTURE0 + get_integer(GL_MAX_TEXTURE_COORDS));
    glPushAttrib(GL_TEXTURE_BIT);
    CHECK_OK(glBindTexture(GL_TEXTURE_2D, 1), glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 2));
    CHECK_EQ(get_integer(GL_TEXTURE_BINDING_2D), 1);
    glPopAttrib();
    CHECK_EQ(get_integer(GL_TEXTURE_BINDING_2D), 0);
    glMatrixMode(GL_TEXTURE);
    CHECK_ERROR(GL_INVALID_OPERATION, glLoadIdentity());
    CHECK_ERROR(GL_INVALID_OPERATION, glPushMatrix());
    CHECK_ERROR(GL_INVALID_OPERATION, glEnable(GL_TEXTURE_2D));
    CHECK_ERROR(GL_INVALID_OPERATION, glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP));
    CHECK_ERROR(GL_INVALID_OPERATION, glGetFloatv(GL_CURRENT_TEXTURE_COORDS, guarded_bytes(16)));
}
