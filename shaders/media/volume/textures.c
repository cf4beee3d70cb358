#include "shaders/media/volume/textures.h"

#include "scenarios/volume/transfer.h"
#include "shaders/shading/linear_light.h"

#include <math.h>
#include <string.h>

enum {
    LIGHT_SIDE = 128, // cells
    PARTS = 16        // of a level, so that a narrow peak of the transfer function is not missed
};

static const float LAYERS = 100, MOST_OPACITY = 0.999f;
static const float FULL_GRADIENT = 16; // levels a sample; a weaker one counts for less

// The values that the first and last levels stand for.
typedef struct {
    double low, high;
} ValueRange;

// The levels go to the values that the transfer function tells apart. The margin keeps surfaces
// where interpolating the true samples would put them.
static ValueRange level_range(const Volume *volume) {
    double first = volume->transfer.stops[0].value;
    double last = volume->transfer.stops[volume->transfer.count - 1].value;
    double margin = MAX(2 * (last - first), ((double)volume->high - volume->low) / 64);
    ValueRange range = {MAX(first - margin, volume->low), MIN(last + margin, volume->high)};
    return range.low < range.high ? range : (ValueRange){volume->low, volume->high};
}

// Linear colour times extinction, and extinction, for a layer.
static vec4s glow_at(const Volume *volume, ValueRange range, double level) {
    Stop stop = transfer_at(&volume->transfer,
                            (float)(range.low + (range.high - range.low) * level / (LEVELS - 1)));
    float extinction = -logf(1 - fminf(stop.opacity, MOST_OPACITY));
    for (int k = 0; k < 3; k++)
        stop.colour.raw[k] = extinction * linear_light(stop.colour.raw[k]);
    return glms_vec4(stop.colour, extinction);
}

// Pre-integration: each entry is the mean over all the values between two levels, so a thin skin
// shows evenly however the steps fall. It serves as the test for empty space too.
static vec4s *integrate_steps(const Volume *volume, ValueRange range) {
    float longest = 0;
    for (int axis = 0; axis < 3; axis++)
        longest = fmaxf(longest, glms_vec3_norm(volume->axes[axis]) * volume->size[axis]);
    vec4s between[LEVELS] = {0};
    for (int i = 0; i < (LEVELS - 1) * PARTS; i++)
        between[i / PARTS] = glms_vec4_add(
            between[i / PARTS], glms_vec4_divs(glow_at(volume, range, (i + 0.5) / PARTS), PARTS));
    vec4s *steps = g_new(vec4s, (size_t)LEVELS * LEVELS);
    for (int from = 0; from < LEVELS; from++) {
        vec4s sum = {0};
        for (int to = from; to < LEVELS; sum = glms_vec4_add(sum, between[to++])) {
            vec4s mean = to == from ? glow_at(volume, range, to) : glms_vec4_divs(sum, to - from);
            vec3s colour = mean.w > 0 ? glms_vec3_divs(glms_vec3(mean), mean.w) : ORIGIN;
            steps[from * LEVELS + to] = steps[to * LEVELS + from] =
                glms_vec4(colour, mean.w * LAYERS / longest);
        }
    }
    return steps;
}

static void pack_slice(const Volume *volume, ValueRange range, int z, uint8_t (*texels)[4]) {
    const int *size = volume->size;
    const ptrdiff_t strides[] = {1, size[0], (ptrdiff_t)size[0] * size[1]};
    float shortest = INFINITY;
    for (int axis = 0; axis < 3; axis++)
        shortest = fminf(shortest, glms_vec3_norm(volume->axes[axis]));
    mat3s axes = {.col = {volume->axes[0], volume->axes[1], volume->axes[2]}};
    mat3s to_world = glms_mat3_transpose(glms_mat3_inv(glms_mat3_scale(axes, 1 / shortest)));
    double scale = (LEVELS - 1) / (range.high - range.low);
    const float *sample = volume->samples + z * strides[2];
    for (int y = 0; y < size[1]; y++)
        for (int x = 0; x < size[0]; x++, sample++, texels++) {
            const int place[] = {x, y, z};
            vec3s slope;
            for (int k = 0; k < 3; k++) {
                double rise = (double)sample[place[k] + 1 < size[k] ? strides[k] : 0] -
                              sample[place[k] ? -strides[k] : 0];
                slope.raw[k] = (float)CLAMP(rise * scale / 2, -1e9, 1e9);
            }
            slope = glms_mat3_mulv(to_world, slope);
            float gain = 127 / glm_max(glms_vec3_norm(slope), FULL_GRADIENT);
            for (int k = 0; k < 3; k++)
                (*texels)[k] = (uint8_t)(128.5f + gain * slope.raw[k]);
            (*texels)[3] = (uint8_t)CLAMP((*sample - range.low) * scale + 0.5, 0, LEVELS - 1);
        }
}

// Whether any value that interpolation can give in the cell is visible.
static bool cell_shows(const int size[3], const uint8_t (*texels)[4], const vec4s *steps,
                       const int cell[3]) {
    int from[3], to[3], low = LEVELS - 1, high = 0;
    for (int k = 0; k < 3; k++) {
        from[k] = MAX(cell[k] * CELL_SIDE - 1, 0);
        to[k] = MIN((cell[k] + 1) * CELL_SIDE + 1, size[k]);
    }
    for (int z = from[2]; z < to[2]; z++)
        for (int y = from[1]; y < to[1]; y++)
            for (int x = from[0]; x < to[0]; x++) {
                int level = texels[((size_t)z * size[1] + y) * size[0] + x][3];
                low = MIN(low, level);
                high = MAX(high, level);
            }
    return steps[low * LEVELS + high].w > 0;
}

// The chessboard distance, in two sweeps: each takes from the 13 neighbours that it has passed. The
// cells have a border of one.
static void spread_clearance(uint8_t *cells, const int sides[3]) {
    ptrdiff_t row = sides[0], slice = row * sides[1], neighbours[13];
    for (int i = 0; i < 13; i++)
        neighbours[i] = (i / 9 - 1) * slice + (i / 3 % 3 - 1) * row + i % 3 - 1;
    ptrdiff_t first = slice + row + 1, last = slice * sides[2] - 1 - first;
    for (int way = 1; way >= -1; way -= 2)
        for (ptrdiff_t at = way > 0 ? first : last; at >= first && at <= last; at += way)
            for (int i = 0; i < 13 && cells[at] > 1; i++)
                cells[at] = (uint8_t)MIN(cells[at], cells[at + way * neighbours[i]] + 1);
}

static GLuint load_clearance(Arena *arena, const int size[3], const uint8_t (*texels)[4],
                             const vec4s *steps) {
    int sides[3];
    for (int k = 0; k < 3; k++)
        sides[k] = (size[k] + CELL_SIDE - 1) / CELL_SIDE + 2;
    size_t count = (size_t)sides[0] * sides[1] * sides[2];
    g_autofree uint8_t *cells = memset(g_malloc(count), UINT8_MAX, count);
#pragma omp parallel for
    for (int z = 1; z < sides[2] - 1; z++)
        for (int y = 1; y < sides[1] - 1; y++)
            for (int x = 1; x < sides[0] - 1; x++)
                if (cell_shows(size, texels, steps, (int[]){x - 1, y - 1, z - 1}))
                    cells[((size_t)z * sides[1] + y) * sides[0] + x] = 0;
    spread_clearance(cells, sides);
    GLuint texture = texture_new(arena, GL_TEXTURE_3D, GL_NEAREST);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_R8, sides[0], sides[1], sides[2], 0, GL_RED, GL_UNSIGNED_BYTE,
                 cells);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
    return texture;
}

typedef struct {
    const int *size;
    const uint8_t (*texels)[4];
    const vec4s *steps;
} PackedVolume;

// Over the levels from halfway to one neighbour to halfway to the other, along the steepest axis,
// so that a thin skin between two samples counts.
static float extinction_at(const void *data, const int place[3]) {
    const PackedVolume *volume = data;
    const int *size = volume->size;
    const ptrdiff_t strides[] = {1, size[0], (ptrdiff_t)size[0] * size[1]};
    const uint8_t(*texel)[4] =
        volume->texels + place[0] + place[1] * strides[1] + place[2] * strides[2];
    int level = texel[0][3], from = level, to = level;
    for (int k = 0; k < 3; k++) {
        int before = texel[place[k] ? -strides[k] : 0][3];
        int after = texel[place[k] + 1 < size[k] ? strides[k] : 0][3];
        if (abs(after - before) > abs(to - from)) {
            from = before;
            to = after;
        }
    }
    return volume->steps[(level + from) / 2 * LEVELS + (level + to) / 2].w;
}

bool volume_textures_load(VolumeTextures *textures, Arena *arena, const Volume *volume,
                          bool with_extinction, GError **error) {
    const int *size = volume->size;
    GLint largest = 0;
    glGetIntegerv(GL_MAX_3D_TEXTURE_SIZE, &largest);
    if (MAX(size[0], MAX(size[1], size[2])) > largest)
        return fail_input(error, NOWHERE,
                          "the volume is %d x %d x %d, and this graphics card takes %d samples a "
                          "side. Crop or resample it.",
                          size[0], size[1], size[2], largest);
    ValueRange range = level_range(volume);
    g_autofree vec4s *steps = integrate_steps(volume, range);
    textures->steps = texture_new(arena, GL_TEXTURE_2D, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, LEVELS, LEVELS, 0, GL_RGBA, GL_FLOAT, steps);

    g_autofree void *memory = g_malloc_n(volume_sample_count(volume), 4);
    uint8_t(*texels)[4] = memory;
#pragma omp parallel for
    for (int z = 0; z < size[2]; z++)
        pack_slice(volume, range, z, texels + (size_t)z * size[0] * size[1]);
    textures->samples = texture_new(arena, GL_TEXTURE_3D, GL_LINEAR);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, size[0], size[1], size[2], 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, texels);
    textures->clearance = load_clearance(arena, size, memory, steps);
    if (with_extinction)
        textures->extinction = extinction_grid_new(arena, size, LIGHT_SIDE, extinction_at,
                                                   &(PackedVolume){size, memory, steps});
    return glGetError() != GL_OUT_OF_MEMORY ||
           fail_system(
               error,
               "the graphics card has no room for %d x %d x %d samples. Use a smaller volume.",
               size[0], size[1], size[2]);
}
