// A scene's triangles on the graphics card. They are stored in world coordinates in one buffer, so
// that any list of objects, in any order, is one draw call.
#pragma once

#include "shaders/culling/bounds.h"
#include "shaders/culling/mesh_info.h"
#include "shaders/gl/program.h"

// A shading model may add vertex attributes to the vertex array, from this location up.
enum {
    FIRST_FREE_ATTRIBUTE = 5
};

// Some of the triangles in the index buffer.
typedef struct {
    int first, count;
} Span;

// One object's part of the buffers.
typedef struct {
    Mesh *mesh; // the object's, or the camera's subdivision of it
    int first_vertex, first_triangle;
    GLuint texture; // or 0
    const MeshInfo *info;
    Bounds bounds; // in the world
    // As last stored, to notice changes.
    mat4s transform;
    vec4s colour;
} MeshRange;

typedef struct {
    Arena *arena;
    MeshRange *pieces; // one for each object
    int piece_count, vertex_count, triangle_count;
    int spare_count; // room for more triangles after the scene's; set it before loading
    GLuint vertex_array, vertex_buffer, index_buffer;
    GHashTable *textures;         // Image * to texture
    struct WorldVertex *vertices; // kept only for a scene that changes
    float linear[256];            // sRGB bytes in linear light
} Geometry;

static inline bool transforms_equal(const mat4s *a, const mat4s *b) {
    bool same = true;
    for (int k = 0; k < 4; k++)
        same = same && glms_vec4_eqv(a->col[k], b->col[k]);
    return same;
}

// Gives a reference to the mesh to draw in place of an object's.
typedef Mesh *Subdivider(void *state, const SceneObject *object);

// The arena keeps all that it makes. `subdivide` may be NULL.
bool geometry_load(Geometry *geometry, Arena *arena, const Scene *scene, Subdivider *subdivide,
                   void *state, GError **error);
// Fills spare triangles with indices into the whole vertex buffer.
void geometry_store_spare(const Geometry *geometry, int first, int count, const uint32_t *indices);
// Stores again the objects that have moved or changed colour.
void geometry_update(Geometry *geometry, const Scene *scene);
