#include "analysis/export/variable_name.h"

#include "base/text.h"

#include <string.h>

enum {
    LONGEST_NAME = 64
};

static char *legal_characters(const char *wish) {
    g_autofree char *valid = g_utf8_make_valid(wish, -1);
    GString *name = g_string_new(NULL);
    for (const char *next = valid; *next; next = g_utf8_next_char(next)) {
        gunichar character = g_utf8_get_char(next);
        if (g_unichar_isalpha(character) || g_unichar_isdigit(character) ||
            g_unichar_ismark(character))
            g_string_append_unichar(name, character);
        else if (name->len > 0 && name->str[name->len - 1] != '_')
            g_string_append_c(name, '_');
    }
    if (!g_unichar_isalpha(g_utf8_get_char(name->str)))
        g_string_prepend(name, "v_");
    return g_string_free(name, FALSE);
}

static char *with_suffix(const char *name, const char *suffix) {
    const char *end = NULL;
    g_utf8_validate(name, (gssize)MIN(strlen(name), LONGEST_NAME - strlen(suffix)), &end);
    while (end[-1] == '_')
        end--;
    return g_strdup_printf("%.*s%s", (int)(end - name), name, suffix);
}

char *variable_name(const char *wish, GHashTable *used) {
    static const char *const keywords[] = {"all", "and", "by",  "eq", "ge", "gt",   "le",
                                           "lt",  "ne",  "not", "or", "to", "with", NULL};
    g_autofree char *legal = legal_characters(wish);
    for (int number = 1;; number++) {
        g_autofree char *suffix = number > 1 ? g_strdup_printf("_%d", number) : g_strdup("");
        g_autofree char *name = with_suffix(legal, suffix);
        g_autofree char *folded = g_utf8_casefold(name, -1);
        if (text_index(folded, keywords) < 0 && g_hash_table_add(used, g_steal_pointer(&folded)))
            return g_steal_pointer(&name);
    }
}
