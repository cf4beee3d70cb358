#include "analysis/data/notes.h"

#include "base/command.h"

GPtrArray *notes_new(void) {
    return g_ptr_array_new_with_free_func(g_free);
}

void notes_add(GPtrArray *notes, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *note = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (g_ptr_array_find_with_equal_func(notes, note, g_str_equal, NULL))
        g_free(note);
    else
        g_ptr_array_add(notes, note);
}

void notes_add_all(GPtrArray *notes, const GPtrArray *others) {
    for (guint i = 0; i < others->len; i++)
        notes_add(notes, "%s", (const char *)others->pdata[i]);
}

void list_append(GString *list, const char *separator, const char *format, ...) {
    if (list->len > 0)
        g_string_append(list, separator);
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(list, format, arguments);
    va_end(arguments);
}

void notes_say(const GPtrArray *notes, const char *part) {
    for (guint i = 0; i < notes->len; i++)
        command_say("Note%s%s: %s", *part ? " on " : "", part, (const char *)notes->pdata[i]);
}
