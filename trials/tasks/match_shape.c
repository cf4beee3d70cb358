// The main task of the particle shading study: which of two stills shows the reference model?
#include "base/text.h"
#include "trials/tasks/common.h"
#include "trials/tasks/pair.h"

static const char *const options[] = {"left", "right", NULL};

static void adjust(Settings *settings) {
    pair_adjust(settings, 0);
}

static bool set_up(Trial *trial, GError **error) {
    const Settings *settings = trial->settings;
    if (pair_is_alike(settings))
        return fail_input(error, NOWHERE,
                          "a pair of the same lattice has no right answer. Change pair.second.");
    bool on_screen = !settings_is(settings, "match.reference", "physical");
    const char *label = settings_text(settings, "match.model");
    if (!on_screen)
        trial->screen.title = arena_take(
            trial->arena,
            text_fill(settings_text(trial->strings, "match-shape.physical_prompt"), "model",
                      *label ? label : settings_text(settings, "pair.first"), NULL));
    pair_ask(trial, options, "fj", settings_is(settings, "trial.side", "right"));
    return pair_set_up(trial, on_screen, error);
}

// All that an open or physical model tells the simulated participant is whether it is solid.
static bool model_is_full(const Trial *trial) {
    return settings_is(trial->settings, "pair.first", "full") ||
           settings_is(trial->settings, "pair.first", "packed");
}

// Turns a model on screen to the stills' view and compares. With an open or physical one it expects
// a full cube to look lighter in the gaps.
static Reply simulate(const Trial *trial, Observer *observer) {
    const Scene *scene = trial->scene;
    observer_look(observer, observer->viewpoint);
    bool copies = settings_is(trial->settings, "match.reference", "screen");
    if (copies)
        observer_look(observer, scene->panes[0].viewpoint);
    g_autoptr(Image) picture = observer_picture(observer);
    PairComparison seen = pair_compare(picture, scene->pane_count);
    double for_left = seen.likeness;
    if (!copies)
        for_left = (seen.lighter > 0) == model_is_full(trial) ? seen.difference : -seen.difference;
    observer_spend(observer, 2 + 8 / (1 + seen.difference / PAIR_NOISE));
    // Choosing one of two, it has half the difference to go on.
    return reply_choosing(for_left / 2 / PAIR_NOISE + random_normal(&observer->random) < 0);
}

const Task match_shape_task = {
    .name = "match-shape",
    .measure = "correct",
    .two_sided = true,
    .typical_seconds = 15,
    .settings =
        (const Setting[]){
            {"match.reference", SETTING_CHOICE, .initial = "screen",
             .choices = CHOICES("screen", "open", "physical"),
             .help = "The model to match is between the stills and can be turned, or is a real one "
                     "that "
                     "the prompt names. An open one is on the screen, plainly lit and with small "
                     "outer balls, so that no view of it matches a still."},
            {"match.model", SETTING_TEXT,
             .help = "The label on the physical model; empty for the name of its interior."},
            {0}},
    .strings =
        (const Setting[]){
            TASK_STRINGS("match-shape", "Which picture shows the model?",
                         "You will have a **model**: a cube that is built of balls. You will also "
                         "see two pictures of such cubes, one on the left and one on the right. "
                         "They differ only inside, where you can look through the gaps. Decide "
                         "**which picture shows the model**.\n\n"
                         "- Turn the model as you like. If it is on the screen, drag with the "
                         "mouse.\n"
                         "- Press `F` for the left picture or `J` for the right one, or click your "
                         "answer below them.",
                         "Which picture shows the model in the middle?"),
            STRING("match-shape.physical_prompt", "Which picture shows the model “{model}”?",
                   "The prompt with a physical model."),
            STRING("match-shape.left", "Left", "Its first answer."),
            STRING("match-shape.right", "Right", "Its second answer."),
            {0}},
    .adjust = adjust,
    .answer_setting = answer_by_side,
    .set_up = set_up,
    .simulate = simulate,
    .comparison = &pair_comparison,
};
