#include "analysis/export/workbook.h"

#include "base/command.h"

#include <errno.h>
#include <minizip/unzip.h>
#include <string.h>
#include <xlsxwriter.h>

enum {
    LONGEST_TEXT = 32767 // characters
};

struct Workbook {
    Staging *staging;
    const char *path;
    lxw_workbook *book;
    lxw_worksheet *sheet; // NULL after a failure
    GString *escaped;
    int row, column;
    bool too_large;
};

// The library ignores failed writes to its temporary files. Only errno tells, so clear it before
// each call that writes.
static void check_written(Workbook *workbook, bool succeeded) {
    if (!succeeded || errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO)
        staging_fail(workbook->staging);
}

Workbook *workbook_begin(Staging *staging, const char *name) {
    const char *path = staging_reserve(staging, name);
    // The temporary files hold people's data, and /tmp may be memory.
    g_autofree char *folder = g_path_get_dirname(path);
    lxw_workbook_options options = {.constant_memory = LXW_TRUE, .tmpdir = folder};
    Workbook *workbook = g_new(Workbook, 1);
    *workbook =
        (Workbook){staging, path, workbook_new_opt(path, &options), NULL, g_string_new(NULL)};
    // With a fixed date, 1 January 1980, the bytes depend on the content alone.
    workbook_set_properties(workbook->book, &(lxw_doc_properties){.created = 315532800});
    return workbook;
}

void workbook_add_sheet(Workbook *workbook, const char *name) {
    errno = 0;
    workbook->sheet = workbook_add_worksheet(workbook->book, name);
    workbook->row = 0;
    check_written(workbook, workbook->sheet != NULL);
    if (!workbook->sheet)
        return;
    worksheet_freeze_panes(workbook->sheet, 1, 0);
    worksheet_set_column(workbook->sheet, 0, LXW_COL_MAX - 1, 15.3, NULL);
}

// Workbooks write what XML cannot hold as _xHHHH_, and so the underscore of such a text too. The
// library does this for control characters alone.
static const char *escape(Workbook *workbook, const char *text) {
    GString *escaped = g_string_truncate(workbook->escaped, 0);
    g_autofree char *valid = g_utf8_validate(text, -1, NULL) ? NULL : g_utf8_make_valid(text, -1);
    for (const char *next = valid ? valid : text; *next; next++)
        if (*next == '_' && next[1] == 'x' && g_ascii_isxdigit(next[2])) {
            g_string_append(escaped, "_x005F_");
        } else if (*next == '\xef' && next[1] == '\xbf' && (guchar)next[2] >= 0xbe) {
            g_string_append_printf(escaped, "_x%04X_", g_utf8_get_char(next));
            next += 2;
        } else {
            g_string_append_c(escaped, *next);
        }
    if (escaped->len > LONGEST_TEXT && g_utf8_strlen(escaped->str, -1) > LONGEST_TEXT) {
        command_say("Excel holds 32,767 characters in a cell, so row %d of the worksheet %s is cut "
                    "short. The CSV file has all of it.",
                    workbook->row + 1, workbook->sheet->name);
        *g_utf8_offset_to_pointer(escaped->str, LONGEST_TEXT) = '\0';
    }
    return escaped->str;
}

void workbook_add_cell(Workbook *workbook, const char *text, bool number) {
    int row = workbook->row, column = workbook->column++;
    workbook->too_large |= row >= LXW_ROW_MAX || column >= LXW_COL_MAX;
    if (!*text || !workbook->sheet || workbook->too_large)
        return;
    errno = 0;
    lxw_error failure =
        number
            ? worksheet_write_number(workbook->sheet, row, column, g_ascii_strtod(text, NULL), NULL)
            : worksheet_write_string(workbook->sheet, row, column, escape(workbook, text), NULL);
    check_written(workbook, !failure);
}

void workbook_end_row(Workbook *workbook) {
    workbook->row++;
    workbook->column = 0;
}

// Whether the open entry, an XML document, ends by closing its root element.
static bool part_is_whole(unzFile zip) {
    enum {
        TAIL = 64
    };
    char chunk[16384], root[TAIL / 2] = "";
    g_autoptr(GString) tail = g_string_new(NULL);
    int length = 0;
    while ((length = unzReadCurrentFile(zip, chunk, sizeof chunk)) > 0) {
        g_string_append_len(tail, chunk, length);
        if (!*root && sscanf(tail->str, "<?%*[^>]> <%31[A-Za-z:]", root) != 1)
            return false;
        g_string_erase(tail, 0, MAX((gssize)tail->len - TAIL, 0));
    }
    g_autofree char *end = g_strdup_printf("</%s>", root);
    return length == 0 && g_str_has_suffix(g_strchomp(tail->str), end);
}

// On a full disk workbook_close packs parts that are cut short, resets errno and reports success.
static bool is_whole(const char *path) {
    unzFile zip = unzOpen(path);
    int status = unzGoToFirstFile(zip);
    while (status == UNZ_OK && unzOpenCurrentFile(zip) == UNZ_OK && part_is_whole(zip) &&
           unzCloseCurrentFile(zip) == UNZ_OK)
        status = unzGoToNextFile(zip);
    unzClose(zip);
    errno = status == UNZ_END_OF_LIST_OF_FILE ? 0 : ENOSPC;
    return !errno;
}

bool workbook_end(Workbook *workbook) {
    bool fits = !workbook->too_large;
    errno = 0;
    if (fits && !staging_has_failed(workbook->staging))
        check_written(workbook,
                      workbook_close(workbook->book) == LXW_NO_ERROR && is_whole(workbook->path));
    else
        lxw_workbook_free(workbook->book);
    g_string_free(workbook->escaped, TRUE);
    g_free(workbook);
    return fits;
}

// Spreadsheets set flags or a date in the first header of the ZIP file. Ours has neither.
bool workbook_is_own(const char *path) {
    enum {
        FIXED_BYTES = 14,
        NAME_OFFSET = 30
    };
    static const struct {
        char header[FIXED_BYTES + 1];
        const char *name;
    } starts[] = {
        {"PK\3\4\x14\0\0\0\x08\0\0\0\x21\0", "[Content_Types].xml"},
        {"PK\3\4\x14\0\0\0\0\0\0\0\x21\0", "xl/worksheets/sheet1.xml"}, // of release 0.1
    };
    // Opening a pipe would wait for its writer.
    g_autoptr(GMappedFile) file =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, FALSE, NULL) : NULL;
    for (size_t i = 0; file && i < G_N_ELEMENTS(starts); i++) {
        const char *bytes = g_mapped_file_get_contents(file);
        size_t length = strlen(starts[i].name);
        if (g_mapped_file_get_length(file) >= NAME_OFFSET + length &&
            memcmp(bytes, starts[i].header, FIXED_BYTES) == 0 &&
            memcmp(bytes + NAME_OFFSET, starts[i].name, length) == 0)
            return true;
    }
    return false;
}
