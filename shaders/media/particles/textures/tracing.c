// The first round finds the direct light. Each further round finds it again, and adds a bounce by
// looking up the last round's textures where its rays hit.
#include "shaders/media/particles/textures/tracing.h"

#include <string.h>

enum {
    BATCH_RAYS = 1 << 25,
    // The errors of earlier rounds are averaged over many texels, so they take fewer samples.
    EARLY_DIVISOR = 3,
    BLACKEST_LIT = 8, // a level; below it is less than a thousandth of the full scale
};

// The start of the memory that is saved when a bake stops. The textures of the last round follow,
// and those of the round before. It becomes the result, with the header in this place.
typedef union {
    struct {
        int32_t round, done; // particles, in the tree's order
    };
    TextureHeader header;
} Position;

static double fraction(double value) {
    return value - floor(value);
}

// A Fibonacci spiral over a hemisphere, tilted anew in each round and never in step with a
// lattice. All particles share it, so equal surroundings give equal textures, and noise cannot
// tell two scenes apart.
static Basis *choose_directions(int samples, int round) {
    Random random = random_stream(round, "bake directions");
    mat4s tilt = placement_tumbled(ORIGIN, 1, &random);
    Basis *directions = g_new(Basis, samples);
    for (int s = 0; s < samples; s++) {
        float height = (s + 0.5f) / samples;
        vec2s level =
            glms_vec2_scale(circle_point(s * 0.6180339887498949), sqrtf(1 - height * height));
        directions[s] = basis_along(place_normal(tilt, XYZ(level.x, height, level.y)));
    }
    return directions;
}

// Each texel has its own shift of a sequence that fills a square evenly.
static Points *choose_points(const Round *round, int number) {
    int side = round->resolution;
    Random random = random_stream(number, "bake points");
    Points *points = g_new0(Points, (size_t)round->packets * round->samples);
    for (int texel = 0; texel < side * side / 2; texel++) {
        double across = random_unit(&random);
        double down = random_unit(&random);
        int column = texel % side, row = texel / side;
        for (int s = 0; s < round->samples; s++) {
            vec3s normal = texture_normal(side, column + fraction(across + s * 0.7548776662466927),
                                          row + fraction(down + s * 0.5698402909980532));
            for (int k = 0; k < 3; k++)
                points[texel / PACKET * round->samples + s].normal[k][texel % PACKET] =
                    normal.raw[k];
        }
    }
    return points;
}

// A buried texel beside open ones takes their mean, or the filter would draw a dark seam.
static float borrowed_light(const float *light, int side, int column, int row) {
    float sum = 0;
    int count = 0;
    for (int y = MAX(row - 1, 0); y <= MIN(row + 1, side - 1); y++)
        for (int x = column + side - 1; x <= column + side + 1; x++)
            if (!isnan(light[y * side + x % side])) {
                sum += light[y * side + x % side];
                count++;
            }
    return count ? sum / count : 0;
}

static void trace_particle(const Round *round, const Kernels *kernels, int particle,
                           uint8_t *texture) {
    int side = round->resolution;
    PacketLight packet;
    float light[MOST_TEXELS];
    memset(light, 0, sizeof *light * side * side);
    for (int row = 0, texel = 0; row < side / 2; row++)
        for (int column = 0; column < side; column++, texel++) {
            if (texel % PACKET == 0)
                kernels->light_packet(round, particle, texel / PACKET, &packet);
            int opposite = column < side / 2 ? column + side / 2 : column - side / 2;
            light[texel] = packet.light[0][texel % PACKET];
            light[(side - 1 - row) * side + opposite] = packet.light[1][texel % PACKET];
        }
    for (int i = 0; i < side * side; i++)
        texture[i] = recipe_encode(round->recipe,
                                   isnan(light[i]) ? borrowed_light(light, side, i % side, i / side)
                                                   : light[i]);
}

typedef struct {
    const Tracing *tracing;
    const Kernels *kernels;
    const SphereTree *tree;
    int count;
    Position *position;
    size_t size; // of all the memory from `position` on
    Job *job;
} TracingJob;

static int samples_in(const Recipe *recipe, int round) {
    return round == recipe->bounces ? recipe->samples
                                    : (recipe->samples + EARLY_DIVISOR - 1) / EARLY_DIVISOR;
}

static double fraction_done(const TracingJob *work) {
    const Recipe *recipe = &work->tracing->recipe;
    double early = samples_in(recipe, -1), own = samples_in(recipe, work->position->round);
    return (early * work->position->round + own * work->position->done / work->count) /
           (early * recipe->bounces + recipe->samples);
}

static bool trace_round(const TracingJob *work, GError **error) {
    const Recipe *recipe = &work->tracing->recipe;
    Position *position = work->position;
    int side = work->tracing->resolution, left = recipe->bounces - position->round;
    size_t texels = (size_t)side * side, half = texels * work->count;
    uint8_t *textures = (uint8_t *)(position + 1), *written = textures + left % 2 * half;
    Round round = {work->tree,
                   recipe,
                   side,
                   samples_in(recipe, position->round),
                   (side * side / 2 + PACKET - 1) / PACKET,
                   .previous = position->round ? textures + (left + 1) % 2 * half : NULL};
    for (int level = 0; level < 256; level++)
        round.reflected[level] = work->tracing->reflectance * recipe_decode(recipe, level);
    g_autofree Basis *directions = choose_directions(round.samples, left);
    g_autofree Points *points = choose_points(&round, left);
    round.directions = directions;
    round.points = points;
    int batch = MAX(BATCH_RAYS / (2 * PACKET * round.packets * round.samples), 64);
    while (position->done < work->count) {
        int end = MIN(position->done + batch, work->count);
#pragma omp parallel for schedule(dynamic, 8)
        for (int place = position->done; place < end; place++) {
            int particle = sphere_tree_particle(work->tree, place);
            trace_particle(&round, work->kernels, particle, written + particle * texels);
        }
        position->done = end;
        if (!job_continue(work->job, fraction_done(work), position, work->size, error))
            return false;
    }
    position->round++;
    position->done = 0;
    return true;
}

// In place, so that no second copy is ever needed. Takes over the memory.
static Textures *remove_black(const TracingJob *work) {
    int side = work->tracing->resolution, lit = 0;
    size_t texels = (size_t)side * side;
    uint8_t *textures = (uint8_t *)(work->position + 1);
    g_autofree int32_t *slots = g_new(int32_t, work->count);
    for (int particle = 0; particle < work->count; particle++) {
        const uint8_t *texture = textures + particle * texels;
        uint8_t brightest = 0;
#pragma omp simd reduction(max : brightest)
        for (size_t i = 0; i < texels; i++)
            brightest = MAX(brightest, texture[i]);
        slots[particle] = brightest < BLACKEST_LIT ? BLACK_SLOT : lit++;
        if (slots[particle] != BLACK_SLOT)
            memmove(textures + slots[particle] * texels, texture, texels);
    }
    Textures *result = textures_new((TextureHeader){work->count, side, COMPRESSION_NONE, lit, lit,
                                                    .full_scale = work->tracing->recipe.full_scale},
                                    work->position);
    memcpy(result->slots, slots, work->count * sizeof *slots);
    return result;
}

static bool can_resume(const TracingJob *work) {
    const Position *position = work->position;
    return position && position->round >= 0 && position->round <= work->tracing->recipe.bounces &&
           position->done >= 0 && position->done <= work->count;
}

Textures *trace_textures(const Particles *particles, const Tracing *tracing, const Kernels *kernels,
                         Job *job, GError **error) {
    g_autoptr(SphereTree) tree = sphere_tree_new(particles);
    size_t each = (size_t)tracing->resolution * tracing->resolution;
    size_t size = sizeof(Position) + (tracing->recipe.bounces ? 2 : 1) * each * particles->count;
    TracingJob work = {tracing, kernels, tree, particles->count, job_resume(job, size), size, job};
    if (!can_resume(&work)) {
        g_free(work.position);
        work.position = g_try_malloc0(size);
    }
    if (!work.position) {
        fail_system(error, "the bake needs %zu MiB, which is not free. Lower bake.resolution.",
                    size >> 20);
        return NULL;
    }
    while (work.position->round <= tracing->recipe.bounces)
        if (!trace_round(&work, error)) {
            g_free(work.position);
            return NULL;
        }
    return remove_black(&work);
}
