/* Compressed and paletted textures. */

#include "texture_checks.h"

/* Blue, then red, so that the fourth colour of DXT1 is transparent black. Each row has the codes 0, 1, 2, 3. */
#define COLOR_BLOCK 0x1f, 0x00, 0x00, 0xf8, 0xe4, 0xe4, 0xe4, 0xe4

static void check_row(GLenum format, const uint8_t *block, int length, const uint8_t *expected) {
    describe_case("format %#x", format);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 4, 1, 0, length, block);
    const uint8_t *texels = level_texels(GL_TEXTURE_2D, 0, GL_UNSIGNED_BYTE);
    for (int i = 0; i < 16; i++) CHECK_NEAR(texels[i], expected[i], 1);
    uint8_t *read = guarded_bytes(length);
    CHECK_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE), length);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, read);
    CHECK_BYTES(read, block, length);
}

TEST(blocks_decode_as_the_extension_defines_and_come_back_unchanged) {
    check_row(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, BYTES(COLOR_BLOCK), 8,
              BYTES(0, 0, 255, 255, 255, 0, 0, 255, 128, 0, 128, 255, 0, 0, 0, 255));
    check_row(GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, BYTES(COLOR_BLOCK), 8,
              BYTES(0, 0, 255, 255, 255, 0, 0, 255, 128, 0, 128, 255, 0, 0, 0, 0));
    check_row(GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, BYTES(0x10, 0xf8, 0, 0, 0, 0, 0, 0, COLOR_BLOCK), 16,
              BYTES(0, 0, 255, 0, 255, 0, 0, 17, 85, 0, 170, 136, 170, 0, 85, 255));
    check_row(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, BYTES(210, 0, 0x88, 0x0e, 0, 0, 0, 0, COLOR_BLOCK), 16,
              BYTES(0, 0, 255, 210, 255, 0, 0, 0, 85, 0, 170, 180, 170, 0, 85, 30));
}

TEST(pixels_are_compressed_and_updated_in_whole_blocks) {
    const GLenum format = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
    upload(format, 6, 1, GL_RED, GL_UNSIGNED_BYTE, BYTES(255, 0, 255, 0, 0, 0));
    CHECK_OK(glTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 2, 1, GL_BLUE, GL_UNSIGNED_BYTE, BYTES(255, 255)));
    CHECK_ERROR(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 1, GL_RED, GL_BYTE, BYTES(0, 0)));
    uint8_t *blocks = guarded_bytes(16);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, blocks);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 6, 1, 0, 16, blocks);
    CHECK_TEXELS(GL_TEXTURE_2D, 255, 0, 0, 255, 0, 0, 0, 255, 255, 0, 0, 255, 0, 0, 0, 255, 0, 0, 255, 255);
    CHECK_ERROR(GL_INVALID_VALUE, glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 6, 1, 0, 8, blocks));
    CHECK_ERROR(GL_INVALID_OPERATION, glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 4, 4, 1, 8, blocks));
    CHECK_ERROR(GL_INVALID_ENUM, glCompressedTexImage1D(GL_TEXTURE_1D, 0, format, 4, 0, 8, blocks));
    CHECK_ERROR(GL_INVALID_ENUM, glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB, 4, 4, 0, 8, blocks));
}

TEST(a_generic_format_is_stored_uncompressed_and_says_so) {
    upload(GL_COMPRESSED_RGB, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, BYTES(1, 2, 3));
    CHECK_TEXELS(GL_TEXTURE_2D, 1, 2, 3, 255);
    CHECK_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT), GL_RGB);
    CHECK_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED), GL_FALSE);
    CHECK_ERROR(GL_INVALID_OPERATION, glGetCompressedTexImage(GL_TEXTURE_2D, 0, guarded_bytes(0)));
}

TEST(a_paletted_texture_keeps_indices_and_follows_its_palette) {
    upload(GL_COLOR_INDEX4_EXT, 2, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, BYTES(0x12, 0x07));
    CHECK_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_INDEX_SIZE_EXT), 4);
    CHECK_TEXELS(GL_TEXTURE_2D, 255, 255, 255, 255);
    uint8_t indices[2];
    glGetTexImage(GL_TEXTURE_2D, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, indices);
    CHECK_BYTES(indices, BYTES(2, 7), 2);
    glColorTableEXT(GL_TEXTURE_2D, GL_RGB8, 2, GL_RGB, GL_UNSIGNED_BYTE, BYTES(1, 2, 3, 4, 5, 6));
    CHECK_TEXELS(GL_TEXTURE_2D, 1, 2, 3, 255, 4, 5, 6, 255);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    draw_at(.9f, 0, 0);
    CHECK_PIXEL(5, 5, 4, 5, 6, 255);
    glColorSubTableEXT(GL_TEXTURE_2D, 1, 2, GL_GREEN, GL_UNSIGNED_BYTE, BYTES(70, 80));
    draw_at(.9f, 0, 0);
    CHECK_PIXEL(5, 5, 0, 70, 0, 255);
    CHECK_ERROR(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RED, GL_BYTE, indices));
    CHECK_ERROR(GL_INVALID_OPERATION, glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1));
}

TEST(mipmaps_are_made_from_texels_that_were_not_compressed_again) {
    static uint8_t quarters[8][8][3];
    const uint8_t colors[4][3] = {{255, 0, 0}, {0, 255, 0}, {0, 0, 255}, {255, 255, 0}};
    for (int i = 0; i < 64; i++) memcpy(quarters[i / 8][i % 8], colors[i / 32 * 2 + i % 8 / 4], 3);
    upload(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8, 8, GL_RGB, GL_UNSIGNED_BYTE, quarters);
    glGenerateMipmap(GL_TEXTURE_2D);
    CHECK_FLOATS(level_texels(GL_TEXTURE_2D, 3, GL_FLOAT), 0.02, 0.5, 0.5, 0.25, 1);
}
