#include "shaders/media/particles/textures/particle_light.h"

#include <string.h>

enum {
    MOST_PCA_RESOLUTION = 32, // the analysis grows with its sixth power
    USUAL_VQ_RATIO = 4,
};

const Setting texture_settings[] = {
    {"bake.resolution", SETTING_INTEGER, "texels", 2, MOST_RESOLUTION, "16",
     .help = "The side of each particle's luminance texture; an even number."},
    {"bake.compression", SETTING_CHOICE, .initial = "none", .choices = CHOICES("none", "vq", "pca"),
     .help = "How particles' textures are compressed, after the black ones are removed."},
    {"bake.ratio", SETTING_NUMBER, NULL, 0, 64, "0",
     .help = "Compress to this ratio. 0 means 4 for vq, and bake.bases for pca."},
    {"bake.error", SETTING_NUMBER, "levels", 0, 255, "0",
     .help = "Compress as far as this root mean square error allows; 0 for no such bound."},
    {"bake.bases", SETTING_INTEGER, NULL, 1, MOST_BASES, "8",
     .help = "How many basis textures pca keeps. More lose less and draw more slowly."},
    {"bake.vq_group", SETTING_INTEGER, "textures", 128, 16384, "1024",
     .help = "vq is exact up to this many textures, and cuts a larger set into groups. Its time "
             "grows with this, and its memory with the square."},
    {0},
};

static bool check_goal(const Settings *settings, GError **error) {
    double ratio = settings_number(settings, "bake.ratio");
    if (ratio && ratio < 1)
        return fail_input(error, settings_location(settings, "bake.ratio"),
                          "bake.ratio is below 1. Write 4 for a quarter of the size.");
    int goals = (ratio > 0) + (settings_number(settings, "bake.error") > 0) +
                (settings_is(settings, "bake.compression", "pca") &&
                 settings_given(settings, "bake.bases"));
    return goals <= 1 || fail_input(error, settings_location(settings, "bake.compression"),
                                    "compression has more than one goal. Set only one of "
                                    "bake.ratio, bake.error and bake.bases.");
}

bool texture_settings_check(const Settings *settings, GError **error) {
    int resolution = settings_integer(settings, "bake.resolution");
    Location where = settings_location(settings, "bake.resolution");
    if (resolution % 2)
        return fail_input(error, where, "bake.resolution must be even. Use %d.", resolution + 1);
    if (resolution > MOST_PCA_RESOLUTION && settings_is(settings, "bake.compression", "pca"))
        return fail_input(error, where,
                          "pca takes a bake.resolution up to %d. Lower it, or use vq.",
                          MOST_PCA_RESOLUTION);
    return check_goal(settings, error);
}

Tracing tracing_read(const Settings *settings) {
    Recipe recipe = recipe_read(settings, true);
    return (Tracing){recipe, settings_integer(settings, "bake.resolution"),
                     recipe.bounces ? settings_number(settings, "bake.reflectance") : 0};
}

// What a method does not use stays 0, so that changing it makes no bake stale.
CompressionGoal compression_read(const Settings *settings) {
    CompressionGoal goal = {settings_choice(settings, "bake.compression")};
    if (goal.method == COMPRESSION_NONE)
        return goal;
    goal.error = settings_number(settings, "bake.error");
    goal.ratio = settings_number(settings, "bake.ratio");
    if (goal.method == COMPRESSION_PCA) {
        goal.bases = settings_integer(settings, "bake.bases");
    } else {
        goal.ratio = goal.ratio ? goal.ratio : USUAL_VQ_RATIO;
        goal.group = settings_integer(settings, "bake.vq_group");
    }
    return goal;
}

typedef struct {
    const Particles *particles;
    Tracing tracing;
    CompressionGoal goal;
} ParticleBake;

static GBytes *make(const void *data, Job *job, GError **error) {
    const ParticleBake *bake = data;
    g_autoptr(Textures) whole =
        trace_textures(bake->particles, &bake->tracing, kernels_supported(0), job, error);
    if (!whole)
        return NULL;
    if (bake->goal.method == COMPRESSION_NONE || !whole->header->lit)
        return g_bytes_ref(whole->payload);
    g_autoptr(Textures) small = bake->goal.method == COMPRESSION_VQ
                                    ? compress_by_vq(whole, &bake->goal)
                                    : compress_by_pca(whole, &bake->goal, error);
    return small ? g_bytes_ref(small->payload) : NULL;
}

static BakeKey key_of(const ParticleBake *bake) {
    GChecksum *sum = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree char *spheres = particles_hash(bake->particles);
    key_add(sum, spheres, strlen(spheres));
    key_add(sum, &(int32_t){RECORD_VERSION}, sizeof(int32_t));
    key_add(sum, &bake->tracing, sizeof bake->tracing);
    key_add(sum, &bake->goal, sizeof bake->goal);
    return key_finish(sum);
}

Textures *particle_light_obtain(BakeStore *store, const Particles *particles, int step,
                                const Settings *settings, GError **error) {
    ParticleBake bake = {particles, tracing_read(settings), compression_read(settings)};
    g_autofree char *name = g_strdup_printf("frame %d of these particles", step);
    g_autoptr(GBytes) payload =
        store_obtain(store, settings, &(BakeOrder){key_of(&bake), name, make, &bake}, error);
    if (!payload)
        return NULL;
    g_autoptr(Textures) textures = textures_parse(payload);
    if (textures && textures->header->count == particles->count)
        return g_steal_pointer(&textures);
    store_fail_contents(store, settings, error);
    return NULL;
}
