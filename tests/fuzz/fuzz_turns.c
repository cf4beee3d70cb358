#include "shaders/camera/bending/turns.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autoptr(SettingsRegistry) registry = registry_new();
    registry_add(registry, "Bends", bend_settings);
    g_autoptr(Settings) settings = settings_new(registry);
    g_autofree char *text = g_utf8_make_valid((const char *)data, (gssize)size);
    settings_put(settings, "bend.turns", text);
    Turns turns;
    if (!turns_read(settings, &turns, NULL))
        return 0;
    g_assert_true(turns.count >= 1 && turns.count <= MOST_TURNS);
    for (int i = 1; i < turns.count; i++)
        g_assert_true(turns.turns[i].distance > turns.turns[i - 1].distance);
    return 0;
}
