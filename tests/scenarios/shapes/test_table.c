// Tables of shapes, against the geometry that their numbers describe.
#include "scenarios/scenario.h"
#include "scenarios/scene/data_space.h"
#include "tests/support/support.h"

#include <string.h>

static Scene *try_table(const char *table, const char *assignments, GError **error) {
    static SettingsRegistry *registry;
    if (!registry)
        scenarios_declare(registry = registry_new());
    g_autoptr(Settings) settings = settings_new(registry);
    const char *path = scratch_file("table.csv", table);
    settings_put(settings, "scenario", "shapes");
    settings_put(settings, "shapes.file", path);
    settings_put(settings, "particles.file", path);
    g_assert_true(settings_from_lines(settings, assignments, NULL));
    return scene_create(settings, error);
}

static Scene *from_table(const char *table, const char *assignments) {
    GError *error = NULL;
    Scene *scene = try_table(table, assignments, &error);
    g_assert_no_error(error);
    return scene;
}

static void assert_hit(const Scene *scene, int id, vec3s from, vec3s way, float distance) {
    g_assert_cmpfloat_with_epsilon(scene_object_hit(&scene->objects[id], from, way), distance,
                                   0.02);
}

static void test_solids(void) {
    g_autoptr(Scene) scene =
        from_table("Name,Shape,X,Y,Z,x2,y2,z2,radius,width,height,depth,ry,Color,target\n"
                   "ball,Sphere,5,0,0,,,,2,,,,,#00FF00,TRUE\n"
                   "brick,box,0,5,0,,,,,2,4,6,90,,\n"
                   "spike,cone,0,0,4,0,0,8,1,,,,,blue,0\n"
                   "pin,arrow,-20,0,0,-5,0,0,0.5,,,,,,\n",
                   "shapes.fit=none");
    assert_hit(scene, 0, ORIGIN, X_AXIS, 3);
    assert_hit(scene, 1, ORIGIN, Y_AXIS, 3);
    assert_hit(scene, 1, XYZ(-10, 5, 0), X_AXIS, 7);
    assert_hit(scene, 2, XYZ(-10, 0, 6), X_AXIS, 9.5f);
    assert_hit(scene, 3, ORIGIN, XYZ(-1, 0, 0), 5);
    g_assert_true(scene->objects[0].target && !scene->objects[2].target);
    g_assert_true(glms_vec3_eqv(scene->objects[0].colour, Y_AXIS));
    g_assert_cmpstr(scene->objects[1].name, ==, "brick");
    g_assert_cmpstr(scene->objects[1].kind, ==, "box");
}

static void test_graph(void) {
    g_autoptr(Scene) scene = from_table("name,x,y,z,from,to,radius\n,,,,a,b,1\n"
                                        "a,0,0,0,,,2\nb,0,30,0,,,2\n",
                                        "shapes.fit=none");
    assert_hit(scene, 0, XYZ(10, 15, 0), XYZ(-1, 0, 0), 9);
    g_assert_cmpfloat(scene->objects[0].mesh->bounds.high.y, ==, 30);
}

static void test_link_radius(void) {
    g_autoptr(Scene) scene = from_table("name,x,y,z,from,to\n,,,,a,b\na,0,0,0,,\nb,0,30,0,,\n",
                                        "shapes.fit=none\nshapes.radius=3\nshapes.link_radius=2");
    assert_hit(scene, 0, XYZ(10, 15, 0), XYZ(-1, 0, 0), 8);
    assert_hit(scene, 1, XYZ(10, 0, 0), XYZ(-1, 0, 0), 7);
}

// Heads 5 long are centred at 10 and 30, so going with the line one meets a flat base.
static void test_arrowheads(void) {
    g_autoptr(Scene) scene = from_table(
        "name,x,y,z\na,0,0,0\na,15,0,0\na,40,0,0\n",
        "shapes.fit=none\nshapes.shape=tube\nshapes.arrow_spacing=20\nshapes.arrow_radius=2");
    assert_hit(scene, 0, XYZ(0, 1, 0), X_AXIS, 7.5f);
    assert_hit(scene, 0, XYZ(20, 1, 0), X_AXIS, 7.5f);
    g_assert_cmpfloat_with_epsilon(scene_object_hit(scene->objects, XYZ(40, 1, 0), XYZ(-1, 0, 0)),
                                   10, 0.25);
}

static void test_edges(void) {
    g_autoptr(Scene) scene =
        from_table("shape,x,y,z,size\nbox,0,0,0,2\n", "shapes.fit=none\nshapes.edges=0.1");
    const Mesh *mesh = scene->objects[0].mesh;
    g_assert_cmpint(mesh->triangle_count, ==, 13 * 12);
    for (const Vertex *v = mesh->vertices; v < mesh->vertices + mesh->vertex_count; v++)
        g_assert_cmpint(v->colour[0], ==, glms_vec3_eq(glms_vec3_abs(v->position), 1) ? 255 : 0);
    g_assert_cmpfloat(scene_object_hit(scene->objects, XYZ(0.85f, 0, 5), XYZ(0, 0, -1)), <, 3.999);
    g_assert_cmpfloat(scene_object_hit(scene->objects, XYZ(0.75f, 0, 5), XYZ(0, 0, -1)), >, 3.999);
}

static void test_colour_range(void) {
    static const char table[] = "x,y,z\n0,0,0\n1,0,0\n2,0,0\n";
    g_autoptr(Scene) own = from_table(table, "shapes.colour=x");
    g_autoptr(Scene) ranged = from_table(table, "shapes.colour=x\nshapes.colour_range=-1,1");
    for (int i = 0; i < 3; i++)
        g_assert_true(glms_vec3_eqv(ranged->objects[i].colour, own->objects[MIN(i + 1, 2)].colour));
    g_autoptr(Scene) vast =
        from_table("x,y,z,v\n0,0,0,-1e308\n1,0,0,0\n2,0,0,1e308\n", "shapes.colour=v");
    for (int i = 0; i < 3; i++)
        g_assert_true(glms_vec3_eqv(vast->objects[i].colour, own->objects[i].colour));
    g_autoptr(GError) error = NULL;
    g_assert_null(try_table(table, "shapes.colour=x\nshapes.colour_range=1", &error));
    assert_contains(error->message, "needs two numbers");
}

// A mitred tube's volume is its section times its length, and is positive if it faces outwards.
static void test_polyline(void) {
    Random random = random_stream(1, "turns");
    g_autoptr(GString) table = g_string_new("name,x,y,z\nline,0,0,0\nline,0,0,0\n");
    double length = 0;
    for (int i = 1, y = 0, z = 0; i < 200; i++) {
        int up = random_below(&random, 9) - 4, out = random_below(&random, 9) - 4;
        g_string_append_printf(table, "line,%d,%d,%d\n", 10 * i, y += up, z += out);
        length += sqrt(100 + up * up + out * out);
    }
    g_autoptr(Scene) scene =
        from_table(table->str, "shapes.fit=none\nshapes.shape=tube\nshapes.radius=1");
    g_assert_cmpint(scene->object_count, ==, 1);
    const Mesh *mesh = scene->objects[0].mesh;
    double volume = 0;
    for (const uint32_t *corner = mesh->indices; corner < mesh->indices + 3 * mesh->triangle_count;
         corner += 3) {
        vec3s a = mesh->vertices[corner[0]].position;
        volume += glms_vec3_dot(
                      a, glms_vec3_cross(glms_vec3_sub(mesh->vertices[corner[1]].position, a),
                                         glms_vec3_sub(mesh->vertices[corner[2]].position, a))) /
                  6;
    }
    g_assert_cmpfloat_with_epsilon(volume / length, 3, 0.03); // the area of a dodecagon
}

static void test_named_columns(void) {
    const char *table = "id,PC1,PC2,PC3\na,100,2,3\nb,104,4,9\nc,101,0,5\n";
    g_autoptr(Scene) plot = from_table(
        table, "shapes.columns=PC1,PC2,PC3\nshapes.up=z\nshapes.fit=stretch\naxes.show=true");
    g_assert_cmpfloat(glms_vec3_distance(scene_object_centre(&plot->objects[1]), XYZ(50, 50, -50)),
                      <, 1e-3);
    g_assert_cmpfloat(glms_vec3_distance(scene_from_file(plot, XYZ(104, 4, 9)), XYZ(50, 50, -50)),
                      <, 1e-2);
    g_assert_cmpstr(plot->objects[5].name, ==, "z axis");
    g_autoptr(Scene) points = from_table(
        table,
        "scenario=particles\nparticles.columns=PC1,PC2,PC3\nparticles.radius=1\naxes.box=true");
    vec3s size = box_size(points->objects[0].mesh->bounds);
    g_assert_cmpfloat(glms_vec3_distance(size, XYZ(75, 75, 100)), <, 1.2);
}

static void test_refusals(void) {
    const char *const cases[][2] = {
        {"a,b,c\n1,2,3\n", "there is no column \"x\""},
        {"x,y,z\n", "there are no shapes"},
        {"x,y,z\n1,2,3\n1,,3\n", "table.csv:3: x is given, but not all three"},
        {"shape,x,y,z\nspere,1,2,3\n", "Did you mean \"sphere\"?"},
        {"x,y,z,radius\n1,2,3,-1\n", "table.csv:2: radius is -1"},
        {"x,y,z,colour\n1,2,3,gren\n", "table.csv:2: \"gren\" is no colour"},
        {"name,x,y,z\na,1,2,3\na,2,3,4\n", "line 2 is named \"a\" too"},
        {"name,x,y,z,from,to\na,1,2,3,,\n,,,,a,b\n", "is named \"b\""},
        {"shape,x,y,z\ntube,1,2,3\n", "only one point"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(try_table(cases[i][0], "", &error));
        assert_contains(error->message, cases[i][1]);
    }
    g_autoptr(GError) error = NULL;
    g_assert_null(
        try_table("x,y,z,radius\n9e5,9e5,9e5,0.001\n", "shapes.fit=none\naxes.show=true", &error));
    assert_contains(error->message, "too small to show");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/shapes/solids", test_solids);
    g_test_add_func("/shapes/graph", test_graph);
    g_test_add_func("/shapes/link-radius", test_link_radius);
    g_test_add_func("/shapes/arrowheads", test_arrowheads);
    g_test_add_func("/shapes/edges", test_edges);
    g_test_add_func("/shapes/colour-range", test_colour_range);
    g_test_add_func("/shapes/polyline", test_polyline);
    g_test_add_func("/shapes/named-columns", test_named_columns);
    g_test_add_func("/shapes/refusals", test_refusals);
    return g_test_run();
}
