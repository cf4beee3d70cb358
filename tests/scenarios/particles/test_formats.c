// Assemblies, mmCIF, GRO, PLY and VTK's XML.
#include "scenarios/particles/elements.h"
#include "scenarios/particles/trajectory.h"
#include "tests/scenarios/particles/fixtures.h"

#define ATOM "ATOM      1  N   GLY A   1       1.000   2.000   3.000\n"
#define MODELS "MODEL 1\n" ATOM "ENDMDL\nMODEL 2\n" ATOM "ENDMDL\nEND\n"

// Each particle as "element x y z value", with a bar between frames.
static void assert_holds(const char *path, const char *column, const char *expected) {
    g_autoptr(GError) error = NULL;
    g_autoptr(Trajectory) trajectory = trajectory_open(path, &error);
    g_assert_no_error(error);
    g_autoptr(GString) text = g_string_new(NULL);
    for (int step = 0; step < trajectory_step_count(trajectory); step++) {
        WantedColumn wanted = {(const char *[]){column, NULL}};
        g_autoptr(Cloud) cloud = trajectory_read(trajectory, step, &wanted, &error);
        g_assert_no_error(error);
        for (int i = 0; i < cloud_count(cloud); i++) {
            g_string_append(text, i ? ", " : step ? " | " : "");
            if (cloud->elements->data[i])
                g_string_append(text, element_of(cloud->elements->data[i]).symbol);
            for (int axis = 0; axis < 3; axis++)
                g_string_append_printf(
                    text, " %g",
                    round((cloud->origin[axis] + cloud_sphere(cloud, i).raw[axis]) * 1e4) / 1e4 +
                        0.0);
            if (cloud->values->len)
                g_string_append_printf(text, " %g", g_array_index(cloud->values, float, i));
        }
    }
    g_assert_cmpstr(text->str, ==, expected);
}

// The sample itself, and a gzipped copy.
static void assert_sample(const char *name, const char *column, const char *expected) {
    assert_holds(sample(name), column, expected);
    must_run("cp", sample(name), name);
    must_run("gzip", name);
    g_autofree char *packed = g_strconcat(name, ".gz", NULL);
    assert_holds(scratch_path(packed), column, expected);
}

static void tells_assemblies_from_frames(void) {
    assert_holds(scratch_file("a.pdb2", MODELS), NULL, "N 1 2 3, N 1 2 3");
    assert_holds(scratch_file("a.pdb", "REMARK 350\n" MODELS), NULL, "N 1 2 3 | N 1 2 3");
    assert_holds(scratch_file("a.pdb1", "EXPDTA    SOLUTION NMR\n" MODELS), NULL,
                 "N 1 2 3 | N 1 2 3");
    g_autofree char *renamed = g_strdup_printf("%-62sXXXX\nREMARK 350\n" MODELS, "HEADER");
    assert_holds(scratch_file("a.pdb", renamed), NULL, "N 1 2 3, N 1 2 3");
}

static void needs_no_end(void) {
    assert_holds(scratch_file("b.pdb", "HEADER\n" ATOM), NULL, "N 1 2 3");
    assert_holds(scratch_file("b.pdb", "HEADER\nSEQRES\n" ATOM "TER\n"), NULL, "N 1 2 3");
    assert_holds(scratch_file("b.pdb", ATOM "END\n" ATOM), NULL, "N 1 2 3 | N 1 2 3");
    g_autofree char *cut = refusal_of("scenario=particles particles.file=%s",
                                      scratch_file("b.pdb", ATOM ATOM "END\n" ATOM));
    assert_contains(cut, "add a line END");
}

static void reads_the_samples(void) {
    assert_sample("models.cif", "b_factor", "O 1 2 3 7.5, Fe 4 5 6 nan | C 0 8 0 1");
    assert_sample("frames.gro", "v", "C 0.1 0.2 0.3, Ca -100 -200 0, O 0 0 1 | N 0.1235 0 0 0.5");
    assert_sample("points.ply", "heat", " 0 0 0 5,  1 2 3 6");
    assert_sample("bent.vts", "v", " 0 0 0 5,  1 0 0.5 6,  0 2 0 7,  1 2 -0.5 8");
    assert_sample("pieces.vtp", "v", " 1 2 3 7,  4 5 6 -8");
}

static void keeps_colours_and_units(void) {
    g_autoptr(Scene) points =
        scene_of("scenario=particles particles.file=%s", sample("points.ply"));
    g_assert_cmpmem(shown(points)->colours[0], 3, "\xff\0\x0a", 3);
    g_autofree char *facts = output_of("sightline", "inspect", sample("points.ply"));
    assert_contains(facts, "particles: 2");

    const char *path =
        scratch_file("n.gro", "\n2\n    1MOL      N    1   0.000   0.000   0.000\n"
                              "    1MOL      N    2   0.100   0.000   0.000\n1 1 1\n");
    g_autoptr(Scene) atoms = scene_of("scenario=particles particles.file=%s", path);
    const vec4s *spheres = shown(atoms)->spheres; // an ångström apart
    g_assert_cmpfloat_with_epsilon(spheres[0].w / (spheres[1].x - spheres[0].x),
                                   element_of(7).van_der_waals_radius, 1e-4);
}

static void passes_over_a_structure_beside_frames(void) {
    scratch_file("run/1.xyz", "1\n\nC 1 2 3\n");
    scratch_file("run/start.gro", "not read");
    assert_holds(scratch_path("run"), NULL, "C 1 2 3");
}

static void refuses_by_name(void) {
    static const char *const cases[][3] = {
        {"c.cif", "data_a\nloop_\n_atom_site_fract_x\n0.5\n", "no whole mmCIF"},
        {"c.cif", "loop_\n_atom_site.Cartn_x\n_atom_site.Cartn_y\n_atom_site.Cartn_z\n1 2\n",
         "truncated"},
        {"c.gro", "title\n99999999\n", "limit of 16000000"},
        {"c.gro", "title\n2\n    1MOL      N    1   0.000   0.000   0.000\n", "truncated"},
        {"c.vtu", "<VTKFile type=\"PUnstructuredGrid\"/>", "PUnstructuredGrid"},
        {"c.vtu", "<VTKFile type=\"UnstructuredGrid\"><UnstructuredGrid>", "truncated"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *message = refusal_of("scenario=particles particles.file=%s",
                                              scratch_file(cases[i][0], cases[i][1]));
        assert_contains(message, cases[i][2]);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/particle-formats/assemblies", tells_assemblies_from_frames);
    g_test_add_func("/particle-formats/no-end", needs_no_end);
    g_test_add_func("/particle-formats/samples", reads_the_samples);
    g_test_add_func("/particle-formats/colours-and-units", keeps_colours_and_units);
    g_test_add_func("/particle-formats/folder", passes_over_a_structure_beside_frames);
    g_test_add_func("/particle-formats/refusals", refuses_by_name);
    return g_test_run();
}
