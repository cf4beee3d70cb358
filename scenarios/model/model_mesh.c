#include "scenarios/model/model_mesh.h"

#include "base/platform/memory.h"

#include <string.h>

enum {
    FIRST_SLOTS = 8,
    LONGEST_SEARCH = 32 // among one position's vertices; a cone's tip may have a million
};

// An open hash table of positions, each with a list of its vertices, the latest first.
typedef struct PositionSlot {
    uint32_t hash; // 0 for a free slot
    uint32_t latest;
} PositionSlot;

typedef struct {
    uint32_t first, earlier;
} VertexLink;

static void start_empty(ModelMesh *mesh) {
    mesh->vertices = g_array_new(FALSE, FALSE, sizeof(ModelVertex));
    mesh->indices = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    mesh->links = g_array_new(FALSE, FALSE, sizeof(VertexLink));
    mesh->slots = g_new0(PositionSlot, FIRST_SLOTS);
    mesh->slot_count = FIRST_SLOTS;
    mesh->position_count = 0;
}

ModelMesh *model_mesh_new(const char *name, const ModelMaterial *material) {
    ModelMesh *mesh = g_new(ModelMesh, 1);
    *mesh = (ModelMesh){name, material};
    start_empty(mesh);
    return mesh;
}

void model_mesh_free(ModelMesh *mesh) {
    g_array_unref(mesh->vertices);
    g_array_unref(mesh->indices);
    g_array_unref(mesh->links);
    g_free(mesh->slots);
    g_free(mesh);
}

ModelMesh *model_mesh_take(ModelMesh *mesh) {
    ModelMesh *old = g_memdup2(mesh, sizeof *mesh);
    start_empty(mesh);
    return old;
}

static uint32_t hash_of(const double position[3]) {
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; axis++) {
        uint64_t bits = 0;
        memcpy(&bits, &(double){position[axis] + 0.0}, sizeof bits); // -0 becomes 0
        hash = (hash ^ bits ^ bits >> 29) * 0x9e3779b97f4a7c15u;
        hash ^= hash >> 32;
    }
    return (uint32_t)hash | 1;
}

// The high bits choose, so that growing the table reads and writes in order.
static uint32_t home_of(const ModelMesh *mesh, uint32_t hash) {
    return (uint32_t)((uint64_t)hash * mesh->slot_count >> 32);
}

static void grow(ModelMesh *mesh) {
    g_autofree PositionSlot *old = mesh->slots;
    mesh->slot_count *= 2;
    mesh->slots = g_new0(PositionSlot, mesh->slot_count);
    memory_prefer_huge_pages(mesh->slots, mesh->slot_count * sizeof *mesh->slots);
    for (const PositionSlot *slot = old; slot < old + mesh->slot_count / 2; slot++) {
        uint32_t at = home_of(mesh, slot->hash);
        while (slot->hash && mesh->slots[at].hash)
            at = (at + 1) & (mesh->slot_count - 1);
        if (slot->hash)
            mesh->slots[at] = *slot;
    }
}

static PositionSlot *find_slot(ModelMesh *mesh, const double position[3]) {
    if (2 * mesh->position_count >= mesh->slot_count)
        grow(mesh);
    uint32_t hash = hash_of(position), at = home_of(mesh, hash);
    for (; mesh->slots[at].hash; at = (at + 1) & (mesh->slot_count - 1)) {
        if (mesh->slots[at].hash != hash)
            continue;
        // Not a number is unequal to itself, yet must not take a new slot each time.
        const double *other =
            g_array_index(mesh->vertices, ModelVertex, mesh->slots[at].latest).position;
        if (!islessgreater(other[0], position[0]) && !islessgreater(other[1], position[1]) &&
            !islessgreater(other[2], position[2]))
            return &mesh->slots[at];
    }
    mesh->position_count++;
    mesh->slots[at] = (PositionSlot){hash, NO_VERTEX};
    return &mesh->slots[at];
}

static bool look_alike(const ModelVertex *a, const ModelVertex *b) {
    const float rounding = 1e-10f;
    return glms_vec3_distance2(a->normal, b->normal) <= rounding &&
           glms_vec2_distance2(a->texture, b->texture) <= rounding &&
           memcmp(a->colour, b->colour, sizeof a->colour) == 0;
}

uint32_t model_mesh_add_beside(ModelMesh *mesh, const ModelVertex *vertex, uint32_t *latest) {
    const VertexLink *links = (const VertexLink *)mesh->links->data;
    uint32_t other = *latest;
    for (int i = 0; other != NO_VERTEX && i < LONGEST_SEARCH; i++, other = links[other].earlier)
        if (look_alike(vertex, &g_array_index(mesh->vertices, ModelVertex, other)))
            return other;
    uint32_t index = mesh->vertices->len;
    VertexLink link = {*latest == NO_VERTEX ? index : links[*latest].first, *latest};
    g_array_append_val(mesh->links, link);
    g_array_append_vals(mesh->vertices, vertex, 1);
    *latest = index;
    return index;
}

uint32_t model_mesh_add_vertex(ModelMesh *mesh, const ModelVertex *vertex) {
    return model_mesh_add_beside(mesh, vertex, &find_slot(mesh, vertex->position)->latest);
}

void model_mesh_prefetch(const ModelMesh *mesh, const double position[3]) {
    __builtin_prefetch(&mesh->slots[home_of(mesh, hash_of(position))]);
}

uint32_t model_mesh_first_at(const ModelMesh *mesh, uint32_t vertex) {
    return g_array_index(mesh->links, VertexLink, vertex).first;
}

vec3s model_vertex_offset(const ModelVertex *from, const ModelVertex *to) {
    return XYZ(to->position[0] - from->position[0], to->position[1] - from->position[1],
               to->position[2] - from->position[2]);
}

float model_srgb(float linear) {
    if (!(linear > 0) || linear >= 1)
        return linear >= 1;
    return linear < 0.0031308f ? 12.92f * linear : 1.055f * powf(linear, 1 / 2.4f) - 0.055f;
}

uint8_t model_colour_byte(double value) {
    return (uint8_t)lroundf((float)fmin(fmax(value, 0), 1) * 255);
}
