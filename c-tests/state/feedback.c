/* Selection, feedback, and evaluators as feedback shows them (OpenGL 1.5, chapter 5). */

#include "harness.h"

static GLfloat fed[256];

/* Makes object coordinates equal to window coordinates, and starts feedback. */
static void start_feedback(GLenum type) {
    glMatrixMode(GL_PROJECTION), glLoadIdentity(), glOrtho(0, FRAME_SIZE, 0, FRAME_SIZE, 0, -1);
    glFeedbackBuffer(COUNT(fed), type, fed);
    glRenderMode(GL_FEEDBACK);
}

static void check_feedback(const GLfloat *expected, int count) {
    CHECK_EQ(glRenderMode(GL_RENDER), count);
    for (int i = 0; i < count; i++) {
        describe_case("value %d", i);
        CHECK_NEAR(fed[i], expected[i], 1e-3);
    }
}

#define CHECK_FEEDBACK(...) check_feedback((GLfloat[]){__VA_ARGS__}, COUNT(((GLfloat[]){__VA_ARGS__})))

TEST(feedback_reports_clipped_primitives_in_order) {
    start_feedback(GL_2D);
    glBegin(GL_LINE_STRIP), glVertex2i(1, 2), glVertex2i(3, 4), glVertex2i(-3, 4), glEnd();
    glPassThrough(9);
    glBegin(GL_POINTS), glVertex2i(5, 6), glVertex2i(-5, 6), glEnd();
    CHECK_FEEDBACK(GL_LINE_RESET_TOKEN, 1, 2, 3, 4, GL_LINE_TOKEN, 3, 4, 0, 4, GL_PASS_THROUGH_TOKEN, 9, GL_POINT_TOKEN, 5, 6);
    CHECK_PIXEL(5, 6, 0, 0, 0, 0);
}

TEST(a_full_buffer_is_not_overrun) {
    glFeedbackBuffer(3, GL_3D, guarded_bytes(3 * sizeof(GLfloat)));
    glRenderMode(GL_FEEDBACK);
    glBegin(GL_POINTS), glVertex2i(0, 0), glEnd();
    CHECK_EQ(glRenderMode(GL_RENDER), -1);
    CHECK_ERROR(GL_INVALID_OPERATION, glRenderMode(GL_SELECT));
}

TEST(selection_records_names_and_depths) {
    GLuint *hits = guarded_bytes(5 * sizeof *hits);
    glSelectBuffer(5, hits);
    glRenderMode(GL_SELECT);
    CHECK_ERROR(GL_INVALID_OPERATION, glLoadName(1));
    CHECK_ERROR(GL_STACK_UNDERFLOW, glPopName());
    glPushName(7), glPushName(1);
    glRecti(2, 2, 3, 3);
    glLoadName(8);
    glBegin(GL_LINES), glVertex3f(0, 0, -1), glVertex3f(0.5, 0, 0), glEnd();
    CHECK_EQ(glRenderMode(GL_RENDER), 1);
    CHECK(hits[0] == 2 && hits[1] == 0 && hits[3] == 7 && hits[4] == 8);
    CHECK_NEAR(hits[2], 0x80000000u, 256);
}

TEST(a_quadratic_curve_with_colors_that_do_not_become_current) {
    GLfloat current[4];
    glMap1d(GL_MAP1_VERTEX_3, 2, 4, 4, 3, (GLdouble[]){8, 8, 0, 99, 16, 40, 0, 99, 40, 8, 1});
    glMap1f(GL_MAP1_COLOR_4, 2, 6, 4, 2, (GLfloat[]){0, 0, 0, 1, 1, 0, 0, 1});
    glEnable(GL_MAP1_VERTEX_3), glEnable(GL_MAP1_COLOR_4);
    start_feedback(GL_3D_COLOR);
    glBegin(GL_POINTS), glEvalCoord1f(3), glEnd();
    CHECK_FEEDBACK(GL_POINT_TOKEN, 20, 24, 0.25, 0.25, 0, 0, 1);
    glGetFloatv(GL_CURRENT_COLOR, current);
    CHECK_EQ(current[1], 1);
}

TEST(a_mesh_covers_its_grid) {
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, (GLfloat[]){2, 4, 0, 10, 4, 0, 2, 8, 0, 10, 8, 0});
    glEnable(GL_MAP2_VERTEX_3), glMapGrid2f(2, 0, 1, 1, 0, 1);
    start_feedback(GL_2D);
    glEvalMesh2(GL_POINT, 1, 2, 0, 1);
    CHECK_FEEDBACK(GL_POINT_TOKEN, 6, 4, GL_POINT_TOKEN, 10, 4, GL_POINT_TOKEN, 6, 8, GL_POINT_TOKEN, 10, 8);
    glEvalMesh2(GL_FILL, 0, 2, 0, 1);
    CHECK_PIXEL(2, 4, 255, 255, 255, 255), CHECK_PIXEL(9, 7, 255, 255, 255, 255), CHECK_PIXEL(10, 7, 0, 0, 0, 0);
}

TEST(automatic_normals_of_a_rational_patch) {
    /* The plane z = 3x/4, whose normal is (-0.6, 0, 0.8), with unequal weights. */
    glMap2f(GL_MAP2_VERTEX_4, 0, 1, 4, 2, 0, 1, 8, 2, (GLfloat[]){0, 0, 0, 1, 2, 0, 1.5, 2, 0, 1, 0, 1, 2, 2, 1.5, 2});
    glEnable(GL_MAP2_VERTEX_4), glEnable(GL_AUTO_NORMAL);
    for (int i = 0; i < 3; i++) glTexGeni(GL_S + i, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP), glEnable(GL_TEXTURE_GEN_S + i);
    start_feedback(GL_3D_COLOR_TEXTURE);
    glBegin(GL_POINTS), glEvalCoord2f(0.5, 0.5), glEnd();
    CHECK_FEEDBACK(GL_POINT_TOKEN, 2 / 3.0, 0.5, 0.5, 1, 1, 1, 1, -0.6, 0, 0.8, 1);
}

TEST(maps_are_checked_and_read_back) {
    GLfloat *points = guarded_bytes(3 * sizeof *points), *result = guarded_bytes(2 * sizeof *result);
    points[0] = 5, points[2] = 6;
    CHECK_ERROR(GL_INVALID_VALUE, glMap1f(GL_MAP1_INDEX, 1, 1, 2, 2, points));
    CHECK_ERROR(GL_INVALID_VALUE, glMap1f(GL_MAP1_NORMAL, 0, 1, 2, 1, points));
    CHECK_ERROR(GL_INVALID_VALUE, glMap1f(GL_MAP1_INDEX, 0, 1, 1, get_integer(GL_MAX_EVAL_ORDER) + 1, points));
    CHECK_ERROR(GL_INVALID_ENUM, glMap1f(GL_MAP2_INDEX, 0, 1, 2, 2, points));
    glNewList(1, GL_COMPILE), glMap1f(GL_MAP1_INDEX, 0, 1, 2, 2, points), glEndList();
    points[0] = 0;
    glCallList(1);
    glGetMapfv(GL_MAP1_INDEX, GL_COEFF, result);
    CHECK(result[0] == 5 && result[1] == 6);
    glGetMapfv(GL_MAP2_NORMAL, GL_ORDER, result);
    CHECK(result[0] == 1 && result[1] == 1);
}
