// Reads a group of trials.
#include "trials/protocol/reading.h"

// As settings, the edition and the declared tasks reach every trial and the design's facts.
static void add_defaults(const Protocol *protocol, const Settings *values, Settings *settings) {
    if (settings_given(values, EDITION_SETTING))
        settings_put(settings, EDITION_SETTING, settings_text(values, EDITION_SETTING));
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < protocol->tasks->len; i++)
        g_string_append_printf(names, "%s%s", i ? "," : "",
                               ((DeclaredTask *)protocol->tasks->pdata[i])->task.name);
    if (names->len && !protocol_sets(protocol, settings, "tasks", &(Location){0}))
        settings_put(settings, "tasks", names->str);
}

Section *read_section(Reading *reading, const char *name, const Node *map, const Settings *values,
                      GError **error) {
    Protocol *protocol = reading->protocol;
    Settings *own = reading_settings(reading, node_child(map, "settings"), error), *settings = own;
    if (!own)
        return NULL;
    if (protocol->main) {
        settings = arena_settings(reading->arena, settings_copy(protocol->main->settings));
        settings_merge(settings, own);
    } else {
        add_defaults(protocol, values, settings);
    }
    Section *section = arena_array(reading->arena, Section, 1);
    *section = (Section){
        .name = name,
        .settings = settings,
        .own = own,
        .repetitions = settings_integer(values, "repetitions"),
        .shuffle = settings_boolean(values, "shuffle"),
        .whole_blocks = settings_is(values, "shuffle_within", "block"),
        .rotates_places = settings_boolean(values, "rotate_places"),
        .longest_run = settings_integer(values, "longest_run"),
        .runs_of = settings_text(values, "runs_of"),
        .runs_where = settings_location(values, settings_given(values, "runs_of") ? "runs_of"
                                                                                  : "longest_run"),
        .rotates_rows = !protocol->main && settings_is(values, "rows", "counterbalanced"),
        .where = settings_given(values, "repetitions") ? settings_location(values, "repetitions")
                                                       : map->where,
    };
    protocol->rotates_rows |= section->rotates_rows;
    for (guint i = 0; i < protocol->tasks->len; i++)
        protocol->rotates_rows |= ((DeclaredTask *)protocol->tasks->pdata[i])->rotates_rows;
    return read_trial_lists(reading, values, &section->lists, error) ? section : NULL;
}
