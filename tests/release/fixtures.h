// What the release e011cbd made (see README.md), and comparisons with it.
#pragma once

#include "tests/support/support.h"

// Unpacks the fixtures into the scratch folder, in which the programs run.
void unpack_fixtures(void);
// Adds the test PREFIX/NAME for each file NAME`suffix` in a folder of the fixtures. It gets NAME.
void add_test_per_file(const char *prefix, const char *folder, const char *suffix,
                       GTestDataFunc test);

// As g_strdup_printf, but never freed.
const char *text_of(const char *format, ...) G_GNUC_PRINTF(1, 2);

// The rows of a table, the header first. Each is a GPtrArray of texts.
GPtrArray *rows_new(void);
GPtrArray *rows_add(GPtrArray *rows);
// Strict CSV, read apart from the product's own reader, which forgives and trims.
GPtrArray *rows_of_csv(const char *text);
GPtrArray *rows_of_file(const char *scratch_name);
// "" for a cell beyond the row's end.
const char *rows_cell(const GPtrArray *rows, guint row, const char *column);

// `now` has the rows of `released` in every one of its columns but `ignored`, which may be NULL.
// It may have more columns, in any order. Numbers may differ by the relative `tolerance`.
void assert_columns_kept(const char *what, const GPtrArray *released, const GPtrArray *now,
                         const char *const *ignored, double tolerance);

// Exports everything in the database, and compares it with the folder exports/`released`.
void assert_exports_as(const char *database, const char *released);
// The same for a run that has been repeated, in which the clock and the machine may differ.
// `real` also leaves out what depends on the participant's speed.
void assert_runs_as(const char *database, const char *released, bool real);

// The same picture, but for rounding and for a few pixels on edges.
void assert_same_picture(const char *released, const char *now);
// Leaves out the prompt's bar, except on Debian 12, whose version of the font the release drew
// with.
void assert_same_screen(const char *released, const char *now);
