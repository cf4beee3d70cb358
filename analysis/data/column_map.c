#include "analysis/data/column_map.h"

#include "analysis/data/filter.h"
#include "base/text.h"

#include <string.h>

static bool add_filter(ColumnMap *map, const char *rule, GError **error) {
    Filter *filter = filter_new(rule, map->source, error);
    if (!filter)
        return false;
    g_ptr_array_add(map->filters, filter);
    if (filter_column(filter) == map->section)
        map->section = -1; // the analyst has chosen the sections
    return true;
}

// The question that `name` stands for, as ITEM or QUESTIONNAIRE.ITEM; NULL if there is none.
static bool find_question(const DataFile *input, const char *name, const QuestionRecord **found,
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

static bool open_answers(ColumnMap *map, const QuestionRecord *question, GError **error) {
    g_autofree char *questionnaire = g_strconcat("questionnaire=", question->questionnaire, NULL);
    g_autofree char *item = g_strconcat("item=", question->item, NULL);
    map->measure = source_find(map->source, "value");
    return add_filter(map, questionnaire, error) && add_filter(map, item, error);
}

// A database's measures are more than the columns of its trials, most of which are no measures.
static bool fail_measure(const ColumnMap *map, const DataFile *input, const char *name,
                         GError **error) {
    const StudyRecord *study = input->study;
    g_autoptr(GPtrArray) measures = notes_new();
    notes_add(measures, "time_s");
    for (int i = 0; i < study->task_count; i++) {
        g_auto(GStrv) own = task_measures(&study->tasks[i]);
        for (char **measure = own; *measure; measure++)
            notes_add(measures, "%s", *measure);
        if (g_strcmp0(study->tasks[i].measure, "relative_error") == 0)
            notes_add(measures, POOLED_ERROR);
    }
    for (int i = 0; i < study->question_count; i++)
        if (question_has_values(&study->questions[i]))
            notes_add(measures, "%s", study->questions[i].item);
    g_ptr_array_add(measures, NULL);
    const char *const *own = (const char *const *)measures->pdata, *const *columns =
                                                                       source_names(map->source);
    g_autofree char *remedy =
        text_suggest(name, !text_closest(name, own) && text_closest(name, columns) ? columns : own);
    return fail_input(error, IN_FILE(input->path), "there is no column or question \"%s\". %s",
                      name, remedy);
}

static bool find_measure(ColumnMap *map, const DataFile *input, const char *name, GError **error) {
    if (strcmp(name, POOLED_ERROR) == 0 && source_find(map->source, name) < 0) {
        map->relative_error = source_find(map->source, "relative_error");
        return (map->measure = source_require(map->source, "answer", error)) >= 0 &&
               (map->truth = source_require(map->source, "truth", error)) >= 0;
    }
    if (input->study && source_find(map->source, name) < 0)
        return fail_measure(map, input, name, error);
    return (map->measure = source_require(map->source, name, error)) >= 0;
}

static bool has_columns(const RowSource *source, const char *const *names) {
    for (; names && *names; names++) {
        g_autofree char *name = filter_rule_column(*names);
        if (source_find(source, name) < 0)
            return false;
    }
    return true;
}

static bool can_answer(const RowSource *source, const AnalysisQuery *query) {
    return has_columns(source, NAMES(query->subject)) && has_columns(source, query->within) &&
           has_columns(source, query->between) && has_columns(source, query->by) &&
           has_columns(source, NAMES(query->average_by)) && has_columns(source, query->where);
}

// A question that follows trials is both a column of theirs and an item among the answers. Gives
// that column's name, or NULL if the answers are to be read. A query that suits both tables means
// the trials in a study with declared tasks; elsewhere it means the answers, as scripts expect.
static const char *follow_up_column(const RowSource *trials, const DataFile *input,
                                    const AnalysisQuery *query, const char *name) {
    const QuestionRecord *question = NULL;
    if (!input->store || results_is_trial_column(name))
        return name;
    bool ambiguous = !find_question(input, name, &question, NULL), declares = false;
    for (int i = 0; i < input->study->task_count; i++)
        declares |= input->study->tasks[i].response != NULL;
    if (!question || (ambiguous && declares))
        return name;
    g_autoptr(RowSource) answers = source_open(input, RESULTS_ANSWERS, query->include, NULL);
    bool suits_answers = answers && can_answer(answers, query);
    if (source_find(trials, name) < 0)
        return !suits_answers && source_find(trials, question->item) >= 0 ? question->item : NULL;
    return can_answer(trials, query) && (declares || !suits_answers) ? name : NULL;
}

// The measure decides which table of a database is read.
static bool open_source(ColumnMap *map, const DataFile *input, const AnalysisQuery *query,
                        GError **error) {
    const char *name = query->measure ? query->measure : "time_s";
    if (!(map->source = source_open(input, RESULTS_TRIALS, query->include, error)))
        return false;
    if (!query->measure && source_find(map->source, name) < 0)
        return fail_input(error, IN_FILE(input->path),
                          "the measure is not named. Add --dv COLUMN.");
    const QuestionRecord *question = NULL;
    const char *column = follow_up_column(map->source, input, query, name);
    name = column ? column : name;
    if (input->store && (!column || source_find(map->source, name) < 0)) {
        if (!find_question(input, name, &question, error))
            return false;
        ResultsTable table = question || strcmp(name, "value") == 0 ? RESULTS_ANSWERS
                             : strcmp(name, "threshold") == 0       ? RESULTS_THRESHOLDS
                                                                    : RESULTS_TRIALS;
        source_close(map->source);
        if (!(map->source = source_open(input, table, query->include, error)))
            return false;
        if (table != RESULTS_TRIALS)
            map->kind = source_find(map->source, table == RESULTS_ANSWERS ? "item" : "setting");
    }
    if (!(question ? open_answers(map, question, error) : find_measure(map, input, name, error)))
        return false;
    bool named = question || map->truth >= 0;
    if (!named)
        name = source_name(map->source, map->measure);
    g_autofree char *label = query->log ? g_strdup_printf("log(%s)", name) : g_strdup(name);
    map->aggregation = aggregation_new(label);
    return true;
}

static bool is_taken(const ColumnMap *map, int column) {
    for (int i = 0; i < map->aggregation->key_count; i++)
        if (map->key_columns[i] == column)
            return true;
    return column == map->measure;
}

static bool add_key(ColumnMap *map, const DataFile *input, const char *name, KeyRole role,
                    bool optional, GError **error) {
    int column = source_require(map->source, name, error);
    if (column < 0)
        return false;
    if (is_taken(map, column))
        return fail_input(error, NOWHERE,
                          "column \"%s\" is named twice. Give it to just one of --subject, --dv, "
                          "--within, --between, --by and --average-by.",
                          name);
    if (map->aggregation->key_count == MOST_KEYS)
        return fail_input(error, NOWHERE, "there are more than %d factors. Name fewer.",
                          MOST_FACTORS);
    if (column == map->kind)
        map->kind = -1;
    map->key_columns[map->aggregation->key_count] = column;
    GroupKey *key =
        aggregation_add_key(map->aggregation, source_name(map->source, column), role, optional);
    for (int i = 0; input->study && i < input->study->factor_count; i++)
        if (strcmp(input->study->factors[i].name, key->name) == 0)
            for (const char *const *level = input->study->factors[i].levels; *level; level++)
                key_code(key, *level);
    for (int i = 0; input->study && i < input->study->task_count; i++)
        if (strcmp(key->name, "task") == 0)
            key_code(key, input->study->tasks[i].name);
    return true;
}

static bool add_subject(ColumnMap *map, const DataFile *input, const AnalysisQuery *query,
                        GError **error) {
    const char *name = query->subject;
    for (const char *const *usual = NAMES("participant", "subject"); !name && *usual; usual++)
        if (source_find(map->source, *usual) >= 0)
            name = *usual;
    if (name)
        return add_key(map, input, name, KEY_SUBJECT, false, error);
    if ((query->within && *query->within) || query->average_by)
        return fail_input(error, IN_FILE(input->path),
                          "within factors need to know who is who. Add --subject COLUMN.");
    map->key_columns[0] = -1;
    aggregation_add_key(map->aggregation, "row", KEY_SUBJECT, false);
    return true;
}

static bool is_named(const ColumnMap *map, const char *const *names, const char *name) {
    for (; names && *names; names++)
        if (source_find(map->source, *names) == source_find(map->source, name))
            return true;
    return false;
}

static bool add_factors(ColumnMap *map, const DataFile *input, const AnalysisQuery *query,
                        KeyRole role, GError **error) {
    const char *const *names = role == KEY_BY        ? query->by
                               : role == KEY_BETWEEN ? query->between
                                                     : query->within;
    // Within one part of a split, a factor may well be constant.
    bool split = role != KEY_BY && query->by && *query->by;
    for (const char *const *name = names; name && *name; name++)
        if (!add_key(map, input, *name, role, split, error))
            return false;
    for (int i = 0; !names && role != KEY_BY && input->study && i < input->study->factor_count;
         i++) {
        const FactorRecord *factor = &input->study->factors[i];
        int column = source_find(map->source, factor->name);
        if (factor->between == (role == KEY_BETWEEN) && column >= 0 && !is_taken(map, column) &&
            !is_named(map, query->within, factor->name) &&
            !is_named(map, NAMES(query->average_by), factor->name) &&
            !add_key(map, input, factor->name, role, true, error))
            return false;
    }
    return true;
}

static void find_own_columns(ColumnMap *map) {
    const RowSource *source = map->source;
    map->simulated = source_find(source, "simulated");
    bool own = map->simulated >= 0 && source_find(source, "slot") >= 0;
    map->task = own ? source_find(source, "task") : -1;
    map->section = own ? source_find(source, "section") : -1;
    map->status = own ? source_find(source, "status") : -1;
    map->track_problem = own ? source_find(source, "track_problem") : -1;
    map->training = own ? source_find(source, "training") : -1;
    map->excluded = own ? source_find(source, "excluded") : -1;
}

static ColumnMap empty_map(void) {
    return (ColumnMap){.measure = -1,
                       .truth = -1,
                       .kind = -1,
                       .relative_error = -1,
                       .filters = g_ptr_array_new_with_free_func((GDestroyNotify)filter_free)};
}

static bool choose_rows(ColumnMap *map, const AnalysisQuery *query, GError **error) {
    find_own_columns(map);
    for (const char *const *rule = query->where; rule && *rule; rule++)
        if (!add_filter(map, *rule, error))
            return false;
    return true;
}

bool column_map_open_trials(ColumnMap *map, const DataFile *input, const AnalysisQuery *query,
                            GError **error) {
    *map = empty_map();
    map->aggregation = aggregation_new("the measure");
    map->source = source_open(input, RESULTS_TRIALS, query->include, error);
    return map->source && choose_rows(map, query, error);
}

bool column_map_open(ColumnMap *map, const DataFile *input, const AnalysisQuery *query,
                     GError **error) {
    *map = empty_map();
    if (!open_source(map, input, query, error) || !choose_rows(map, query, error))
        return false;
    if (map->truth >= 0 && (query->log || query->outliers.method != OUTLIERS_NONE))
        return fail_input(error, NOWHERE,
                          "--log and --outliers act on single trials, which " POOLED_ERROR
                          " does not have. Use --dv relative_error.");
    return add_subject(map, input, query, error) && add_factors(map, input, query, KEY_BY, error) &&
           add_factors(map, input, query, KEY_BETWEEN, error) &&
           add_factors(map, input, query, KEY_WITHIN, error) &&
           (!query->average_by || add_key(map, input, query->average_by, KEY_WITHIN, true, error));
}

void column_map_clear(ColumnMap *map) {
    g_clear_pointer(&map->filters, g_ptr_array_unref);
    g_clear_pointer(&map->aggregation, aggregation_free);
    g_clear_pointer(&map->source, source_close);
}
