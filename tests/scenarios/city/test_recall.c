#include "harness/run/presentation.h"
#include "scenarios/scene/floor_plan.h"
#include "tests/scenarios/landscapes.h"
#include "trials/response/map_details.h"
#include "trials/simulation/observer.h"

#define CITY "scenario=city city.parked=0 city.traffic=0 city.ride_length=8"
#define CANYON "scenario=canyon canyon.triangles=10000 canyon.bends=4"

static int right_option(const Trial *trial) {
    return trial->truth[0] - 'A';
}

static void assert_fair(const Trial *trial) {
    const Route *ridden = scene_route(trial->scene);
    const FloorPlan *plan = scene_floor_plan(trial->scene);
    Route *const *paths = ((const MapDetails *)trial->question.details)->paths;
    g_assert_true(paths[right_option(trial)] == ridden);
    for (int i = 0; i < 4; i++) {
        g_assert_cmpfloat_with_epsilon(paths[i]->length, ridden->length, 0.07 * ridden->length);
        g_assert_true(glms_vec3_eqv_eps(route_point(paths[i], 10), route_point(ridden, 10)));
        float apart[4] = {0};
        for (int step = 0; step + 2 < ridden->length; step += 2) {
            vec3s from = route_point(paths[i], step), to = route_point(paths[i], step + 2);
            g_assert_true(!plan || (!floor_plan_blocks(plan, XY(from.x, from.z), XY(to.x, to.z)) &&
                                    fabsf(to.x) < plan->high.x));
            for (int other = 0; other < i; other++)
                apart[other] =
                    fmaxf(apart[other], glms_vec3_distance(from, route_point(paths[other], step)));
        }
        for (int other = 0; other < i; other++)
            g_assert_cmpfloat(apart[other], >, 25);
    }
}

static void test_four_fair_maps(void) {
    int rights[4] = {0};
    for (int seed = 1; seed <= 24; seed++) {
        g_autoptr(Trial) trial =
            rig_trial("recall-path", rig_settings("%s seed=%d", seed % 3 ? CANYON : CITY, seed));
        assert_fair(trial);
        rights[right_option(trial)]++;
    }
    for (int i = 0; i < 4; i++)
        g_assert_cmpint(rights[i], >, 0);
}

static void test_shortest_and_longest(void) {
    for (int length = 5; length <= 16; length += 11) {
        g_autoptr(Trial) trial =
            rig_trial("recall-path", rig_settings(CITY " city.ride_length=%d", length));
        assert_fair(trial);
    }
}

static void test_screen(void) {
    g_autoptr(Trial) trial = rig_trial("recall-path", rig_settings(CANYON " route.duration=5"));
    g_assert_cmpfloat_with_epsilon(trial->exposure, 5, 1e-4);
    g_autoptr(Presentation) shown = presentation_new(rig_renderer(), trial, (Size){800, 400}, NULL);
    Input key = {INPUT_KEY_DOWN, 4.9, KEY_CHARACTER, 'c'};
    g_assert_null(presentation_handle(shown, &key));
    presentation_cover(shown);
    key.time = 5.1;
    g_assert_cmpint(presentation_handle(shown, &key)->options[0], ==, 2);
    // The maps stand side by side, in order.
    int last = -1;
    for (int x = 0; x < 800; x += 10) {
        const Reply *reply = presentation_handle(shown, &(Input){INPUT_PRESS, 6, .x = x, .y = 150});
        if (reply && reply->options[0] != last)
            g_assert_cmpint(reply->options[0], ==, ++last);
    }
    g_assert_cmpint(last, ==, 3);
}

static Image *picture(void *compositor, Viewpoint viewpoint, double time) {
    return compositor ? compositor_picture(compositor, &(Frame){128, 96, viewpoint, time})
                      : image_new(128, 96);
}

static bool answers_right(const Trial *trial, Compositor *compositor, int person) {
    Eyes eyes = {128, 96, .picture = picture, .data = compositor};
    g_autoptr(Observer) observer = observer_new(trial, &eyes, (Random){person}, 1, trial->exposure);
    Reply reply = trial->task->simulate(trial, observer);
    g_assert_cmpfloat(observer->time, >, trial->exposure);
    return reply.options[0] == right_option(trial);
}

static void test_simulation_needs_its_eyes(void) {
    int seeing = 0, blind = 0;
    for (int seed = 1; seed <= 8; seed++) {
        const Settings *settings = rig_settings(CANYON " route.duration=8 seed=%d", seed);
        g_autoptr(Trial) trial = rig_trial("recall-path", settings);
        g_autoptr(Compositor) compositor = rig_compositor(trial->scene, settings);
        seeing += answers_right(trial, compositor, seed);
        for (int person = 0; person < 8; person++)
            blind += answers_right(trial, NULL, 8 * seed + person);
    }
    g_assert_cmpint(seeing, >=, 5);
    g_assert_cmpint(blind, <=, 26); // of 64; chance is 16
}

static void test_refusals(void) {
    static const char *const cases[][2] = {
        {"scenario=panels", "it has no ride"},
        {CANYON " canyon.bends=1", "too few turns"},
        {CANYON " grid.views=4", "does not show the ride"},
        {CANYON " route.start=0.5", "Set route.start to 0"},
        {CANYON " trial.exposure=3", "Set trial.exposure to 0"},
        {CANYON " route.duration=10 trial.time_limit=9", "Raise trial.time_limit"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        rig_refuses("recall-path", rig_settings("%s", cases[i][0]), cases[i][1]);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/recall/four-fair-maps", test_four_fair_maps);
    g_test_add_func("/recall/shortest-and-longest", test_shortest_and_longest);
    g_test_add_func("/recall/screen", test_screen);
    g_test_add_func("/recall/simulation-needs-its-eyes", test_simulation_needs_its_eyes);
    g_test_add_func("/recall/refusals", test_refusals);
    return rig_run();
}
