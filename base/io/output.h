// Writing results: files that appear whole or not at all, and CSV cells.
#pragma once

#include "base/error.h"

#include <stdio.h>

// Replaces the file in one step, after syncing it.
bool output_write_file(const char *path, const void *bytes, size_t size, GError **error);

// One cell, quoted if it needs to be, after a comma unless it is the first of its row.
void output_csv_cell(GString *row, const char *text, bool first);
