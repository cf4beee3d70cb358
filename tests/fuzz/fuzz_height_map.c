#include "scenarios/canyon/height_map.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autoptr(GError) error = NULL;
    g_autofree HeightMap *map = height_map_decode(data, size, "input", &error);
    g_assert_true(!map != !error);
    if (map)
        g_assert_cmpfloat(height_map_level(map, map->width - 1, map->height - 1), <=,
                          map->high + 1e-5f * (map->high - map->low));
    return 0;
}
