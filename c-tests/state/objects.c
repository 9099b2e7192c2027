/* Buffer objects, vertex array objects and occlusion queries. */

#include "harness.h"

static GLint buffer_parameter(GLenum name) {
    GLint value = -1;
    glGetBufferParameteriv(GL_ARRAY_BUFFER, name, &value);
    return value;
}

TEST(a_buffer_is_written_mapped_and_read) {
    char contents[6];
    CHECK_ERROR(GL_INVALID_OPERATION, glBufferData(GL_ARRAY_BUFFER, 6, NULL, GL_STATIC_DRAW));
    glBindBuffer(GL_ARRAY_BUFFER, 3);
    glBufferData(GL_ARRAY_BUFFER, 6, "abcdef", GL_STREAM_COPY);
    glBufferSubData(GL_ARRAY_BUFFER, 1, 2, "XY");
    CHECK_ERROR(GL_INVALID_VALUE, glBufferSubData(GL_ARRAY_BUFFER, 5, 2, "XY"));
    CHECK_ERROR(GL_OUT_OF_MEMORY, glBufferData(GL_ARRAY_BUFFER, INTPTR_MAX, NULL, GL_STATIC_DRAW));
    *(char *)glMapBufferRange(GL_ARRAY_BUFFER, 4, 1, GL_MAP_WRITE_BIT) = 'Z';
    CHECK(buffer_parameter(GL_BUFFER_MAPPED) && buffer_parameter(GL_BUFFER_ACCESS) == GL_WRITE_ONLY);
    CHECK_ERROR(GL_INVALID_OPERATION, glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY));
    CHECK_ERROR(GL_INVALID_OPERATION, glGetBufferSubData(GL_ARRAY_BUFFER, 0, 6, contents));
    CHECK(glUnmapBuffer(GL_ARRAY_BUFFER));
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, 6, contents);
    CHECK_BYTES(contents, "aXYdZf", 6);
    CHECK_EQ(buffer_parameter(GL_BUFFER_USAGE), GL_STREAM_COPY);
}

TEST(a_vertex_array_object_holds_its_arrays) {
    GLuint object;
    CHECK_ERROR(GL_INVALID_OPERATION, glBindVertexArray(9));
    glGenVertexArrays(1, &object), glBindVertexArray(object);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 4), glEnableClientState(GL_NORMAL_ARRAY);
    glBindVertexArray(0);
    CHECK(!glIsEnabled(GL_NORMAL_ARRAY) && get_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING) == 0);
    glBindVertexArray(object);
    CHECK(glIsEnabled(GL_NORMAL_ARRAY) && get_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING) == 4);
    glDeleteVertexArrays(1, &object);
    CHECK(!glIsEnabled(GL_NORMAL_ARRAY) && get_integer(GL_VERTEX_ARRAY_BINDING) == 0);
}

static GLuint samples_of_a_quarter(void) {
    GLuint samples = 0;
    glBeginQuery(GL_SAMPLES_PASSED, 1), glRecti(0, 0, 1, 1), glEndQuery(GL_SAMPLES_PASSED);
    glRecti(-1, -1, 0, 0);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &samples);
    return samples;
}

TEST(a_query_counts_the_samples_that_pass) {
    CHECK_EQ(samples_of_a_quarter(), FRAME_SIZE * FRAME_SIZE / 4);
    glEnable(GL_DEPTH_TEST), glDepthFunc(GL_NEVER);
    CHECK_EQ(samples_of_a_quarter(), 0);
}

TEST_WITH(a_query_counts_each_sample_of_a_pixel, .flags = FERROGL_MULTISAMPLE) {
    CHECK_EQ(samples_of_a_quarter(), FRAME_SIZE * FRAME_SIZE);
}

TEST(only_one_query_is_active) {
    GLuint result;
    CHECK_ERROR(GL_INVALID_OPERATION, glEndQuery(GL_SAMPLES_PASSED));
    CHECK_ERROR(GL_INVALID_OPERATION, glBeginQuery(GL_SAMPLES_PASSED, 0));
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    CHECK_ERROR(GL_INVALID_OPERATION, glBeginQuery(GL_SAMPLES_PASSED, 2));
    CHECK_ERROR(GL_INVALID_OPERATION, glGetQueryObjectuiv(1, GL_QUERY_RESULT, &result));
    CHECK(glIsQuery(1) && !glIsQuery(2));
}
