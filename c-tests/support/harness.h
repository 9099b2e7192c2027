/* What every C test includes. See c-tests/README.md. */

#ifndef HARNESS_H
#define HARNESS_H

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <ferrogl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The width and height of a test's frame. */
enum { FRAME_SIZE = 64 };

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* Defines a test. It starts in a new context, and fails if it leaves a GL error unread. */
#define TEST(name) TEST_WITH(name, .flags = 0)

/* As TEST, with members of FerroglOptions: TEST_WITH(old_driver, .version = "1.2"). */
#define TEST_WITH(name, ...)                                              \
    static void test_##name(void);                                        \
    __attribute__((constructor)) static void register_test_##name(void) { \
        harness_add(#name, test_##name, (FerroglOptions){__VA_ARGS__});   \
    }                                                                     \
    static void test_##name(void)

/* A failed check is reported and the test goes on. Each gives whether it passed. */
#define CHECK(condition) CHECK_THAT(condition, "%s", #condition)
#define CHECK_THAT(condition, ...) harness_check(!!(condition), __FILE__, __LINE__, __VA_ARGS__)
#define CHECK_EQ(actual, expected) CHECK_NEAR(actual, expected, 0)
#define CHECK_NEAR(actual, expected, tolerance) \
    harness_check_near((double)(actual), (double)(expected), tolerance, #actual, __FILE__, __LINE__)
#define CHECK_BYTES(actual, expected, size) harness_check_bytes(actual, expected, size, #actual, __FILE__, __LINE__)

/* Checks that no error is pending, runs the call, and checks the error that it records. */
#define CHECK_ERROR(error, ...)                                              \
    (harness_check_error(GL_NO_ERROR, "an earlier call", __FILE__, __LINE__), \
     (void)(__VA_ARGS__), harness_check_error(error, #__VA_ARGS__, __FILE__, __LINE__))
#define CHECK_OK(...) CHECK_ERROR(GL_NO_ERROR, __VA_ARGS__)

/* Checks a pixel of the current context's frame, in window coordinates, whatever the GL state is. */
#define CHECK_PIXEL(x, y, r, g, b, a) CHECK_PIXEL_NEAR(x, y, r, g, b, a, 0)
#define CHECK_PIXEL_NEAR(x, y, r, g, b, a, tolerance) \
    harness_check_pixel(x, y, (const int[]){r, g, b, a}, tolerance, __FILE__, __LINE__)

/* Replaces the test's context with a new one, makes it current and returns it. */
FerroglContext *use_context(int width, int height, FerroglOptions options);

/* Says what a loop is trying. It is printed with every failure until the next call, or the test's end. */
__attribute__((format(printf, 1, 2))) void describe_case(const char *format, ...);

/* `size` zeroed bytes that end at an unmapped page. They are freed when the test ends. */
void *guarded_bytes(size_t size);

/* The next number of a sequence that starts afresh with each test. */
uint32_t random_bits(void);

static inline int random_below(int limit) {
    return (int)((random_bits() >> 4) % (unsigned)limit);
}

static inline float random_between(float low, float high) {
    return low + (high - low) * (float)random_below(1 << 20) / (1 << 20);
}

GLint get_integer(GLenum name);
GLfloat get_float(GLenum name);
bool has_extension(const char *name);

void harness_add(const char *name, void (*run)(void), FerroglOptions options);
__attribute__((format(printf, 4, 5))) bool harness_check(bool passed, const char *file, int line, const char *format, ...);
bool harness_check_near(double actual, double expected, double tolerance, const char *text, const char *file, int line);
bool harness_check_bytes(const void *actual, const void *expected, size_t size, const char *text, const char *file,
                         int line);
bool harness_check_error(GLenum expected, const char *text, const char *file, int line);
bool harness_check_pixel(int x, int y, const int expected[4], int tolerance, const char *file, int line);

#endif
