#include "trials/protocol/tasks.h"

#include "base/csv/table.h"
#include "trials/protocol/declaration.h"
#include "trials/tasks/declared.h"

#include <string.h>

enum {
    MOST_TASKS = 1000
};

static DeclaredTask *task_of(Arena *arena, const Registries *registries, const Node *map,
                             const ResponseType *response) {
    DeclaredTask *task = arena_array(arena, DeclaredTask, 1);
    *task = (DeclaredTask){declared_task, map, *registries,
                           task_shape(arena, registries->responses), response};
    task->task.name = map->key;
    task->task.declared = task;
    task->task.typical_seconds = response->typical_seconds + 4; // to take the stimulus in
    return task;
}

static bool check_task_name(const Node *map, GError **error) {
    if (!check_name(map->key, "task", map->where, error))
        return false;
    if (task_find(map->key))
        return fail_input(error, map->where,
                          "a built-in task is named %s. Rename yours; to choose the built-in one, "
                          "write `settings: {tasks: [%s]}`.",
                          map->key, map->key);
    return !strpbrk(map->key, ",{}") ||
           fail_input(error, map->where, "the task \"%s\" has , { or } in its name. Use _ instead.",
                      map->key);
}

static bool check_measures(const Protocol *protocol, const Node *root, const DeclaredTask *task,
                           GError **error) {
    for (const Measurement *measure = task->response->measures; measure && measure->name; measure++)
        if (table_match_name(measure->name, protocol->variables) >= 0 ||
            node_child(node_child(root, "factors"), measure->name))
            return fail_input(error, task->map->where,
                              "the task \"%s\" has a measure named %s, as is a variable or a "
                              "factor. Rename that.",
                              task->task.name, measure->name);
    return true;
}

// A questionnaire with the task's name. One item may stand by itself.
static bool read_follow_up(Reading *reading, const Node *node, DeclaredTask *task, GError **error) {
    if (!node)
        return true;
    Node keys[] = {{NODE_TEXT, node->where, "questionnaire", task->task.name}, *node};
    if (node->kind == NODE_MAP)
        keys[1] = (Node){NODE_LIST, node->where, .children = node, .count = 1};
    keys[1].key = "items";
    Node map = {NODE_MAP, node->where, .children = keys, .count = 2};
    const Settings *values = reading_shape(reading, &questionnaire_shape, &map, error);
    Part *part = arena_array(reading->arena, Part, 1);
    *part =
        (Part){PART_QUESTIONNAIRE, .every = 1,
               .questionnaire = values ? read_questionnaire(reading, &map, values, error) : NULL};
    task->follow_up = (Parts){part, 1};
    return part->questionnaire != NULL;
}

static const Settings *own_or(const Settings *own, const Settings *protocol, const char *key) {
    return settings_given(own, key) ? own : protocol;
}

static DeclaredTask *read_task(Reading *reading, const Node *map, const Settings *defaults,
                               GError **error) {
    ResponseList responses = reading->registries->responses;
    if (!node_expect(map, NODE_MAP, error) || !check_task_name(map, error))
        return NULL;
    const Shape *shape = task_shape(reading->arena, responses);
    const Settings *values =
        shape_check_keys(shape, map, error)
            ? reading_shape(reading, shape, task_keys(reading->arena, map, true), error)
            : NULL;
    if (!values)
        return NULL;
    if (!settings_given(values, "response")) {
        fail_input(error, map->where,
                   "the task \"%s\" has no response. Add one, such as `response: choice`.",
                   map->key);
        return NULL;
    }
    DeclaredTask *task = task_of(reading->arena, reading->registries, map,
                                 response_named(responses, settings_text(values, "response")));
    task->repetitions = (int)number_or(values, "repetitions", 0);
    task->rotates_rows = settings_is(own_or(values, defaults, "rows"), "rows", "counterbalanced");
    task->pilot_accuracy =
        settings_number(own_or(values, defaults, "pilot_accuracy"), "pilot_accuracy");
    task->title = settings_text(values, "title");
    task->instructions = settings_text(values, "instructions");
    task->settings = reading_settings(reading, node_child(map, "settings"), error);
    Location where;
    if (task->settings && protocol_sets(reading->protocol, task->settings, "tasks", &where)) {
        fail_input(error, where, "a task cannot choose the tasks. Move this to `settings`.");
        return NULL;
    }
    return task->settings && read_trial_lists(reading, values, &task->lists, error) &&
                   read_follow_up(reading, node_child(map, "follow_up"), task, error)
               ? task
               : NULL;
}

bool read_tasks(Reading *reading, const Node *root, const Settings *values, GError **error) {
    const Node *map = node_child(root, "tasks");
    if (!map)
        return true;
    if (map->kind != NODE_MAP && (map->count || *map->text))
        return fail_input(error, map->where,
                          "here `tasks` declares tasks of your own, each under its name. To "
                          "choose among tasks, move this line under `settings`.");
    if (map->count > MOST_TASKS)
        return fail_input(error, map->where, "the tasks pass the limit of %d. Use a trial list.",
                          MOST_TASKS);
    for (int i = 0; i < map->count; i++) {
        DeclaredTask *task = read_task(reading, &map->children[i], values, error);
        if (!task || !check_measures(reading->protocol, root, task, error))
            return false;
        g_ptr_array_add(reading->protocol->tasks, task);
    }
    return true;
}

const Task *read_stored_task(Arena *arena, const Registries *registries, const char *text,
                             const char *path, const char *name, GError **error) {
    const Node *map =
        node_child(node_child(node_from_yaml(arena, text, path, error), "tasks"), name);
    const Node *response = node_child(map, "response");
    for (ResponseList type = registries->responses; response && *type; type++)
        if (g_str_equal((*type)->name, response->text))
            return &task_of(arena, registries, map, *type)->task;
    return NULL;
}
