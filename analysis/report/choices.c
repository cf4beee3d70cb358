// What the analyst chose for the whole report: its rows, and the words for identifiers.
#include "analysis/data/filter.h"
#include "analysis/report/report.h"
#include "base/text.h"

#include <string.h>

// The other tables have some columns of the same name and another meaning, such as time_s.
static bool applies(const Report *report, const char *rule, ResultsTable table,
                    const RowSource *source) {
    g_autofree char *name = filter_rule_column(rule);
    int column = source_find(source, name);
    if (table == RESULTS_TRIALS || column < 0)
        return table == RESULTS_TRIALS;
    bool shared =
        text_index(source_name(source, column), NAMES("participant", "slot", "task")) >= 0;
    for (int i = 0; i < report->study->factor_count; i++)
        shared |= column == source_find(source, report->study->factors[i].name);
    return shared;
}

RowSource *report_open(Report *report, ResultsTable table) {
    GError *error = NULL;
    const AnalysisQuery *chosen = &report->options.query;
    RowSource *source = source_open(report->input, table, chosen->include, &error);
    GPtrArray *filters = g_ptr_array_new_with_free_func((GDestroyNotify)filter_free);
    for (const char *const *rule = chosen->where; !error && rule && *rule; rule++) {
        Filter *filter =
            applies(report, *rule, table, source) ? filter_new(*rule, source, &error) : NULL;
        if (filter)
            g_ptr_array_add(filters, filter);
    }
    g_hash_table_insert(report->filters, source, filters);
    page_fail(report->page, error);
    return source;
}

bool report_next(Report *report, RowSource *source) {
    GError *error = NULL;
    const GPtrArray *filters = g_hash_table_lookup(report->filters, source);
    bool kept = false;
    while (!kept && !error && source_next(source, &error)) {
        kept = true;
        for (guint i = 0; i < filters->len && !error; i++)
            filter_test(filters->pdata[i], source, &kept, &error);
    }
    kept &= !error;
    page_fail(report->page, error);
    return kept;
}

AnalysisQuery report_query(Report *report, AnalysisQuery query, ResultsTable table) {
    const AnalysisQuery *chosen = &report->options.query;
    query.include = chosen->include;
    query.include_marked = chosen->include_marked;
    if (table == RESULTS_TRIALS && query.measure && query.outliers.method == OUTLIERS_NONE &&
        text_index(query.measure, NAMES("correct", POOLED_ERROR)) < 0)
        query.outliers = chosen->outliers;
    if (!chosen->where)
        return query;
    GPtrArray *rules = arena_pointers(report->arena);
    for (const char *const *rule = query.where; rule && *rule; rule++)
        g_ptr_array_add(rules, (gpointer)*rule);
    g_autoptr(RowSource) source = report_open(report, table);
    for (const char *const *rule = chosen->where; source && *rule; rule++)
        if (applies(report, *rule, table, source))
            g_ptr_array_add(rules, (gpointer)*rule);
    g_ptr_array_add(rules, NULL);
    query.where = (const char *const *)rules->pdata;
    return query;
}

const char *report_own_label(const Report *report, const char *name, const char *otherwise) {
    size_t length = strlen(name);
    for (const char *const *label = report->options.labels; label && *label; label++)
        if (strncmp(*label, name, length) == 0 && (*label)[length] == '=')
            return *label + length + 1;
    return otherwise;
}

const char *report_label(const Report *report, const char *name) {
    g_autofree char *words = g_strdup(name);
    for (char *at = words; *at; at++)
        if (at > words && strchr("-_", *at) && g_ascii_isalpha(at[-1]) && g_ascii_isalpha(at[1]))
            *at = ' ';
    return g_string_chunk_insert_const(report->texts, report_own_label(report, name, words));
}

const char *report_factor_name(const Report *report, const char *label) {
    for (int i = 0; i < report->study->factor_count; i++)
        if (g_str_equal(report_label(report, report->study->factors[i].name), label))
            return report->study->factors[i].name;
    return label;
}

void report_relabel(const Report *report, Dataset *data) {
    for (DataFactor *factor = data->factors; factor < data->factors + data->factor_count;
         factor++) {
        factor->name = report_label(report, factor->name);
        g_autoptr(GPtrArray) labels = g_ptr_array_new();
        for (int i = 0; i < factor->level_count; i++)
            place_in(labels, report_label(report, factor->levels[i]));
        // Levels must stay distinct.
        for (int i = 0; i < factor->level_count && (int)labels->len == factor->level_count; i++)
            factor->levels[i] = labels->pdata[i];
    }
}
