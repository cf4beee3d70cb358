#include "analysis/mixed/selection.h"

#include "analysis/data/column_map.h"
#include "analysis/mixed/formula.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *name;
    int source;
    ColumnRole role;
    bool numeric, splits;
    GArray *values;    // numbers, or the codes of `labels`
    GPtrArray *labels; // "" first; then the design's, then the others as they come
    GHashTable *codes; // from a text to 1 + its code
    guint designed;    // how many labels have their order already
} ColumnReader;

typedef struct {
    const DataFile *input;
    const MixedRequest *request;
    ColumnMap *map;
    GPtrArray *readers;
    GArray *omitted; // a bool for each row
    Dataset about;
    Arena *arena;
} Selection;

static int label_code(ColumnReader *reader, const char *text, Arena *arena) {
    int code = GPOINTER_TO_INT(g_hash_table_lookup(reader->codes, text)) - 1;
    if (code >= 0)
        return code;
    // An accent may be its own character or not.
    g_autofree char *composed = g_utf8_normalize(text, -1, G_NORMALIZE_NFC);
    gpointer copy = (gpointer)arena_copy(arena, text);
    if (composed && strcmp(composed, text) != 0) {
        code = label_code(reader, composed, arena);
    } else {
        code = (int)reader->labels->len;
        g_ptr_array_add(reader->labels, copy);
    }
    g_hash_table_insert(reader->codes, copy, GINT_TO_POINTER(code + 1));
    return code;
}

static ColumnReader *add_reader(Selection *selection, const char *name, int source, bool numeric,
                                ColumnRole role) {
    for (guint i = 0; i < selection->readers->len; i++) {
        ColumnReader *reader = selection->readers->pdata[i];
        if (strcmp(reader->name, name) == 0 && reader->numeric == numeric)
            return reader;
    }
    Arena *arena = selection->arena;
    ColumnReader *reader = arena_array(arena, ColumnReader, 1);
    *reader = (ColumnReader){arena_copy(arena, name),
                             source,
                             role,
                             numeric,
                             .values = arena_list(arena, numeric ? sizeof(double) : sizeof(int)),
                             .labels = arena_pointers(arena)};
    reader->codes = arena_keep(arena, g_hash_table_new(g_str_hash, g_str_equal),
                               (GDestroyNotify)g_hash_table_unref);
    label_code(reader, "", arena);
    const StudyRecord *study = selection->input->study;
    if (!study)
        g_hash_table_insert(reader->codes, (gpointer) "NA", GINT_TO_POINTER(1));
    for (int i = 0; study && i < study->factor_count; i++)
        for (const char *const *level = study->factors[i].levels; *level; level++)
            if (strcmp(study->factors[i].name, name) == 0)
                label_code(reader, *level, arena);
    for (int i = 0; study && i < study->task_count && strcmp(name, "task") == 0; i++)
        label_code(reader, study->tasks[i].name, arena);
    reader->designed = reader->labels->len;
    g_ptr_array_add(selection->readers, reader);
    return reader;
}

static bool add_named(Selection *selection, const char *name, bool numeric, GError **error) {
    const ColumnMap *map = selection->map;
    bool measure = strcmp(name, selection->about.measure) == 0 && map->measure >= 0;
    int source = measure ? map->measure : source_require(map->source, name, error);
    return source >= 0 && add_reader(selection, name, source, numeric, ROLE_NONE);
}

static bool add_arithmetic(Selection *selection, const Expression *expression, GError **error) {
    g_autoptr(GPtrArray) names = notes_new();
    expression_columns(expression, names, NULL);
    for (guint i = 0; i < names->len; i++)
        if (!add_named(selection, names->pdata[i], true, error))
            return false;
    return true;
}

static bool add_formula(Selection *selection, const Formula *formula, GError **error) {
    RowSource *source = selection->map->source;
    // In a file of one's own, two outcomes may be words.
    bool words = selection->request->family == FAMILY_BINOMIAL && !selection->input->store &&
                 formula->response->kind == EXPRESSION_NAME && !formula->failures &&
                 selection->request->query.outliers.method == OUTLIERS_NONE;
    if (words)
        selection->map->measure = -1;
    if (!(words ? add_named(selection, formula->response->name, false, error)
                : add_arithmetic(selection, formula->response, error)) ||
        (formula->failures && !add_arithmetic(selection, formula->failures, error)))
        return false;
    Term groupings = 0;
    for (guint i = 0; i < formula->random->len; i++)
        groupings |= g_array_index(formula->random, RandomTerm, i).grouping;
    for (int i = 0; i < formula->variable_count; i++) {
        const Expression *variable = formula->variables[i];
        const char *name = variable_column(variable);
        bool numeric = false;
        for (const char *const *each = selection->request->numeric; each && *each; each++) {
            int column = source_require(source, *each, error);
            if (column < 0)
                return false;
            numeric |= variable->kind == EXPRESSION_NAME && column == source_find(source, name);
        }
        if (!(name ? add_named(selection, name, numeric, error)
                   : add_arithmetic(selection, variable, error)) ||
            (numeric && term_has(groupings, i) && !add_named(selection, name, false, error)))
            return false;
    }
    return true;
}

static void add_design(Selection *selection) {
    const ColumnMap *map = selection->map;
    add_reader(selection, selection->about.measure, map->measure, true, ROLE_RESPONSE);
    for (int i = 0; i < map->aggregation->key_count; i++) {
        const GroupKey *key = &map->aggregation->keys[i];
        ColumnRole role = key->role == KEY_SUBJECT           ? ROLE_PARTICIPANT
                          : map->key_columns[i] == map->task ? ROLE_TASK
                                                             : ROLE_FACTOR;
        if (map->key_columns[i] >= 0 && key->role != KEY_BY)
            add_reader(selection, key->name, map->key_columns[i], false, role);
    }
    // In a table of answers, `item` is the question.
    const char *const *names =
        map->simulated >= 0 ? NAMES("task", "seed", "list_row", "place_number")
                            : NAMES("task", "seed", "list_row", "place_number", "scene", "item");
    for (int i = 0; names[i]; i++) {
        int column = source_find(map->source, names[i]);
        if (column >= 0 && column != map->measure)
            add_reader(selection, source_name(map->source, column), column, false,
                       i == 0 ? ROLE_TASK : ROLE_SCENE);
    }
}

static bool add_row(void *data, RowSource *source, GError **error) {
    Selection *selection = data;
    for (guint i = 0; i < selection->readers->len; i++) {
        ColumnReader *reader = selection->readers->pdata[i];
        double number = 0;
        int code = reader->numeric
                       ? 0
                       : label_code(reader, source_text(source, reader->source), selection->arena);
        if (reader->numeric && !source_number(source, reader->source, &number, error))
            return false;
        g_array_append_vals(reader->values, reader->numeric ? (void *)&number : &code, 1);
    }
    g_array_set_size(selection->omitted, selection->omitted->len + 1);
    return true;
}

static void remove_row(void *data, int index) {
    g_array_index(((Selection *)data)->omitted, bool, index) = true;
}

// As R orders a factor's levels: numbers by their size, and words by the alphabet.
static int compare_labels(const void *first, const void *second) {
    const char *a = *(const char *const *)first, *b = *(const char *const *)second;
    double x = INFINITY, y = INFINITY;
    x = text_to_number(a, &x) ? x : INFINITY;
    y = text_to_number(b, &y) ? y : INFINITY;
    int order = x != y ? (x > y) - (x < y) : g_ascii_strcasecmp(a, b);
    return order ? order : strcmp(b, a);
}

static FrameColumn finish_column(ColumnReader *reader) {
    FrameColumn column = {reader->name, reader->role};
    if (reader->numeric) {
        column.numbers = (double *)reader->values->data;
        return column;
    }
    column.levels = (Levels){(int)reader->labels->len, (int *)reader->values->data};
    column.labels = (const char **)reader->labels->pdata;
    qsort(column.labels + reader->designed, reader->labels->len - reader->designed, sizeof(char *),
          compare_labels);
    g_autofree int *places = g_new0(int, column.levels.count);
    for (int i = 0; i < column.levels.count; i++)
        places[GPOINTER_TO_INT(g_hash_table_lookup(reader->codes, column.labels[i])) - 1] = i;
    for (guint i = 0; i < reader->values->len; i++)
        column.levels.codes[i] = places[column.levels.codes[i]];
    return column;
}

static bool has_value(const FrameColumn *column, int row) {
    return (column->numbers && !isnan(column->numbers[row])) ||
           (column->levels.codes && column->levels.codes[row] != 0);
}

// A factor of the design may not apply to these rows at all, and some rows have no scene.
static int drop_incomplete(const Selection *selection, const FrameColumn *columns, int *rows,
                           int count, const char *part, GPtrArray *notes) {
    for (guint c = 0; c < selection->readers->len; c++) {
        const FrameColumn *column = &columns[c];
        if (column->role >= ROLE_TASK || ((ColumnReader *)selection->readers->pdata[c])->splits)
            continue;
        int kept = 0;
        for (int i = 0; i < count; i++)
            if (has_value(column, rows[i]))
                rows[kept++] = rows[i];
        if (kept == count || (kept == 0 && column->role == ROLE_FACTOR))
            continue;
        notes_add(notes, "Left out %d row%s with an empty %s%s%s.", count - kept,
                  plural(count - kept), column->name, *part ? ", where " : "", part);
        count = kept;
    }
    return count;
}

static GPtrArray *split_rows(Selection *selection, GPtrArray *notes) {
    int total = (int)selection->omitted->len;
    guint column_count = selection->readers->len;
    FrameColumn *columns = arena_array(selection->arena, FrameColumn, column_count);
    Levels parts = {1};
    for (guint c = 0; c < column_count; c++) {
        columns[c] = finish_column(selection->readers->pdata[c]);
        if (((ColumnReader *)selection->readers->pdata[c])->splits)
            parts = levels_cross(parts, columns[c].levels, total, selection->arena);
    }
    GPtrArray *frames = g_ptr_array_new_with_free_func((GDestroyNotify)frame_free);
    g_autofree int *rows = g_new(int, total);
    for (int part = 0; part < parts.count; part++) {
        int count = 0;
        for (int i = 0; i < total; i++)
            if (!g_array_index(selection->omitted, bool, i) &&
                (!parts.codes || parts.codes[i] == part))
                rows[count++] = i;
        Dataset about = selection->about;
        g_autoptr(GString) name = g_string_new(NULL);
        for (guint c = 0; c < column_count && count > 0; c++)
            if (columns[c].levels.codes && ((ColumnReader *)selection->readers->pdata[c])->splits) {
                const char *level = columns[c].labels[columns[c].levels.codes[rows[0]]];
                about.by_names[about.by_count] = columns[c].name;
                about.by_levels[about.by_count++] = level;
                list_append(name, ", ", "%s = %s", columns[c].name, *level ? level : "(empty)");
            }
        about.part = name->str;
        if ((count = drop_incomplete(selection, columns, rows, count, name->str, notes)) == 0)
            continue;
        DataFrame *frame = frame_new(count, &about);
        for (guint c = 0; c < column_count; c++)
            frame_add(frame, &columns[c], rows);
        g_ptr_array_add(frames, frame);
    }
    return frames;
}

// The response gives the measure, and the fixed factors the conditions in which outliers are
// judged.
static bool adapt_query(AnalysisQuery *query, const MixedRequest *request, const Formula *formula,
                        Arena *arena, GError **error) {
    if (query->measure || query->within || query->between || query->log)
        return fail_input(
            error, NOWHERE,
            "a formula names the measure and the factors itself. Drop --dv, --within, "
            "--between and --log; for a logarithm, write log(y) ~ ...");
    g_autoptr(GPtrArray) names = notes_new();
    expression_columns(formula->response, names, NULL);
    query->measure = arena_copy(arena, names->pdata[0]);
    if (query->outliers.method == OUTLIERS_NONE)
        return true;
    query->log = expression_is(formula->response, EXPRESSION_CALL, "log") &&
                 formula->response->left->kind == EXPRESSION_NAME;
    Term fixed = terms_union(formula->fixed);
    const char **factors = arena_array(arena, const char *, formula->variable_count);
    query->between = factors;
    query->within = factors + formula->variable_count;
    for (int i = 0; i < formula->variable_count; i++) {
        const char *name = variable_column(formula->variables[i]);
        if (name && term_has(fixed, i) &&
            (!request->numeric || text_index(name, request->numeric) < 0))
            *factors++ = name;
    }
    return true;
}

GPtrArray *frames_read(const DataFile *input, const MixedRequest *request, GPtrArray *notes,
                       GError **error) {
    g_autoptr(Arena) arena = arena_new();
    AnalysisQuery query = request->query;
    const Formula *formula =
        request->formula ? formula_parse(request->formula, arena, error) : NULL;
    g_auto(ColumnMap) map = {0};
    if ((request->formula && (!formula || !adapt_query(&query, request, formula, arena, error))) ||
        !column_map_open(&map, input, &query, error))
        return NULL;
    if (map.truth >= 0) {
        fail_input(error, NOWHERE,
                   "a mixed model takes single trials, which " POOLED_ERROR
                   " does not have. Use relative_error.");
        return NULL;
    }
    Selection selection = {input,
                           request,
                           &map,
                           arena_pointers(arena),
                           arena_list(arena, sizeof(bool)),
                           {query.measure ? query.measure : "time_s"},
                           arena};
    for (int i = 0; i < map.aggregation->key_count; i++)
        if (map.aggregation->keys[i].role == KEY_BY)
            add_reader(&selection, map.aggregation->keys[i].name, map.key_columns[i], false,
                       ROLE_NONE)
                ->splits = true;
    if (!formula)
        add_design(&selection);
    if ((formula && !add_formula(&selection, formula, error)) ||
        !query_visit(&map, &query, (RowVisitor){add_row, remove_row, &selection}, notes, error))
        return NULL;
    selection.about.simulated = map.aggregation->simulated;
    g_autoptr(GPtrArray) frames = split_rows(&selection, notes);
    if (frames->len > 0)
        return g_steal_pointer(&frames);
    fail_input(error, IN_FILE(input->path), "no row has a value in every column of the model.");
    return NULL;
}
