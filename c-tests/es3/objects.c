/* Buffer copies, indexed bindings, queries and sync objects (OpenGL ES 3.0, sections 2.10, 2.14 and 5.2). */

#include "es3.h"

TEST_ES3(buffers_are_copied_unless_the_ranges_overlap) {
    char text[8];
    new_buffer(GL_COPY_READ_BUFFER, 4, "abcd");
    GLuint to = new_buffer(GL_COPY_WRITE_BUFFER, 8, "01234567");
    CHECK_OK(glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 1, 0, 3));
    CHECK_OK(glCopyBufferSubData(GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER, 0, 4, 4));
    CHECK_ERROR(GL_INVALID_VALUE, glCopyBufferSubData(GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER, 3, 0, 4));
    CHECK_ERROR(GL_INVALID_VALUE, glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 1, 0, 4));
    glMapBufferRange(GL_COPY_READ_BUFFER, 0, 1, GL_MAP_READ_BIT);
    CHECK_ERROR(GL_INVALID_OPERATION, glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, 1));
    read_buffer(to, sizeof text, text);
    CHECK_BYTES(text, "bcd3bcd3", sizeof text);
}

static GLint64 indexed(GLenum name, GLuint index) {
    GLint64 value = -1;
    glGetInteger64i_v(name, index, &value);
    return value;
}

TEST_ES3(an_indexed_binding_lasts_until_its_buffer_is_deleted) {
    GLuint buffer = new_buffer(GL_ARRAY_BUFFER, 1024, NULL), count = (GLuint)get_integer(GL_MAX_UNIFORM_BUFFER_BINDINGS);
    GLint alignment = get_integer(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT);
    CHECK_ERROR(GL_INVALID_VALUE, glBindBufferBase(GL_UNIFORM_BUFFER, count, buffer));
    CHECK_ERROR(GL_INVALID_VALUE, glBindBufferRange(GL_UNIFORM_BUFFER, 2, buffer, alignment + 1, 4));
    CHECK_EQ(get_integer(GL_UNIFORM_BUFFER_BINDING), 0);
    glBindBufferRange(GL_UNIFORM_BUFFER, 2, buffer, alignment, 20);
    CHECK_EQ(get_integer(GL_UNIFORM_BUFFER_BINDING), buffer);
    CHECK_EQ(indexed(GL_UNIFORM_BUFFER_BINDING, 2), buffer);
    CHECK_EQ(indexed(GL_UNIFORM_BUFFER_START, 2), alignment);
    CHECK_EQ(indexed(GL_UNIFORM_BUFFER_SIZE, 2), 20);
    glDeleteBuffers(1, &buffer);
    CHECK_EQ(indexed(GL_UNIFORM_BUFFER_BINDING, 2), 0);
}

TEST_ES3(an_occlusion_query_says_only_whether_samples_passed) {
    use_sources(GLSL "in vec4 position; void main() { gl_Position = position; }", WHITE);
    GLuint queries[2];
    glGenQueries(2, queries);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    for (int pass = 0; pass < 2; pass++) {
        glBeginQuery(GL_ANY_SAMPLES_PASSED, queries[0]);
        CHECK_ERROR(GL_INVALID_OPERATION, glBeginQuery(GL_ANY_SAMPLES_PASSED_CONSERVATIVE, queries[1]));
        fill_frame();
        glEndQuery(GL_ANY_SAMPLES_PASSED);
        CHECK_EQ(query_result(queries[0]), pass == 0);
    }
    CHECK_ERROR(GL_INVALID_OPERATION, glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, queries[0]));
    CHECK_ERROR(GL_INVALID_OPERATION, glBeginQuery(GL_ANY_SAMPLES_PASSED, 999));
    CHECK_ERROR(GL_INVALID_ENUM, glBeginQuery(GL_SAMPLES_PASSED, queries[1]));
}

TEST_ES3(a_fence_is_shared_and_signalled) {
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFinish();
    use_context(1, 1, (FerroglOptions){.version = "es3.0", .share = ferrogl_get_current_context()});
    CHECK_EQ(glClientWaitSync(fence, 0, 0), GL_ALREADY_SIGNALED);
    GLint status = 0, length = 0;
    glGetSynciv(fence, GL_SYNC_STATUS, 1, &length, &status);
    CHECK(status == GL_SIGNALED && length == 1);
    CHECK_ERROR(GL_INVALID_VALUE, glWaitSync(fence, 0, 1));
    glDeleteSync(fence);
    CHECK(!glIsSync(fence));
    CHECK_ERROR(GL_INVALID_VALUE, CHECK_EQ(glClientWaitSync(fence, 0, 0), GL_WAIT_FAILED));
}

TEST_ES3(a_mask_is_unsigned_unless_it_is_read_as_an_int) {
    glStencilMask(0xffffff00);
    GLint64 wide = 0;
    glGetInteger64v(GL_STENCIL_WRITEMASK, &wide);
    CHECK_EQ(wide, 0xffffff00);
    CHECK_EQ(get_float(GL_STENCIL_WRITEMASK), 0xffffff00);
    CHECK_EQ(get_integer(GL_STENCIL_WRITEMASK), -256);
}
