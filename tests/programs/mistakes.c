/* Uploads a texture, then shows five frames, each redder than the last and each with a GL error. */

#include <ferrogl.h>
#include <stdio.h>

int main(void) {
    FerroglContext *context = ferrogl_create_context(8, 4, NULL);
    ferrogl_make_current(context);
    printf("%s\n", glGetString(GL_VERSION));
    glBindTexture(GL_TEXTURE_2D, 7);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, "\1\2\3\4\5\6\7\10");
    for (int frame = 1; frame <= 5; frame++) {
        glClearColor(frame / 255.0f, 0, 0, 0);
        glClear(GL_COLOR_BUFFER_BIT);
        glLineWidth(-1);
        ferrogl_swap_buffers(context);
    }
    return 3;
}
