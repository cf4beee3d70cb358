// Runs sightline-analyze and reads what it prints.
#pragma once

#include "tests/support/support.h"

#include <string.h>

// The arguments are written as in a shell.
Outcome analyze(const char *format, ...) G_GNUC_PRINTF(1, 2);
// The same for a run that must succeed; gives its standard output.
char *analyzed(const char *format, ...) G_GNUC_PRINTF(1, 2);

// Runs a command that must be refused with exit status 2, print nothing, and say `message`.
void assert_refused(const char *arguments, const char *message);

// The same text, and the same numbers to nine digits; p_tukey to 1e-8.
void assert_same_csv(const char *actual, const char *expected);

// Both commands are run with --csv.
void assert_same_results(const char *arguments, const char *others);
void assert_close(double actual, double expected); // to nine digits

// Runs every case in a folder with cases.csv and expected/. Gives the number of files compared.
int assert_cases_match(const char *folder);

// From the first row that starts with `start`. NaN for an empty cell.
double csv_number(const char *csv, const char *start, const char *column);

// Reports on NAME.db and gives the page without its tags. Cells are separated by |.
const char *report_words(const char *name);
// The first number after `lead`, which is looked for after `heading`.
double number_after(const char *text, const char *heading, const char *lead);

// What an exported script prints. Without R and its packages, skips the test and gives NULL.
char *r_output(const char *script);
