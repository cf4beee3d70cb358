// Tables of shapes, all the way to a scene. The length picks the settings.
#include "scenarios/scenario.h"
#include "tests/support/bytes.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const variants[] = {
        "", "shapes.fit=stretch\nshapes.colour=x", "shapes.fit=none\nshapes.up=z",
        "shapes.shape=tube\nshapes.arrow_spacing=1", "shapes.colour=v\nshapes.palette=diverging"};
    static SettingsRegistry *registry;
    if (!registry)
        scenarios_declare(registry = registry_new());
    g_autoptr(Settings) settings = settings_new(registry);
    settings_put(settings, "scenario", "shapes");
    settings_put(settings, "shapes.file", scratch_bytes("a.csv", data, size));
    g_assert_true(settings_from_lines(settings, variants[size % G_N_ELEMENTS(variants)], NULL));
    g_autoptr(GError) error = NULL;
    g_autoptr(Scene) scene = scene_create(settings, &error);
    g_assert_true(!scene != !error);
    if (scene)
        g_assert_true(isfinite(glms_vec3_norm(scene->start.position)) &&
                      box_radius(scene->bounds) > 0);
    return 0;
}
