/* Program objects, uniforms and attributes, and how shaders meet the rest of the pipeline. */

#include "shaders.h"
#include <pthread.h>

static const char *const FILL = "uniform vec4 color; void main() { gl_FragColor = color; }";

TEST(a_deleted_program_lasts_while_it_is_in_use) {
    GLuint program = use_sources(PASS_POSITION, FILL), shaders[2];
    glGetAttachedShaders(program, 2, NULL, shaders);
    glDeleteProgram(program);
    CHECK(program_integer(program, GL_DELETE_STATUS) && glIsShader(shaders[1]));
    CHECK_ERROR(GL_INVALID_OPERATION, glUseProgram(shaders[0]));
    glUseProgram(0);
    CHECK(!glIsProgram(program) && !glIsShader(shaders[1]));
    CHECK_ERROR(GL_INVALID_VALUE, CHECK_EQ(glGetUniformLocation(program, "color"), -1));
}

TEST(uniforms_are_checked_and_each_draw_keeps_its_own) {
    GLint color = glGetUniformLocation(use_sources(PASS_POSITION, FILL), "color");
    CHECK_ERROR(GL_INVALID_OPERATION, glUniform3f(color, 0, 0, 0));
    CHECK_ERROR(GL_INVALID_OPERATION, glUniform4i(color, 0, 0, 0, 0));
    CHECK_ERROR(GL_INVALID_OPERATION, glUniform4fv(color, 2, guarded_bytes(32)));
    CHECK_ERROR(GL_INVALID_OPERATION, glUniform4f(color + 1, 0, 0, 0, 0));
    CHECK_OK(glUniform1f(-1, 0));
    glUniform4f(color, 1, 0, 0, 1), fill_frame();
    glViewport(0, 0, 8, 8), glUniform4f(color, 0, 1, 0, 1), fill_frame();
    CHECK_PIXEL(4, 4, 0, 255, 0, 255), CHECK_PIXEL(20, 20, 255, 0, 0, 255);
}

TEST(one_stage_may_stay_fixed) {
    use_sources(NULL, "void main() { gl_FragColor = gl_Color.bgra + gl_TexCoord[2] * gl_Fog.density; }");
    glColor4f(1, 0, 0, 0), glMultiTexCoord4f(GL_TEXTURE2, 0, 0.5f, 0, 1), glFogf(GL_FOG_DENSITY, 0.4f);
    glRectf(-1, -1, 1, 1);
    CHECK_PIXEL(9, 9, 0, 51, 255, 102);

    GLuint program = use_sources("attribute vec4 a; void main() { gl_Position = ftransform(); gl_FrontColor = a; }", NULL);
    glNewList(1, GL_COMPILE);
    glVertexAttrib4Nub((GLuint)glGetAttribLocation(program, "a"), 10, 20, 30, 40), glRectf(-1, -1, 0, 1);
    glEndList();
    glTranslatef(1, 0, 0), glCallList(1);
    CHECK_PIXEL(9, 9, 0, 51, 255, 102), CHECK_PIXEL(40, 9, 10, 20, 30, 40);
}

TEST(each_draw_buffer_gets_its_own_color) {
    GLuint framebuffer, textures[2];
    GLubyte pixel[4];
    glGenFramebuffers(1, &framebuffer), glBindFramebuffer(GL_FRAMEBUFFER, framebuffer), glGenTextures(2, textures);
    for (GLenum i = 0; i < 2; i++) {
        glBindTexture(GL_TEXTURE_2D, textures[i]);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, GL_TEXTURE_2D, textures[i], 0);
    }
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT0}));
    glDrawBuffers(3, (GLenum[]){GL_COLOR_ATTACHMENT1, GL_NONE, GL_COLOR_ATTACHMENT0});
    use_sources(PASS_POSITION, "void main() { for (int i = 0; i < 3; i++) gl_FragData[i] = vec4(i + 1) * 0.2; }");
    fill_frame();
    for (GLenum i = 0; i < 2; i++) {
        glReadBuffer(GL_COLOR_ATTACHMENT0 + i), glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        CHECK_EQ(pixel[0], i ? 51 : 153);
    }
}

TEST(a_bias_chooses_the_level_and_an_incomplete_texture_is_black) {
    const GLubyte white[] = {255, 255, 255, 255}, grey = 90;
    GLuint program = use_sources(
        PASS_POSITION, "varying vec2 at; uniform sampler2D t; uniform float bias; void main() { gl_FragColor = texture2D(t, at, bias); }");
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_INTENSITY, 2, 2, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, white), fill_frame();
    CHECK_PIXEL(9, 9, 0, 0, 0, 255);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_INTENSITY, 1, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, &grey), fill_frame();
    CHECK_PIXEL(9, 9, 255, 255, 255, 255);
    glUniform1f(glGetUniformLocation(program, "bias"), 6), fill_frame();
    CHECK_PIXEL(9, 9, 90, 90, 90, 90);
}

TEST_WITH(es_2_draws_only_with_both_stages, .version = "es2.0") {
    const char *fragment = "precision mediump float; varying vec2 at; void main() { gl_FragColor = vec4(at, 0, 1); }";
    CHECK(!program_integer(link_sources(PASS_POSITION, NULL), GL_LINK_STATUS));
    CHECK(strstr(shader_log(compile(GL_FRAGMENT_SHADER, FILL)), "precision"));
    CHECK_OK(fill_frame()), CHECK_PIXEL(9, 9, 0, 0, 0, 0);
    CHECK_ERROR(GL_INVALID_ENUM, glDrawArrays(GL_QUADS, 0, 4));
    use_sources(PASS_POSITION, fragment);
    glVertexAttribPointer(0, 2, GL_FIXED, GL_FALSE, 0, (GLint[]){-65536, -65536, 196608, -65536, -65536, 196608});
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_PIXEL(0, 63, 2, 253, 0, 255);
}

static void load(GLenum target, const char *source) {
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, (GLsizei)strlen(source), source);
}

TEST(assembly_programs_run_with_their_parameters) {
    glEnable(GL_VERTEX_PROGRAM_ARB), glEnable(GL_FRAGMENT_PROGRAM_ARB);
    CHECK_ERROR(GL_INVALID_OPERATION, glBegin(GL_POINTS));
    CHECK_ERROR(GL_INVALID_OPERATION, load(GL_VERTEX_PROGRAM_ARB, "!!ARBvp1.0\nTEMP t;\nMOV t, u;\nEND"));
    CHECK(get_integer(GL_PROGRAM_ERROR_POSITION_ARB) > 0);
    CHECK(strstr((const char *)glGetString(GL_PROGRAM_ERROR_STRING_ARB), "line 3: error: 'u' is not declared"));
    load(GL_VERTEX_PROGRAM_ARB,
         "!!ARBvp1.0 OPTION ARB_position_invariant; ADDRESS a; PARAM p[] = {program.env[0..3]};"
         "ARL a.x, vertex.attrib[5].x; MOV result.texcoord[1], p[a.x + 1]; END");
    load(GL_FRAGMENT_PROGRAM_ARB, "!!ARBfp1.0 MAD_SAT result.color, fragment.texcoord[1].wzyx, 2, program.local[9]; END");
    CHECK_EQ(get_integer(GL_PROGRAM_ERROR_POSITION_ARB), -1);
    glProgramEnvParameter4fARB(GL_VERTEX_PROGRAM_ARB, 2, 0.1f, 0.2f, 0.3f, 0.9f);
    glProgramLocalParameter4fARB(GL_FRAGMENT_PROGRAM_ARB, 9, 0, 0, 0, 0.6f);
    glVertexAttrib1f(5, 1.5f), glRectf(-1, -1, 1, 1);
    CHECK_PIXEL(9, 9, 255, 153, 102, 204);
}

TEST(only_the_active_elements_of_an_array_have_locations) {
    GLuint program = use_sources(PASS_POSITION, "uniform vec4 colors[4]; void main() { gl_FragColor = colors[1]; }");
    GLint size = 0, last = glGetUniformLocation(program, "colors[1]");
    GLenum type;
    char name[16];
    glGetActiveUniform(program, 0, sizeof name, NULL, &size, &type, name);
    CHECK_EQ(size, 2);
    CHECK(last >= 0);
    CHECK_EQ(glGetUniformLocation(program, "colors[2]"), -1);
    CHECK_ERROR(GL_INVALID_OPERATION, glUniform4f(last + 1, 0, 0, 0, 0));
    CHECK_OK(glUniform4fv(last, 3, (const GLfloat[12]){0}));
}

static void *draw_with_a_deep_shader(void *context) {
    static char source[8000] = "uniform float u; void main() { gl_FragColor = vec4(";
    for (int i = 0; i < 250; i++) strcat(source, "abs(");
    strcat(source, "u");
    for (int i = 0; i < 250; i++) strcat(source, ")");
    strcat(source, "); gl_FragColor += ");
    for (int i = 0; i < 1000; i++) strcat(source, "u + ");
    strcat(source, "1.0; }");
    ferrogl_make_current(context);
    GLuint program = use_sources(PASS_POSITION, source);
    fill_frame();
    CHECK_PIXEL(0, 0, 255, 255, 255, 255);
    glUseProgram(0), glDeleteProgram(program);
    ferrogl_make_current(NULL);
    return NULL;
}

TEST(deep_shaders_work_on_a_small_stack) {
    FerroglContext *context = ferrogl_get_current_context();
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes), pthread_attr_setstacksize(&attributes, 256 << 10);
    ferrogl_make_current(NULL);
    if (CHECK(pthread_create(&thread, &attributes, draw_with_a_deep_shader, context) == 0)) pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    ferrogl_make_current(context);
}
