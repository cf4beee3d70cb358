#include "analysis/export/export.h"

#include "analysis/export/cell.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

typedef struct {
    double sum;
    double truth; // the sum of the truths, for the pooled error
    int count;
    GString *text; // or NULL
} WideCell;

typedef struct {
    // Sorts the columns as the design lists them, whoever came first: 1 starts those of trials, 2
    // of thresholds, 3 of answers and 4 of failed tracks. Also their key.
    char *place;
    Variable variable;
    bool pooled;
    GArray *cells; // by participant, up to the last one who has a value
} WideColumn;

typedef struct {
    Export *export;
    ResultsFilter filter;
    GHashTable *people; // from ID to 1 + the number of their cells
    GTree *columns;     // by place
    // The row being added.
    Rows *rows;
    guint person;
    GString *place, *suffix, *levels; // its within factors: for sorting, names and meanings
} Wide;

static const char *text_of(const Wide *wide, const char *column) {
    return rows_text(wide->rows, rows_find_column(wide->rows, column));
}

#define keep(wide, ...) arena_format((wide)->export->arena, __VA_ARGS__)

static void clear_cell(void *data) {
    WideCell *cell = data;
    if (cell->text)
        g_string_free(cell->text, TRUE);
}

static void free_column(void *data) {
    WideColumn *column = data;
    g_array_unref(column->cells);
    g_free(column->place);
    g_free(column);
}

static int compare_places(const void *a, const void *b, G_GNUC_UNUSED void *data) {
    return strcmp(a, b);
}

// The current row's column of this kind. A new one has no name yet.
static WideColumn *find_column(Wide *wide, const char *kind) {
    g_autofree char *place = g_strconcat(kind, "\n", wide->place->str, NULL);
    WideColumn *column = g_tree_lookup(wide->columns, place);
    if (!column) {
        column = g_new(WideColumn, 1);
        *column = (WideColumn){g_steal_pointer(&place),
                               .cells = g_array_new(FALSE, TRUE, sizeof(WideCell))};
        g_array_set_clear_func(column->cells, clear_cell);
        g_tree_insert(wide->columns, column->place, column);
    }
    if (column->cells->len <= wide->person)
        g_array_set_size(column->cells, wide->person + 1);
    return column;
}

static void name_column(Wide *wide, WideColumn *column, const char *name, const char *meaning) {
    column->variable.name = keep(wide, "%s%s", name, wide->suffix->str);
    column->variable.meaning = keep(wide, "%s%s", meaning, wide->levels->str);
    column->variable.type = COLUMN_REAL;
}

static void add_number(Wide *wide, WideColumn *column, const char *source) {
    double number = rows_number(wide->rows, rows_find_column(wide->rows, source));
    WideCell *cell = &g_array_index(column->cells, WideCell, wide->person);
    if (isnan(number))
        return;
    cell->sum += number;
    cell->count++;
}

static void add_measure(Wide *wide, int task_number, const char *task, const char *measure) {
    int source = measure ? rows_find_column(wide->rows, measure) : -1;
    if (source < 0)
        return;
    const char *section = text_of(wide, "section");
    bool in_design = strcmp(section, "main") == 0, is_time = strcmp(measure, "time_s") == 0;
    g_autofree char *kind = g_strdup_printf("1 %s\n%06d %s\n%d %s", in_design ? "" : section,
                                            task_number, task, !is_time, measure);
    WideColumn *column = find_column(wide, kind);
    if (!column->variable.name) {
        name_column(wide, column, keep(wide, "%s_%s_%s", in_design ? "" : section, task, measure),
                    keep(wide, "Mean %s of %s%s%s", measure,
                         *task ? task : "the condition's trials, whatever their tasks",
                         in_design ? "" : " in section ", in_design ? "" : section));
        column->variable.unit = export_unit(wide->export, rows_column(wide->rows, source));
    }
    add_number(wide, column, measure);
}

static void add_pooled_error(Wide *wide, int task_number, const char *task) {
    if (strcmp(text_of(wide, "section"), "main") != 0)
        return;
    g_autofree char *kind = g_strdup_printf("1 \n%06d %s\n2", task_number, task);
    WideColumn *column = find_column(wide, kind);
    if (!column->variable.name)
        name_column(wide, column, keep(wide, "%s_pooled_error", task),
                    keep(wide, "|Sum of answers - sum of truths| / sum of truths in %s", task));
    column->pooled = true;
    if (!*text_of(wide, "relative_error"))
        return;
    add_number(wide, column, "answer");
    g_array_index(column->cells, WideCell, wide->person).truth +=
        rows_number(wide->rows, rows_find_column(wide->rows, "truth"));
}

static void add_trial(Wide *wide) {
    const StudyRecord *study = wide->export->study;
    const char *task = text_of(wide, "task");
    int number = 0;
    while (number < study->task_count && strcmp(study->tasks[number].name, task) != 0)
        number++;
    const char *measure = number < study->task_count ? study->tasks[number].measure : NULL;
    if (study->task_count > 1 && strcmp(text_of(wide, "section"), "main") == 0)
        add_measure(wide, 0, "", "time_s");
    add_measure(wide, number, task, "time_s");
    g_auto(GStrv) measures = measure ? task_measures(&study->tasks[number]) : NULL;
    for (char **name = measures; name && *name; name++)
        add_measure(wide, number, task, *name);
    if (g_strcmp0(measure, "relative_error") == 0)
        add_pooled_error(wide, number, task);
}

static void describe_question(Wide *wide, WideColumn *column, const QuestionRecord *question) {
    name_column(wide, column, keep(wide, "%s_%s", question->questionnaire, question->item),
                question->prompt && *question->prompt ? question->prompt : question->item);
    if (!question_has_values(question))
        column->variable.type = COLUMN_TEXT;
    column->variable.values = question->options;
    if (column->variable.type != COLUMN_TEXT && isfinite(question->minimum) &&
        isfinite(question->maximum))
        column->variable.values =
            keep(wide, "from %s to %s%s%s", number_text(question->minimum).text,
                 number_text(question->maximum).text, question->options ? ": " : "",
                 question->options ? question->options : "");
}

static void add_answer(Wide *wide) {
    const StudyRecord *study = wide->export->study;
    QuestionRecord question = {text_of(wide, "questionnaire"), text_of(wide, "item"), "text"};
    int number = 0;
    for (; number < study->question_count; number++)
        if (strcmp(study->questions[number].item, question.item) == 0 &&
            strcmp(study->questions[number].questionnaire, question.questionnaire) == 0) {
            question = study->questions[number];
            break;
        }
    g_autofree char *kind =
        g_strdup_printf("3 %06d %s\n%s", number, question.questionnaire, question.item);
    WideColumn *column = find_column(wide, kind);
    if (!column->variable.name)
        describe_question(wide, column, &question);
    WideCell *cell = &g_array_index(column->cells, WideCell, wide->person);
    const char *answer = text_of(wide, "answer");
    if (column->variable.type != COLUMN_TEXT)
        add_number(wide, column, "value");
    else if (cell->text && *answer)
        g_string_append_printf(cell->text, " || %s", answer);
    else if (*answer)
        cell->text = g_string_new(answer);
}

static void add_threshold(Wide *wide) {
    const char *task = text_of(wide, "task"), *staircase = text_of(wide, "staircase");
    g_autofree char *kind = g_strdup_printf("2 %s\n%s", task, staircase);
    WideColumn *column = find_column(wide, kind);
    if (!column->variable.name)
        name_column(wide, column, keep(wide, "%s_%s_threshold", task, staircase),
                    keep(wide, "Threshold of %s in %s, by staircase %s", text_of(wide, "setting"),
                         task, staircase));
    add_number(wide, column, "threshold");
    if (!*text_of(wide, "track_problem"))
        return;
    g_autofree char *mark = g_strconcat("4 ", kind, NULL);
    column = find_column(wide, mark);
    if (!column->variable.name)
        name_column(wide, column, keep(wide, "%s_%s_problem", task, staircase),
                    keep(wide, "Why the threshold by staircase %s in %s is no measurement",
                         staircase, task));
    column->variable.type = COLUMN_TEXT;
    WideCell *cell = &g_array_index(column->cells, WideCell, wide->person);
    if (!cell->text)
        cell->text = g_string_new(text_of(wide, "track_problem"));
}

static void locate_row(Wide *wide) {
    const char *id = text_of(wide, "participant");
    if (!g_hash_table_contains(wide->people, id))
        g_hash_table_insert(wide->people, g_strdup(id),
                            GUINT_TO_POINTER(g_hash_table_size(wide->people) + 1));
    wide->person = GPOINTER_TO_UINT(g_hash_table_lookup(wide->people, id)) - 1;
    g_string_truncate(wide->place, 0);
    g_string_truncate(wide->suffix, 0);
    g_string_truncate(wide->levels, 0);
    for (int i = 0; i < wide->export->study->factor_count; i++) {
        const FactorRecord *factor = &wide->export->study->factors[i];
        const char *level = factor->between ? "" : text_of(wide, factor->name);
        if (!*level)
            continue;
        g_string_append_printf(wide->place, "%06d ", text_index(level, factor->levels));
        g_string_append_printf(wide->suffix, "_%s", level);
        g_string_append_printf(wide->levels, "; %s = %s", factor->name, level);
    }
}

static bool gather(Wide *wide, ResultsTable table, void (*add)(Wide *wide), GError **error) {
    g_autoptr(Rows) rows = results_open(wide->export->store, table, wide->filter, error);
    wide->rows = rows;
    while (rows && rows_next(rows, error)) {
        locate_row(wide);
        add(wide);
    }
    wide->rows = NULL;
    return !*error;
}

// The columns of the participants' table that the wide one starts with.
static bool is_leading(const Column *column) {
    static const char *const names[] = {"participant", "slot", "status", "simulated", NULL};
    return !column->source || text_index(column->name, names) >= 0;
}

static void add_column(Sheet *sheet, Variable variable, GHashTable *used) {
    g_autofree char *name = variable_name(variable.name, used);
    variable.name = name;
    sheet_add_column(sheet, variable);
}

static void write_header(Wide *wide, Sheet *sheet, Rows *people) {
    g_autoptr(GHashTable) used = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i < rows_column_count(people); i++)
        if (is_leading(rows_column(people, i)))
            add_column(sheet, export_variable(wide->export, rows_column(people, i)), used);
    for (GTreeNode *node = g_tree_node_first(wide->columns); node; node = g_tree_node_next(node))
        add_column(sheet, ((WideColumn *)g_tree_node_value(node))->variable, used);
    sheet_end_row(sheet);
}

static double cell_value(const WideColumn *column, WideCell cell) {
    if (column->pooled)
        return cell.truth > 0 ? fabs(cell.sum - cell.truth) / cell.truth : NAN;
    return cell.count ? cell.sum / cell.count : NAN;
}

static void write_person(Wide *wide, Sheet *sheet, Rows *people) {
    for (int i = 0; i < rows_column_count(people); i++)
        if (is_leading(rows_column(people, i)))
            sheet_add_cell(sheet, rows_text(people, i));
    guint person = GPOINTER_TO_UINT(g_hash_table_lookup(wide->people, rows_text(people, 0)));
    for (GTreeNode *node = g_tree_node_first(wide->columns); node; node = g_tree_node_next(node)) {
        const WideColumn *column = g_tree_node_value(node);
        const GArray *cells = column->cells;
        WideCell cell = person > 0 && person <= cells->len
                            ? g_array_index(cells, WideCell, person - 1)
                            : (WideCell){0};
        NumberText mean = number_text(cell_value(column, cell));
        sheet_add_cell(sheet, cell.text ? cell.text->str : mean.text);
    }
    sheet_end_row(sheet);
}

static bool write_table(Wide *wide, GError **error) {
    g_autoptr(Rows) people =
        results_open(wide->export->store, RESULTS_PARTICIPANTS, wide->filter, error);
    if (!people)
        return false;
    g_autoptr(Sheet) sheet =
        sheet_begin(wide->export, (SheetDescription){"wide", .in_workbook = true});
    write_header(wide, sheet, people);
    int status = rows_find_column(people, "status");
    while (rows_next(people, error))
        if (wide->filter.excluded || strcmp(rows_text(people, status), "excluded") != 0)
            write_person(wide, sheet, people);
    return !*error;
}

bool wide_write(Export *export, GError **error) {
    g_autoptr(GHashTable) people = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GTree) columns = g_tree_new_full(compare_places, NULL, NULL, free_column);
    g_autoptr(GString) place = g_string_new(NULL), suffix = g_string_new(NULL),
                       levels = g_string_new(NULL);
    // Means never take in training or aborted attempts.
    Wide wide = {export,          {.excluded = export->options.filter.excluded},
                 people,          columns,
                 .place = place,  .suffix = suffix,
                 .levels = levels};
    return gather(&wide, RESULTS_TRIALS, add_trial, error) &&
           gather(&wide, RESULTS_THRESHOLDS, add_threshold, error) &&
           gather(&wide, RESULTS_ANSWERS, add_answer, error) && write_table(&wide, error);
}
