#include "shaders/software/morphological.h"

#include <string.h>

enum {
    LEFT = 1,
    RIGHT = 2,
    BELOW = 4,
    ABOVE = 8,
    LEAST_CONTRAST = 13, // levels
    LONGEST_SEARCH = 12,
};

typedef struct {
    uint32_t index;
    uint8_t colour[4];
} EdgePixel;

struct Morphological {
    size_t room; // in pixels
    int stride;
    uint8_t (*pixels)[4]; // with a border of one, which repeats the outermost
    uint8_t *sides;       // laid out alike; all 0 between frames
    uint8_t *marks;       // for the channels of one row
    EdgePixel *edges;
    int edge_count;
};

static void release(void *state) {
    Morphological *self = state;
    g_free(self->pixels);
    g_free(self->sides);
    g_free(self->marks);
    g_free(self->edges);
}

Morphological *morphological_new(Arena *arena) {
    return arena_keep(arena, arena_array(arena, Morphological, 1), release);
}

static size_t index_of(const Morphological *self, int x, int y) {
    return (size_t)(y + 1) * self->stride + x + 1;
}

static PixelRows rows_of(const Morphological *self, PixelRect area) {
    return (PixelRows){GL_RGBA, GL_UNSIGNED_BYTE,
                       self->pixels + index_of(self, area.left, area.bottom), self->stride};
}

static void read_with_border(Morphological *self, PixelRect area) {
    pixels_read(rows_of(self, area), area);
    for (int y = area.bottom; y < area.top; y++) {
        uint8_t(*row)[4] = self->pixels + index_of(self, 0, y);
        memcpy(row + area.left - 1, row + area.left, 4);
        memcpy(row + area.right, row + area.right - 1, 4);
    }
    memcpy(self->pixels + index_of(self, -1, area.bottom - 1),
           self->pixels + index_of(self, -1, area.bottom), 4 * (size_t)self->stride);
    memcpy(self->pixels + index_of(self, -1, area.top),
           self->pixels + index_of(self, -1, area.top - 1), 4 * (size_t)self->stride);
}

static inline uint8_t difference(uint8_t a, uint8_t b) {
    return (uint8_t)(MAX(a, b) - MIN(a, b));
}

static inline int contrast(const uint8_t *a, const uint8_t *b) {
    int red = abs(a[0] - b[0]), green = abs(a[1] - b[1]), blue = abs(a[2] - b[2]);
    return MAX(red, MAX(green, blue));
}

static void note_edges(Morphological *self, size_t index) {
    uint8_t(*own)[4] = self->pixels + index;
    int left = contrast(*own, own[-1]), right = contrast(*own, own[1]);
    int below = contrast(*own, own[-self->stride]), above = contrast(*own, own[self->stride]);
    int least = MAX(LEAST_CONTRAST, (401 * MAX(MAX(left, right), MAX(below, above)) + 999) / 1000);
    int sides = LEFT * (left >= least) | RIGHT * (right >= least) | BELOW * (below >= least) |
                ABOVE * (above >= least);
    self->sides[index] = (uint8_t)sides;
    self->edges[self->edge_count].index = (uint32_t)index;
    self->edge_count += sides != 0;
}

static void find_edges(Morphological *self, int left, int right, int y) {
    const uint8_t *row = self->pixels[index_of(self, left, y)];
    const uint8_t *below = row - 4 * (ptrdiff_t)self->stride,
                  *above = row + 4 * (ptrdiff_t)self->stride;
    uint8_t *marks = self->marks;
    int count = 4 * (right - left);
#pragma omp simd
    for (int i = 0; i < count; i++) {
        uint8_t own = row[i];
        marks[i] = (int)(difference(own, row[i - 4]) >= LEAST_CONTRAST) |
                   (int)(difference(own, row[i + 4]) >= LEAST_CONTRAST) |
                   (int)(difference(own, below[i]) >= LEAST_CONTRAST) |
                   (int)(difference(own, above[i]) >= LEAST_CONTRAST);
    }
    for (const uint8_t *mark = marks; (mark = memchr(mark, 1, count - (mark - marks)));) {
        ptrdiff_t column = (mark - marks) / 4;
        note_edges(self, index_of(self, left, y) + column);
        mark = marks + 4 * (column + 1);
    }
}

static inline float area_cut(int from_riser, int tread) {
    int near = MAX(tread - 2 * from_riser, 0), far = MAX(near - 2, 0);
    return (float)(near * near - far * far) / (float)(8 * tread);
}

// `along` and `across` are steps through the lists, and `riser` is the side that faces back.
static inline float share_across(const uint8_t *sides, int side, ptrdiff_t along, ptrdiff_t across,
                                 int riser) {
    int back = 0, on = 0;
    while (back < LONGEST_SEARCH && sides[-(back + 1) * along] & side)
        back++;
    while (on < LONGEST_SEARCH && sides[(on + 1) * along] & side)
        on++;
    const uint8_t *first = sides - back * along, *last = sides + on * along;
    return (float)((*first & ~first[-across] & riser) != 0) * area_cut(back, back + on + 1) +
           (float)((*last & ~last[-across] & riser << 1) != 0) * area_cut(on, back + on + 1);
}

static void blend(const Morphological *self, EdgePixel *pixel) {
    const uint8_t *sides = self->sides + pixel->index, *own = self->pixels[pixel->index];
    ptrdiff_t row = self->stride;
    int level = *sides & (BELOW | ABOVE), upright = *sides & (LEFT | RIGHT);
    bool is_level = (((sides[-1] | sides[1]) & level) != 0) |
                    ((level != 0) & !((sides[-row] | sides[row]) & upright));
    ptrdiff_t along = is_level ? 1 : row, ahead = is_level ? row : 1;
    float mixed[3] = {own[0] * own[0], own[1] * own[1], own[2] * own[2]};
    for (int rest = is_level ? level : upright; rest; rest &= rest - 1) {
        int side = rest & -rest;
        ptrdiff_t across = side & (LEFT | BELOW) ? -ahead : ahead;
        const uint8_t *other = own + 4 * across;
        float share = share_across(sides, side, along, across, is_level ? LEFT : BELOW);
        for (int k = 0; k < 3; k++)
            mixed[k] += share * (other[k] * other[k] - own[k] * own[k]);
    }
    for (int k = 0; k < 3; k++)
        pixel->colour[k] = (uint8_t)(sqrtf(fabsf(mixed[k])) + 0.5f);
    pixel->colour[3] = 255;
}

static void fit(Morphological *self, const RenderTarget *picture) {
    size_t room = (size_t)(picture->width + 2) * (picture->height + 2);
    if (room > self->room) {
        release(self);
        *self = (Morphological){room, .pixels = g_malloc0_n(room, 4), .sides = g_malloc0(room),
                                .marks = g_malloc_n(room, 4), .edges = g_new(EdgePixel, room)};
    }
    self->stride = picture->width + 2;
    self->edge_count = 0;
}

void morphological_smooth(Morphological *self, const RenderTarget *picture, const PixelRect *bands,
                          int band_count) {
    PixelRect whole = {0, 0, picture->width, picture->height}, area = {0};
    for (int i = 0; i < band_count; i++)
        area = rect_union(area, bands[i]);
    fit(self, picture);
    if (rect_empty(area))
        return;
    area = rect_common(rect_grown(area, 1), whole);
    render_target_bind(picture);
    read_with_border(self, area);
    for (const PixelRect *band = bands; band < bands + band_count; band++)
        for (int y = band->bottom; !rect_empty(*band) && y < MIN(band->top, whole.top); y++)
            find_edges(self, band->left, band->right, y);
    for (int i = 0; i < self->edge_count; i++)
        blend(self, &self->edges[i]);
    for (const EdgePixel *edge = self->edges; edge < self->edges + self->edge_count; edge++) {
        memcpy(self->pixels + edge->index, edge->colour, 4);
        self->sides[edge->index] = 0;
    }
    pixels_write(rows_of(self, area), picture->colour, area);
}
