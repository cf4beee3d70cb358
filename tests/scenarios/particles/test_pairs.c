#include "harness/screens/widget.h"
#include "harness/study/registries.h"
#include "harness/study/study.h"
#include "scenarios/particles/visibility.h"
#include "tests/scenarios/particles/fixtures.h"
#include "trials/design/schedule.h"
#include "trials/protocol/shape.h"
#include "trials/simulation/observer.h"

#define PARTICLES "scenario=particles "

static Trial *pose(const char *task, const Settings *settings, GError **error) {
    static Arena *arena;
    static const Settings *strings;
    if (!arena) {
        arena = arena_new();
        strings = arena_settings(arena, settings_new(registries_new(arena)->strings));
    }
    return trial_new(task_find(task), response_list, settings, strings, error);
}

static char *pane_hash(const Trial *trial, int pane) {
    return particles_hash(shown(trial->scene->panes[pane].scene));
}

static bool panes_match(const Trial *trial, int first, int second) {
    g_autofree char *a = pane_hash(trial, first), *b = pane_hash(trial, second);
    return g_str_equal(a, b);
}

static void the_truth_is_what_the_panes_hold(void) {
    int same = 0, left = 0;
    for (int seed = 1; seed <= 24; seed++) {
        g_autofree char *words = g_strdup_printf(PARTICLES "seed=%d", seed);
        g_autoptr(Trial) pair = pose("same-different", settings_of(words), NULL);
        g_assert_cmpstr(pair->truth, ==, panes_match(pair, 0, 1) ? "same" : "different");
        g_autoptr(Trial) match = pose("match-shape", settings_of(words), NULL);
        g_assert_true(panes_match(match, 0, 1) != panes_match(match, 2, 1));
        g_assert_cmpstr(match->truth, ==, panes_match(match, 0, 1) ? "left" : "right");
        same += panes_match(pair, 0, 1);
        left += panes_match(match, 0, 1);

        const Pane *panes = match->scene->panes;
        const Particles *a = shown(panes[0].scene), *b = shown(panes[2].scene);
        vec3s eye = panes[0].viewpoint.position;
        g_assert_true(glms_vec3_eqv(eye, panes[2].viewpoint.position) && panes[1].follows);
        g_assert_true(silhouettes_agree(a, b, eye));
        g_assert_cmpfloat(visible_difference(a, b, eye), >, 0);

        // A replay poses it again from the stored settings.
        g_autoptr(Trial) again = pose("match-shape", match->settings, NULL);
        g_assert_cmpstr(again->truth, ==, match->truth);
        g_assert_true(glms_vec3_eqv(again->scene->panes[0].viewpoint.position, eye));
    }
    g_assert_true(same > 5 && same < 19 && left > 5 && left < 19);
}

static void a_physical_model_is_named(void) {
    g_autoptr(Trial) trial =
        pose("match-shape", settings_of(PARTICLES "match.reference=physical match.model=B7"), NULL);
    assert_contains(trial->screen.title, "B7");
    g_assert_true(trial->still && trial->scene->pane_count == 2);
}

static void senseless_pairs_are_refused(void) {
    static const char *const cases[][2] = {
        {"scenario=abstract", "compares generated lattices"},
        {PARTICLES "particles.set=block", "compares generated lattices"},
        {PARTICLES "particles.side=3", "Use 4 to 6"},
        {PARTICLES "pair.second=same", "no right answer"},
        {PARTICLES "pair.azimuth=20", "Set pair.view"},
        {PARTICLES "pair.first=full particles.interior=core", "Remove particles.interior"},
        {PARTICLES "pair.first=full pair.second=hollow pair.view=angles pair.azimuth=13 "
                   "pair.elevation=13",
         "gives the answer away. Try "},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(pose("match-shape", settings_of(cases[i][0]), &error));
        assert_contains(error->message, cases[i][1]);
    }
}

// Panes of 40 pixels with lines of 1 between them. Each has the same pattern, and a letter 'x' adds
// a bright patch.
static Image *painted(void *panes, Viewpoint viewpoint, double time) {
    (void)viewpoint, (void)time;
    Image *image = image_new(41 * (int)strlen(panes) - 1, 40);
    for (int i = 0; i < image->width * image->height; i++) {
        int x = i % image->width, y = i / image->width;
        bool patch = ((char *)panes)[x / 41] == 'x' && x % 41 / 10 == 1 && y / 10 == 1;
        memset(&image->pixels[4 * i], x % 41 * 37 % 100 + 100 * patch, 4);
    }
    return image;
}

static void look_at_nothing(void *data, Viewpoint *viewpoint, double time, Glimpse *glimpses) {
    (void)data, (void)viewpoint, (void)time, (void)glimpses;
}

// How often in 200 trials it gives the second answer.
static int second_answers(const Trial *trial, const char *panes) {
    Eyes eyes = {120, 40, look_at_nothing, NULL, painted, (void *)panes};
    int count = 0;
    for (int i = 0; i < 200; i++) {
        g_autoptr(Observer) observer =
            observer_new(trial, &eyes, random_stream(i, "test"), 1, INFINITY);
        count += trial->task->simulate(trial, observer).options[0];
    }
    return count;
}

// Shown pictures that contradict the truth, it follows the pictures.
static void the_simulated_participant_judges_the_picture(void) {
    g_autoptr(Trial) same = pose("same-different", settings_of(PARTICLES "pair.second=same"), NULL);
    g_autoptr(Trial) different =
        pose("same-different", settings_of(PARTICLES "pair.first=full pair.second=core"), NULL);
    g_assert_cmpint(second_answers(same, "x."), ==, 200);
    g_assert_cmpint(second_answers(different, "xx"), <, 30);
    g_autoptr(Trial) left = pose("match-shape", settings_of(PARTICLES "trial.side=left"), NULL);
    g_assert_cmpint(second_answers(left, ".xx"), ==, 200);
    g_assert_cmpint(second_answers(left, "..x"), ==, 0);
    g_assert_cmpint(abs(second_answers(left, "xxx") - 100), <, 25);
}

static void the_study_is_shared_interleaved_and_balanced(void) {
    g_autoptr(Study) study = study_open(source_path("studies/shading.yaml"), NULL);
    int rights[3][28] = {{0}}, repeats = 0, alternations = 0;
    g_assert_cmpint(study->protocol->participants, ==, 8);
    for (int slot = 1; slot <= 8; slot++) {
        g_autoptr(Schedule) schedule = schedule_new(study->protocol, slot);
        g_assert_cmpint(schedule->trial_count, ==, 84);
        int seeds[28] = {0}, own_rights[3] = {0};
        const Step *last = NULL;
        for (const Step *step = schedule->steps; step < schedule->steps + schedule->count; step++) {
            if (step->kind != STEP_TRIAL)
                continue;
            int row = step->variant->row;
            g_assert_true(!seeds[row] || seeds[row] == step->seed);
            seeds[row] = step->seed;
            rights[step->condition][row] += step->on_right;
            own_rights[step->condition] += step->on_right;
            repeats += last && last->condition == step->condition;
            alternations += last && last->on_right != step->on_right;
            last = step;
        }
        for (int condition = 0; condition < 3; condition++)
            g_assert_cmpint(own_rights[condition], ==, 14);
    }
    for (int i = 0; i < 3 * 28; i++)
        g_assert_cmpint(rights[i / 28][i % 28], ==, 4);
    // By chance, a third of the 664 neighbours share their condition, and half differ in side.
    g_assert_cmpint(abs(repeats - 221), <, 50);
    g_assert_cmpint(abs(alternations - 332), <, 50);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pairs/truth", the_truth_is_what_the_panes_hold);
    g_test_add_func("/pairs/physical", a_physical_model_is_named);
    g_test_add_func("/pairs/refusals", senseless_pairs_are_refused);
    g_test_add_func("/pairs/simulated", the_simulated_participant_judges_the_picture);
    g_test_add_func("/pairs/balance", the_study_is_shared_interleaved_and_balanced);
    return g_test_run();
}
