#include "scenarios/surface/view_cache.h"

#include "scenarios/particles/particles.h"
#include "scenarios/volume/block.h"

enum {
    MOST_KEPT = 16
};

static GMutex lock;
static GHashTable *kept;

// By content, since each trial has a scene of its own.
static char *key_of(ViewWork *work, const Scene *scene, const SightLines *lines) {
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_MD5);
    g_checksum_update(sum, (const guchar *)&work, sizeof work);
    g_checksum_update(sum, (const guchar *)lines, sizeof *lines);
    for (int id = 0; id < scene->object_count; id++) {
        const Mesh *mesh = scene->objects[id].mesh;
        const int counts[] = {mesh->vertex_count, mesh->triangle_count, mesh->two_sided};
        g_checksum_update(sum, (const guchar *)counts, sizeof counts);
        g_checksum_update(sum, (const guchar *)&scene->objects[id].transform, sizeof(mat4s));
        g_checksum_update(sum, (const guchar *)mesh->vertices,
                          (gssize)sizeof(Vertex) * mesh->vertex_count);
        g_checksum_update(sum, (const guchar *)mesh->indices,
                          (gssize)sizeof(uint32_t) * 3 * mesh->triangle_count);
    }
    return g_strdup(g_checksum_get_string(sum));
}

GBytes *view_cache_get(ViewWork *work, const Scene *scene, const SightLines *lines) {
    if (!scene->object_count || scene_particles(scene) || scene_volume(scene))
        return work(scene, lines);
    g_autofree char *key = key_of(work, scene, lines);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    if (!kept)
        kept =
            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_bytes_unref);
    GBytes *result = g_hash_table_lookup(kept, key);
    if (result)
        return g_bytes_ref(result);
    if (g_hash_table_size(kept) >= MOST_KEPT)
        g_hash_table_remove_all(kept);
    result = work(scene, lines);
    if (result)
        g_hash_table_insert(kept, g_steal_pointer(&key), g_bytes_ref(result));
    return result;
}
