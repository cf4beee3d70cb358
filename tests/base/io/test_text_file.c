#include "base/io/text_file.h"
#include "tests/support/support.h"

#include <string.h>

static void assert_decodes(const char *bytes, size_t size, const char *expected) {
    g_autoptr(GError) error = NULL;
    g_autofree char *text = text_file_decode(bytes, size, "notes.txt", &error);
    g_assert_no_error(error);
    g_assert_cmpstr(text, ==, expected);
}

static void assert_refused(const char *bytes, size_t size, const char *message) {
    g_autoptr(GError) error = NULL;
    g_assert_null(text_file_decode(bytes, size, "notes.txt", &error));
    g_assert_error(error, SIGHTLINE_ERROR, ERROR_INPUT);
    assert_contains(error->message, message);
}

// The padding moves each character and line end across the boundary between two chunks.
static void reads_every_encoding_across_chunks(void) {
    const struct {
        const char *encoding, *mark, *words;
    } cases[] = {
        {"UTF-8", "", "größe 深度 😀"},
        {"UTF-8", "\ufeff", "größe 深度 😀"},
        {"UTF-16LE", "", "größe 深度 😀"},
        {"UTF-16BE", "", "größe 深度 😀"},
        {"UTF-16LE", "\ufeff", "größe 深度 😀"},
        {"UTF-16BE", "\ufeff", "größe 深度 😀"},
        {"WINDOWS-1252", "", "größe “5 €” SÃO «\u00a0À\u00a0» jäääär"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        for (size_t length = 65510; length < 65540; length++) {
            g_autofree char *padding = g_strnfill(length, 'x');
            g_autofree char *saved =
                g_strconcat(cases[i].mark, padding, "\r\n", cases[i].words, "\r\r\nend", NULL);
            g_autofree char *clean = g_strconcat(padding, "\n", cases[i].words, "\n\nend", NULL);
            size_t size = 0;
            g_autofree char *bytes =
                g_convert(saved, -1, cases[i].encoding, "UTF-8", NULL, &size, NULL);
            assert_decodes(bytes, size, clean);
        }
    assert_decodes("", 0, "");
    assert_decodes("caf\xe9", 4, "café");
}

static void names_what_is_not_text(void) {
    assert_refused("PK\3\4....", 8, "workbook");
    assert_refused("\xd0\xcf\x11\xe0....", 8, "workbook");
    assert_refused("a long first line of text\nb\0c", 29, "notes.txt:2: this is binary");
    assert_refused("\xc3\xa9\n\n\xe9t\xe9 here", 12, "notes.txt:3: ");
    assert_refused("\xe9t\xe9\n\xc3\xa9 here", 11, "notes.txt:2: ");
    assert_refused("GBK\n\xb5\xaf\xbe\xaf", 8, "notes.txt:2: ");
    assert_refused("Windows-1251\n\n\xf1\xeb\xee\xe2\xee", 19, "Save the file as UTF-8");
    assert_refused("\xff\xfex\0y", 5, "damaged");
}

static void refuses_files_past_the_limit(void) {
    const char *path = scratch_file("ten.txt", "0123456789");
    g_autofree char *text = text_file_read(path, 10, NULL);
    g_assert_cmpstr(text, ==, "0123456789");
    const char *refused[] = {path, "/dev/zero", scratch_path("absent"), scratch_path("")};
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(text_file_read(refused[i], 9, &error));
        g_assert_error(error, SIGHTLINE_ERROR, ERROR_INPUT);
        assert_contains(error->message, i < 2 ? "limit" : "cannot");
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/text-file/encodings", reads_every_encoding_across_chunks);
    g_test_add_func("/text-file/not-text", names_what_is_not_text);
    g_test_add_func("/text-file/limit", refuses_files_past_the_limit);
    return g_test_run();
}
