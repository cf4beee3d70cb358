// Reads the names of the variables, and the trial lists whose columns they are.
#include "trials/protocol/reading.h"

#include "base/csv/table.h"
#include "base/text.h"
#include "db/read/tables.h"
#include "trials/protocol/variables.h"

#include <string.h>

enum {
    MOST_VARIABLES = 200
};

static int variable_place(const Protocol *protocol, const char *name) {
    return table_match_name(name, protocol->variables);
}

static bool check_variable(Reading *reading, const Node *root, const char *name, Location where,
                           GError **error) {
    if (!check_name(name, "variable", where, error))
        return false;
    if (strpbrk(name, ",:+={}"))
        return fail_input(error, where,
                          "the variable \"%s\" has , : + = { or } in its name. Use _ instead.",
                          name);
    g_autofree char *lower = g_strdelimit(g_ascii_strdown(name, -1), " ", '_');
    if (registry_find(reading->registries->settings, lower) || g_str_equal(lower, "task"))
        return fail_input(error, where,
                          "%s is a setting, and its column needs no mention under `variables`. "
                          "Remove it here, or rename the column.",
                          name);
    const char *rival = results_is_trial_column(lower) ? "a column of the export" : NULL;
    const Node *factors = node_child(root, "factors");
    for (int i = 0; i < node_count(factors) && factors->kind == NODE_MAP; i++)
        if (table_match_name(name, CHOICES(factors->children[i].key)) == 0)
            rival = "a factor";
    return !rival || fail_input(error, where, "the variable \"%s\" is named like %s. Rename it.",
                                name, rival);
}

static bool gather_variables(Reading *reading, const Node *root, const Node *map, GArray *names,
                             GError **error) {
    const Node *node = node_child(map, "variables");
    const char *const *words = node_words(reading->arena, node, ",", error);
    for (const char *const *word = words; word && *word; word++) {
        if (!check_variable(reading, root, *word, node->where, error))
            return false;
        if (names->len >= MOST_VARIABLES)
            return fail_input(error, node->where, "the variables pass the limit of %d. Name fewer.",
                              MOST_VARIABLES);
        if (!names->len || table_match_name(*word, (const char *const *)names->data) < 0)
            g_array_append_vals(names, word, 1);
    }
    return words != NULL;
}

bool read_variables(Reading *reading, const Node *root, GError **error) {
    GArray *names = arena_keep(reading->arena, g_array_new(TRUE, TRUE, sizeof(char *)),
                               (GDestroyNotify)g_array_unref);
    if (!gather_variables(reading, root, root, names, error))
        return false;
    for (const char *const *key = CHOICES("tasks", "before", "after"); *key; key++)
        for (int i = 0; i < node_count(node_child(root, *key)); i++)
            if (!gather_variables(reading, root, &node_child(root, *key)->children[i], names,
                                  error))
                return false;
    reading->protocol->variables = (const char *const *)names->data;
    g_autoptr(GString) placeholders = g_string_new(NULL);
    for (guint i = 0; i < names->len; i++)
        variables_add(placeholders, reading->protocol->variables[i], "");
    const Node *factors = node_child(root, "factors");
    for (int i = 0; i < node_count(factors) && factors->kind == NODE_MAP; i++)
        variables_add(placeholders, factors->children[i].key, "");
    reading->placeholders = arena_copy(reading->arena, placeholders->str);
    return true;
}

static CellKind cell_kind(const char *key, const void *data) {
    const Reading *reading = data;
    const Setting *setting = registry_find(reading->registries->settings, key);
    if (g_str_equal(key, "truth") || (!setting && variable_place(reading->protocol, key) >= 0))
        return CELL_TEXT_OR_NUMBER;
    if (setting && (setting->type == SETTING_BOOLEAN || setting->type == SETTING_CHOICE))
        return CELL_WORD;
    return setting && (setting->type == SETTING_NUMBER || setting->type == SETTING_INTEGER)
               ? CELL_NUMBER
               : CELL_TEXT;
}

// A variable's name as it is declared, or a setting's. A list may say `task` for its one task.
static const char *column_name(Reading *reading, const char *key) {
    int variable = variable_place(reading->protocol, key);
    return registry_find(reading->registries->settings, key) ? key
           : variable >= 0            ? reading->protocol->variables[variable]
           : g_str_equal(key, "task") ? "tasks"
                                      : key;
}

static bool refuse_column(Reading *reading, const Node *cell, GError **error) {
    g_autoptr(GError) cause = NULL;
    registry_require(reading->registries->settings, cell->key, NOWHERE, &cause);
    const char *closest = text_closest(cell->key, reading->protocol->variables);
    if (closest)
        return fail_input(error, cell->where, "unknown column \"%s\". Did you mean \"%s\"?",
                          cell->key, closest);
    return fail_input(error, cell->where,
                      "%s If the column is data of your own, name it under `variables`.",
                      cause->message);
}

static bool read_row(Reading *reading, TrialList *list, int place, const Node *row,
                     GError **error) {
    g_autofree Node *own = g_new(Node, row->count);
    Node settings = {NODE_MAP, row->where, .children = own};
    Node *cells = (Node *)row->children;
    for (int i = 0; i < row->count; i++) {
        cells[i].key = column_name(reading, cells[i].key);
        if (text_index(cells[i].key, reading->protocol->variables) >= 0)
            continue;
        if (!registry_find(reading->registries->settings, cells[i].key))
            return refuse_column(reading, &cells[i], error);
        own[settings.count++] = cells[i];
    }
    list->rows[place] = reading_settings(reading, &settings, error);
    return list->rows[place] != NULL;
}

typedef struct {
    const TrialList *list;
    GPtrArray *columns; // by how few values they have
} RowOrder;

static int compare_rows(gconstpointer a, gconstpointer b, gpointer data) {
    const RowOrder *order = data;
    int first = *(const int *)a, second = *(const int *)b, sign = 0;
    for (guint i = 0; !sign && i < order->columns->len; i++)
        sign = strcmp(trial_list_cell(order->list, first, order->columns->pdata[i]),
                      trial_list_cell(order->list, second, order->columns->pdata[i]));
    return sign ? sign : first - second;
}

// Sorts the rows by their columns, those with the fewest values first. Dealing them out in this
// order gives every hand its share of each truth and of each kind of stimulus.
static const int *rank_rows(Arena *arena, const TrialList *list) {
    g_autoptr(GPtrArray) columns = g_ptr_array_new();
    g_autoptr(GArray) counts = g_array_new(FALSE, FALSE, sizeof(guint));
    guint column_count = g_strv_length((char **)list->columns);
    g_autofree const char **sorted = g_memdup2(list->columns, (column_count + 1) * sizeof *sorted);
    qsort(sorted, column_count, sizeof *sorted, text_compare); // their order in the file is no fact
    for (const char *const *column = sorted; *column; column++) {
        if (g_str_equal(*column, "instructions"))
            continue;
        g_autoptr(GHashTable) values = g_hash_table_new(g_str_hash, g_str_equal);
        for (int row = 0; row < list->count; row++)
            g_hash_table_add(values, (gpointer)trial_list_cell(list, row, *column));
        guint count = g_hash_table_size(values), place = 0;
        while (place < counts->len && g_array_index(counts, guint, place) <= count)
            place++;
        g_array_insert_val(counts, place, count);
        g_ptr_array_insert(columns, (gint)place, (gpointer)*column);
    }
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(int));
    for (int row = 0; row < list->count; row++)
        g_array_append_val(rows, row);
    g_array_sort_with_data(rows, compare_rows, &(RowOrder){list, columns});
    int *ranks = arena_array(arena, int, list->count);
    for (int rank = 0; rank < list->count; rank++)
        ranks[g_array_index(rows, int, rank)] = rank;
    return ranks;
}

static const TrialList *read_list(Reading *reading, const char *path, GError **error) {
    g_ptr_array_add(reading->protocol->files, (gpointer)path);
    const char **columns = NULL;
    const Node *table = node_from_table(reading->arena, path, cell_kind, reading, &columns, error);
    if (!table)
        return NULL;
    if (table->count > MOST_TRIALS) {
        fail_input(error, table->where, "the list passes the limit of %d trials. Shorten it.",
                   MOST_TRIALS);
        return NULL;
    }
    for (const char **column = columns; *column; column++)
        *column = column_name(reading, *column);
    TrialList *list = arena_array(reading->arena, TrialList, 1);
    *list = (TrialList){path, columns, table->children,
                        arena_array(reading->arena, const Settings *, table->count), table->count};
    for (int i = 0; i < table->count; i++)
        if (!read_row(reading, list, i, &table->children[i], error))
            return NULL;
    list->ranks = rank_rows(reading->arena, list);
    g_ptr_array_add(reading->protocol->lists, list);
    return list;
}

bool read_trial_lists(Reading *reading, const Settings *values, TrialLists *lists, GError **error) {
    const char *measured = settings_text(values, "trial_list");
    const char *practice = settings_text(values, "practice_list");
    return (!*measured || (lists->measured = read_list(reading, measured, error))) &&
           (!*practice || (lists->practice = read_list(reading, practice, error)));
}

bool check_variables_listed(Reading *reading, const Node *root, GError **error) {
    const Protocol *protocol = reading->protocol;
    const Node *node = node_child(root, "variables");
    for (const char *const *name = protocol->variables; *name; name++) {
        bool listed = false;
        for (guint i = 0; i < protocol->lists->len; i++)
            listed |= text_index(*name, ((TrialList *)protocol->lists->pdata[i])->columns) >= 0;
        if (!listed)
            return fail_input(error, node ? node->where : IN_FILE(protocol->path),
                              "the variable \"%s\" is no column of any trial list. Add the "
                              "column, or remove the variable.",
                              *name);
    }
    return true;
}
