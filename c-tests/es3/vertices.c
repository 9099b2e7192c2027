/* Attribute types, instances and primitive restart (OpenGL ES 3.0, sections 2.1.6 and 2.9). */

#include "es3.h"

static const char *const PASS_FLOATS = GLSL "in vec4 position; out vec4 result; void main() { result = position; }";
static const char *const PASS_INTS = GLSL "in ivec4 position; flat out ivec4 result; void main() { result = position; }";

TEST_ES3(each_type_becomes_floats) {
    const struct {
        GLenum type;
        int size;
        bool normalized;
        const void *data;
        float expected[4];
    } cases[] = {
        {GL_BYTE, 4, true, (int8_t[]){-128, -127, 0, 127}, {-1, -1, 0, 1}},
        {GL_SHORT, 3, true, (int16_t[]){-32768, 0, 32767}, {-1, 0, 1, 1}},
        {GL_INT, 2, true, (int32_t[]){INT32_MIN, 1 << 30}, {-1, 0.5f, 0, 1}},
        {GL_UNSIGNED_BYTE, 2, true, (uint8_t[]){51, 255}, {0.2f, 1, 0, 1}},
        {GL_UNSIGNED_INT, 1, false, (uint32_t[]){1u << 31}, {2147483648.0f, 0, 0, 1}},
        {GL_FIXED, 2, true, (int32_t[]){0x18000, -0x4000}, {1.5f, -0.25f, 0, 1}},
        {GL_HALF_FLOAT, 3, true, (uint16_t[]){0x3c00, 0xc100, 0x7bff}, {1, -2.5f, 65504, 1}},
        {GL_INT_2_10_10_10_REV, 4, false, (uint32_t[]){2u << 30 | 512 << 20 | 1023 << 10 | 511}, {511, -1, -512, -2}},
        {GL_INT_2_10_10_10_REV, 4, true, (uint32_t[]){2u << 30 | 512 << 20 | 511}, {1, 0, -1, -1}},
        {GL_UNSIGNED_INT_2_10_10_10_REV, 4, true, (uint32_t[]){1u << 30 | 1023 << 10}, {0, 1, 0, 1 / 3.0f}},
    };
    glEnableVertexAttribArray(0);
    for (int i = 0; i < COUNT(cases); i++) {
        describe_case("case %d", i);
        float result[4];
        glVertexAttribPointer(0, cases[i].size, cases[i].type, cases[i].normalized, 0, cases[i].data);
        capture_points(PASS_FLOATS, 0, 1, 1, sizeof result, result);
        for (int c = 0; c < 4; c++) CHECK_NEAR(result[c], cases[i].expected[c], 1e-6);
    }
    CHECK_ERROR(GL_INVALID_OPERATION, glVertexAttribPointer(0, 3, GL_INT_2_10_10_10_REV, GL_FALSE, 0, NULL));
}

TEST_ES3(integers_keep_every_bit) {
    /* As floats, two of these are NaNs and one is denormal. */
    GLint given[4] = {0x7f800001, -1, 3, INT32_MIN}, result[4];
    glVertexAttribI4iv(0, given);
    capture_points(PASS_INTS, 0, 1, 1, sizeof result, result);
    CHECK_BYTES(result, given, sizeof given);
    glGetVertexAttribIiv(0, GL_CURRENT_VERTEX_ATTRIB, result);
    CHECK_BYTES(result, given, sizeof given);

    glEnableVertexAttribArray(0);
    glVertexAttribIPointer(0, 4, GL_INT, 0, given);
    capture_points(PASS_INTS, 0, 1, 1, sizeof result, result);
    CHECK_BYTES(result, given, sizeof given);
    int8_t bytes[] = {-5, 100};
    glVertexAttribIPointer(0, 2, GL_BYTE, 0, bytes);
    capture_points(PASS_INTS, 0, 1, 1, sizeof result, result);
    CHECK_BYTES(result, ((GLint[]){-5, 100, 0, 1}), sizeof result);
    CHECK_ERROR(GL_INVALID_ENUM, glVertexAttribIPointer(0, 4, GL_FLOAT, 0, given));
}

TEST_ES3(instances_have_their_numbers_and_elements) {
    const char *shader = GLSL "in int position; flat out ivec3 result;"
                              "void main() { result = ivec3(gl_VertexID, gl_InstanceID, position); }";
    /* Many instances to a piece, and many pieces to an instance. */
    const int shapes[][2] = {{3, 1000}, {2500, 4}};
    glEnableVertexAttribArray(0);
    glVertexAttribDivisor(0, 3);
    for (int i = 0; i < COUNT(shapes); i++) {
        int count = shapes[i][0], instances = shapes[i][1], elements = (instances + 2) / 3, wrong = 0;
        GLint *values = guarded_bytes(4 * (size_t)elements), (*result)[3] = guarded_bytes(12 * (size_t)(count * instances));
        for (int n = 0; n < elements; n++) values[n] = 7 * n;
        glVertexAttribIPointer(0, 1, GL_INT, 0, values);
        capture_points(shader, 5, count, instances, 12 * count * instances, result);
        for (int n = 0; n < count * instances; n++)
            wrong += result[n][0] != 5 + n % count || result[n][1] != n / count || result[n][2] != n / count / 3 * 7;
        CHECK_EQ(wrong, 0);
    }
}

TEST_ES3(each_instance_draws_its_own_pixel) {
    use_sources(GLSL "in float position; out float red; void main() {"
                     "  vec2 at = vec2(gl_InstanceID % 64 + gl_VertexID % 2, gl_InstanceID / 64 + gl_VertexID / 2);"
                     "  gl_Position = vec4(at / 32.0 - 1.0, 0, 1); red = position; }",
                GLSL "in float red; out vec4 color; void main() { color = vec4(red, 0, 0, 1); }");
    GLubyte reds[64];
    for (int row = 0; row < 64; row++) reds[row] = (GLubyte)(4 * row);
    glEnableVertexAttribArray(0);
    glVertexAttribPointer(0, 1, GL_UNSIGNED_BYTE, GL_TRUE, 0, reds);
    glVertexAttribDivisor(0, 64);
    CHECK_OK(glDrawElementsInstanced(GL_TRIANGLES, 6, GL_UNSIGNED_BYTE, ((GLubyte[]){0, 1, 2, 2, 1, 3}), 64 * 64));
    for (int n = 0; n < 64; n++) CHECK_PIXEL(63 - n, n, 4 * n, 0, 0, 255);
}

TEST_ES3(draws_beyond_the_limit_or_a_buffer_are_refused) {
    use_sources(GLSL "in vec4 position; void main() { gl_Position = position; }", WHITE);
    CHECK_ERROR(GL_OUT_OF_MEMORY, glDrawArraysInstanced(GL_TRIANGLES, 0, 3, INT32_MAX));
    CHECK_ERROR(GL_OUT_OF_MEMORY, glDrawArrays(GL_POINTS, 0, INT32_MAX));
    CHECK_OK(glDrawArraysInstanced(GL_TRIANGLES, 0, 2, INT32_MAX));
    CHECK_ERROR(GL_INVALID_VALUE, glDrawArraysInstanced(GL_TRIANGLES, 0, 3, -1));
    new_buffer(GL_ARRAY_BUFFER, 32, NULL);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glVertexAttribDivisor(0, 2);
    glEnableVertexAttribArray(0);
    CHECK_OK(glDrawArraysInstanced(GL_POINTS, 0, 100, 4));
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawArraysInstanced(GL_POINTS, 0, 1, 5));
}

TEST_ES3(the_greatest_index_restarts_a_strip) {
    use_sources(GLSL "in vec4 position; flat out int last; void main() { gl_Position = position; last = gl_VertexID; }",
                GLSL "flat in int last; out vec4 color; void main() { color = vec4(float(last) / 255.0, 0, 0, 1); }");
    const GLfloat corners[] = {-1, -1, -0.5f, -1, -1, 1, -0.5f, 1, 0.5f, -1, 1, -1, 0.5f, 1, 1, 1};
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, memcpy(guarded_bytes(sizeof corners), corners, sizeof corners));
    glEnableVertexAttribArray(0);
    glEnable(GL_CULL_FACE);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    const GLushort indices[] = {0xffff, 0, 1, 2, 3, 0xffff, 3, 0xffff, 0xffff, 4, 5, 6, 7, 0xffff};
    CHECK_OK(glDrawElements(GL_TRIANGLE_STRIP, COUNT(indices), GL_UNSIGNED_SHORT, indices));
    CHECK_PIXEL(2, 2, 2, 0, 0, 255), CHECK_PIXEL(14, 60, 3, 0, 0, 255);
    CHECK_PIXEL(32, 2, 0, 0, 0, 0), CHECK_PIXEL(32, 60, 0, 0, 0, 0);
    CHECK_PIXEL(50, 2, 6, 0, 0, 255), CHECK_PIXEL(62, 60, 7, 0, 0, 255);
    CHECK_OK(glDrawElements(GL_POINTS, 1, GL_UNSIGNED_SHORT, indices));
}

TEST_ES3(only_the_default_vertex_array_object_takes_client_memory) {
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    CHECK_ERROR(GL_INVALID_OPERATION, glVertexAttribPointer(0, 1, GL_INT, GL_FALSE, 0, &array));
    CHECK_OK(glVertexAttribPointer(0, 1, GL_INT, GL_FALSE, 0, NULL));
}

TEST_ES3(the_viewport_cuts_a_wide_point_whose_centre_is_outside) {
    use_sources(GLSL "void main() { gl_Position = vec4(1.125, 0, 0, 1); gl_PointSize = 8.0; }", WHITE);
    glViewport(0, 0, 32, 32);
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_PIXEL(29, 16, 0, 0, 0, 0), CHECK_PIXEL(30, 16, 255, 255, 255, 255);
    CHECK_PIXEL(31, 16, 255, 255, 255, 255), CHECK_PIXEL(32, 16, 0, 0, 0, 0);
}
