#include "analysis/methods/findings.h"

#include "analysis/export/cell.h"
#include "base/io/output.h"

#include <math.h>

Findings *findings_new(const Dataset *data, const char *title, const char *const *label_names,
                       const Quantity *quantities) {
    Findings *findings = g_new(Findings, 1);
    *findings = (Findings){data,
                           title,
                           notes_new(),
                           quantities,
                           .labels = notes_new(),
                           .numbers = g_array_new(FALSE, FALSE, sizeof(double)),
                           .sentences = notes_new(),
                           .notes = notes_new()};
    for (; label_names && *label_names; label_names++)
        g_ptr_array_add(findings->label_names, g_strdup(*label_names));
    while (quantities[findings->quantity_count].name)
        findings->quantity_count++;
    return findings;
}

void findings_free(Findings *findings) {
    if (!findings)
        return;
    g_ptr_array_unref(findings->label_names);
    g_ptr_array_unref(findings->labels);
    g_array_unref(findings->numbers);
    g_ptr_array_unref(findings->sentences);
    g_ptr_array_unref(findings->notes);
    g_free(findings);
}

void findings_add_row(Findings *findings, const char *const *labels, const double *numbers) {
    for (guint i = 0; i < findings->label_names->len; i++)
        g_ptr_array_add(findings->labels, g_strdup(labels[i]));
    g_array_append_vals(findings->numbers, numbers, findings->quantity_count);
    findings->row_count++;
}

void findings_say(Findings *findings, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *sentence = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    bool simulated = findings->data && findings->data->simulated;
    if (!simulated)
        *sentence = g_ascii_toupper(*sentence);
    g_ptr_array_add(findings->sentences,
                    g_strconcat(simulated ? "In simulated data, " : "", sentence, NULL));
}

const char *tasks_caveat(const Dataset *data, FactorSet factors) {
    return data->changing_tasks & factors ? "; not all levels had the same tasks" : "";
}

static const char *label_at(const Findings *findings, int row, guint column) {
    return findings->labels->pdata[row * findings->label_names->len + column];
}

static const double *numbers_at(const Findings *findings, int row) {
    return &g_array_index(findings->numbers, double, row * findings->quantity_count);
}

static double largest_amount(const Findings *findings) {
    double largest = 0;
    for (guint i = 0; i < findings->numbers->len; i++)
        if (findings->quantities[i % findings->quantity_count].format == FORMAT_AMOUNT)
            largest = fmax(largest, fabs(g_array_index(findings->numbers, double, i)));
    return largest;
}

static void add_quantity(TextTable *table, const Quantity *quantity, const double *numbers,
                         double largest, NumberText (*format)(double, Format)) {
    NumberText texts[2];
    for (int i = 0; i <= quantity->interval; i++)
        texts[i] = quantity->format == FORMAT_AMOUNT ? format_amount(numbers[i], largest)
                                                     : format(numbers[i], quantity->format);
    if (quantity->interval && *texts[0].text)
        text_table_add(table, "[%s, %s]", texts[0].text, texts[1].text);
    else
        text_table_add(table, "%s", texts[0].text);
}

TextTable *findings_text_table(const Findings *findings, NumberText (*format)(double, Format)) {
    int labels = (int)findings->label_names->len;
    double largest = largest_amount(findings);
    TextTable *table = text_table_new(labels + findings->quantity_count, labels);
    for (int row = -1; row < findings->row_count; row++) {
        for (int i = 0; i < labels; i++)
            text_table_add(table, "%s",
                           row < 0 ? (char *)findings->label_names->pdata[i]
                                   : label_at(findings, row, i));
        for (int i = 0; i < findings->quantity_count; i++) {
            const Quantity *quantity = &findings->quantities[i];
            if (row < 0 || !quantity->heading)
                text_table_add(table, "%s", row < 0 && quantity->heading ? quantity->heading : "");
            else
                add_quantity(table, quantity, numbers_at(findings, row) + i, largest, format);
        }
    }
    return table;
}

// Names come from the data, and a spreadsheet must not run one.
static void add_text(GString *csv, const char *text) {
    g_autoptr(GString) guarded = g_string_new(NULL);
    cell_guard(guarded, text, false);
    output_csv_cell(csv, guarded->str, true);
    g_string_append_c(csv, ',');
}

// Row -1 is the header.
static void add_row(GString *csv, const Findings *findings, int row, const GPtrArray *label_names,
                    bool extras) {
    const Dataset *data = findings->data;
    for (int i = 0; data && i < data->by_count; i++)
        add_text(csv, row < 0 ? data->by_names[i] : data->by_levels[i]);
    for (guint i = 0, own = 0; i < label_names->len; i++) {
        const char *name = label_names->pdata[i];
        bool present =
            g_ptr_array_find_with_equal_func(findings->label_names, name, g_str_equal, &own);
        add_text(csv, row < 0 ? name : present ? label_at(findings, row, own) : "");
    }
    for (int i = 0; i < findings->quantity_count; i++) {
        const Quantity *quantity = &findings->quantities[i];
        double number = row < 0 ? NAN : numbers_at(findings, row)[i];
        if (extras || !quantity->extra)
            g_string_append_printf(csv, "%s,",
                                   row < 0 ? quantity->name
                                           : number_text(isinf(number) ? NAN : number).text);
    }
    csv->str[csv->len - 1] = '\n';
}

GString *findings_csv(const GPtrArray *parts, bool extras) {
    g_autoptr(GPtrArray) label_names = notes_new();
    for (guint i = 0; i < parts->len; i++)
        notes_add_all(label_names, ((const Findings *)parts->pdata[i])->label_names);
    GString *csv = g_string_new(NULL);
    for (guint i = 0; i < parts->len; i++) {
        const Findings *findings = parts->pdata[i];
        for (int row = i == 0 ? -1 : 0; row < findings->row_count; row++)
            add_row(csv, findings, row, label_names, extras);
    }
    return csv;
}
