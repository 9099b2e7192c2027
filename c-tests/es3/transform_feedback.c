/* Transform feedback and rasterizer discard (OpenGL ES 3.0, sections 2.15 and 3.1). */

#include "es3.h"

static const char *const NUMBERS = GLSL "flat out int number; out vec2 pair;"
                                        "void main() { number = gl_VertexID; pair = vec2(number, -1); }";
static const char *const BOTH[] = {"number", "pair"};

TEST_ES3(whole_primitives_fill_the_bound_range_until_it_is_full) {
    use_capturing(NUMBERS, GL_INTERLEAVED_ATTRIBS, 1, BOTH);
    GLint words[7] = {-1, -1, -1, -1, -1, -1, -1};
    GLuint buffer = new_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof words, words), query;
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer, 4, 20);
    glGenQueries(1, &query);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
    glBeginTransformFeedback(GL_LINES);
    CHECK_OK(glDrawArrays(GL_LINES, 10, 3));
    glPauseTransformFeedback();
    CHECK_OK(glDrawArrays(GL_POINTS, 20, 2));
    glResumeTransformFeedback();
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_LINES, 30, 4));
    CHECK_OK(glDrawArrays(GL_LINES, 40, 2));
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    CHECK_EQ(query_result(query), 2);
    read_buffer(buffer, sizeof words, words);
    CHECK_BYTES(words, ((GLint[]){-1, 10, 11, 40, 41, -1, -1}), sizeof words);
}

TEST_ES3(separate_varyings_go_to_their_own_buffers) {
    use_capturing(NUMBERS, GL_SEPARATE_ATTRIBS, 2, BOTH);
    GLint numbers[2];
    GLfloat pairs[4];
    GLuint first = new_buffer(GL_ARRAY_BUFFER, sizeof numbers, NULL), second = new_buffer(GL_ARRAY_BUFFER, sizeof pairs, NULL);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, first);
    CHECK_ERROR(GL_INVALID_OPERATION, glBeginTransformFeedback(GL_POINTS));
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 1, second);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 3, 2);
    glEndTransformFeedback();
    read_buffer(first, sizeof numbers, numbers), read_buffer(second, sizeof pairs, pairs);
    CHECK_BYTES(numbers, ((GLint[]){3, 4}), sizeof numbers);
    CHECK_BYTES(pairs, ((GLfloat[]){3, -1, 4, -1}), sizeof pairs);
}

TEST_ES3(what_is_being_recorded_cannot_change) {
    GLuint program = use_capturing(NUMBERS, GL_INTERLEAVED_ATTRIBS, 2, BOTH), object;
    glGenTransformFeedbacks(1, &object);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, object);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, new_buffer(GL_ARRAY_BUFFER, 256, NULL));
    CHECK_OK(glBeginTransformFeedback(GL_TRIANGLES));
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_TRIANGLE_STRIP, 0, 3));
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, "\0\1\2"));
    CHECK_ERROR(GL_INVALID_OPERATION, glUseProgram(0));
    CHECK_ERROR(GL_INVALID_OPERATION, glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0));
    glPauseTransformFeedback();
    CHECK_ERROR(GL_INVALID_OPERATION, glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0));
    CHECK_OK(glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0));
    CHECK_EQ(get_integer(GL_TRANSFORM_FEEDBACK_ACTIVE), 0);
    CHECK_ERROR(GL_INVALID_OPERATION, glLinkProgram(program));
    CHECK_ERROR(GL_INVALID_OPERATION, glDeleteTransformFeedbacks(1, &object));
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, object);
    glUseProgram(0);
    CHECK_ERROR(GL_INVALID_OPERATION, glResumeTransformFeedback());
    CHECK_OK(glEndTransformFeedback(), glDeleteTransformFeedbacks(1, &object));
    CHECK_EQ(get_integer(GL_TRANSFORM_FEEDBACK_BINDING), 0);
}

TEST_ES3(discarding_stops_draws_and_clears_but_not_capture) {
    glEnable(GL_RASTERIZER_DISCARD);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[]){1, 1, 1, 1});
    float result;
    capture_points(GLSL "out float result; void main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = result = 9.0; }",
                   0, 1, 1, sizeof result, &result);
    CHECK_EQ(result, 9);
    CHECK_PIXEL(32, 32, 0, 0, 0, 0);
    glDisable(GL_RASTERIZER_DISCARD);
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_PIXEL(32, 32, 255, 255, 255, 255);
}
