#include "scenarios/particles/generated.h"
#include "tests/scenarios/particles/fixtures.h"

#define PARTICLES "scenario=particles "

static uint32_t colour_of(const Particles *particles, int index) {
    const uint8_t *colour = particles->colours[index];
    return colour[0] << 16 | colour[1] << 8 | colour[2];
}

// The least gap between any two spheres.
static float tightest_gap(const Particles *particles) {
    float least = INFINITY;
    for (int i = 0; i < particles->count; i++)
        for (int j = 0; j < i; j++) {
            vec4s a = particles->spheres[i], b = particles->spheres[j];
            least = fminf(least, glms_vec3_distance(glms_vec3(a), glms_vec3(b)) - a.w - b.w);
        }
    return least;
}

static void lattices_touch_and_differ_only_inside(void) {
    static const char *const interiors[] = {LATTICE_INTERIORS};
    static const int counts[] = {56, 64, 91, 57, 60, 60, 60, 60, 60, 58};
    g_autoptr(GHashTable) hashes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(interiors); i++) {
        g_autoptr(Scene) scene =
            scene_of(PARTICLES "particles.set=lattice particles.interior=%s", interiors[i]);
        const Particles *lattice = shown(scene);
        g_assert_cmpint(lattice->count, ==, counts[i]);
        g_assert_cmpfloat_with_epsilon(tightest_gap(lattice), 0, 1e-4);
        int outer = 0;
        for (int j = 0; j < lattice->count; j++)
            outer += glms_vec3_max(glms_vec3_abs(glms_vec3(lattice->spheres[j]))) == 37.5f;
        g_assert_cmpint(outer, ==, 56);
        g_assert_true(g_hash_table_add(hashes, particles_hash(lattice)));
    }
    g_autoptr(Scene) grid = scene_of(PARTICLES "particles.set=grid particles.side=7");
    g_assert_cmpint(shown(grid)->count, ==, 343);
    g_assert_cmpfloat_with_epsilon(tightest_gap(shown(grid)), 0, 1e-4);
}

static void a_block_has_its_count_and_follows_the_seed(void) {
    for (int count = 1; count < 50000; count = 3 * count + 1) {
        g_autoptr(Scene) scene = scene_of(PARTICLES "particles.count=%d", count);
        g_assert_cmpint(shown(scene)->count, ==, count);
        g_assert_cmpfloat_with_epsilon(glms_vec3_max(box_size(scene->bounds)), 100, 1e-3);
    }
    g_autoptr(Scene) first = scene_of(PARTICLES "particles.count=2000 seed=1");
    g_autoptr(Scene) second = scene_of(PARTICLES "particles.count=2000 seed=2");
    g_autofree char *hash = particles_hash(shown(first)), *other = particles_hash(shown(second));
    g_assert_cmpstr(hash, !=, other);
    // The same on every machine.
    assert_contains(hash, "74d1f9caa976217b");
}

static void steps_load_alike_from_anywhere(void) {
    const char *source = PARTICLES "particles.count=500 particles.frames=5";
    g_autoptr(Scene) all = scene_of("%s particles.rate=10", source);
    g_autoptr(Scene) one = scene_of("%s particles.frame=3 particles.colour=stress", source);
    for (int step = 4; step >= 0; step--) {
        g_autoptr(Particles) loaded = particle_series_load(scene_particles(one), step, NULL);
        g_autofree char *hash = particles_hash(loaded);
        for (int played = 0; played < 5; played++) {
            g_autofree char *other = particles_hash(scene_particles(all)->shown[played]);
            g_assert_true(g_str_equal(hash, other) == (played == step));
        }
    }
    g_assert_null(particle_series_load(scene_particles(one), 5, NULL));
}

static void playback_follows_the_clock(void) {
    for (int loops = 0; loops < 2; loops++) {
        g_autoptr(Scene) scene =
            scene_of(PARTICLES "particles.count=50 particles.frames=9 particles.frame=2 "
                               "particles.played=4 particles.rate=10 particles.loop=%s",
                     loops ? "true" : "false");
        for (int tick = 20; tick >= 0; tick--) {
            scene_set_time(scene, tick / 10.0);
            g_assert_cmpint(scene_particles(scene)->current, ==, loops ? tick % 4 : MIN(tick, 3));
        }
    }
    g_autoptr(Scene) gap =
        scene_of(PARTICLES "particles.file='%s' particles.rate=1", sample("boxes.lammpstrj"));
    g_assert_cmpint(scene_particles(gap)->shown[1]->count, ==, 0);
}

static void a_column_colours_all_frames_on_one_scale(void) {
    const char *path = scratch_file("heat.csv", "frame,x,y,z,heat,rock\n0,0,0,0,0,sand\n"
                                                "0,1,0,0,5,clay\n1,0,0,0,10,clay\n1,1,0,0,,sand\n");
    static const struct {
        const char *settings;
        uint32_t colours[4];
    } cases[] = {
        {"heat", {0x440154, 0x21918c, 0xfde725, 0x808080}},
        {"heat particles.colour_range=0,5", {0x440154, 0xfde725, 0xfde725, 0x808080}},
        {"heat particles.palette=diverging", {0xdddddd, 0xf49a7b, 0xb40426, 0x808080}},
        {"rock", {0x56b4e9, 0xe69f00, 0xe69f00, 0x56b4e9}},
        {"x", {0x440154, 0xfde725, 0x440154, 0xfde725}},
        {"auto", {0xdcdcdc, 0xdcdcdc, 0xdcdcdc, 0xdcdcdc}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Scene) scene =
            scene_of(PARTICLES "particles.file='%s' particles.rate=1 particles.colour=%s", path,
                     cases[i].settings);
        for (int j = 0; j < 4; j++)
            g_assert_cmphex(colour_of(scene_particles(scene)->shown[j / 2], j % 2), ==,
                            cases[i].colours[j]);
    }
}

static void radii_come_from_the_file_the_element_or_the_spacing(void) {
    const char *points = scratch_file("tiny.csv", "x,y,z\n0,0,0\n0,0,2e-10\n0,0,4e-10\n");
    g_autoptr(Scene) spaced = scene_of(PARTICLES "particles.file='%s' particles.up=z", points);
    g_assert_cmpfloat_with_epsilon(tightest_gap(shown(spaced)), 0, 1e-4);
    g_assert_cmpfloat_with_epsilon(shown(spaced)->spheres[2].y, 100 / 3.0, 1e-3);
    g_autoptr(Scene) water = scene_of(PARTICLES "particles.file='%s'", sample("plain.xyz"));
    const vec4s *atoms = shown(water)->spheres;
    g_assert_cmpfloat_with_epsilon(atoms[0].w / atoms[1].w, 1.52 / 1.2, 1e-5);
    g_assert_cmphex(colour_of(shown(water), 0), ==, 0xff0d0d);
    g_autoptr(Scene) given = scene_of(PARTICLES "particles.file='%s'", sample("extended.xyz"));
    g_assert_cmpfloat(shown(given)->spheres[0].w, ==, 2 * shown(given)->spheres[1].w);
}

static void senseless_settings_are_refused(void) {
    static const char *const cases[][2] = {
        {"particles.colour=stres", "Did you mean \"stress\"?"},
        {"particles.colour_range=3,1", "not a range"},
        {"particles.frame=1", "the last frame is 0"},
        {"particles.rate=5", "only one frame"},
        {"particles.frames=3 particles.rate=5 particles.played=4", "Lower particles.played"},
        {"particles.frames=1000000 particles.rate=5", "pass the limit"},
        {"particles.interior=full", "has no effect on the block"},
        {"particles.set=lattice particles.side=251 particles.interior=packed", "passes the limit"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *message = refusal_of(PARTICLES "%s", cases[i][0]);
        assert_contains(message, cases[i][1]);
    }
    g_autofree char *sizeless = refusal_of(PARTICLES "particles.file='%s'",
                                           scratch_file("dots.csv", "x,y,z,radius\n0,0,0,0\n"));
    assert_contains(sizeless, "Set particles.radius");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/particles/lattices", lattices_touch_and_differ_only_inside);
    g_test_add_func("/particles/block", a_block_has_its_count_and_follows_the_seed);
    g_test_add_func("/particles/steps", steps_load_alike_from_anywhere);
    g_test_add_func("/particles/playback", playback_follows_the_clock);
    g_test_add_func("/particles/colours", a_column_colours_all_frames_on_one_scale);
    g_test_add_func("/particles/radii", radii_come_from_the_file_the_element_or_the_spacing);
    g_test_add_func("/particles/refusals", senseless_settings_are_refused);
    return g_test_run();
}
