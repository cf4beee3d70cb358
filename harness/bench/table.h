// Runs cases one after another, and prints a row for each.
#pragma once

#include "harness/bench/bench.h"

#include <stdio.h>

typedef struct {
    bool csv;
    bool check; // fail, after the last row, if a ratio is over its case's limit
} TableOptions;

bool bench_table(Bench *bench, const GPtrArray *cases, TableOptions options, FILE *out,
                 GError **error);
