// What `check` says of filter graphs, and where the work of one is done.
#include "shaders/occlusion/focus_context/presets.h"
#include "shaders/occlusion/focus_context/regions.h"
#include "tests/shaders/occlusion/focus_context/fixtures.h"

static void mistakes_are_explained(void) {
    const char *const cases[][2] = {
        {"show focus\na = edges b\nb = lens a",
         "line 2 of focus.graph: the graph has a cycle: a needs b needs a"},
        {"a = footprint context of=a; show a", "cycle: a needs a"},
        {"lines = edges context\n\n# one; two\nshow line",
         "line 4 of focus.graph: unknown node \"line\". Did you mean \"lines\"?"},
        {"a = egdes context", "Did you mean \"edges\"?"},
        {"show focus color=red", "Did you mean \"colour\"?"},
        {"show focus colour=#12345", "is no colour"},
        {"show focus outline=pink", "is no colour"},
        {"show focus opacity=2", "outside its range"},
        {"show focus opacity=", "lacks a side"},
        {"show focus.context", "no sides"},
        {"a = lens; show a.inside", "no side of a filter"},
        {"a = lens; a = lens", "already"},
        {"edges context", "no name"},
        {"a = edges context", "shows nothing"},
        {"a = depth video; show a", "the video has colours, but no depth"},
        {"show video place=sorted", "no depth to be sorted by"},
        {"a = id context is=\"cone", "quote is not closed"},
        {"show focus; compose nearest", "one strategy"},
        {"a = buffer seats\nshow a", "line 1 of focus.graph: no object has the family \"seats\""},
        {"show a\na = id context is=giraffe", "line 2 of focus.graph: the pattern \"giraffe\""},
    };
    g_autoptr(Settings) settings = rig_settings("occlusion=focus-context abstract.objects=5");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        settings_put(settings, "focus.graph", cases[i][0]);
        assert_contains(refusal_of(settings), cases[i][1]);
    }
    g_autoptr(GString) many = g_string_new(NULL);
    for (int i = 0; i <= MOST_BUFFERS; i++)
        g_string_append_printf(many, "b%d = buffer context\n", i);
    settings_put(settings, "focus.graph", many->str);
    assert_contains(refusal_of(settings), "line 13 of focus.graph: there are more than 12 buffers");
    // The source that it names is the node too many.
    g_string_truncate(many, 0);
    for (int i = 0; i < MOST_NODES; i++)
        g_string_append(many, i == 2 ? "show context\n" : "compose all\n");
    settings_put(settings, "focus.graph", many->str);
    assert_contains(refusal_of(settings), "line 3 of focus.graph: the graph has more than 96");
    assert_refusal("occlusion=focus-context focus.graph=x focus.preset=lens", "no effect beside");
    assert_refusal("occlusion=focus-context focus.colour=puce",
                   "focus.colour: \"puce\" is no colour");
    assert_refusal("occlusion=focus-context focus.preset=lens focus.lens_object=giraffe",
                   "in focus.lens_object matches nothing");
}

static void check_names_the_line_of_the_protocol(void) {
    const char *const cases[][2] = {
        {"a = edges b\n        b = edges a", "study.yaml:11: the graph has a cycle"},
        {"a = edges context\n        show b", "study.yaml:12: unknown node \"b\""},
        {"a = edges context\n        b = buffer cabin", "study.yaml:12: no object has the family"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *path = scratch_file(
            "study.yaml",
            spell("title: Graphs\nsettings: {tasks: [count-targets], occlusion: focus-context}\n"
                  "factors:\n  style:\n    one: {focus.preset: naive}\n    two:\n"
                  "      focus.graph: |\n\n        # it's a comment\n        show focus\n        "
                  "%s\n",
                  cases[i][0]));
        g_auto(Outcome) outcome = run_program("sightline", "check", path);
        g_assert_cmpint(outcome.status, ==, 2);
        assert_contains(outcome.err, cases[i][1]);
    }
}

static void no_preset_is_refused(void) {
    for (int scene = 0; scene < 2; scene++) {
        const char *scenario = scene ? "scenario=walkthrough" : "scenario=abstract";
        g_autoptr(Scene) made = rig_scene(scenario);
        for (const char *const *preset = focus_settings[0].choices; *preset; preset++)
            for (int edges = 0; edges < 4; edges++) {
                g_autoptr(Settings) settings =
                    rig_settings(spell("%s occlusion=focus-context focus.preset=%s focus.edges=%s "
                                       "focus.strategy=first-n "
                                       "focus.lens_strategy=first-hit focus.colour=red",
                                       scenario, *preset, focus_settings[3].choices[edges]));
                g_autoptr(GError) error = NULL;
                renderer_check_scene(settings, made, &error);
                g_assert_no_error(error);
            }
    }
}

static void assert_area(PixelRect area, PixelRect expected) {
    g_assert_cmpmem(&area, sizeof area, &expected, sizeof expected);
}

static void filters_work_only_where_needed(void) {
    g_autoptr(Settings) settings = rig_settings("focus.lens_radius=9");
    g_autoptr(Graph) graph = graph_parse("a = buffer a; b = buffer b\n"
                                         "early = edges a; glass = lens early; show glass\n"
                                         "over = footprint a of=b; late = edges over; show late\n"
                                         "all = edges a b; show all; unused = edges a",
                                         NOWHERE, settings, NULL);
    g_autofree Regions *regions = g_new0(Regions, 1);
    regions->buffers[0] = (PixelRect){10, 10, 90, 50};
    regions->buffers[1] = (PixelRect){60, 40, 70, 80};
    regions_find(regions, graph, &(Frame){100, 100, .pointer = {{30, 55}}});
    assert_area(regions->needed[2][0], (PixelRect){19, 34, 41, 50});
    assert_area(regions->needed[6][0], (PixelRect){60, 40, 70, 50});
    assert_area(regions->needed[8][1], regions->buffers[1]);
    g_assert_cmpint(graph->mask_count, ==, 4);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/graph/mistakes", mistakes_are_explained);
    g_test_add_func("/graph/lines", check_names_the_line_of_the_protocol);
    g_test_add_func("/graph/presets", no_preset_is_refused);
    g_test_add_func("/graph/regions", filters_work_only_where_needed);
    return rig_run();
}
