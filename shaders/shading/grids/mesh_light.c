#include "shaders/shading/grids/mesh_light.h"

#include "scenarios/model/first_release.h"
#include "shaders/shading/roof.h"

#include <string.h>

enum {
    MOST_RAYS = 100 * 1000 * 1000 // the tracer keeps 8 bytes of each
};

// A payload is a list of these, each followed by its filled texels.
typedef struct {
    uint32_t empty, filled;
} TexelRun;

static GBytes *pack(const GridTexel *texels, int count) {
    GByteArray *payload = g_byte_array_new();
    for (int i = 0; i < count;) {
        TexelRun run = {0};
        for (; i < count && !texels[i].bytes[3]; i++)
            run.empty++;
        for (; i < count && texels[i].bytes[3]; i++)
            run.filled++;
        g_byte_array_append(payload, (const guint8 *)&run, sizeof run);
        g_byte_array_append(payload, (const guint8 *)(texels + i - run.filled),
                            run.filled * sizeof *texels);
    }
    return g_byte_array_free_to_bytes(payload);
}

GridTexel *mesh_light_unpack(GBytes *payload, int count) {
    size_t size = 0, read = 0, done = 0;
    const char *bytes = g_bytes_get_data(payload, &size);
    g_autofree GridTexel *texels = g_new0(GridTexel, count);
    for (TexelRun run; size - read >= sizeof run; done += (size_t)run.empty + run.filled) {
        memcpy(&run, bytes + read, sizeof run);
        read += sizeof run;
        size_t length = run.filled * sizeof *texels;
        if (done + run.empty + run.filled > (size_t)count || length > size - read)
            return NULL;
        memcpy(texels + done + run.empty, bytes + read, length);
        read += length;
    }
    return read == size && done == (size_t)count ? g_steal_pointer(&texels) : NULL;
}

static GBytes *make(const void *data, Job *job, GError **error) {
    const MeshBake *bake = data;
    g_autofree GridTexel *texels = trace_grids(bake, job, error);
    return texels ? pack(texels, bake->grids->texel_count) : NULL;
}

// Meshes and pictures are shared. Each goes in once, and afterwards only its number does.
static bool is_new(GChecksum *sum, GHashTable *seen, const void *part) {
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(seen, part));
    key_add(sum, &number, sizeof number);
    if (!number)
        g_hash_table_insert(seen, (gpointer)part, GUINT_TO_POINTER(g_hash_table_size(seen) + 1));
    return !number;
}

static void add_mesh(GChecksum *sum, GHashTable *seen, const Mesh *mesh) {
    if (!is_new(sum, seen, mesh))
        return;
    const int32_t info[] = {mesh->vertex_count, mesh->triangle_count, mesh->two_sided};
    key_add(sum, info, sizeof info);
    key_add(sum, mesh->indices, 3 * sizeof(uint32_t) * mesh->triangle_count);
    for (int i = 0; i < mesh->vertex_count; i++) // without the padding, which may hold anything
        key_add(sum, &mesh->vertices[i], offsetof(Vertex, colour) + 3);
    const Image *image = mesh->texture;
    if (image && is_new(sum, seen, image))
        key_add(sum, image, sizeof *image + 4 * (size_t)image->width * image->height);
}

static BakeKey key_of(const MeshBake *bake) {
    GChecksum *sum = g_checksum_new(G_CHECKSUM_SHA256);
    const float info[] = {RECORD_VERSION, bake->cells, bake->range, bake->scene->object_count};
    key_add(sum, "meshes", strlen("meshes"));
    key_add(sum, info, sizeof info);
    key_add(sum, &bake->recipe, sizeof bake->recipe);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (int id = 0; id < bake->scene->object_count; id++) {
        const SceneObject *object = &bake->scene->objects[id];
        if (!bake->grids->included[id])
            continue;
        vec3s colour = bake->recipe.bounces ? bounce_colour(bake->scene, id) : ORIGIN;
        const float looks[] = {id, colour.x, colour.y, colour.z, object->opacity, object->backdrop};
        key_add(sum, looks, sizeof looks);
        key_add(sum, &object->transform, sizeof object->transform);
        add_mesh(sum, seen, object->mesh);
    }
    return key_finish(sum);
}

static bool has_same_parts(const Scene *scene, const Scene *other) {
    bool same = scene->object_count == other->object_count;
    for (int id = 0; same && id < scene->object_count; id++) {
        Box a = scene->objects[id].mesh->bounds, b = other->objects[id].mesh->bounds;
        same = glms_vec3_distance(a.low, b.low) + glms_vec3_distance(a.high, b.high) <=
               1e-4f * box_radius(a);
    }
    return same;
}

// That release's bake lies in its own grids, which then take the place of today's.
static BakeKey former_key_of(const void *data, const Settings *settings) {
    MeshBake bake = *(const MeshBake *)data;
    g_autoptr(Scene) scene = first_release_scene(settings);
    if (scene && has_same_parts(scene, bake.scene)) {
        Grids *former = grids_new(scene, bake.cells), current = *bake.grids;
        *bake.grids = *former;
        *former = current;
        grids_free(former);
        bake.scene = scene;
    }
    return key_of(&bake);
}

// Under a roof every ray hits something, so only what is near can count.
static float occlusion_range(const Scene *scene, const Settings *settings) {
    for (int id = 0; id < scene->object_count; id++)
        if (is_roof(&scene->objects[id]))
            return settings_number(settings, "bake.indoor_range") * box_size(scene->bounds).y;
    return 0;
}

bool mesh_light_check(const Settings *settings, const Scene *scene, GError **error) {
    int64_t rays = (int64_t)settings_integer(settings, "bake.samples") *
                   settings_integer(settings, "bake.cells");
    if (scene->object_count && rays > MOST_RAYS)
        return fail_input(
            error, settings_location(settings, "bake.samples"),
            "bake.samples times bake.cells is more than %d million rays. Lower one of them.",
            MOST_RAYS / 1000000);
    for (int id = 0; settings_is(settings, "bake.moving", "refuse") && id < scene->object_count;
         id++)
        if (scene->objects[id].moves)
            return fail_input(error, settings_location(settings, "shading"),
                              "shading %s is baked ahead of time, and would be wrong once %s has "
                              "moved. Keep the scene still, use phong-shadows, or set bake.moving "
                              "to leave-out.",
                              settings_text(settings, "shading"), scene->objects[id].name);
    return true;
}

MeshLight *mesh_light_obtain(BakeStore *store, const Scene *scene, const Settings *settings,
                             GError **error) {
    if (!mesh_light_check(settings, scene, error))
        return NULL;
    MeshBake bake = {scene, .recipe = recipe_read(settings, false),
                     .cells = settings_integer(settings, "bake.cells")};
    g_autoptr(MeshLight) light = g_new0(MeshLight, 1);
    bake.grids = light->grids = grids_new(scene, bake.cells);
    bake.range = bake.recipe.bounces ? 0 : occlusion_range(scene, settings);
    g_autoptr(GBytes) payload =
        store_obtain(store, settings,
                     &(BakeOrder){key_of(&bake), "this scene", make, &bake, former_key_of}, error);
    if (!payload)
        return NULL;
    light->texels = mesh_light_unpack(payload, light->grids->texel_count);
    light->full_scale = bake.recipe.full_scale;
    light->stored_size = g_bytes_get_size(payload);
    return light->texels || store_fail_contents(store, settings, error) ? g_steal_pointer(&light)
                                                                        : NULL;
}

void mesh_light_free(MeshLight *light) {
    grids_free(light->grids);
    g_free(light->texels);
    g_free(light);
}
