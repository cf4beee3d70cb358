#include "scenarios/modifiers/footage/poses.h"

enum {
    MOST_POSES = 1000000
};

// Two spellings of each column, in the order of a Pose.
static const char *const column_names[6][2] = {{"rx", "rvec_x"}, {"ry", "rvec_y"},
                                               {"rz", "rvec_z"}, {"tx", "tvec_x"},
                                               {"ty", "tvec_y"}, {"tz", "tvec_z"}};

static bool read_number(Table *table, int column, double *number, GError **error) {
    return table_number(table, column, number, error) &&
           (fabs(*number) <= 1e9 ||
            fail_input(error, table_location(table),
                       "%s is \"%s\". Every frame needs a whole pose, in numbers below 1e9.",
                       table_column_name(table, column), table_text(table, column)));
}

static bool read_row(Table *table, const int columns[6], Arena *arena, PoseRow *row,
                     GError **error) {
    int file = table_find_column(table, "file"), frame = table_find_column(table, "frame");
    *row = (PoseRow){.where = table_location(table), .frame = NAN};
    row->where.file = g_intern_string(row->where.file);
    if (file >= 0)
        row->file = arena_copy(arena, table_text(table, file));
    for (int k = 0; k < 3; k++)
        if (!read_number(table, columns[k], &row->pose.turn[k], error) ||
            !read_number(table, columns[k + 3], &row->pose.shift[k], error))
            return false;
    return frame < 0 || read_number(table, frame, &row->frame, error);
}

bool poses_read(Table *table, Arena *arena, GArray *rows, GError **error) {
    int columns[6];
    for (int k = 0; k < 6; k++) {
        columns[k] = MAX(table_find_column(table, column_names[k][0]),
                         table_find_column(table, column_names[k][1]));
        if (columns[k] < 0)
            return fail_input(error, table_location(table),
                              "there is no column %s. Poses need rx, ry, rz (OpenCV's rvec) and "
                              "tx, ty, tz (its tvec).",
                              column_names[k][0]);
    }
    GError *cause = NULL;
    PoseRow row;
    while (table_next_row(table, &cause) && read_row(table, columns, arena, &row, &cause)) {
        if (rows->len == MOST_POSES)
            return fail_input(error, row.where, "there are more than %d poses. Use a shorter clip.",
                              MOST_POSES);
        g_array_append_val(rows, row);
    }
    if (cause) {
        g_propagate_error(error, cause);
        return false;
    }
    return rows->len > 0 || fail_input(error, table_location(table),
                                       "there are no poses. Add a row for each frame.");
}
