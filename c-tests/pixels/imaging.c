/* Pixel maps and the imaging subset (OpenGL 1.5, sections 3.6.3 and 3.6.5). */

#include "texture_checks.h"

#define OLD_DRIVER .version = "1.2"

static const GLenum TABLES[] = {GL_COLOR_TABLE, GL_POST_CONVOLUTION_COLOR_TABLE, GL_POST_COLOR_MATRIX_COLOR_TABLE};

static void upload_color(float r, float g, float b, float a) {
    upload(GL_RGBA16, 1, 1, GL_RGBA, GL_FLOAT, FLOATS(r, g, b, a));
}

static GLint parameter(void (*get)(GLenum, GLenum, GLint *), GLenum target, GLenum name) {
    GLint values[4] = {-1};
    get(target, name, values);
    return values[0];
}

/* A table that adds `step` sixteenths, and wraps around. */
static void load_rotation(GLenum table, int step) {
    float entries[16];
    for (int i = 0; i < 16; i++) entries[i] = (float)((i + step) % 16) / 15;
    glColorTable(table, GL_INTENSITY, 16, GL_LUMINANCE, GL_FLOAT, entries);
    glEnable(table);
}

TEST_WITH(the_stages_run_in_their_order_for_every_command, OLD_DRIVER) {
    /* In fifteenths, red goes 2, 4 (scale), 11 (map), 12, 6 (filter), 7 (bias), 9, 3 (matrix), 4 (bias), 7; clamp 6. */
    float map[16], read[4], color[4] = {2 / 15.f, 0, 0, 1};
    for (int i = 0; i < 16; i++) map[i] = 1 - (float)i / 15;
    for (int command = 0; command < 7; command++) {
        describe_case("command %d", command);
        use_context(1, 1, (FerroglOptions){OLD_DRIVER});
        upload_color(0, 0, 0, 0);
        glRasterPos2f(-1, -1);
        glClearColor(color[0], 0, 0, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        glPushAttrib(GL_PIXEL_MODE_BIT);
        glPixelTransferf(GL_RED_SCALE, 2);
        glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 16, map);
        glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
        for (int i = 0; i < 3; i++) load_rotation(TABLES[i], i + 1);
        glConvolutionFilter1D(GL_CONVOLUTION_1D, GL_RGB, 1, GL_RED, GL_FLOAT, FLOATS(.5f));
        glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_RGB, 1, 1, GL_RED, GL_FLOAT, FLOATS(.5f));
        glEnable(command == 0 ? GL_CONVOLUTION_1D : GL_CONVOLUTION_2D);
        glPixelTransferf(GL_POST_CONVOLUTION_RED_BIAS, 1 / 15.f);
        glMatrixMode(GL_COLOR);
        glScalef(1 / 3.f, 1, 1);
        glPixelTransferf(GL_POST_COLOR_MATRIX_RED_BIAS, 1 / 15.f);
        glMinmax(GL_MINMAX, GL_RGB, GL_FALSE);
        glEnable(GL_MINMAX);
        glPixelTransferf(GL_RED_MAX_CLAMP_INGR, 6 / 15.f);

        if (command == 0) glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA16, 1, 0, GL_RGBA, GL_FLOAT, color);
        if (command == 1) upload(GL_RGBA16, 1, 1, GL_RGBA, GL_FLOAT, color);
        if (command == 2) glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_FLOAT, color);
        if (command == 3) glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16, 0, 0, 1, 1, 0);
        if (command == 4) glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, read);
        if (command == 5) glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, color);
        if (command == 6) glCopyPixels(0, 0, 1, 1, GL_COLOR);
        if (command < 4) glGetTexImage(command ? GL_TEXTURE_2D : GL_TEXTURE_1D, 0, GL_RGBA, GL_FLOAT, read);
        glPopAttrib();
        glLoadIdentity();
        if (command > 4) glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, read);
        CHECK_NEAR(read[0], 6 / 15., 2e-5);
        CHECK_OK(glGetMinmax(GL_MINMAX, GL_FALSE, GL_RED, GL_FLOAT, read));
        CHECK_FLOATS(read, 1e-6, 7 / 15.f, 7 / 15.f);
    }
}

TEST_WITH(maps_clamp_and_take_the_nearest_entry, OLD_DRIVER) {
    for (int c = 0; c < 4; c++) glPixelMapfv(GL_PIXEL_MAP_R_TO_R + c, 3, FLOATS(.1f, .2f, 9));
    upload_color(-1, .24f, .26f, 5);
    CHECK_COLORS(GL_TEXTURE_2D, 0, .24f, .26f, 1);
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    upload_color(-1, .24f, .26f, 5);
    CHECK_COLORS(GL_TEXTURE_2D, .1f, .1f, .2f, 1);
}

TEST(maps_are_checked_and_read_back_in_every_type) {
    CHECK_ERROR(GL_INVALID_VALUE, glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 3, FLOATS(0, 0, 0)));
    CHECK_ERROR(GL_INVALID_VALUE, glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 0, FLOATS(0)));
    CHECK_ERROR(GL_INVALID_VALUE,
                glPixelMapfv(GL_PIXEL_MAP_R_TO_R, get_integer(GL_MAX_PIXEL_MAP_TABLE) + 1, FLOATS(0)));
    CHECK_ERROR(GL_INVALID_ENUM, glPixelMapfv(GL_PIXEL_MAP_R_TO_R_SIZE, 1, FLOATS(0)));
    for (GLenum map = GL_PIXEL_MAP_I_TO_I; map <= GL_PIXEL_MAP_A_TO_A; map++) {
        bool gives_indices = map <= GL_PIXEL_MAP_S_TO_S;
        GLenum size = map - GL_PIXEL_MAP_I_TO_I + GL_PIXEL_MAP_I_TO_I_SIZE;
        CHECK_EQ(get_integer(size), 1);
        glPixelMapusv(map, 2, (const uint16_t[]){0, 13107});
        CHECK_EQ(get_integer(size), 2);
        float *floats = guarded_bytes(8);
        uint32_t *words = guarded_bytes(8);
        glGetPixelMapfv(map, floats);
        glGetPixelMapuiv(map, words);
        CHECK_EQ(floats[1], gives_indices ? 13107 : .2f);
        CHECK_EQ(words[1], gives_indices ? 13107 : 0x33333333);
    }
}

TEST_WITH(a_table_replaces_the_components_of_its_format, OLD_DRIVER) {
    const struct {
        GLenum internal;
        float v[4];
    } rows[] = {
        {GL_ALPHA, {0, 1, 0, .8f}},
        {GL_LUMINANCE, {.1f, .5f, .1f, 1}},
        {GL_LUMINANCE_ALPHA, {.1f, .5f, .1f, .8f}},
        {GL_INTENSITY8, {.1f, .5f, .1f, .5f}},
        {GL_RGB, {.1f, .6f, .3f, 1}},
        {GL_RGBA, {.1f, .6f, .3f, .8f}},
    };
    EACH(GLenum, table, TABLES) {
        glEnable(*table);
        upload_color(0, 1, 0, 1);
        CHECK_COLORS(GL_TEXTURE_2D, 0, 1, 0, 1);
        for (int i = 0; i < COUNT(rows); i++) {
            glColorTable(*table, rows[i].internal, 2, GL_RGBA, GL_FLOAT,
                         FLOATS(.1f, .2f, .3f, .4f, .5f, .6f, .7f, .8f));
            upload_color(0, 1, 0, 1);
            CHECK_COLORS(GL_TEXTURE_2D, rows[i].v[0], rows[i].v[1], rows[i].v[2], rows[i].v[3]);
        }
        glDisable(*table);
    }
}

TEST_WITH(tables_are_scaled_as_they_load_and_can_be_copied_and_read, OLD_DRIVER) {
    paint_ramps();
    glPixelTransferf(GL_RED_SCALE, 0);
    glColorTableParameterfv(GL_COLOR_TABLE, GL_COLOR_TABLE_SCALE, FLOATS(2, 1, 1, 1));
    glColorTableParameteriv(GL_COLOR_TABLE, GL_COLOR_TABLE_BIAS, (const int[]){0, 0, 0, 1});
    glCopyColorTable(GL_COLOR_TABLE, GL_LUMINANCE_ALPHA, 1, 0, 4);
    glColorSubTable(GL_COLOR_TABLE, 1, 1, GL_RED, GL_UNSIGNED_BYTE, BYTES(50));
    glCopyColorSubTable(GL_COLOR_TABLE, 3, 20, 0, 1);
    uint8_t *read = guarded_bytes(8);
    glGetColorTable(GL_COLOR_TABLE, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, read);
    CHECK_BYTES(read, BYTES(8, 255, 100, 255, 24, 255, 160, 255), 8);
    CHECK_EQ(parameter(glGetColorTableParameteriv, GL_COLOR_TABLE, GL_COLOR_TABLE_FORMAT), GL_LUMINANCE_ALPHA);
    CHECK_EQ(parameter(glGetColorTableParameterivSGI, GL_COLOR_TABLE, GL_COLOR_TABLE_WIDTH), 4);
    CHECK_EQ(parameter(glGetColorTableParameterivEXT, GL_COLOR_TABLE, GL_COLOR_TABLE_SCALE), 2);
    CHECK_EQ(parameter(glGetColorTableParameteriv, GL_COLOR_TABLE, GL_COLOR_TABLE_RED_SIZE), 0);
    CHECK(parameter(glGetColorTableParameteriv, GL_COLOR_TABLE, GL_COLOR_TABLE_LUMINANCE_SIZE) >= 8);
}

TEST_WITH(tables_have_errors_and_proxies, OLD_DRIVER) {
    const void *nothing = guarded_bytes(0);
    CHECK_ERROR(GL_INVALID_ENUM, glColorTable(GL_TEXTURE_2D, GL_RGB, 1, GL_RED, GL_BYTE, nothing));
    CHECK_ERROR(GL_INVALID_ENUM, glColorTable(GL_COLOR_TABLE, GL_BGR, 1, GL_RED, GL_BYTE, nothing));
    CHECK_ERROR(GL_INVALID_ENUM, glColorTable(GL_COLOR_TABLE, GL_RGB, 1, GL_COLOR_INDEX, GL_BYTE, nothing));
    CHECK_ERROR(GL_INVALID_VALUE, glColorTable(GL_COLOR_TABLE, GL_RGB, 3, GL_RED, GL_BYTE, nothing));
    CHECK_ERROR(GL_TABLE_TOO_LARGE, glColorTable(GL_COLOR_TABLE, GL_RGB, 1 << 20, GL_RED, GL_BYTE, nothing));
    CHECK_ERROR(GL_INVALID_VALUE, glColorSubTable(GL_COLOR_TABLE, 0, 1, GL_RED, GL_BYTE, nothing));
    CHECK_ERROR(GL_INVALID_ENUM, glCopyColorTable(GL_PROXY_COLOR_TABLE, GL_RGB, 0, 0, 1));
    for (int fits = 1; fits >= 0; fits--) {
        CHECK_OK(glColorTable(GL_PROXY_COLOR_TABLE, GL_RGB, fits ? 256 : 1 << 20, GL_RED, GL_BYTE, nothing));
        CHECK_EQ(parameter(glGetColorTableParameteriv, GL_PROXY_COLOR_TABLE, GL_COLOR_TABLE_WIDTH), fits * 256);
        CHECK_EQ(parameter(glGetColorTableParameteriv, GL_PROXY_COLOR_TABLE, GL_COLOR_TABLE_FORMAT), fits * GL_RGB);
    }
    CHECK_EQ(parameter(glGetColorTableParameteriv, GL_COLOR_TABLE, GL_COLOR_TABLE_WIDTH), 0);
}

TEST(convolution_follows_its_formula_in_every_border_mode) {
    enum { W = 9, H = 5 };
    const GLenum targets[] = {GL_CONVOLUTION_1D, GL_CONVOLUTION_2D, GL_SEPARABLE_2D};
    const GLenum modes[] = {GL_REDUCE, GL_CONSTANT_BORDER, GL_REPLICATE_BORDER};
    const float border[4] = {.1f, 2, -1, .4f};
    for (int n = 0; n < 9 * 12; n++) {
        GLenum target = targets[n % 3], mode = modes[n / 3 % 3];
        bool is_1d = target == GL_CONVOLUTION_1D, is_rgb = n & 1, reduces = mode == GL_REDUCE;
        int columns = 1 + n / 9 % 4, rows = is_1d ? 1 : 1 + n / 36, height = is_1d ? 1 : H;
        float image[H][W][4], weights[12][4];
        for (int i = 0; i < H * W * 4; i++) ((float *)image)[i] = (float)random_between(0, 1);
        for (int i = 0; i < 12 * 4; i++) ((float *)weights)[i] = (float)random_between(-1, 1);
        describe_case("target %#x, mode %#x, filter %dx%d", target, mode, columns, rows);
        GLenum internal = is_rgb ? GL_RGB : GL_RGBA, texture = is_1d ? GL_TEXTURE_1D : GL_TEXTURE_2D;
        if (is_1d) glConvolutionFilter1D(target, internal, columns, GL_RGBA, GL_FLOAT, weights);
        if (n % 3 == 1) glConvolutionFilter2D(target, internal, columns, rows, GL_RGBA, GL_FLOAT, weights);
        if (n % 3 == 2) glSeparableFilter2D(target, internal, columns, rows, GL_RGBA, GL_FLOAT, weights, weights + 4);
        glConvolutionParameteri(target, GL_CONVOLUTION_BORDER_MODE, mode);
        glConvolutionParameterfv(target, GL_CONVOLUTION_BORDER_COLOR, border);
        glEnable(target);
        if (is_1d) glTexImage1D(texture, 0, GL_RGBA32F, W, 0, GL_RGBA, GL_FLOAT, image);
        else upload(GL_RGBA32F, W, H, GL_RGBA, GL_FLOAT, image);
        glDisable(target);
        int out_width = reduces ? W - columns + 1 : W, out_height = reduces ? height - rows + 1 : height;
        if (!CHECK_EQ(width_of(texture), out_width) || !CHECK_EQ(texels_in(texture, 0), out_width * out_height))
            continue;
        const float *result = level_texels(texture, 0, GL_FLOAT);
        for (int i = 0; i < 4 * out_width * out_height; i++) {
            double sum = 0;
            for (int tap = 0, c = i % 4; tap < columns * rows; tap++) {
                int across = tap % columns, up = tap / columns;
                int x = i / 4 % out_width + across - (reduces ? 0 : columns / 2);
                int y = i / 4 / out_width + up - (reduces ? 0 : rows / 2);
                int near_x = (int)clamp(x, 0, W - 1), near_y = (int)clamp(y, 0, height - 1);
                double value =
                    mode == GL_CONSTANT_BORDER && (x != near_x || y != near_y) ? border[c] : image[near_y][near_x][c];
                double weight = n % 3 == 2 ? weights[across][c] * weights[4 + up][c] : weights[tap][c];
                sum += value * (is_rgb && c == 3 ? across == columns / 2 && up == rows / 2 : weight);
            }
            if (!CHECK_NEAR(result[i], sum, 1e-5)) break;
        }
    }
}

TEST_WITH(a_reduced_image_must_have_a_valid_size_even_without_pixels, OLD_DRIVER) {
    glConvolutionFilter1D(GL_CONVOLUTION_1D, GL_LUMINANCE, 3, GL_RED, GL_FLOAT, FLOATS(1, 1, 1));
    glSeparableFilter2D(GL_SEPARABLE_2D, GL_LUMINANCE, 3, 2, GL_RED, GL_FLOAT, FLOATS(1, 1, 1), FLOATS(1, 1));
    glEnable(GL_CONVOLUTION_1D);
    glEnable(GL_SEPARABLE_2D);
    CHECK_ERROR(GL_INVALID_VALUE, glTexImage1D(GL_TEXTURE_1D, 0, 4, 8, 0, GL_RED, GL_FLOAT, NULL));
    CHECK_OK(glTexImage1D(GL_TEXTURE_1D, 0, 4, 10, 0, GL_RED, GL_FLOAT, NULL));
    CHECK_EQ(width_of(GL_TEXTURE_1D), 8);
    CHECK_OK(glTexImage1D(GL_TEXTURE_1D, 0, 4, 1, 0, GL_RED, GL_FLOAT, FLOATS(1)));
    CHECK_EQ(width_of(GL_TEXTURE_1D), 0);
    CHECK_ERROR(GL_INVALID_VALUE, upload(4, 10, 4, GL_RED, GL_FLOAT, NULL));
    CHECK_OK(glTexImage2D(GL_PROXY_TEXTURE_2D, 0, 4, 12, 7, 1, GL_RED, GL_FLOAT, NULL));
    CHECK_EQ(texels_in(GL_PROXY_TEXTURE_2D, 0), 10 * 6);
    CHECK_OK(glTexImage3D(GL_TEXTURE_3D, 0, 4, 4, 4, 1, 0, GL_RED, GL_FLOAT, NULL));
    CHECK_EQ(width_of(GL_TEXTURE_3D), 4);
}

TEST_WITH(post_convolution_scale_needs_a_convolution, OLD_DRIVER) {
    glPixelTransferf(GL_POST_CONVOLUTION_RED_SCALE, .5f);
    upload_color(1, 1, 1, 1);
    CHECK_COLORS(GL_TEXTURE_2D, 1, 1, 1, 1);
}

TEST_WITH(filters_are_scaled_unclamped_and_can_be_copied_and_read, OLD_DRIVER) {
    paint_ramps();
    float *row = guarded_bytes(8), *column = guarded_bytes(4);
    glConvolutionParameterfv(GL_CONVOLUTION_2D, GL_CONVOLUTION_FILTER_SCALE, FLOATS(255, 1, 1, 1));
    glCopyConvolutionFilter2D(GL_CONVOLUTION_2D, GL_INTENSITY, 1, 0, 2, 1);
    glGetConvolutionFilter(GL_CONVOLUTION_2D, GL_LUMINANCE, GL_FLOAT, row);
    CHECK_FLOATS(row, 1e-5, 4, 8);
    glConvolutionParameterfv(GL_SEPARABLE_2D, GL_CONVOLUTION_FILTER_BIAS, FLOATS(-5, 0, 0, 0));
    glSeparableFilter2DEXT(GL_SEPARABLE_2D, GL_RGB, 2, 1, GL_RED, GL_FLOAT, FLOATS(1, 2), FLOATS(3));
    glGetSeparableFilterEXT(GL_SEPARABLE_2D, GL_RED, GL_FLOAT, row, column, NULL);
    CHECK_FLOATS(row, 0, -4, -3);
    CHECK_EQ(*column, -2);
    CHECK_EQ(parameter(glGetConvolutionParameteriv, GL_SEPARABLE_2D, GL_CONVOLUTION_WIDTH), 2);
    CHECK_EQ(parameter(glGetConvolutionParameteriv, GL_SEPARABLE_2D, GL_CONVOLUTION_BORDER_MODE), GL_REDUCE);
    int max = parameter(glGetConvolutionParameteriv, GL_CONVOLUTION_1D, GL_MAX_CONVOLUTION_WIDTH);
    CHECK_ERROR(GL_INVALID_VALUE, glConvolutionFilter1D(GL_CONVOLUTION_1D, GL_RGB, max + 1, GL_RED, GL_FLOAT, row));
    CHECK_ERROR(GL_INVALID_ENUM, glConvolutionFilter1D(GL_CONVOLUTION_2D, GL_RGB, 1, GL_RED, GL_FLOAT, row));
    CHECK_ERROR(GL_INVALID_ENUM, glGetConvolutionFilter(GL_SEPARABLE_2D, GL_RED, GL_FLOAT, row));
    CHECK_ERROR(GL_INVALID_ENUM, glConvolutionParameteri(GL_CONVOLUTION_1D, GL_CONVOLUTION_BORDER_MODE, GL_CLAMP));
}

TEST_WITH(the_histogram_counts_the_components_of_its_format, OLD_DRIVER) {
    glHistogram(GL_HISTOGRAM, 2, GL_RGB, GL_FALSE);
    glEnable(GL_HISTOGRAM);
    static uint8_t dark[32 * 16];
    upload(4, 32, 16, GL_RED, GL_UNSIGNED_BYTE, dark);
    upload_color(.6f, .4f, 7, 1);
    uint32_t counts[8];
    glGetHistogram(GL_HISTOGRAM, GL_FALSE, GL_RGBA, GL_UNSIGNED_INT, counts);
    CHECK_BYTES(counts, ((const uint32_t[]){512, 513, 512, 1, 1, 0, 1, 1}), sizeof counts);
    uint8_t bytes[8];
    glGetHistogram(GL_HISTOGRAM, GL_TRUE, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    CHECK_BYTES(bytes, BYTES(255, 255, 255, 1, 1, 0, 1, 1), 8);
    glGetHistogram(GL_HISTOGRAM, GL_FALSE, GL_GREEN, GL_UNSIGNED_BYTE, bytes);
    CHECK_BYTES(bytes, BYTES(0, 0), 2);
    CHECK_EQ(parameter(glGetHistogramParameteriv, GL_HISTOGRAM, GL_HISTOGRAM_ALPHA_SIZE), 0);
    CHECK_ERROR(GL_INVALID_VALUE, glHistogram(GL_HISTOGRAM, 3, GL_RGB, GL_FALSE));
    CHECK_ERROR(GL_INVALID_ENUM, glHistogram(GL_HISTOGRAM, 4, GL_INTENSITY, GL_FALSE));
    CHECK_ERROR(GL_INVALID_ENUM, glMinmax(GL_MINMAX, 3, GL_FALSE));
    CHECK_ERROR(GL_TABLE_TOO_LARGE, glHistogram(GL_HISTOGRAM, 1 << 20, GL_RGB, GL_FALSE));
    CHECK_OK(glHistogram(GL_PROXY_HISTOGRAM, 1 << 20, GL_RGB, GL_FALSE));
    CHECK_EQ(parameter(glGetHistogramParameteriv, GL_PROXY_HISTOGRAM, GL_HISTOGRAM_WIDTH), 0);
}

TEST_WITH(a_sink_takes_the_pixels_but_the_texture_is_still_specified, OLD_DRIVER) {
    upload_color(1, 1, 1, 1);
    glMinmax(GL_MINMAX, GL_LUMINANCE, GL_TRUE);
    glEnable(GL_MINMAX);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RED, GL_FLOAT, FLOATS(-2));
    CHECK_COLORS(GL_TEXTURE_2D, 1, 1, 1, 1);
    upload(4, 2, 1, GL_RED, GL_FLOAT, FLOATS(.5f, 3));
    CHECK_TEXELS(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 0, 0, 0);
    float read[2] = {9, 9};
    glReadPixels(0, 0, 2, 1, GL_RED, GL_FLOAT, read);
    CHECK_FLOATS(read, 0, 9, 9);
    glHistogram(GL_HISTOGRAM, 2, GL_RGB, GL_TRUE);
    glEnable(GL_HISTOGRAM);
    glRasterPos2f(-1, -1);
    glDrawPixels(1, 1, GL_RED, GL_FLOAT, FLOATS(100));
    CHECK_PIXEL(0, 0, 0, 0, 0, 0);
    glGetMinmax(GL_MINMAX, GL_TRUE, GL_LUMINANCE, GL_FLOAT, read);
    CHECK_FLOATS(read, 0, -2, 3);
    glGetMinmax(GL_MINMAX, GL_FALSE, GL_LUMINANCE, GL_FLOAT, read);
    CHECK(read[0] > 1e38 && read[1] < -1e38);
}
