#include "trials/protocol/node.h"

#include "base/csv/table.h"
#include "base/settings/settings.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

const Node *node_child(const Node *map, const char *key) {
    for (int i = 0; map && map->kind == NODE_MAP && i < map->count; i++)
        if (strcmp(map->children[i].key, key) == 0)
            return &map->children[i];
    return NULL;
}

int node_count(const Node *node) {
    return node ? node->count : 0;
}

bool node_expect(const Node *node, NodeKind kind, GError **error) {
    static const char *const forms[] = {
        [NODE_TEXT] = "one value. If it is text that starts with [ or {, put it in quotes",
        [NODE_LIST] = "a list. Write [a, b], or start each entry's line with \"- \"",
        [NODE_MAP] = "keys with values. Write {key: value}, or indented \"key: value\" lines",
    };
    if (!node || node->kind == kind || (node->kind == NODE_TEXT && !*node->text))
        return true;
    if (node->key)
        return fail_input(error, node->where, "\"%s\" must hold %s.", node->key, forms[kind]);
    return fail_input(error, node->where, "this must be %s.", forms[kind]);
}

const char *const *node_words(Arena *arena, const Node *node, const char *separator,
                              GError **error) {
    if (node && node->kind == NODE_TEXT) {
        char **words = g_strsplit(node->text, separator, -1);
        for (char **word = words; *word; word++)
            g_strstrip(*word);
        return arena_keep(arena, words, (GDestroyNotify)g_strfreev);
    }
    if (!node_expect(node, NODE_LIST, error))
        return NULL;
    const char **words = arena_array(arena, const char *, node_count(node));
    for (int i = 0; i < node_count(node); i++) {
        if (!node_expect(&node->children[i], NODE_TEXT, error))
            return NULL;
        words[i] = node->children[i].text;
    }
    return words;
}

// "Abstract . Objects" and "time limit" become "abstract.objects" and "time_limit".
static const char *column_key(Arena *arena, const char *header) {
    g_autofree char *lower = g_ascii_strdown(header, -1);
    g_auto(GStrv) parts = g_strsplit(lower, ".", -1);
    for (char **part = parts; *part; part++)
        g_strdelimit(g_strstrip(*part), " ", '_');
    return arena_take(arena, g_strjoinv(".", parts));
}

static bool is_for_notes(const char *key) {
    return text_index(
               key, CHOICES("", "note", "notes", "comment", "comments", "remark", "remarks")) >= 0;
}

static bool read_row(Arena *arena, Table *table, const char *const *keys, const CellKind *kinds,
                     Node *row, GError **error) {
    Location where = table_location(table);
    where.file = g_intern_string(where.file);
    Node *cells = arena_array(arena, Node, table_column_count(table));
    *row = (Node){NODE_MAP, where, .children = cells};
    for (int column = 0; column < table_column_count(table); column++) {
        const char *text = table_text(table, column);
        double number = 0;
        if (!keys[column] || !*text || (kinds[column] == CELL_WORD && g_str_equal(text, "NA")))
            continue;
        if (node_child(row, keys[column]))
            return fail_input(error, where, "two columns are named \"%s\". Remove one.",
                              keys[column]);
        bool numeric = kinds[column] == CELL_NUMBER;
        if (numeric && !table_number(table, column, &number, error))
            return false;
        if (numeric && isnan(number)) // NA and the like
            continue;
        if (kinds[column] == CELL_TEXT_OR_NUMBER && table_has_decimal_comma(table)) {
            // There, 1.200 may mean either of two numbers.
            if (text_to_number(text, &number) && !table_number(table, column, &number, error))
                return false;
            numeric = strchr(text, ',') && table_number(table, column, &number, NULL);
        }
        text = arena_copy(arena, numeric && !isnan(number) ? number_text(number).text : text);
        cells[row->count++] = (Node){NODE_TEXT, where, keys[column], text};
    }
    return true;
}

const Node *node_from_table(Arena *arena, const char *path,
                            CellKind (*kind)(const char *key, const void *data), const void *data,
                            const char ***named, GError **error) {
    g_autoptr(Table) table = table_open(path, error);
    if (!table)
        return NULL;
    int columns = table_column_count(table);
    const char **keys = arena_array(arena, const char *, columns);
    const char **used = arena_array(arena, const char *, columns);
    CellKind *kinds = arena_array(arena, CellKind, columns);
    for (int column = 0, count = 0; column < columns; column++) {
        const char *key = column_key(arena, table_column_name(table, column));
        kinds[column] = kind(key, data);
        if (kinds[column] != CELL_TEXT || !is_for_notes(key))
            keys[column] = used[count++] = key;
    }
    if (named)
        *named = used;
    GArray *rows = arena_list(arena, sizeof(Node));
    GError *cause = NULL;
    while (!cause && table_next_row(table, &cause)) {
        Node row;
        if ((rows->len + 1) * (guint)columns > DOCUMENT_MOST_VALUES)
            fail_input(&cause, IN_FILE(path), "the table has more than %d cells. Shorten it.",
                       DOCUMENT_MOST_VALUES);
        else if (read_row(arena, table, keys, kinds, &row, &cause) && row.count)
            g_array_append_val(rows, row);
    }
    if (!cause && !rows->len)
        fail_input(&cause, IN_FILE(path), "the table has no rows. Add some below the header.");
    if (cause) {
        g_propagate_error(error, cause);
        return NULL;
    }
    Node *list = arena_array(arena, Node, 1);
    *list = (Node){NODE_LIST, IN_FILE(g_intern_string(path)), .children = (Node *)rows->data,
                   .count = (int)rows->len};
    return list;
}
