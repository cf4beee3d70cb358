// What each operation of a filter graph makes of its words and options.
#include "shaders/occlusion/focus_context/node.h"

#include "base/text.h"
#include "scenarios/modifiers/colouring.h"
#include "scenarios/modifiers/markup.h"

static bool check_colours(const GraphNode *node, const char *const *options, GError **error) {
    for (; *options; options++)
        if (settings_given(node->options, *options) &&
            !colour_parse(settings_text(node->options, *options), &(vec3s){0}, error))
            return false;
    return true;
}

static bool require(const GraphNode *node, const char *option, const char *example,
                    GError **error) {
    return *settings_text(node->options, option) ||
           fail_input(error, NOWHERE, "%s needs the option %s. Add %s=%s.",
                      operation_names[node->operation], option, option, example);
}

static bool settle_families(Arena *arena, GraphNode *node, const char *const *words,
                            GError **error) {
    const char **families = arena_array(arena, const char *, g_strv_length((char **)words));
    node->words = families;
    for (; *words; words++)
        if (!(*families++ = arena_take(arena, markup_family_name(*words))))
            return fail_input(error, NOWHERE,
                              "\"%s\" cannot be a family. Name families apart, and give them their "
                              "objects in objects.families.",
                              *words);
    return true;
}

static bool settle_lens(GraphNode *node, GError **error) {
    node->radius = settings_integer(node->options, "radius");
    node->square = settings_is(node->options, "shape", "square");
    node->rim = settings_boolean(node->options, "rim");
    node->fixed = settings_given(node->options, "at");
    g_auto(GStrv) shares = settings_list(node->options, "at");
    for (int k = 0; node->fixed && k < 2; k++) {
        double share = 0;
        if (g_strv_length(shares) != 2 || !text_to_number(shares[k], &share) || share < 0 ||
            share > 1)
            return fail_input(error, NOWHERE,
                              "at is a place in shares of the frame from its top left. Write it as "
                              "at=0.5,0.5.");
        node->at.raw[k] = share;
    }
    return true;
}

static bool settle_show(const NodeList *list, GraphNode *node, GError **error) {
    bool video = has_buffer(node->buffers, VIDEO_BUFFER);
    int place = text_index(settings_text(node->options, "place"), place_names);
    node->place = place >= 0 ? (Place)place : PLACE_SORTED;
    if (node->other.node >= 0) {
        if (list->nodes[node->other.node].operation != SOURCE_BUFFER)
            return fail_input(error, NOWHERE,
                              "%s is no buffer of objects, so it has no depth to "
                              "lend. Use one that is, or front, sorted or behind.",
                              list->nodes[node->other.node].name);
        node->buffer = list->nodes[node->other.node].buffer;
    } else if (place < 0 && node->buffers == 1u << VIDEO_BUFFER) {
        node->place = PLACE_BEHIND;
    } else if (video && node->place == PLACE_SORTED) {
        return fail_input(error, NOWHERE,
                          "the video has no depth to be sorted by. Set place to "
                          "front, to behind, or to a buffer such as context.");
    }
    if (settings_given(node->options, "colour") && settings_given(node->options, "tone"))
        return fail_input(error, NOWHERE, "colour is flat and tone keeps the shading. Remove one.");
    return check_colours(node, CHOICES("colour", "tone"), error);
}

static bool settle_strategy(GraphNode *node, GError **error) {
    bool one = *node->words && !node->words[1];
    int strategy = one ? text_index(*node->words, CHOICES(STRATEGY_NAMES)) : -1;
    if (strategy < 0)
        return fail_input(error, NOWHERE,
                          "compose takes one strategy. Use all, first-hit or first-n.");
    node->strategy = (Strategy)strategy;
    return true;
}

static bool needs_objects(const GraphNode *node) {
    if (node->operation != FILTER_EDGES)
        return node->operation == FILTER_CURVATURE || node->operation == FILTER_FAMILY ||
               node->operation == FILTER_ID || node->operation == FILTER_DEPTH;
    return node_edges_use(node, VIDEO_BUFFER, "depth") ||
           node_edges_use(node, VIDEO_BUFFER, "id") ||
           node_edges_use(node, VIDEO_BUFFER, "normals");
}

bool arguments_settle(const NodeList *list, GraphNode *node, GError **error) {
    if (has_buffer(node->buffers, VIDEO_BUFFER) && needs_objects(node))
        return fail_input(error, NOWHERE,
                          "the video has colours, but no depth, normals or objects. "
                          "Give this a buffer of objects as its input.");
    switch (node->operation) {
    case SOURCE_BUFFER:
        return (*node->words || *settings_text(node->options, "objects") ||
                fail_input(error, NOWHERE, "the buffer holds nothing. Name a family after it.")) &&
               settle_families(list->arena, node, node->words, error);
    case SOURCE_VIDEO:
        return !*node->words || fail_input(error, NOWHERE, "the video has no input. Remove it.");
    case FILTER_COLOUR:
        return check_colours(node, CHOICES("low", "high"), error);
    case FILTER_CURVATURE:
        return require(node, "radius", "0.1", error);
    case FILTER_FAMILY:
        return require(node, "is", "NAME", error) &&
               settle_families(list->arena, node,
                               arena_keep(list->arena, settings_list(node->options, "is"),
                                          (GDestroyNotify)g_strfreev),
                               error);
    case FILTER_ID:
        return require(node, "is", "3,5-9,wheel*", error);
    case FILTER_DEPTH:
        return settings_number(node->options, "near") < settings_number(node->options, "far") ||
               fail_input(error, NOWHERE, "near is not less than far. Swap them.");
    case FILTER_FOOTPRINT:
        return require(node, "of", "NODE", error);
    case FILTER_LENS:
        return settle_lens(node, error);
    case LEAF_SHOW:
        return settle_show(list, node, error);
    case LEAF_COMPOSE:
        return settle_strategy(node, error);
    default:
        return true;
    }
}
