#include "base/platform/search.h"

#include <string.h>

const char *search_bytes(const void *bytes, size_t size, const char *text) {
    return memmem(bytes, size, text, strlen(text));
}

bool search_ignoring_case(const char *text, const char *part) {
    return strcasestr(text, part) != NULL;
}
