#include "shaders/software/welding.h"

#include <string.h>

// Numbers different points in the order in which they are first met.
typedef struct {
    vec3s *points;
    uint32_t *slots; // one more than a point's number, or 0
    uint32_t count, mask;
} PointSet;

static PointSet point_set_new(size_t most) {
    uint32_t size = 2u << g_bit_storage(most);
    return (PointSet){g_new(vec3s, most), g_new0(uint32_t, size), 0, size - 1};
}

static void point_set_clear(PointSet *set) {
    g_free(set->points);
    g_free(set->slots);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PointSet, point_set_clear)

static uint32_t point_set_add(PointSet *set, vec3s point) {
    uint64_t hash = 0;
    for (int k = 0; k < 3; k++) {
        float coordinate = point.raw[k] + 0.0f; // which is never -0
        uint32_t bits = 0;
        memcpy(&bits, &coordinate, sizeof bits);
        hash = ((hash >> 32) ^ hash ^ bits) * 0x9e3779b97f4a7c15;
    }
    uint32_t slot = (uint32_t)(hash >> 36) & set->mask;
    while (set->slots[slot] && !glms_vec3_eqv(set->points[set->slots[slot] - 1], point))
        slot = (slot + 1) & set->mask;
    if (!set->slots[slot]) {
        set->points[set->count++] = point;
        set->slots[slot] = set->count;
    }
    return set->slots[slot] - 1;
}

static void weld(WeldedMesh *welded, const Mesh *whole, const Mesh *mesh, Arena *arena) {
    g_auto(PointSet) set = point_set_new(mesh->vertex_count);
    welded->welds = arena_array(arena, Weld, mesh->vertex_count);
    for (int i = 0; i < mesh->vertex_count; i++) {
        welded->welds[i].position = point_set_add(&set, mesh->vertices[i].position);
        if (i < whole->vertex_count)
            welded->root_count = (int)set.count;
    }
    welded->roots = whole->triangle_count;
    welded->count = (int)set.count;
    welded->points = arena_keep(arena, g_memdup2(set.points, set.count * sizeof(vec3s)), g_free);
}

// Tiles that meet edge to edge would crack if only one of them left out a cut.
static void find_shared(WeldedMesh *objects, const Geometry *geometry, const Scene *scene) {
    size_t added = 0;
    for (int id = 0; id < scene->object_count; id++)
        added += geometry->pieces[id].mesh->vertex_count - scene->objects[id].mesh->vertex_count;
    g_auto(PointSet) set = point_set_new(added);
    g_autofree uint32_t *numbers = g_new0(uint32_t, added + 1);
    g_autofree int *owners = g_new0(int, added + 1); // one more than the object; -1 for several
    uint32_t *number = numbers;
    for (int id = 0; id < scene->object_count; id++) {
        const MeshRange *piece = &geometry->pieces[id];
        for (int i = scene->objects[id].mesh->vertex_count; i < piece->mesh->vertex_count; i++) {
            *number = point_set_add(
                &set, glms_mat4_mulv3(piece->transform, piece->mesh->vertices[i].position, 1));
            int *owner = &owners[*number++];
            *owner = !*owner || *owner == id + 1 ? id + 1 : -1;
        }
    }
    number = numbers;
    for (int id = 0; id < scene->object_count; id++)
        for (int i = scene->objects[id].mesh->vertex_count;
             i < geometry->pieces[id].mesh->vertex_count; i++, number++)
            if (objects[id].welds)
                objects[id].welds[i].shared = owners[*number] < 0;
}

WeldedMesh *welded_meshes_new(const Geometry *geometry, const Scene *scene,
                              const EyeSpace *camera) {
    WeldedMesh *objects = arena_array(geometry->arena, WeldedMesh, geometry->piece_count);
    bool any = false;
    for (int id = 0; camera->cut_tree && id < geometry->piece_count; id++) {
        objects[id].tree = camera->cut_tree(camera->state, id);
        if (!objects[id].tree)
            continue;
        weld(&objects[id], scene->objects[id].mesh, geometry->pieces[id].mesh, geometry->arena);
        any = true;
    }
    if (any)
        find_shared(objects, geometry, scene);
    return objects;
}
