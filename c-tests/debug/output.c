/* KHR_debug. */

#include "harness.h"

typedef struct {
    int count;
    GLenum source, type, severity;
    char text[512];
} Heard;

static void listen(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                   const void *user) {
    Heard *heard = (Heard *)user;
    (void)id;
    *heard = (Heard){heard->count + 1, source, type, severity, ""};
    snprintf(heard->text, sizeof heard->text, "%s", text);
    CHECK_EQ(length, strlen(text));
}

static void insert(GLuint id, GLenum severity, const char *text) {
    glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, id, severity, -1, text);
}

TEST(an_error_reaches_the_callback_with_its_call_and_its_rule) {
    Heard heard = {0};
    glDebugMessageCallback(listen, &heard);
    CHECK_ERROR(GL_INVALID_VALUE, glLineWidth(0));
    CHECK_EQ(heard.count, 0);
    glEnable(GL_DEBUG_OUTPUT);
    CHECK_ERROR(GL_INVALID_ENUM, glTexGeni(GL_Q, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP));
    CHECK(heard.count == 1 && heard.source == GL_DEBUG_SOURCE_API && heard.type == GL_DEBUG_TYPE_ERROR);
    CHECK_THAT(!strcmp(heard.text, "GL_INVALID_ENUM in glTexGeni(coord=GL_Q, pname=GL_TEXTURE_GEN_MODE, "
                                   "param=GL_SPHERE_MAP): mode GL_SPHERE_MAP does not generate GL_Q"),
               "%s", heard.text);
}

TEST(drawing_with_an_incomplete_texture_names_the_missing_level) {
    Heard heard = {0};
    glBindTexture(GL_TEXTURE_2D, 7), glEnable(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGB, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    glDebugMessageCallback(listen, &heard), glEnable(GL_DEBUG_OUTPUT);
    glRecti(0, 0, 1, 1);
    CHECK_THAT(strstr(heard.text, "texture 7") && strstr(heard.text, "level 2"), "%s", heard.text);
    CHECK(heard.count == 1 && heard.type != GL_DEBUG_TYPE_ERROR);
}

TEST(the_latest_filter_decides_and_groups_undo_theirs) {
    Heard heard = {0};
    glDebugMessageCallback(listen, &heard), glEnable(GL_DEBUG_OUTPUT);
    insert(1, GL_DEBUG_SEVERITY_LOW, "off by default");
    CHECK_EQ(heard.count, 0);
    glPushDebugGroup(GL_DEBUG_SOURCE_THIRD_PARTY, 0, 5, "group and more");
    CHECK(heard.type == GL_DEBUG_TYPE_PUSH_GROUP && !strcmp(heard.text, "group"));
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_FALSE);
    glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, GL_DONT_CARE, 1, (GLuint[]){2}, GL_TRUE);
    insert(2, GL_DEBUG_SEVERITY_LOW, "chosen"), insert(3, GL_DEBUG_SEVERITY_HIGH, "not chosen");
    CHECK(heard.count == 2 && !strcmp(heard.text, "chosen"));
    glPopDebugGroup();
    CHECK(heard.type == GL_DEBUG_TYPE_POP_GROUP && !strcmp(heard.text, "group"));
    CHECK_ERROR(GL_STACK_UNDERFLOW, glPopDebugGroup());
    CHECK_ERROR(GL_INVALID_OPERATION, glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 1, (GLuint[]){2}, 1));
}

TEST(the_log_gives_whole_messages_oldest_first) {
    GLuint ids[3];
    GLsizei lengths[3];
    char *texts = guarded_bytes(9);
    glEnable(GL_DEBUG_OUTPUT);
    insert(1, GL_DEBUG_SEVERITY_HIGH, "one"), insert(2, GL_DEBUG_SEVERITY_HIGH, "two");
    insert(3, GL_DEBUG_SEVERITY_HIGH, "three");
    CHECK_EQ(glGetDebugMessageLog(3, 9, NULL, NULL, ids, NULL, lengths, texts), 2);
    CHECK(ids[0] == 1 && ids[1] == 2 && lengths[1] == 4);
    CHECK_BYTES(texts, "one\0two", 8);
    CHECK_EQ(get_integer(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH), 6);
    for (int i = 0; i < 1000; i++) insert(4, GL_DEBUG_SEVERITY_HIGH, "");
    CHECK_EQ(get_integer(GL_DEBUG_LOGGED_MESSAGES), get_integer(GL_MAX_DEBUG_LOGGED_MESSAGES));
}

TEST(a_label_is_cut_to_fit_and_goes_with_its_object) {
    char *label = guarded_bytes(4);
    GLsizei length;
    CHECK_ERROR(GL_INVALID_VALUE, glObjectLabel(GL_BUFFER, 1, -1, "terrain"));
    glBindBuffer(GL_ARRAY_BUFFER, 1), glObjectLabel(GL_BUFFER, 1, -1, "terrain");
    glGetObjectLabel(GL_BUFFER, 1, 4, &length, label);
    CHECK(length == 3 && !strcmp(label, "ter"));
    glDeleteBuffers(1, (GLuint[]){1}), glBindBuffer(GL_ARRAY_BUFFER, 1);
    glGetObjectLabel(GL_BUFFER, 1, 0, &length, NULL);
    CHECK_EQ(length, 0);
}
