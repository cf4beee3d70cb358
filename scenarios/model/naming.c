#include "scenarios/model/naming.h"

#include "base/settings/settings.h"
#include "base/text.h"

#include <string.h>

static bool in_word(gunichar character) {
    return g_unichar_isalnum(character) || g_unichar_ismark(character);
}

static bool continues_word(gunichar before, gunichar next) {
    return in_word(next) && g_unichar_isdigit(before) == g_unichar_isdigit(next) &&
           !(g_unichar_islower(before) && g_unichar_isupper(next));
}

// In lower case, split at punctuation, around numbers and before a capital within a word.
static GPtrArray *split_words(const char *name) {
    GPtrArray *words = g_ptr_array_new_with_free_func(g_free);
    const char *start = name;
    for (const char *c = name; *c; c = g_utf8_next_char(c)) {
        const char *next = g_utf8_next_char(c);
        bool letter = in_word(g_utf8_get_char(c));
        if (letter && continues_word(g_utf8_get_char(c), g_utf8_get_char(next)))
            continue;
        if (letter)
            g_ptr_array_add(words, g_utf8_strdown(start, next - start));
        start = next;
    }
    return words;
}

static bool repeats(const GPtrArray *words, guint length) {
    for (guint i = 0; i < length; i++)
        if (length + i >= words->len || strcmp(words->pdata[i], words->pdata[length + i]) != 0)
            return false;
    return true;
}

// Exporters join an object's name, its mesh's and its material's. The first ends at a serial
// number, where it starts again, or at the name that a new mesh gets by default.
static bool ends_name(const GPtrArray *words, guint length) {
    const char *next = words->pdata[length];
    return g_ascii_isdigit(*next) || repeats(words, length) ||
           text_index(next, CHOICES("mesh", "cube", "plane", "circle", "geometry")) >= 0;
}

const char *naming_kind(const char *name) {
    g_autoptr(GPtrArray) words = split_words(name);
    while (words->len > 1 && g_ascii_isdigit(*(const char *)words->pdata[0]))
        g_ptr_array_remove_index(words, 0);
    g_autoptr(GString) kind = g_string_new(words->len ? words->pdata[0] : "part");
    for (guint i = 1; i < words->len && !ends_name(words, i); i++)
        g_string_append_printf(kind, " %s", (const char *)words->pdata[i]);
    return g_intern_string(kind->str);
}

const char *naming_words(const char *name) {
    g_autoptr(GPtrArray) words = split_words(name);
    g_ptr_array_add(words, NULL);
    g_autofree char *joined = g_strjoinv(" ", (char **)words->pdata);
    return g_intern_string(*joined ? joined : name);
}
