#include "tests/shaders/rig.h"

#include "harness/window/offscreen.h"
#include "scenarios/modelling/shapes.h"
#include "scenarios/scenario.h"
#include "tests/support/assignments.h"

static Offscreen *offscreen;
static SettingsRegistry *registry;

int rig_run(void) {
    int status = g_test_run();
    g_clear_pointer(&offscreen, offscreen_close);
    g_clear_pointer(&registry, registry_free);
    return status;
}

Renderer *rig_renderer(void) {
    g_autoptr(GError) error = NULL;
    if (!offscreen)
        offscreen = offscreen_open(&error);
    g_assert_no_error(error);
    return offscreen_renderer(offscreen);
}

Settings *rig_settings(const char *assignments) {
    if (!registry) {
        registry = registry_new();
        scenarios_declare(registry);
        renderer_declare(registry);
    }
    return settings_of_words(registry, assignments);
}

Scene *rig_scene(const char *assignments) {
    g_autoptr(Settings) settings = rig_settings(assignments);
    g_autoptr(GError) error = NULL;
    Scene *scene = scene_create(settings, &error);
    g_assert_no_error(error);
    return scene;
}

Compositor *rig_compositor(Scene *scene, const char *assignments) {
    g_autoptr(Settings) settings = rig_settings(assignments);
    g_autoptr(GError) error = NULL;
    Compositor *compositor = compositor_new(rig_renderer(), scene, settings, &error);
    g_assert_no_error(error);
    return compositor;
}

Compositor *rig_compositor_as(bool software, Scene *scene, const char *assignments) {
    bool real = rig_renderer()->software;
    rig_renderer()->software = software;
    Compositor *compositor = rig_compositor(scene, assignments);
    rig_renderer()->software = real;
    return compositor;
}

RenderContext *rig_context(const Compositor *compositor) {
    return scene_renderer_context(compositor_scene_renderer(compositor));
}

Scene *rig_empty_scene(void) {
    Scene *scene = scene_new();
    scene->background = ORIGIN;
    scene->bounds = (Box){XYZ(-50, -50, -100), XYZ(50, 50, 0)};
    scene->centre = box_centre(scene->bounds);
    scene->optics = (Optics){glm_rad(60), 0.1f, 400};
    return scene;
}

SceneObject *rig_add_box(Scene *scene, vec3s centre, vec3s size, vec3s colour) {
    Builder builder = builder_start(0);
    shape_box(&builder, ORIGIN, size);
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    mesh->convex = true;
    SceneObject *object = scene_add(scene, mesh, "box", "box-%d", scene->object_count);
    object->transform = glms_translate_make(centre);
    object->colour = colour;
    return object;
}

Scene *rig_crated_building(void) {
    Scene *scene = rig_scene("scenario=walkthrough walkthrough.objects=12");
    for (int id = 0, count = scene->object_count; id < count; id++)
        if (scene->objects[id].target) {
            Box box = scene->objects[id].mesh->bounds;
            g_autoptr(Scene) spare = scene_new();
            SceneObject *crate = rig_add_box(spare, ORIGIN, box_size(box), ORIGIN),
                        *old = &scene->objects[id];
            mesh_unref(old->mesh);
            old->mesh = mesh_ref(crate->mesh);
            old->colour = XYZ(1, 0.1f, 0);
            old->transform = glms_translate(old->transform, box_centre(box));
        }
    return scene;
}

Viewpoint rig_viewpoint(const Scene *scene, Random *random) {
    float yaw = random_between(random, -G_PI, G_PI);
    if (scene->navigation == NAVIGATION_ORBIT)
        return viewpoint_orbiting(scene->centre,
                                  glms_vec3_distance(scene->centre, scene->start.position), yaw,
                                  random_between(random, -1.5, 1.5));
    vec3s position = glms_vec3_scale(random_point(random, scene->bounds), 0.96f);
    position.y = scene->start.position.y;
    return (Viewpoint){position, yaw};
}

vec3s rig_ray(const Scene *scene, const Frame *frame, int x, int y) {
    float step = 2 * tanf(scene->optics.field_of_view / 2) / MIN(frame->width, frame->height);
    vec3s ray =
        XYZ((x + 0.5f - frame->width / 2.0f) * step, (frame->height / 2.0f - y - 0.5f) * step, -1);
    ray = glms_vec3_rotate(ray, frame->viewpoint.pitch, X_AXIS);
    return glms_vec3_normalize(glms_vec3_rotate(ray, frame->viewpoint.yaw, Y_AXIS));
}

ObjectVisibility *rig_visibility(Compositor *compositor, const Scene *scene, const Frame *frame) {
    ObjectVisibility *visibilities = g_new(ObjectVisibility, scene->object_count);
    compositor_visibility(compositor, frame, true, visibilities);
    return visibilities;
}

const uint8_t *rig_pixel(const Image *image, int x, int y) {
    return &image->pixels[4 * ((size_t)y * image->width + x)];
}

int rig_differences(const Image *first, const Image *second, int x, int y, int tolerance) {
    int count = 0;
    for (int row = 0; row < first->height; row++)
        for (int column = 0; column < first->width; column++) {
            const uint8_t *a = rig_pixel(first, column, row);
            const uint8_t *b = rig_pixel(second, x + column, y + row);
            count += a[3] && (abs(a[0] - b[0]) > tolerance || abs(a[1] - b[1]) > tolerance ||
                              abs(a[2] - b[2]) > tolerance);
        }
    return count;
}
