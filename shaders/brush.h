// Draws lists of objects with programs assembled from the stage's camera and shading model.
// Objects queue up and go out in as few draw calls as their textures and sidedness allow.
#pragma once

#include "shaders/canvas.h"
#include "shaders/geometry.h"

enum {
    BRUSH_QUEUE = 1024
};

typedef enum {
    COAT_BARE,     // positions only
    COAT_SHADED,   // the object's colour, or its paint during a survey
    COAT_PAINTED,  // chosen by the brush in place of COAT_SHADED
    COAT_TEXTURED, // likewise
    COAT_COUNT,
} Coat;

typedef enum {
    FACES_OWN, // front faces, and the back faces of two-sided meshes
    FACES_FRONT,
    FACES_BACK,
    FACES_BOTH,
} Faces;

// What a brush follows of its stage.
typedef struct {
    const Stage *stage;
    const Geometry *geometry;
    const uint64_t *frame_number;
    const bool *painting;
    // Sets the camera's uniforms, and the shading model's too for a program that is shaded.
    void (*set_uniforms)(const Stage *stage, GLuint program, bool shaded);
} BrushOwner;

typedef struct {
    BrushOwner owner;
    GLuint programs[COAT_COUNT];
    uint64_t frames[COAT_COUNT]; // the frame for which each program has its uniforms
    Coat coat;
    float alpha_gain, alpha_bias;
    GLuint texture;
    bool two_sided;
    Faces faces; // brush_begin resets it; set it before adding objects
    int count;
    int end; // the triangle after the last one queued
    GLsizei sizes[BRUSH_QUEUE];
    const void *starts[BRUSH_QUEUE];
} Brush;

// The brush must have its owner. The three names are lists of GLSL files; see stage_load_brush.
bool brush_load(Brush *brush, Programs *programs, const char *camera, const char *shading,
                const char *fragment, GError **error);

// Draws what is queued, and starts a pass that writes each object's own opacity as its alpha.
void brush_begin(Brush *brush, Coat coat, Pass pass);
// Draws what is queued, and writes gain * opacity + bias from now on.
void brush_set_alpha(Brush *brush, float gain, float bias);
void brush_add(Brush *brush, int object);
// `first` counts within the object's mesh.
void brush_add_triangles(Brush *brush, int object, int first, int count);
// For copies of its triangles that lie elsewhere in the buffer.
void brush_add_span(Brush *brush, int object, Span span);
// Draws what is queued. Call it before changing any OpenGL state.
void brush_flush(Brush *brush);
