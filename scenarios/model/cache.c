#include "scenarios/model/cache.h"

#include "base/io/path.h"
#include "scenarios/definition.h"
#include "scenarios/model/reader.h"
#include "scenarios/model/source.h"
#include "scenarios/scene/data_space.h"

static const size_t MOST_BYTES = (size_t)1 << 30; // beside the latest model's

typedef struct {
    char *key, *stamp;
    Model *model;
    size_t bytes;
} CachedModel;

static GMutex lock;
static GQueue kept; // the latest to be used first
static size_t kept_bytes;

static char *stamp_of(const Model *model) {
    GString *stamp = g_string_new(NULL);
    for (guint i = 0; i < model->files->len; i++)
        path_stamp(model->files->pdata[i], stamp);
    return g_string_free(stamp, FALSE);
}

static size_t bytes_of(const Scene *scene) {
    g_autoptr(GHashTable) textures = g_hash_table_new(NULL, NULL);
    size_t bytes = 0;
    for (int i = 0; i < scene->object_count; i++) {
        const Mesh *mesh = scene->objects[i].mesh;
        bytes += sizeof(SceneObject) + mesh->vertex_count * sizeof(Vertex) +
                 sizeof(uint32_t) * 3 * mesh->triangle_count;
        if (mesh->texture && g_hash_table_add(textures, mesh->texture))
            bytes += 4 * (size_t)mesh->texture->width * mesh->texture->height;
    }
    return bytes;
}

static void forget(CachedModel *cached) {
    kept_bytes -= cached->bytes;
    model_free(cached->model);
    g_free(cached->key);
    g_free(cached->stamp);
    g_free(cached);
}

// Takes it out of the queue. NULL if it is not there, or is out of date.
static CachedModel *recall(const char *key) {
    GList *link = kept.head;
    while (link && !g_str_equal(((CachedModel *)link->data)->key, key))
        link = link->next;
    if (!link)
        return NULL;
    CachedModel *cached = link->data;
    g_queue_delete_link(&kept, link);
    g_autofree char *stamp = stamp_of(cached->model);
    if (!g_str_equal(stamp, cached->stamp))
        g_clear_pointer(&cached, forget);
    return cached;
}

static CachedModel *load(const char *key, const char *path, const char *up, bool fit,
                         GError **error) {
    while (kept_bytes > MOST_BYTES)
        forget(g_queue_pop_tail(&kept));
    Model *model = model_read(path, up, !fit, error);
    if (!model)
        return NULL;
    Box bounds = model->scene->bounds;
    if (fit)
        model_resize(model->scene, box_centre(bounds),
                     USUAL_SIDE / glms_vec3_max(box_size(bounds)));
    CachedModel *cached = g_new(CachedModel, 1);
    *cached = (CachedModel){g_strdup(key), stamp_of(model), model, bytes_of(model->scene)};
    kept_bytes += cached->bytes;
    return cached;
}

static Scene *copy_of(const Scene *original) {
    Scene *scene = scene_new();
    scene->bounds = original->bounds;
    scene_set_data_space(scene, scene_lab_space(original));
    for (int i = 0; i < original->object_count; i++) {
        const SceneObject *part = &original->objects[i];
        SceneObject *object = scene_add(scene, part->mesh, part->kind, "%s", part->name);
        char *name = object->name;
        *object = *part;
        object->name = name;
    }
    return scene;
}

Scene *model_cache_scene(const char *path, const char *up, bool fit, GPtrArray *files,
                         GError **error) {
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *key =
        g_strdup_printf("%s %d %d %s", up, fit, source_as_first_release, absolute);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    CachedModel *cached = recall(key);
    if (!cached && !(cached = load(key, absolute, up, fit, error)))
        return NULL;
    g_queue_push_head(&kept, cached);
    for (guint i = 0; files && i < cached->model->files->len; i++)
        g_ptr_array_add(files, g_strdup(cached->model->files->pdata[i]));
    return copy_of(cached->model->scene);
}
