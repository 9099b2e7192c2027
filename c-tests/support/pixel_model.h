/* A plain model of unpacking: one pixel at a time, in doubles, straight from OpenGL 1.5, section 3.6.4. */

#ifndef PIXEL_MODEL_H
#define PIXEL_MODEL_H

#include "pixel_formats.h"
#include <math.h>

typedef struct {
    int swap_bytes, lsb_first, alignment, row_length, image_height, skip_pixels, skip_rows, skip_images;
} Store;

static const Store DEFAULT_STORE = {.alignment = 4};

typedef struct {
    const Format *format;
    const Type *type;
    int width, height, depth;
    Store store;
    uint8_t *bytes;
    /* Signed integers follow max(c / (2^(b-1) - 1), -1) instead of (2c + 1) / (2^b - 1). */
    bool symmetric;
} Picture;

/* R, G, B, A; or depth and stencil; or an index. */
typedef struct {
    double v[4];
} Group;

static inline double clamp(double value, double least, double greatest) { return fmin(fmax(value, least), greatest); }

static inline int pixel_bits(const Picture *picture) {
    const Type *type = picture->type;
    if (type->token == GL_BITMAP) return 1;
    if (type->token == GL_FLOAT_32_UNSIGNED_INT_24_8_REV) return 64;
    return 8 * type->bytes * (field_count(type) ? 1 : (int)strlen(picture->format->elements));
}

static inline size_t bit_offset(const Picture *picture, int x, int y, int z) {
    const Store *store = &picture->store;
    size_t length = store->row_length ? store->row_length : picture->width;
    size_t rows = store->image_height ? store->image_height : picture->height;
    size_t row = (length * pixel_bits(picture) + 7) / 8;
    while (row % store->alignment) row++;
    return 8 * row * (rows * (z + store->skip_images) + y + store->skip_rows) +
           (size_t)pixel_bits(picture) * (x + store->skip_pixels);
}

/* Up to the end of the last pixel. */
static inline size_t picture_bytes(const Picture *picture) {
    return (bit_offset(picture, picture->width, picture->height - 1, picture->depth - 1) + 7) / 8;
}

static inline uint32_t unit_at(const Picture *picture, size_t offset) {
    uint8_t bytes[4] = {0};
    int size = picture->type->bytes;
    for (int i = 0; i < size; i++) bytes[i] = picture->bytes[offset + (picture->store.swap_bytes ? size - 1 - i : i)];
    uint16_t half;
    uint32_t word;
    memcpy(&half, bytes, 2);
    memcpy(&word, bytes, 4);
    return size == 1 ? bytes[0] : size == 2 ? half : word;
}

static inline double small_float(uint32_t bits, int mantissa_bits) {
    int exponent = bits >> mantissa_bits & 31;
    double mantissa = ldexp(bits & ((1 << mantissa_bits) - 1), -mantissa_bits);
    return exponent ? ldexp(1 + mantissa, exponent - 15) : ldexp(mantissa, -14);
}

static inline double as_float(uint32_t bits) {
    float value;
    memcpy(&value, &bits, 4);
    return value;
}

/* Element `i` of a pixel, converted to floating point unless it is an index or an integer. */
static inline double element_at(const Picture *picture, int x, int y, int z, int i) {
    const Type *type = picture->type;
    size_t bit = bit_offset(picture, x, y, z), at = bit / 8;
    bool is_whole = picture->format->is_integer || holds("xs", picture->format->elements[i]);
    if (type->token == GL_BITMAP) return picture->bytes[at] >> (picture->store.lsb_first ? bit % 8 : 7 - bit % 8) & 1;
    if (type->token == GL_FLOAT_32_UNSIGNED_INT_24_8_REV)
        return i ? unit_at(picture, at + 4) & 255 : as_float(unit_at(picture, at));
    if (field_count(type)) {
        int before = 0, width = type->fields[i];
        for (int j = 0; j < i; j++) before += type->fields[j];
        uint32_t word = unit_at(picture, at), max = (1u << width) - 1;
        uint32_t field = word >> (type->reversed ? before : 8 * type->bytes - before - width) & max;
        if (type->token == GL_UNSIGNED_INT_5_9_9_9_REV) return ldexp(field, (int)(word >> 27) - 15 - 9);
        if (type->numeric == REAL) return small_float(field, width - 5);
        return is_whole ? field : (double)field / max;
    }
    uint32_t word = unit_at(picture, at + (size_t)i * type->bytes);
    double range = ldexp(1, 8 * type->bytes), value = word;
    if (type->token == GL_FLOAT) return as_float(word);
    if (type->token == GL_HALF_FLOAT) return (word >> 15 ? -1 : 1) * small_float(word, 10);
    if (type->numeric == UNSIGNED) return is_whole ? value : value / (range - 1);
    if (value >= range / 2) value -= range;
    if (is_whole) return value;
    return picture->symmetric ? fmax(value / (range / 2 - 1), -1) : (2 * value + 1) / (range - 1);
}

static inline Group group_422(const Picture *picture, int x, int y, int z) {
    int c = picture->format->elements[1] == 'c', even = x - x % 2;
    Group group = {{element_at(picture, x, y, z, !c), element_at(picture, even, y, z, c), 0, 1}};
    if (even + 1 < picture->width) group.v[2] = element_at(picture, even + 1, y, z, c);
    bool averages = picture->format->token == GL_422_AVERAGE_EXT || picture->format->token == GL_422_REV_AVERAGE_EXT;
    if (averages && x % 2 && even + 3 < picture->width)
        for (int i = 0; i < 2; i++) group.v[1 + i] = (group.v[1 + i] + element_at(picture, even + 2 + i, y, z, c)) / 2;
    return group;
}

/* A pixel after the final expansion to RGBA. */
static inline Group group_at(const Picture *picture, int x, int y, int z) {
    const char *elements = picture->format->elements;
    if (holds(elements, 'c')) return group_422(picture, x, y, z);
    Group group = {{0, 0, 0, 1}};
    for (int i = 0; elements[i]; i++) {
        double value = element_at(picture, x, y, z, i);
        if (holds("rldx", elements[i])) group.v[0] = value;
        if (holds("gls", elements[i])) group.v[1] = value;
        if (holds("bl", elements[i])) group.v[2] = value;
        if (elements[i] == 'a') group.v[3] = value;
    }
    return group;
}

/* Random pixels. Floats are finite, and mostly near [0, 1]. */
static inline void fill_picture(const Picture *picture) {
    const Type *type = picture->type;
    for (size_t at = 0; at < picture_bytes(picture); at += type->bytes) {
        uint32_t word = random_bits();
        if (type->token == GL_FLOAT || type->token == GL_FLOAT_32_UNSIGNED_INT_24_8_REV) {
            float value = (float)(holds("xs", picture->format->elements[0]) ? word % 50 : random_between(-0.3, 1.3));
            memcpy(&word, &value, 4);
        }
        if (type->token == GL_HALF_FLOAT) word = (word & 0x8fff) | 0x3000;
        if (type->token == GL_HALF_FLOAT && holds("xs", picture->format->elements[0])) word = 0x4000 | (word & 0xc00);
        if (type->token == GL_UNSIGNED_INT_10F_11F_11F_REV) word &= 0x7fdffbff;
        if (type->token == GL_UNSIGNED_INT_5_9_9_9_REV) word = (word & 0x1fffffff) | 0x60000000;
        uint16_t half = (uint16_t)word;
        uint8_t bytes[4] = {(uint8_t)word};
        if (type->bytes > 1) memcpy(bytes, type->bytes == 2 ? (void *)&half : (void *)&word, type->bytes);
        for (int i = 0; i < type->bytes; i++)
            picture->bytes[at + i] = bytes[picture->store.swap_bytes ? type->bytes - 1 - i : i];
    }
}

/* Which of a group's values a component of an internal format takes. */
static inline int slot_of(char component) {
    return holds("gs", component) ? 1 : component == 'b' ? 2 : component == 'a' ? 3 : 0;
}

/* A group as glGetTexImage returns it from a texture with these components (tables 3.15 and 6.1). */
static inline Group selected(Group group, const char *components) {
    Group kept = {{0, 0, 0, 1}};
    for (const char *c = components; *c; c++) kept.v[slot_of(*c)] = group.v[slot_of(*c)];
    return kept;
}

static inline void set_store(bool packs, Store store) {
    glPixelStorei(packs ? GL_PACK_SWAP_BYTES : GL_UNPACK_SWAP_BYTES, store.swap_bytes);
    glPixelStorei(packs ? GL_PACK_LSB_FIRST : GL_UNPACK_LSB_FIRST, store.lsb_first);
    glPixelStorei(packs ? GL_PACK_ALIGNMENT : GL_UNPACK_ALIGNMENT, store.alignment);
    glPixelStorei(packs ? GL_PACK_ROW_LENGTH : GL_UNPACK_ROW_LENGTH, store.row_length);
    glPixelStorei(packs ? GL_PACK_IMAGE_HEIGHT : GL_UNPACK_IMAGE_HEIGHT, store.image_height);
    glPixelStorei(packs ? GL_PACK_SKIP_PIXELS : GL_UNPACK_SKIP_PIXELS, store.skip_pixels);
    glPixelStorei(packs ? GL_PACK_SKIP_ROWS : GL_UNPACK_SKIP_ROWS, store.skip_rows);
    glPixelStorei(packs ? GL_PACK_SKIP_IMAGES : GL_UNPACK_SKIP_IMAGES, store.skip_images);
}

/* The four GL_PIXEL_MAP_I_TO_* tables that the tests use. */
static const float INDEX_COLORS[4][4] = {{0, 1, .2f, .6f}, {1, 0, .4f, .8f}, {.6f, .2f, 1, 0}, {.8f, 1, 0, .4f}};

static inline Group index_color(double index) {
    Group group;
    for (int c = 0; c < 4; c++) group.v[c] = INDEX_COLORS[c][(int64_t)index & 3];
    return group;
}

#endif
