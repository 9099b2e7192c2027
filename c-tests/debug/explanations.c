/* FERROGL_DEBUG. The setting is read once, so each test runs this program again and reads its stderr. */

#include "harness.h"
#include <unistd.h>

static volatile int repeats = 5;

__attribute__((noinline)) static void make_mistakes(void) {
    glFlush();
    ferrogl_make_current(ferrogl_create_context(8, 8, NULL));
    for (int i = 0; i < repeats; i++) glViewport(0, 0, -1 - i, 8);
    exit(0);
}

__attribute__((constructor)) static void be_the_child(void) {
    if (getenv("MAKE_MISTAKES")) make_mistakes();
}

static const char *messages_with(const char *setting) {
    static char text[4096];
    char command[128];
    char path[1024] = "";
    CHECK(readlink("/proc/self/exe", path, sizeof path - 1) > 0);
    setenv("PROGRAM", path, 1);
    snprintf(command, sizeof command, "MAKE_MISTAKES=1 FERROGL_DEBUG=%s \"$PROGRAM\" 2>&1", setting);
    FILE *child = popen(command, "r");
    text[fread(text, 1, sizeof text - 1, child)] = 0;
    CHECK_EQ(pclose(child), 0);
    return text;
}

#define CHECK_HAS(text, part) CHECK_THAT(strstr(text, part), "\"%s\" is not in:\n%s", part, text)

TEST(errors_are_explained_once_and_counted) {
    const char *text = messages_with("errors");
    CHECK_HAS(text, "ferrogl: warning: glFlush does nothing when called with no current context\n");
    CHECK_HAS(text, "ferrogl: GL_INVALID_VALUE in glViewport(x=0, y=0, width=-1, height=8): width -1 is negative\n"
                    "    called from make_mistakes");
    CHECK_HAS(text, "ferrogl: 5 times in all: GL_INVALID_VALUE in glViewport");
    CHECK(!strstr(text, "width=-2"));
}

TEST(nothing_is_printed_unless_asked_for) { CHECK_EQ(strlen(messages_with("")), 0); }

TEST(a_bad_setting_gets_one_line) {
    const char *text = messages_with("loud");
    CHECK_HAS(text, "ferrogl: ignoring FERROGL_DEBUG=\"loud\"");
    CHECK(strchr(text, '\n') == strrchr(text, '\n'));
}
