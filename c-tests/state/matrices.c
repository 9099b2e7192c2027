/* The matrices of OpenGL 1.5, section 2.11.2, and the state that they transform when it is set. */

#include "harness.h"

static void check_values(const GLdouble *actual, const GLdouble *expected, int count) {
    for (int i = 0; i < count; i++) {
        describe_case("element %d", i);
        CHECK_NEAR(actual[i], expected[i], 1e-6);
    }
}

/* The expected matrix is written row by row. */
static void check_modelview(const GLdouble rows[16]) {
    GLdouble actual[16];
    glGetDoublev(GL_TRANSPOSE_MODELVIEW_MATRIX, actual);
    check_values(actual, rows, 16);
}

TEST(commands_multiply_on_the_right) {
    glTranslatef(1, 2, 3), glScaled(2, 3, 4), glRotatef(90, 0, 0, 5), glTranslated(1, 0, 0);
    check_modelview((GLdouble[]){0, -2, 0, 1, 3, 0, 0, 5, 0, 0, 4, 3, 0, 0, 0, 1});
}

TEST(a_third_of_a_turn_about_the_diagonal_permutes_the_axes) {
    glRotated(120, 1, 1, 1);
    glRotatef(45, 0, 0, 0);
    check_modelview((GLdouble[]){0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1});
}

TEST(viewing_volumes) {
    glFrustum(-1, 3, 0, 2, 1, 5);
    check_modelview((GLdouble[]){0.5, 0, 0.5, 0, 0, 1, 1, 0, 0, 0, -1.5, -2.5, 0, 0, -1, 0});
    glLoadIdentity(), glOrtho(-1, 3, 0, 2, 1, 5);
    CHECK_ERROR(GL_INVALID_VALUE, glFrustum(0, 1, 0, 1, 0, 1));
    CHECK_ERROR(GL_INVALID_VALUE, glOrtho(0, 1, 2, 2, 0, 1));
    check_modelview((GLdouble[]){0.5, 0, 0, -0.5, 0, 1, 0, -1, 0, 0, -0.5, -1.5, 0, 0, 0, 1});
}

TEST(loaded_matrices_are_columns_unless_transposed) {
    const GLfloat shift[] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 7, 0, 0, 1};
    glLoadMatrixf(shift), glMultTransposeMatrixf(shift);
    check_modelview((GLdouble[]){50, 0, 0, 7, 0, 1, 0, 0, 0, 0, 1, 0, 7, 0, 0, 1});
}

TEST(every_stack_fills_and_empties_on_its_own) {
    static const GLenum stacks[][4] = {
        {GL_MODELVIEW, GL_MODELVIEW_MATRIX, GL_MODELVIEW_STACK_DEPTH, GL_MAX_MODELVIEW_STACK_DEPTH},
        {GL_PROJECTION, GL_PROJECTION_MATRIX, GL_PROJECTION_STACK_DEPTH, GL_MAX_PROJECTION_STACK_DEPTH},
        {GL_COLOR, GL_COLOR_MATRIX, GL_COLOR_MATRIX_STACK_DEPTH, GL_MAX_COLOR_MATRIX_STACK_DEPTH},
        {GL_TEXTURE, GL_TEXTURE_MATRIX, GL_TEXTURE_STACK_DEPTH, GL_MAX_TEXTURE_STACK_DEPTH},
        {GL_TEXTURE, GL_TEXTURE_MATRIX, GL_TEXTURE_STACK_DEPTH, GL_MAX_TEXTURE_STACK_DEPTH},
    };
    for (int i = 0; i < COUNT(stacks); i++) {
        glActiveTexture(GL_TEXTURE0 + i), glMatrixMode(stacks[i][0]);
        for (int depth = 1; depth < get_integer(stacks[i][3]); depth++) CHECK_OK(glPushMatrix(), glTranslatef(1, 0, 0));
        CHECK_ERROR(GL_STACK_OVERFLOW, glPushMatrix());
    }
    for (int i = 0; i < COUNT(stacks); i++) {
        glActiveTexture(GL_TEXTURE0 + i), glMatrixMode(stacks[i][0]);
        for (int depth = get_integer(stacks[i][3]); depth >= 1; depth--) {
            GLfloat top[16];
            glGetFloatv(stacks[i][1], top);
            CHECK_EQ(top[12], depth - 1), CHECK_EQ(get_integer(stacks[i][2]), depth);
            CHECK_ERROR(depth == 1 ? GL_STACK_UNDERFLOW : GL_NO_ERROR, glPopMatrix());
        }
    }
}

TEST(planes_and_lights_are_kept_in_eye_coordinates) {
    GLdouble plane[4];
    GLfloat position[4], direction[3];
    glTranslatef(5, 0, 0), glScalef(2, 2, 2);
    glClipPlane(GL_CLIP_PLANE1, (GLdouble[]){1, 0, 0, -1});
    glTexGendv(GL_T, GL_EYE_PLANE, (GLdouble[]){1, 0, 0, -1});
    glLightfv(GL_LIGHT2, GL_POSITION, (GLfloat[]){1, 0, 0, 1});
    glLightiv(GL_LIGHT2, GL_SPOT_DIRECTION, (GLint[]){1, 0, 0});
    glLoadIdentity();
    glGetClipPlane(GL_CLIP_PLANE1, plane);
    check_values(plane, (GLdouble[]){0.5, 0, 0, -3.5}, 4);
    glGetTexGendv(GL_T, GL_EYE_PLANE, plane);
    check_values(plane, (GLdouble[]){0.5, 0, 0, -3.5}, 4);
    glGetLightfv(GL_LIGHT2, GL_POSITION, position), glGetLightfv(GL_LIGHT2, GL_SPOT_DIRECTION, direction);
    CHECK_EQ(position[0], 7), CHECK_EQ(direction[0], 2);
}
