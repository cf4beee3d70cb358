#include "scenarios/modifiers/ride.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autoptr(GError) error = NULL;
    g_autoptr(Table) table = table_from_bytes(data, size, "input", &error);
    g_autoptr(Route) route = table ? ride_read_route(table, &error) : NULL;
    g_assert_true(!route != !error);
    for (int i = 0; route && i <= 32; i++) {
        g_assert_true(isfinite(glms_vec3_norm(route_point(route, route->length * i / 32))));
        g_assert_cmpfloat_with_epsilon(
            glms_vec3_norm(route_direction(route, route->length * i / 32)), 1, 0.01);
    }
    return 0;
}
