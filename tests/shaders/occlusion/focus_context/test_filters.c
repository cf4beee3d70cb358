// Each filter and style, on scenes whose pictures follow from geometry.
#include "scenarios/modelling/shapes.h"
#include "tests/shaders/occlusion/focus_context/fixtures.h"

enum {
    SIDE = 120,
    RED = 0xff0000,
    BLUE = 0x0000ff,
    WHITE = 0xffffff,
};

// Three boxes side by side, which look alike in size: near and red, middling and green, far and
// blue. The pixels (20, 60), (60, 60) and (100, 60) show them.
static Scene *three_boxes(void) {
    Scene *scene = rig_empty_scene();
    for (int i = 0; i < 3; i++) {
        float depth = 10.0f * (i + 1);
        SceneObject *box =
            rig_add_box(scene, XYZ(0.385f * (i - 1) * depth, 0, -depth),
                        XYZ(0.25f * depth, 0.25f * depth, 0.001f), XYZ(i == 0, i == 1, i == 2));
        box->family = g_intern_string(i ? "others" : "first");
    }
    return scene;
}

static void filters_split_the_boxes(void) {
    const struct {
        const char *filter, *picked;
    } cases[] = {
        {"family context is=first", "100"},
        {"id context is=1-2", "011"},
        {"id context is=0, box-2", "101"},
        {"colour context low=#004000 high=#40ff40", "010"},
        {"depth context near=19.9 far=20.1", "010"},
        {"lens context radius=10 at=0.85,0.5", "001"},
        {"footprint context of=one; one = buffer objects=box-1", "010"},
        {"id deep.focus is=0-1; deep = depth context near=15", "010"},
        {"colour deep.context low=#400000; deep = depth context near=25", "100"},
    };
    g_autoptr(Scene) scene = three_boxes();
    Frame frame = square_frame(scene, SIDE);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Compositor) compositor =
            graph_compositor(scene, spell("show split colour=red; split = %s", cases[i].filter));
        // A visibility pass comes first, as it must not depend on a picture having been drawn.
        g_autofree ObjectVisibility *visibilities =
            strstr(cases[i].filter, "colour") ? rig_visibility(compositor, scene, &frame) : NULL;
        g_autoptr(Image) picture = compositor_picture(compositor, &frame);
        for (int box = 0; box < 3; box++) {
            bool picked = cases[i].picked[box] == '1';
            g_assert_cmphex(colour_at(picture, 20 + 40 * box, 60), ==, picked ? RED : 0);
            g_assert_true(!visibilities || (visibilities[box].pixels > 0) == picked);
        }
    }
}

static void a_lens_acts_on_its_families_alone(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    rig_add_box(scene, XYZ(-10, 0, -10), XYZ(20, 40, 0.001f), XYZ(1, 1, 1));
    rig_add_box(scene, XYZ(10, 0, -10), XYZ(20, 40, 0.001f), XYZ(1, 1, 1))->target = true;
    for (int square = 0; square < 2; square++) {
        g_autoptr(Compositor) compositor =
            graph_compositor(scene, spell("l = lens context radius=20 shape=%s; show l colour=red\n"
                                          "show l.context focus colour=blue",
                                          square ? "square" : "circle"));
        Frame frame = {SIDE, SIDE, scene->start, 0, {{60, 30}}};
        g_autoptr(Image) picture = compositor_picture(compositor, &frame);
        g_assert_cmpfloat_with_epsilon(count_colour(picture, RED), (square ? 2 : G_PI / 2) * 400,
                                       8);
        g_assert_cmphex(colour_at(picture, 55, 15), ==, RED);
        g_assert_cmpint(count_colour(picture, RED) + count_colour(picture, BLUE), ==, SIDE * SIDE);
    }
}

static void a_footprint_knows_what_is_behind(void) {
    g_autoptr(Scene) scene = three_boxes();
    rig_add_box(scene, XYZ(0, 0, -15), XYZ(40, 40, 0.001f), XYZ(1, 1, 1))->target = true;
    g_autoptr(Image) picture =
        graph_picture(scene,
                      "a = footprint context of=focus where=behind; show a colour=red\n"
                      "b = footprint context of=focus where=in-front; show b colour=blue",
                      SIDE);
    g_assert_cmphex(colour_at(picture, 20, 60), ==, BLUE);
    g_assert_cmphex(colour_at(picture, 100, 60), ==, RED);
}

// Two quadrilaterals that fill the picture and meet, or seem to, down its middle.
static Scene *two_halves(float step, float fold, uint32_t right_colour, bool apart) {
    Scene *scene = rig_empty_scene();
    Builder builder = builder_start(0);
    for (int side = 0; side < 2; side++) {
        float inner = -10 - side * step, left = side ? 0 : -30, right = side ? 30 : 0;
        // The whole is slanted, which no cue may take for an edge.
        float z[] = {inner - 0.3f * left, inner - (0.3f - fold) * right};
        builder.colour = side ? right_colour : WHITE;
        shape_polygon(&builder, POINTS(XYZ(left, -60, z[0]), XYZ(right, -60, z[1]),
                                       XYZ(right, 60, z[1]), XYZ(left, 60, z[0])));
        if (side || apart) {
            g_autoptr(Mesh) mesh = builder_finish(&builder);
            scene_add(scene, mesh, NULL, "half-%d", side);
        }
        if (!side && apart)
            builder = builder_start(0);
    }
    return scene;
}

static void each_cue_finds_its_own_edges(void) {
    const char *const *cues = CHOICES("depth step=0.05", "normals", "colour contrast=0.4", "id");
    for (int edge = 0; edge < 4; edge++) {
        g_autoptr(Scene) scene =
            two_halves(edge == 0 ? 2 : 0, edge == 1 ? 1 : 0, edge == 2 ? BLUE : WHITE, edge == 3);
        for (int cue = 0; cue < 4; cue++) {
            g_autoptr(Image) picture = graph_picture(
                scene, spell("e = edges context width=3 from=%s; show e colour=red", cues[cue]),
                SIDE);
            g_assert_cmpint(count_colour(picture, RED), ==, cue == edge ? 3 * SIDE : 0);
            g_assert_cmphex(colour_at(picture, 59, 60), ==, cue == edge ? RED : 0);
        }
    }
}

static void curvature_tells_balls_apart(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    for (int i = 0; i < 2; i++) { // they look alike in size
        Builder builder = builder_start(64);
        float radius = i ? 3 : 2;
        shape_ellipsoid(&builder, XYZ((i ? 1.4f : -1.4f) * radius, 0, -5 * radius),
                        XYZ(radius, radius, radius));
        g_autoptr(Mesh) mesh = builder_finish(&builder);
        scene_add(scene, mesh, NULL, "ball-%d", i);
    }
    g_autoptr(Image) picture = graph_picture(
        scene, "c = curvature context radius=2.45; show c colour=red; show c.context colour=blue",
        SIDE);
    for (int offset = -12; offset <= 12; offset += 3) {
        g_assert_cmphex(colour_at(picture, 30 + offset, 60 + offset / 2), ==, RED);
        g_assert_cmphex(colour_at(picture, 90 + offset, 60 + offset / 2), ==, BLUE);
    }
}

static void styles_follow_their_formulas(void) {
    g_autoptr(Scene) scene = three_boxes();
    g_autoptr(Image) own = graph_picture(scene, "show context", SIDE);
    double green = rig_pixel(own, 60, 60)[1], other = rig_pixel(own, 60, 60)[0];
    double luma = 0.587 * green + 0.413 * other, level = 0.35 * 255 + 0.85 * luma;
    const struct {
        const char *style;
        double red, green;
    } cases[] = {
        {"opacity=0.5", other / 2, green / 2},
        {"saturation=0", luma, luma},
        {"brightness=0.5", (other + 255) / 2, (green + 255) / 2},
        {"tone=red", level, 0},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Image) picture =
            graph_picture(scene, spell("show context %s", cases[i].style), SIDE);
        g_assert_cmpfloat_with_epsilon(rig_pixel(picture, 60, 60)[0], cases[i].red, 2);
        g_assert_cmpfloat_with_epsilon(rig_pixel(picture, 60, 60)[1], cases[i].green, 2);
    }
    // Each box is 26 pixels a side.
    g_autoptr(Image) outlined =
        graph_picture(scene, "show context colour=blue outline=white width=2", SIDE);
    g_assert_cmpint(count_colour(outlined, BLUE), ==, 3 * 22 * 22);
    g_assert_cmpint(count_colour(outlined, WHITE), ==, 3 * (26 * 26 - 22 * 22));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/filters/splits", filters_split_the_boxes);
    g_test_add_func("/filters/lens", a_lens_acts_on_its_families_alone);
    g_test_add_func("/filters/footprint", a_footprint_knows_what_is_behind);
    g_test_add_func("/filters/edges", each_cue_finds_its_own_edges);
    g_test_add_func("/filters/curvature", curvature_tells_balls_apart);
    g_test_add_func("/filters/styles", styles_follow_their_formulas);
    return rig_run();
}
