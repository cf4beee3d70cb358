// A table with a row for each particle. A column `frame` or `timestep` parts it into steps.
#include "base/text.h"
#include "scenarios/particles/format.h"

static bool open_table(ParticleReader *reader, GError **error) {
    GBytes *bytes = reader->bytes;
    reader->table = bytes ? table_from_bytes(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                                             reader->path, error)
                          : table_open(reader->path, error);
    return reader->table != NULL;
}

static bool advance(ParticleReader *reader, GError **error) {
    GError *cause = NULL;
    reader->row_waits = table_next_row(reader->table, &cause);
    if (cause)
        g_propagate_error(error, cause);
    return cause == NULL;
}

static bool start_layout(Table *table, Cloud *cloud, ColumnLayout *layout, GError **error) {
    // ParaView and OVITO use some of these.
    static const char *const patterns[] = {"?",     "Points:#",   "Points_#",
                                           "pos_?", "position_?", "Position.?"};
    char **names = g_new0(char *, table_column_count(table) + 1);
    for (int i = 0; i < table_column_count(table); i++)
        names[i] = g_strdup(table_column_name(table, i));
    *layout = layout_start(cloud, names);
    for (int k = 0; cloud->position_names && k < 3; k++) {
        const char *name = cloud->position_names[k];
        layout->element = -1; // a species is no chemical one here
        layout->position[k] = table_find_column(table, name);
        if (layout->position[k] < 0) {
            g_autofree char *remedy = text_suggest(name, (const char *const *)names);
            return fail_input(error, IN_FILE(table_location(table).file),
                              "there is no column \"%s\" for particles.columns. %s", name, remedy);
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(patterns); i++)
        if (cloud->position_names || layout_place(layout, patterns[i]))
            return true;
    return fail_input(error, IN_FILE(table_location(table).file),
                      "this table has no positions. Name three columns x, y and z in a header, or "
                      "others in particles.columns.");
}

static bool row_frame(Table *table, int column, double *frame, GError **error) {
    *frame = 0;
    if (column >= 0 && !table_number(table, column, frame, error))
        return false;
    return !isnan(*frame) ||
           fail_input(error, table_location(table), "%s is empty. Give every particle its frame.",
                      table_column_name(table, column));
}

static bool read_step(ParticleReader *reader, Cloud *cloud, GError **error) {
    if (!reader->table && !(open_table(reader, error) && advance(reader, error)))
        return false;
    Table *table = reader->table;
    reader->ended = !reader->row_waits;
    if (reader->ended)
        return true;
    int column = table_find_column(table, "frame");
    column = column >= 0 ? column : table_find_column(table, "timestep");
    if (!cloud && column < 0) {
        reader->row_waits = false;
        return true;
    }
    ColumnLayout layout;
    double frame, next;
    if ((cloud && !start_layout(table, cloud, &layout, error)) ||
        !row_frame(table, column, &frame, error))
        return false;
    do {
        ParticleRow row = {table_location(table), .table = table};
        if ((cloud && !layout_add_row(&layout, &row, error)) || !advance(reader, error))
            return false;
        if (!reader->row_waits)
            return true;
        if (!row_frame(table, column, &next, error))
            return false;
    } while (next == frame);
    return next > frame || fail_input(error, table_location(table),
                                      "%s goes back from %g to %g. Sort the rows by it.",
                                      table_column_name(table, column), frame, next);
}

const ParticleFormat csv_format = {"CSV", {"csv", "tsv"}, NULL, false, read_step};
