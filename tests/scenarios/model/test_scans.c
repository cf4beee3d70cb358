// Models as scanners and survey programs write them, and their limits.
#include "tests/scenarios/fixtures.h"
#include "tests/scenarios/model/samples.h"
#include "tests/support/bytes.h"

#define MODEL(path) "scenario=model", assign("model.file", path)
#define XY_PROPERTIES "element vertex 3\nproperty double x\nproperty double y\n"
#define FACE "element face 1\nproperty list uchar int vertex_indices\n"
#define COLOURS(type, prefix)                                                                      \
    "property " type " " prefix "red\nproperty " type " " prefix "green\nproperty " type           \
    " " prefix "blue\n"

static void colours_come_in_many_forms(void) {
    const char *const forms[][4] = {
        {COLOURS("float", ""), "1 0.502 0", "", ""},
        {COLOURS("double", ""), "255 128 0", "", ""},
        {COLOURS("ushort", ""), "65535 32896 0", "", ""},
        {COLOURS("int", "diffuse_"), "255 128 0", "", ""},
        {"property uint rgba\n", "4294934528", "", ""},
        {"property float rgb\n", "2.3463969e-38", "", ""},
        {"", "", COLOURS("uchar", ""), "255 128 0"},
        {COLOURS("uchar", ""), "192 192 192", COLOURS("float", ""), "1 0.502 0"},
        {"property int material_index\n", "0", "element material 1\n" COLOURS("uchar", "diffuse_"),
         "\n255 128 0"}};
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        const char *const *form = forms[i];
        g_autofree char *text =
            g_strdup_printf("ply\nformat ascii 1.0\n" XY_PROPERTIES "%s" FACE
                            "%send_header\n0 0 %s\n1 0 %s\n\n0 1 %s\n3 0 1 2 %s\n",
                            form[0], form[2], form[1], form[1], form[1], form[3]);
        g_autoptr(Scene) scene = make_scene(MODEL(scratch_file("colours.ply", text)));
        g_assert_cmpmem(scene->objects[0].mesh->vertices[2].colour, 3, "\xff\x80\x00", 3);
    }
}

static void seams_stay_sharp(void) {
    write_picture("Maps/wall.png");
    g_autoptr(Scene) scene = make_scene(MODEL(scratch_file(
        "seam.ply", "ply\nformat ascii 1.0\ncomment TextureFile MAPS\\WALL.PNG\nelement face 2\n"
                    "property list uchar int vertex_indices\nproperty list uchar float texcoord\n"
                    "element vertex 4\nproperty float x\nproperty float y\nend_header\n"
                    "3 0 1 2 6 0 .9 1 .9 1 .8\n3 0 2 3 6 0 .1 1 .1 1 .2\n0 0\n1 0\n1 1\n0 1\n")));
    const Mesh *mesh = scene->objects[0].mesh;
    for (int i = 0; i < 6; i++)
        g_assert_cmpint(*mesh_texel(mesh, mesh->vertices[mesh->indices[i]].texture), ==,
                        i < 3 ? 255 : 0);
}

static void data_may_start_like_a_line_end(void) {
    for (const char *const *end = CHOICES("\n", "\r\n", "\r"); *end; end++)
        for (const char *first = "\n\r "; *first; first++) {
            g_autoptr(GString) file = g_string_new(
                "ply\nformat binary_big_endian 1.0\nelement vertex 3\nproperty uchar x\n"
                "property uchar y\n" FACE "end_header\n");
            g_string_replace(file, "\n", *end, 0);
            g_string_append_len(g_string_append_c(file, *first),
                                "\n\0\0\0\1\3\0\0\0\0\0\0\0\1\0\0\0\2", 18);
            g_autoptr(Scene) scene = make_scene(
                MODEL(scratch_bytes("first.ply", file->str, file->len)), "model.fit=false");
            g_assert_true(glms_vec3_eqv(scene->bounds.high, XYZ(*first, '\n', 0)));
        }
}

static void map_coordinates_keep_their_detail(void) {
    g_autoptr(GString) collada = g_string_new(NULL);
    g_autofree char *sample = read_file(write_sample("a.dae", "a.dae"));
    g_string_replace(
        g_string_assign(collada, sample), "0 0 0 1 0 0 0 2 0 0 0 4",
        "500000.3 5600000.8 0 500000.4 5600000.8 0 500000.3 5600001 0 500000.3 5600000.8 0", 1);
    g_string_replace(collada, "Z_UP", "Y_UP", 1);
    const char *const files[][2] = {
        {"far.obj",
         "v 500000.3 5600000.8 0\nv 500000.4 5600000.8 0\nv 500000.3 5600001 0\nf 1 2 3\n"},
        {"far.ply",
         "ply\nformat ascii 1.0\n" XY_PROPERTIES FACE
         "end_header\n500000.3 5600000.8\n500000.4 5600000.8\n500000.3 5600001\n3 0 1 2\n"},
        {"far.stl", "solid\nfacet\nvertex 500000.3 5600000.8 0\nvertex 500000.4 5600000.8 "
                    "0\nvertex 500000.3 5600001 0\nendfacet\nendsolid\n"},
        {"far.dae", collada->str}};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autoptr(Scene) scene =
            make_scene(MODEL(scratch_file(files[i][0], files[i][1])), "model.up=y");
        g_assert_cmpfloat(glms_vec3_distance(box_size(scene->bounds), XYZ(50, 100, 0)), <, 1e-3);
    }
}

static void concave_faces_keep_their_outline(void) {
    g_autoptr(Scene) scene =
        make_scene(MODEL(scratch_file("u.obj", "v 0 0 0\nv 3 0 0\nv 3 3 0\nv 2 3 0\nv 2 1 0\nv 1 1 "
                                               "0\nv 1 3 0\nv 0 3 0\nf 1 2 3 4 5 6 7 8\n")),
                   "model.fit=false");
    for (int x = 0; x < 3; x++)
        for (int y = 0; y < 3; y++)
            g_assert_cmpint(isinf(mesh_hit(scene->objects[0].mesh, XYZ(x + 0.4f, y + 0.5f, 1),
                                           XYZ(0, 0, -1))) != 0,
                            ==, x == 1 && y > 0);
}

static void headers_tell_of_limits(void) {
    assert_refused("20000000 triangles",
                   MODEL(scratch_bytes("big.stl", (uint32_t[21]){[20] = 20000001}, 84)));
    assert_refused("20000000 triangles",
                   MODEL(scratch_file(
                       "big.ply", "ply\nformat ascii 1.0\nelement face 20000001\nend_header\n")));
}

static void a_model_is_read_once(void) {
    const char *path = write_sample("binary.stl", "wedge.stl");
    g_autoptr(Scene) first = make_scene(MODEL(path)),
                     second = seeded_scene(2, MODEL(path), "model.targets=wedge");
    g_assert_true(first->objects[0].mesh == second->objects[0].mesh && !first->objects[0].target);
    g_autoptr(Scene) changed = make_scene(MODEL(write_sample("text.stl", "wedge.stl")));
    g_assert_cmpstr(changed->objects[0].name, ==, "pump");
    write_sample("a.obj", "packed.obj");
    must_run("gzip", "packed.obj");
    g_autoptr(Scene) packed = make_scene(MODEL(scratch_path("packed.obj.gz")));
    g_assert_cmpint(find_object(packed, "packed")->mesh->triangle_count, ==, 4);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/scans/colours", colours_come_in_many_forms);
    g_test_add_func("/scans/seams", seams_stay_sharp);
    g_test_add_func("/scans/first-byte", data_may_start_like_a_line_end);
    g_test_add_func("/scans/map", map_coordinates_keep_their_detail);
    g_test_add_func("/scans/concave", concave_faces_keep_their_outline);
    g_test_add_func("/scans/limits", headers_tell_of_limits);
    g_test_add_func("/scans/once", a_model_is_read_once);
    return g_test_run();
}
