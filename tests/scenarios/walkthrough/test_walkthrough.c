#include "scenarios/scene/floor_plan.h"
#include "scenarios/walkthrough/furniture.h"
#include "scenarios/walkthrough/layout.h"
#include "tests/scenarios/fixtures.h"

static int count_kind(const Scene *scene, const char *kind) {
    int count = 0;
    for (int i = 0; i < scene->object_count; i++)
        count += g_strcmp0(scene->objects[i].kind, kind) == 0;
    return count;
}

static bool wall_between(const Scene *scene, vec3s from, vec3s to) {
    vec3s direction = glms_vec3_normalize(glms_vec3_sub(to, from));
    for (int i = 0; i < scene->object_count; i++)
        if (!scene->objects[i].kind &&
            scene_object_hit(&scene->objects[i], from, direction) < glms_vec3_distance(from, to))
            return true;
    return false;
}

static void furniture_is_detailed_and_stands(void) {
    g_autoptr(GArray) furniture = furniture_generated();
    g_assert_cmpuint(furniture->len, >=, 12);
    for (guint i = 0; i < furniture->len; i++) {
        const Mesh *mesh = g_array_index(furniture, Furnishing, i).mesh;
        g_assert_cmpint(mesh->triangle_count * 50, >=, 460000);
        g_assert_cmpfloat_with_epsilon(mesh->bounds.low.y, 0, 0.02);
    }
}

static void kinds_suit_both_tasks(void) {
    unsigned counts_met = 0;
    for (int seed = 0; seed < 100; seed++) {
        g_autoptr(Scene) scene = seeded_scene(seed, "scenario=walkthrough");
        int objects_by_count[9] = {0}, kinds = 0, backdrops = 0;
        for (int i = 0; i < scene->object_count; i++) {
            const SceneObject *object = &scene->objects[i];
            g_assert_cmpint(object->target, ==, object->kind != NULL);
            g_assert_cmpint(object->backdrop, ==, object->impenetrable_beyond == 0);
            backdrops += object->backdrop;
            int count = object->kind ? count_kind(scene, object->kind) : 0;
            g_assert_cmpint(count, <=, 8);
            objects_by_count[count]++;
            counts_met |= 1u << count;
        }
        for (int count = 1; count <= 8; count++)
            kinds += objects_by_count[count] / count;
        g_assert_cmpint(count_targets(scene), ==, 50);
        g_assert_cmpint(objects_by_count[1], ==, 3);
        g_assert_cmpint(kinds, >=, 12);
        g_assert_cmpint(backdrops, ==, 6);
    }
    g_assert_cmphex(counts_met, ==, 0x1ff);
}

static void objects_are_clear_and_unique_ones_hidden(void) {
    for (int seed = 0; seed < 10; seed++) {
        g_autoptr(Scene) scene = seeded_scene(seed, "scenario=walkthrough");
        for (int i = 0; i < scene->object_count; i++) {
            const SceneObject *object = &scene->objects[i];
            for (int turn = 0; turn < 8; turn++) {
                vec3s direction = viewpoint_forward((Viewpoint){.yaw = turn * GLM_PI_4f});
                g_assert_cmpfloat(scene_object_hit(object, scene->start.position, direction), >,
                                  1.5);
            }
            bool unique = object->kind && count_kind(scene, object->kind) == 1;
            for (int v = 0; object->kind && v < object->mesh->vertex_count; v += 211) {
                vec3s point = glms_vec3_add(world_vertex(object, v), XYZ(0, 0.03f, 0));
                g_assert_false(wall_between(scene, scene_object_centre(object), point));
                g_assert_true(!unique || wall_between(scene, scene->start.position, point));
            }
        }
    }
}

static bool plan_has_wall_at(const FloorPlan *plan, vec3s point) {
    for (const WallLine *line = plan->walls; line < plan->walls + plan->wall_count; line++)
        if (point.x >= line->from.x && point.x <= line->to.x && point.z >= line->from.y &&
            point.z <= line->to.y)
            return true;
    return false;
}

// Steps from each cell to its neighbours, and compares the rooms, the meshes and the floor plan.
static void adjacent_rooms_share_one_doorway(void) {
    for (int seed = 0; seed < 25; seed++) {
        g_autoptr(Scene) scene = seeded_scene(seed, "scenario=walkthrough");
        Random random = random_stream(seed, "walkthrough");
        RoomLayout layout = layout_generate(&random);
        g_assert_cmpint(scene_floor_plan(scene)->room_count, ==, layout.room_count);
        int adjacent[MOST_ROOMS * MOST_ROOMS] = {0}, doors[MOST_ROOMS * MOST_ROOMS] = {0};
        for (int step = 0; step < 2 * GRID * GRID; step++) {
            int x = step / 2 % GRID, z = step / 2 / GRID, east = step % 2, south = !east;
            int here = layout_room_of_cell(&layout, x, z);
            int there = layout_room_of_cell(&layout, x + east, z + south);
            vec3s from = XYZ(grid_to_world(x + 0.5f), 1.6f, grid_to_world(z + 0.5f));
            vec3s to = glms_vec3_add(from, XYZ(east * CELL, 0, south * CELL));
            bool blocked = wall_between(scene, from, to);
            g_assert_cmpint(blocked, ==,
                            plan_has_wall_at(scene_floor_plan(scene), glms_vec3_center(from, to)));
            if (there < 0 || there == here) {
                g_assert_cmpint(blocked, ==, there < 0);
                continue;
            }
            adjacent[here * MOST_ROOMS + there] = 1;
            doors[here * MOST_ROOMS + there] += !blocked;
        }
        g_assert_cmpmem(doors, sizeof doors, adjacent, sizeof adjacent);
    }
}

static void every_count_fits(void) {
    for (int count = 5; count <= 100; count++) {
        g_autofree char *objects = g_strdup_printf("walkthrough.objects=%d", count);
        g_autoptr(Scene) scene = seeded_scene(count, "scenario=walkthrough", objects);
        g_assert_cmpint(count_targets(scene), ==, count);
    }
}

static void portraits_show_the_whole_object(void) {
    g_autoptr(Scene) scene = make_scene("scenario=walkthrough");
    for (int i = scene->object_count - 50; i < scene->object_count; i++) {
        g_autoptr(Scene) portrait = scene_of_object(scene, i);
        g_assert_true(portrait->objects[0].mesh == scene->objects[i].mesh);
        for (int corner = 0; corner < 8; corner++)
            g_assert_true(in_view(portrait, portrait->start,
                                  box_corner(portrait->objects[0].mesh->bounds, corner)));
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/walkthrough/furniture", furniture_is_detailed_and_stands);
    g_test_add_func("/walkthrough/kinds", kinds_suit_both_tasks);
    g_test_add_func("/walkthrough/placement", objects_are_clear_and_unique_ones_hidden);
    g_test_add_func("/walkthrough/doorways", adjacent_rooms_share_one_doorway);
    g_test_add_func("/walkthrough/counts", every_count_fits);
    g_test_add_func("/walkthrough/portraits", portraits_show_the_whole_object);
    return g_test_run();
}
