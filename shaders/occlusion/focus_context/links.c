// Finds the nodes that each statement of a filter graph names.
#include "shaders/occlusion/focus_context/node.h"

#include "base/text.h"
#include "scenarios/modifiers/markup.h"

#include <string.h>

// The sources that need no statement of their own.
static const char *const built_in[] = {"focus", "context", "secondary", "video", NULL};

static bool refuse_name(const NodeList *list, const char *name, GError **error) {
    const char *names[MOST_NODES + G_N_ELEMENTS(built_in)] = {0};
    int count = 0;
    // The nodes that stand for outlines have names that nobody is meant to type.
    for (int i = 0; i < list->count; i++)
        if (list->nodes[i].name && markup_is_word(list->nodes[i].name))
            names[count++] = list->nodes[i].name;
    for (const char *const *known = built_in; *known; known++)
        if (node_find(list, *known) < 0)
            names[count++] = *known;
    g_autofree char *remedy = text_suggest(name, names);
    return fail_input(error, NOWHERE,
                      "unknown node \"%s\". %s A family needs a line \"%s = buffer %s\".", name,
                      remedy, name, name);
}

// NAME, NAME.focus or NAME.context. A built-in source is added when it is first named.
static bool find_link(NodeList *list, const char *word, Link *link, GError **error) {
    g_autofree char *name = g_strndup(word, strcspn(word, "."));
    const char *side = word + strlen(name);
    if (node_find(list, name) < 0 && text_index(name, built_in) >= 0) {
        g_autofree char *text = strcmp(name, "video") == 0
                                    ? g_strdup("video = video")
                                    : g_strdup_printf("%s = buffer %s", name, name);
        if (!statements_read(list, text, error))
            return false;
    }
    *link = (Link){node_find(list, name), strcmp(side, ".context") == 0};
    if (link->node < 0)
        return refuse_name(list, name, error);
    if (*side && operation_is_source(list->nodes[link->node].operation))
        return fail_input(error, NOWHERE, "%s is no filter, so it has no sides. Write %s.", name,
                          name);
    return text_index(side, CHOICES("", ".focus", ".context")) >= 0 ||
           fail_input(error, NOWHERE,
                      "\"%s\" is no side of a filter. Write %s.focus or %s.context.", word, name,
                      name);
}

static bool link_node(NodeList *list, GraphNode *node, GError **error) {
    bool takes_inputs = !operation_is_source(node->operation) && node->operation != LEAF_COMPOSE;
    for (const char *const *word = node->words; takes_inputs && *word; word++) {
        if (node->input_count == MOST_INPUTS)
            return fail_input(error, NOWHERE, "there are more than %d inputs. Use two nodes.",
                              MOST_INPUTS);
        if (!find_link(list, *word, &node->inputs[node->input_count++], error))
            return false;
    }
    if (takes_inputs && !node->input_count && node->operation != FILTER_LENS)
        return fail_input(error, NOWHERE, "%s has no input. Name a node after it, such as context.",
                          operation_names[node->operation]);
    const char *option = node->operation == FILTER_FOOTPRINT ? "of"
                         : node->operation == LEAF_COMPOSE   ? "inside"
                         : node->operation == LEAF_SHOW      ? "place"
                                                             : NULL;
    const char *other = option ? settings_text(node->options, option) : "";
    if (node->operation == LEAF_SHOW && text_index(other, place_names) >= 0)
        return true;
    return !*other || find_link(list, other, &node->other, error);
}

bool links_find(NodeList *list, GError **error) {
    for (int i = 0; i < list->count; i++) {
        list->line = list->nodes[i].line;
        if (!link_node(list, &list->nodes[i], error))
            return false;
    }
    return true;
}
