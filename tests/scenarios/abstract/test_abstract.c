#include "base/text.h"
#include "scenarios/abstract/pattern.h"
#include "tests/scenarios/fixtures.h"

static vec3s position_of(const SceneObject *object) {
    return glms_vec3(object->transform.col[3]);
}

static float reach_from(const SceneObject *object, vec3s point) {
    float reach = 0;
    for (int v = 0; v < object->mesh->vertex_count; v++)
        reach = fmaxf(reach, glms_vec3_distance(world_vertex(object, v), point));
    return reach;
}

static void assert_inside_cube(const Scene *scene) {
    Box bounds = scene_measure(scene);
    g_assert_cmpfloat(glms_vec3_min(bounds.low), >=, -50.001);
    g_assert_cmpfloat(glms_vec3_max(bounds.high), <=, 50.001);
}

static void follows_the_study(void) {
    int fewest = 200, most = 0;
    for (int seed = 0; seed < 150; seed++) {
        g_autoptr(Scene) scene = seeded_scene(seed, "scenario=abstract");
        g_assert_cmpint(scene->object_count, ==, 200);
        g_assert_cmpint(count_triangles(scene), >=, 13000);
        fewest = MIN(fewest, count_targets(scene));
        most = MAX(most, count_targets(scene));
        if (seed < 20)
            assert_inside_cube(scene);
        for (const SceneObject *object = scene->objects; object < scene->objects + 200; object++) {
            g_assert_cmpint(text_index(object->kind, CHOICES("sphere", "cone", "box", "torus")), >=,
                            0);
            g_assert_true(object->target ? glms_vec3_eqv(object->colour, XYZ(1, 0, 0))
                                         : object->colour.x == 0);
        }
    }
    g_assert_cmpint(fewest, ==, 20);
    g_assert_cmpint(most, ==, 40);
}

// An enclosed object would reach no farther from the other's centre than the other does.
static void none_encloses_another(void) {
    g_autoptr(Scene) scene = make_scene("abstract.objects=700");
    for (const SceneObject *outer = scene->objects; outer < scene->objects + 700; outer++) {
        vec3s centre = position_of(outer);
        float radius = reach_from(outer, centre);
        for (const SceneObject *inner = scene->objects; inner < scene->objects + 700; inner++)
            if (inner != outer && glms_vec3_distance(position_of(inner), centre) < 2 * radius)
                g_assert_cmpfloat(reach_from(inner, centre), >, radius);
    }
}

static void cube_stays_in_view(void) {
    g_autoptr(Scene) scene = make_scene("scenario=abstract");
    float distance = glms_vec3_distance(scene->start.position, scene->centre);
    for (int yaw = 0; yaw < 360; yaw += 7)
        for (int pitch = -90; pitch <= 90; pitch += 5)
            for (int corner = 0; corner < 8; corner++)
                g_assert_true(in_view(
                    scene,
                    viewpoint_orbiting(scene->centre, distance, glm_rad(yaw), glm_rad(pitch)),
                    box_corner((Box){XYZ(-50, -50, -50), XYZ(50, 50, 50)}, corner)));
}

// Whether the red cones, seen from above with the camera at this yaw, are exactly this picture.
static bool reads_as(const Scene *scene, float yaw, const char *picture) {
    mat4s view = viewpoint_matrix(viewpoint_orbiting(ORIGIN, 100, yaw, -GLM_PI_2f));
    char seen[] = "...................................";
    for (int i = 0; i < scene->object_count; i++) {
        if (!scene->objects[i].target || strcmp(scene->objects[i].kind, "cone") != 0)
            continue;
        vec3s point = glms_mat4_mulv3(view, position_of(&scene->objects[i]), 1);
        long column = lroundf(point.x / 12) + 2, row = 3 - lroundf(point.y / 12);
        if (column < 0 || column > 4 || row < 0 || row > 6 || fabsf(point.z + 100) > 0.01f)
            return false;
        seen[row * 5 + column] = '#';
    }
    return strcmp(seen, picture) == 0;
}

static void cones_form_the_letter(void) {
    const char *letters = "CKRXY";
    const char *pictures[] = {
        ".###.#...##....#....#....#...#.###.", "#...##..#.#.#..##...#.#..#..#.#...#",
        "####.#...##...#####.#.#..#..#.#...#", "#...##...#.#.#...#...#.#.#...##...#",
        "#...##...#.#.#...#....#....#....#.."};
    unsigned met = 0;
    for (int seed = 0; seed < 30; seed++) {
        g_autoptr(Scene) scene = seeded_scene(seed, "abstract.pattern=random");
        ptrdiff_t letter = strchr(letters, scene_pattern(scene)) - letters;
        met |= 1u << letter;
        bool readable = false;
        for (int yaw = 0; yaw < 360 && !readable; yaw += 2)
            readable = reads_as(scene, glm_rad(yaw), pictures[letter]);
        g_assert_true(readable);
        g_assert_cmpint(count_targets(scene), >=, 20);
        assert_inside_cube(scene);
    }
    g_assert_cmphex(met, ==, 0x1f);
    g_autoptr(Scene) chosen = make_scene("abstract.pattern=K");
    g_assert_cmpint(scene_pattern(chosen), ==, 'K');
}

static void limits(void) {
    g_autoptr(Scene) fewest = make_scene("abstract.objects=5");
    g_assert_cmpint(count_targets(fewest), ==, 1);
    g_autoptr(Scene) most = seeded_scene(2147483647, "abstract.objects=5000");
    g_assert_cmpint(most->object_count, ==, 5000);
    assert_refused("holds at most", "abstract.objects=5000", "abstract.size=7");
    assert_refused("too few to form a letter", "abstract.objects=10", "abstract.pattern=R");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/abstract/study", follows_the_study);
    g_test_add_func("/abstract/enclosure", none_encloses_another);
    g_test_add_func("/abstract/view", cube_stays_in_view);
    g_test_add_func("/abstract/letter", cones_form_the_letter);
    g_test_add_func("/abstract/limits", limits);
    return g_test_run();
}
