#include "analysis/data/layout.h"

#include "analysis/data/filter.h"
#include "analysis/data/notes.h"
#include "base/text.h"

#include <string.h>

static bool add_filter(Layout *layout, const char *rule, GError **error) {
    Filter *filter = filter_new(rule, layout->source, error);
    if (!filter)
        return false;
    g_ptr_array_add(layout->filters, filter);
    if (filter_column(filter) == layout->section)
        layout->section = -1; // the analyst has chosen the sections
    return true;
}

// The question that `name` stands for, as ITEM or QUESTIONNAIRE.ITEM; NULL if there is none.
static bool find_question(const Input *input, const char *name, const QuestionRecord **found,
                          GError **error) {
    *found = NULL;
    for (int i = 0; input->study && i < input->study->question_count; i++) {
        const QuestionRecord *question = &input->study->questions[i];
        g_autofree char *full = g_strconcat(question->questionnaire, ".", question->item, NULL);
        if (strcmp(name, full) != 0 && strcmp(name, question->item) != 0)
            continue;
        if (*found)
            return fail_input(error, IN_FILE(input->path),
                              "two questionnaires have an item \"%s\". Write %s.%s or %s.", name,
                              (*found)->questionnaire, name, full);
        *found = question;
    }
    return true;
}

static bool open_answers(Layout *layout, const QuestionRecord *question, GError **error) {
    g_autofree char *questionnaire = g_strconcat("questionnaire=", question->questionnaire, NULL);
    g_autofree char *item = g_strconcat("item=", question->item, NULL);
    layout->measure = source_find(layout->source, "value");
    return add_filter(layout, questionnaire, error) && add_filter(layout, item, error);
}

// A database's measures are more than the columns of its trials, most of which are no measures.
static bool fail_measure(const Layout *layout, const Input *input, const char *name,
                         GError **error) {
    const StudyRecord *study = input->study;
    g_autoptr(GPtrArray) measures = notes_new();
    notes_add(measures, "time_s");
    for (int i = 0; i < study->task_count; i++) {
        if (study->tasks[i].measure)
            notes_add(measures, "%s", study->tasks[i].measure);
        if (g_strcmp0(study->tasks[i].measure, "relative_error") == 0)
            notes_add(measures, POOLED_ERROR);
    }
    for (int i = 0; i < study->question_count; i++)
        if (question_has_values(&study->questions[i]))
            notes_add(measures, "%s", study->questions[i].item);
    g_ptr_array_add(measures, NULL);
    const char *const *own = (const char *const *)measures->pdata, *const *columns =
                                                                       source_names(layout->source);
    g_autofree char *remedy =
        text_suggest(name, !text_closest(name, own) && text_closest(name, columns) ? columns : own);
    return fail_input(error, IN_FILE(input->path), "there is no column or question \"%s\". %s",
                      name, remedy);
}

static bool find_measure(Layout *layout, const Input *input, const char *name, GError **error) {
    if (strcmp(name, POOLED_ERROR) == 0 && source_find(layout->source, name) < 0) {
        layout->relative_error = source_find(layout->source, "relative_error");
        return (layout->measure = source_require(layout->source, "answer", error)) >= 0 &&
               (layout->truth = source_require(layout->source, "truth", error)) >= 0;
    }
    if (input->study && source_find(layout->source, name) < 0)
        return fail_measure(layout, input, name, error);
    return (layout->measure = source_require(layout->source, name, error)) >= 0;
}

// The measure decides which table of a database is read.
static bool open_source(Layout *layout, const Input *input, const Query *query, GError **error) {
    const char *name = query->measure ? query->measure : "time_s";
    if (!(layout->source = source_open(input, RESULTS_TRIALS, query->include, error)))
        return false;
    if (!query->measure && source_find(layout->source, name) < 0)
        return fail_input(error, IN_FILE(input->path),
                          "the measure is not named. Add --dv COLUMN.");
    const QuestionRecord *question = NULL;
    if (input->store && source_find(layout->source, name) < 0) {
        if (!find_question(input, name, &question, error))
            return false;
        ResultsTable table = question || strcmp(name, "value") == 0 ? RESULTS_ANSWERS
                             : strcmp(name, "threshold") == 0       ? RESULTS_THRESHOLDS
                                                                    : RESULTS_TRIALS;
        source_close(layout->source);
        if (!(layout->source = source_open(input, table, query->include, error)))
            return false;
        if (table != RESULTS_TRIALS)
            layout->kind =
                source_find(layout->source, table == RESULTS_ANSWERS ? "item" : "setting");
    }
    if (!(question ? open_answers(layout, question, error)
                   : find_measure(layout, input, name, error)))
        return false;
    bool named = question || layout->truth >= 0;
    if (!named)
        name = source_name(layout->source, layout->measure);
    g_autofree char *label = query->log ? g_strdup_printf("log(%s)", name) : g_strdup(name);
    layout->tally = tally_new(label);
    return true;
}

static bool is_taken(const Layout *layout, int column) {
    for (int i = 0; i < layout->tally->key_count; i++)
        if (layout->key_columns[i] == column)
            return true;
    return column == layout->measure;
}

static bool add_key(Layout *layout, const Input *input, const char *name, KeyRole role,
                    bool optional, GError **error) {
    int column = source_require(layout->source, name, error);
    if (column < 0)
        return false;
    if (is_taken(layout, column))
        return fail_input(error, NOWHERE,
                          "column \"%s\" is named twice. Give it to just one of --subject, --dv, "
                          "--within, --between, --by and --average-by.",
                          name);
    if (layout->tally->key_count == MOST_KEYS)
        return fail_input(error, NOWHERE, "there are more than %d factors. Name fewer.",
                          MOST_FACTORS);
    if (column == layout->kind)
        layout->kind = -1;
    layout->key_columns[layout->tally->key_count] = column;
    Key *key = tally_add_key(layout->tally, source_name(layout->source, column), role, optional);
    for (int i = 0; input->study && i < input->study->factor_count; i++)
        if (strcmp(input->study->factors[i].name, key->name) == 0)
            for (const char *const *level = input->study->factors[i].levels; *level; level++)
                key_code(key, *level);
    for (int i = 0; input->study && i < input->study->task_count; i++)
        if (strcmp(key->name, "task") == 0)
            key_code(key, input->study->tasks[i].name);
    return true;
}

static bool add_subject(Layout *layout, const Input *input, const Query *query, GError **error) {
    const char *name = query->subject;
    for (const char *const *usual = NAMES("participant", "subject"); !name && *usual; usual++)
        if (source_find(layout->source, *usual) >= 0)
            name = *usual;
    if (name)
        return add_key(layout, input, name, KEY_SUBJECT, false, error);
    if ((query->within && *query->within) || query->average_by)
        return fail_input(error, IN_FILE(input->path),
                          "within factors need to know who is who. Add --subject COLUMN.");
    layout->key_columns[0] = -1;
    tally_add_key(layout->tally, "row", KEY_SUBJECT, false);
    return true;
}

static bool is_named(const Layout *layout, const char *const *names, const char *name) {
    for (; names && *names; names++)
        if (source_find(layout->source, *names) == source_find(layout->source, name))
            return true;
    return false;
}

static bool add_factors(Layout *layout, const Input *input, const Query *query, KeyRole role,
                        GError **error) {
    const char *const *names = role == KEY_BY        ? query->by
                               : role == KEY_BETWEEN ? query->between
                                                     : query->within;
    // Within one part of a split, a factor may well be constant.
    bool split = role != KEY_BY && query->by && *query->by;
    for (const char *const *name = names; name && *name; name++)
        if (!add_key(layout, input, *name, role, split, error))
            return false;
    for (int i = 0; !names && role != KEY_BY && input->study && i < input->study->factor_count;
         i++) {
        const FactorRecord *factor = &input->study->factors[i];
        int column = source_find(layout->source, factor->name);
        if (factor->between == (role == KEY_BETWEEN) && column >= 0 && !is_taken(layout, column) &&
            !is_named(layout, query->within, factor->name) &&
            !is_named(layout, NAMES(query->average_by), factor->name) &&
            !add_key(layout, input, factor->name, role, true, error))
            return false;
    }
    return true;
}

static void find_own_columns(Layout *layout) {
    const Source *source = layout->source;
    layout->simulated = source_find(source, "simulated");
    if (layout->simulated < 0 || source_find(source, "slot") < 0)
        return;
    layout->task = source_find(source, "task");
    layout->section = source_find(source, "section");
    layout->status = source_find(source, "status");
    layout->training = source_find(source, "training");
    layout->excluded = source_find(source, "excluded");
}

bool layout_open(Layout *layout, const Input *input, const Query *query, GError **error) {
    *layout = (Layout){.truth = -1,
                       .kind = -1,
                       .task = -1,
                       .section = -1,
                       .status = -1,
                       .training = -1,
                       .excluded = -1,
                       .relative_error = -1,
                       .filters = g_ptr_array_new_with_free_func((GDestroyNotify)filter_free)};
    if (!open_source(layout, input, query, error))
        return false;
    find_own_columns(layout);
    for (const char *const *rule = query->where; rule && *rule; rule++)
        if (!add_filter(layout, *rule, error))
            return false;
    if (layout->truth >= 0 && (query->log || query->outliers.method != OUTLIERS_NONE))
        return fail_input(error, NOWHERE,
                          "--log and --outliers act on single trials, which " POOLED_ERROR
                          " does not have. Use --dv relative_error.");
    return add_subject(layout, input, query, error) &&
           add_factors(layout, input, query, KEY_BY, error) &&
           add_factors(layout, input, query, KEY_BETWEEN, error) &&
           add_factors(layout, input, query, KEY_WITHIN, error) &&
           (!query->average_by ||
            add_key(layout, input, query->average_by, KEY_WITHIN, true, error));
}

void layout_clear(Layout *layout) {
    g_clear_pointer(&layout->filters, g_ptr_array_unref);
    g_clear_pointer(&layout->tally, tally_free);
    g_clear_pointer(&layout->source, source_close);
}
