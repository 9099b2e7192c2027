/* The kinds of work that legacy programs do. Each scene draws the same frame every time. */
#include "scenes.h"
#include <math.h>

#define TAU 6.2831853f

unsigned seed;

static float random_unit(void) {
    seed = seed * 1664525 + 1013904223;
    return (seed >> 8) / 16777216.0f;
}

static void in_pixels(void) {
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, width, 0, height, -1, 1);
    glMatrixMode(GL_MODELVIEW);
}

static void in_perspective(void) {
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.8, 0.8, -0.45, 0.45, 1, 100);
    glMatrixMode(GL_MODELVIEW);
    glEnable(GL_DEPTH_TEST);
}

/* Soft coloured waves, with a round patch of alpha. */
static unsigned char *make_image(int columns, int rows, int variety) {
    unsigned char *image = malloc((size_t)columns * rows * 4), *texel = image;
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < columns; x++, texel += 4) {
            float u = (x + 0.5f) / columns, v = (y + 0.5f) / rows;
            for (int c = 0; c < 3; c++)
                texel[c] = 160 + 90 * sinf(TAU * u * (c + 1) + variety) * cosf(TAU * v * (3 - c + variety % 3));
            texel[3] = 255 * fmaxf(0, 1 - 2 * hypotf(u - 0.5f, v - 0.5f));
        }
    return image;
}

static void make_texture(GLuint name, int side, GLenum format, GLenum minify) {
    unsigned char *image = make_image(side, side, name);
    glBindTexture(GL_TEXTURE_2D, name);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, minify);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, minify != GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, format, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, image);
    glEnable(GL_TEXTURE_2D);
    free(image);
}

/* Pixels */

static unsigned char *pixels;

static void set_up_pixels(void) {
    pixels = make_image(width, height, 0);
}

static void draw_pixels(void) {
    glWindowPos2i(0, 0);
    glDrawPixels(width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

static void read_pixels(void) {
    glRectf(-0.5f, -0.5f, 0.5f, 0.5f);
    glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pixels);
}

static unsigned char glyphs[96][13];

static void set_up_text(void) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (int i = 0; i < 96 * 13; i++) glyphs[i / 13][i % 13] = (int)(random_unit() * 256) & 0x7e;
}

static void draw_text(void) {
    for (int line = 0; line < 40; line++) {
        glColor3f(1, line / 40.0f, 0.5f);
        glWindowPos2i(20, 10 + line * 17);
        for (int i = 0; i < 100; i++) glBitmap(8, 13, 0, 0, 9, 0, glyphs[(int)(random_unit() * 96)]);
    }
}

/* Geometry */

static void draw_small_triangles(void) {
    glBegin(GL_TRIANGLES);
    for (int layer = 0; layer < load; layer++)
        for (int row = 0; row < 250; row++)
            for (int column = 0; column < 400; column++) {
                float x = column * (width / 400.0f) + random_unit(), y = row * (height / 250.0f);
                glColor3f(column / 400.0f, row / 250.0f, 0.5f);
                glVertex2f(x, y), glVertex2f(x + 4, y + 1), glVertex2f(x + 1, y + 4);
            }
    glEnd();
}

enum { RINGS = 48, SIDES = 24, TORUS_VERTICES = (RINGS + 1) * (SIDES + 1), TORUS_INDICES = RINGS * SIDES * 6 };
static float torus[TORUS_VERTICES][6];
static unsigned short torus_indices[TORUS_INDICES];

static void set_up_torus(void) {
    unsigned short *index = torus_indices;
    for (int i = 0; i < TORUS_VERTICES; i++) {
        int ring = i / (SIDES + 1), side = i % (SIDES + 1), next = i + SIDES + 1;
        float u = TAU * ring / RINGS, v = TAU * side / SIDES;
        float normal[3] = {cosf(u) * cosf(v), sinf(u) * cosf(v), sinf(v)}, centre[3] = {cosf(u), sinf(u), 0};
        for (int c = 0; c < 3; c++) torus[i][c] = normal[c], torus[i][3 + c] = centre[c] + 0.4f * normal[c];
        int corners[6] = {i, next, i + 1, i + 1, next, next + 1};
        for (int c = 0; c < 6 && ring < RINGS && side < SIDES; c++) *index++ = corners[c];
    }
    glNewList(1, GL_COMPILE);
    for (int ring = 0; ring < RINGS; ring++) {
        glBegin(GL_QUAD_STRIP);
        for (int i = 0; i < 2 * (SIDES + 1); i++) {
            const float *vertex = torus[(ring + 1 - i % 2) * (SIDES + 1) + SIDES - i / 2];
            glNormal3fv(vertex), glVertex3fv(vertex + 3);
        }
        glEnd();
    }
    glEndList();
    in_perspective();
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_CULL_FACE);
    glLightfv(GL_LIGHT0, GL_POSITION, (float[]){1, 1, 2, 0});
    glMaterialfv(GL_FRONT, GL_SPECULAR, (float[]){1, 1, 1, 1});
    glMaterialf(GL_FRONT, GL_SHININESS, 40);
}

/* 138,240 triangles. */
static void draw_tori(void (*draw)(void)) {
    for (int i = 0; i < 60; i++) {
        glMaterialfv(GL_FRONT, GL_DIFFUSE, (float[]){random_unit(), random_unit(), random_unit(), 1});
        glPushMatrix();
        glTranslatef((i % 10 - 4.5f) * 2.6f, (i / 10 - 2.5f) * 2.4f, -17);
        glRotatef(i * 23, 1, 0.5f, 0);
        draw();
        glPopMatrix();
    }
}

static void call_torus(void) {
    glCallList(1);
}

static void draw_lists(void) {
    draw_tori(call_torus);
}

static const void *indices_at;

static void set_up_arrays(void) {
    set_up_torus();
    glInterleavedArrays(GL_N3F_V3F, 0, torus);
    indices_at = torus_indices;
}

static void set_up_buffers(void) {
    set_up_torus();
    glBindBuffer(GL_ARRAY_BUFFER, 1), glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 2);
    glBufferData(GL_ARRAY_BUFFER, sizeof torus, torus, GL_STATIC_DRAW);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof torus_indices, torus_indices, GL_STATIC_DRAW);
    glInterleavedArrays(GL_N3F_V3F, 0, NULL);
}

static void index_torus(void) {
    glDrawElements(GL_TRIANGLES, TORUS_INDICES, GL_UNSIGNED_SHORT, indices_at);
}

static void draw_arrays(void) {
    draw_tori(index_torus);
}

static void set_up_wireframe(void) {
    set_up_torus();
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
}

static void draw_lines(void) {
    for (int strip = 0; strip < 500; strip++) {
        float x = random_unit() * width, y = random_unit() * height;
        glColor3f(random_unit(), random_unit(), 1);
        glBegin(GL_LINE_STRIP);
        for (int i = 0; i <= 60; i++) glVertex2f(x += (random_unit() - 0.5f) * 50, y += (random_unit() - 0.5f) * 50);
        glEnd();
    }
}

static void draw_points(void) {
    glPointSize(2);
    glBegin(GL_POINTS);
    for (int i = 0; i < 100000; i++) {
        float x = random_unit(), y = random_unit();
        glColor3f(x, y, 1);
        glVertex2f(x * width, y * height);
    }
    glEnd();
}

/* Fill */

static void set_up_walls(void) {
    in_perspective();
    make_texture(1, 256, GL_RGB, GL_LINEAR_MIPMAP_NEAREST);
    glActiveTexture(GL_TEXTURE1);
    make_texture(2, 128, GL_RGB, GL_LINEAR);
}

/* Three layers that fill the frame, from the back to the front. */
static void draw_walls(void) {
    glBegin(GL_QUADS);
    for (int layer = 3; layer > 0; layer--)
        for (int corner = 0; corner < 4; corner++) {
            float u = corner == 1 || corner == 2, v = corner / 2, depth = layer * 4 + u * 3;
            glMultiTexCoord2f(GL_TEXTURE0, u * 5 + v * 0.3f, v * 3), glMultiTexCoord2f(GL_TEXTURE1, u, v);
            glVertex3f((u * 2 - 1) * 0.85f * depth, (v * 2 - 1) * 0.5f * (layer * 4 + 3), -depth);
        }
    glEnd();
}

static void set_up_landscape(void) {
    in_perspective();
    make_texture(1, 512, GL_RGB, GL_LINEAR_MIPMAP_LINEAR);
    glEnable(GL_FOG);
    glFogf(GL_FOG_DENSITY, 0.06f);
    glFogfv(GL_FOG_COLOR, (float[]){0.6f, 0.7f, 0.8f, 1});
}

static void draw_landscape(void) {
    glPushMatrix();
    glRotatef(20, 0, 1, 0);
    for (int side = -1; side <= 1; side += 2)
        for (int z = -40; z < 2; z++) {
            glBegin(GL_TRIANGLE_STRIP);
            for (int i = 0; i < 162; i++) {
                float x = i / 2 - 40, far = z + i % 2;
                glTexCoord2f(x / 2, far / 2);
                glVertex3f(x, side * (1.5f + 0.4f * sinf(x * 0.7f) * cosf(far * 0.5f)), far);
            }
            glEnd();
        }
    glPopMatrix();
}

static void set_up_sprites(void) {
    in_pixels();
    for (GLuint name = 1; name <= 16; name++) make_texture(name, 64, GL_RGBA, GL_LINEAR);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void draw_sprites(void) {
    for (int i = 0; i < 3000; i++) {
        float x = random_unit() * (width - 48), y = random_unit() * (height - 48);
        glBindTexture(GL_TEXTURE_2D, 1 + i % 16);
        glBegin(GL_QUADS);
        for (int corner = 0; corner < 4; corner++) {
            float u = corner == 1 || corner == 2, v = corner / 2;
            glTexCoord2f(u, v), glVertex2f(x + u * 48, y + v * 48);
        }
        glEnd();
    }
}

static void draw_floor(float brightness) {
    glBegin(GL_QUADS);
    glColor3f(brightness, brightness, 0), glVertex3f(-40, -3, -1), glVertex3f(40, -3, -1);
    glColor3f(0, brightness, brightness), glVertex3f(40, 20, -40), glVertex3f(-40, 20, -40);
    glEnd();
}

/* A dark pass, the sides of 40 shadow volumes counted in the stencil buffer, and a lit pass. */
static void draw_shadows(void) {
    draw_floor(0.3f);
    glPushAttrib(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_ENABLE_BIT);
    glColorMask(0, 0, 0, 0), glDepthMask(0), glEnable(GL_STENCIL_TEST), glEnable(GL_CULL_FACE);
    glStencilFunc(GL_ALWAYS, 0, ~0u);
    for (int back = 0; back < 2; back++) {
        glCullFace(back ? GL_FRONT : GL_BACK), glStencilOp(GL_KEEP, GL_KEEP, back ? GL_DECR : GL_INCR);
        for (int volume = 0; volume < 40; volume++) {
            float x = (volume % 8 - 3.5f) * 2.5f, z = -6 - volume / 8 * 3;
            glBegin(GL_QUAD_STRIP);
            for (int i = 0; i < 26; i++) {
                float angle = TAU * (i / 2 % 12) / 12;
                glVertex3f(x + 0.7f * cosf(angle), i % 2 ? 20 : -10, z + 0.7f * sinf(angle));
            }
            glEnd();
        }
    }
    glColorMask(1, 1, 1, 1), glDisable(GL_CULL_FACE), glDepthFunc(GL_EQUAL);
    glStencilFunc(GL_EQUAL, 0, ~0u), glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    draw_floor(1);
    glPopAttrib();
}

const Scene scenes[] = {
    {"draw-pixels", set_up_pixels, draw_pixels, 0},
    {"read-pixels", set_up_pixels, read_pixels, 0},
    {"bitmap-text", set_up_text, draw_text, 0},
    {"small-triangles", in_pixels, draw_small_triangles, 0},
    {"lit-lists", set_up_torus, draw_lists, 0},
    {"vertex-arrays", set_up_arrays, draw_arrays, 0},
    {"buffer-objects", set_up_buffers, draw_arrays, 0},
    {"wireframe", set_up_wireframe, draw_lists, 0},
    {"lines", in_pixels, draw_lines, 0},
    {"points", in_pixels, draw_points, 0},
    {"multitextured-walls", set_up_walls, draw_walls, 0},
    {"trilinear-fog", set_up_landscape, draw_landscape, 0},
    {"blended-sprites", set_up_sprites, draw_sprites, 0},
    {"stencil-shadows", in_perspective, draw_shadows, 0},
    {"multisampling", set_up_torus, draw_lists, 4},
    {0},
};
