#include "trials/protocol/reader.h"

#include "base/io/text_file.h"
#include "trials/design/counterbalance.h"
#include "trials/design/runs.h"
#include "trials/design/warnings.h"
#include "trials/protocol/language.h"
#include "trials/protocol/tasks.h"
#include "trials/session/strings.h"

#include <string.h>

// The file's name, or its folder's for a study.yaml.
static const char *study_name(Arena *arena, const Protocol *protocol) {
    char *name = (char *)arena_take(arena, g_path_get_basename(protocol->path));
    char *dot = strrchr(name, '.');
    if (dot && dot != name)
        *dot = '\0';
    if (strcmp(name, "study") == 0)
        name = (char *)arena_take(arena, g_path_get_basename(protocol->folder));
    return arena_take(arena, g_utf8_make_valid(name, -1));
}

static bool read_strings(Reading *reading, const Node *map, GError **error) {
    const SettingsRegistry *registry = reading->registries->strings;
    Settings *strings = arena_settings(reading->arena, settings_new(registry));
    reading->protocol->strings = strings;
    if (!language_read(reading, node_child(reading->protocol->root, "language"), strings, error) ||
        !settings_read(reading, strings, map, error))
        return false;
    for (int i = 0; i < registry_count(registry); i++) {
        const char *name = registry_setting(registry, i)->name;
        if (!settings_given(strings, name))
            continue;
        if (!strings_check(strings, name, reading->placeholders, error))
            return false;
        reading_text(reading, strings, name, true);
    }
    return true;
}

static bool size_study(Reading *reading, const Settings *values, GError **error) {
    Protocol *protocol = reading->protocol;
    Location where = settings_location(values, "order");
    if (!counterbalance_square(protocol, &protocol->square, error))
        return error_locate(error, where.file ? where : IN_FILE(protocol->path));
    protocol->participants = (int)number_or(values, "participants", protocol->square);
    g_autofree char *warning = counterbalance_warning(protocol, protocol->participants);
    if (warning)
        protocol_warn(protocol, WARNING_INCOMPLETE_SQUARE,
                      settings_location(values, "participants"), "%s", warning);
    return true;
}

// What has no effect was probably meant to have one.
static bool check_tasks_used(Reading *reading, const Settings *values, GError **error) {
    const Protocol *protocol = reading->protocol;
    g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL);
    bool listed = false;
    for (guint i = 0; i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        for (int j = 0; j < section->variant_count; j++) {
            const Variant *variant = &section->variants[j];
            g_hash_table_add(used, (gpointer)variant->task->declared);
            listed |= section == protocol->main && variant->list;
            for (const char *const *name = CHOICES("truth", "marks"); *name; name++)
                if (!protocol->tasks->len && *settings_text(variant->settings, *name))
                    return fail_input(error, settings_location(variant->settings, *name),
                                      "%s has no meaning for the built-in task %s. Remove it, or "
                                      "declare a task under `tasks`.",
                                      *name, variant->task->name);
        }
    }
    for (guint i = 0; i < protocol->tasks->len; i++)
        if (!g_hash_table_contains(used, protocol->tasks->pdata[i]))
            protocol_warn(protocol, WARNING_UNUSED_TASK,
                          ((DeclaredTask *)protocol->tasks->pdata[i])->map->where,
                          "the task \"%s\" is declared, but the setting `tasks` never names it. "
                          "Name it there, or remove it.",
                          ((DeclaredTask *)protocol->tasks->pdata[i])->task.name);
    return listed || !protocol->main->rotates_rows ||
           fail_input(error, settings_location(values, "rows"),
                      "there are no rows to counterbalance. Add a trial_list, or remove this.");
}

static bool check_runs(const Protocol *protocol, GError **error) {
    for (guint i = 0; i < protocol->sections->len; i++)
        if (!runs_check(protocol, protocol->sections->pdata[i], error))
            return false;
    return true;
}

static bool read_root(Reading *reading, const Node *root, GError **error) {
    Protocol *protocol = reading->protocol;
    const Settings *values = reading_shape(reading, &protocol_shape, root, error);
    protocol->root = root;
    if (!values || !acceptances_read(protocol, node_child(root, "accept"), error))
        return false;
    reading->edition = settings_integer(values, EDITION_SETTING);
    protocol->title =
        *settings_text(values, "title") ? settings_text(values, "title") : protocol->name;
    protocol->seed = (uint64_t)settings_number(values, "seed");
    protocol->order = (Order)settings_choice(values, "order");
    protocol->order_name = settings_text(values, "order");
    protocol->shared_scenes = settings_is(values, "scenes", "shared");

    const Node *staircases = node_child(root, "staircases");
    if (node_count(staircases) &&
        (settings_given(values, "repetitions") || settings_given(values, "trial_list")))
        return fail_input(error, staircases->where,
                          "staircases decide the trials, so repetitions and trial_list have no "
                          "meaning. Remove them, and set `trials` in each staircase.");
    if (!read_variables(reading, root, error) || !read_tasks(reading, root, values, error))
        return false;
    protocol->main = read_section(reading, "main", root, values, error);
    return protocol->main && read_strings(reading, node_child(root, "strings"), error) &&
           read_factors(reading, root, values, error) &&
           read_staircases(reading, staircases, error) && size_study(reading, values, error) &&
           expand_section(reading, protocol->main, error) && read_parts(reading, root, error) &&
           check_variables_listed(reading, root, error) &&
           check_tasks_used(reading, values, error) && check_runs(protocol, error);
}

Protocol *protocol_parse(const char *text, const char *path, const Registries *registries,
                         GError **error) {
    Arena *arena = arena_new();
    Reading *reading = reading_new(arena, registries, path);
    g_autoptr(Protocol) protocol = reading->protocol;
    g_autoptr(GHashTable) missing =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_error_free);
    reading->missing = missing;
    protocol->text = arena_copy(arena, text);
    protocol->name = study_name(arena, protocol);
    const Node *root = node_from_yaml(arena, text, path, error);
    return root && read_root(reading, root, error) && reading_check_missing(reading, error)
               ? g_steal_pointer(&protocol)
               : NULL;
}

Protocol *protocol_read(const char *path, const Registries *registries, GError **error) {
    g_autofree char *text = text_file_read(path, DOCUMENT_LARGEST_BYTES, error);
    return text ? protocol_parse(text, path, registries, error) : NULL;
}
