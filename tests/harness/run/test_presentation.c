// What a participant sees, set against the scene as the renderer alone draws it.
#include "harness/run/presentation.h"
#include "harness/view/preview.h"
#include "harness/window/offscreen.h"
#include "tests/support/support.h"

#include <string.h>

static Renderer *renderer;

// `assignments` are as for --set, separated by spaces.
static Trial *set_up(Arena *arena, const char *assignments) {
    g_auto(GStrv) words = g_strsplit(assignments, " ", -1);
    GError *error = NULL;
    Previews previews;
    previews_list(arena, NULL, NULL, NULL, words, &previews, &error);
    g_assert_no_error(error);
    Trial *trial = preview_trial(previews.previews, previews.strings, &error);
    g_assert_no_error(error);
    return arena_keep(arena, trial, (GDestroyNotify)trial_free);
}

static bool is_in_a_pane(const Scene *scene, vec2s share) {
    for (const Pane *pane = scene->panes; pane < scene->panes + scene->pane_count; pane++)
        if (share.x >= pane->low.x && share.x < pane->high.x && share.y >= pane->low.y &&
            share.y < pane->high.y)
            return true;
    return false;
}

static void assert_views_are_clear(Trial *trial, Size size) {
    g_autoptr(Presentation) presentation = presentation_new(renderer, trial, size, NULL);
    Frame frame = presentation_first_frame(presentation);
    g_autoptr(Image) screen = presentation_picture(presentation, &frame, 0);
    g_autoptr(Image) bare = compositor_picture(presentation->compositor, &frame);
    int covered = 0;
    for (int y = 0; y < bare->height; y++)
        for (int x = 0; x < bare->width; x++) {
            size_t place = 4 * ((size_t)y * bare->width + x);
            if (memcmp(screen->pixels + place, bare->pixels + place, 4) == 0)
                continue;
            covered++;
            if (is_in_a_pane(trial->scene, XY((x + 0.5f) / bare->width, (y + 0.5f) / bare->height)))
                g_error("at %dx%d, the pixel %d, %d of one of %d views is covered", size.width,
                        size.height, x, y, trial->scene->pane_count);
        }
    // The picture is there, and has a good part of a cell's shorter side or of its usual size.
    const Pane *pane = trial->scene->panes;
    float cell = fminf((pane->high.x - pane->low.x) * bare->width,
                       (pane->high.y - pane->low.y) * bare->height);
    float side = fminf(0.8f * cell, MIN(size.width, size.height) / 6.0f);
    g_assert_cmpint(presentation->cue->width, >=, (int)side);
    g_assert_cmpint(covered, >, (int)side);
}

static void test_no_view_is_covered(void) {
    const char *const *trials =
        CHOICES("tasks=count-objects grid.views=24", "tasks=count-objects grid.views=1",
                "tasks=pick-target grid.views=36 grid.own_view=true",
                "tasks=find-object grid.views=7 scenario=city city.blocks=2 city.parked=0");
    const Size sizes[] = {{800, 500}, {320, 240}, {301, 733}, {1501, 333}, {1280, 1024}};
    for (; *trials; trials++) {
        g_autoptr(Arena) arena = arena_new();
        Trial *trial = set_up(arena, arena_format(arena, "abstract.objects=12 %s", *trials));
        for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++)
            assert_views_are_clear(trial, sizes[i]);
    }
}

static void test_cue_fits_at_every_size(void) {
    for (int cells = 2; cells <= 7; cells++)
        for (int width = 32; width <= 4096; width += 7)
            for (int height = 32; height <= 4096; height += 11) {
                Screen screen = {.cue_room = XY(1.0f / cells, 1.0f / cells)};
                CuePlace place = form_cue_place(&screen, width, height);
                g_assert_cmpint(cells * (place.margin + place.side + 2 * place.edge), <=,
                                MIN(width, form_scene_height(width, height)));
            }
}

static void test_click_hits_what_was_shown(void) {
    g_autoptr(Arena) arena = arena_new();
    Trial *trial = set_up(arena, "tasks=pick-target scenario=panels panels.speed=30");
    g_autoptr(Presentation) presentation =
        presentation_new(renderer, trial, (Size){320, 240}, NULL);
    Frame frame = presentation_first_frame(presentation);
    g_autoptr(Trace) trace = trace_new(320, 240, 0.2);
    for (int i = 0; i < 4; i++)
        trace_frame(trace, 0.2 * i, i ? 0.2 * (i + 1) : 0, frame.viewpoint, frame.pointer);
    trace_input(trace, &(Input){INPUT_PRESS, .time = 0.1});
    // The third frame is being drawn, and the second shows.
    trace_input(trace, &(Input){INPUT_PRESS, .time = 0.5});
    trace_input(trace, &(Input){INPUT_RELEASE, .time = 0.9});
    Frame seen = frame, latest = frame;
    seen.time = 0.2;
    latest.time = 0.6;
    int moved = 0;
    for (int x = 60; x < 260; x += 5) {
        vec2s pixel = XY(x, 0.4f * frame.height);
        int aimed_at = compositor_pick(presentation->compositor, &seen, pixel);
        moved += aimed_at != compositor_pick(presentation->compositor, &latest, pixel);
        g_assert_cmpint(presentation_pick(presentation, trace, pixel), ==, aimed_at);
    }
    g_assert_cmpint(moved, >, 0);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/presentation/no-view-is-covered", test_no_view_is_covered);
    g_test_add_func("/presentation/cue-fits", test_cue_fits_at_every_size);
    g_test_add_func("/presentation/click-hits-what-was-shown", test_click_hits_what_was_shown);
    GError *error = NULL;
    g_autoptr(Offscreen) offscreen = offscreen_open(&error);
    g_assert_no_error(error);
    renderer = offscreen_renderer(offscreen);
    return g_test_run();
}
