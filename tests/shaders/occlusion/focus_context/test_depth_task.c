// Both forms of judge-depth, checked against rendered pictures.
#include "harness/screens/widget.h"
#include "harness/study/registries.h"
#include "tests/shaders/occlusion/focus_context/fixtures.h"
#include "tests/support/assignments.h"
#include "trials/tasks/task.h"

static Trial *pose(const char *assignments, int seed) {
    Arena *arena = arena_new();
    g_test_queue_destroy((GDestroyNotify)arena_free, arena);
    const Registries *registries = registries_new(arena);
    Settings *strings =
        arena_keep(arena, settings_new(registries->strings), (GDestroyNotify)settings_free);
    g_autoptr(Settings) settings =
        settings_of_words(registries->settings, spell("%s seed=%d", assignments, seed));
    g_autoptr(GError) error = NULL;
    Trial *trial = trial_new(task_find("judge-depth"), response_list, settings, strings, &error);
    g_assert_no_error(error);
    return trial;
}

static int pixels_of(Scene *scene, int part, const char *assignments) {
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    Frame frame = square_frame(scene, 256);
    g_autofree ObjectVisibility *visibilities = g_new(ObjectVisibility, scene->object_count);
    compositor_visibility(compositor, &frame, false, visibilities);
    return visibilities[part].pixels;
}

static void the_red_part_is_where_the_truth_says(void) {
    const char *const *scenes =
        CHOICES("vehicle orbit.random_start=true", "abstract", "walkthrough");
    int inside = 0;
    for (int seed = 0; seed < 12; seed++) {
        g_autoptr(Trial) trial =
            pose(spell("depth.question=inside scenario=%s", scenes[seed % 3]), seed);
        Scene *scene = trial->scene;
        g_assert_cmpstr(trial->screen.title, ==, "Is the red part inside or in front?");
        int part = -1, targets = 0;
        for (int id = 0; id < scene->object_count; id++) {
            part = trial->wanted[id] ? id : part;
            targets += scene->objects[id].target;
            g_assert_cmpint(glms_vec3_eqv(scene->objects[id].colour, XYZ(1, 0, 0)), ==,
                            trial->wanted[id]);
        }
        g_assert_true(targets == 1 && scene->objects[part].target);
        int whole = pixels_of(scene, part, "occlusion=focus-context focus.preset=naive");
        bool is_inside = strcmp(trial->truth, "inside") == 0;
        inside += is_inside;
        g_assert_cmpint(whole, >, 20);
        g_assert_cmpfloat_with_epsilon(pixels_of(scene, part, ""), is_inside ? 0 : whole,
                                       (is_inside ? 0.1 : 0.02) * whole);
    }
    g_assert_true(inside > 1 && inside < 11);
}

static void only_occlusion_tells_them_apart(void) {
    for (int seed = 0; seed < 3; seed++) {
        g_autoptr(Image) inside = NULL;
        for (int in_front = 0; in_front < 2; in_front++) {
            g_autoptr(Trial) trial =
                pose(spell("depth.question=inside scenario=vehicle occlusion=focus-context "
                           "focus.preset=naive trial.side=%s",
                           in_front ? "right" : "left"),
                     seed);
            g_assert_cmpstr(trial->truth, ==, in_front ? "in-front" : "inside");
            g_autoptr(Compositor) compositor =
                compositor_new(rig_renderer(), trial->scene, trial->settings, NULL);
            Frame frame = square_frame(trial->scene, 256);
            g_autoptr(Image) picture = compositor_picture(compositor, &frame);
            if (in_front)
                g_assert_cmpint(rig_differences(inside, picture, 0, 0, 1), <=, 3);
            else
                inside = g_steal_pointer(&picture);
        }
    }
}

static void nothing_else_on_the_car_is_red(void) {
    g_autoptr(Trial) trial = pose("depth.question=inside scenario=vehicle trial.side=left", 1);
    Scene *scene = trial->scene;
    for (int id = 0; id < scene->object_count; id++)
        if (trial->wanted[id])
            scene->objects[id].colour = XYZ(0, 0, 1);
    g_autoptr(Compositor) compositor = rig_compositor(scene, "");
    Frame frame = square_frame(scene, 200);
    float distance = glms_vec3_distance(scene->centre, scene->start.position);
    for (int side = 0; side < 4; side++) {
        frame.viewpoint = viewpoint_orbiting(scene->centre, distance, side * GLM_PI_2f, -0.3f);
        g_autoptr(Image) picture = compositor_picture(compositor, &frame);
        int red = 0;
        for (const uint8_t *pixel = picture->pixels; pixel < picture->pixels + 4 * 200 * 200;
             pixel += 4)
            red += pixel[0] > 100 && pixel[0] > 3 * MAX(pixel[1], pixel[2]);
        g_assert_cmpint(red, <, 4);
    }
}

static void marks_have_room(void) {
    for (int seed = 0; seed < 6; seed++) {
        g_autoptr(Trial) trial = pose("scenario=walkthrough", seed);
        const Scene *scene = trial->scene;
        g_autoptr(Compositor) compositor = rig_compositor(trial->scene, "");
        Frame frame = square_frame(scene, 1000);
        for (int mark = 0; mark < 2; mark++) {
            vec2s pixel;
            g_assert_true(
                compositor_project(compositor, &frame, trial->screen.marks[mark].point, &pixel));
            for (int way = 0; way < 8; way++) {
                vec2s near = glms_vec2_muladds(circle_point(way / 8.0), 3, pixel);
                vec3s ray = rig_ray(scene, &frame, (int)near.x, (int)near.y),
                      eye = scene->start.position;
                float distance =
                    scene_object_hit(&scene->objects[trial->screen.marks[mark].object], eye, ray);
                for (int id = 0; id < scene->object_count; id++)
                    g_assert_true(!scene->objects[id].kind ||
                                  scene_object_hit(&scene->objects[id], eye, ray) >= distance);
            }
            const SceneObject *object = &scene->objects[trial->screen.marks[mark].object];
            float size = 2 * box_radius(box_placed(object->mesh->bounds, object->transform));
            g_assert_cmpfloat(
                size / glms_vec3_distance(scene_object_centre(object), scene->start.position), >,
                0.04 * scene->optics.field_of_view);
        }
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/depth/nothing-else-is-red", nothing_else_on_the_car_is_red);
    g_test_add_func("/depth/inside", the_red_part_is_where_the_truth_says);
    g_test_add_func("/depth/cues", only_occlusion_tells_them_apart);
    g_test_add_func("/depth/marks", marks_have_room);
    return rig_run();
}
