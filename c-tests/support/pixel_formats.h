/* The formats and types of the specifications, written out for the tests independently of the library's tables. */

#ifndef PIXEL_FORMATS_H
#define PIXEL_FORMATS_H

#include "harness.h"

typedef enum { UNORM, SNORM, REAL, UNSIGNED, SIGNED } Numeric;

typedef struct {
    GLenum token;
    /* r, g, b, a, l(uminance), i(ntensity), d(epth), s(tencil) */
    const char *components;
    Numeric numeric;
    /* The resolution that the name asks for, by component; all 0 for an unsized name. */
    int bits[4];
} Internal;

#define SIZED(token, components, numeric, bits) {token, components, numeric, {bits, bits, bits, bits}}
#define R_TO_RGBA(suffix, numeric, bits)                                                 \
    SIZED(GL_R##suffix, "r", numeric, bits), SIZED(GL_RG##suffix, "rg", numeric, bits), \
        SIZED(GL_RGB##suffix, "rgb", numeric, bits), SIZED(GL_RGBA##suffix, "rgba", numeric, bits)
#define A_L_I(suffix, numeric, bits)                                                                \
    SIZED(GL_ALPHA##suffix, "a", numeric, bits), SIZED(GL_LUMINANCE##suffix, "l", numeric, bits), \
        SIZED(GL_INTENSITY##suffix, "i", numeric, bits)
#define EVERY_BASE(suffix, vendor, numeric, bits)                                    \
    R_TO_RGBA(suffix, numeric, bits), A_L_I(suffix##vendor, numeric, bits), \
        SIZED(GL_LUMINANCE_ALPHA##suffix##vendor, "la", numeric, bits)

/* The first OPENGL_1_1_FORMATS of these are those of OpenGL 1.1. */
enum { OPENGL_1_1_FORMATS = 42 };

static const Internal INTERNALS[] = {
    {1, "l", UNORM, {0}}, {2, "la", UNORM, {0}}, {3, "rgb", UNORM, {0}}, {4, "rgba", UNORM, {0}},
    A_L_I(, UNORM, 0), A_L_I(4, UNORM, 4), A_L_I(8, UNORM, 8), A_L_I(12, UNORM, 12), A_L_I(16, UNORM, 16),
    {GL_LUMINANCE_ALPHA, "la", UNORM, {0}},
    {GL_LUMINANCE4_ALPHA4, "la", UNORM, {4, 4}}, {GL_LUMINANCE6_ALPHA2, "la", UNORM, {6, 2}},
    {GL_LUMINANCE8_ALPHA8, "la", UNORM, {8, 8}}, {GL_LUMINANCE12_ALPHA4, "la", UNORM, {12, 4}},
    {GL_LUMINANCE12_ALPHA12, "la", UNORM, {12, 12}}, {GL_LUMINANCE16_ALPHA16, "la", UNORM, {16, 16}},
    {GL_RGB, "rgb", UNORM, {0}}, {GL_R3_G3_B2, "rgb", UNORM, {3, 3, 2}},
    SIZED(GL_RGB4, "rgb", UNORM, 4), SIZED(GL_RGB5, "rgb", UNORM, 5), SIZED(GL_RGB8, "rgb", UNORM, 8),
    SIZED(GL_RGB10, "rgb", UNORM, 10), SIZED(GL_RGB12, "rgb", UNORM, 12), SIZED(GL_RGB16, "rgb", UNORM, 16),
    {GL_RGBA, "rgba", UNORM, {0}}, {GL_RGB5_A1, "rgba", UNORM, {5, 5, 5, 1}},
    {GL_RGB10_A2, "rgba", UNORM, {10, 10, 10, 2}},
    SIZED(GL_RGBA2, "rgba", UNORM, 2), SIZED(GL_RGBA4, "rgba", UNORM, 4), SIZED(GL_RGBA8, "rgba", UNORM, 8),
    SIZED(GL_RGBA12, "rgba", UNORM, 12), SIZED(GL_RGBA16, "rgba", UNORM, 16),

    {GL_RED, "r", UNORM, {0}}, {GL_RG, "rg", UNORM, {0}}, {GL_RGB565, "rgb", UNORM, {5, 6, 5}},
    SIZED(GL_R8, "r", UNORM, 8), SIZED(GL_RG8, "rg", UNORM, 8),
    SIZED(GL_R16, "r", UNORM, 16), SIZED(GL_RG16, "rg", UNORM, 16),
    SIZED(GL_SRGB8, "rgb", UNORM, 8), SIZED(GL_SRGB8_ALPHA8, "rgba", UNORM, 8),
    SIZED(GL_SLUMINANCE8_EXT, "l", UNORM, 8), SIZED(GL_SLUMINANCE8_ALPHA8_EXT, "la", UNORM, 8),
    R_TO_RGBA(8_SNORM, SNORM, 8), A_L_I(8_SNORM, SNORM, 8), SIZED(GL_LUMINANCE8_ALPHA8_SNORM, "la", SNORM, 8),
    R_TO_RGBA(16_SNORM, SNORM, 16), A_L_I(16_SNORM, SNORM, 16), SIZED(GL_LUMINANCE16_ALPHA16_SNORM, "la", SNORM, 16),
    EVERY_BASE(16F, _ARB, REAL, 16), EVERY_BASE(32F, _ARB, REAL, 32),
    {GL_R11F_G11F_B10F, "rgb", REAL, {11, 11, 10}}, SIZED(GL_RGB9_E5, "rgb", REAL, 9),
    EVERY_BASE(8UI, _EXT, UNSIGNED, 8), EVERY_BASE(16UI, _EXT, UNSIGNED, 16), EVERY_BASE(32UI, _EXT, UNSIGNED, 32),
    EVERY_BASE(8I, _EXT, SIGNED, 8), EVERY_BASE(16I, _EXT, SIGNED, 16), EVERY_BASE(32I, _EXT, SIGNED, 32),
    {GL_RGB10_A2UI, "rgba", UNSIGNED, {10, 10, 10, 2}},
    {GL_DEPTH_COMPONENT, "d", UNORM, {0}}, {GL_DEPTH_COMPONENT16, "d", UNORM, {16}},
    {GL_DEPTH_COMPONENT24, "d", UNORM, {24}}, {GL_DEPTH_COMPONENT32F, "d", REAL, {32}},
    {GL_DEPTH24_STENCIL8, "ds", UNORM, {24, 8}}, {GL_DEPTH32F_STENCIL8, "ds", REAL, {32, 8}},
};

typedef struct {
    GLenum token;
    /* As an internal format's components, and x for a colour index, y and c for 4:2:2 luminance and chrominance. */
    const char *elements;
    bool is_integer;
} Format;

static const Format FORMATS[] = {
    {GL_RED, "r", false}, {GL_GREEN, "g", false}, {GL_BLUE, "b", false}, {GL_ALPHA, "a", false},
    {GL_RG, "rg", false}, {GL_RGB, "rgb", false}, {GL_BGR, "bgr", false},
    {GL_RGBA, "rgba", false}, {GL_BGRA, "bgra", false}, {GL_ABGR_EXT, "abgr", false}, {GL_ARGB_I3D, "argb", false},
    {GL_LUMINANCE, "l", false}, {GL_LUMINANCE_ALPHA, "la", false},
    {GL_422_EXT, "cy", false}, {GL_422_REV_EXT, "yc", false},
    {GL_422_AVERAGE_EXT, "cy", false}, {GL_422_REV_AVERAGE_EXT, "yc", false},
    {GL_COLOR_INDEX, "x", false}, {GL_STENCIL_INDEX, "s", false},
    {GL_DEPTH_COMPONENT, "d", false}, {GL_DEPTH_STENCIL, "ds", false},
    {GL_RED_INTEGER, "r", true}, {GL_GREEN_INTEGER_EXT, "g", true}, {GL_BLUE_INTEGER_EXT, "b", true},
    {GL_ALPHA_INTEGER_EXT, "a", true}, {GL_RG_INTEGER, "rg", true},
    {GL_RGB_INTEGER, "rgb", true}, {GL_BGR_INTEGER_EXT, "bgr", true},
    {GL_RGBA_INTEGER, "rgba", true}, {GL_BGRA_INTEGER_EXT, "bgra", true},
    {GL_LUMINANCE_INTEGER_EXT, "l", true}, {GL_LUMINANCE_ALPHA_INTEGER_EXT, "la", true},
};

typedef struct {
    GLenum token;
    /* Of the unit that is swapped and aligned. */
    int bytes;
    Numeric numeric;
    /* The widths of a packed type's fields, in the order of the elements. */
    int fields[4];
    /* The first element is in the lowest bits. */
    bool reversed;
} Type;

static const Type TYPES[] = {
    {GL_UNSIGNED_BYTE, 1, UNSIGNED, {0}, false}, {GL_BYTE, 1, SIGNED, {0}, false},
    {GL_UNSIGNED_SHORT, 2, UNSIGNED, {0}, false}, {GL_SHORT, 2, SIGNED, {0}, false},
    {GL_UNSIGNED_INT, 4, UNSIGNED, {0}, false}, {GL_INT, 4, SIGNED, {0}, false},
    {GL_HALF_FLOAT, 2, REAL, {0}, false}, {GL_FLOAT, 4, REAL, {0}, false},
    {GL_BITMAP, 1, UNSIGNED, {0}, false},
    {GL_UNSIGNED_BYTE_3_3_2, 1, UNSIGNED, {3, 3, 2}, false},
    {GL_UNSIGNED_BYTE_2_3_3_REV, 1, UNSIGNED, {3, 3, 2}, true},
    {GL_UNSIGNED_SHORT_5_6_5, 2, UNSIGNED, {5, 6, 5}, false},
    {GL_UNSIGNED_SHORT_5_6_5_REV, 2, UNSIGNED, {5, 6, 5}, true},
    {GL_UNSIGNED_SHORT_4_4_4_4, 2, UNSIGNED, {4, 4, 4, 4}, false},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV, 2, UNSIGNED, {4, 4, 4, 4}, true},
    {GL_UNSIGNED_SHORT_5_5_5_1, 2, UNSIGNED, {5, 5, 5, 1}, false},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, UNSIGNED, {5, 5, 5, 1}, true},
    {GL_UNSIGNED_INT_8_8_8_8, 4, UNSIGNED, {8, 8, 8, 8}, false},
    {GL_UNSIGNED_INT_8_8_8_8_REV, 4, UNSIGNED, {8, 8, 8, 8}, true},
    {GL_UNSIGNED_INT_10_10_10_2, 4, UNSIGNED, {10, 10, 10, 2}, false},
    {GL_UNSIGNED_INT_2_10_10_10_REV, 4, UNSIGNED, {10, 10, 10, 2}, true},
    {GL_UNSIGNED_INT_10F_11F_11F_REV, 4, REAL, {11, 11, 10}, true},
    {GL_UNSIGNED_INT_5_9_9_9_REV, 4, REAL, {9, 9, 9}, true},
    {GL_UNSIGNED_INT_24_8, 4, UNSIGNED, {24, 8}, false},
    {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 4, REAL, {32, 8}, true},
};

#define EACH(type, item, table) for (const type *item = table; item < table + COUNT(table); item++)

static inline bool holds(const char *components, char component) { return strchr(components, component) != NULL; }

static inline int field_count(const Type *type) {
    return !!type->fields[0] + !!type->fields[1] + !!type->fields[2] + !!type->fields[3];
}

/* The error for a format and a type that do not go together. */
static inline GLenum layout_error(const Format *format, const Type *type) {
    int fields = field_count(type), elements = (int)strlen(format->elements);
    if (type->token == GL_BITMAP)
        return format->token == GL_COLOR_INDEX || format->token == GL_STENCIL_INDEX ? GL_NO_ERROR : GL_INVALID_ENUM;
    if (format->token == GL_DEPTH_STENCIL) return fields == 2 ? GL_NO_ERROR : GL_INVALID_ENUM;
    if (fields == 0) return format->is_integer && type->numeric == REAL ? GL_INVALID_ENUM : GL_NO_ERROR;
    bool is_rgb = format->token == GL_RGB || (format->token == GL_RGB_INTEGER && type->numeric != REAL);
    return (fields == 3 && is_rgb) || (fields == 4 && elements == 4) ? GL_NO_ERROR : GL_INVALID_OPERATION;
}

static inline GLenum size_name(char component) {
    static const GLenum names[] = {GL_TEXTURE_RED_SIZE,   GL_TEXTURE_GREEN_SIZE,     GL_TEXTURE_BLUE_SIZE,
                                   GL_TEXTURE_ALPHA_SIZE, GL_TEXTURE_LUMINANCE_SIZE, GL_TEXTURE_INTENSITY_SIZE,
                                   GL_TEXTURE_DEPTH_SIZE, GL_TEXTURE_STENCIL_SIZE};
    static const char letters[] = "rgbalids";
    return names[strchr(letters, component) - letters];
}

#endif
