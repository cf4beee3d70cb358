// The order of boxes, against rays cast through them.
#include "scenarios/modelling/shapes.h"
#include "shaders/scene_renderer.h"
#include "shaders/sorting/relation.h"
#include "shaders/sorting/sorting.h"
#include "tests/shaders/rig.h"

enum {
    SIDE = 48
};

// Each object's place from the back, or -1 if it is out of view.
static int *sort_with(Sorter *sorter, Compositor *compositor, Frame frame) {
    const Scene *scene = rig_context(compositor)->scene;
    const View *view = &rig_context(compositor)->view;
    scene_renderer_plan(compositor_scene_renderer(compositor), &frame);
    int *places = g_new0(int, scene->object_count);
    for (int id = 0; id < scene->object_count; id++)
        places[id] = -1;
    g_autofree SortItem *items = g_new(SortItem, scene->object_count);
    for (int i = 0; i < view->visible_count; i++) {
        int id = view->visible[i].id;
        items[i] = (SortItem){id, scene->objects[id].target ? ROLE_REVEALED : ROLE_SOLID,
                              view->footprints[id].area};
    }
    sorter_sort(sorter, view, items, view->visible_count);
    for (int i = 0; i < view->visible_count; i++)
        places[items[i].object] = i;
    for (int i = 0; i < view->visible_count; i++)
        g_assert_cmpint(places[view->visible[i].id], >=, 0);
    return places;
}

static int *sort(Compositor *compositor, SortingMethod method, Viewpoint viewpoint) {
    g_autoptr(Sorter) sorter = sorter_new(rig_context(compositor)->scene, method, NULL);
    return sort_with(sorter, compositor, (Frame){SIDE, SIDE, viewpoint});
}

// Where a ray enters the object's box, shrunk a little so that grazing rays decide nothing.
static float entry(const SceneObject *object, mat4s to_own, vec3s origin, vec3s ray) {
    Box box = object->mesh->bounds;
    vec3s margin = glms_vec3_scale(box_size(box), 1e-3f);
    return box_hit((Box){glms_vec3_add(box.low, margin), glms_vec3_sub(box.high, margin)},
                   glms_mat4_mulv3(to_own, origin, 1), glms_mat4_mulv3(to_own, ray, 0));
}

// Furniture fills only a part of its box, and what the near plane cuts away hides nothing.
static bool hides(const Scene *scene, int front, int back, vec3s origin, vec3s ray) {
    float behind = scene_object_hit(&scene->objects[back], origin, ray);
    float before = scene_object_hit(&scene->objects[front], origin, ray);
    return behind < INFINITY && before < behind && before > 2 * scene->optics.near;
}

// How many pairs of objects some ray meets in the wrong order.
static int wrong_pairs(const Scene *scene, Viewpoint viewpoint, const int *places) {
    int count = scene->object_count, wrong = 0;
    g_autofree mat4s *to_own = g_new(mat4s, count);
    g_autofree Ranked *hits = g_new(Ranked, count);
    g_autofree bool *noted = g_new0(bool, (size_t)count *count);
    for (int id = 0; id < count; id++)
        to_own[id] = glms_mat4_inv(scene->objects[id].transform);
    for (int pixel = 0; pixel < SIDE * SIDE; pixel += 5) {
        vec3s ray = rig_ray(scene, &(Frame){SIDE, SIDE, viewpoint}, pixel % SIDE, pixel / SIDE);
        int found = 0;
        for (int id = 0; id < count; id++) {
            float depth = entry(&scene->objects[id], to_own[id], viewpoint.position, ray);
            if (depth < INFINITY && places[id] >= 0)
                hits[found++] = (Ranked){depth, id};
        }
        for (int i = 0; i < found; i++)
            for (int j = 0; j < found; j++) {
                int front = hits[i].id, back = hits[j].id;
                if (hits[i].key >= hits[j].key || places[front] > places[back] ||
                    noted[front * count + back] ||
                    !hides(scene, front, back, viewpoint.position, ray))
                    continue;
                g_test_message("%s is drawn before %s, which it hides", scene->objects[front].name,
                               scene->objects[back].name);
                noted[front * count + back] = true;
                wrong++;
            }
    }
    return wrong;
}

static int wrong_pairs_on(Compositor *compositor, SortingMethod method, Viewpoint viewpoint) {
    g_autofree int *places = sort(compositor, method, viewpoint);
    return wrong_pairs(rig_context(compositor)->scene, viewpoint, places);
}

static int wrong_pairs_of(Scene *scene, SortingMethod method, Viewpoint viewpoint) {
    g_autoptr(Compositor) compositor = rig_compositor(scene, "");
    return wrong_pairs_on(compositor, method, viewpoint);
}

// Cutting space again and again leaves boxes of all proportions, which touch but form no cycle.
static void fill(Scene *scene, Box cell, int cuts, Random *random) {
    if (!cuts) {
        vec3s size = box_size(cell);
        bool tumbled = random_chance(random, 0.4);
        if (tumbled) {
            vec3s shape = direction_of(random_point(random, (Box){ORIGIN, XYZ(1, 1, 1)}));
            size = glms_vec3_scale(shape, glms_vec3_min(size));
        } else {
            size.raw[random_below(random, 3)] *= 0.1f;
        }
        SceneObject *box = rig_add_box(scene, box_centre(cell), size, ORIGIN);
        if (tumbled)
            box->transform = placement_tumbled(box_centre(cell), 1, random);
        return;
    }
    int axis = random_below(random, 3);
    Box first = cell, second = cell;
    first.high.raw[axis] = second.low.raw[axis] =
        glm_lerp(cell.low.raw[axis], cell.high.raw[axis], random_between(random, 0.2, 0.8));
    fill(scene, first, cuts - 1, random);
    fill(scene, second, cuts - 1, random);
}

static void test_separate_boxes_from_outside_and_among_them(void) {
    int wrong_by_centre = 0;
    for (int seed = 0; seed < 100; seed++) {
        Random random = random_stream(seed, "boxes");
        g_autoptr(Scene) scene = rig_empty_scene();
        fill(scene, scene->bounds, 5, &random);
        Viewpoint viewpoint = rig_viewpoint(scene, &random);
        if (seed % 3 == 0)
            viewpoint.position = scene_object_centre(&scene->objects[seed % 32]);
        else if (seed % 3 == 1)
            viewpoint = viewpoint_orbiting(scene->centre, 120, viewpoint.yaw, viewpoint.pitch);
        g_assert_cmpint(wrong_pairs_of(scene, SORTING_BOXES, viewpoint), ==, 0);
        if (seed < 10)
            wrong_by_centre += wrong_pairs_of(scene, SORTING_CENTRE, viewpoint);
    }
    g_assert_cmpint(wrong_by_centre, >, 0);
}

// Crossed sticks are often parted only by a plane along an edge of each.
static void test_pairs_of_sticks(void) {
    Random random = random_stream(1, "sticks");
    int separate = 0;
    for (int i = 0; i < 500; i++) {
        g_autoptr(Scene) scene = rig_empty_scene();
        Bounds bounds[2];
        for (int k = 0; k < 2; k++) {
            vec3s centre = random_point(&random, (Box){XYZ(-2, -2, -12), XYZ(2, 2, -8)});
            rig_add_box(scene, ORIGIN, XYZ(1, 1.5f, 18), ORIGIN)->transform =
                placement_tumbled(centre, 1, &random);
            bounds[k] = bounds_of_box(scene->objects[k].mesh->bounds, scene->objects[k].transform,
                                      INFINITY);
        }
        if (!boxes_relate(&bounds[0], &bounds[1]).separate)
            continue;
        separate++;
        g_assert_cmpint(wrong_pairs_of(scene, SORTING_BOXES, scene->start), ==, 0);
    }
    g_assert_cmpint(separate, >, 100);
}

static void test_moving_panels(void) {
    for (int i = 0; i < 20; i++) {
        g_autoptr(Scene) scene =
            rig_scene(i % 2 ? "scenario=panels" : "scenario=panels panels.shape=panels");
        Random random = random_stream(i, "panels");
        scene_set_time(scene, i);
        scene->animate = NULL;
        g_assert_cmpint(wrong_pairs_of(scene, SORTING_BOXES, rig_viewpoint(scene, &random)), ==, 0);
    }
}

static void test_long_walls(void) {
    int wrong_by_centre = 0;
    for (int seed = 1; seed <= 6; seed++) {
        g_autofree char *assignments = g_strdup_printf("scenario=walkthrough seed=%d", seed);
        g_autoptr(Scene) scene = rig_scene(assignments);
        g_autoptr(Compositor) compositor = rig_compositor(scene, "");
        Random random = random_stream(seed, "walls");
        for (int i = 0; i < 25; i++) {
            Viewpoint viewpoint = rig_viewpoint(scene, &random);
            g_assert_cmpint(wrong_pairs_on(compositor, SORTING_BOXES, viewpoint), ==, 0);
            if (i == 0)
                wrong_by_centre += wrong_pairs_on(compositor, SORTING_CENTRE, viewpoint);
        }
    }
    g_assert_cmpint(wrong_by_centre, >, 0);
}

// The wall has the nearest corner and the nearer centre, yet the crate hides a part of it.
static void test_the_nearest_corner_does_not_decide(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    rig_add_box(scene, XYZ(2, 0, -18), XYZ(2, 2, 2), ORIGIN);
    rig_add_box(scene, XYZ(4, 0, -16), XYZ(0.2f, 8, 30), ORIGIN);
    g_assert_cmpint(wrong_pairs_of(scene, SORTING_BOXES, scene->start), ==, 0);
    g_assert_cmpint(wrong_pairs_of(scene, SORTING_CENTRE, scene->start), ==, 1);
}

// The corner of the ball's box lies in the wall, but the ball does not.
static void test_a_target_goes_after_a_wall_that_only_its_box_cuts(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    Builder builder = builder_start(16);
    shape_ellipsoid(&builder, ORIGIN, XYZ(2, 6, 2));
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    SceneObject *ball = scene_add(scene, mesh, NULL, "ball");
    ball->transform = placement_at(XYZ(0, 0, -20), Y_AXIS, 0.125, 1);
    ball->target = true;
    rig_add_box(scene, XYZ(0, 0, -23), XYZ(30, 30, 1), ORIGIN);
    g_assert_cmpint(wrong_pairs_of(scene, SORTING_BOXES, scene->start), ==, 0);
}

// Three planks, each lying on the next.
static void test_a_cycle_costs_one_pair(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    for (int i = 0; i < 3; i++)
        rig_add_box(scene, ORIGIN, XYZ(16, 2, 0.1f), ORIGIN)->transform =
            placement_within(placement_at(XYZ(0, 0, -16), Z_AXIS, i / 3.0, 1),
                             placement_at(XYZ(0, 3, 0), Y_AXIS, 0.03, 1));
    rig_add_box(scene, XYZ(0, 0, -30), XYZ(30, 30, 1), ORIGIN);
    rig_add_box(scene, XYZ(0, 0, -5), XYZ(30, 30, 1), ORIGIN);
    g_assert_cmpint(wrong_pairs_of(scene, SORTING_BOXES, scene->start), ==, 1);
}

// sort_with sees to it that none is lost.
static void test_intersecting_boxes_keep_their_order_whatever_came_before(void) {
    g_autoptr(Scene) scene = rig_scene("scenario=panels panels.size=4 panels.count=100");
    g_autoptr(Compositor) compositor = rig_compositor(scene, "");
    Random random = random_stream(1, "tangle");
    for (SortingMethod method = SORTING_BOXES; method <= SORTING_NONE; method++) {
        g_autoptr(Sorter) sorter = sorter_new(scene, method, NULL);
        for (int i = 0; i < 20; i++) {
            Viewpoint viewpoint = rig_viewpoint(scene, &random);
            if (i % 2)
                viewpoint.position = random_point(&random, scene->bounds);
            g_autofree int *kept = sort_with(sorter, compositor, (Frame){SIDE, SIDE, viewpoint});
            g_autofree int *fresh = sort(compositor, method, viewpoint);
            g_assert_cmpmem(kept, 100 * sizeof(int), fresh, 100 * sizeof(int));
        }
    }
}

static void test_centre_and_none(void) {
    g_autoptr(Scene) scene = rig_scene("");
    g_autoptr(Compositor) compositor = rig_compositor(scene, "");
    g_autofree int *by_centre = sort(compositor, SORTING_CENTRE, scene->start);
    g_autofree int *unsorted = sort(compositor, SORTING_NONE, scene->start);
    for (int id = 1; id < scene->object_count; id++) {
        vec3s step = glms_vec3_sub(scene_object_centre(&scene->objects[id]),
                                   scene_object_centre(&scene->objects[id - 1]));
        g_assert_cmpint(glms_vec3_dot(step, viewpoint_forward(scene->start)) > 0, ==,
                        by_centre[id] < by_centre[id - 1]);
        g_assert_cmpint(unsorted[id], ==, id);
    }
}

static void test_a_group_keeps_its_order(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    for (int i = 0; i < 4; i++)
        rig_add_box(scene, XYZ(0, 0, -40.0f - i), XYZ(10.0f + 3 * i, 10, 10.0f + 3 * i), ORIGIN)
            ->group = 1;
    g_autoptr(Compositor) compositor = rig_compositor(scene, "");
    Random random = random_stream(1, "dolls");
    for (int i = 0; i < 20; i++) {
        g_autofree int *places = sort(compositor, i % 2, rig_viewpoint(scene, &random));
        g_assert_cmpmem(places, 4 * sizeof(int), ((int[]){0, 1, 2, 3}), 4 * sizeof(int));
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sorting/separate", test_separate_boxes_from_outside_and_among_them);
    g_test_add_func("/sorting/sticks", test_pairs_of_sticks);
    g_test_add_func("/sorting/panels", test_moving_panels);
    g_test_add_func("/sorting/walls", test_long_walls);
    g_test_add_func("/sorting/nearest-corner", test_the_nearest_corner_does_not_decide);
    g_test_add_func("/sorting/hulls", test_a_target_goes_after_a_wall_that_only_its_box_cuts);
    g_test_add_func("/sorting/cycle", test_a_cycle_costs_one_pair);
    g_test_add_func("/sorting/tangle",
                    test_intersecting_boxes_keep_their_order_whatever_came_before);
    g_test_add_func("/sorting/centre-and-none", test_centre_and_none);
    g_test_add_func("/sorting/group", test_a_group_keeps_its_order);
    return rig_run();
}
