#include "scenarios/model/cutout.h"

enum {
    // A triangle within a rectangle has 7 at most. The rest is room for rounding, and for the edge
    // of the hole.
    MOST_CORNERS = 16
};

static const double FARTHEST_TEXEL = 1e9;

struct AlphaMask {
    const Image *picture;
    Sampler sampler;
    float threshold; // out of 255
    uint32_t *sums;  // a summed-area table, with a row and a column of zeros first
};

typedef struct {
    ModelVertex corners[MOST_CORNERS];
    double places[MOST_CORNERS][2]; // in cells
    int count;
} CutPolygon;

typedef struct {
    ModelMesh *mesh;
    const AlphaMask *mask;
    int64_t step, budget;
} MaskCutter;

// A block of cells, from `low` up to below `high`. With a linear filter a cell lies between four
// texels' centres, and otherwise it is one texel.
typedef struct {
    int64_t low[2], high[2];
} CellBlock;

AlphaMask *alpha_mask_new(const Image *picture, Sampler sampler, float threshold) {
    size_t stride = (size_t)picture->width + 1;
    AlphaMask *mask = g_new(AlphaMask, 1);
    *mask = (AlphaMask){picture, sampler, 255 * threshold,
                        g_new0(uint32_t, stride * (picture->height + 1))};
    const uint8_t *alpha = picture->pixels + 3;
    for (int y = 0; y < picture->height; y++) {
        uint32_t *above = mask->sums + y * stride + 1, in_row = 0;
        for (int x = 0; x < picture->width; x++, alpha += 4) {
            in_row += *alpha >= mask->threshold;
            above[stride + x] = above[x] + in_row;
        }
    }
    return mask;
}

void alpha_mask_free(AlphaMask *mask) {
    g_free(mask->sums);
    g_free(mask);
}

static int side_of(const AlphaMask *mask, int axis) {
    return axis ? mask->picture->height : mask->picture->width;
}

// The one or two stretches of the picture that texels `first` to `last` wrap to.
static int wrap_range(TextureWrap wrap, int64_t first, int64_t last, int size, int ranges[2][2]) {
    int a = texture_wrap(wrap, first, size), b = texture_wrap(wrap, last, size);
    ranges[0][0] = MIN(a, b);
    ranges[0][1] = MAX(a, b) + 1;
    if (wrap == WRAP_CLAMP || last - first == (wrap == WRAP_MIRROR ? abs(b - a) : b - a))
        return 1;
    bool whole = last - first >= size;
    if (wrap == WRAP_REPEAT && !whole) {
        ranges[0][1] = b + 1;
        ranges[0][0] = 0;
        ranges[1][0] = a;
        ranges[1][1] = size;
        return 2;
    }
    bool turns_at_start = a + b + 1 == last - first;
    ranges[0][0] = whole || turns_at_start ? 0 : ranges[0][0];
    ranges[0][1] = whole || !turns_at_start ? size : ranges[0][1];
    return 1;
}

// Of the texels that decide the block, the share that is kept.
static double kept_share(const AlphaMask *mask, CellBlock block) {
    int ranges[2][2][2], counts[2];
    for (int axis = 0; axis < 2; axis++)
        counts[axis] =
            wrap_range(mask->sampler.wrap[axis], block.low[axis],
                       block.high[axis] - mask->sampler.nearest, side_of(mask, axis), ranges[axis]);
    size_t stride = (size_t)mask->picture->width + 1;
    double kept = 0, all = 0;
    for (int i = 0; i < counts[0] * counts[1]; i++) {
        const int *x = ranges[0][i % counts[0]], *y = ranges[1][i / counts[0]];
        const uint32_t *top = mask->sums + y[0] * stride, *bottom = mask->sums + y[1] * stride;
        kept += bottom[x[1]] - bottom[x[0]] - (top[x[1]] - top[x[0]]);
        all += (double)(x[1] - x[0]) * (y[1] - y[0]);
    }
    return kept / all;
}

static double filtered_alpha(const AlphaMask *mask, const double place[2]) {
    const Image *picture = mask->picture;
    double left = floor(place[0]), top = floor(place[1]), sum = 0;
    for (int down = 0; down < 2; down++)
        for (int across = 0; across < 2; across++) {
            size_t x = texture_wrap(mask->sampler.wrap[0], (int64_t)left + across, picture->width);
            size_t y = texture_wrap(mask->sampler.wrap[1], (int64_t)top + down, picture->height);
            sum += picture->pixels[4 * (y * picture->width + x) + 3] *
                   (1 - fabs(place[0] - left - across)) * (1 - fabs(place[1] - top - down));
        }
    return sum;
}

static void add_between(CutPolygon *to, const CutPolygon *from, int i, int j, double share) {
    if (to->count == MOST_CORNERS)
        return;
    const ModelVertex *a = &from->corners[i], *b = &from->corners[j];
    ModelVertex *vertex = &to->corners[to->count];
    for (int k = 0; k < 3; k++)
        vertex->position[k] = a->position[k] + share * (b->position[k] - a->position[k]);
    vertex->normal = glms_vec3_lerp(a->normal, b->normal, share);
    vertex->texture = glms_vec2_lerp(a->texture, b->texture, share);
    for (int k = 0; k < 4; k++)
        vertex->colour[k] = lround(a->colour[k] + share * (b->colour[k] - a->colour[k]));
    for (int k = 0; k < 2; k++)
        to->places[to->count][k] =
            from->places[i][k] + share * (from->places[j][k] - from->places[i][k]);
    to->count++;
}

// Sutherland and Hodgman's clipping: keeps where a value that is given at each corner is 0 or more.
static void clip(const CutPolygon *polygon, const double *values, CutPolygon *kept) {
    kept->count = 0;
    for (int i = 0; i < polygon->count; i++) {
        int j = (i + 1) % polygon->count, in = values[i] > 0 ? i : j, out = i + j - in;
        if (values[i] >= 0)
            add_between(kept, polygon, i, i, 0);
        if (values[i] * values[j] < 0)
            add_between(kept, polygon, in, out, values[in] / (values[in] - values[out]));
    }
}

static void add_polygon(ModelMesh *mesh, const CutPolygon *polygon) {
    for (int i = 1; i + 1 < polygon->count; i++)
        for (int k = 0; k < 3; k++) {
            uint32_t index = model_mesh_add_vertex(mesh, &polygon->corners[k ? i + k - 1 : 0]);
            g_array_append_val(mesh->indices, index);
        }
}

static CellBlock block_around(const CutPolygon *polygon, CellBlock within) {
    for (int axis = 0; axis < 2; axis++) {
        double low = INFINITY, high = -INFINITY;
        for (int i = 0; i < polygon->count; i++) {
            low = fmin(low, polygon->places[i][axis]);
            high = fmax(high, polygon->places[i][axis]);
        }
        within.low[axis] = CLAMP((int64_t)floor(low), within.low[axis], within.high[axis] - 1);
        within.high[axis] = CLAMP((int64_t)ceil(high), within.low[axis] + 1, within.high[axis]);
    }
    return within;
}

// Halves the polygon until its texels agree, or it is within one step.
static void cut(MaskCutter *cutter, const CutPolygon *polygon, CellBlock within) {
    if (polygon->count < 3 || cutter->mesh->indices->len / 3 > cutter->budget)
        return;
    const AlphaMask *mask = cutter->mask;
    CellBlock block = block_around(polygon, within);
    double share = kept_share(mask, block), values[MOST_CORNERS];
    int axis = block.high[1] - block.low[1] > block.high[0] - block.low[0];
    int64_t length = block.high[axis] - block.low[axis];
    bool last = length <= cutter->step;
    CutPolygon part;
    if (share == 0 || share == 1 || (last && mask->sampler.nearest)) {
        if (share >= 0.5)
            add_polygon(cutter->mesh, polygon);
    } else if (last) {
        for (int i = 0; i < polygon->count; i++)
            values[i] = filtered_alpha(mask, polygon->places[i]) - mask->threshold;
        clip(polygon, values, &part);
        add_polygon(cutter->mesh, &part);
        cutter->budget -= part.count < 3; // so that work which adds nothing also ends
    } else {
        int64_t middle = block.low[axis] + length / 2;
        for (int side = -1; side <= 1; side += 2) {
            for (int i = 0; i < polygon->count; i++)
                values[i] = side * (polygon->places[i][axis] - (double)middle);
            CellBlock half = block;
            *(side < 0 ? &half.high[axis] : &half.low[axis]) = middle;
            clip(polygon, values, &part);
            cut(cutter, &part, half);
        }
    }
}

static void load_triangle(const ModelMesh *mesh, size_t first, CutPolygon *polygon) {
    polygon->count = 3;
    for (int i = 0; i < 3; i++)
        polygon->corners[i] = *model_mesh_corner(mesh, first + i);
}

int cutout_by_texture(ModelMesh *mesh, const AlphaMask *mask, int64_t budget) {
    const CellBlock everywhere = {{-G_MAXINT, -G_MAXINT}, {G_MAXINT, G_MAXINT}};
    g_autoptr(ModelMesh) whole = model_mesh_take(mesh);
    CutPolygon triangle = {0};
    for (int step = 1;; step *= 2) {
        MaskCutter cutter = {mesh, mask, step, step > FARTHEST_TEXEL ? G_MAXINT : budget};
        for (size_t first = 0; first < whole->indices->len; first += 3) {
            load_triangle(whole, first, &triangle);
            for (int i = 0; i < 3; i++)
                for (int axis = 0; axis < 2; axis++) {
                    double place =
                        (double)triangle.corners[i].texture.raw[axis] * side_of(mask, axis);
                    triangle.places[i][axis] = fmax(fmin(place, FARTHEST_TEXEL), -FARTHEST_TEXEL) -
                                               (mask->sampler.nearest ? 0 : 0.5);
                }
            cut(&cutter, &triangle, everywhere);
        }
        if (mesh->indices->len / 3 <= cutter.budget)
            return step;
        model_mesh_free(model_mesh_take(mesh));
    }
}

void cutout_by_vertices(ModelMesh *mesh, float threshold) {
    g_autoptr(ModelMesh) whole = model_mesh_take(mesh);
    CutPolygon triangle = {0}, kept;
    for (size_t first = 0; first < whole->indices->len; first += 3) {
        load_triangle(whole, first, &triangle);
        double values[MOST_CORNERS] = {0};
        for (int i = 0; i < 3; i++)
            values[i] = triangle.corners[i].colour[3] - 255 * threshold;
        clip(&triangle, values, &kept);
        add_polygon(mesh, &kept);
    }
}
