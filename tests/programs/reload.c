/* Loads the library named by its argument, draws, and unloads it with its workers alive, again and again. */

#include <dlfcn.h>
#include <ferrogl.h>

#define CALL(name) ((__typeof__(&name))dlsym(library, #name))

int main(int argc, char **argv) {
    for (int i = 1; i <= 20; i++) {
        void *library = dlopen(argv[argc - 1], RTLD_NOW | RTLD_LOCAL);
        if (!library) return 2;
        GLubyte pixel[4] = {0};
        FerroglContext *context = CALL(ferrogl_create_context)(512, 512, NULL);
        CALL(ferrogl_make_current)(context);
        CALL(glColor3ub)(i, 0, 0);
        for (int layer = 0; layer < 20; layer++) CALL(glRecti)(-1, -1, 1, 1);
        CALL(glReadPixels)(9, 9, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        CALL(glRecti)(-1, -1, 1, 1);
        if (i % 2) CALL(ferrogl_destroy_context)(context);
        if (pixel[0] != i || dlclose(library)) return 1;
    }
    return 0;
}
