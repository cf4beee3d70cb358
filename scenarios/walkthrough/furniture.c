#include "scenarios/walkthrough/furniture.h"

static void clear(void *furnishing) {
    mesh_unref(((Furnishing *)furnishing)->mesh);
}

GArray *furniture_new(void) {
    GArray *furniture = g_array_new(FALSE, FALSE, sizeof(Furnishing));
    g_array_set_clear_func(furniture, clear);
    return furniture;
}

void furniture_add(GArray *furniture, const char *kind, Mesh *mesh) {
    Furnishing furnishing = {kind, mesh};
    for (int v = 0; v < mesh->vertex_count; v++) {
        vec3s point = mesh->vertices[v].position;
        furnishing.radius = fmaxf(furnishing.radius, glms_vec2_norm(XY(point.x, point.z)));
    }
    g_array_append_val(furniture, furnishing);
}
