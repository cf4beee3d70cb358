// The screening task of the particle shading study: do two stills show the same lattice?
#include "trials/tasks/common.h"
#include "trials/tasks/pair.h"

static const char *const options[] = {"same", "different", NULL};

static void adjust(Settings *settings) {
    pair_adjust(settings, 0.5);
}

static const AnswerSetting *answer_setting(const Settings *settings) {
    static const AnswerSetting answers = {"pair.second", options, .in_scene = true};
    return settings_is(settings, "pair.second", "random") ? &answers : NULL;
}

static bool set_up(Trial *trial, GError **error) {
    pair_ask(trial, options, "sd", !pair_is_alike(trial->settings));
    return pair_set_up(trial, false, error);
}

// Says "different" only for more than its own noise usually gives, and searches longer for less.
static Reply simulate(const Trial *trial, Observer *observer) {
    const double criterion = 1.5;
    observer_look(observer, observer->viewpoint);
    g_autoptr(Image) picture = observer_picture(observer);
    double signal = pair_compare(picture, trial->scene->pane_count).difference / PAIR_NOISE;
    observer_spend(observer, 1 + 8 / (1 + signal));
    return reply_choosing(signal + random_normal(&observer->random) > criterion);
}

const Task same_different_task = {
    .name = "same-different",
    .measure = "correct",
    .two_sided = true,
    .typical_seconds = 10,
    .settings = pair_settings,
    .strings =
        (const Setting[]){
            TASK_STRINGS("same-different", "Same or different?",
                         "You will see two pictures of a cube that is built of balls. The cubes "
                         "are alike outside, but **the balls inside may differ**. You can see "
                         "them through the gaps.\n\n"
                         "- Press `S` if the cubes are the same, or `D` if they differ.\n"
                         "- Or click your answer below the pictures.",
                         "Are the two cubes the same, or do they differ inside?"),
            STRING("same-different.same", "Same", "Its first answer."),
            STRING("same-different.different", "Different", "Its second answer."),
            {0}},
    .adjust = adjust,
    .answer_setting = answer_setting,
    .set_up = set_up,
    .simulate = simulate,
    .comparison = &pair_comparison,
};
