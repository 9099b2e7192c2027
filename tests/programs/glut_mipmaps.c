/* A GLUT program with gluBuild2DMipmaps and GLEW. It writes the renderer's name and its picture (PPM) to stdout. */

#include <GL/glew.h>
#include <GL/glut.h>
#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 320, HEIGHT = 240, TEXELS = 100 };

static void draw(void) {
    static GLubyte image[TEXELS][TEXELS][3], picture[HEIGHT][WIDTH][3];
    for (int y = 0; y < TEXELS; y++)
        for (int x = 0; x < TEXELS; x++) {
            image[y][x][0] = (x / 25 + y / 25) % 2 ? 240 : 30;
            image[y][x][1] = 50 + 2 * x;
            image[y][x][2] = 250 - 2 * y;
        }
    gluBuild2DMipmaps(GL_TEXTURE_2D, 3, TEXELS, TEXELS, GL_RGB, GL_UNSIGNED_BYTE, image);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);

    glMatrixMode(GL_PROJECTION);
    gluPerspective(50, (double)WIDTH / HEIGHT, 0.5, 50);
    glMatrixMode(GL_MODELVIEW);
    gluLookAt(1, 2, 4, 0, 0.3, 0, 0, 1, 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_TEXTURE_2D);

    /* These functions come through GLEW's pointers. */
    const GLfloat floor[] = {0, 0, -6, -0.7f, 3, 4, 0, 6, -0.7f, 3, 4, 4, 6, -0.7f, -9, 0, 4, -6, -0.7f, -9};
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, sizeof floor, floor, GL_STATIC_DRAW);
    glInterleavedArrays(GL_T2F_V3F, 0, NULL);
    glDrawArrays(GL_QUADS, 0, 4);
    glBindBuffer(GL_ARRAY_BUFFER, 0);

    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glutSolidTeapot(1);
    glDisable(GL_LIGHTING);
    glDisable(GL_TEXTURE_2D);
    glWindowPos2i(10, HEIGHT - 24);
    for (const char *c = "Mipmaps"; *c; c++) glutBitmapCharacter(GLUT_BITMAP_HELVETICA_18, *c);

    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, picture);
    glutSwapBuffers();
    printf("%s\nP6 %d %d 255\n", glGetString(GL_RENDERER), WIDTH, HEIGHT);
    for (int y = HEIGHT; y--;) fwrite(picture[y], 3, WIDTH, stdout);
    exit(glGetError() != GL_NO_ERROR);
}

int main(int argc, char **argv) {
    glutInit(&argc, argv);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
    glutInitWindowSize(WIDTH, HEIGHT);
    glutCreateWindow("mipmaps");
    if (glewInit() != GLEW_OK || !GLEW_VERSION_1_5 || !GLEW_ARB_multitexture) return 2;
    glutDisplayFunc(draw);
    glutMainLoop();
}
