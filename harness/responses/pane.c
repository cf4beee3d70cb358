// Picks one of a task's panes: by its button or key, or by a click on it. A drag navigates instead.
#include "base/text.h"
#include "harness/screens/state.h"
#include "trials/protocol/declaration.h"
#include "trials/protocol/question_source.h"
#include "trials/tasks/stimuli.h"

// The options are the selectable panes, by place.
typedef struct {
    const Scene *scene;
    int places[MOST_PANES]; // of each option
    int count;
} PaneChoice;

static bool read_choice(const QuestionSource *source, Question *question, GError **error) {
    const char **names = arena_array(source->reading->arena, const char *, MOST_PANES);
    PaneChoice *choice = arena_array(source->reading->arena, PaneChoice, 1);
    for (int i = 0; i < source->panes->count; i++)
        if (source->panes->places[i].selectable) {
            names[choice->count] = source->panes->places[i].name;
            choice->places[choice->count++] = i;
        }
    question->options = names;
    question->details = choice;
    if (choice->count < 2)
        return fail_input(error, source->map->where,
                          "the task \"%s\" picks a pane, so it needs at least two that are "
                          "selectable. List them under `panes`.",
                          source->name);
    return refuse_key(source->map, "tolerance", question->type, error);
}

static bool set_up(Trial *trial, G_GNUC_UNUSED GError **error) {
    Question *question = &trial->question;
    PaneChoice *choice = (PaneChoice *)question->details;
    char *keys = arena_array(trial->arena, char, choice->count);
    bool sequence = composition_is_sequence(trial->scene);
    choice->scene = trial->scene;
    for (int i = 0; i < choice->count; i++) {
        trial->labels[i] = stimuli_pane_label(trial, choice->places[i]);
        keys[i] = (char)('1' + (sequence ? choice->places[i] : i));
        if (g_strcmp0(question->options[i], trial->truth) == 0)
            trial->solution = trial->labels[i];
    }
    if (choice->count < trial->scene->pane_count)
        trial_note(trial, "panes_offered", "The panes that could be picked, if not all could",
                   arena_take(trial->arena, g_strjoinv("|", (char **)question->options)));
    question->labels = trial->labels;
    question->keys = question->keys ? question->keys : keys;
    return true;
}

static Reply picking(int option) {
    return (Reply){.options = {option}, .option_count = 1, .object = -1};
}

static bool clicks_pane(const Form *form, const Input *input, Reply *reply) {
    const PaneChoice *choice = form->question->details;
    if (input->kind != INPUT_RELEASE || !form->pressed || !form->may_click ||
        form->screen->kind != SCREEN_STIMULUS || form->scene_hidden ||
        composition_is_sequence(choice->scene))
        return false;
    Canvas canvas = canvas_unmirrored(&form->canvas);
    Rectangle scene = canvas_pixels(&canvas, scene_area(&canvas));
    int place = composition_place_at(
        choice->scene, glms_vec2_div(form->pressed_at, XY(scene.width, scene.height)));
    for (int i = 0; i < choice->count; i++)
        if (choice->places[i] == place) {
            *reply = picking(i);
            return true;
        }
    return false;
}

static char *store(const Question *question, const Reply *reply) {
    return g_strdup(question->options[reply->options[0]]);
}

static Reply parse(const Question *question, const char *answer) {
    return picking(MAX(text_index(answer, question->options), 0));
}

static void score_pane(const Question *question, const Reply *reply, const char *truth,
                       Score *score) {
    const PaneChoice *choice = question->details;
    score_set(score, "position", choice->places[reply->options[0]] + 1);
    if (truth)
        score_set(score, "correct", g_str_equal(score->answer, truth));
}

static Reply guess(const Question *question, Random *random) {
    return picking(random_below(random, ((const PaneChoice *)question->details)->count));
}

const ResponseType pane_response = {
    "pane",
    .typical_seconds = 2,
    .one_option = true,
    .picks_pane = true,
    .measures_anyway = true,
    .measures = (const Measurement[]){{"position", NULL,
                                       "The place of the chosen pane, from 1: from the top left, "
                                       "or in order of appearance"},
                                      {0}},
    .read = read_choice,
    .widget = &(const Widget){.option_buttons = true, .answers_at_once = clicks_pane},
    .store = store,
    .parse = parse,
    .score = score_pane,
    .guess = guess,
    .set_up = set_up,
};
