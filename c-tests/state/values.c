/* Initial values, setters and attribute groups, from the state tables of OpenGL 1.5, section 6.2. */

#include "harness.h"

typedef struct {
    const char *text;
    GLenum name;
    GLbitfield group;
    int count;
    double initial[4], changed[4];
} Variable;

#define VARIABLE(name, group, count, ...) {#name, name, group, count, __VA_ARGS__}

static const Variable variables[] = {
    VARIABLE(GL_CURRENT_COLOR, GL_CURRENT_BIT, 4, {1, 1, 1, 1}, {0.5, 0.25, 0, 0.75}),
    VARIABLE(GL_CURRENT_NORMAL, GL_CURRENT_BIT, 3, {0, 0, 1}, {1, 0, 0}),
    VARIABLE(GL_CURRENT_RASTER_POSITION, GL_CURRENT_BIT, 4, {0, 0, 0, 1}, {3, 4, 0.25, 1}),
    VARIABLE(GL_VIEWPORT, GL_VIEWPORT_BIT, 4, {0, 0, FRAME_SIZE, FRAME_SIZE}, {-1, 2, 3, 4}),
    VARIABLE(GL_DEPTH_RANGE, GL_VIEWPORT_BIT, 2, {0, 1}, {0.25, 1}),
    VARIABLE(GL_MATRIX_MODE, GL_TRANSFORM_BIT, 1, {GL_MODELVIEW}, {GL_TEXTURE}),
    VARIABLE(GL_FOG_COLOR, GL_FOG_BIT, 4, {0}, {0.5, 0.25, 0, 1}),
    VARIABLE(GL_FOG_DENSITY, GL_FOG_BIT, 1, {1}, {2}),
    VARIABLE(GL_FOG_START, GL_FOG_BIT, 1, {0}, {3}),
    VARIABLE(GL_FOG_END, GL_FOG_BIT, 1, {1}, {4}),
    VARIABLE(GL_FOG_INDEX, GL_FOG_BIT, 1, {0}, {5}),
    VARIABLE(GL_FOG_MODE, GL_FOG_BIT, 1, {GL_EXP}, {GL_LINEAR}),
    VARIABLE(GL_FOG_COORD_SRC, GL_FOG_BIT, 1, {GL_FRAGMENT_DEPTH}, {GL_FOG_COORD}),
    VARIABLE(GL_SHADE_MODEL, GL_LIGHTING_BIT, 1, {GL_SMOOTH}, {GL_FLAT}),
    VARIABLE(GL_COLOR_MATERIAL_PARAMETER, GL_LIGHTING_BIT, 1, {GL_AMBIENT_AND_DIFFUSE}, {GL_EMISSION}),
    VARIABLE(GL_COLOR_MATERIAL_FACE, GL_LIGHTING_BIT, 1, {GL_FRONT_AND_BACK}, {GL_BACK}),
    VARIABLE(GL_LIGHT_MODEL_AMBIENT, GL_LIGHTING_BIT, 4, {0.2, 0.2, 0.2, 1}, {0.5, 0.25, 0, 2}),
    VARIABLE(GL_LIGHT_MODEL_LOCAL_VIEWER, GL_LIGHTING_BIT, 1, {0}, {1}),
    VARIABLE(GL_LIGHT_MODEL_TWO_SIDE, GL_LIGHTING_BIT, 1, {0}, {1}),
    VARIABLE(GL_LIGHT_MODEL_COLOR_CONTROL, GL_LIGHTING_BIT, 1, {GL_SINGLE_COLOR}, {GL_SEPARATE_SPECULAR_COLOR}),
    VARIABLE(GL_POINT_SIZE, GL_POINT_BIT, 1, {1}, {2.5}),
    VARIABLE(GL_POINT_SIZE_MIN, GL_POINT_BIT, 1, {0}, {2}),
    VARIABLE(GL_POINT_FADE_THRESHOLD_SIZE, GL_POINT_BIT, 1, {1}, {3}),
    VARIABLE(GL_POINT_DISTANCE_ATTENUATION, GL_POINT_BIT, 3, {1, 0, 0}, {0.5, 0.25, 0}),
    VARIABLE(GL_LINE_WIDTH, GL_LINE_BIT, 1, {1}, {3.5}),
    VARIABLE(GL_LINE_STIPPLE_PATTERN, GL_LINE_BIT, 1, {0xffff}, {0xf0f0}),
    VARIABLE(GL_LINE_STIPPLE_REPEAT, GL_LINE_BIT, 1, {1}, {256}),
    VARIABLE(GL_CULL_FACE_MODE, GL_POLYGON_BIT, 1, {GL_BACK}, {GL_FRONT}),
    VARIABLE(GL_FRONT_FACE, GL_POLYGON_BIT, 1, {GL_CCW}, {GL_CW}),
    VARIABLE(GL_POLYGON_MODE, GL_POLYGON_BIT, 2, {GL_FILL, GL_FILL}, {GL_FILL, GL_LINE}),
    VARIABLE(GL_POLYGON_OFFSET_FACTOR, GL_POLYGON_BIT, 1, {0}, {2}),
    VARIABLE(GL_POLYGON_OFFSET_UNITS, GL_POLYGON_BIT, 1, {0}, {3}),
    VARIABLE(GL_SAMPLE_COVERAGE_VALUE, GL_MULTISAMPLE_BIT, 1, {1}, {0.5}),
    VARIABLE(GL_SAMPLE_COVERAGE_INVERT, GL_MULTISAMPLE_BIT, 1, {0}, {1}),
    VARIABLE(GL_ACTIVE_TEXTURE, GL_TEXTURE_BIT, 1, {GL_TEXTURE0}, {GL_TEXTURE3}),
    VARIABLE(GL_SCISSOR_BOX, GL_SCISSOR_BIT, 4, {0, 0, FRAME_SIZE, FRAME_SIZE}, {5, -6, 7, 8}),
    VARIABLE(GL_ALPHA_TEST_FUNC, GL_COLOR_BUFFER_BIT, 1, {GL_ALWAYS}, {GL_LESS}),
    VARIABLE(GL_ALPHA_TEST_REF, GL_COLOR_BUFFER_BIT, 1, {0}, {1}),
    VARIABLE(GL_STENCIL_FUNC, GL_STENCIL_BUFFER_BIT, 1, {GL_ALWAYS}, {GL_EQUAL}),
    VARIABLE(GL_STENCIL_REF, GL_STENCIL_BUFFER_BIT, 1, {0}, {255}),
    VARIABLE(GL_STENCIL_FAIL, GL_STENCIL_BUFFER_BIT, 1, {GL_KEEP}, {GL_INCR_WRAP}),
    VARIABLE(GL_STENCIL_PASS_DEPTH_FAIL, GL_STENCIL_BUFFER_BIT, 1, {GL_KEEP}, {GL_DECR}),
    VARIABLE(GL_STENCIL_PASS_DEPTH_PASS, GL_STENCIL_BUFFER_BIT, 1, {GL_KEEP}, {GL_INVERT}),
    VARIABLE(GL_STENCIL_CLEAR_VALUE, GL_STENCIL_BUFFER_BIT, 1, {0}, {9}),
    VARIABLE(GL_DEPTH_FUNC, GL_DEPTH_BUFFER_BIT, 1, {GL_LESS}, {GL_GEQUAL}),
    VARIABLE(GL_DEPTH_WRITEMASK, GL_DEPTH_BUFFER_BIT, 1, {1}, {0}),
    VARIABLE(GL_DEPTH_CLEAR_VALUE, GL_DEPTH_BUFFER_BIT, 1, {1}, {0}),
    VARIABLE(GL_BLEND_SRC, GL_COLOR_BUFFER_BIT, 1, {GL_ONE}, {GL_SRC_ALPHA}),
    VARIABLE(GL_BLEND_DST, GL_COLOR_BUFFER_BIT, 1, {GL_ZERO}, {GL_DST_COLOR}),
    VARIABLE(GL_BLEND_SRC_ALPHA, GL_COLOR_BUFFER_BIT, 1, {GL_ONE}, {GL_CONSTANT_ALPHA}),
    VARIABLE(GL_BLEND_DST_ALPHA, GL_COLOR_BUFFER_BIT, 1, {GL_ZERO}, {GL_ONE}),
    VARIABLE(GL_BLEND_EQUATION, GL_COLOR_BUFFER_BIT, 1, {GL_FUNC_ADD}, {GL_MAX}),
    VARIABLE(GL_BLEND_COLOR, GL_COLOR_BUFFER_BIT, 4, {0}, {0.5, 0, 1, 1}),
    VARIABLE(GL_LOGIC_OP_MODE, GL_COLOR_BUFFER_BIT, 1, {GL_COPY}, {GL_XOR}),
    VARIABLE(GL_COLOR_WRITEMASK, GL_COLOR_BUFFER_BIT, 4, {1, 1, 1, 1}, {0, 1, 0, 1}),
    VARIABLE(GL_COLOR_CLEAR_VALUE, GL_COLOR_BUFFER_BIT, 4, {0}, {0.25, 0, 1, 1}),
    VARIABLE(GL_INDEX_CLEAR_VALUE, GL_COLOR_BUFFER_BIT, 1, {0}, {7}),
    VARIABLE(GL_DRAW_BUFFER, GL_COLOR_BUFFER_BIT, 1, {GL_FRONT}, {GL_NONE}),
    VARIABLE(GL_READ_BUFFER, GL_PIXEL_MODE_BIT, 1, {GL_FRONT}, {GL_FRONT_LEFT}),
    VARIABLE(GL_RED_SCALE, GL_PIXEL_MODE_BIT, 1, {1}, {2}),
    VARIABLE(GL_ACCUM_CLEAR_VALUE, GL_ACCUM_BUFFER_BIT, 4, {0}, {-1, -0.5, 0.5, 1}),
    VARIABLE(GL_MAP1_GRID_DOMAIN, GL_EVAL_BIT, 2, {0, 1}, {2, 3}),
    VARIABLE(GL_MAP2_GRID_SEGMENTS, GL_EVAL_BIT, 2, {1, 1}, {5, 6}),
    VARIABLE(GL_FOG_HINT, GL_HINT_BIT, 1, {GL_DONT_CARE}, {GL_NICEST}),
    VARIABLE(GL_LIST_BASE, GL_LIST_BIT, 1, {0}, {11}),
};

/* Gives every variable its `changed` value; some arguments are out of range, and must be clamped. */
static void change_everything(void) {
    const GLfloat vector[] = {0.5, 0.25, 0, 2};
    glColor4f(0.5, 0.25, 0, 0.75), glNormal3f(1, 0, 0);
    glViewport(-1, 2, 3, 4), glDepthRange(0.25, 3), glWindowPos2i(3, 4), glMatrixMode(GL_TEXTURE);
    glFogfv(GL_FOG_COLOR, vector), glFogf(GL_FOG_DENSITY, 2), glFogi(GL_FOG_START, 3), glFogf(GL_FOG_END, 4);
    glFogf(GL_FOG_INDEX, 5), glFogf(GL_FOG_MODE, GL_LINEAR), glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    glShadeModel(GL_FLAT), glColorMaterial(GL_BACK, GL_EMISSION), glLightModelfv(GL_LIGHT_MODEL_AMBIENT, vector);
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, 7), glLightModelf(GL_LIGHT_MODEL_TWO_SIDE, 0.1f);
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    glPointSize(2.5), glPointParameteri(GL_POINT_SIZE_MIN, 2), glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, 3);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, vector);
    glLineWidth(3.5), glLineStipple(1000, 0xf0f0);
    glCullFace(GL_FRONT), glFrontFace(GL_CW), glPolygonMode(GL_BACK, GL_LINE), glPolygonOffset(2, 3);
    glSampleCoverage(0.5, GL_TRUE), glActiveTexture(GL_TEXTURE3), glScissor(5, -6, 7, 8), glAlphaFunc(GL_LESS, 2);
    glStencilFunc(GL_EQUAL, 300, 1), glStencilOp(GL_INCR_WRAP, GL_DECR, GL_INVERT), glClearStencil(9);
    glDepthFunc(GL_GEQUAL), glDepthMask(GL_FALSE), glClearDepth(-1);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_DST_COLOR, GL_CONSTANT_ALPHA, GL_ONE);
    glBlendEquation(GL_MAX), glBlendColor(0.5, -1, 1, 2), glLogicOp(GL_XOR), glColorMask(0, 1, 0, 2);
    glClearColor(0.25, -1, 1, 2), glClearIndex(7), glClearAccum(-2, -0.5, 0.5, 2);
    glDrawBuffer(GL_NONE), glReadBuffer(GL_FRONT_LEFT), glPixelTransferf(GL_RED_SCALE, 2);
    glMapGrid1d(4, 2, 3), glMapGrid2f(5, 0, 1, 6, 0, 1), glHint(GL_FOG_HINT, GL_NICEST), glListBase(11);
}

/* Each query writes into memory that ends where its values do. */
static void check_variables(GLbitfield initial_groups) {
    for (const Variable *variable = variables; variable < variables + COUNT(variables); variable++) {
        describe_case("%s, with groups %#x as they began", variable->text, initial_groups);
        const double *expected = variable->group & initial_groups ? variable->initial : variable->changed;
        GLdouble *doubles = guarded_bytes(variable->count * sizeof *doubles);
        GLboolean *booleans = guarded_bytes(variable->count);
        CHECK_OK(glGetDoublev(variable->name, doubles), glGetBooleanv(variable->name, booleans));
        for (int i = 0; i < variable->count; i++) {
            CHECK_NEAR(doubles[i], expected[i], 1e-7);
            CHECK_EQ(booleans[i], expected[i] != 0);
        }
    }
}

TEST(initial_values) { check_variables(GL_ALL_ATTRIB_BITS); }

TEST(setters_clamp_and_store) {
    change_everything();
    check_variables(0);
}

TEST(a_pop_restores_its_own_group_and_no_other) {
    for (GLbitfield group = 1; group <= GL_MULTISAMPLE_BIT; group <<= 1) {
        use_context(FRAME_SIZE, FRAME_SIZE, (FerroglOptions){0});
        glPushAttrib(group);
        change_everything();
        glPopAttrib();
        check_variables(group);
    }
}

TEST(setters_in_a_display_list_wait_for_its_call) {
    glNewList(1, GL_COMPILE);
    change_everything();
    glEndList();
    check_variables(GL_ALL_ATTRIB_BITS);
    glCallList(1);
    check_variables(0);
}

TEST(each_flag_is_its_own_and_belongs_to_two_groups) {
    static const GLenum flags[][2] = {
        {GL_NORMALIZE, GL_TRANSFORM_BIT}, {GL_RESCALE_NORMAL, GL_TRANSFORM_BIT}, {GL_CLIP_PLANE5, GL_TRANSFORM_BIT},
        {GL_DEPTH_CLAMP, GL_TRANSFORM_BIT}, {GL_FOG, GL_FOG_BIT}, {GL_COLOR_SUM, GL_FOG_BIT},
        {GL_LIGHTING, GL_LIGHTING_BIT}, {GL_LIGHT0, GL_LIGHTING_BIT}, {GL_LIGHT7, GL_LIGHTING_BIT},
        {GL_COLOR_MATERIAL, GL_LIGHTING_BIT}, {GL_POINT_SMOOTH, GL_POINT_BIT}, {GL_POINT_SPRITE_ARB, GL_POINT_BIT},
        {GL_LINE_SMOOTH, GL_LINE_BIT}, {GL_LINE_STIPPLE, GL_LINE_BIT}, {GL_CULL_FACE, GL_POLYGON_BIT},
        {GL_POLYGON_SMOOTH, GL_POLYGON_BIT}, {GL_POLYGON_STIPPLE, GL_POLYGON_BIT},
        {GL_POLYGON_OFFSET_POINT, GL_POLYGON_BIT}, {GL_POLYGON_OFFSET_LINE, GL_POLYGON_BIT},
        {GL_POLYGON_OFFSET_FILL, GL_POLYGON_BIT}, {GL_MULTISAMPLE, GL_MULTISAMPLE_BIT},
        {GL_SAMPLE_ALPHA_TO_COVERAGE, GL_MULTISAMPLE_BIT}, {GL_SAMPLE_ALPHA_TO_ONE, GL_MULTISAMPLE_BIT},
        {GL_SAMPLE_COVERAGE, GL_MULTISAMPLE_BIT}, {GL_TEXTURE_1D, GL_TEXTURE_BIT}, {GL_TEXTURE_2D, GL_TEXTURE_BIT},
        {GL_TEXTURE_3D, GL_TEXTURE_BIT}, {GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BIT}, {GL_TEXTURE_GEN_S, GL_TEXTURE_BIT},
        {GL_TEXTURE_GEN_Q, GL_TEXTURE_BIT}, {GL_SCISSOR_TEST, GL_SCISSOR_BIT}, {GL_ALPHA_TEST, GL_COLOR_BUFFER_BIT},
        {GL_STENCIL_TEST, GL_STENCIL_BUFFER_BIT}, {GL_DEPTH_TEST, GL_DEPTH_BUFFER_BIT}, {GL_BLEND, GL_COLOR_BUFFER_BIT},
        {GL_DITHER, GL_COLOR_BUFFER_BIT}, {GL_INDEX_LOGIC_OP, GL_COLOR_BUFFER_BIT},
        {GL_COLOR_LOGIC_OP, GL_COLOR_BUFFER_BIT}, {GL_AUTO_NORMAL, GL_EVAL_BIT}, {GL_MAP1_VERTEX_4, GL_EVAL_BIT},
        {GL_MAP2_COLOR_4, GL_EVAL_BIT}, {GL_HISTOGRAM, GL_PIXEL_MODE_BIT}, {GL_COLOR_TABLE, GL_PIXEL_MODE_BIT},
    };
    for (int i = 0; i < 2 * COUNT(flags); i++) {
        GLenum flipped = flags[i / 2][0];
        glPushAttrib(i % 2 ? GL_ENABLE_BIT : flags[i / 2][1]);
        (glIsEnabled(flipped) ? glDisable : glEnable)(flipped);
        for (int j = 0; j < COUNT(flags); j++) {
            GLenum flag = flags[j][0];
            describe_case("flag %#x after flipping %#x", flag, flipped);
            CHECK_EQ(get_integer(flag), (flag == GL_DITHER || flag == GL_MULTISAMPLE) != (flag == flipped));
        }
        glPopAttrib();
    }
}

TEST(integer_queries_round_numbers_and_scale_colors) {
    GLint color[4];
    glLineWidth(2.6f), glClearColor(1, 0, 0.5, 0);
    CHECK_EQ(get_integer(GL_LINE_WIDTH), 3);
    glGetIntegerv(GL_COLOR_CLEAR_VALUE, color);
    CHECK_EQ(color[0], 0x7fffffff), CHECK_EQ(color[1], 0), CHECK_NEAR(color[2], 0x3fffffff, 1);
    CHECK_EQ(get_integer(GL_STENCIL_WRITEMASK), -1);
}

TEST(unclamped_colors_show_once_clamping_is_off) {
    glAlphaFunc(GL_LESS, 2);
    glClampColorARB(GL_CLAMP_FRAGMENT_COLOR_ARB, GL_FALSE);
    CHECK_EQ(get_float(GL_ALPHA_TEST_REF), 2);
}

TEST(the_enable_group_covers_every_texture_unit) {
    glActiveTexture(GL_TEXTURE2), glEnable(GL_TEXTURE_2D), glActiveTexture(GL_TEXTURE0);
    glPushAttrib(GL_ENABLE_BIT);
    glActiveTexture(GL_TEXTURE2), glDisable(GL_TEXTURE_2D), glEnable(GL_TEXTURE_GEN_T);
    glPopAttrib();
    CHECK_EQ(get_integer(GL_ACTIVE_TEXTURE), GL_TEXTURE2);
    CHECK(glIsEnabled(GL_TEXTURE_2D) && !glIsEnabled(GL_TEXTURE_GEN_T));
}

TEST(the_texture_group_holds_bindings_and_their_parameters) {
    GLint wrap;
    glActiveTexture(GL_TEXTURE1), glBindTexture(GL_TEXTURE_1D, 5), glBindTexture(GL_TEXTURE_3D, 6);
    glPushAttrib(GL_TEXTURE_BIT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP), glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glDeleteTextures(1, (GLuint[]){5}), glBindTexture(GL_TEXTURE_2D, 7), glBindTexture(GL_TEXTURE_3D, 0);
    glPopAttrib();
    CHECK_EQ(get_integer(GL_TEXTURE_BINDING_1D), 0), CHECK_EQ(get_integer(GL_TEXTURE_BINDING_2D), 0);
    CHECK_EQ(get_integer(GL_TEXTURE_BINDING_3D), 6);
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, &wrap), CHECK_EQ(wrap, GL_REPEAT);
    glGetTexParameteriv(GL_TEXTURE_3D, GL_TEXTURE_WRAP_S, &wrap), CHECK_EQ(wrap, GL_REPEAT);
}

TEST(a_material_keeps_the_last_color_that_it_followed) {
    GLfloat diffuse[4];
    glPushAttrib(GL_ENABLE_BIT | GL_CURRENT_BIT);
    glEnable(GL_COLOR_MATERIAL), glColor3f(0.25, 0, 0);
    glPopAttrib();
    glColor3f(0.5, 0, 0);
    glGetMaterialfv(GL_BACK, GL_DIFFUSE, diffuse);
    CHECK_EQ(diffuse[0], 0.25);
}

TEST(the_client_stack_restores_arrays_but_not_deleted_buffers) {
    void *pointer;
    glBindBuffer(GL_ARRAY_BUFFER, 5), glColorPointer(3, GL_SHORT, 8, (void *)16), glEnableClientState(GL_COLOR_ARRAY);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    glColorPointer(4, GL_FLOAT, 0, NULL), glDisableClientState(GL_COLOR_ARRAY), glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glDeleteBuffers(1, (GLuint[]){5});
    glPopClientAttrib();
    glGetPointerv(GL_COLOR_ARRAY_POINTER, &pointer);
    CHECK(pointer == (void *)16 && glIsEnabled(GL_COLOR_ARRAY) && !glIsBuffer(5));
    CHECK_EQ(get_integer(GL_COLOR_ARRAY_TYPE), GL_SHORT), CHECK_EQ(get_integer(GL_PACK_ALIGNMENT), 4);
    CHECK_EQ(get_integer(GL_ARRAY_BUFFER_BINDING), 0);
}

TEST(bad_calls_change_nothing) {
    CHECK_ERROR(GL_INVALID_ENUM, glEnable(GL_FOG_COLOR));
    CHECK_ERROR(GL_INVALID_ENUM, glEnable(GL_LIGHT0 + 8));
    CHECK_ERROR(GL_INVALID_ENUM, get_integer(GL_LINEAR));
    CHECK_ERROR(GL_INVALID_ENUM, glFogi(GL_FOG_MODE, GL_NEAREST));
    CHECK_ERROR(GL_INVALID_ENUM, glFogf(GL_FOG_COLOR, 1));
    CHECK_ERROR(GL_INVALID_VALUE, glFogf(GL_FOG_DENSITY, -1));
    CHECK_ERROR(GL_INVALID_VALUE, glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91));
    CHECK_ERROR(GL_INVALID_VALUE, glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 129));
    CHECK_ERROR(GL_INVALID_VALUE, glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, -1));
    CHECK_ERROR(GL_INVALID_VALUE, glPointSize(0));
    CHECK_ERROR(GL_INVALID_VALUE, glLineWidth(-1));
    CHECK_ERROR(GL_INVALID_VALUE, glViewport(1, 1, -1, 1));
    CHECK_ERROR(GL_INVALID_VALUE, glScissor(1, 1, 1, -1));
    CHECK_ERROR(GL_INVALID_VALUE, glMapGrid2f(3, 0, 1, 0, 0, 1));
    CHECK_ERROR(GL_INVALID_ENUM, glBlendFunc(GL_SRC_ALPHA, GL_SRC_ALPHA_SATURATE));
    CHECK_ERROR(GL_INVALID_ENUM, glStencilOp(GL_ZERO, GL_ZERO, GL_ONE));
    CHECK_ERROR(GL_INVALID_ENUM, glActiveTexture(GL_TEXTURE0 + get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS)));
    CHECK_ERROR(GL_INVALID_ENUM, glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP));
    CHECK_ERROR(GL_INVALID_ENUM, glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_ALPHA, GL_DOT3_RGB));
    CHECK_ERROR(GL_INVALID_ENUM, glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND0_ALPHA, GL_SRC_COLOR));
    CHECK_ERROR(GL_INVALID_VALUE, glTexEnvf(GL_TEXTURE_ENV, GL_RGB_SCALE, 3));
    CHECK_ERROR(GL_INVALID_OPERATION, glDrawBuffer(GL_BACK));
    CHECK_ERROR(GL_INVALID_OPERATION, glReadBuffer(GL_AUX0));
    CHECK_ERROR(GL_INVALID_ENUM, glDrawBuffer(GL_DEPTH));
    CHECK_ERROR(GL_STACK_UNDERFLOW, glPopAttrib());
    CHECK_ERROR(GL_STACK_UNDERFLOW, glPopClientAttrib());
    CHECK_ERROR(GL_INVALID_OPERATION, glBegin(GL_POINTS), glShadeModel(GL_FLAT), glEnd());
    for (int depth = 0; depth < get_integer(GL_MAX_ATTRIB_STACK_DEPTH); depth++) CHECK_OK(glPushAttrib(0));
    CHECK_ERROR(GL_STACK_OVERFLOW, glPushAttrib(0));
    check_variables(GL_ALL_ATTRIB_BITS);
}

TEST_WITH(opengl_1_1_lacks_later_state, .version = "1.1", .extensions = "-all") {
    CHECK_ERROR(GL_INVALID_ENUM, glBlendFunc(GL_SRC_COLOR, GL_ZERO));
    CHECK_ERROR(GL_INVALID_ENUM, glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD));
    CHECK_ERROR(GL_INVALID_ENUM, glMatrixMode(GL_COLOR));
    CHECK_ERROR(GL_INVALID_ENUM, glEnable(GL_RESCALE_NORMAL));
    CHECK_ERROR(GL_INVALID_ENUM, get_integer(GL_MAX_TEXTURE_UNITS));
    for (const Variable *variable = variables; variable < variables + COUNT(variables); variable++) {
        describe_case("%s", variable->text);
        if (variable->name < 0x8000) CHECK_OK(glGetFloatv(variable->name, (GLfloat[4]){0}));
    }
    CHECK_OK(glEnable(GL_CLIP_PLANE0 + get_integer(GL_MAX_CLIP_PLANES) - 1), glEnable(GL_LIGHT7), glDrawBuffer(GL_NONE));
}
