#include "scenarios/scene/mesh.h"

typedef struct {
    Mesh mesh;
    GBytes *image; // keeps mesh.texture alive
} OwnedMesh;

Mesh *mesh_new(void) {
    return (Mesh *)g_atomic_rc_box_new0(OwnedMesh);
}

Mesh *mesh_ref(Mesh *mesh) {
    return g_atomic_rc_box_acquire(mesh);
}

static void clear(void *memory) {
    OwnedMesh *owned = memory;
    g_free(owned->mesh.vertices);
    g_free(owned->mesh.indices);
    g_bytes_unref(owned->image);
}

void mesh_unref(Mesh *mesh) {
    g_atomic_rc_box_release_full(mesh, clear);
}

void mesh_set_texture(Mesh *mesh, GBytes *image) {
    ((OwnedMesh *)mesh)->image = g_bytes_ref(image);
    mesh->texture = (Image *)g_bytes_get_data(image, NULL);
}

int texture_wrap(TextureWrap wrap, int64_t index, int size) {
    if (wrap == WRAP_CLAMP)
        return (int)CLAMP(index, 0, size - 1);
    int period = wrap == WRAP_MIRROR ? 2 * size : size;
    int within = (int)((index % period + period) % period);
    return within < size ? within : period - 1 - within;
}

static int texel_index(TextureWrap wrap, float place, int size) {
    float repeats = floorf(glm_clamp(place, -1e9f, 1e9f));
    int within = (int)glm_clamp((place - repeats) * size, 0, size - 1);
    return texture_wrap(wrap, (int64_t)repeats * size + within, size);
}

const uint8_t *mesh_texel(const Mesh *mesh, vec2s place) {
    const Image *image = mesh->texture;
    size_t x = texel_index(mesh->sampler.wrap[0], place.x, image->width);
    size_t y = texel_index(mesh->sampler.wrap[1], place.y, image->height);
    return image->pixels + 4 * (y * image->width + x);
}

// Möller and Trumbore's test, from either side.
float triangle_hit(vec3s a, vec3s b, vec3s c, vec3s origin, vec3s direction, vec2s *weights) {
    const float slack = 1e-5f; // so that no ray slips between two triangles
    vec3s first = glms_vec3_sub(b, a), second = glms_vec3_sub(c, a);
    vec3s across = glms_vec3_cross(direction, second);
    float determinant = glms_vec3_dot(first, across);
    if (determinant == 0)
        return INFINITY;
    vec3s offset = glms_vec3_sub(origin, a);
    vec3s along = glms_vec3_cross(offset, first);
    float u = glms_vec3_dot(offset, across) / determinant;
    float v = glms_vec3_dot(direction, along) / determinant;
    float distance = glms_vec3_dot(second, along) / determinant;
    *weights = XY(u, v);
    return u >= -slack && v >= -slack && u + v <= 1 + slack && distance >= 0 ? distance : INFINITY;
}

float mesh_hit(const Mesh *mesh, vec3s origin, vec3s direction) {
    float nearest = INFINITY;
    if (isinf(box_hit(mesh->bounds, origin, direction)))
        return nearest;
    const Vertex *vertices = mesh->vertices;
    for (int i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->indices + 3 * i;
        nearest = fminf(
            nearest, triangle_hit(vertices[corners[0]].position, vertices[corners[1]].position,
                                  vertices[corners[2]].position, origin, direction, &(vec2s){0}));
    }
    return nearest;
}
