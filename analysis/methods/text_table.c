#include "analysis/methods/text_table.h"

#include <stdio.h>

TextTable *text_table_new(int columns, int labels) {
    TextTable *table = g_new(TextTable, 1);
    *table = (TextTable){columns, labels, g_ptr_array_new_with_free_func(g_free)};
    return table;
}

void text_table_free(TextTable *table) {
    g_ptr_array_unref(table->cells);
    g_free(table);
}

void text_table_add(TextTable *table, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(table->cells, g_strdelimit(g_utf8_make_valid(text, -1), "\n\r\t\x1b", ' '));
}

void text_table_add_all(TextTable *table, const char *const *texts) {
    for (; *texts; texts++)
        text_table_add(table, "%s", *texts);
}

int text_table_rows(const TextTable *table) {
    return (int)table->cells->len / table->columns;
}

const char *text_table_cell(const TextTable *table, int row, int column) {
    return table->cells->pdata[row * table->columns + column];
}

gboolean text_table_column_is_empty(const TextTable *table, int column) {
    for (int row = 1; row < text_table_rows(table); row++)
        if (*text_table_cell(table, row, column))
            return FALSE;
    return TRUE;
}

static int terminal_width(const char *text) {
    int width = 0;
    for (; *text; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        width += g_unichar_iszerowidth(character) ? 0 : g_unichar_iswide(character) ? 2 : 1;
    }
    return width;
}

void text_table_print(const TextTable *table) {
    g_autofree int *widths = g_new0(int, table->columns);
    for (int column = 0; column < table->columns; column++) {
        int rows = text_table_column_is_empty(table, column) ? 0 : text_table_rows(table);
        for (int row = 0; row < rows; row++)
            widths[column] =
                MAX(widths[column], terminal_width(text_table_cell(table, row, column)));
    }
    for (int row = 0; row < text_table_rows(table); row++) {
        g_autoptr(GString) line = g_string_new(NULL);
        for (int column = 0; column < table->columns; column++) {
            const char *text = text_table_cell(table, row, column);
            int gap = widths[column] - terminal_width(text),
                left = column < table->labels ? 0 : gap;
            if (widths[column] > 0)
                g_string_append_printf(line, "%*s%s%*s", left, "", text, gap - left + 2, "");
        }
        puts(g_strchomp(line->str));
    }
}
