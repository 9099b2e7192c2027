/* Golden images. The PNGs are written here, byte by byte, from the format's specification. */

#include "harness.h"

#include <unistd.h>

enum { GREY = 0, RGB = 2, PALETTE = 3, GREY_ALPHA = 4, RGBA = 6 };

static const char GOLDEN[] = "golden test.png", DIFFERENCE[] = "golden difference.png";

static void put_word(uint8_t *at, uint32_t word) {
    for (int i = 0; i < 4; i++) at[i] = word >> (24 - 8 * i);
}

static void write_chunk(FILE *file, const char *type, const uint8_t *data, size_t size) {
    uint8_t chunk[128];
    put_word(chunk, size);
    memcpy(chunk + 4, type, 4);
    memcpy(chunk + 8, data, size);
    uint32_t crc = ~0u;
    for (size_t i = 4; i < 8 + size; i++) {
        crc ^= chunk[i];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1) * 0xedb88320;
    }
    put_word(chunk + 8 + size, ~crc);
    fwrite(chunk, 1, size + 12, file);
}

/* A picture of 2 by 1 pixels. `rows` has the filter bytes in it. */
static void write_png(int color_type, int bits, bool interlaced, const char *rows, uint8_t size) {
    FILE *file = fopen(GOLDEN, "wb");
    fputs("\x89PNG\r\n\x1a\n", file);
    write_chunk(file, "IHDR", (uint8_t[]){0, 0, 0, 2, 0, 0, 0, 1, bits, color_type, 0, 0, interlaced}, 13);
    if (color_type == PALETTE) write_chunk(file, "PLTE", (uint8_t[]){255, 255, 255, 85, 85, 85}, 6);
    uint8_t stream[64] = {0x78, 0x01, 1, size, 0, (uint8_t)~size, 0xff};
    uint32_t sum = 1, sums = 0;
    for (int i = 0; i < size; i++) sum += stream[7 + i] = rows[i], sums += sum;
    put_word(stream + 7 + size, sums % 65521 << 16 | sum);
    write_chunk(file, "IDAT", stream, size + 11);
    write_chunk(file, "IEND", stream, 0);
    fclose(file);
}

#define ROWS(text) text, sizeof text - 1

/* Grey 85, then white. */
static FerroglContext *draw_two_pixels(void) {
    FerroglContext *context = use_context(2, 1, (FerroglOptions){0});
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3ub(85, 85, 85);
    glRectf(-1, -1, 0, 1);
    return context;
}

TEST(every_kind_of_png_is_read) {
    const struct {
        int color_type, bits;
        bool interlaced;
        const char *rows;
        uint8_t size;
    } files[] = {
        {GREY, 2, false, ROWS("\0\x70")},
        {GREY, 8, false, ROWS("\0\x55\xff")},
        {GREY, 16, false, ROWS("\0\x55\x40\xff\xf0")},
        {GREY_ALPHA, 8, false, ROWS("\0\x55\xff\xff\xff")},
        {PALETTE, 1, false, ROWS("\0\x80")},
        {PALETTE, 8, true, ROWS("\0\x01\0\0")},
        {RGB, 8, true, ROWS("\0\x55\x55\x55\0\xff\xff\xff")},
        {RGB, 16, false, ROWS("\0\x55\x55\x55\x55\x55\x55\xff\xff\xff\xff\xff\xff")},
        {RGBA, 8, false, ROWS("\0\x55\x55\x55\xff\xff\xff\xff\xff")},
    };
    FerroglContext *context = draw_two_pixels();
    for (int i = 0; i < COUNT(files); i++) {
        write_png(files[i].color_type, files[i].bits, files[i].interlaced, files[i].rows, files[i].size);
        CHECK_THAT(ferrogl_compare_png(context, GOLDEN, 0, NULL) == 0, "file %d: %s", i, ferrogl_last_error());
    }
    unlink(GOLDEN);
}

TEST(differences_beyond_the_tolerance_are_counted_and_shown) {
    FerroglContext *context = draw_two_pixels();
    write_png(GREY_ALPHA, 8, false, ROWS("\0\x58\xff\xff\xfe"));
    CHECK_EQ(ferrogl_compare_png(context, GOLDEN, 3, DIFFERENCE), 0);
    CHECK(access(DIFFERENCE, F_OK));
    CHECK_EQ(ferrogl_compare_png(context, GOLDEN, 0, NULL), 2);
    CHECK_EQ(ferrogl_compare_png(context, GOLDEN, 2, DIFFERENCE), 1);
    CHECK(strstr(ferrogl_last_error(), "is [85, 85, 85, 255] instead of [88, 88, 88, 255]"));

    context = use_context(6, 1, (FerroglOptions){0});
    glDrawPixels(6, 1, GL_RGB, GL_UNSIGNED_BYTE,
                 (GLubyte[]){88, 88, 88, 255, 255, 255, 85, 85, 85, 255, 255, 255, 255, 0, 0, 254, 254, 254});
    CHECK_EQ(ferrogl_compare_png(context, DIFFERENCE, 0, NULL), 0);
    CHECK_EQ(ferrogl_compare_png(context, GOLDEN, 0, NULL), -1);
    CHECK(strstr(ferrogl_last_error(), "is 2 by 1 pixels"));
    unlink(GOLDEN), unlink(DIFFERENCE);
}

TEST(a_broken_or_missing_file_fails_unless_it_is_to_be_updated) {
    FerroglContext *context = draw_two_pixels();
    write_png(RGB, 8, false, ROWS("\0\x55"));
    CHECK_EQ(ferrogl_compare_png(context, GOLDEN, 0, NULL), -1);
    unlink(GOLDEN);
    CHECK_EQ(ferrogl_compare_png(context, GOLDEN, 0, NULL), -1);
    setenv("FERROGL_UPDATE_GOLDEN", "1", 1);
    CHECK_EQ(ferrogl_compare_png(context, GOLDEN, 0, NULL), 0);
    unsetenv("FERROGL_UPDATE_GOLDEN");
    CHECK_EQ(ferrogl_compare_png(context, GOLDEN, 0, NULL), 0);
    CHECK_EQ(ferrogl_compare_png(context, GOLDEN, 256, NULL), -1);
    unlink(GOLDEN);
}
