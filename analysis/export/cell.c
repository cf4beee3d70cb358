#include "analysis/export/cell.h"

#include "base/text.h"

#include <string.h>

enum {
    LONGEST_NAME = 64
};

bool cell_is_plain_number(const char *text) {
    double number = 0;
    return text_to_number(text, &number) && !strpbrk(text, "eE") &&
           strcmp(number_text(number).text, text) == 0;
}

static bool starts_formula(const char *text) {
    // East Asian versions of Excel also take the full-width signs.
    static const char *const signs[] = {"=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20"};
    text += strspn(text, " \t\r\n");
    for (size_t i = 0; i < G_N_ELEMENTS(signs); i++)
        if (*text == *signs[i] && g_str_has_prefix(text, signs[i]))
            return true;
    return false;
}

static bool is_formula(const char *text) {
    double number = 0;
    return *text == '\t' || *text == '\r' ||
           (starts_formula(text) && !text_to_number(text, &number));
}

// The length of a month's name or of am or pm at the start of the text, or 0.
static size_t date_word_length(const char *text) {
    static const char *const words[] = {"january",  "february", "march",  "april",     "may",
                                        "june",     "july",     "august", "september", "october",
                                        "november", "december", "am",     "pm"};
    size_t length = 0;
    while (g_ascii_isalpha(text[length]))
        length++;
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        if (length >= MIN(3, strlen(words[i])) && g_ascii_strncasecmp(text, words[i], length) == 0)
            return length;
    return 0;
}

// Excel reads 007, 1e3, 1-2, 50% and MAR1 as numbers or dates, and true as its own TRUE.
static bool excel_converts(const char *text) {
    if (g_ascii_strcasecmp(text, "true") == 0 || g_ascii_strcasecmp(text, "false") == 0)
        return true;
    if (!strpbrk(text, "0123456789") || cell_is_plain_number(text))
        return false;
    for (const char *next = text; *next;) {
        bool exponent = next > text && g_ascii_tolower(*next) == 'e';
        size_t length = exponent ? 1 : strspn(next, "0123456789 .,:/%$()+-");
        length = length ? length : date_word_length(next);
        if (length == 0)
            return false;
        next += length;
    }
    return true;
}

void cell_guard(GString *guarded, const char *text, bool for_excel) {
    // Text that already looks guarded gets one more, so that no two texts become the same.
    const char *bare = text + strspn(text, "'");
    bool needed = is_formula(bare) || (for_excel && excel_converts(bare));
    g_string_assign(guarded, needed ? "'" : "");
    if (!for_excel) {
        g_string_append(guarded, text);
        return;
    }
    // Where Excel's separator is the semicolon, it starts a cell at these even within quotes.
    for (; *text; text++) {
        g_string_append_c(guarded, *text);
        if (strchr(";\r\n", *text) && !strspn(text + 1, "\r\n") && starts_formula(text + 1))
            g_string_append_c(guarded, '\'');
    }
}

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
