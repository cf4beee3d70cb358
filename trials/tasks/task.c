#include "trials/tasks/task.h"

#include "db/read/tracks.h"
#include "db/records.h"
#include "scenarios/modifiers/grid.h"
#include "scenarios/modifiers/view.h"
#include "scenarios/scenario.h"
#include "trials/protocol/variables.h"
#include "trials/response/navigator.h"

const Task *task_find(const char *name) {
    for (const Task *const *task = task_list; *task; task++)
        if (g_str_equal((*task)->name, name))
            return *task;
    return NULL;
}

bool task_has_sides(const Task *task, const Settings *condition) {
    return task->two_sided || (task->balances_answer && task->balances_answer(condition));
}

const char *strings_part(const Settings *strings, const char *name, const char *part) {
    g_autofree char *key = g_strconcat(name, ".", part, NULL);
    return settings_text(strings, key);
}

const char *task_wording(const Task *task, const Settings *condition, const Settings *strings,
                         const char *part) {
    return strings_part(strings, task->wording ? task->wording(condition) : task->name, part);
}

// The panes stand in rows and columns, so those on the two edges bound the corner.
static vec2s free_corner(const Scene *scene) {
    vec2s corner = XY(1, 1);
    for (const Pane *pane = scene->panes; pane < scene->panes + scene->pane_count; pane++) {
        if (pane->low.y == 0)
            corner.x = fminf(corner.x, pane->low.x);
        if (pane->low.x == 0)
            corner.y = fminf(corner.y, pane->low.y);
    }
    return corner;
}

Trial *trial_new(const Task *task, ResponseList responses, const Settings *settings,
                 const Settings *strings, GError **error) {
    Arena *arena = arena_new();
    g_autoptr(Trial) trial = arena_array(arena, Trial, 1);
    *trial = (Trial){
        .task = task,
        .settings = arena_keep(arena, settings_copy(settings), (GDestroyNotify)settings_free),
        .strings = strings,
        .responses = responses,
        .random = scenario_random(settings, task ? task->name : ""),
        .arena = arena,
        .screen = {SCREEN_STIMULUS, .progress = -1, .question = &trial->question},
        .exposure = settings_number(settings, "trial.exposure"),
        .notes = arena_list(arena, sizeof(ValueRecord)),
    };
    if (task && !task->declared)
        trial->screen.title = task_wording(task, settings, strings, "prompt");
    if (task && task->adjust)
        task->adjust(trial->settings);
    if (task && task->prepare && !task->prepare(trial, error))
        return NULL;
    if (!trial->scene)
        trial->scene =
            arena_keep(arena, scene_create(trial->settings, error), (GDestroyNotify)scene_free);
    Scene *scene = trial->scene;
    if (!scene)
        return NULL;
    trial->wanted = arena_array(arena, bool, scene->object_count);
    trial_ask(trial, "object", (Question){.details = scene});
    if (task && !task->set_up(trial, error)) {
        if (task->declared) // its errors name their own lines
            return NULL;
        g_prefix_error(error, "the task %s does not suit the scenario %s: ", task->name,
                       settings_text(trial->settings, "scenario"));
        Location where = settings_location(settings, "tasks");
        error_locate(error, where.file ? where : settings_location(settings, "scenario"));
        return NULL;
    }
    if (trial->still && !view_require_rest(settings, error))
        return NULL;
    if (trial->cue && scene->pane_count) {
        trial->screen.cue_room = free_corner(scene);
        g_assert(trial->screen.cue_room.x > 0); // see `cue` in task.h
    }
    const char *variables = settings_text(settings, "trial.variables");
    if (task && !task->declared && placeholders_use(trial->screen.title, variables))
        trial->screen.title = arena_take(arena, placeholders_fill(trial->screen.title, variables));
    if (!trial->question.prompt)
        trial->question.prompt = trial->screen.title;
    if (!trial->screen.text && !trial->still && !grid_is_fixed(scene))
        trial->screen.text = navigator_controls(arena, scene, trial->settings, strings);
    return g_steal_pointer(&trial);
}

void trial_free(Trial *trial) {
    arena_free(trial->arena);
}

void trial_ask(Trial *trial, const char *type, Question question) {
    trial->question = question;
    trial->question.type = response_named(trial->responses, type);
}

void trial_cue_object(Trial *trial, int object) {
    trial->cue =
        arena_keep(trial->arena, scene_of_object(trial->scene, object), (GDestroyNotify)scene_free);
}

void trial_note(Trial *trial, const char *name, const char *meaning, const char *text) {
    ValueRecord note = {
        {name, VALUE_MEASURE, .meaning = meaning}, arena_copy(trial->arena, text), NAN};
    g_array_append_val(trial->notes, note);
}

void trial_note_number(Trial *trial, const char *name, const char *meaning, double number) {
    ValueRecord note = {{name, VALUE_MEASURE, true, .meaning = meaning}, .number = number};
    g_array_append_val(trial->notes, note);
}

void trial_shows(Trial *trial, const char *setting, double value) {
    g_assert(trial->shown.count < MOST_SHOWN);
    trial->shown.values[trial->shown.count++] = (ShownValue){setting, value};
    g_autofree char *column = shown_column(setting);
    trial_note_number(trial, g_intern_string(column),
                      "What the scene really showed for this setting", value);
}

Score trial_score(Trial *trial, const Reply *reply) {
    Score score = response_score(trial->arena, &trial->question, reply, trial->truth);
    if (trial->task->score)
        trial->task->score(trial, reply, &score);
    return score;
}

double trial_scene_time(const Trial *trial, double seconds) {
    return trial->still ? 0 : seconds;
}
