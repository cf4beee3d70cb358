#include "trials/design/design.h"

#include "base/text.h"

#include <stdlib.h>

static const char *const wording_settings[] = {"instructions", NULL};

static void append_node(GString *facts, const Node *node) {
    g_autoptr(GString) text = g_string_new(node->text);
    g_string_replace(text, "\n", "\\n", 0);
    g_string_append_printf(facts, "%s%s%s", node->key ? node->key : "", node->key ? "=" : "",
                           node->kind == NODE_TEXT ? text->str : "[");
    for (int i = 0; i < node->count; i++) {
        g_string_append(facts, i ? ", " : "");
        append_node(facts, &node->children[i]);
    }
    g_string_append(facts, node->kind == NODE_TEXT ? "" : "]");
}

static void add_node(GString *facts, const char *owner, const Node *node) {
    g_string_append_printf(facts, "%s: ", owner);
    append_node(facts, node);
    g_string_append_c(facts, '\n');
}

// Defaults are left out, so that a setting added to the program changes no design.
static void add_settings(GString *facts, const Protocol *protocol, const char *owner,
                         const Settings *base, const Settings *settings) {
    g_autoptr(Settings) merged = settings_copy(base ? base : settings);
    settings_merge(merged, settings);
    g_autofree char *changes = settings_changes(merged, wording_settings, protocol->folder);
    g_autofree char *inherited =
        base ? settings_changes(base, wording_settings, protocol->folder) : NULL;
    g_auto(GStrv) lines = g_strsplit(changes, "\n", -1);
    g_auto(GStrv) old_lines = g_strsplit(inherited ? inherited : "", "\n", -1);
    qsort(lines, g_strv_length(lines), sizeof *lines, text_compare);
    for (char **line = lines; *line; line++)
        if (**line && !g_strv_contains((const char *const *)old_lines, *line))
            g_string_append_printf(facts, "%s: %s\n", owner, *line);
    // A value set back to its default is a change too.
    qsort(old_lines, g_strv_length(old_lines), sizeof *old_lines, text_compare);
    for (char **line = old_lines; *line; line++) {
        const Setting *setting =
            registry_find(settings_registry(settings), g_strdelimit(*line, "=", '\0'));
        if (setting && !settings_changed(merged, setting->name))
            g_string_append_printf(facts, "%s: %s is the default\n", owner, setting->name);
    }
    const GArray *templates = g_hash_table_lookup(protocol->templates, settings);
    for (guint i = 0; templates && i < templates->len; i++)
        if (text_index(g_array_index(templates, Node, i).key, wording_settings) < 0)
            add_node(facts, owner, &g_array_index(templates, Node, i));
    // Giving the seed at all takes the scene out of the rotation.
    if (settings_given(settings, "seed"))
        g_string_append_printf(facts, "%s: fixed scene\n", owner);
}

static void add_list(GString *facts, const Protocol *protocol, const char *owner,
                     const Settings *base, const TrialList *list, const char *manner) {
    if (list)
        g_string_append_printf(facts, "%s: %d rows, %s\n", owner, list->count, manner);
    for (int i = 0; list && i < list->count; i++) {
        g_autofree char *row = g_strdup_printf("%s, row %d", owner, i + 1);
        add_settings(facts, protocol, row, base, list->rows[i]);
        for (const char *const *name = protocol->variables; *name; name++)
            if (node_child(&list->cells[i], *name))
                add_node(facts, row, node_child(&list->cells[i], *name));
    }
}

static void add_lists(GString *facts, const Protocol *protocol, const char *owner,
                      const Settings *base, TrialLists lists, const char *manner) {
    g_autofree char *practice = g_strconcat(owner, ", practice", NULL);
    add_list(facts, protocol, owner, base, lists.measured, manner);
    add_list(facts, protocol, practice, base, lists.practice, "in turn");
}

// The same values, spelt otherwise, may be dealt otherwise.
static void add_deal(GString *facts, const char *owner, const TrialList *list) {
    g_autoptr(GString) ranks = g_string_new(NULL);
    for (int i = 0; list && i < list->count; i++)
        g_string_append_printf(ranks, "%d ", list->ranks[i]);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, ranks->str, -1);
    g_string_append_printf(facts, "%s: rows are counterbalanced, by the deal %.8s\n", owner, hash);
}

static void add_section(GString *facts, const Protocol *protocol, const Section *section) {
    g_autofree char *owner = g_strdup_printf("trials %s", section->name);
    g_string_append_printf(facts, "%s: %d repetitions\n", owner, section->repetitions);
    add_settings(facts, protocol, owner, NULL, section->settings);
    // What it sets itself overrides a declared task's settings, even if the protocol's are alike.
    if (section->own != section->settings &&
        (protocol->tasks->len || g_hash_table_size(protocol->templates)))
        add_settings(facts, protocol, owner, NULL, section->own);
    add_lists(facts, protocol, owner, section->settings, section->lists,
              section->shuffle ? "shuffled" : "in order");
    if (section->rotates_rows)
        add_deal(facts, owner, section->lists.measured);
    if (section->whole_blocks)
        g_string_append_printf(facts, "%s: whole blocks are shuffled\n", owner);
    if (section->longest_run)
        g_string_append_printf(facts, "%s: runs of at most %d alike in %s\n", owner,
                               section->longest_run,
                               *section->runs_of ? section->runs_of : "row and condition");
    // The report reads this line.
    if (section->rotates_places)
        g_string_append_printf(facts, "%s: %s through the places\n", owner,
                               section->shuffle ? "scenes and rows rotate" : "scenes rotate");
}

// Every key counts but for wording, and for those that have facts of their own.
static void add_task(GString *facts, const Protocol *protocol, const DeclaredTask *task) {
    g_autofree char *owner = g_strdup_printf("task %s", task->task.name);
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    for (const Node *key = task->map->children; key < task->map->children + task->map->count;
         key++) {
        GString *line = g_string_new(NULL);
        if (g_str_equal(key->key, "options") && key->kind == NODE_MAP)
            for (int i = 0; i < key->count; i++)
                g_string_append_printf(line, "%s: option %d is %s\n", owner, i + 1,
                                       key->children[i].key);
        else if (text_index(key->key, CHOICES("title", "instructions", "prompt", "labels",
                                              "settings", "follow_up", "trial_list",
                                              "practice_list", "variables", "pilot_accuracy")) < 0)
            add_node(line, owner, key);
        g_ptr_array_add(lines, g_string_free(line, FALSE));
    }
    g_ptr_array_sort(lines, text_compare);
    for (guint i = 0; i < lines->len; i++)
        g_string_append(facts, lines->pdata[i]);
    if (task->follow_up.count)
        g_string_append_printf(facts, "%s: with a follow-up\n", owner);
    add_settings(facts, protocol, owner, protocol->main->settings, task->settings);
    g_autoptr(Settings) base = settings_copy(protocol->main->settings);
    settings_merge(base, task->settings);
    add_lists(facts, protocol, owner, base, task->lists, "its own");
    if (task->rotates_rows)
        add_deal(facts, owner,
                 task->lists.measured ? task->lists.measured : protocol->main->lists.measured);
}

static void add_factor(GString *facts, const Protocol *protocol, int place) {
    const Factor *factor = &protocol->factors[place];
    g_autofree char *levels = g_strjoinv(" | ", (char **)factor->levels);
    g_string_append_printf(facts, "factor %d, %s: %s; %s subjects", place + 1, factor->name, levels,
                           factor->between ? "between" : "within");
    if (factor->outer)
        g_string_append_printf(facts, ", outer %d", factor->outer);
    g_string_append(facts, factor->fixed ? ", fixed order\n" : "\n");
    for (int i = 0; i < factor->level_count; i++) {
        g_autofree char *owner = g_strdup_printf("level %s=%s", factor->name, factor->levels[i]);
        add_settings(facts, protocol, owner, protocol->main->settings, factor->overrides[i]);
    }
}

static void add_words(GString *facts, const char *label, const char *const *words) {
    for (int i = 0; words && words[i]; i++)
        g_string_append_printf(facts, "%s%s", i ? "|" : label, words[i]);
}

static void add_item(GString *facts, const Item *item) {
    const Question *question = &item->question;
    g_string_append_printf(facts, "%s, %s", item->name, question->type->name);
    if (question->type->numeric)
        g_string_append_printf(facts, " %s to %s by %s", number_text(question->minimum).text,
                               number_text(question->maximum).text,
                               number_text(question->step).text);
    add_words(facts, " of ", item->question.options);
    g_string_append(facts, question->optional ? ", optional" : "");
    g_string_append(facts, item->reversed ? ", reversed" : "");
    if (item->when.item)
        g_string_append_printf(facts, ", when %s %s", item->when.item->name,
                               comparison_signs[item->when.comparison]);
    add_words(facts, " ", item->when.answers);
    add_words(facts, ", expecting ", item->expected);
    g_string_append_c(facts, '\n');
}

static void add_questionnaire(GString *facts, const Questionnaire *questionnaire) {
    for (int i = 0; i < questionnaire->item_count; i++) {
        g_string_append_printf(facts, "questionnaire %s, item %d: ", questionnaire->name, i + 1);
        add_item(facts, &questionnaire->items[i]);
    }
    for (int i = 0; i < questionnaire->scale_count; i++) {
        const Scale *scale = &questionnaire->scales[i];
        g_string_append_printf(facts, "questionnaire %s, scale %s: %s of", questionnaire->name,
                               scale->name, scale_method_names[scale->method]);
        for (int j = 0; j < scale->item_count; j++)
            g_string_append_printf(facts, " %s", questionnaire->items[scale->items[j]].name);
        for (int j = 0; j < scale->weight_count; j++)
            g_string_append_printf(facts, " by %s", questionnaire->items[scale->weights[j]].name);
        g_string_append_c(facts, '\n');
    }
}

// Pages count too: one more would shift the steps of everyone who has not finished.
static void add_parts(GString *facts, const char *place, Parts parts) {
    for (int i = 0; i < parts.count; i++) {
        const Part *part = &parts.parts[i];
        g_string_append_printf(facts, "%s %d: ", place, i + 1);
        if (part->questionnaire)
            g_string_append_printf(facts, "questionnaire %s", part->questionnaire->name);
        else if (part->section)
            g_string_append_printf(facts, "trials %s", part->section->name);
        else
            g_string_append_printf(facts, "%s of at least %s s",
                                   part->kind == PART_PAGE ? "page" : "break",
                                   number_text(part->minimum_time).text);
        if (part->every > 1)
            g_string_append_printf(facts, ", every %d", part->every);
        g_string_append_c(facts, '\n');
    }
}

char *design_facts(const Protocol *protocol) {
    GString *facts = g_string_new(NULL);
    g_string_append_printf(facts, "seed: %" G_GUINT64_FORMAT "\norder: %s\nscenes: %s\n",
                           (guint64)protocol->seed, protocol->order_name,
                           protocol->shared_scenes ? "shared" : "counterbalanced");
    for (int i = 0; i < protocol->factor_count; i++)
        add_factor(facts, protocol, i);
    for (guint i = 0; i < protocol->sections->len; i++)
        add_section(facts, protocol, protocol->sections->pdata[i]);
    for (guint i = 0; i < protocol->tasks->len; i++)
        add_task(facts, protocol, protocol->tasks->pdata[i]);
    for (int i = 0; i < protocol->staircase_count; i++)
        staircase_add_facts(&protocol->staircases[i], i + 1, facts);
    add_parts(facts, "before", protocol->before);
    add_parts(facts, "after_trial", protocol->after_trial);
    add_parts(facts, "after_block", protocol->after_block);
    add_parts(facts, "after", protocol->after);
    for (guint i = 0; i < protocol->questionnaires->len; i++)
        add_questionnaire(facts, protocol->questionnaires->pdata[i]);
    return g_string_free(facts, FALSE);
}
