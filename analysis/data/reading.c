#include "analysis/data/reading.h"

#include "analysis/data/filter.h"
#include "analysis/data/layout.h"
#include "analysis/data/notes.h"
#include "analysis/data/parts.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

// Squares of squares must stay within a double.
static const double largest_value = 1e50;

typedef struct {
    Entry *entry;
    double value;
    unsigned task; // its bit
} RowValue;

typedef struct {
    const Query *query;
    const Layout *layout;
    GArray *held;     // of RowValue, until an outlier rule has seen them all; else NULL
    GString *kind;    // of the rows so far
    GPtrArray *tasks; // their names, so far
    int rows, filtered, outside, unmeasured, timeouts, empty, valued;
} Reading;

static bool is_true(const char *text) {
    return strcmp(text, "1") == 0 || g_ascii_strcasecmp(text, "true") == 0;
}

// An export may hold rows that a database would hold back.
static bool is_unmeasured(const Reading *reading) {
    const Layout *layout = reading->layout;
    const char *status = source_text(layout->source, layout->status);
    ResultsFilter include = reading->query->include;
    bool excluded =
        is_true(source_text(layout->source, layout->excluded)) || strcmp(status, "excluded") == 0;
    return (!include.excluded && excluded) ||
           (!include.training && is_true(source_text(layout->source, layout->training))) ||
           (!include.aborted && (strcmp(status, "aborted") == 0 || strcmp(status, "started") == 0));
}

static bool select_row(Reading *reading, bool *kept, GError **error) {
    const Layout *layout = reading->layout;
    *kept = true;
    for (guint i = 0; i < layout->filters->len; i++)
        if (!filter_test(layout->filters->pdata[i], layout->source, kept, error))
            return false;
    int *reason = NULL;
    if (!*kept)
        reason = &reading->filtered;
    else if (layout->simulated >= 0 && is_unmeasured(reading))
        reason = &reading->unmeasured;
    else if (layout->section >= 0 &&
             strcmp(source_text(layout->source, layout->section), "main") != 0)
        reason = &reading->outside;
    if (reason)
        ++*reason;
    *kept = !reason;
    return true;
}

static Entry *find_entry(const Reading *reading) {
    const Layout *layout = reading->layout;
    const char *texts[MOST_KEYS] = {0};
    for (int i = 0; i < layout->tally->key_count; i++)
        texts[i] = source_text(layout->source, layout->key_columns[i]);
    int line = source_location(layout->source).line;
    NumberText row;
    if (layout->key_columns[0] < 0) {
        row = number_text(line);
        texts[0] = row.text;
    }
    return tally_entry(layout->tally, texts, line);
}

static bool read_value(const Reading *reading, double *value, double *truth, GError **error) {
    const Layout *layout = reading->layout;
    Source *source = layout->source;
    *value = NAN;
    // Only counting tasks have a relative error; the others' answers are no counts.
    if (layout->relative_error >= 0 && !*source_text(source, layout->relative_error))
        return true;
    if (!source_number(source, layout->measure, value, error) ||
        (layout->truth >= 0 && !source_number(source, layout->truth, truth, error)))
        return false;
    if (fabs(*value) > largest_value || (reading->query->log && *value <= 0))
        return fail_input(
            error, source_location(source), "%s is %s here, which %s.",
            source_name(source, layout->measure), number_text(*value).text,
            fabs(*value) > largest_value
                ? "is too large to be a measurement. Correct it or empty the cell"
                : "has no logarithm. Drop --log, or leave such rows out with --where");
    if (reading->query->log)
        *value = log(*value);
    return true;
}

static bool check_kind(Reading *reading, GError **error) {
    Source *source = reading->layout->source;
    const char *kind = source_text(source, reading->layout->kind);
    if (reading->kind->len == 0)
        g_string_assign(reading->kind, kind);
    const char *name = source_name(source, reading->layout->kind);
    return strcmp(kind, reading->kind->str) == 0 ||
           fail_input(error, source_location(source),
                      "these rows mix the %ss %s and %s. Add --by %s, or choose one with --where.",
                      name, reading->kind->str, kind, name);
}

// Tasks beyond the 31st share the last bit.
static unsigned task_bit(Reading *reading) {
    const char *task = source_text(reading->layout->source, reading->layout->task);
    guint index = reading->tasks->len;
    if (!g_ptr_array_find_with_equal_func(reading->tasks, task, g_str_equal, &index) && index < 31)
        g_ptr_array_add(reading->tasks, g_strdup(task));
    return 1u << index;
}

static void add_value(const RowValue *row) {
    entry_add(row->entry, row->value);
    row->entry->tasks |= row->task;
}

static bool read_row(Reading *reading, GError **error) {
    const Layout *layout = reading->layout;
    bool kept = false;
    reading->rows++;
    if (!select_row(reading, &kept, error))
        return false;
    if (!kept)
        return true;
    if (layout->kind >= 0 && !check_kind(reading, error))
        return false;
    if (layout->simulated >= 0)
        layout->tally->simulated |= is_true(source_text(layout->source, layout->simulated));
    Entry *entry = find_entry(reading);
    double value = NAN, truth = 0;
    if (!read_value(reading, &value, &truth, error))
        return false;
    if (isnan(value) || isnan(truth)) {
        bool timeout = strcmp(source_text(layout->source, layout->status), "timeout") == 0;
        ++*(timeout ? &reading->timeouts : &reading->empty);
        return true;
    }
    reading->valued++;
    entry->truth += truth;
    RowValue row = {entry, value, layout->task >= 0 ? task_bit(reading) : 0};
    if (reading->held)
        g_array_append_val(reading->held, row);
    else
        add_value(&row);
    return true;
}

static int compare_conditions(gconstpointer a, gconstpointer b, gpointer data) {
    const Reading *reading = data;
    return entry_compare(((const RowValue *)a)->entry, ((const RowValue *)b)->entry,
                         reading->query->outliers.each_participant ? 0 : 1,
                         reading->layout->tally->key_count);
}

static void apply_outlier_rule(Reading *reading, GPtrArray *notes) {
    g_array_sort_with_data(reading->held, compare_conditions, reading);
    const RowValue *held = (const RowValue *)reading->held->data;
    int count = (int)reading->held->len, removed = 0;
    g_autofree double *values = g_new(double, count);
    for (int start = 0, end = 0; start < count; start = end) {
        for (; end < count && compare_conditions(&held[start], &held[end], reading) == 0; end++)
            values[end - start] = held[end].value;
        Range range = outlier_rule_range(&reading->query->outliers, values, end - start);
        for (int i = start; i < end; i++)
            if (held[i].value >= range.low && held[i].value <= range.high)
                add_value(&held[i]);
            else
                removed++;
    }
    g_autofree char *rule = outlier_rule_describe(&reading->query->outliers);
    notes_add(notes, "Removed %d of %d rows (%.1f%%) as outliers: %s.", removed, count,
              count ? 100.0 * removed / count : 0, rule);
}

static void note_rows(const Reading *reading, GPtrArray *notes) {
    const Layout *layout = reading->layout;
    for (guint i = 0; i < layout->filters->len; i++)
        filter_note_unseen(layout->filters->pdata[i], notes);
    const struct {
        int count;
        const char *noun, *reason;
    } omissions[] = {
        {reading->unmeasured, "row", "from training, aborted attempts or excluded people"},
        {reading->outside, "trial", "outside the main design; --where section!=main selects them"},
        {reading->timeouts, "trial", "that timed out"},
        {reading->empty, "row", "with no value"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(omissions); i++)
        if (omissions[i].count > 0)
            notes_add(notes, "Left out %d %s%s %s.", omissions[i].count, omissions[i].noun,
                      plural(omissions[i].count), omissions[i].reason);
    if (layout->key_columns[0] < 0)
        notes_add(notes,
                  "Each row counts as a different participant. If it is not, add --subject.");
}

// The column was the last key, so it is the last factor wherever it varies.
static void average_levels(GPtrArray *datasets, const Tally *tally) {
    for (guint i = 0; i < datasets->len; i++) {
        Dataset *data = datasets->pdata[i];
        if (data->problem || data->factor_count == 0 ||
            strcmp(data->factors[data->factor_count - 1].name,
                   tally->keys[tally->key_count - 1].name) != 0)
            continue;
        datasets->pdata[i] = dataset_average_last(data);
        dataset_free(data);
    }
}

GPtrArray *query_run(const Input *input, const Query *query, GPtrArray *notes, GError **error) {
    g_auto(Layout) layout = {0};
    if (!layout_open(&layout, input, query, error))
        return NULL;
    layout.tally->pooled = layout.truth >= 0;
    g_autoptr(GArray) held = g_array_new(FALSE, FALSE, sizeof(RowValue));
    g_autoptr(GString) kind = g_string_new(NULL);
    g_autoptr(GPtrArray) tasks = g_ptr_array_new_with_free_func(g_free);
    Reading reading = {query, &layout, query->outliers.method == OUTLIERS_NONE ? NULL : held, kind,
                       tasks};
    GError *cause = NULL;
    while (source_next(layout.source, &cause) && read_row(&reading, &cause))
        continue;
    if (cause) {
        g_propagate_error(error, cause);
        return NULL;
    }
    note_rows(&reading, notes);
    if (reading.held)
        apply_outlier_rule(&reading, notes);
    g_autoptr(GPtrArray) datasets = tally_datasets(layout.tally, notes);
    if (query->average_by)
        average_levels(datasets, layout.tally);
    if (datasets->len > 0)
        return g_steal_pointer(&datasets);
    if (reading.rows == 0)
        fail_input(error, IN_FILE(input->path), "there are no rows to analyse yet.");
    else if (reading.filtered == reading.rows)
        fail_input(error, IN_FILE(input->path), "no row passes the filters. Check --where.");
    else
        fail_input(error, IN_FILE(input->path),
                   "no row that is left has a value of %s. Choose another measure with --dv.",
                   layout.tally->measure);
    return NULL;
}
