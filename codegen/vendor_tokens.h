
/* The registry has no value for this format, so this one is ferrogl's own. */
#ifndef GL_ARGB_I3D
#define GL_ARGB_I3D 0x1A3D0
#endif

/* Intense3D's names for tokens that the registry has without a suffix. */
#ifndef GL_COLOR_TABLE_EXT
#define GL_COLOR_TABLE_EXT 0x80D0
#define GL_POST_CONVOLUTION_COLOR_TABLE_EXT 0x80D1
#define GL_POST_COLOR_MATRIX_COLOR_TABLE_EXT 0x80D2
#define GL_UNSIGNED_BYTE_2_3_3_REV_EXT 0x8362
#define GL_UNSIGNED_SHORT_5_6_5_EXT 0x8363
#define GL_UNSIGNED_SHORT_5_6_5_REV_EXT 0x8364
#define GL_UNSIGNED_SHORT_4_4_4_4_REV_EXT 0x8365
#define GL_UNSIGNED_SHORT_1_5_5_5_REV_EXT 0x8366
#define GL_UNSIGNED_INT_8_8_8_8_REV_EXT 0x8367
#define GL_UNSIGNED_INT_2_10_10_10_REV_EXT 0x8368
#endif
