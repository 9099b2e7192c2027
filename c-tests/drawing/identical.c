/* The same calls give the same bytes at every SIMD level and with any number of threads. A process reads those settings
 * once, so the test runs itself again for each. */

#define _POSIX_C_SOURCE 200809L
#include "drawing.h"
#include <unistd.h>

enum { WIDTH = 333, HEIGHT = 217, SCENES = 24 };

#define PICK(...) ((const GLenum[]){__VA_ARGS__}[random_below(COUNT(((const GLenum[]){__VA_ARGS__})))])

static void maybe(GLenum capability, int percent) {
    (random_below(100) < percent ? glEnable : glDisable)(capability);
}

static void make_textures(void) {
    static unsigned char texels[64 * 64 * 4];
    for (GLuint name = 1; name <= 8; name++) {
        for (int i = 0; i < COUNT(texels); i++) texels[i] = random_bits();
        glBindTexture(GL_TEXTURE_2D, name);
        glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
        GLenum format = PICK(GL_RGBA, GL_RGBA, GL_RGB, GL_LUMINANCE_ALPHA, GL_RGBA16);
        glTexImage2D(GL_TEXTURE_2D, 0, format, PICK(64, 37, 2), PICK(64, 5), 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    }
}

static void choose_state(void) {
    for (int unit = 0; unit < 2; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, 1 + random_below(8));
        maybe(GL_TEXTURE_2D, 70 - 40 * unit), maybe(GL_TEXTURE_GEN_S, 20 + 80 * unit), maybe(GL_TEXTURE_GEN_T, 20);
        glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, PICK(GL_SPHERE_MAP, GL_EYE_LINEAR));
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                        PICK(GL_NEAREST, GL_LINEAR, GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR));
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, PICK(GL_NEAREST, GL_LINEAR));
        glTexParameteri(GL_TEXTURE_2D, PICK(GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T),
                        PICK(GL_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT));
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, PICK(1, 1, 1, 4));
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, PICK(GL_MODULATE, GL_MODULATE, GL_DECAL, GL_BLEND, GL_ADD));
    }
    maybe(GL_LIGHTING, 60), maybe(GL_LIGHT1, 50), maybe(GL_COLOR_MATERIAL, 70), maybe(GL_NORMALIZE, 50);
    maybe(GL_BLEND, 70), maybe(GL_FOG, 30), maybe(GL_DEPTH_TEST, 60), maybe(GL_ALPHA_TEST, 20);
    maybe(GL_STENCIL_TEST, 20), maybe(GL_CULL_FACE, 20), maybe(GL_CLIP_PLANE0, 20), maybe(GL_LINE_STIPPLE, 30);
    maybe(GL_LINE_SMOOTH, 40), maybe(GL_POINT_SMOOTH, 40), maybe(GL_POLYGON_SMOOTH, 10), maybe(GL_POLYGON_OFFSET_FILL, 20);
    glBlendFunc(PICK(GL_SRC_ALPHA, GL_SRC_ALPHA, GL_DST_COLOR), PICK(GL_ONE_MINUS_SRC_ALPHA, GL_SRC_COLOR));
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, random_below(2));
    glFogi(GL_FOG_MODE, PICK(GL_LINEAR, GL_EXP, GL_EXP2));
    glShadeModel(PICK(GL_SMOOTH, GL_SMOOTH, GL_FLAT));
    glPolygonMode(GL_FRONT_AND_BACK, PICK(GL_FILL, GL_FILL, GL_FILL, GL_LINE, GL_POINT));
    glLineWidth(random_between(1, 4)), glPointSize(random_between(1, 6));
}

static void draw_scene(void) {
    clear_all();
    for (int draw = 0; draw < 16; draw++) {
        choose_state();
        float reach = draw < 6 ? 4 : 0.15f, at[3] = {0, 0, -3};
        glBegin(random_below(GL_POLYGON));
        for (int i = 0; i < (draw < 6 ? 12 : 1500); i++) {
            float v[12];
            for (int c = 0; c < 12; c++) v[c] = random_between(c < 4 ? 0 : -1, 1);
            for (int c = 0; c < 3; c++) at[c] = (at[c] + 3 * (c == 2)) * 0.99f + v[9 + c] * reach - 3 * (c == 2);
            glColor4fv(v), glNormal3fv(v + 4), glTexCoord2fv(v + 7), glVertex3fv(at);
        }
        glEnd();
    }
}

static void print_digests(void) {
    static unsigned char bytes[WIDTH * HEIGHT * 4];
    for (int scene = 0; scene < SCENES; scene++) {
        use_context(WIDTH, HEIGHT, (FerroglOptions){.flags = scene % 6 == 5 ? FERROGL_MULTISAMPLE : 0});
        glMatrixMode(GL_PROJECTION), glFrustum(-0.5, 0.5, -0.4, 0.4, 1, 6), glMatrixMode(GL_MODELVIEW);
        glEnable(GL_LIGHT0);
        glLightfv(GL_LIGHT1, GL_POSITION, (float[]){1, 1, -1, 1}), glLightf(GL_LIGHT1, GL_SPOT_CUTOFF, 60);
        glLightfv(GL_LIGHT1, GL_SPECULAR, (float[]){1, 1, 0, 1}), glLightf(GL_LIGHT1, GL_SPOT_EXPONENT, 2.5f);
        glMaterialfv(GL_FRONT, GL_SPECULAR, (float[]){1, 1, 1, 1}), glMaterialf(GL_FRONT, GL_SHININESS, 7.5f);
        glFogf(GL_FOG_DENSITY, 0.2f), glFogf(GL_FOG_END, 8), glAlphaFunc(GL_GREATER, 0.4f), glPolygonOffset(1, 2);
        glStencilFunc(GL_NOTEQUAL, 2, 3), glStencilOp(GL_INCR, GL_INVERT, GL_INCR), glLineStipple(2, 0x0f35);
        glClipPlane(GL_CLIP_PLANE0, (double[]){1, 1, 0, 0.3});
        make_textures();
        draw_scene();
        uint64_t digest = 0;
        int drawn = 0;
        for (int buffer = 0; buffer < 2; buffer++) {
            GLenum format = buffer ? GL_DEPTH_STENCIL : GL_RGBA, type = buffer ? GL_UNSIGNED_INT_24_8 : GL_UNSIGNED_BYTE;
            glReadPixels(0, 0, WIDTH, HEIGHT, format, type, bytes);
            for (int i = 0; i < COUNT(bytes); i++) digest = (digest ^ bytes[i]) * 0x100000001b3, drawn += !buffer && bytes[i];
        }
        if (CHECK(drawn > WIDTH * HEIGHT / 2) && CHECK(glGetError() == GL_NO_ERROR))
            printf("digest %016llx\n", (unsigned long long)digest);
    }
}

TEST(every_simd_level_and_thread_count_gives_the_same_bytes) {
    if (getenv("PRINT_DIGESTS")) {
        print_digests();
        return;
    }
    const char *levels[] = {"sse2", "avx2", "avx512"}, *threads[] = {"1", "2", "5"};
    char first[SCENES][64], line[64], command[4096] = "";
    if (!CHECK(readlink("/proc/self/exe", command, sizeof command - 1) > 0)) return;
    setenv("PRINT_DIGESTS", command, 1);
    for (int run = 0; run < 9; run++) {
        setenv("FERROGL_SIMD", levels[run / 3], 1), setenv("FERROGL_THREADS", threads[run % 3], 1);
        describe_case("%s with %s threads", levels[run / 3], threads[run % 3]);
        FILE *output = popen("\"$PRINT_DIGESTS\"", "r");
        int scene = 0;
        while (output && fgets(line, sizeof line, output))
            if (!strncmp(line, "digest", 6) && scene < SCENES) {
                if (run == 0) strcpy(first[scene], line);
                CHECK_THAT(!strcmp(line, first[scene]), "scene %d differs", scene);
                scene++;
            }
        if (!CHECK(output && pclose(output) == 0 && scene == SCENES)) return;
    }
}
