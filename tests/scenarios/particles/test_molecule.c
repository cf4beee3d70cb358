#include "scenarios/molecule/atoms.h"
#include "scenarios/particles/trajectory.h"
#include "tests/scenarios/particles/fixtures.h"

#define MOLECULE "scenario=molecule "

static int count_bonds(const Atom *atoms, int count) {
    int ends = 0;
    for (int i = 0; i < count; i++)
        ends += atoms[i].bond_count;
    return ends / 2;
}

// Two strands without cross-links, and five rings in each pair: two sugars, and three in the bases.
static void the_helix_is_sound_chemistry(void) {
    const int pairs = 12;
    g_autoptr(Cloud) cloud = dna_helix(pairs, random_stream(3, "test"));
    int count = cloud_count(cloud);
    g_autofree Atom *atoms = atoms_bonded(cloud);
    g_assert_cmpint(count, ==, 41 * pairs);
    g_assert_cmpint(count_bonds(atoms, count), ==, count - 2 + 5 * pairs);
    for (int i = 0; i < count; i++)
        for (int j = 0; j < atoms[i].bond_count; j++) {
            vec3s other = atoms[atoms[i].bonds[j]].position;
            g_assert_cmpfloat_with_epsilon(glms_vec3_distance(atoms[i].position, other), 1.42,
                                           0.21);
        }
    // Each pair starts with a phosphorus. Along a right-handed helix, three steps have a positive
    // triple product.
    vec3s steps[3];
    for (int i = 0; i < 3; i++)
        steps[i] = glms_vec3_sub(atoms[41 * (i + 1)].position, atoms[41 * i].position);
    g_assert_cmpfloat(glms_vec3_dot(glms_vec3_cross(steps[0], steps[1]), steps[2]), >, 0);
}

// Measured DNA: 12 pairs, with hydrogens.
static void real_dna_gets_its_rings(void) {
    const char *path = shared_path("data/scenes/particles/2hkb.pdb");
    if (!path)
        return;
    g_autoptr(Trajectory) file = trajectory_open(path, NULL);
    g_autoptr(Cloud) cloud = trajectory_read(file, 0, NULL, NULL);
    g_autofree Atom *atoms = atoms_bonded(cloud);
    g_assert_cmpint(count_bonds(atoms, 757), ==, 757 - 2 + 5 * 12);
}

static bool is_hidden(const Scene *scene, int target) {
    vec3s eye = scene->start.position, centre = glms_vec3(scene->objects[target].transform.col[3]);
    vec3s direction = direction_of(glms_vec3_sub(centre, eye));
    float own = scene_object_hit(&scene->objects[target], eye, direction);
    for (int i = 0; i < scene->object_count; i++)
        if (scene_object_hit(&scene->objects[i], eye, direction) < own)
            return true;
    return false;
}

static void targets_start_hidden_and_are_the_only_red(void) {
    for (int seed = 1; seed <= 4; seed++) {
        g_autoptr(Scene) scene = scene_of(MOLECULE "seed=%d molecule.targets=%d", seed, seed);
        int targets = 0;
        for (int i = 0; i < scene->object_count; i++) {
            const SceneObject *atom = &scene->objects[i];
            g_assert_true(atom->target == (atom->colour.x > 1.5f * atom->colour.y));
            g_assert_true(!atom->target || is_hidden(scene, i));
            targets += atom->target;
        }
        g_assert_cmpint(targets, ==, seed);
    }
    g_autoptr(Scene) named = scene_of(MOLECULE "molecule.base_pairs=1 molecule.target_atom=7");
    g_assert_true(named->objects[6].target);
}

static void motion_moves_what_it_names_within_the_bounds(void) {
    static const char *const motions[] = {"none", "spin", "target", "both"};
    for (int motion = 0; motion < 4; motion++) {
        g_autoptr(Scene) scene =
            scene_of(MOLECULE "molecule.base_pairs=5 molecule.motion=%s", motions[motion]);
        SceneObject *atom = &scene->objects[0], *last = &scene->objects[scene->object_count - 1];
        vec3s atom_was = scene_object_centre(atom), last_was = scene_object_centre(last);
        for (int second = 1; second < 14; second++) {
            scene_set_time(scene, second);
            Box box = box_union(scene_measure(scene), scene->bounds);
            g_assert_cmpfloat(box_radius(box), <, 1.01f * box_radius(scene->bounds));
        }
        g_assert_true(glms_vec3_eqv(atom_was, scene_object_centre(atom)) == !(motion & 1));
        g_assert_true(glms_vec3_eqv(last_was, scene_object_centre(last)) == !motion);
        g_assert_true(motion < 2 || (last->target && last->moves));
    }
}

static void detail_reaches_a_million_triangles(void) {
    g_autoptr(Scene) scene = scene_of(MOLECULE "molecule.detail=44");
    int triangles = 0;
    for (int i = 0; i < scene->object_count; i++)
        triangles += scene->objects[i].mesh->triangle_count;
    g_assert_cmpint(triangles, >=, 1000000);
}

static void files_and_limits_are_checked(void) {
    g_autoptr(Scene) water = scene_of(MOLECULE "molecule.file='%s'", sample("plain.xyz"));
    g_assert_cmpstr(water->objects[2].name, ==, "H-3");
    g_autofree char *sand = refusal_of(MOLECULE "molecule.file='%s'", sample("frames.csv"));
    assert_contains(sand, "names no chemical elements");
    g_autofree char *heavy = refusal_of(MOLECULE "molecule.base_pairs=100 molecule.detail=256");
    assert_contains(heavy, "Lower molecule.detail");
    g_autofree char *absent = refusal_of(MOLECULE "molecule.target_atom=9999");
    assert_contains(absent, "only 574 atoms");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/molecule/helix", the_helix_is_sound_chemistry);
    g_test_add_func("/molecule/real-dna", real_dna_gets_its_rings);
    g_test_add_func("/molecule/targets", targets_start_hidden_and_are_the_only_red);
    g_test_add_func("/molecule/motion", motion_moves_what_it_names_within_the_bounds);
    g_test_add_func("/molecule/detail", detail_reaches_a_million_triangles);
    g_test_add_func("/molecule/refusals", files_and_limits_are_checked);
    return g_test_run();
}
