/* Runs the tests of one file: all of them, or those whose names contain the first argument. */

#include "harness.h"

#include <math.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_TESTS = 512, MOST_REPORTS = 20 };

typedef struct {
    const char *name;
    void (*run)(void);
    FerroglOptions options;
} Test;

typedef struct Mapping {
    struct Mapping *next;
    void *start;
    size_t size;
} Mapping;

static Test tests[MOST_TESTS];
static int test_count;

static const char *test_name;
static FerroglContext *context;
static atomic_int failures;
static char case_text[256];
static Mapping *mappings;
static uint64_t random_state;

static void give_up(const char *reason) {
    fprintf(stderr, "%s\n", reason);
    exit(2);
}

void harness_add(const char *name, void (*run)(void), FerroglOptions options) {
    if (test_count == MOST_TESTS) give_up("too many tests in one file");
    tests[test_count++] = (Test){name, run, options};
}

FerroglContext *use_context(int width, int height, FerroglOptions options) {
    FerroglContext *old = context;
    context = ferrogl_create_context(width, height, &options);
    if (!context || !ferrogl_make_current(context)) give_up(ferrogl_last_error());
    ferrogl_destroy_context(old);
    return context;
}

void describe_case(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(case_text, sizeof case_text, format, arguments);
    va_end(arguments);
}

void *guarded_bytes(size_t size) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE), usable = (size + page - 1) / page * page;
    char *start = mmap(NULL, usable + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    Mapping *mapping = malloc(sizeof *mapping);
    if (start == MAP_FAILED || !mapping || mprotect(start + usable, page, PROT_NONE)) give_up("no memory to guard");
    *mapping = (Mapping){mappings, start, usable + page};
    mappings = mapping;
    return start + usable - size;
}

uint32_t random_bits(void) {
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(random_state >> 32);
}

GLint get_integer(GLenum name) {
    GLint values[16] = {-12345};
    glGetIntegerv(name, values);
    return values[0];
}

GLfloat get_float(GLenum name) {
    GLfloat values[16] = {-12345};
    glGetFloatv(name, values);
    return values[0];
}

bool has_extension(const char *name) {
    char word[128];
    snprintf(word, sizeof word, "%s ", name);
    return strstr((const char *)glGetString(GL_EXTENSIONS), word) != NULL;
}

bool harness_check(bool passed, const char *file, int line, const char *format, ...) {
    if (passed || failures++ >= MOST_REPORTS) return passed;
    va_list arguments;
    va_start(arguments, format);
    printf("%s:%d: %s: ", file, line, test_name);
    vprintf(format, arguments);
    printf(*case_text ? " [%s]\n" : "%s\n", case_text);
    va_end(arguments);
    return false;
}

bool harness_check_near(double actual, double expected, double tolerance, const char *text, const char *file, int line) {
    bool near = actual == expected || fabs(actual - expected) <= tolerance;
    return harness_check(near, file, line, "%s is %.10g, not %.10g", text, actual, expected);
}

bool harness_check_bytes(const void *actual, const void *expected, size_t size, const char *text, const char *file,
                         int line) {
    const unsigned char *a = actual, *b = expected;
    for (size_t i = 0; i < size; i++)
        if (a[i] != b[i]) return harness_check(false, file, line, "byte %zu of %s is %d, not %d", i, text, a[i], b[i]);
    return true;
}

bool harness_check_error(GLenum expected, const char *text, const char *file, int line) {
    GLenum actual = glGetError();
    return harness_check(actual == expected, file, line, "%s gave error %#x, not %#x", text, actual, expected);
}

bool harness_check_pixel(int x, int y, const int expected[4], int tolerance, const char *file, int line) {
    FerroglContext *current = ferrogl_get_current_context();
    int width = 0, height = 0;
    ferrogl_get_size(current, &width, &height);
    if (x < 0 || y < 0 || x >= width || y >= height) return harness_check(false, file, line, "no pixel %d,%d", x, y);
    size_t size = (size_t)4 * width * height;
    unsigned char *frame = malloc(size), actual[4];
    if (!ferrogl_read_frame(current, frame, size)) give_up(ferrogl_last_error());
    memcpy(actual, frame + 4 * ((size_t)(height - 1 - y) * width + x), 4);
    free(frame);
    bool near = true;
    for (int i = 0; i < 4; i++) near &= abs(actual[i] - expected[i]) <= tolerance;
    return harness_check(near, file, line, "pixel %d,%d is %d,%d,%d,%d, not %d,%d,%d,%d", x, y, actual[0], actual[1],
                         actual[2], actual[3], expected[0], expected[1], expected[2], expected[3]);
}

static bool run_test(const Test *test) {
    test_name = test->name;
    failures = 0;
    random_state = 1;
    *case_text = 0;
    use_context(FRAME_SIZE, FRAME_SIZE, test->options);
    /* With a wrong search path, the library's name would be the system's GL. */
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    if (!renderer || strncmp(renderer, "ferrogl", 7)) give_up("GL calls do not reach ferrogl");

    test->run();

    harness_check_error(GL_NO_ERROR, "the test", __FILE__, __LINE__);
    ferrogl_destroy_context(context);
    context = NULL;
    for (Mapping *next; mappings; mappings = next) {
        next = mappings->next;
        munmap(mappings->start, mappings->size);
        free(mappings);
    }
    if (failures) printf("FAILED %s: %d checks\n", test->name, failures);
    return !failures;
}

int main(int argc, char **argv) {
    int run = 0, passed = 0;
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (int i = 0; i < test_count; i++) {
        if (argc > 1 && !strstr(tests[i].name, argv[1])) continue;
        run++;
        passed += run_test(&tests[i]);
    }
    printf("%d passed, %d failed\n", passed, run - passed);
    return !run || passed < run;
}
