/* ferrogl's gl.h declares its extensions too. */

#ifndef __gl_glext_h_
#define __gl_glext_h_

#include <GL/gl.h>

#endif
