// The inner loops have no branches, so that they run in vectors.
#include "shaders/software/blending.h"

#include "base/platform/vectors.h"

#include <string.h>

#define EACH_ROW(y, area)                                                                          \
    for (int(y) = (area).bottom; (y) < (area).top && (area).left < (area).right; (y)++)

static const uint32_t COLOUR = 0xffffff;

void blender_reserve(Blender *blender, PixelRect frame) {
    blender_release(blender);
    blender->frame.area = blender->front.area = frame;
    pixel_block_reserve(&blender->frame, rect_pixels(frame));
    pixel_block_reserve(&blender->front, rect_pixels(frame));
    blender->ranks = g_new(uint8_t, rect_pixels(frame));
}

void blender_release(Blender *blender) {
    pixel_block_release(&blender->frame);
    pixel_block_release(&blender->front);
    g_clear_pointer(&blender->ranks, g_free);
}

// From one pixel rightwards.
typedef struct {
    uint32_t *colours, *depths;
} PixelRow;

static inline PixelRow row_of(const PixelBlock *block, int x, int y) {
    size_t first = pixel_index(block->area, x, y);
    return (PixelRow){block->colours + first, block->depths + first};
}

static inline uint8_t *ranks_at(const Blender *blender, int x, int y) {
    return blender->ranks + pixel_index(blender->frame.area, x, y);
}

static inline uint32_t either(bool first, uint32_t a, uint32_t b) {
    return b ^ ((a ^ b) & (0u - first));
}

static inline int in_whole_vectors(int count) {
    return (count + VECTOR_PIXELS - 1) & -VECTOR_PIXELS;
}

void blender_clear_masks(const Blender *blender, PixelRect window) {
    EACH_ROW(y, window)
    memset(row_of(&blender->front, window.left, y).depths, 0,
           (window.right - window.left) * sizeof(uint32_t));
}

WIDE_VECTORS void blender_mark_mask(const Blender *blender, const BlendedTarget *target) {
    PixelRect masked = target->masked, own = rect_common(masked, target->body.area);
    EACH_ROW(y, own) {
        uint32_t *depths = row_of(&blender->front, own.left, y).depths;
        const uint32_t *body = row_of(&target->body, own.left, y).depths;
#pragma omp simd
        for (int x = 0; x < own.right - own.left; x++)
            depths[x] |= either((depths[x] == 0) & (body[x] != DEPTH_FAR), body[x] | !body[x], 0);
    }
    if (!target->border)
        return;
    EACH_ROW(y, masked) {
        uint32_t *depths = row_of(&blender->front, masked.left, y).depths;
        const uint8_t *border = target->border + pixel_index(masked, masked.left, y);
#pragma omp simd
        for (int x = 0; x < masked.right - masked.left; x++)
            depths[x] |= either((depths[x] == 0) & (border[x] != UINT8_MAX), DEPTH_FAR, 0);
    }
}

WIDE_VECTORS void blender_find_ranks(const Blender *blender, PixelRect window) {
    EACH_ROW(y, window) {
        const uint32_t *colours = row_of(&blender->frame, window.left, y).colours;
        const uint32_t *depths = row_of(&blender->front, window.left, y).depths;
        uint8_t *ranks = ranks_at(blender, window.left, y);
#pragma omp simd
        for (int x = 0; x < window.right - window.left; x++)
            ranks[x] = (uint8_t)either(depths[x] != 0, colours[x] >> 24, 0);
    }
}

static inline bool in_range(uint8_t rank, RankRange range) {
    return (rank > range.low) & (rank <= range.high);
}

WIDE_VECTORS PixelRect blender_find_covered(const Blender *blender, PixelRect area,
                                            RankRange range) {
    PixelRect found = {0};
    EACH_ROW(y, area) {
        const uint8_t *ranks = ranks_at(blender, 0, y);
        uint8_t any = 0;
        for (int x = area.left; x < area.right; x++)
            any |= in_range(ranks[x], range);
        if (!any)
            continue;
        int left = area.left, right = area.right;
        bool first = rect_empty(found);
        while ((first || left < found.left) && !in_range(ranks[left], range))
            left++;
        while ((first || right > found.right) && !in_range(ranks[right - 1], range))
            right--;
        found = (PixelRect){left, first ? y : found.bottom, right, y + 1};
    }
    return found;
}

// A pixel that is admitted but not drawn must fail the depth test later, so it starts a step
// behind.
WIDE_VECTORS void blender_admit_covered(const Blender *blender, const PixelBlock *block,
                                        RankRange range, bool lifted) {
    PixelRect area = block->area;
    EACH_ROW(y, area) {
        const uint8_t *ranks = ranks_at(blender, area.left, y);
        const uint32_t *bodies = row_of(&blender->front, area.left, y).depths;
        uint32_t *depths = row_of(block, area.left, y).depths;
#pragma omp simd
        for (int x = 0; x < area.right - area.left; x++) {
            uint32_t limit = either(lifted | (bodies[x] == DEPTH_FAR), DEPTH_FAR, bodies[x] + 1);
            depths[x] = either(in_range(ranks[x], range), limit, 0);
        }
    }
}

WIDE_VECTORS void blender_lift(const Blender *blender, PixelRect window, uint32_t background) {
    EACH_ROW(y, window) {
        PixelRow frame = row_of(&blender->frame, window.left, y);
        PixelRow front = row_of(&blender->front, window.left, y);
        const uint8_t *ranks = ranks_at(blender, window.left, y);
#pragma omp simd
        for (int x = 0; x < window.right - window.left; x++) {
            uint32_t colour = frame.colours[x], depth = frame.depths[x];
            uint32_t behind = either(front.depths[x] == DEPTH_FAR, background, front.colours[x]);
            frame.colours[x] = either(ranks[x], behind, colour) | ~COLOUR;
            frame.depths[x] = either(ranks[x], front.depths[x], depth);
            front.colours[x] = (colour & COLOUR) | (uint32_t)ranks[x] << 24;
            front.depths[x] = depth;
        }
    }
}

WIDE_VECTORS void blender_set_opacity(const Blender *blender, PixelRect part, uint8_t opacity) {
    EACH_ROW(y, part) {
        uint32_t *colours = row_of(&blender->frame, part.left, y).colours;
#pragma omp simd
        for (int x = 0; x < part.right - part.left; x++)
            colours[x] = (colours[x] & COLOUR) | (uint32_t)opacity << 24;
    }
}

// Red and blue are mixed in one number, and then green. The weight is in 255ths.
static inline uint32_t mixed(uint32_t under, uint32_t over, uint32_t weight) {
    const uint32_t pair = 0xff00ff, green = 0xff00;
    weight += weight >> 7;
    return ((((under & pair) << 8) + ((over & pair) - (under & pair)) * weight + 0x800080) >> 8 &
            pair) |
           ((((under & green) << 8) + ((over & green) - (under & green)) * weight + 0x8000) >> 8 &
            green);
}

// Of two numbers in 255ths.
static inline uint32_t product(uint32_t a, uint32_t b) {
    uint32_t scaled = a * b + 128;
    return (scaled + (scaled >> 8)) >> 8;
}

static inline uint32_t combined(bool multiplies, uint32_t opacity, uint32_t mask) {
    return multiplies ? product(opacity, mask) : either((int)opacity < (int)mask, opacity, mask);
}

// Only pixels of this rank take part, or all for 0. The loop runs on to the end of a vector.
static inline void blend_row(PixelRow frame, PixelRow own, int count, uint32_t rank,
                             bool multiplies, uint32_t mask) {
#pragma omp simd
    for (int x = 0; x < in_whole_vectors(count); x++) {
        uint32_t under = frame.colours[x], depth = own.depths[x], opacity = under >> 24;
        bool present = rank ? own.colours[x] >> 24 == rank : (depth != 0) & (depth != DEPTH_FAR);
        bool shows = (x < count) & present & (depth <= frame.depths[x]);
        uint32_t over = mixed(under, own.colours[x], opacity) | combined(multiplies, opacity, mask)
                                                                    << 24;
        frame.colours[x] = either(shows, over, under);
        frame.depths[x] = either(shows, depth, frame.depths[x]);
    }
}

WIDE_VECTORS static void add_block(const Blender *blender, const PixelBlock *block, uint8_t mask) {
    PixelRect area = block->area;
    EACH_ROW(y, area) {
        PixelRow frame = row_of(&blender->frame, area.left, y), own = row_of(block, area.left, y);
        if (blender->multiplies)
            blend_row(frame, own, area.right - area.left, 0, true, mask);
        else
            blend_row(frame, own, area.right - area.left, 0, false, mask);
    }
}

void blender_add_block(const Blender *blender, const PixelBlock *block) {
    add_block(blender, block, UINT8_MAX);
}

WIDE_VECTORS void blender_add_front(const Blender *blender, PixelRect part, int rank) {
    EACH_ROW(y, part) {
        const uint8_t *ranks = ranks_at(blender, 0, y), *next;
        for (int x = part.left; rank && (next = memchr(ranks + x, rank, part.right - x));) {
            int first = (int)(next - ranks);
            for (x = first; x < part.right && ranks[x] == rank;)
                x = MIN(x + 2 * VECTOR_PIXELS, part.right);
            blend_row(row_of(&blender->frame, first, y), row_of(&blender->front, first, y),
                      x - first, rank, false, UINT8_MAX);
        }
    }
}

static inline void mask_row(uint32_t *colours, const uint8_t *mask, int count, bool multiplies) {
#pragma omp simd
    for (int x = 0; x < count; x++)
        colours[x] = (colours[x] & COLOUR) | combined(multiplies, colours[x] >> 24, mask[x]) << 24;
}

WIDE_VECTORS void blender_add_target(const Blender *blender, const BlendedTarget *target) {
    PixelRect masked = target->masked;
    add_block(blender, &target->body, target->opacity);
    if (!target->border)
        return;
    EACH_ROW(y, masked) {
        uint32_t *colours = row_of(&blender->frame, masked.left, y).colours;
        const uint8_t *border = target->border + pixel_index(masked, masked.left, y);
        if (blender->multiplies)
            mask_row(colours, border, masked.right - masked.left, true);
        else
            mask_row(colours, border, masked.right - masked.left, false);
    }
}

WIDE_VECTORS void blender_add_share(const Blender *blender, const PixelBlock *body,
                                    PixelRect part) {
    EACH_ROW(y, part) {
        uint32_t *colours = row_of(&blender->frame, part.left, y).colours;
        PixelRow own = row_of(body, part.left, y);
#pragma omp simd
        for (int x = 0; x < in_whole_vectors(part.right - part.left); x++) {
            uint32_t under = colours[x], weight = under >> 24;
            uint32_t over = mixed(under, own.colours[x], weight) | product(weight, 255 - weight)
                                                                       << 24;
            colours[x] =
                either((x < part.right - part.left) & (own.depths[x] != DEPTH_FAR), over, under);
        }
    }
}
