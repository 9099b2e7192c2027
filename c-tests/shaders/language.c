/* What the compiler refuses, and what the code that it makes computes. */

#include "shaders.h"
#include <unistd.h>

TEST(logs_give_the_line_and_the_cause) {
    const char *cases[][2] = {
        {"void main() {\n float x = 1;\n}", "0:2: error: expected float, but found int"},
        {"void main() {\n\n y = 1.0; }", "0:3: error: 'y' is not a declared variable"},
        {"#line 40 2\nvoid main() { vec2 v; v[2] = 0.0; }", "2:41: error: the index 2 is outside"},
        {"#version 330\n", "GLSL version '330'"},
        {"uniform float u; void main() { u = 1.0; }", "'u' is read-only"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        const char *log = shader_log(compile(GL_FRAGMENT_SHADER, cases[i][0]));
        CHECK_THAT(strstr(log, cases[i][1]), "case %d gave: %s", i, log);
    }
}

TEST(sources_past_the_limits_are_refused) {
    static char source[400000];
    const char *repeated[] = {"(", "{", "-", "1.0+", "if(true)", "x[", "x="};
    for (int i = 0; i < COUNT(repeated); i++) {
        char *end = source + sprintf(source, "void main() { float x; ");
        for (int n = 0; n < 40000; n++) end += sprintf(end, "%s", repeated[i]);
        CHECK_THAT(strstr(shader_log(compile(GL_VERTEX_SHADER, source)), " deep"), "%s", repeated[i]);
    }
    char *end = source + sprintf(source, "#define M0 x\n");
    for (int n = 1; n < 40; n++) end += sprintf(end, "#define M%d M%d M%d\n", n, n - 1, n - 1);
    sprintf(end, "M39");
    CHECK(strstr(shader_log(compile(GL_VERTEX_SHADER, source)), "tokens"));

    end = source + sprintf(source, "void f0() { gl_FragColor = sin(gl_FragColor + gl_FragCoord); }");
    for (int n = 1; n < 40; n++) end += sprintf(end, "void f%d() { f%d(); f%d(); }", n, n - 1, n - 1);
    sprintf(end, "void main() { f39(); }");
    CHECK(!program_integer(link_sources(NULL, source), GL_LINK_STATUS));
    CHECK(!program_integer(link_sources(NULL, "void f() { f(); } void main() {}"), GL_LINK_STATUS));
}

static const char *const DIVERGENT =
    "int steps(int n, out int peak) {"
    "  peak = n;"
    "  for (int count = 0; ; count++) {"
    "    if (n == 1) return count;"
    "    if (n / 2 * 2 == n) { n /= 2; continue; }"
    "    n = 3 * n + 1;"
    "    if (n > peak) peak = n;"
    "    if (peak > 2000) break;"
    "  }"
    "  return 255;"
    "}"
    "void main() {"
    "  int x = int(gl_FragCoord.x), y = int(gl_FragCoord.y), peak, a = 0, b = 1, table[4];"
    "  if (x == y) discard;"
    "  for (int i = 0; i < 4; i++) table[i] = i;"
    "  for (int i = 0; i < y / 8; i++) { int old = a; a = b; b += old; table[i / 2] += x / 4; }"
    "  gl_FragColor = vec4(steps(x + 1, peak), peak / 32, a, table[y / 16]) / 255.0;"
    "}";

TEST(each_fragment_follows_its_own_path) {
    use_sources(PASS_POSITION, DIVERGENT), fill_frame();
    for (int y = 0; y < FRAME_SIZE; y++)
        for (int x = 0; x < FRAME_SIZE; x++) {
            int n = x + 1, peak = n, count = 0, a = 0, b = 1, table[] = {0, 1, 2, 3};
            for (; n != 1 && peak <= 2000; count++) n = n % 2 ? 3 * n + 1 : n / 2, peak = n > peak ? n : peak;
            for (int i = 0; i < y / 8; i++) b += a, a = b - a, table[i / 2] += x / 4;
            bool is_right = x == y ? CHECK_PIXEL(x, y, 0, 0, 0, 0)
                                   : CHECK_PIXEL(x, y, peak > 2000 ? 255 : count, peak / 32, a, table[y / 16]);
            if (!is_right) return;
        }
}

TEST(an_endless_loop_is_cut_off) {
    glViewport(0, 0, 4, 4);
    use_sources(PASS_POSITION, "void main() { float n = 0.0; while (true) n++; gl_FragColor = vec4(n > 65000.0); }");
    fill_frame();
    CHECK_PIXEL(1, 1, 255, 255, 255, 255);
}

TEST(each_fragment_counts_its_own_iterations) {
    /* Neighbours spend theirs in different loops. Only column 3 needs too many. */
    glViewport(0, 0, 4, 4);
    use_sources(PASS_POSITION,
                "void main() { int x = int(gl_FragCoord.x), n = 0;"
                "  for (int i = 0; i < (x == 1 ? 0 : x == 2 ? 25536 : 40000); i++) n++;"
                "  for (int i = 0; i < (x == 0 ? 0 : 40000); i++) n++;"
                "  gl_FragColor = vec4(n == 40000, n == 65536, n == 65537, 1); }");
    fill_frame();
    for (int x = 0; x < 4; x++) CHECK_PIXEL(x, 1, x < 2 ? 255 : 0, x == 2 ? 255 : 0, x == 3 ? 255 : 0, 255);
}

TEST(a_large_draw_that_runs_away_ends_and_spares_the_next) {
    use_context(2048, 2048, (FerroglOptions){0});
    GLuint program = use_sources(PASS_POSITION, "uniform float last; void main() { float n = 0.0;"
                                                "  while (n != last) n++; gl_FragColor = vec4(n / 255.0); }");
    glUniform1f(glGetUniformLocation(program, "last"), -1), fill_frame();
    glViewport(0, 0, 64, 64);
    glUniform1f(glGetUniformLocation(program, "last"), 100), fill_frame();
    CHECK_PIXEL(63, 63, 100, 100, 100, 100);
}

TEST(no_index_reaches_outside_its_array) {
    GLuint program = use_sources(PASS_POSITION,
                                 "uniform float before, table[3], after; uniform int i;"
                                 "void main() { float own[2], next = 0.0; own[0] = own[1] = 0.0; own[i] = 1.0;"
                                 "  gl_FragColor = vec4(table[i], own[i], next, before * after); }");
    glUniform1f(glGetUniformLocation(program, "before"), 1), glUniform1f(glGetUniformLocation(program, "after"), 1);
    const int indices[] = {-1, 3, 4, 1 << 30, -2147483647 - 1};
    for (int i = 0; i < COUNT(indices); i++) {
        glUniform1i(glGetUniformLocation(program, "i"), indices[i]), fill_frame();
        CHECK_PIXEL(5, 5, 0, 0, 0, 255);
    }
}

static unsigned long long digest_of_a_frame(void) {
    static unsigned char bytes[200 * 150 * 4];
    unsigned long long digest = 0;
    use_context(200, 150, (FerroglOptions){0});
    for (int i = 0; i < 16 * 16 * 4; i++) bytes[i] = (unsigned char)random_bits();
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 16, 16, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    use_sources(PASS_POSITION,
                "varying vec2 at; uniform sampler2D t; void main() { vec2 z = at;"
                "  for (int i = 0; i < 99 && dot(z, z) < 4.0; i++) z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + at - 0.6;"
                "  if (z.x > 0.0) z += texture2D(t, z).xy;"
                "  gl_FragColor = fract(999.0 * vec4(sin(z.x), pow(abs(z.y), 1.3), atan(z.y, z.x), fwidth(z.x))); }");
    fill_frame();
    glReadPixels(0, 0, 200, 150, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    for (int i = 0; i < COUNT(bytes); i++) digest = (digest ^ bytes[i]) * 0x100000001b3;
    return digest;
}

TEST(identical_at_every_simd_level_and_thread_count) {
    char own[64], line[64], path[512] = "", command[700];
    snprintf(own, sizeof own, "digest %llx\n", digest_of_a_frame());
    if (getenv("PRINT_DIGEST")) {
        fputs(own, stdout);
        return;
    }
    CHECK(strcmp(own, "digest 0\n") && readlink("/proc/self/exe", path, sizeof path - 1) > 0);
    const char *levels[] = {"sse2", "avx2", "avx512"};
    for (int run = 0; run < 6; run++) {
        snprintf(command, sizeof command, "PRINT_DIGEST=1 FERROGL_SIMD=%s FERROGL_THREADS=%d '%s' identical",
                 levels[run / 2], 1 + run % 2 * 4, path);
        FILE *output = popen(command, "r");
        bool agrees = false;
        while (output && fgets(line, sizeof line, output)) agrees |= !strcmp(line, own);
        CHECK_THAT(output && pclose(output) == 0 && agrees, "%s", command);
    }
}
