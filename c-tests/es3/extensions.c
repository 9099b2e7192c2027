/* The extensions that only OpenGL ES has. */

#include "es3.h"

/* The system's GL/glext.h has nothing that is only in OpenGL ES. */
#ifndef GL_CLIP_DISTANCE0_APPLE
#define GL_MAX_CLIP_DISTANCES_APPLE 0x0D32
#define GL_CLIP_DISTANCE0_APPLE 0x3000
#define GL_CLIP_DISTANCE7_APPLE 0x3007
void glDrawBuffersEXT(GLsizei count, const GLenum *buffers);
void glDiscardFramebufferEXT(GLenum target, GLsizei count, const GLenum *attachments);
#endif

static void check_clip_distances(const char *vertex, const char *fragment) {
    use_sources(vertex, fragment);
    glEnable(GL_CLIP_DISTANCE0_APPLE);
    glEnable(GL_CLIP_DISTANCE7_APPLE);
    fill_frame();
    CHECK_PIXEL(32, 47, 255, 255, 255, 255), CHECK_PIXEL(63, 0, 255, 255, 255, 255);
    CHECK_PIXEL(31, 47, 0, 0, 0, 0), CHECK_PIXEL(32, 48, 0, 0, 0, 0);
    glDisable(GL_CLIP_DISTANCE7_APPLE);
    fill_frame();
    CHECK_PIXEL(31, 47, 0, 0, 0, 0), CHECK_PIXEL(32, 48, 255, 255, 255, 255);
}

#define CLIPS "#extension GL_APPLE_clip_distance : require\n"
#define CLIPPING_MAIN                                                                          \
    "void main() { gl_Position = position; gl_ClipDistance[0] = position.x; gl_ClipDistance[1] = -1.0;" \
    "  gl_ClipDistance[gl_MaxClipDistances - 1] = 0.5 - position.y; }"

TEST_WITH(enabled_distances_clip_in_es2, .version = "es2.0") {
    CHECK_EQ(get_integer(GL_MAX_CLIP_DISTANCES_APPLE), 8);
    check_clip_distances(CLIPS "attribute vec4 position;" CLIPPING_MAIN, "void main() { gl_FragColor = vec4(1); }");
}

TEST_ES3(enabled_distances_clip_in_es3) {
    check_clip_distances("#version 300 es\n" CLIPS "in vec4 position; out highp float gl_ClipDistance[8];" CLIPPING_MAIN, WHITE);
    CHECK(*shader_log(compile(GL_VERTEX_SHADER, CLIPS "void main() { gl_ClipDistance[8] = 0.0; }")));
    CHECK(*shader_log(compile(GL_VERTEX_SHADER, "void main() { gl_ClipDistance[0] = 0.0; }")));
}

TEST_WITH(es2_draws_to_several_buffers, .version = "es2.0") {
    GLuint framebuffer, textures[2];
    glGenFramebuffers(1, &framebuffer), glGenTextures(2, textures);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    const GLenum points[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
    for (int i = 0; i < 2; i++) {
        glBindTexture(GL_TEXTURE_2D, textures[i]);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glFramebufferTexture2D(GL_FRAMEBUFFER, points[i], GL_TEXTURE_2D, textures[i], 0);
    }
    CHECK_OK(glDrawBuffersEXT(2, points));
    use_sources(PASS_POSITION, "#extension GL_EXT_draw_buffers : require\n"
                               "void main() { gl_FragData[0] = vec4(1); gl_FragData[1] = vec4(0, 1, 0, 1); }");
    fill_frame();
    glFramebufferTexture2D(GL_FRAMEBUFFER, points[0], GL_TEXTURE_2D, textures[1], 0);
    GLubyte pixel[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    CHECK_BYTES(pixel, ((GLubyte[]){0, 255, 0, 255}), 4);
    CHECK_OK(glDiscardFramebufferEXT(GL_FRAMEBUFFER, 1, points));
    CHECK_ERROR(GL_INVALID_ENUM, glDiscardFramebufferEXT(GL_FRAMEBUFFER, 1, (GLenum[]){GL_COLOR}));
}

TEST_ES3(glsl_100_has_the_draw_buffers_of_the_context_and_extensions_come_first) {
    CHECK_EQ(get_integer(GL_MAX_DRAW_BUFFERS), 8);
    use_sources(PASS_POSITION, "void main() { gl_FragColor = vec4(gl_MaxDrawBuffers == 8); }");
    fill_frame();
    CHECK_PIXEL(0, 0, 255, 255, 255, 255);
    CHECK(*shader_log(compile(GL_VERTEX_SHADER, "void main() {}\n#extension all : disable\n")));
}

TEST_ES3(only_sized_float_textures_are_renderable) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer), glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindTexture(GL_TEXTURE_2D, 1);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    CHECK_EQ(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    CHECK_EQ(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
}
