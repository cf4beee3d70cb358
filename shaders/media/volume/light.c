#include "shaders/media/volume/light.h"

#include "shaders/culling/bounds.h"

enum {
    SKY_DIRECTIONS = 64,
    SKY_SIDE = 48 // cells: the sky's light changes slowly
};

static size_t cell_count(const ExtinctionGrid *grid) {
    return (size_t)grid->size[0] * grid->size[1] * grid->size[2];
}

static float cell_mean(const ExtinctionGrid *grid, const int size[3], const int cell[3],
                       float (*at)(const void *data, const int place[3]), const void *data) {
    int from[3], to[3], place[3], count = 0;
    for (int k = 0; k < 3; k++) {
        from[k] = (2 * cell[k] * size[k] + grid->size[k]) / (2 * grid->size[k]);
        to[k] = (2 * (cell[k] + 1) * size[k] + grid->size[k]) / (2 * grid->size[k]);
    }
    float sum = 0;
    for (place[2] = from[2]; place[2] < to[2]; place[2]++)
        for (place[1] = from[1]; place[1] < to[1]; place[1]++)
            for (place[0] = from[0]; place[0] < to[0]; place[0]++, count++)
                sum += at(data, place);
    return sum / count;
}

ExtinctionGrid extinction_grid_new(Arena *arena, const int size[3], int most,
                                   float (*at)(const void *data, const int place[3]),
                                   const void *data) {
    ExtinctionGrid grid = {{MIN(size[0], most), MIN(size[1], most), MIN(size[2], most)}};
    grid.values = arena_array(arena, float, cell_count(&grid));
#pragma omp parallel for
    for (int z = 0; z < grid.size[2]; z++)
        for (int y = 0; y < grid.size[1]; y++)
            for (int x = 0; x < grid.size[0]; x++)
                grid.values[((size_t)z * grid.size[1] + y) * grid.size[0] + x] =
                    cell_mean(&grid, size, (int[]){x, y, z}, at, data);
    return grid;
}

// Parallel rays, a cell apart, that cross the grid's slices one after another. Each keeps its own
// optical depth, so a shadow's edge is blurred once, and not again at every slice.
typedef struct {
    int sides[2];         // of a slice
    ptrdiff_t strides[2]; // between its cells
    float length;         // of a ray from one slice to the next
    int row;              // of `depths`
    float *depths;
    float *lights; // what each of those lets through
} Sweep;

static float passing(float optical_depth) {
    return optical_depth < 12 ? expf(-optical_depth) : 0;
}

// `offset` takes a cell of this slice to its place among the rays.
static void cross_slice(const Sweep *sweep, vec2s offset, const float *slice,
                        float *transmittance) {
    int first[] = {(int)offset.x, (int)offset.y};
    vec2s part = glms_vec2_sub(offset, XY(first[0], first[1]));
    const float weights[] = {(1 - part.x) * (1 - part.y), part.x * (1 - part.y),
                             (1 - part.x) * part.y, part.x * part.y};
    const int corners[] = {0, 1, sweep->row, sweep->row + 1};
    for (int pass = 0; pass < 2; pass++) // all cells are read before any adds to the rays
        for (int v = 0; v < sweep->sides[1]; v++) {
            ptrdiff_t ray = (ptrdiff_t)(first[1] + v) * sweep->row + first[0];
            float *depths = sweep->depths + ray, *lights = sweep->lights + ray;
            for (int u = 0; u < sweep->sides[0]; u++, depths++, lights++) {
                ptrdiff_t cell = u * sweep->strides[0] + v * sweep->strides[1];
                float own = slice[cell] * sweep->length;
                for (int i = 0; pass && own > 0 && i < 4; i++) {
                    depths[corners[i]] += weights[i] * own;
                    lights[corners[i]] = passing(depths[corners[i]]);
                }
                if (pass)
                    continue;
                // Mixing light and not depth keeps a shadow as wide as what casts it.
                float light = weights[0] * lights[0] + weights[1] * lights[1] +
                              weights[2] * lights[corners[2]] + weights[3] * lights[corners[3]];
                transmittance[cell] = own > 0 ? light * passing(own / 2) : light;
            }
        }
}

static void find_transmittance(const ExtinctionGrid *grid, mat4s to_block, vec3s direction,
                               float *transmittance) {
    const int *size = grid->size;
    const ptrdiff_t strides[] = {1, size[0], (ptrdiff_t)size[0] * size[1]};
    vec3s way =
        glms_vec3_mul(glms_mat4_mulv3(to_block, direction, 0), XYZ(size[0], size[1], size[2]));
    vec3s speed = glms_vec3_abs(way);
    int axis = longest_axis(speed);
    int u = axis == 0, v = axis == 2 ? 1 : 2, count = size[axis];
    vec2s drift = glms_vec2_divs(XY(way.raw[u], way.raw[v]), speed.raw[axis]);
    Sweep sweep = {
        {size[u], size[v]}, {strides[u], strides[v]}, 1 / speed.raw[axis], size[u] + count + 2};
    size_t rays = (size_t)sweep.row * (size[v] + count + 2);
    g_autofree float *memory = g_new0(float, 2 * rays);
    sweep.depths = memory;
    sweep.lights = memory + rays;
    for (size_t i = 0; i < rays; i++)
        sweep.lights[i] = 1;
    vec2s start = XY(drift.x < 0 ? count : 0, drift.y < 0 ? count : 0);
    for (int step = 0; step < count; step++) {
        ptrdiff_t slice = (way.raw[axis] > 0 ? count - 1 - step : step) * strides[axis];
        cross_slice(&sweep, glms_vec2_muladds(drift, step, start), grid->values + slice,
                    transmittance + slice);
    }
}

static void upload(GLuint texture, const ExtinctionGrid *grid, GLint format, GLenum channels,
                   const void *values) {
    texture_bind_as(GL_TEXTURE_3D, PICTURE_UNIT, texture);
    glTexImage3D(GL_TEXTURE_3D, 0, format, grid->size[0], grid->size[1], grid->size[2], 0, channels,
                 GL_FLOAT, values);
}

void volume_light_key(GLuint texture, const ExtinctionGrid *grid, mat4s to_block, vec3s direction) {
    g_autofree float *transmittance = g_new0(float, cell_count(grid));
    find_transmittance(grid, to_block, direction, transmittance);
    upload(texture, grid, GL_R8, GL_RED, transmittance);
}

static float grid_at(const void *data, const int place[3]) {
    const ExtinctionGrid *grid = data;
    return grid->values[((size_t)place[2] * grid->size[1] + place[1]) * grid->size[0] + place[0]];
}

// The directions lie on a Fibonacci spiral, in opposite pairs so that an open sky sums to none.
void volume_light_sky(GLuint texture, const ExtinctionGrid *grid, mat4s to_block) {
    g_autoptr(Arena) arena = arena_new();
    ExtinctionGrid coarse = extinction_grid_new(arena, grid->size, SKY_SIDE, grid_at, grid);
    size_t count = cell_count(&coarse);
    float *transmittance = arena_array(arena, float, count);
    vec4s *means = arena_array(arena, vec4s, count);
    for (int i = 0; i < SKY_DIRECTIONS; i++) {
        int pair = i / 2;
        float height = (2.0f * pair + 1) / SKY_DIRECTIONS;
        vec2s level = glms_vec2_scale(circle_point(0.618034 * pair), sqrtf(1 - height * height));
        vec3s direction = glms_vec3_scale(XYZ(level.x, height, level.y), i % 2 ? -1 : 1);
        find_transmittance(&coarse, to_block, direction, transmittance);
        vec4s weight = glms_vec4_divs(glms_vec4(direction, 1), SKY_DIRECTIONS);
        for (size_t cell = 0; cell < count; cell++)
            means[cell] = glms_vec4_muladds(weight, transmittance[cell], means[cell]);
    }
    upload(texture, &coarse, GL_RGBA16F, GL_RGBA, means);
}
