// Compositing against rays cast on the processor, through slabs that cut through each other.
#include "scenarios/modelling/builder.h"
#include "shaders/occlusion/focus_context/translation.h"
#include "tests/shaders/occlusion/focus_context/fixtures.h"

enum {
    SIDE = 96,
    LENS_RADIUS = 25,
    FIRST_N = 3,
};

static const char *const strategy_words[] = {"all", "first-hit", "first-n n=3"};

typedef struct {
    uint32_t colour;
    double opacity;
    bool focus;
} Style;

typedef struct {
    Scene *scene;
    Style styles[MOST_BUFFERS];
    Strategy outside, inside;
} Trial;

// A slab for each family, and a graph that shows each in its own flat colour.
static char *make_trial(Trial *trial, int families, Random *random) {
    GString *graph = g_string_new(NULL);
    trial->scene = rig_empty_scene();
    trial->scene->background = XYZ(0.2f, 0.4f, 0.6f);
    for (int i = 0; i < families; i++) {
        SceneObject *slab = rig_add_box(trial->scene, ORIGIN, XYZ(9, 9, 0.3f), XYZ(1, 1, 1));
        slab->transform = placement_tumbled(
            random_point(random, (Box){XYZ(-1, -1, -13), XYZ(1, 1, -11)}), 1, random);
        slab->family = spell("f%d", i);
        Style *style = &trial->styles[i];
        style->colour = (uint32_t)random_below(random, 1 << 24);
        style->opacity = (3 + random_below(random, 5)) / 10.0;
        style->focus = i % 3 == 1;
        g_string_append_printf(
            graph, "f%d = buffer f%d role=%s; show f%d colour=#%06x opacity=0.%.0f\n", i, i,
            style->focus ? "focus" : "context", i, style->colour, 10 * style->opacity);
    }
    g_string_append_printf(graph, "glass = lens radius=%d; compose %s inside=glass; compose %s",
                           LENS_RADIUS, strategy_words[trial->inside],
                           strategy_words[trial->outside]);
    return g_string_free(graph, FALSE);
}

// The objects along a pixel's ray, nearest first, as the digits of a number.
static uint64_t order_at(const Scene *scene, const Frame *frame, int x, int y) {
    float distances[MOST_BUFFERS];
    for (int i = 0; i < scene->object_count; i++)
        distances[i] = scene_object_hit(&scene->objects[i], ORIGIN, rig_ray(scene, frame, x, y));
    uint64_t order = 0;
    for (int turn = 0; turn < scene->object_count; turn++) {
        int farthest = -1;
        for (int i = 0; i < scene->object_count; i++)
            if (isfinite(distances[i]) && (farthest < 0 || distances[i] > distances[farthest]))
                farthest = i;
        if (farthest < 0)
            break;
        order = order << 4 | (uint64_t)(farthest + 1);
        distances[farthest] = INFINITY;
    }
    return order;
}

// Adds each object's share of the pixel to `shares`.
static vec3s blend(const Trial *trial, uint64_t order, Strategy strategy, double *shares) {
    vec3s colour = ORIGIN;
    double light = 1;
    for (int all = 0, context = 0; order; order >>= 4, all++) {
        int id = (int)(order & 15) - 1;
        Style style = trial->styles[id];
        context += !style.focus;
        if ((strategy == STRATEGY_FIRST_N && all >= FIRST_N) ||
            (strategy == STRATEGY_FIRST_HIT && !style.focus && context > 1))
            continue;
        shares[id] += light * style.opacity;
        colour = glms_vec3_muladds(colour_from_hex(style.colour), light * style.opacity, colour);
        light *= 1 - style.opacity;
    }
    return glms_vec3_muladds(trial->scene->background, light, colour);
}

static void compare(int families, Strategy outside, Strategy inside) {
    Random random = random_stream((uint64_t)families, "slabs");
    Trial trial = {.outside = outside, .inside = inside};
    g_autofree char *graph = make_trial(&trial, families, &random);
    g_autoptr(Scene) scene = trial.scene;
    g_autoptr(Compositor) compositor = graph_compositor(scene, graph);
    Frame frame = {SIDE, SIDE, scene->start, 0, {{40, 55}}};
    g_autoptr(Image) picture = compositor_picture(compositor, &frame);
    g_autoptr(GHashTable) orders = g_hash_table_new(NULL, NULL);
    double shares[MOST_BUFFERS] = {0};
    int wrong = 0;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            uint64_t order = order_at(scene, &frame, x, y);
            g_hash_table_add(orders, GSIZE_TO_POINTER(order));
            bool in_lens =
                hypot(x + 0.5 - frame.pointer.x, y + 0.5 - frame.pointer.y) < LENS_RADIUS;
            vec3s expected = blend(&trial, order, in_lens ? inside : outside, shares);
            vec3s error = glms_vec3_sub(expected, colour_from_hex(colour_at(picture, x, y)));
            wrong += glms_vec3_max(glms_vec3_abs(error)) > 2.0f / 255;
        }
    g_test_message("%d families: %u orders, %d pixels differ", families, g_hash_table_size(orders),
                   wrong);
    g_assert_cmpuint(g_hash_table_size(orders), >, (guint)(families * families));
    // The rasteriser moves corners to a 256th of a pixel, which decides a few pixels on edges.
    g_assert_cmpint(wrong, <=, families);
    g_autofree ObjectVisibility *visibilities = rig_visibility(compositor, scene, &frame);
    for (int id = 0; id < families; id++)
        g_assert_cmpfloat_with_epsilon(visibilities[id].pixels * visibilities[id].share, shares[id],
                                       2 + 0.02 * shares[id]);
}

static void matches_the_reference(void) {
    compare(3, STRATEGY_ALL, STRATEGY_ALL);
    compare(5, STRATEGY_FIRST_N, STRATEGY_ALL);
    compare(8, STRATEGY_ALL, STRATEGY_FIRST_HIT);
    compare(MOST_BUFFERS, STRATEGY_FIRST_HIT, STRATEGY_FIRST_N);
}

// A network of comparisons that sorts every row of zeros and ones sorts anything.
static void every_network_sorts(void) {
    g_autoptr(Settings) settings = rig_settings("");
    g_autoptr(GString) text = g_string_new(NULL);
    for (int count = 1; count <= MOST_BUFFERS; count++) {
        g_string_append_printf(text, "b%d = buffer context; show b%d\n", count, count);
        g_autoptr(Graph) graph = graph_parse(text->str, NOWHERE, settings, NULL);
        g_autofree char *code = translate_composition(graph);
        int pairs[64][2], pair_count = 0;
        for (char *call = code; (call = strstr(call, "order(sorted")); pair_count++) {
            pairs[pair_count][0] = (int)strtol(call + strlen("order(sorted"), &call, 10);
            pairs[pair_count][1] = (int)strtol(call + strlen(", sorted"), &call, 10);
        }
        for (unsigned row = 0; row < 1u << count; row++) {
            unsigned bits = row;
            for (int i = 0; i < pair_count; i++)
                if (!(bits >> pairs[i][0] & 1) && bits >> pairs[i][1] & 1)
                    bits ^= 1u << pairs[i][0] | 1u << pairs[i][1];
            g_assert_cmpuint(bits & (bits + 1), ==, 0);
        }
    }
}

// A target between two boxes of the context, each wider than the one before.
static Scene *sandwich(void) {
    Scene *scene = rig_empty_scene();
    rig_add_box(scene, XYZ(0, 0, -10), XYZ(2, 2, 1), XYZ(0, 1, 0));
    rig_add_box(scene, XYZ(0, 0, -20), XYZ(10, 10, 1), XYZ(1, 0, 0))->target = true;
    rig_add_box(scene, XYZ(0, 0, -30), XYZ(30, 30, 1), XYZ(0, 0, 1));
    return scene;
}

static void places_and_tests_decide_what_leads(void) {
    const struct {
        const char *graph;
        uint32_t middle;
        int picked;
    } cases[] = {
        {"show focus colour=red; show context colour=blue", 0x0000ff, 0},
        {"show focus colour=red; show context colour=blue place=behind", 0xff0000, 1},
        {"show focus colour=red place=front; show context colour=blue", 0xff0000, 1},
        {"c = buffer context test=farthest; show c colour=blue; show focus colour=red", 0xff0000,
         1},
        {"c = buffer context test=farthest; show c colour=blue", 0x0000ff, 2},
        {"show context colour=blue; show context colour=red", 0xff0000, 0},
        {"show focus colour=red; show context colour=blue; l = lens context; discard l", 0xff0000,
         1},
        // What no leaf shows is still the first hit, and what is discarded is not.
        {"c = buffer context test=farthest; show c colour=blue; l = lens context; show l.context\n"
         "compose first-hit",
         0x000000, -1},
        {"c = buffer context test=farthest; show c colour=blue; l = lens context; show l.context\n"
         "compose first-hit; discard l",
         0x0000ff, 2},
    };
    g_autoptr(Scene) scene = sandwich();
    Frame frame = square_frame(scene, 32);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Compositor) compositor = graph_compositor(scene, cases[i].graph);
        g_autoptr(Image) picture = compositor_picture(compositor, &frame);
        g_assert_cmphex(colour_at(picture, 16, 16), ==, cases[i].middle);
        if (i % 4 == 0 || cases[i].picked < 0)
            g_assert_cmpint(compositor_pick(compositor, &frame, frame.pointer), ==,
                            cases[i].picked);
    }
}

static void a_click_goes_through_a_line(void) {
    g_autoptr(Scene) scene = sandwich();
    g_autoptr(Compositor) compositor =
        rig_compositor(scene, "occlusion=focus-context focus.edge_colour=white");
    Frame frame = square_frame(scene, 100);
    g_autoptr(Image) picture = compositor_picture(compositor, &frame);
    g_assert_cmphex(colour_at(picture, 58, 50), ==, 0xffffff);
    g_assert_cmpint(compositor_pick(compositor, &frame, XY(58, 50)), ==, 1);
    g_autofree ObjectVisibility *visibilities = rig_visibility(compositor, scene, &frame);
    g_assert_cmpint(visibilities[1].pixels, ==, 44 * 44 - (18 * 18 - 14 * 14));
}

static void glass_shows_its_own_family_behind_it(void) {
    g_autoptr(Scene) scene = sandwich();
    scene->objects[0].opacity = 0.25f;
    scene->objects[1].target = false;
    Frame frame = square_frame(scene, 48);
    g_autoptr(Compositor) plain = rig_compositor(scene, "");
    g_autoptr(Compositor) compositor = graph_compositor(scene, "show context");
    g_autoptr(Image) expected = compositor_picture(plain, &frame);
    g_autoptr(Image) picture = compositor_picture(compositor, &frame);
    g_assert_cmpint(rig_differences(expected, picture, 0, 0, 2), ==, 0);
    g_autofree ObjectVisibility *truth = rig_visibility(plain, scene, &frame);
    g_autofree ObjectVisibility *visibilities = rig_visibility(compositor, scene, &frame);
    for (int id = 0; id < 3; id++) {
        g_assert_cmpint(visibilities[id].pixels, ==, truth[id].pixels);
        g_assert_cmpfloat_with_epsilon(visibilities[id].share, truth[id].share, 0.01);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/compositing/reference", matches_the_reference);
    g_test_add_func("/compositing/networks", every_network_sorts);
    g_test_add_func("/compositing/places", places_and_tests_decide_what_leads);
    g_test_add_func("/compositing/click", a_click_goes_through_a_line);
    g_test_add_func("/compositing/glass", glass_shows_its_own_family_behind_it);
    return rig_run();
}
