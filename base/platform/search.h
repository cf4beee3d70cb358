// Searches that ISO C lacks.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// The first `text` among bytes that may hold zeros, or NULL.
const char *search_bytes(const void *bytes, size_t size, const char *text);
bool search_ignoring_case(const char *text, const char *part);
