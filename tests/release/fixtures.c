#include "tests/release/fixtures.h"

#include "base/io/image.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void unpack_fixtures(void) {
    must_run("cmake", "-E", "tar", "xf", source_path("tests/release/e011cbd.tar.xz"));
}

const char *text_of(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return g_intern_string(text);
}

void add_test_per_file(const char *prefix, const char *folder, const char *suffix,
                       GTestDataFunc test) {
    g_autoptr(GDir) files = g_dir_open(scratch_path(folder), 0, NULL);
    g_assert_nonnull(files);
    int count = 0;
    for (const char *file; (file = g_dir_read_name(files));) {
        if (!g_str_has_suffix(file, suffix))
            continue;
        const char *name = text_of("%.*s", (int)(strlen(file) - strlen(suffix)), file);
        g_test_add_data_func(text_of("%s/%s", prefix, name), name, test);
        count++;
    }
    g_assert_cmpint(count, >, 0);
}

GPtrArray *rows_new(void) {
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
}

GPtrArray *rows_add(GPtrArray *rows) {
    GPtrArray *row = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(rows, row);
    return row;
}

GPtrArray *rows_of_csv(const char *text) {
    GPtrArray *rows = rows_new(), *row = NULL;
    g_autoptr(GString) cell = g_string_new(NULL);
    bool quoted = false;
    for (const char *c = text + (g_str_has_prefix(text, "\xef\xbb\xbf") ? 3 : 0); *c; c++) {
        if (!row)
            row = rows_add(rows);
        if (*c == '"' && quoted && c[1] == '"') {
            g_string_append_c(cell, *c++);
        } else if (*c == '"') {
            quoted = !quoted;
        } else if (!quoted && (*c == ',' || *c == '\n')) {
            g_ptr_array_add(row, g_strdup(cell->str));
            g_string_truncate(cell, 0);
            row = *c == '\n' ? NULL : row;
        } else if (quoted || *c != '\r') {
            g_string_append_c(cell, *c);
        }
    }
    return rows;
}

GPtrArray *rows_of_file(const char *scratch_name) {
    g_autofree char *text = read_file(scratch_path(scratch_name));
    return rows_of_csv(text);
}

const char *rows_cell(const GPtrArray *rows, guint row, const char *column) {
    guint index = 0;
    if (!g_ptr_array_find_with_equal_func(rows->pdata[0], column, g_str_equal, &index))
        g_error("the column %s is gone", column);
    const GPtrArray *cells = rows->pdata[row];
    return index < cells->len ? cells->pdata[index] : "";
}

static bool same_cell(const char *a, const char *b, double tolerance) {
    if (g_str_equal(a, b))
        return true;
    char *a_end = NULL, *b_end = NULL;
    double x = g_ascii_strtod(a, &a_end), y = g_ascii_strtod(b, &b_end);
    return *a && *b && !*a_end && !*b_end && fabs(x - y) < tolerance * fmax(1, fabs(x));
}

void assert_columns_kept(const char *what, const GPtrArray *released, const GPtrArray *now,
                         const char *const *ignored, double tolerance) {
    if (released->len != now->len)
        g_error("%s has %u lines, but the release gave %u", what, now->len, released->len);
    const GPtrArray *header = released->pdata[0];
    for (guint i = 0; i < header->len; i++) {
        const char *column = header->pdata[i];
        const GPtrArray *names = now->pdata[0];
        // A script may take a column by its number.
        if (i >= names->len || g_strcmp0(names->pdata[i], column) != 0)
            g_error("%s no longer has %s as its column %u", what, column, i + 1);
        if (ignored && g_strv_contains(ignored, column))
            continue;
        for (guint row = 0; row < released->len; row++) {
            const char *old = rows_cell(released, row, column), *new = rows_cell(now, row, column);
            if (!same_cell(old, new, tolerance))
                g_error("%s, row %u: %s is \"%s\", but the release gave \"%s\"", what, row, column,
                        new, old);
        }
    }
}

static void assert_table_kept(const char *released, const char *table, const char *const *ignored,
                              double tolerance) {
    const char *path = text_of("exports/%s/%s.csv", released, table);
    g_autoptr(GPtrArray) old = rows_of_file(path),
                         now = rows_of_file(text_of("now/%s/%s.csv", released, table));
    assert_columns_kept(path, old, now, ignored, tolerance);
}

static void export_all(const char *database, const char *released) {
    must_run("sightline-analyze", "export", database, "--out", text_of("now/%s", released),
             "--training", "--aborted");
}

// Descriptions may be reworded, and rows added.
static void assert_dictionary_kept(const char *released) {
    g_autoptr(GPtrArray) old = rows_of_file(text_of("exports/%s/dictionary.csv", released)),
                         now = rows_of_file(text_of("now/%s/dictionary.csv", released));
    g_autoptr(GHashTable) entries = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < now->len + old->len; i++) {
        const GPtrArray *rows = i < now->len ? now : old;
        guint row = i < now->len ? i : i - now->len;
        const char *entry =
            text_of("%s, %s, %s, %s", rows_cell(rows, row, "file"), rows_cell(rows, row, "column"),
                    rows_cell(rows, row, "type"), rows_cell(rows, row, "unit"));
        if (g_hash_table_add(entries, (gpointer)entry) && rows == old)
            g_error("the dictionary of %s has lost: %s", released, entry);
    }
}

void assert_exports_as(const char *database, const char *released) {
    static const char *const tables[] = {"trials", "answers",     "participants", "thresholds",
                                         "paths",  "floor_plans", "wide"};
    export_all(database, released);
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        assert_table_kept(released, tables[i], NULL, 0);
    assert_dictionary_kept(released);
}

void assert_runs_as(const char *database, const char *released, bool real) {
    static const char *const clock[] = {"started_at", NULL};
    static const char *const speed[] = {"started_at",      "time_s",           "total_time_s",
                                        "frames",          "frame_median_ms",  "frame_worst_ms",
                                        "dropped_frames",  "path_length",      "rotation_deg",
                                        "first_visible_s", "visibility_known", NULL};
    static const char *const tables[] = {"trials", "answers", "thresholds", "floor_plans"};
    export_all(database, released);
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        assert_table_kept(released, tables[i], real ? speed : clock, 1e-4);
    if (!real)
        assert_table_kept(released, "paths", NULL, 1e-4);
}

static void assert_same_top(const char *released, const char *now, double share) {
    enum {
        ROUNDING = 3 // levels of 255
    };
    g_autoptr(Image) a = image_read(scratch_path(released), NULL),
                     b = image_read(scratch_path(now), NULL);
    g_assert_nonnull(a);
    g_assert_nonnull(b);
    g_assert_cmpint(b->width, ==, a->width);
    g_assert_cmpint(b->height, ==, a->height);
    int count = a->width * (int)(a->height * share), different = 0;
    for (int i = 0; i < count; i++) {
        int most = 0;
        for (int channel = 4 * i; channel < 4 * i + 4; channel++)
            most = MAX(most, abs(a->pixels[channel] - b->pixels[channel]));
        different += most > ROUNDING;
    }
    if (different > count / 500)
        g_error("%d of %d pixels differ from the release's %s", different, count, released);
}

void assert_same_picture(const char *released, const char *now) {
    assert_same_top(released, now, 1);
}

void assert_same_screen(const char *released, const char *now) {
    g_autofree char *system = g_get_os_info(G_OS_INFO_KEY_VERSION_CODENAME);
    assert_same_top(released, now, g_strcmp0(system, "bookworm") == 0 ? 1 : 0.8);
}
