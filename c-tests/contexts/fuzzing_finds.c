/* Calls with which the fuzzer once crashed or stalled the library. */

#include "harness.h"

#include <limits.h>

TEST(an_enormous_evaluator_mesh_is_refused) {
    glEnable(GL_MAP1_VERTEX_3), glEnable(GL_MAP2_VERTEX_3);
    CHECK_ERROR(GL_OUT_OF_MEMORY, glEvalMesh1(GL_LINE, INT_MIN, INT_MAX));
    CHECK_ERROR(GL_OUT_OF_MEMORY, glEvalMesh2(GL_FILL, 0, 65536, 0, 65536));
    CHECK_OK(glEvalMesh1(GL_LINE, INT_MAX, INT_MIN));
}
