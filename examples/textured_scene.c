/* An OpenGL 1.1 scene, drawn without a display: textured_scene [FILE.png] */

#include <GL/gl.h>
#include <ferrogl.h>
#include <math.h>
#include <stdio.h>

enum { WIDTH = 800, HEIGHT = 450, TEXELS = 128, FLOOR = 1, BRICKS = 2 };

static const double PI = 3.14159265358979323846;

static void tile_texel(int x, int y, GLubyte *rgb) {
    int light = (x < TEXELS / 2) == (y < TEXELS / 2);
    rgb[0] = light ? 225 : 40, rgb[1] = light ? 220 : 55, rgb[2] = light ? 205 : 75;
}

static void brick_texel(int x, int y, GLubyte *rgb) {
    int course = y / 16, along = (x + course % 2 * 16) % TEXELS;
    int mortar = y % 16 < 2 || along % 32 < 2, shade = (along / 32 * 37 + course * 53) % 40 + (x * y * 7 + x) % 13;
    rgb[0] = mortar ? 215 : 170 + shade, rgb[1] = mortar ? 210 : 65 + shade, rgb[2] = mortar ? 195 : 35 + shade / 2;
}

/* Uploads a picture and all its mipmaps. */
static void make_texture(GLuint name, void (*texel)(int x, int y, GLubyte *rgb)) {
    static GLubyte image[TEXELS * TEXELS][3];
    for (int i = 0; i < TEXELS * TEXELS; i++) texel(i % TEXELS, i / TEXELS, image[i]);
    glBindTexture(GL_TEXTURE_2D, name);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (int level = 0, size = TEXELS; size > 0; level++, size /= 2) {
        glTexImage2D(GL_TEXTURE_2D, level, GL_RGB, size, size, 0, GL_RGB, GL_UNSIGNED_BYTE, image);
        for (int i = 0, half = size / 2; i < half * half; i++) {
            int from = i / half * 2 * size + i % half * 2;
            for (int c = 0; c < 3; c++)
                image[i][c] = (image[from][c] + image[from + 1][c] + image[from + size][c] + image[from + size + 1][c]) / 4;
        }
    }
}

/* A square from -1 to 1 that faces along z. */
static void square(float z, float repeats) {
    glBegin(GL_QUADS);
    glNormal3f(0, 0, 1);
    glTexCoord2f(0, 0), glVertex3f(-1, -1, z);
    glTexCoord2f(repeats, 0), glVertex3f(1, -1, z);
    glTexCoord2f(repeats, repeats), glVertex3f(1, 1, z);
    glTexCoord2f(0, repeats), glVertex3f(-1, 1, z);
    glEnd();
}

static void cube(void) {
    for (int face = 0; face < 6; face++) {
        glPushMatrix();
        glRotatef(face < 4 ? 90 * face : 180 * face + 90, face >= 4, face < 4, 0);
        square(1, 1);
        glPopMatrix();
    }
}

static void torus(double radius, double thickness) {
    enum { RINGS = 64, SIDES = 32 };
    for (int ring = 0; ring < RINGS; ring++) {
        glBegin(GL_QUAD_STRIP);
        for (int i = 0; i < 2 * (SIDES + 1); i++) {
            double u = 2 * PI * (ring + i % 2) / RINGS, v = 2 * PI * (i / 2) / SIDES, out = radius + thickness * cos(v);
            glNormal3d(cos(u) * cos(v), sin(u) * cos(v), sin(v));
            glVertex3d(out * cos(u), out * sin(u), thickness * sin(v));
        }
        glEnd();
    }
}

static void objects(void) {
    const GLfloat sun[] = {-0.5f, 0.9f, 0.8f, 0}, white[] = {1, 1, 1, 1}, black[] = {0, 0, 0, 1};
    glLightfv(GL_LIGHT0, GL_POSITION, sun);

    glPushMatrix();
    glTranslatef(-1.6f, 1, 0);
    glRotatef(-28, 0, 1, 0);
    glEnable(GL_TEXTURE_2D);
    glBindTexture(GL_TEXTURE_2D, BRICKS);
    glColor3f(1, 1, 1);
    glMaterialfv(GL_FRONT, GL_SPECULAR, black);
    cube();
    glPopMatrix();

    glPushMatrix();
    glTranslatef(1.7f, 1.35f, 0.3f);
    glRotatef(-35, 0, 1, 0);
    glDisable(GL_TEXTURE_2D);
    glColor3f(0.9f, 0.62f, 0.12f);
    glMaterialfv(GL_FRONT, GL_SPECULAR, white);
    glMaterialf(GL_FRONT, GL_SHININESS, 40);
    torus(1, 0.35);
    glPopMatrix();
}

static void draw(void) {
    const GLfloat sky[] = {0.62f, 0.74f, 0.88f, 1};
    make_texture(FLOOR, tile_texel);
    make_texture(BRICKS, brick_texel);
    glNewList(1, GL_COMPILE);
    objects();
    glEndList();

    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.36 * WIDTH / HEIGHT, 0.36 * WIDTH / HEIGHT, -0.36, 0.36, 1, 100);
    glMatrixMode(GL_MODELVIEW);
    glRotatef(13, 1, 0, 0);
    glTranslatef(0, -2.6f, -8);

    glClearColor(sky[0], sky[1], sky[2], 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glFogfv(GL_FOG_COLOR, sky);
    glFogi(GL_FOG_MODE, GL_EXP2);
    glFogf(GL_FOG_DENSITY, 0.04f);
    glEnable(GL_FOG), glEnable(GL_DEPTH_TEST), glEnable(GL_COLOR_MATERIAL), glEnable(GL_LIGHTING), glEnable(GL_LIGHT0);
    glCallList(1);

    /* The reflection is the scene upside down, seen through the floor. */
    glPushMatrix();
    glScalef(1, -1, 1);
    glCallList(1);
    glPopMatrix();

    glDisable(GL_LIGHTING), glEnable(GL_TEXTURE_2D), glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glBindTexture(GL_TEXTURE_2D, FLOOR);
    glColor4f(1, 1, 1, 0.72f);
    glRotatef(-90, 1, 0, 0);
    glRotatef(20, 0, 0, 1);
    glScalef(70, 70, 1);
    square(0, 50);
}

int main(int argc, char **argv) {
    const char *file = argc > 1 ? argv[1] : "scene.png";
    FerroglOptions options = {.flags = FERROGL_MULTISAMPLE | FERROGL_NO_ALPHA};
    FerroglContext *context = ferrogl_create_context(WIDTH, HEIGHT, &options);
    if (!context || !ferrogl_make_current(context) || (draw(), !ferrogl_save_png(context, file))) {
        fprintf(stderr, "%s\n", ferrogl_last_error());
        return 1;
    }
    GLenum error = glGetError();
    printf("%s drew %s\n", glGetString(GL_RENDERER), file);
    ferrogl_destroy_context(context);
    return error != GL_NO_ERROR;
}
