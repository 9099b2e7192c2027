/* Lookups and targets whose texels are handled a block at a time. */

#include "shaders.h"

/* OpenGL 2.1, section 3.8.8. Level n is 30 n in red, so a trilinear lookup gives 30 times the level of detail. */
TEST(each_quad_has_its_own_level_of_detail) {
    static GLubyte texels[64 * 64][4];
    for (int level = 0; level <= 6; level++) {
        memset(texels, 30 * level, sizeof texels);
        glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA, 64 >> level, 64 >> level, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    use_sources(PASS_POSITION, "uniform sampler2D map; void main() { vec2 quad = mod(floor(gl_FragCoord.xy / 2.0), 4.0);"
                               "  float detail = quad.x * 0.5 + quad.y * 1.2 - 1.0;"
                               "  gl_FragColor = texture2D(map, gl_FragCoord.xy * exp2(detail) / 64.0); }");
    fill_frame();
    for (int y = 0; y < 8; y++)
        for (int x = 0; x < 8; x++) {
            const double detail = x / 2 * 0.5 + y / 2 * 1.2 - 1;
            GLubyte pixel[4];
            describe_case("pixel %d,%d", x, y);
            glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
            CHECK_NEAR(pixel[0], detail > 0 ? 30 * detail : 0, 0.6);
        }
}

/* The texture is 6×6, so it has whole blocks and cut ones. */
TEST(half_floats_are_blended_masked_and_read_back_in_place) {
    enum { SIDE = 6 };
    float given[SIDE][SIDE][3], found[SIDE][SIDE][4];
    for (int i = 0; i < SIDE * SIDE * 3; i++) given[i / 3 / SIDE][i / 3 % SIDE][i % 3] = i - 50;
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer), glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    for (GLuint name = 1; name <= 2; name++) {
        glBindTexture(GL_TEXTURE_2D, name);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB16F, SIDE, SIDE, 0, GL_RGB, GL_FLOAT, given);
    }
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    use_sources(PASS_POSITION, "uniform sampler2D map; varying vec2 at; void main() {"
                               "  if (gl_FragCoord.x < gl_FragCoord.y) discard; gl_FragColor = texture2D(map, at) / 4.0; }");
    glViewport(0, 0, SIDE, SIDE), glColorMask(1, 0, 1, 1);
    glEnable(GL_BLEND), glBlendFunc(GL_DST_ALPHA, GL_ONE);
    fill_frame();
    glBindTexture(GL_TEXTURE_2D, 1);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, found);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            const float *old = given[y][x], scale = x < y ? 1 : 1.25f;
            describe_case("texel %d,%d", x, y);
            CHECK_BYTES(found[y][x], ((float[]){old[0] * scale, old[1], old[2] * scale, 1}), sizeof found[y][x]);
        }
}
