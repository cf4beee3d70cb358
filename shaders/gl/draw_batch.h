// Draws lists of objects with programs assembled from the context's camera and shading model.
// Objects queue up and go out in as few draw calls as their textures and sidedness allow.
#pragma once

#include "shaders/gl/geometry.h"
#include "shaders/gl/render_target.h"

enum {
    DRAW_BATCH_SIZE = 1024
};

typedef enum {
    VARIANT_BARE,      // positions only
    VARIANT_SHADED,    // the object's colour, or its ID colour in a visibility pass
    VARIANT_ID_COLOUR, // chosen by the draw batch in place of VARIANT_SHADED
    VARIANT_TEXTURED,  // likewise
    VARIANT_COUNT,
} ShaderVariant;

typedef enum {
    FACES_OWN, // front faces, and the back faces of two-sided meshes
    FACES_FRONT,
    FACES_BACK,
    FACES_BOTH,
} Faces;

struct RenderContext;

// What a draw batch follows of its context.
typedef struct {
    const struct RenderContext *context;
    const Geometry *geometry;
    const uint64_t *frame_number;
    const bool *id_pass;
    // Sets the camera's uniforms, and the shading model's too for a program that is shaded.
    void (*set_uniforms)(const struct RenderContext *context, GLuint program, bool shaded);
} DrawBatchOwner;

typedef struct {
    DrawBatchOwner owner;
    GLuint programs[VARIANT_COUNT];
    uint64_t frames[VARIANT_COUNT]; // the frame for which each program has its uniforms
    ShaderVariant variant;
    float alpha_gain, alpha_bias;
    GLuint texture;
    bool two_sided;
    Faces faces; // draw_batch_begin resets it; set it before adding objects
    int count;
    int end; // the triangle after the last one queued
    GLsizei sizes[DRAW_BATCH_SIZE];
    const void *starts[DRAW_BATCH_SIZE];
} DrawBatch;

// The draw batch must have its owner. `camera` and `fragment` are lists of GLSL files; see
// context_load_batch. Both shaders get the files in shading.fragment, and the second its text.
bool draw_batch_load(DrawBatch *batch, Programs *programs, const char *camera,
                     ProgramSource shading, const char *fragment, GError **error);

// Draws what is queued, and starts a pass that writes each object's own opacity as its alpha.
void draw_batch_begin(DrawBatch *batch, ShaderVariant variant, Pass pass);
// Draws what is queued, and writes gain * opacity + bias from now on.
void draw_batch_set_alpha(DrawBatch *batch, float gain, float bias);
void draw_batch_add(DrawBatch *batch, int object);
// `first` counts within the object's mesh.
void draw_batch_add_triangles(DrawBatch *batch, int object, int first, int count);
// For copies of its triangles that lie elsewhere in the buffer.
void draw_batch_add_span(DrawBatch *batch, int object, Span span);
// Draws what is queued. Call it before changing any OpenGL state.
void draw_batch_flush(DrawBatch *batch);
