/* Random layouts, storage modes and transfer modes against the model, with the image against an unmapped page. */

#include "texture_checks.h"
#include <sys/mman.h>

enum { CASES = 4000, ROOM = 1 << 16, PAGE = 1 << 16, UNTOUCHED = 0xA5 };

static int sometimes(int limit) { return random_below(2) ? random_below(limit) : 0; }

/* The image ends at an unmapped page, or else its first pixel follows one. */
static uint8_t *place(const Picture *picture) {
    static uint8_t *room;
    if (!room) {
        room = (uint8_t *)mmap(NULL, ROOM + 2 * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) + PAGE;
        mprotect(room, ROOM, PROT_READ | PROT_WRITE);
    }
    memset(room, UNTOUCHED, ROOM);
    bool can_start = bit_offset(picture, 0, 0, 0) < 8;
    return can_start && random_below(2) ? room : room + ROOM - picture_bytes(picture);
}

static Picture random_picture(int dimensions, bool packs) {
    Picture picture = {.width = 1 + random_below(random_below(4) ? 12 : 140), .height = 1, .depth = 1};
    do {
        picture.format = &FORMATS[random_below(COUNT(FORMATS))];
        picture.type = &TYPES[random_below(3) ? random_below(COUNT(TYPES)) : 0];
    } while (layout_error(picture.format, picture.type) || picture.format->is_integer ||
             strpbrk(picture.format->elements, packs ? "dsx" : "ds"));
    if (dimensions > 1) picture.height = 1 + random_below(6);
    picture.store =
        (Store){random_below(2), random_below(2), 1 << random_below(4), 0, 0, sometimes(11), sometimes(3), 0};
    if (picture.store.skip_pixels || random_below(2))
        picture.store.row_length = picture.width + picture.store.skip_pixels + random_below(5);
    if (dimensions == 3) {
        picture.height = 1 + picture.height / 2;
        picture.depth = 1 + random_below(2);
        picture.store.skip_images = sometimes(2);
        picture.store.image_height = random_below(2) ? picture.height + random_below(2) : 0;
    }
    Store store = picture.store;
    /* These two apply to three dimensions only. */
    if (dimensions < 3) store.skip_images = store.image_height = 5;
    set_store(packs, store);
    picture.bytes = place(&picture);
    describe_case("format %#x, type %#x, %dx%dx%d", picture.format->token, picture.type->token, picture.width,
                  picture.height, picture.depth);
    return picture;
}

typedef struct {
    float scale[4], bias[4], matrix[16], least[4], greatest[4];
    int shift, offset;
} Transfer;

static Transfer random_transfer(void) {
    static const GLenum scales[] = {GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE, GL_ALPHA_SCALE};
    static const GLenum biases[] = {GL_RED_BIAS, GL_GREEN_BIAS, GL_BLUE_BIAS, GL_ALPHA_BIAS};
    bool scaling = !random_below(3), mixing = !random_below(5), clamping = !random_below(5);
    Transfer t = {.shift = sometimes(2), .offset = sometimes(9)};
    for (int i = 0; i < 16; i++) t.matrix[i] = mixing ? (float)random_between(-.3, .7) : i % 5 == 0;
    for (int c = 0; c < 4; c++) {
        glPixelTransferf(scales[c], t.scale[c] = scaling ? (float)random_between(-1, 2) : 1);
        glPixelTransferf(biases[c], t.bias[c] = scaling ? (float)random_between(-.5, .5) : 0);
        glPixelTransferf(GL_RED_MIN_CLAMP_INGR + c, t.least[c] = clamping ? (float)random_between(0, .4) : 0);
        glPixelTransferf(GL_RED_MAX_CLAMP_INGR + c, t.greatest[c] = clamping ? (float)random_between(.6, 1) : 1);
        glPixelMapfv(GL_PIXEL_MAP_I_TO_R + c, 4, INDEX_COLORS[c]);
    }
    glPixelTransferi(GL_INDEX_SHIFT, t.shift);
    glPixelTransferi(GL_INDEX_OFFSET, t.offset);
    glMatrixMode(GL_COLOR);
    glLoadMatrixf(t.matrix);
    return t;
}

static Group transferred(const Transfer *t, Group group, bool is_index, bool sums_luminance) {
    if (is_index) group = index_color(trunc(group.v[0]) * (1 << t->shift) + t->offset);
    else for (int c = 0; c < 4; c++) group.v[c] = group.v[c] * t->scale[c] + t->bias[c];
    Group mixed = {{0}};
    for (int i = 0; i < 16; i++) mixed.v[i % 4] += t->matrix[i] * group.v[i / 4];
    if (sums_luminance) mixed.v[0] += mixed.v[1] + mixed.v[2];
    for (int c = 0; c < 4; c++) mixed.v[c] = clamp(mixed.v[c], t->least[c], t->greatest[c]);
    return mixed;
}

static void check_unpacked(const Picture *p, const Transfer *t, const char *components, const float *actual,
                           double step) {
    for (int i = 0; i < p->width * p->height * p->depth; i++) {
        Group group = group_at(p, i % p->width, i / p->width % p->height, i / p->width / p->height);
        Group expected = selected(transferred(t, group, p->format->token == GL_COLOR_INDEX, false), components);
        for (int c = 0; c < 4; c++)
            if (!CHECK_NEAR(actual[4 * i + c], expected.v[c], step / 2 + 2e-6)) return;
    }
}

static float colors[140 * 8 * 4];

TEST(textures_unpack_as_the_model_does_directly_and_from_lists) {
    static const GLenum targets[] = {GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D};
    for (int i = 0; i < CASES; i++) {
        int dimensions = 1 + random_below(3), listed = !random_below(4);
        const Internal *internal = &INTERNALS[random_below(OPENGL_1_1_FORMATS)];
        GLenum target = targets[dimensions - 1];
        Picture p = random_picture(dimensions, false);
        Transfer t = random_transfer();
        fill_picture(&p);
        GLenum format = p.format->token, type = p.type->token;
        if (listed) glNewList(1, GL_COMPILE);
        if (dimensions == 1) glTexImage1D(target, 0, internal->token, p.width, 0, format, type, p.bytes);
        if (dimensions == 2) glTexImage2D(target, 0, internal->token, p.width, p.height, 0, format, type, p.bytes);
        if (dimensions == 3) {
            glTexImage3D(target, 0, internal->token, p.width, p.height, p.depth, 0, format, type, NULL);
            glTexSubImage3D(target, 0, 0, 0, 0, p.width, p.height, p.depth, format, type, p.bytes);
        }
        if (listed) {
            glEndList();
            set_store(false, DEFAULT_STORE);
            glCallList(1);
        }
        CHECK_OK(glGetTexImage(target, 0, GL_RGBA, GL_FLOAT, colors));
        int bits = level_parameter(target, 0, size_name(internal->components[0]));
        check_unpacked(&p, &t, internal->components, colors, 1 / (ldexp(1, bits) - 1));
    }
}

TEST(drawn_pixels_unpack_as_the_model_does) {
    use_context(140, 8, (FerroglOptions){0});
    glWindowPos2i(0, 0);
    for (int i = 0; i < CASES; i++) {
        Picture p = random_picture(2, false);
        glPushAttrib(GL_PIXEL_MODE_BIT);
        Transfer t = random_transfer();
        fill_picture(&p);
        glDrawPixels(p.width, p.height, p.format->token, p.type->token, p.bytes);
        glPopAttrib();
        glLoadIdentity();
        CHECK_OK(glReadPixels(0, 0, p.width, p.height, GL_RGBA, GL_FLOAT, colors));
        check_unpacked(&p, &t, "rgba", colors, 1 / 255.);
    }
}

static double element_step(const Type *type, int i) {
    if (type->numeric == REAL) return type->token == GL_FLOAT ? 0 : type->token == GL_HALF_FLOAT ? 1e-3 : 1 / 32.;
    return (type->numeric == SIGNED ? 2 : 1) / (ldexp(1, field_count(type) ? type->fields[i] : 8 * type->bytes) - 1);
}

/* `groups` has the colours that were to be packed. Afterwards every pixel's bytes are reset, to see if others changed.
 */
static void check_packed(const Picture *p, const Group *groups) {
    bool averages = p->format->token == GL_422_AVERAGE_EXT || p->format->token == GL_422_REV_AVERAGE_EXT;
    for (int n = 0; n < p->width * p->height * p->depth; n++) {
        int x = n % p->width, y = n / p->width % p->height, z = n / p->width / p->height;
        for (int i = 0; p->format->elements[i]; i++) {
            double expected = groups[n].v[slot_of(p->format->elements[i])];
            if (p->format->elements[i] == 'c') {
                const Group *pair = groups + n - x % 2;
                expected = pair->v[1 + x % 2];
                if (averages && (x | 1) < p->width) expected = (expected + pair[1].v[1 + x % 2]) / 2;
            }
            if (!CHECK_NEAR(element_at(p, x, y, z, i), expected, element_step(p->type, i) / 2 + 2e-6)) return;
        }
        memset(p->bytes + bit_offset(p, x, y, z) / 8, UNTOUCHED, pixel_bits(p) / 8);
    }
    for (size_t i = 0; i < picture_bytes(p); i++)
        if (!CHECK_EQ(p->bytes[i], UNTOUCHED)) return;
}

TEST(reads_pack_as_the_model_does_and_leave_the_gaps_alone) {
    use_context(140, 8, (FerroglOptions){0});
    static uint8_t frame[2][8][140][4];
    static Group groups[140 * 8];
    for (size_t i = 0; i < sizeof frame; i++) ((uint8_t *)frame)[i] = (uint8_t)random_bits();
    glWindowPos2i(0, 0);
    glDrawPixels(140, 8, GL_RGBA, GL_UNSIGNED_BYTE, frame);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 140);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 8);
    for (int i = 0; i < CASES; i++) {
        bool from_texture = random_below(2);
        Picture p = random_picture(2 + from_texture, true);
        glPushAttrib(GL_PIXEL_MODE_BIT);
        if (from_texture)
            glTexImage3D(GL_TEXTURE_3D, 0, 4, p.width, p.height, p.depth, 0, GL_RGBA, GL_UNSIGNED_BYTE, frame);
        Transfer t = random_transfer();
        if (from_texture) CHECK_OK(glGetTexImage(GL_TEXTURE_3D, 0, p.format->token, p.type->token, p.bytes));
        else CHECK_OK(glReadPixels(0, 0, p.width, p.height, p.format->token, p.type->token, p.bytes));
        glPopAttrib();
        glLoadIdentity();
        for (int n = 0; n < p.width * p.height * p.depth; n++) {
            const uint8_t *pixel = frame[n / p.width / p.height][n / p.width % p.height][n % p.width];
            for (int c = 0; c < 4; c++) groups[n].v[c] = pixel[c] / 255.;
            if (!from_texture) groups[n] = transferred(&t, groups[n], false, p.format->elements[0] == 'l');
        }
        check_packed(&p, groups);
    }
}

TEST(bitmaps_unpack_as_the_model_does_directly_and_from_lists) {
    use_context(140, 8, (FerroglOptions){0});
    for (int i = 0; i < CASES / 4; i++) {
        Picture p;
        do p = random_picture(2, false);
        while (p.type->token != GL_BITMAP);
        fill_picture(&p);
        glClear(GL_COLOR_BUFFER_BIT);
        glWindowPos2i(0, 0);
        if (i % 2) glNewList(1, GL_COMPILE);
        glBitmap(p.width, p.height, 0, 0, 0, 0, p.bytes);
        if (i % 2) glEndList(), set_store(false, DEFAULT_STORE), glCallList(1);
        glReadPixels(0, 0, 140, 8, GL_RED, GL_FLOAT, colors);
        for (int n = 0; n < 140 * 8; n++) {
            bool is_inside = n % 140 < p.width && n / 140 < p.height;
            if (!CHECK_EQ(colors[n], is_inside && element_at(&p, n % 140, n / 140, 0, 0))) break;
        }
    }
}
