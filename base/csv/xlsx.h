// Workbooks in Office Open XML (ECMA-376), as Excel, LibreOffice and R save them.
#pragma once

#include "base/error.h"

bool xlsx_is_zipped(const void *bytes, size_t size);

// The first visible sheet as CSV with commas and decimal points, with a row for each of the
// sheet's. `name` is for messages.
GBytes *xlsx_to_csv(const void *bytes, size_t size, const char *name, GError **error);
