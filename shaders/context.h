// All that a technique may know of the renderer: one scene, as one frame sees it. It lives as long
// as the technique's state. Cameras use it only in `create`, and a shading model only reads it.
#pragma once

#include "shaders/culling/eye_space.h"
#include "shaders/culling/view.h"
#include "shaders/gl/device.h"
#include "shaders/gl/draw_batch.h"
#include "shaders/gl/quads.h"
#include "shaders/technique.h"

struct RenderContext {
    Scene *scene;
    Arena *arena; // keeps what the techniques make, for as long as the renderer lives
    Programs *programs;
    const Geometry *geometry; // loaded once the camera is made
    EyeSpace eye;             // likewise
    // For their shaders and properties. Their hooks are called through the functions below.
    const struct Camera *camera;
    const struct Shading *shading;
    const struct OwnShader *own_shader; // the shading model's text if it is a lab's own, else NULL
    bool maps_surfaces;                 // effects will ask for a surface pass

    // The planned frame.
    View view;
    uint64_t frame_number; // what was worked out under another number is stale
    bool id_pass; // objects take their ID colours, which are in a buffer texture at ID_COLOUR_UNIT
    bool picking; // that pass is for a click, which a thin line over an object must not catch
    bool surface_pass; // a medium draws its normals and depth, as effects/surface_pass.frag does
    vec2s jitter; // the part of the frame's shift that is for anti-aliasing, which masks follow too
    vec4s depth_mapping; // see own/frame.glsl

    // For occlusion techniques and media to draw with.
    RenderTarget render_target;
    DrawBatch batch;
    Quads *quads;
    struct TriangleCuller *triangle_culler;
    struct FlatFaces *flat_faces; // or NULL
    bool software;                // the driver is llvmpipe

    // Not for techniques.
    uint64_t *frame_count;
    GLuint target_texture; // ID colours in which only targets are white; 0 if nothing needs them
    void *camera_state, *shading_state;
};

// `fragment` is the file with main(), which can call on surface.glsl; the context's own batch has
// surface.frag.
bool context_load_batch(RenderContext *context, DrawBatch *batch, const char *fragment,
                        GError **error);
// Sets the camera's uniforms, and the shading model's too for a program that is shaded.
void context_set_uniforms(const RenderContext *context, GLuint program, bool shaded);
// The uniforms of own/frame.glsl, and `targets`.
void context_set_frame_uniforms(const RenderContext *context, GLuint program);
// Aims the camera at the view's frame through a projection, under a new frame number.
void context_aim(RenderContext *context, mat4s projection);
// Must precede shaded drawing. The renderer sees to it, except in an ID pass.
void context_prepare_shading(const RenderContext *context);
