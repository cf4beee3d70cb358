#include "tests/scenarios/fixtures.h"

#include "base/text.h"
#include "tests/support/assignments.h"

Settings *settings_from(const char *const *assignments) {
    static SettingsRegistry *registry;
    if (!registry) {
        registry = registry_new();
        scenarios_declare(registry);
    }
    return settings_of_list(registry, assignments);
}

Scene *try_scene(const char *const *assignments, GError **error) {
    g_autoptr(Settings) settings = settings_from(assignments);
    return scene_create(settings, error);
}

Scene *seeded_scene_from(int seed, const char *const *assignments) {
    g_autoptr(Settings) settings = settings_from(assignments);
    settings_put(settings, "seed", number_text(seed).text);
    GError *error = NULL;
    Scene *scene = scene_create(settings, &error);
    g_assert_no_error(error);
    return scene;
}

void assert_refused_from(const char *text, const char *const *assignments) {
    g_autoptr(GError) error = NULL;
    g_assert_null(try_scene(assignments, &error));
    g_assert_error(error, SIGHTLINE_ERROR, ERROR_INPUT);
    assert_contains(error->message, text);
}

const char *assign(const char *name, const char *value) {
    g_autofree char *text = g_strdup_printf("%s=%s", name, value);
    return g_intern_string(text);
}

int count_triangles(const Scene *scene) {
    int count = 0;
    for (int i = 0; i < scene->object_count; i++)
        count += scene->objects[i].mesh->triangle_count;
    return count;
}

int count_targets(const Scene *scene) {
    int count = 0;
    for (int i = 0; i < scene->object_count; i++)
        count += scene->objects[i].target;
    return count;
}

const SceneObject *find_object(const Scene *scene, const char *name) {
    for (int i = 0; i < scene->object_count; i++)
        if (strcmp(scene->objects[i].name, name) == 0)
            return &scene->objects[i];
    g_error("no object is called %s; the first is %s", name, scene->objects[0].name);
}

vec3s world_vertex(const SceneObject *object, int vertex) {
    return glms_mat4_mulv3(object->transform, object->mesh->vertices[vertex].position, 1);
}

bool in_view(const Scene *scene, Viewpoint viewpoint, vec3s point) {
    mat4s to_clip = glms_mat4_mul(optics_matrix(scene->optics, 1), viewpoint_matrix(viewpoint));
    vec4s clip = glms_mat4_mulv(to_clip, glms_vec4(point, 1));
    return glms_vec3_max(glms_vec3_abs(glms_vec3(clip))) < clip.w;
}
