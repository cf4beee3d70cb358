#include "analysis/mixed/frame.h"

#include "analysis/mixed/crossproduct.h"

#include <string.h>

DataFrame *frame_new(int rows, const Dataset *about) {
    DataFrame *frame = g_new(DataFrame, 1);
    Arena *arena = arena_new();
    *frame = (DataFrame){rows, arena_pointers(arena), *about, arena};
    frame->about.measure = arena_copy(arena, about->measure);
    frame->about.part = arena_copy(arena, about->part ? about->part : "");
    for (int i = 0; i < about->by_count; i++) {
        frame->about.by_names[i] = arena_copy(arena, about->by_names[i]);
        frame->about.by_levels[i] = arena_copy(arena, about->by_levels[i]);
    }
    return frame;
}

void frame_free(DataFrame *frame) {
    arena_free(frame->arena);
    g_free(frame);
}

FrameColumn *frame_add(DataFrame *frame, const FrameColumn *column, const int *rows) {
    FrameColumn *copy = arena_array(frame->arena, FrameColumn, 1);
    *copy = (FrameColumn){arena_copy(frame->arena, column->name), column->role};
    g_ptr_array_add(frame->columns, copy);
    if (column->numbers) {
        copy->numbers = arena_array(frame->arena, double, frame->rows + 1);
        for (int i = 0; i < frame->rows; i++) {
            copy->numbers[i] = column->numbers[rows[i]];
            copy->numbers[frame->rows] += copy->numbers[i] / frame->rows;
        }
        return copy;
    }
    g_autofree int *codes = g_new0(int, column->levels.count + 1);
    for (int i = 0; i < frame->rows; i++)
        codes[column->levels.codes[rows[i]]] = 1;
    copy->labels = arena_array(frame->arena, const char *, column->levels.count);
    for (int level = 0; level < column->levels.count; level++)
        if (codes[level]) {
            codes[level] = copy->levels.count++;
            copy->labels[codes[level]] =
                column->labels ? arena_copy(frame->arena, column->labels[level]) : "";
        }
    copy->levels.codes = arena_array(frame->arena, int, frame->rows);
    for (int i = 0; i < frame->rows; i++)
        copy->levels.codes[i] = codes[column->levels.codes[rows[i]]];
    return copy;
}

static bool columns_equal(const FrameColumn *a, const FrameColumn *b, size_t rows) {
    if (strcmp(a->name, b->name) != 0 || a->role != b->role || !a->numbers != !b->numbers)
        return false;
    for (size_t i = 0; i < rows; i++)
        if (a->numbers ? a->numbers[i] != b->numbers[i] : a->levels.codes[i] != b->levels.codes[i])
            return false;
    return a->numbers || g_strv_equal(a->labels, b->labels);
}

bool frames_equal(const DataFrame *a, const DataFrame *b) {
    bool equal = a->rows == b->rows && a->columns->len == b->columns->len;
    for (guint i = 0; equal && i < a->columns->len; i++)
        equal = columns_equal(a->columns->pdata[i], b->columns->pdata[i], a->rows);
    return equal;
}

FrameColumn *frame_column(const DataFrame *frame, const char *name, bool numeric) {
    for (guint i = 0; i < frame->columns->len; i++) {
        FrameColumn *column = frame->columns->pdata[i];
        if (strcmp(column->name, name) == 0 && !column->numbers != numeric)
            return column;
    }
    return NULL;
}

FrameColumn *frame_role(const DataFrame *frame, ColumnRole role) {
    for (guint i = 0; i < frame->columns->len; i++)
        if (((FrameColumn *)frame->columns->pdata[i])->role == role)
            return frame->columns->pdata[i];
    return NULL;
}

Levels levels_cross(Levels a, Levels b, int rows, Arena *arena) {
    if (!a.codes)
        return b;
    Levels both = {0, arena_array(arena, int, rows)};
    g_autofree gint64 *keys = g_new(gint64, rows);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (int i = 0; i < rows; i++) {
        keys[i] = (gint64)a.codes[i] * b.count + b.codes[i];
        const gint64 *first = g_hash_table_lookup(seen, &keys[i]);
        both.codes[i] = first ? both.codes[first - keys] : both.count++;
        if (!first)
            g_hash_table_add(seen, &keys[i]);
    }
    return both;
}

bool levels_within(Levels inner, Levels outer, int rows) {
    return levels_are_nested(inner.codes, inner.count, outer.codes, rows);
}
