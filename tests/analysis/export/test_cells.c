#include "analysis/export/cell.h"
#include "base/random.h"

#include <string.h>

static void guards_what_needs_it(void) {
    static const char *const cases[][3] = {
        // typed, in a plain file, in one for Excel
        {"=1+1", "'=1+1", "'=1+1"},
        {" @SUM(A1)", "' @SUM(A1)", "' @SUM(A1)"},
        {"-2+3", "'-2+3", "'-2+3"},
        {"+cmd", "'+cmd", "'+cmd"},
        {"\tx", "'\tx", "'\tx"},
        {"\uff1d1", "'\uff1d1", "'\uff1d1"},
        {"'=1", "''=1", "''=1"},
        {"-2.5", "-2.5", "-2.5"},
        {"7", "7", "7"},
        {"", "", ""},
        {"'tis", "'tis", "'tis"},
        {"007", "007", "'007"},
        {"1e3", "1e3", "'1e3"},
        {"1-2", "1-2", "'1-2"},
        {"MAR1", "MAR1", "'MAR1"},
        {"true", "true", "'true"},
        {"P01", "P01", "P01"},
        {"12345678901234567", "12345678901234567", "'12345678901234567"},
        {"a;=1\r\n@b", "a;=1\r\n@b", "a;'=1\r\n'@b"},
        {"2026-01-02T03:04:05Z", "2026-01-02T03:04:05Z", "2026-01-02T03:04:05Z"},
    };
    g_autoptr(GString) guarded = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        for (int excel = 0; excel < 2; excel++) {
            cell_guard(guarded, cases[i][0], excel);
            g_assert_cmpstr(guarded->str, ==, cases[i][1 + excel]);
        }
}

static void names_are_legal_and_unique(void) {
    static const char *const pieces[] = {"a",
                                         "A",
                                         "7",
                                         "-",
                                         ".",
                                         " ",
                                         "_",
                                         "\u00e9",
                                         "\u738b",
                                         "$",
                                         "by",
                                         "with",
                                         "a-rather-long-piece-of-a-name"};
    g_autoptr(GHashTable) used = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GRegex) legal = g_regex_new("^(?!(by|with)$)\\pL[\\pL\\d_]*(?<!_)$", 0, 0, NULL);
    Random random = random_stream(1, "names");
    for (int round = 0; round < 2000; round++) {
        g_autoptr(GString) wish = g_string_new(NULL);
        for (int count = random_below(&random, 12); count > 0; count--)
            g_string_append(wish, pieces[random_below(&random, G_N_ELEMENTS(pieces))]);
        g_autofree char *name = variable_name(wish->str, used);
        g_assert_true(g_utf8_validate(name, -1, NULL));
        g_assert_true(g_regex_match(legal, name, 0, NULL));
        g_assert_cmpuint(strlen(name), <=, 64);
        g_assert_true(g_hash_table_add(seen, g_utf8_strdown(name, -1)));
    }
    g_autofree char *plain = variable_name("_count-targets_time_s", used);
    g_assert_cmpstr(plain, ==, "count_targets_time_s");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cells/guards", guards_what_needs_it);
    g_test_add_func("/cells/names", names_are_legal_and_unique);
    return g_test_run();
}
