/* Immediate mode, vertex arrays and display lists are three routes to the same fragments. */

#include "drawing.h"

enum { MOST = 9000 };

static struct {
    float position[2], color[4], second[3];
} vertices[MOST];
static unsigned indices[MOST];

static void emit(int index) {
    glColor4fv(vertices[index].color);
    glSecondaryColor3fv(vertices[index].second);
    glVertex2fv(vertices[index].position);
}

/* XOR shows a fragment that is missing or drawn twice, whatever is drawn over it. */
static void set_up(void) {
    use_pixels(FRAME_SIZE, FRAME_SIZE);
    glEnable(GL_COLOR_SUM), glEnable(GL_COLOR_LOGIC_OP), glEnable(GL_CULL_FACE);
    glLogicOp(GL_XOR);
    glShadeModel(GL_FLAT);
    for (int i = 0; i < MOST; i++) {
        for (int c = 0; c < 2; c++) vertices[i].position[c] = random_between(1, 63);
        for (int c = 0; c < 4; c++) vertices[i].color[c] = random_between(0, 0.5f);
        for (int c = 0; c < 3; c++) vertices[i].second[c] = random_between(0, 0.5f);
        indices[i] = random_below(MOST);
    }
}

/* The independent points, lines or triangles of section 2.6.1, with the provoking vertex of table 2.12 last. */
static void draw_one_by_one(GLenum mode, int count) {
#define AT(place) emit(indices[place])
#define TRIANGLE(a, b, c) (glBegin(GL_TRIANGLES), AT(a), AT(b), AT(c), glEnd())
#define LINE(a, b) (glBegin(GL_LINES), AT(a), AT(b), glEnd())
    for (int i = 0; i < count; i++) {
        if (mode == GL_POINTS) glBegin(mode), AT(i), glEnd();
        if (mode == GL_LINES ? i % 2 : (mode == GL_LINE_STRIP || mode == GL_LINE_LOOP) && i) LINE(i - 1, i);
        if (mode == GL_LINE_LOOP && i && i == count - 1) LINE(i, 0);
        if (mode == GL_TRIANGLES && i % 3 == 2) TRIANGLE(i - 2, i - 1, i);
        if (mode == GL_TRIANGLE_STRIP && i > 1) TRIANGLE(i - 2 + i % 2, i - 1 - i % 2, i);
        if (mode == GL_TRIANGLE_FAN && i > 1) TRIANGLE(0, i - 1, i);
        if (mode == GL_POLYGON && i > 1) TRIANGLE(i - 1, i, 0);
        if (mode == GL_QUADS && i % 4 == 3) TRIANGLE(i - 3, i - 2, i), TRIANGLE(i - 2, i - 1, i);
        if (mode == GL_QUAD_STRIP && i % 2 && i > 1) TRIANGLE(i - 1, i - 3, i), TRIANGLE(i - 3, i - 2, i);
    }
}

static void draw_immediately(GLenum mode, int count) {
    glBegin(mode);
    for (int i = 0; i < count; i++) emit(indices[i]);
    glEnd();
}

static void draw_indexed(GLenum mode, int count) {
    glEnableClientState(GL_VERTEX_ARRAY), glEnableClientState(GL_COLOR_ARRAY);
    glEnableClientState(GL_SECONDARY_COLOR_ARRAY);
    glVertexPointer(2, GL_FLOAT, sizeof *vertices, vertices->position);
    glColorPointer(4, GL_FLOAT, sizeof *vertices, vertices->color);
    glSecondaryColorPointer(3, GL_FLOAT, sizeof *vertices, vertices->second);
    glDrawElements(mode, count, GL_UNSIGNED_INT, indices);
}

TEST(every_route_draws_the_primitives_of_the_specification) {
    const int counts[] = {0, 1, 2, 3, 4, 5, 17, 3072, 3073, 3075, MOST - 1};
    set_up();
    for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; mode++)
        for (int size = 0; size < COUNT(counts); size++) {
            clear_all();
            draw_one_by_one(mode, counts[size]);
            Frame expected = read_frame();
            for (int route = 0; route < 4; route++) {
                describe_case("mode %u, %d vertices, route %d", mode, counts[size], route);
                clear_all();
                if (route >= 2) glNewList(1, GL_COMPILE);
                (route % 2 ? draw_indexed : draw_immediately)(mode, counts[size]);
                if (route >= 2) glEndList(), glCallList(1);
                Frame frame = read_frame();
                CHECK_BYTES(&frame, &expected, sizeof frame);
            }
        }
}

TEST(arrays_are_read_no_further_than_the_draw_needs) {
    short *corners = guarded_bytes(6 * sizeof *corners);
    unsigned char *order = guarded_bytes(3);
    memcpy(corners, (short[]){-1, -1, 3, -1, -1, 3}, 6 * sizeof *corners);
    memcpy(order, (unsigned char[]){2, 0, 1}, 3);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_SHORT, 0, corners);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDrawRangeElements(GL_TRIANGLES, 0, 1000, 3, GL_UNSIGNED_BYTE, order);
    CHECK_PIXEL(60, 60, 255, 255, 255, 255);

    clear_all();
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, 6 * sizeof *corners, corners, GL_STATIC_DRAW);
    glVertexPointer(2, GL_SHORT, 0, NULL);
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_INT, (unsigned[]){0, 1, 2, 0, 1, 3}));
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_TRIANGLES, 0x7fffffff, 0x7fffffff));
    CHECK_PIXEL(60, 60, 0, 0, 0, 0);
}

TEST(a_list_takes_what_it_does_not_set_from_the_context_and_leaves_what_it_sets) {
    use_pixels(FRAME_SIZE, FRAME_SIZE);
    glNewList(1, GL_COMPILE);
    glBegin(GL_POINTS);
    glVertex2f(1.5f, 1.5f), glColor3f(0, 1, 0), glVertex2f(2.5f, 1.5f);
    glEnd();
    glRectf(10, 10, 12, 12);
    glColor3f(0, 0, 1);
    glEndList();
    glColor3f(1, 0, 0);
    glCallList(1);
    glRectf(20, 20, 22, 22);
    CHECK_PIXEL(1, 1, 255, 0, 0, 255);
    CHECK_PIXEL(2, 1, 0, 255, 0, 255);
    CHECK_PIXEL(11, 11, 0, 255, 0, 255);
    CHECK_PIXEL(21, 21, 0, 0, 255, 255);
}

/* The specification leaves them undefined; programs count on their staying. */
TEST(arrays_leave_the_current_values_alone) {
    set_up();
    glColor3f(0.25f, 0, 0);
    draw_indexed(GL_POINTS, 3);
    glNewList(1, GL_COMPILE_AND_EXECUTE), draw_indexed(GL_POINTS, 3), glEndList();
    glCallList(1);
    CHECK_EQ(get_float(GL_CURRENT_COLOR), 0.25);
}

TEST(a_large_pixel_rectangle_lands_where_its_rows_would_one_by_one) {
    enum { SIDE = 300, WIDTH = 280, HEIGHT = 260 };
    static unsigned char image[HEIGHT][WIDTH][3], frames[2][SIDE][SIDE][4];
    for (size_t i = 0; i < sizeof image; i++) ((unsigned char *)image)[i] = random_bits();
    use_context(SIDE, SIDE, (FerroglOptions){0});
    for (int round = 0; round < 4; round++) {
        for (int rows = 0; rows < 2; rows++) {
            clear_all();
            glRectf(-1, -1, 0, 0);
            for (int y = 0; y < (rows ? HEIGHT : 1); y++) {
                glWindowPos2f(7 + round * 0.25f, 9.75f - round * 0.25f + y);
                glDrawPixels(WIDTH, rows ? 1 : HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, image[y]);
            }
            glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, frames[rows]);
        }
        CHECK_BYTES(frames[0], frames[1], sizeof *frames);
    }
}

TEST(a_primitive_can_span_lists) {
    glNewList(1, GL_COMPILE), glBegin(GL_TRIANGLES), glVertex2f(-1, -1), glEndList();
    glNewList(2, GL_COMPILE), glVertex2f(-1, 3), glEnd(), glEndList();
    glCallList(1), glVertex2f(3, -1), glCallList(2);
    CHECK_PIXEL(60, 60, 255, 255, 255, 255);
}

TEST(a_compiled_command_raises_its_error_when_the_list_runs) {
    CHECK_OK(glNewList(1, GL_COMPILE), glBegin(0x99), glEndList());
    CHECK_ERROR(GL_INVALID_ENUM, glCallList(1));
    CHECK_ERROR(GL_INVALID_OPERATION, glBegin(GL_POINTS), glClear(0), glEnd());
    CHECK_ERROR(GL_INVALID_OPERATION, glEnd());
    CHECK_ERROR(GL_INVALID_VALUE, glNewList(0, GL_COMPILE));
}

TEST(recursion_stops_at_the_nesting_limit) {
    count_fragments();
    glNewList(1, GL_COMPILE), glRectf(-1, -1, 1, 1), glCallList(1), glEndList();
    glCallList(1);
    CHECK_PIXEL(5, 5, get_integer(GL_MAX_LIST_NESTING), 0, 0, 0);
    glNewList(2, GL_COMPILE), glCallList(2), glCallList(2), glEndList();
    CHECK_OK(glCallList(2));
}

TEST(list_names_come_in_ranges_of_any_size) {
    GLuint first = glGenLists(0x7fffffff), more = glGenLists(10);
    CHECK(first && more && (more >= first + 0x7fffffffu || more + 10 <= first));
    CHECK_EQ(glGenLists(0x7fffffff), 0);
    glDeleteLists(first + 5, 3);
    CHECK(glIsList(first + 4) && !glIsList(first + 5) && !glIsList(first + 7) && glIsList(first + 8));
}
