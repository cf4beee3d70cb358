// Each revealed target, drawn once and alone into its own part of a texture. That gives its
// frontmost surface, its outline and its depth, however often the frame needs them. Targets that do
// not fit on one page go on the next, which is drawn over it.
#pragma once

#include "shaders/context.h"
#include "shaders/occlusion/dynamic_transparency/options.h"
#include "shaders/occlusion/dynamic_transparency/reveal.h"
#include "shaders/sorting/slices.h"

typedef enum {
    SHADER_CLEAR,
    SHADER_FILL,
    SHADER_COUNT_START,
    SHADER_COVER,
    SHADER_ROWS,
    SHADER_COLUMNS,
    SHADER_SPRITE,
    SHADER_MASK,
    SHADER_RING,
    SHADER_SHARE,
    SHADER_COUNT,
} AtlasShader;

typedef struct {
    const TransparencyOptions *options;
    RenderContext *context;
    Slices *slices; // NULL under a rigid camera
    Quads *quads;
    GLuint programs[SHADER_COUNT][2][2]; // by whether anything blocks, and whether it is an ID pass
    uint64_t frames[SHADER_COUNT][2][2]; // the frame for which each has its uniforms
    RenderTarget sprites, counts, spread[3];
    int cell;       // pixels along one texel of `spread`
    bool can_block; // the scene or the settings can keep a target hidden
    bool blocked;   // on the page in hand, something does
    Reveal *reveals;
    int reveal_count;
    bool cleared; // for the first page
    int page;     // the page in hand, or -1
} Atlas;

bool atlas_create(Atlas *atlas, RenderContext *context, Slices *slices,
                  const TransparencyOptions *options, GError **error);

// Gives each target its place. Pages follow the order of the list.
void atlas_arrange(Atlas *atlas, Reveal *reveals, int count);
// Whether they are opaque targets on one page, with no ring and nothing that keeps one hidden.
bool atlas_is_simple(Atlas *atlas);
// Draws a target's triangles with the context's draw batch as it is.
void atlas_draw_sprite(const Atlas *atlas, const Reveal *reveal);
// On a software driver, clears the first page while nothing is being drawn, which is far quicker.
void atlas_clear_ahead(Atlas *atlas);
// Draws a page unless it is in hand, and leaves the context's render target bound.
void atlas_turn_to(Atlas *atlas, int page);

// Starts a pass of quads on the context's render target. End it with quads_flush.
void atlas_begin(Atlas *atlas, AtlasShader shader, Pass pass);
// Leaves the masks of targets on the page in hand in the alpha of the context's render target.
void atlas_draw_masks(Atlas *atlas, const Reveal *first, const Reveal *end, Blend combine);
void atlas_add(Atlas *atlas, const Reveal *reveal, PixelRect area, float opacity);
