#include "analysis/data/query.h"

#include "analysis/data/column_map.h"
#include "analysis/data/filter.h"
#include "analysis/data/lines.h"
#include "analysis/data/subsets.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

// Squares of squares must stay within a double.
static const double largest_value = 1e50;

enum {
    MOST_NAMED_TRACKS = 12
};

typedef struct {
    Aggregate *entry;
    double value;
    unsigned task; // its bit
    int index;     // among the rows that have a value
} RowValue;

typedef struct {
    const AnalysisQuery *query;
    const ColumnMap *map;
    GArray *held;        // of RowValue, until an outlier rule has seen them all; else NULL
    GString *kind;       // of the rows so far
    GPtrArray *tasks;    // their names, so far
    RowVisitor *visitor; // takes the rows in place of the aggregation; or NULL
    GString *marked;     // the first few tracks that have a problem
    int marked_count;
    int rows, filtered, outside, unmeasured, timeouts, empty, valued;
} RowScan;

static bool is_true(const char *text) {
    return strcmp(text, "1") == 0 || g_ascii_strcasecmp(text, "true") == 0;
}

// An export may hold rows that a database would hold back.
static bool is_unmeasured(const RowScan *reading) {
    const ColumnMap *map = reading->map;
    const char *status = source_text(map->source, map->status);
    ResultsFilter include = reading->query->include;
    bool excluded =
        is_true(source_text(map->source, map->excluded)) || strcmp(status, "excluded") == 0;
    return (!include.excluded && excluded) ||
           (!include.training && is_true(source_text(map->source, map->training))) ||
           (!include.aborted && (strcmp(status, "aborted") == 0 || strcmp(status, "started") == 0));
}

static bool select_row(RowScan *reading, bool *kept, GError **error) {
    const ColumnMap *map = reading->map;
    *kept = true;
    for (guint i = 0; i < map->filters->len; i++)
        if (!filter_test(map->filters->pdata[i], map->source, kept, error))
            return false;
    int *reason = NULL;
    if (!*kept)
        reason = &reading->filtered;
    else if (map->simulated >= 0 && is_unmeasured(reading))
        reason = &reading->unmeasured;
    else if (map->section >= 0 && strcmp(source_text(map->source, map->section), "main") != 0)
        reason = &reading->outside;
    else if (map->track_problem >= 0 && *source_text(map->source, map->track_problem) &&
             !reading->query->include_marked)
        reason = &reading->marked_count;
    if (reason == &reading->marked_count && *reason <= MOST_NAMED_TRACKS)
        list_append(reading->marked, "; ", *reason == MOST_NAMED_TRACKS ? "…" : "%s, %s: %s",
                    source_cell(map->source, "participant"), source_cell(map->source, "staircase"),
                    source_text(map->source, map->track_problem));
    if (reason)
        ++*reason;
    *kept = !reason;
    return true;
}

static Aggregate *find_entry(const RowScan *reading) {
    const ColumnMap *map = reading->map;
    const char *texts[MOST_KEYS] = {0};
    for (int i = 0; i < map->aggregation->key_count; i++)
        texts[i] = source_text(map->source, map->key_columns[i]);
    int line = source_location(map->source).line;
    NumberText row;
    if (map->key_columns[0] < 0) {
        row = number_text(source_row(map->source));
        texts[0] = row.text;
    }
    guint known = map->aggregation->entries->len;
    Aggregate *entry = aggregation_find(map->aggregation, texts, line);
    // Only a new entry can bring a level that looks like a missing value.
    for (int i = 0; map->aggregation->entries->len > known && i < map->aggregation->key_count; i++)
        source_level(map->source, map->key_columns[i]);
    return entry;
}

static bool read_value(const RowScan *reading, double *value, double *truth, GError **error) {
    const ColumnMap *map = reading->map;
    RowSource *source = map->source;
    *value = map->measure < 0 ? 0 : NAN;
    // Only counting tasks have a relative error; the others' answers are no counts.
    if (map->measure < 0 ||
        (map->relative_error >= 0 && !*source_text(source, map->relative_error)))
        return true;
    if (!source_number(source, map->measure, value, error) ||
        (map->truth >= 0 && !source_number(source, map->truth, truth, error)))
        return false;
    if (fabs(*value) > largest_value || (reading->query->log && *value <= 0))
        return fail_input(
            error, source_location(source), "%s is %s here, which %s.",
            source_name(source, map->measure), number_text(*value).text,
            fabs(*value) > largest_value
                ? "is too large to be a measurement. Correct it or empty the cell"
                : "has no logarithm. Drop --log, or leave such rows out with --where");
    if (reading->query->log)
        *value = log(*value);
    return true;
}

static bool check_kind(RowScan *reading, GError **error) {
    RowSource *source = reading->map->source;
    const char *kind = source_text(source, reading->map->kind);
    if (reading->kind->len == 0)
        g_string_assign(reading->kind, kind);
    const char *name = source_name(source, reading->map->kind);
    return strcmp(kind, reading->kind->str) == 0 ||
           fail_input(error, source_location(source),
                      "these rows mix the %ss %s and %s. Add --by %s, or choose one with --where.",
                      name, reading->kind->str, kind, name);
}

// Tasks beyond the 31st share the last bit.
static unsigned task_bit(RowScan *reading) {
    const char *task = source_text(reading->map->source, reading->map->task);
    guint index = reading->tasks->len;
    if (!g_ptr_array_find_with_equal_func(reading->tasks, task, g_str_equal, &index) && index < 31)
        g_ptr_array_add(reading->tasks, g_strdup(task));
    return 1u << index;
}

static void add_value(const RowValue *row) {
    aggregate_add(row->entry, row->value);
    row->entry->tasks |= row->task;
}

static bool read_row(RowScan *reading, GError **error) {
    const ColumnMap *map = reading->map;
    bool kept = false;
    reading->rows++;
    if (!select_row(reading, &kept, error))
        return false;
    if (!kept)
        return true;
    if (map->kind >= 0 && !check_kind(reading, error))
        return false;
    if (map->simulated >= 0)
        map->aggregation->simulated |= is_true(source_text(map->source, map->simulated));
    Aggregate *entry = reading->visitor && !reading->held ? NULL : find_entry(reading);
    double value = NAN, truth = 0;
    if (!read_value(reading, &value, &truth, error))
        return false;
    if (isnan(value) || isnan(truth)) {
        bool timeout = strcmp(source_text(map->source, map->status), "timeout") == 0;
        ++*(timeout ? &reading->timeouts : &reading->empty);
        return true;
    }
    RowValue row = {entry, value, map->task >= 0 ? task_bit(reading) : 0, reading->valued++};
    if (reading->held)
        g_array_append_val(reading->held, row);
    if (reading->visitor)
        return reading->visitor->add(reading->visitor->data, map->source, error);
    entry->truth += truth;
    if (!reading->held)
        add_value(&row);
    return true;
}

static int compare_conditions(gconstpointer a, gconstpointer b, gpointer data) {
    const RowScan *reading = data;
    return aggregate_compare(((const RowValue *)a)->entry, ((const RowValue *)b)->entry,
                             reading->query->outliers.each_participant ? 0 : 1,
                             reading->map->aggregation->key_count);
}

static void apply_outlier_rule(RowScan *reading, GPtrArray *notes) {
    g_array_sort_with_data(reading->held, compare_conditions, reading);
    const RowValue *held = (const RowValue *)reading->held->data;
    int count = (int)reading->held->len, removed = 0;
    g_autofree double *values = g_new(double, count);
    for (int start = 0, end = 0; start < count; start = end) {
        for (; end < count && compare_conditions(&held[start], &held[end], reading) == 0; end++)
            values[end - start] = held[end].value;
        Range range = outlier_rule_range(&reading->query->outliers, values, end - start);
        for (int i = start; i < end; i++) {
            bool kept = held[i].value >= range.low && held[i].value <= range.high;
            removed += !kept;
            if (kept)
                add_value(&held[i]);
            else if (reading->visitor)
                reading->visitor->remove(reading->visitor->data, held[i].index);
        }
    }
    g_autofree char *rule = outlier_rule_describe(&reading->query->outliers);
    notes_add(notes, "Removed %d of %d rows (%.1f%%) as outliers: %s.", removed, count,
              count ? 100.0 * removed / count : 0, rule);
}

static void note_rows(const RowScan *reading, GPtrArray *notes) {
    const ColumnMap *map = reading->map;
    for (guint i = 0; i < map->filters->len; i++)
        filter_note_unseen(map->filters->pdata[i], notes);
    source_note(map->source, notes);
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
    if (reading->marked_count)
        notes_add(
            notes,
            "Left out %d track%s that measured no threshold (%s). --include marked lets them in.",
            reading->marked_count, plural(reading->marked_count), reading->marked->str);
    if (map->key_columns[0] < 0 && !reading->visitor)
        notes_add(notes,
                  "Each row counts as a different participant. If it is not, add --subject.");
}

// The column was the last key, so it is the last factor wherever it varies.
static void average_levels(GPtrArray *datasets, const Aggregation *aggregation) {
    for (guint i = 0; i < datasets->len; i++) {
        Dataset *data = datasets->pdata[i];
        if (data->problem || data->factor_count == 0 ||
            strcmp(data->factors[data->factor_count - 1].name,
                   aggregation->keys[aggregation->key_count - 1].name) != 0)
            continue;
        datasets->pdata[i] = dataset_average_last(data);
        dataset_free(data);
    }
}

static bool scan(RowScan *reading, GPtrArray *notes, GError **error) {
    g_autoptr(GArray) held = g_array_new(FALSE, FALSE, sizeof(RowValue));
    g_autoptr(GString) kind = g_string_new(NULL), marked = g_string_new(NULL);
    g_autoptr(GPtrArray) tasks = g_ptr_array_new_with_free_func(g_free);
    RowScan own = {reading->query,
                   reading->map,
                   reading->query->outliers.method == OUTLIERS_NONE ? NULL : held,
                   kind,
                   tasks,
                   reading->visitor,
                   marked};
    while (source_next(own.map->source, error) && read_row(&own, error))
        continue;
    if (*error)
        return false;
    note_rows(&own, notes);
    if (own.held)
        apply_outlier_rule(&own, notes);
    reading->rows = own.rows;
    reading->filtered = own.filtered;
    reading->valued = own.valued;
    reading->marked_count = own.marked_count;
    return true;
}

static bool fail_empty(const RowScan *reading, GError **error) {
    Location file = IN_FILE(source_location(reading->map->source).file);
    if (reading->rows == 0)
        return fail_input(error, file, "there are no rows to analyse yet.");
    if (reading->marked_count)
        return fail_input(
            error, file,
            "no track measured a threshold. Change the staircase's limits, steps or length.");
    if (reading->filtered == reading->rows)
        return fail_input(error, file, "no row passes the filters. Check --where.");
    return fail_input(error, file,
                      "no row that is left has a value of %s. Choose another measure with --dv.",
                      reading->map->aggregation->measure);
}

bool query_visit(const ColumnMap *map, const AnalysisQuery *query, RowVisitor visitor,
                 GPtrArray *notes, GError **error) {
    RowScan reading = {query, map, .visitor = &visitor};
    return scan(&reading, notes, error) && (reading.valued > 0 || fail_empty(&reading, error));
}

GPtrArray *query_run(const DataFile *input, const AnalysisQuery *query, GPtrArray *notes,
                     GError **error) {
    g_auto(ColumnMap) map = {0};
    if (!column_map_open(&map, input, query, error))
        return NULL;
    map.aggregation->pooled = map.truth >= 0;
    RowScan reading = {query, &map};
    if (!scan(&reading, notes, error))
        return NULL;
    int filled = query->slope ? aggregation_fill_from_lines(map.aggregation, query->slope) : 0;
    if (filled > 0)
        notes_add(
            notes,
            "In %d case%s a participant has no mean at a value of %s. Their line goes through "
            "the means that they have, and stands in for it in the figure.",
            filled, plural(filled), query->slope);
    g_autoptr(GPtrArray) datasets = aggregation_datasets(map.aggregation, notes);
    if (query->average_by)
        average_levels(datasets, map.aggregation);
    return datasets->len > 0 || fail_empty(&reading, error) ? g_steal_pointer(&datasets) : NULL;
}
