#include "trials/protocol/panes.h"

#include "base/text.h"

int pane_place(const DeclaredPanes *panes, const char *name) {
    for (int i = 0; i < panes->count; i++)
        if (g_str_equal(panes->places[i].name, name))
            return i;
    return -1;
}

char *pane_names(const DeclaredPanes *panes) {
    const char *names[MOST_PANES + 1] = {0};
    for (int i = 0; i < panes->count; i++)
        names[i] = panes->places[i].name;
    return g_strjoinv("|", (char **)names);
}

static bool refuse_shared(const Settings *own, const char *name, GError **error) {
    return !settings_given(own, name) ||
           fail_input(error, settings_location(own, name),
                      "%s holds for the whole trial, not for one pane. Move it to the task's "
                      "settings.",
                      name);
}

// This runs for each pane of each row, so a section's name is looked at only once.
static bool check_own_settings(const Settings *own, GError **error) {
    const SettingsRegistry *registry = settings_registry(own);
    const char *section = NULL;
    bool shared = false;
    for (int i = 0, count = registry_count(registry); i < count; i++) {
        if (registry_section(registry, i) != section) {
            section = registry_section(registry, i);
            shared = text_index(section, CHOICES("Trials", "Training")) >= 0;
        }
        if (shared && !refuse_shared(own, registry_setting(registry, i)->name, error))
            return false;
    }
    return refuse_shared(own, "panes.layout", error) && refuse_shared(own, "panes.order", error) &&
           refuse_shared(own, "panes.linked", error);
}

static bool read_pane(Reading *reading, const Node *map, const Settings *settings,
                      DeclaredPanes *panes, GError **error) {
    const Settings *values = reading_shape(reading, &pane_shape, map, error);
    const Settings *own =
        values ? reading_settings(reading, node_child(map, "settings"), error) : NULL;
    if (!own || !check_own_settings(own, error))
        return false;
    const char *name = settings_text(values, "name");
    if (!*name)
        return fail_input(error, map->where, "the pane has no name. Add one, for the results.");
    if (!check_name(name, "pane", map->where, error))
        return false;
    if (pane_place(panes, name) >= 0)
        return fail_input(error, map->where, "two panes are named \"%s\". Rename one.", name);
    Settings *merged = arena_settings(reading->arena, settings_copy(settings));
    settings_merge(merged, own);
    panes->places[panes->count++] =
        (DeclaredPane){name, reading_text(reading, values, "label", false), merged,
                       settings_boolean(values, "fixed"), settings_boolean(values, "selectable")};
    return true;
}

static bool put_in_order(const Settings *settings, DeclaredPanes *panes, GError **error) {
    g_auto(GStrv) numbers = settings_list(settings, "panes.order");
    const DeclaredPanes written = *panes;
    bool valid = !*numbers || (int)g_strv_length(numbers) == panes->count;
    unsigned seen = 0;
    for (int place = 0; valid && numbers[place]; place++) {
        gint64 number = 0;
        valid = g_ascii_string_to_signed(numbers[place], 10, 1, panes->count, &number, NULL) &&
                !(seen >> number & 1);
        seen |= 1u << (valid ? number : 0);
        panes->places[place] = written.places[valid ? number - 1 : 0];
    }
    return valid ||
           fail_input(error, settings_location(settings, "panes.order"),
                      "panes.order must hold each number from 1 to %d once. Correct it, or "
                      "remove it to balance the places.",
                      panes->count);
}

bool read_panes(Reading *reading, const Node *node, const Settings *settings, DeclaredPanes *panes,
                GError **error) {
    *panes = (DeclaredPanes){.sequence = settings_is(settings, "panes.layout", "sequence")};
    if (!node)
        return true;
    if (!node_expect(node, NODE_LIST, error))
        return false;
    if (node->count < 1 || node->count > MOST_PANES)
        return fail_input(error, node->where, "there are %d panes. Give 1 to %d.", node->count,
                          MOST_PANES);
    for (int i = 0; i < node->count; i++)
        if (!read_pane(reading, &node->children[i], settings, panes, error))
            return false;
    return put_in_order(settings, panes, error);
}
