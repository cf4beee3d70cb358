// Crosses a section's conditions, rows and tasks into variants.
#include "trials/protocol/reading.h"

#include "base/text.h"
#include "db/records.h"
#include "trials/design/counterbalance.h"
#include "trials/design/warnings.h"
#include "trials/protocol/declaration.h"
#include "trials/protocol/variables.h"
#include "trials/session/training.h"

enum {
    MOST_SCENES = 1 << 28,
    MOST_VARIANTS = 500000 // where rows are counterbalanced
};

static bool check_rows_against_factors(const Protocol *protocol, const TrialList *list,
                                       GError **error) {
    for (const char *const *name = list ? list->columns : NULL; name && *name; name++) {
        Location own, where;
        const Factor *factor = registry_find(settings_registry(protocol->main->settings), *name)
                                   ? factor_that_sets(protocol, *name, &where)
                                   : NULL;
        for (int row = 0; factor && row < list->count; row++)
            if (protocol_sets(protocol, list->rows[row], *name, &own))
                return fail_input(error, own,
                                  "the column %s would override the factor \"%s\" (%s:%d). Set it "
                                  "in only one of them.",
                                  *name, factor->name, where.file, where.line);
    }
    return true;
}

typedef struct {
    Reading *reading;
    Section *section;
    GArray *variants;
    GPtrArray *tasks;                // of the whole section, in order of appearance
    GPtrArray *condition_tasks;      // of the condition at hand
    int row_count, most_repetitions; // in any task
    gint64 trials;
    GHashTable *checked; // the declarations that have been read
} Expansion;

static int place_among(GPtrArray *tasks, const Task *task) {
    guint place = tasks->len;
    if (!g_ptr_array_find(tasks, task, &place))
        g_ptr_array_add(tasks, (gpointer)task);
    return (int)place;
}

static char *variables_of(const Protocol *protocol, const Variant *variant) {
    GString *variables = g_string_new(NULL);
    for (const char *const *name = protocol->variables; variant->list && *name; name++)
        if (text_index(*name, variant->list->columns) >= 0)
            variables_add(variables, *name, trial_list_cell(variant->list, variant->row, *name));
    for (int i = 0; variant->condition != NO_VALUE && i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        variables_add(variables, factor->name,
                      factor->levels[factor_level(factor, variant->condition)]);
    }
    return g_string_free(variables, FALSE);
}

// Where the levels of several factors have instructions, each becomes a paragraph.
static bool join_instructions(Reading *reading, const Variant *variant, const char *variables,
                              Settings *settings, GError **error) {
    const Protocol *protocol = reading->protocol;
    Location where = NOWHERE;
    if (variant->condition == NO_VALUE ||
        (variant->list &&
         protocol_sets(protocol, variant->list->rows[variant->row], "instructions", &where)))
        return true;
    const Settings **levels = g_newa(const Settings *, protocol->factor_count + 1);
    int count = 0;
    for (const Factor *factor = protocol->factors;
         factor < protocol->factors + protocol->factor_count; factor++) {
        levels[count] = factor->overrides[factor_level(factor, variant->condition)];
        count += protocol_sets(protocol, levels[count], "instructions", &where);
    }
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; count > 1 && i < count; i++) {
        g_autoptr(Settings) own = settings_new_like(settings);
        if (!reading_merge(reading, own, (const Settings *const[]){levels[i], NULL}, variables,
                           "instructions", error))
            return false;
        g_string_append_printf(text, "%s%s", i ? "\n\n" : "", settings_text(own, "instructions"));
    }
    return count < 2 || settings_set(settings, "instructions", text->str, where, error);
}

// The protocol's, the task's, the section's, the levels' and the row's, each over those before.
// Without a task, only `tasks` is sure to be right.
static Settings *settings_of(const Expansion *expansion, const Variant *variant, GError **error) {
    const Protocol *protocol = expansion->reading->protocol;
    g_autoptr(GPtrArray) layers = g_ptr_array_new();
    g_ptr_array_add(layers, (gpointer)protocol->main->own);
    if (variant->task && variant->task->declared)
        g_ptr_array_add(layers, (gpointer)variant->task->declared->settings);
    if (expansion->section != protocol->main)
        g_ptr_array_add(layers, (gpointer)expansion->section->own);
    for (int i = 0; variant->condition != NO_VALUE && i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        g_ptr_array_add(layers,
                        (gpointer)factor->overrides[factor_level(factor, variant->condition)]);
    }
    if (variant->list)
        g_ptr_array_add(layers, (gpointer)variant->list->rows[variant->row]);
    g_ptr_array_add(layers, NULL);
    g_autofree char *variables = variables_of(protocol, variant);
    g_autoptr(Settings) settings = settings_new_like(protocol->main->settings);
    if (!reading_merge(expansion->reading, settings, (const Settings *const *)layers->pdata,
                       variables, variant->task ? NULL : "tasks", error) ||
        (variant->task &&
         !join_instructions(expansion->reading, variant, variables, settings, error)))
        return NULL;
    if (variant->task && *variables &&
        (variant->task->declared || *protocol->variables ||
         placeholders_use(task_wording(variant->task, settings, protocol->strings, "prompt"),
                          variables)))
        settings_put(settings, "trial.variables", variables);
    return g_steal_pointer(&settings);
}

static bool check_declaration(Expansion *expansion, const Variant *variant, GError **error) {
    const DeclaredTask *task = variant->task->declared;
    Reading *reading = expansion->reading;
    const char *variables = settings_text(variant->settings, "trial.variables");
    if (!task || !g_hash_table_add(expansion->checked,
                                   g_strjoin("\n", task->task.name, variables,
                                             settings_text(variant->settings, "truth"), NULL)))
        return true;
    const char *texts[] = {task->title, task->instructions};
    for (int i = 0; i < 2; i++) {
        g_autofree char *text = placeholders_fill(texts[i], variables);
        const Node *node = node_child(task->map, i ? "instructions" : "title");
        if (node && !placeholders_check(texts[i], variables, node->where, error))
            return false;
        if (node)
            reading_adopt_wording(
                reading, (Wording){text, node->where, i ? reading->protocol->folder : NULL});
    }
    g_autoptr(Arena) arena = arena_new();
    return read_declaration(arena, task, variant->settings, reading, error) != NULL;
}

// Both count right answers, and an answer without a truth would pass for a wrong one.
static bool check_scored(const Variant *variant, bool practised, GError **error) {
    const DeclaredTask *task = variant->task->declared;
    if (!task || task->response->own_truth ||
        (*settings_text(variant->settings, "truth") && !task->response->no_answer))
        return true;
    if (variant->staircase)
        return fail_input(
            error, task->map->where,
            "a staircase needs to know which answers to \"%s\" are right. Set `truth`.",
            task->task.name);
    return !practised || !settings_integer(variant->settings, "training.pass_mark") ||
           fail_input(error, settings_location(variant->settings, "training.pass_mark"),
                      "\"%s\" has no truth, so nobody could reach the pass mark. Set `truth`, or "
                      "use training.trials instead.",
                      task->task.name);
}

static bool deal_row(const Expansion *expansion, Variant *variant, GError **error) {
    const DeclaredTask *task = variant->task->declared;
    const TrialList *list = variant->list;
    int sets = within_condition_count(expansion->reading->protocol);
    variant->row_set = NO_VALUE;
    variant->place = list ? variant->row : 0;
    variant->places = list ? list->count : 1;
    if (!list || variant->practice || variant->condition == NO_VALUE ||
        !(task ? task->rotates_rows : expansion->section->rotates_rows))
        return true;
    variant->row_set = list->ranks[variant->row] % sets;
    variant->place = list->ranks[variant->row] / sets;
    variant->places = (list->count - variant->row_set + sets - 1) / sets;
    if (list->count % sets && variant->condition == 0 && variant->row == 0)
        protocol_warn(expansion->reading->protocol, WARNING_UNEVEN_ROWS, IN_FILE(list->path),
                      "%d rows do not divide among %d conditions, so a participant gets one more "
                      "in some than in others. Add or remove rows.",
                      list->count, sets);
    return list->count >= sets ||
           fail_input(error, IN_FILE(list->path),
                      "%d rows cannot be counterbalanced over %d conditions. Add rows, or remove "
                      "`rows: counterbalanced`.",
                      list->count, sets);
}

// A task's own list takes the place of the protocol's, and gives way to a section's.
static const TrialList *list_for(const Expansion *expansion, const Task *task, bool practice) {
    static const TrialLists none = {0};
    const TrialLists *section = &expansion->section->lists;
    const TrialLists *own = task->declared ? &task->declared->lists : &none;
    bool main = expansion->section == expansion->reading->protocol->main;
    if (practice)
        return own->practice && (main || !section->practice)   ? own->practice
               : own->measured && (main || !section->measured) ? NULL
                                                               : section->practice;
    return own->measured && (main || !section->measured) ? own->measured : section->measured;
}

// Names the row in an error that lies elsewhere.
static bool blame_row(const Variant *variant, GError **error) {
    if (!variant->list || !error || g_str_has_prefix((*error)->message, variant->list->path))
        return false;
    g_autoptr(GError) cause = g_steal_pointer(error);
    return fail_input(error, NOWHERE, "%s (For %s:%d.)", cause->message, variant->list->path,
                      variant->list->cells[variant->row].where.line);
}

static bool add_variant(Expansion *expansion, Variant variant, GError **error) {
    const Protocol *protocol = expansion->reading->protocol;
    Settings *settings = arena_settings(protocol->arena, settings_of(expansion, &variant, error));
    variant.settings = settings;
    if (!settings || !check_declaration(expansion, &variant, error) ||
        !check_scored(&variant, variant.practice || !list_for(expansion, variant.task, true),
                      error))
        return blame_row(&variant, error);
    if (!deal_row(expansion, &variant, error))
        return false;
    if (variant.staircase)
        staircase_apply(variant.staircase, variant.staircase->start, settings);
    variant.round = place_among(expansion->condition_tasks, variant.task);
    int place = place_among(expansion->tasks, variant.task);
    gint64 scenes = ((gint64)place + 1) * expansion->row_count * expansion->most_repetitions;
    expansion->trials += variant.row_set > 0 ? 0 : variant.repetitions;
    int groups = variant.condition == NO_VALUE ? 1 : protocol->group_count;
    if (expansion->trials > (gint64)MOST_TRIALS * groups ||
        expansion->variants->len >= (protocol->rotates_rows ? MOST_VARIANTS : MOST_TRIALS) ||
        expansion->section->first_scene + scenes * protocol->condition_count > MOST_SCENES)
        return fail_input(error, expansion->section->where,
                          "a participant would get more than the limit of %d trials. Use "
                          "fewer repetitions, rows or conditions.",
                          MOST_TRIALS);
    variant.first_scene =
        (place * expansion->row_count + variant.row) * expansion->most_repetitions;
    expansion->section->scene_count = MAX(expansion->section->scene_count, (int)scenes);
    g_array_append_val(expansion->variants, variant);
    return true;
}

// A row that names its tasks is for those alone.
static bool add_rows(Expansion *expansion, Variant variant, GError **error) {
    if (variant.condition != NO_VALUE &&
        !check_rows_against_factors(expansion->reading->protocol, variant.list, error))
        return false;
    for (variant.row = 0; variant.row < variant.list->count; variant.row++) {
        const Settings *row = variant.list->rows[variant.row];
        g_auto(GStrv) names = settings_list(row, "tasks");
        if ((!settings_given(row, "tasks") ||
             g_strv_contains((const char *const *)names, variant.task->name)) &&
            !add_variant(expansion, variant, error))
            return false;
    }
    return true;
}

static bool add_task(Expansion *expansion, Variant variant, GError **error) {
    const DeclaredTask *declared = variant.task->declared;
    const TrialList *list = list_for(expansion, variant.task, false);
    if (variant.staircase && (list || (declared && declared->repetitions)))
        return fail_input(error, declared ? declared->map->where : expansion->section->where,
                          "staircases decide the trials, so a task's repetitions and trial_list "
                          "have no meaning. Remove them.");
    if (declared && declared->repetitions && variant.condition != NO_VALUE)
        variant.repetitions = declared->repetitions;
    if (list == variant.list)
        return add_variant(expansion, variant, error);
    variant.list = list;
    return g_ptr_array_find(expansion->condition_tasks, variant.task, NULL) ||
           add_rows(expansion, variant, error);
}

static bool add_tasks(Expansion *expansion, Variant variant, GError **error) {
    g_autoptr(Settings) settings = settings_of(expansion, &variant, error);
    if (!settings)
        return blame_row(&variant, error);
    g_auto(GStrv) names = settings_list(settings, "tasks");
    Location where = settings_location(settings, "tasks");
    if (!*names)
        return fail_input(error, where, "tasks is empty. Name at least one.");
    for (int i = 0; names[i]; i++) {
        if (g_strv_contains((const char *const *)names + i + 1, names[i]))
            return fail_input(error, where, "tasks names %s twice. Raise repetitions instead.",
                              names[i]);
        variant.task = protocol_task(expansion->reading->protocol, names[i], where, error);
        if (!variant.task || !add_task(expansion, variant, error))
            return false;
    }
    return true;
}

static bool expand_condition(Expansion *expansion, int condition, GError **error) {
    const Protocol *protocol = expansion->reading->protocol;
    const TrialList *list = expansion->section->lists.measured;
    bool staircases = condition != NO_VALUE && protocol->staircase_count;
    g_ptr_array_set_size(expansion->condition_tasks, 0);
    for (int row = 0; row < (staircases ? protocol->staircase_count
                             : list     ? list->count
                                        : 1);
         row++) {
        Variant variant = {.condition = condition,
                           .row = row,
                           .repetitions = expansion->section->repetitions,
                           .list = list};
        if (staircases) {
            variant.staircase = &protocol->staircases[row];
            variant.repetitions = variant.staircase->trials;
        }
        if (!add_tasks(expansion, variant, error))
            return false;
    }
    for (guint i = 0; i < expansion->condition_tasks->len; i++) {
        const Task *task = expansion->condition_tasks->pdata[i];
        Variant variant = {task, .condition = condition, .list = list_for(expansion, task, true),
                           .practice = true};
        if (variant.list && !add_rows(expansion, variant, error))
            return false;
    }
    return true;
}

static void warn_of_fixed_seed(Reading *reading, const Section *section) {
    int measured = 0;
    for (int i = 0; i < section->variant_count; i++)
        measured += !section->variants[i].practice;
    for (int i = 0; i < section->variant_count; i++) {
        const Variant *variant = &section->variants[i];
        if (settings_given(variant->settings, "seed") && !reading->protocol->shared_scenes &&
            (variant->repetitions > 1 ||
             (!variant->practice && variant->row_set == NO_VALUE && measured > variant->places))) {
            Location where = settings_location(variant->settings, "seed");
            protocol_warn(reading->protocol, WARNING_REPEATED_SCENE, where,
                          "this sets the scene's seed, so participants may see a scene twice. Add "
                          "`scenes: shared` if that is intended.");
            return;
        }
    }
}

static bool shows_files(const Variant *variant) {
    const SettingsRegistry *registry = settings_registry(variant->settings);
    bool found = node_child(variant->task->declared->map, "panes") != NULL;
    for (int i = 0; i < registry_count(registry); i++) {
        const Setting *setting = registry_setting(registry, i);
        found |=
            setting->type == SETTING_PATH && settings_changed(variant->settings, setting->name);
    }
    return found;
}

// A generated scene is another in practice, but a file is the same.
static void warn_of_practised_rows(const Expansion *expansion) {
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < expansion->section->variant_count; i++) {
        const Variant *variant = &expansion->section->variants[i];
        if (variant->task->declared && variant->list && training_wanted(variant->settings) &&
            g_hash_table_add(seen, (gpointer)variant->task) &&
            !list_for(expansion, variant->task, true) && shows_files(variant))
            protocol_warn(expansion->reading->protocol, WARNING_PRACTISED_ROWS,
                          variant->task->declared->map->where,
                          "practice of \"%s\" shows rows of %s, which are measured later. Add a "
                          "practice_list.",
                          variant->task->name, variant->list->path);
    }
}

bool expand_section(Reading *reading, Section *section, GError **error) {
    Protocol *protocol = reading->protocol;
    bool main = section == protocol->main;
    if (main && !check_rows_against_factors(protocol, section->lists.measured, error))
        return false;
    g_autoptr(GHashTable) checked = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Expansion expansion = {reading,
                           section,
                           arena_list(reading->arena, sizeof(Variant)),
                           arena_pointers(reading->arena),
                           arena_pointers(reading->arena),
                           .row_count =
                               section->lists.measured ? section->lists.measured->count : 1,
                           .most_repetitions = section->repetitions,
                           .checked = checked};
    for (guint i = 0; i < protocol->tasks->len; i++) {
        const DeclaredTask *task = protocol->tasks->pdata[i];
        if (task->lists.measured)
            expansion.row_count = MAX(expansion.row_count, task->lists.measured->count);
        expansion.most_repetitions = MAX(expansion.most_repetitions, task->repetitions);
    }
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
    warn_of_practised_rows(&expansion);
    return true;
}
