#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <stdlib.h>

typedef struct {
    const char *name;
    void (*set_up)(void);
    void (*draw)(void);
    int samples;
} Scene;

/* It ends with a scene that has no name. */
extern const Scene scenes[];
extern int width, height;
/* Multiplies the number of small triangles. */
extern int load;
extern unsigned seed;
