/* The OSMesa interface: contexts that draw into the program's memory. The buffer is up to date after glFlush or
 * glFinish. */

#ifndef OSMESA_H
#define OSMESA_H

#include <GL/gl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of the interface, not of ferrogl. */
#define OSMESA_MAJOR_VERSION 11
#define OSMESA_MINOR_VERSION 2
#define OSMESA_PATCH_VERSION 0

/* Buffer formats. */
#define OSMESA_COLOR_INDEX GL_COLOR_INDEX
#define OSMESA_RGBA GL_RGBA
#define OSMESA_RGB GL_RGB
#define OSMESA_BGRA 1
#define OSMESA_ARGB 2
#define OSMESA_BGR 4
#define OSMESA_RGB_565 5

/* For OSMesaPixelStore and OSMesaGetIntegerv. */
#define OSMESA_ROW_LENGTH 0x10
#define OSMESA_Y_UP 0x11

/* For OSMesaGetIntegerv. */
#define OSMESA_WIDTH 0x20
#define OSMESA_HEIGHT 0x21
#define OSMESA_FORMAT 0x22
#define OSMESA_TYPE 0x23
#define OSMESA_MAX_WIDTH 0x24
#define OSMESA_MAX_HEIGHT 0x25

/* For OSMesaCreateContextAttribs, as is OSMESA_FORMAT. */
#define OSMESA_DEPTH_BITS 0x30
#define OSMESA_STENCIL_BITS 0x31
#define OSMESA_ACCUM_BITS 0x32
#define OSMESA_PROFILE 0x33
#define OSMESA_CORE_PROFILE 0x34
#define OSMESA_COMPAT_PROFILE 0x35
#define OSMESA_CONTEXT_MAJOR_VERSION 0x36
#define OSMESA_CONTEXT_MINOR_VERSION 0x37

typedef struct osmesa_context *OSMesaContext;
typedef void (*OSMESAproc)(void);

/* With depth and stencil buffers. */
OSMesaContext OSMesaCreateContext(GLenum format, OSMesaContext share);
/* Any count above zero gives the buffer: 24 bits of depth, 8 of stencil. */
OSMesaContext OSMesaCreateContextExt(GLenum format, GLint depth, GLint stencil, GLint accum, OSMesaContext share);
/* Takes pairs of name and value, ended by 0. */
OSMesaContext OSMesaCreateContextAttribs(const int *attributes, OSMesaContext share);
void OSMesaDestroyContext(OSMesaContext context);

/* `type` is GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT or GL_FLOAT; for OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5. */
GLboolean OSMesaMakeCurrent(OSMesaContext context, void *buffer, GLenum type, GLsizei width, GLsizei height);
OSMesaContext OSMesaGetCurrentContext(void);

void OSMesaPixelStore(GLint name, GLint value);
void OSMesaGetIntegerv(GLint name, GLint *value);
GLboolean OSMesaGetColorBuffer(OSMesaContext context, GLint *width, GLint *height, GLint *format, void **buffer);
/* Gives a copy that lasts until the next call, with 24-bit depths in the low bits of 4 bytes. */
GLboolean OSMesaGetDepthBuffer(OSMesaContext context, GLint *width, GLint *height, GLint *bytes, void **buffer);
OSMESAproc OSMesaGetProcAddress(const char *name);

/* Accepted, without effect: colours have 8 bits a component, and there are no filters. */
void OSMesaColorClamp(GLboolean enable);
void OSMesaPostprocess(OSMesaContext context, const char *filter, unsigned value);

#ifdef __cplusplus
}
#endif

#endif
