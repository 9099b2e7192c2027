/* Every target, internal format, format and type: the error and the texels, against the model and against Mesa.
 * docs/pixels.md explains each kind of disagreement with Mesa. */

#include "pixel_model.h"
#include <dlfcn.h>

enum { MAX_TEXELS = 5 * 5 };

typedef struct {
    GLenum token;
    int dimensions, width, height, depth;
} Target;

static const Target TARGETS[] = {
    {GL_TEXTURE_1D, 1, 19, 1, 1},       {GL_TEXTURE_2D, 2, 7, 3, 1},
    {GL_TEXTURE_RECTANGLE, 2, 6, 2, 1}, {GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 2, 4, 4, 1},
    {GL_TEXTURE_1D_ARRAY_EXT, 2, 5, 2, 1},  {GL_TEXTURE_3D, 3, 3, 2, 2},
    {GL_TEXTURE_2D_ARRAY, 3, 2, 3, 2},  {GL_PROXY_TEXTURE_2D, 2, 4, 4, 1},
};

#define FUNCTIONS(X)                                                                                       \
    X(glTexImage1D) X(glTexImage2D) X(glTexImage3D) X(glGetTexImage) X(glGetTexLevelParameteriv) X(glGetError) \
    X(glPixelMapfv)
#define MEMBER(name) __typeof__(name) *name;
typedef struct {
    FUNCTIONS(MEMBER)
} Library;

#define ADDRESS(name) name,
static const Library OURS = {FUNCTIONS(ADDRESS)};

typedef struct {
    const Target *target;
    const Internal *internal;
    Picture picture;
} Case;

typedef struct {
    GLenum error;
    /* By component of the internal format. */
    GLint bits[4];
    Group texels[MAX_TEXELS];
} Outcome;

static bool is_integer(const Internal *internal) {
    return internal->numeric == UNSIGNED || internal->numeric == SIGNED;
}

static int texel_count(const Case *c) {
    return c->target->token == GL_PROXY_TEXTURE_2D ? 0 : c->target->width * c->target->height * c->target->depth;
}

static void read_texels(const Library *gl, const Case *c, Group *texels) {
    union {
        float real[MAX_TEXELS * 4];
        int32_t whole[MAX_TEXELS * 4];
        uint32_t natural[MAX_TEXELS * 4];
    } read;
    const Internal *internal = c->internal;
    int stride = holds(internal->components, 's') ? 2 : holds(internal->components, 'd') ? 1 : 4;
    GLenum color_format = is_integer(internal) ? GL_RGBA_INTEGER : GL_RGBA;
    GLenum color_type = internal->numeric == UNSIGNED ? GL_UNSIGNED_INT
                        : internal->numeric == SIGNED ? GL_INT
                                                      : GL_FLOAT;
    gl->glGetTexImage(c->target->token, 0,
                      stride == 1   ? GL_DEPTH_COMPONENT
                      : stride == 2 ? GL_DEPTH_STENCIL
                                    : color_format,
                      stride == 2 ? GL_FLOAT_32_UNSIGNED_INT_24_8_REV : color_type, &read);
    for (int i = 0; i < texel_count(c) * stride; i++) {
        double *value = &texels[i / stride].v[i % stride];
        if (stride == 2 && i % 2) *value = read.natural[i] & 255;
        else if (internal->numeric == UNSIGNED) *value = read.natural[i];
        else if (internal->numeric == SIGNED) *value = read.whole[i];
        else *value = read.real[i];
    }
}

static Outcome run(const Library *gl, const Case *c) {
    const Target *t = c->target;
    GLenum internal = c->internal->token, format = c->picture.format->token, type = c->picture.type->token;
    const void *pixels = c->picture.bytes;
    if (t->dimensions == 1) gl->glTexImage1D(t->token, 0, internal, t->width, 0, format, type, pixels);
    if (t->dimensions == 2) gl->glTexImage2D(t->token, 0, internal, t->width, t->height, 0, format, type, pixels);
    if (t->dimensions == 3)
        gl->glTexImage3D(t->token, 0, internal, t->width, t->height, t->depth, 0, format, type, pixels);
    Outcome outcome = {.error = gl->glGetError()};
    if (outcome.error) return outcome;
    for (int i = 0; c->internal->components[i]; i++)
        gl->glGetTexLevelParameteriv(t->token, 0, size_name(c->internal->components[i]), &outcome.bits[i]);
    if (texel_count(c)) read_texels(gl, c, outcome.texels);
    outcome.error = gl->glGetError();
    return outcome;
}

static bool kinds_differ(const Case *c) {
    const Format *format = c->picture.format;
    return holds(c->internal->components, 'd') != holds(format->elements, 'd') ||
           is_integer(c->internal) != format->is_integer;
}

static GLenum model_error(const Case *c) {
    GLenum error = layout_error(c->picture.format, c->picture.type);
    if (error) return error;
    bool has_depth = holds(c->internal->components, 'd');
    if (c->picture.format->token == GL_STENCIL_INDEX && !has_depth) return GL_INVALID_ENUM;
    return kinds_differ(c) || (has_depth && c->target->token == GL_TEXTURE_3D) ? GL_INVALID_OPERATION : GL_NO_ERROR;
}

/* What a component of `bits` holds of a value, before rounding. */
static double in_range(const Internal *internal, char component, int bits, double value) {
    if (component == 's') return value;
    if (component == 'd' || internal->numeric == UNORM) return clamp(value, 0, 1);
    if (internal->numeric == SNORM) return clamp(value, -1, 1);
    if (internal->numeric == UNSIGNED) return clamp(value, 0, ldexp(1, bits) - 1);
    if (internal->numeric == SIGNED) return clamp(value, -ldexp(1, bits - 1), ldexp(1, bits - 1) - 1);
    return bits < 16 ? fmax(value, 0) : value;
}

/* The distance between neighbouring values of a component, in a texel whose largest is `largest`. */
static double step(const Internal *internal, char component, int bits, double largest) {
    if (component == 's' || is_integer(internal)) return 0;
    if (internal->numeric != REAL) return 1 / (ldexp(1, bits - (internal->numeric == SNORM)) - 1);
    return fmax(largest, 1e-3) * ldexp(1, bits == 32 ? -23 : bits == 16 ? -10 : bits == 9 ? -8 : 5 - bits);
}

static double largest_of(Group group) {
    return fmax(fmax(fabs(group.v[0]), fabs(group.v[1])), fmax(fabs(group.v[2]), fabs(group.v[3])));
}

/* The first texel of `actual` that is more than `steps` plus `slack` from `expected`, or -1. */
static int first_difference(const Case *c, const Outcome *actual, const Outcome *expected, double steps, double slack) {
    const char *components = c->internal->components;
    for (int t = 0; t < texel_count(c); t++) {
        double tolerance[4] = {0};
        for (int i = 0; components[i]; i++) {
            int bits = actual->bits[i] < expected->bits[i] ? actual->bits[i] : expected->bits[i];
            double size = step(c->internal, components[i], bits, largest_of(expected->texels[t]));
            tolerance[slot_of(components[i])] = steps * size + slack + 2e-7;
        }
        int count = holds(c->picture.format->elements, 'd')
                        ? (int)fmin(strlen(components), strlen(c->picture.format->elements))
                        : 4;
        for (int i = 0; i < count; i++)
            if (!(fabs(actual->texels[t].v[i] - expected->texels[t].v[i]) <= tolerance[i])) return t;
    }
    return -1;
}

static void check_against_model(const Case *c) {
    Outcome actual = run(&OURS, c), expected = actual;
    if (!CHECK_EQ(actual.error, model_error(c)) || actual.error) return;
    const char *components = c->internal->components;
    for (int i = 0; components[i]; i++) CHECK(actual.bits[i] >= (c->internal->bits[i] ? c->internal->bits[i] : 8));
    for (int t = 0, w = c->target->width, h = c->target->height; t < texel_count(c); t++) {
        Group group = group_at(&c->picture, t % w, t / w % h, t / w / h);
        if (c->picture.format->token == GL_COLOR_INDEX) group = index_color(group.v[0]);
        for (int i = 0; components[i]; i++) {
            double *value = &group.v[slot_of(components[i])];
            *value = in_range(c->internal, components[i], actual.bits[i], *value);
        }
        expected.texels[t] = selected(group, components);
    }
    CHECK_EQ(first_difference(c, &actual, &expected, 0.51, 0), -1);
}

static void each_case(const Target *target, void (*check)(const Case *)) {
    static uint8_t bytes[MAX_TEXELS * 16];
    EACH(Format, format, FORMATS) EACH(Type, type, TYPES) {
            Case c = {target,
                      NULL,
                      {format, type, target->width, target->height, target->depth, DEFAULT_STORE, bytes, false}};
            if (!layout_error(format, type)) fill_picture(&c.picture);
            EACH(Internal, internal, INTERNALS) {
                c.internal = internal;
                c.picture.symmetric = internal->numeric == SNORM;
                describe_case("target %#x, internal format %#x, format %#x, type %#x", target->token, internal->token,
                              format->token, type->token);
                check(&c);
            }
    }
}

static void load_index_maps(const Library *gl) {
    for (int c = 0; c < 4; c++) gl->glPixelMapfv(GL_PIXEL_MAP_I_TO_R + c, 4, INDEX_COLORS[c]);
}

TEST(every_combination_matches_the_model) {
    load_index_maps(&OURS);
    EACH(Target, target, TARGETS) each_case(target, check_against_model);
}

static Library mesa;
static int agreements;

static bool is_known_other_error(const Case *c, GLenum ours, GLenum theirs) {
    GLenum format = c->picture.format->token, type = c->picture.type->token;
    bool lacks_format = format == GL_ARGB_I3D || holds(c->picture.format->elements, 'c');
    bool refuses_packed_abgr =
        format == GL_ABGR_EXT && c->picture.type->fields[0] % 5 == 0 && field_count(c->picture.type);
    bool has_stencil_textures = format == GL_STENCIL_INDEX && theirs == GL_INVALID_OPERATION;
    bool misnames_error =
        type == GL_UNSIGNED_INT_5_9_9_9_REV && ours == GL_INVALID_OPERATION && theirs == GL_INVALID_ENUM;
    return lacks_format || refuses_packed_abgr || has_stencil_textures || misnames_error;
}

static bool has_known_other_texels(const Case *c, const Outcome *ours, const Outcome *theirs) {
    const Picture *picture = &c->picture;
    bool is_padded = picture->height > 1 && picture->width * pixel_bits(picture) % 32;
    bool ignores_alignment = picture->format->token == GL_COLOR_INDEX && is_padded;
    bool saturates_sooner = c->internal->token == GL_RGB10_A2UI && picture->type->fields[0] != 10;
    /* The two rules for signed integers are up to one step of the type apart. */
    bool is_scaled = picture->type->numeric == SIGNED && !picture->format->is_integer;
    double slack = is_scaled ? 2 / (ldexp(1, 8 * picture->type->bytes) - 1) : 0;
    return ignores_alignment || saturates_sooner || (is_scaled && first_difference(c, ours, theirs, 2.1, slack) < 0);
}

static void check_against_mesa(const Case *c) {
    Outcome ours = run(&OURS, c), theirs = run(&mesa, c);
    if (ours.error != theirs.error)
        CHECK_THAT(is_known_other_error(c, ours.error, theirs.error), "error %#x; Mesa's is %#x", ours.error,
                   theirs.error);
    else if (!ours.error && first_difference(c, &ours, &theirs, 1.1, 0) >= 0)
        CHECK(has_known_other_texels(c, &ours, &theirs));
    else
        agreements++;
}

TEST(every_combination_matches_mesa_or_differs_for_a_known_reason) {
    const char *preloaded = getenv("LD_PRELOAD");
    if (preloaded && strstr(preloaded, "vgpreload")) {
        printf("skipped: valgrind would check Mesa as well\n");
        return;
    }
    /* Bound deeply, so that its calls to its own gl functions do not come to ours. */
    void *library = dlopen(MESA_OSMESA, RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
    if (!library) {
        printf("skipped: Mesa's libOSMesa.so.8 is not installed\n");
        return;
    }
    void *(*find)(const char *) = dlsym(library, "OSMesaGetProcAddress");
    void *(*create)(GLenum, void *) = dlsym(library, "OSMesaCreateContext");
    GLboolean (*make_current)(void *, void *, GLenum, GLsizei, GLsizei) = dlsym(library, "OSMesaMakeCurrent");
    static uint8_t frame[4 * 4 * 4];
    if (!CHECK(make_current(create(GL_RGBA, NULL), frame, GL_UNSIGNED_BYTE, 4, 4))) return;
    const char *(*get_string)(GLenum) = find("glGetString");
    CHECK(strstr(get_string(GL_VERSION), "Mesa") && !strstr(get_string(GL_RENDERER), "ferrogl"));
#define FIND(name) mesa.name = find(#name);
    FUNCTIONS(FIND)
    load_index_maps(&OURS);
    load_index_maps(&mesa);
    EACH(Target, target, TARGETS) each_case(target, check_against_mesa);
    printf("%d of %d cases agree\n", agreements, COUNT(TARGETS) * COUNT(INTERNALS) * COUNT(FORMATS) * COUNT(TYPES));
}
