// Dynamic transparency's blending, on the processor, over a frame in which the walls are already
// drawn opaque. Each wall has left its rank in the alpha, which is higher for one that is later in
// the order, and other objects have left NO_WALL. Wherever a mask falls, the front wall is lifted
// off the frame, and blended back on in its turn.
#pragma once

#include "shaders/software/pixel_block.h"

enum {
    NO_WALL = 255 // ranks lie between 0 and this
};

// Starts as zeros. Each array covers the whole frame, but holds only what has been put there.
typedef struct {
    PixelBlock frame; // its alpha is the opacity with which the next object is blended
    PixelBlock front; // what lies behind the walls, and from the lift on the walls themselves
    uint8_t *ranks;   // of the front walls under the masks, and 0 elsewhere
    bool multiplies;  // masks combine so, and else by their minimum
} Blender;

typedef struct {
    PixelBlock body;  // it is where the depth is not DEPTH_FAR
    uint8_t opacity;  // that it leaves on its own pixels
    PixelRect masked; // where that and its border matter
    uint8_t *border;  // the mask in the rows of `masked`, or NULL
} BlendedTarget;

void blender_reserve(Blender *blender, PixelRect frame);
void blender_release(Blender *blender);

// These give `front` the depths with which what lies behind the walls is to be drawn: 0 beside the
// masks. They are called for each window, each target in its order, and each window again. A body
// that no earlier mask reaches hides what is behind it, and leaves its own depth.
void blender_clear_masks(const Blender *blender, PixelRect window);
void blender_mark_mask(const Blender *blender, const BlendedTarget *target);
void blender_find_ranks(const Blender *blender, PixelRect window);

// Ranks over `low`, up to `high`.
typedef struct {
    uint8_t low, high;
} RankRange;

// The part of an area that holds all of its masked pixels with these ranks.
PixelRect blender_find_covered(const Blender *blender, PixelRect area, RankRange range);
// Fills the block's depths so that drawing into it leaves all other pixels out. Until any window
// is lifted, that includes those which a body hides.
void blender_admit_covered(const Blender *blender, const PixelBlock *block, RankRange range,
                           bool lifted);

// Exchanges the frame and `front` under the masks.
void blender_lift(const Blender *blender, PixelRect window, uint32_t background);
void blender_set_opacity(const Blender *blender, PixelRect part, uint8_t opacity);
// These blend an object in its turn. A block's depths are 0 or DEPTH_FAR where it is absent.
void blender_add_block(const Blender *blender, const PixelBlock *block);
void blender_add_front(const Blender *blender, PixelRect part, int rank);
void blender_add_target(const Blender *blender, const BlendedTarget *target);
// Mixes a target in with the opacity w, and leaves w (1 - w).
void blender_add_share(const Blender *blender, const PixelBlock *body, PixelRect part);
