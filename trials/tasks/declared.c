#include "trials/tasks/declared.h"

#include "scenarios/modifiers/grid.h"
#include "trials/protocol/declaration.h"
#include "trials/response/input.h"
#include "trials/response/navigator.h"
#include "trials/simulation/observer.h"
#include "trials/tasks/places.h"
#include "trials/tasks/stimuli.h"

#include <math.h>
#include <string.h>

enum {
    GUESSES_TRIED = 200
};

static bool prepare(Trial *trial, GError **error) {
    trial->declaration =
        read_declaration(trial->arena, trial->task->declared, trial->settings, NULL, error);
    return trial->declaration && stimuli_compose(trial, error);
}

// The stimulus takes no answer. It ends with its exposure, or else by a button.
static void watch_first(Trial *trial) {
    Screen *screen = &trial->screen;
    if (trial->exposure == 0)
        trial->exposure = stimuli_length(trial->scene);
    if (!trial->question.type->no_answer) {
        Screen *asking = arena_array(trial->arena, Screen, 1);
        *asking = (Screen){SCREEN_RESPONSE, screen->title, screen->text,
                           .question = screen->question, .next = screen->next};
        screen->next = asking;
        screen->title = screen->text = NULL;
    }
    Question *ending = arena_array(trial->arena, Question, 1);
    ending->type = response_named(trial->responses, trial->exposure > 0 ? "none" : "button");
    screen->question = ending;
    screen->watched = true;
    if (!screen->title)
        screen->title = settings_text(trial->strings, "task.watch");
}

static bool check_keys(const Trial *trial, GError **error) {
    static const char arrows[] = {KEY_LEFT, KEY_RIGHT, KEY_UP, KEY_DOWN, 0};
    const char *keys = trial->question.keys;
    return !keys || !strpbrk(keys, arrows) || trial->declaration->afterwards || trial->still ||
           trial->scene->navigation != NAVIGATION_WALK || trial->scene->view.locks_pitch ||
           fail_input(error, node_child(trial->task->declared->map, "keys")->where,
                      "the arrow keys walk through this scene, so they cannot answer too. Choose "
                      "letters.");
}

// Several options look like a single choice, so the line about the controls says which it is.
static void add_hint(Trial *trial) {
    const ResponseType *type = trial->question.type;
    if (!trial->question.options || type->one_option || trial->screen.text)
        return;
    const char *hint =
        settings_text(trial->strings, type->option_set ? "task.multiple" : "task.ranking");
    const char *moving =
        trial->declaration->afterwards || trial->still || grid_is_fixed(trial->scene)
            ? NULL
            : navigator_controls(trial->arena, trial->scene, trial->settings, trial->strings);
    trial->screen.text = arena_take(trial->arena, g_strjoin(" ", hint, moving, NULL));
}

static bool set_up(Trial *trial, GError **error) {
    const Declaration *declaration = trial->declaration;
    const ResponseType *type = declaration->question.type;
    trial->question = declaration->question;
    trial->screen.title = declaration->question.prompt;
    trial->truth = declaration->truth;
    trial->solution = declaration->solution;
    for (int i = 0; i < trial->scene->object_count; i++)
        trial->wanted[i] = trial->scene->objects[i].target;
    if (!marks_read(trial, error) || (type->set_up && !type->set_up(trial, error)) ||
        !check_keys(trial, error))
        return false;
    add_hint(trial);
    if (declaration->afterwards || type->no_answer)
        watch_first(trial);
    return true;
}

static void score(Trial *trial, const Reply *reply, Score *score) {
    if (trial->question.type->remark && !reply->skipped)
        trial->remark = trial->question.type->remark(trial, reply, score);
}

// Wrong numbers lie near the truth, as people's do.
static Question near_truth(Question question, const char *truth) {
    double middle = g_ascii_strtod(truth, NULL), step = question.step;
    double reach = fmax(fmax(0.3 * fabs(middle), 3 * question.tolerance), step > 0 ? 2 * step : 1);
    double low = middle - reach;
    if (step > 0 && isfinite(question.minimum))
        low = question.minimum + step * floor((low - question.minimum) / step);
    question.minimum = fmax(question.minimum, low);
    question.maximum = fmin(question.maximum, middle + reach);
    return question;
}

// A simulated participant cannot understand the question, so it is right by chance.
static Reply declared_answer(const Trial *trial, Random *random, double accuracy) {
    const Question *question = &trial->question;
    const ResponseType *type = question->type;
    if (!trial->truth)
        return type->guess ? type->guess(question, random) : (Reply){0};
    if (random_chance(random, accuracy))
        return type->parse(question, trial->truth);
    Question narrowed = type->numeric ? near_truth(*question, trial->truth) : *question;
    g_autoptr(Arena) arena = arena_new();
    Reply reply = {0};
    for (int i = 0; i < GUESSES_TRIED; i++) {
        reply = type->guess(&narrowed, random);
        Score tried = response_score(arena, question, &reply, trial->truth);
        if (!score_correct(&tried))
            break;
    }
    return reply;
}

// It does not look, so nothing about it can differ between conditions.
static Reply simulate(const Trial *trial, Observer *observer) {
    const ResponseType *type = trial->question.type;
    if (type->simulate)
        return type->simulate(trial, observer);
    observer_glance(observer);
    observer->time += trial->screen.minimum_time;
    return declared_answer(trial, &observer->random, trial->task->declared->pilot_accuracy);
}

const Task declared_task = {
    .prepare = prepare, .set_up = set_up, .score = score, .simulate = simulate};
