// Every scenario, camera, shading model and occlusion technique together. With SIGHTLINE_GALLERY
// set to a folder, it also writes a contact sheet of each scenario there.
#include "base/text.h"
#include "harness/study/registries.h"
#include "harness/view/drawing.h"
#include "harness/window/offscreen.h"
#include "scenarios/scenario.h"
#include "tests/support/support.h"
#include "trials/protocol/shape.h"

#include <stdlib.h>
#include <string.h>

enum {
    AXES = 3,
    WIDTH = 160,
    HEIGHT = 120,
    VISIBLE_LEVELS = 6,
    VISIBLE_PIXELS = 10
};

static const char *const AXIS_NAMES[AXES] = {"camera", "occlusion", "shading"};
static const char SMALL[] =
    "bake.cells=300\nbake.samples=4\nbake.resolution=4\nshadows.resolution=256\n"
    "particles.count=200\nmolecule.base_pairs=6\nmolecule.detail=6\nmolecule.targets=20\nvolume."
    "size=32\n"
    "canyon.triangles=10000\ncity.blocks=3\ncity.traffic=0\ncity.parked=1\nbend.tolerance=20\n"
    "abstract.objects=80\n";

// An open box, with the part that it hides.
static const char MODEL[] =
    "o case\nv -2 -2 2\nv 2 -2 2\nv 2 2 2\nv -2 2 2\nv -2 -2 -2\nv 2 -2 -2\nv 2 2 -2\nv -2 2 -2\n"
    "f 1 2 3 4\nf 2 6 7 3\nf 6 5 8 7\nf 5 1 4 8\nf 5 6 2 1\n"
    "o core\nv -1 -1 1\nv 1 -1 1\nv 0 -1 -1\nv 0 1 0\nf 9 10 12\nf 10 11 12\nf 11 9 12\nf 9 11 "
    "10\n";

static const char SHAPES[] = "shape,x,y,z,size,dx,dy,dz,target\nbox,1,1,2,4\nsphere,0,0,-1,2,,,,1\n"
                             "box,0,-2,0,3\narrow,-3,0,0,0.5,0,4,0\ntube,3,3,3,0.5,-6,1,0\n";

static Renderer *renderer;

// NULL if `check` would refuse it.
static Image *draw(const Settings *settings, Scene *scene, GError **error) {
    if (!compositor_check(settings, scene, error))
        return NULL;
    g_autoptr(Compositor) compositor = compositor_new(renderer, scene, settings, error);
    g_assert_no_error(*error);
    Frame frame = {WIDTH, HEIGHT, scene->start, 0, {{WIDTH / 2.0f, HEIGHT / 2.0f}}};
    compositor_steer(compositor, &frame);
    return compositor_picture(compositor, &frame);
}

static bool differ_visibly(const Image *a, const Image *b) {
    int count = 0;
    for (int i = 0; i < 4 * WIDTH * HEIGHT; i++)
        count += abs(a->pixels[i] - b->pixels[i]) >= VISIBLE_LEVELS;
    return count >= 3 * VISIBLE_PIXELS;
}

static void write_sheet(const GPtrArray *pictures, int rows, const char *scenario) {
    int columns = (int)pictures->len / rows;
    g_autoptr(cairo_t) canvas = drawing_new(columns * (WIDTH + 2), rows * (HEIGHT + 2), 0.5);
    for (int i = 0; i < (int)pictures->len; i++) {
        int row = i % rows, column = i / rows;
        if (pictures->pdata[i])
            drawing_add_image(canvas, pictures->pdata[i], column * (WIDTH + 2), row * (HEIGHT + 2),
                              1);
    }
    g_autoptr(Image) sheet = drawing_to_image(canvas);
    g_autofree char *path = g_strdup_printf("%s/%s.png", g_getenv("SIGHTLINE_GALLERY"), scenario);
    g_assert_true(image_write_png(sheet, path, NULL));
}

static Settings *small_settings(Arena *arena, const char *scenario) {
    Settings *settings = arena_settings(arena, settings_new(registries_new(arena)->settings));
    g_assert_true(settings_from_lines(settings, SMALL, NULL));
    settings_put(settings, "scenario", scenario);
    settings_put(settings, "model.file", scratch_file("box.obj", MODEL));
    settings_put(settings, "model.targets", "core");
    settings_put(settings, "shapes.file", scratch_file("shapes.csv", SHAPES));
    settings_scale_unit(settings, "pixels", 0.25);
    return settings;
}

static void test_scenario(const void *scenario) {
    g_autoptr(Arena) arena = arena_new();
    Settings *settings = small_settings(arena, scenario);
    GError *cause = NULL;
    g_autoptr(Scene) scene = scene_create(settings, &cause);
    g_assert_no_error(cause);
    const char **values[AXES];
    int counts[AXES], strides[AXES], total = 1;
    for (int axis = 0; axis < AXES; total *= counts[axis++]) {
        values[axis] = arena_keep(
            arena, setting_choices(registry_find(settings_registry(settings), AXIS_NAMES[axis])),
            g_free);
        // One example stands for all own shading, and the gallery has none.
        int end = text_index(g_getenv("SIGHTLINE_GALLERY") ? "toon" : "gooch", values[axis]);
        counts[axis] = end > 0 ? end : (int)g_strv_length((char **)values[axis]);
        strides[axis] = total;
    }
    g_autoptr(GPtrArray) pictures = g_ptr_array_new_with_free_func((GDestroyNotify)image_free);
    for (int i = 0; i < total; i++) {
        for (int axis = 0; axis < AXES; axis++)
            settings_put(settings, AXIS_NAMES[axis],
                         values[axis][i / strides[axis] % counts[axis]]);
        const char *name =
            arena_format(arena, "%s, %s, %s", settings_text(settings, "camera"),
                         settings_text(settings, "occlusion"), settings_text(settings, "shading"));
        g_autoptr(GError) refusal = NULL;
        Image *picture = draw(settings, scene, &refusal);
        g_ptr_array_add(pictures, picture);
        if (settings_capable(settings, "camera", PARALLEL_RAYS) &&
            scene->navigation != NAVIGATION_ORBIT) {
            g_assert_null(picture);
        } else if (!picture) {
            g_test_message("%s: %s", name, refusal->message);
            g_assert_true(i > 0 && refusal->code == ERROR_INPUT);
            // Where the pinhole draws, so does every other camera.
            g_assert_null(pictures->pdata[i - i % counts[0]]);
            g_assert_false(g_str_equal(scenario, "abstract") ||
                           g_str_equal(scenario, "walkthrough"));
        }
        for (int axis = 0; picture && axis < AXES; axis++) {
            const Image *plain =
                pictures->pdata[i - i / strides[axis] % counts[axis] * strides[axis]];
            if (plain && plain != picture && !differ_visibly(picture, plain)) {
                g_test_message("its %s changes nothing: %s", AXIS_NAMES[axis], name);
                g_test_fail();
            }
        }
    }
    if (g_getenv("SIGHTLINE_GALLERY"))
        write_sheet(pictures, counts[0], scenario);
}

// A heading such as "Meshes: `model`, `shapes`" or "`camera: curved`, `piecewise`", as assignments.
static GPtrArray *assignments_in(Arena *arena, const char *heading) {
    GPtrArray *found = g_ptr_array_new();
    g_auto(GStrv) pieces = g_strsplit(heading, "`", -1);
    const char *name = "scenario";
    for (guint i = 1; i < g_strv_length(pieces); i += 2) {
        char *value = pieces[i], *colon = strstr(value, ": ");
        if (colon) {
            *colon = 0;
            name = value;
            value = colon + 2;
        }
        g_ptr_array_add(found, (gpointer)arena_format(arena, "%s=%s\n", name, value));
    }
    g_assert_cmpuint(found->len, >, 0);
    return found;
}

static void assert_cell(GHashTable *scenes, const char *row, const char *column, bool allowed) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GPtrArray) rows = assignments_in(arena, row), columns = assignments_in(arena, column);
    for (guint i = 0; i < rows->len * columns->len; i++) {
        Settings *settings = small_settings(arena, "abstract");
        const char *lines =
            arena_format(arena, "city.traffic=1\n%s%s", (char *)rows->pdata[i % rows->len],
                         (char *)columns->pdata[i / rows->len]);
        g_assert_true(settings_from_lines(settings, lines, NULL));
        const char *scenario = settings_text(settings, "scenario");
        if (!g_hash_table_contains(scenes, scenario))
            g_hash_table_insert(scenes, g_strdup(scenario), scene_create(settings, NULL));
        if (allowed != compositor_check(settings, g_hash_table_lookup(scenes, scenario), NULL))
            g_error("the manual is wrong about\n%s", lines);
    }
}

static void test_the_manuals_tables(void) {
    g_autofree char *page = NULL;
    g_assert_true(g_file_get_contents(source_path("docs/combinations.md"), &page, NULL, NULL));
    g_autoptr(GHashTable) scenes =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)scene_free);
    g_auto(GStrv) lines = g_strsplit(page, "\n", -1), headings = NULL;
    int tried = 0;
    for (char **line = lines; *line; line++) {
        if (g_str_has_prefix(*line, "| |")) {
            g_strfreev(headings);
            headings = g_strsplit(*line, "|", -1);
        }
        g_auto(GStrv) cells = g_strsplit(*line, "|", -1);
        for (int i = 0; headings && cells[i]; i++) {
            bool yes = g_str_equal(cells[i], " yes ");
            if (yes || g_str_equal(cells[i], " no ")) {
                assert_cell(scenes, cells[1], headings[i], yes);
                tried++;
            }
        }
    }
    g_assert_cmpint(tried, >, 60);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_autoptr(Offscreen) offscreen = offscreen_open(NULL);
    renderer = offscreen_renderer(offscreen);
    for (const Scenario *const *scenario = scenario_list; *scenario; scenario++) {
        g_autofree char *path = g_strconcat("/combinations/", (*scenario)->name, NULL);
        if (!((*scenario)->capabilities & MAKES_RASTER)) // which no technique touches
            g_test_add_data_func(path, (*scenario)->name, test_scenario);
    }
    g_test_add_func("/combinations/manual", test_the_manuals_tables);
    return g_test_run();
}
