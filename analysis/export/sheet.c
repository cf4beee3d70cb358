#include "analysis/export/export.h"

#include "analysis/export/cell.h"
#include "base/io/output.h"
#include "base/text.h"

#include <string.h>

typedef struct {
    FILE *stream;
    bool for_excel;
    GString *row;
} CsvFile;

struct Sheet {
    Export *export;
    SheetDescription description;
    const char *file;
    CsvFile files[2];
    int file_count;
    Workbook *workbook; // or NULL
    guint first_variable;
    int column;
    gint64 row; // 0 is the header
    GString *guarded;
};

static void add_file(Sheet *sheet, const char *name, bool for_excel) {
    FILE *stream = staging_create(sheet->export->staging, name);
    if (for_excel)
        fputs("\xef\xbb\xbf", stream); // without this mark Excel assumes the system's code page
    sheet->files[sheet->file_count++] = (CsvFile){stream, for_excel, g_string_new(NULL)};
}

Sheet *sheet_begin(Export *export, SheetDescription description) {
    const char *file = arena_format(export->arena, "%s.csv", description.name);
    Sheet *sheet = g_new(Sheet, 1);
    *sheet = (Sheet){export,
                     description,
                     file,
                     .workbook = description.in_workbook ? export->workbook : NULL,
                     .first_variable = export->variables->len,
                     .guarded = g_string_new(NULL)};
    add_file(sheet, file, export->options.excel);
    if (description.in_dataset && export->options.psych_ds) {
        g_autofree char *copy = psych_ds_data_path(export->study, description.name);
        add_file(sheet, copy, false);
    }
    if (sheet->workbook)
        workbook_add_sheet(sheet->workbook, description.name);
    return sheet;
}

void sheet_add_column(Sheet *sheet, Variable variable) {
    Export *export = sheet->export;
    Variable kept = {sheet->file,
                     arena_copy(export->arena, variable.name),
                     variable.type,
                     arena_copy(export->arena, variable.unit),
                     arena_copy(export->arena, variable.meaning),
                     arena_copy(export->arena, variable.values),
                     sheet->description.in_dataset};
    g_array_append_val(export->variables, kept);
    sheet_add_cell(sheet, variable.name);
}

static bool is_workbook_number(const Sheet *sheet, const char *text, bool numeric_column) {
    double number = 0;
    if (numeric_column)
        return text_to_number(text, &number);
    // Counts are answers too, but the first column, the IDs, is text throughout.
    return sheet->row > 0 && sheet->column > 0 && cell_is_plain_number(text);
}

void sheet_add_cell(Sheet *sheet, const char *text) {
    const Variable *variable =
        &g_array_index(sheet->export->variables, Variable, sheet->first_variable + sheet->column);
    bool numeric = sheet->row > 0 && variable->type != COLUMN_TEXT;
    for (CsvFile *file = sheet->files; file < sheet->files + sheet->file_count; file++) {
        if (!numeric)
            cell_guard(sheet->guarded, text, file->for_excel);
        output_csv_cell(file->row, numeric ? text : sheet->guarded->str, sheet->column == 0);
    }
    if (sheet->workbook)
        workbook_add_cell(sheet->workbook, text, is_workbook_number(sheet, text, numeric));
    sheet->column++;
}

void sheet_end_row(Sheet *sheet) {
    for (CsvFile *file = sheet->files; file < sheet->files + sheet->file_count; file++) {
        g_string_append(file->row, file->for_excel ? "\r\n" : "\n");
        fwrite(file->row->str, 1, file->row->len, file->stream);
        g_string_truncate(file->row, 0);
    }
    if (sheet->workbook)
        workbook_end_row(sheet->workbook);
    sheet->column = 0;
    sheet->row++;
}

void sheet_end(Sheet *sheet) {
    g_string_append_printf(sheet->export->summary, "%-18s %" G_GINT64_FORMAT " row%s\n",
                           sheet->file, sheet->row - 1, sheet->row == 2 ? "" : "s");
    for (int i = 0; i < sheet->file_count; i++)
        g_string_free(sheet->files[i].row, TRUE);
    g_string_free(sheet->guarded, TRUE);
    g_free(sheet);
}

// A click or a pose is measured in the coordinates of its file, and find-object in world units.
const char *export_unit(const Export *export, const Column *column) {
    for (int i = 0; i < export->study->task_count; i++) {
        const char *response = export->study->tasks[i].response;
        if (response && (g_str_equal(response, "click") || g_str_equal(response, "pose")) &&
            g_str_equal(column->name, "error_distance"))
            return "the stimulus's units";
    }
    return column->unit;
}

Variable export_variable(Export *export, const Column *column) {
    Variable variable = {NULL, column_heading(column), column->type, export_unit(export, column),
                         column->meaning};
    for (int i = 0; !column->source && i < export->study->factor_count; i++) {
        const FactorRecord *factor = &export->study->factors[i];
        g_autofree char *levels = g_strjoinv("|", (char **)factor->levels);
        if (strcmp(factor->name, column->name) == 0)
            variable.values = arena_copy(export->arena, levels);
    }
    return variable;
}
