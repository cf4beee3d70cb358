#include "scenarios/modifiers/markup.h"

#include "base/text.h"
#include "scenarios/modifiers/colouring.h"
#include "scenarios/scene/selection.h"

enum {
    SAMPLE_SEEDS = 20
};

const Setting markup_settings[] = {
    {"objects.impenetrable", SETTING_LIST,
     .help = "Name patterns of the objects that never turn translucent."},
    {"objects.impenetrable_until", SETTING_NUMBER, "world units", 0, 1e6, "0",
     .help = "They do turn translucent once the viewer is nearer than this."},
    {"objects.groups", SETTING_LIST,
     .help = "Nested objects with a fixed order: each entry is patterns joined by <, innermost "
             "first."},
    {"objects.regions", SETTING_LIST,
     .help = "Name patterns, each of objects that fade together. They replace the scenario's "
             "own regions."},
    {"objects.families", SETTING_LIST,
     .help = "Context families, each as NAME = PATTERN. They replace a model's own markup, and an "
             "object's first entry counts."},
    {"objects.colours", SETTING_LIST,
     .help = "New colours for objects, each as COLOUR = PATTERN. An object's first entry counts."},
    {0}};

typedef struct {
    Scene *scene;
    const Settings *settings;
} Markup;

// A pattern that passed `check` must not stop a run because one trial's scene has no piano. Where
// the seed decides what there is, the verdict therefore comes from the same few scenes every time.
static bool occurs_in_samples(const Settings *given, const char *pattern) {
    g_autoptr(Settings) settings = settings_copy(given);
    for (int seed = 1; seed <= SAMPLE_SEEDS; seed++) {
        settings_put(settings, "seed", number_text(seed).text);
        g_autoptr(Scene) sample = scenario_chosen(settings)->create(settings, NULL);
        g_autoptr(GArray) ids = sample ? selection_find(sample, pattern) : NULL;
        if (ids && ids->len > 0)
            return true;
    }
    return false;
}

GArray *markup_pick(const Scene *scene, const Settings *settings, const char *setting,
                    Location where, const char *pattern, GError **error) {
    g_autoptr(GArray) ids = selection_find(scene, pattern);
    bool seed_decides = settings_capable(settings, "scenario", NAMES_VARY);
    for (guint i = 0; i < ids->len; i++)
        seed_decides &= !scene->objects[g_array_index(ids, int, i)].prop;
    if (seed_decides ? occurs_in_samples(settings, pattern) : ids->len > 0)
        return g_steal_pointer(&ids);
    selection_refuse(scene, settings, setting, where, pattern, error);
    return NULL;
}

static GArray *pick(const Markup *markup, const char *setting, const char *pattern,
                    GError **error) {
    return markup_pick(markup->scene, markup->settings, setting,
                       settings_location(markup->settings, setting), pattern, error);
}

static SceneObject *picked(const Markup *markup, const GArray *ids, guint index) {
    return &markup->scene->objects[g_array_index(ids, int, index)];
}

static bool mark_impenetrable(const Markup *markup, GError **error) {
    g_auto(GStrv) patterns = settings_list(markup->settings, "objects.impenetrable");
    float distance = settings_number(markup->settings, "objects.impenetrable_until");
    for (char **pattern = patterns; *pattern; pattern++) {
        g_autoptr(GArray) ids = pick(markup, "objects.impenetrable", *pattern, error);
        if (!ids)
            return false;
        for (guint i = 0; i < ids->len; i++)
            if (!picked(markup, ids, i)->backdrop)
                picked(markup, ids, i)->impenetrable_beyond = distance;
    }
    return true;
}

static bool mark_regions(const Markup *markup, GError **error) {
    g_auto(GStrv) patterns = settings_list(markup->settings, "objects.regions");
    for (int i = 0; *patterns && i < markup->scene->object_count; i++)
        markup->scene->objects[i].region = 0;
    for (int region = 0; patterns[region]; region++) {
        g_autoptr(GArray) ids = pick(markup, "objects.regions", patterns[region], error);
        if (!ids)
            return false;
        for (guint i = 0; i < ids->len; i++)
            if (!picked(markup, ids, i)->region)
                picked(markup, ids, i)->region = region + 1;
    }
    return true;
}

bool markup_is_word(const char *name) {
    return g_utf8_validate(name, -1, NULL) && g_regex_match_simple("^[\\w\\pM-]+\\z", name, 0, 0);
}

char *markup_family_name(const char *name) {
    g_autofree char *lower = markup_is_word(name) ? g_utf8_strdown(name, -1) : NULL;
    return lower ? g_utf8_normalize(lower, -1, G_NORMALIZE_DEFAULT_COMPOSE) : NULL;
}

const char *markup_family(const char *name) {
    g_autofree char *family = markup_family_name(name);
    return g_intern_string(family);
}

static bool give_family(const char *name, SceneObject *object, GError **error) {
    object->family = markup_family(name);
    return object->family ||
           fail_input(error, NOWHERE, "\"%s\" cannot name a family. Use letters, digits, - and _.",
                      name);
}

static bool give_colour(const char *name, SceneObject *object, GError **error) {
    vec3s colour;
    if (!colour_parse(name, &colour, error))
        return false;
    if (object->mesh)
        colour_object(object, colour);
    return true;
}

// For a list of VALUE = PATTERN. Each value is first tried on a blank object, since its pattern may
// pick nothing under this seed.
static bool mark_values(const Markup *markup, const char *setting,
                        bool (*give)(const char *value, SceneObject *object, GError **error),
                        GError **error) {
    Location where = settings_location(markup->settings, setting);
    g_auto(GStrv) entries = settings_list(markup->settings, setting);
    for (int entry = (int)g_strv_length(entries) - 1; entry >= 0; entry--) {
        g_auto(GStrv) sides = g_strsplit(entries[entry], "=", 2);
        if (g_strv_length(sides) != 2)
            return fail_input(error, where,
                              "\"%s\" in %s has no \"=\". Write a word, =, and one pattern, with | "
                              "between its alternatives.",
                              entries[entry], setting);
        if (!give(g_strstrip(sides[0]), &(SceneObject){0}, error))
            return error_locate(error, where);
        g_autoptr(GArray) ids = pick(markup, setting, g_strstrip(sides[1]), error);
        if (!ids)
            return false;
        for (guint i = 0; i < ids->len; i++)
            give(sides[0], picked(markup, ids, i), NULL);
    }
    return true;
}

// The members swap places among themselves, so that the scene's order is the group's.
static bool mark_group(const Markup *markup, const char *entry, int group, GError **error) {
    g_auto(GStrv) patterns = g_strsplit(entry, "<", -1);
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(SceneObject));
    for (char **pattern = patterns; *pattern; pattern++) {
        g_autoptr(GArray) ids = pick(markup, "objects.groups", g_strstrip(*pattern), error);
        if (!ids)
            return false;
        for (guint i = 0; i < ids->len; i++) {
            SceneObject *object = picked(markup, ids, i);
            if (object->moves)
                return fail_input(error, settings_location(markup->settings, "objects.groups"),
                                  "%s moves, so it has no fixed order. Take it out of "
                                  "objects.groups.",
                                  object->name);
            if (object->group)
                continue;
            object->group = group;
            g_array_append_val(members, *object);
        }
    }
    guint next = 0;
    for (int i = 0; next < members->len; i++)
        if (markup->scene->objects[i].group == group)
            markup->scene->objects[i] = g_array_index(members, SceneObject, next++);
    return true;
}

bool markup_apply(Scene *scene, const Settings *settings, GError **error) {
    Markup markup = {scene, settings};
    g_auto(GStrv) groups = settings_list(settings, "objects.groups");
    for (int i = 0; groups[i]; i++)
        if (!mark_group(&markup, groups[i], i + 1, error))
            return false;
    return mark_impenetrable(&markup, error) && mark_regions(&markup, error) &&
           mark_values(&markup, "objects.families", give_family, error) &&
           mark_values(&markup, "objects.colours", give_colour, error);
}
