#include "scenarios/particles/describe.h"
#include "scenarios/particles/elements.h"
#include "scenarios/particles/trajectory.h"
#include "tests/scenarios/particles/fixtures.h"

#define DUMP "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n"
#define VTK "# vtk DataFile Version 3.0\ntitle\nASCII\nDATASET "
#define ATOM "ATOM      1  N   GLY A   1       1.000   2.000"

// The step, with one column kept.
static Cloud *step_of(const char *path, int step, const char *column) {
    g_autoptr(GError) error = NULL;
    g_autoptr(GHashTable) labels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    WantedColumn wanted = {(const char *[]){column, NULL}, false, labels};
    g_autoptr(Trajectory) trajectory = trajectory_open(path, &error);
    g_assert_no_error(error);
    Cloud *cloud = trajectory_read(trajectory, step, &wanted, &error);
    g_assert_no_error(error);
    cloud->wanted = NULL;
    return cloud;
}

static double coordinate(const Cloud *cloud, int index, int axis) {
    return cloud->origin[axis] + cloud_sphere(cloud, index).raw[axis];
}

static void assert_at(const Cloud *cloud, int index, double x, double y, double z) {
    g_assert_cmpint(index, <, cloud_count(cloud));
    g_assert_cmpfloat_with_epsilon(coordinate(cloud, index, 0), x, 1e-4);
    g_assert_cmpfloat_with_epsilon(coordinate(cloud, index, 1), y, 1e-4);
    g_assert_cmpfloat_with_epsilon(coordinate(cloud, index, 2), z, 1e-4);
}

static float value(const Cloud *cloud, int index) {
    g_assert_cmpint(cloud->values->len, ==, cloud_count(cloud));
    return g_array_index(cloud->values, float, index);
}

static void assert_elements(const Cloud *cloud, const char *symbols) {
    g_autoptr(GString) found = g_string_new(NULL);
    for (int i = 0; i < cloud_count(cloud); i++)
        g_string_append_printf(found, "%s%s", i ? " " : "",
                               element_of(cloud->elements->data[i]).symbol);
    g_assert_cmpstr(found->str, ==, symbols);
}

static void pdb_has_fixed_columns_and_models(void) {
    g_autoptr(Cloud) first = step_of(sample("models.pdb"), 0, "b_factor");
    assert_elements(first, "N C H Ca Fe");
    assert_at(first, 1, -100.5, -200.25, -300.125);
    g_assert_cmpfloat(value(first, 4), ==, 50);
    g_autoptr(Cloud) second = step_of(sample("models.pdb"), 1, "b_factor");
    assert_at(second, 0, 1.5, 2, 3);
    g_assert_true(isnan(value(second, 0)));
}

static void pdb_keeps_one_conformer_and_unknown_atoms(void) {
    static const char *const atoms[] = {" C1 ANAG A   1", " O1 AGAL A   2", " C1 BNAG A   1",
                                        " O1 BGAL A   2", " UNK UNX A   3"};
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < 5; i++)
        g_string_append_printf(text, "HETATM%5d %s    %8d%8d%8d%24c\n", i + 1, atoms[i], i, 0, 0,
                               "COCOX"[i]);
    g_autoptr(Cloud) cloud = step_of(scratch_file("sugar.pdb", text->str), 0, NULL);
    assert_elements(cloud, "C O ?");
    assert_at(cloud, 1, 1, 0, 0);
}

static void xyz_is_plain_or_extended(void) {
    g_autoptr(Cloud) plain = step_of(sample("plain.xyz"), 0, NULL);
    assert_elements(plain, "O H H");
    assert_at(plain, 2, -0.76, 0.59, 0);
    g_autoptr(Cloud) second = step_of(sample("plain.xyz"), 1, NULL);
    assert_elements(second, "Cl");
    g_autoptr(Cloud) extended = step_of(sample("extended.xyz"), 0, "v");
    assert_elements(extended, "Fe O");
    assert_at(extended, 1, 4, 5, 6);
    g_assert_cmpfloat(value(extended, 0), ==, 5);
    g_assert_cmpfloat(cloud_sphere(extended, 1).w, ==, 0.25);
    g_autoptr(Cloud) types =
        step_of(scratch_file("types.xyz", "1\n Atoms. Timestep: 0\n2 0 0 0\n"), 0, NULL);
    assert_elements(types, "?");
}

// The first box runs from (1, 2, 5) with the edges (10, 0, 0), (-2, 21, 0) and (3, -1, 30).
static void lammps_unscales_in_any_box(void) {
    g_autoptr(Cloud) tilted = step_of(sample("boxes.lammpstrj"), 0, "type");
    assert_at(tilted, 0, 1, 2, 5);
    assert_at(tilted, 1, 1 + 5 - 2 + 3, 2 + 21 - 1, 35);
    g_assert_cmpfloat(cloud_sphere(tilted, 1).w, ==, 1.5);
    g_assert_true(tilted->categories && value(tilted, 0) == 2);
    g_autoptr(Cloud) empty = step_of(sample("boxes.lammpstrj"), 1, NULL);
    g_assert_cmpint(cloud_count(empty), ==, 0);
    g_autoptr(Cloud) general = step_of(sample("boxes.lammpstrj"), 2, "v");
    assert_at(general, 0, 10 + 4 + 0.5, 20 + 2 + 0.5, 30 + 2 + 2);
    g_assert_cmpfloat(value(general, 0), ==, 3);
    g_autoptr(Cloud) rewrapped = step_of(
        scratch_file("images.dump", DUMP "1\nITEM: BOX BOUNDS\n0 10\n0 20\n0 30\n"
                                         "ITEM: ATOMS xu yu zu ix iy iz\n21 -18 3 2 -1 0\n"),
        0, NULL);
    assert_at(rewrapped, 0, 1, 2, 3);
}

static void vtk_is_text_or_binary(void) {
    for (int binary = 0; binary < 2; binary++) {
        const char *path = sample(binary ? "binary.vtk" : "text.vtk");
        g_autoptr(Cloud) speeds = step_of(path, 0, "v");
        g_autoptr(Cloud) heat = step_of(path, 0, "heat flux");
        assert_at(speeds, 1, 4, 5, 6);
        g_assert_true(value(speeds, 0) == 5 && value(speeds, 1) == 2);
        g_assert_true(value(heat, 0) == -7 && value(heat, 1) == 8);
        g_assert_cmpfloat(cloud_sphere(heat, 1).w, ==, binary ? 0 : 0.25);
    }
    g_autoptr(Cloud) grid =
        step_of(scratch_file("grid.vtk",
                             VTK "STRUCTURED_GRID\nEXTENT -1 0 0 0 0 0 POINTS 2 int 1 2 3 4 5 6\n"),
                0, NULL);
    assert_at(grid, 1, 4, 5, 6);
    // Bytes that are a line end and a space.
    g_autoptr(Cloud) ids = step_of(sample("binary.vtk"), 0, "id");
    g_assert_true(value(ids, 0) == 10 && value(ids, 1) == 32);
}

static void csv_has_frames_and_gaps(void) {
    g_autoptr(Cloud) first = step_of(sample("frames.csv"), 0, "v");
    assert_at(first, 0, 1.5, 2, 3);
    g_assert_true(value(first, 0) == 5 && isnan(value(first, 1)));
    g_autoptr(Cloud) second = step_of(sample("frames.csv"), 1, NULL);
    assert_at(second, 0, 7, 8, 9);
    g_autoptr(Cloud) far =
        step_of(scratch_file("far.csv", "Points:0,Points:1,Points:2\n5e8,0,0\n500000000.25,0,0\n"),
                0, NULL);
    assert_at(far, 1, 500000000.25, 0, 0);
}

static void a_folder_plays_in_the_order_of_its_numbers(void) {
    scratch_file("run/step10.csv", "x,y,z\n10,0,0\n");
    scratch_file("run/step9.csv", "frame,x,y,z\n0,8,0,0\n1,9,0,0\n");
    scratch_file("run/notes.txt", "no particles");
    g_autoptr(Trajectory) run = trajectory_open(scratch_path("run"), NULL);
    g_assert_cmpint(trajectory_step_count(run), ==, 3);
    for (const char *step = "210120"; *step; step++) {
        g_autoptr(Cloud) cloud = trajectory_read(run, *step - '0', NULL, NULL);
        assert_at(cloud, 0, 8 + *step - '0', 0, 0);
    }
}

static void faults_are_named_with_their_line(void) {
    static const char *const cases[][3] = {
        {"a.xyz", "", "a.xyz: there are no particles"},
        {"a.xyz", "0\n\n", "no frame has a particle"},
        {"a.xyz", "2\n\nO 0 0 0\n", "a.xyz:3: the file is truncated: frame 0 has 1 of its 2"},
        {"a.xyz", "1\n\nO 0 0 0\n1\n\nO 0 nan 0\n", "a.xyz:6: y of particle 1 is missing or NaN"},
        {"a.xyz", "1\n\nO 0 0 1e99\n", "a.xyz:3: z of particle 1 is infinite or beyond"},
        {"a.xyz", "1\n\nO 0,5 0 0\n", "a.xyz:3: x is \"0,5\", which is not a number"},
        {"a.xyz", "99999999999999999999999\n\n", "a.xyz:1: a count of 9999"},
        {"a.xyz", "-1\n\n", "a.xyz:1: expected the number of particles"},
        {"a.xyz", "1\n\nO 0 0 0\nO 1 1 1\n", "a.xyz:4: expected the number of particles"},
        {"a.xyz", "1 2 3\n", "Save a bare list of points as CSV"},
        {"a.xyz", "1\nProperties=pos:R:2000000000\n0\n", "a.xyz:2: Properties is damaged"},
        {"dump.a", DUMP "4000000000\n", "dump.a:4: a count of 4000000000 passes the limit"},
        {"dump.a", DUMP "1\nITEM: ATOMS id vx\n1 2\n", "dump.a:5: there are no positions"},
        {"dump.a", DUMP "1\nITEM: ATOMS xs ys zs\n0 0 0\n", "need ITEM: BOX BOUNDS"},
        {"dump.a", DUMP "1\nITEM: ATOMS x y z\n0 0\n", "dump.a:6: particle 1 of 1 needs 3 values"},
        {"dump.a", DUMP "1\nITEM: ATOMS x y z\n-nan 0 0\n", "dump.a:6: x of particle 1"},
        {"a.pdb", ATOM "     nan\n", "a.pdb:1: z of particle 1"},
        {"a.pdb", "HEADER\nSEQRES\n" ATOM "   3.000\n", "truncated: it has no END"},
        {"a.pdb", ATOM "   3.", "truncated"},
        {"a.vtk", VTK "POLYDATA\nPOINTS 2000000000 float\n", "a.vtk:5: a count of 2000000000"},
        {"a.vtk", VTK "POLYDATA\nPOINTS 2 float\n0 0 0\n1 inf 1\n", "a.vtk:7: y of particle 2"},
        {"a.vtk", VTK "POLYDATA\nPOINTS 2 float\n0 0 0\n", "truncated"},
        {"a.vtk", VTK "STRUCTURED_POINTS\n", "no data set with POINTS"},
        {"a.csv", "x,y,z\n1,2,3\n4,,6\n", "a.csv:3: y of particle 2 is missing"},
        {"a.csv", "x,y,z,radius\n1,2,3,-1\n", "a.csv:2: radius of particle 1 is negative"},
        {"a.csv", "a,b,c\n1,2,3\n", "no positions"},
        {"a.csv", "frame,x,y,z\n1,0,0,0\n0,0,0,0\n", "a.csv:3: frame goes back"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) lines = g_string_new(NULL);
        g_autoptr(GError) error = NULL;
        particle_files.describe(scratch_file(cases[i][0], cases[i][1]), lines, &error);
        g_assert_error(error, SIGHTLINE_ERROR, ERROR_INPUT);
        assert_contains(error->message, cases[i][2]);
    }
}

// The counts of the steps, or NULL if the bytes are refused.
static char *counts_in(const char *path, const char *bytes, size_t size) {
    g_autoptr(GBytes) part = g_bytes_new(bytes, size);
    g_autoptr(ParticleReader) reader =
        particle_reader_open(particle_format_of(path), path, part, NULL);
    g_autoptr(GString) counts = g_string_new(NULL);
    for (;;) {
        g_autoptr(Cloud) cloud = cloud_new(NULL);
        if (!particle_reader_next(reader, cloud, NULL))
            return NULL;
        if (reader->ended)
            return g_strdup(counts->str);
        g_string_append_printf(counts, "%d,", cloud_count(cloud));
    }
}

static void no_cut_loses_part_of_a_frame(void) {
    static const char *const names[] = {"models.pdb",      "plain.xyz", "extended.xyz",
                                        "boxes.lammpstrj", "text.vtk",  "binary.vtk"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *bytes = NULL;
        gsize size = 0;
        g_assert_true(g_file_get_contents(sample(names[i]), &bytes, &size, NULL));
        g_autofree char *whole = counts_in(names[i], bytes, size);
        for (gsize cut = 0; cut < size; cut++) {
            g_autofree char *counts = counts_in(names[i], bytes, cut);
            g_assert_true(!counts || g_str_has_prefix(whole, counts));
        }
    }
}

static void real_files_load(void) {
    // The mean of the last frame's positions is from ASE, VTK, or the columns by themselves.
    static const struct {
        const char *name;
        int first_count, frames;
        double mean[3];
    } files[] = {
        {"2hkb.pdb", 757, 10, {0.15661, -0.00346, 18.59445}},
        {"4hhb.pdb", 4779, 1, {0.13775, -0.45332, 0.05585}},
        {"water.xyz", 297, 100, {7.51881, 7.27722, 7.82202}},
        {"extended.xyz", 192, 3, {4.31903, 4.04891, 6.03289}},
        {"nacl.lammpstrj", 512, 6, {9.86989, 9.86890, 9.87048}},
        {"detect_best_pos_repr.lammpstrj", 854, 5, {40.19758, 19.40768, 28.67637}},
        {"double_dam_break_frame_26_4732_particles.vtk", 4732, 1, {-0.00003, 0.03606, 0.00038}},
    };
    const char *folder = shared_path("data/scenes/particles");
    for (size_t i = 0; folder && i < G_N_ELEMENTS(files); i++) {
        g_autofree char *path = g_build_filename(folder, files[i].name, NULL);
        g_autofree char *said = output_of("sightline", "inspect", path);
        g_autofree char *counts =
            g_strdup_printf("particles: %d\nframes: %d\n", files[i].first_count, files[i].frames);
        assert_contains(said, counts);
        g_autoptr(Cloud) last = step_of(path, files[i].frames - 1, NULL);
        for (int axis = 0; axis < 3; axis++) {
            double sum = 0;
            for (int j = 0; j < cloud_count(last); j++)
                sum += coordinate(last, j, axis);
            g_assert_cmpfloat_with_epsilon(sum / cloud_count(last), files[i].mean[axis], 1e-4);
        }
    }
}

static void inspect_asks_the_scenarios(void) {
    g_autofree char *said = output_of("sightline", "inspect", sample("plain.xyz"));
    assert_contains(said, "format: XYZ\nparticles: 3\nframes: 2\nsize: 1.52 x 0.59 x 0.1\n");
    assert_contains(said, "elements: H 2, O 1\n");
    g_auto(Outcome) other = run_program("sightline", "inspect", scratch_file("a.docx", "text"));
    g_assert_cmpint(other.status, ==, 2);
    assert_contains(other.err, ".glb");
    assert_contains(other.err, ".lammpstrj");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/readers/pdb", pdb_has_fixed_columns_and_models);
    g_test_add_func("/readers/pdb-conformers", pdb_keeps_one_conformer_and_unknown_atoms);
    g_test_add_func("/readers/xyz", xyz_is_plain_or_extended);
    g_test_add_func("/readers/lammps", lammps_unscales_in_any_box);
    g_test_add_func("/readers/vtk", vtk_is_text_or_binary);
    g_test_add_func("/readers/csv", csv_has_frames_and_gaps);
    g_test_add_func("/readers/folder", a_folder_plays_in_the_order_of_its_numbers);
    g_test_add_func("/readers/faults", faults_are_named_with_their_line);
    g_test_add_func("/readers/cuts", no_cut_loses_part_of_a_frame);
    g_test_add_func("/readers/real-files", real_files_load);
    g_test_add_func("/readers/inspect", inspect_asks_the_scenarios);
    return g_test_run();
}
