// Baking and compressing the light on particles.
#include "base/command.h"
#include "harness/bench/baselines/plain_tracing.h"
#include "harness/bench/bench.h"
#include "scenarios/scenario.h"
#include "shaders/media/particles/textures/particle_light.h"

enum {
    SAMPLED_PARTICLES = 1000, // of a set that the plain tracer would take minutes for
    CHECKED_PARTICLES = 40,
    REFERENCE_FACTOR = 25, // times the samples, for the converged reference
};

typedef struct {
    Scene *scene;
    const Particles *particles;
    Tracing tracing;
    CompressionGoal goal;
    Textures *textures;
    PlainTracer *tracer;
    float *plain;
    GError **error; // of the case, which must not be NULL
} BakeInput;

static void input_clear(BakeInput *input) {
    g_clear_pointer(&input->scene, scene_free);
    g_clear_pointer(&input->textures, textures_free);
    g_clear_pointer(&input->tracer, plain_tracer_free);
    g_free(input->plain);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BakeInput, input_clear)

static bool input_load(BakeInput *input, Bench *bench, const char *const *assignments,
                       GError **error) {
    g_autoptr(Settings) settings =
        bench_settings(bench, ASSIGNMENTS("scenario=particles"), assignments, error);
    if (!settings || !renderer_check(settings, error))
        return false;
    input->scene = scene_create(settings, error);
    if (!input->scene)
        return false;
    const ParticleSeries *series = scene_particles(input->scene);
    if (!series || !series->shown[0]->count)
        return fail_input(error, NOWHERE, "this case needs particles. Change --set.");
    input->error = error;
    input->particles = series->shown[0];
    input->tracing = tracing_read(settings);
    input->goal = compression_read(settings);
    return true;
}

static void bake(void *data, G_GNUC_UNUSED int step) {
    BakeInput *input = data;
    g_clear_pointer(&input->textures, textures_free);
    if (!*input->error)
        input->textures = trace_textures(input->particles, &input->tracing, kernels_supported(0),
                                         NULL, input->error);
}

static void trace_plainly(void *data, G_GNUC_UNUSED int step) {
    BakeInput *input = data;
    g_clear_pointer(&input->plain, g_free);
    if (input->tracer)
        input->plain = plain_tracer_run(input->tracer, &input->tracing, 1, 1);
}

static void bake_plainly(void *data, int step) {
    BakeInput *input = data;
    g_clear_pointer(&input->tracer, plain_tracer_free);
    if (!*input->error)
        input->tracer = plain_tracer_new(input->particles, 1, input->error);
    trace_plainly(input, step);
}

// Speed counts only at equal quality. Ours is judged as it is stored, and the baseline unrounded.
static bool check_error(const BakeInput *input, GError **error) {
    Tracing converged = input->tracing;
    converged.recipe.samples *= REFERENCE_FACTOR;
    int count = plain_tracer_count(input->tracer), stride = count / CHECKED_PARTICLES | 1;
    g_autofree float *reference = plain_tracer_run(input->tracer, &converged, stride, 2);
    size_t texels = textures_texels(input->textures), compared = 0;
    double ours = 0, theirs = 0;
    for (int place = 0; place < count; place += stride) {
        float levels[MOST_TEXELS];
        textures_rebuild(input->textures, plain_tracer_particle(input->tracer, place), levels);
        for (size_t i = 0; i < texels; i++) {
            double truth = reference[place / stride * texels + i];
            double plain = input->plain[place * texels + i];
            if (isnan(truth + plain))
                continue;
            ours += pow(recipe_decode(&converged.recipe, levels[i]) - truth, 2);
            theirs += pow(plain - truth, 2);
            compared++;
        }
    }
    command_say("error against %d samples, in linear light: %.5f with %s, %.5f for the baseline",
                converged.recipe.samples, sqrt(ours / compared), kernels_supported(0)->name,
                sqrt(theirs / compared));
    return ours <= theirs || fail_system(error, "the bake is less exact than its baseline.");
}

static bool race_plain_tracer(Bench *bench, Figures *figures, GError **error) {
    g_auto(BakeInput) input = {0};
    if (!input_load(&input, bench, bench_parameters(bench), error))
        return false;
    *figures =
        bench_interleave(bench, (Contender){bake, &input}, (Contender){bake_plainly, &input}, 1);
    return !*error && check_error(&input, error);
}

// The plain tracer takes each particle by itself, so its time for all follows from a sample's. Its
// preparation does not grow that way, and is left out in its favour. Ours is the whole bake.
static bool race_sampling_tracer(Bench *bench, Figures *figures, GError **error) {
    g_auto(BakeInput) input = {0};
    if (!input_load(&input, bench, bench_parameters(bench), error))
        return false;
    int count = input.particles->count;
    input.tracer = plain_tracer_new(input.particles, MAX(count / SAMPLED_PARTICLES, 1), error);
    if (!input.tracer)
        return false;
    *figures =
        bench_interleave(bench, (Contender){bake, &input}, (Contender){trace_plainly, &input}, 1);
    if (*error)
        return false;
    int sampled = plain_tracer_count(input.tracer);
    command_say("the baseline took %.0f ms for a sample of %d of the %d particles, and is scaled",
                figures->baseline_ms, sampled, count);
    figures->baseline_ms *= (double)count / sampled;
    return check_error(&input, error);
}

static void compress(void *data, G_GNUC_UNUSED int step) {
    const BakeInput *input = data;
    if (input->textures && input->textures->header->lit && input->goal.group)
        textures_free(compress_by_vq(input->textures, &input->goal));
}

// The spheres are thinned, so that light reaches all of them and no texture is removed as black.
static bool run_vq(Bench *bench, Figures *figures, GError **error) {
    g_auto(BakeInput) input = {0};
    if (!input_load(&input, bench,
                    ASSIGNMENTS("shading=diffuse-interreflection", "particles.count=10000",
                                "particles.radius_scale=0.8", "bake.compression=vq"),
                    error))
        return false;
    bake(&input, 0);
    *figures = bench_interleave(bench, (Contender){compress, &input}, (Contender){bake, &input}, 1);
    if (*error)
        return false;
    command_say("%d textures were compressed", input.textures->header->lit);
    return true;
}

static void bake_and_compress(void *data, int step) {
    bake(data, step);
    compress(data, step);
}

static bool run_scaling(Bench *bench, Figures *figures, GError **error) {
#define THINNED_BLOCK                                                                              \
    "shading=diffuse-interreflection", "bake.samples=4", "particles.radius_scale=0.8",             \
        "bake.compression=vq"
    g_auto(BakeInput) large = {0};
    g_auto(BakeInput) small = {0};
    if (!input_load(&large, bench, ASSIGNMENTS(THINNED_BLOCK, "particles.count=100000"), error) ||
        !input_load(&small, bench, ASSIGNMENTS(THINNED_BLOCK, "particles.count=10000"), error))
        return false;
    *figures = bench_interleave(bench, (Contender){bake_and_compress, &large},
                                (Contender){bake_and_compress, &small}, 1);
    return !*error;
}

static const BenchCase cases[] = {
    {"bake-occlusion", "plain-tracer", 0.33, 3, .run = race_plain_tracer,
     ASSIGNMENTS("shading=ambient-occlusion", "particles.count=2000")},
    {"bake-interreflection", "plain-tracer", 0.33, 3, .run = race_plain_tracer,
     ASSIGNMENTS("shading=diffuse-interreflection", "particles.count=1000")},
    {"bake-occlusion-100000", "plain-tracer-scaled", 0.33, 1, .run = race_sampling_tracer,
     ASSIGNMENTS("shading=ambient-occlusion", "particles.count=100000")},
    {"bake-interreflection-100000", "plain-tracer-scaled", 0.33, 1, .run = race_sampling_tracer,
     ASSIGNMENTS("shading=diffuse-interreflection", "particles.count=100000")},
    {"compress-vq", "bake-interreflection", 1, 3, .run = run_vq},
    {"bake-scaling", "10000-particles", 15, 3, .run = run_scaling},
    {0}};

const BenchCases baking_cases = {cases};
