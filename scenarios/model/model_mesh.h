// A mesh and its material as a model file gives them, before they are placed in a scene.
#pragma once

#include "scenarios/scene/mesh.h"

typedef enum {
    ALPHA_IGNORED, // that of vertices and texture; the material's opacity still counts
    ALPHA_MASK,
    ALPHA_BLEND,
} AlphaMode;

typedef struct {
    const char *name; // or NULL
    vec3s colour;     // sRGB
    float opacity;
    const char *texture; // its file's name as written, or a label if it is embedded; or NULL
    GBytes *embedded;    // that file's bytes, or NULL
    Sampler sampler;
    AlphaMode alpha_mode;
    float cutoff; // of a mask
    bool one_sided;
    float transmission; // the share of light that passes through it
} ModelMaterial;

typedef struct {
    double position[3];
    vec3s normal;
    vec2s texture;
    uint8_t colour[4]; // sRGB, and alpha
} ModelVertex;

#define NO_VERTEX UINT32_MAX
#define WHITE_VERTEX ((ModelVertex){.colour = {255, 255, 255, 255}})

typedef struct {
    const char *name; // or NULL
    const ModelMaterial *material;
    bool has_normals, has_uvs, has_colours;
    GArray *vertices; // of ModelVertex
    GArray *indices;  // three uint32_t for each triangle

    // For finding the vertices that share a position.
    GArray *links;
    struct PositionSlot *slots;
    uint32_t slot_count, position_count;
} ModelMesh;

ModelMesh *model_mesh_new(const char *name, const ModelMaterial *material);
void model_mesh_free(ModelMesh *mesh);
// Gives the old vertices and indices to a new mesh, and leaves this one empty to be filled again.
ModelMesh *model_mesh_take(ModelMesh *mesh);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ModelMesh, model_mesh_free)

static inline const ModelVertex *model_mesh_corner(const ModelMesh *mesh, size_t corner) {
    return &g_array_index(mesh->vertices, ModelVertex,
                          g_array_index(mesh->indices, uint32_t, corner));
}

// Gives the index of an equal vertex, if there is one already.
uint32_t model_mesh_add_vertex(ModelMesh *mesh, const ModelVertex *vertex);
// The same without the search, for a caller that keeps each position's `latest` vertex, at first
// NO_VERTEX. A mesh is filled in one way or the other.
uint32_t model_mesh_add_beside(ModelMesh *mesh, const ModelVertex *vertex, uint32_t *latest);
// Says that a position will soon be added. Once the table outgrows the processor's cache, waiting
// for memory would make a large model slower for each triangle than a small one.
void model_mesh_prefetch(const ModelMesh *mesh, const double position[3]);
// The first vertex that has this one's position.
uint32_t model_mesh_first_at(const ModelMesh *mesh, uint32_t vertex);

// From one position to another. Subtracting before rounding keeps the precision of map coordinates.
vec3s model_vertex_offset(const ModelVertex *from, const ModelVertex *to);
// A colour's channel from 0 to 1, as sRGB; and as a byte.
float model_srgb(float linear);
uint8_t model_colour_byte(double value);
