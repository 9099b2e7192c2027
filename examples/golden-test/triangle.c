/* Draws a triangle and compares it with a golden image: triangle GOLDEN.png */

#include <GL/gl.h>
#include <ferrogl.h>
#include <stdio.h>

int main(int argc, char **argv) {
    FerroglContext *context = ferrogl_create_context(64, 64, NULL);
    if (argc != 2 || !context || !ferrogl_make_current(context)) return 2;

    glClearColor(0, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glBegin(GL_TRIANGLES);
    glColor3f(1, 0, 0), glVertex2f(-0.75f, -0.75f);
    glColor3f(0, 1, 0), glVertex2f(0.75f, -0.75f);
    glColor3f(0, 0, 1), glVertex2f(0, 0.75f);
    glEnd();

    int wrong = ferrogl_compare_png(context, argv[1], 1, "triangle-difference.png");
    if (wrong) fprintf(stderr, "%s\n", ferrogl_last_error());
    ferrogl_destroy_context(context);
    return wrong != 0;
}
