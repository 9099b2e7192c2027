/* Calls with which the fuzzer once crashed or stalled the library. */

#include "harness.h"

#include <limits.h>

TEST(an_enormous_evaluator_mesh_is_refused) {
    glEnable(GL_MAP1_VERTEX_3), glEnable(GL_MAP2_VERTEX_3);
    CHECK_ERROR(GL_OUT_OF_MEMORY, glEvalMesh1(GL_LINE, INT_MIN, INT_MAX));
    CHECK_ERROR(GL_OUT_OF_MEMORY, glEvalMesh2(GL_FILL, 0, 65536, 0, 65536));
    CHECK_OK(glEvalMesh1(GL_LINE, INT_MAX, INT_MIN));
}

TEST(a_triangle_with_an_overflowed_coordinate_and_a_huge_w_is_dropped) {
    static const GLfloat FAR_CORNERS[][2] = {{1e30f, 0}, {-1e30f, 0}, {0, 1e30f}, {0, -1e30f}};
    GLuint query, samples;
    glGenQueries(1, &query);
    glScalef(1e30f, 1e30f, 1);
    for (int i = 0; i < COUNT(FAR_CORNERS); i++) {
        glBeginQuery(GL_SAMPLES_PASSED, query);
        glBegin(GL_TRIANGLES);
        for (int triangle = 0; triangle < 100; triangle++) {
            for (int near = 0; near < 2; near++) glVertex2f(random_between(-2, 2) / 1e30f, random_between(-2, 2) / 1e30f);
            glVertex4f(FAR_CORNERS[i][0], FAR_CORNERS[i][1], 0, 3e38f);
        }
        glEnd();
        glEndQuery(GL_SAMPLES_PASSED);
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
        CHECK_EQ(samples, 0);
    }
}
