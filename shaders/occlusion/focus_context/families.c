#include "shaders/occlusion/focus_context/families.h"

#include "base/text.h"
#include "scenarios/modifiers/markup.h"

#include <string.h>

// Families that objects belong to without markup.
enum {
    FAMILY_FOCUS,
    FAMILY_CONTEXT,
    FAMILY_SECONDARY,
    FAMILY_IMPENETRABLE,
    BUILT_IN_COUNT,
};

// Those, and one that a graph may name even if the scene has no member of it.
static const char *const built_in_names[] = {"focus",        "context",           "secondary",
                                             "impenetrable", FAMILY_SURROUNDINGS, NULL};

struct Families {
    const Scene *scene;
    Membership built_in[BUILT_IN_COUNT];
    Membership *marked; // for each object, by its markup
    Membership *picked; // and by patterns and ids
    unsigned focus_buffers;
    bool things_are_secondary; // as no object is marked so
};

static Membership joined(Membership a, Membership b) {
    return (Membership){a.buffers | b.buffers, a.selections | b.selections};
}

// What an object gets by belonging to a node.
static Membership bit_of(const GraphNode *node) {
    return node->operation == SOURCE_BUFFER ? (Membership){node->buffers}
                                            : (Membership){.selections = 1u << node->selection};
}

static bool check_family(const Scene *scene, const Settings *settings, const char *family,
                         GError **error) {
    g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
    for (const char *const *name = built_in_names; *name; name++)
        g_hash_table_add(known, (gpointer)*name);
    for (int id = 0; id < scene->object_count; id++)
        if (scene->objects[id].family)
            g_hash_table_add(known, (gpointer)scene->objects[id].family);
    // These may have no member under one seed, and must not stop a run for that.
    g_auto(GStrv) entries = settings_list(settings, "objects.families");
    for (char **entry = entries; *entry; entry++) {
        (*entry)[strcspn(*entry, "=")] = '\0';
        if (markup_family(g_strstrip(*entry)))
            g_hash_table_add(known, (gpointer)markup_family(*entry));
    }
    if (g_hash_table_contains(known, family))
        return true;
    guint count = 0;
    g_autofree const char **names = (const char **)g_hash_table_get_keys_as_array(known, &count);
    qsort(names, count, sizeof *names, text_compare);
    g_autofree char *remedy = text_suggest(family, names);
    return fail_input(error, NOWHERE,
                      "no object has the family \"%s\". %s objects.families adds more.", family,
                      remedy);
}

static bool add_families(Families *families, const GraphNode *node, const Settings *settings,
                         GError **error) {
    const Scene *scene = families->scene;
    for (const char *const *family = node->words; *family; family++) {
        if (!check_family(scene, settings, *family, error))
            return false;
        int index = text_index(*family, built_in_names);
        if (index >= 0 && index < BUILT_IN_COUNT)
            families->built_in[index] = joined(families->built_in[index], bit_of(node));
        for (int id = 0; id < scene->object_count; id++)
            if (g_strcmp0(scene->objects[id].family, *family) == 0)
                families->marked[id] = joined(families->marked[id], bit_of(node));
    }
    return true;
}

static bool add_pattern(Families *families, const GraphNode *node, const char *pattern,
                        const Settings *settings, GError **error) {
    const char *setting = node->line ? "focus.graph" : "focus.lens_object";
    g_autoptr(GArray) ids =
        markup_pick(families->scene, settings, setting,
                    node->line ? NOWHERE : settings_location(settings, setting), pattern, error);
    for (guint i = 0; ids && i < ids->len; i++) {
        Membership *picked = &families->picked[g_array_index(ids, int, i)];
        *picked = joined(*picked, bit_of(node));
    }
    return ids != NULL;
}

// Each entry is an id, a range such as 5-9, or a name pattern.
static bool add_ids(Families *families, const GraphNode *node, const Settings *settings,
                    GError **error) {
    g_auto(GStrv) entries = settings_list(node->options, "is");
    for (char **entry = entries; *entry; entry++) {
        if (!g_regex_match_simple("^[0-9]{1,9}(-[0-9]{1,9})?\\z", *entry, G_REGEX_RAW, 0)) {
            if (!add_pattern(families, node, *entry, settings, error))
                return false;
            continue;
        }
        char *rest = NULL;
        long first = strtol(*entry, &rest, 10), last = *rest ? strtol(rest + 1, NULL, 10) : first;
        if (last < first)
            return fail_input(error, NOWHERE, "the range %s runs backwards. Swap its ends.",
                              *entry);
        for (long id = first; id <= last && id < families->scene->object_count; id++)
            families->picked[id] = joined(families->picked[id], bit_of(node));
    }
    return true;
}

static bool add_node(Families *families, const GraphNode *node, const Settings *settings,
                     GError **error) {
    if (node->operation == FILTER_ID)
        return add_ids(families, node, settings, error);
    if (node->operation == FILTER_FAMILY)
        return add_families(families, node, settings, error);
    const char *pattern = settings_text(node->options, "objects");
    return add_families(families, node, settings, error) &&
           (!*pattern || add_pattern(families, node, pattern, settings, error));
}

Families *families_new(const Graph *graph, const Scene *scene, const Settings *settings,
                       GError **error) {
    Families *families = arena_array(graph->arena, Families, 1);
    *families =
        (Families){scene, .marked = arena_array(graph->arena, Membership, scene->object_count),
                   .picked = arena_array(graph->arena, Membership, scene->object_count),
                   .things_are_secondary = true};
    for (int id = 0; id < scene->object_count; id++)
        if (g_strcmp0(scene->objects[id].family, "secondary") == 0)
            families->things_are_secondary = false;
    for (int i = 0; i < graph->buffer_count + graph->order_count; i++) {
        bool source = i < graph->buffer_count;
        const GraphNode *node =
            &graph->nodes[source ? graph->sources[i] : graph->order[i - graph->buffer_count]];
        if (source && graph_is_focus(graph, i))
            families->focus_buffers |= node->buffers;
        if ((source || node->operation == FILTER_FAMILY || node->operation == FILTER_ID) &&
            !add_node(families, node, settings, error)) {
            if (node->line)
                graph_locate(graph, node->line, error);
            return NULL;
        }
    }
    return families;
}

Membership families_of(const Families *families, int id, float distance) {
    const SceneObject *object = &families->scene->objects[id];
    Membership membership = families->marked[id];
    if (!membership.buffers && g_strcmp0(object->family, FAMILY_SURROUNDINGS) != 0) {
        if (!object->target && object->kind && families->things_are_secondary)
            membership = joined(membership, families->built_in[FAMILY_SECONDARY]);
        if (!membership.buffers)
            membership = joined(membership,
                                families->built_in[object->target ? FAMILY_FOCUS : FAMILY_CONTEXT]);
    }
    bool real = !(membership.buffers & families->focus_buffers);
    if (real && !object->backdrop && distance >= object->impenetrable_beyond)
        membership = joined(membership, families->built_in[FAMILY_IMPENETRABLE]);
    membership = joined(membership, families->picked[id]);
    membership.real = real;
    return membership;
}
