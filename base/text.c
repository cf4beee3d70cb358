#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_COMPARED = 64,
    MOST_LISTED = 24
};

bool text_to_number(const char *text, double *number) {
    if (!*text || text[strspn(text, "0123456789+-.eE")])
        return false;
    char *end = NULL;
    *number = g_ascii_strtod(text, &end);
    return !*end && isfinite(*number);
}

NumberText number_text(double number) {
    NumberText result = {{0}};
    if (!isnan(number))
        g_ascii_formatd(result.text, sizeof result.text, "%.15g", number == 0 ? 0 : number);
    return result;
}

// Edits from one word to the other, without regard to case; swapping two neighbours is one edit.
static int edit_distance(const char *a, const char *b) {
    int rows = (int)MIN(strlen(a), LONGEST_COMPARED),
        columns = (int)MIN(strlen(b), LONGEST_COMPARED);
    int cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int differs = g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]);
            int best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = MIN(best, cost[i - 1][j - 1] + differs);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[rows][columns];
}

const char *text_closest(const char *word, const char *const *choices) {
    const char *closest = NULL;
    int least = MAX(2, (int)MIN(strlen(word), LONGEST_COMPARED) / 3 + 1);
    for (const char *const *choice = choices; *choice; choice++) {
        int distance = edit_distance(word, *choice);
        if (distance < least) {
            least = distance;
            closest = *choice;
        }
    }
    // A dropped prefix or suffix, such as "objects" for "abstract.objects".
    for (; !closest && *choices && strlen(word) >= 4; choices++)
        if (g_str_has_suffix(*choices, word) || g_str_has_prefix(*choices, word))
            closest = *choices;
    return closest;
}

char *text_suggest(const char *word, const char *const *choices) {
    const char *closest = text_closest(word, choices);
    if (closest)
        return g_strdup_printf("Did you mean \"%s\"?", closest);
    if (!*choices)
        return g_strdup("There is none to choose from.");
    GString *list = g_string_new("Use one of: ");
    int count = 0;
    for (; choices[count] && count < MOST_LISTED; count++)
        g_string_append_printf(list, "%s%s", count ? ", " : "", choices[count]);
    g_string_append(list, choices[count] ? ", ..." : ".");
    return g_string_free(list, FALSE);
}

int text_index(const char *word, const char *const *choices) {
    for (int i = 0; choices && choices[i]; i++)
        if (strcmp(word, choices[i]) == 0)
            return i;
    return -1;
}

int text_compare(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

char *text_fill(const char *pattern, ...) {
    GString *filled = g_string_new(NULL);
    while (*pattern) {
        const char *value = NULL;
        size_t length = 0;
        va_list pairs;
        va_start(pairs, pattern);
        for (const char *name; *pattern == '{' && !value && (name = va_arg(pairs, const char *));) {
            const char *candidate = va_arg(pairs, const char *);
            length = strlen(name);
            if (strncmp(pattern + 1, name, length) == 0 && pattern[length + 1] == '}')
                value = candidate;
        }
        va_end(pairs);
        if (value) {
            g_string_append(filled, value);
            pattern += length + 2;
        } else {
            g_string_append_c(filled, *pattern++);
        }
    }
    return g_string_free(filled, FALSE);
}
