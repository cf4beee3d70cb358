#include "base/settings/display.h"
#include "shaders/occlusion/focus_context/presets.h"
#include "shaders/occlusion/focus_context/regions.h"
#include "shaders/occlusion/focus_context/translation.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Regions regions;
    g_autoptr(SettingsRegistry) registry = registry_new();
    registry_add(registry, "Focus", focus_settings);
    registry_add(registry, "Display", display_settings);
    g_autoptr(Settings) settings = settings_new(registry);
    g_autofree char *text = g_strndup((const char *)data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(Graph) graph = graph_parse(text, NOWHERE, settings, &error);
    g_assert_true(!graph != !error);
    if (!graph)
        return 0;
    g_free(translate_composition(graph));
    for (int i = 0; i < graph->order_count; i++)
        if (operation_has_mask(graph->nodes[graph->order[i]].operation))
            g_free(translate_mask(&graph->nodes[graph->order[i]], false));
    regions_find(&regions, graph, &(Frame){64, 48});
    return 0;
}
