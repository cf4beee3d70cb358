#include "harness/study/reference.h"

#include "base/text.h"
#include "trials/protocol/shape.h"

#include <string.h>

static char *values_text(const Setting *setting) {
    static const char *const plain[] = {[SETTING_BOOLEAN] = "true, false",
                                        [SETTING_LIST] = "a list",
                                        [SETTING_TEXT] = "text",
                                        [SETTING_PATH] = "a path"};
    g_autofree const char **choices = setting_choices(setting);
    g_autofree char *joined = g_strjoinv(", ", (char **)choices);
    bool number = setting->type == SETTING_INTEGER || setting->type == SETTING_NUMBER;
    if (*choices && !number)
        return g_strconcat(setting->type == SETTING_LIST ? "a list of " : "", joined,
                           setting->files ? ", FILE" : "",
                           setting->files ? setting->files->ending : "", NULL);
    if (!number)
        return g_strdup(plain[setting->type]);
    if (setting->minimum <= -1e12)
        return g_strdup("a number");
    return g_strdup_printf("%s to %s%s%s%s%s%s", number_text(setting->minimum).text,
                           number_text(setting->maximum).text, setting->unit ? " " : "",
                           setting->unit ? setting->unit : "",
                           setting->type == SETTING_INTEGER ? ", whole" : "",
                           *choices ? ", or " : "", joined);
}

char *reference_defaults(const SettingsRegistry *registry, const Setting *setting) {
    const char *value = registry_default(registry, setting, NEWEST_EDITION);
    GString *text = g_string_new(value);
    for (int edition = NEWEST_EDITION - 1; edition >= 1; edition--) {
        const char *earlier = registry_default(registry, setting, edition);
        if (strcmp(earlier, value) != 0)
            g_string_append_printf(text, "%s; %sedition %d: %s", text->len ? "" : "none",
                                   edition > 1 ? "up to " : "", edition,
                                   *earlier ? earlier : "none");
        value = earlier;
    }
    return g_string_free(text, FALSE);
}

static char *list_matching(const SettingsRegistry *registry, const char *word, bool by_name) {
    GString *list = g_string_new(NULL);
    for (int i = 0; i < registry_count(registry); i++) {
        const Setting *setting = registry_setting(registry, i);
        g_autofree char *values = values_text(setting);
        if (by_name ? !strstr(setting->name, word)
                    : !strstr(values, word) && !strstr(setting->help, word))
            continue;
        g_string_append_printf(list, "%s: %s", setting->name, values);
        g_autofree char *defaults = reference_defaults(registry, setting);
        if (*defaults)
            g_string_append_printf(list, " (default %s)", defaults);
        g_string_append_printf(list, "\n    %s\n", setting->help);
    }
    return g_string_free(list, FALSE);
}

char *reference_list(const SettingsRegistry *registry, const char *word) {
    g_autofree char *named = list_matching(registry, word ? word : "", true);
    return *named || !word ? g_steal_pointer(&named) : list_matching(registry, word, false);
}

char *reference_strings(const SettingsRegistry *strings, const char *word) {
    GString *list = g_string_new(NULL);
    g_autofree char *wanted = g_utf8_casefold(word, -1);
    for (int i = 0; i < registry_count(strings); i++) {
        const Setting *string = registry_setting(strings, i);
        g_autoptr(GString) entry = g_string_new(string->initial);
        g_string_replace(entry, "\n", "\\n", 0);
        g_autofree char *text =
            g_strdup_printf("%s: \"%s\"\n    %s\n", string->name, entry->str, string->help);
        g_autofree char *folded = g_utf8_casefold(text, -1);
        if (strstr(folded, wanted))
            g_string_append(list, text);
    }
    return g_string_free(list, FALSE);
}

static void add_row(GString *page, const char *name, const char *values, const char *initial,
                    const char *help) {
    const char *cells[] = {values, initial, help};
    g_string_append_printf(page, "| `%s` |", name);
    for (size_t i = 0; i < G_N_ELEMENTS(cells); i++) {
        g_autoptr(GString) cell = g_string_new(cells[i]);
        g_string_replace(cell, "|", "\\|", 0);
        g_string_replace(cell, "*", "\\*", 0);
        g_string_replace(cell, "\n", "<br>", 0);
        g_string_append_printf(page, " %s |", cell->str);
    }
    g_string_append_c(page, '\n');
}

static void add_setting(GString *page, const SettingsRegistry *registry, const Setting *setting) {
    g_autofree char *values = values_text(setting),
                    *defaults = reference_defaults(registry, setting);
    add_row(page, setting->name, values, defaults, setting->help);
}

static void add_heading(GString *page, const char *heading) {
    g_string_append_printf(
        page, "\n### %c%s\n\n| Name | Values | Default | Meaning |\n| --- | --- | --- | --- |\n",
        g_ascii_toupper(heading[0]), heading + 1);
}

static void add_registry(GString *page, const SettingsRegistry *registry) {
    for (int i = 0; i < registry_count(registry); i++) {
        if (i == 0 || strcmp(registry_section(registry, i), registry_section(registry, i - 1)) != 0)
            add_heading(page, registry_section(registry, i));
        add_setting(page, registry, registry_setting(registry, i));
    }
}

char *reference_page(const Registries *registries) {
    g_autoptr(Arena) arena = arena_new();
    GString *page = g_string_new(
        "# Reference: keys, settings and strings\n\n"
        "`sightline settings --markdown` writes this page from the program's own tables.\n"
        "A default is that of the newest [edition](protocol.md#editions), followed by any earlier "
        "one.\n\n"
        "## Keys of a protocol\n\n[protocol.md](protocol.md) shows how they fit together.\n");
    for (const Shape *const *shape = shape_list(arena, registries->responses); *shape; shape++) {
        const SettingsRegistry *keys = shape_registry(arena, *shape, registries->editions);
        add_heading(page, (*shape)->name);
        for (const Setting *value = (*shape)->values; value->name; value++)
            add_setting(page, keys, value);
        for (const Nested *nested = (*shape)->nested; nested && nested->name; nested++)
            add_row(page, nested->name, "", "", nested->help);
    }
    g_string_append(page,
                    "\n## Settings\n\nEach can stand under `settings`, in a factor's level, in a "
                    "column of a trial list, or after `--set`.\n");
    add_registry(page, registries->settings);
    g_string_append(page, "\n## Strings\n\nEach can be replaced under `strings`.\n");
    add_registry(page, registries->strings);
    return g_string_free(page, FALSE);
}
