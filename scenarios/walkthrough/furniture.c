#include "scenarios/walkthrough/furniture.h"

#include "scenarios/walkthrough/designs.h"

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

static void *generate(G_GNUC_UNUSED void *unused) {
    GArray *furniture = furniture_new();
    for (const Design *design = furniture_designs; design->kind; design++) {
        Builder builder = builder_start(design->segments);
        primitives_add(&builder, design->primitives);
        furniture_add(furniture, design->kind, builder_finish(&builder));
    }
    return furniture;
}

GArray *furniture_generated(void) {
    static GOnce once = G_ONCE_INIT;
    return g_array_ref(g_once(&once, generate, NULL));
}
