
/* The registry has no value for this format, so this one is ferrogl's own. */
#ifndef GL_ARGB_I3D
#define GL_ARGB_I3D 0x1A3D0
#endif
