#include "scenarios/scene/scene.h"

#include "base/settings/settings.h"

static const float ORBIT_VIEW_DEGREES = 36;

Scene *scene_new(void) {
    Scene *scene = g_new0(Scene, 1);
    scene->background = XYZ(0.93f, 0.94f, 0.95f);
    return scene;
}

void scene_free(Scene *scene) {
    for (int i = 0; i < scene->object_count; i++) {
        g_free(scene->objects[i].name);
        mesh_unref(scene->objects[i].mesh);
    }
    for (int i = 0; i < scene->pane_count; i++) {
        g_clear_pointer(&scene->panes[i].scene, scene_free);
        g_clear_pointer(&scene->panes[i].settings, settings_free);
    }
    g_free(scene->panes);
    g_datalist_clear(&scene->attachments);
    g_free(scene->objects);
    g_free(scene->animation);
    g_free(scene->target_changes);
    g_free(scene);
}

SceneObject *scene_add(Scene *scene, Mesh *mesh, const char *kind, const char *name_format, ...) {
    int count = scene->object_count++;
    if ((count & (count - 1)) == 0) // the array is full at each power of two
        scene->objects = g_renew(SceneObject, scene->objects, MAX(1, 2 * count));
    va_list arguments;
    va_start(arguments, name_format);
    scene->objects[count] = (SceneObject){.name = g_strdup_vprintf(name_format, arguments),
                                          .kind = kind,
                                          .mesh = mesh_ref(mesh),
                                          .transform = glms_mat4_identity(),
                                          .colour = XYZ(1, 1, 1),
                                          .opacity = 1,
                                          .impenetrable_beyond = INFINITY};
    va_end(arguments);
    return &scene->objects[count];
}

void scene_attach(Scene *scene, const char *kind, void *contents, GDestroyNotify release) {
    g_datalist_id_set_data_full(&scene->attachments, g_quark_from_static_string(kind), contents,
                                release);
}

void *scene_attachment(const Scene *scene, const char *kind) {
    return g_datalist_get_data((GData **)&scene->attachments, kind);
}

void scene_add_pane(Scene *scene, Pane pane) {
    scene->panes = g_renew(Pane, scene->panes, scene->pane_count + 1);
    scene->panes[scene->pane_count++] = pane;
}

Box scene_measure(const Scene *scene) {
    Box bounds = box_empty();
    for (int i = 0; i < scene->object_count; i++) {
        const SceneObject *object = &scene->objects[i];
        for (int v = 0; v < object->mesh->vertex_count; v++)
            bounds = box_include(
                bounds, place_point(object->transform, object->mesh->vertices[v].position));
    }
    return bounds;
}

void scene_frame(Scene *scene, Box bounds, float around, float above) {
    float radius = box_radius(bounds) * 1.01f;
    float distance = radius / circle_point(ORBIT_VIEW_DEGREES / 720).y;
    scene->bounds = bounds;
    scene->centre = box_centre(bounds);
    scene->navigation = NAVIGATION_ORBIT;
    scene->optics =
        (Optics){glm_rad(ORBIT_VIEW_DEGREES), (distance - radius) / 8, distance + 4 * radius};
    scene->start = viewpoint_orbiting(scene->centre, distance, glm_rad(around), -glm_rad(above));
}

void scene_set_time(Scene *scene, double seconds) {
    if (scene->animate)
        scene->animate(scene, seconds);
}

vec3s scene_object_centre(const SceneObject *object) {
    return place_point(object->transform, box_centre(object->mesh->bounds));
}

// Without shear the axes are at right angles, so projecting on each undoes the transform.
float scene_object_hit(const SceneObject *object, vec3s origin, vec3s direction) {
    vec3s offset = glms_vec3_sub(origin, glms_vec3(object->transform.col[3]));
    vec3s own_origin = ORIGIN, own_direction = ORIGIN;
    for (int i = 0; i < 3; i++) {
        vec3s axis = glms_vec3(object->transform.col[i]);
        own_origin.raw[i] = glms_vec3_dot(offset, axis) / glms_vec3_norm2(axis);
        own_direction.raw[i] = glms_vec3_dot(direction, axis) / glms_vec3_norm2(axis);
    }
    return mesh_hit(object->mesh, own_origin, own_direction);
}

Scene *scene_of_object(const Scene *scene, int object) {
    const SceneObject *original = &scene->objects[object];
    Scene *alone = scene_new();
    SceneObject *copy = scene_add(alone, original->mesh, original->kind, "%s", original->name);
    copy->colour = original->colour;
    // Its size stays and its turn goes: the picture must not hint at where it stands.
    copy->transform = glms_scale_make(glms_decompose_scalev(original->transform));
    Box bounds = scene_measure(alone);
    // Meshes face +Z. A long one is easier to name from nearer its side.
    vec3s size = box_size(bounds);
    scene_frame(alone, bounds, size.z > 1.5f * size.x ? 60 : 30, 20);
    return alone;
}
