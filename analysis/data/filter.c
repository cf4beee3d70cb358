#include "analysis/data/filter.h"

#include "analysis/data/notes.h"
#include "base/text.h"

#include <string.h>

enum {
    MOST_OFFERED = 30 // more than a suggestion lists
};

struct Filter {
    char *name;
    int column;
    bool less, equal, greater; // the outcomes that pass
    double bound;              // or else:
    char **values;             // the last is the whole list, since a value may itself hold commas
    int count;
    char **decomposed; // the same, with accents as their own characters
    bool *seen;
    GPtrArray *offered; // the first few values of the column, for a suggestion
};

static void list_values(Filter *filter, const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_auto(GStrv) parts = g_strsplit(valid, ",", -1);
    filter->count = (int)g_strv_length(parts) + 1;
    filter->values = g_new0(char *, filter->count + 1);
    filter->decomposed = g_new0(char *, filter->count + 1);
    filter->seen = g_new0(bool, filter->count);
    for (int i = 0; i < filter->count; i++) {
        const char *value = parts[i] ? g_strstrip(parts[i]) : valid;
        filter->values[i] = g_utf8_normalize(value, -1, G_NORMALIZE_NFC);
        filter->decomposed[i] = g_utf8_normalize(value, -1, G_NORMALIZE_NFD);
    }
}

static const char *find_sign(const char *rule) {
    return rule + strcspn(rule, "=!<>");
}

char *filter_rule_column(const char *rule) {
    return g_strstrip(g_strndup(rule, find_sign(rule) - rule));
}

Filter *filter_new(const char *rule, const RowSource *source, GError **error) {
    const char *sign = find_sign(rule);
    bool ordered = *sign == '<' || *sign == '>', long_sign = *sign && sign[1] == '=';
    g_autofree char *name = filter_rule_column(rule);
    g_autofree char *value = g_strstrip(g_strdup(*sign ? sign + 1 + long_sign : ""));
    double bound = 0;
    if (!*name || !*sign || (*sign == '!' && !long_sign) ||
        (ordered && !text_to_number(value, &bound))) {
        fail_input(error, NOWHERE,
                   "cannot read the filter \"%s\". Write COLUMN=A,B or COLUMN!=A,B, or compare "
                   "with a number, as in \"time_s<60\".",
                   rule);
        return NULL;
    }
    int column = source_require(source, name, error);
    if (column < 0)
        return NULL;
    Filter *filter = g_new(Filter, 1);
    *filter = (Filter){g_steal_pointer(&name),
                       column,
                       .less = *sign == '<',
                       .equal = ordered ? long_sign : *sign == '=',
                       .greater = *sign == '>',
                       .bound = bound,
                       .offered = g_ptr_array_new_with_free_func(g_free)};
    if (!ordered)
        list_values(filter, value);
    return filter;
}

void filter_free(Filter *filter) {
    g_free(filter->name);
    g_strfreev(filter->decomposed);
    g_strfreev(filter->values);
    g_free(filter->seen);
    g_ptr_array_unref(filter->offered);
    g_free(filter);
}

int filter_column(const Filter *filter) {
    return filter->column;
}

static bool is_listed(Filter *filter, const char *text) {
    bool listed = false;
    for (int i = 0; i < filter->count; i++)
        if (strcmp(text, filter->values[i]) == 0 || strcmp(text, filter->decomposed[i]) == 0)
            listed = filter->seen[i] = true;
    if (*text && filter->offered->len < MOST_OFFERED &&
        !g_ptr_array_find_with_equal_func(filter->offered, text, g_str_equal, NULL))
        g_ptr_array_add(filter->offered, g_strdup(text));
    return listed;
}

bool filter_test(Filter *filter, RowSource *source, bool *kept, GError **error) {
    if (filter->values) {
        *kept &= is_listed(filter, source_text(source, filter->column)) == filter->equal;
        return true;
    }
    // A row that is out already may hold text here.
    double number = 0;
    if (*kept && !source_number(source, filter->column, &number, error))
        return false;
    *kept &= (filter->less && number < filter->bound) ||
             (filter->equal && number == filter->bound) ||
             (filter->greater && number > filter->bound);
    return true;
}

void filter_note_unseen(const Filter *filter, GPtrArray *notes) {
    g_autofree const char **offered = g_new0(const char *, filter->offered->len + 1);
    for (guint i = 0; i < filter->offered->len; i++)
        offered[i] = filter->offered->pdata[i];
    for (int i = 0; i < filter->count - 1; i++) {
        if (filter->seen[i] || filter->seen[filter->count - 1])
            continue;
        g_autofree char *remedy = text_suggest(filter->values[i], offered);
        notes_add(notes, "No row has %s = \"%s\". %s", filter->name, filter->values[i], remedy);
    }
}
