#include "scenarios/scene/selection.h"

#include "base/settings/capabilities.h"
#include "base/text.h"

enum {
    NAMES_IN_A_MESSAGE = 12
};

// One spelling, whichever way an accent was typed.
static char *folded(const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *lower = g_utf8_casefold(valid, -1);
    return g_utf8_normalize(lower, -1, G_NORMALIZE_DEFAULT_COMPOSE);
}

static bool matches(char **alternatives, const char *text) {
    for (; *alternatives; alternatives++)
        if (g_pattern_match_simple(*alternatives, text))
            return true;
    return false;
}

static bool picks(char **alternatives, const SceneObject *object) {
    g_autofree char *name = folded(object->name);
    g_auto(GStrv) steps = g_strsplit(name, "/", -1);
    for (char **step = steps; *step; step++)
        if (matches(alternatives, *step))
            return true;
    g_autofree char *kind = object->kind ? folded(object->kind) : NULL;
    return matches(alternatives, name) || (kind && matches(alternatives, kind));
}

GArray *selection_find(const Scene *scene, const char *pattern) {
    g_autofree char *text = folded(pattern);
    g_auto(GStrv) alternatives = g_strsplit(text, "|", -1);
    for (char **alternative = alternatives; *alternative; alternative++)
        g_strstrip(*alternative);
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(int));
    for (int id = 0; id < scene->object_count; id++)
        if (picks(alternatives, &scene->objects[id]))
            g_array_append_val(ids, id);
    return ids;
}

static char *remedy_for(const Scene *scene, const char *pattern) {
    g_autofree char *wider = g_strdup_printf("*%s*", pattern);
    g_autoptr(GArray) found = selection_find(scene, wider);
    if (*pattern && found->len > 0)
        return g_strdup_printf("Did you mean \"%s\"?", wider);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree const char **labels = g_new0(const char *, scene->object_count + 1);
    int count = 0;
    for (int i = 0; i < scene->object_count; i++) {
        const char *label =
            scene->objects[i].kind ? scene->objects[i].kind : scene->objects[i].name;
        if (g_hash_table_add(seen, (gpointer)label))
            labels[count++] = label;
    }
    const char *closest = text_closest(pattern, labels);
    if (closest)
        return g_strdup_printf("Did you mean \"%s\"?", closest);
    labels[MIN(count, NAMES_IN_A_MESSAGE)] = NULL;
    g_autofree char *list = g_strjoinv(", ", (char **)labels);
    return g_strdup_printf("The scene has: %s%s.", list,
                           count > NAMES_IN_A_MESSAGE ? " and more" : "");
}

bool selection_refuse(const Scene *scene, const Settings *settings, const char *setting,
                      Location where, const char *pattern, GError **error) {
    g_autofree char *remedy = remedy_for(scene, pattern);
    bool from_file = settings_capable(settings, "scenario", NAMES_FROM_FILE);
    return fail_input(
        error, where,
        "the pattern \"%s\" in %s matches nothing. %s `sightline %s` lists every name.", pattern,
        setting, remedy, from_file ? "inspect FILE" : "view --objects CSV");
}

bool selection_mark_targets(Scene *scene, const Settings *settings, const char *setting,
                            GError **error) {
    g_auto(GStrv) patterns = settings_list(settings, setting);
    for (char **pattern = patterns; *pattern; pattern++) {
        g_autoptr(GArray) ids = selection_find(scene, *pattern);
        if (ids->len == 0)
            return selection_refuse(scene, settings, setting, settings_location(settings, setting),
                                    *pattern, error);
        for (guint i = 0; i < ids->len; i++)
            scene->objects[g_array_index(ids, int, i)].target = true;
    }
    return true;
}
