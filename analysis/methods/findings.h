// What a method found in one Dataset: a table, the same in APA sentences, and notes.
#pragma once

#include "analysis/data/dataset.h"
#include "analysis/methods/format.h"
#include "analysis/methods/text_table.h"

// One column of numbers. A list ends with {0}.
typedef struct {
    const char *name;    // in CSV
    const char *heading; // for people; NULL to show it in CSV only
    Format format;
    bool extra;    // in CSV only on request
    bool interval; // people see it together with the next, as [from, to]
} Quantity;

typedef struct {
    const Dataset *data;
    const char *title;
    GPtrArray *label_names; // of the columns of text, which come first
    const Quantity *quantities;
    int quantity_count, row_count;
    GPtrArray *labels; // row by row
    GArray *numbers;
    GPtrArray *sentences, *notes;
} Findings;

Findings *findings_new(const Dataset *data, const char *title, const char *const *label_names,
                       const Quantity *quantities);
void findings_free(Findings *findings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Findings, findings_free)

void findings_add_row(Findings *findings, const char *const *labels, const double *numbers);
// The sentence starts in lower case; it gets "In simulated data, " before it, or else a capital.
void findings_say(Findings *findings, const char *format, ...) G_GNUC_PRINTF(2, 3);
// Ends a sentence on these factors, since it will be copied without its notes. Usually "".
const char *tasks_caveat(const Dataset *data, FactorSet factors);

TextTable *findings_text_table(const Findings *findings, NumberText (*format)(double, Format));
// One table for the parts of a split, with a leading column for each factor that split them.
GString *findings_csv(const GPtrArray *parts, bool extras);
