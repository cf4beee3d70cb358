#include "trials/task.h"

#include "scenarios/grid.h"
#include "scenarios/scenario.h"
#include "trials/navigator.h"

#include <string.h>

const char *task_name_at(int index) {
    return task_list[index] ? task_list[index]->name : NULL;
}

const Task *task_find(const char *name) {
    for (const Task *const *task = task_list; *task; task++)
        if (strcmp((*task)->name, name) == 0)
            return *task;
    return NULL;
}

bool task_has_sides(const Task *task, const Settings *condition) {
    return task->two_sided || (task->balances_answer && task->balances_answer(condition));
}

const char *task_string(const Task *task, const Settings *strings, const char *part) {
    g_autofree char *name = g_strconcat(task->name, ".", part, NULL);
    return settings_text(strings, name);
}

const char *task_wording(const Task *task, const Settings *condition, const Settings *strings,
                         const char *part) {
    return task_string(&(Task){task->wording ? task->wording(condition) : task->name}, strings,
                       part);
}

static bool pose(Problem *problem, GError **error) {
    if (problem->task->pose(problem, error))
        return true;
    g_prefix_error(error, "the task %s does not suit the scenario %s: ", problem->task->name,
                   settings_text(problem->settings, "scenario"));
    Location where = settings_location(problem->settings, "tasks");
    return error_locate(error,
                        where.file ? where : settings_location(problem->settings, "scenario"));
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

static const char *controls(Problem *problem) {
    static const char *const names[] = {"controls.orbit", "controls.walk", "controls.ride"};
    const char *moving = settings_text(problem->strings, names[problem->scene->navigation]);
    return navigator_steers(problem->settings)
               ? arena_format(problem->arena, "%s %s", moving,
                              settings_text(problem->strings, "controls.bend"))
               : moving;
}

Problem *problem_new(const Task *task, const Settings *settings, const Settings *strings,
                     GError **error) {
    Arena *arena = arena_new();
    g_autoptr(Problem) problem = arena_array(arena, Problem, 1);
    *problem = (Problem){
        .task = task,
        .settings = arena_keep(arena, settings_copy(settings), (GDestroyNotify)settings_free),
        .strings = strings,
        .random = scenario_random(settings, task ? task->name : ""),
        .arena = arena,
        .screen = {SCREEN_STIMULUS, task ? task_wording(task, settings, strings, "prompt") : NULL,
                   .response = RESPOND_CLICK, .progress = -1, .question = &problem->question},
        .portrait = -1,
        .exposure = settings_number(settings, "trial.exposure"),
    };
    if (task && task->adjust)
        task->adjust(problem->settings);
    Scene *scene = scene_create(problem->settings, error);
    if (!scene)
        return NULL;
    problem->scene = arena_keep(arena, scene, (GDestroyNotify)scene_free);
    problem->wanted = arena_array(arena, bool, scene->object_count);
    if (task && !pose(problem, error))
        return NULL;
    if (problem->portrait >= 0 && scene->pane_count) {
        problem->screen.portrait_room = free_corner(scene);
        g_assert(problem->screen.portrait_room.x > 0); // see `portrait` in task.h
    }
    problem->question.prompt = problem->screen.title;
    if (!problem->screen.text && !problem->still && !grid_is_fixed(scene))
        problem->screen.text = controls(problem);
    return g_steal_pointer(&problem);
}

void problem_free(Problem *problem) {
    arena_free(problem->arena);
}

double problem_scene_time(const Problem *problem, double seconds) {
    return problem->still ? 0 : seconds;
}
