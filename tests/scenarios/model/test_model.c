#include "scenarios/model/naming.h"
#include "tests/scenarios/fixtures.h"
#include "tests/scenarios/model/samples.h"
#include "tests/support/bytes.h"

#define MODEL(path) "scenario=model", assign("model.file", path)

static const char *const samples[] = {"a.obj",      "text.stl", "binary.stl", "text.ply",
                                      "binary.ply", "a.dae",    "a.gltf",     "a.glb"};

static const char textured_obj[] = "mtllib box.mtl\no Lid\nusemtl wood\nv 0 0 0\nv 1 0 0\nv 0 1 0\n"
                                   "vt 0 0.1\nvt 1 0.1\nvt 0 0.9\nf 1/1 2/2 3/3\n";

static void assert_size(const Scene *scene, vec3s expected) {
    g_assert_cmpfloat(glms_vec3_distance(box_size(scene_measure(scene)), expected), <, 0.01);
}

// The red of the texture at the highest vertex; the test picture is red at its top.
static int red_at_top(const Mesh *mesh) {
    const Vertex *top = mesh->vertices;
    for (int v = 0; v < mesh->vertex_count; v++)
        if (mesh->vertices[v].position.y > top->position.y)
            top = &mesh->vertices[v];
    const Image *texture = mesh->texture;
    g_assert_nonnull(texture);
    int x = (int)(top->texture.x * texture->width), y = (int)(top->texture.y * texture->height);
    const uint8_t *pixel = texture->pixels + 4 * (y * texture->width + x);
    return pixel[0] - pixel[1];
}

static void every_format_loads_upright(void) {
    for (size_t i = 0; i < G_N_ELEMENTS(samples); i++) {
        g_autoptr(Scene) scene = make_scene(MODEL(write_sample(samples[i], samples[i])));
        bool z_up = strstr(samples[i], ".stl") || strstr(samples[i], ".dae");
        assert_size(scene, z_up ? XYZ(25, 100, 50) : XYZ(25, 50, 100));
        g_assert_cmpint(count_triangles(scene), ==, 4);
        const SceneObject *part = &scene->objects[0];
        g_assert_nonnull(part->kind);
        for (int v = 0; v < part->mesh->vertex_count; v++) {
            g_assert_true(in_view(scene, scene->start, world_vertex(part, v)));
            g_assert_cmpfloat_with_epsilon(glms_vec3_norm(part->mesh->vertices[v].normal), 1, 1e-3);
        }
        if (strstr(samples[i], ".ply"))
            g_assert_cmpmem(part->mesh->vertices[0].colour, 3, "\xff\x80\x00", 3);
    }
}

// The tetrahedron's one vertex on an axis ends up alone at the top, or for a minus, at the bottom.
static void any_axis_can_be_up(void) {
    const char *path = write_sample("a.obj", "a.obj");
    const char *const *axes = CHOICES("x", "-x", "y", "-y", "z", "-z");
    for (int i = 0; axes[i]; i++) {
        g_autoptr(Scene) scene = make_scene(MODEL(path), assign("model.up", axes[i]));
        g_assert_cmpfloat_with_epsilon(box_size(scene->bounds).y, 25 << i / 2, 0.01);
        float sum = 0;
        for (int v = 0; v < scene->objects[0].mesh->vertex_count; v++)
            sum += world_vertex(&scene->objects[0], v).y;
        g_assert_cmpint(sum > 0, ==, i % 2);
    }
}

static void gltf_keeps_names_and_materials(void) {
    for (const char *const *name = CHOICES("a.gltf", "a.glb"); *name; name++) {
        g_autoptr(Scene) scene =
            make_scene(MODEL(write_sample(*name, *name)), "model.targets=machine");
        const SceneObject *pump = find_object(scene, "Machine/Pump");
        g_assert_true(pump->target);
        g_assert_cmpstr(pump->kind, ==, "pump");
        g_assert_cmpfloat(pump->opacity, ==, 0.5);
        g_assert_cmpfloat_with_epsilon(pump->colour.y, 0.5, 0.001); // 0.214 in linear light
        g_assert_cmpint(red_at_top(pump->mesh), ==, 255);
    }
}

static void separate_files_are_found_or_named(void) {
    const char *path = scratch_file("böx/box.obj", textured_obj);
    assert_refused("material file \"box.mtl\" is missing", MODEL(path));
    const char *materials =
        scratch_file("böx/box.mtl", "newmtl wood\r\nmap_Kd C:\\art\\oak grain.png\r\n");
    assert_refused("texture \"oak grain.png\" is missing", MODEL(path));
    scratch_file("böx/oak grain.png", "not a picture");
    assert_refused("not a PNG or JPEG", MODEL(path));
    const char *picture = write_picture("böx/oak grain.png");
    g_autoptr(Scene) scene = make_scene(MODEL(path));
    g_assert_cmpint(red_at_top(find_object(scene, "Lid")->mesh), ==, 255);
    g_autoptr(Settings) settings = settings_from(CHOICES(MODEL(path)));
    g_auto(GStrv) files = scene_files(settings, NULL);
    g_assert_cmpstrv(files, CHOICES(path, materials, picture));
}

static void cuts_are_noticed(void) {
    for (size_t i = 0; i < G_N_ELEMENTS(samples); i++) {
        g_autoptr(GBytes) bytes = sample_model(samples[i]);
        size_t size = 0;
        const char *whole = g_bytes_get_data(bytes, &size);
        // The last byte of a text is a line end, and no loss.
        for (size_t kept = 0; kept < size - 1; kept += kept + 40 < size ? 5 : 1) {
            g_autoptr(GError) error = NULL;
            g_autoptr(Scene) scene =
                try_scene(CHOICES(MODEL(scratch_bytes(samples[i], whole, kept))), &error);
            // Once every vertex is used, an OBJ that ends with a whole face looks finished.
            if (scene && i == 0 && (whole[kept] == '\n' || whole[kept - 1] == '\n'))
                continue;
            if (!error || error->code != ERROR_INPUT || !strstr(error->message, "truncated"))
                g_error("%s cut to %zu bytes: %s", samples[i], kept,
                        error ? error->message : "read");
        }
    }
}

static void typed_obj_needs_no_last_line_end(void) {
    const char *materials = scratch_file("elsewhere/red.mtl", "newmtl red \nKd 1 0 0");
    g_autofree char *text = g_strdup_printf(
        "mtllib %s \n\n\nv 0 0 0\n\n v 1 0 0\nv 0 1 0\n\nusemtl red\nf 1 2 -1", materials);
    g_autoptr(Scene) scene = make_scene(MODEL(scratch_file("typed.obj", text)));
    g_assert_cmpint(count_triangles(scene), ==, 1);
    g_assert_true(glms_vec3_eqv(scene->objects[0].colour, XYZ(1, 0, 0)));
}

static void bad_input_is_explained(void) {
    assert_refused("Set model.file", "scenario=model");
    assert_refused("not a model file", MODEL(scratch_file("a.fbx", "x")));
    assert_refused("not a GLB file", MODEL(scratch_file("page.glb", "<html>Not found</html>")));
    assert_refused("damaged", MODEL(scratch_file("index.obj", "v 0 0 0\nv 1 0 0\nf 1 2 9\n")));
    assert_refused("not a number",
                   MODEL(scratch_file("nan.obj", "v 0 0 nan\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")));
    assert_refused(
        "no faces",
        MODEL(scratch_file(
            "cloud.ply",
            "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nend_header\n1\n")));
    assert_refused("\"valve\" in model.targets matches nothing. The scene has: pump.",
                   MODEL(write_sample("a.dae", "a.dae")), "model.targets=valve");
}

static void names_become_kinds(void) {
    g_assert_cmpstr(naming_kind("Front_seats_Front_seats_Interior"), ==, "front seats");
    g_assert_cmpstr(naming_kind("Wheel.002_Cylinder"), ==, "wheel");
    g_assert_cmpstr(naming_kind("03-fuelPump_Mesh"), ==, "fuel pump");
    g_assert_cmpstr(naming_kind("TÜR"), ==, "tür");
    g_assert_cmpstr(naming_kind("__"), ==, "part");
}

static void folder_furnishes_the_building(void) {
    write_sample("a.glb", "shop/WaterPump.glb");
    const char *folder = assign("walkthrough.models", scratch_path("shop"));
    assert_refused("too few", "scenario=walkthrough", folder);
    write_sample("text.stl", "shop/tools/wedge.STL");
    g_autoptr(Scene) scene = make_scene("scenario=walkthrough", folder);
    g_autoptr(Scene) next = seeded_scene(2, "scenario=walkthrough", folder);
    g_assert_cmpint(count_targets(scene), ==, 50);
    const Mesh *pump = find_object(scene, "water pump-1")->mesh;
    g_assert_true(pump == find_object(next, "water pump-1")->mesh);
    g_assert_cmpint(red_at_top(pump), ==, 255);
    g_assert_cmpfloat(pump->bounds.low.y, ==, 0);
    g_assert_cmpfloat_with_epsilon(find_object(scene, "wedge-1")->mesh->bounds.high.y, 1.6, 1e-5);
    g_autoptr(Settings) settings = settings_from(CHOICES("scenario=walkthrough", folder));
    g_auto(GStrv) files = scene_files(settings, NULL);
    g_assert_cmpuint(g_strv_length(files), ==, 2);
    write_sample("a.obj", "shop/wedge.obj");
    assert_refused("also called \"wedge\"", "scenario=walkthrough", folder);
}

static void inspect_lists_the_parts(void) {
    g_autofree char *output = output_of("sightline", "inspect", write_sample("a.glb", "a.glb"));
    assert_contains(output, "triangles: 4\nparts: 1\nsize: 1 x 2 x 4\n");
    assert_contains(output, "part: Machine/Pump (kind \"pump\", 4 triangles");
    g_auto(Outcome) missing = run_program("sightline", "inspect", "nothing.obj");
    g_assert_cmpint(missing.status, ==, 2);
    assert_contains(missing.err, "no such file");
}

static void real_models_load(void) {
    const char *folder = shared_path("data/scenes/meshes");
    if (!folder)
        return;
    const struct {
        const char *file, *targets;
        int triangles, target_count;
    } models[] = {{"CesiumMilkTruck.glb", "wheels", 3624, 2},
                  {"idler_riser.STL", "", 1572, 0},
                  {"armchair/armchair.obj", "legs", 12416, 1},
                  {"concept-sedan-01v2/concept-sedan-01v2.obj", "*seats*,steering*", 26356, 3}};
    for (size_t i = 0; i < G_N_ELEMENTS(models); i++) {
        g_autofree char *path = g_build_filename(folder, models[i].file, NULL);
        g_autoptr(Scene) scene =
            make_scene(MODEL(path), assign("model.targets", models[i].targets));
        g_assert_cmpint(count_triangles(scene), ==, models[i].triangles);
        g_assert_cmpint(count_targets(scene), ==, models[i].target_count);
    }
}

static void families_are_inherited(void) {
    g_autofree char *text = g_strdelimit(
        g_strdup(
            "{'asset': {'version': '2.0'}, 'scene': 0, 'scenes': [{'nodes': [0]}], 'nodes': ["
            "{'name': 'car', 'children': [1, 4]},"
            "{'name': 'cabin', 'extras': {'family': 'Inside'}, 'children': [2, 3]},"
            "{'name': 'seat', 'mesh': 0}, {'name': 'lever [family=controls]', 'mesh': 0},"
            "{'name': 'roof', 'mesh': 0, 'translation': [7, 0, 0]}],"
            "'meshes': [{'primitives': [{'attributes': {'POSITION': 0}}]}],"
            "'accessors': [{'bufferView': 0, 'componentType': 5126, 'count': 3, 'type': 'VEC3'}],"
            "'bufferViews': [{'buffer': 0, 'byteLength': 36}], 'buffers': [{'byteLength': 36, "
            "'uri':"
            "'data:application/"
            "octet-stream;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA'}]}"),
        "'", '"');
    g_autoptr(Scene) scene =
        make_scene(MODEL(scratch_file("families.gltf", text)), "model.fit=false");
    g_assert_cmpstr(find_object(scene, "car/cabin/seat")->family, ==, "inside");
    g_assert_cmpstr(find_object(scene, "car/cabin/lever")->family, ==, "controls");
    g_assert_null(find_object(scene, "car/roof")->family);
    g_assert_true(glms_vec3_eqv(scene->bounds.high, XYZ(8, 1, 0)));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/model/formats", every_format_loads_upright);
    g_test_add_func("/model/up", any_axis_can_be_up);
    g_test_add_func("/model/gltf", gltf_keeps_names_and_materials);
    g_test_add_func("/model/families", families_are_inherited);
    g_test_add_func("/model/files", separate_files_are_found_or_named);
    g_test_add_func("/model/cuts", cuts_are_noticed);
    g_test_add_func("/model/typed", typed_obj_needs_no_last_line_end);
    g_test_add_func("/model/bad-input", bad_input_is_explained);
    g_test_add_func("/model/kinds", names_become_kinds);
    g_test_add_func("/model/folder", folder_furnishes_the_building);
    g_test_add_func("/model/inspect", inspect_lists_the_parts);
    g_test_add_func("/model/real", real_models_load);
    return g_test_run();
}
