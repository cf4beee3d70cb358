// Reads a group of trials, and crosses its conditions, rows and tasks into variants.
#include "trials/protocol/reading.h"

#include "db/records.h"

#include <string.h>

enum {
    MOST_SCENES = 1 << 28
};

static bool is_numeric_setting(const char *key, const void *registry) {
    const Setting *setting = registry_find(registry, key);
    return setting && (setting->type == SETTING_NUMBER || setting->type == SETTING_INTEGER);
}

// A trial list may say `task` for its one task.
static const Settings *read_row(Reading *reading, const Node *row, GError **error) {
    Node renamed = *row, *cells = arena_array(reading->arena, Node, row->count);
    renamed.children = cells;
    for (int i = 0; i < row->count; i++) {
        cells[i] = row->children[i];
        if (strcmp(cells[i].key, "task") == 0)
            cells[i].key = "tasks";
    }
    return reading_settings(reading, &renamed, error);
}

static bool read_trial_list(Reading *reading, Section *section, const char *path, GError **error) {
    g_ptr_array_add(reading->protocol->files, (gpointer)path);
    const Node *list = node_from_table(reading->arena, path, is_numeric_setting,
                                       reading->registries->settings, error);
    if (!list)
        return false;
    if (list->count > MOST_TRIALS)
        return fail_input(error, list->where, "the list passes the limit of %d trials. Shorten it.",
                          MOST_TRIALS);
    section->rows = arena_array(reading->arena, const Settings *, list->count);
    section->row_count = list->count;
    for (int i = 0; i < list->count; i++) {
        section->rows[i] = read_row(reading, &list->children[i], error);
        if (!section->rows[i])
            return false;
    }
    return true;
}

Section *read_section(Reading *reading, const char *name, const Node *map, const Settings *values,
                      GError **error) {
    const Settings *own = reading_settings(reading, node_child(map, "settings"), error);
    if (!own)
        return NULL;
    const Section *main = reading->protocol->main;
    Settings *settings = arena_settings(reading->arena, settings_copy(main ? main->settings : own));
    settings_merge(settings, own);
    // As a setting, the edition reaches every trial, the stored settings and the design's facts.
    if (!main && settings_given(values, EDITION_SETTING))
        settings_put(settings, EDITION_SETTING, settings_text(values, EDITION_SETTING));
    Section *section = arena_array(reading->arena, Section, 1);
    *section = (Section){
        .name = name,
        .settings = settings,
        .repetitions = settings_integer(values, "repetitions"),
        .shuffle = settings_boolean(values, "shuffle"),
        .where = settings_given(values, "repetitions") ? settings_location(values, "repetitions")
                                                       : map->where,
    };
    const char *list = settings_text(values, "trial_list");
    return !*list || read_trial_list(reading, section, list, error) ? section : NULL;
}

static bool check_rows_against_factors(const Protocol *protocol, const Section *section,
                                       GError **error) {
    const SettingsRegistry *registry = settings_registry(section->settings);
    for (int i = 0; i < registry_count(registry); i++) {
        const char *name = registry_setting(registry, i)->name;
        Location where;
        const Factor *factor = factor_that_sets(protocol, name, &where);
        for (int row = 0; factor && row < section->row_count; row++)
            if (settings_given(section->rows[row], name))
                return fail_input(error, settings_location(section->rows[row], name),
                                  "the column %s would override the factor \"%s\" (%s:%d). Set it "
                                  "in only one of them.",
                                  name, factor->name, where.file, where.line);
    }
    return true;
}

typedef struct {
    Reading *reading;
    Section *section;
    GArray *variants;
    GPtrArray *tasks;           // of the whole section, in order of appearance
    GPtrArray *condition_tasks; // of the condition at hand
    int row_count, most_repetitions;
    gint64 trials;
} Expansion;

static int place_among(GPtrArray *tasks, const Task *task) {
    guint place = tasks->len;
    if (!g_ptr_array_find(tasks, task, &place))
        g_ptr_array_add(tasks, (gpointer)task);
    return (int)place;
}

static bool add_variants(Expansion *expansion, Variant variant, GError **error) {
    const Protocol *protocol = expansion->reading->protocol;
    g_auto(GStrv) names = settings_list(variant.settings, "tasks");
    Location where = settings_location(variant.settings, "tasks");
    if (!*names)
        return fail_input(error, where, "tasks is empty. Name at least one.");
    for (int i = 0; names[i]; i++) {
        if (g_strv_contains((const char *const *)names + i + 1, names[i]))
            return fail_input(error, where, "tasks names %s twice. Raise repetitions instead.",
                              names[i]);
        variant.task = task_find(names[i]);
        variant.round = place_among(expansion->condition_tasks, variant.task);
        int place = place_among(expansion->tasks, variant.task);
        gint64 scenes = ((gint64)place + 1) * expansion->row_count * expansion->most_repetitions;
        expansion->trials += variant.repetitions;
        int groups = variant.condition == NO_VALUE ? 1 : protocol->group_count;
        if (expansion->trials > (gint64)MOST_TRIALS * groups ||
            expansion->variants->len >= MOST_TRIALS ||
            expansion->section->first_scene + scenes * protocol->condition_count > MOST_SCENES)
            return fail_input(error, expansion->section->where,
                              "a participant would get more than the limit of %d trials. Use "
                              "fewer repetitions, rows or conditions.",
                              MOST_TRIALS);
        variant.first_scene =
            (place * expansion->row_count + variant.row) * expansion->most_repetitions;
        expansion->section->scene_count = MAX(expansion->section->scene_count, (int)scenes);
        g_array_append_val(expansion->variants, variant);
    }
    return true;
}

static bool expand_condition(Expansion *expansion, int condition, GError **error) {
    const Protocol *protocol = expansion->reading->protocol;
    const Section *section = expansion->section;
    g_ptr_array_set_size(expansion->condition_tasks, 0);
    for (int row = 0; row < expansion->row_count; row++) {
        Settings *settings = arena_settings(protocol->arena, settings_copy(section->settings));
        for (int i = 0; condition != NO_VALUE && i < protocol->factor_count; i++) {
            const Factor *factor = &protocol->factors[i];
            settings_merge(settings, factor->overrides[factor_level(factor, condition)]);
        }
        if (section->row_count)
            settings_merge(settings, section->rows[row]);
        Variant variant = {.settings = settings,
                           .condition = condition,
                           .row = row,
                           .repetitions = section->repetitions};
        if (condition != NO_VALUE && protocol->staircase_count) {
            variant.staircase = &protocol->staircases[row];
            variant.repetitions = variant.staircase->trials;
            staircase_apply(variant.staircase, variant.staircase->start, settings);
        }
        if (!add_variants(expansion, variant, error))
            return false;
    }
    return true;
}

static void warn_of_fixed_seed(Reading *reading, const Section *section) {
    for (int i = 0; i < section->variant_count; i++) {
        const Variant *variant = &section->variants[i];
        if (settings_given(variant->settings, "seed") && !reading->protocol->shared_scenes &&
            (variant->repetitions > 1 || section->variant_count > MAX(section->row_count, 1))) {
            Location where = settings_location(variant->settings, "seed");
            reading_warn(reading,
                         "%s:%d sets the scene's seed, so participants may see a scene twice. Add "
                         "`scenes: shared` if that is intended.",
                         where.file, where.line);
            return;
        }
    }
}

bool expand_section(Reading *reading, Section *section, GError **error) {
    Protocol *protocol = reading->protocol;
    bool main = section == protocol->main;
    if (main && !check_rows_against_factors(protocol, section, error))
        return false;
    Expansion expansion = {reading,
                           section,
                           arena_list(reading->arena, sizeof(Variant)),
                           arena_pointers(reading->arena),
                           arena_pointers(reading->arena),
                           .row_count = MAX(section->row_count, 1),
                           .most_repetitions = section->repetitions};
    for (int i = 0; main && i < protocol->staircase_count; i++) {
        expansion.row_count = protocol->staircase_count;
        expansion.most_repetitions =
            MAX(expansion.most_repetitions, protocol->staircases[i].trials);
    }
    if (protocol->sections->len) {
        const Section *last = protocol->sections->pdata[protocol->sections->len - 1];
        int sets = last == protocol->main ? protocol->condition_count : 1;
        section->first_scene = last->first_scene + last->scene_count * sets;
    }
    for (int condition = 0; condition < (main ? protocol->condition_count : 1); condition++)
        if (!expand_condition(&expansion, main ? condition : NO_VALUE, error))
            return false;
    section->variants = (const Variant *)expansion.variants->data;
    section->variant_count = (int)expansion.variants->len;
    g_ptr_array_add(protocol->sections, section);
    warn_of_fixed_seed(reading, section);
    return true;
}
