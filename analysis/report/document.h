// The whole analysis of a database as one page.
#pragma once

#include "analysis/data/source.h"

// Gives the folder that holds the figures.
char *report_write(const DataFile *input, const char *path, GError **error);
