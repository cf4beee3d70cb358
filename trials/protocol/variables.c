#include "trials/protocol/variables.h"

#include "base/csv/table.h"
#include "base/text.h"

#include <string.h>

void variables_add(GString *variables, const char *name, const char *value) {
    g_autoptr(GString) escaped = g_string_new(value);
    g_string_replace(escaped, "%", "%25", 0);
    g_string_replace(escaped, "|", "%7C", 0);
    g_string_append_printf(variables, "%s%s=%s", variables->len ? "|" : "", name, escaped->str);
}

// Each value follows the end of its name.
static char **split_names(const char *variables) {
    char **names = g_strsplit(variables, "|", -1);
    for (char **name = names; *name; name++) {
        char *sign = strchr(*name, '=');
        if (!sign) {
            char *whole = g_strconcat(*name, "=", NULL);
            g_free(*name);
            *name = whole;
            sign = strchr(whole, '=');
        }
        *sign = '\0';
    }
    return names;
}

// NULL if there is no such variable.
static char *variables_get(const char *variables, const char *name) {
    g_auto(GStrv) names = split_names(variables);
    int index = table_match_name(name, (const char *const *)names);
    return index < 0 ? NULL : g_uri_unescape_string(names[index] + strlen(names[index]) + 1, NULL);
}

// The name in the {name} that starts here, or NULL.
static char *name_at(const char *text) {
    size_t length = *text == '{' ? strcspn(text + 1, "{},:=|\n") : 0;
    return length && text[length + 1] == '}' ? g_strndup(text + 1, length) : NULL;
}

// `unknown` gets the first name that is no variable's.
static char *fill(const char *pattern, const char *variables, bool *used, char **unknown) {
    GString *filled = g_string_new(NULL);
    while (*pattern) {
        g_autofree char *name = name_at(pattern);
        g_autofree char *quoted = *pattern == '{' ? name_at(pattern + 1) : NULL;
        g_autofree char *value = name ? variables_get(variables, name) : NULL;
        if (quoted && pattern[strlen(quoted) + 3] == '}') {
            g_string_append_printf(filled, "{%s}", quoted);
            pattern += strlen(quoted) + 4;
        } else if (value) {
            g_string_append(filled, value);
            pattern += strlen(name) + 2;
            *used = true;
        } else {
            if (name && unknown && !*unknown)
                *unknown = g_steal_pointer(&name);
            g_string_append_c(filled, *pattern++);
        }
    }
    return g_string_free(filled, FALSE);
}

char *placeholders_fill(const char *pattern, const char *variables) {
    return fill(pattern, variables, &(bool){false}, NULL);
}

bool placeholders_use(const char *pattern, const char *variables) {
    bool used = false;
    if (strchr(pattern, '{'))
        g_free(fill(pattern, variables, &used, NULL));
    return used;
}

bool placeholders_check(const char *pattern, const char *variables, Location where,
                        GError **error) {
    g_autofree char *unknown = NULL;
    g_free(fill(pattern, variables, &(bool){false}, &unknown));
    if (!unknown)
        return true;
    g_auto(GStrv) names = split_names(variables);
    const char *closest = text_closest(unknown, (const char *const *)names);
    if (closest)
        return fail_input(error, where, "{%s} is no variable or factor. Did you mean {%s}?",
                          unknown, closest);
    return fail_input(error, where,
                      "{%s} has no value here. It must be a factor of these trials, or a column of "
                      "their trial list that `variables` names. For the braces themselves, write "
                      "{{%s}}.",
                      unknown, unknown);
}

Node placeholder_as_text(Arena *arena, const Node *node, const char *variables) {
    const Node *only = node->kind == NODE_MAP && node->count == 1 ? node->children : NULL;
    g_autofree char *value = only && only->kind == NODE_TEXT && !*only->text
                                 ? variables_get(variables, only->key)
                                 : NULL;
    return value ? (Node){NODE_TEXT, node->where, node->key, arena_format(arena, "{%s}", only->key)}
                 : *node;
}
