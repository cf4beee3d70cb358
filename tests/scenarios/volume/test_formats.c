// NIfTI and VTK. Each sample is the cube 0 to 7, with the spacing 1, 2 and 3.
#include "scenarios/volume/block.h"
#include "tests/scenarios/fixtures.h"

static const char *sample(const char *name) {
    g_autofree char *relative = g_strconcat("tests/fuzz/volume/", name, NULL);
    return source_path(relative);
}

static void assert_cube(const char *path) {
    g_autoptr(Scene) scene = make_scene("scenario=volume", assign("volume.file", path));
    const Volume *volume = scene_volume(scene);
    g_assert_cmpuint(volume_sample_count(volume), ==, 8);
    for (int i = 0; i < 8; i++)
        g_assert_cmpfloat(volume->samples[i], ==, i);
    for (int axis = 0; axis < 3; axis++)
        g_assert_cmpfloat_with_epsilon(glms_vec3_norm(volume->axes[axis]), axis + 1, 1e-5);
}

static void reads_the_samples(void) {
    for (const char *const *name =
             CHOICES("cells.vti", "lz4.vti", "lzma.vti", "points.vtk", "rectilinear.vtk",
                     "pieces.vtr", "scaled.nii", "turned.nii");
         *name; name++) {
        assert_cube(sample(*name));
        must_run("cp", sample(*name), *name);
        must_run("gzip", *name);
        g_autofree char *packed = g_strconcat(*name, ".gz", NULL);
        assert_cube(scratch_path(packed));
    }
}

// Its axes run to the left, up and forwards.
static void follows_the_sform(void) {
    g_autoptr(Scene) scene =
        make_scene("scenario=volume", assign("volume.file", sample("turned.nii")));
    const vec3s *axes = scene_volume(scene)->axes;
    g_assert_cmpfloat_with_epsilon(axes[0].x, 1, 1e-5);
    g_assert_cmpfloat_with_epsilon(axes[1].y, 2, 1e-5);
    g_assert_cmpfloat_with_epsilon(axes[2].z, 3, 1e-5);
}

static void refuses_by_name(void) {
    static const char *const cases[][3] = {
        {"a.vti", "<VTKFile type=\"ImageData\"><ImageData WholeExtent=\"0 999 0 999 0 999\">",
         "512 x 512 x 512"},
        {"a.vtk", "# vtk DataFile\nt\nBINARY\nDATASET STRUCTURED_POINTS\nDIMENSIONS 9999 2 2\n",
         "2048 a side"},
        {"a.vtk", "# vtk DataFile\nt\nASCII\nDATASET POLYDATA\nPOINTS 0 float\n",
         "scenario particles"},
        {"a.vtk",
         "# vtk DataFile\nt\nASCII\nDATASET RECTILINEAR_GRID\nDIMENSIONS 3 1 1\nX_COORDINATES 3 "
         "int\n0 1 5\nPOINT_DATA 3\nSCALARS v int\n1 2 3\n",
         "unevenly"},
        {"a.vtr", "", "it is empty"},
        {"a.nii", "short", "no whole NIfTI"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(cases[i][2], "scenario=volume",
                       assign("volume.file", scratch_file(cases[i][0], cases[i][1])));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/volume-formats/samples", reads_the_samples);
    g_test_add_func("/volume-formats/sform", follows_the_sform);
    g_test_add_func("/volume-formats/refusals", refuses_by_name);
    return g_test_run();
}
