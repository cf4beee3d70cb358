// The three steps of a frame: fill the G-buffers, filter them, and compose them.
#pragma once

#include "shaders/occlusion/focus_context/buffers.h"
#include "shaders/occlusion/focus_context/families.h"
#include "shaders/occlusion/focus_context/regions.h"
#include "shaders/occlusion/focus_context/video_background.h"

typedef struct {
    RenderContext *context;
    Graph *graph;
    Families *families;
    VideoBackground *backdrop; // or NULL
    Buffers buffers;
    ObjectList lists[MOST_BUFFERS];
    unsigned colours_shown, colours_filtered; // the buffers that need shading, and why
    DrawBatch batch;
    GLuint mask_programs[MOST_NODES][2]; // for objects, and for the video
    GLuint compose_programs[2];          // for a picture, and for a visibility pass
    GLuint rim_program;
    uint32_t *selections; // for each object
    GLuint selection_buffer, selection_texture;

    Regions regions;
    bool filled;    // for this plan
    PixelRect deep; // holds what has been drawn into the depth buffer
} Pipeline;

// Empties the buffers that pipeline_draw will fill.
void pipeline_prepare(Pipeline *self);
// Draws the plan into the context's render target.
void pipeline_draw(Pipeline *self);
