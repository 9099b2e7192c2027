/* Which pixels a primitive gives (OpenGL 1.5, sections 3.3 to 3.5), against models in exact arithmetic. */

#include "drawing.h"

static long long side_of(const long long *a, const long long *b, long long x, long long y) {
    return (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]);
}

TEST(a_triangle_covers_the_centres_inside_it_to_eight_subpixel_bits) {
    use_pixels(FRAME_SIZE, FRAME_SIZE);
    for (int round = 0; round < 400; round++) {
        /* In 1/256 of a pixel, from smaller than a pixel to far larger than the frame. */
        long long v[3][2], reach = 256LL << (round % 13), centre[2] = {random_below(16384), random_below(16384)};
        clear_all();
        glBegin(GL_TRIANGLES);
        for (int i = 0; i < 3; i++) {
            for (int axis = 0; axis < 2; axis++) v[i][axis] = centre[axis] + random_below(2 * reach) - reach;
            glVertex2d(v[i][0] / 256.0, v[i][1] / 256.0);
        }
        glEnd();
        Frame frame = read_frame();
        int wrong = 0;
        for (int y = 0; y < FRAME_SIZE; y++)
            for (int x = 0; x < FRAME_SIZE; x++) {
                int left = 0, right = 0;
                for (int i = 0; i < 3; i++) {
                    long long side = side_of(v[i], v[(i + 1) % 3], x * 256 + 128, y * 256 + 128);
                    left += side > 0, right += side < 0;
                }
                /* A centre on an edge may go either way. */
                wrong += frame.at[y][x][0] ? left && right : left == 3 || right == 3;
            }
        CHECK_THAT(!wrong, "triangle %d has %d wrong pixels", round, wrong);
    }
}

TEST(a_mesh_gives_each_pixel_once_even_when_it_is_clipped) {
    enum { WIDTH = 200, HEIGHT = 150, CELLS = 12 };
    static unsigned char red[HEIGHT][WIDTH];
    use_context(WIDTH, HEIGHT, (FerroglOptions){0});
    use_pixels(WIDTH, HEIGHT);
    count_fragments();
    for (int round = 0; round < 60; round++) {
        float grid[CELLS + 1][CELLS + 1][4], far = round % 3 == 0 ? 1e6f : 50;
        for (int j = 0; j <= CELLS; j++)
            for (int i = 0; i <= CELLS; i++) {
                float *v = grid[j][i];
                v[0] = i == 0 ? -far : i == CELLS ? WIDTH + far : i * 16 + random_between(-3, 3);
                v[1] = j == 0 ? -far : j == CELLS ? HEIGHT + far : j * 12 + random_between(-2, 2);
                /* Odd rounds put vertices and edges exactly on pixel centres. */
                for (int axis = 0; axis < 2 && round % 2; axis++) v[axis] = floorf(v[axis]) + 0.5f;
                /* The outermost cells are long, so only their outer ends may move sideways. */
                if (j == 0 || j == CELLS) v[0] = i == 0 || i == CELLS ? v[0] : (i - CELLS / 2) * far / CELLS + 96;
                if (i == 0 || i == CELLS) v[1] = j == 0 || j == CELLS ? v[1] : (j - CELLS / 2) * far / CELLS + 72;
                v[3] = 1 << random_below(4), v[2] = 0;
                v[0] *= v[3], v[1] *= v[3];
            }
        /* Whatever folds the random grid has, fronts less backs cover each pixel once. */
        glClearColor(0.5f, 0, 0, 0);
        clear_all();
        glEnable(GL_CULL_FACE);
        for (int back = 0; back < 2; back++) {
            glCullFace(back ? GL_FRONT : GL_BACK);
            glBlendEquation(back ? GL_FUNC_REVERSE_SUBTRACT : GL_FUNC_ADD);
            for (int j = 0; j < CELLS; j++) {
                glBegin(round % 4 < 2 ? GL_TRIANGLE_STRIP : GL_QUAD_STRIP);
                for (int i = 0; i <= CELLS; i++) glVertex4fv(grid[j + 1][i]), glVertex4fv(grid[j][i]);
                glEnd();
            }
        }
        glReadPixels(0, 0, WIDTH, HEIGHT, GL_RED, GL_UNSIGNED_BYTE, red);
        int wrong = 0;
        for (int i = 0; i < WIDTH * HEIGHT; i++) wrong += red[i / WIDTH][i % WIDTH] != 129;
        CHECK_THAT(!wrong, "mesh %d has %d wrong pixels", round, wrong);
    }
}

/* Whether the segment passes through the diamond of a pixel, and leaves it. */
static int exits_diamond(const double *from, const double *to, int x, int y) {
    double enter = 0, leave = INFINITY;
    for (int side = 0; side < 4; side++) {
        double sx = side & 1 ? 1 : -1, sy = side & 2 ? 1 : -1;
        double start = sx * (from[0] - 1e-5 - x - 0.5) + sy * (from[1] - 1e-10 - y - 0.5) - 0.5;
        double rate = sx * (to[0] - from[0]) + sy * (to[1] - from[1]);
        if (rate > 0) leave = fmin(leave, -start / rate);
        else if (rate < 0) enter = fmax(enter, -start / rate);
        else if (start >= 0) return 0;
    }
    return enter < leave && leave <= 1;
}

TEST(lines_follow_the_diamond_exit_rule) {
    use_pixels(FRAME_SIZE, FRAME_SIZE);
    for (int round = 0; round < 600; round++) {
        int steps = round % 2 ? 2 : 256, reach = round % 3 ? 60 : 3;
        double ends[2][2];
        for (int i = 0; i < 4; i++) ends[i / 2][i % 2] = 2 + (double)random_below(reach * steps) / steps;
        clear_all();
        glBegin(GL_LINES);
        glVertex2dv(ends[0]), glVertex2dv(ends[1]);
        glEnd();
        Frame frame = read_frame();
        int wrong = 0;
        for (int y = 0; y < FRAME_SIZE; y++)
            for (int x = 0; x < FRAME_SIZE; x++) wrong += !frame.at[y][x][0] != !exits_diamond(ends[0], ends[1], x, y);
        CHECK_THAT(!wrong, "%g,%g to %g,%g has %d wrong pixels", ends[0][0], ends[0][1], ends[1][0], ends[1][1], wrong);
    }
}

TEST(a_stipple_runs_on_through_a_strip) {
    use_pixels(FRAME_SIZE, FRAME_SIZE);
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(3, 0x1c47);
    glBegin(GL_LINE_STRIP);
    glVertex2f(60.5f, 5.5f), glVertex2f(10.5f, 5.5f), glVertex2f(10.5f, 60.5f);
    glEnd();
    Frame frame = read_frame();
    for (int counter = 0; counter < 105; counter++) {
        int red = counter < 50 ? frame.at[5][60 - counter][0] : frame.at[counter - 45][10][0];
        CHECK_THAT(!!red == (0x1c47 >> (counter / 3 % 16) & 1), "fragment %d", counter);
    }
}

TEST(wide_points_are_squares_placed_by_the_parity_of_their_size) {
    use_pixels(FRAME_SIZE, FRAME_SIZE);
    for (int round = 0; round < 100; round++) {
        int size = 1 + round % 6, wrong = 0;
        float at[2] = {20 + random_below(16) / 4.0f, 30 + random_below(16) / 4.0f}, centre[2];
        for (int axis = 0; axis < 2; axis++) centre[axis] = size % 2 ? floorf(at[axis]) + 0.5f : floorf(at[axis] + 0.5f);
        clear_all();
        glPointSize(size + 0.25f);
        glBegin(GL_POINTS);
        glVertex2fv(at);
        glEnd();
        Frame frame = read_frame();
        for (int y = 0; y < FRAME_SIZE; y++)
            for (int x = 0; x < FRAME_SIZE; x++)
                wrong += !!frame.at[y][x][0] != (fmaxf(fabsf(x + 0.5f - centre[0]), fabsf(y + 0.5f - centre[1])) < size / 2.0f);
        CHECK_THAT(!wrong, "size %d at %g,%g has %d wrong pixels", size, at[0], at[1], wrong);
    }
}

static double total_alpha(void) {
    Frame frame = read_frame();
    double total = 0;
    for (int i = 0; i < FRAME_SIZE * FRAME_SIZE; i++) total += frame.at[i / FRAME_SIZE][i % FRAME_SIZE][3] / 255.0;
    clear_all();
    return total;
}

TEST(the_coverage_of_a_smooth_primitive_adds_up_to_its_area) {
    use_pixels(FRAME_SIZE, FRAME_SIZE);
    glEnable(GL_POINT_SMOOTH), glEnable(GL_LINE_SMOOTH), glEnable(GL_POLYGON_SMOOTH);
    glPointSize(11), glLineWidth(2.5f);
    glBegin(GL_POINTS);
    glVertex2f(30.3f, 20.8f);
    glEnd();
    CHECK_NEAR(total_alpha(), 3.14159 * 5.5 * 5.5, 1);
    glBegin(GL_LINES);
    glVertex2f(10.2f, 10.4f), glVertex2f(50.2f, 40.4f);
    glEnd();
    CHECK_NEAR(total_alpha(), 50 * 2.5, 1);
    glBegin(GL_TRIANGLES);
    glVertex2f(5.3f, 5.3f), glVertex2f(55.3f, 15.3f), glVertex2f(15.3f, 45.3f);
    glEnd();
    CHECK_NEAR(total_alpha(), 950, 3);
}

TEST(vertices_that_are_not_numbers_draw_nothing_and_harm_nothing) {
    const float bad[] = {NAN, INFINITY, -INFINITY};
    for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; mode++)
        for (int i = 0; i < 12; i++) {
            float v[4] = {0, 0, 0, 1};
            v[i % 4] = bad[i / 4];
            glBegin(mode);
            for (int corner = 0; corner < 4; corner++) v[(i + 1) % 2] = corner * 0.25f, glVertex4fv(v);
            glEnd();
        }
    CHECK_EQ(total_alpha(), 0);
}
