#include "scenarios/canyon/height_map.h"
#include "scenarios/scene/route.h"
#include "tests/scenarios/landscapes.h"
#include "tests/support/bytes.h"

#include <png.h>

static float ground_height(const Scene *scene, float x, float z) {
    const float above = 4000;
    float nearest = INFINITY;
    for (int i = 0; i < scene->object_count; i++)
        if (g_str_has_prefix(scene->objects[i].name, "ground"))
            nearest = fminf(nearest,
                            scene_object_hit(&scene->objects[i], XYZ(x, above, z), XYZ(0, -1, 0)));
    return above - nearest;
}

static int ground_triangles(const Scene *scene) {
    int total = 0;
    for (int i = 0; i < scene->object_count; i++) {
        g_assert_cmpint(scene->objects[i].mesh->triangle_count, <=, 2048);
        if (g_str_has_prefix(scene->objects[i].name, "ground"))
            total += scene->objects[i].mesh->triangle_count;
    }
    return total;
}

static void test_gorge(void) {
    for (int seed = 1; seed <= 3; seed++) {
        g_autoptr(Scene) scene = rig_scene(rig_settings(
            "scenario=canyon canyon.bends=4 canyon.triangles=20000 canyon.markers=10 seed=%d",
            seed));
        g_assert_cmpint(ground_triangles(scene), >=, 20000);
        g_assert_cmpint(ground_triangles(scene), <, 20400);
        const Route *route = scene_route(scene);
        for (int i = 1; i <= 10; i++) {
            vec3s place = scene_object_centre(&scene->objects[scene->object_count - 11 + i]);
            g_assert_cmpfloat_with_epsilon(route_nearest(route, place), route->length * i / 10,
                                           0.1);
            g_assert_cmpfloat(ground_height(scene, place.x, place.z), <, 0); // under water
            g_assert_cmpfloat(ground_height(scene, place.x + 90, place.z), >,
                              2 * scene->start.position.y);
        }
    }
}

// libpng marks 16-bit pictures as linear, which a reader that converts gamma would act on.
static const char *write_png(const char *name, int width, int height, png_uint_32 format,
                             const void *pixels) {
    png_image png = {
        .version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = format};
    g_assert_true(png_image_write_to_file(&png, scratch_path(name), 0, pixels, 0, NULL));
    return scratch_path(name);
}

static void test_height_map(void) {
    const uint16_t levels[] = {1000, 1001, 1002, 2000, 300, 65535};
    const char *path = write_png("land.png", 3, 2, PNG_FORMAT_LINEAR_Y, levels);
    g_autofree HeightMap *map = height_map_read(path, NULL);
    for (size_t i = 0; i < sizeof levels / sizeof(uint16_t); i++)
        g_assert_cmpfloat(map->levels[i], ==, ((const uint16_t *)levels)[i]);
    g_autoptr(Scene) scene = rig_scene(rig_settings(
        "scenario=canyon canyon.file=%s canyon.cell=10 canyon.height_scale=0.01", path));
    g_assert_cmpint(ground_triangles(scene), ==, 4);
    g_assert_cmpfloat_with_epsilon(ground_height(scene, -9.999f, -4.999f), 10, 0.02); // north-west
    g_assert_cmpfloat_with_epsilon(ground_height(scene, -9.999f, 4.999f), 20, 0.02);
    g_assert_cmpfloat(scene->objects[0].mesh->vertices[0].normal.y, >, 0);
    g_autofree HeightMap *grey = height_map_read(
        write_png("grey.png", 2, 2, PNG_FORMAT_RGB, (uint8_t[12]){7, 7, 7, 200, 200, 200}), NULL);
    g_assert_cmpint(grey->levels[1], ==, 200);
}

// A picture of 3 x 3 pixels in which the pixel at place i has the level i, as far as its bits go.
static const char *write_counting(int type, int bits, int interlace, int colours) {
    FILE *file = fopen(scratch_path("form.png"), "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, 3, 3, bits, type, interlace, 0, 0);
    png_set_check_for_invalid_index(png, 0);
    png_color palette[9];
    for (int i = 0; i < 9; i++)
        palette[i] = (png_color){20 * i, 20 * i, 20 * i};
    if (type == PNG_COLOR_TYPE_PALETTE)
        png_set_PLTE(png, info, palette, colours);
    size_t width = bits == 16 ? 2 : 1, pixel = width * png_get_channels(png, info);
    uint8_t bytes[9 * 8] = {0};
    for (size_t at = width - 1; at < 9 * pixel; at += width)
        bytes[at] = at / pixel % (1 << bits);
    png_set_rows(png, info, (png_bytep[]){bytes, bytes + 3 * pixel, bytes + 6 * pixel});
    png_write_png(png, info, PNG_TRANSFORM_PACKING, NULL);
    png_destroy_write_struct(&png, &info);
    fclose(file);
    return scratch_path("form.png");
}

// All fifteen pairs of colour type and depth that PNG allows.
static void test_every_form(void) {
    static const int forms[][3] = {{PNG_COLOR_TYPE_GRAY, 1, 16},
                                   {PNG_COLOR_TYPE_PALETTE, 1, 8},
                                   {PNG_COLOR_TYPE_GRAY_ALPHA, 8, 16},
                                   {PNG_COLOR_TYPE_RGB, 8, 16},
                                   {PNG_COLOR_TYPE_RGB_ALPHA, 8, 16}};
    for (size_t form = 0; form < G_N_ELEMENTS(forms); form++)
        for (int bits = forms[form][1]; bits <= forms[form][2]; bits *= 2)
            for (int interlace = 0; interlace < 2; interlace++) {
                int type = forms[form][0], step = type == PNG_COLOR_TYPE_PALETTE ? 20 : 1;
                g_autofree HeightMap *map =
                    height_map_read(write_counting(type, bits, interlace, MIN(9, 1 << bits)), NULL);
                for (int i = 0; i < 9; i++)
                    g_assert_cmpfloat(map->levels[i], ==, i % (1 << bits) * step);
            }
}

static void assert_refused(const char *path, const char *message) {
    rig_refuses(NULL, rig_settings("scenario=canyon canyon.file=%s", path), message);
}

static void test_bad_maps(void) {
    static const uint8_t zeros[2 * (HEIGHT_MAP_LONGEST_SIDE + 1)];
    assert_refused(write_png("wide.png", HEIGHT_MAP_LONGEST_SIDE + 1, 2, PNG_FORMAT_GRAY, zeros),
                   "8193 x 2 pixels");
    assert_refused(write_png("line.png", 9, 1, PNG_FORMAT_GRAY, zeros), "9 x 1 pixels");
    assert_refused(write_png("photo.png", 2, 2, PNG_FORMAT_RGB, (uint8_t[12]){[4] = 9}),
                   "1, 0 has a colour");
    assert_refused(write_counting(PNG_COLOR_TYPE_PALETTE, 8, 0, 8), "not in its palette");
    assert_refused(scratch_file("text.png", "heights"), "not a PNG");
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_assert_true(g_file_get_contents(write_png("whole.png", 8, 8, PNG_FORMAT_LINEAR_Y, zeros),
                                      &bytes, &size, NULL));
    for (size_t length = 8; length < size; length++)
        assert_refused(scratch_bytes("cut.png", bytes, length), "cut short");
}

static void test_st_helens(void) {
    const char *path = shared_path("data/scenes/terrain/st_helens_metres_16bit.png");
    if (!path)
        return;
    g_autoptr(Scene) scene =
        rig_scene(rig_settings("scenario=canyon canyon.file=%s canyon.markers=0", path));
    g_assert_cmpint(ground_triangles(scene), ==, 2 * 316 * 459);
    g_assert_true(glms_vec3_eqv(box_size(scene->bounds), XYZ(316 * 30, 2543 - 694, 459 * 30)));
    g_assert_cmpfloat(scene->bounds.low.y, ==, 694);
    const Route *route = scene_route(scene);
    for (int i = 0; i <= 100; i++) {
        vec3s place = route_point(route, route->length * i / 100);
        float ground = ground_height(scene, place.x, place.z);
        g_assert_cmpfloat(ground, <, MIN(place.y - 50, 1600));
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/canyon/gorge", test_gorge);
    g_test_add_func("/canyon/height-map", test_height_map);
    g_test_add_func("/canyon/every-form", test_every_form);
    g_test_add_func("/canyon/bad-maps", test_bad_maps);
    g_test_add_func("/canyon/st-helens", test_st_helens);
    return rig_run();
}
