// Triangle meshes. Y is up, and triangles run anticlockwise seen from outside.
#pragma once

#include "base/io/image.h"
#include "scenarios/scene/geometry.h"

typedef struct {
    vec3s position;
    vec3s normal;
    vec2s texture;     // (0, 0) is the picture's top left
    uint8_t colour[4]; // sRGB, multiplied by the object's colour; then alpha, if it is used
} Vertex;

typedef enum {
    WRAP_REPEAT,
    WRAP_CLAMP,
    WRAP_MIRROR,
} TextureWrap;

typedef struct {
    TextureWrap wrap[2]; // across and down
    bool nearest;        // enlarged texels stay sharp
} Sampler;

// Counted by reference and never changed once built, so scenes and threads can share one.
typedef struct {
    Vertex *vertices;
    int vertex_count;
    uint32_t *indices; // three for each triangle
    int triangle_count;
    Box bounds;
    bool convex;    // closed and convex: culling back faces leaves exactly its front surface
    bool two_sided; // open or carelessly wound: back faces must be drawn too
    Image *texture; // or NULL. Meshes that share one agree in the next two
    Sampler sampler;
    bool uses_alpha; // that of its vertices and texture multiplies the object's opacity, if below 1
} Mesh;

// An empty mesh to fill. It frees its arrays with g_free; a texture comes from mesh_set_texture.
// scenarios/modelling/shapes.h is the easy way to make one.
Mesh *mesh_new(void);
Mesh *mesh_ref(Mesh *mesh);
void mesh_unref(Mesh *mesh);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Mesh, mesh_unref)

// `image` holds an Image, which many meshes may share. The mesh takes a reference.
void mesh_set_texture(Mesh *mesh, GBytes *image);
// The four bytes of the texel at a finite place.
const uint8_t *mesh_texel(const Mesh *mesh, vec2s place);
// Brings any column or row of a texture into the range from 0 to below `size`.
int texture_wrap(TextureWrap wrap, int64_t index, int size);

// How many lengths of `direction` lie between `origin` and the nearest triangle, or INFINITY.
float mesh_hit(const Mesh *mesh, vec3s origin, vec3s direction);
// The same for one triangle. The weights are those of `b` and `c` where it is met.
float triangle_hit(vec3s a, vec3s b, vec3s c, vec3s origin, vec3s direction, vec2s *weights);
