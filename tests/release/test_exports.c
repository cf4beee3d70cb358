// The release's databases open whole, and export every old column with its old values.
#include "tests/release/fixtures.h"

#include <string.h>

static void assert_opens_whole(const char *name) {
    const char *database = text_of("%s.db", name);
    must_run("cp", database, "before.db");
    assert_exports_as(database, name);
    g_autofree char *status = output_of("sightline", "status", database);
    assert_contains(status, g_str_has_suffix(name, "/lab") ? "P02" : "sim001");
    must_run("cmp", database, "before.db");
}

static void test_finished(gconstpointer name) {
    assert_opens_whole(text_of("finished/%s", (const char *)name));
}

static void test_begun(gconstpointer name) {
    assert_opens_whole(text_of("begun/%s", (const char *)name));
}

static char *part_of(const char *folder, const char *part) {
    const char *path = scratch_path(text_of("%s/xl/%s.xml", folder, part));
    return g_file_test(path, G_FILE_TEST_EXISTS) ? read_file(path) : g_strdup("");
}

// The first group of each match.
static GPtrArray *matches(const char *pattern, const char *text) {
    GPtrArray *found = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_DOTALL, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL))
        g_ptr_array_add(found, g_match_info_fetch(match, 1));
    return found;
}

typedef struct {
    GPtrArray *rows, *row, *shared;
    char type; // of the cell: n for a number, s for a shared text, i for one in place
    guint column;
} SheetReader;

static void start_element(G_GNUC_UNUSED GMarkupParseContext *context, const char *element,
                          const char **names, const char **values, gpointer data,
                          G_GNUC_UNUSED GError **error) {
    SheetReader *reader = data;
    if (g_str_equal(element, "row"))
        reader->row = rows_add(reader->rows);
    if (!g_str_equal(element, "c"))
        return;
    reader->type = 'n';
    reader->column = 0;
    for (int i = 0; names[i]; i++) {
        if (g_str_equal(names[i], "t"))
            reader->type = values[i][0];
        for (const char *c = values[i]; g_str_equal(names[i], "r") && g_ascii_isupper(*c); c++)
            reader->column = 26 * reader->column + (guint)(*c - 'A' + 1);
    }
}

// A text gets a mark in front, so that it never equals a number.
static void add_text(GMarkupParseContext *context, const char *text, gsize length, gpointer data,
                     G_GNUC_UNUSED GError **error) {
    SheetReader *reader = data;
    const char *element = g_markup_parse_context_get_element(context);
    const char *value = text_of("%.*s", (int)length, text);
    if (!length || (!g_str_equal(element, "v") && !g_str_equal(element, "t")))
        return;
    if (!reader->rows) {
        g_ptr_array_add(reader->shared, g_strdup(value));
        return;
    }
    if (reader->type == 's')
        value = reader->shared->pdata[g_ascii_strtoull(value, NULL, 10)];
    while (reader->row->len + 1 < reader->column)
        g_ptr_array_add(reader->row, g_strdup(""));
    g_ptr_array_add(reader->row, g_strconcat(reader->type == 'n' ? "" : "text ", value, NULL));
}

static void parse_part(SheetReader *reader, const char *folder, const char *part) {
    static const GMarkupParser parser = {.start_element = start_element, .text = add_text};
    g_autofree char *xml = part_of(folder, part);
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, reader, NULL);
    g_assert_true(g_markup_parse_context_parse(context, xml, -1, NULL));
}

static GPtrArray *sheet_names(const char *folder) {
    g_autofree char *workbook = part_of(folder, "workbook");
    return matches("<sheet [^>]*name=\"([^\"]*)\"", workbook);
}

static GPtrArray *rows_of_sheet(const char *folder, const char *name) {
    g_autoptr(GPtrArray) names = sheet_names(folder),
                         shared = g_ptr_array_new_with_free_func(g_free);
    guint index = 0;
    g_assert_true(g_ptr_array_find_with_equal_func(names, name, g_str_equal, &index));
    SheetReader reader = {.shared = shared};
    parse_part(&reader, folder, "sharedStrings");
    reader.rows = rows_new();
    parse_part(&reader, folder, text_of("worksheets/sheet%u", index + 1));
    return reader.rows;
}

static void assert_workbook_kept(const char *released, const char *now) {
    must_run("cmake", "-E", "chdir", released, "cmake", "-E", "tar", "xf", "results.xlsx");
    must_run("cmake", "-E", "chdir", now, "cmake", "-E", "tar", "xf", "results.xlsx");
    g_autoptr(GPtrArray) names = sheet_names(released);
    g_assert_cmpuint(names->len, ==, 6);
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        g_autoptr(GPtrArray) old = rows_of_sheet(released, name), new = rows_of_sheet(now, name);
        g_assert_cmpuint(new->len, >, 1);
        if (!g_str_equal(name, "dictionary"))
            assert_columns_kept(name, old, new, NULL, 1e-12);
    }
}

static GPtrArray *described_names(const char *folder) {
    g_autofree char *json =
        read_file(scratch_path(text_of("%s/psych-ds/dataset_description.json", folder)));
    return matches("\"name\"\\s*:\\s*\"([^\"]*)\"", json);
}

static void test_formats(void) {
    static const char *const files[] = {"trials",
                                        "answers",
                                        "participants",
                                        "psych-ds/data/study-lab_data",
                                        "psych-ds/data/study-lab_description-answers_data",
                                        "psych-ds/data/study-lab_description-participants_data",
                                        "psych-ds/data/study-lab_description-thresholds_data"};
    must_run("sightline-analyze", "export", "finished/lab.db", "--out", "formats", "--excel",
             "--psych-ds");
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autoptr(GPtrArray) released = rows_of_file(text_of("exports/formats/%s.csv", files[i])),
                             now = rows_of_file(text_of("formats/%s.csv", files[i]));
        assert_columns_kept(files[i], released, now, NULL, 0);
    }
    assert_workbook_kept("exports/formats", "formats");
    g_autoptr(GPtrArray) old = described_names("exports/formats"), now = described_names("formats");
    g_assert_cmpuint(old->len, >, 50);
    for (guint i = 0; i < old->len; i++)
        if (!g_ptr_array_find_with_equal_func(now, old->pdata[i], g_str_equal, NULL))
            g_error("the Psych-DS description has lost %s", (const char *)old->pdata[i]);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    unpack_fixtures();
    add_test_per_file("/finished", "finished", ".db", test_finished);
    add_test_per_file("/begun", "begun", ".db", test_begun);
    g_test_add_func("/formats", test_formats);
    return g_test_run();
}
