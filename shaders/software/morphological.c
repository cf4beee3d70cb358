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
    int x, y;
    uint8_t colour[4];
} EdgePixel;

struct Morphological {
    size_t room; // in pixels
    int width, height, stride;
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

static void read_pixels(Morphological *self, PixelRect area) {
    glPixelStorei(GL_PACK_ROW_LENGTH, self->stride);
    glReadPixels(area.left, area.bottom, area.right - area.left, area.top - area.bottom, GL_RGBA,
                 GL_UNSIGNED_BYTE, self->pixels + index_of(self, area.left, area.bottom));
    glPixelStorei(GL_PACK_ROW_LENGTH, 0);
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

static void note_edges(Morphological *self, int x, int y) {
    size_t index = index_of(self, x, y);
    const uint8_t *own = self->pixels[index];
    const ptrdiff_t steps[] = {-4, 4, -4 * (ptrdiff_t)self->stride, 4 * (ptrdiff_t)self->stride};
    int contrasts[4], most = 0, sides = 0;
    for (int side = 0; side < 4; side++) {
        const uint8_t *other = own + steps[side];
        int red = abs(own[0] - other[0]), green = abs(own[1] - other[1]), blue = abs(own[2] - other[2]);
        contrasts[side] = MAX(red, MAX(green, blue));
        most = MAX(most, contrasts[side]);
    }
    for (int side = 0; side < 4; side++)
        sides |= (contrasts[side] >= LEAST_CONTRAST && 1000 * contrasts[side] >= 401 * most) << side;
    self->sides[index] = (uint8_t)sides;
    if (sides)
        self->edges[self->edge_count++] = (EdgePixel){x, y};
}

static void find_edges(Morphological *self, int left, int right, int y) {
    const uint8_t *row = self->pixels[index_of(self, left, y)];
    const uint8_t *below = row - 4 * (ptrdiff_t)self->stride, *above = row + 4 * (ptrdiff_t)self->stride;
    uint8_t *marks = self->marks;
    int count = 4 * (right - left);
#pragma omp simd
    for (int i = 0; i < count; i++) {
        uint8_t own = row[i];
        marks[i] = (difference(own, row[i - 4]) >= LEAST_CONTRAST) |
                   (difference(own, row[i + 4]) >= LEAST_CONTRAST) |
                   (difference(own, below[i]) >= LEAST_CONTRAST) |
                   (difference(own, above[i]) >= LEAST_CONTRAST);
    }
    for (const uint8_t *mark = marks; (mark = memchr(mark, 1, count - (mark - marks)));) {
        ptrdiff_t column = (mark - marks) / 4;
        note_edges(self, left + (int)column, y);
        mark = marks + 4 * (column + 1);
    }
}

static int sides_at(const Morphological *self, int x, int y) {
    return self->sides[index_of(self, CLAMP(x, 0, self->width - 1), CLAMP(y, 0, self->height - 1))];
}

static float area_cut(int from_riser, int tread) {
    float near = 0.5f - (float)from_riser / tread, far = near - 1.0f / tread;
    near = MAX(near, 0);
    far = MAX(far, 0);
    return 0.5f * tread * (near * near - far * far);
}

// `across_x` and `across_y` lead to the neighbour on that side.
static float share_across(const Morphological *self, int x, int y, int side, int across_x,
                          int across_y) {
    int reach[2] = {0}, risers[2];
    for (int end = 0; end < 2; end++) {
        int way = end ? 1 : -1, step_x = across_y ? way : 0, step_y = across_x ? way : 0;
        int last_x = x, last_y = y;
        for (; reach[end] < LONGEST_SEARCH && sides_at(self, last_x + step_x, last_y + step_y) & side;
             reach[end]++) {
            last_x += step_x;
            last_y += step_y;
        }
        risers[end] = sides_at(self, last_x, last_y) &
                      ~sides_at(self, last_x - across_x, last_y - across_y) &
                      (across_x ? BELOW : LEFT) << end;
    }
    int tread = reach[0] + reach[1] + 1;
    return (risers[0] ? area_cut(reach[0], tread) : 0) + (risers[1] ? area_cut(reach[1], tread) : 0);
}

static void blend(const Morphological *self, EdgePixel *pixel) {
    int x = pixel->x, y = pixel->y, sides = sides_at(self, x, y);
    int level = sides & (BELOW | ABOVE), upright = sides & (LEFT | RIGHT);
    bool is_level = (sides_at(self, x - 1, y) | sides_at(self, x + 1, y)) & level ||
                    (level && !((sides_at(self, x, y - 1) | sides_at(self, x, y + 1)) & upright));
    const uint8_t *own = self->pixels[index_of(self, x, y)];
    float mixed[3] = {own[0] * own[0], own[1] * own[1], own[2] * own[2]};
    for (int end = 0; end < 2; end++) {
        int side = (is_level ? BELOW : LEFT) << end, way = end ? 1 : -1;
        if (!(sides & side))
            continue;
        int across_x = is_level ? 0 : way, across_y = is_level ? way : 0;
        const uint8_t *other = self->pixels[index_of(self, x + across_x, y + across_y)];
        float share = share_across(self, x, y, side, across_x, across_y);
        for (int k = 0; k < 3; k++)
            mixed[k] += share * (other[k] * other[k] - own[k] * own[k]);
    }
    for (int k = 0; k < 3; k++)
        pixel->colour[k] = (uint8_t)(sqrtf(MAX(mixed[k], 0)) + 0.5f);
    pixel->colour[3] = 255;
}

static void fit(Morphological *self, const RenderTarget *picture) {
    size_t room = (size_t)(picture->width + 2) * (picture->height + 2);
    if (room > self->room) {
        release(self);
        *self = (Morphological){room, .pixels = g_malloc0_n(room, 4), .sides = g_malloc0(room),
                                .marks = g_malloc_n(room, 4), .edges = g_new(EdgePixel, room)};
    }
    self->width = picture->width;
    self->height = picture->height;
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
    read_pixels(self, area);
    for (const PixelRect *band = bands; band < bands + band_count; band++)
        for (int y = band->bottom; !rect_empty(*band) && y < MIN(band->top, whole.top); y++)
            find_edges(self, band->left, band->right, y);
    for (int i = 0; i < self->edge_count; i++)
        blend(self, &self->edges[i]);
    for (const EdgePixel *edge = self->edges; edge < self->edges + self->edge_count; edge++) {
        memcpy(self->pixels + index_of(self, edge->x, edge->y), edge->colour, 4);
        self->sides[index_of(self, edge->x, edge->y)] = 0;
    }
    texture_bind(PICTURE_UNIT, picture->colour);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, self->stride);
    glTexSubImage2D(GL_TEXTURE_2D, 0, area.left, area.bottom, area.right - area.left,
                    area.top - area.bottom, GL_RGBA, GL_UNSIGNED_BYTE,
                    self->pixels + index_of(self, area.left, area.bottom));
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    texture_bind(PICTURE_UNIT, 0);
}
