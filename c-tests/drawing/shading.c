/* The colours of fragments, against the specification's formulas. */

#include "drawing.h"

static void random_color(float *color) {
    for (int c = 0; c < 4; c++) color[c] = random_below(256) / 255.0f;
}

static double dot(const double *a, const double *b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static double normalise(double *v) {
    double length = sqrt(dot(v, v));
    for (int c = 0; c < 3; c++) v[c] /= length;
    return length;
}

TEST(lighting_follows_section_2_14_1) {
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT3), glEnable(GL_NORMALIZE);
    glMatrixMode(GL_PROJECTION), glOrtho(-1, 1, -1, 1, 0, 9), glMatrixMode(GL_MODELVIEW);
    glPointSize(4);
    for (int round = 0; round < 200; round++) {
        const GLenum names[] = {GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR};
        int local = round & 1, spot = round & 2, viewer = round & 4;
        float light[3][4], material[3][4], position[4] = {random_between(-2, 2), random_between(-2, 2), 1, local};
        float shininess = random_between(0, 20);
        double normal[3] = {random_between(-1, 1), random_between(-1, 1), 1}, expected[4];
        glLightfv(GL_LIGHT3, GL_POSITION, position);
        glLightf(GL_LIGHT3, GL_SPOT_CUTOFF, spot ? 40 : 180), glLightf(GL_LIGHT3, GL_SPOT_EXPONENT, 3);
        glLightf(GL_LIGHT3, GL_QUADRATIC_ATTENUATION, 0.05f);
        glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, viewer);
        for (int i = 0; i < 3; i++) random_color(light[i]), glLightfv(GL_LIGHT3, names[i], light[i]);
        glBegin(GL_POINTS);
        glVertex3f(-0.9f, -0.9f, -2);
        for (int i = 0; i < 3; i++) random_color(material[i]), glMaterialfv(GL_FRONT, names[i], material[i]);
        glMaterialf(GL_FRONT, GL_SHININESS, shininess);
        glNormal3dv(normal);
        glVertex3f(0.5f, 0, -2);
        glEnd();

        double to_light[3] = {position[0] - 0.5 * local, position[1], position[2] + 2 * local};
        double halfway[3] = {viewer ? -0.5 : 0, 0, 2}, distance = normalise(to_light);
        normalise(normal), normalise(halfway);
        for (int c = 0; c < 3; c++) halfway[c] += to_light[c];
        normalise(halfway);
        double strength = local ? 1 / (1 + 0.05 * distance * distance) : 1, facing = fmax(dot(normal, to_light), 0);
        if (spot) strength *= to_light[2] >= cos(40 * 3.14159265 / 180) ? pow(to_light[2], 3) : 0;
        double terms[3] = {1, facing, facing > 0 ? pow(fmax(dot(normal, halfway), 0), shininess) : 0};
        for (int c = 0; c < 3; c++) {
            expected[c] = 0.2 * material[0][c];
            for (int i = 0; i < 3; i++) expected[c] += strength * terms[i] * light[i][c] * material[i][c];
        }
        expected[3] = material[1][3];
        describe_case("round %d", round);
        CHECK_COLOR(48, 32, expected, 1);
    }
}

TEST(each_side_has_its_own_material_at_each_vertex) {
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT0);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    glNormal3f(0, 0, -1);
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 4; i++) {
        glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, (float[]){i / 2, 0, 0.2f, 1});
        glMaterialfv(GL_BACK, GL_AMBIENT_AND_DIFFUSE, (float[]){0, i / 2 * 0.5f, 0.6f, 1});
        glVertex2f(i / 2 * 2 - 1, i % 2 * 2 - 1);
    }
    glEnd();
    const double expected[4] = {0, 1.2 * 0.5 * 48.5 / 64, 1.2 * 0.6, 1};
    CHECK_COLOR(48, 30, expected, 1);
}

TEST(colours_and_texture_coordinates_are_perspective_correct) {
    unsigned char ramp[256][4];
    for (int i = 0; i < 256; i++) memcpy(ramp[i], (unsigned char[]){255, i, 0, 255}, 4);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 256, 0, GL_RGBA, GL_UNSIGNED_BYTE, ramp);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_1D);
    glBegin(GL_QUADS);
    glColor3f(0, 1, 0), glTexCoord1f(0), glVertex4f(-1, 1, 0, 1), glVertex4f(-1, -1, 0, 1);
    glColor3f(1, 1, 0), glTexCoord1f(1), glVertex4f(5, -5, 0, 5), glVertex4f(5, 5, 0, 5);
    glEnd();
    for (int x = 0; x < FRAME_SIZE; x++) {
        double t = (x + 0.5) / FRAME_SIZE, along = t / 5 / (1 - t + t / 5), expected[4] = {along, along, 0, 1};
        CHECK_COLOR(x, x, expected, 1);
    }
}

TEST(the_scale_of_a_texture_chooses_its_levels) {
    static unsigned char texels[64 * 64];
    for (int level = 0; level <= 6; level++) {
        memset(texels, level * 40, sizeof texels);
        glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
        glTexImage2D(GL_TEXTURE_2D, level, GL_INTENSITY, 64 >> level, 64 >> level, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
    }
    glEnable(GL_TEXTURE_2D);
    for (int round = 0; round < 80; round++) {
        double lod = round / 2 * 0.21 - 1, scale = exp2(lod), level = fmin(fmax(lod, 0), 6);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, round % 2 ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR_MIPMAP_NEAREST);
        glBegin(GL_TRIANGLES);
        glTexCoord2d(0, 0), glVertex2f(-1, -1), glTexCoord2d(0, 2 * scale), glVertex2f(3, -1);
        glTexCoord2d(scale, 0), glVertex2f(-1, 3);
        glEnd();
        int expected = (int)(40 * (round % 2 ? level : ceil(level + 0.5) - 1) + 0.5);
        describe_case("level of detail %g", lod);
        CHECK_PIXEL_NEAR(9, 40, expected, expected, expected, expected, 1);
    }
}

/* Section 3.8.7, for a size of 5. A result of -1 is the border. */
static int wrap_texel(GLenum wrap, int texel) {
    int period = (texel % 10 + 10) % 10;
    if (wrap == GL_REPEAT) return period % 5;
    if (wrap == GL_MIRRORED_REPEAT) return period < 5 ? period : 9 - period;
    return texel >= 0 && texel < 5 ? texel : wrap != GL_CLAMP_TO_EDGE ? -1 : texel < 0 ? 0 : 4;
}

TEST(linear_filtering_wraps_as_section_3_8_7_says) {
    const GLenum wraps[] = {GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER};
    float texels[5][5][4], border[4];
    for (int i = 0; i < 25; i++) random_color(texels[i / 5][i % 5]);
    random_color(border);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, border);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
    for (int round = 0; round < 50; round++) {
        GLenum wrap[2] = {wraps[round % 5], wraps[round / 5 % 5]};
        glTexImage2D(GL_TEXTURE_2D, 0, round < 25 ? GL_RGBA8 : GL_RGBA16, 5, 5, 0, GL_RGBA, GL_FLOAT, texels);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap[0]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wrap[1]);
        glBegin(GL_TRIANGLES);
        glTexCoord2f(-1.5f, -1.5f), glVertex2f(-1, -1), glTexCoord2f(6.5f, -1.5f), glVertex2f(3, -1);
        glTexCoord2f(-1.5f, 6.5f), glVertex2f(-1, 3);
        glEnd();
        Frame frame = read_frame();
        int worst = 0;
        for (int i = 0; i < FRAME_SIZE * FRAME_SIZE; i++) {
            int pixel[2] = {i % FRAME_SIZE, i / FRAME_SIZE};
            double sum[4] = {0}, u[2];
            for (int axis = 0; axis < 2; axis++) {
                double s = (pixel[axis] + 0.5) / 16 - 1.5;
                u[axis] = (wrap[axis] == GL_CLAMP ? fmin(fmax(s, 0), 1) : s) * 5 - 0.5;
            }
            for (int tap = 0; tap < 4; tap++) {
                int x = (int)floor(u[0]) + tap % 2, y = (int)floor(u[1]) + tap / 2;
                double weight = (1 - fabs(u[0] - x)) * (1 - fabs(u[1] - y));
                x = wrap_texel(wrap[0], x), y = wrap_texel(wrap[1], y);
                for (int c = 0; c < 4; c++) sum[c] += weight * (x < 0 || y < 0 ? border : texels[y][x])[c];
            }
            for (int c = 0; c < 4; c++) worst = fmax(worst, abs(frame.at[pixel[1]][pixel[0]][c] - to_byte(sum[c])));
        }
        CHECK_THAT(worst <= 1, "round %d is off by %d", round, worst);
    }
}

TEST(fog_follows_section_3_10) {
    const GLenum modes[] = {GL_LINEAR, GL_EXP, GL_EXP2};
    glEnable(GL_FOG);
    glFogf(GL_FOG_DENSITY, 2), glFogf(GL_FOG_START, 0.2f), glFogf(GL_FOG_END, 0.7f);
    for (int round = 0; round < 30; round++) {
        double z = round / 30.0, factors[] = {(0.7 - z) / 0.5, exp(-2 * z), exp(-4 * z * z)}, f = factors[round % 3];
        double expected[4] = {f, f, f, 1};
        glFogi(GL_FOG_MODE, modes[round % 3]);
        glPushMatrix(), glTranslated(0, 0, -z), glRectf(-1, -1, 1, 1), glPopMatrix();
        CHECK_COLOR(7, 7, expected, 1);
    }
}

TEST(fog_takes_the_distance_of_each_vertex_even_behind_the_eye) {
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glBegin(GL_QUADS);
    glVertex3f(-1, -1, -0.6f), glVertex3f(1, -1, -0.6f), glVertex3f(1, 1, 0.6f), glVertex3f(-1, 1, 0.6f);
    glEnd();
    CHECK_PIXEL_NEAR(32, 32, 102, 102, 102, 255, 1);
}

TEST(blending_follows_table_4_2) {
    const GLenum factors[] = {GL_ZERO,      GL_ONE,       GL_SRC_COLOR,           GL_ONE_MINUS_SRC_COLOR,
                              GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA,
                              GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA, GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR};
    glEnable(GL_BLEND);
    for (int round = 0; round < 144; round++) {
        float source[4], stored[4], constant[4], expected[4];
        int chosen[2] = {round % 12, round / 12};
        random_color(source), random_color(stored), random_color(constant);
        glClearColor(stored[0], stored[1], stored[2], stored[3]), clear_all();
        glBlendColor(constant[0], constant[1], constant[2], constant[3]);
        glBlendFunc(factors[chosen[0]], factors[chosen[1]]);
        glColor4fv(source), glRectf(-1, -1, 1, 1);
        for (int c = 0; c < 4; c++) {
            float values[] = {0, source[c], stored[c], source[3], stored[3], constant[c]}, weights[2];
            for (int i = 0; i < 2; i++) weights[i] = chosen[i] % 2 ? 1 - values[chosen[i] / 2] : values[chosen[i] / 2];
            expected[c] = source[c] * weights[0] + stored[c] * weights[1];
        }
        describe_case("factors %d and %d", chosen[0], chosen[1]);
        CHECK_COLOR(33, 2, expected, 1);
    }
}

/* Finishing after each triangle leaves the renderer nothing to skip. */
TEST(skipping_what_is_hidden_changes_nothing) {
    const GLenum compares[] = {GL_LESS, GL_LESS, GL_LESS, GL_LEQUAL, GL_LEQUAL, GL_EQUAL, GL_GREATER, GL_ALWAYS};
    static float triangles[1500][3][7];
    Frame frames[2];
    for (int i = 0; i < 1500 * 21; i++) triangles[i / 21][i / 7 % 3][i % 7] = random_between(i % 7 < 3 ? -1.5f : 0, 1.5f);
    glEnable(GL_DEPTH_TEST);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA), glAlphaFunc(GL_GREATER, 0.5f);
    for (int count = 100; count <= 1500; count += 100) {
        for (int finishing = 0; finishing < 2; finishing++) {
            glDepthMask(GL_TRUE), clear_all();
            for (int i = 0; i < count; i++) {
                glDepthFunc(compares[i / 37 % 8]), glDepthMask(i / 11 % 5 != 0);
                (i / 7 % 3 ? glDisable : glEnable)(GL_BLEND), (i / 13 % 4 ? glDisable : glEnable)(GL_ALPHA_TEST);
                glBegin(GL_TRIANGLES);
                for (int v = 0; v < 3; v++) glColor4fv(triangles[i][v] + 3), glVertex3fv(triangles[i][v]);
                glEnd();
                if (finishing) glFinish();
            }
            frames[finishing] = read_frame();
        }
        CHECK_BYTES(&frames[0], &frames[1], sizeof *frames);
    }
}

TEST(a_queued_draw_keeps_the_texture_that_it_was_given) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_FLOAT, (float[]){1, 0, 0});
    glEnable(GL_TEXTURE_2D);
    glRectf(-1, -1, 0, 1);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_FLOAT, (float[]){0, 1, 0});
    glRectf(0, -1, 1, 1);
    CHECK_PIXEL(10, 10, 255, 0, 0, 255);
    CHECK_PIXEL(50, 10, 0, 255, 0, 255);
}
