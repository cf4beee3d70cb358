// Baking, compressing and drawing particles, and what shading costs on meshes.
#include "base/command.h"
#include "harness/bench/baselines/plain_tracing.h"
#include "harness/bench/bench.h"
#include "scenarios/scenario.h"
#include "shaders/media/particles/textures/particle_light.h"

enum {
    CHECKED_PARTICLES = 40,
    REFERENCE_FACTOR = 25, // times the samples, for the converged reference
};

typedef struct {
    Scene *scene;
    const Particles *particles;
    Tracing tracing;
    CompressionGoal goal;
    Textures *textures;
    float *plain;
    GError **error; // of the case, which must not be NULL
} BakeInput;

static void subject_clear(BakeInput *subject) {
    g_clear_pointer(&subject->scene, scene_free);
    g_clear_pointer(&subject->textures, textures_free);
    g_free(subject->plain);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BakeInput, subject_clear)

static bool subject_load(BakeInput *subject, Bench *bench, const char *const *assignments,
                         GError **error) {
    g_autoptr(Settings) settings =
        bench_settings(bench, ASSIGNMENTS("scenario=particles"), assignments, error);
    if (!settings || !renderer_check(settings, error))
        return false;
    subject->scene = scene_create(settings, error);
    if (!subject->scene)
        return false;
    const ParticleSeries *series = scene_particles(subject->scene);
    if (!series || !series->shown[0]->count)
        return fail_input(error, NOWHERE, "this case needs particles. Change --set.");
    subject->error = error;
    subject->particles = series->shown[0];
    subject->tracing = tracing_read(settings);
    subject->goal = compression_read(settings);
    return true;
}

static void bake(void *data, G_GNUC_UNUSED int step) {
    BakeInput *subject = data;
    g_clear_pointer(&subject->textures, textures_free);
    if (!*subject->error)
        subject->textures = trace_textures(subject->particles, &subject->tracing,
                                           kernels_supported(0), NULL, subject->error);
}

static void bake_plainly(void *data, G_GNUC_UNUSED int step) {
    BakeInput *subject = data;
    g_clear_pointer(&subject->plain, g_free);
    if (!*subject->error)
        subject->plain = trace_plainly(subject->particles, &subject->tracing, 1, 1, subject->error);
}

// Speed counts only at equal quality. Ours is judged as it is stored, and the baseline unrounded.
static bool check_error(const BakeInput *subject, GError **error) {
    Tracing converged = subject->tracing;
    converged.recipe.samples *= REFERENCE_FACTOR;
    int count = subject->particles->count, stride = count / CHECKED_PARTICLES | 1;
    g_autofree float *reference = trace_plainly(subject->particles, &converged, stride, 2, error);
    if (!reference)
        return false;
    size_t texels = textures_texels(subject->textures), compared = 0;
    double ours = 0, theirs = 0;
    for (int particle = 0; particle < count; particle += stride) {
        float levels[MOST_TEXELS];
        textures_rebuild(subject->textures, particle, levels);
        for (size_t i = 0; i < texels; i++) {
            double truth = reference[particle / stride * texels + i];
            double plain = subject->plain[particle * texels + i];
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
    g_auto(BakeInput) subject = {0};
    if (!subject_load(&subject, bench, bench_parameters(bench), error))
        return false;
    *figures = bench_interleave(bench, (Contender){bake, &subject},
                                (Contender){bake_plainly, &subject}, 1);
    return !*error && check_error(&subject, error);
}

static void compress(void *data, G_GNUC_UNUSED int step) {
    const BakeInput *subject = data;
    if (subject->textures && subject->textures->header->lit && subject->goal.group)
        textures_free(compress_by_vq(subject->textures, &subject->goal));
}

// The spheres are thinned, so that light reaches all of them and no texture is removed as black.
static bool run_vq(Bench *bench, Figures *figures, GError **error) {
    g_auto(BakeInput) subject = {0};
    if (!subject_load(&subject, bench,
                      ASSIGNMENTS("shading=diffuse-interreflection", "particles.count=10000",
                                  "particles.radius_scale=0.8", "bake.compression=vq"),
                      error))
        return false;
    bake(&subject, 0);
    *figures =
        bench_interleave(bench, (Contender){compress, &subject}, (Contender){bake, &subject}, 1);
    if (*error)
        return false;
    command_say("%d textures were compressed", subject.textures->header->lit);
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
    if (!subject_load(&large, bench, ASSIGNMENTS(THINNED_BLOCK, "particles.count=100000"), error) ||
        !subject_load(&small, bench, ASSIGNMENTS(THINNED_BLOCK, "particles.count=10000"), error))
        return false;
    *figures = bench_interleave(bench, (Contender){bake_and_compress, &large},
                                (Contender){bake_and_compress, &small}, 1);
    return !*error;
}

// The paper's smallest data set, at its size of picture. Samples do not change a frame's time.
#define FRAMES                                                                                     \
    {1024, 1024}, ASSIGNMENTS("scenario=particles", "particles.count=200000", "bake.samples=8",    \
                              "shading=diffuse-interreflection")

static const BenchCase cases[] = {
    {"bake-occlusion", "plain-tracer", 0.33, 3, .run = race_plain_tracer,
     ASSIGNMENTS("shading=ambient-occlusion", "particles.count=2000")},
    {"bake-interreflection", "plain-tracer", 0.33, 3, .run = race_plain_tracer,
     ASSIGNMENTS("shading=diffuse-interreflection", "particles.count=1000")},
    {"compress-vq", "bake-interreflection", 1, 3, .run = run_vq},
    {"bake-scaling", "10000-particles", 15, 3, .run = run_scaling},
    {"particles-pca", "uncompressed", 1.12,
     .frames = {FRAMES, ASSIGNMENTS("bake.compression=pca")}},
    {"particles-baked", "phong-shadows", 1,
     .frames = {FRAMES, .baseline = ASSIGNMENTS("shading=phong-shadows")}},
    {"meshes-shadows", "phong", .rounds = 3,
     .frames = {{1280, 1024}, ASSIGNMENTS("scenario=city"), ASSIGNMENTS("shading=phong-shadows")}},
    {"meshes-baked", "phong", .rounds = 3,
     .frames = {{1280, 1024},
                ASSIGNMENTS("scenario=walkthrough"),
                ASSIGNMENTS("shading=diffuse-interreflection")}},
    // A million touching spheres, which scripts/compare_vtk.py sets beside VTK's sphere mapper.
    {"particles-grid", "125000-spheres", .rounds = 3,
     .frames = {{1024, 1024},
                ASSIGNMENTS("scenario=particles", "particles.set=grid"),
                ASSIGNMENTS("particles.side=100"),
                ASSIGNMENTS("particles.side=50"),
                .poses = 12}},
    {0}};

const BenchCases particles_cases = {cases};
