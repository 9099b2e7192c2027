/* ETC2 and EAC. Expected values are worked out from OpenGL ES 3.0, appendix C.1, and mostly from its examples. */

#include "es3_drawing.h"

static float *texel(GLenum format, const uint8_t *block, int size, int x, int y) {
    char expression[64];
    CHECK_OK(glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 4, 4, 0, size, block));
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    snprintf(expression, sizeof expression, "texelFetch(map, ivec2(%d, %d), 0)", x, y);
    return floats_of("sampler2D", expression);
}

#define TEXEL(format, block, x, y) texel(GL_COMPRESSED_##format, block, sizeof block, x, y)
#define CHECK_TEXEL(format, block, x, y, r, g, b, a) \
    CHECK_FLOATS(TEXEL(format, block, x, y), 1e-6, r / 255.f, g / 255.f, b / 255.f, a / 255.f)

/* Gives the four texels of the first column the indices 0 to 3. */
#define RISING 0x00, 0x0c, 0x00, 0x0a
/* Multiplier and table 13, then index 3 for the first texel and 7 for the second. */
#define EAC(multiplier) multiplier << 4 | 13, 0x7c, 0, 0, 0, 0, 0

TEST_WITH(the_five_modes_of_a_colour_block, ES3) {
    const uint8_t individual[] = {0xe0, 0x30, 0x80, 0x40, RISING}, differential[] = {0xe4, 0x22, 0x18, 0x03, 0, 0, 0, 0},
                  t[] = {0xfb, 0x12, 0x88, 0x8b, RISING}, h[] = {0x40, 0xfb, 0x91, 0x16, RISING},
                  planar[] = {0, 0, 0x04, 0x7f, 0, 0, 0x1f, 0xc0};
    CHECK_TEXEL(RGB8_ETC2, individual, 0, 1, 255, 80, 165, 255);
    CHECK_TEXEL(RGB8_ETC2, individual, 0, 2, 229, 42, 127, 255);
    CHECK_TEXEL(RGB8_ETC2, individual, 2, 0, 2, 2, 2, 255);
    CHECK_TEXEL(RGB8_ETC2, differential, 3, 1, 233, 35, 26, 255);
    CHECK_TEXEL(RGB8_ETC2, differential, 0, 2, 200, 51, 26, 255);
    CHECK_TEXEL(RGB8_ETC2, t, 0, 0, 255, 17, 34, 255);
    CHECK_TEXEL(RGB8_ETC2, t, 0, 3, 104, 104, 104, 255);
    CHECK_TEXEL(RGB8_ETC2, h, 0, 1, 104, 0, 223, 255);
    CHECK_TEXEL(RGB8_ETC2, h, 0, 2, 66, 66, 66, 255);
    CHECK_TEXEL(RGB8_ETC2, planar, 1, 2, 64, 128, 0, 255);
    CHECK_FLOATS(TEXEL(SRGB8_ETC2, planar, 1, 2), 1e-5, 0.051269, 0.215861, 0, 1);
}

TEST_WITH(alpha_is_punched_through_or_has_a_block, ES3) {
    const uint8_t holes[] = {0xe4, 0x22, 0x18, 0x01, RISING}, both[] = {103, EAC(2), 0xfb, 0x12, 0x88, 0x8b, RISING};
    CHECK_TEXEL(RGB8_PUNCHTHROUGH_ALPHA1_ETC2, holes, 0, 0, 231, 33, 24, 255);
    CHECK_TEXEL(RGB8_PUNCHTHROUGH_ALPHA1_ETC2, holes, 0, 1, 239, 41, 32, 255);
    CHECK_TEXEL(RGB8_PUNCHTHROUGH_ALPHA1_ETC2, holes, 0, 2, 0, 0, 0, 0);
    CHECK_TEXEL(RGBA8_ETC2_EAC, both, 0, 0, 255, 17, 34, 83);
    CHECK_TEXEL(RGBA8_ETC2_EAC, both, 0, 1, 168, 168, 168, 121);
}

TEST_WITH(eac_keeps_eleven_bits, ES3) {
    const uint8_t two[] = {103, EAC(2), 103, EAC(0)}, with_signs[] = {60, EAC(2), 0x80, EAC(0)};
    CHECK_FLOATS(TEXEL(RG11_EAC, two, 0, 0), 2e-5, 668 / 2047., 818 / 2047., 0, 1);
    CHECK_FLOATS(TEXEL(SIGNED_RG11_EAC, with_signs, 0, 0), 4e-5, 320 / 1023., -1, 0, 1);
    CHECK_FLOATS(TEXEL(SIGNED_RG11_EAC, with_signs, 0, 1), 4e-5, 624 / 1023., -1007 / 1023., 0, 1);
}

TEST_WITH(only_whole_blocks_can_be_given, ES3) {
    const GLenum format = GL_COMPRESSED_R11_EAC;
    const void *blocks = guarded_bytes(32);
    CHECK_OK(glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 5, 7, 0, 32, blocks));
    CHECK_OK(glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 4, 1, 3, format, 8, blocks));
    CHECK_ERROR(GL_INVALID_VALUE, glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 5, 7, 0, 24, blocks));
    CHECK_ERROR(GL_INVALID_OPERATION, glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 3, 4, format, 8, blocks));
    CHECK_ERROR(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RED, GL_UNSIGNED_BYTE, blocks));
    CHECK_ERROR(GL_INVALID_OPERATION, glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 4, 4));
    CHECK_ERROR(GL_INVALID_OPERATION, glGenerateMipmap(GL_TEXTURE_2D));
    CHECK_OK(glCompressedTexImage3D(GL_TEXTURE_2D_ARRAY, 0, format, 4, 4, 4, 0, 32, blocks));
    CHECK_ERROR(GL_INVALID_OPERATION, glCompressedTexImage3D(GL_TEXTURE_3D, 0, format, 4, 4, 4, 0, 32, blocks));
}
