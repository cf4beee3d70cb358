#include "shaders/media/particles/textures/textures.h"

#include "scenarios/particles/particles.h"

size_t textures_size(const TextureHeader *header) {
    return sizeof *header + (size_t)header->tiles * header->resolution * header->resolution +
           header->count * sizeof(int32_t) + header->bases * (sizeof(BasisRange) + header->lit);
}

// The resolution is even, so every part is aligned.
static Textures *lay_out(GBytes *payload) {
    Textures *textures = g_new(Textures, 1);
    textures->payload = payload;
    textures->header = (TextureHeader *)g_bytes_get_data(payload, NULL);
    textures->tiles = (uint8_t *)(textures->header + 1);
    textures->slots =
        (int32_t *)(textures->tiles + textures->header->tiles * textures_texels(textures));
    textures->ranges = (BasisRange *)(textures->slots + textures->header->count);
    textures->weights = (uint8_t *)(textures->ranges + textures->header->bases);
    return textures;
}

Textures *textures_new(TextureHeader header, void *memory) {
    size_t size = textures_size(&header);
    TextureHeader *start = g_realloc(memory, size);
    *start = header;
    return lay_out(g_bytes_new_take(start, size));
}

static bool within(int32_t value, int32_t least, int32_t most) {
    return value >= least && value <= most;
}

static bool header_is_sound(const TextureHeader *header) {
    bool pca = header->compression == COMPRESSION_PCA;
    return within(header->count, 1, MOST_PARTICLES) && within(header->lit, 0, header->count) &&
           within(header->resolution, 2, MOST_RESOLUTION) && header->resolution % 2 == 0 &&
           within(header->compression, COMPRESSION_NONE, COMPRESSION_PCA) &&
           within(header->bases, pca, pca ? MOST_BASES : 0) &&
           (pca ? header->tiles == header->bases + 1 : within(header->tiles, 0, header->lit));
}

Textures *textures_parse(GBytes *payload) {
    size_t size = 0;
    const TextureHeader *header = g_bytes_get_data(payload, &size);
    if (size < sizeof *header || !header_is_sound(header) || size != textures_size(header))
        return NULL;
    g_autoptr(Textures) textures = lay_out(g_bytes_ref(payload));
    for (int i = 0; i < header->count; i++)
        if (!within(textures->slots[i], BLACK_SLOT,
                    (header->bases ? header->lit : header->tiles) - 1))
            return NULL;
    return g_steal_pointer(&textures);
}

void textures_free(Textures *textures) {
    g_bytes_unref(textures->payload);
    g_free(textures);
}

void textures_rebuild(const Textures *textures, int particle, float *levels) {
    size_t size = textures_texels(textures), bases = textures->header->bases;
    int slot = textures->slots[particle];
    if (slot == BLACK_SLOT) {
        memset(levels, 0, size * sizeof *levels);
        return;
    }
    const uint8_t *tile = textures->tiles + (bases ? 0 : slot * size);
#pragma omp simd
    for (size_t i = 0; i < size; i++)
        levels[i] = tile[i];
    for (size_t k = 0; k < bases; k++) {
        BasisRange range = textures->ranges[k];
        float weight = (range.low + range.step * textures->weights[slot * bases + k]) / BASIS_UNIT;
        tile += size;
#pragma omp simd
        for (size_t i = 0; i < size; i++)
            levels[i] += weight * (tile[i] - BASIS_ZERO);
    }
    for (size_t i = 0; bases && i < size; i++)
        levels[i] = glm_clamp(levels[i], 0, 255);
}

void textures_measure(Textures *textures, const Textures *original) {
    size_t size = textures_texels(textures);
    const double parts = 1024; // whole numbers add up the same in any order
    int64_t total = 0;
#pragma omp parallel for reduction(+ : total) schedule(dynamic, 1024)
    for (int particle = 0; particle < original->header->count; particle++) {
        if (original->slots[particle] == BLACK_SLOT)
            continue;
        const uint8_t *tile = original->tiles + original->slots[particle] * size;
        float levels[MOST_TEXELS], sum = 0;
        textures_rebuild(textures, particle, levels);
        for (size_t i = 0; i < size; i++)
            sum += (levels[i] - tile[i]) * (levels[i] - tile[i]);
        total += (int64_t)(parts * sum);
    }
    textures->header->distortion =
        (float)sqrt(total / parts / size / MAX(original->header->lit, 1));
}

vec3s texture_normal(int resolution, double column, double row) {
    vec2s around = circle_point(column / resolution - 0.5);
    vec2s down = circle_point(row / resolution / 2);
    return XYZ(down.y * around.x, down.x, down.y * around.y);
}
